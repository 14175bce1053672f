package eigen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/sparse"
)

// term is weight * (Σ c_i x_i)².
type term struct {
	weight float64
	at     []int
	c      []float64
}

func single(weight float64, i int) term { return term{weight, []int{i}, []float64{1}} }

func spring(weight float64, i, j int) term { return term{weight, []int{i, j}, []float64{1, -1}} }

// model is a Pencil made of sums of squares, with constraints Σ c_i x_i = 0.
type model struct {
	size              int
	k, b, constraints []term
	skew              []term // weight * (x_i y_j - x_j y_i)

	pattern         *sparse.Pattern
	ldl             *sparse.LDL[float64]
	factors, solves int
}

func (m *model) Size() int    { return m.size }
func (m *model) Freedom() int { return m.size - len(m.constraints) }

func (m *model) Factor(shift float64) (int, float64) {
	m.factors++
	if m.pattern == nil {
		var cliques [][]int
		for _, t := range slices.Concat(m.k, m.b) {
			cliques = append(cliques, t.at)
		}
		late := make([]bool, m.size+len(m.constraints))
		for n, t := range m.constraints {
			cliques, late[m.size+n] = append(cliques, append(slices.Clone(t.at), m.size+n)), true
		}
		m.pattern = sparse.Analyze(slices.Repeat([]int{1}, len(late)), cliques, late)
		m.ldl = sparse.NewLDL[float64](m.pattern)
	}
	values := make([]float64, m.pattern.Len())
	add := func(terms []term, factor float64) {
		for _, t := range terms {
			for a, i := range t.at {
				for b, j := range t.at {
					if i >= j {
						values[m.pattern.Offset(i, j)] += factor * t.weight * t.c[a] * t.c[b]
					}
				}
			}
		}
	}
	add(m.k, 1)
	add(m.b, -shift)
	add(m.constraints, 1+math.Abs(shift)) // keeps the static pivots regular
	for n, t := range m.constraints {
		for a, i := range t.at {
			values[m.pattern.Offset(m.size+n, i)] = t.c[a]
		}
	}
	pivots := m.ldl.Factor(values)
	return pivots.Negative - len(m.constraints), pivots.Smallest
}

func (m *model) Solve(x []float64, k int) {
	m.solves += (k + 3) / 4
	whole := make([]float64, m.pattern.Size()*k)
	copy(whole, x)
	m.ldl.Solve(whole, k)
	copy(x, whole)
}

func mulTerms(terms []term, dst, x []float64, k int) {
	clear(dst)
	for _, t := range terms {
		for v := range k {
			e := 0.0
			for a, i := range t.at {
				e += t.c[a] * x[i*k+v]
			}
			for a, i := range t.at {
				dst[i*k+v] += t.c[a] * (t.weight * e)
			}
		}
	}
}

func (m *model) MulK(dst, x []float64, k int) { mulTerms(m.k, dst, x, k) }
func (m *model) MulB(dst, x []float64, k int) { mulTerms(m.b, dst, x, k) }

func (m *model) MulSkew(dst, x []float64, k int) {
	clear(dst)
	for _, t := range m.skew {
		for v := range k {
			i, j := t.at[0]*k+v, t.at[1]*k+v
			dst[i] += t.weight * x[j]
			dst[j] -= t.weight * x[i]
		}
	}
}

