package solid

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/eigen"
	"spacar/internal/solid/cell"
	"spacar/internal/vec"
)

// A Request is all that a reduction depends on, beside its files.
type Request struct {
	Attachments []Attachment
	// Modes is the number of internal modes. For Enough it is as many of those as there are, and the corrections join them.
	Modes  int
	Enough bool
	// Elasticity and Scale, which multiplies the coordinates, serve a mesh only.
	Elasticity Elasticity
	Scale      float64
}

// loadCases counts the fields of acceleration: three uniform ones and nine linear ones.
const loadCases = 12

func (r *Request) mostFields() int { return 7*len(r.Attachments) + r.Modes + loadCases }

// Reduce reduces a mesh, which it scales. The body has a modulus along x and a density of 1.
func Reduce(m *cell.Mesh, r Request) (*Body, error) {
	for i := range m.Nodes {
		m.Nodes[i] = r3.Scale(r.Scale, m.Nodes[i])
	}
	topology, err := m.Check()
	if err != nil {
		return nil, err
	}
	b := &Body{Length: diagonalOf(m.Nodes), Nodes: len(m.Nodes), Cells: len(m.Cells)}
	for _, c := range m.Cells {
		if c.IsLinear() {
			b.Linear++
		}
	}
	faces := make([]*face, len(r.Attachments))
	for k, a := range r.Attachments {
		if faces[k], err = meshFace(m, topology, k, a, b.Length); err != nil {
			return nil, err
		}
	}
	if err := numberFields(faces, m.Tags); err != nil {
		return nil, err
	}
	skin := topology.Skin()
	s, err := assemble(m, topology.Stages(), &r.Elasticity, r.mostFields())
	if err != nil {
		return nil, err
	}
	var soft *mat.Dense
	basis, err := b.reduce(s, faces, r, func(h *held, static, responses *mat.Dense) {
		if b.Boundary()+r.Modes > 6 {
			soft = b.findMembrane(h, m, &r.Elasticity, faces, static, responses)
		}
	})
	if err != nil {
		return nil, err
	}
	if n := b.Fields(); soft != nil && n > 6 {
		shares := inner(inner(columns(basis.forces, 6, n+b.Corrections), soft), basis.compliance)
		b.Membrane.Shapes = mat.DenseCopyOf(columns(shares, 0, n-6)).RawMatrix().Data
	}
	b.integrate(m, &r.Elasticity, faces, skin, basis, r.Modes)
	return b, nil
}

