package element

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/kernel"
	"spacar/internal/solid"
	"spacar/internal/tape"
	"spacar/internal/vec"
)

// Solid returns the type of the superelement of one part, which is opaque (Dwarshuis 2022, chapters 7 and 8).
// Its nodes are a position, an orientation and perhaps a warping for each interface.
func Solid(part solid.Part) *Type {
	t := &Type{Name: "Solid", Code: solidCode, Calculable: part.Fields() - 6*len(part.Interfaces)}
	var warpings []string
	for k, f := range part.Interfaces {
		if t.Nodes = append(t.Nodes, Position, Orientation); f.Warps {
			t.Nodes, warpings = append(t.Nodes, Warping), append(warpings, fmt.Sprintf("warping of face %d", k+1))
		}
		for i := 0; k > 0 && i < 6; i++ {
			t.Deformations = append(t.Deformations, fmt.Sprintf("%s %c of face %d", [...]string{"shift along", "turn about"}[i/3], 'x'+i%3, k+1))
		}
	}
	t.Deformations = append(t.Deformations, warpings...)
	for j := range part.Modes {
		t.Deformations = append(t.Deformations, fmt.Sprintf("mode %d", j+1))
	}
	t.Build = func(spec Spec) (Element, error) { return newSuperelement(t, spec, part) }
	return t
}

const solidCode = 70

// superelement measures the amplitudes p of its body's fields in a frame that follows the interfaces.
// Its deformations e = Tp + ½ pᵀQp are the projection of Biot's strain on the strains of those fields,
// so they bring the geometric stiffness of the solid itself.
type superelement struct {
	kelvinVoigt
	part        solid.Part
	description *Description
	// amplitudes gives p, which is rest at the start. pose gives a solid.Pose, and vectors those of the inertia.
	amplitudes, pose, vectors *tape.Tape
	rest                      []float64
	// linear is T, and moments is the μ of the vectors.
	linear, moments []float64
	// ne, np and nx count the deformations, the amplitudes and the coordinates.
	ne, np, nx int
}

func newSuperelement(t *Type, spec Spec, part solid.Part) (Element, error) {
	for k, f := range part.Interfaces {
		if spec.Points[k] != f.Node {
			return nil, errors.New("its nodes do not lie where they did when the part was reduced")
		}
	}
	if vec.AnyNonZero(spec.Stiffness) || vec.AnyNonZero(spec.Mass) {
		return nil, errors.New("a solid has its own stiffness and mass, and takes no ESTIFF or EM")
	}
	if len(t.Deformations) == 0 && part.Density == 0 {
		return nil, errors.New("with one face and a density of 0 it has neither stiffness nor mass")
	}
	d := &Description{Type: t, Spec: spec, Length: part.Length, Axes: globalAxes, EndAxes: globalAxes}
	el := &superelement{part: part, description: d, ne: part.Fields() - 6, np: part.Fields(), nx: t.Coordinates() + part.Modes}
	if len(spec.Damping) > 0 {
		el.part.Damping = spec.Damping[0]
	}
	el.setLaw()
	el.setLinear()
	el.record()
	el.setMoments()
	el.rest = make([]float64, el.np)
	el.amplitudes.Evaluate(new(Scratch).at(initialCoordinates(d, make([]float64, el.nx))), el.rest, nil)
	return el, nil
}

func (el *superelement) setLaw() {
	d, ne := el.description, el.ne
	el.stiffness, el.preload = make([]float64, ne*ne), padded(d.Spec.Preload, ne)
	for i := range ne {
		vec.AddScaled(el.stiffness[i*ne:][:ne], el.part.Modulus, el.part.Stiffness[(6+i)*el.np+6:][:ne])
	}
	if tau := el.part.Damping; tau != 0 {
		el.damping, d.Damping = make([]float64, ne*ne), []float64{tau}
		vec.AddScaled(el.damping, tau, el.stiffness)
	}
}

// setLinear takes from each field's amplitude what the rigid motion of the first interface gives it.
func (el *superelement) setLinear() {
	el.linear = make([]float64, el.ne*el.np)
	rigid := el.part.RigidMotions()
	for i := range el.ne {
		vec.AddScaled(el.linear[i*el.np:][:6], -1, rigid[6*(6+i):][:6])
		el.linear[i*el.np+6+i] = 1
	}
}

func (s *Scratch) at(x []float64) tape.Point { return tape.Point{X: x, Work: &s.reals} }

// addMatMul adds c·a·b to dst, where b and dst have n columns.
func addMatMul(dst []float64, c float64, a, b []float64, n int) {
	if len(a) > 0 {
		k := len(b) / n
		(&kernel.Product{M: len(a) / k, N: n, K: k, Alpha: c, A: a, ARow: k, ACol: 1, B: b, Ldb: n, C: dst, Ldc: n}).Add()
	}
}

// addTransposedMul adds c·aᵀ·b to the square dst, where all have n columns.
func addTransposedMul(dst []float64, c float64, a, b []float64, n int) {
	(&kernel.Product{M: n, N: n, K: len(a) / n, Alpha: c, A: a, ARow: 1, ACol: n, B: b, Ldb: n, C: dst, Ldc: n}).Add()
}

// addCurved adds Qp to a matrix that has a row for each deformation.
func (el *superelement) addCurved(dst, p []float64) []float64 {
	n := el.part.Curved
	for i := 0; n > 0 && i < el.ne; i++ {
		addMatMul(dst[i*el.np:], 1, p[:n], el.part.Quadratic[i*n*n:][:n*n], n)
	}
	return dst
}

