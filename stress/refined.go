package stress

import "math"

// addWagner adds ½ E (z² − w²/12) φ′², the stress of the edge fibres that a
// twist winds into longer helices (Dwarshuis, 2022, equation 5.10).
func (l *load) addWagner(s *section, modulus, twistRate float64) {
	l.byZZ = modulus * twistRate * twistRate / 2
	l.uniform -= l.byZZ * s.w * s.w / 12
}

// anticlasticBound exceeds the factor by which the anticlastic terms raise the
// stress of bending, for any Poisson's ratio up to ½.
const anticlasticBound = 1.5

// anticlastic is the cross-bending of a wide leaf at the curvature 1/R, whose
// middle surface moves by u = t (B cosh αz cos αz + C sinh αz sin αz)
// (Dwarshuis, 2022, equations 5.44 to 5.48). The zero value is none.
type anticlastic struct {
	alpha, poisson float64
	// b and c are B and C times √(3(1 − ν²)).
	b, c float64
	// membrane is E t/(|R| √(3(1 − ν²))), and bending E/(R (1 − ν²)).
	membrane, bending float64
}

func newAnticlastic(s *section, modulus, nu, curvature float64) anticlastic {
	// Beyond this αw the hyperbolic functions overflow, and only the width of the edge zone would change.
	const widest = 600
	root := math.Sqrt(3 * (1 - nu*nu))
	a := anticlastic{
		alpha: min(math.Sqrt(root*math.Abs(curvature)/s.t), widest/s.w), poisson: nu,
		membrane: modulus * s.t * math.Abs(curvature) / root, bending: modulus * curvature / (1 - nu*nu),
	}
	half := a.alpha * s.w / 2
	sinh, cosh := math.Sinh(half), math.Cosh(half)
	sin, cos := math.Sincos(half)
	scale := nu / (2 * (sinh*cosh + sin*cos))
	a.b, a.c = scale*(sinh*cos-cosh*sin), scale*(sinh*cos+cosh*sin)
	return a
}

// stress returns what is added to the beam's σxx, and σzz.
func (a *anticlastic) stress(y, z float64) (along, across float64) {
	grow := math.Exp(a.alpha * z)
	sin, cos := math.Sincos(a.alpha * z)
	even, odd := (grow+1/grow)/2*cos, (grow-1/grow)/2*sin
	across = y * a.bending * (a.poisson - 2*(a.c*even-a.b*odd))
	return a.membrane*(a.b*even+a.c*odd) + a.poisson*across, across
}
