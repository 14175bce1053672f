package element

import (
	"slices"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A point of a solid is at Σ Nₐ rₐ(x), for the functions N of the body's Moments, and the vectors r: the frame's origin, its axes,
// and each amplitude times each axis. So T = ½ Σ μₐ_b ṙₐ·ṙ_b is the kinetic energy of the mesh, with all convective terms.

func (el *superelement) setMoments() {
	body, own := el.part.Body, el.part.Functions()
	n := el.functions()
	el.moments = make([]float64, n*n)
	for i := range n {
		if i < own {
			vec.AddScaled(el.moments[i*n:][:own], el.part.Density, body.Moments[i*own:][:own])
		} else {
			vec.AddScaled(el.moments[i*n+own:][:el.np], el.part.Density, body.Residual[(i-own)*el.np:][:el.np])
		}
	}
}

// functions counts the vectors.
func (el *superelement) functions() int {
	if el.part.Residual != nil {
		return el.part.Functions() + el.np
	}
	return el.part.Functions()
}

// Inertia implements Element.
func (el *superelement) Inertia() Inertia {
	if el.part.Density == 0 {
		return nil
	}
	return el
}

// momentumRates returns the vectors and Σ μₐ_b r̈_b, with more room in the pool. It leaves their motion in s.
func (el *superelement) momentumRates(s *Scratch, x, v, a []float64, more int) (vectors, rates []float64, room pool) {
	n := el.functions()
	room = s.sectionZeros(18*n + more)
	vectors, rates = room.take(3*n), room.take(3*n)
	accelerations, byAxis, product := room.take(3*n), room.take(3*n), room.take(3*n)
	s.motion.Follow(el.vectors, nil, x, v, a)
	s.motion.Outputs(vectors, room.take(3*n), accelerations)
	// The kernel is fast along rows.
	for i, value := range accelerations {
		byAxis[i%3*n+i/3] = value
	}
	addMatMul(product, 1, byAxis, el.moments, n)
	for i := range rates {
		rates[i] = product[i%3*n+i/3]
	}
	return vectors, rates, room
}

// AddForce implements Inertia.
func (el *superelement) AddForce(s *Scratch, x, v, a, force []float64) {
	_, rates, _ := el.momentumRates(s, x, v, a, 0)
	s.motion.AddGradient(rates, force)
}

// weighedJacobian returns A = ∂r/∂x, and μA.
func (el *superelement) weighedJacobian(s *Scratch, x []float64, room *pool) (jacobian, weighed []float64) {
	n := 3 * el.functions()
	jacobian, weighed = room.take(n*el.nx), room.take(n*el.nx)
	el.vectors.Evaluate(s.at(x), room.take(n), jacobian)
	addMatMul(weighed, 1, el.moments, jacobian, 3*el.nx)
	return jacobian, weighed
}

// AddMass implements Inertia.
func (el *superelement) AddMass(s *Scratch, x, mass []float64) {
	room := s.sectionZeros(3 * el.functions() * (1 + 2*el.nx))
	jacobian, weighed := el.weighedJacobian(s, x, &room)
	addTransposedMul(mass, 1, jacobian, weighed, el.nx)
}

// AddSensitivity implements Inertia: ∂r̈/∂v = 2Ȧ and ∂r̈/∂x = Ä.
func (el *superelement) AddSensitivity(s *Scratch, x, v, a, byVelocity, byPosition []float64) {
	_, rates, room := el.momentumRates(s, x, v, a, 3*el.functions()*(1+4*el.nx))
	_, weighed := el.weighedJacobian(s, x, &room)
	first, second := room.take(len(weighed)), room.take(len(weighed))
	el.vectors.JacobianRates(s.at(x), v, a, first, second)
	addTransposedMul(byVelocity, 2, weighed, first, el.nx)
	addTransposedMul(byPosition, 1, weighed, second, el.nx)
	el.vectors.AddHessian(s.at(x), rates, byPosition)
}

// Loads implements solid.Superelement.
func (el *superelement) Loads(x, v, a, sigma []float64) []float64 {
	s := scratches.Get().(*Scratch)
	defer scratches.Put(s)
	loads := slices.Clone(sigma[:el.ne])
	vectors, rates, _ := el.momentumRates(s, x, v, a, 0)
	for c := range el.part.Corrections {
		loads = append(loads, -vec.Dot(vectors[3:12], rates[12+9*(el.np+c):]))
	}
	return loads
}

// Omission implements solid.Superelement.
func (el *superelement) Omission(x, dx []float64) float64 {
	body, n := el.part.Body, el.part.Boundary()
	if body.Omitted == nil {
		return 0
	}
	var moves, warpings []float64
	for _, f := range body.Interfaces {
		back := quat.Conj(quat.Number{Real: x[3], Imag: x[4], Jmag: x[5], Kmag: x[6]})
		shift := r3.Rotation(back).Rotate(vec.Point(dx[:3]))
		turn := quat.Scale(2*body.Length, quat.Mul(back, quat.Number{Real: dx[3], Imag: dx[4], Jmag: dx[5], Kmag: dx[6]}))
		moves = append(moves, shift.X, shift.Y, shift.Z, turn.Imag, turn.Jmag, turn.Kmag)
		if x, dx = x[7:], dx[7:]; f.Warps {
			warpings, x, dx = append(warpings, body.Length*body.Length*dx[0]), x[1:], dx[1:]
		}
	}
	moves = append(moves, warpings...)
	forces := make([]float64, n)
	addMatVec(forces, body.Omitted, moves)
	return vec.Dot(moves, forces) * el.part.Density * el.part.Density / el.part.Modulus
}