// Typical is the median ratio of the diagonals.
func (m *model) Typical() float64 {
	diagonal := func(terms []term) []float64 {
		d := make([]float64, m.size)
		for _, t := range terms {
			for a, i := range t.at {
				d[i] += t.weight * t.c[a] * t.c[a]
			}
		}
		return d
	}
	k, ratios := diagonal(m.k), []float64{0}
	for i, b := range diagonal(m.b) {
		if b != 0 {
			ratios = append(ratios, math.Abs(k[i]/b))
		}
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// basis spans the constrained space; with mix, by vectors that are not orthogonal and move everything.
func (m *model) basis(mix bool) *mat.Dense {
	v := identity(m.size)
	if n := len(m.constraints); n > 0 {
		c := mat.NewDense(m.size, n, nil)
		for j, t := range m.constraints {
			for a, i := range t.at {
				c.Set(i, j, t.c[a])
			}
		}
		var qr mat.QR
		qr.Factorize(c)
		qr.QTo(v.dense())
		_, rest := partition(m.size, func(j int) bool { return j < n })
		v = v.pick(rest)
	}
	if mix {
		t := identity(v.cols)
		for i := range t.data {
			t.data[i] += 0.3 * math.Sin(float64(i*i+1)) / math.Sqrt(float64(v.cols))
		}
		v = v.times(t)
	}
	return v.dense()
}

func (m *model) dense() (k, b *mat.Dense) {
	return operator(m.MulK).plus(1, m.MulSkew).apply(identity(m.size)).dense(), operator(m.MulB).apply(identity(m.size)).dense()
}

// chain adds n equal masses joined by springs, the first also to the ground if
// fixed, and returns their eigenvalues.
func (m *model) chain(n int, stiffness, mass float64, fixed bool) []float64 {
	values := make([]float64, n)
	for i := range n {
		m.b = append(m.b, single(mass, m.size+i))
		angle := math.Pi * float64(i) / float64(2*n)
		if fixed {
			angle = math.Pi * float64(2*i+1) / float64(4*n+2)
		}
		if i > 0 {
			m.k = append(m.k, spring(stiffness, m.size+i, m.size+i-1))
		} else if fixed {
			m.k = append(m.k, single(stiffness, m.size))
		}
		values[i] = 4 * stiffness / mass * math.Pow(math.Sin(angle), 2)
	}
	m.size += n
	return values
}

// beam adds a cubic beam of unit length, bending stiffness and density, with its
// deflections in the given unit. With a load, B is that of the compression in place of the mass.
func (m *model) beam(n int, unit float64, clamped bool, load float64) {
	l, first := 1/float64(n), m.size
	if clamped {
		first -= 2
	}
	for e := range n {
		add := func(terms *[]term, weight float64, c ...float64) {
			p := first + 2*e
			t := term{weight, []int{p, p + 1, p + 2, p + 3}, []float64{c[0] * unit, c[1], c[2] * unit, c[3]}}
			if p < m.size {
				t.at, t.c = t.at[2:], t.c[2:]
			}
			*terms = append(*terms, t)
		}
		add(&m.k, 1/l, 0, -1, 0, 1)
		add(&m.k, 3/l, 2/l, 1, -2/l, 1)
		for g, u := range []float64{-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526} {
			s, w := (1+u)/2, l/2*[]float64{0.3478548451374538, 0.6521451548625461}[min(g, 3-g)]
			if load == 0 {
				add(&m.b, w, 1-3*s*s+2*s*s*s, l*s*(1-s)*(1-s), s*s*(3-2*s), l*s*s*(s-1))
			} else {
				add(&m.b, w*load, 6*s*(s-1)/l, 1-4*s+3*s*s, 6*s*(1-s)/l, s*(3*s-2))
			}
		}
	}
	m.size = first + 2*n + 2
}

// beamValues returns the roots of cos β cosh β = sign, to the fourth power.
func beamValues(n int, sign float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		beta := math.Pi * (float64(i) + 1 + sign/2)
		for range 20 {
			beta += (math.Cos(beta) - sign/math.Cosh(beta)) / (math.Sin(beta) - sign*math.Tanh(beta)/math.Cosh(beta))
		}
		values[i] = math.Pow(beta, 4)
	}
	return values
}

// transform rewrites the model in coordinates u, with x_i = Σ c_j u_j as the map gives them.
func (m *model) transform(coordinate func(i int) term) {
	for _, terms := range [][]term{m.k, m.b, m.constraints} {
		for n, t := range terms {
			next := term{weight: t.weight}
			for a, i := range t.at {
				x := coordinate(i)
				for b, j := range x.at {
					at := slices.Index(next.at, j)
					if at < 0 {
						at, next.at, next.c = len(next.at), append(next.at, j), append(next.c, 0)
					}
					next.c[at] += t.c[a] * x.c[b]
				}
			}
			terms[n] = next
		}
	}
}

// skewAxes turns each pair of coordinates, and gives every third one a smaller unit.
func (m *model) skewAxes(unit float64) {
	m.transform(func(i int) term {
		if i^1 == m.size {
			return single(1, i)
		}
		angle := float64(i/2 + 1)
		return term{at: []int{i, i ^ 1}, c: []float64{math.Cos(angle), float64(1-i%2*2) * math.Sin(angle)}}
	})
	m.transform(func(i int) term { return term{at: []int{i}, c: []float64{[]float64{unit, 1, 1}[i%3]}} })
}
