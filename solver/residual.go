package solver

import (
	"math"

	"spacar/internal/vec"
)

// staticResidual evaluates st, and returns its largest unbalanced force relative
// to the largest force at work.
func (s *System) staticResidual(st *State) (float64, error) {
	s.deform(st)
	if err := s.applyLoads(st); err != nil {
		return 0, err
	}
	s.findMismatch(st, s.mismatch)
	s.unbalance(s.r, st)
	s.centreCharts(st.X)
	s.restrict(s.newton.force, s.r)

	worst := 0.0
	for i, force := range s.newton.force {
		worst = max(worst, math.Abs(force)*s.pitch[i])
	}
	if math.IsNaN(vec.Largest(s.mismatch) + vec.Largest(st.X)) {
		return math.NaN(), nil
	}
	if worst == 0 {
		return 0, nil
	}
	return worst / max(s.largestStressForce(st), worst), nil
}

// largestStressForce returns the largest force that one stress exerts, in units of energy.
func (s *System) largestStressForce(st *State) float64 {
	most := 0.0
	for i := range s.elements {
		p := &s.elements[i]
		n := len(p.coordinates)
		for k, stress := range p.element.Of(st.Sigma) {
			if stress != 0 {
				most = max(most, math.Abs(stress)*s.rowSize(p, p.jacobian[k*n:(k+1)*n]))
			}
		}
	}
	return most
}

// rowSize returns the most that a deformation changes when a coordinate moves by its unit.
func (s *System) rowSize(p *piece, row []float64) float64 {
	most := 0.0
	for j, value := range row {
		if size := math.Abs(value) * s.xPitch[p.coordinates[j]]; size > most {
			most = size
		}
	}
	return most
}

// compatible reports whether the drives are in place, and no mismatch exceeds
// what the round-off of the coordinates explains.
func (s *System) compatible(st *State) bool {
	if s.drivesPending(st) {
		return false
	}
	for i := range s.elements {
		p := &s.elements[i]
		el, n := p.element, len(p.coordinates)
		if !vec.AnyNonZero(el.Of(s.mismatch)) {
			continue
		}
		el.Moduli(el.Of(st.E), s.square, s.spare)
		for k, lack := range el.Of(s.mismatch) {
			noise := 0.0
			for j, at := range p.coordinates {
				noise += math.Abs(p.jacobian[k*n+j]) * (math.Abs(st.X[at]) + s.xPitch[at])
			}
			if s.multiplier[el.Start+k] < 0 {
				// A stress that the law asks for, and no step has yet answered, is no noise.
				if st.Sigma[el.Start+k] == 0 && lack != 0 {
					return false
				}
				noise *= math.Abs(s.square[k*el.Count+k])
			}
			if math.Abs(lack) > 2*roundOff*noise {
				return false
			}
		}
	}
	return true
}

// drivesPending reports whether a prescribed variable has yet to reach its target.
func (s *System) drivesPending(st *State) bool {
	for _, i := range s.driven {
		if st.X[i] != st.Target.X[i] {
			return true
		}
	}
	for _, k := range s.drivenDeformations {
		if math.Abs(st.Target.E[k]-st.E[k]) > 1e-9*math.Abs(st.Target.E[k])+1e-12*min(1, s.scale.Pitch) {
			return true
		}
	}
	return false
}

// setShift makes newton.dx the tangent step that changes each prescribed coordinate by gap(i).
func (s *System) setShift(x []float64, gap func(i int) float64) *shift {
	dx := s.newton.dx
	clear(dx)
	for _, i := range s.driven {
		dx[i] = gap(i)
	}
	if !vec.AnyNonZero(dx) {
		return nil
	}
	s.keepNorms(x, dx)
	return &s.newton.shift
}

// factorStatic assembles and factors the tangent stiffness of the state last deformed.
func (s *System) factorStatic(st *State, sh *shift) {
	s.freeze(st)
	s.assembleMaterial(st, false)
	s.assembleGeometric(st, st.ramp, sh)
	s.factor(blend{stiffness: 1, geometric: 1})
}

// correctStatic is the corrector at a given load.
func (s *System) correctStatic(st *State, exactly bool) {
	sh := s.setShift(st.X, func(i int) float64 { return st.Target.X[i] - st.X[i] })
	s.factorStatic(st, sh)
	s.respond(s.newton.dx, s.newton.force, s.mismatch, sh, exactly)
}

// respond solves for the step that removes a force and a mismatch, along with
// a shift if there is one. It adds the step to dx, and turns the mismatch into
// the change of stress.
func (s *System) respond(dx, force, mismatch []float64, sh *shift, exactly bool) bool {
	if sh != nil {
		s.restrict(s.u, sh.force)
		vec.AddScaled(force, 1, s.u)
		for i := range s.elements {
			p := &s.elements[i]
			el, n := p.element, len(p.coordinates)
			local, e := gather(s.v, sh.dx, p.coordinates), s.e[:el.Count]
			for k := range e {
				e[k] = dot(local, p.jacobian[k*n:])
			}
			for k := range e {
				if s.multiplier[el.Start+k] >= 0 {
					mismatch[el.Start+k] -= e[k]
				} else {
					mismatch[el.Start+k] += dot(e, p.stiffness[k*el.Count:])
				}
			}
		}
	}
	s.condense(s.u, force, mismatch)
	solved := true
	if exactly {
		solved = s.solveExactly(s.u, 1e-11)
	} else {
		s.ldl.Solve(s.u, 1)
	}
	s.recoverStress(mismatch, s.u, nil)
	s.extend(dx, 1, s.u)
	return solved
}
