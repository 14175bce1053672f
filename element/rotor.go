package element

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A quaternion holds Euler parameters, their rates or their duals. It is a
// struct and no array, so that it stays in registers.
type quaternion struct{ s, x, y, z float64 }

func quaternionAt(values []float64) quaternion {
	_ = values[3]
	return quaternion{values[0], values[1], values[2], values[3]}
}

func (a quaternion) array() [4]float64 { return [4]float64{a.s, a.x, a.y, a.z} }
func (a quaternion) scale(c float64) quaternion {
	return quaternion{c * a.s, c * a.x, c * a.y, c * a.z}
}

func (a quaternion) plus(c float64, b quaternion) quaternion {
	return quaternion{a.s + c*b.s, a.x + c*b.x, a.y + c*b.y, a.z + c*b.z}
}

func (a quaternion) addTo(out []float64) {
	_ = out[3]
	out[0] += a.s
	out[1] += a.x
	out[2] += a.y
	out[3] += a.z
}

// toBody returns G(a)b, the vector part of a* ∘ b. It equals −G(b)a.
func (a quaternion) toBody(b quaternion) r3.Vec {
	return r3.Vec{X: a.s*b.x - a.x*b.s - a.y*b.z + a.z*b.y, Y: a.s*b.y - a.y*b.s - a.z*b.x + a.x*b.z, Z: a.s*b.z - a.z*b.s - a.x*b.y + a.y*b.x}
}

// fromBody returns G(a)ᵀw = a ∘ w.
func (a quaternion) fromBody(w r3.Vec) quaternion {
	return quaternion{-a.x*w.X - a.y*w.Y - a.z*w.Z, a.s*w.X + a.y*w.Z - a.z*w.Y, a.s*w.Y + a.z*w.X - a.x*w.Z, a.s*w.Z + a.x*w.Y - a.y*w.X}
}

var unitQuaternions = [4]quaternion{{s: 1}, {x: 1}, {y: 1}, {z: 1}}

// A rotor is rotary inertia J at an orientation node: T = ½ ω·Jω with ω = 2G(λ)λ̇.
type rotor struct {
	at int
	// rows are those of 4J, in the initial global axes.
	rows [3]r3.Vec
}

// newRotor takes the tensor xx, xy, xz, yy, yz, zz in the given axes.
func newRotor(at int, j [6]float64, axes *[3]r3.Vec) rotor {
	r := rotor{at: at}
	for a, row := range [3][3]float64{{j[0], j[1], j[2]}, {j[1], j[3], j[4]}, {j[2], j[4], j[5]}} {
		sum := vec.Plus(vec.Plus(r3.Scale(row[0], axes[0]), row[1], axes[1]), row[2], axes[2])
		for i, c := range vec.Components(axes[a]) {
			r.rows[i] = vec.Plus(r.rows[i], 4*c, sum)
		}
	}
	return r
}

// sectionInertia returns the tensor of a length of beam from the values of EM.
func sectionInertia(em *[6]float64, length float64) [6]float64 {
	return [6]float64{0: em[1] * length, 3: em[2] * length, 5: em[3] * length, 4: em[4] * length}
}

func (r *rotor) times(w r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(r.rows[0], w), Y: r3.Dot(r.rows[1], w), Z: r3.Dot(r.rows[2], w)}
}

// addForce adds 4 G(λ)ᵀ J G(λ) λ̈ + 8 G(λ̇)ᵀ J G(λ) λ̇.
func (r *rotor) addForce(xs, vs, as, force []float64) {
	x, v, a := quaternionAt(xs[r.at:]), quaternionAt(vs[r.at:]), quaternionAt(as[r.at:])
	x.fromBody(r.times(x.toBody(a))).plus(2, v.fromBody(r.times(x.toBody(v)))).addTo(force[r.at:])
}

func (r *rotor) addMass(xs, mass []float64) {
	x := quaternionAt(xs[r.at:])
	for i, unit := range &unitQuaternions {
		x.fromBody(r.times(x.toBody(unit))).addTo(mass[(r.at+i)*len(xs)+r.at:])
	}
}

func (r *rotor) addSensitivity(xs, vs, as, byVelocity, byPosition []float64) {
	x, v, a := quaternionAt(xs[r.at:]), quaternionAt(vs[r.at:]), quaternionAt(as[r.at:])
	momentum, torque := r.times(x.toBody(v)), r.times(x.toBody(a))
	for j, d := range &unitQuaternions {
		dv := d.fromBody(momentum).plus(1, v.fromBody(r.times(x.toBody(d)))).scale(2).array()
		dx := d.fromBody(torque).plus(1, x.fromBody(r.times(d.toBody(a)))).plus(2, v.fromBody(r.times(d.toBody(v)))).array()
		for i := range dv {
			byVelocity[(r.at+i)*len(xs)+r.at+j] += dv[i]
			byPosition[(r.at+i)*len(xs)+r.at+j] += dx[i]
		}
	}
}
