package equations

import (
	"spacar/element"
	"spacar/internal/sparse"
	"spacar/internal/vec"
	"spacar/model"
)

// System holds the structure of a model's equations, found once, and the
// storage to solve them. It serves one goroutine.
//
// The unknowns are the free coordinates, node by node, and then the stresses of
// the held deformations: those that are fixed or prescribed.
type System struct {
	m         *model.Model
	callbacks Callbacks
	scale     Scale

	nodes   []nodeUnknowns
	spheres []*nodeUnknowns
	// parts are the elements, in their order, and then the lumped masses.
	parts    []part
	elements []part
	// bearing lists the parts that bear on a reaction, once needed.
	bearing []*part
	// plain pairs each unknown that is a coordinate itself with that coordinate.
	plain   []plainUnknown
	pattern *sparse.Pattern
	// free counts the unknowns that are coordinates, and held those that are stresses.
	free, held int
	// multiplier gives each deformation's unknown, or −1 if it is free.
	multiplier []int
	// driven lists the prescribed coordinates, and drivenDeformations the prescribed deformations.
	driven, drivenDeformations []int
	// elementUnit and modelUnit make a free unknown dimensionless: a translation by the length of
	// an element, and by the size of the model. xElementUnit and xModelUnit do so for a coordinate.
	elementUnit, modelUnit, xElementUnit, xModelUnit []float64
	// gravity is the acceleration of free fall, ordered as x; nil without weight.
	gravity []float64
	preload []float64
	// still is a vector of zeros as long as x.
	still []float64
	memories
	linkage

	matrices
	work
	chords *chords
	// flanks are the storage of Straddle.
	flanks [3]*State
}

// A part is an element or a lumped mass, with its places in the equations.
type part struct {
	element *model.Element // nil for a mass
	inertia element.Inertia
	memory  *memory // nil without history
	// nodes are those that it couples, and coordinates theirs.
	nodes       []int
	coordinates []int
	// columns and unknowns describe the unknowns that the part depends on.
	columns  []column
	unknowns []int
	// direct says that those are its coordinates themselves, in their order.
	direct bool
	// blocks groups the columns by node.
	blocks []block
	// offsets[a·len(blocks)+b] places the matrix block of two nodes; −1 above the diagonal.
	offsets []int
	// held lists the held deformations, counted within the element.
	held []int

	// jacobian is ∂e/∂x at the state last deformed. The others are frozen
	// with the matrices: ∂e/∂unknowns, and the moduli of the free deformations.
	jacobian, tangent, stiffness, damping []float64
}

// A column is one unknown as a part sees it: the coordinate at, or a
// combination of the four from there on.
type column struct {
	at    int
	basis *[4]float64
}

type block struct {
	first, size int
	// border places the block that ties the element's held deformations to the node.
	border int
}

// work is scratch storage. The local slices suit the largest part.
type work struct {
	scratch                    element.Scratch
	x, v, a, f, e, rate        []float64
	square, spare, half, small []float64
	// r and falling are as long as x, u as all unknowns, and mismatch as e.
	r, falling, u, mismatch []float64
	// force and loadForce are as long as the free unknowns.
	force, loadForce []float64
	shift            shift
}

// New orders a model's equations.
func New(m *model.Model, callbacks Callbacks) *System {
	s := &System{m: m, callbacks: callbacks, scale: ScaleOf(m), linkage: linkage{linker: NewLinker(m)}}
	s.numberNodes()
	s.listPlain()
	s.listParts()
	s.order()
	s.allocate()
	s.findMemories()
	return s
}

func (s *System) allocate() {
	m := s.m
	nx, ne := len(m.XClass), len(m.EClass)
	n, total := 4, 0
	for i := range s.elements {
		p := &s.elements[i]
		count := p.element.Count
		n = max(n, len(p.coordinates), count)
		total += count * (len(p.coordinates) + len(p.columns) + count)
	}
	store := make([]float64, total+6*n+4*n*n)
	take := func(count int) []float64 {
		part := store[:count:count]
		store = store[count:]
		return part
	}
	s.work = work{
		x: take(n), v: take(n), a: take(n), f: take(n), e: take(n), rate: take(n),
		square: take(n * n), spare: take(n * n), half: take(n * n), small: take(n * n),
		r: make([]float64, nx), falling: make([]float64, nx), u: make([]float64, s.free+s.held), mismatch: make([]float64, ne),
		force: make([]float64, s.free), shift: shift{make([]float64, nx), make([]float64, nx)},
	}
	s.preload, s.still, s.xModelUnit = make([]float64, ne), make([]float64, nx), Units(m, s.scale.Size)
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		p.jacobian, p.tangent = take(el.Count*len(p.coordinates)), take(el.Count*len(p.columns))
		p.stiffness = take(el.Count * el.Count)
		el.Stress(vec.Zeroed(s.e, el.Count), nil, el.Of(s.preload))
	}
	for i := range s.parts {
		p := &s.parts[i]
		p.direct = len(p.columns) == len(p.coordinates)
		for j, col := range p.columns {
			p.direct = p.direct && col == column{at: j}
		}
	}
	for i, class := range m.XClass {
		if class == model.Prescribed {
			s.driven = append(s.driven, i)
		}
	}
	for k, class := range m.EClass {
		if class == model.Prescribed {
			s.drivenDeformations = append(s.drivenDeformations, k)
		}
	}
	s.xElementUnit, s.gravity = Units(m, s.scale.Pitch), FreeFall(m)
}

// Model returns the model whose equations these are.
func (s *System) Model() *model.Model { return s.m }

// Freedom returns the number of independent free motions.
func (s *System) Freedom() int { return s.free - s.held }

func coordinate(i int) model.Variable { return model.Variable{Index: i} }

// Callbacks returns those that the system was given.
func (s *System) Callbacks() Callbacks { return s.callbacks }

// Scale returns the model's own lengths.
func (s *System) Scale() Scale { return s.scale }

// Unknowns counts those that are free coordinates, and those that are stresses of held deformations.
func (s *System) Unknowns() (free, held int) { return s.free, s.held }

// Holds reports whether deformation k is fixed or prescribed.
func (s *System) Holds(k int) bool { return s.multiplier[k] >= 0 }

// Preload returns the stresses of the undeformed model. It must not be modified.
func (s *System) Preload() []float64 { return s.preload }

// HasDrives reports whether any variable is prescribed.
func (s *System) HasDrives() bool { return len(s.driven)+len(s.drivenDeformations) > 0 }

// HasLoad reports whether the model has a force, weight or preload of its own.
func (s *System) HasLoad() bool {
	return s.gravity != nil || len(s.m.Loads)+len(s.m.Excitations) > 0 || vec.AnyNonZero(s.preload)
}

// Hold returns the system in which some more variables are prescribed.
func (s *System) Hold(variables []model.Variable) *System {
	if len(variables) == 0 {
		return s
	}
	classes := make(map[model.Variable]model.Class, len(variables))
	for _, v := range variables {
		classes[v] = model.Prescribed
	}
	return New(s.m.WithClasses(classes), s.callbacks)
}
