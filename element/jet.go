package element

import "math"

// A jet is a quantity with its first and second time derivative.
type jet struct{ v, d, dd float64 }

func (a jet) add(b jet) jet       { return jet{a.v + b.v, a.d + b.d, a.dd + b.dd} }
func (a jet) scale(c float64) jet { return jet{c * a.v, c * a.d, c * a.dd} }

func (a jet) mul(b jet) jet {
	return jet{a.v * b.v, a.d*b.v + a.v*b.d, a.dd*b.v + 2*a.d*b.d + a.v*b.dd}
}

// through applies a function whose value and derivatives at a.v are f, f1 and f2.
func (a jet) through(f, f1, f2 float64) jet {
	return jet{f, f1 * a.d, f1*a.dd + f2*a.d*a.d}
}

func (a jet) inverse() jet {
	r := 1 / a.v
	return a.through(r, -r*r, 2*r*r*r)
}

func (a jet) inverseSqrt() jet {
	r := 1 / math.Sqrt(a.v)
	return a.through(r, -0.5*r/a.v, 0.75*r/(a.v*a.v))
}
