package element

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/tape"
	"spacar/internal/vec"
)

// rodInertia has the kinetic energy of a rod's own shape,
//
//	T = ½ ∫ (ρA |ṙ|² + ω·Jω + ρIw α̇²) ds,
//
// where r is the line of the mass centres. A tape gives the poses y(x) of the sections at some Gauss points. Those are
// masses and rotors with a force F(y, ẏ, ÿ), so with A = ∂y/∂x the rod's force is AᵀF.
// The law's inner amplitudes move no mass: they stretch, shear and twist, where the order is second anyway.
type rodInertia struct {
	sections
	parameters []float64
	// masses has one for each output of the tape, and zeros for the Euler parameters of the rotors.
	masses []float64
	rotors []rotor
	// dim is the number of components of a position, and stride that of the outputs of a section.
	dim, stride int
}

// gaussPoints returns how many sections carry the mass of a rod with an angle at rest. Its inertia as a rigid body is
// then right to 1e-11. Bent into a half circle, it is right to 1e-6 with the fewest.
func gaussPoints(angle float64) int {
	switch {
	case angle < 1:
		return 6
	case angle < 2.2:
		return 8
	}
	return 10
}

// newRodInertia returns nil for a rod without mass.
func newRodInertia(r *rod, bend r3.Vec) Inertia {
	d := &r.description
	em := [6]float64(padded(d.Spec.Mass, 6))
	plan := sectionPlan{deformations: len(r.layout.measures), count: gaussPoints(vec.Length(bend)), turning: vec.AnyNonZero(em[1:5]), warping: r.shape.layers != nil && em[5] != 0}
	k := &rodInertia{dim: d.Type.Nodes[0].Size()}
	if plan.planar() {
		plan.turning = em[1] != 0
	}
	if em[0] == 0 && !plan.turning && !plan.warping {
		return nil
	}
	_, plan.offCentre = massArms(d)
	// A twist that has no inertia in a straight rod must not gain a trace of it in a bent one, which would
	// change the number of states on the way.
	shape := r.shape
	if round, ok := shape.rounded(); ok && !plan.planar() && !plan.turning && !plan.warping && !plan.offCentre {
		shape, plan.twistless = round, true
	}
	k.sections = gaussSections(plan.count)
	k.parameters = r.tapeParameters(plan, &shape, k.s, bend)
	for i, value := range k.parameters[rowsAt:][:min(plan.deformations, resultantCount)*(plan.deformations+1)] {
		if math.Abs(value) > roundOff {
			plan.slopes |= 1 << i
		}
	}
	k.tape = plan.record(k.s)
	for _, weight := range k.weights {
		length := weight * d.Length
		k.masses = append(k.masses, slices.Repeat([]float64{em[0] * length}, k.dim)...)
		if plan.turning && plan.planar() {
			k.masses = append(k.masses, em[1]*length)
		} else if plan.turning {
			k.rotors = append(k.rotors, newRotor(len(k.masses), sectionInertia(&em, length), &globalAxes))
			k.masses = append(k.masses, 0, 0, 0, 0)
		}
	}
	if k.stride = len(k.masses) / plan.count; plan.warping {
		k.masses = append(k.masses, slices.Repeat([]float64{em[5] / d.Length}, 4)...)
	}
	if plan.planar() && !plan.offCentre && plan.slopes == 1<<plainSlope {
		return newPlainPlanarInertia(k, r.screw.(*planarScrew), em[0]*d.Length, em[1]*d.Length)
	}
	return k
}

