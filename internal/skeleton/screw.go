package skeleton

import (
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A twist is a velocity at the origin and a rate of turn; or a force and its moment about the origin.
type twist [6]float64

func twistOf(along, about r3.Vec) twist {
	return twist{along.X, along.Y, along.Z, about.X, about.Y, about.Z}
}

func (t twist) parts() (along, about r3.Vec) { return vec.Point(t[:3]), vec.Point(t[3:]) }

func (t twist) minus(u twist) twist {
	vec.AddScaled(t[:], -1, u[:])
	return t
}

// A pose is a rigid motion from the initial configuration: a turn about the origin, and then a shift.
type pose struct {
	turn  quat.Number
	shift r3.Vec
}

var unmoved = pose{turn: quat.Number{Real: 1}}

func axisOf(q quat.Number) r3.Vec { return r3.Vec{X: q.Imag, Y: q.Jmag, Z: q.Kmag} }

func (p pose) rotate(v r3.Vec) r3.Vec {
	axis := axisOf(p.turn)
	across := r3.Scale(2, r3.Cross(axis, v))
	return r3.Add(vec.Plus(v, p.turn.Real, across), r3.Cross(axis, across))
}

func (p pose) move(point r3.Vec) r3.Vec { return r3.Add(p.rotate(point), p.shift) }

// after returns the motion q, and then p.
func (p pose) after(q pose) pose { return pose{quat.Mul(p.turn, q.turn), p.move(q.shift)} }

func (p pose) inverse() pose {
	back := pose{turn: quat.Conj(p.turn)}
	back.shift = back.rotate(r3.Scale(-1, p.shift))
	return back
}

func (p pose) angle() float64 { return 2 * math.Atan2(vec.Length(axisOf(p.turn)), p.turn.Real) }

// Below tinyAngle the closed forms cancel, and their values there are as good as those at zero.
const tinyAngle = 1e-4

// exp returns the screw motion that a twist makes in unit time.
func (t twist) exp() pose {
	v, w := t.parts()
	angle := max(vec.Length(w), tinyAngle)
	sin, cos := math.Sincos(angle / 2)
	axis, across := r3.Scale(sin/angle, w), r3.Cross(w, v)
	shift := vec.Plus(vec.Plus(v, 2*sin*sin/(angle*angle), across), (angle-2*sin*cos)/(angle*angle*angle), r3.Cross(w, across))
	return pose{quat.Number{Real: math.Sqrt(1-r3.Dot(axis, axis)) * math.Copysign(1, cos), Imag: axis.X, Jmag: axis.Y, Kmag: axis.Z}, shift}
}

// log is the inverse of exp.
func (p pose) log() twist {
	angle := max(p.angle(), tinyAngle)
	sin, cos := math.Sincos(angle / 2)
	w := r3.Scale(angle/sin, axisOf(p.turn))
	across := r3.Cross(w, p.shift)
	return twistOf(vec.Plus(vec.Plus(p.shift, -0.5, across), (1-angle/2*cos/sin)/(angle*angle), r3.Cross(w, across)), w)
}

// A matrix acts on twists.
type matrix [6]twist

func (a *matrix) times(t twist) (product twist) {
	for i := range a {
		product[i] = vec.Dot(a[i][:], t[:])
	}
	return product
}

// timesTransposed returns abᵀ.
func (a *matrix) timesTransposed(b *matrix) (product matrix) {
	for i := range a {
		product[i] = b.times(a[i])
	}
	return product
}

func (a *matrix) add(b *matrix) {
	for i := range a {
		vec.AddScaled(a[i][:], 1, b[i][:])
	}
}

// addOuter adds c·uvᵀ.
func (a *matrix) addOuter(c float64, u, v twist) {
	for i := range a {
		vec.AddScaled(a[i][:], c*u[i], v[:])
	}
}

func (a *matrix) largestDiagonal() (most float64) {
	for i := range a {
		most = max(most, a[i][i])
	}
	return most
}

// invert replaces a symmetric matrix by its inverse, and reports whether it was positive definite.
func (a *matrix) invert() bool {
	before := *a
	for k := range a {
		pivot := a[k][k]
		if !(pivot > 64*vec.RoundOff*before[k][k]) {
			return false
		}
		a[k][k] = 1
		for j := range a {
			a[k][j] /= pivot
		}
		for i := range a {
			if factor := a[i][k]; i != k {
				a[i][k] = 0
				vec.AddScaled(a[i][:], -factor, a[k][:])
			}
		}
	}
	return true
}

func (t twist) bracket(u twist) twist {
	v, w := t.parts()
	along, about := u.parts()
	return twistOf(r3.Add(r3.Cross(w, along), r3.Cross(v, about)), r3.Cross(w, about))
}

// slopes returns how t = log(A⁻¹B) changes when A, and when B, moves by a twist in its own frame: a row for each
// part of that twist. They are ∓(1 ∓ ad/2 + ad²/12 − ad⁴/720), which is exact along t itself.
func (t twist) slopes() (byFirst, bySecond matrix) {
	for i := range byFirst {
		var unit twist
		unit[i] = 1
		once := t.bracket(unit)
		twice := t.bracket(once)
		fourfold := t.bracket(t.bracket(twice))
		for j := range unit {
			even := unit[j] + twice[j]/12 - fourfold[j]/720
			byFirst[i][j], bySecond[i][j] = once[j]/2-even, once[j]/2+even
		}
	}
	return byFirst, bySecond
}
