package solver

import (
	"math"
	"slices"

	"spacar/internal/vec"
	"spacar/model"
)

// factorMass factors the mass matrix with the constraints, at the state last deformed.
func (s *System) factorMass(st *State) {
	s.freeze(st)
	s.assembleMass(st)
	s.damped = false
	s.factor(blend{mass: 1})
}

// solveHeld solves the factored system for a force on the unknowns (nil for
// none) and a lack in each held deformation. The solution is left in s.u.
func (s *System) solveHeld(force []float64, lack func(k int) float64) {
	for k, unknown := range s.multiplier {
		s.mismatch[k] = 0
		if unknown >= 0 {
			s.mismatch[k] = lack(k)
		}
	}
	s.condense(s.u, force, s.mismatch)
	s.ldl.Solve(s.u, 1)
}

// enter makes a state's held coordinates and Euler parameters right, and deforms it.
func (s *System) enter(st *State) {
	s.centreCharts(st.X)
	s.impose(st)
	s.deform(st)
}

// projectPosition moves a state onto its constraints, by the least change in
// the metric of the factored matrix, which must be from nearby.
func (s *System) projectPosition(st *State) {
	previous := math.Inf(1)
	for s.held > 0 {
		s.solveHeld(nil, func(k int) float64 { return st.Target.E[k] - st.E[k] })
		step := s.size(s.u)
		if !(step < previous/2) || step <= 4*roundOff {
			return
		}
		s.extend(st.X, 1, s.u)
		s.impose(st)
		s.deform(st)
		previous = step
	}
}

// projectVelocity does so for the velocity. With the mass as metric, a jump in
// the rate of a drive acts as an impulse.
func (s *System) projectVelocity(st *State) {
	previous := math.Inf(1)
	for s.held > 0 {
		s.solveHeld(nil, func(k int) float64 { return st.Target.ED[k] - st.ED[k] })
		step := s.size(s.u)
		if !(step < previous/2) || step <= 1e-14*largestOver(st.V, s.xReach) {
			return
		}
		s.extend(st.V, 1, s.u)
		s.impose(st)
		s.deformRates(st)
		previous = step
	}
}

// deformTwice sets ë = D′a + D″vv, for all elements or for those with a held deformation.
func (s *System) deformTwice(st *State, all bool) {
	for i := range s.elements {
		p := &s.elements[i]
		if !all && len(p.held) == 0 {
			continue
		}
		el, n := p.element, len(p.coordinates)
		v, a := gather(s.v, st.V, p.coordinates), gather(s.a, st.A, p.coordinates)
		first := zeroed(s.square, el.Count*n)
		if vec.AnyNonZero(v) {
			el.JacobianRates(&s.scratch, gather(s.x, st.X, p.coordinates), v, a, first, s.spare)
		}
		for k := range el.Count {
			st.EDD[el.Start+k] = dot(a, p.jacobian[k*n:]) + dot(v, first[k*n:])
		}
	}
}

// accelerate sets the accelerations and stresses of a deformed state whose
// mass matrix is factored.
func (s *System) accelerate(st *State) error {
	if err := s.applyLoads(st); err != nil {
		return err
	}
	s.obeyLaw(st)
	s.impose(st)
	s.deformTwice(st, false)
	s.unbalance(s.r, st)
	force := s.newtonStorage().force
	s.restrict(force, s.r)
	s.solveHeld(force, func(k int) float64 { return st.Target.EDD[k] - st.EDD[k] })
	s.extend(st.A, 1, s.u)
	for k, unknown := range s.multiplier {
		if unknown >= 0 {
			st.Sigma[k] += s.u[unknown]
		}
	}
	return nil
}

// Settle completes a state whose positions are right and whose target is set.
// It makes the velocities meet the constraints, and finds the accelerations
// and stresses that the equations of motion give. A direction without mass
// gets the acceleration that its neighbours' stiffness imposes.
func (s *System) Settle(st *State) error {
	clear(st.A)
	clear(st.Sigma)
	s.enter(st)
	s.factorMass(st)
	b := blend{mass: 1}
	switch {
	case s.Freedom() == 0 && s.undetermined():
		return &Failure{Cause: SingularPosition}
	case s.Freedom() > 0 && s.massBelow(lightest):
		s.assembleMaterial(st, true)
		b.damping = s.instant()
		b.stiffness = b.damping * b.damping
	}
	s.factor(b)
	return s.finish(st)
}

// undetermined reports whether the frozen constraints leave a motion free, to
// within what Newton's method can tell. It spoils the factorization.
func (s *System) undetermined() bool {
	if s.held == 0 {
		return false
	}
	copy(s.values, s.gram)
	for i := range s.charts {
		c := &s.charts[i]
		for k := range c.size {
			s.values[c.diagonal+k*c.size+k] -= 1e-14 / (s.pitch[c.first+k] * s.pitch[c.first+k])
		}
	}
	return s.ldl.Factor(s.values).Negative > 0
}

