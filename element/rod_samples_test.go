package element

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// The property tests take each rod straight, curved through about a right angle, and without rotary inertia.
func init() {
	for _, kind := range []*Type{Rod, WarpingRod, PlanarRod} {
		straight, curved := *kind, *kind
		straight.Build = func(spec Spec) (Element, error) {
			spec.Terms = AllTerms
			return kind.Build(spec)
		}
		curved.Name += ", curved"
		curved.Build = func(spec Spec) (Element, error) {
			chord := r3.Unit(r3.Sub(spec.Points[1], spec.Points[0]))
			spec.Tangent = new(vec.Plus(chord, 0.8, quarterTurn(chord)))
			if kind != PlanarRod && len(spec.Stiffness) > 5 {
				spec.Twist, spec.ThinWall = 0.7, &ThinWall{Ys: 0.1, Zs: -0.2, GDw: 2, GDyw: 0.1}
			}
			return straight.Build(spec)
		}
		bare := *kind
		bare.Name += ", without rotary inertia"
		bare.Build = func(spec Spec) (Element, error) {
			spec.Mass = spec.Mass[:min(1, len(spec.Mass))]
			return straight.Build(spec)
		}
		allTypes = append(allTypes, &straight, &curved, &bare)
	}
}
