package sparse

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func finite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func TestEmptyMatrices(t *testing.T) {
	for _, m := range []*model{{}, {[]int{0, 0}, [][]int{{0, 1, 0}, {}}, []bool{false, true}}} {
		p := m.analyze()
		f, g := NewLDL[float64](p), NewLDL[complex128](p)
		if want := (Pivots{Smallest: 1}); f.Factor(nil) != want || g.Factor(nil) != want {
			t.Error("an empty matrix has pivots")
		}
		f.Solve(nil, 3)
		g.Solve(nil, 3)
		p.Mul(nil, nil, nil, 4)
		if p.Size() != 0 || p.Len() != 0 || !p.Dense(nil).IsEmpty() {
			t.Errorf("size %d, length %d", p.Size(), p.Len())
		}
	}
}

func TestSmallestPivotRatio(t *testing.T) {
	// d = 4 and 3 - 2*2/4 = 2, whose terms are 3 + 1.
	p := Analyze([]int{2}, nil, nil)
	if got, want := NewLDL[float64](p).Factor([]float64{4, 2, 2, 3}), (Pivots{Smallest: 0.5}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// denseSmallest evaluates the definition of Smallest by dense elimination in the pattern's order.
func denseSmallest(p *Pattern, values []float64) float64 {
	dense, n := p.Dense(values), p.Size()
	a, terms := make([][]float64, n), make([]float64, n)
	for i, u := range p.unknown {
		for _, v := range p.unknown {
			a[i] = append(a[i], dense.At(int(u), int(v)))
		}
		terms[i] = math.Abs(a[i][i])
	}
	smallest := 1.0
	for k := range n {
		smallest = min(smallest, math.Abs(a[k][k])/terms[k])
		for i := k + 1; i < n; i++ {
			l := a[i][k] / a[k][k]
			terms[i] += l * l * math.Abs(a[k][k])
			floats.AddScaled(a[i], -l, a[k])
		}
	}
	return smallest
}

func TestPivotsFollowTheirDefinitionAtAnyScale(t *testing.T) {
	for index, m := range testModels() {
		rng, p := seeded(index), m.analyze()
		values, f := m.values(p, rng, 0.3), NewLDL[float64](p)
		want := f.Factor(values)
		asComplex := NewLDL[complex128](p).Factor(toComplex(make([]float64, p.Len()), values))
		smallest := denseSmallest(p, values)
		requireClose(t, "the smallest ratio", index, []float64{want.Smallest, asComplex.Smallest}, []float64{smallest, smallest}, 1e-8)

		exponent := make([]int, p.Size())
		for i := range exponent {
			exponent[i] = rng.IntN(401) - 200
		}
		p.storedBlocks(func(row, col int32, offset int) {
			for i := p.start[row]; i < p.start[row+1]; i++ {
				for j := p.start[col]; j < p.start[col+1]; j++ {
					values[offset] = math.Ldexp(values[offset], exponent[i]+exponent[j])
					offset++
				}
			}
		})
		if got := f.Factor(values); got != want {
			t.Errorf("model %d: scaling changed %+v to %+v", index, want, got)
		}
	}
}

// freeSprings joins like coordinates of neighbouring points of a grid, which leaves 6 free motions.
func freeSprings(m *model, p *Pattern, stiffness float64) []float64 {
	values := make([]float64, p.Len())
	for _, clique := range m.cliques {
		for node := range 2 {
			a, b := clique[node], clique[2+node]
			for i := 0; i < 9; i += 4 {
				values[p.Offset(a, a)+i] += stiffness
				values[p.Offset(b, b)+i] += stiffness
				values[p.Offset(a, b)+i] -= stiffness
			}
		}
	}
	return values
}

func TestFreeMotionsGiveTinyPivots(t *testing.T) {
	for index, m := range []*model{grid(1, 1, 24, 0), grid(2, 2, 3, 0)} {
		for _, stiffness := range []float64{1e-60, 0.7, 1e60} {
			p := m.analyze()
			values, f := freeSprings(m, p, stiffness), NewLDL[float64](p)
			if got := f.Factor(values); got.Tiny != 6 || got.Negative != 0 || got.Smallest >= tinyRatio {
				t.Errorf("model %d, stiffness %g: %+v, want 6 tiny", index, stiffness, got)
			}
			// A load in equilibrium is still carried.
			load, carried := make([]float64, p.Size()), make([]float64, p.Size())
			p.Mul(load, values, randomVector(seeded(index), p.Size()), 1)
			x := slices.Clone(load)
			f.Solve(x, 1)
			p.Mul(carried, values, x, 1)
			requireClose(t, "the load", index, carried, load, 1e-12)
		}
	}
}

func TestZeroPivotsTakeATypicalSizeAndTheSignOfTheirBlock(t *testing.T) {
	p := Analyze([]int{1, 1, 1}, nil, []bool{false, false, true})
	f, x := NewLDL[float64](p), []float64{1, 1, 1}
	if got, want := f.Factor([]float64{1e4, 0, 0}), (Pivots{Tiny: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	f.Solve(x, 1)
	requireClose(t, "the solution", 0, x, []float64{1e-4, 1e6, -1e6}, 1e-12)
}

func TestZeroAndNaNMatricesAreReported(t *testing.T) {
	m := grid(2, 2, 3, 2)
	rng, p := seeded(1), m.analyze()
	f, x := NewLDL[float64](p), randomVector(rng, p.Size())
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		values := m.values(p, rng, 0)
		values[p.Offset(2, 0)] = bad
		if got := f.Factor(values); got.Tiny == 0 || got.Smallest != 0 {
			t.Errorf("an entry %g gives %+v", bad, got)
		}
	}
	// Nothing of those may linger in the work space.
	if got, want := f.Factor(make([]float64, p.Len())), (Pivots{Tiny: p.Size()}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if f.Solve(x, 1); !finite(x) {
		t.Error("the solution is not finite")
	}
}

func TestNaNDoesNotOutliveItsFactorization(t *testing.T) {
	for index, m := range testModels() {
		rng, p := seeded(index), m.analyze()
		values := toComplex(m.values(p, rng, 0), m.values(p, rng, 0))
		nan := slices.Repeat([]float64{math.NaN()}, p.Len())
		used := NewLDL[complex128](p)
		used.Factor(toComplex(nan, nan))
		if got, want := used.Factor(values), NewLDL[complex128](p).Factor(values); got != want {
			t.Errorf("model %d: got %+v, want %+v", index, got, want)
		}
	}
}
