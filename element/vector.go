package element

import (
	"math"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/spatial/r3"
)

// A vector is one of the few primitives from which every element composes its
// deformations and inertia. A scalar primitive lives in the first component.
type vector struct {
	kind vectorKind
	// at and to are the offsets of the nodes among the element's coordinates.
	at, to int
	// dim is the number of coordinates of a position node.
	dim int
	// axis picks the initial direction of a director from the frame.
	axis int
}

type vectorKind int

const (
	point          vectorKind = iota // x_at
	span                             // x_to − x_at
	unitChord                        // span / l
	stretch                          // (l − l₀) / l₀
	director                         // R(λ) n
	planarDirector                   // R(φ) n
	angle                            // one coordinate as it is
	twist                            // l₀ α, for a warping coordinate α
)

// triad returns the directors x′, y′, z′ of the orientation node at offset at,
// whose initial directions start at index first of the frame.
func triad(at, first int) []vector {
	return []vector{{kind: director, at: at, axis: first}, {kind: director, at: at, axis: first + 1}, {kind: director, at: at, axis: first + 2}}
}

// A frame holds the constants that vectors refer to.
type frame struct {
	directions []r3.Vec
	length     float64
}

// columns are the derivatives of a vector by the coordinates that it depends on.
type columns [6]r3.Vec

// vectorState is a vector at one configuration.
type vectorState struct {
	value r3.Vec
	cols  columns
	index [6]int
	count int
	// l is the length of the chord, and unit its direction.
	l    float64
	unit r3.Vec
	// The fields below hold time derivatives, where they were asked for.
	rate, acceleration r3.Vec
	colRate, colAccel  columns
}

func position(x []float64, at, dim int) r3.Vec {
	if dim == 2 {
		return r3.Vec{X: x[at], Y: x[at+1]}
	}
	return r3.Vec{X: x[at], Y: x[at+1], Z: x[at+2]}
}

func (p *vector) chord(x []float64) r3.Vec {
	return r3.Sub(position(x, p.to, p.dim), position(x, p.at, p.dim))
}

func quarterTurn(v r3.Vec) r3.Vec { return r3.Vec{X: -v.Y, Y: v.X} }

// Rotate returns R(λ) n = (λ₀² − λ·λ) n + 2 (λ·n) λ + 2 λ₀ λ × n for the Euler parameters lambda.
func Rotate(lambda []float64, n r3.Vec) r3.Vec {
	s, l := lambda[0], position(lambda, 1, 3)
	return vec.Plus(vec.Plus(r3.Scale(s*s-r3.Dot(l, l), n), 2*r3.Dot(l, n), l), 2*s, r3.Cross(l, n))
}

// directorColumns writes ∂(R n)/∂λ, which is linear in λ.
func directorColumns(lambda []float64, n r3.Vec, cols *columns) {
	s, l := 2*lambda[0], r3.Scale(2, position(lambda, 1, 3))
	c, along := vec.Plus(r3.Cross(l, n), s, n), r3.Dot(l, n)
	cols[0] = c
	cols[1] = r3.Vec{X: along, Y: -c.Z, Z: c.Y}
	cols[2] = r3.Vec{X: c.Z, Y: along, Z: -c.X}
	cols[3] = r3.Vec{X: -c.Y, Y: c.X, Z: along}
}

// evaluate sets the value and the columns.
func (p *vector) evaluate(f *frame, x []float64, s *vectorState) {
	s.count, s.index[0] = 1, p.at
	switch p.kind {
	case point:
		s.value, s.count = position(x, p.at, p.dim), p.dim
		for i := range p.dim {
			s.cols[i], s.index[i] = globalAxes[i], p.at+i
		}
	case span, unitChord, stretch:
		p.evaluateChord(f, x, s)
	case director:
		n := f.directions[p.axis]
		s.value, s.count = Rotate(x[p.at:], n), 4
		s.index = [6]int{p.at, p.at + 1, p.at + 2, p.at + 3}
		directorColumns(x[p.at:], n, &s.cols)
	case planarDirector:
		n := f.directions[p.axis]
		sin, cos := math.Sincos(x[p.at])
		s.value = vec.Plus(r3.Scale(cos, n), sin, quarterTurn(n))
		s.cols[0] = quarterTurn(s.value)
	case angle:
		s.value, s.cols[0] = r3.Vec{X: x[p.at]}, r3.Vec{X: 1}
	case twist:
		s.value, s.cols[0] = r3.Vec{X: f.length * x[p.at]}, r3.Vec{X: f.length}
	}
}

