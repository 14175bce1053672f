package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// roundOff is the spacing of float64 at 1.
const roundOff = 0x1p-52

func anyNonZero(v []float64) bool {
	return slices.ContainsFunc(v, func(x float64) bool { return x != 0 })
}

// dot and addScaled serve vectors of a few entries, where a call into BLAS costs more than it saves.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}

func addScaled(dst []float64, c float64, src []float64) {
	src = src[:len(dst)]
	for i := range dst {
		dst[i] += c * src[i]
	}
}

// largest returns the largest magnitude, or NaN if there is one.
func largest(v []float64) float64 {
	most := 0.0
	for _, value := range v {
		most = max(most, math.Abs(value))
	}
	return most
}

func gather(dst, src []float64, places []int) []float64 {
	dst = dst[:len(places)]
	for i, at := range places {
		dst[i] = src[at]
	}
	return dst
}

func scatterAdd(dst, src []float64, places []int) {
	for i, at := range places {
		dst[at] += src[i]
	}
}

// zeroed returns the first n entries of buffer, cleared.
func zeroed(buffer []float64, n int) []float64 {
	clear(buffer[:n])
	return buffer[:n]
}

// point returns the two or three coordinates of a position node as a vector.
func point(x []float64) r3.Vec {
	if len(x) == 2 {
		return r3.Vec{X: x[0], Y: x[1]}
	}
	return r3.Vec{X: x[0], Y: x[1], Z: x[2]}
}

func components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

func length(v r3.Vec) float64 { return math.Sqrt(r3.Dot(v, v)) }
