package analysis

import (
	"math"
	"slices"

	"spacar/linearize"
	"spacar/model"
	"spacar/solver"
)

// steadyMotion is modes 7 to 9 for a model with a rate.
func (r *run) steadyMotion(sys *solver.System, st *solver.State) error {
	if slices.ContainsFunc(r.m.Motions, func(mo model.Motion) bool { return mo.Acceleration != 0 }) {
		r.warn("steady motion keeps the rates constant, so the accelerations of INPUTX and INPUTE are left out")
	}
	if r.mode == 9 && (r.options.Modes > 0 || r.options.ModalDamping > 0) {
		r.warn("the state space of a steady motion is neither reduced nor given modal damping")
	}
	if r.hasAddedLoad() && !r.m.Settings.InitialOnly {
		st.Load = 1
	}
	r.expected = 1
	effort, lasts, err := linearize.SteadyMotion(r.ctx, sys, st)
	if err != nil {
		return stop(err, "at %.4g of the speed", effort.Reached)
	}
	r.log.Section("Finding steady solution")
	r.log.Printf(" Convergence OK: %d iterations, %d cut-backs.\n", effort.Iterations, effort.Cuts)
	if !lasts {
		r.result.Momentary = true
		r.warn("the motion is not steady in these DOFs: the forces or the matrices change as it goes on. The results hold for its first moment alone, " +
			"and say nothing of whirl or stability. The DOFs of a rotating model must turn with it, as deformations do; a model at rest takes no rates")
	}

	f := r.capture(sys, st)
	q, err := linearize.About(r.m, f.State)
	if err != nil {
		return err
	}
	flexibility := q.Flexibility()
	r.addSupports(f, flexibility)
	err = r.addMatrices(f, q)
	switch {
	case err != nil:
	case r.mode == 8:
		f.Compliances = linearize.NodalCompliances(r.m, flexibility)
		err = r.setBuckling(q.Buckling(r.options.Modes))
	case r.mode == 9:
		r.addNominals(f)
		err = r.addStateSpace(f, q)
	}
	if err == nil && r.mode != 8 {
		err = r.denseFrequencies(q)
		for i, hertz := range r.result.Frequencies {
			// A free motion's stiffness is the round-off of terms in the speed squared.
			if 2*math.Pi*math.Abs(hertz) < 1e-6*r.speed() {
				r.result.Frequencies[i] = 0
			}
		}
	}
	if err == nil && r.mode != 8 && lasts {
		err = r.setEigenvalues(q)
	}
	if err != nil {
		return err
	}
	return r.storeStep(f, effort.Iterations)
}

// denseFrequencies keeps the frequencies of a state that need not be an equilibrium.
func (r *run) denseFrequencies(q *linearize.Equations) error {
	if q == nil {
		return nil
	}
	modes, err := q.Vibration(r.options.Modes)
	if err == nil {
		r.setFrequencies(modes, false)
	}
	return r.unlessInPassing("frequencies", err)
}

// speed returns the largest dimensionless velocity of the last state.
func (r *run) speed() float64 {
	most := 0.0
	for i, unit := range solver.Units(r.m, solver.ScaleOf(r.m).Size) {
		most = max(most, math.Abs(r.state.V[i])/unit)
	}
	return most
}
