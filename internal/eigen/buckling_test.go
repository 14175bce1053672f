package eigen

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// euler returns the first buckling factors of a cantilever.
func euler(n int, load float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = math.Pow(math.Pi*(float64(i)+0.5), 2) / load
	}
	return values
}

func TestBucklingOfColumns(t *testing.T) {
	for _, unit := range []float64{1, 1e-6} {
		for name, c := range map[string]struct {
			loads []float64
			want  []float64
		}{
			"compression":    {[]float64{1e-5}, euler(3, 1e-5)},
			"tension":        {[]float64{-2}, euler(1, -2)},
			"both":           {[]float64{1, -2}, append(euler(3, 1), euler(1, -2)...)},
			"mostly tension": {[]float64{1, -1e5}, append(euler(3, 1), euler(1, -1e5)...)},
			"six copies":     {[]float64{1, 1, 1, 1, 1, 1}, slices.Repeat(euler(1, 1), 3)},
		} {
			m := new(model)
			for _, load := range c.loads {
				m.beam(1000/len(c.loads), unit, true, load)
			}
			modes, err := Buckling(t.Context(), m, 3)
			expect(t, name, modes, err, c.want, 1e-8)
		}
	}
}

func TestBucklingWithFewFactors(t *testing.T) {
	for _, loads := range [][]float64{{}, {2}, {4, 2, -5}} {
		m := new(model)
		var want []float64
		for _, load := range loads {
			m.chain(20, 20, 0, true)
			m.b, want = append(m.b, single(load, m.size-1)), append(want, 1/load)
		}
		m.chain(20, 1, 0, true)
		modes, err := Buckling(t.Context(), m, 5)
		expect(t, "Buckling", modes, err, want, 1e-10)
		modes, err = AllBuckling(m, m.basis(true))
		expect(t, "AllBuckling", modes, err, want, 1e-10)
		modes, err = MatricesBuckling(m.dense())
		expect(t, "MatricesBuckling", modes, err, want, 1e-10)
	}
}

func TestBucklingNeedsDefiniteStiffness(t *testing.T) {
	free, unstable := new(model), new(model)
	free.beam(20, 1, false, 1)
	unstable.chain(5, -1, 1, true)
	for _, m := range []*model{free, unstable} {
		_, sparse := Buckling(t.Context(), m, 2)
		_, dense := AllBuckling(m, m.basis(true))
		_, matrices := MatricesBuckling(m.dense())
		for _, err := range []error{sparse, dense, matrices} {
			if !errors.Is(err, ErrSingular) {
				t.Errorf("error %v", err)
			}
		}
	}
}

func TestFollowerLoadWithoutDivergenceHasNoFactor(t *testing.T) {
	// b is nilpotent, in rotated axes.
	c, s := math.Cos(0.3), math.Sin(0.3)
	modes, err := MatricesBuckling(identity(2).dense(), mat.NewDense(2, 2, []float64{-c * s, c * c, -s * s, c * s}))
	expect(t, "nilpotent", modes, err, nil, 0)
}

func TestBucklingAgreesWithAllOnRandomNetworks(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 8))
		m := &model{size: 5 + random.IntN(120), k: []term{single(1, 0)}}
		loaded, pulled := random.Float64(), random.Float64()
		for i := 1; i < m.size; i++ {
			m.k = append(m.k, spring(math.Pow(1e-4, random.Float64()), i, random.IntN(i)))
			if random.IntN(8) == 0 {
				m.constraints = append(m.constraints, spring(1, i, random.IntN(i)))
			}
			if random.Float64() < loaded {
				m.b = append(m.b, spring(random.Float64()-pulled, i, random.IntN(i)))
			}
		}
		all, err := AllBuckling(m, m.basis(true))
		if err != nil {
			t.Fatal(seed, err)
		}
		n := 1 + random.IntN(15)
		modes, err := Buckling(t.Context(), m, n)
		var want []float64
		for j, v := range all.Values {
			if real(v) > 0 && j < n || real(v) < 0 && len(modes.Values) > len(want) {
				want = append(want, real(v))
			}
		}
		expect(t, fmt.Sprint("seed ", seed), modes, err, want, 1e-8)
	}
}
