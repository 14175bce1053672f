package vec

import (
	"math"
	"testing"
)

func TestValuesThatAreNoNumbers(t *testing.T) {
	for _, c := range []struct {
		values          []float64
		finite, nonZero bool
	}{
		{nil, true, false},
		{[]float64{0, math.Copysign(0, -1)}, true, false},
		{[]float64{0, -math.MaxFloat64}, true, true},
		{[]float64{math.Inf(-1), 0}, false, true},
		{[]float64{math.NaN(), 0}, false, true},
		{[]float64{1, math.NaN(), 2}, false, true},
	} {
		if finite, nonZero := Finite(c.values...), AnyNonZero(c.values); finite != c.finite || nonZero != c.nonZero {
			t.Errorf("%v: finite %t and not zero %t, want %t and %t", c.values, finite, nonZero, c.finite, c.nonZero)
		}
	}
}
