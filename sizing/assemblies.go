package sizing

import (
	"fmt"
	"math"
)

// Parallelogram solves two leaves along x, a distance apart in y, that carry a
// rigid shuttle (equations 47 to 52). Motions and loads are those of the
// shuttle's point at mid-length, midway between the leaves. The vector gives
// the motion in Y, and the load in the other directions.
func Parallelogram(l Leaf, distance float64, given Vector) (*Result, error) {
	r, err := begin(l, given, Y)
	if err != nil {
		return nil, err
	}
	if !(distance > l.Thickness) || math.IsInf(distance, 0) {
		return nil, fmt.Errorf("the distance between the leaves is %g, and must be a number above their thickness", distance)
	}
	k, length := l.rigidities(), l.Length
	p1, p2, _ := assemblyCoefficients(k.lambda)
	u2, arm2 := given[Y]*given[Y], distance*distance/4

	r.Stiffness[Y][Y] = (24*k.eiz/(length*length) + 1.2*given[X]) / length
	r.Motion[X] = -0.6 * u2 / length
	axial := length * (1/(2*k.ea) + u2/(1400*k.eiz))
	lateral := length * (1/(2*k.kga) + length*length/(24*k.eiy) + p1*u2/(56*k.gj))
	r.Compliance[X][X], r.Compliance[RZ][RZ] = axial, axial/arm2
	r.Compliance[Z][Z], r.Compliance[RX][RX] = lateral, lateral/arm2
	r.Compliance[RY][RY] = length/(2*k.eiy) + p2*u2/(10*k.gj*length)
	r.BendingStress = l.bendingStress(given[Y]/length, 0)

	// The model neglects the leaves' own resistance to the shuttle's rotations.
	own := 2 / length * max(k.eiz*r.Compliance[RZ][RZ], k.gj*warpingCoefficients(k.lambda)[1]*r.Compliance[RX][RX])
	larger := func(force, moment float64) float64 { return math.Abs(force)/2 + math.Abs(moment)/distance }
	return r.finish(append(l.supportLoads(assemblyLoads, larger(given[X], given[RZ]), larger(given[Z], given[RX]), given[RY]/2),
		stroke("the stroke over the length", given[Y]/length),
		limit{"the stroke over the distance between the leaves", given[Y] / distance, 0.15, 0.3},
		limit{"the leaves' own share of the stiffness against the shuttle's rotation", own, 0.03, 0.3})...)
}

// CrossHinge solves two leaves that cross at right angles at mid-length, side by
// side along the hinge's axis z (equations 58 to 63). Both run from the base
// towards +x: the one on the side of +z towards +y, the other towards −y.
// Motions and loads are those of the moving body's point at the hinge's centre.
// The vector gives the motion in RZ, and the load in the other directions.
func CrossHinge(l Leaf, given Vector) (*Result, error) {
	r, err := begin(l, given, RZ)
	if err != nil {
		return nil, err
	}
	k, length := l.rigidities(), l.Length
	_, p2, p3 := assemblyCoefficients(k.lambda)
	turn2, h, cube := given[RZ]*given[RZ], l.Width/2, length*length*length

	r.Stiffness[RZ][RZ] = 2*k.eiz/length - length*given[X]/(3*math.Sqrt2)
	r.Motion[X] = length * turn2 / (6 * math.Sqrt2)
	tilt := length * (1/k.eiy + p3*turn2/(12*k.gj))
	radial := length/k.ea + cube*turn2/(720*k.eiz) + h*h*tilt
	r.Compliance[X][X], r.Compliance[Y][Y] = radial, radial
	r.Compliance[RX][RX], r.Compliance[RY][RY] = tilt, tilt
	r.Compliance[Z][Z] = length/(2*k.kga) + cube*(1/(24*k.eiy)+p2*turn2/(1440*k.gj))
	setSymmetric(&r.Compliance, X, RX, h*tilt)
	setSymmetric(&r.Compliance, Y, RY, -h*tilt)
	r.BendingStress = l.bendingStress(given[RZ]/2, given[RZ])

	larger := func(a, b float64) float64 { return (math.Abs(a) + math.Abs(b)) / math.Sqrt2 }
	return r.finish(append(l.supportLoads(assemblyLoads, larger(given[X], given[Y]), given[Z]/2, larger(given[RX]+h*given[X], given[RY]-h*given[Y])),
		stroke("the rotation", given[RZ]))...)
}
