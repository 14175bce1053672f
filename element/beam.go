package element

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Beam is the spatial beam of Boer, Aarts, Brouwer and Jonker, equations
// (6) and (8) with c_t = 0. Its nodes are x_p, λ_p, x_q, λ_q.
var Beam = &Type{
	Name: "Beam", Code: 1,
	Nodes:        []NodeKind{Position, Orientation, Position, Orientation},
	Deformations: beamDeformations,
}

var beamDeformations = []string{
	"elongation", "torsion",
	"bending about y' at p", "bending about y' at q", "bending about z' at p", "bending about z' at q",
}

// beamShape returns a spatial beam whose node q starts at offset q. Its
// measures are the basic strains over l₀:
//
//	ε₁ = l/l₀ − 1     ε₂ = (e_z^p·e_y^q − e_y^p·e_z^q)/2
//	ε₃ = −e_l·e_z^p   ε₄ = e_l·e_z^q   ε₅ = e_l·e_y^p   ε₆ = −e_l·e_y^q
func beamShape(q int, p polynomial) *shape {
	const el, yp, zp, yq, zq = 1, 2, 3, 4, 5
	return &shape{
		vectors: slices.Concat(chordVectors(q, 3), triad(3)[1:], triad(q + 3)[1:]),
		terms: []term{
			{0, 1, 0, scalar}, {1, 0.5, zp, yq}, {1, -0.5, yp, zq},
			{2, -1, el, zp}, {3, 1, el, zq}, {4, 1, el, yp}, {5, -1, el, yq},
		},
		measures: 6,
		blend:    p,
	}
}

// shortening is the elongation by bending in the pair of strains from i on.
func shortening(i int) polynomial {
	return polynomial{mono(1, 2.0/30, i, i), mono(1, 1.0/30, i, i+1), mono(1, 2.0/30, i+1, i+1)}
}

var (
	beamShortening = slices.Concat(shortening(3), shortening(5))
	// twistByBending is the torsion that bending about both axes brings.
	twistByBending = polynomial{mono(2, -1, 3, 6), mono(2, 1, 4, 5)}
	bendingByTwist = polynomial{
		mono(3, 1.0/6, 2, 5), mono(3, 1.0/6, 2, 6), mono(4, -1.0/6, 2, 5), mono(4, -1.0/6, 2, 6),
		mono(5, -1.0/6, 2, 3), mono(5, -1.0/6, 2, 4), mono(6, 1.0/6, 2, 3), mono(6, 1.0/6, 2, 4),
	}
	beamShapes = [...]*shape{
		AllTerms:       beamShape(7, identity(6, slices.Concat(beamShortening, twistByBending, bendingByTwist)...)),
		ElongationTerm: beamShape(7, identity(6, beamShortening...)),
		NoTerms:        beamShape(7, identity(6)),
	}
	beamMassVectors = spatialMassVectors(7)
)

// spatialMassVectors returns x_p, x_q, then the triads at p and q.
func spatialMassVectors(q int) []vector {
	return slices.Concat([]vector{{kind: point, dim: 3}, {kind: point, at: q, dim: 3}}, triad(3), triad(q+3))
}

// beamMass is consistent in translation, with half the rotary inertia lumped at each end.
func beamMass(d *Description, vectors []vector) *kinetic {
	em := padded(d.Spec.Mass, 5)
	k := &kinetic{vectors: vectors, frame: frame{d.Axes[:], d.Length}, pairs: make([]pair, 0, 14)}
	k.addCubic([4]int{0, 2, 1, 5}, em[0]*d.Length, d.Length)
	k.addRotary(2, sectionInertia(em, d.Length/2))
	k.addRotary(5, sectionInertia(em, d.Length/2))
	return k
}

// setBeamCoefficients sets EA/l, GIt/l³, EIy/l³, EIz/l³, Φz, Φy, and the first four for damping.
func setBeamCoefficients(d *Description) {
	l := d.Length
	d.Stiffness, d.Damping = padded(d.Spec.Stiffness, 6), padded(d.Spec.Damping, 4)
	for _, c := range [][]float64{d.Stiffness, d.Damping} {
		c[0] /= l
		for i := 1; i < 4; i++ {
			c[i] /= l * l * l
		}
	}
	d.Stiffness[4] *= 12 / (l * l)
	d.Stiffness[5] *= 12 / (l * l)
}

// beamMatrix returns the n × n matrix of a spatial beam's law for the coefficients c.
func beamMatrix(d *Description, n int, c []float64) []float64 {
	matrix := make([]float64, n*n)
	matrix[0], matrix[n+1] = c[0], c[1]
	setBending(matrix, n, 2, c[2], d.Stiffness[4])
	setBending(matrix, n, 4, c[3], d.Stiffness[5])
	return matrix
}

type beam struct{ composed }

func init() {
	Beam.Build = func(spec Spec) (Element, error) {
		d, err := describeSpan(Beam, spec)
		if err != nil {
			return nil, err
		}
		d.Rigidity = rigidityOf(spec.Stiffness, 6).everywhere
		setBeamCoefficients(&d)
		law := newKelvinVoigt(&d, func(c []float64) []float64 { return beamMatrix(&d, 6, c) })
		return &beam{composed{beamShapes[spec.Terms].place(&d, d.Axes[:], d.Length), law, beamMass(&d, beamMassVectors), &d}}, nil
	}
}

// Distortion implements Slender.
func (b *beam) Distortion(x []float64) (strain, angle float64) {
	chord, axes := b.vectors[0].chord(x), &b.description.Axes
	p, q := x[3:], x[b.vectors[0].to+3:]
	for _, end := range [...][]float64{p, q} {
		tangent := Rotate(end, axes[0])
		angle = max(angle, math.Atan2(norm(r3.Cross(tangent, chord)), r3.Dot(tangent, chord)))
	}
	yp, zp, yq, zq := Rotate(p, axes[1]), Rotate(p, axes[2]), Rotate(q, axes[1]), Rotate(q, axes[2])
	twist := math.Atan2(r3.Dot(zp, yq)-r3.Dot(yp, zq), r3.Dot(yp, yq)+r3.Dot(zp, zq))
	return math.Abs(norm(chord)/b.length - 1), max(angle, math.Abs(twist))
}
