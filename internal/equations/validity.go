package equations

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/history"
	"spacar/internal/rank"
	"spacar/internal/vec"
)

// A beam's deformations are sines of its angles, and its law is linear. Beyond
// the large values they lose accuracy; beyond the far ones they mean nothing.
const (
	largeStrain, largeAngle = 0.05, 0.35
	farStrain, farAngle     = 0.5, 1.4
)

// distortion reports the worst element that is strained or bent beyond a limit.
func (s *System) distortion(st *State, strainLimit, angleLimit float64) *Failure {
	var worst *part
	excess, worstStrain, worstAngle := 1.0, 0.0, 0.0
	for i := range s.elements {
		p := &s.elements[i]
		slender, ok := p.element.Element.(element.Slender)
		if !ok {
			continue
		}
		strain, angle := slender.Distortion(vec.Gather(s.x, st.X, p.coordinates))
		// Without stiffness a deformation is a joint, to which beam theory does not apply.
		if strain > strainLimit && (!s.elastic(p, st, 0, 1) || gapes(RecordOf(st, i))) {
			strain = 0
		}
		// What a yielding beam turns in a hinge adds as a true angle, so it is accurate up to twice as far.
		if angle < 2*largeAngle && angleLimit == largeAngle && dissipated(st, i) > 0 {
			angle = 0
		}
		if angle > angleLimit && !s.elastic(p, st, 1, p.element.Count) {
			angle = 0
		}
		if ratio := max(strain/strainLimit, angle/angleLimit); ratio > excess {
			worst, excess, worstStrain, worstAngle = p, ratio, strain, angle
		}
	}
	switch {
	case worst == nil:
		return nil
	case worstStrain > strainLimit:
		return &Failure{BeyondTheory, fmt.Sprintf("element %d changes its length by %.0f%%", worst.element.Number, 100*worstStrain)}
	}
	return &Failure{BeyondTheory, fmt.Sprintf("element %d bends or twists by %.0f degrees; divide it into more elements",
		worst.element.Number, worstAngle*180/math.Pi)}
}

// gapes reports whether a hinge has opened in the middle of an element, whose length then says nothing of its strain.
func gapes(record *history.Record) bool {
	return record != nil && slices.ContainsFunc(record.Spots, func(s history.Spot) bool { return s.Hinge && s.Along == 0.5 && s.Dissipated > 0 })
}

// elastic reports whether an element has stiffness in a deformation, from first up to end, that is not fixed.
func (s *System) elastic(p *part, st *State, first, end int) bool {
	el := p.element
	el.Moduli(el.Of(st.E), s.square, s.spare)
	for k := first; k < end; k++ {
		if s.square[k*el.Count+k] > 0 && (s.multiplier[el.Start+k] < 0 || st.Target.E[el.Start+k] != 0) {
			return true
		}
	}
	return false
}

// Overstrain describes the element that is deformed or loaded too much
// for one element to be accurate. Otherwise it returns "".
func (s *System) Overstrain(st *State) string {
	if f := s.distortion(st, largeStrain, largeAngle); f != nil {
		return f.Detail
	}
	for i := range s.elements {
		el := s.elements[i].element
		if limited, ok := el.Element.(element.Limited); ok {
			if why := limited.Overload(el.Of(st.Sigma)); why != "" {
				return fmt.Sprintf("element %d %s", el.Number, why)
			}
		}
	}
	return ""
}

// Collapsed reports a bar, an element of two points only, that has passed through
// zero length between two configurations: it points the other way, along the same line.
func (s *System) Collapsed(before, after []float64) *Failure {
	for i := range s.elements {
		el := s.elements[i].element
		if len(el.Nodes) != 2 || el.Count == 0 || !s.nodes[el.Nodes[0]].Kind.IsPosition() || !s.nodes[el.Nodes[1]].Kind.IsPosition() {
			continue
		}
		bar := chord{p: &s.nodes[el.Nodes[0]], q: &s.nodes[el.Nodes[1]]}
		if from, to := bar.vector(before), bar.vector(after); r3.Dot(from, to) <= -(1-1e-9)*vec.Length(from)*vec.Length(to) {
			return &Failure{SingularPosition, fmt.Sprintf("element %d is compressed to zero length; make it longer, with the same EA/l", el.Number)}
		}
	}
	return nil
}

// BeyondTheory reports the worst element whose strain or bending exceeds a part of that at which its theory means nothing.
func (s *System) BeyondTheory(st *State, part float64) *Failure {
	if f := s.pushedThrough(); f != nil {
		return f
	}
	return s.distortion(st, part*farStrain, part*farAngle)
}

// NearlyLocked reports whether the held variables are close to losing their independence at st.
func (s *System) NearlyLocked(st *State) bool {
	for _, c := range s.spheres {
		square := 0.0
		for _, k := range c.free {
			square += st.X[c.Start+k] * st.X[c.Start+k]
		}
		if square < 1e-3 {
			return true
		}
	}
	s.Deform(st)
	s.freeze(st)
	elimination := rank.Eliminate(s.free, s.constraintRows(false))
	return elimination.Rank() < s.held || elimination.SmallestPivot() < 2e-2
}
