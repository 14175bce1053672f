package element

import (
	"math"
	"slices"
)

// WarpingBeam is the beam with torsional warping of Jonker, equations (7)
// and (66), without the Wagner and shear-centre terms. Its nodes are x_p, λ_p,
// α_p, x_q, λ_q, α_q, and it adds the deformations ε₇ = l₀² α_p and ε₈ = l₀² α_q.
var WarpingBeam = &Type{
	Name: "Warping beam", Code: 18,
	Nodes:        warpingBeamNodes,
	Deformations: warpingBeamDeformations,
	Calculable:   2,
}

var (
	warpingBeamNodes        = []NodeKind{Position, Orientation, Warping, Position, Orientation, Warping}
	warpingBeamDeformations = slices.Concat(beamDeformations, []string{"warping at p", "warping at q"})
	warpingCoordinates      = []vector{{kind: twist, at: 7}, {kind: twist, at: 15}}
)

// warpingBeamShape adds the measures l₀ α_p and l₀ α_q to those of a beam.
func warpingBeamShape(p polynomial) *shape {
	sh := beamShape(8, p)
	sh.terms = append(sh.terms, term{6, 1, len(sh.vectors), scalar}, term{7, 1, len(sh.vectors) + 1, scalar})
	sh.vectors = append(sh.vectors, warpingCoordinates...)
	sh.measures = 8
	return sh
}

var (
	bendingByWarping = polynomial{
		mono(3, 0.1, 2, 5), mono(3, 0.2, 2, 6), mono(3, 0.1, 5, 7), mono(3, -1.0/30, 5, 8), mono(3, -1.0/30, 6, 8),
		mono(4, -0.2, 2, 5), mono(4, -0.1, 2, 6), mono(4, -0.1, 6, 8), mono(4, 1.0/30, 5, 7), mono(4, 1.0/30, 6, 7),
		mono(5, -0.1, 2, 3), mono(5, -0.2, 2, 4), mono(5, -0.1, 3, 7), mono(5, 1.0/30, 3, 8), mono(5, 1.0/30, 4, 8),
		mono(6, 0.2, 2, 3), mono(6, 0.1, 2, 4), mono(6, 0.1, 4, 8), mono(6, -1.0/30, 3, 7), mono(6, -1.0/30, 4, 7),
	}
	warpingBeamShapes = [...]*shape{
		AllTerms:       warpingBeamShape(identity(8, slices.Concat(beamShortening, twistByBending, bendingByWarping)...)),
		ElongationTerm: warpingBeamShape(identity(8, beamShortening...)),
		NoTerms:        warpingBeamShape(identity(8)),
	}
	warpingBeamMassVectors = append(spatialMassVectors(8), warpingCoordinates...)
)

// setTorsion writes the law of ε₂, ε₇ and ε₈ for a cubic twist into an 8 × 8
// matrix (Nijenhuis et al., 2024, equation 34), from GIt/l³ and EIw/l⁵.
func setTorsion(matrix []float64, torsion, warping float64) {
	saintVenant := [3][3]float64{{36, -3, -3}, {-3, 4, -1}, {-3, -1, 4}}
	vlasov := [3][3]float64{{12, -6, -6}, {-6, 4, 2}, {-6, 2, 4}}
	places := [3]int{1, 6, 7}
	for i, row := range places {
		for j, col := range places {
			matrix[row*8+col] = torsion/30*saintVenant[i][j] + warping*vlasov[i][j]
		}
	}
}

// warpingBeamLaw sets the coefficients, to which EIw/l⁵ is added, and returns the law.
func warpingBeamLaw(d *Description) kelvinVoigt {
	d.Rigidity = rigidityOf(d.Spec.Stiffness, 7).everywhere
	setBeamCoefficients(d)
	d.Stiffness = append(d.Stiffness, padded(d.Spec.Stiffness, 7)[6]/math.Pow(d.Length, 5))
	return newKelvinVoigt(d, func(c []float64) []float64 {
		matrix := beamMatrix(d, 8, c)
		setTorsion(matrix, c[1], padded(c, 7)[6])
		return matrix
	})
}

// warpingBeamMass lumps half the warping inertia at each end.
func warpingBeamMass(d *Description) *kinetic {
	k := beamMass(d, warpingBeamMassVectors)
	// The vectors are l₀ α, so the inertia J_w l₀/2 is divided by l₀².
	mu := padded(d.Spec.Mass, 6)[5] / (2 * d.Length)
	k.add(8, 8, mu)
	k.add(9, 9, mu)
	return k
}

func init() {
	WarpingBeam.Build = func(spec Spec) (Element, error) {
		d, err := describeSpan(WarpingBeam, spec)
		if err != nil {
			return nil, err
		}
		kinematics := warpingBeamShapes[spec.Terms].place(&d, d.Axes[:], d.Length)
		return &beam{composed{kinematics, warpingBeamLaw(&d), warpingBeamMass(&d), &d}}, nil
	}
}
