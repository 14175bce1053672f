package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
)

var (
	reference gonum.Implementation
	operation = map[bool]blas.Transpose{false: blas.NoTrans, true: blas.Trans}
)

// onEachInstructionSet runs a test on every family of kernels that this processor has.
func onEachInstructionSet(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	defer func() { active = detect() }()
	names := map[instructionSet]string{portable: "portable", avx2: "avx2", avx512: "avx512"}
	for active = portable; active <= detect(); active++ {
		t.Run(names[active], func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

// random returns a matrix with gaps between its rows and nothing after the last.
func random(rng *rand.Rand, rows, cols int, transposed bool) (a []float64, stride int) {
	if transposed {
		rows, cols = cols, rows
	}
	stride = cols + rng.IntN(3)
	a = make([]float64, (rows-1)*stride+cols)
	for i := range a {
		a[i] = 2*rng.Float64() - 1
	}
	return a, stride
}

func TestGemmMatchesBLAS(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, rng *rand.Rand) {
		for trial := range 600 {
			size := [3]int{1 + rng.IntN(20), 1 + trial%53, 1 + rng.IntN(20)}
			if trial%7 == 0 {
				size[trial%3] += 400
			}
			m, n, k := size[0], size[1], size[2]
			transA, transB := rng.IntN(2) == 0, rng.IntN(2) == 0
			alpha, beta := rng.NormFloat64(), []float64{0, 1, -0.7}[rng.IntN(3)]
			a, lda := random(rng, m, k, transA)
			b, ldb := random(rng, k, n, transB)
			got, ldc := random(rng, m, n, false)
			want := slices.Clone(got)
			Gemm(transA, transB, m, n, k, alpha, a, lda, b, ldb, beta, got, ldc)
			reference.Dgemm(operation[transA], operation[transB], m, n, k, alpha, a, lda, b, ldb, beta, want, ldc)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("wrong for %v, transposed %v %v", size, transA, transB)
			}
		}
	})
}

func TestGemmWithoutTermsOnlyScales(t *testing.T) {
	c := []float64{math.NaN(), 3}
	Gemm(false, false, 0, 1, 1, 1, nil, 1, nil, 1, 0, nil, 1)
	Gemm(false, false, 1, 1, 0, 1, nil, 0, nil, 1, 0, c, 1)
	Gemm(true, true, 1, 1, 0, 1, nil, 1, nil, 0, 2, c[1:], 1)
	if !slices.Equal(c, []float64{0, 6}) {
		t.Errorf("got %v, want [0 6]", c)
	}
}

func TestGemmIgnoresThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const n = 301
	a, lda := random(rand.New(rand.NewPCG(3, 4)), n, n, false)
	product := func(threads int) []float64 {
		runtime.GOMAXPROCS(threads)
		c := make([]float64, n*n)
		Gemm(true, false, n, n, n, 1, a, lda, a, lda, 0, c, n)
		return c
	}
	want := make([]float64, n*n)
	reference.Dgemm(blas.Trans, blas.NoTrans, n, n, n, 1, a, lda, a, lda, 0, want, n)
	if serial := product(1); !slices.Equal(serial, product(3)) || !floats.EqualApprox(serial, want, 1e-12) {
		t.Error("the product is wrong or depends on the thread count")
	}
}

func TestProductScattersRows(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, rng *rand.Rand) {
		for trial := range 200 {
			m, n, k := 1+rng.IntN(20), 1+trial%50, 1+rng.IntN(9)
			a, lda := random(rng, m, k, false)
			b, ldb := random(rng, k, n, false)
			got, ldc := random(rng, 2*m, n, false)
			want, rows := slices.Clone(got), make([]int32, m)
			for i := range rows {
				rows[i] = int32(2*i + rng.IntN(2))
				reference.Dgemv(blas.Trans, k, n, -1, b, ldb, a[i*lda:], 1, 1, want[int(rows[i])*ldc:], 1)
			}
			p := Product{M: m, N: n, K: k, Alpha: -1, A: a, ARow: lda, ACol: 1, B: b, Ldb: ldb, C: got, Ldc: ldc, Rows: rows}
			p.Add()
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("wrong for %d x %d x %d", m, n, k)
			}
		}
	})
}

