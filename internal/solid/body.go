// Package solid reduces a solid part to a few displacement fields, by Craig and Bampton's method, and keeps the result.
//
// Start at Body, which a superelement is made of. reduce.go makes one of a mesh or of assembled matrices, and
// given.go of matrices that another program has reduced. cache.go sees to it that this happens once.
package solid

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"
)

// The limits of a body.
const (
	MaxInterfaces = 24
	MaxModes      = 200
	// DefaultModes serve where the author gives no number.
	DefaultModes = 20
	// bendingModes is the number of modes that have second-order terms, whose cost grows with its square.
	bendingModes = 60
)

// A Body moves by a sum of displacement fields. They are, in order: three translations and three rotations of each
// interface with the others held; the warpings; the modes with all interfaces held; and the corrections.
// A correction is the static response to a uniform or linear field of acceleration, less what the modes hold of it.
//
// Each amplitude is a length: a rotation is multiplied by Length, and a rate of twist by its square.
// Matrices are row-major. A Body must not be modified.
type Body struct {
	Interfaces         []Interface
	Modes, Corrections int
	// Length is the diagonal of the box around the part.
	Length float64
	// Stiffness is over the fields but the corrections. Those after the first six are the deformations.
	Stiffness []float64
	// Quadratic has a matrix Q over the first Curved fields for each deformation and then each correction:
	// the amplitudes p strain the body as ½ pᵀQp more of that field would. Curved is zero if Q is not known.
	Quadratic []float64
	Curved    int
	// Moments holds ∫ρ a b dV for the functions 1, x, y, z, measured from the first interface,
	// and then the three components of each field.
	Moments []float64
	// Residual, unless nil, is the mass of the fields that Moments leaves out.
	Residual []float64
	// Omitted, over the fields of the interfaces, is Σ m mᵀ/ω² for the modes that are left out, where m is
	// their coupling in mass. NextMode is the lowest of their ω², or zero if that is not known.
	Omitted  []float64
	NextMode float64
	// Slopes holds the largest rotation in each mode, for a unit amplitude.
	Slopes []float64
	// Turns holds the mean rotation of the volume in each mode that has second-order terms, and zero for the others.
	Turns []r3.Vec
	// Skin and Membrane are nil without a mesh.
	Skin     *Skin
	Membrane *Membrane
	// Nodes and Cells count those of the mesh, and Linear its cells that have corner nodes only.
	Nodes, Cells, Linear int
}

// An Attachment ties surfaces to a node.
type Attachment struct {
	// Surfaces are names or numbers.
	Surfaces        []string
	Node            r3.Vec
	Averaged, Warps bool
}

// An Interface is an attachment with the measures of its face.
type Interface struct {
	Attachment
	// Radius is how far the face reaches from its Centre.
	Centre r3.Vec
	Radius float64
	// Sectorial is the mean square of the warping function, Iw/A.
	Sectorial float64
	// Spread holds the rows of the mean of ddᵀ over a face that warps, for the arm d from its Centre.
	Spread [3]r3.Vec
}

// AttachError is a fault of one attachment.
type AttachError struct {
	Index int
	// Surface is the place of the one at fault among the attachment's.
	Surface int
	Cause   error
}

func (e *AttachError) Error() string { return e.Cause.Error() }

func attachError(index int, format string, args ...any) error {
	return &AttachError{Index: index, Cause: fmt.Errorf(format, args...)}
}

// Skin is the surface of a body.
type Skin struct {
	Nodes     []r3.Vec
	Triangles [][3]int32
	// Shapes has, for each node and axis, the displacements of all fields.
	Shapes []float32
	// Stresses has, for each node and each of xx, yy, zz, xy, yz and zx, the stress under
	// a unit force on each deformation and then each correction.
	Stresses []float32
	// Singular marks the nodes on a tied face or in a sharp inner corner, whose stress depends on the mesh.
	Singular []bool
}

// A Part is a body of a material. The body's stiffness is multiplied by Modulus, and its mass by Density.
type Part struct {
	*Body
	Modulus, Density float64
	// Damping is the time τ in the law σ = S(e + τė).
	Damping float64
}

// Boundary counts the fields of the interfaces.
func (b *Body) Boundary() int {
	n := 6 * len(b.Interfaces)
	for _, f := range b.Interfaces {
		if f.Warps {
			n++
		}
	}
	return n
}

// Fields counts those that are no corrections.
func (b *Body) Fields() int { return b.Boundary() + b.Modes }

// Functions is the order of Moments.
func (b *Body) Functions() int { return 4 + 3*(b.Fields()+b.Corrections) }

// Mass returns that of the whole part.
func (p Part) Mass() float64 { return p.Density * p.Moments[0] }

// RigidMotions returns the amplitudes of the fields, a row for each, in three
// translations and three rotations about the first interface, the latter by 1/Length.
func (b *Body) RigidMotions() []float64 {
	motions := make([]float64, 6*b.Fields())
	for k, f := range b.Interfaces {
		arm := rigidFields(r3.Sub(f.Node, b.Interfaces[0].Node), b.Length)
		for i := range 3 {
			copy(motions[6*(6*k+i):], arm[i][:])
			motions[6*(6*k+3+i)+3+i] = 1
		}
	}
	return motions
}

// rigidFields returns the displacement at an arm d, a row for each axis, in three translations and three rotations by 1/length.
func rigidFields(d r3.Vec, length float64) [3][6]float64 {
	d = r3.Scale(1/length, d)
	return [3][6]float64{{1, 0, 0, 0, d.Z, -d.Y}, {0, 1, 0, -d.Z, 0, d.X}, {0, 0, 1, d.Y, -d.X, 0}}
}
