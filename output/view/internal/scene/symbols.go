package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
)

var (
	hingeColor = model.Color{0.96, 0.70, 0.26}
	massColor  = model.Color{0.29, 0.35, 0.44}
	// supportColors are by class: what is fixed is grey, and what is driven violet.
	supportColors = map[model.Class]model.Color{model.Fixed: {0.44, 0.47, 0.52}, model.Prescribed: {0.58, 0.40, 0.86}}
)

// addHinges draws the elements between two orientations as cylinders about their axis.
func (s *Scene) addHinges() {
	m := s.model
	for i := range m.Elements {
		el := &m.Elements[i]
		positions, ends := s.ends(i)
		look := m.Drawing.Elements[el.Number]
		if len(positions) > 0 || len(ends) != 2 || look.Hidden {
			continue
		}
		position := s.sites[ends[1]].position
		for _, shared := range s.sites[ends[0]].partners {
			if slices.Contains(s.sites[ends[1]].partners, shared) {
				position = shared
			}
		}
		axis, color, length := el.Describe().Axes[0], hingeColor, 3.5*s.gauge
		if m.Planar() {
			axis = globalAxes[2]
		}
		if m.EClass[el.Start] == model.Prescribed {
			color = supportColors[model.Prescribed]
		}
		if position != none {
			length = max(length, 2*s.reach(position, axis)+s.gauge)
		}
		half, radius := cmp.Or(look.HingeLength, length)/2, cmp.Or(look.HingeRadius, 0.95*s.gauge)
		station := s.addStation(mount{none, 0, position, ends[0]})
		part := s.newPart(Joints, el.Number, color)
		part.Middle = [2]int{station, station}
		s.lathe(part, station, axis, false, [][2]float64{{-half, 0}, {-half, radius}, {half, radius}, {half, 0}})
		s.finish(part)
	}
}

func (s *Scene) addNodeSymbols() {
	m := s.model
	heavy := map[int]bool{}
	for _, mass := range m.Masses {
		heavy[mass.Node] = heavy[mass.Node] || slices.ContainsFunc(mass.Values, func(v float64) bool { return v > 0 })
	}
	for i, node := range m.Nodes {
		switch site := &s.sites[i]; {
		case node.Kind.IsPosition():
			if heavy[i] {
				s.addBall(i, 1.4*s.gauge, massColor)
			} else if site.pinned || len(site.partners) > 1 {
				s.addBall(i, 0.85*s.gauge, hingeColor)
			}
			s.addPositionSupport(i)
		case isOrientation(node.Kind) && site.position != none && !slices.ContainsFunc(site.partners, s.clamped):
			s.addOrientationSupport(i)
		}
	}
}

// classes returns those of a node's translations, or of its rotations, by global axis.
func (s *Scene) classes(index int) []model.Class {
	node := s.model.Nodes[index]
	classes := s.model.XClass[node.Start : node.Start+node.Kind.Size()]
	if node.Kind == element.Orientation {
		return classes[1:]
	}
	return classes
}

func (s *Scene) allFixed(node int) bool {
	return !slices.ContainsFunc(s.classes(node), func(c model.Class) bool { return c != model.Fixed })
}

// clamped tells whether a position node is fixed together with an orientation there.
func (s *Scene) clamped(position int) bool {
	return s.allFixed(position) && slices.ContainsFunc(s.sites[position].partners, s.allFixed)
}

// addPositionSupport draws a clamp as a plate, and any other held translation as a cone.
func (s *Scene) addPositionSupport(node int) {
	exits, g := s.sites[node].exits, s.gauge
	if s.clamped(node) && len(exits) > 0 {
		axes := exits[0]
		half := [3]float64{0.6 * g, s.reach(node, axes[1]) + 1.5*g, s.reach(node, axes[2]) + 1.5*g}
		centre := r3.Scale(-half[0], axes[0])
		if len(exits) > 1 {
			centre, half[0] = r3.Vec{}, 1.5*g
		}
		s.addBox(node, centre, axes, half)
		return
	}
	for k, class := range s.classes(node) {
		if color, held := supportColors[class]; held {
			axis := s.freeSide(node, r3.Scale(-1, globalAxes[k]))
			tip := max(s.reach(node, axis), 0.8*g)
			part := s.newPart(Supports, 0, color)
			s.lathe(part, node, axis, false, [][2]float64{{tip, 0}, {tip + 2.6*g, 1.3 * g}, {tip + 2.6*g, 0}})
			s.finish(part)
		}
	}
}

