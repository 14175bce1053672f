package element

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// roundOff is the size below which a coefficient without dimension is taken for zero.
const roundOff = 1e-13

// strainTerms is a strain (γ, κ), or an Ω, as polynomials.
type strainTerms struct{ shift, turn vectorTerms }

func (a strainTerms) plus(c float64, b strainTerms) strainTerms {
	return strainTerms{a.shift.plus(c, b.shift), a.turn.plus(c, b.turn)}
}

func (a strainTerms) bracket(b strainTerms) strainTerms {
	return strainTerms{a.turn.cross(b.shift).plus(1, a.shift.cross(b.turn)), a.turn.cross(b.turn)}
}

// measures returns a beam's measures to first order, with those of warping as given.
func (a strainTerms) measures(warping [2]terms) [maxMeasures]terms {
	u, half := a.shift, vectorTerms{}.plus(0.5, a.turn)
	return [maxMeasures]terms{u[0], a.turn[0], half[1].plus(-1, u[2]), half[1].plus(1, u[2]), half[2].plus(1, u[1]), half[2].plus(-1, u[1]), warping[0], warping[1]}
}

// strainOf applies a rodSection's matrix to some measures.
func strainOf(matrix *[resultantCount]loading, measures *[maxMeasures]terms, least float64) strainTerms {
	var rows [resultantCount]terms
	for i := range rows {
		for k, c := range matrix[i] {
			if math.Abs(c) > roundOff {
				rows[i] = rows[i].plus(c, measures[k])
			}
		}
		rows[i] = rows[i].collected(least)
	}
	return strainTerms{vectorTerms(rows[:3]), vectorTerms(rows[3:])}
}

// bent adds the curvature and twist at rest.
func (a strainTerms) bent(bend r3.Vec) strainTerms {
	components := vec.Components(bend)
	return strainTerms{a.shift, a.turn.plus(1, constantVector(components[:]))}
}

// alongRod is the γ of a rod that is free of stress.
var alongRod = vectorTerms{constant(1)}

// commutators returns what a variation adds to Ω beyond linear theory, at a mean strain of about the curvature k.
// Linear theory takes that for a variation in its turn, which the second bracket undoes.
func (s *rodSection) commutators(mean strainTerms, k vectorTerms, change strainTerms) strainTerms {
	first := mean.bracket(change)
	measures, k1 := first.measures([2]terms{}), change.turn
	sum := strainTerms{}.plus(1.0/12, first).plus(-1.0/144, mean.bracket(strainOf(&s.variation, &measures, 0)))
	third := k.cross(k.cross(alongRod.cross(k1)).plus(1, alongRod.cross(k.cross(k1)))).plus(1, alongRod.cross(k.cross(k.cross(k1))))
	return sum.plus(-1.0/720, strainTerms{shift: third})
}

// omega returns Ω and the warping at the ends, in the variables that a type has.
func (y *rodLayout) omega() (omega strainTerms, warping [2]terms) {
	var all [maxMeasures]terms
	for i, component := range y.components {
		all[component] = variable(i, 1)
	}
	return strainTerms{vectorTerms(all[:3]), vectorTerms(all[3:6])}, [2]terms(all[6:])
}

// deformations returns the blend, and the variation ξ₁ of the strains, of Ω less its value at rest.
// For the strains ξ₀ + s ξ₁, with s from −½ to ½, Magnus's series is
//
//	Ω = ξ₀ + [ξ₀, ξ₁]/12 + [ξ₁, [ξ₁, ξ₀]]/240 − [ξ₀, [ξ₀, [ξ₀, ξ₁]]]/720.
//
// The blend takes out all but the part that linear theory has. Of the last two terms,
// which fourth order does not need, it takes those in the rod's direction: all that a planar rod has.
func (s *rodSection) deformations(bend r3.Vec) (blend series, variation [resultantCount]terms) {
	omega, warping := s.omega()
	measures := omega.measures(warping)
	mean, change := strainOf(&s.mean, &measures, roundOff), strainOf(&s.variation, &measures, roundOff)

	k1 := change.turn
	omega.shift = omega.shift.plus(-1.0/240, k1.cross(k1.cross(alongRod)))
	measures = omega.plus(-1, s.commutators(mean.bent(bend), omega.bent(bend).turn, change)).measures(warping)
	for i, measure := range s.measures {
		blend.add(i, terms(nil).plus(s.sign(i), measures[measure]).collected(roundOff))
	}
	copy(variation[:3], change.shift[:])
	copy(variation[3:], change.turn[:])
	return blend, variation
}
