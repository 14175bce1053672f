package solver

// A stage is one point in time at which an implicit method meets the equations
// of motion. Its unknowns are the accelerations and the stresses.
type stage struct {
	*State
	// r is the unbalanced force, and force its part on the unknowns.
	r, force, mismatch []float64
}

func newStage(s *System) stage {
	return stage{NewState(s.m), make([]float64, len(s.still)), make([]float64, s.free), make([]float64, len(s.mismatch))}
}

// residual completes a stage from the frozen tangent planes, and evaluates its equations.
func (s *System) residual(g *stage) error {
	s.impose(g.State)
	s.deform(g.State)
	if err := s.applyLoads(g.State); err != nil {
		return err
	}
	s.findMismatch(g.State, g.mismatch)
	s.unbalance(g.r, g.State)
	copy(s.r, g.r)
	s.addNormForces(g.X, s.r)
	s.restrict(g.force, s.r)
	return nil
}

// assembleDynamic freezes all matrices at a stage. The derivatives of the
// inertia forces are left out: a step that resolves the rotation makes them small.
func (s *System) assembleDynamic(st *State) error {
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
