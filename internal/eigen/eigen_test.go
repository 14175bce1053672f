package eigen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// expect compares values, relatively, so that a zero must be exact.
func expect(t *testing.T, what string, got Modes, err error, want []float64, tolerance float64) {
	t.Helper()
	if err != nil || len(got.Values) != len(want) {
		t.Errorf("%s: %d values, want %d; error %v", what, len(got.Values), len(want), err)
		return
	}
	for j, v := range got.Values {
		if !(cmplx.Abs(v-complex(want[j], 0)) <= tolerance*math.Abs(want[j])) {
			t.Errorf("%s: value %d is %.13g, want %.13g", what, j, v, want[j])
			return
		}
	}
}

// checkVectors verifies the constraints, and that the vectors are orthonormal in the mass.
func checkVectors(t *testing.T, what string, m *model, modes Modes) {
	t.Helper()
	x := fromColumns(m.size, modes.Vectors)
	gram := x.inner(operator(m.MulB).apply(x))
	floats.Sub(gram.data, identity(x.cols).data)
	if e := vec.Largest(gram.data); !(e < 1e-6) {
		t.Errorf("%s: vectors are %g from orthonormal", what, e)
	}
	violation := newBlock(x.rows, x.cols)
	mulTerms(m.constraints, violation.data, x.data, x.cols)
	if e := vec.Largest(violation.data); e > 1e-10*vec.Largest(x.data) {
		t.Errorf("%s: constraints are violated by %g", what, e)
	}
}

// Each builds a model and returns all its values.
var vibrations = map[string]func(m *model) []float64{
	"one mass":     func(m *model) []float64 { return m.chain(1, 3, 2, true) },
	"short chain":  func(m *model) []float64 { return m.chain(5, 3, 2, true) },
	"chain":        func(m *model) []float64 { return m.chain(120, 1e7, 1e-15, true) },
	"free chain":   func(m *model) []float64 { return m.chain(100, 1e-4, 7, false) },
	"no stiffness": func(m *model) []float64 { return m.chain(90, 0, 2, true) },
	"no mass":      func(m *model) []float64 { m.chain(30, 1, 0, true); return nil },
	"copies": func(m *model) (v []float64) {
		for range 11 {
			v = append(v, m.chain(12, 3, 2, true)...)
		}
		return v
	},
	"free copies": func(m *model) (v []float64) {
		for i := range 14 {
			v = append(v, m.chain(9, 3, 1+float64(i%2), false)...)
		}
		return v
	},
	"all equal": func(m *model) (v []float64) {
		for range 100 {
			v = append(v, m.chain(1, 3, 2, true)...)
		}
		return v
	},
	"wide range": func(m *model) []float64 {
		return slices.Concat(m.chain(4, 1e-4, 1, false), m.chain(3, 1, 1e-3, true), m.chain(20, 1e7, 1e-3, true))
	},
	"tiny masses": func(m *model) []float64 {
		return slices.Concat(m.chain(4, 1, 1, true), m.chain(20, 1, 1e-15, true))
	},
	"few tiny masses": func(m *model) []float64 {
		return slices.Concat(m.chain(8, 1, 1, true), m.chain(3, 1, 1e-15, true))
	},
	"mostly tiny masses": func(m *model) []float64 {
		return slices.Concat(m.chain(60, 1e-4, 1, false), m.chain(70, 1e3, 1e-15, true))
	},
	"loose masses": func(m *model) []float64 {
		return slices.Concat(m.chain(2, 0, 1, true), m.chain(60, 1, 1, false), m.chain(60, 2, 1, true))
	},
	"unstable": func(m *model) []float64 {
		return slices.Concat(m.chain(2, -1e6, 1, true), m.chain(3, -1e-3, 1, false), m.chain(100, 1, 1, true))
	},
	"massless joints": func(m *model) []float64 {
		m.chain(7*15, 15, 0, true)
		for i := range 7 {
			m.b = append(m.b, single(2, 15*i+14))
		}
		return new(model).chain(7, 1, 2, true)
	},
	"massless and unstable": func(m *model) []float64 {
		m.chain(2, -1, 0, true)
		return m.chain(60, 1, 1, true)
	},
	"neither mass nor stiffness": func(m *model) []float64 {
		m.chain(1, 0, 0, true)
		m.chain(3, 1, 0, false)
		return m.chain(60, 1, 1, true)
	},
	"negative mass off the constraints": func(m *model) []float64 {
		m.chain(50, 1, 3, true)
		m.chain(50, 2, -1, true)
		for i := range 50 {
			m.constraints = append(m.constraints, spring(10, i, 50+i))
		}
		return new(model).chain(50, 3, 2, true)
	},
	"negative mass": func(m *model) []float64 {
		m.chain(2, 1, -10, true)
		return m.chain(60, 1, 1, true)
	},
}

