// Package vec holds the operations on short vectors that gonum lacks, or for
// which a call into it costs more than it saves.
//
// The functions stand alone, keep no state and allocate nothing, so they suit inner loops.
package vec

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// AnyNonZero reports whether a value is not zero. NaN is not zero.
func AnyNonZero(values []float64) bool {
	for _, v := range values {
		if v != 0 {
			return true
		}
	}
	return false
}

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool { return Largest(values) <= math.MaxFloat64 }

// Largest returns the largest magnitude, or NaN if there is one.
func Largest(values []float64) float64 {
	most := 0.0
	for _, v := range values {
		most = max(most, math.Abs(v))
	}
	return most
}

// AddScaled adds c·src to dst. src may be the longer.
func AddScaled(dst []float64, c float64, src []float64) {
	src = src[:len(dst)]
	for i := range dst {
		dst[i] += c * src[i]
	}
}

// Plus returns a + c·b.
func Plus(a r3.Vec, c float64, b r3.Vec) r3.Vec {
	return r3.Vec{X: a.X + c*b.X, Y: a.Y + c*b.Y, Z: a.Z + c*b.Z}
}

// Length is r3.Norm without its slow guard against overflow.
func Length(v r3.Vec) float64 { return math.Sqrt(r3.Dot(v, v)) }

// Components returns x, y and z, to be indexed.
func Components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Unit avoids the slow scaling of r3.Unit.
func Unit(v r3.Vec) r3.Vec { return r3.Scale(1/Length(v), v) }
