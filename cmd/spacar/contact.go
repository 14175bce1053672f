package main

import (
	"fmt"
	"io"
	"math"

	"spacar/output"
)

func printContacts(w io.Writer, contacts []output.Contact) {
	if len(contacts) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%-12s %12s %12s %12s %12s\n", "Contact", "gap", "force", "friction", "peak force")
	for _, c := range contacts {
		gap, slips := "-", ""
		if !math.IsNaN(c.Gap) {
			gap = fmt.Sprintf("%.5g", c.Gap)
		}
		if c.Slips {
			slips = "  slips"
		}
		fmt.Fprintf(w, "%-12s %12s %12.6g %12.6g %12.6g%s\n", c.Name, gap, c.Normal, c.Friction, c.PeakNormal, slips)
	}
}
