package eigen

import (
	"math"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// Pinnable is a Pencil that can be rid of idle motions: those with neither mass nor
// stiffness, such as the spin of a rod between point masses. They belong to no value,
// but make every factorization singular and its count one of round-off.
type Pinnable interface {
	// Pin holds one element that an idle motion moves, by a spring that only Factor
	// sees. That changes no value, and lowers Freedom by one.
	Pin(motion []float64)
}

const (
	// suspectPivot is the relative pivot that round-off can leave of a zero.
	suspectPivot = 1e-7
	// idleShare is the share of the terms of xᵀKx under which an energy is that of an idle motion.
	// It admits points that lie in line to only nine digits.
	idleShare = 1e-18
)

// pinIdleMotions pins those that it can find.
func (s *search) pinIdleMotions() error {
	pinnable, ok := s.pencil.(Pinnable)
	if !ok {
		return nil
	}
	// At this shift mass and stiffness weigh alike, so only what lacks both is small.
	for s.shift = -s.typical; s.pencil.Freedom() > 0 && s.ctx.Err() == nil; {
		if _, smallest := s.factor(s.shift); smallest >= suspectPivot {
			break
		}
		motion := s.idleMotion()
		if motion == nil {
			break
		}
		pinnable.Pin(motion)
	}
	return s.ctx.Err()
}

// idleMotion returns one, or nil. Iterative refinement towards a zero force removes all else.
func (s *search) idleMotion() []float64 {
	x := s.solve(s.randomBlock(1))
	for range 4 {
		size := vec.Largest(x.data)
		if !(size > 0) || math.IsInf(size, 0) {
			break
		}
		floats.Scale(1/size, x.data)
		least := idleShare * s.terms(s.k, x)[0]
		if s.vanishes(s.k, x, least) && s.vanishes(s.b, x, least/s.typical+massNoise*s.terms(s.b, x)[0]) {
			return x.data
		}
		floats.Sub(x.data, s.solve(s.k.plus(-s.shift, s.b).apply(x)).data)
	}
	return nil
}

// vanishes reports whether xᵀFx is under a bound or is round-off, for an x of size 1.
func (s *search) vanishes(f operator, x block, bound float64) bool {
	everywhere := s.terms(f, block{x.rows, 1, irregular(x.rows)})[0]
	return math.Abs(s.quadratic(f, x)[0]) <= bound+leak*everywhere
}

func (s *search) randomBlock(cols int) block {
	x := s.take(s.pencil.Size(), cols)
	for i := range x.data {
		x.data[i] = s.random.Float64() - 0.5
	}
	return x
}
