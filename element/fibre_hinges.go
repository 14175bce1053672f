package element

import (
	"slices"

	"spacar/internal/plastic"
	"spacar/internal/profile"
)

// rigidities returns a beam's, for the laws in its resultants.
func rigidities(d *Description) plastic.Rigidities {
	r := d.Rigidity(0)
	return plastic.RigiditiesOf(r.EA, r.GIt, r.EIy, r.EIz, r.ShearZ, r.ShearY)
}

// addHinges puts one for bending at each end, and those for shear and tension in the middle.
func (q *equilibrium) addHinges(m *plastic.Member, d *Description) {
	spec := d.Spec.Inelastic
	for mode, fracture := range spec.Fractures {
		if fracture.Energy == 0 {
			continue
		}
		places, surplus := []float64{0.5}, spec.Surplus.Middle[:]
		if plastic.Mode(mode) == plastic.Bending {
			places, surplus = []float64{0, 1}, spec.Surplus.Ends[:]
		}
		for i, xi := range places {
			resultants, ofShapes := q.at(xi)
			m.Add(fracture.Section(rigidities(d).AgainstHinges(d.Length), 1+surplus[i]),
				plastic.Place{Along: xi, Resultants: slices.Concat(resultants, make([]profile.Resultants, m.Bubbles), ofShapes)})
		}
	}
}

// addSlips makes the inelastic slip δ along each of some shear forces a shape of the member. It turns the chord,
// and bends nothing. So it is taken out of the cubic's bowing, and it lengthens the chord by δ²/2l.
func (q *equilibrium) addSlips(m *plastic.Member, forces []int, choice Terms) {
	ofDeformations, _ := q.at(0)
	for _, force := range forces {
		slip := 2*m.Deformations + m.Bubbles + m.Shapes
		q.slips, m.Shapes = append(q.slips, force), m.Shapes+1
		if choice != AllTerms && choice != ElongationTerm {
			continue
		}
		terms := []plastic.Term{{A: slip, B: slip, C: 1.0/10 - 1.0/2}}
		for k, r := range ofDeformations {
			if r[force] == 0 {
				continue
			}
			terms = append(terms, plastic.Term{A: k, B: slip, C: -r[force] / 10})
			for _, t := range m.Terms {
				if t.Deformation == 0 && min(t.A, t.B) == k {
					terms = append(terms, plastic.Term{A: slip, B: max(t.A, t.B), C: -r[force] * t.C})
				}
			}
		}
		m.Terms = append(m.Terms, terms...)
	}
}
