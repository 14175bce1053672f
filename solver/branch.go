package solver

import (
	"context"
	"errors"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// A long load step can converge to an equilibrium that the structure never
// reaches: the straight, unstable one beside a path that bends away, or the far
// side of a snap-through. Such a step is taken again, in shorter ones.

// followStably is follow with that guard. A plain result that is unstable is
// kept, unless insist asks for the stable path.
func (s *System) followStably(ctx context.Context, st *State, along path, how manner, insist bool) (Effort, error) {
	if !how.watch || !insist && !s.hasLoad() {
		return s.follow(ctx, st, along, how)
	}
	n := s.newtonStorage()
	if n.start == nil {
		n.start = NewState(s.m)
	}
	n.start.CopyFrom(st)
	plain, err := s.follow(ctx, st, along, how)
	unstable := n.endsUnstable
	if err != nil || !plain.suspect || unstable && !insist {
		return plain, err
	}

	far := NewState(s.m)
	far.CopyFrom(st)
	st.CopyFrom(n.start)
	how.careful = true
	careful, err := s.follow(ctx, st, along, how)
	plain.add(careful)
	var failure *Failure
	if !errors.As(err, &failure) {
		return plain, err
	}
	st.CopyFrom(far)
	plain.Snapped, plain.SnappedAt, plain.Reached = !unstable && failure.Cause == Instability, careful.Reached, 1
	return plain, nil
}

func (s *System) hasLoad() bool {
	return s.gravity != nil || len(s.m.Loads)+len(s.m.Excitations) > 0 || vec.AnyNonZero(s.preload)
}

// mayHaveJumped judges the step just taken from the equilibrium before: by
// whether its iterates wandered, or the stresses that the first one foresaw
// would buckle the structure.
func (s *System) mayHaveJumped(before *State, try attempt) bool {
	n := s.newton
	n.endsUnstable = s.negatives() > 0 && !s.singular()
	if n.endsUnstable || n.loose || n.wandered || try.iterations <= 3 {
		return n.endsUnstable || n.wandered && !n.loose
	}
	floats.Add(before.Sigma, n.firstChange)
	s.deform(before)
	s.factorStatic(before, nil)
	floats.Sub(before.Sigma, n.firstChange)
	return s.negatives() > 0 && !s.singular()
}
