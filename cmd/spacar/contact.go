package main

import (
	"fmt"
	"io"
	"math"

	"spacar/analysis"
	"spacar/output"
)

type contactJSON struct {
	Name      string   `json:"name"`
	Gap       number   `json:"gap"`
	Force     number   `json:"force"`
	Friction  number   `json:"friction"`
	Slips     bool     `json:"slips"`
	Resultant []number `json:"resultant,omitzero"`
	PeakForce number   `json:"peak_force"`
	LeastGap  number   `json:"least_gap"`
}

func newContactsJSON(result *analysis.Result) (all []contactJSON) {
	for i, c := range result.Contacts {
		var resultant []number
		if result.Model.Contact.Groups[i].Obstacle != nil {
			resultant = []number{number(c.Force.X), number(c.Force.Y), number(c.Force.Z)}
		}
		all = append(all, contactJSON{c.Name, number(c.Gap), number(c.Normal), number(c.Friction), c.Slips, resultant, number(c.PeakNormal), number(c.LeastGap)})
	}
	return all
}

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
