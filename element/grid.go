package element

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
)

// A field holds the values of a function of ξ at the points of a grid.
type field []float64

// A grid is a set of Gauss points on 0 < ξ < 1. It integrates and differentiates
// a smooth field through its Legendre series. Elements use it only while they are built.
type grid struct {
	xi, weights field
	// The Legendre polynomials on this interval, their integrals from 0, and their derivatives.
	legendre, integrals, derivatives []field
}

// grids lists the grids from coarse to fine.
var grids = [...]func() *grid{gridOf(32), gridOf(64), gridOf(128)}

func gridOf(n int) func() *grid {
	return sync.OnceValue(func() *grid {
		g := &grid{xi: make(field, n), weights: make(field, n)}
		quad.Legendre{}.FixedLocations(g.xi, g.weights, 0, 1)
		p := []field{g.line(1, 1), g.line(-1, 1)}
		g.integrals, g.derivatives = []field{g.xi}, []field{g.line(0, 0), g.line(2, 2)}
		for k := 1; k < n; k++ {
			f := float64(k)
			p = append(p, p[1].times(p[k]).scale((2*f+1)/(f+1)).plus(-f/(f+1), p[k-1]))
			g.integrals = append(g.integrals, p[k+1].plus(-1, p[k-1]).scale(1/(4*f+2)))
			g.derivatives = append(g.derivatives, g.derivatives[k-1].plus(4*f+2, p[k]))
		}
		g.legendre = p[:n]
		return g
	})
}

func (f field) plus(c float64, other field) field {
	return floats.AddScaledTo(make(field, len(f)), f, c, other)
}
func (f field) times(other field) field { return floats.MulTo(make(field, len(f)), f, other) }
func (f field) scale(c float64) field   { return floats.ScaleTo(make(field, len(f)), c, f) }

// sample returns the field of a function.
func (g *grid) sample(f func(xi float64) float64) field {
	out := make(field, len(g.xi))
	for i, xi := range g.xi {
		out[i] = f(xi)
	}
	return out
}

// line returns the field that runs straight from p to q.
func (g *grid) line(p, q float64) field {
	return g.sample(func(xi float64) float64 { return p + (q-p)*xi })
}

// total returns the integral from 0 to 1 of a product of fields.
func (g *grid) total(first field, more ...field) float64 {
	sum := 0.0
	if len(more) == 2 {
		// Building an element spends its time here.
		a, b, c := first[:len(g.weights)], more[0][:len(g.weights)], more[1][:len(g.weights)]
		for i, weight := range g.weights {
			sum += weight * a[i] * b[i] * c[i]
		}
		return sum
	}
	for i, weight := range g.weights {
		product := weight * first[i]
		for _, f := range more {
			product *= f[i]
		}
		sum += product
	}
	return sum
}

func (g *grid) coefficient(f field, k int) float64 { return float64(2*k+1) * g.total(f, g.legendre[k]) }

func (g *grid) expand(f field, basis []field) field {
	out, weighted := make(field, len(f)), f.times(g.weights)
	for k, p := range g.legendre {
		floats.AddScaled(out, float64(2*k+1)*floats.Dot(weighted, p), basis[k])
	}
	return out
}

// integral returns ∫₀^ξ f.
func (g *grid) integral(f field) field   { return g.expand(f, g.integrals) }
func (g *grid) derivative(f field) field { return g.expand(f, g.derivatives) }

// resolves reports whether the series of a positive field has died out.
func (g *grid) resolves(f field) bool {
	last := len(f) - 1
	return math.Abs(g.coefficient(f, last))+math.Abs(g.coefficient(f, last-1)) < 1e-9*g.total(f)
}

// modes give a field for each measure of a beam: a quantity that is linear in
// them. A nil field is zero.
type modes [maxMeasures]field

// each applies a linear operation to all fields.
func (m modes) each(f func(field) field) modes {
	for i := range m {
		if m[i] != nil {
			m[i] = f(m[i])
		}
	}
	return m
}

func (m modes) plus(c float64, other modes) modes {
	for i, f := range other {
		switch {
		case f == nil || c == 0:
		case m[i] == nil:
			m[i] = f.scale(c)
		default:
			m[i] = m[i].plus(c, f)
		}
	}
	return m
}

// addProducts adds c ∫ weight aᵢ bⱼ to entry i, j of an 8 × 8 matrix.
func (g *grid) addProducts(matrix []float64, c float64, weight field, a, b modes) {
	for i, left := range a {
		for j, right := range b {
			if left != nil && right != nil && c != 0 {
				matrix[i*maxMeasures+j] += c * g.total(weight, left, right)
			}
		}
	}
}