// tapeParameters returns the constants of a rod with the sections at s, in the places that its tape reads.
func (r *rod) tapeParameters(plan sectionPlan, shape *rodShape, s []float64, bend r3.Vec) []float64 {
	d, parameters := &r.description, make([]float64, plan.parameters())
	parameters[lengthAt], parameters[inverseLengthAt] = d.Length, 1/d.Length
	if plan.offCentre {
		copy(parameters[centreAt:], d.Spec.Section.MassCentre[:])
	}
	if screw, ok := r.screw.(*spatialScrew); ok {
		screw.byP[0].addTo(parameters[startPAt:])
		screw.byQ[0].addTo(parameters[startQAt:])
		twist := twistOfHelix(bend)
		parameters[twistAt], parameters[twistAt+1] = twist.s, twist.x
	} else {
		parameters[startPAt], parameters[startQAt] = math.Atan2(d.Axes[0].Y, d.Axes[0].X)+bend.Z/2, bend.Z
	}

	components := r.layout.components
	var rows []loading
	for _, i := range components[:min(len(components), resultantCount)] {
		rows = append(rows, shape.slope[i])
	}
	if y := shape.layers; y != nil {
		if rows = append(rows, y.bimoments[:]...); plan.warping {
			modes := y.warpingModes()
			rows = append(rows, modes[:]...)
		}
		shift, turn := vec.Components(y.relief.shift), vec.Components(y.relief.turn)
		copy(parameters[reliefAt:], append(shift[:], turn[:]...))
		for k := range s {
			weights := y.weights(s[k])
			copy(parameters[layerWeightsAt+4*k:], append(weights[0][:], weights[1][:]...))
		}
	}
	for i := range rows {
		n := len(components)
		row := vec.Gather(parameters[rowsAt+i*(n+1):], rows[i][:], components)
		parameters[rowsAt+i*(n+1)+n] = -vec.Dot(row, r.rest[:])
	}
	return parameters
}

// twistOfHelix returns the turn about x′ that a helix has beyond the least turns from x′ at p to its chord, and on to x′ at q.
func twistOfHelix(bend r3.Vec) quaternion {
	shift, whole := twistVector{globalAxes[0], bend}.exp()
	chord := r3.Unit(shift)
	_, first := twistVector{turn: vec.TurnBetween(globalAxes[0], chord)}.exp()
	_, second := twistVector{turn: vec.TurnBetween(chord, whole.turn(globalAxes[0]))}.exp()
	return second.times(first).conjugate().times(whole)
}

// sectionMotion holds the tape's outputs, their rates, and the force F on them.
type sectionMotion struct{ y, rate, acceleration, force []float64 }

// follow returns the motion of the sections, and more cleared room. It leaves the tape's own in the scratch.
func (k *rodInertia) follow(s *Scratch, x, v, a []float64, more int) (m sectionMotion, free pool) {
	n := len(k.masses)
	free = s.sectionZeros(4*n + more)
	m = sectionMotion{free.take(n), free.take(n), free.take(n), free.take(n)}
	s.motion.Follow(k.tape, k.parameters, x, v, a)
	s.motion.Outputs(m.y, m.rate, m.acceleration)
	for i, mass := range k.masses {
		m.force[i] = mass * m.acceleration[i]
	}
	for i := range k.rotors {
		k.rotors[i].addForce(m.y, m.rate, m.acceleration, m.force)
	}
	return m, free
}

func (k *rodInertia) at(s *Scratch, x []float64) tape.Point {
	return tape.Point{Parameters: k.parameters, X: x, Work: &s.reals}
}

// AddForce implements Inertia.
func (k *rodInertia) AddForce(s *Scratch, x, v, a, force []float64) {
	m, _ := k.follow(s, x, v, a, 0)
	s.motion.AddGradient(m.force, force)
}

// addWeighed adds c (∂F/∂ÿ) B to out, for a matrix B with a row for each output.
func (k *rodInertia) addWeighed(c float64, y, b, out []float64) {
	n := len(b) / len(y)
	for i, mass := range k.masses {
		vec.AddScaled(out[i*n:][:n], c*mass, b[i*n:])
	}
	for _, alone := range k.rotors {
		at := alone.at
		alone.at = 0
		var mass [16]float64
		alone.addMass(y[at:][:4], mass[:])
		addProduct(c, mass[:], b[at*n:], out[at*n:], 4, 4, n)
	}
}

// addTransposedProduct adds AᵀB to the n × n matrix out. It takes rows and columns in pairs, as both counts are even.
func addTransposedProduct(a, b, out []float64, n int) {
	for i := 0; i < n; i += 2 {
		upper, lower := out[i*n:][:n], out[(i+1)*n:][:n]
		for at := 0; at < len(a); at += 2 * n {
			c, d, first, second := a[at+i:][:2], a[at+n+i:][:2], b[at:][:n], b[at+n:][:n]
			c0, c1, d0, d1 := c[0], c[1], d[0], d[1]
			for j := range upper {
				upper[j] += c0*first[j] + d0*second[j]
				lower[j] += c1*first[j] + d1*second[j]
			}
		}
	}
}

