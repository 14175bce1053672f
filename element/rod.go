package element

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A rod's strains (γ, κ) run linearly along it. The logarithm Ω of the pose of q seen from p is their
// mean, but for the commutators of Magnus's series, so constant strain is exact at any angle.
// rod_screw.go and rod_planar.go give Ω, rod_series.go takes the commutators out of it, rod_section.go
// says how the strains vary under end loads, and rod_law.go adds the variation that deflection brings.
// rod_shape.go places the sections between the ends, and rod_inertia.go moves their mass.
var (
	// Rod is the geometrically exact rod of Simo and Vu-Quoc (1991), with the nodes of a Beam.
	// To first order its deformations are those of a Beam too.
	Rod = newRodType("Rod", 36, beamNodes, beamDeformations)
	// WarpingRod is a Rod with the nodes of a WarpingBeam. They hold the amplitude
	// of warping, which differs from the rate of twist if ThinWall or a profile gives it a shear rigidity.
	WarpingRod = newRodType("Warping rod", 37, warpingBeamNodes, warpingBeamDeformations)
	// PlanarRod is the planar case of Rod, with the nodes and deformations of a PlanarBeam.
	PlanarRod = newRodType("Planar rod", 38, PlanarBeam.Nodes, PlanarBeam.Deformations)
)

// A screw gives Ω = (u/l, θ) in the section's axes, and then l α at each end, as far as its rod has them.
type screw interface {
	// measure writes Ω, and its Jacobian over zeros if that is not nil.
	measure(x, m, jacobian []float64)
	// addHessian adds dual·Ω″.
	addHessian(x, dual, hessian []float64)
	// path writes Ω along a motion without acceleration.
	path(x, v []float64, m []jet)
	// rates writes the Jacobian's two time derivatives over zeros.
	rates(x, v, a, first, second []float64)
	// start returns the point and the rotation since the start at p, and brings Euler parameters to unit length.
	start(x []float64) (r3.Vec, quaternion)
}

type rod struct {
	rodLaw
	screw       screw
	layout      *rodLayout
	series      series
	rest        [maxMeasures]float64
	variation   [resultantCount]terms
	shape       rodShape
	inertia     Inertia
	description Description
}

func newRodType(name string, code int, nodes []NodeKind, deformations []string) *Type {
	t := &Type{Name: name, Code: code, Nodes: nodes, Deformations: deformations, Calculable: max(0, len(deformations)-len(beamDeformations))}
	t.Build = func(spec Spec) (Element, error) {
		r := &rod{layout: rodLayouts[len(deformations)]}
		d := &r.description
		bend, err := describeHelix(t, spec, d)
		if err != nil {
			return nil, err
		}
		if nodes[0].IsPlanar() {
			describePlanarBeam(d)
			r.screw = newPlanarScrew(d, bend.Z)
		} else {
			d.Rigidity = rigidityOf(spec.Stiffness, 6+t.Calculable/2).everywhere
			describeUniform(d, new([11]float64))
			r.screw = newSpatialScrew(d, bend)
		}
		section, err := newRodSection(d, r.layout)
		if err != nil {
			return nil, err
		}
		r.screw.measure(initialCoordinates(d, make([]float64, t.Coordinates())), r.rest[:len(deformations)], nil)
		if spec.RestLength > 0 {
			r.rest[0] = 1
		}
		r.series, r.variation = section.deformations(bend)
		r.rodLaw = newRodLaw(section, bend, d.Length)
		r.shape = section.shape
		r.inertia = newRodInertia(r, bend)
		return r, nil
	}
	return t
}

// Describe implements Element.
func (r *rod) Describe() *Description { return &r.description }

// Inertia implements Element.
func (r *rod) Inertia() Inertia { return r.inertia }

// measure writes Ω less its value at rest.
func (r *rod) measure(x, m, jacobian []float64) {
	r.screw.measure(x, m, jacobian)
	for i := range m {
		m[i] -= r.rest[i]
	}
}

// Deform implements Kinematics.
func (r *rod) Deform(s *Scratch, x, e, jacobian []float64) {
	n, ne, l := len(x), len(r.layout.measures), r.description.Length
	free := s.zeros(ne + ne*n + ne*ne)
	m, jm, gradient := free.take(ne), free.take(ne*n), free.take(ne*ne)
	if jacobian == nil {
		jm = nil
	}
	r.measure(x, m, jm)
	r.series.evaluate(m, e, gradient)
	for i := range m {
		e[i] *= l
	}
	if jacobian != nil {
		clear(jacobian[:ne*n])
		addProduct(l, gradient, jm, jacobian, ne, ne, n)
	}
}

