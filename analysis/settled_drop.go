package analysis

import (
	"fmt"
	"slices"

	"spacar/internal/equations"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/solver"
	"spacar/stress"
)

// noticeableDrop is the part of a run's peak stress from which a drop at its start gets a note.
const noticeableDrop = 0.1

// noteDrop names SETTLED after a motion that owes a part of its peak stress to falling into its equilibrium.
// That takes one static solution. A model that is displaced at the start, or free to move, is meant to fall.
func (r *run) noteDrop() {
	m, peak := r.m, r.result.Peak
	if peak == nil || m.Settings.Settled || r.result.States < 2 || r.options.Callbacks.Load != nil || r.options.Callbacks.Motion != nil ||
		!hasConstantLoad(m) || m.Counts().NDDOF() == 0 || solver.Stiffened(m).Counts().NDDOF() > 0 ||
		someDynamic(r.declared, func(mo model.Motion) bool { return isDisplaced(m, mo) }) {
		return
	}
	sys, rest := r.system(m), solver.NewState(m)
	start, err := sys.StartAfter(r.ctx, r.settledPast)
	if err == nil {
		err = sys.Settle(start)
	}
	if err == nil {
		_, err = sys.Equilibrium(r.ctx, rest)
	}
	if err != nil {
		return // then SETTLED is no advice
	}

	if r.yielding != nil && (equations.FirstYield(rest) != nil || r.yielding.last != nil) {
		r.note("the model starts out of equilibrium and drops into its initial load, which adds to any yielding. SETTLED in block 2 starts from the equilibrium")
		return
	}

	// Without damping the model swings as far beyond its equilibrium as it starts short of it.
	beyond := slices.Clone(rest.Sigma)
	vec.AddScaled(beyond, 1, rest.Sigma)
	vec.AddScaled(beyond, -1, start.Sigma)
	atRest := r.recovery.Peak(stress.State{X: rest.X, E: rest.E, Sigma: rest.Sigma}).VonMises
	swung := r.recovery.Peak(stress.State{X: rest.X, E: rest.E, Sigma: beyond}).VonMises
	if min(swung, peak.VonMises)-atRest > noticeableDrop*peak.VonMises {
		r.note(fmt.Sprintf("the model starts out of equilibrium and drops into its initial load, which raises the peak stress; at rest that load gives %.4g. "+
			"SETTLED in block 2 starts from the equilibrium", atRest))
	}
}

// hasConstantLoad reports whether weight, a force or a preload acts from the start.
func hasConstantLoad(m *model.Model) bool {
	return vec.AnyNonZero([]float64{m.Gravity.X, m.Gravity.Y, m.Gravity.Z}) ||
		slices.ContainsFunc(m.Loads, func(load model.Load) bool { return vec.AnyNonZero(load.Initial) }) ||
		slices.ContainsFunc(m.Elements, func(el model.Element) bool { return vec.AnyNonZero(el.Describe().Spec.Preload) })
}
