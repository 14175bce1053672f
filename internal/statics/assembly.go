package statics

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/equations"
	"spacar/internal/skeleton"
)

// Near a fork the path of a flexure linkage bends sharply, and a long step goes straight on, to a stable state of its other
// assembly. Nothing in that step shows it. So where the skeleton comes near a singular position, steps are kept short.

// A step of wideTurn radians is checked on the skeleton, and near a fork none is longer than forkTurn.
const wideTurn, forkTurn = 0.15, 0.05

// An assemblyWatch has a skeleton of its own, made when first needed, as the kinematic start moves its one elsewhere.
type assemblyWatch struct {
	bones *skeleton.Skeleton
	// unsuited says that the model has none, and nearFork that a load step has come near a singular position of it.
	unsuited, nearFork bool
}

// mayHaveForked reports whether the driven load step between two states is too long to be sure of the assembly.
func (s *Solver) mayHaveForked(from, to *equations.State) bool {
	w := &s.assembly
	if w.unsuited || s.Freedom() == 0 || slices.Equal(from.Target.X, to.Target.X) {
		return false
	}
	turn := s.LargestTurn(from.X, floats.SubTo(s.static.DX, to.X, from.X))
	if !w.nearFork && turn > wideTurn {
		if w.bones == nil {
			bones, err := skeleton.New(s.Model())
			if w.bones, w.unsuited = bones, err != nil; w.unsuited {
				return false
			}
		}
		// A linkage that its load has bent away from the skeleton may be as near a fork.
		w.nearFork = w.bones.CanFork() && (!w.bones.Join(from.X) || w.bones.Walk(to.Target.X) < 1)
	}
	return w.nearFork && turn > forkTurn
}
