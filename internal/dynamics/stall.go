package dynamics

import (
	"errors"
	"fmt"
	"math"

	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/model"
)

// A watchdog ends a run that has all but stopped. It takes the pace over windows of attempted steps.
type watchdog struct {
	// since, steps and rejected are the time and the counts at the start of the window.
	since           float64
	steps, rejected int
	// slow counts, for each kind of stall, the windows in a row that showed it.
	slow [len(stalls)]int
	// force and stress are the loads after the last step. jumping is the variable whose load changed most in one step, by jump.
	force, stress []float64
	jumping       model.Variable
	jump          float64
	// units turn a force into an energy.
	units []float64
}

const window = 250

// A stall is a pace at which the rest would take more than limit attempts, kept up for so many windows.
// One that chatters has most of its steps rejected. Callbacks are slow, so their runs get less patience.
var stalls = [...]struct {
	chatters, callback bool
	limit              float64
	windows            int
}{
	{chatters: true, callback: true, limit: 5e3, windows: 4},
	{chatters: true, limit: 1e7, windows: 40},
	{callback: true, limit: 1e8, windows: 40},
	{limit: 1e9, windows: 400},
}

// check is called after each step.
func (w *watchdog) check(sim *Simulation) *equations.Failure {
	s := sim.s
	callback := sim.hasCallback()
	if s.Callbacks().Load != nil {
		w.compareLoads(s, sim.now)
	}
	steps, rejected := sim.Steps-w.steps, sim.Rejected-w.rejected
	if steps+rejected < window {
		return nil
	}
	step := (sim.now.Time - w.since) / float64(steps)
	ahead := (sim.end - sim.now.Time) / step * float64(steps+rejected) / float64(steps)
	for i, kind := range stalls {
		if w.slow[i]++; ahead <= kind.limit || kind.callback && !callback || kind.chatters && (rejected < steps || s.Freedom() == 0) {
			w.slow[i] = 0
		}
		if w.slow[i] == kind.windows {
			return &equations.Failure{Cause: equations.Stall, Detail: fmt.Sprintf("its steps are %.2g long, and at this pace the rest takes %.2g more; %s", step, ahead, w.suspect(sim))}
		}
	}
	w.since, w.steps, w.rejected, w.jump = sim.now.Time, sim.Steps, sim.Rejected, w.jump/2
	return nil
}

func (w *watchdog) compareLoads(s *statics.Solver, st *equations.State) {
	if w.units == nil {
		w.units = equations.Units(s.Model(), s.Scale().Pitch)
	}
	for i := range w.force {
		if jump := math.Abs(st.Force[i]-w.force[i]) * w.units[i]; jump > w.jump {
			w.jump, w.jumping = jump, model.Variable{Index: i}
		}
	}
	for k := range w.stress {
		if st.Stress[k] == w.stress[k] {
			continue
		}
		if jump := math.Abs(st.Stress[k]-w.stress[k]) * s.Leverage(k); jump > w.jump {
			w.jump, w.jumping = jump, model.Variable{Deformation: true, Index: k}
		}
	}
	w.force, w.stress = append(w.force[:0], st.Force...), append(w.stress[:0], st.Stress...)
}

// suspect names the likely cause of steps that are too short.
func (w *watchdog) suspect(sim *Simulation) string {
	s := sim.s
	switch {
	case s.Callbacks().Load != nil && w.jump > 0:
		return fmt.Sprintf("the likely cause is the callback's load on %v, if it switches to and fro, as dry friction does at rest, or is very stiff. "+
			"Make it smooth, with tanh(v/v0) for sign(v), or softer", s.Model().Quantity(w.jumping))
	case sim.hasCallback():
		return "the likely cause is a callback that jumps, or whose rates do not match its values"
	}
	return "the likely cause is a vibration or a signal that is very fast for so long a run; check the units of TIMESTEP, the masses and the stiffnesses"
}

// explain sharpens the cause of a failed step.
func (sim *Simulation) explain(err error) error {
	var f *equations.Failure
	if errors.As(err, &f) && sim.passage.deadEnd() && sim.s.HasDrives() {
		return &equations.Failure{Cause: equations.LockUp}
	}
	if f == nil || f.Cause == equations.Blocked || f.Cause == equations.LockUp || f.Cause == equations.BeyondTheory || f.Cause == equations.SingularPosition {
		return err
	}
	s := sim.s
	if large := s.BeyondTheory(sim.now, 0.5); large != nil {
		return large
	}
	switch {
	case s.NearlyLocked(sim.now):
	case f.Cause == equations.StepTooSmall && s.Callbacks().Load != nil:
		return &equations.Failure{Cause: equations.StepTooSmall, Detail: sim.watchdog.suspect(sim)}
	default:
		return err
	}
	if s.HasDrives() {
		return &equations.Failure{Cause: equations.LockUp}
	}
	return &equations.Failure{Cause: equations.SingularPosition}
}
