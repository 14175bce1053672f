// Package tape records a function as a list of sums, products and simple functions, and gives its exact derivatives up to the third.
//
// A Recorder makes a Tape, which sweep.go and motion.go evaluate.
package tape

import "slices"

// A Value is a number on a tape that is being recorded.
type Value int32

// One is the constant 1.
const One Value = 0

// A Function has one argument.
type Function uint8

// The functions. The first two are those of a step with two arguments, of which scaled has a constant as its second.
const (
	scaled Function = iota
	product
	Sqrt
	InverseSqrt
	Inverse
	Sin
	Cos
	// firstDefined and those after it come from Recorder.Define.
	firstDefined
)

// A Smooth function returns its value and its first three derivatives.
type Smooth func(a float64) (f0, f1, f2, f3 float64)

// A step adds c·a·b, or f(a), to out.
type step struct {
	c         float64
	out, a, b Value
	f         Function
}

// A Term is C·A·B.
type Term struct {
	C    float64
	A, B Value
}

// Recorder numbers its values: One, the parameters, the inputs, and then what is computed.
type Recorder struct {
	parameters, inputs int
	next               Value
	// zero is a value that no step writes.
	zero    Value
	steps   []step
	defined []Smooth
}

// NewRecorder starts a function of some inputs. Its parameters are not differentiated by.
func NewRecorder(parameters, inputs int) *Recorder {
	zero := Value(1 + parameters + inputs)
	return &Recorder{parameters: parameters, inputs: inputs, zero: zero, next: zero + 1}
}

// Parameter returns parameter i.
func (r *Recorder) Parameter(i int) Value { return Value(1 + i) }

// Input returns input i.
func (r *Recorder) Input(i int) Value { return Value(1 + r.parameters + i) }

// Sum records a sum of terms. That of none is zero, and costs nothing wherever it is used.
func (r *Recorder) Sum(terms ...Term) Value {
	first := len(r.steps)
	for _, t := range terms {
		s := step{t.C, r.next, max(t.A, t.B), min(t.A, t.B), product}
		if s.b < r.Input(0) {
			s.f = scaled
		}
		if s.c != 0 && s.a != r.zero && s.b != r.zero {
			r.steps = append(r.steps, s)
		}
	}
	if len(r.steps) == first {
		return r.zero
	}
	r.next++
	return r.next - 1
}

// Times records c·a·b.
func (r *Recorder) Times(c float64, a, b Value) Value { return r.Sum(Term{c, a, b}) }

// Define makes a function known to this recorder, which takes some two hundred.
func (r *Recorder) Define(f Smooth) Function {
	r.defined = append(r.defined, f)
	return firstDefined + Function(len(r.defined)-1)
}

// Apply records f(a).
func (r *Recorder) Apply(f Function, a Value) Value {
	r.steps = append(r.steps, step{1, r.next, a, One, f})
	r.next++
	return r.next - 1
}

// Finish returns the tape of some outputs, without what they do not depend on.
func (r *Recorder) Finish(outputs []Value) *Tape {
	needed := make([]bool, r.next)
	for _, v := range outputs {
		needed[v] = true
	}
	for _, s := range slices.Backward(r.steps) {
		if needed[s.out] {
			needed[s.a], needed[s.b] = true, true
		}
	}
	t, place := &Tape{first: int(r.Input(0)), inputs: r.inputs, defined: r.defined}, make([]Value, r.next)
	for v := range r.next {
		if place[v] = Value(t.values); needed[v] || v < r.Input(r.inputs) {
			t.values++
		}
	}
	for _, s := range r.steps {
		if needed[s.out] {
			t.steps = append(t.steps, step{s.c, place[s.out], place[s.a], place[s.b], s.f})
		}
	}
	for _, v := range outputs {
		t.outputs = append(t.outputs, int(place[v]))
	}
	return t
}

// A Vector has a few components.
type Vector []Value

// Inputs returns the vector of some inputs from first on.
func (r *Recorder) Inputs(first, count int) Vector {
	return each(count, func(i int) Value { return r.Input(first + i) })
}

// Parameters returns the vector of some parameters from first on.
func (r *Recorder) Parameters(first, count int) Vector {
	return each(count, func(i int) Value { return r.Parameter(first + i) })
}

func each(count int, component func(i int) Value) Vector {
	v := make(Vector, count)
	for i := range v {
		v[i] = component(i)
	}
	return v
}

// Combine records Σ weight·vector.
func (r *Recorder) Combine(weights []float64, vectors ...Vector) Vector {
	return each(len(vectors[0]), func(i int) Value {
		terms := make([]Term, len(vectors))
		for k, v := range vectors {
			terms[k] = Term{weights[k], v[i], One}
		}
		return r.Sum(terms...)
	})
}

// Scale records s·a.
func (r *Recorder) Scale(s Value, a Vector) Vector {
	return each(len(a), func(i int) Value { return r.Times(1, s, a[i]) })
}

// Dot records c·(a·b).
func (r *Recorder) Dot(c float64, a, b Vector) Value {
	terms := make([]Term, len(a))
	for i := range a {
		terms[i] = Term{c, a[i], b[i]}
	}
	return r.Sum(terms...)
}

// Wedge records a₁b₂ − a₂b₁.
func (r *Recorder) Wedge(a, b Vector) Value { return r.Sum(Term{1, a[0], b[1]}, Term{-1, a[1], b[0]}) }

// Cross records a × b.
func (r *Recorder) Cross(a, b Vector) Vector {
	return each(3, func(i int) Value {
		j, k := (i+1)%3, (i+2)%3
		return r.Wedge(Vector{a[j], a[k]}, Vector{b[j], b[k]})
	})
}

// Unit records a/|a| and 1/|a|.
func (r *Recorder) Unit(a Vector) (Vector, Value) {
	inverse := r.Apply(InverseSqrt, r.Dot(1, a, a))
	return r.Scale(inverse, a), inverse
}
