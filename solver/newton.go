package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// newton is the storage of the iteration towards equilibrium. The stresses are
// unknowns of their own, updated linearly. The false stress that a step leaves
// in a stiff deformation therefore never reaches the geometric stiffness.
type newton struct {
	shift
	// force is the unbalanced force on the unknowns.
	force []float64
	// saved is the state to which a failed step returns.
	saved *State
}

func (s *System) newtonStorage() *newton {
	if s.newton == nil {
		nx := len(s.still)
		s.newton = &newton{shift{make([]float64, nx), make([]float64, nx)}, make([]float64, s.free), NewState(s.m)}
	}
	return s.newton
}

const (
	defaultIterations = 30
	// defaultTolerance bounds the last step, relative to the displacement.
	defaultTolerance = 1e-9
	// A load step may turn a part by loadTurn radians. A driven one stays
	// below driveTurn, so that a linkage keeps to its branch.
	loadTurn, driveTurn = 1.5, 0.5
	// farStep bounds a step along a motion that nothing resists, in sizes of the model.
	farStep = 10
)

// An attempt is the outcome of one run of Newton's method.
type attempt struct {
	iterations int
	// failure is nil after convergence.
	failure *Failure
	// shrink is the factor by which a failed step should be cut.
	shrink float64
}

// A corrector finds one Newton step for a prepared system: it leaves the change
// of position in newton.dx and that of stress in mismatch.
type corrector func(st *State, exactly bool)

// equilibrate runs Newton's method from st, at rest, under its loads and
// targets. Unless patient, it gives up on a first step that is too large.
func (s *System) equilibrate(ctx context.Context, st *State, patient bool, correct corrector) (attempt, error) {
	n := s.newtonStorage()
	tolerance := defaultTolerance
	if asked := s.m.Settings.Tolerance; asked > 0 {
		tolerance = min(tolerance, max(asked, 1e-12))
	}
	limit := max(defaultIterations, min(s.m.Settings.Iterations, 1000))
	step, previous, converged, slow := math.Inf(1), math.Inf(1), false, false
	for iterations := 0; ; iterations++ {
		if err := ctx.Err(); err != nil {
			return attempt{}, err
		}
		unbalanced, err := s.staticResidual(st)
		if err != nil {
			return attempt{}, err
		}

		// Stop at round-off, after a negligible step, or where small steps stall on noise.
		moved := s.distance(st.X, s.m.X0)
		stalled := step > previous/2 && step <= 1e-6*moved && unbalanced <= 1e-9
		switch {
		case math.IsNaN(unbalanced):
			return attempt{iterations, &Failure{Cause: NoConvergence}, 0.25}, nil
		case converged || stalled || unbalanced <= 64*roundOff && s.compatible(st):
			return attempt{iterations: iterations, failure: s.distortion(st, farStrain, farAngle), shrink: 0.5}, nil
		case iterations == limit && s.singular():
			return attempt{iterations, &Failure{Cause: NoStiffness}, 0.01}, nil
		case iterations == limit:
			return attempt{iterations, &Failure{Cause: NoConvergence}, 0.25}, nil
		}

		driven := s.drivesPending(st)
		correct(st, slow || len(st.Moments) > 0)

		// Keep the step within the reach of the linearization.
		turn := s.largestTurn(st.X, n.dx)
		previous, step = step, largestOver(n.dx, s.xReach)
		if s.Trace != nil {
			s.Trace(iterations+1, step)
		}
		allowed := loadTurn
		if driven || patient || s.singular() {
			allowed = driveTurn
		}
		fraction := min(1, allowed/turn)
		if s.singular() {
			fraction = min(fraction, farStep/step)
		}
		switch {
		case fraction == 1:
		case iterations == 0 && s.singular() && !driven:
			// The stresses alone may bring the missing stiffness, as in a pendulum.
			floats.Add(st.Sigma, s.mismatch)
			patient = true
			continue
		case iterations == 0 && !patient && !s.singular():
			return attempt{0, &Failure{Cause: NoConvergence}, 0.9 * fraction}, nil
		case !patient && !s.singular() && iterations > 3 || math.IsNaN(fraction):
			return attempt{iterations + 1, &Failure{Cause: NoConvergence}, 0.25}, nil
		}
		floats.Scale(fraction, n.dx)
		floats.AddScaled(st.Sigma, fraction, s.mismatch)
		s.displace(st.X, n.dx, fraction*turn)
		if fraction == 1 {
			for _, i := range s.driven {
				st.X[i] = st.Target.X[i]
			}
		}

		noise := 8 * roundOff * largestOver(st.X, s.xReach)
		converged = fraction == 1 && step <= tolerance*s.distance(st.X, s.m.X0)+noise
		slow = slow || iterations > 4 && step > previous/10 && step < 1e-2*moved
	}
}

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

	worst, scale := 0.0, 0.0
	for i, force := range s.newton.force {
		worst = max(worst, math.Abs(force)*s.pitch[i])
	}
	for i := range s.elements {
		p := &s.elements[i]
		n := len(p.coordinates)
		for k, stress := range p.element.Of(st.Sigma) {
			if stress != 0 {
				scale = max(scale, math.Abs(stress)*s.rowSize(p, p.jacobian[k*n:(k+1)*n]))
			}
		}
	}
	if math.IsNaN(largest(s.mismatch) + largest(st.X)) {
		return math.NaN(), nil
	}
	if worst == 0 {
		return 0, nil
	}
	return worst / max(scale, worst), nil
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
		if !anyNonZero(el.Of(s.mismatch)) {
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
	if !anyNonZero(dx) {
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
		addScaled(force, 1, s.u)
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
