package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/model"
	"spacar/solver"
)

// Flexibility is the static response of a state to small forces, with its drives held.
type Flexibility interface {
	// Respond writes the displacement dx under a force, both ordered as x, and
	// reports whether it is finite.
	Respond(dx, force []float64) bool
	// Compliances writes each coordinate's displacement under a unit force on
	// itself, or reports false if that is left to Respond.
	Compliances(dst []float64) bool
}

// denseFlexibility is DX (K0 + N0 + G0)⁻¹ DXᵀ over the dynamic DOFs.
type denseFlexibility struct {
	dx Matrix
	// stiffness is nil if it is singular.
	stiffness *factors
}

// Flexibility returns the response by the dense matrices, which holds for a moving state too.
func (q *Equations) Flexibility() Flexibility {
	dynamic := q.Dynamic()
	stiffness, _ := factorize(q.Stiffness().Select(dynamic, dynamic))
	return denseFlexibility{q.DX.Select(nil, dynamic), stiffness}
}

func (f denseFlexibility) Respond(dx, force []float64) bool {
	load := inner(f.dx, Matrix{len(force), 1, force})
	if f.stiffness == nil {
		clear(dx)
		return load.isZero()
	}
	copy(dx, times(f.dx, f.stiffness.solve(load).Data))
	return true
}

func (f denseFlexibility) Compliances(dst []float64) bool {
	if f.stiffness == nil {
		return false
	}
	half := product(f.dx, f.stiffness.solve(identity(f.dx.Cols)))
	for i := range dst {
		dst[i] = floats.Dot(half.Row(i), f.dx.Row(i))
	}
	return true
}

// NodalCompliances returns each coordinate's displacement under a unit force on
// itself. It is infinite where nothing resists that force.
func NodalCompliances(m *model.Model, f Flexibility) []float64 {
	n := len(m.XClass)
	compliances := make([]float64, n)
	if f.Compliances(compliances) {
		return compliances
	}
	dx, force := make([]float64, n), make([]float64, n)
	for i := range compliances {
		force[i], compliances[i] = 1, math.Inf(1)
		if f.Respond(dx, force) {
			compliances[i] = dx[i]
		}
		force[i] = 0
	}
	return compliances
}

// Support is the behaviour of a mechanism at a pair of nodes, in global axes.
// Rows and columns are x, y, z and the rotations about them; in a planar model
// x, y and the rotation.
type Support struct {
	// Compliance gives displacements per load. A load that nothing resists has an infinite column.
	Compliance Matrix
	// Stiffness is its inverse. The entries along a rigid direction are
	// infinite, and the others hold with that direction left to follow.
	// Beside an infinite compliance all are NaN.
	Stiffness Matrix
}

// SupportAt returns the compliance and stiffness at a probe, in the configuration x.
func SupportAt(m *model.Model, x []float64, probe model.Probe, f Flexibility) Support {
	place, turn := m.Nodes[probe.Position], m.Nodes[probe.Orientation]
	dim := place.Kind.Size()
	n := dim * (dim + 1) / 2
	compliance := NewMatrix(n, n)
	dx, force := make([]float64, len(x)), make([]float64, len(x))
	for j := range n {
		clear(force)
		switch {
		case j < dim:
			force[place.Start+j] = 1
		case turn.Kind == element.Orientation:
			solver.Moment{Fixed: [...]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}[j-dim]}.Dual(turn.Of(x), turn.Of(force))
		default:
			force[turn.Start] = 1
		}
		finite := f.Respond(dx, force)
		response := append(slices.Clone(place.Of(dx)), dx[turn.Start])
		if turn.Kind == element.Orientation {
			angle := solver.Rotation(turn.Of(x), turn.Of(dx))
			response = append(response[:dim], angle.X, angle.Y, angle.Z)
		}
		for i := range response {
			if !finite {
				response[i] = math.Inf(1)
			}
		}
		compliance.setColumn(j, response)
	}
	return Support{compliance, invertCompliance(m, compliance, dim)}
}

// invertCompliance returns the stiffness that Support describes.
func invertCompliance(m *model.Model, c Matrix, dim int) Matrix {
	unknown := Matrix{c.Rows, c.Cols, slices.Repeat([]float64{math.NaN()}, len(c.Data))}
	if math.IsNaN(0 * floats.Sum(c.Data)) {
		return unknown
	}

	// One scale serves all directions, so that round-off is not taken for a
	// compliance. None can be far below that of the stiffest deformation.
	size := solver.ScaleOf(m).Size
	unit, most := slices.Repeat([]float64{1}, c.Rows), 1e-4/negligible*leastCompliance(m, size)
	for i := range unit {
		if i < dim {
			unit[i] = size
		}
		most = max(most, math.Abs(c.At(i, i))/(unit[i]*unit[i]))
	}
	scale := make([]float64, c.Rows)
	floats.Scale(most, floats.MulTo(scale, unit, unit))
	yielding, rigid := splitNull(c, scale)
	inverse, err := solve(c.Select(yielding, yielding), identity(len(yielding)))
	if err != nil {
		return unknown
	}
	stiffness := NewMatrix(c.Rows, c.Cols)
	for a, i := range yielding {
		for b, j := range yielding {
			stiffness.Row(i)[j] = inverse.At(a, b)
		}
	}

	// A load that moves nothing makes infinite every entry between its significant parts. A
	// slight slant, as of a deflected rigid leaf, leaves the stiffness along the path.
	load := make([]float64, c.Rows)
	for k := range rigid.Cols {
		floats.Mul(rigid.column(load, k), unit)
		significant := 0.2 * floats.Norm(load, math.Inf(1))
		for i, a := range load {
			for j, b := range load {
				if min(math.Abs(a), math.Abs(b)) > significant {
					stiffness.Row(i)[j] = math.Copysign(math.Inf(1), a*b)
				}
			}
		}
	}
	return stiffness
}

// leastCompliance returns that of the stiffest free deformation, per unit of energy; 0 if there is none.
func leastCompliance(m *model.Model, size float64) float64 {
	most := 0.0
	var moduli []float64
	for i := range m.Elements {
		el, unit := &m.Elements[i], 1.0
		if m.Nodes[el.Nodes[0]].Kind.IsPosition() {
			unit = size
		}
		n := el.Count
		moduli = append(moduli[:0], make([]float64, n+2*n*n)...)
		el.Moduli(moduli[:n], moduli[n:n+n*n], moduli[n+n*n:])
		for k := range n {
			if !held(m, model.Variable{Deformation: true, Index: el.Start + k}) {
				most = max(most, moduli[n+k*n+k]*unit*unit)
			}
		}
	}
	if most == 0 {
		return 0
	}
	return 1 / most
}
