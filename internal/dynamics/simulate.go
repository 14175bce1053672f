package dynamics

import (
	"context"
	"math"
	"slices"

	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/internal/vec"
)

// Simulation follows a model through time.
type Simulation struct {
	Account
	s *statics.Solver
	// polisher completes the stored states, so that s keeps its factorization for the next step.
	polisher *equations.System
	// now is where the integration stands; out is the state last handed out.
	now, out *equations.State
	method   integrator
	// passage is nil without a closed loop.
	passage *passage
	// breaks are the times ahead at which a signal is not smooth.
	breaks []float64
	// massless says that some direction has no mass.
	massless bool
	// amplitude is the largest dimensionless excursion from origin, seen or foreseen.
	amplitude float64
	origin    []float64
	// strain is the largest strainEnergy, seen or foreseen, and standard the default tolerance.
	strain, standard float64
	// begin and end are the first and last time, and fastest is about the highest angular frequency.
	begin, end, fastest float64
	watchdog            watchdog
	// spin is the highest rate of rotation so far, where ERROR is given.
	spin float64
	// damped says that some deformation has a damper, and stiff that the run spans many periods of the fastest vibration.
	damped, stiff bool
	// ledger is nil in a model without elasticity. blow is the last jump in the rates of the deformations.
	ledger *ledger
	blow   []float64
	// lookout is nil unless the crest of the stress is asked for.
	lookout *lookout
	// wanted is the time of the next state to be handed out, and weighed the count of steps at which the energy was last taken.
	wanted  float64
	weighed int
	// before holds the positions at the start of a step.
	before []float64
	// atBreak says that the integration stands on the first of the breaks.
	atBreak bool
	// ahead says that steps need not end on the times that are asked for.
	ahead bool
}

// Simulate returns the simulation of the model from its start values, and its first state.
func Simulate(ctx context.Context, s *statics.Solver) (*Simulation, *equations.State, error) {
	st, err := s.Start(ctx)
	if err != nil {
		return nil, nil, err
	}
	settings := s.Model().Settings
	return SimulateFrom(s, st, settings.StartTime+settings.Duration)
}

// SimulateFrom is Simulate from the positions and velocities of st, up to the time end.
func SimulateFrom(s *statics.Solver, st *equations.State, end float64) (*Simulation, *equations.State, error) {
	sim := &Simulation{s: s, now: st, out: equations.NewState(s.Model()), begin: st.Time, end: end, watchdog: watchdog{since: st.Time}, standard: stiffest, breaks: listBreaks(s.Model().Motions, s.Model().Excitations, st.Time, end)}
	if err := s.Prescribe(st); err != nil {
		return nil, nil, err
	}
	// A preload or heat acts at once, and what yields to that is past when the motion starts.
	s.Commit(st)
	equations.StartClock(st)
	_, sim.massless = s.Massless(st)
	if err := sim.settleAnew(); err != nil {
		return nil, nil, err
	}
	sim.origin = slices.Clone(st.X)
	if s.Freedom() > 0 {
		sim.ledger, sim.blow = newLedger(s.System, st), slices.Clone(st.ED)
		sim.foresee((end - st.Time) / 10)
	}
	sim.method, sim.passage = sim.chooseIntegrator(), newPassage(sim)
	sim.method.restart(st)
	sim.out.CopyFrom(st)
	sim.Start = s.Energy(st)
	sim.Energy, sim.Peak = sim.Start, math.Abs(sim.Start)
	return sim, sim.out, nil
}

// settleAnew completes the present state, at the start or after a break.
func (sim *Simulation) settleAnew() error {
	if sim.massless {
		return sim.s.Relax(sim.now)
	}
	return sim.s.Settle(sim.now)
}

func (sim *Simulation) hasCallback() bool {
	return sim.s.Callbacks().Load != nil || sim.s.Callbacks().Motion != nil
}

// Time returns how far the integration has come.
func (sim *Simulation) Time() float64 { return sim.now.Time }

// AdvanceTo returns the state at time t, which stays valid until the next call.
func (sim *Simulation) AdvanceTo(ctx context.Context, t float64) (*equations.State, error) {
	s, now := sim.s, sim.now
	_, interpolates := sim.method.(interpolator)
	// A history cannot be interpolated.
	_, explicit := sim.method.(*rungeKutta)
	interpolates = interpolates && !s.HasHistory() && (explicit || sim.ahead)
	sim.wanted = t
	near := sim.near()
	for now.Time < t-near || sim.atBreak && now.Time <= t+near {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if sim.atBreak {
			if err := sim.crossBreak(near); err != nil {
				return nil, err
			}
			sim.lookout.observe(sim, now)
			continue
		}
		limit := t
		if interpolates {
			limit = max(t, sim.end)
		}
		limit, bridged, err := sim.passage.watch(sim.lookout.limit(sim, limit))
		if s = sim.s; err != nil {
			return nil, sim.explain(err)
		}
		toBreak := len(sim.breaks) > 0 && sim.breaks[0] <= limit+near
		if toBreak {
			limit = sim.breaks[0]
		}
		sim.before = append(sim.before[:0], now.X...)
		if !bridged {
			err := sim.stepper().step(ctx, now, limit)
			if sim.passage.undo(err) {
				continue
			} else if err != nil {
				return nil, sim.explain(err)
			}
		}
		s.Commit(now)
		sim.Steps++
		if !bridged {
			sim.lookout.observe(sim, now)
		}
		if f := sim.watchdog.check(sim); f != nil {
			return nil, f
		}
		if f := s.Collapsed(sim.before, now.X); f != nil {
			return nil, f
		}
		if sim.errorIsGiven() {
			sim.spin = max(sim.spin, s.LargestTurn(now.X, now.V))
		}
		sim.atBreak = toBreak && now.Time == limit
		sim.Peak = max(sim.Peak, math.Abs(sim.Work))
		sim.amplitude = min(1, max(sim.amplitude, s.Distance(now.X, sim.origin)))
		if f := s.BeyondTheory(now, 1); f != nil {
			return nil, f
		}
	}

	sim.out.CopyFrom(now)
	between := now.Time > t+near
	if between {
		sim.out.Time = t
	}
	if err := sim.complete(between); err != nil {
		return nil, err
	}
	if sim.out.Time = t; !between || sim.weighed != sim.Steps {
		kinetic, elastic := s.Energies(sim.out)
		sim.Energy, sim.weighed = kinetic+elastic, sim.Steps
		sim.Peak = max(sim.Peak, kinetic, math.Abs(elastic), math.Abs(sim.Energy), math.Abs(sim.Work))
	}
	return sim.out, nil
}

// near returns the round-off by which two times may differ and yet be the same.
func (sim *Simulation) near() float64 {
	return 8 * vec.RoundOff * max(math.Abs(sim.wanted), math.Abs(sim.end))
}

// stepper returns the integrator of the next step.
func (sim *Simulation) stepper() integrator {
	if p := sim.passage; p != nil && p.standingIn {
		return p.standIn
	}
	return sim.method
}