func (p *vector) evaluateChord(f *frame, x []float64, s *vectorState) {
	d := p.chord(x)
	s.value, s.count = d, 2*p.dim
	if p.kind != span {
		s.l = vec.Length(d)
		s.unit = r3.Scale(1/s.l, d)
		s.value = s.unit
	}
	if p.kind == stretch {
		s.value = r3.Vec{X: (s.l - f.length) / f.length}
	}
	u := vec.Components(s.unit)
	for i := range p.dim {
		col := globalAxes[i]
		switch p.kind {
		case unitChord:
			col = r3.Scale(1/s.l, vec.Plus(col, -u[i], s.unit))
		case stretch:
			col = r3.Vec{X: u[i] / f.length}
		}
		s.cols[i], s.index[i] = r3.Scale(-1, col), p.at+i
		s.cols[p.dim+i], s.index[p.dim+i] = col, p.to+i
	}
}

// apply returns the columns times the matching entries of v.
func (s *vectorState) apply(cols *columns, v []float64) r3.Vec {
	var sum r3.Vec
	for k := range s.count {
		sum = vec.Plus(sum, v[s.index[k]], cols[k])
	}
	return sum
}

// differentiate sets all time derivatives of an evaluated vector.
func (p *vector) differentiate(f *frame, x, v, a []float64, s *vectorState) {
	switch p.kind {
	case director:
		directorColumns(v[p.at:], f.directions[p.axis], &s.colRate)
		directorColumns(a[p.at:], f.directions[p.axis], &s.colAccel)
	case planarDirector:
		w := v[p.at]
		s.colRate[0] = r3.Scale(-w, s.value)
		s.colAccel[0] = vec.Plus(r3.Scale(-a[p.at], s.value), -w*w, s.cols[0])
	case unitChord, stretch:
		p.differentiateChord(f, x, v, a, s)
	default:
		s.colRate, s.colAccel = columns{}, columns{}
	}
	s.rate = s.apply(&s.cols, v)
	s.acceleration = r3.Add(s.apply(&s.cols, a), s.apply(&s.colRate, v))
}

// accelerate sets only the acceleration of an evaluated vector.
func (p *vector) accelerate(f *frame, x, v, a []float64, s *vectorState) {
	switch p.kind {
	case director:
		s.acceleration = vec.Plus(s.apply(&s.cols, a), 2, Rotate(v[p.at:], f.directions[p.axis]))
	case point:
		s.acceleration = position(a, p.at, p.dim)
	default:
		p.differentiate(f, x, v, a, s)
	}
}

func (p *vector) differentiateChord(f *frame, x, v, a []float64, s *vectorState) {
	d, dv, da := vec.Components(p.chord(x)), vec.Components(p.chord(v)), vec.Components(p.chord(a))
	var u [3]jet
	var square jet
	for i := range u {
		u[i] = jet{d[i], dv[i], da[i]}
		square = square.add(u[i].mul(u[i]))
	}
	inverse := square.inverseSqrt()
	for i := range u {
		u[i] = u[i].mul(inverse)
	}
	for i := range p.dim {
		col := [3]jet{u[i].scale(1 / f.length)}
		if p.kind == unitChord {
			// Column i of (I − u uᵀ) / l.
			along := u[i].mul(inverse).scale(-1)
			col = [3]jet{along.mul(u[0]), along.mul(u[1]), along.mul(u[2])}
			col[i] = col[i].add(inverse)
		}
		rate := r3.Vec{X: col[0].d, Y: col[1].d, Z: col[2].d}
		accel := r3.Vec{X: col[0].dd, Y: col[1].dd, Z: col[2].dd}
		s.colRate[i], s.colRate[p.dim+i] = r3.Scale(-1, rate), rate
		s.colAccel[i], s.colAccel[p.dim+i] = r3.Scale(-1, accel), accel
	}
}