func TestProductRefusesShortOperands(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a product wrote past the end of C")
		}
	}()
	x := make([]float64, 4)
	Gemm(false, false, 2, 2, 2, 1, x, 2, x, 2, 1, make([]float64, 3), 2)
}

func TestDivideRowsMatchesBLAS(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, rng *rand.Rand) {
		for trial := range 100 {
			m, n := 1+rng.IntN(11), 1+trial%TriangleSize
			var triangle Triangle
			const ld = TriangleSize
			upper, scaling := make([]float64, ld*ld), make([]float64, ld*ld)
			for j := range ld {
				triangle.Scale[j], triangle.Cross[j] = rng.NormFloat64(), rng.NormFloat64()
				scaling[j*ld+j], scaling[(j^1)*ld+j] = triangle.Scale[j], triangle.Cross[j]
				for k := range j {
					upper[k*ld+j] = rng.Float64()
					triangle.Upper[k][j] = upper[k*ld+j]
				}
			}
			got, lda := random(rng, m, n, false)
			solved, want := slices.Clone(got), slices.Clone(got)
			reference.Dtrsm(blas.Right, blas.Upper, blas.NoTrans, blas.Unit, m, n, 1, upper, ld, solved, lda)
			reference.Dgemm(blas.NoTrans, blas.NoTrans, m, n, n, 1, solved, lda, scaling, ld, 0, want, lda)
			triangle.DivideRows(m, n, got, lda)
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("wrong for %d x %d", m, n)
			}
		}
	})
}

func TestSubstituteMatchesBLAS(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, rng *rand.Rand) {
		for trial := range 100 {
			n, k, transposed := 1+trial%11, Lanes*(1+trial%3), trial%2 == 0
			l, ldl := random(rng, n, n, false)
			got, _ := random(rng, 1, n*k, false)
			want := slices.Clone(got)
			Substitute(transposed, n, l, ldl, got, k)
			reference.Dtrsm(blas.Left, blas.Lower, operation[transposed], blas.Unit, n, k, 1, l, ldl, want, k)
			if !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("wrong for %d x %d, transposed %v", n, k, transposed)
			}
		}
	})
}

func TestAddBlock3MatchesBLAS(t *testing.T) {
	onEachInstructionSet(t, func(t *testing.T, rng *rand.Rand) {
		for trial := range 26 {
			k, transposed := 1+trial/2, trial%2 == 0
			a, _ := random(rng, 1, 9, false)
			x, _ := random(rng, 1, 3*k, false)
			got, _ := random(rng, 1, 3*k, false)
			want := slices.Clone(got)
			AddBlock3(transposed, (*[9]float64)(a), x, got, k)
			reference.Dgemm(operation[transposed], blas.NoTrans, 3, k, 3, 1, a, 3, x, k, 1, want, k)
			if !floats.EqualApprox(got, want, 1e-14) {
				t.Fatalf("wrong for %d columns, transposed %v", k, transposed)
			}
		}
	})
}

func BenchmarkGemm(b *testing.B) {
	for _, c := range []struct {
		transA, transB bool
		m, n, k        int
	}{
		{false, false, 10000, 4, 60}, {false, false, 10000, 8, 60}, {true, false, 60, 4, 10000}, {true, false, 60, 8, 10000},
		{false, true, 60, 8, 10000}, {true, false, 8, 60, 10000}, {false, false, 1500, 600, 1500}, {true, false, 600, 600, 1500}, {false, true, 600, 600, 1500},
	} {
		b.Run(fmt.Sprintf("%c%c/%dx%dx%d", operation[c.transA], operation[c.transB], c.m, c.n, c.k), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(5, 6))
			x, ldx := random(rng, c.m, c.k, c.transA)
			y, ldy := random(rng, c.k, c.n, c.transB)
			z := make([]float64, c.m*c.n)
			for b.Loop() {
				Gemm(c.transA, c.transB, c.m, c.n, c.k, 1, x, ldx, y, ldy, 0, z, c.n)
			}
			b.ReportMetric(2*float64(c.m)*float64(c.n*c.k)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
	}
}