// AddMass implements Inertia.
func (k *rodInertia) AddMass(s *Scratch, x, mass []float64) {
	size := len(k.masses) * len(x)
	free := s.sectionZeros(len(k.masses) + 2*size)
	y, jacobian, weighed := free.take(len(k.masses)), free.take(size), free.take(size)
	k.tape.Evaluate(k.at(s, x), y, jacobian)
	k.addWeighed(1, y, jacobian, weighed)
	addTransposedProduct(jacobian, weighed, mass, len(x))
}

// AddSensitivity implements Inertia: ∂ẏ/∂x = Ȧ, ∂ÿ/∂v = 2Ȧ and ∂ÿ/∂x = Ä.
func (k *rodInertia) AddSensitivity(s *Scratch, x, v, a, byVelocity, byPosition []float64) {
	n, size := len(x), len(k.masses)*len(x)
	m, free := k.follow(s, x, v, a, 5*size)
	k.tape.AddHessian(k.at(s, x), m.force, byPosition)
	if k.fallsFreely(v, a) {
		return
	}
	jacobian, first, second, forceByV, forceByX := free.take(size), free.take(size), free.take(size), free.take(size), free.take(size)
	k.tape.Evaluate(k.at(s, x), m.y, jacobian)
	k.tape.JacobianRates(k.at(s, x), v, a, first, second)
	k.addWeighed(2, m.y, first, forceByV)
	k.addWeighed(1, m.y, second, forceByX)
	for _, alone := range k.rotors {
		at := alone.at
		alone.at = 0
		var byRate, byPose [16]float64
		alone.addSensitivity(m.y[at:][:4], m.rate[at:], m.acceleration[at:], byRate[:], byPose[:])
		addProduct(1, byRate[:], jacobian[at*n:], forceByV[at*n:], 4, 4, n)
		addProduct(1, byRate[:], first[at*n:], forceByX[at*n:], 4, 4, n)
		addProduct(1, byPose[:], jacobian[at*n:], forceByX[at*n:], 4, 4, n)
	}
	addTransposedProduct(jacobian, forceByV, byVelocity, n)
	addTransposedProduct(jacobian, forceByX, byPosition, n)
}

// fallsFreely reports whether a rod at rest accelerates as a whole without turning, as it does for its weight. Then A is constant.
func (k *rodInertia) fallsFreely(v, a []float64) bool {
	q := len(a) / 2
	return !vec.AnyNonZero(v) && slices.Equal(a[:q], a[q:]) && !vec.AnyNonZero(a[k.dim:q])
}

// InertiaUpTo writes the force and the moment about p that the motion of the rod takes from p up to each fraction xi of
// its length. It integrates the polynomial through the loads on the sections, so the whole rod balances AddForce exactly.
func (k *rodInertia) InertiaUpTo(s *Scratch, x, v, a, xi []float64, forces, moments []r3.Vec) {
	m, _ := k.follow(s, x, v, a, 0)
	clear(forces)
	clear(moments)
	for j, place := range k.s {
		at, turn := j*k.stride, j*k.stride+k.dim
		force := position(m.force, at, k.dim)
		moment := r3.Cross(r3.Sub(position(m.y, at, k.dim), position(x, 0, k.dim)), force)
		if k.rotors != nil {
			moment = vec.Plus(moment, 0.5, quaternionAt(m.force[turn:]).times(quaternionAt(m.y[turn:]).conjugate()).vector())
		} else if k.stride > k.dim {
			moment.Z += m.force[turn]
		}
		for i := range xi {
			part := partBefore(2*xi[i]-1, 2*place, len(k.s))
			forces[i], moments[i] = vec.Plus(forces[i], part, force), vec.Plus(moments[i], part, moment)
		}
	}
}

// partBefore returns the part of a Gauss point's weight that lies before a cut, on the interval from −1 to 1.
// With Legendre's polynomials P, it is ½ Σ Pⱼ(point) (Pⱼ₊₁(cut) − Pⱼ₋₁(cut)), and P₋₁ = −1.
func partBefore(cut, point float64, count int) (part float64) {
	cutBefore, atCut, pointBefore, atPoint := -1.0, 1.0, 0.0, 1.0
	for j := range count {
		f := float64(j)
		cutNext, pointNext := ((2*f+1)*cut*atCut-f*cutBefore)/(f+1), ((2*f+1)*point*atPoint-f*pointBefore)/(f+1)
		part += atPoint * (cutNext - cutBefore) / 2
		cutBefore, atCut, pointBefore, atPoint = atCut, cutNext, atPoint, pointNext
	}
	return part
}