// addHessian adds w·p″ to the n × n matrix h.
func (p *vector) addHessian(f *frame, s *vectorState, w r3.Vec, h []float64, n int) {
	switch p.kind {
	case planarDirector:
		h[p.at*n+p.at] -= r3.Dot(w, s.value)
	case director:
		addDirectorHessian(h[p.at*n+p.at:], n, f.directions[p.axis], w)
	case stretch:
		taut := w.X / (s.l * f.length)
		p.addChordHessian(taut, -taut, r3.Vec{}, s.unit, h, n)
	case unitChord:
		w = r3.Scale(-1/(s.l*s.l), w)
		across := r3.Dot(w, s.unit)
		p.addChordHessian(across, -3*across, w, s.unit, h, n)
	}
}

// addDirectorHessian adds the second derivative of w·R(λ)dir by λ, which is
// constant, to the first four rows and columns of h, whose stride is n.
func addDirectorHessian(h []float64, n int, dir, w r3.Vec) {
	dir = r3.Scale(2, dir)
	along, cross := r3.Dot(w, dir), r3.Cross(dir, w)
	xy, xz, yz := dir.X*w.Y+dir.Y*w.X, dir.X*w.Z+dir.Z*w.X, dir.Y*w.Z+dir.Z*w.Y
	quaternion{along, cross.X, cross.Y, cross.Z}.addTo(h)
	quaternion{cross.X, 2*dir.X*w.X - along, xy, xz}.addTo(h[n:])
	quaternion{cross.Y, xy, 2*dir.Y*w.Y - along, yz}.addTo(h[2*n:])
	quaternion{cross.Z, xz, yz, 2*dir.Z*w.Z - along}.addTo(h[3*n:])
}

// addChordHessian adds a second derivative by the chord, α I + β u uᵀ + w uᵀ + u wᵀ.
func (p *vector) addChordHessian(alpha, beta float64, weight, unit r3.Vec, h []float64, n int) {
	u, w := vec.Components(unit), vec.Components(weight)
	for i := range p.dim {
		for j := range p.dim {
			value := beta*u[i]*u[j] + w[i]*u[j] + u[i]*w[j]
			if i == j {
				value += alpha
			}
			h[(p.at+i)*n+p.at+j] += value
			h[(p.to+i)*n+p.to+j] += value
			h[(p.at+i)*n+p.to+j] -= value
			h[(p.to+i)*n+p.at+j] -= value
		}
	}
}

// addProducts adds c·AᵀB to the n × n matrix h, where A holds the columns of a,
// and B is a set of columns of b.
func addProducts(c float64, a, b *vectorState, cols *columns, h []float64, n int) {
	for i := range a.count {
		left, row := r3.Scale(c, a.cols[i]), h[a.index[i]*n:]
		for j := range b.count {
			row[b.index[j]] += r3.Dot(left, cols[j])
		}
	}
}

// addTransposed adds colsᵀ w to the entries of out that the vector depends on.
func (s *vectorState) addTransposed(cols *columns, w r3.Vec, out []float64) {
	for k := range s.count {
		out[s.index[k]] += r3.Dot(cols[k], w)
	}
}

// turning reports whether the columns of a differentiated vector change in time.
func (s *vectorState) turning() bool {
	for k := range s.count {
		if s.colRate[k] != (r3.Vec{}) || s.colAccel[k] != (r3.Vec{}) {
			return true
		}
	}
	return false
}
