package model

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/pieces"
	"spacar/internal/vec"
)

// checkRods says where a rod that starts curved or twisted gives other numbers than its author expects.
func (b *builder) checkRods() {
	if b.failed || !slices.ContainsFunc(b.m.Elements, func(el Element) bool { return isCurvedRod(&el) }) {
		return
	}
	named := b.m.namedDeformations()
	var coupled remarks
	for i := range b.m.Elements {
		el := &b.m.Elements[i]
		if !isCurvedRod(el) {
			continue
		}
		d := el.Describe()
		for k := range el.Count - d.Type.Calculable {
			if named[el.Start+k] || k < len(d.Spec.Preload) && d.Spec.Preload[k] != 0 {
				coupled.add(el.Source, el.Number)
			}
		}
	}
	coupled.tell(b.warn, "element", "Use the coordinates and forces of its nodes, or a CBEAM.",
		"a deformation of a curved or twisted rod is measured, loaded or moved, in %s: it mixes stretch, twist and bending in a way that changes with DIVIDE, so the result may be many times off")
}

func isCurvedRod(el *Element) bool {
	const roundOff = 1e-9
	d := el.Describe()
	return pieces.IsRod(d.Type) && (d.Spec.Twist != 0 || vec.Length(r3.Sub(d.EndAxes[0], d.Axes[0])) > roundOff)
}

// namedDeformations marks the entries of e that a port, an excitation or a motion uses.
func (m *Model) namedDeformations() []bool {
	named := make([]bool, len(m.EClass))
	mark := func(v Variable) {
		if v.Deformation {
			named[v.Index] = true
		}
	}
	for _, p := range slices.Concat(m.Inputs, m.Outputs, m.Nominals, m.References) {
		mark(p.Variable)
	}
	for _, ex := range m.Excitations {
		mark(ex.Variable)
	}
	for _, mo := range m.Motions {
		if mo.Signal != nil || mo.Start != 0 || mo.Rate != 0 || mo.Acceleration != 0 || mo.Increment != 0 {
			mark(mo.Variable)
		}
	}
	for _, segment := range m.Trajectory {
		for _, move := range segment.Moves {
			if i, ok := m.ElementIndex(move.Number); ok && move.Kind == Deform {
				named[m.Elements[i].Start] = true
			}
		}
	}
	return named
}
