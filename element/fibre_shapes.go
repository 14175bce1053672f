package element

import (
	"math"
	"slices"
	"sync"

	"spacar/internal/plastic"
	"spacar/internal/profile"
)

// A beam's second-order terms take it for a cubic. One with a plastic hinge stays straight instead,
// and would shorten falsely, and lose a fifth too much of its sway stiffness to a normal force.
// So those terms are completed with the parts of the inelastic curvature that a cubic lacks.

// A plasticShape is a curvature, or a rate of twist, that runs as a Legendre polynomial.
type plasticShape struct{ resultant, degree int }

// spatialShapes starts with those of a planar beam.
var spatialShapes = []plasticShape{
	{profile.Mz, 2}, {profile.Mz, 3}, {profile.My, 2}, {profile.My, 3}, {profile.Torque, 1}, {profile.Torque, 2}, {profile.Torque, 3},
}

// legendreAt returns the polynomial of a degree from 1 to 3, on 0 < ξ < 1.
func legendreAt(degree int, xi float64) float64 {
	x := 2*xi - 1
	return [...]float64{1: x, 2: (3*x*x - 1) / 2, 3: (5*x*x - 3) * x / 2}[degree]
}

// A bending is the curvature and the angle about one axis, for a unit of a measure or a shape.
type bending struct {
	resultant   int
	rate, angle field
}

// allShapeTerms integrates the terms of deflection.secondOrder in which a shape takes part.
// A and B count a spatial beam's six measures, and then its shapes.
var allShapeTerms = sync.OnceValue(func() (terms []plastic.Term) {
	g := grids[0]()
	bend := func(resultant int, rate field, start float64) bending {
		return bending{resultant, rate, g.integral(rate).plus(start, g.legendre[0])}
	}
	all := []bending{{}, bend(profile.Torque, g.legendre[0], 0)}
	for _, resultant := range [...]int{profile.My, profile.Mz} {
		all = append(all, bend(resultant, g.line(4, -2), -1), bend(resultant, g.line(-2, 4), 0))
	}
	for _, shape := range spatialShapes {
		all = append(all, bend(shape.resultant, g.legendre[shape.degree], 0))
	}
	for i, a := range all {
		for j, b := range all {
			add := func(deformation int, c float64) {
				if math.Abs(c) > roundOff {
					terms = append(terms, plastic.Term{Deformation: deformation, A: i, B: j, C: c})
				}
			}
			switch {
			case max(i, j) < resultantCount || min(i, j) == 0:
			case a.resultant == b.resultant && a.resultant != profile.Torque:
				// The slope's first two coefficients are exact for a hinge and for an arc alike.
				add(0, (g.coefficient(a.angle, 1)*g.coefficient(b.angle, 1)/3+g.coefficient(a.angle, 2)*g.coefficient(b.angle, 2)/5)/2)
			case a.resultant == profile.My && b.resultant == profile.Mz:
				add(1, -g.total(a.angle, b.rate))
			case a.resultant == profile.Torque && b.resultant == profile.Mz:
				add(2, g.total(g.line(1, 0), a.angle, b.rate))
				add(3, g.total(g.xi, a.angle, b.rate))
			case a.resultant == profile.Torque && b.resultant == profile.My:
				add(4, -g.total(g.line(1, 0), a.angle, b.rate))
				add(5, -g.total(g.xi, a.angle, b.rate))
			}
		}
	}
	return terms
})

// shapeTerms returns those of a member, by its own numbering.
func shapeTerms(deformations, bubbles int, choice Terms) (terms []plastic.Term) {
	layout, shapes := rodLayouts[deformations], len(spatialShapes)
	if deformations < resultantCount {
		shapes = 2
	}
	place := func(i int) (at int, sign float64) {
		if i >= resultantCount+shapes {
			return -1, 0
		} else if i >= resultantCount {
			return 2*deformations + bubbles + i - resultantCount, 1
		}
		at = slices.Index(layout.measures, i)
		return at, layout.sign(at)
	}
	for _, t := range allShapeTerms() {
		row, rowSign := place(t.Deformation)
		a, aSign := place(t.A)
		b, bSign := place(t.B)
		if min(row, a, b) >= 0 && (choice == AllTerms || choice == ElongationTerm && row == 0) {
			terms = append(terms, plastic.Term{Deformation: row, A: a, B: b, C: rowSign * aSign * bSign * t.C})
		}
	}
	return terms
}
