package sparse

import (
	"runtime"
	"slices"
	"testing"
)

func TestLargeSystemsIgnoreThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for index, m := range []*model{grid(8, 8, 8, 0), grid(4, 4, 70, 1), randomModel(seeded(2), 900)} {
		rng, p := seeded(index), m.analyze()
		if len(p.tasks) < 2 || index < 2 && p.branches[1] == nil {
			t.Fatalf("model %d does not reach the parallel paths", index)
		}
		values, f := m.values(p, rng, 0), NewLDL[float64](p)
		for _, k := range []int{1, 6} {
			b := randomVector(rng, p.Size()*k)
			solve := func(threads int) (Pivots, []float64) {
				runtime.GOMAXPROCS(threads)
				pivots, x := f.Factor(values), slices.Clone(b)
				f.Solve(x, k)
				return pivots, x
			}
			wantPivots, want := solve(1)
			product := make([]float64, len(b))
			p.Mul(product, values, want, k)
			requireClose(t, "the residual", index, product, b, 1e-11)
			for _, threads := range []int{2, 5} {
				if pivots, x := solve(threads); pivots != wantPivots || !slices.Equal(x, want) {
					t.Errorf("model %d: %d threads change the result", index, threads)
				}
			}
		}
	}
}

func TestRepeatedCallsDoNotAllocate(t *testing.T) {
	for index, m := range []*model{grid(1, 1, 24, 5), grid(4, 4, 70, 0)} {
		rng, p := seeded(index), m.analyze()
		values, x, y := m.values(p, rng, 0), make([]float64, 5*p.Size()), make([]float64, 5*p.Size())
		complexValues, z := toComplex(values, values), toComplex(x, x)
		f, g := NewLDL[float64](p), NewLDL[complex128](p)
		allocations := testing.AllocsPerRun(2, func() {
			f.Factor(values)
			g.Factor(complexValues)
			for _, k := range []int{1, 4, 5} {
				f.Solve(x, k)
				g.Solve(z, k)
				p.Mul(y, values, x, k)
			}
		})
		if allocations != 0 {
			t.Errorf("model %d: %g allocations", index, allocations)
		}
	}
}
