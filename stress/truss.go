package stress

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/profile"
	"spacar/model"
)

// truss holds the constants of a truss that counts for the peak.
type truss struct {
	index      int
	area, mass float64
	// profile, if not nil, gives the stress; area is then that which gives its peak.
	profile *solvedProfile
	// euler is the load at which it buckles between two pins, or 0 if it has no stiffness.
	euler float64
	// buckled says that some state has compressed it by more.
	buckled bool
}

func isTruss(el *model.Element) bool {
	t := el.Describe().Type
	return t == element.Truss || t == element.PlanarTruss
}

// newTruss reports whether an element is a truss that counts. That takes a
// section of its own, since the drawing size of all beams is not a wire's.
func newTruss(m *model.Model, index int, all profiles) (truss, bool) {
	el := &m.Elements[index]
	d, size, t := el.Describe(), m.Drawing.Elements[el.Number].Section, truss{index: index}
	switch {
	case !isTruss(el):
		return t, false
	case d.Spec.Section != nil:
		t.profile = all.of(d.Spec.Section)
		t.area = 1 / t.profile.peak(wholeSection, profile.Resultants{profile.N: 1}).VonMises
		t.euler = math.Pi * math.Pi * t.profile.leastBending() / (d.Length * d.Length)
	case size == nil || !hasArea(*size) || m.EClass[el.Start] == model.Fixed && d.Stiffness[0] == 0:
		return t, false
	default:
		s := newSection(*size, usualPoisson)
		// The stiffness is EA/l.
		t.area, t.euler = s.area, math.Pi*math.Pi*d.Stiffness[0]*min(s.iy, s.iz)/(s.area*d.Length)
	}
	if len(d.Spec.Mass) > 0 {
		t.mass = d.Spec.Mass[0] * d.Length
	}
	return t, true
}

// tension is the normal force of a truss, by the powers of the fraction of its length.
type tension [3]float64

// tension adds to the stress σ the load q = m(a − g)·e_x, which is linear from p to q:
// N = σ − q_p/3 − q_q/6 + q_p ξ + ½ (q_q − q_p) ξ².
func (t *truss) tension(m *model.Model, s State) tension {
	el := &m.Elements[t.index]
	ends := [2]model.Node{m.Nodes[el.Nodes[0]], m.Nodes[el.Nodes[1]]}
	var q [2]float64
	if chord := r3.Sub(vectorOf(ends[1].Of(s.X)), vectorOf(ends[0].Of(s.X))); t.mass != 0 && chord != (r3.Vec{}) {
		for i, node := range ends {
			var a r3.Vec
			if s.A != nil {
				a = vectorOf(node.Of(s.A))
			}
			q[i] = t.mass * r3.Dot(r3.Sub(a, m.Gravity), r3.Unit(chord))
		}
	}
	return tension{s.Sigma[el.Start] - q[0]/3 - q[1]/6, q[0], (q[1] - q[0]) / 2}
}

func (n tension) at(along float64) float64 { return n[0] + along*(n[1]+along*n[2]) }

// trussPeak returns the peak of truss i, which lies at an end or where its load changes sign.
func (r *Recovery) trussPeak(i int) Peak {
	t, n := &r.trusses[i], r.solved.tensions[i]
	peak := Peak{VonMises: math.Abs(n[0]) / t.area, Element: r.model.Elements[t.index].Number}
	for _, along := range [...]float64{1, -n[1] / (2 * n[2])} {
		if value := math.Abs(n.at(along)) / t.area; 0 < along && along <= 1 && value > peak.VonMises {
			peak.VonMises, peak.Along = value, along
		}
	}
	if math.IsInf(peak.VonMises, 0) {
		peak.VonMises = math.NaN()
	}
	if p := t.profile; p != nil && !math.IsNaN(peak.VonMises) {
		return p.place(p.peak(wholeSection, profile.Resultants{profile.N: n.at(peak.Along)}), peak.Element, peak.Along)
	}
	return peak
}
