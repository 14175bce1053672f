package main

import (
	"context"
	"fmt"

	"spacar/keywords"
)

func init() {
	register(command{
		name:        "keywords",
		operands:    "[WORD]",
		summary:     "List the keywords of a .dat file, or explain one",
		maxOperands: 1,
		setup:       func(*flagSet) action { return explainKeywords },
	})
}

func explainKeywords(_ context.Context, c console, operands []string) error {
	if len(operands) == 0 {
		fmt.Fprint(c.out, keywords.List())
		return nil
	}
	help, err := keywords.Help(operands[0])
	if err != nil {
		return fmt.Errorf("spacar: %w", err)
	}
	fmt.Fprint(c.out, help)
	return nil
}
