package element

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// kinetic is an inertia with the kinetic energy T = ½ Σ μᵢⱼ ṙᵢ·ṙⱼ, for constant
// μ and vectors rᵢ(x), plus that of its rotors. With Aᵢ = ∂rᵢ/∂x, the force is Σ μᵢⱼ Aᵢᵀ r̈ⱼ.
type kinetic struct {
	vectors []vector
	frame
	pairs  []pair
	rotors []rotor
}

func (k *kinetic) massless() bool { return len(k.pairs)+len(k.rotors) == 0 }

// A pair is the entry μᵢⱼ = μⱼᵢ.
type pair struct {
	i, j int32
	mu   float64
}

func (k *kinetic) add(i, j int, mu float64) {
	if mu != 0 {
		k.pairs = append(k.pairs, pair{int32(i), int32(j), mu})
	}
}

// addRod adds a mass that is spread evenly between two points.
func (k *kinetic) addRod(p, q int, mass float64) {
	k.add(p, p, mass/3)
	k.add(p, q, mass/6)
	k.add(q, q, mass/3)
}

// addCubic adds a symmetric μ for the first four vectors.
func (k *kinetic) addCubic(mu *[4][4]float64) {
	for i := range mu {
		for j := i; j < len(mu); j++ {
			k.add(i, j, mu[i][j])
		}
	}
}

// addRotor adds the tensor xx, xy, xz, yy, yz, zz, in the given axes, at an orientation node.
func (k *kinetic) addRotor(at int, j [6]float64, axes *[3]r3.Vec) {
	if j != [6]float64{} {
		k.rotors = append(k.rotors, newRotor(at, j, axes))
	}
}

// Lumped returns the inertia of a mass at one node, from the values of XM: a
// mass, an inertia, or Jxx, Jxy, Jxz, Jyy, Jyz, Jzz in the initial global axes.
func Lumped(kind NodeKind, values []float64) Inertia {
	j := [6]float64(padded(values, 6))
	k := new(kinetic)
	switch {
	case kind == Orientation:
		k.addRotor(0, j, &globalAxes)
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
		s.weights[p.i] = vec.Plus(s.weights[p.i], p.mu, vectors[p.j].acceleration)
		if p.i != p.j {
			s.weights[p.j] = vec.Plus(s.weights[p.j], p.mu, vectors[p.i].acceleration)
		}
	}
	return s.weights
}

// AddForce implements Inertia.
func (k *kinetic) AddForce(s *Scratch, x, v, a, force []float64) {
	for i := range k.rotors {
		k.rotors[i].addForce(x, v, a, force)
	}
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
	for i := range k.rotors {
		k.rotors[i].addMass(x, mass)
	}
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
	for i := range k.rotors {
		k.rotors[i].addSensitivity(x, v, a, byVelocity, byPosition)
	}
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
