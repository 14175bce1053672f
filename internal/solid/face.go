package solid

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/cell"
	"spacar/internal/text"
	"spacar/internal/vec"
)

// A face is an interface on the nodes of a system (Dwarshuis 2022, equations 8.3 to 8.7).
type face struct {
	Interface
	nodes []int
	// shapes has a row for each unknown of those, and a column for each of the interface's fields. A rigid face moves so.
	shapes *mat.Dense
	// fit, if the face is averaged, has the same form: its transpose takes the displacements to the amplitudes that fit them best.
	fit *mat.Dense
	// fields are the places of those columns among the body's fields.
	fields []int
}

// patch is the sides of a face, on nodes of their own.
type patch struct {
	cell.Mesh
	area float64
}

// find returns the surfaces of an attachment.
func find(m *cell.Mesh, index int, a Attachment) (found []cell.Surface, _ error) {
	for k, name := range a.Surfaces {
		before := len(found)
		for _, matches := range []func(s cell.Surface) bool{
			func(s cell.Surface) bool { return s.Name == name },
			func(s cell.Surface) bool { return strings.EqualFold(s.Name, name) },
			func(s cell.Surface) bool { return strconv.Itoa(s.Number) == name },
		} {
			if i := slices.IndexFunc(m.Surfaces, matches); i >= 0 && len(found) == before {
				found = append(found, m.Surfaces[i])
			}
		}
		if len(found) == before {
			var names []string
			for _, s := range m.Surfaces {
				names = append(names, s.Label())
			}
			return nil, &AttachError{index, k, unknownSurface(name, names, "Physical Surface")}
		}
	}
	return found, nil
}

