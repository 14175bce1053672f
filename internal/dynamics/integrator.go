// Package dynamics follows a model through time.
//
// Start at simulate.go: a Simulation hands out the states at the times that it is asked for,
// and stops its integrator at each break of a signal. The integrators stand behind the interface in
// this file: radau.go is the default, and kinematic.go serves a mechanism without freedom.
// radau_guard.go keeps its states between steps accurate, relay.go runs a simulation beside its caller,
// ledger.go books the vibrations that they damp, crest.go finds the highest stress of all steps,
// passage.go takes a loop through its singular positions, and stall.go ends a run that makes no headway.
//
// A state that is handed out meets the constraints and the equations of motion. Each accepted step is
// committed to the laws with history, and no rejected one is.
package dynamics

import (
	"context"

	"spacar/internal/equations"
	"spacar/model"
)

// An integrator takes steps in time.
type integrator interface {
	// restart forgets the past, at a settled state from which the motion is smooth.
	restart(st *equations.State)
	// step advances st by one accepted step, to no later than limit, and adds
	// to the account. After an error st.Time is the last time reached.
	step(ctx context.Context, st *equations.State, limit float64) error
}

// An interpolator is an integrator that may step past the times of output.
type interpolator interface {
	// interpolate writes the positions and velocities at out.Time, within the last step.
	interpolate(out *equations.State) error
}

func (sim *Simulation) chooseIntegrator() integrator {
	switch method := sim.s.Model().Settings.Integrator; {
	case sim.s.Freedom() == 0:
		return &kinematicSteps{sim: sim}
	case sim.s.HasContact():
		return newImpactSteps(sim)
	case method == model.RungeKutta:
		return newRungeKutta(sim)
	case method == model.Radau:
		return newRadau(sim)
	}
	return newFixedSteps(sim)
}
