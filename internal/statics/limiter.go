package statics

import (
	"math"

	"spacar/internal/equations"
)

const (
	// A load step may turn a part by loadTurn radians. A driven one stays
	// below driveTurn, so that a linkage keeps to its branch.
	loadTurn, driveTurn = 1.5, 0.5
	// farStep bounds a step along a motion that nothing resists, in sizes of the model.
	farStep = 10
)

// A limiter says how far Newton's method may step. A step that is too long is cut off, which
// mostly asks for a smaller load step; or, where that cannot help, it is restrained by springs.
type limiter struct {
	// farStart says that the start is no equilibrium, so that no smaller load step brings the solution nearer.
	farStart bool
	// onPath says that the corrector changes the load too, and must not be restrained.
	onPath bool
	// impatient serves a scout: it gives up a load step whose iterates wander, and spares the last iteration of one that converges.
	impatient bool
	// brisk gives up a load step whose iterates make no headway, as a shorter one costs less.
	brisk bool
	// singular says that the last stiffness was.
	singular bool
}

// A stride is a Newton step as the limiter leaves it.
type stride struct {
	// size and turn are its largest dimensionless displacement and rotation, and fraction is the part that is allowed.
	size, turn, fraction float64
	restrained           bool
}

// shorten judges the step just solved for, and may replace it. With driven, it moves a prescribed variable.
func (l *limiter) shorten(s *Solver, st *equations.State, driven bool) (stride, error) {
	l.singular = s.Singular()
	allowed := loadTurn
	if driven || l.farStart || l.singular {
		allowed = driveTurn
	}
	step := s.measure(st, allowed, l.singular)
	if !(step.fraction < 1) || l.onPath || !l.singular && !l.farStart {
		return step, nil
	}
	err := s.restrain(st, allowed)
	step = s.measure(st, allowed, s.Singular())
	step.restrained, l.farStart = true, true
	return step, err
}

// measure returns the stride of the step last solved for, which nothing bounds if it is unresisted.
func (s *Solver) measure(st *equations.State, allowed float64, unresisted bool) stride {
	step := stride{size: s.Extent(s.static.DX), turn: s.LargestTurn(st.X, s.static.DX)}
	if step.fraction = min(1, allowed/step.turn); unresisted {
		step.fraction = min(step.fraction, farStep/step.size)
	}
	return step
}

// restrain finds the step anew with a spring on every unknown, the weakest
// that makes it short enough and lets it go downhill (Levenberg, 1944).
func (s *Solver) restrain(st *equations.State, allowed float64) error {
	spring := 0.0
	for range 16 {
		if _, err := s.static.Residual(st); err != nil {
			return err
		}
		if spring *= 4; spring == 0 {
			spring = s.static.WeakSpring()
		}
		s.static.SolveRestrained(st, spring)
		if s.measure(st, allowed, true).fraction == 1 && s.Negatives() == 0 {
			break
		}
	}
	return nil
}

// tooLong returns the factor by which to cut the load step, or 0 if the iteration may go on.
// A first step says how much too long the load step is, and only the next few may be cut off.
func (step stride) tooLong(iteration int) (shrink float64) {
	switch {
	case step.fraction < 1 && iteration == 0:
		return max(0.9*step.fraction, math.SmallestNonzeroFloat64)
	case step.fraction < 1 && iteration > 3 || math.IsNaN(step.fraction):
		return 0.25
	}
	return 0
}
