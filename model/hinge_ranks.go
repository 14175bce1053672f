package model

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Of hinges in series under the same force, only one may open. So their strengths differ as the marks of a ruler do:
// any run of neighbours has one weakest, by a whole step, while all differences grow only as the logarithm of their number.
const (
	strengthStep = 1e-4
	mostSteps    = 10
)

// surplus returns that of the j-th of count hinges, from 1.
func surplus(j, count int) float64 {
	return strengthStep * float64(max(0, min(bits.Len(uint(count))-1, mostSteps)-bits.TrailingZeros(uint(j))))
}

// A link is an element in a row, with its end that comes first.
type link struct{ element, first int }

// rankHinges builds the elements with hinges anew, each with its own strengths.
func (b *builder) rankHinges() {
	if b.failed || b.m.hingeSources == nil {
		return
	}
	row := b.m.hingedRows()
	for j, at := range row {
		el := &b.m.Elements[at.element]
		d := el.Describe()
		spec, own := d.Spec, *d.Spec.Inelastic
		spec.Inelastic, own.Surplus.Middle[0] = &own, surplus(j+1, len(row))
		own.Surplus.Ends[at.first], own.Surplus.Ends[1-at.first] = surplus(2*j+1, 2*len(row)), surplus(2*j+2, 2*len(row))
		// The same was built before, but for the strengths.
		el.Element, _ = d.Type.Build(spec)
	}
}

// hingedRows lists the elements with hinges row by row. A row goes on at each node as straight as it can.
func (m *Model) hingedRows() (rows []link) {
	nodeAt := func(l link) int { return m.Elements[l.element].Nodes[l.first*len(m.Elements[l.element].Nodes)/2] }
	heading := func(l link) r3.Vec { return r3.Scale(float64(1-2*l.first), m.Elements[l.element].Describe().Axes[0]) }
	reversed := func(l link) link { return link{l.element, 1 - l.first} }
	leaving, taken := map[int][]link{}, map[int]bool{}
	var hinged []int
	for i := range m.Elements {
		if m.Elements[i].Describe().Spec.Inelastic.HasHinges() {
			hinged = append(hinged, i)
			for _, l := range [...]link{{i, 0}, {i, 1}} {
				leaving[nodeAt(l)] = append(leaving[nodeAt(l)], l)
			}
		}
	}
	after := func(from link) (row []link) {
		for {
			next, straightest := from, math.Inf(-1)
			for _, l := range leaving[nodeAt(reversed(from))] {
				if cosine := r3.Dot(heading(from), heading(l)); !taken[l.element] && cosine > straightest {
					next, straightest = l, cosine
				}
			}
			if next == from {
				return row
			}
			row, from, taken[next.element] = append(row, next), next, true
		}
	}
	for _, i := range hinged {
		if taken[i] {
			continue
		}
		taken[i] = true
		for _, l := range slices.Backward(after(link{i, 1})) {
			rows = append(rows, reversed(l))
		}
		rows = append(append(rows, link{i, 0}), after(link{i, 0})...)
	}
	return rows
}
