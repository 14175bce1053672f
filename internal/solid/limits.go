package solid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// Unfollowed estimates how far a branch of the body turns in a pose, beyond what one frame can follow:
// the most that the modes turn beyond their mean, or that one of over two faces turns in the frame.
func (b *Body) Unfollowed(p Pose) float64 {
	var mean r3.Vec
	most, modes := 0.0, p.Amplitudes[b.Boundary():]
	for j, turn := range b.Turns {
		most, mean = math.Hypot(most, b.Slopes[j]*modes[j]), r3.Add(mean, r3.Scale(modes[j], turn))
	}
	most -= vec.Length(mean)
	for k := 0; k < len(b.Interfaces) && len(b.Interfaces) > 2; k++ {
		most = max(most, vec.Length(vec.Point(p.Amplitudes[6*k+3:][:3]))/b.Length)
	}
	return most
}

// Stiffening returns the largest ratio of geometric to elastic stiffness at the stresses sigma, among the curved fields from first up to end.
func (p Part) Stiffening(sigma []float64, first, end int) (most float64) {
	for field := first; field < end; field++ {
		geometric := 0.0
		for i, stress := range sigma {
			geometric += stress * p.Quadratic[(i*p.Curved+field)*p.Curved+field]
		}
		most = max(most, math.Abs(geometric)/(p.Modulus*p.Stiffness[field*(p.Fields()+1)]))
	}
	return most
}
