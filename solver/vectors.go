package solver

import (
	"gonum.org/v1/gonum/spatial/r3"
)

// roundOff is the spacing of float64 at 1.
const roundOff = 0x1p-52

// dot serves vectors of a few entries, where a call into BLAS costs more than it saves.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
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
