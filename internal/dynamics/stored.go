package dynamics

import "spacar/internal/equations"

// complete makes the state to be handed out: at the end of the last step, or between its ends.
func (sim *Simulation) complete(between bool) error {
	if sim.passage != nil {
		sim.passage.flanked = false
	}
	if between && sim.passage.spans(sim.out.Time) {
		return sim.passage.interpolate(sim.out)
	}
	if dense, interpolates := sim.method.(interpolator); between && interpolates {
		if err := dense.interpolate(sim.out); err != nil {
			return err
		}
	}
	_, explicit := sim.method.(*rungeKutta)
	return sim.polish(sim.out, between || explicit)
}

// In a step of stiffStep radians of the fastest vibration, the positions no longer tell its acceleration.
const stiffStep = 10

// polish gives a state to be stored exact constraints and consistent accelerations.
func (sim *Simulation) polish(st *equations.State, project bool) error {
	s := sim.s
	if s.Freedom() == 0 {
		return nil
	}
	if err := s.Prescribe(st); err != nil {
		return err
	}
	_, explicit := sim.method.(*rungeKutta)
	// A stiff damper would turn the slight correction of the velocities into a large false force.
	stiffDampers := sim.damped && sim.ledger != nil && sim.stiff
	if _, held := s.Unknowns(); !explicit && (sim.massless || stiffDampers || s.HasContact() || held == 0 && (sim.ledger != nil || !project)) {
		// An implicit step ends on the equations of motion.
		s.DeformMoving(st)
		return nil
	}
	if r, ok := sim.stepper().(*radau); ok && r.taken*sim.fastest > stiffStep {
		return equations.PolishStiff(sim.spare(), st, project)
	}
	return sim.spare().Polish(st, project)
}

func (sim *Simulation) spare() *equations.System {
	if sim.polisher == nil {
		sim.polisher = equations.New(sim.s.Model(), sim.s.Callbacks())
	}
	return sim.polisher
}