// addOrientationSupport draws a block if no rotation is free, and else a wheel on each held axis.
func (s *Scene) addOrientationSupport(node int) {
	g := s.gauge
	if s.allFixed(node) {
		s.addBox(node, r3.Vec{}, globalAxes, [3]float64{1.4 * g, 1.4 * g, 1.4 * g})
		return
	}
	classes := s.classes(node)
	for k, class := range classes {
		if color, held := supportColors[class]; held {
			axis := globalAxes[k+3-len(classes)]
			at := s.reach(node, axis) + 2.5*g
			part := s.newPart(Supports, 0, color)
			s.lathe(part, s.Site(node), axis, false, [][2]float64{{0, 0.25 * g}, {at, 0.25 * g}, {at, 1.3 * g}, {at + 0.5*g, 1.3 * g}, {at + 0.5*g, 0}})
			s.finish(part)
		}
	}
}

// freeSide returns a direction, or its opposite if the elements leave the node that way.
func (s *Scene) freeSide(node int, direction r3.Vec) r3.Vec {
	crowding := 0.0
	for _, axes := range s.sites[node].exits {
		crowding += r3.Dot(axes[0], direction)
	}
	if crowding > 0.3 {
		return r3.Scale(-1, direction)
	}
	return direction
}

func (s *Scene) addBall(station int, radius float64, color model.Color) {
	bands := 10
	if s.Coarse {
		bands = 3
	}
	profile := make([][2]float64, bands+1)
	for k := range profile {
		sin, cos := math.Sincos(math.Pi * float64(k) / float64(bands))
		profile[k] = [2]float64{-radius * cos, radius * sin}
	}
	part := s.newPart(Joints, 0, color)
	s.lathe(part, station, globalAxes[2], true, profile)
	s.finish(part)
}

func (s *Scene) addBox(station int, centre r3.Vec, axes [3]r3.Vec, half [3]float64) {
	part := s.newPart(Supports, 0, supportColors[model.Fixed])
	for k := range axes {
		u, v := (k+1)%3, (k+2)%3
		for _, side := range []float64{-1, 1} {
			var face []int
			for _, corner := range [][2]float64{{-1, -side}, {1, -side}, {1, side}, {-1, side}} {
				offset := vec.Plus(vec.Plus(vec.Plus(centre, side*half[k], axes[k]), corner[0]*half[u], axes[u]), corner[1]*half[v], axes[v])
				face = append(face, s.addVertex(Vertex{Station: station, Offset: offset}))
			}
			part.Faces = append(part.Faces, face)
			part.trace(face)
		}
	}
	s.finish(part)
}

// lathe turns a profile of heights and radii about an axis through a station.
func (s *Scene) lathe(part *Part, station int, axis r3.Vec, smooth bool, profile [][2]float64) {
	u := r3.Cross(axis, globalAxes[0])
	if r3.Norm(u) < 0.5 {
		u = r3.Cross(axis, globalAxes[1])
	}
	u = r3.Unit(u)
	v := r3.Cross(axis, u)
	sides := 20
	if s.Coarse {
		sides = 6
	}
	ring := func(at [2]float64) (vertices []int) {
		for k := range sides {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(sides))
			vertices = append(vertices, s.addVertex(Vertex{Station: station, Offset: vec.Plus(vec.Plus(r3.Scale(at[0], axis), at[1]*cos, u), at[1]*sin, v)}))
		}
		return vertices
	}
	var previous []int
	for k, at := range profile[1:] {
		if k == 0 || !smooth {
			previous = ring(profile[k])
		}
		next := ring(at)
		part.join(previous, next, true)
		if !smooth && at[1] > 0 {
			part.trace(next)
		}
		previous = next
	}
}
