package tape

import (
	"math"
	"slices"
)

// Tape is a recorded function, which any number of goroutines may evaluate.
type Tape struct {
	steps   []step
	defined []Smooth
	outputs []int
	// The inputs are the values from first on.
	first, inputs, values int
}

// A Point is where a tape is evaluated.
type Point struct {
	Parameters, X []float64
	// Work is storage, which grows as needed.
	Work *[]float64
}

// at returns a function's value and its first three derivatives.
func (t *Tape) at(f Function, a float64) (f0, f1, f2, f3 float64) {
	if f >= firstDefined {
		return t.defined[f-firstDefined](a)
	}
	r, power := 1/a, -1.0
	switch f {
	case Sin:
		sin, cos := math.Sincos(a)
		return sin, cos, -sin, -cos
	case Cos:
		sin, cos := math.Sincos(a)
		return cos, -sin, -cos, sin
	case Sqrt:
		f0, power = math.Sqrt(a), 0.5
	case InverseSqrt:
		f0, power = 1/math.Sqrt(a), -0.5
	default:
		f0 = r
	}
	f1 = power * f0 * r
	f2 = (power - 1) * f1 * r
	return f0, f1, f2, (power - 2) * f2 * r
}

// evaluate returns all values, and behind them room for more numbers, cleared.
func (t *Tape) evaluate(p Point, more int) (v, room []float64) {
	*p.Work = slices.Grow((*p.Work)[:0], t.values+more)[:t.values+more]
	clear(*p.Work)
	v, room = (*p.Work)[:t.values], (*p.Work)[t.values:]
	v[One] = 1
	copy(v[1:t.first], p.Parameters)
	copy(v[t.first:], p.X[:t.inputs])
	for i := range t.steps {
		if s := &t.steps[i]; s.f <= product {
			v[s.out] += s.c * v[s.a] * v[s.b]
		} else {
			v[s.out], _, _, _ = t.at(s.f, v[s.a])
		}
	}
	return v, room
}

// A table has a row over the inputs for each value.
type table struct {
	data []float64
	n    int
}

func (g table) row(v Value) []float64 { return g.data[int(v)*g.n:][:g.n] }

func add(to []float64, c float64, a []float64) {
	for i, value := range a[:len(to)] {
		to[i] += c * value
	}
}

func addTwo(to []float64, c float64, a []float64, d float64, b []float64) {
	a, b = a[:len(to)], b[:len(to)]
	for i := range to {
		to[i] += c*a[i] + d*b[i]
	}
}

// gradients fills the cleared room with those of all values.
func (t *Tape) gradients(v, room []float64) table {
	g := table{room, t.inputs}
	for i := range t.inputs {
		g.row(Value(t.first + i))[i] = 1
	}
	for i := range t.steps {
		switch s := &t.steps[i]; s.f {
		case scaled:
			add(g.row(s.out), s.c*v[s.b], g.row(s.a))
		case product:
			addTwo(g.row(s.out), s.c*v[s.b], g.row(s.a), s.c*v[s.a], g.row(s.b))
		default:
			_, f1, _, _ := t.at(s.f, v[s.a])
			add(g.row(s.out), f1, g.row(s.a))
		}
	}
	return g
}

// pick writes the rows of the outputs.
func (t *Tape) pick(dst []float64, g table) {
	for k, out := range t.outputs {
		copy(dst[k*g.n:], g.row(Value(out)))
	}
}

// Evaluate writes the outputs and, unless it is nil, their Jacobian.
func (t *Tape) Evaluate(p Point, outputs, jacobian []float64) {
	more := 0
	if jacobian != nil {
		more = t.values * t.inputs
	}
	v, room := t.evaluate(p, more)
	for k, out := range t.outputs {
		outputs[k] = v[out]
	}
	if jacobian != nil {
		t.pick(jacobian, t.gradients(v, room))
	}
}

