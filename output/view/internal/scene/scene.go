// Package scene turns a model into a surface mesh that follows its motion.
//
// Every vertex hangs rigidly on a station: a node, or a section of an element.
// A state or a mode is then a shift and a rotation for each station.
package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/stress"
)

// Scene is the mesh of a model in its initial configuration.
type Scene struct {
	// Size is the diagonal of the box around the nodes, and Centre its middle.
	Size   float64
	Centre r3.Vec
	// Up is the vertical, and Eye the direction from which the model shows best.
	Up, Eye r3.Vec
	// Stations starts with one for each of Model.Nodes.
	Stations []Station
	Vertices []Vertex
	Parts    []Part
	// Coarse tells that the model is so large that its beams have fewer pieces than usual.
	Coarse bool
	// Boxed tells that its profiles have so many corners that each is drawn as the box around it.
	Boxed bool

	model *model.Model
	sites []site // by node
	// gauge is the thickness of a beam without a section, and the unit of the symbols.
	gauge float64
}

// Station is a point with axes that moves with the model.
type Station struct {
	// Point is where it lies at first.
	Point r3.Vec
	axes  [3]r3.Vec
	mount
}

// mount says what a station follows: a section of an element, or else a position
// and an orientation node. All are indices into the model, or none.
type mount struct {
	element               int
	along                 float64
	position, orientation int
}

const none = -1

// Vertex is a corner of the mesh.
type Vertex struct {
	Station int
	// Offset is its initial place relative to its station, in global axes.
	Offset r3.Vec
	// y and z are its place in the section of a beam.
	y, z float64
}

// Layer is a set of parts that is shown or hidden together.
type Layer string

// The layers.
const (
	Elements Layer = "elements"
	Joints   Layer = "joints"
	Supports Layer = "supports"
)

// Part is an element or a symbol.
type Part struct {
	Layer Layer
	// Element is the number of the element, and zero for a symbol.
	Element int
	Color   model.Color
	Opacity float64
	// Its vertices are those from First up to End.
	First, End int
	// Faces are convex polygons, and Edges the lines that outline the part.
	Faces [][]int
	Edges [][2]int
	// Middle is two stations between which its label belongs.
	Middle [2]int
}

// New builds the scene of a model.
func New(m *model.Model) *Scene {
	s := &Scene{model: m}
	s.findSites()
	for i, node := range m.Nodes {
		at := mount{none, 0, s.sites[i].position, none}
		if isOrientation(node.Kind) {
			at.orientation = i
		}
		s.addStation(at)
	}
	s.measure()
	s.addSpans()
	s.addSolids()
	s.addHinges()
	s.addNodeSymbols()
	s.addObstacles()
	s.chooseView()
	return s
}

func (s *Scene) measure() {
	points := s.skinPoints()
	for _, station := range s.Stations {
		if station.position != none {
			points = append(points, station.Point)
		}
	}
	low, high := bounds(points)
	s.Centre, s.Size = r3.Scale(0.5, r3.Add(low, high)), r3.Norm(r3.Sub(high, low))
	if s.Size == 0 {
		s.Size = 1
	}
	total := 0.0
	for i := range s.model.Elements {
		total += s.model.Elements[i].Describe().Length
	}
	// A crowded model needs thinner lines.
	s.gauge = s.Size * min(0.016, 0.03/math.Sqrt(total/s.Size))
}

func bounds(points []r3.Vec) (low, high r3.Vec) {
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	return low, high
}

