package statics

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/equations"
	"spacar/internal/skeleton"
	"spacar/model"
)

// The kinematic start takes a driven step through stations that lie as far apart as load steps do, or closer near a singular
// position. But the skeleton of the model gives the shape at each, so that one iteration mostly serves, and only the last is solved in full.
// It reports nothing: at the first doubt it puts the state back, and load stepping decides.

const (
	// reserve is the multiple of the stresses foreseen at the next station that the structure must bear.
	reserve = 1.5
	// A station is reached once a correction turns by less than nearEnough.
	nearEnough  = 0.05
	maxStations = 20
)

// A guesser holds the skeleton, which is made when first needed.
type guesser struct {
	bones *skeleton.Skeleton
	// givenUp says that a guess has failed. The next would most likely fail too.
	givenUp bool
}

// Guessed reports whether the kinematic start took a path.
func Guessed(e Effort) bool { return e.guessed }

// CanGuess returns nil if the kinematic start suits the model, and otherwise the reason why not.
func (s *Solver) CanGuess() (err error) {
	switch calls := s.Callbacks(); {
	case s.guesser.bones != nil:
	case !s.HasDrives():
		err = errors.New("the model has no drive")
	case s.HasHistory():
		err = errors.New("the model has elements with history, which must follow the whole path")
	case s.HasLinks():
		err = errors.New("the model has contact, which must be looked for along the whole path")
	case calls.Motion != nil || calls.Load != nil:
		err = errors.New("a program gives motions or loads")
	case s.Freedom() == 0:
		err = errors.New("the drives leave the model no freedom")
	default:
		s.guesser.bones, err = skeleton.New(s.Model())
	}
	return err
}

// wantsGuess reports whether the settings ask for the kinematic start of a path. With cut, its first attempt has
// just been given up after the step last solved for. Unasked, the guess pays only for a path that must be divided.
func (s *Solver) wantsGuess(st *equations.State, how pathOptions, cut bool) bool {
	if !how.driven || how.careful || s.guesser.givenUp {
		return false
	}
	if choice := s.Model().Settings.KinematicStart; !cut || choice != model.KinematicStartAuto {
		return !cut && choice == model.KinematicStartOn
	}
	return s.LargestTurn(st.X, s.static.DX) > driveTurn
}

// guess tries the kinematic start of a whole path from st, of which s.saved is a copy. If that
// fails, it leaves st as it was. With solved, the step last solved for is the one from st to the path's end.
func (s *Solver) guess(ctx context.Context, st *equations.State, along loadPath, solved bool, effort *Effort) (bool, error) {
	err := along(st, 1)
	if err == nil && s.DrivesPending(st) {
		if s.CanGuess() == nil {
			effort.guessed, err = s.passStations(ctx, st, along, solved, effort)
		}
		s.guesser.givenUp = !effort.guessed
	}
	if !effort.guessed {
		st.CopyFrom(s.saved)
		return false, err
	}
	effort.Reached, s.watch.endsUnstable = 1, false
	return true, nil
}

func (s *Solver) passStations(ctx context.Context, st *equations.State, along loadPath, solved bool, effort *Effort) (bool, error) {
	bones, reached := s.guesser.bones, 0.0
	if !bones.Join(st.X) {
		return false, nil
	}
	for station := range maxStations {
		// Look ahead as a load step does, for how far the next station lies and what stresses it may bring.
		if station > 0 || !solved {
			if err := s.aim(st, along, 1); err != nil {
				return false, err
			}
			if err := s.iterate(ctx, st, 0, effort); err != nil {
				return false, err
			}
		}
		left := max(1, math.Ceil(s.LargestTurn(st.X, s.static.DX)/driveTurn))
		if !s.isFirm() || !(left <= maxStations) {
			break
		}
		if err := s.aim(st, along, 1-(1-reached)*(1-1/left)); err != nil {
			return false, err
		}
		part := bones.Walk(st.Target.X) / left
		floats.AddScaled(st.Sigma, part, s.static.DSigma)
		if part == 0 || !s.hasReserve(st) {
			break
		}

		reached = 1 - (1-reached)*(1-part)
		if err := s.aim(st, along, reached); err != nil {
			return false, err
		}
		bones.Carry(st.X, st.Target.X)
		if near, err := s.correctGuess(ctx, st, effort); !near {
			return false, err
		}
		if part == 1 {
			try, err := s.equilibrate(ctx, st, s.static.Solve, limiter{})
			effort.Iterations += try.iterations
			ok := err == nil && try.failure == nil && s.isFirm() && (try.iterations == 0 || !s.watch.wandered && s.watch.firstStep <= nearEnough)
			if ok {
				effort.Steps += station + 1
			}
			return ok, err
		}
	}
	return false, nil
}

func (s *Solver) aim(st *equations.State, along loadPath, fraction float64) error {
	defer clear(st.Target.ED)
	return along(st, fraction)
}

// isFirm reports whether the stiffness last factored is positive definite.
func (s *Solver) isFirm() bool { return s.Negatives() == 0 && !s.Singular() }

// hasReserve is the watch's test of the stresses that a step foresees, with a margin.
func (s *Solver) hasReserve(st *equations.State) bool {
	floats.Scale(reserve, st.Sigma)
	s.static.Factor(st)
	floats.Scale(1/reserve, st.Sigma)
	return s.isFirm()
}

// iterate solves for one step of Newton's method, which is the first of its station after so many.
func (s *Solver) iterate(ctx context.Context, st *equations.State, after int, effort *Effort) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if _, err := s.static.Residual(st); err != nil {
		return err
	}
	s.static.Solve(st, len(st.Moments) > 0)
	if effort.Iterations++; s.Trace != nil {
		s.Trace(after+1, s.Extent(s.static.DX))
	}
	return nil
}

// correctGuess iterates until st is near an equilibrium, and reports whether it got there by stable states and steps that halve.
func (s *Solver) correctGuess(ctx context.Context, st *equations.State, effort *Effort) (near bool, err error) {
	for iteration, allowed := 0, s.guesser.bones.Leeway(); ; iteration++ {
		if err := s.iterate(ctx, st, iteration, effort); err != nil {
			return false, err
		}
		step := s.measure(st, allowed, false)
		if !s.isFirm() || step.fraction != 1 {
			return false, nil
		}
		if s.take(st, step); step.turn <= nearEnough {
			return s.BeyondTheory(st, 1) == nil, nil
		}
		allowed = step.turn / 2
	}
}
