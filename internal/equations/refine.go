package equations

import (
	"math"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
)

// krylov is the storage of solveExactly.
type krylov struct {
	basis           [][]float64
	weights, buffer []float64
}

const krylovSize = 30

// mulStatic writes the product of the whole static matrix with u, the skew part included.
func (s *System) mulStatic(dst, u, buffer []float64) {
	s.pattern.Mul(dst, s.geometric, u, 1)
	s.addMaterial(dst, u)
	s.addSkew(dst, u)
	s.addDrags(dst, u)
	if s.held > 0 {
		s.pattern.Mul(buffer, s.border, u, 1)
		floats.Add(dst, buffer)
		s.pattern.Mul(buffer, s.gram, u, 1)
		floats.AddScaled(dst, s.kappa, buffer)
	}
}

// solveExactly solves the static equations in place by GMRES, with the
// factorization as preconditioner. That brings in the skew stiffness of
// moments, and the digits that a badly conditioned factorization lost. It
// reports whether the error fell below tolerance times the solution.
func (s *System) solveExactly(u []float64, tolerance float64) bool {
	return s.gmres(u, tolerance, func(dst, v, buffer []float64) {
		s.mulStatic(dst, v, buffer)
		s.ldl.Solve(dst, 1)
	})
}

// gmres is that for any matrix, given its product with the factorization's inverse.
func (s *System) gmres(u []float64, tolerance float64, mul func(dst, v, buffer []float64)) bool {
	k := s.krylovStorage()
	inner := func(a, b []float64) (sum float64) {
		for i, w := range k.weights {
			sum += w * a[i] * b[i]
		}
		return sum
	}
	s.ldl.Solve(u, 1)
	size := math.Sqrt(inner(u, u))
	if !(size > 0) {
		return size == 0
	}
	floats.ScaleTo(k.vector(0), 1/size, u)

	// Arnoldi's process, with Givens rotations that keep its matrix h triangular.
	var h [krylovSize][krylovSize + 1]float64
	var cos, sin [krylovSize]float64
	residual := [krylovSize + 1]float64{1}
	steps := 0
	for steps < krylovSize && math.Abs(residual[steps]) > tolerance {
		j, next := steps, k.vector(steps+1)
		mul(next, k.basis[j], k.buffer)
		for i := range j + 1 {
			h[j][i] = inner(next, k.basis[i])
			floats.AddScaled(next, -h[j][i], k.basis[i])
		}
		h[j][j+1] = math.Sqrt(inner(next, next))
		if h[j][j+1] > 0 {
			floats.Scale(1/h[j][j+1], next)
		}
		for i := range j {
			h[j][i], h[j][i+1] = cos[i]*h[j][i]+sin[i]*h[j][i+1], cos[i]*h[j][i+1]-sin[i]*h[j][i]
		}
		// The preconditioned matrix is near the identity, unless the true one is singular.
		radius := math.Hypot(h[j][j], h[j][j+1])
		if !(radius > 1e-5) {
			break
		}
		cos[j], sin[j], h[j][j] = h[j][j]/radius, h[j][j+1]/radius, radius
		residual[j], residual[j+1] = cos[j]*residual[j], -sin[j]*residual[j]
		steps++
	}
	if !(math.Abs(residual[steps]) <= math.Sqrt(tolerance)) {
		return false
	}
	clear(u)
	for j := steps - 1; j >= 0; j-- {
		y := residual[j] / h[j][j]
		vec.AddScaled(residual[:j], -y, h[j][:])
		floats.AddScaled(u, size*y, k.basis[j])
	}
	return true
}

func (s *System) krylovStorage() *krylov {
	if s.krylov == nil {
		s.krylov = &krylov{weights: make([]float64, len(s.u)), buffer: make([]float64, len(s.u))}
	}
	for i, unit := range s.modelUnit {
		s.krylov.weights[i] = 1 / (unit * unit)
	}
	// A stress counts as the displacement that it would give a spring of stiffness κ.
	for i, w := range s.rowWeight {
		if w > 0 {
			s.krylov.weights[s.free+i] = 1 / (w * s.kappa * s.kappa)
		}
	}
	return s.krylov
}

func (k *krylov) vector(j int) []float64 {
	if j == len(k.basis) {
		k.basis = append(k.basis, make([]float64, len(k.buffer)))
	}
	return k.basis[j]
}
