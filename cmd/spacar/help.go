package main

import (
	"context"
	"fmt"
	"strings"
	"text/tabwriter"

	"spacar/internal/version"
)

func init() {
	register(command{name: "version", summary: "Print the version",
		setup: func(*flagSet) action {
			return func(_ context.Context, c console, _ []string) error {
				fmt.Fprintln(c.out, "spacar", version.Number)
				return nil
			}
		}})
}

const modeHelp = `
Modes
   0  constraint analysis               6  as 5, in the lowest modes
   1  forward kinematics and dynamics   7  frequencies and mode shapes
   2  inverse dynamics                  8  buckling and compliances
   3  linearize along an earlier run    9  state space A, B, C, D
   4  as 1, linearized at each step    10  static load steps
   5  vibration on the rigid motion

Try:  spacar example pfl1dtrx && spacar 7 pfl1dtrx
'spacar help COMMAND' and 'spacar help MODE' list the flags (--out, --json, ...).
Exit status: 0 success, 1 the analysis failed, 2 wrong input or usage.
`

func overview() string {
	var b strings.Builder
	b.WriteString("spacar runs the .dat files of the flexible-multibody program SPACAR.\n\nUsage:\n")
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	for _, cmd := range commands {
		firstLine, _, _ := strings.Cut(cmd.summary, "\n")
		fmt.Fprintf(table, "  %s\t%s\n", cmd.usage(), firstLine)
	}
	_ = table.Flush() // a strings.Builder cannot fail
	return b.String() + modeHelp
}