// finish is Settle for a state whose mass matrix is factored.
func (s *System) finish(st *State) error {
	s.projectVelocity(st)
	// The second pass recovers the digits that the first loses on a long chain of constraints.
	for range 1 + min(s.held, 1) {
		if err := s.accelerate(st); err != nil {
			return err
		}
	}
	s.deformTwice(st, true)
	if math.IsNaN(vec.Largest(st.A)) {
		return &Failure{Cause: SingularPosition}
	}
	return nil
}

// instant returns a time in which no assembled mass, and no damper, moves noticeably.
func (s *System) instant() float64 {
	mass, stiffness := slices.Clone(s.diagonal(s.r, s.mass)), slices.Clone(s.diagonal(s.r, s.stiffness))
	damping := zeroed(s.r, s.free)
	if s.damped {
		damping = s.diagonal(s.r, s.damping)
	}
	floor, shortest := lightest*vec.Largest(mass), math.Inf(1)
	for i, k := range stiffness {
		switch heavy := mass[i] > floor; {
		case heavy:
			shortest = min(shortest, math.Sqrt(mass[i]/math.Abs(k)), 100*mass[i]/math.Abs(damping[i]))
		case damping[i] > 0:
			shortest = min(shortest, 0.01*damping[i]/math.Abs(k))
		}
	}
	if math.IsInf(shortest, 1) {
		return 1
	}
	return 1e-4 * shortest
}

// Massless returns a coordinate that can move without moving any mass, if there is one.
func (s *System) Massless(st *State) (model.Variable, bool) {
	s.enter(st)
	s.factorMass(st)
	if s.Freedom() == 0 || !s.massBelow(lightest) {
		return model.Variable{}, false
	}
	return s.softest(), true
}

// NegativeMass reports whether some motion has a negative kinetic energy.
func (s *System) NegativeMass(st *State) bool {
	s.enter(st)
	s.factorMass(st)
	s.massBelow(-1e3 * lightest)
	return s.negatives() > 0
}

// lightest is the part of its node's inertia below which a direction counts as massless.
const lightest = 1e-12

// massBelow reports whether some motion has less inertia than a part of that of
// its nodes. It needs the factored mass matrix, and spoils it.
func (s *System) massBelow(part float64) bool {
	for i := range s.charts {
		c := &s.charts[i]
		heaviest := 0.0
		for k := range c.size {
			heaviest = max(heaviest, s.mass[c.diagonal+k*c.size+k])
		}
		for k := range c.size {
			s.values[c.diagonal+k*c.size+k] -= part * heaviest
		}
	}
	s.pivots = s.ldl.Factor(s.values)
	return s.negatives() > 0 || s.singular()
}

// softest returns the coordinate that moves most in the null space of the factored matrix.
func (s *System) softest() model.Variable {
	dx := s.nullMotion()
	worst := 0
	for i := range dx {
		if math.Abs(dx[i])/s.xPitch[i] > math.Abs(dx[worst])/s.xPitch[worst] {
			worst = i
		}
	}
	return coordinate(worst)
}

// nullMotion returns, by inverse iteration, the motion that the factored
// matrix resists least. Its largest dimensionless entry is 1.
func (s *System) nullMotion() []float64 {
	for i, pitch := range s.pitch {
		s.u[i] = (1.5 + math.Sin(float64(i*i+1))) * pitch
	}
	for range 4 {
		size := s.size(s.u)
		for i, pitch := range s.pitch {
			s.u[i] /= size * pitch * pitch
		}
		clear(s.u[s.free:])
		s.ldl.Solve(s.u, 1)
	}
	dx := make([]float64, len(s.still))
	s.extend(dx, 1/s.size(s.u), s.u)
	return dx
}

// relax brings the directions without mass into balance, as they do at once: by
// their position, or by their velocity if they have a damper. Over an instant h,
// h² or h times their acceleration is the Newton step.
func (s *System) relax(st *State) error {
	previous := math.Inf(1)
	for {
		if err := s.Settle(st); err != nil {
			return err
		}
		h := s.instant()
		s.restrictMotion(s.u, st.A)
		step := h * h * s.size(s.u)
		if step > 1e-7*s.distance(st.X, s.m.X0)+4*roundOff && step < previous/2 {
			s.extend(st.X, h*h, s.u)
			s.enter(st)
			s.projectPosition(st)
			previous = step
			continue
		}
		if !s.damped {
			return nil
		}
		s.extend(st.V, h, s.u)
		return s.Settle(st)
	}
}

// restrictMotion writes the unknowns of the tangent part of a motion.
func (s *System) restrictMotion(u, dx []float64) {
	s.restrict(u, dx)
	for _, c := range s.spheres {
		// The basis has length ½.
		vec.AddScaled(u[c.first:c.first+c.size], 3, u[c.first:])
	}
}
