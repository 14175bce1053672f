package stress

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mathext"
)

// rectangleTorsion returns It and Iw (Dwarshuis, 2022, equations 5.6 and 5.8).
// The search along a tapered beam calls it at every step, so it sums only what differs from a thin strip.
func rectangleTorsion(t, w float64) (it, iw float64) {
	s5, s6, s7 := oddZeta5, 2*oddZeta6, oddZeta7
	for n := 1.0; n*w < 12*t; n += 2 {
		h := math.Tanh(n * math.Pi * w / (2 * t))
		s5 += (h - 1) / math.Pow(n, 5)
		s6 += (1 - h*h) / math.Pow(n, 6)
		s7 += (h - 1) / math.Pow(n, 7)
	}
	const pi5 = math.Pi * math.Pi * math.Pi * math.Pi * math.Pi
	r, a := t/w, t*w
	return a * t * t / 3 * (1 - 192/pi5*r*s5), a * a * a / 144 * (1 + r*r/(pi5*math.Pi)*(13824/math.Pi*r*s7-2304*s6))
}

func oddZeta(s float64) float64 { return mathext.Zeta(s, 0.5) / math.Pow(2, s) }

var oddZeta3, oddZeta5, oddZeta6, oddZeta7 = oddZeta(3), oddZeta(5), oddZeta(6), oddZeta(7)

// rectangleWarping returns Saint-Venant's warping function ω of a rectangle with
// t ≤ w, with the shear ∂ω/∂y − z and ∂ω/∂z + y. With θ = π(½ − y/t), over odd n,
//
//	ω = yz − 8t²/π³ Σ sinh(nπz/t)/cosh(nπw/2t) cos(nθ)/n³.
//
// The series for the shear converges as 1/n² at the short edge, so its slow part
// is summed in closed form.
func rectangleWarping(t, w, y, z float64) (omega, shearY, shearZ float64) {
	const negligible = 23 // the exponent of a term that is dropped
	depth := math.Pi * (w/2 - math.Abs(z)) / t
	if depth > negligible {
		return y * z, 0, 2 * y
	}
	theta := math.Pi * (0.5 - math.Abs(y)/t)
	chi2, chi3 := legendreChi(complex(depth, -theta))
	sumOmega, sumY, sumZ := real(chi3), imag(chi2), real(chi2)

	// What the other short edge adds.
	across := math.Pi * w / t
	for n := 1.0; n*(across-depth) < negligible; n += 2 {
		near, far, both := math.Exp(-n*depth), math.Exp(-n*(across-depth)), math.Exp(-n*across)
		odd, even := -(far+near*both)/(1+both)/(n*n), (far-near*both)/(1+both)/(n*n)
		sin, cos := math.Sincos(n * theta)
		sumOmega, sumY, sumZ = sumOmega+odd*cos/n, sumY+odd*sin, sumZ+even*cos
	}
	signY, signZ, scale := math.Copysign(1, y), math.Copysign(1, z), 8*t/(math.Pi*math.Pi)
	return y*z - signY*signZ*scale*t/math.Pi*sumOmega, -signZ * scale * sumY, 2*y - signY*scale*sumZ
}

// chiSeries holds the coefficients of μ²ᵏ, from k = 1, in ½ ln(μ/2 coth(μ/2)),
// divided as one and as two integrations divide them.
var chiSeries = func() (c [14][2]float64) {
	for i := range c {
		k := float64(i + 1)
		eta := (1 - math.Pow(2, 1-2*k)) * mathext.Zeta(2*k, 1)
		c[i][0] = math.Pow(-1, k+1) * eta / (2 * k * math.Pow(math.Pi, 2*k) * (2*k + 1))
		c[i][1] = c[i][0] / (2*k + 2)
	}
	return c
}()

// legendreChi returns the sums of exp(−nμ)/n² and exp(−nμ)/n³ over odd n, for
// Re μ ≥ 0 and |Im μ| ≤ π/2.
func legendreChi(mu complex128) (chi2, chi3 complex128) {
	scaled := func(c float64, z complex128) complex128 { return complex(c*real(z), c*imag(z)) }
	switch {
	case mu == 0:
		return math.Pi * math.Pi / 8, complex(oddZeta3, 0)
	case real(mu) > 1:
		term := cmplx.Exp(-mu)
		ratio := term * term
		for n := 1.0; n*real(mu) < 18 || n == 1; n += 2 {
			chi2, chi3 = chi2+scaled(1/(n*n), term), chi3+scaled(1/(n*n*n), term)
			term *= ratio
		}
		return chi2, chi3
	}
	square, log := mu*mu, cmplx.Log(scaled(0.5, mu))
	for i := len(chiSeries) - 1; i >= 0; i-- {
		chi2, chi3 = (chi2+complex(chiSeries[i][0], 0))*square, (chi3+complex(chiSeries[i][1], 0))*square
	}
	return math.Pi*math.Pi/8 + mu*(scaled(0.5, log-1)-chi2),
		complex(oddZeta3, 0) - scaled(math.Pi*math.Pi/8, mu) + square*(chi3-scaled(0.25, log-1.5))
}