func unknownSurface(name string, names []string, kind string) error {
	const most = 40
	if len(names) > most {
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	if names == nil {
		return fmt.Errorf("there is no surface %s, nor any other: name one with %s", text.Quote(name), kind)
	}
	return fmt.Errorf("there is no surface %s; those that exist are %s", text.Quote(name), strings.Join(names, ", "))
}

// meshFace finds an attachment on a mesh.
func meshFace(m *cell.Mesh, t *cell.Topology, index int, a Attachment, length float64) (*face, error) {
	surfaces, err := find(m, index, a)
	if err != nil {
		return nil, err
	}
	f, p, place := &face{Interface: Interface{Attachment: a}}, new(patch), map[int]int{}
	if p.Cells, err = t.SidesOf(surfaces); err != nil {
		return nil, &AttachError{Index: index, Cause: err}
	}
	for _, side := range p.Cells {
		for i, node := range side.At {
			if _, seen := place[node]; !seen {
				place[node], f.nodes, p.Nodes = len(f.nodes), append(f.nodes, node), append(p.Nodes, m.Nodes[node])
			}
			side.At[i] = place[node]
		}
	}
	coordinates := mat.NewDense(len(p.Nodes), 4, nil)
	for i, x := range p.Nodes {
		coordinates.SetRow(i, []float64{x.X, x.Y, x.Z, 1})
	}
	sums := inner(columns(coordinates, 3, 4), p.weigh(coordinates)).RawRowView(0)
	p.area, f.Centre = sums[3], r3.Scale(1/sums[3], vec.Point(sums[:3]))

	var warping []r3.Vec
	if a.Warps {
		if warping, f.Sectorial, err = p.warping(f.Centre); err != nil {
			return nil, attachError(index, "surface %s cannot take a warping node: %w", f.label(), err)
		}
		f.Spread = p.spread(f.Centre)
	}
	if err := f.place(p.Nodes, warping, length); err != nil {
		return nil, &AttachError{Index: index, Cause: err}
	}
	if a.Averaged {
		f.fit = p.fit(f.shapes)
	}
	return f, nil
}

func (a Attachment) label() string {
	names := make([]string, len(a.Surfaces))
	for i, name := range a.Surfaces {
		names[i] = text.Quote(name)
	}
	return text.Few(names)
}

// place gives a face its shapes, from the points of its nodes.
func (f *face) place(points, warping []r3.Vec, length float64) error {
	f.shapes = mat.NewDense(3*len(points), 6+min(len(warping), 1), nil)
	for g, x := range points {
		f.Radius = max(f.Radius, r3.Norm(r3.Sub(x, f.Centre)))
		for i, row := range rigidFields(r3.Sub(x, f.Node), length) {
			if copy(f.shapes.RawRowView(3*g+i), row[:]); warping != nil {
				f.shapes.Set(3*g+i, 6, vec.Components(warping[g])[i]/(length*length))
			}
		}
	}
	return f.checkDistance()
}

// Offset returns how far the node lies from the centre of its face.
func (f Interface) Offset() float64 { return r3.Norm(r3.Sub(f.Node, f.Centre)) }

// checkDistance refuses a node that is far from its face, or that another unit of length would put on it.
func (f *face) checkDistance() error {
	fits := func(factor float64) bool { return r3.Norm(r3.Sub(r3.Scale(factor, f.Node), f.Centre)) < 0.1*f.Offset() }
	hint := ": check its X and the mesh's unit, and reach a distant node with a rigid beam"
	if fits(1000) && f.Offset() > 0.1*f.Radius {
		hint = "; the mesh seems to be in millimetres, and the model in metres: scale it by 0.001 with MESHSCALE"
	} else if f.Offset() <= 3*f.Radius {
		return nil
	}
	return fmt.Errorf("its node at %s is far from surface %s, which lies within %.4g of %s%s", point(f.Node, 0), f.label(), f.Radius, point(f.Centre, f.Radius), hint)
}

// point writes one without the round-off in some length.
func point(p r3.Vec, length float64) string {
	c := vec.Components(p)
	for i := range c {
		if math.Abs(c[i]) < 1e-9*length {
			c[i] = 0
		}
	}
	return fmt.Sprintf("(%.5g, %.5g, %.5g)", c[0], c[1], c[2])
}

// weigh returns ∫ Nᵢ u dA for fields u, which have a row for each node.
func (p *patch) weigh(fields *mat.Dense) *mat.Dense {
	rows, cols := fields.Dims()
	weighed, value := mat.NewDense(rows, cols, nil), make([]float64, cols)
	for _, side := range p.Cells {
		for q := range side.Mass {
			at := &side.Mass[q]
			clear(value)
			for i, node := range side.At {
				vec.AddScaled(value, at.N[i], fields.RawRowView(node))
			}
			area := p.Measure(side, at, nil)
			for i, node := range side.At {
				vec.AddScaled(weighed.RawRowView(node), area*at.N[i], value)
			}
		}
	}
	return weighed
}

// fit returns WA(AᵀWA)⁻¹, the least squares over the area.
func (p *patch) fit(shapes *mat.Dense) *mat.Dense {
	rows, cols := shapes.Dims()
	weighed := mat.NewDense(rows, cols, p.weigh(mat.NewDense(rows/3, 3*cols, shapes.RawMatrix().Data)).RawMatrix().Data)
	// A face has an area, and its warping is not zero, so this is definite.
	inverse, _ := invert(symmetric(inner(shapes, weighed)))
	fit := mat.NewDense(rows, cols, nil)
	addProduct(fit, 1, weighed, inverse)
	return fit
}

var errIndefinite = errors.New("not positive definite")

// invert inverts a positive definite matrix, whatever the units of its rows.
func invert(a *mat.SymDense) (*mat.Dense, error) {
	n := a.SymmetricDim()
	scale := func(i, j int, v float64) float64 { return v / math.Sqrt(a.At(i, i)) / math.Sqrt(a.At(j, j)) }
	scaled := mat.NewDense(n, n, nil)
	scaled.Apply(scale, a)
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !vec.Finite(scaled.RawMatrix().Data...) || !factor.Factorize(symmetric(scaled)) || factor.InverseTo(&inverse) != nil {
		return scaled, errIndefinite
	}
	scaled.Apply(scale, &inverse)
	return scaled, nil
}

// numberFields gives each face its places among the fields, and refuses a node that two would move.
func numberFields(faces []*face, tags []int) error {
	warping, holder := 6*len(faces), map[int]*face{}
	for k, f := range faces {
		for i := range 6 {
			f.fields = append(f.fields, 6*k+i)
		}
		if f.Warps {
			f.fields, warping = append(f.fields, warping), warping+1
		}
		for _, node := range f.nodes {
			if other := holder[node]; other != nil && !f.Averaged {
				return attachError(k, "surfaces %s and %s share node %d of the mesh, so they cannot both be rigid: "+
					"attach both to the same nodes, or tie one on AVERAGE", other.label(), f.label(), tags[node])
			} else if !f.Averaged {
				holder[node] = f
			}
		}
	}
	return nil
}
