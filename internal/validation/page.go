package validation

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const introduction = `# Validation

Published figures and closed forms, beside what this program computes.
` + "`go run ./internal/validation/cmd`" + ` writes this page, and ` + "`go test ./internal/validation`" + ` checks every row.

The difference is relative to the reference. A reference after ≤ is a bound. A row with a note is one where
the published figure is not reached: the note gives the cause, and the tolerance only pins the measured difference.
`

// Page returns the text of docs/validation.md.
func Page(results []Result) string {
	var page strings.Builder
	page.WriteString(introduction)
	for _, r := range results {
		fmt.Fprintf(&page, "\n## %s\n\nSource: %s\n\n%s\n\n", r.Title, r.Source, r.Method)
		page.WriteString("| Figure | Reference | Ours | Difference | Tolerance | Note |\n|---|--:|--:|--:|--:|---|\n")
		var notes []string
		for _, f := range r.Figures {
			note := ""
			if f.Note != "" {
				if !slices.Contains(notes, f.Note) {
					notes = append(notes, f.Note)
				}
				note = fmt.Sprint(slices.Index(notes, f.Note) + 1)
			}
			fmt.Fprintf(&page, "| %s | %s | %s |\n", strings.ReplaceAll(f.Name, "|", `\|`), f.cells(), note)
		}
		for i, note := range notes {
			fmt.Fprintf(&page, "\n%d. %s\n", i+1, note)
		}
	}
	return page.String()
}

// cells returns the columns from the reference to the tolerance.
func (f Figure) cells() string {
	switch {
	case f.AtMost && f.Difference() <= 0:
		return fmt.Sprintf("≤ %.6g | %.3g | within | ", f.Published, f.Ours)
	case f.AtMost:
		return fmt.Sprintf("≤ %.6g | %.3g | %s | %.2g%%", f.Published, f.Ours, percent(f.Difference()), 100*f.Tolerance)
	}
	return fmt.Sprintf("%.7g | %.7g | %s | %.2g%%", f.Published, f.Ours, percent(f.Difference()), 100*f.Tolerance)
}

// percent hides differences so small that round-off decides their digits.
func percent(fraction float64) string {
	if math.Abs(fraction) < 5e-6 {
		return "0.000%"
	}
	return fmt.Sprintf("%+.3f%%", 100*fraction)
}
