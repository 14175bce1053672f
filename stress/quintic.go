package stress

import "math"

// points is the number of places at which a beam's equilibrium is evaluated.
// Six make the moment exact under the inertia of a cubic motion.
const points = 6

// quintic is a polynomial in the fraction of a beam's length, constant term first.
type quintic [points]float64

func (p *quintic) at(x float64) float64 {
	return p[0] + x*(p[1]+x*(p[2]+x*(p[3]+x*(p[4]+x*p[5]))))
}

func (p *quintic) slope(x float64) float64 {
	return p[1] + x*(2*p[2]+x*(3*p[3]+x*(4*p[4]+x*5*p[5])))
}

var (
	// abscissae are the Chebyshev-Lobatto points.
	abscissae = lobattoPoints()
	// lagrange[j] is 1 at abscissa j and 0 at the others.
	lagrange = lagrangeBasis()
	// integrals[i][j] is the integral of lagrange[j] from 0 to abscissa i.
	integrals = lagrangeIntegrals()
)

func lobattoPoints() (x [points]float64) {
	for i := range x {
		x[i] = (1 - math.Cos(math.Pi*float64(i)/(points-1))) / 2
	}
	return x
}

func lagrangeBasis() (basis [points]quintic) {
	for j := range basis {
		p := quintic{1}
		for k, root := range abscissae {
			if k == j {
				continue
			}
			var product quintic
			for n, c := range p[:points-1] {
				product[n] -= c * root / (abscissae[j] - root)
				product[n+1] += c / (abscissae[j] - root)
			}
			p = product
		}
		basis[j] = p
	}
	return basis
}

func lagrangeIntegrals() (w [points][points]float64) {
	for i, x := range abscissae {
		for j, p := range lagrange {
			for n, c := range p {
				w[i][j] += c * math.Pow(x, float64(n+1)) / float64(n+1)
			}
		}
	}
	return w
}

// through returns the polynomial with the given values at the abscissae.
func through(values *[points]float64) quintic {
	// Interpolating the differences keeps a constant exact.
	p := quintic{values[0]}
	for j := 1; j < points; j++ {
		step := values[j] - values[0]
		for n := 1; n < points; n++ {
			p[n] += step * lagrange[j][n]
		}
	}
	return p
}