// measure returns p, its Jacobian if that is wanted, and ∂e/∂p, with more room in the pool.
func (el *superelement) measure(s *Scratch, x []float64, differentiate bool, more int) (p, jacobian, slope []float64, room pool) {
	room = s.sectionZeros(el.np*(1+el.nx+el.ne) + more)
	if p, slope = room.take(el.np), room.take(el.ne*el.np); differentiate {
		jacobian = room.take(el.np * el.nx)
	}
	el.amplitudes.Evaluate(s.at(x), p, jacobian)
	vec.AddScaled(p, -1, el.rest)
	copy(slope, el.linear)
	return p, jacobian, el.addCurved(slope, p), room
}

// Deform implements Kinematics.
func (el *superelement) Deform(s *Scratch, x, e, jacobian []float64) {
	p, byX, slope, _ := el.measure(s, x, jacobian != nil, 0)
	for i := range el.ne {
		e[i] = (vec.Dot(p, slope[i*el.np:]) + vec.Dot(p, el.linear[i*el.np:])) / 2
	}
	if jacobian != nil {
		addMatMul(vec.Zeroed(jacobian, el.ne*el.nx), 1, slope, byX, el.nx)
	}
}

// AddHessian implements Kinematics.
func (el *superelement) AddHessian(s *Scratch, x, sigma, hessian []float64) {
	n := el.part.Curved
	_, byX, slope, room := el.measure(s, x, true, el.np+n*(n+el.nx))
	weights := room.take(el.np)
	addMatMul(weights, 1, sigma[:el.ne], slope, el.np)
	if el.amplitudes.AddHessian(s.at(x), weights, hessian); n > 0 {
		geometric, half := room.take(n*n), room.take(n*el.nx)
		addMatMul(geometric, 1, sigma[:el.ne], el.part.Quadratic[:el.ne*n*n], n*n)
		addMatMul(half, 1, geometric, byX[:n*el.nx], el.nx)
		addTransposedMul(hessian, 1, byX[:n*el.nx], half, el.nx)
	}
}

// JacobianRates implements Kinematics.
func (el *superelement) JacobianRates(s *Scratch, x, v, a, first, second []float64) {
	np, nx := el.np, el.nx
	_, byX, slope, room := el.measure(s, x, true, np*(3+2*nx+2*el.ne))
	rate, acceleration, byX1, byX2 := room.take(np), room.take(np), room.take(np*nx), room.take(np*nx)
	s.motion.Follow(el.amplitudes, nil, x, v, a)
	s.motion.Outputs(room.take(np), rate, acceleration)
	el.amplitudes.JacobianRates(s.at(x), v, a, byX1, byX2)
	slope1, slope2 := el.addCurved(room.take(el.ne*np), rate), el.addCurved(room.take(el.ne*np), acceleration)
	addMatMul(vec.Zeroed(first, el.ne*nx), 1, slope1, byX, nx)
	addMatMul(first, 1, slope, byX1, nx)
	addMatMul(vec.Zeroed(second, el.ne*nx), 1, slope2, byX, nx)
	addMatMul(second, 2, slope1, byX1, nx)
	addMatMul(second, 1, slope, byX2, nx)
}

// Curvature writes D″vv.
func (el *superelement) Curvature(s *Scratch, x, v, out []float64) {
	np := el.np
	_, _, slope, room := el.measure(s, x, false, np*(3+el.ne)+el.nx)
	rate, acceleration := room.take(np), room.take(np)
	s.motion.Follow(el.amplitudes, nil, x, v, room.take(el.nx))
	s.motion.Outputs(room.take(np), rate, acceleration)
	slope1 := el.addCurved(room.take(el.ne*np), rate)
	for i := range el.ne {
		out[i] = vec.Dot(acceleration, slope[i*np:]) + vec.Dot(rate, slope1[i*np:])
	}
}

// Distortion implements Slender, with the largest rotation in the frame. A solid has no axis to strain.
func (el *superelement) Distortion(x []float64) (strain, angle float64) {
	s := scratches.Get().(*Scratch)
	defer scratches.Put(s)
	p := s.sectionZeros(el.np)
	el.amplitudes.Evaluate(s.at(x), p, nil)
	for at := 0; at < 6*len(el.part.Interfaces); at += 3 {
		angle = max(angle, vec.Length(vec.Point(p[at:at+3]))/el.part.Length)
	}
	inModes := 0.0
	for j, slope := range el.part.Slopes {
		inModes = math.Hypot(inModes, slope*p[el.part.Boundary()+j])
	}
	return 0, max(angle, inModes)
}

// Overload implements Limited.
func (el *superelement) Overload(sigma []float64) string {
	const noticeable = 0.02
	if part := el.part.Neglected(sigma[:el.ne]); part > noticeable {
		return fmt.Sprintf("twists or bulges so far that its walls stretch, and a solid lacks that stiffness: "+
			"the true forces may be %.0f%% higher. Model a leaf with beams", 100*part)
	}
	return ""
}

// Describe implements Element.
func (el *superelement) Describe() *Description { return el.description }

// InnerUnknowns implements Enriched.
func (el *superelement) InnerUnknowns() int { return el.part.Modes }

// Part implements solid.Superelement.
func (el *superelement) Part() solid.Part { return el.part }

// Pose implements solid.Superelement.
func (el *superelement) Pose(x []float64) solid.Pose {
	s := scratches.Get().(*Scratch)
	defer scratches.Put(s)
	v := make([]float64, 12+el.np+el.part.Corrections)
	el.pose.Evaluate(s.at(x), v, nil)
	return solid.Pose{Origin: vec.Point(v[:3]), Axes: [3]r3.Vec{vec.Point(v[3:6]), vec.Point(v[6:9]), vec.Point(v[9:12])}, Amplitudes: v[12:]}
}
