package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// negligible is the part of its scale below which a diagonal entry or a pivot is round-off.
const negligible = 1e-13

// splitNull eliminates a nearly symmetric matrix by diagonal pivots, largest
// first relative to scale. It returns the columns that took a pivot, ascending,
// and a basis of the null space that is the identity on the other columns.
func splitNull(a Matrix, scale []float64) (regular []int, null Matrix) {
	work := Sum(a)
	left := span(0, a.Rows)
	regular = []int{}
	for len(left) > 0 {
		best, most := -1, negligible
		for place, i := range left {
			if size := math.Abs(work.At(i, i)) / scale[i]; size > most {
				best, most = place, size
			}
		}
		if best < 0 {
			break
		}
		pivot := left[best]
		left, regular = slices.Delete(left, best, best+1), append(regular, pivot)
		for _, i := range left {
			if factor := work.At(i, pivot) / work.At(pivot, pivot); factor != 0 {
				floats.AddScaled(work.Row(i), -factor, work.Row(pivot))
			}
		}
	}

	null = NewMatrix(a.Rows, len(left))
	v := make([]float64, a.Rows)
	for j, free := range left {
		clear(v)
		v[free] = 1
		for _, pivot := range slices.Backward(regular) {
			v[pivot] = -floats.Dot(work.Row(pivot), v) / work.At(pivot, pivot)
		}
		null.setColumn(j, v)
	}
	slices.Sort(regular)
	return regular, null
}
