package statics

import (
	"context"

	"spacar/internal/equations"
)

// Effort counts the work of reaching a state.
type Effort struct {
	// Iterations counts Newton's iterations, those of failed steps included.
	Iterations int
	// Steps counts the steps that succeeded, and Cuts those that were cut back.
	Steps, Cuts int
	// Reached is the fraction of the way that was covered.
	Reached float64
	// Snapped says that the path ends in a limit point at the fraction SnappedAt of
	// the way, and that the state is the one to which the structure snaps from there.
	Snapped   bool
	SnappedAt float64
	// suspect says that a step may have left the stable path.
	suspect bool
	// guessed says that the kinematic start took the path.
	guessed bool
	// beyond, unless zero, is the fraction at which a stable equilibrium overstrains an element, one step after Reached.
	beyond float64
	// buckledAt, unless zero, is the fraction from which the structure is unstable while it yields. mechanism is that of a collapse.
	buckledAt float64
	mechanism *[]equations.Hinge
	buckles   bool
	// unstableAt, unless zero, is the fraction at which a step on the way first ended in an unstable state.
	unstableAt float64
	// unguessed says that the start values of the dynamic DOFs were left out.
	unguessed bool
}

// Unguessed reports whether an Equilibrium has left out the start values of the dynamic DOFs, as the model yields.
func Unguessed(e Effort) bool { return e.unguessed }

// BuckledAt returns the fraction of the way from which a yielding structure was unstable, or 0.
func BuckledAt(e Effort) float64 { return e.buckledAt }

// UnstableAt returns the fraction of the way, short of its end, at which an elastic structure was first unstable, or 0.
func UnstableAt(e Effort) float64 { return e.unstableAt }

// MechanismOf returns the hinges of a path that ended in a collapse.
func MechanismOf(e Effort) []equations.Hinge {
	if e.mechanism == nil {
		return nil
	}
	return *e.mechanism
}

// OverstrainedAt returns the fraction at which Magnify found a stable equilibrium that overstrains an
// element, or 0. It has then left the state at the one before, which is stable too.
func OverstrainedAt(e Effort) float64 { return e.beyond }

func (e *Effort) add(more Effort) {
	e.Iterations, e.Steps, e.Cuts, e.Reached = e.Iterations+more.Iterations, e.Steps+more.Steps, e.Cuts+more.Cuts, more.Reached
	e.Snapped, e.SnappedAt, e.beyond, e.buckledAt, e.mechanism = more.Snapped, more.SnappedAt, more.beyond, more.buckledAt, more.mechanism
	e.buckles, e.unstableAt, e.guessed = more.buckles, more.unstableAt, e.guessed || more.guessed
}

// A loadPath sets a state's loads and targets for a fraction of the way.
type loadPath func(st *equations.State, fraction float64) error

const (
	// A path is given up when a step falls below this part of the way covered, or of smallestStep.
	relativeStep, smallestStep = 1e-5, 1e-7
	// A step of branchStep that moves snapStep times the displacement so far is a jump.
	branchStep, snapStep = 1e-4, 0.2
	maxAttempts          = 20000
)

var errOverstrained = &equations.Failure{Cause: equations.BeyondTheory}

// pathOptions say how a path is followed.
type pathOptions struct {
	// steps is the least number of steps.
	steps int
	// farStart is that of the limiter.
	farStart bool
	// watch looks for steps that may have left the stable path, and careful cuts them back.
	watch, careful bool
	// withinTheory ends the path before a stable equilibrium that overstrains an element, as no verdict beyond that counts.
	withinTheory bool
	// scouting says that a careful path serves a verdict only.
	scouting bool
	// driven says that the drives may move, and in proportion to the fraction, which allows the kinematic start.
	driven bool
	// A path with history hands visit the states between its stops equal parts.
	stops int
	visit func(st *equations.State, since Effort) error
}

// followsHistory reports whether the way of a state counts.
func (s *Solver) followsHistory(st *equations.State) bool {
	return s.HasHistory() && !equations.KeptElastic(st)
}

