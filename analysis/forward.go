package analysis

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"spacar/internal/dynamics"
	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// times returns the number of time steps, and the time of each stored state.
func (r *run) times() (steps int, at func(step int) float64) {
	s := r.m.Settings
	if s.TimeSteps == 0 || s.Duration == 0 {
		r.warn("there is no TIMESTEP with a duration, so only the first state is found")
		return 0, func(int) float64 { return s.StartTime }
	}
	return s.TimeSteps, func(step int) float64 { return s.StartTime + s.Duration*(float64(step)/float64(s.TimeSteps)) }
}

// forward is modes 1 and 4: the motion through time, in mode 4 linearized at each stored state.
func (r *run) forward() error {
	r.warnUnusedInTime()
	r.noteSolidRange()
	if err := r.keepDeclaredStart(); err != nil {
		return err
	}
	sys := r.system(r.m)
	sim, st, err := r.simulate(sys)
	if err != nil {
		return stop(err, atTime, r.m.Settings.StartTime)
	}
	dynamics.RunAhead(sim)
	r.watchCrest(sim)
	if r.redundancy.count > 0 {
		dynamics.AllowExchange(sim, r.chooseConstraints)
	}
	steps, timeOf := r.times()
	r.expected = steps + 1
	defer r.reportAccount(sim, sys)

	detached := dynamics.Detached(sim)
	advance := func(step int) (*solver.State, error) { return sim.AdvanceTo(r.ctx, timeOf(step)) }
	if detached && steps > 0 && r.onlyWrites() {
		first := solver.NewState(r.m)
		first.CopyFrom(st)
		relay := dynamics.NewRelay(r.ctx, sim, steps, timeOf)
		defer relay.Close()
		st, advance = first, func(int) (*solver.State, error) { return relay.Next() }
	}
	// The simulation keeps its own system busy between the states.
	observer := r.system(r.m)
	if err := r.checkMass(observer, st); err != nil {
		return err
	}

	for step := 0; ; step++ {
		var f *output.Frame
		if detached {
			equations.BalanceAtSupports(observer.System, st, &r.balance)
			f = r.captureBalanced(observer, st)
		} else {
			if m := dynamics.Constraints(sim).Model(); m != r.m {
				r.m, observer = m, r.system(m)
			}
			f = r.captureInMotion(observer, sim, st)
		}
		if err := r.checkRedundant(observer, st); err != nil {
			return stop(err, atTime, st.Time)
		}
		var q *linearize.Equations
		if r.mode == 4 {
			q, err = r.addLinearization(f, f.State)
		} else {
			err = r.blankSingular(f, r.addTransfer(f, nil), false)
		}
		if err == nil {
			err = r.store(f)
		}
		if err == nil && step == steps {
			r.noteDrop()
			err = r.denseFrequencies(q)
		}
		if err != nil || step == steps {
			return stop(err, atTime, st.Time)
		}
		if st, err = advance(step + 1); err != nil {
			return stop(err, atTime, sim.Time())
		}
	}
}

// onlyWrites reports whether nothing but its files can end a motion at a stored state. The integration may then be
// ahead of the storing, since what a run says of it does not depend on by how much.
func (r *run) onlyWrites() bool {
	return r.mode == 1 && r.set != nil && r.options.Observe == nil && r.redundancy.count == 0 && !r.wantsTransfer() && runtime.GOMAXPROCS(0) > 1
}

func (r *run) checkMass(sys *statics.Solver, st *solver.State) error {
	probe := solver.NewState(r.m)
	probe.CopyFrom(st)
	if sys.NegativeMass(probe) {
		return r.wrong(model.Source{}, "some motion has a negative mass, and would grow without bound", "Check the negative values of XM and EM")
	}
	if v, found := sys.Massless(probe); found {
		r.warn(fmt.Sprintf("a DOF has no mass: %v can move without inertia, and follows the forces at once. "+
			"Its rate and acceleration can be wrong at the start, and rough where a load changes sharply. Give it a mass with XM or EM", r.m.Quantity(v)))
	}
	return nil
}

// imbalanceLimit is the part of the energy that a run may make or lose without a warning.
const imbalanceLimit = 0.02

