package plastic

import (
	"math"

	"spacar/internal/vec"
)

// relieved is a member's elastic energy U = ½ E·SE + σ₀·E, as a function of v = (e, u). Its elastic deformations are
//
//	E = e − u + terms,  or for a sine  E = l sin(asin(e/l) − u/l) + terms,
//
// so that inelastic rotations add as angles, and without them the member is its elastic element.
type relieved struct {
	m *Member
	// v is the argument, and preload the multiple of σ₀.
	v       []float64
	preload float64
	// strain is E, stress is ∂U/∂E, and sines has E's second derivatives by e e, e u and u u.
	strain, stress, sines []float64
	// jacobian is ∂E/∂v, and half is S times that.
	jacobian, half    []float64
	gradient, hessian []float64
}

// reliefSpace returns the numbers that a relieved takes.
func (m *Member) reliefSpace() int {
	n := m.Deformations + m.generalized()
	return 2*n + n*n + m.stresses()*(5+2*n)
}

func (m *Member) newRelieved(free *pool) relieved {
	n, rows := m.Deformations+m.generalized(), m.stresses()
	return relieved{
		m: m, v: free.take(n), gradient: free.take(n), hessian: free.take(n * n),
		strain: free.take(rows), stress: free.take(rows), sines: free.take(3 * rows), jacobian: free.take(rows * n), half: free.take(rows * n),
	}
}

// A pool hands out consecutive pieces of a slice.
type pool []float64

func (p *pool) take(n int) []float64 {
	piece := (*p)[:n:n]
	*p = (*p)[n:]
	return piece
}

// evaluate sets E and the gradient at the deformations e and the inelastic strains y.
func (r *relieved) evaluate(e, y []float64) {
	m, v := r.m, r.v
	ne, n, rows, inverse := m.Deformations, len(v), len(r.strain), 1/m.Length
	copy(v, e[:ne])
	u := v[ne:]
	m.relieve(u, y)
	clear(r.jacobian)
	for k := range rows {
		r.strain[k], r.jacobian[k*n+ne+k] = -u[k], -1
		if k < ne {
			r.strain[k], r.jacobian[k*n+k] = e[k]-u[k], 1
		}
	}
	for _, k := range m.Sines {
		sine := e[k] * inverse
		cosine := math.Sqrt(1 - sine*sine)
		sin, cos := sine, cosine
		if u[k] != 0 {
			s, c := math.Sincos(u[k] * inverse)
			sin, cos = sine*c-cosine*s, cosine*c+sine*s
			r.strain[k] = m.Length * sin
		}
		r.jacobian[k*n+k], r.jacobian[k*n+ne+k] = cos/cosine, -cos
		bent := sin * inverse
		r.sines[3*k], r.sines[3*k+1], r.sines[3*k+2] = (cos*sine*inverse/cosine-bent)/(cosine*cosine), bent/cosine, -bent
	}
	for _, t := range m.Terms {
		a, b, row := t.C*inverse*v[t.A], v[t.B], r.jacobian[t.Deformation*n:]
		r.strain[t.Deformation] += a * b
		row[t.A] += t.C * inverse * b
		row[t.B] += a
	}
	clear(r.gradient)
	for k := range rows {
		if r.stress[k] = vec.Dot(r.strain, m.Stiffness[k*rows:]); k < ne {
			r.stress[k] += r.preload * m.Preload[k]
		}
		vec.AddScaled(r.gradient, r.stress[k], r.jacobian[k*n:])
	}
}

// relieve writes u = Σ rowsᵀ y.
func (m *Member) relieve(u, y []float64) {
	clear(u)
	for i := range m.stations {
		s := &m.stations[i]
		for j, strain := range y[s.first:][:s.size] {
			if strain != 0 {
				vec.AddScaled(u, strain, s.rows[j*len(u):])
			}
		}
	}
}

// load adds to all stations' coordinates the forces of minus some generalized stresses.
func (m *Member) load(d, minus []float64) {
	for i := range m.stations {
		s := &m.stations[i]
		for j := range s.size {
			d[s.first+j] -= vec.Dot(minus, s.rows[j*len(minus):])
		}
	}
}

// differentiate sets the Hessian where the energy was last evaluated, with or without the part that the stresses bring.
func (r *relieved) differentiate(geometric bool) {
	m, h := r.m, r.hessian
	ne, n, rows := m.Deformations, len(r.v), len(r.strain)
	clear(r.half)
	clear(h)
	for k := range rows {
		for j, stiffness := range m.Stiffness[k*rows:][:rows] {
			if stiffness != 0 {
				vec.AddScaled(r.half[k*n:][:n], stiffness, r.jacobian[j*n:])
			}
		}
		for i, slope := range r.jacobian[k*n:][:n] {
			if slope != 0 {
				vec.AddScaled(h[i*n:][:n], slope, r.half[k*n:])
			}
		}
	}
	if !geometric {
		return
	}
	for _, k := range m.Sines {
		h[k*n+k] += r.stress[k] * r.sines[3*k]
		h[k*n+ne+k] += r.stress[k] * r.sines[3*k+1]
		h[(ne+k)*n+k] += r.stress[k] * r.sines[3*k+1]
		h[(ne+k)*(n+1)] += r.stress[k] * r.sines[3*k+2]
	}
	for _, t := range m.Terms {
		value := t.C / m.Length * r.stress[t.Deformation]
		h[t.A*n+t.B] += value
		h[t.B*n+t.A] += value
	}
}

// energy returns U where it was last evaluated.
func (r *relieved) energy() float64 {
	return (vec.Dot(r.strain, r.stress) + r.preload*vec.Dot(r.m.Preload, r.strain)) / 2
}
