package main

import (
	"fmt"
	"io"
	"math"

	"spacar/analysis"
	"spacar/internal/inelastic"
	"spacar/internal/text"
	"spacar/output"
)

func hasCollapsed(result *analysis.Result) bool {
	return result.Plasticity != nil && result.Plasticity.Collapse != nil
}

// rising returns the fraction of the load that was being applied, and its name.
func rising(l output.Loading) (fraction float64, of string) {
	if l.Initial < 1 {
		return l.Initial, "initial"
	}
	return l.Added, "added"
}

func printPlasticity(w io.Writer, result *analysis.Result) {
	p := result.Plasticity
	if p == nil {
		return
	}
	if p.FirstYield == nil && p.Collapse == nil {
		fmt.Fprintln(w, "\nNothing yields.")
		return
	}
	fmt.Fprintln(w)
	row := func(name, format string, values ...any) {
		fmt.Fprintf(w, "%-18s %s\n", name, fmt.Sprintf(format, values...))
	}
	name := func(at output.Place) string { return inelastic.NamePlace(result.Model, at.Element, at.Along) }
	loading := func(l output.Loading) string {
		fraction, of := rising(l)
		return fmt.Sprintf("load fraction %.5g of the %s load", fraction, of)
	}
	if y := p.FirstYield; y != nil && result.Mode < 7 {
		row("First yield", "t = %.5g, at %s", y.Time, name(y.Place))
	} else if y != nil {
		row("First yield", "%s, at %s", loading(y.Loading), name(y.Place))
	}
	if p.Strain > 0 {
		row("Plastic strain", "%.4g, at %s", p.Strain, name(p.StrainAt))
	}
	row("Dissipated energy", "%.5g", p.Dissipated)
	if p.Hinges != nil && p.Collapse == nil {
		var names []string
		for _, hinge := range p.Hinges {
			names = append(names, name(hinge))
		}
		row("Plastic hinges", "%s", text.Few(names))
	}
	if u := p.Unloaded; u != nil {
		if s := u.Stress; s != nil {
			row("Residual stress", "%.5g, at %s, y' = %.3g, z' = %.3g", s.VonMises, name(output.Place{Element: s.Element, Along: s.Along}), s.Y, s.Z)
		}
		set := "no displacement"
		if u.DisplacementNode != 0 {
			set = fmt.Sprintf("%.5g at node %d", u.Displacement, u.DisplacementNode)
		}
		if u.RotationNode != 0 {
			set += fmt.Sprintf(", and %.5g rad at node %d", u.Rotation, u.RotationNode)
		}
		row("Permanent set", "%s", set)
	}
	if c := p.Collapse; c != nil {
		force := ""
		if !math.IsNaN(c.Force) {
			force = fmt.Sprintf(", where that load is %.5g", c.Force)
		}
		row("Collapse", "%s%s", loading(c.Loading), force)
		printList(w, "      part of the work  mechanism", len(c.Mechanism), shownSteps, func(i int) string {
			f := c.Mechanism[i]
			if f.Spread {
				return fmt.Sprintf("%15.0f%%  yielding all along element %d", 100*f.Share, f.Element)
			}
			return fmt.Sprintf("%15.0f%%  hinge at %s", 100*f.Share, name(f.Place))
		})
	}
}

// plasticityJSON is a part of runJSON.
type plasticityJSON struct {
	FirstYield *firstYieldJSON    `json:"first_yield,omitzero"`
	Strain     *plasticStrainJSON `json:"plastic_strain,omitzero"`
	Dissipated *number            `json:"dissipated_energy,omitzero"`
	Hinges     []placeJSON        `json:"hinges,omitzero"`
	Residual   *residualJSON      `json:"residual_stress,omitzero"`
	Set        *setJSON           `json:"permanent_set,omitzero"`
	Collapse   *collapseJSON      `json:"collapse_load,omitzero"`
	Mechanism  []flowJSON         `json:"mechanism,omitzero"`
}

type placeJSON struct {
	Element int     `json:"element,omitzero"`
	Along   float64 `json:"along"`
}

type firstYieldJSON struct {
	Fraction *number `json:"fraction,omitzero"`
	Of       string  `json:"of,omitzero"`
	Time     *number `json:"time,omitzero"`
	placeJSON
}

type plasticStrainJSON struct {
	Value         number `json:"value"`
	DependsOnMesh bool   `json:"depends_on_mesh"`
	placeJSON
}

type residualJSON struct {
	VonMises number `json:"von_mises"`
	placeJSON
	Y float64 `json:"y"`
	Z float64 `json:"z"`
}

type setJSON struct {
	Displacement     number `json:"displacement"`
	DisplacementNode int    `json:"displacement_node,omitzero"`
	Rotation         number `json:"rotation"`
	RotationNode     int    `json:"rotation_node,omitzero"`
}

type collapseJSON struct {
	Fraction number  `json:"fraction"`
	Of       string  `json:"of"`
	Force    *number `json:"force,omitzero"`
}

type flowJSON struct {
	placeJSON
	Share  number `json:"share"`
	Spread bool   `json:"spread"`
}

func newPlasticityJSON(result *analysis.Result) (out plasticityJSON) {
	p := result.Plasticity
	if p == nil {
		return out
	}
	out.Strain, out.Dissipated = &plasticStrainJSON{number(p.Strain), p.StrainDependsOnMesh, placeJSON(p.StrainAt)}, new(number(p.Dissipated))
	if y := p.FirstYield; y != nil && result.Mode < 7 {
		out.FirstYield = &firstYieldJSON{Time: new(number(y.Time)), placeJSON: placeJSON(y.Place)}
	} else if y != nil {
		fraction, of := rising(y.Loading)
		out.FirstYield = &firstYieldJSON{Fraction: new(number(fraction)), Of: of, placeJSON: placeJSON(y.Place)}
	}
	for _, hinge := range p.Hinges {
		out.Hinges = append(out.Hinges, placeJSON(hinge))
	}
	if u := p.Unloaded; u != nil {
		out.Set = &setJSON{number(u.Displacement), u.DisplacementNode, number(u.Rotation), u.RotationNode}
		if s := u.Stress; s != nil {
			out.Residual = &residualJSON{number(s.VonMises), placeJSON{s.Element, s.Along}, s.Y, s.Z}
		}
	}
	if c := p.Collapse; c != nil {
		fraction, of := rising(c.Loading)
		if out.Collapse = (&collapseJSON{Fraction: number(fraction), Of: of}); !math.IsNaN(c.Force) {
			out.Collapse.Force = new(number(c.Force))
		}
		for _, f := range c.Mechanism {
			out.Mechanism = append(out.Mechanism, flowJSON{placeJSON(f.Place), number(f.Share), f.Spread})
		}
	}
	return out
}