// AddHessian adds that of the weighted sum of the outputs. It is the gradient of a backward sweep.
func (t *Tape) AddHessian(p Point, weights, hessian []float64) {
	size := t.values * t.inputs
	v, room := t.evaluate(p, 2*size+t.values)
	g, h, dual := t.gradients(v, room[:size]), table{room[size : 2*size], t.inputs}, room[2*size:]
	for k, out := range t.outputs {
		dual[out] += weights[k]
	}
	for i := len(t.steps) - 1; i >= 0; i-- {
		s := &t.steps[i]
		switch w, from := s.c*dual[s.out], h.row(s.out); s.f {
		case scaled:
			dual[s.a] += w * v[s.b]
			add(h.row(s.a), s.c*v[s.b], from)
		case product:
			dual[s.a] += w * v[s.b]
			dual[s.b] += w * v[s.a]
			addTwo(h.row(s.a), s.c*v[s.b], from, w, g.row(s.b))
			addTwo(h.row(s.b), s.c*v[s.a], from, w, g.row(s.a))
		default:
			_, f1, f2, _ := t.at(s.f, v[s.a])
			dual[s.a] += w * f1
			addTwo(h.row(s.a), f1, from, w*f2, g.row(s.a))
		}
	}
	add(hessian[:t.inputs*t.inputs], 1, h.data[t.first*t.inputs:])
}

// rates fills the cleared room with the first and second time derivatives of all values.
func (t *Tape) rates(v, velocity, acceleration, room []float64) (d, dd []float64) {
	d, dd = room[:t.values], room[t.values:2*t.values]
	copy(d[t.first:][:t.inputs], velocity)
	copy(dd[t.first:][:t.inputs], acceleration)
	for i := range t.steps {
		s := &t.steps[i]
		if a, b := s.a, s.b; s.f <= product {
			d[s.out] += s.c * (d[a]*v[b] + v[a]*d[b])
			dd[s.out] += s.c * (dd[a]*v[b] + 2*d[a]*d[b] + v[a]*dd[b])
		} else {
			_, f1, f2, _ := t.at(s.f, v[a])
			d[s.out], dd[s.out] = f1*d[a], f1*dd[a]+f2*d[a]*d[a]
		}
	}
	return d, dd
}

// Curvature writes the second time derivative of the outputs at a constant velocity.
func (t *Tape) Curvature(p Point, velocity, outputs []float64) {
	v, room := t.evaluate(p, 2*t.values)
	_, dd := t.rates(v, velocity, nil, room)
	for k, out := range t.outputs {
		outputs[k] = dd[out]
	}
}

// JacobianRates writes the first and second time derivative of the Jacobian.
func (t *Tape) JacobianRates(p Point, velocity, acceleration, first, second []float64) {
	size := t.values * t.inputs
	v, room := t.evaluate(p, 3*size+2*t.values)
	g, g1, g2 := t.gradients(v, room[:size]), table{room[size:], t.inputs}, table{room[2*size:], t.inputs}
	d, dd := t.rates(v, velocity, acceleration, room[3*size:])
	// chain adds the rates of a partial derivative, given with its own, times the gradient of an argument.
	chain := func(out, of Value, c, c1, c2 float64) {
		addTwo(g1.row(out), c, g1.row(of), c1, g.row(of))
		addTwo(g2.row(out), c, g2.row(of), 2*c1, g1.row(of))
		add(g2.row(out), c2, g.row(of))
	}
	for i := range t.steps {
		s := &t.steps[i]
		switch a, b := s.a, s.b; s.f {
		case scaled:
			add(g1.row(s.out), s.c*v[b], g1.row(a))
			add(g2.row(s.out), s.c*v[b], g2.row(a))
		case product:
			chain(s.out, a, s.c*v[b], s.c*d[b], s.c*dd[b])
			chain(s.out, b, s.c*v[a], s.c*d[a], s.c*dd[a])
		default:
			_, f1, f2, f3 := t.at(s.f, v[a])
			chain(s.out, a, f1, f2*d[a], f2*dd[a]+f3*d[a]*d[a])
		}
	}
	t.pick(first, g1)
	t.pick(second, g2)
}