// follow takes st along a path of equilibria, and cuts steps back as needed.
// After a failure st is the last state found.
func (s *Solver) follow(ctx context.Context, st *equations.State, along loadPath, how pathOptions) (Effort, error) {
	clear(st.V)
	clear(st.A)
	if s.followsHistory(st) {
		return s.march(ctx, st, along, how)
	}
	if s.saved == nil {
		s.saved = equations.NewState(s.Model())
	}
	saved := s.saved
	var effort Effort
	longest := 1 / float64(max(how.steps, 1))
	step, grow := longest, true
	for effort.Reached < 1 {
		saved.CopyFrom(st)
		if effort.Steps+effort.Cuts == 0 && s.wantsGuess(st, how, false) {
			if done, err := s.guess(ctx, st, along, false, &effort); done || err != nil {
				return effort, err
			}
		}
		next := effort.Reached + step
		if next > 1-1e-12 {
			next = 1
		}
		err := along(st, next)
		clear(st.Target.ED)
		var try attempt
		if err == nil {
			try, err = s.equilibrate(ctx, st, s.static.Solve, limiter{farStart: how.farStart, impatient: how.scouting && how.watch && next-effort.Reached > branchStep})
		}
		effort.Iterations += try.iterations
		if f := s.Collapsed(saved.X, st.X); f != nil && err == nil && !how.farStart {
			try.failure, try.shrink = f, 0.5
		}
		if how.driven && err == nil && try.failure == nil && try.iterations > 0 && s.mayHaveForked(saved, st) {
			try.failure, try.shrink = &equations.Failure{Cause: equations.NoConvergence}, 0.5
		}
		if how.watch && err == nil && try.failure == nil && try.iterations > 0 && s.watch.mayHaveJumped(s, saved, try.iterations) {
			effort.suspect = true
			ends := s.watch.endsUnstable
			// Only a step that is short too has met a true bifurcation.
			if how.careful && next-effort.Reached > branchStep {
				try.failure, try.shrink = &equations.Failure{Cause: equations.Instability}, 0.5
			} else if how.careful && s.Distance(st.X, saved.X) > snapStep*s.Distance(saved.X, s.Model().X0) && !ends {
				try.failure, try.shrink = &equations.Failure{Cause: equations.Instability}, 0.5
			} else {
				if how.watch = !ends; ends && next < 1 && len(st.Moments) == 0 {
					effort.unstableAt = next
				}
			}
		}
		if err == nil && try.failure == nil {
			if how.withinTheory && how.watch && (how.careful || !effort.suspect) && len(st.Moments) == 0 && s.Overstrain(st) != "" {
				st.CopyFrom(saved)
				effort.beyond = next
				return effort, errOverstrained
			}
			effort.Steps, effort.Reached = effort.Steps+1, next
			if grow {
				step = min(2*step, longest)
			}
			grow = true
			continue
		}
		st.CopyFrom(saved)
		if err != nil {
			return effort, err
		}
		if effort.Steps+effort.Cuts == 0 && try.iterations == 1 && s.wantsGuess(st, how, true) {
			if done, err := s.guess(ctx, st, along, true, &effort); done || err != nil {
				return effort, err
			}
		}
		effort.Cuts++
		step, grow = (next-effort.Reached)*max(try.shrink, 1e-3), false
		if step < relativeStep*max(effort.Reached, smallestStep) || effort.Steps+effort.Cuts > maxAttempts {
			return effort, s.explain(st, try.failure)
		}
	}
	return effort, nil
}

// explain names the likely cause of a failure to get beyond the equilibrium st.
func (s *Solver) explain(st *equations.State, f *equations.Failure) *equations.Failure {
	if f.Cause == equations.SingularPosition || f.Cause == equations.Blocked {
		return f
	}
	if f.Cause == equations.BeyondTheory {
		if s.Tangent(st).Instability() > 0 {
			f.Detail += "; the structure has buckled before that"
		}
		return f
	}
	if s.Freedom() == 0 || s.HasDrives() && s.NearlyLocked(st) {
		return &equations.Failure{Cause: equations.LockUp}
	}
	if f.Cause == equations.NoStiffness {
		return f
	}
	if large := s.BeyondTheory(st, 0.5); large != nil {
		return large
	}
	return &equations.Failure{Cause: equations.Instability}
}
