package statics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/equations"
	"spacar/internal/vec"
)

// An attempt is the outcome of one run of Newton's method.
type attempt struct {
	iterations int
	// failure is nil after convergence.
	failure *equations.Failure
	// shrink is the factor by which a failed load step should be cut.
	shrink float64
}

func failed(iterations int, cause equations.Cause, shrink float64) attempt {
	return attempt{iterations, &equations.Failure{Cause: cause}, shrink}
}

// A corrector finds one Newton step from the residual at hand, and leaves it in the solver's static.Step.
type corrector func(st *equations.State, exactly bool)

// equilibrate runs Newton's method from st, at rest. The convergence test says when
// to stop, the limiter how far to step, and the stability watch sees each step.
func (s *Solver) equilibrate(ctx context.Context, st *equations.State, correct corrector, limit limiter) (attempt, error) {
	test := newConvergence(s.Model().Settings, s.HasHistory())
	if s.HasContact() {
		// Each iteration may move the edge of a contact by one spot only.
		test.limit *= 2
	}
	s.static.Foresee(st)
	defer s.static.Look()
	for iteration, touches := 0, 0; ; iteration++ {
		if err := ctx.Err(); err != nil {
			return attempt{}, err
		}

		// Evaluate the equations, and stop if they hold or never will.
		unbalance, err := s.static.Residual(st)
		if err != nil {
			return attempt{}, err
		}
		moved := s.Distance(st.X, s.Model().X0)
		holds := test.reached(unbalance, moved) || unbalance <= balanced && s.static.Compatible(st)
		if s.HasContact() {
			// A step on a stiff contact is tiny even if it lets go, so it counts only if that has not changed.
			before := touches
			touches = s.ContactSignature()
			holds = holds && s.ContactMisfit() <= contactMisfit && (touches == before || unbalance <= contactMisfit) || test.dithers(iteration, max(unbalance, s.ContactMisfit()), moved)
		}
		if holds && s.static.Sharpen() {
			if unbalance, err = s.static.Residual(st); err != nil {
				return attempt{}, err
			}
			holds = false
		}
		switch {
		case math.IsNaN(unbalance):
			return failed(iteration, equations.NoConvergence, 0.25), nil
		case holds:
			return attempt{iteration, s.BeyondTheory(st, 1), 0.5}, nil
		case limit.impatient && !s.watch.blind && test.settledForVerdict(s.watch.firstStep):
			// The iteration that is spared counts, as the watch goes by their number.
			return attempt{iteration + 1, s.BeyondTheory(st, 1), 0.5}, nil
		case iteration >= test.limit && limit.singular:
			return failed(iteration, equations.NoStiffness, 0.01), nil
		case iteration >= test.limit:
			return failed(iteration, equations.NoConvergence, 0.25), nil
		}

		// Solve for a step, and keep it where the linearization holds.
		driven := s.DrivesPending(st)
		correct(st, test.slow || len(st.Moments) > 0)
		step, err := limit.shorten(s, st, driven)
		if err != nil {
			return attempt{}, err
		}
		if s.Trace != nil {
			s.Trace(iteration+1, step.size)
		}
		if shrink := step.tooLong(iteration); shrink > 0 {
			return failed(iteration+1, equations.NoConvergence, shrink), nil
		}

		if limit.brisk && !limit.farStart && !s.HasContact() && test.makesNoHeadway(iteration, step.size, s.Negatives() > 0) {
			return failed(iteration+1, equations.NoConvergence, 0.25), nil
		}

		// Where nothing resists at first, the stresses alone may bring the stiffness, as in a level pendulum.
		if iteration == 0 && step.restrained && limit.singular && !driven {
			floats.Add(st.Sigma, s.static.DSigma)
			s.watch.blind = true
			continue
		}

		// Take the step.
		s.watch.see(iteration, step.size, s.static.DSigma, s.Negatives() > 0, limit.singular || limit.farStart)
		if limit.impatient && s.watch.wandered && !s.watch.blind {
			return failed(iteration+1, equations.Instability, 0.5), nil
		}
		step.fraction = s.static.Shorten(st, step.fraction, !limit.onPath && !step.restrained)
		s.take(st, step)
		test.record(iteration, step, moved, s.Distance(st.X, s.Model().X0), 8*vec.RoundOff*s.Extent(st.X))
	}
}

// take moves a state by the allowed part of the step last solved for.
func (s *Solver) take(st *equations.State, step stride) {
	floats.Scale(step.fraction, s.static.DX)
	floats.AddScaled(st.Sigma, step.fraction, s.static.DSigma)
	s.Displace(st.X, s.static.DX, step.fraction*step.turn)
	if step.fraction == 1 {
		s.ReachTargets(st)
	}
}
