package element

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Hinge joins two orientations, λ_p and λ_q. Its deformations are the angles
// of q relative to p: e₁ about the axis x′, whole turns included, and e₂, e₃
// about y′ and z′.
var Hinge = &Type{
	Name: "Hinge", Code: 3,
	Nodes:        []NodeKind{Orientation, Orientation},
	Deformations: []string{"rotation about the axis", "rotation about y'", "rotation about z'"},
}

// The measures are s = z_p·y_q − y_p·z_q and c = y_p·y_q + z_p·z_q, which are
// proportional to sin e₁ and cos e₁, then −z_p·x_q = sin e₂ and y_p·x_q = sin e₃.
var hingeShape = func() *shape {
	const yp, zp, xq, yq, zq = 0, 1, 2, 3, 4
	return &shape{
		vectors:  append(triad(0, 0)[1:], triad(4, 0)...),
		terms:    []term{{0, 1, zp, yq}, {0, -1, yp, zq}, {1, 1, yp, yq}, {1, 1, zp, zq}, {2, -1, zp, xq}, {3, 1, yp, xq}},
		measures: 4,
	}
}()

func init() {
	Hinge.Build = func(spec Spec) (Element, error) {
		x := globalAxes[0]
		if spec.Direction != nil {
			if r3.Norm(*spec.Direction) == 0 {
				return nil, ErrZeroDirection
			}
			x = r3.Unit(*spec.Direction)
		}
		y := r3.Unit(r3.Cross(x, mostNormalAxis(x)))
		axes := [3]r3.Vec{x, y, r3.Cross(x, y)}
		d := &Description{Type: Hinge, Spec: spec, Axes: axes, EndAxes: axes}
		return &composed{hingeShape.place(d, hingeAngles{}, 1), uncoupled(d), nil, d}, nil
	}
}

// hingeAngles is the blend e = (atan2(m₁, m₂), asin m₃, asin m₄).
type hingeAngles struct{}

// hingeGradient returns the derivative by each measure of the one angle that
// depends on it; hingeRows says which that is.
func hingeGradient(m [4]jet) [4]jet {
	inverse := m[0].mul(m[0]).add(m[1].mul(m[1])).inverse()
	arcsine := func(s jet) jet { return jet{v: 1}.add(s.mul(s).scale(-1)).inverseSqrt() }
	return [4]jet{m[1].mul(inverse), m[0].mul(inverse).scale(-1), arcsine(m[2]), arcsine(m[3])}
}

var hingeRows = [4]int{0, 0, 1, 2}

func standing(m []float64) [4]jet { return [4]jet{{v: m[0]}, {v: m[1]}, {v: m[2]}, {v: m[3]}} }

func (hingeAngles) evaluate(m, e, gradient []float64) {
	angle := math.Atan2(m[0], m[1])
	if turns := math.Round((e[0] - angle) / (2 * math.Pi)); !math.IsNaN(turns) {
		angle += 2 * math.Pi * turns
	}
	e[0], e[1], e[2] = angle, math.Asin(m[2]), math.Asin(m[3])
	for l, g := range hingeGradient(standing(m)) {
		gradient[hingeRows[l]*len(m)+l] += g.v
	}
}

func (hingeAngles) addHessian(m, sigma, h []float64) {
	for j := range m {
		path := standing(m)
		path[j].d = 1
		for l, g := range hingeGradient(path) {
			h[l*len(m)+j] += sigma[hingeRows[l]] * g.d
		}
	}
}

func (hingeAngles) gradientRates(m, gradient []jet) {
	for l, g := range hingeGradient([4]jet(m)) {
		gradient[hingeRows[l]*len(m)+l] = g
	}
}
