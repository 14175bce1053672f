package sparse

import (
	"math"
	"unsafe"
)

// Scalar is the type of a matrix entry. Complex matrices are symmetric, not Hermitian.
type Scalar interface{ float64 | complex128 }

// partsOf is the number of floats in a T. It is a constant in each instantiation, so branches on it
// cost nothing, unlike a type switch.
func partsOf[T Scalar]() int {
	var x T
	return int(unsafe.Sizeof(x) / 8)
}

// asFloats views scalars as their real and imaginary parts. The real kernels do complex arithmetic
// on such views: (re z, im z) times the matrix with the rows w and i w is z w.
func asFloats[T Scalar](x []T) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*partsOf[T]())
}

func realPart[T Scalar](x T) float64 { return *(*float64)(unsafe.Pointer(&x)) }

func fromReal[T Scalar](re float64) (x T) {
	*(*float64)(unsafe.Pointer(&x)) = re
	return x
}

// magnitude is |x|, or for complex x the cheaper |re x| + |im x|.
func magnitude[T Scalar](x T) float64 {
	if unsafe.Sizeof(x) == 8 {
		return math.Abs(*(*float64)(unsafe.Pointer(&x)))
	}
	z := (*[2]float64)(unsafe.Pointer(&x))
	return math.Abs(z[0]) + math.Abs(z[1])
}