// AddHessian implements Kinematics.
func (r *rod) AddHessian(s *Scratch, x, sigma, hessian []float64) {
	n, ne := len(x), len(r.layout.measures)
	free := s.zeros(ne + ne*n + blendSpace(ne, ne, n))
	m, jm := free.take(ne), free.take(ne*n)
	r.measure(x, m, jm)
	r.screw.addHessian(x, addBlendHessian(&r.series, r.description.Length, m, jm, sigma[:ne], hessian, free), hessian)
}

// JacobianRates implements Kinematics.
func (r *rod) JacobianRates(s *Scratch, x, v, a, first, second []float64) {
	n, ne := len(x), len(r.layout.measures)
	free := s.zeros(ne + 3*ne*n)
	m, jm := free.take(ne), [3][]float64{free.take(ne * n), free.take(ne * n), free.take(ne * n)}
	r.measure(x, m, jm[0])
	r.screw.rates(x, v, a, jm[1], jm[2])
	s.blendRates(&r.series, r.description.Length, ne, m, jm, v, a, first, second)
}

// Curvature writes D″vv.
func (r *rod) Curvature(s *Scratch, x, v, out []float64) {
	s.jets = resize(s.jets, len(r.layout.measures))
	r.screw.path(x, v, s.jets)
	for i := range s.jets {
		s.jets[i].v -= r.rest[i]
	}
	r.series.accelerate(r.description.Length, s.jets, out[:len(s.jets)])
}

// rodState is a rod at one configuration.
type rodState struct {
	// point and turn are the position and the rotation since the start at p.
	point r3.Vec
	turn  quaternion
	// whole is Ω, and deformed holds its components less their values at rest.
	whole    twistVector
	deformed loading
	// byEnds and inner are the changes of strain from p to q that linear theory and the law's amplitudes give.
	byEnds, inner twistVector
}

func (r *rod) state(x []float64) (s rodState) {
	ne := len(r.layout.measures)
	free := pool(make([]float64, len(x)+2*ne+ne*ne))
	unit, m, e := free.take(len(x)), free.take(ne), free.take(ne)
	copy(unit, x)
	s.point, s.turn = r.screw.start(unit)
	r.measure(unit, m, nil)
	r.series.evaluate(m, e, free)
	for i := range e {
		e[i] *= r.description.Length
	}
	var omega loading
	for i, component := range r.layout.components {
		s.deformed[component], omega[component] = m[i], m[i]+r.rest[i]
	}
	var byEnds [resultantCount]float64
	for i := range byEnds {
		byEnds[i] = r.variation[i].at(m)
	}
	inner := r.innerVariation(e)
	s.whole, s.byEnds, s.inner = twistOf(omega[:]), twistOf(byEnds[:]), twistOf(inner[:])
	return s
}

// Station implements Shaped.
func (r *rod) Station(x []float64, xi float64) (r3.Vec, [3]r3.Vec) {
	d, s := &r.description, r.state(x)
	shift, turn := twistVector{}.plus(xi, s.whole).exp()
	off := r.shape.departure(&s, xi-0.5)
	_, tilt := off.exp()
	start := s.turn.times(quaternionOf(d.Axes))
	return vec.Plus(s.point, d.Length, start.turn(r3.Add(shift, turn.turn(off.shift)))), start.times(turn).times(tilt).axes()
}

// widestRodAngle is the turn from p to q beyond which a rod is too near the pole of the logarithm, at a whole turn.
const widestRodAngle = 1.5 * math.Pi

// Distortion implements Slender. An arc or a helix does not count, up to widestRodAngle:
// the angle is that by which the ends leave it.
func (r *rod) Distortion(x []float64) (strain, angle float64) {
	s := r.state(x)
	whole, change := s.whole, s.byEnds.plus(1, s.inner)
	bending := math.Hypot(change.turn.Y, change.turn.Z)
	strain = math.Abs(whole.shift.X + bending*bending/240 - 1)
	if angle = vec.Length(whole.turn); angle > widestRodAngle {
		return 0, angle
	}
	return strain, bending / 12
}

// Overload implements Limited. An axial force N adds N Ip/A to GIt, which the rod's theory leaves out.
func (r *rod) Overload(sigma []float64) string {
	const noticeable = 0.1
	c := r.description.Rigidity(0)
	if !(c.EA > 0 && c.GIt > 0) {
		return ""
	}
	if part := math.Abs(sigma[0]) * (c.EIy + c.EIz) / (c.EA * c.GIt); part > noticeable {
		return fmt.Sprintf("carries an axial force that would change its GIt by %.0f%%, which a rod leaves out; where it twists, use TWBEAM or BEAMT", 100*part)
	}
	return ""
}
