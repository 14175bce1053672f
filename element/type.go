package element

import (
	"errors"
	"math"

	"spacar/internal/plastic"
	"spacar/internal/section"
	"spacar/internal/vec"

	"gonum.org/v1/gonum/spatial/r3"
)

// Type is a kind of element, such as Beam or Hinge.
type Type struct {
	Name string
	// Code is the type's number in the IT record.
	Code int
	// Nodes lists the kinds of the nodes, in the order of the input file.
	Nodes []NodeKind
	// Deformations names the deformations, in order.
	Deformations []string
	// Calculable counts the last deformations that are always released.
	Calculable int
	// Build returns an element, or an error that says what is wrong with spec.
	Build func(spec Spec) (Element, error)
	// FromSection, if set, turns the ESTIFF and EM of a WarpingBeam into those of this type, for a
	// section or a profile. Without it a flexible beam takes those of a PlanarBeam, a Beam or a WarpingBeam.
	FromSection func(all CrossSection) CrossSection
}

// Coordinates returns the number of coordinates of all nodes together.
func (t *Type) Coordinates() int {
	n := 0
	for _, kind := range t.Nodes {
		n += kind.Size()
	}
	return n
}

// Spec is all that an input file says about one element. Values that are left
// out are zero, and those that a type has no use for are ignored.
type Spec struct {
	// Points are the initial positions of the position nodes, in order.
	Points []r3.Vec
	// Direction is y′ of a beam or pinbody, or a hinge's axis; nil takes the default.
	Direction *r3.Vec
	// Stiffness, Damping, Mass and Preload are the values of ESTIFF, EDAMP, EM and ESIG.
	Stiffness, Damping, Mass, Preload []float64
	// Terms selects a beam's second-order terms.
	Terms Terms
	// RestLength, if positive, is the length at which a truss or beam is not
	// stretched. Otherwise that is the initial length.
	RestLength float64

	// Tangent and EndTangent are the directions of a curved beam at p and q.
	// Without the second it is a circular arc.
	Tangent, EndTangent *r3.Vec
	// Twist is the angle through which a rod's section turns about x′ from p to q, free of stress.
	// A rod takes no EndTangent: with a Tangent it is an arc, or with Twist a helix.
	Twist float64
	// Profile gives a tapered beam's section at the fraction xi of its length, in
	// place of Stiffness and Mass. It must be smooth. Damping is that at p.
	Profile func(xi float64) CrossSection
	// ThinWall completes the section of a thin-walled beam.
	ThinWall *ThinWall
	// Wagner is a third-order beam's E∫(r² − Ip/A)²dA; nil takes that of a rectangle.
	Wagner *float64
	// Section is set for an element on a profile, beside Stiffness and Mass. It is opaque.
	Section *section.Coupled
	// Inelastic is set for a fibre beam or a truss that yields. It is opaque.
	Inelastic *plastic.Spec
}

// Terms selects the second-order terms in a beam's deformations.
type Terms int

// The choices of second-order terms.
const (
	AllTerms       Terms = iota
	ElongationTerm       // only the shortening by bending
	NoTerms
)

// Faults of geometry that Build reports.
var (
	ErrZeroLength    = errors.New("its length is zero: both position nodes lie at the same point")
	ErrZeroDirection = errors.New("its direction vector is zero")
	ErrAlongAxis     = errors.New("its y' direction lies along the element")
)

// padded returns values cut or filled with zeros to length n.
func padded(values []float64, n int) []float64 {
	out := make([]float64, n)
	copy(out, values)
	return out
}

var globalAxes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// mostNormalAxis returns the global axis at the largest angle to x, the last one in a draw.
func mostNormalAxis(x r3.Vec) r3.Vec {
	const draw = 1e-12
	best := globalAxes[0]
	for _, axis := range globalAxes[1:] {
		if math.Abs(r3.Dot(x, axis)) <= math.Abs(r3.Dot(x, best))+draw {
			best = axis
		}
	}
	return best
}

// describeSpan describes an element whose x′ runs from its first point to its second.
func describeSpan(t *Type, spec Spec) (Description, error) {
	d := Description{Type: t, Spec: spec}
	p, q := spec.Points[0], spec.Points[1]
	chord := r3.Sub(q, p)
	d.Length = vec.Length(chord)
	if !(d.Length > 1e-13*(vec.Length(p)+vec.Length(q))) {
		return d, ErrZeroLength
	}
	x := r3.Scale(1/d.Length, chord)
	if spec.RestLength > 0 {
		d.Length = spec.RestLength
	}

	y := mostNormalAxis(x)
	switch {
	case t.Nodes[0].IsPlanar():
		y = r3.Vec{X: -x.Y, Y: x.X}
	case spec.Direction != nil && r3.Norm(*spec.Direction) == 0:
		return d, ErrZeroDirection
	case spec.Direction != nil:
		y = r3.Unit(*spec.Direction)
	}
	z := r3.Cross(x, y)
	if !(vec.Length(z) > 1e-6) {
		return d, ErrAlongAxis
	}
	z = r3.Unit(z)
	d.Axes = [3]r3.Vec{x, r3.Cross(z, x), z}
	d.EndAxes = d.Axes
	return d, nil
}
