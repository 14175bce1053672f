package element

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// beamMass is how a spatial beam's mass is spread.
type beamMass struct {
	// cubic is μ for x_p, e_x^p, x_q and e_x^q.
	cubic [4][4]float64
	// ends holds the rotary and warping inertia that is lumped at p and at q, in the order of EM.
	ends [2][6]float64
}

// cubicMass returns the consistent mass of r(ξ) = H₁ x_p + H₂ l e_x^p + H₃ x_q + H₄ l e_x^q,
// with the Hermite cubics H (Schwab and Meijaard, 2010).
func cubicMass(mass, l float64) [4][4]float64 {
	mu := [4][4]float64{{156, 22, 54, -13}, {22, 4, 13, -3}, {54, 13, 156, -22}, {-13, -3, -22, 4}}
	lever := [4]float64{1, l, 1, l}
	for i := range mu {
		for j := range mu {
			mu[i][j] *= mass / 420 * lever[i] * lever[j]
		}
	}
	return mu
}

// uniformMass is consistent in translation, with half of the other inertia at each end.
func uniformMass(d *Description) beamMass {
	var half [6]float64
	copy(half[:], d.Spec.Mass)
	for i := range half {
		half[i] *= d.Length / 2
	}
	return beamMass{cubicMass(2*half[0], d.Length), [2][6]float64{half, half}}
}

// beamInertia spells out the force and the mass of a kinetic over beamMassVectors.
type beamInertia struct {
	kinetic
	mu      [4][4]float64
	warping [2]float64
	// The storage of the kinetic's slices.
	pairStore  [10]pair
	rotorStore [2]rotor
}

func cubicVectors(q int) []vector {
	return []vector{{kind: point, dim: 3}, {kind: director, at: 3}, {kind: point, at: q, dim: 3}, {kind: director, at: q + 3, axis: 3}}
}

var beamMassVectors = map[int][]vector{plainEnd: cubicVectors(plainEnd), warpingEnd: cubicVectors(warpingEnd)}

func (k *beamInertia) set(mass *beamMass, f frame, q int) {
	k.kinetic = kinetic{vectors: beamMassVectors[q], frame: f, pairs: k.pairStore[:0], rotors: k.rotorStore[:0]}
	k.mu = mass.cubic
	k.addCubic(&k.mu)
	for end := range mass.ends {
		k.addRotor(end*q+3, sectionInertia(&mass.ends[end], 1), (*[3]r3.Vec)(f.directions[3*end:]))
		if q == warpingEnd {
			k.warping[end] = mass.ends[end][5]
		}
	}
}

func (k *beamInertia) massless() bool { return k.kinetic.massless() && k.warping == [2]float64{} }

// AddForce implements Inertia.
func (k *beamInertia) AddForce(_ *Scratch, x, v, a, force []float64) {
	q := len(x) / 2
	var tangents [2]turned
	var acceleration [4]r3.Vec
	for end := range tangents {
		at, axis, t := end*q, k.directions[3*end], &tangents[end]
		t.set((*[4]float64)(v[at+3:]), axis)
		centripetal := t.value
		t.set((*[4]float64)(x[at+3:]), axis)
		acceleration[2*end], acceleration[2*end+1] = position(a, at, 3), vec.Plus(t.push((*[4]float64)(a[at+3:])), 2, centripetal)
	}
	weigh := func(mu *[4]float64) r3.Vec {
		return vec.Plus(vec.Plus(vec.Plus(r3.Scale(mu[0], acceleration[0]), mu[1], acceleration[1]), mu[2], acceleration[2]), mu[3], acceleration[3])
	}
	for end := range tangents {
		out, w := force[end*q:][:plainEnd], weigh(&k.mu[2*end])
		out[0] += w.X
		out[1] += w.Y
		out[2] += w.Z
		tangents[end].pull(weigh(&k.mu[2*end+1])).addTo(out[3:])
	}
	for i := range k.rotors {
		k.rotors[i].addForce(x, v, a, force)
	}
	if q == warpingEnd {
		force[7] += k.warping[0] * a[7]
		force[15] += k.warping[1] * a[15]
	}
}

// AddMass implements Inertia.
func (k *beamInertia) AddMass(_ *Scratch, x, mass []float64) {
	n, q := len(x), len(x)/2
	var tangents [2]turned
	var rows [2][3]quaternion
	var cols [2]columns
	for end := range tangents {
		tangents[end].set((*[4]float64)(x[end*q+3:]), k.directions[3*end])
		directorColumns(x[end*q+3:], k.directions[3*end], &cols[end])
		for i := range rows[end] {
			rows[end][i] = tangents[end].pull(globalAxes[i])
		}
	}
	for left := range 2 {
		for right := range 2 {
			block, point, tangent := mass[left*q*n+right*q:], k.mu[2*left][2*right:], k.mu[2*left+1][2*right:]
			for i := range 3 {
				block[i*n+i] += point[0]
				rows[right][i].scale(point[1]).addTo(block[i*n+3:])
			}
			for i, col := range cols[left][:4] {
				row := block[(3+i)*n:][:plainEnd]
				row[0] += tangent[0] * col.X
				row[1] += tangent[0] * col.Y
				row[2] += tangent[0] * col.Z
				tangents[right].pull(r3.Scale(tangent[1], col)).addTo(row[3:])
			}
		}
	}
	for i := range k.rotors {
		k.rotors[i].addMass(x, mass)
	}
	if q == warpingEnd {
		mass[7*n+7] += k.warping[0]
		mass[15*n+15] += k.warping[1]
	}
}
