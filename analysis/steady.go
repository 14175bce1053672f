package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"spacar/internal/equations"
	"spacar/linearize"
	"spacar/model"
	"spacar/solver"
)

// steadyMotion is modes 7 to 9 for a model with a rate.
func (r *run) steadyMotion(st *solver.State) error {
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
	// The search tries states that the model never takes.
	equations.KeepElastic(st, true)
	rest := solver.NewState(r.m)
	rest.CopyFrom(st)
	effort, lasts, err := linearize.SteadyMotion(r.ctx, solver.NewSystem(r.m, r.options.Callbacks), st)
	if !lasts && (err == nil || errors.As(err, new(*solver.Failure)) || errors.Is(err, solver.ErrSingularDOFs)) {
		if more, found := r.steadyInTurningDOFs(rest); found {
			st, effort, lasts, err = rest, more, true, nil
		}
	}
	if err != nil {
		return stop(err, "at %.4g of the speed", effort.Reached)
	}
	if err := r.commitSteady(st); err != nil {
		return err
	}
	r.log.Section("Finding steady solution")
	r.log.Printf(" Convergence OK: %d iterations, %d cut-backs.\n", effort.Iterations, effort.Cuts)
	if !lasts {
		r.result.Momentary = true
		r.warn("the motion is not steady: the forces or the matrices change as it goes on. The results hold for its first moment and these DOFs alone, " +
			"and say nothing of whirl or stability. The joints of a rotating model must be elements, such as hinges; a model at rest takes no rates")
	}
	r.noteLockedDrives()
	r.judgeSolidStiffness(st)

	f := r.capture(r.system(r.m), st)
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
		r.note("the buckling factors multiply the loads and the square of the speed; they are linear estimates, and in a steady motion they are not verified")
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
	if err == nil && lasts {
		err = r.setEigenvalues(q)
	}
	if err != nil {
		return err
	}
	r.warnNoBuckling()
	return r.storeStep(f, effort.Iterations)
}

// commitSteady refuses a steady motion in which something would have yielded, as that depends on how it got there.
func (r *run) commitSteady(st *solver.State) error {
	sys := r.system(r.m)
	if !sys.HasHistory() {
		return nil
	}
	if usage, at := sys.Usage(st); usage > 1 {
		return r.wrong(model.Source{}, fmt.Sprintf("element %d takes %.3g times its strength in this steady motion, which is sought with elastic laws only",
			r.placeOf(at.Element, 0).Element, usage), "Run up to the speed in mode 1 or 4, which follow the yielding")
	}
	equations.KeepElastic(st, false)
	sys.Commit(st)
	return nil
}

// steadyInTurningDOFs seeks the steady motion in DOFs that turn with the model. If
// it lasts, the run goes on in those.
func (r *run) steadyInTurningDOFs(st *solver.State) (solver.Effort, bool) {
	turning := r.turningModel()
	if !linearize.InSteadyMotion(turning) || slices.Equal(turning.DOFs(), r.m.DOFs()) {
		return solver.Effort{}, false
	}
	effort, lasts, _ := linearize.SteadyMotion(r.ctx, solver.NewSystem(turning, r.options.Callbacks), st) // the declared DOFs' own outcome stands otherwise
	if !lasts {
		return effort, false
	}
	r.m, r.result.Model = turning, turning
	r.log.Printf("\n DOFs that turn with the model:\n %s\n", strings.Join(solver.Statements(turning, solver.DynamicDOFs(turning), model.Dynamic), "\n "))
	r.warn("the declared DOFs do not turn with the model, so others that do were taken: the matrices and the state vector are over those, which the log lists")
	return effort, true
}

// denseFrequencies keeps the frequencies of a state that need not be an equilibrium.
func (r *run) denseFrequencies(q *linearize.Equations) error {
	if q == nil {
		return nil
	}
	modes, err := q.Vibration(r.options.Modes)
	if err == nil {
		r.setFrequencies(modes)
		if r.mode <= 4 && r.speed() > 0 {
			r.note("the last state moves, so its frequencies are those of M0 and K0 + N0 + G0 in these DOFs, and other DOFs give others; modes 7 and 9 give those of an equilibrium or a steady motion")
		}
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
