package sparse

import "math"

// LogDeterminant returns the logarithm of the magnitude of the determinant of the matrix that f has factored last.
func LogDeterminant(f *LDL[float64]) (sum float64) {
	for _, pivot := range f.d {
		sum += math.Log(math.Abs(pivot))
	}
	return sum
}