func (r *run) reportAccount(sim *solver.Simulation, sys *statics.Solver) {
	a := sim.Account
	r.log.Section("Time integration")
	r.warnCrossings(sim)
	r.warnCrest(sim)
	if sys.Freedom() == 0 {
		r.log.Printf(" No dynamic DOFs: %d kinematic steps, %d cut back.\n", a.Steps, a.Rejected)
		return
	}
	method := r.m.Settings.Integrator.String()
	if sys.HasContact() {
		method = "for contact"
		r.note(fmt.Sprintf("with contact, each step keeps the velocities to %.1g of their peak, and damps impacts slighter than that; ERROR 0 1e-6 asks for 1e-05", dynamics.ContactTolerance(sim)))
	}
	r.log.Printf(" Integrator %v: %d steps, %d rejected, %d factorizations.\n", method, a.Steps, a.Rejected, a.Factorizations)
	r.noteAccuracy(sim, r.warnLosses(sim))
	if r.result.States < r.expected {
		return
	}
	r.result.Account = &a
	if r.yielding != nil {
		r.log.Printf("\n The energy at the end includes the plastic work.")
	}
	r.log.Printf("\n Energy balance\n  kinetic and elastic, at the start %14.7E\n  work of forces, weight and drives %14.7E\n"+
		"  dissipated by dampers             %14.7E\n  kinetic and elastic, at the end   %14.7E\n  imbalance                         %14.7E\n",
		a.Start, a.Work, a.Dissipated, a.Energy, a.Imbalance())
	if part := math.Abs(a.Imbalance()) / a.Peak; part > imbalanceLimit && sim.Moved() && a.DampedAbove == 0 {
		r.warn(fmt.Sprintf("the energy balance is off by %.0f%%: take smaller steps, or a tighter ERROR", 100*part))
	}
}

// noteAccuracy says what the integration leaves inexact. With lost, a warning has named vibrations that it damped.
func (r *run) noteAccuracy(sim *solver.Simulation, lost bool) {
	const peaks = "sharp peaks of acceleration and stress can then be off by 10% or more; ERROR 0 1e-8 "
	switch tolerance := dynamics.Loosened(sim); {
	case tolerance > 0 && lost:
		r.note("a model of this size is integrated loosely: its positions lack the vibrations that the warning names, and " + peaks + "follows far more of them")
	case tolerance > 0:
		r.note(fmt.Sprintf("a model of this size is integrated to about %.1g of its motion, and %sgives those too", tolerance, peaks))
	case dynamics.LostAcceleration(sim):
		r.note("the integrator has damped fast vibrations that weigh far more in the accelerations than in the stresses: accelerations can be off by tens of percent of their peaks, " +
			"and velocities by less. Give the damping of the hardware with EDAMP, or follow them with a short step in INTEGRAT RADAU")
	}
}

// mostLossesNamed bounds the elements that a warning lists.
const mostLossesNamed = 3

// warnLosses names the vibrations that the integrator has damped, and reports whether that took a warning.
func (r *run) warnLosses(sim *solver.Simulation) bool {
	losses := dynamics.Losses(sim)
	if i := slices.IndexFunc(losses, func(loss dynamics.Loss) bool { return loss.Slight }); i >= 0 {
		r.note(fmt.Sprintf("the integrator has damped vibrations in elements that carry next to nothing beside the others, most in element %d: %.0f%% of its own stress, at about %.3g Hz",
			losses[i].Element, 100*losses[i].Share, losses[i].Hertz))
	}
	if losses = slices.DeleteFunc(losses, func(loss dynamics.Loss) bool { return loss.Slight }); len(losses) == 0 {
		if sim.DampedAbove > 0 {
			r.note(fmt.Sprintf("vibrations above about %.2g Hz were damped out; they held little of any element's stress", sim.DampedAbove))
		}
		return false
	}
	var named []string
	fastest := 0.0
	for _, loss := range losses[:min(len(losses), mostLossesNamed)] {
		named = append(named, fmt.Sprintf("%.0f%% in element %d at about %.3g Hz", 100*loss.Share, loss.Element, loss.Hertz))
		fastest = max(fastest, loss.Hertz)
	}
	if more := len(losses) - len(named); more > 0 {
		named = append(named, fmt.Sprintf("and some in %d more", more))
	}
	// Radau IIA takes (ωh)⁶/7200 of the amplitude in a step; this step keeps 99% over the run.
	omega := 2 * math.Pi * fastest
	step := min(math.Pow(72/(omega*r.m.Settings.Duration), 0.2), 0.5) / omega
	r.warn(fmt.Sprintf("the integrator has damped out or distorted vibrations that are too fast for its steps, and with them a part of the peak stress: %s. "+
		"Give the damping of the hardware with EDAMP, or follow them in about %.2g steps with INTEGRAT RADAU %.2g", strings.Join(named, ", "), r.m.Settings.Duration/step, step))
	return true
}
