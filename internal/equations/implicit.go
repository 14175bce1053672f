package equations

import (
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// Implicit is the view of a System that an implicit integrator takes. Its Newton matrix
// is c²M + cC + K with the constraints, for a real or a complex c, and is kept over many solves.
//
// A vector of unknowns has the free coordinates first, and then the held stresses.
type Implicit struct {
	s *System
	// These serve the complex matrix, once there is one.
	pattern    *sparse.Pattern
	ldl        *sparse.LDL[complex128]
	values     []complex128
	real, imag []float64
	// motion and product are vectors of unknowns.
	motion, product []float64
	// bare holds the material and the geometric stiffness without links.
	bare [2][]float64
}

// Implicit returns that view.
func (s *System) Implicit() *Implicit { return &Implicit{s: s} }

// A Stage is one point in time at which an implicit method meets the equations
// of motion. Its unknowns are the accelerations and the stresses.
type Stage struct {
	*State
	// Unbalance is the force that the free unknowns lack, and Mismatch what each deformation's equation lacks.
	Unbalance, Mismatch []float64
	// r is the unbalanced force on all coordinates.
	r []float64
}

// NewStage returns a stage of the system.
func (q *Implicit) NewStage() Stage {
	s := q.s
	return Stage{NewState(s.m), make([]float64, s.free), make([]float64, len(s.mismatch)), make([]float64, len(s.still))}
}

// Centre lays the tangent planes of the orientations at x. Assemble does so too.
func (q *Implicit) Centre(x []float64) { q.s.centrePlanes(x) }

// Centred reports whether the orientations of x are still near their tangent planes.
func (q *Implicit) Centred(x []float64) bool {
	for _, c := range q.s.spheres {
		if !(vec.Dot(c.Of(x), c.sphere.normal[:]) > 0.95) {
			return false
		}
	}
	return true
}

// Impose puts the drives of a state on their targets, and completes its orientations from the tangent planes.
func (q *Implicit) Impose(st *State) { q.s.impose(st) }

// Residual imposes a stage, and evaluates its equations.
func (q *Implicit) Residual(g *Stage) error {
	s := q.s
	s.impose(g.State)
	s.Deform(g.State)
	if err := s.applyLoads(g.State); err != nil {
		return err
	}
	s.findMismatch(g.State, g.Mismatch)
	s.unbalance(g.r, g.State)
	copy(s.r, g.r)
	s.addNormForces(g.X, s.r)
	s.restrict(g.Unbalance, s.r)
	return nil
}

// Power returns the flow of a solved stage.
func (q *Implicit) Power(g *Stage) Flow {
	return q.s.power(g.State, g.r, q.s.damped || q.s.HasHistory())
}

// Assemble freezes all matrices at a state. The derivatives of the
// inertia forces are left out: a step that resolves the rotation makes them small.
func (q *Implicit) Assemble(st *State) error {
	s := q.s
	s.enter(st)
	if err := s.applyLoads(st); err != nil {
		return err
	}
	s.freeze(st)
	s.assembleMass(st)
	s.assembleMaterial(st, true)
	s.assembleGeometric(st, 0, nil)
	return nil
}

// Damped reports whether the frozen matrices have damping.
func (q *Implicit) Damped() bool { return q.s.damped }

// Factor factors mass·M + damping·C + K.
func (q *Implicit) Factor(mass, damping float64) { q.s.factor(blend{mass, damping, 1, 1}) }

// FactorComplex factors c²M + cC + K. It follows a Factor, whose constraints it shares.
func (q *Implicit) FactorComplex(c complex128) {
	s := q.s
	if n := s.pattern.Len(); q.pattern != s.pattern {
		q.pattern, q.ldl = s.pattern, sparse.NewLDL[complex128](s.pattern)
		q.values, q.real, q.imag = make([]complex128, n), make([]float64, n), make([]float64, n)
	}
	s.combine(q.real, blend{real(c * c), real(c), 1, 1})
	s.combine(q.imag, blend{mass: imag(c * c), damping: imag(c)})
	if s.held > 0 {
		s.constrain(q.real)
	}
	for i := range q.values {
		q.values[i] = complex(q.real[i], q.imag[i])
	}
	q.ldl.Factor(q.values)
}

// Load writes the right-hand side u that removes an unbalance and a mismatch.
func (q *Implicit) Load(u, unbalance, mismatch []float64) { q.s.condense(u, unbalance, mismatch) }

// Solve solves with the real matrix, in place.
func (q *Implicit) Solve(u []float64) { q.s.ldl.Solve(u, 1) }

// SolveComplex solves with the complex matrix, in place.
func (q *Implicit) SolveComplex(u []complex128) { q.ldl.Solve(u, 1) }

// RecoverStress turns a mismatch into the change of stress that goes with the solution u and its rates.
func (q *Implicit) RecoverStress(mismatch, u, rates []float64) { q.s.recoverStress(mismatch, u, rates) }

// Add adds factor times the motion that the unknowns u stand for to a vector ordered as x.
func (q *Implicit) Add(x []float64, factor float64, u []float64) { q.s.extend(x, factor, u) }

// Size returns the largest of the free unknowns u, without dimension.
func (q *Implicit) Size(u []float64) float64 { return q.s.size(u) }

// Filter solves (c²M + cC + K) u = M a + C v with the real matrix, for motions ordered
// as x. It returns the Size of u, and twice its elastic energy.
func (q *Implicit) Filter(v, a []float64) (size, strain float64) {
	s := q.s
	if q.motion == nil {
		q.motion, q.product = make([]float64, len(s.u)), make([]float64, len(s.u))
	}
	s.restrictMotion(q.motion, a)
	s.pattern.Mul(s.u, s.mass, q.motion, 1)
	if s.damped {
		s.restrictMotion(q.motion, v)
		s.pattern.Mul(q.product, s.damping, q.motion, 1)
		vec.AddScaled(s.u, 1, q.product)
	}
	s.ldl.Solve(s.u, 1)
	s.pattern.Mul(q.product, s.stiffness, s.u, 1)
	return s.size(s.u), vec.Dot(s.u[:s.free], q.product)
}
