package analysis

import (
	"fmt"
	"math"

	"spacar/linearize"
	"spacar/model"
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
	sys := r.system(r.m)
	sim, st, err := sys.Simulate(r.ctx)
	if err != nil {
		return stop(err, atTime, r.m.Settings.StartTime)
	}
	// The simulation keeps its own system busy between the states.
	observer := r.system(r.m)
	if err := r.checkMass(observer, st); err != nil {
		return err
	}
	steps, timeOf := r.times()
	r.expected = steps + 1
	defer r.reportAccount(sim, sys)

	for step := 0; ; step++ {
		f := r.capture(observer, st)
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
			err = r.denseFrequencies(q)
		}
		if err != nil || step == steps {
			return stop(err, atTime, st.Time)
		}
		if st, err = sim.AdvanceTo(r.ctx, timeOf(step+1)); err != nil {
			return stop(err, atTime, sim.Time())
		}
	}
}

func (r *run) checkMass(sys *solver.System, st *solver.State) error {
	probe := solver.NewState(r.m)
	probe.CopyFrom(st)
	if sys.NegativeMass(probe) {
		return r.wrong(model.Source{}, "some motion has a negative mass, and would grow without bound", "Check the negative values of XM and EM")
	}
	if v, found := sys.Massless(probe); found {
		r.warn(fmt.Sprintf("a DOF has no mass: %v can move without inertia, and follows the forces at once. Give it a mass with XM or EM", r.m.Quantity(v)))
	}
	return nil
}

// imbalanceLimit is the part of the energy that a run may make or lose without a warning.
const imbalanceLimit = 0.02

func (r *run) reportAccount(sim *solver.Simulation, sys *solver.System) {
	a := sim.Account
	r.log.Section("Time integration")
	if sys.Freedom() == 0 {
		r.log.Printf(" No dynamic DOFs: %d kinematic steps, %d cut back.\n", a.Steps, a.Rejected)
		return
	}
	r.log.Printf(" Integrator %v: %d steps, %d rejected, %d factorizations.\n", r.m.Settings.Integrator, a.Steps, a.Rejected, a.Factorizations)
	if a.DampedAbove > 0 {
		r.warn(fmt.Sprintf("small vibrations above about %.2g Hz were damped out, with their stresses, as following them would take very long; "+
			"an ERROR line makes the run follow them", a.DampedAbove))
	}
	if r.result.States < r.expected {
		return
	}
	r.result.Account = &a
	r.log.Printf("\n Energy balance\n  kinetic and elastic, at the start %14.7E\n  work of forces, weight and drives %14.7E\n"+
		"  dissipated by dampers             %14.7E\n  kinetic and elastic, at the end   %14.7E\n  imbalance                         %14.7E\n",
		a.Start, a.Work, a.Dissipated, a.Energy, a.Imbalance())
	if part := math.Abs(a.Imbalance()) / a.Peak; part > imbalanceLimit && sim.Moved() && a.DampedAbove == 0 {
		r.warn(fmt.Sprintf("the energy balance is off by %.0f%%: take smaller steps, or a tighter ERROR", 100*part))
	}
}
