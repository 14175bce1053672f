package sizing

import (
	"fmt"
	"math"
)

// Sheet solves one leaf along x, with its thickness along y, clamped at the
// origin and loaded at its other end (equations 29 to 34). The vector gives the
// motion in Y, RX and RZ, and the load in X, Z and RY.
func Sheet(l Leaf, given Vector) (*Result, error) {
	r, err := begin(l, given, Y, RX, RZ)
	if err != nil {
		return nil, err
	}
	k, length := l.rigidities(), l.Length
	c := warpingCoefficients(k.lambda)
	u, rx, rz := given[Y]/length, given[RX], given[RZ]
	fx, fz, my := given[X], given[Z], given[RY]
	ite := (l.Width*l.Width + l.Thickness*l.Thickness) / 12

	bend := k.eiz / length
	r.Stiffness[RX][RX] = (c[1]*k.gj + c[2]*fx*ite) / length
	r.Stiffness[Y][Y] = (12*bend/length + 1.2*fx) / length
	r.Stiffness[RZ][RZ] = 4*bend + 2*fx*length/15
	setSymmetric(&r.Stiffness, Y, RZ, -6*bend/length-fx/10)
	setSymmetric(&r.Stiffness, Y, RX, c[3]*my/length+c[5]*fz)
	setSymmetric(&r.Stiffness, RX, RZ, c[4]*my+c[6]*fz*length)
	// Moments along fixed axes have no potential, which makes this entry differ from its mirror.
	r.Stiffness[RZ][RX] += my

	r.Motion[X] = length*quadratic(-1.0/15, 1.0/20, -0.6, rz, u) + c[7]*ite*rx*rx/length
	r.Motion[RY] = rx * ((c[9]-1)*rz + c[8]*u)
	r.Motion[Z] = length * rx * (c[10]*rz + c[9]*u)

	// The compliances, for the loads Fx L, My and Fz L and the motions ux/L, φy and uz/L.
	flex, twist, wide, spread := length/k.eiz, length/k.gj, length/k.eiy, ite/(length*length)
	xx := 1/(k.ea*length) + flex*quadratic(11.0/6300, -1.0/1400, 1.0/700, rz, u) + twist*c[11]*spread*spread*rx*rx
	xy := rx * (flex*(rz/1400-u/700) - twist*spread*(c[13]*rz+c[11]*u))
	xz := rx * (flex*(u/1400-rz/300) + twist*spread*(c[18]*rz-c[13]*u))
	yy := wide + twist*quadratic(c[12], c[13], c[14], rz, u) + flex*rx*rx/700
	yz := -wide/2 + twist*quadratic(c[19], c[20], c[13], rz, u) - flex*rx*rx/1400
	zz := wide/3 + 1/(k.kga*length) + twist*quadratic(c[15], c[16], c[17], rz, u) + flex*rx*rx*43/6300
	r.Compliance[X][X], r.Compliance[RY][RY], r.Compliance[Z][Z] = xx*length*length, yy, zz*length*length
	setSymmetric(&r.Compliance, X, RY, xy*length)
	setSymmetric(&r.Compliance, X, Z, xz*length*length)
	setSymmetric(&r.Compliance, Z, RY, yz*length)

	r.BendingStress = l.bendingStress(u, rz)
	// Equation (40) estimates the Wagner torque, which the model leaves out.
	winding := l.Width * l.Width * rx / length
	wagner := k.ea * winding * winding / 175 / (c[1] * k.gj)
	if wagner > 0.1 {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"the model leaves out the Wagner torque, which adds about %.0f%% to the torque at this twist and stiffens the supports", 100*wagner))
	}
	if rx != 0 && l.Width < 0.9*length {
		r.Warnings = append(r.Warnings, "the model takes the twist as a cubic, which suits a leaf as wide as it is long; "+
			"in this narrower one, what the twist adds to the compliances and parasitic motions is a rough estimate")
	}
	return r.finish(append(l.supportLoads(sheetLoads, fx, fz, my-fz*length/2),
		stroke("the deflection over the length", u), stroke("the twist", rx), stroke("the end rotation", rz))...)
}

// quadratic returns [p q] [a b; b c] [p; q].
func quadratic(a, b, c, p, q float64) float64 { return a*p*p + 2*b*p*q + c*q*q }

// bendingStress takes the deflection over the length, and the end rotation.
func (l Leaf) bendingStress(u, rz float64) float64 {
	return l.Modulus * l.Thickness / l.Length * max(math.Abs(3*u-rz), math.Abs(3*u-2*rz))
}
