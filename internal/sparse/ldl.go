package sparse

import "math"

// Scalar is the type of a matrix entry. Complex matrices are symmetric, not Hermitian.
type Scalar interface{ float64 | complex128 }

// Pivots sums up D.
type Pivots struct {
	Negative, Tiny int
	Smallest       float64
}

// LDL is a factorization.
type LDL[T Scalar] struct {
	p               *Pattern
	l, d, inv, w, x []T
	mag             []float64
	where           []int32
}

// NewLDL allocates a factorization.
func NewLDL[T Scalar](p *Pattern) *LDL[T] {
	return &LDL[T]{p: p, l: make([]T, p.storage), d: make([]T, p.Size()), inv: make([]T, p.Size()), w: make([]T, p.maxWidth), mag: make([]float64, p.maxWidth), where: make([]int32, p.Size())}
}

func parts[T Scalar](x T) (re, size float64) {
	if z, ok := any(x).(complex128); ok {
		return real(z), math.Abs(real(z)) + math.Abs(imag(z))
	}
	r := any(x).(float64)
	return r, math.Abs(r)
}

func abs[T Scalar](x T) float64 { _, s := parts(x); return s }

func dot[T Scalar](a, b []T) (s T) {
	for i, v := range b {
		s += a[i] * v
	}
	return s
}

// Factor computes L D L^T.
func (f *LDL[T]) Factor(values []T) Pivots {
	r := Pivots{Smallest: 1}
	typical := 0.0
	for _, v := range values {
		typical = max(typical, abs(v))
	}
	if !(typical > 0) {
		typical = 1
	}
	for _, t := range f.p.panels {
		c, n := f.l[t.offset:t.end()], t.width
		clear(c)
		for _, b := range t.loads {
			rs, cs := n, 1
			if b.transposed {
				rs, cs = 1, n
			}
			for i := range int(b.rows) {
				for j := range int(b.cols) {
					c[int(b.to)+i*rs+j*cs] = values[b.from+i*int(b.cols)+j]
				}
			}
		}
		for i, row := range t.rows {
			f.where[row] = int32(i)
		}
		for j := range n {
			f.mag[j] = abs(c[j*n+j])
		}
		scale := func(row, d []T, j int) []T {
			for k, v := range row {
				f.w[k] = v * d[k]
				f.mag[j] += abs(v * f.w[k])
			}
			return f.w[:len(row)]
		}
		for _, u := range t.updates {
			s := &f.p.panels[u.source]
			a := f.l[s.offset:]
			for j := int(u.from); j < int(u.to); j++ {
				col := int(s.rows[j]) - t.first
				w := scale(a[j*s.width:][:s.width], f.d[s.first:], col)
				for i := j; i < len(s.rows); i++ {
					c[int(f.where[s.rows[i]])*n+col] -= dot(a[i*s.width:], w)
				}
			}
		}
		for j := range n {
			w := scale(c[j*n:][:j], f.d[t.first:], j)
			d := c[j*n+j] - dot(c[j*n:], w)
			re, size := parts(d)
			ratio := size / f.mag[j]
			if !(ratio >= 4e-15) {
				r.Tiny++
				if math.IsNaN(ratio) {
					ratio, f.mag[j] = 0, typical
				}
				v := 1e-10 * f.mag[j]
				if f.p.late[t.first+j] {
					v = -v
				}
				var ok bool
				if d, ok = any(v).(T); !ok {
					d = any(complex(v, 0)).(T)
				}
			} else if re < 0 {
				r.Negative++
			}
			r.Smallest = min(r.Smallest, ratio)
			inv := 1 / d
			f.d[t.first+j], f.inv[t.first+j] = d, inv
			for i := j + 1; i < len(t.rows); i++ {
				c[i*n+j] = (c[i*n+j] - dot(c[i*n:], w)) * inv
			}
		}
	}
	return r
}

// Solve solves in place.
func (f *LDL[T]) Solve(x []T, k int) {
	if f.x == nil {
		f.x = make([]T, f.p.Size())
	}
	y := f.x
	for c := range k {
		for i, u := range f.p.unknown {
			y[i] = x[int(u)*k+c]
		}
		for _, t := range f.p.panels {
			for i, row := range t.rows {
				y[row] -= dot(f.l[t.offset+i*t.width:], y[t.first:][:min(i, t.width)])
			}
		}
		for i := range y {
			y[i] *= f.inv[i]
		}
		for s := len(f.p.panels) - 1; s >= 0; s-- {
			t := &f.p.panels[s]
			for i := len(t.rows) - 1; i > 0; i-- {
				for j, v := range f.l[t.offset+i*t.width:][:min(i, t.width)] {
					y[t.first+j] -= v * y[t.rows[i]]
				}
			}
		}
		for i, u := range f.p.unknown {
			x[int(u)*k+c] = y[i]
		}
	}
}
