package equations

import (
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/vec"
	"spacar/model"
)

// A law takes the straight way through a step, and so misses how its deformations bend or turn back within it.
// What it misses shows in the difference between that way and one through the middle.

// detour leaves that difference of stress in each memory's spare, and the stress itself in sigma. The middle is committed.
func (s *System) detour(start, middle, end *State) {
	s.crew.others = [2]*State{start, middle}
	s.crew.run(s, end, func(s *System, w *history.Scratch, p *part, end *State) {
		m, start, middle := p.memory, s.crew.others[0], s.crew.others[1]
		p.aim(end, p.element.Of(end.E))
		m.Advance(w, stepTo(middle, end, m.index, m.e, nil), m.spare)
		m.Advance(w, stepTo(start, end, m.index, m.e, nil), m.sigma)
		vec.AddScaled(m.spare, -1, m.sigma)
	})
}

// PathError returns the error of a step from start through middle to end, relative to the stress
// of the element that it is worst in. The middle is committed, and so is the end if the step has gone through it.
func (s *System) PathError(start, middle, end *State) (worst float64) {
	s.detour(start, middle, end)
	for _, p := range s.remembering {
		el, m := p.element, p.memory
		el.Moduli(m.e, s.square, s.spare)
		var lack, size, sizeBefore, unrelieved float64
		for k := range el.Count {
			if stiffness, before := s.square[k*el.Count+k], start.Sigma[el.Start+k]; stiffness > 0 && !s.Holds(el.Start+k) {
				lack, size, sizeBefore = lack+m.spare[k]*m.spare[k]/stiffness, size+m.sigma[k]*m.sigma[k]/stiffness, sizeBefore+before*before/stiffness
				unrelieved += stiffness * m.e[k] * m.e[k]
			}
		}
		lost := [3]float64{dissipated(start, m.index), dissipated(middle, m.index), dissipated(end, m.index)}
		// An element that has broken, or expands freely, has no stress but round-off.
		if size = max(size, sizeBefore, lost[1]/100, 1e-6*unrelieved); size == 0 {
			continue
		}
		// What starts to flow in the second half goes the same way in both, so that must be little.
		unseen := max(0, lost[2]-lost[1]-4*(lost[1]-lost[0])) / size
		worst = max(worst, math.Sqrt(lack/size), unseen*unseen/100)
	}
	return worst
}

func dissipated(st *State, i int) float64 {
	if record := RecordOf(st, i); record != nil {
		return record.Dissipated
	}
	return 0
}

// slightTurning is the part of a stress that a step may miss, whatever the tolerance: a law's error is of the first order.
const slightTurning = 1e-6

// TurningError returns the dimensionless error that a step h in time leaves in the history. No integrator's own
// estimate sees that. The middle lies on the cubic through both ends, where the deformation that does so most turns back.
func (s *System) TurningError(start, end *State, h float64) (worst float64) {
	if len(s.remembering) == 0 {
		return 0
	}
	if s.between == nil {
		s.between = NewState(s.m)
	}
	middle := s.between
	middle.CopyFrom(start)
	middle.Time = start.Time + h/2
	for _, p := range s.remembering {
		el := p.element
		el.Moduli(el.Of(end.E), s.square, s.spare)
		t, most := 0.5, 0.0
		for k, after := range el.Of(end.ED) {
			if before := start.ED[el.Start+k]; before*after < 0 {
				// The way back is h after²/2(before − after).
				if back := after * after / (before - after); s.square[k*el.Count+k]*back*back > most {
					t, most = before/(before-after), s.square[k*el.Count+k]*back*back
				}
			}
		}
		for k := el.Start; k < el.Start+el.Count; k++ {
			middle.E[k] += t*t*(3-2*t)*(end.E[k]-start.E[k]) + h*t*(1-t)*((1-t)*start.ED[k]-t*end.ED[k])
		}
		for _, k := range p.held {
			if k += el.Start; slices.Contains(s.drivenDeformations, k) {
				middle.Target.E[k] = middle.E[k]
			}
		}
	}
	s.commitDeformed(middle)
	s.detour(start, middle, end)
	for _, p := range s.remembering {
		el := p.element
		el.Moduli(el.Of(end.E), s.square, s.spare)
		for k, lack := range p.memory.spare {
			if stiffness := s.square[k*el.Count+k]; stiffness > 0 && s.m.EClass[el.Start+k] != model.Fixed {
				worst = max(worst, (math.Abs(lack)-slightTurning*math.Abs(p.memory.sigma[k]))/(stiffness*s.Leverage(el.Start+k))*s.scale.Pitch/s.scale.Size)
			}
		}
	}
	return worst
}
