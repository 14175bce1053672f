package equations

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
	"spacar/model"
)

// Prescribe sets the target of every prescribed DOF for the state's time and load.
func (s *System) Prescribe(st *State) error {
	t := st.Time - s.m.Settings.StartTime
	for _, mo := range s.m.Motions {
		if s.m.Class(mo.Variable) != model.Prescribed {
			continue
		}
		q := mo.Start + t*(mo.Rate+t*mo.Acceleration/2) + st.Load*mo.Increment
		rate, acceleration := mo.Rate+t*mo.Acceleration, mo.Acceleration
		if mo.Signal != nil {
			dq, dRate, dAcceleration := mo.Signal.At(st.Time)
			q, rate, acceleration = q+dq, rate+dRate, acceleration+dAcceleration
		}
		st.Target.Set(mo.Variable, q, rate, acceleration)
	}
	if s.callbacks.Motion == nil {
		return nil
	}
	target := &st.Target
	if err := s.callbacks.Motion(st.Time, target); err != nil {
		return err
	}
	for _, values := range [...][]float64{target.X, target.V, target.A, target.E, target.ED, target.EDD} {
		if !vec.Finite(values...) {
			return errors.New("the callback for motions gives a value that is not finite")
		}
	}
	return nil
}

// Deform sets the deformations and their rates, and each element's Jacobian.
func (s *System) Deform(st *State) {
	for i := range s.elements {
		p := &s.elements[i]
		p.element.Deform(&s.scratch, vec.Gather(s.x, st.X, p.coordinates), p.element.Of(st.E), p.jacobian)
	}
	s.links = s.linker.find(s.links[:0], st, false)
	s.deformRates(st)
}

// deformRates sets ė = D′v for the state last deformed.
func (s *System) deformRates(st *State) {
	clear(st.ED)
	if !vec.AnyNonZero(st.V) {
		return
	}
	for i := range s.elements {
		p := &s.elements[i]
		mulLocal(p.element.Of(st.ED), p.jacobian, st.V, p.coordinates)
	}
}

// applyLoads sets the applied forces and stresses of a deformed state.
func (s *System) applyLoads(st *State) error {
	clear(st.Force)
	clear(st.Stress)
	// An iterate that has diverged is the solver's affair, and no fault of the callback.
	if s.callbacks.Load != nil && st.ramp != 0 && vec.Finite(st.X...) && vec.Finite(st.V...) {
		if err := s.callbacks.Load(st, st.Force, st.Stress); err != nil {
			return err
		}
		if !vec.Finite(st.Force...) || !vec.Finite(st.Stress...) {
			return errors.New("the callback for loads gives a value that is not finite")
		}
		if st.ramp != 1 {
			vec.AddScaled(st.Force, st.ramp-1, st.Force)
			vec.AddScaled(st.Stress, st.ramp-1, st.Stress)
		}
	}
	st.Moments = s.addNodeLoads(st.Force, st.Moments[:0], st.ramp, st.Load)
	for _, ex := range s.m.Excitations {
		value, _, _ := ex.Signal.At(st.Time)
		switch value *= st.ramp; {
		case ex.Deformation:
			st.Stress[ex.Index] += value
		case ex.Axis != r3.Vec{}:
			st.Moments = append(st.Moments, Moment{Start: ex.Index, Fixed: r3.Scale(value, ex.Axis)})
		default:
			st.Force[ex.Index] += value
		}
	}
	addMoments(st.Force, st.Moments, st.X)
	return nil
}

// addNodeLoads adds a mix of the initial and added loads to force, or to moments where they turn.
func (s *System) addNodeLoads(force []float64, moments []Moment, initial, added float64) []Moment {
	for _, load := range s.m.Loads {
		node := s.m.Nodes[load.Node]
		values := vec.Zeroed(s.f, max(len(load.Initial), len(load.Added)))
		vec.AddScaled(values[:len(load.Initial)], initial, load.Initial)
		vec.AddScaled(values[:len(load.Added)], added, load.Added)
		switch {
		case !vec.AnyNonZero(values):
		case load.Kind == model.FixedMoment:
			moments = append(moments, Moment{Start: node.Start, Fixed: vec.Point(values)})
		case load.Kind == model.BodyMoment:
			moments = append(moments, Moment{Start: node.Start, Body: vec.Point(values)})
		default:
			vec.AddScaled(force[node.Start:node.Start+len(values)], 1, values)
		}
	}
	return moments
}

func addMoments(force []float64, moments []Moment, x []float64) {
	for _, moment := range moments {
		moment.Dual(x[moment.Start:], force[moment.Start:])
	}
}

// lawStress writes the stress that an element's law and the applied stress
// give. Held deformations count at their targets, so that an error in them
// does not reach the free ones.
func (s *System) lawStress(p *part, st *State, sigma []float64) {
	el := p.element
	switch e, rate := el.Of(st.E), el.Of(st.ED); {
	case p.memory != nil:
		s.rememberedStress(p, st, sigma)
	case len(p.held) > 0:
		e, rate = append(s.e[:0], e...), append(s.rate[:0], rate...)
		p.holdAtTargets(st, e, rate)
		fallthrough
	default:
		el.Stress(e, rate, sigma)
	}
	vec.AddScaled(sigma, 1, el.Of(st.Stress))
	if st.ramp != 1 {
		vec.AddScaled(sigma, st.ramp-1, el.Of(s.preload))
	}
}

