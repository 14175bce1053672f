package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"spacar/output"
)

func init() {
	register(command{
		name:        "export",
		operands:    "NAME",
		summary:     "Convert the results of an earlier run to MAT, CSV or JSON",
		minOperands: 1,
		maxOperands: 1,
		setup:       setupExport,
	})
}

func setupExport(flags *flagSet) action {
	format := flags.String("format", string(output.MAT), "`mat|csv|json`: NAME.mat, the folder NAME_csv, or NAME.json")
	dir := flags.String("out", "", "write into `DIR` and not beside the results")
	return func(ctx context.Context, c console, operands []string) error {
		path, warnings, err := output.Export(ctx, operands[0], output.Format(strings.ToLower(*format)), *dir)
		if errors.As(err, new(output.WriteError)) {
			return failure{err}
		}
		if err != nil {
			return err
		}
		for _, warning := range warnings {
			fmt.Fprintln(c.err, "warning:", warning)
		}
		fmt.Fprintln(c.out, "Wrote", path)
		return nil
	}
}
