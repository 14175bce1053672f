package element

import (
	"math/cmplx"

	"spacar/internal/vec"
)

// plainSlope is the place, in a planar rod's rows, of the one slope that a plain section has: that of the curvature, by u_y.
const plainSlope = 2*4 + 1

// plainPlanarInertia spells out the force and the mass of a planar rodInertia on a plain section, for speed.
// In complex numbers, with the slope σ of the curvature, a section lies at D (H(θ) + σ G(θ)) from the middle of the chord D.
type plainPlanarInertia struct {
	*rodInertia
	screw *planarScrew
	// mass and rotary are those of the whole rod, and slope is σ/u_y.
	mass, rotary, slope float64
	// helix has the first half of the sections. Their mirror images have −H* and G*.
	helix []helixSeries
}

func newPlainPlanarInertia(general *rodInertia, screw *planarScrew, mass, rotary float64) *plainPlanarInertia {
	k := &plainPlanarInertia{general, screw, mass, rotary, general.parameters[rowsAt+plainSlope], nil}
	for _, s := range k.s[:len(k.s)/2] {
		k.helix = append(k.helix, newHelixSeries(s, 1))
	}
	return k
}

func (c *squareSeries) of(square jet) jet {
	f0, f1, f2, _ := c.at(square.v)
	return square.through(f0, f1, f2)
}

func (a complexJet) conjugate(c float64) complexJet {
	return complexJet{scaled(c, cmplx.Conj(a.v)), scaled(c, cmplx.Conj(a.d)), scaled(c, cmplx.Conj(a.dd))}
}

// shapes returns H and G of section i, with their derivatives by θ, given those of the arc's factor.
func (k *plainPlanarInertia) shapes(i int, angle float64, factor jet) (h, g complexJet) {
	series, w := &k.helix[i], slopeWeights(k.s[i])
	theta, square := jet{angle, 1, 0}, jet{angle * angle, 2 * angle, 2}
	cos, sinc, odd := factor.mul(series.cos.of(square)), factor.mul(series.sinc.of(square)), factor.mul(square).mul(series.odd.of(square))
	h = complexJetOf(jet{v: k.s[i]}.add(odd.scale(-1)), factor.mul(theta).mul(series.even.of(square)))
	return h, complexJetOf(theta.mul(cos.scale(w[2]).add(sinc.scale(w[1]))), square.mul(sinc).scale(w[2]).add(cos.scale(-w[1])))
}

// slopeGradient returns that of σ, from exp(−iψ)/l, the chord, and the arc's factor with its derivative.
func (k *plainPlanarInertia) slopeGradient(across, chord complex128, factor jet) [6]float64 {
	byChord, local := scaled(k.slope*factor.v, across), scaled(k.slope, across*chord)
	byTheta, byPsi := factor.d*imag(local), -factor.v*real(local)
	return [6]float64{-imag(byChord), -real(byChord), byPsi/2 - byTheta, imag(byChord), real(byChord), byPsi/2 + byTheta}
}

func arcFactorJet(theta float64) jet {
	g, g1, g2, _ := arcFactor(theta)
	return jet{g, g1, g2}
}

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// AddForce implements Inertia.
func (k *plainPlanarInertia) AddForce(_ *Scratch, x, v, a, force []float64) {
	across, chord, theta, arc, _ := k.screw.moving(x, v, a)
	local, factor := across.mul(chord), arcFactorJet(theta.v)
	sigma := arc.mul(jet{imag(local.v), imag(local.d), imag(local.dd)}).scale(k.slope)
	middle, spin := complex((a[0]+a[3])/2, (a[1]+a[4])/2), (a[2]+a[5])/2

	var onMiddle, onChord complex128
	var onPsi, onTheta, onSigma float64
	for i := range k.helix {
		h, g := k.shapes(i, theta.v, factor)
		for _, s := range [2]float64{k.s[i], -k.s[i]} {
			z, byTheta := h.v+scaled(sigma.v, g.v), h.d+scaled(sigma.v, g.d)
			rate := scaled(theta.d, byTheta) + scaled(sigma.d, g.v)
			acceleration := scaled(theta.d*theta.d, h.dd+scaled(sigma.v, g.dd)) + scaled(2*theta.d*sigma.d, g.d) + scaled(theta.dd, byTheta) + scaled(sigma.dd, g.v)
			f, bubble := scaled(k.mass*k.weights[i], middle+chord.dd*z+scaled(2, chord.d*rate)+chord.v*acceleration), slopeWeights(s)[0]
			torque, seen := k.rotary*k.weights[i]*(spin+s*theta.dd+bubble*sigma.dd), cmplx.Conj(chord.v)*f
			onMiddle, onChord = onMiddle+f, onChord+cmplx.Conj(z)*f
			onPsi, onTheta, onSigma = onPsi+torque, onTheta+s*torque+dot(byTheta, seen), onSigma+bubble*torque+dot(g.v, seen)
			h, g = h.conjugate(-1), g.conjugate(1)
		}
	}
	p, q := scaled(0.5, onMiddle)-onChord, scaled(0.5, onMiddle)+onChord
	direct, gradient := [6]float64{real(p), imag(p), onPsi/2 - onTheta, real(q), imag(q), onPsi/2 + onTheta}, k.slopeGradient(across.v, chord.v, factor)
	for j := range direct {
		force[j] += direct[j] + onSigma*gradient[j]
	}
}

// AddMass implements Inertia.
func (k *plainPlanarInertia) AddMass(_ *Scratch, x, mass []float64) {
	across, theta := k.screw.frame(x)
	chord, factor := planarChordOf(x), arcFactorJet(theta)
	sigma, gradient := k.slope*factor.v*imag(across*chord), k.slopeGradient(across, chord, factor)
	for i := range k.helix {
		h, g := k.shapes(i, theta, factor)
		for _, s := range [2]float64{k.s[i], -k.s[i]} {
			z, byTheta, bySigma := h.v+scaled(sigma, g.v), chord*(h.d+scaled(sigma, g.d)), chord*g.v
			shifts, turns := [6]complex128{0.5 - z, 1i * (0.5 - z), -byTheta, 0.5 + z, 1i * (0.5 + z), byTheta}, [6]float64{2: 0.5 - s, 5: 0.5 + s}
			vec.AddScaled(turns[:], slopeWeights(s)[0], gradient[:])
			for j, c := range gradient {
				shifts[j] += scaled(c, bySigma)
			}
			for j := range shifts {
				row, momentum, spin := (*[6]float64)(mass[6*j:]), scaled(k.mass*k.weights[i], shifts[j]), k.rotary*k.weights[i]*turns[j]
				for l := range row {
					row[l] += dot(momentum, shifts[l]) + spin*turns[l]
				}
			}
			h, g = h.conjugate(-1), g.conjugate(1)
		}
	}
}
