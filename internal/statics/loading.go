package statics

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/diagnosis"
	"spacar/internal/equations"
	"spacar/model"
)

// Place moves the held variables from where they are to st.Target, without any
// load, and leaves the model at rest in equilibrium. The target is kept.
func (s *Solver) Place(ctx context.Context, st *equations.State) (Effort, error) {
	x, e := slices.Clone(st.X), slices.Clone(st.E)
	toX, toE, rates := slices.Clone(st.Target.X), slices.Clone(st.Target.E), slices.Clone(st.Target.ED)
	ramp, load := equations.Ramp(st), st.Load
	equations.SetRamp(st, 0)
	st.Load = 0
	clear(st.Sigma)
	effort, err := s.follow(ctx, st, func(st *equations.State, fraction float64) error {
		for i, class := range s.Model().XClass {
			if class == model.Prescribed {
				st.Target.X[i] = toX[i] - (1-fraction)*(toX[i]-x[i])
			}
		}
		for k := range e {
			if s.Holds(k) {
				st.Target.E[k] = toE[k] - (1-fraction)*(toE[k]-e[k])
			}
		}
		return nil
	}, pathOptions{driven: true})
	equations.SetRamp(st, ramp)
	st.Load = load
	copy(st.Target.ED, rates)
	return effort, err
}

// Pose takes a model without freedom to its target, with the velocities,
// accelerations and driving forces that go with it.
func (s *Solver) Pose(ctx context.Context, st *equations.State) error {
	if s.DrivesPending(st) {
		if _, err := s.Place(ctx, st); err != nil {
			return err
		}
	}
	return s.Settle(st)
}

// startTargets aims the DOFs at their start values and rates. It reports
// whether the input gives a dynamic DOF any.
func (s *Solver) startTargets(st *equations.State) (started bool, err error) {
	for _, mo := range s.Model().Motions {
		if s.Model().Class(mo.Variable) == model.Dynamic {
			started = started || mo.Rate != 0 || mo.Start != mo.Pick(st.X, st.E)
			st.Target.Set(mo.Variable, mo.Start, mo.Rate, 0)
		}
	}
	return started, s.Prescribe(st)
}

// Equilibrium takes a new state to the start values of its DOFs, and then to
// equilibrium under the initial load. Effort.Reached is the fraction of that load.
func (s *Solver) Equilibrium(ctx context.Context, st *equations.State) (Effort, error) {
	guessed, err := s.startTargets(st)
	if err != nil {
		return Effort{}, err
	}
	if !guessed || !s.followsHistory(st) {
		return s.equilibrium(ctx, st, guessed)
	}
	// A guess must leave no history. And a model that yields has no choice but to come by its own way.
	fresh := equations.NewState(s.Model())
	fresh.CopyFrom(st)
	equations.KeepElastic(st, true)
	effort, err := s.equilibrium(ctx, st, true)
	if err == nil {
		usage, _ := s.Usage(st)
		if equations.KeepElastic(st, false); usage <= 1 {
			s.Commit(st)
			return effort, nil
		}
	} else if !errors.As(err, new(*equations.Failure)) {
		return effort, err
	}
	st.CopyFrom(fresh)
	effort, err = s.equilibrium(ctx, st, false)
	effort.unguessed = true
	return effort, err
}

// equilibrium is Equilibrium for a state that is aimed. If guessed, the start values of dynamic DOFs are the first guess, and so choose among equilibria.
func (s *Solver) equilibrium(ctx context.Context, st *equations.State, guessed bool) (_ Effort, err error) {
	placer := s
	if guessed {
		placer = s.Hold(diagnosis.DynamicDOFs(s.Model()))
	}
	var effort Effort
	if placer.DrivesPending(st) {
		if _, err = placer.Lead(ctx, st); err == nil {
			effort, err = placer.Place(ctx, st)
		}
		if err != nil {
			return effort, equations.AtStart(err)
		}
		// The DOFs that were held only to place them lose their reactions.
		equations.SetRamp(st, 0)
		s.ObeyLaw(st)
	}
	equations.SetRamp(st, 0)
	more, err := s.followStably(ctx, st, func(st *equations.State, fraction float64) error {
		equations.SetRamp(st, fraction)
		return nil
	}, pathOptions{steps: min(s.Model().Settings.InitialSteps, 1000), farStart: guessed, watch: !guessed}, false)
	effort.add(more)
	return effort, err
}