func TestVibrationAgreesWithClosedForms(t *testing.T) {
	for name, build := range vibrations {
		t.Run(name, func(t *testing.T) {
			m := new(model)
			want := build(m)
			slices.Sort(want)
			check := func(what string, modes Modes, err error, n int) {
				t.Helper()
				expect(t, what, modes, err, want[:min(n, len(want))], 1e-9)
				checkVectors(t, what, m, modes)
				if negative := map[string]int{"negative mass": 2}[name]; modes.NegativeMass != negative {
					t.Errorf("%s: %d negative masses, want %d", what, modes.NegativeMass, negative)
				}
			}
			for _, mix := range []bool{false, true} {
				modes, err := All(m, m.basis(mix))
				check(fmt.Sprint("All, mixed ", mix), modes, err, m.size)
			}
			if m.constraints == nil {
				modes, err := Matrices(m.dense())
				check("Matrices", modes, err, m.size)
			}
			for _, n := range []int{1, 3, 10, 25, 200} {
				modes, err := Lowest(t.Context(), m, n)
				check(fmt.Sprint("Lowest ", n), modes, err, n)
			}
		})
	}
}

func TestVibrationIsIndependentOfAxesAndUnits(t *testing.T) {
	for name, build := range vibrations {
		m := new(model)
		want := build(m)
		slices.Sort(want)
		m.skewAxes(1e-6)
		if m.constraints == nil {
			modes, err := All(m, m.basis(false))
			expect(t, name+", All", modes, err, want, 1e-9)
		}
		modes, err := Lowest(t.Context(), m, 10)
		expect(t, name+", Lowest", modes, err, want[:min(10, len(want))], 1e-9)
	}
}

func TestSlenderBeamTiedToItsMassOrLoad(t *testing.T) {
	for _, load := range []float64{0, 1} {
		m := new(model)
		m.beam(1000, 1, true, load)
		n := m.size
		for i := range n {
			m.constraints = append(m.constraints, spring(1, i, n+i))
		}
		m.size = 2 * n
		for k, b := range m.b { // the mass or the load acts on the tied copy
			m.b[k].at = nil
			for _, i := range b.at {
				m.b[k].at = append(m.b[k].at, n+i)
			}
		}
		solve, want := Lowest, beamValues(5, -1)
		if load != 0 {
			solve, want = Buckling, euler(5, load)
		}
		modes, err := solve(t.Context(), m, 5)
		expect(t, fmt.Sprint("load ", load), modes, err, want, 1e-8)
	}
}

func TestNegativeMassCoupledToPositive(t *testing.T) {
	// det(K - value B) = 3 + 2 value - 2 value², of which the negative root is the negative mass's.
	modes, err := Matrices(mat.NewDense(2, 2, []float64{2e-20, -1, -1, 2e20}), mat.NewDense(2, 2, []float64{1e-20, 0, 0, -2e20}))
	expect(t, "coupled", modes, err, []float64{(1 + math.Sqrt(7)) / 2}, 1e-12)
	if modes.NegativeMass != 1 {
		t.Errorf("%d negative masses", modes.NegativeMass)
	}
}

func TestFreeBodyKeepsItsZerosUnderSkewStiffness(t *testing.T) {
	m := new(model)
	m.chain(30, 1, 1, false)
	m.chain(30, 2, 1, false)
	// The coupling is between two elongations, so it does not see rigid motion.
	m.skew = []term{spring(0.1, 3, 40), spring(-0.1, 4, 40), spring(-0.1, 3, 41), spring(0.1, 4, 41)}
	all, err := All(m, m.basis(true))
	if err != nil || all.Values[0] != 0 || all.Values[1] != 0 || all.Values[2] == 0 {
		t.Fatal(all.Values, err)
	}
	modes, err := Lowest(t.Context(), m, 4)
	expect(t, "Lowest", modes, err, []float64{0, 0, real(all.Values[2]), real(all.Values[3])}, 1e-9)
}

func TestSlenderBeamsInAnyUnit(t *testing.T) {
	for _, unit := range []float64{1, 1e-6, 1e3} {
		for _, n := range []int{1, 6, 10} {
			m := new(model)
			m.beam(1000, unit, true, 0)
			modes, err := Lowest(t.Context(), m, n)
			expect(t, fmt.Sprint("cantilever ", unit, n), modes, err, beamValues(n, -1), 1e-8)
			m = new(model)
			m.beam(1000, unit, false, 0)
			modes, err = Lowest(t.Context(), m, n)
			expect(t, fmt.Sprint("free ", unit, n), modes, err, append([]float64{0, 0}, beamValues(n, 1)...)[:n], 1e-8)
		}
		m := new(model)
		m.beam(100, unit, false, 0)
		modes, err := All(m, m.basis(false))
		modes.Values = modes.Values[:min(3, len(modes.Values))]
		expect(t, "free, dense", modes, err, []float64{0, 0, beamValues(1, 1)[0]}, 1e-8)
	}
}

func TestHopelessConditioningIsRightOrAnError(t *testing.T) {
	for _, elements := range []int{3000, 8000, 20000} {
		m := new(model)
		m.beam(elements, 1, true, 0)
		modes, err := Lowest(t.Context(), m, 1)
		if err == nil {
			expect(t, fmt.Sprint(elements), modes, err, beamValues(1, -1), 1e-8)
		}
		t.Log(elements, err)
	}
}

