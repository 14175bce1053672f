package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"spacar/output"
)

func init() {
	register(command{
		name:        "diff",
		operands:    "A B",
		summary:     "Compare the results of two runs, such as ours and the original's",
		minOperands: 2,
		maxOperands: 2,
		setup:       setupDiff,
	})
}

func setupDiff(flags *flagSet) action {
	o := output.DefaultDiffOptions()
	flags.Float64Var(&o.Position, "tol-position", o.Position, "`fraction` of the largest coordinate, for X and E")
	flags.Float64Var(&o.Matrix, "tol-matrix", o.Matrix, "`fraction` of the largest entry, for M0, K0, DX, FXT and most others")
	flags.Float64Var(&o.Stress, "tol-stress", o.Stress, "`fraction` of the largest entry, for SIG")
	flags.Float64Var(&o.Geometric, "tol-geometric", o.Geometric, "`fraction` of the largest entry, for G0, N0, A, K0B and accelerations")
	flags.Float64Var(&o.Frequency, "tol-frequency", o.Frequency, "`fraction` of each frequency")
	flags.Float64Var(&o.Buckling, "tol-buckling", o.Buckling, "`fraction` of each buckling factor")
	flags.BoolVar(&o.All, "all", false, "also compare what the original gets wrong or leaves unset")
	return func(ctx context.Context, c console, operands []string) error {
		differences, err := output.Diff(ctx, operands[0], operands[1], o)
		if err != nil {
			return err
		}
		if err := printDifferences(c.out, differences); err != nil {
			return failure{err}
		}
		count := map[output.Verdict]int{}
		for _, d := range differences {
			count[d.Verdict]++
		}
		summary := fmt.Sprintf("%d records agree, %d differ, %d are not compared", count[output.Agrees], count[output.Differs], count[output.NotCompared])
		if count[output.Differs] > 0 {
			return failure{fmt.Errorf("the results differ: %s", summary)}
		}
		fmt.Fprintln(c.out, "The results agree:", summary)
		return nil
	}
}

func printDifferences(w io.Writer, differences []output.Difference) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "File\tRecord\tWorst\tTolerance\tVerdict\tWhere, and notes")
	var identical []string
	for _, d := range differences {
		if d.Verdict == output.Agrees && d.Measured == 0 && d.Note == "" {
			identical = append(identical, d.File+" "+d.Record)
			continue
		}
		worst, tolerance := "-", "-"
		if d.Verdict != output.NotCompared && !math.IsInf(d.Measured, 1) {
			worst, tolerance = fmt.Sprintf("%.1e", d.Measured), fmt.Sprintf("%.1e", d.Tolerance)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", d.File, d.Record, worst, tolerance, d.Verdict, placeAndNote(d))
	}
	if len(identical) > 0 {
		fmt.Fprintf(table, "\nIdentical: %s\n", strings.Join(identical, ", "))
	}
	return table.Flush()
}

func placeAndNote(d output.Difference) string {
	var parts []string
	if d.State > 0 {
		parts = append(parts, fmt.Sprintf("state %d", d.State))
	}
	if d.Row > 0 {
		parts = append(parts, fmt.Sprintf("entry (%d,%d)", d.Row, d.Col))
	}
	if d.Note != "" {
		parts = append(parts, d.Note)
	}
	return strings.Join(parts, ", ")
}