func diagonalOf(points []r3.Vec) float64 {
	low, high := points[0], points[0]
	for _, p := range points {
		low = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	return r3.Norm(r3.Sub(high, low))
}

// basis has a column for each field, with its displacements and the forces that hold it.
type basis struct {
	fields, forces *mat.Dense
	// compliance inverts the stiffness of the deformations and the corrections. It is nil if there are none.
	compliance *mat.Dense
}

var errLoose = errors.New("its stiffness is singular with all its faces held: a part of it moves freely, or the faces tie the same nodes twice")

// whileFactored is called with the static fields and the responses to acceleration, while the held stiffness is factored.
type whileFactored func(h *held, static, responses *mat.Dense)

// reduce finds the fields, with their stiffness and mass.
func (b *Body) reduce(s *system, faces []*face, r Request, also whileFactored) (*basis, error) {
	for _, f := range faces {
		b.Interfaces = append(b.Interfaces, f.Interface)
	}
	fields, err := b.findFields(hold(s, faces), faces, r, also)
	if err != nil {
		return nil, err
	}
	s.tidy()
	n, all := b.Fields(), b.Fields()+b.Corrections
	out := &basis{fields: fields, forces: times(s.MulK, fields)}
	stiffness := symmetric(inner(fields, out.forces))
	b.Stiffness = mat.DenseCopyOf(stiffness.SliceSym(0, n)).RawMatrix().Data
	if all > 6 {
		if out.compliance, err = invert(stiffness.SliceSym(6, all).(*mat.SymDense)); err != nil {
			return nil, errLoose
		}
	}
	b.weigh(s, fields)
	s.tidy()
	return out, nil
}

func (b *Body) findFields(h *held, faces []*face, r Request, also whileFactored) (*mat.Dense, error) {
	if below, smallest := h.Factor(0); below != 0 || !(smallest > 1e-13) {
		return nil, errLoose
	}
	boundary := b.Boundary()
	static := h.staticFields(faces, boundary)
	omitted := h.sagEnergy(static)
	h.tidy()
	corrections := times(h.MulB, b.accelerations(h.nodes))
	h.respond(corrections, nil)
	h.tidy()
	also(h, static, corrections)

	h.tidy()
	modes, err := eigen.Lowest(context.Background(), h, r.Modes+1)
	h.factor, h.response = nil, nil
	h.tidy()
	if err != nil {
		return nil, fmt.Errorf("its modes are not found: %w", err)
	}
	if b.Modes = min(r.Modes, len(modes.Values)); b.Modes < r.Modes && !r.Enough {
		return nil, fmt.Errorf("it has %d internal modes only, and %d are asked for", b.Modes, r.Modes)
	}
	if len(modes.Values) > b.Modes {
		b.NextMode = real(modes.Values[b.Modes])
	}
	fields := mat.NewDense(h.Size(), b.Fields()+loadCases, nil)
	fields.Copy(static)
	for j, mode := range modes.Vectors[:b.Modes] {
		peak := vec.Largest(mode)
		for i, value := range mode {
			fields.Set(i, boundary+j, value/peak)
		}
	}
	if b.addCorrections(h.system, fields, corrections); r.Enough && b.Modes > 0 {
		b.Modes, b.Corrections = b.Modes+b.Corrections, 0
	}
	if b.Modes > 0 {
		// The modes are orthogonal in stiffness, so each takes its own share of the sag.
		kept := mat.DenseCopyOf(columns(fields, boundary, b.Fields()))
		coupling, stiffness := inner(times(h.MulB, static), kept), inner(kept, times(h.MulK, kept))
		for j := range b.Modes {
			omitted.RankOne(omitted, -1/stiffness.At(j, j), coupling.ColView(j), coupling.ColView(j))
		}
	}
	b.Omitted = symmetric(omitted).RawSymmetric().Data
	return mat.DenseCopyOf(columns(fields, 0, b.Fields()+b.Corrections)), nil
}

// sagEnergy returns (MΦ)ᵀK⁻¹(MΦ), which is Omitted if no mode is kept.
func (h *held) sagEnergy(static *mat.Dense) *mat.Dense {
	inertia := times(h.MulB, static)
	sag := mat.DenseCopyOf(inertia)
	h.respond(sag, nil)
	return inner(inertia, sag)
}

// accelerations returns the fields that are uniform or linear along one axis.
func (b *Body) accelerations(nodes []r3.Vec) *mat.Dense {
	fields := mat.NewDense(3*len(nodes), loadCases, nil)
	for g, x := range nodes {
		d := r3.Scale(1/b.Length, r3.Sub(x, nodes[0]))
		for i := range 3 {
			copy(fields.RawRowView(3*g + i)[4*i:], []float64{1, d.X, d.Y, d.Z})
		}
	}
	return fields
}

// addCorrections puts after the modes what is new in some responses, orthogonal in stiffness.
func (b *Body) addCorrections(s *system, fields, responses *mat.Dense) {
	whole := inner(responses, times(s.MulK, responses))
	if b.Modes > 0 {
		modes := mat.DenseCopyOf(columns(fields, b.Boundary(), b.Fields()))
		forces := times(s.MulK, modes)
		inverse, _ := invert(symmetric(inner(modes, forces))) // nearly diagonal
		for range 2 {
			var shares mat.Dense
			shares.Mul(inverse, inner(forces, responses))
			addProduct(responses, -1, modes, &shares)
		}
	}
	left := inner(responses, times(s.MulK, responses))
	unit := func(j int) float64 { return 1 / math.Sqrt(whole.At(j, j)) }
	left.Apply(func(i, j int, v float64) float64 { return v * unit(i) * unit(j) }, left)
	var spectrum mat.EigenSym
	if !vec.Finite(left.RawMatrix().Data...) || !spectrum.Factorize(symmetric(left), true) {
		return // nothing is free to respond
	}
	var mix mat.Dense
	spectrum.VectorsTo(&mix)
	mix.Apply(func(i, _ int, v float64) float64 { return v * unit(i) }, &mix)
	mixed := mat.NewDense(s.pattern.Size(), loadCases, nil)
	addProduct(mixed, 1, responses, &mix)
	for j, energy := range spectrum.RawValues() {
		if field := mat.Col(nil, j, mixed); energy > 1e-10 {
			floats.Scale(1/vec.Largest(field), field)
			fields.SetCol(b.Fields()+b.Corrections, field)
			b.Corrections++
		}
	}
}

// weigh finds Moments. The mass matrix acts alike on each axis, so the three rows of a node may hold any functions.
func (b *Body) weigh(s *system, fields *mat.Dense) {
	count := fields.RawMatrix().Cols
	width := count + 2
	functions := mat.NewDense(s.pattern.Size(), width, nil)
	functions.Copy(fields)
	for g, x := range s.nodes {
		functions.Set(3*g, count, 1)
		for i, value := range vec.Components(r3.Sub(x, b.Interfaces[0].Node)) {
			functions.Set(3*g+i, count+1, value)
		}
	}
	byNode := func(a *mat.Dense) *mat.Dense { return mat.NewDense(len(s.nodes), 3*width, a.RawMatrix().Data) }
	products := symmetric(inner(byNode(functions), byNode(times(s.MulB, functions))))
	places := []int{count, count + 1, width + count + 1, 2*width + count + 1}
	for field := range count {
		places = append(places, field, width+field, 2*width+field)
	}
	for _, row := range places {
		for _, col := range places {
			b.Moments = append(b.Moments, products.At(row, col))
		}
	}
}