func (p *part) holdAtTargets(st *State, e, rate []float64) {
	for _, k := range p.held {
		e[k], rate[k] = st.Target.E[p.element.Start+k], st.Target.ED[p.element.Start+k]
	}
}

// findMismatch writes what each deformation's equation lacks: the stress by the
// law less the state's where it is free, the target less the state's where held.
func (s *System) findMismatch(st *State, mismatch []float64) {
	s.advanceAll(st)
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		local := el.Of(mismatch)
		if len(p.held) < el.Count {
			s.lawStress(p, st, local)
			vec.AddScaled(local, -1, el.Of(st.Sigma))
		}
		for _, k := range p.held {
			local[k] = st.Target.E[el.Start+k] - st.E[el.Start+k]
		}
	}
}

// obeyLaw sets the stresses of the free deformations from their laws.
func (s *System) obeyLaw(st *State) {
	s.findMismatch(st, s.mismatch)
	for k, unknown := range s.multiplier {
		if unknown < 0 {
			st.Sigma[k] += s.mismatch[k]
		}
	}
}

// addStressForces adds Dᵀσ.
func (s *System) addStressForces(r, sigma []float64) {
	for i := range s.elements {
		p := &s.elements[i]
		s.addLocal(r, p.jacobian, p.element.Of(sigma), p.coordinates)
	}
}

// addInertiaForces adds M(a − weight·g) + h.
func (s *System) addInertiaForces(r, x, v, a []float64, weight float64) {
	if s.gravity != nil && weight != 0 {
		a = floats.AddScaledTo(s.falling, a, -weight, s.gravity)
	}
	for i := range s.parts {
		if p := &s.parts[i]; p.inertia != nil {
			s.addInertiaForce(r, p, x, v, a)
		}
	}
}

// addInertiaForce adds one part's Ma + h.
func (s *System) addInertiaForce(r []float64, p *part, x, v, a []float64) {
	n := len(p.coordinates)
	localX, localV, localA, f := s.x[:n], s.v[:n], s.a[:n], s.f[:n]
	v, a = v[:len(x)], a[:len(x)]
	for j, at := range p.coordinates {
		localX[j], localV[j], localA[j], f[j] = x[at], v[at], a[at], 0
	}
	p.inertia.AddForce(&s.scratch, localX, localV, localA, f)
	vec.ScatterAdd(r, f, p.coordinates)
}

// lessGravity returns a − weight·g on a part's coordinates.
func (s *System) lessGravity(p *part, a []float64, weight float64) []float64 {
	local := vec.Gather(s.a, a, p.coordinates)
	if s.gravity != nil {
		for i, at := range p.coordinates {
			local[i] -= weight * s.gravity[at]
		}
	}
	return local
}

// unbalance writes r = M(ẍ − g) + h + Dᵀσ − f for a deformed and loaded state.
func (s *System) unbalance(r []float64, st *State) {
	clear(r)
	floats.Sub(r, st.Force)
	s.addStressForces(r, st.Sigma)
	s.addLinkForces(r)
	if s.gravity != nil || st.Moving() {
		s.addInertiaForces(r, st.X, st.V, st.A, st.ramp)
	}
}

// addCoupling adds the stresses that a change of a held deformation gives its free neighbours.
func (s *System) addCoupling(mismatch []float64, st *State, k int, change float64) {
	p := &s.elements[s.m.Owner(model.Variable{Deformation: true, Index: k})]
	el := p.element
	s.moduli(p, st, s.square, s.spare)
	for l := range el.Count {
		if s.multiplier[k] >= 0 && s.multiplier[el.Start+l] < 0 {
			mismatch[el.Start+l] += change * s.square[l*el.Count+k-el.Start]
		}
	}
}

// Evaluate completes a state from its coordinates and their time derivatives:
// deformations, applied loads, and the stresses of the free deformations.
func (s *System) Evaluate(st *State) error {
	s.DeformMoving(st)
	if err := s.applyLoads(st); err != nil {
		return err
	}
	s.obeyLaw(st)
	return nil
}

// Actuation returns what the drive of a prescribed variable exerts, given the
// state's balance: a force, or a stress beside that of the element's own law.
func (s *System) Actuation(st *State, b *Balance, v model.Variable) float64 {
	if !v.Deformation {
		return b.Reaction[v.Index]
	}
	p := &s.elements[s.m.Owner(v)]
	own := s.f[:p.element.Count]
	s.lawStress(p, st, own)
	return st.Sigma[v.Index] - own[v.Index-p.element.Start]
}

// ObeyLaw deforms a state, and gives its free deformations the stresses of their laws.
func (s *System) ObeyLaw(st *State) {
	s.Deform(st)
	s.obeyLaw(st)
}

// DeformMoving sets the deformations with their first two time derivatives.
func (s *System) DeformMoving(st *State) {
	s.Deform(st)
	s.deformTwice(st, true)
}
