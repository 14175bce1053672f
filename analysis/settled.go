package analysis

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/diagnosis"
	"spacar/internal/dynamics"
	"spacar/internal/statics"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/solver"
)

// negligibleShift is the dimensionless distance within which two starts are the same.
const negligibleShift = 1e-7

// settle gives the dynamic DOFs the start of SETTLED: the equilibrium under the initial load,
// and the rates with which that follows the drives. described is the model whose DOFs the start values are in.
func (r *run) settle(described *model.Model) error {
	if len(solver.DynamicDOFs(r.m)) == 0 {
		r.note("SETTLED changes nothing, because the model has no dynamic DOFs")
		return nil
	}
	sys, st := r.system(described), solver.NewState(described)
	effort, err := sys.Equilibrium(r.ctx, st)
	if err != nil {
		return stop(err, "at load fraction %.4g of the initial load, in seeking the equilibrium that SETTLED starts from", effort.Reached)
	}
	r.log.Section("Finding the equilibrium of SETTLED")
	r.log.Printf(" Convergence OK: %d iterations, %d cut-backs.\n", effort.Iterations, effort.Cuts)
	if effort.Snapped {
		r.warn(fmt.Sprintf("the structure snaps through at load fraction %.4g of the initial load, and SETTLED starts it on the far side", effort.SnappedAt))
	}
	r.qualifyStart(effort)
	found, err := r.judge(sys.Tangent(st), st, nil)
	if err != nil {
		return err
	}
	if found != stable {
		r.warn(fmt.Sprintf("the equilibrium that SETTLED starts from is unstable: it %v, so hardware will not stay there even if this run does", found))
	}
	r.noteGuesses(described, st)
	r.noteSettledSignals()

	if err := r.moveAlong(sys, st); err != nil {
		return err
	}
	if err := giveStartRates(sys, st); err != nil {
		return err
	}
	if sys.HasHistory() {
		r.settledPast = st
	}
	return r.startFrom(st)
}

// simulate starts a motion from the start values, with the history that SETTLED has left.
func (r *run) simulate(sys *statics.Solver) (*solver.Simulation, *solver.State, error) {
	st, err := sys.StartAfter(r.ctx, r.settledPast)
	if err != nil {
		return nil, nil, err
	}
	return dynamics.SimulateFrom(sys, st, r.m.Settings.StartTime+r.m.Settings.Duration)
}

// noteGuesses names the first start value that the equilibrium replaces.
func (r *run) noteGuesses(m *model.Model, st *solver.State) {
	for _, mo := range m.Motions {
		settled := mo.Pick(st.X, st.E)
		if m.Class(mo.Variable) == model.Dynamic && isDisplaced(m, mo) && math.Abs(settled-mo.Start) > negligibleShift*math.Abs(mo.Start) {
			r.note(fmt.Sprintf("with SETTLED, start values are only the first guess of the equilibrium: %v starts at %.6g, not at %.6g. "+
				"To release the model from a deflection, take a load away with a SIGNAL", m.Quantity(mo.Variable), settled, mo.Start))
			return
		}
	}
}

// noteSettledSignals names the first load that may be meant to strike the model, and is at work before it starts.
func (r *run) noteSettledSignals() {
	for _, ex := range r.m.Excitations {
		// A signal that starts from zero may miss that by the round-off of its time.
		if value, rate, _ := ex.Signal.At(r.m.Settings.StartTime); math.Abs(value) > negligibleShift*math.Abs(rate)*r.m.Settings.Duration {
			q, owner := r.m.Quantity(ex.Variable), "node"
			if q.Deformation {
				owner = "element"
			}
			r.note(fmt.Sprintf("a SIGNAL on %s %d is %.6g at the start, and SETTLED counts that in the initial load; for the response to a step, let it come later",
				owner, q.Number, value))
			return
		}
	}
}

