package rank

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// frame is the linearized Jacobian of beams between points of six columns.
type frame struct {
	points []r3.Vec
	rows   []Row
	unit   float64 // the length that makes translations dimensionless
}

func (f *frame) clamp(p, class int) {
	for k := range 6 {
		f.rows = append(f.rows, Row{[]int{6*p + k}, []float64{1}, class})
	}
}

func (f *frame) beam(p, q, class int) {
	chord := r3.Sub(f.points[q], f.points[p])
	x := r3.Unit(chord)
	y := r3.Unit(r3.Cross(x, r3.Vec{X: 0.3, Y: 0.5, Z: 0.8}))
	z := r3.Cross(x, y)
	add := func(move, turnP, turnQ r3.Vec) {
		row := Row{Class: class}
		move = r3.Scale(f.unit/r3.Norm(chord), move)
		for n, v := range []r3.Vec{r3.Scale(-1, move), turnP, move, turnQ} {
			first := 6*[]int{p, q}[n/2] + 3*(n%2)
			row.Cols = append(row.Cols, first, first+1, first+2)
			row.Values = append(row.Values, v.X, v.Y, v.Z)
		}
		f.rows = append(f.rows, row)
	}
	var none r3.Vec
	add(x, none, none)
	add(none, r3.Scale(-1, x), x)
	add(z, y, none)
	add(z, none, y)
	add(y, r3.Scale(-1, z), none)
	add(y, none, r3.Scale(-1, z))
}

// tree joins each point to parent(i); bend makes the directions irregular.
func tree(beams int, unit, bend float64, parent func(int) int) *frame {
	f := &frame{points: []r3.Vec{{}}, unit: unit}
	for i := 1; i <= beams; i++ {
		step := r3.Vec{X: 0.8, Y: 0.6 + bend*math.Sin(float64(i)), Z: bend * math.Cos(float64(3*i))}
		f.points = append(f.points, r3.Add(f.points[parent(i)], step))
		f.beam(parent(i), i, 1)
	}
	return f
}

func previous(i int) int { return i - 1 }

func cube(n int, clamped bool) *frame {
	f := &frame{unit: 1}
	for i := range n * n * n {
		f.points = append(f.points, r3.Vec{X: float64(i % n), Y: float64(i / n % n), Z: float64(i / n / n)})
		if clamped && i < n*n {
			f.clamp(i, 0)
			continue
		}
		for _, stride := range []int{1, n, n * n} {
			if i/stride%n > 0 {
				f.beam(i-stride, i, 1)
			}
		}
	}
	return f
}

func (f *frame) eliminate() *Elimination { return Eliminate(6*len(f.points), f.rows) }

func multiply(rows []Row, x []float64) []float64 {
	b := make([]float64, len(rows))
	for i, r := range rows {
		for k, j := range r.Cols {
			b[i] += r.Values[k] * x[j]
		}
	}
	return b
}

func multiplyTrans(cols int, rows []Row, y []float64) []float64 {
	b := make([]float64, cols)
	for i, r := range rows {
		for k, j := range r.Cols {
			b[j] += r.Values[k] * y[i]
		}
	}
	return b
}

func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

// verify checks the null vectors and both solves by their residuals.
func verify(t *testing.T, cols int, rows []Row, e *Elimination) {
	t.Helper()
	size := 0.0
	for _, r := range rows {
		size = max(size, largest(r.Values))
	}
	small := func(what string, residual, solution []float64) {
		t.Helper()
		if r := largest(residual); !(r <= 1e-10*size*largest(solution)) {
			t.Errorf("%s: residual %g for a solution of %g", what, r, largest(solution))
		}
	}
	dependent, free := e.Dependent(), e.FreeColumns()
	for _, i := range dependent[:min(len(dependent), 8)] {
		y := e.LeftNull(i)
		small("left null", multiplyTrans(cols, rows, y), y)
		for k, v := range y {
			if k == i && v != 1 || rows[k].Class > rows[i].Class && v != 0 {
				t.Fatalf("left null vector of row %d is %g in row %d", i, v, k)
			}
		}
	}
	for _, j := range free[:min(len(free), 8)] {
		x := e.RightNull(j)
		small("right null", multiply(rows, x), x)
		if x[j] != 1 {
			t.Errorf("right null vector is %g in its own column", x[j])
		}
	}
	b := make([]float64, max(cols, len(rows)))
	for i := range b {
		b[i] = math.Sin(float64(i + 1))
	}
	x, y := make([]float64, cols), make([]float64, len(rows))
	e.Solve(x, b)
	e.SolveTrans(y, b)
	rx, ry := multiply(rows, x), multiplyTrans(cols, rows, y)
	floats.Sub(rx, b[:len(rx)])
	floats.Sub(ry, b[:len(ry)])
	for _, i := range dependent {
		rx[i] = y[i]
	}
	for _, j := range free {
		ry[j] = x[j]
	}
	small("solve", rx, x)
	small("transposed solve", ry, y)
}

