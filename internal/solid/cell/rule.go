package cell

import "math"

// A rule is a quadrature in natural coordinates.
type rule struct {
	points  []natural
	weights []float64
}

func (r *rule) add(weight float64, points ...natural) {
	for _, p := range points {
		r.points, r.weights = append(r.points, p), append(r.weights, weight)
	}
}

// along multiplies a rule by Gauss's three points along an axis.
func (r rule) along(axis int) (product rule) {
	for i, p := range r.points {
		for k, weight := range [3]float64{5.0 / 9, 8.0 / 9, 5.0 / 9} {
			p[axis] = float64(k-1) * math.Sqrt(0.6)
			product.add(weight*r.weights[i], p)
		}
	}
	return product
}

func squareRule() rule { return rule{[]natural{{}}, []float64{1}}.along(0).along(1) }

// triangleRule is Radon's, of degree 5.
func triangleRule() (r rule) {
	r.add(9.0/80, natural{1.0 / 3, 1.0 / 3})
	for _, root := range []float64{-math.Sqrt(15), math.Sqrt(15)} {
		a := (6 + root) / 21
		r.add((155+root)/2400, natural{a, a}, natural{1 - 2*a, a}, natural{a, 1 - 2*a})
	}
	return r
}

func towardsCorners(a float64) []natural {
	return []natural{{a, a, a}, {1 - 3*a, a, a}, {a, 1 - 3*a, a}, {a, a, 1 - 3*a}}
}

// tetrahedronRule is of degree 2.
func tetrahedronRule() (r rule) {
	r.add(1.0/24, towardsCorners((5-math.Sqrt(5))/20)...)
	return r
}

// fineTetrahedronRule has 14 points, and is of degree 5.
func fineTetrahedronRule() (r rule) {
	r.add(0.018781320953002641800, towardsCorners(0.31088591926330060980)...)
	r.add(0.012248840519393658257, towardsCorners(0.092735250310891226402)...)
	const a, b = 0.045503704125649649492, 0.5 - 0.045503704125649649492
	r.add(0.0070910034628469110730, []natural{{a, a, b}, {a, b, a}, {b, a, a}, {a, b, b}, {b, a, b}, {b, b, a}}...)
	return r
}
