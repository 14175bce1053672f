package element

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/tape"
)

// Scratch is working storage for evaluating elements. The zero value is ready
// for use, and stops allocating once it has seen the largest element.
type Scratch struct {
	vectors []vectorState
	weights []r3.Vec
	reals   []float64
	jets    []jet
	beam    beamState
	// sections holds what a rod's inertia needs beside its tape, which works in reals or in motion.
	sections []float64
	motion   tape.Motion
	// angle is the last planar angle that was not zero, with its sine and cosine: neighbours share it.
	angle, sin, cos float64
	// start holds the initial state while an element is built.
	start []float64
}

func resize[T r3.Vec | float64 | jet | vectorState](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}

// evaluate evaluates the vectors at x.
func (s *Scratch) evaluate(vectors []vector, f *frame, x []float64) []vectorState {
	s.vectors = resize(s.vectors, len(vectors))
	for i := range vectors {
		vectors[i].evaluate(f, x, &s.vectors[i])
	}
	return s.vectors
}

// turned returns a planar direction turned by an angle.
func (s *Scratch) turned(direction *r3.Vec, angle float64) (x, y float64) {
	if angle == 0 {
		return direction.X, direction.Y
	}
	if angle != s.angle {
		s.angle = angle
		s.sin, s.cos = math.Sincos(angle)
	}
	return s.cos*direction.X - s.sin*direction.Y, s.cos*direction.Y + s.sin*direction.X
}

// zeros returns n cleared numbers, valid until the next call.
func (s *Scratch) zeros(n int) pool {
	s.reals = resize(s.reals, n)
	clear(s.reals)
	return s.reals
}

// sectionZeros is zeros in storage that a tape leaves alone.
func (s *Scratch) sectionZeros(n int) pool {
	s.sections = resize(s.sections, n)
	clear(s.sections)
	return s.sections
}

// A pool hands out consecutive pieces of a slice.
type pool []float64

func (p *pool) take(n int) []float64 {
	piece := (*p)[:n:n]
	*p = (*p)[n:]
	return piece
}

// scratches serves the one evaluation that building an element takes.
var scratches = sync.Pool{New: func() any { return new(Scratch) }}