func TestFramesHaveTheirKnownRedundancyAndFreedom(t *testing.T) {
	check := func(name string, f *frame, dependent, free int) {
		t.Run(name, func(t *testing.T) {
			e := f.eliminate()
			if d, n := len(e.Dependent()), len(e.FreeColumns()); d != dependent || n != free {
				t.Fatalf("%d dependent rows and %d free columns, want %d and %d", d, n, dependent, free)
			}
			verify(t, 6*len(f.points), f.rows, e)
		})
	}
	const n = 10000
	for _, unit := range []float64{1, n} {
		for _, bend := range []float64{0, 0.3} {
			f := tree(n, unit, bend, previous)
			check("free chain", f, 0, 6)
			for class := range 3 {
				f.rows = f.rows[:6*n]
				f.clamp(0, class)
				check("cantilever", f, 0, 0)
				f.clamp(n, class)
				check("clamped twice", f, 6, 0)
			}
		}
	}
	check("binary tree", tree(n, 1, 0.3, func(i int) int { return i / 2 }), 0, 6)
	check("star", tree(2000, 1, 0.3, func(int) int { return 0 }), 0, 6)
	f := cube(12, true)
	check("clamped cube", f, len(f.rows)-6*len(f.points), 0)
	f = cube(12, false)
	check("free cube", f, len(f.rows)-6*len(f.points)+6, 6)
}

func TestRowsPickedFromARedundantFrameAreWellConditioned(t *testing.T) {
	for _, unit := range []float64{1, 12} {
		f := cube(12, true)
		for _, r := range f.rows {
			for k, j := range r.Cols {
				if r.Class == 1 && j%6 < 3 {
					r.Values[k] *= unit
				}
			}
		}
		b, x := make([]float64, len(f.rows)), make([]float64, 6*len(f.points))
		random := rand.New(rand.NewPCG(1, 2))
		for i := range b {
			b[i] = random.NormFloat64()
		}
		f.eliminate().Solve(x, b)
		// A spanning tree of whole beams, 33 deep at most, gives about 33^1.5.
		if largest(x) > 2000 {
			t.Errorf("unit deformations move the frame by %g", largest(x))
		}
	}
}

func TestRankOfRandomProductsAgreesWithSingularValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	sparse := func(r, c int) *mat.Dense {
		a := mat.NewDense(r, c, nil)
		for range 2 * max(r, c) {
			a.Set(random.IntN(r), random.IntN(c), random.NormFloat64())
		}
		return a
	}
	for range 500 {
		m, inner, n := 1+random.IntN(30), 1+random.IntN(30), 1+random.IntN(30)
		var a mat.Dense
		a.Mul(sparse(m, inner), sparse(inner, n))
		var svd mat.SVD
		if !svd.Factorize(&a, mat.SVDNone) || svd.Rank(1e-14) != svd.Rank(1e-6) {
			continue
		}
		rows := make([]Row, m)
		for i := range rows {
			rows[i] = Row{Values: a.RawRowView(i), Class: random.IntN(3)}
			floats.Scale(math.Pow(10, 6*random.Float64()), rows[i].Values)
			for j := range n {
				rows[i].Cols = append(rows[i].Cols, j)
			}
		}
		e := Eliminate(n, rows)
		if e.Rank() != svd.Rank(1e-10) {
			t.Fatalf("rank %d, want %d", e.Rank(), svd.Rank(1e-10))
		}
		verify(t, n, rows, e)
	}
}

func TestLowerClassesWinAndDegenerateRowsAreDependent(t *testing.T) {
	e := Eliminate(3, []Row{
		{[]int{0}, []float64{1}, 7},
		{[]int{0, 1}, []float64{1e-20, 1e-20}, 0},
		{[]int{1, 1, 2}, []float64{1, 1, 0}, 1},
		{},
		{[]int{2}, []float64{math.NaN()}, 0},
	})
	if !slices.Equal(e.Dependent(), []int{0, 3, 4}) || !slices.Equal(e.FreeColumns(), []int{2}) {
		t.Errorf("dependent %v, free %v", e.Dependent(), e.FreeColumns())
	}
	if y := e.LeftNull(0); !floats.EqualApprox(y, []float64{1, -1e20, 0.5, 0, 0}, 1e-14) {
		t.Errorf("left null vector %v", y)
	}
	x := make([]float64, 5)
	if n := testing.AllocsPerRun(3, func() { e.Solve(x, x); e.SolveTrans(x, x) }); n != 0 {
		t.Errorf("solving allocates %v times", n)
	}
}

func TestSmallestPivotShowsNearSingularity(t *testing.T) {
	for gap, rank := range map[float64]int{1e-7: 2, 1e-11: 1} {
		e := Eliminate(2, []Row{{[]int{0, 1}, []float64{1, 1}, 0}, {[]int{0, 1}, []float64{1, 1 - gap}, 0}})
		if e.Rank() != rank || rank == 2 && math.Abs(e.SmallestPivot()/gap-1) > 1e-6 {
			t.Errorf("gap %g: rank %d, smallest pivot %g", gap, e.Rank(), e.SmallestPivot())
		}
	}
}

func BenchmarkEliminate(b *testing.B) {
	units := &frame{points: make([]r3.Vec, 16667)}
	for p := range units.points {
		units.clamp(p, 0)
	}
	chain, small := tree(10000, 1, 0.3, previous), tree(4, 1, 0.3, previous)
	chain.clamp(0, 0)
	small.clamp(0, 0)
	for name, f := range map[string]*frame{
		"units": units, "chain": chain, "small": small, "cube": cube(12, true), "free cube": cube(12, false),
		"star": tree(2000, 1, 0.3, func(int) int { return 0 }),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f.eliminate()
			}
		})
	}
}