// moveAlong gives an equilibrium the velocities with which it follows its drives. To leave the
// DOFs at rest instead would make the motion depend on which they are.
func (r *run) moveAlong(sys *statics.Solver, st *solver.State) error {
	if err := sys.Prescribe(st); err != nil {
		return err
	}
	rates := solver.NewState(sys.Model()).Motion
	for _, dof := range sys.Model().DOFs() {
		if _, rate, _ := st.Target.Get(dof); sys.Model().Class(dof) == model.Prescribed {
			rates.Set(dof, 0, rate, 0)
		}
	}
	if !vec.AnyNonZero(rates.V) && !vec.AnyNonZero(rates.ED) {
		return nil
	}
	r.note("a drive starts with a speed, and with SETTLED the model moves along with it; the damping and centrifugal forces of that speed set in at the start")

	determined, err := followRates(sys, st, rates.V, rates.ED)
	if err == nil && !determined {
		// What no force holds in place keeps its joints still.
		free := solver.DynamicDOFs(solver.Stiffened(sys.Model()))
		for _, dof := range free {
			st.Target.Set(dof, dof.Pick(st.X, st.E), 0, 0)
		}
		determined, err = followRates(sys.Hold(free), st, rates.V, rates.ED)
	}
	if err != nil {
		return err
	}
	if !determined {
		r.warn("some motion has no stiffness in the equilibrium of SETTLED, so the speed with which it follows the drives is arbitrary; start the drives from rest")
	}
	return sys.Evaluate(st)
}

// followRates sets the velocities of an equilibrium whose drives have the rates v and ed, and reports whether its
// stiffness determines them. Newton's step is linear in the targets, so its answer to a shift of those is exact.
func followRates(sys *statics.Solver, st *solver.State, v, ed []float64) (determined bool, err error) {
	// In this time the drives go so far that the round-off of the equilibrium counts for nothing.
	lapse := max(1, sys.Scale().Size) / max(vec.Largest(v), vec.Largest(ed))
	ahead := solver.NewState(sys.Model())
	ahead.CopyFrom(st)
	for _, velocities := range [][]float64{ahead.V, ahead.Target.V, ahead.Target.ED} {
		clear(velocities)
	}
	vec.AddScaled(ahead.Target.X, lapse, v)
	vec.AddScaled(ahead.Target.E, lapse, ed)
	static := sys.Static()
	if _, err := static.Residual(ahead); err != nil {
		return false, err
	}
	static.Solve(ahead, true)
	floats.ScaleTo(st.V, 1/lapse, static.DX)
	return !sys.Singular(), nil
}

// giveStartRates lets the dynamic DOFs that the file gives a rate have it, while the others keep theirs.
func giveStartRates(sys *statics.Solver, st *solver.State) error {
	m := sys.Model()
	if !someDynamic(m, func(mo model.Motion) bool { return mo.Rate != 0 }) {
		return nil
	}
	aimAt(m, m, st)
	for _, mo := range m.Motions {
		if m.Class(mo.Variable) == model.Dynamic && mo.Rate != 0 {
			st.Target.Set(mo.Variable, mo.Pick(st.X, st.E), mo.Rate, 0)
		}
	}
	return sys.Hold(solver.DynamicDOFs(m)).Settle(st)
}

// startFrom gives the dynamic DOFs the values of a state. They may have turned singular on
// the way there, as the heights of a level chain do when it hangs; DOFs that the program chose are then chosen anew.
func (r *run) startFrom(settled *solver.State) error {
	started := startingAt(r.m, settled)
	if reached, err := r.startsIn(started, settled); reached || err != nil {
		r.m = started
		return err
	}
	advice := "Add --auto-dof, or declare other DOFs, such as the angles of the joints"
	if r.options.AutoDOF {
		started = startingAt(diagnosis.NaturalDOFs(r.m, nil, joints(r.declared)), settled)
		if reached, err := r.startsIn(started, settled); reached || err != nil {
			dofs := solver.DynamicDOFs(started)
			r.m, r.result.Model, r.result.Signals.DOFs = started, started, dofs
			r.log.Printf("\n DOFs that describe the equilibrium:\n %s\n", strings.Join(solver.Statements(started, dofs, model.Dynamic), "\n "))
			r.note("the DOFs first chosen cannot describe the equilibrium of SETTLED, so others were taken: the matrices are over those, which the log lists")
			return err
		}
		advice = "Draw the model nearer to its equilibrium"
	}
	return r.wrong(r.m.Settings.SettledAt, "the dynamic DOFs cannot describe the equilibrium that SETTLED starts from", advice)
}

// startsIn reports whether the start values of a model lead to the positions of a state.
func (r *run) startsIn(m *model.Model, want *solver.State) (bool, error) {
	sys := r.system(m)
	st, err := sys.StartAfter(r.ctx, r.settledPast)
	if errors.As(err, new(*solver.Failure)) {
		return false, nil
	}
	return err == nil && sys.Distance(st.X, want.X) <= negligibleShift, err
}