// Two chains with a skew coupling s between their masses have, for each pair of
// values a and b, the values (a+b)/2 ± sqrt((a-b)²/4 - s²).
func TestSkewStiffnessGivesFlutter(t *testing.T) {
	const n, s = 40, 0.004
	m := new(model)
	a, b := m.chain(n, 1, 1, true), m.chain(n, 1.3, 1, true)
	var want []complex128
	for i := range n {
		m.skew = append(m.skew, spring(s, i, n+i))
		mean, root := complex((a[i]+b[i])/2, 0), cmplx.Sqrt(complex((a[i]-b[i])*(a[i]-b[i])/4-s*s, 0))
		want = append(want, mean-root, mean+root)
	}
	for _, v := range m.chain(3, 1e7, 1e-5, true) {
		want = append(want, complex(v, 0))
	}
	slices.SortStableFunc(want, func(u, v complex128) int { return int(math.Copysign(1, real(u)-real(v))) })
	for name, solve := range map[string]func() (Modes, error){
		"All":      func() (Modes, error) { return All(m, m.basis(true)) },
		"Matrices": func() (Modes, error) { return Matrices(m.dense()) },
		"Lowest":   func() (Modes, error) { return Lowest(t.Context(), m, 7) },
		"Buckling": func() (Modes, error) { return Buckling(t.Context(), m, 7) },
	} {
		modes, err := solve()
		if err != nil || len(modes.Values) != 7 && len(modes.Values) != m.size {
			t.Errorf("%s: %d values, error %v", name, len(modes.Values), err)
			continue
		}
		for j, v := range modes.Values {
			if !(cmplx.Abs(v-want[j]) <= 1e-9*cmplx.Abs(v)) {
				t.Errorf("%s: value %d is %v, want %v", name, j, v, want[j])
			}
		}
	}
}

// The dense and the iterative method share no step but the last, so each checks the other.
func TestLowestAgreesWithAllOnRandomNetworks(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 7))
		decades := func(n float64) float64 { return math.Pow(10, -n*random.Float64()) }
		m := &model{size: 5 + random.IntN(70)}
		stiffnesses, masses, massless := 9*random.Float64(), 12*random.Float64(), random.Float64()
		for i := range m.size {
			if i > 0 {
				m.k = append(m.k, spring(decades(stiffnesses), i, random.IntN(i)))
			}
			if i > 1 && random.IntN(8) == 0 {
				m.constraints = append(m.constraints, spring(1, i, random.IntN(i)))
			}
			if i == 0 || random.Float64() > massless {
				m.b = append(m.b, single(decades(masses), i))
			}
		}
		if ground := random.IntN(3); ground > 0 {
			m.k = append(m.k, single(float64(2*ground-3)*decades(stiffnesses), 0))
		}
		all, err := All(m, m.basis(true))
		if err != nil {
			t.Fatal(seed, err)
		}
		n := 1 + random.IntN(15)
		var want []float64
		for _, v := range all.Values[:min(n, len(all.Values))] {
			want = append(want, real(v))
		}
		modes, err := Lowest(t.Context(), m, n)
		expect(t, fmt.Sprint("seed ", seed), modes, err, want, 1e-8)
		checkVectors(t, fmt.Sprint("seed ", seed), m, modes)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	m := new(model)
	m.chain(30, 1, 1, true)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Lowest(ctx, m, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	m.k[3].weight = math.NaN()
	_, sparse := Lowest(t.Context(), m, 2)
	_, dense := All(m, m.basis(false))
	_, shape := Matrices(identity(2).dense(), identity(3).dense())
	_, coupled := Matrices(mat.NewDense(2, 2, []float64{1, 1, 1, 0}), mat.NewDense(2, 2, []float64{1, 0, 0, 0}))
	if sparse == nil || dense == nil || shape == nil || coupled == nil {
		t.Errorf("errors: %v; %v; %v; %v", sparse, dense, shape, coupled)
	}
}

// pairs has 10,000 unknowns and double values.
func pairs() (*model, []float64) {
	m := new(model)
	values := slices.Concat(m.chain(5000, 1, 1, true), m.chain(5000, 1, 1, true))
	slices.Sort(values)
	return m, values
}

func TestTenModesTakeTwoFactorizations(t *testing.T) {
	for _, n := range []int{9, 10} {
		m, want := pairs()
		modes, err := Lowest(t.Context(), m, n)
		expect(t, "pairs", modes, err, want[:n], 1e-11)
		if m.factors != 2 || m.solves > 20 {
			t.Errorf("%d factorizations and %d solves of four vectors", m.factors, m.solves)
		}
	}
}

func BenchmarkLowest(b *testing.B) {
	m, _ := pairs()
	for b.Loop() {
		if _, err := Lowest(b.Context(), m, 10); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(m.solves)/float64(b.N), "solves/op")
}

func BenchmarkAll(b *testing.B) {
	for _, elements := range []int{3, 250} {
		m := new(model)
		m.beam(elements, 1, true, 0)
		basis := m.basis(false)
		b.Run(fmt.Sprint(m.size), func(b *testing.B) {
			for b.Loop() {
				if _, err := All(m, basis); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
