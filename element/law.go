package element

import "spacar/internal/vec"

// kelvinVoigt is the linear law σ = S e + S_d ė + σ₀.
type kelvinVoigt struct {
	stiffness []float64
	damping   []float64 // nil without damping
	preload   []float64
}

// newKelvinVoigt builds the law with a function that turns coefficients into a matrix.
func newKelvinVoigt(d *Description, matrix func(coefficients []float64) []float64) kelvinVoigt {
	law := kelvinVoigt{stiffness: matrix(d.Stiffness), preload: padded(d.Spec.Preload, len(d.Type.Deformations))}
	if vec.AnyNonZero(d.Spec.Damping) {
		law.damping = matrix(d.Damping)
	}
	return law
}

// diagonal is the matrix of uncoupled springs or dampers.
func diagonal(coefficients []float64) []float64 {
	n := len(coefficients)
	matrix := make([]float64, n*n)
	for i, c := range coefficients {
		matrix[i*n+i] = c
	}
	return matrix
}

// uncoupled gives each deformation the spring and damper that the input names.
func uncoupled(d *Description) kelvinVoigt {
	n := len(d.Type.Deformations)
	d.Stiffness, d.Damping = padded(d.Spec.Stiffness, n), padded(d.Spec.Damping, n)
	return newKelvinVoigt(d, diagonal)
}

// setBending writes s/(1+Φ) [4+Φ, −2+Φ; −2+Φ, 4+Φ] at row and column i of an n × n matrix.
func setBending(matrix []float64, n, i int, s, phi float64) {
	near, far := s*(4+phi)/(1+phi), s*(phi-2)/(1+phi)
	matrix[i*n+i], matrix[i*n+i+1] = near, far
	matrix[(i+1)*n+i], matrix[(i+1)*n+i+1] = far, near
}

// Stress implements Law.
func (l *kelvinVoigt) Stress(e, rate, sigma []float64) {
	copy(sigma, l.preload)
	addMatVec(sigma, l.stiffness, e)
	if l.damping != nil && rate != nil {
		addMatVec(sigma, l.damping, rate)
	}
}

func addMatVec(dst, matrix, v []float64) {
	for i := range dst {
		row, sum := matrix[i*len(v):][:len(v)], 0.0
		for j, value := range v {
			sum += row[j] * value
		}
		dst[i] += sum
	}
}

// Moduli implements Law.
func (l *kelvinVoigt) Moduli(_, stiffness, damping []float64) {
	copy(stiffness, l.stiffness)
	clear(damping[:len(l.stiffness)])
	copy(damping, l.damping)
}

// Energy implements Law.
func (l *kelvinVoigt) Energy(e []float64) float64 {
	sum := 0.0
	for i, ei := range e {
		sum += l.preload[i] * ei
		for j, ej := range e {
			sum += ei * l.stiffness[i*len(e)+j] * ej / 2
		}
	}
	return sum
}

// composed is an element made of the shared parts.
type composed struct {
	kinematics
	kelvinVoigt
	mass        *kinetic
	description *Description
}

// Describe implements Element.
func (c *composed) Describe() *Description { return c.description }

// Inertia implements Element.
func (c *composed) Inertia() Inertia {
	if c.mass == nil || c.mass.massless() {
		return nil
	}
	return c.mass
}
