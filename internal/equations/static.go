package equations

import (
	"math"

	"spacar/internal/vec"
)

// Static is the view of a System that Newton's method for an equilibrium takes. The stresses are
// unknowns of their own, updated linearly. The false stress that a step leaves in a stiff
// deformation therefore never reaches the geometric stiffness.
type Static struct {
	// Step is the one last solved for. It shares the System's storage, and holds until that is next used.
	Step
	s *System
}

// Step is a change of the coordinates and of the stresses.
type Step struct{ DX, DSigma []float64 }

// Static returns that view.
func (s *System) Static() Static { return Static{Step{s.shift.dx, s.mismatch}, s} }

// Residual evaluates st, and returns its largest unbalanced force relative
// to the largest force at work. Each solve needs one before it.
func (q Static) Residual(st *State) (float64, error) { return q.s.staticResidual(st) }

// Compatible reports whether the drives are in place, and every deformation meets its law or
// its target, to within what the round-off of the coordinates explains.
func (q Static) Compatible(st *State) bool { return q.s.compatible(st) }

// Solve factors the stiffness at st, and finds the step to its loads and targets. With exactly,
// that includes the skew stiffness of moments, and the digits that the factorization loses.
func (q Static) Solve(st *State, exactly bool) {
	s := q.s
	sh := s.setShift(st.X, func(i int) float64 { return st.Target.X[i] - st.X[i] })
	s.stiffening = 0
	if s.factorStatic(st, sh); s.descending {
		s.factorDefinite(st, sh)
	}
	s.respond(q.DX, s.force, q.DSigma, sh, exactly)
}

// SolveRestrained is Solve with a spring to the ground, in units of energy, on every unknown.
func (q Static) SolveRestrained(st *State, spring float64) {
	q.s.spring = spring
	q.Solve(st, false)
	q.s.spring = 0
}

// WeakSpring returns one under which the unbalanced force moves the model by many times its size.
func (q Static) WeakSpring() (spring float64) {
	s := q.s
	for i, force := range s.force {
		spring = max(spring, math.Abs(force)*s.modelUnit[i]/float64(16*s.free))
	}
	if spring == 0 {
		return 1e-6 * s.typicalDiagonal(s.stiffness)
	}
	return spring
}

// Factor factors the stiffness at st, under the loads that it holds, for Negatives and Singular.
func (q Static) Factor(st *State) {
	q.s.Deform(st)
	q.s.factorStatic(st, nil)
}

// setShift makes shift.dx the tangent step that changes each prescribed coordinate by gap(i).
func (s *System) setShift(x []float64, gap func(i int) float64) *shift {
	dx := s.shift.dx
	clear(dx)
	for _, i := range s.driven {
		dx[i] = gap(i)
	}
	if !vec.AnyNonZero(dx) {
		return nil
	}
	s.keepNorms(x, dx)
	return &s.shift
}

// factorStatic assembles and factors the tangent stiffness of the state last deformed.
func (s *System) factorStatic(st *State, sh *shift) {
	s.freeze(st)
	s.assembleMaterial(st, false)
	s.assembleGeometric(st, st.ramp, sh)
	s.factor(blend{stiffness: 1, geometric: 1})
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
			local, e := vec.Gather(s.v, sh.dx, p.coordinates), s.e[:el.Count]
			for k := range e {
				e[k] = vec.Dot(local, p.jacobian[k*n:])
			}
			for k := range e {
				if s.multiplier[el.Start+k] >= 0 {
					mismatch[el.Start+k] -= e[k]
				} else {
					mismatch[el.Start+k] += vec.Dot(e, p.stiffness[k*el.Count:])
				}
			}
		}
	}
	s.condense(s.u, force, mismatch)
	solved := true
	if exactly {
		solved = s.solveExactly(s.u, 1e-11)
	} else {
		s.solveDragged(s.u, 1e-11)
	}
	s.recoverStress(mismatch, s.u, nil)
	s.extend(dx, 1, s.u)
	return solved
}
