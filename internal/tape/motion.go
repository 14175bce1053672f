package tape

import "slices"

// A Motion holds the values of a tape with their time derivatives. The zero value is ready for use.
type Motion struct {
	tape  *Tape
	cells []cell
}

// A cell is a value with its two rates. For the result of a function, slope is that function's derivative.
type cell struct{ v, d, dd, dual, slope float64 }

// Follow evaluates a tape at x, for a velocity and an acceleration.
func (m *Motion) Follow(t *Tape, parameters, x, velocity, acceleration []float64) {
	m.tape, m.cells = t, slices.Grow(m.cells[:0], t.values)[:t.values]
	cells := m.cells
	clear(cells)
	cells[One].v = 1
	for i, value := range parameters {
		cells[1+i].v = value
	}
	for i := range t.inputs {
		cells[t.first+i] = cell{v: x[i], d: velocity[i], dd: acceleration[i]}
	}
	steps := t.steps
	for i := range steps {
		s := &steps[i]
		switch out, a, b := &cells[s.out], &cells[s.a], &cells[s.b]; s.f {
		case scaled:
			c := s.c * b.v
			out.v += c * a.v
			out.d += c * a.d
			out.dd += c * a.dd
		case product:
			v, d := s.c*b.v, s.c*b.d
			out.v += a.v * v
			out.d += a.d*v + a.v*d
			out.dd += a.dd*v + 2*a.d*d + a.v*(s.c*b.dd)
		default:
			f0, f1, f2, _ := t.at(s.f, a.v)
			out.v, out.d, out.dd, out.slope = f0, f1*a.d, f1*a.dd+f2*a.d*a.d, f1
		}
	}
}

// Outputs writes the outputs and their first and second time derivatives.
func (m *Motion) Outputs(values, rates, accelerations []float64) {
	for k, out := range m.tape.outputs {
		c := &m.cells[out]
		values[k], rates[k], accelerations[k] = c.v, c.d, c.dd
	}
}

// AddGradient adds that of the weighted sum of the outputs, by one backward sweep. Call it once after Follow.
func (m *Motion) AddGradient(weights, gradient []float64) {
	t, cells := m.tape, m.cells
	for k, out := range t.outputs {
		cells[out].dual += weights[k]
	}
	steps := t.steps
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		out, a, b := &cells[s.out], &cells[s.a], &cells[s.b]
		switch w := s.c * out.dual; s.f {
		case scaled:
			a.dual += w * b.v
		case product:
			a.dual += w * b.v
			b.dual += w * a.v
		default:
			a.dual += w * out.slope
		}
	}
	for i := range t.inputs {
		gradient[i] += cells[t.first+i].dual
	}
}