// LoadTo takes an equilibrium to another fraction of the added load. If st is
// stable, saying so keeps it from jumping to an unstable branch.
func (s *Solver) LoadTo(ctx context.Context, st *equations.State, load float64, stable bool) (Effort, error) {
	return s.followStably(ctx, st, s.towardsLoad(st.Load, load), pathOptions{watch: stable, driven: true}, true)
}

// LoadThrough is LoadTo for a buckling analysis: it may pass a buckling load onto
// the unstable branch, and still notices a snap-through.
func (s *Solver) LoadThrough(ctx context.Context, st *equations.State, load float64, stable bool) (Effort, error) {
	return s.followStably(ctx, st, s.towardsLoad(st.Load, load), pathOptions{watch: stable, driven: true}, false)
}

// LoadInSteps is LoadTo in equal steps, each of which but the last ends in a visit. With through, it is LoadThrough.
// stable is asked before each step. A state that is visited must not be changed, and the Effort returned is that of the last step.
// Its fractions are those of all steps together.
func (s *Solver) LoadInSteps(ctx context.Context, st *equations.State, load float64, steps int, through bool, stable func() bool,
	visit func(*equations.State, Effort) error) (Effort, error) {
	from := st.Load
	if s.HasHistory() {
		return s.follow(ctx, st, s.towardsLoad(from, load), pathOptions{watch: true, stops: steps, visit: visit})
	}
	for step := 1; ; step++ {
		to := load
		if step < steps {
			to = from + (load-from)*(float64(step)/float64(steps))
		}
		effort, err := s.followStably(ctx, st, s.towardsLoad(st.Load, to), pathOptions{watch: stable(), driven: true}, !through)
		effort.SnappedAt = (float64(step-1) + effort.SnappedAt) / float64(steps)
		if effort.unstableAt > 0 {
			effort.unstableAt = (float64(step-1) + effort.unstableAt) / float64(steps)
		}
		if err == nil && step < steps {
			err = visit(st, effort)
		}
		if err != nil || step >= steps {
			return effort, err
		}
	}
}

func (s *Solver) towardsLoad(from, to float64) loadPath {
	return func(st *equations.State, fraction float64) error {
		st.Load = to - (1-fraction)*(to-from)
		return s.Prescribe(st)
	}
}

// Magnify takes a stable equilibrium to another multiple of its loads, weight and preload, counted from
// the state that Equilibrium or LoadTo left. With a stroke, the target of that state, the drives go as many
// times as far from the initial configuration. Otherwise they stay.
func (s *Solver) Magnify(ctx context.Context, st *equations.State, factor float64, stroke *equations.Motion) (Effort, error) {
	// Under moments a stable state may be indefinite, and then there is no definite path to insist on.
	definite := len(st.Moments) == 0 || s.Tangent(st).Instability() == 0
	from, added := equations.Ramp(st), st.Load/equations.Ramp(st)
	along := func(st *equations.State, fraction float64) error {
		now := factor - (1-fraction)*(factor-from)
		equations.SetRamp(st, now)
		if st.Load = added * now; stroke != nil {
			for i, initial := range s.Model().X0 {
				st.Target.X[i] = initial + now*(stroke.X[i]-initial)
			}
			floats.ScaleTo(st.Target.E, now, stroke.E)
		}
		return nil
	}
	if len(st.Moments) == 0 {
		if effort, settled, err := s.scout(ctx, st, along); settled {
			return effort, err
		}
	}
	return s.followStably(ctx, st, along, pathOptions{watch: true, withinTheory: true}, definite)
}

// Start returns the state that the start values and rates of the DOFs describe.
func (s *Solver) Start(ctx context.Context) (*equations.State, error) { return s.StartAfter(ctx, nil) }

// StartAfter is Start for values that describe an earlier state, unless that is nil. The laws then have its past, and not that of the way to those values.
func (s *Solver) StartAfter(ctx context.Context, earlier *equations.State) (*equations.State, error) {
	st := equations.NewState(s.Model())
	if earlier != nil {
		equations.KeepElastic(st, true)
		defer equations.Inherit(st, earlier)
	}
	if _, err := s.startTargets(st); err != nil {
		return nil, err
	}
	placer := s.Hold(diagnosis.DynamicDOFs(s.Model()))
	_, err := placer.Lead(ctx, st)
	if err == nil {
		err = placer.PoseAnywhere(ctx, st)
	}
	return st, equations.AtStart(err)
}
