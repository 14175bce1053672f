package element

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// planarScrew is the logarithm of a planar pose, in complex numbers. With the chord d
// and the mean direction ψ of the ends, u = g(θ) exp(−iψ) d / l, and g = (θ/2) / sin(θ/2).
type planarScrew struct {
	// across is exp(−iψ)/l at the start, and bend is θ there.
	across complex128
	bend   float64
}

func newPlanarScrew(d *Description, bend float64) *planarScrew {
	sin, cos := math.Sincos(bend / 2)
	return &planarScrew{complex(d.Axes[0].X/d.Length, -d.Axes[0].Y/d.Length) * complex(cos, -sin), bend}
}

// arcFactor returns g and its first three derivatives.
func arcFactor(theta float64) (g, g1, g2, g3 float64) {
	if z := theta * theta; z < 0.25 {
		const c1, c2, c3, c4, c5, c6, c7 = 1.0 / 24, 7.0 / 5760, 31.0 / 967680, 127.0 / 154828800, 73.0 / 3503554560,
			1414477.0 / 2678117105664000, 8191.0 / 612141052723200
		return 1 + z*(c1+z*(c2+z*(c3+z*(c4+z*(c5+z*(c6+z*c7)))))),
			theta * (2*c1 + z*(4*c2+z*(6*c3+z*(8*c4+z*(10*c5+z*(12*c6+z*14*c7)))))),
			2*c1 + z*(12*c2+z*(30*c3+z*(56*c4+z*(90*c5+z*(132*c6+z*182*c7))))),
			theta * (24*c2 + z*(120*c3+z*(336*c4+z*(720*c5+z*(1320*c6+z*2184*c7)))))
	}
	// The derivatives of g sin(θ/2) = θ/2.
	sin, cos := math.Sincos(theta / 2)
	cot := cos / sin
	g = theta / (2 * sin)
	g1 = (1/sin - g*cot) / 2
	g2 = g/4 - g1*cot
	return g, g1, g2, 0.75*g1 + (g/8-1.5*g2)*cot
}

// frame returns exp(−iψ)/l and θ.
func (k *planarScrew) frame(x []float64) (across complex128, theta float64) {
	sin, cos := math.Sincos((x[2] + x[5]) / 2)
	return k.across * complex(cos, -sin), k.bend + x[5] - x[2]
}

func planarChordOf(x []float64) complex128 { return complex(x[3]-x[0], x[4]-x[1]) }

func scaled(c float64, z complex128) complex128 { return complex(c*real(z), c*imag(z)) }

// setColumns writes the rows of u, from its derivatives by the chord's x and by the two angles.
func setColumns(jacobian []float64, byChord, byP, byQ complex128) {
	re, im := real(byChord), imag(byChord)
	*(*[12]float64)(jacobian) = [12]float64{-re, im, real(byP), re, -im, real(byQ), -im, -re, imag(byP), im, re, imag(byQ)}
}

func (k *planarScrew) measure(x, m, jacobian []float64) {
	across, theta := k.frame(x)
	g, g1, _, _ := arcFactor(theta)
	chord := across * planarChordOf(x)
	m[0], m[1], m[2] = g*real(chord), g*imag(chord), theta
	if jacobian != nil {
		setColumns(jacobian, scaled(g, across), complex(-g1, -g/2)*chord, complex(g1, -g/2)*chord)
		jacobian[14], jacobian[17] = -1, 1
	}
}

func (k *planarScrew) addHessian(x, dual, hessian []float64) {
	across, theta := k.frame(x)
	g, g1, g2, _ := arcFactor(theta)
	across *= complex(dual[0], -dual[1])
	chord := across * planarChordOf(x)
	for end, sign := range [2]float64{-1, 1} {
		at, mixed := 2+3*end, complex(sign*g1, -g/2)*across
		for j, value := range [...]float64{0: -real(mixed), 1: imag(mixed), 3: real(mixed), 4: -imag(mixed)} {
			hessian[6*at+j] += value
			hessian[6*j+at] += value
		}
		hessian[7*at] += real(complex(g2-g/4, -sign*g1) * chord)
		hessian[6*at+7-at] -= (g2 + g/4) * real(chord)
	}
}

// A complexJet is a complex number with its first and second time derivative.
type complexJet struct{ v, d, dd complex128 }

func (a complexJet) mul(b complexJet) complexJet {
	return complexJet{a.v * b.v, a.d*b.v + a.v*b.d, a.dd*b.v + scaled(2, a.d*b.d) + a.v*b.dd}
}

func complexJetOf(re, im jet) complexJet {
	return complexJet{complex(re.v, im.v), complex(re.d, im.d), complex(re.dd, im.dd)}
}

// moving returns exp(−iψ)/l, the chord, θ, g and g′ along a motion.
func (k *planarScrew) moving(x, v, a []float64) (across, chord complexJet, theta, g, slope jet) {
	across.v, theta.v = k.frame(x)
	spin := (v[2] + v[5]) / 2
	across.d, across.dd = across.v*complex(0, -spin), across.v*complex(-spin*spin, -(a[2]+a[5])/2)
	theta.d, theta.dd = v[5]-v[2], a[5]-a[2]
	g0, g1, g2, g3 := arcFactor(theta.v)
	return across, complexJet{planarChordOf(x), planarChordOf(v), planarChordOf(a)}, theta, theta.through(g0, g1, g2), theta.through(g1, g2, g3)
}

func (k *planarScrew) path(x, v []float64, m []jet) {
	var still [6]float64
	across, chord, theta, g, _ := k.moving(x, v, still[:])
	c := across.mul(chord)
	m[0], m[1], m[2] = g.mul(jet{real(c.v), real(c.d), real(c.dd)}), g.mul(jet{imag(c.v), imag(c.d), imag(c.dd)}), theta
}

func (k *planarScrew) rates(x, v, a, first, second []float64) {
	across, chord, _, g, slope := k.moving(x, v, a)
	chord = across.mul(chord)
	byChord := complexJetOf(g, jet{}).mul(across)
	byP, byQ := complexJetOf(slope.scale(-1), g.scale(-0.5)).mul(chord), complexJetOf(slope, g.scale(-0.5)).mul(chord)
	setColumns(first, byChord.d, byP.d, byQ.d)
	setColumns(second, byChord.dd, byP.dd, byQ.dd)
}

func (k *planarScrew) start(x []float64) (r3.Vec, quaternion) {
	sin, cos := math.Sincos(x[2] / 2)
	return position(x, 0, 2), quaternion{s: cos, z: sin}
}
