package sparse

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func testModels() []*model {
	models := []*model{grid(1, 1, 24, 0), grid(1, 1, 24, 1), grid(1, 1, 24, 5), grid(2, 2, 6, 2), grid(4, 4, 4, 0)}
	models = append(models, &model{[]int{130, 7, 101}, [][]int{{0, 1}, {1, 2}}, make([]bool, 3)})
	for seed := range 40 {
		if m := randomModel(seeded(seed), 1+2*seed); slices.Max(m.sizes) > 0 {
			models = append(models, m)
		}
	}
	return models
}

func requireClose(t *testing.T, what string, index int, got, want []float64, tolerance float64) {
	t.Helper()
	if miss := floats.Distance(got, want, 2) / floats.Norm(want, 2); !(miss <= tolerance) {
		t.Fatalf("model %d: %s is off by %.2g", index, what, miss)
	}
}

func denseSolve(t *testing.T, a mat.Matrix, b []float64, k int) []float64 {
	t.Helper()
	var x mat.Dense
	if err := x.Solve(a, mat.NewDense(len(b)/k, k, b)); err != nil {
		t.Fatal(err)
	}
	return x.RawMatrix().Data
}

func TestMulAndSolveMatchDense(t *testing.T) {
	for index, m := range testModels() {
		rng, p := seeded(index), m.analyze()
		values := m.values(p, rng, 0)
		untouched, dense := slices.Clone(values), p.Dense(values)
		f := NewLDL[float64](p)
		f.Factor(m.values(p, rng, 0.5)) // must leave no trace
		if pivots := f.Factor(values); pivots.Tiny != 0 || !slices.Equal(values, untouched) {
			t.Fatalf("model %d: tiny pivots (%+v) or changed values", index, pivots)
		}
		for _, k := range []int{1, 4, 2 + index} {
			x := randomVector(rng, p.Size()*k)
			var product mat.Dense
			product.Mul(dense, mat.NewDense(p.Size(), k, x))
			y := randomVector(rng, len(x))
			p.Mul(y, values, x, k)
			requireClose(t, "the product", index, y, product.RawMatrix().Data, 1e-14)

			want := denseSolve(t, dense, x, k)
			f.Solve(x, k)
			requireClose(t, "the solution", index, x, want, 1e-10)
		}
	}
}

func TestComplexSolveMatchesItsRealForm(t *testing.T) {
	for index, m := range testModels() {
		rng, p := seeded(index), m.analyze()
		re, im := m.values(p, rng, 0), m.values(p, rng, 0)
		var minusIm, top, bottom, whole mat.Dense
		minusIm.Scale(-1, p.Dense(im))
		top.Augment(p.Dense(re), &minusIm)
		bottom.Augment(p.Dense(im), p.Dense(re))
		whole.Stack(&top, &bottom)

		k := 1 + index%3
		half := p.Size() * k
		b := randomVector(rng, 2*half)
		want, x := denseSolve(t, &whole, b, k), toComplex(b[:half], b[half:])
		f := NewLDL[complex128](p)
		f.Factor(toComplex(re, im))
		f.Solve(x, k)
		for i, z := range x {
			b[i], b[half+i] = real(z), imag(z)
		}
		requireClose(t, "the solution", index, b, want, 1e-10)
	}
}

func TestInertiaMatchesEigenvalues(t *testing.T) {
	for index, m := range testModels() {
		p := m.analyze()
		values := m.values(p, seeded(index), 0.3)
		var eigen mat.EigenSym
		if !eigen.Factorize(p.Dense(values), false) {
			t.Fatal("no eigenvalues")
		}
		want := floats.Count(math.Signbit, eigen.Values(nil))
		if got := NewLDL[float64](p).Factor(values); got.Negative != want || got.Tiny != 0 {
			t.Errorf("model %d: %+v, want %d negative", index, got, want)
		}
	}
}
