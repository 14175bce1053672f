package element

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// kinetic is an inertia with the kinetic energy T = ½ Σ μᵢⱼ ṙᵢ·ṙⱼ, for constant
// μ and vectors rᵢ(x). That covers interpolated mass, and rotary inertia too,
// whose vectors are the axes of the body. With Aᵢ = ∂rᵢ/∂x, the force is Σ μᵢⱼ Aᵢᵀ r̈ⱼ.
type kinetic struct {
	vectors []vector
	frame
	pairs []pair
}

// A pair is the entry μᵢⱼ = μⱼᵢ.
type pair struct {
	i, j int32
	mu   float64
}

func (k *kinetic) add(i, j int, mu float64) {
	if mu == 0 {
		return
	}
	at := slices.IndexFunc(k.pairs, func(p pair) bool { return int(p.i) == i && int(p.j) == j })
	if at < 0 {
		k.pairs = append(k.pairs, pair{int32(i), int32(j), mu})
		return
	}
	k.pairs[at].mu += mu
}

// addRod adds a mass that is spread evenly between two points.
func (k *kinetic) addRod(p, q int, mass float64) {
	k.add(p, p, mass/3)
	k.add(p, q, mass/6)
	k.add(q, q, mass/3)
}

// addCubic adds the consistent mass of r(ξ) = H₁ x_p + H₂ l e_x^p + H₃ x_q + H₄ l e_x^q,
// with the Hermite cubics H (Schwab and Meijaard, 2010).
func (k *kinetic) addCubic(vectors [4]int, mass, l float64) {
	integrals := [4][4]float64{{156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}}
	lever := [4]float64{1, l, 1, l}
	for i := range vectors {
		for j := i; j < len(vectors); j++ {
			k.add(vectors[i], vectors[j], mass/420*integrals[i][j]*lever[i]*lever[j])
		}
	}
}

// addRotary adds an inertia tensor (xx, xy, xz, yy, yz, zz), given in the three
// directors from first on: ½ ω·Jω = ½ Σ P_ab ė_a·ė_b with P = ½ tr(J) I − J.
func (k *kinetic) addRotary(first int, j [6]float64) {
	x, y, z := first, first+1, first+2
	k.add(x, x, (j[3]+j[5]-j[0])/2)
	k.add(y, y, (j[0]+j[5]-j[3])/2)
	k.add(z, z, (j[0]+j[3]-j[5])/2)
	k.add(x, y, -j[1])
	k.add(x, z, -j[2])
	k.add(y, z, -j[4])
}

// sectionInertia returns the tensor of a length of beam from the values of EM.
func sectionInertia(em []float64, length float64) [6]float64 {
	return [6]float64{0: em[1] * length, 3: em[2] * length, 5: em[3] * length, 4: em[4] * length}
}

// triad returns the directors x′, y′, z′ of the orientation node at offset at.
func triad(at int) []vector {
	return []vector{{kind: director, at: at}, {kind: director, at: at, axis: 1}, {kind: director, at: at, axis: 2}}
}

// Lumped returns the inertia of a mass at one node, from the values of XM: a
// mass, an inertia, or Jxx, Jxy, Jxz, Jyy, Jyz, Jzz in the initial global axes.
func Lumped(kind NodeKind, values []float64) Inertia {
	j := [6]float64(padded(values, 6))
	k := &kinetic{frame: frame{directions: globalAxes[:]}}
	switch {
	case kind == Orientation:
		k.vectors = triad(0)
		k.addRotary(0, j)
		return k
	case kind.IsPosition():
		k.vectors = []vector{{kind: point, dim: kind.Size()}}
	default:
		k.vectors = []vector{{kind: angle}}
	}
	k.add(0, 0, j[0])
	return k
}

// momentumRates returns Σⱼ μᵢⱼ r̈ⱼ for each vector.
func (k *kinetic) momentumRates(s *Scratch, vectors []vectorState) []r3.Vec {
	s.weights = resize(s.weights, len(vectors))
	clear(s.weights)
	for _, p := range k.pairs {
		s.weights[p.i] = plus(s.weights[p.i], p.mu, vectors[p.j].acceleration)
		if p.i != p.j {
			s.weights[p.j] = plus(s.weights[p.j], p.mu, vectors[p.i].acceleration)
		}
	}
	return s.weights
}

// AddForce implements Inertia.
func (k *kinetic) AddForce(s *Scratch, x, v, a, force []float64) {
	vectors := s.evaluate(k.vectors, &k.frame, x)
	for i := range vectors {
		k.vectors[i].accelerate(&k.frame, x, v, a, &vectors[i])
	}
	for i, w := range k.momentumRates(s, vectors) {
		vectors[i].addTransposed(&vectors[i].cols, w, force)
	}
}

// AddMass implements Inertia.
func (k *kinetic) AddMass(s *Scratch, x, mass []float64) {
	vectors := s.evaluate(k.vectors, &k.frame, x)
	for _, p := range k.pairs {
		a, b := &vectors[p.i], &vectors[p.j]
		addProducts(p.mu, a, b, &b.cols, mass, len(x))
		if p.i != p.j {
			addProducts(p.mu, b, a, &a.cols, mass, len(x))
		}
	}
}

// AddSensitivity implements Inertia: ∂r̈/∂v = 2Ȧ and ∂r̈/∂x = Ä.
func (k *kinetic) AddSensitivity(s *Scratch, x, v, a, byVelocity, byPosition []float64) {
	n := len(x)
	vectors := s.evaluate(k.vectors, &k.frame, x)
	for i := range vectors {
		k.vectors[i].differentiate(&k.frame, x, v, a, &vectors[i])
	}
	addOrdered := func(mu float64, left, right *vectorState) {
		if right.turning() {
			addProducts(2*mu, left, right, &right.colRate, byVelocity, n)
			addProducts(mu, left, right, &right.colAccel, byPosition, n)
		}
	}
	for _, p := range k.pairs {
		addOrdered(p.mu, &vectors[p.i], &vectors[p.j])
		if p.i != p.j {
			addOrdered(p.mu, &vectors[p.j], &vectors[p.i])
		}
	}
	for i, w := range k.momentumRates(s, vectors) {
		k.vectors[i].addHessian(&k.frame, &vectors[i], w, byPosition, n)
	}
}
