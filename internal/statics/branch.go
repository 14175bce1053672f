package statics

import (
	"context"
	"errors"

	"spacar/internal/equations"
)

// A long load step can converge to an equilibrium that the structure never
// reaches: the straight, unstable one beside a path that bends away, or the far
// side of a snap-through. Such a step is taken again, in shorter ones.

// followStably is follow with that guard. A plain result that is unstable is
// kept, unless insist asks for the stable path.
func (s *Solver) followStably(ctx context.Context, st *equations.State, along loadPath, how pathOptions, insist bool) (Effort, error) {
	if !how.watch || !insist && !s.HasLoad() || s.followsHistory(st) {
		return s.follow(ctx, st, along, how)
	}
	s.keepStart(st)
	plain, err := s.follow(ctx, st, along, how)
	unstable := s.watch.endsUnstable
	if err != nil || !plain.suspect || unstable && !insist {
		return plain, err
	}

	far := equations.NewState(s.Model())
	far.CopyFrom(st)
	st.CopyFrom(s.start)
	how.careful = true
	careful, err := s.follow(ctx, st, along, how)
	plain.add(careful)
	var failure *equations.Failure
	if !errors.As(err, &failure) || failure == errOverstrained {
		return plain, err
	}
	st.CopyFrom(far)
	plain.Snapped, plain.SnappedAt, plain.Reached = !unstable && failure.Cause == equations.Instability, careful.Reached, 1
	return plain, nil
}

// scout takes the careful path at once, which is the quickest where the structure stays stable.
// If that path fails, only the plain one can tell why: scout then puts st back, and reports false.
func (s *Solver) scout(ctx context.Context, st *equations.State, along loadPath) (effort Effort, settled bool, err error) {
	s.keepStart(st)
	effort, err = s.follow(ctx, st, along, pathOptions{watch: true, careful: true, withinTheory: true, scouting: true})
	var failure *equations.Failure
	if errors.As(err, &failure) && failure != errOverstrained {
		st.CopyFrom(s.start)
		return effort, false, nil
	}
	return effort, true, err
}

func (s *Solver) keepStart(st *equations.State) {
	if s.start == nil {
		s.start = equations.NewState(s.Model())
	}
	s.start.CopyFrom(st)
}
