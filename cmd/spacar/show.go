package main

import (
	"context"
	"errors"

	"spacar/output"
)

func init() {
	register(command{
		name:        "show",
		operands:    "FILE [ID]",
		summary:     "List the records of an sbd, sbm, ltv or sbx file, or print one in full",
		minOperands: 1,
		maxOperands: 2,
		setup:       setupShow,
	})
}

func setupShow(flags *flagSet) action {
	state := flags.Int("state", 0, "print ID at state `N` only, counting from 1")
	return func(ctx context.Context, c console, operands []string) (err error) {
		if flags.Changed("state") && (*state < 1 || len(operands) == 1) {
			return errors.New("spacar: --state needs a record's ID and a number from 1 up")
		}
		file, err := output.Open(operands[0])
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		if len(operands) == 1 {
			return file.List(c.out)
		}
		return file.Print(ctx, c.out, operands[1], *state-1)
	}
}