var globalAxes = [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

// chooseView looks at a planar model along z. It walks around a spatial one,
// upright as gravity has it, for a view in which no part is seen edge-on.
func (s *Scene) chooseView() {
	x, y, z := globalAxes[0], globalAxes[1], globalAxes[2]
	if s.model.Planar() {
		s.Up, s.Eye = y, z
		return
	}
	s.Up = z
	front := r3.Scale(-1, y)
	if g := s.model.Gravity; math.Abs(g.Y) > math.Abs(g.Z) {
		s.Up, front = y, z
	}
	points, best := s.Place(), -1.0
	// A model that lies flat is best seen from higher up.
	elevation := 1.1
	for _, station := range s.Stations {
		if math.Abs(r3.Dot(r3.Sub(station.Point, s.Centre), s.Up)) > 0.05*s.Size {
			elevation = 0.6
		}
	}
	for _, degrees := range []float64{30, 20, 60, 70, -30, -20, -60, -70} {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		eye := r3.Unit(vec.Plus(vec.Plus(r3.Scale(cos, front), sin, x), elevation, s.Up))
		score := 0.0
		for _, part := range s.Parts {
			area := 0.0
			for _, face := range part.Faces {
				// Beyond a glancing angle a face gains nothing: head-on, its bending would not show.
				normal := Normal(points, face)
				area += min(math.Abs(r3.Dot(eye, normal)), 0.4*r3.Norm(normal))
			}
			if part.Layer == Elements {
				score += math.Sqrt(area)
			}
		}
		// A later, less usual view has to be clearly better.
		if score > 1.04*best {
			best, s.Eye = score, eye
		}
	}
}

// Normal returns a face's normal, with its area as length.
func Normal(points []r3.Vec, face []int) (normal r3.Vec) {
	origin := points[face[0]]
	for i := 2; i < len(face); i++ {
		normal = vec.Plus(normal, 0.5, r3.Cross(r3.Sub(points[face[i-1]], origin), r3.Sub(points[face[i]], origin)))
	}
	return normal
}

// site says where a node is, and what meets there.
type site struct {
	// position is the position node at which the node is drawn, or none.
	position int
	// partners are the orientation nodes at a position node, and the other way round.
	partners []int
	// outline holds the corners of the sections that end here, and exits the
	// axes of their elements, with x′ leading away.
	outline []r3.Vec
	exits   [][3]r3.Vec
	pinned  bool
}

// findSites places the nodes that have no position of their own.
func (s *Scene) findSites() {
	m := s.model
	s.sites = make([]site, len(m.Nodes))
	for i, node := range m.Nodes {
		s.sites[i].position = none
		if node.Kind.IsPosition() {
			s.sites[i].position = i
		}
	}
	for i := range m.Elements {
		positions, orientations := s.ends(i)
		for k := 0; k < len(positions) && len(orientations) > 0; k++ {
			s.pair(positions[k], orientations[min(k, len(orientations)-1)])
		}
		// An element lists each position node ahead of the nodes that belong to it.
		last := none
		for _, node := range m.Elements[i].Nodes {
			if m.Nodes[node].Kind.IsPosition() {
				last = node
			} else if s.sites[node].position == none {
				s.sites[node].position = last
			}
		}
	}
	// A node between two hinges lies where their other ends do.
	for spreading := true; spreading; {
		spreading = false
		for i := range m.Elements {
			if positions, ends := s.ends(i); len(positions) == 0 && len(ends) == 2 {
				p, q := &s.sites[ends[0]].position, &s.sites[ends[1]].position
				if (*p == none) != (*q == none) {
					*p, *q, spreading = max(*p, *q), max(*p, *q), true
				}
			}
		}
	}
}

func (s *Scene) pair(position, orientation int) {
	if !slices.Contains(s.sites[position].partners, orientation) {
		s.sites[position].partners = append(s.sites[position].partners, orientation)
		s.sites[orientation].partners = append(s.sites[orientation].partners, position)
	}
}

// ends returns the position and orientation nodes of an element, without positions between the ends of a beam.
func (s *Scene) ends(index int) (positions, orientations []int) {
	for _, node := range s.model.Elements[index].Nodes {
		if kind := s.model.Nodes[node].Kind; kind.IsPosition() {
			positions = append(positions, node)
		} else if isOrientation(kind) {
			orientations = append(orientations, node)
		}
	}
	if _, shaped := s.model.Elements[index].Element.(element.Shaped); shaped && len(positions) > 2 {
		q, _ := stress.Axis(s.model, index, s.model.X0, 1)
		distance := func(node int) float64 { return r3.Norm(r3.Sub(vector(s.model.Nodes[node].Of(s.model.X0)), q)) }
		positions = []int{positions[0], slices.MinFunc(positions[1:], func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })}
	}
	return positions, orientations
}

// Site returns the node at whose place a node is drawn: itself, or a position node.
func (s *Scene) Site(node int) int {
	if position := s.sites[node].position; position != none {
		return position
	}
	return node
}
