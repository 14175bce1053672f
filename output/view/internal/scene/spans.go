package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
	"spacar/model"
)

var (
	flexibleColor = model.Color{0.42, 0.62, 0.86}
	rigidColor    = model.Color{0.62, 0.66, 0.71}
	trussColor    = model.Color{0.36, 0.68, 0.62}
)

const (
	// A bent beam gets at most mostPieces straight pieces, and all together about allPieces.
	mostPieces, allPieces = 16, 4000
	// One that knows its own shape gets from shapedPieces to twice mostPieces.
	shapedPieces = 12
	// Above manyElements the sections get fewer corners too.
	manyElements = 1000
)

// addSpans draws the elements that run between two position nodes.
func (s *Scene) addSpans() {
	m := s.model
	s.Coarse = len(m.Elements) > manyElements
	figures := s.findFigures()
	for i := range m.Elements {
		el := &m.Elements[i]
		positions, orientations := s.ends(i)
		_, shaped := el.Element.(element.Shaped)
		look, isTruss := m.Drawing.Elements[el.Number], len(orientations) == 0 && !shaped
		if _, isSolid := s.solidAt(i); isSolid || len(positions) != 2 || look.Hidden || (isTruss && m.Drawing.HideTrusses) {
			continue
		}
		flexible := slices.ContainsFunc(m.EClass[el.Start:el.Start+el.Count], func(c model.Class) bool { return c != model.Fixed })
		color, section, pieces := rigidColor, model.Section{Y: s.gauge, Z: s.gauge}, 1
		switch {
		case isTruss && flexible:
			color = trussColor
		case flexible:
			color = flexibleColor
		}
		if d := el.Describe(); shaped {
			// It may bend far, however short it is.
			pieces = s.pieces(d.Length, shapedPieces, 2*mostPieces)
		} else if len(orientations) == 2 && (flexible || d.Axes != d.EndAxes || m.Drawing.SectionOf(el.Number) != nil) {
			pieces = s.pieces(d.Length, 3, mostPieces)
		}
		if isTruss {
			section = model.Section{Shape: model.Circle, Y: 0.7 * s.gauge, Z: 0.7 * s.gauge}
			s.sites[positions[0]].pinned, s.sites[positions[1]].pinned = true, true
		}
		if given := m.Drawing.SectionOf(el.Number); look.Section != nil || (given != nil && !isTruss) {
			section = *given
		}
		end := section
		if look.EndSection != nil {
			end = *look.EndSection
		}
		part := s.newPart(Elements, el.Number, color)
		if el.Describe().Spec.Section != nil {
			s.addProfile(part, i, pieces, &figures)
		} else {
			s.sweepSection(part, i, pieces, section, end)
		}
		s.finish(part)
	}
}

func (s *Scene) pieces(length float64, least, most int) int {
	// A beam that is one of many in a row hardly bends.
	wanted := min(max(int(math.Ceil(60*length/s.Size)), least), most)
	if step := s.model.Drawing.LineStep; step > 0 {
		wanted = int(min(max(math.Ceil(1/step-1e-9), 1), 200))
	}
	affordable := max(allPieces/len(s.model.Elements), 1)
	s.Coarse = s.Coarse || affordable < wanted
	return min(wanted, affordable)
}

func (s *Scene) newPart(layer Layer, element int, color model.Color) *Part {
	part := &Part{Layer: layer, Element: element, Color: color, Opacity: 1, First: len(s.Vertices)}
	drawing := &s.model.Drawing
	look := drawing.Elements[element]
	if look.Color != nil {
		part.Color = *look.Color
	}
	for _, opacity := range []*float64{drawing.Opacity, look.Opacity} {
		if opacity != nil && element != 0 {
			part.Opacity = *opacity
		}
	}
	return part
}

func (s *Scene) finish(part *Part) {
	part.End = len(s.Vertices)
	s.Parts = append(s.Parts, *part)
}

func (s *Scene) addVertex(v Vertex) int {
	s.Vertices = append(s.Vertices, v)
	return len(s.Vertices) - 1
}

// A strip is a smooth piece of a section's outline, anticlockwise about x′,
// as y and z. A closed one goes all the way round.
type strip struct {
	points [][2]float64
	closed bool
	// probes, if not nil, are the places at which the stress of each point is read.
	probes [][2]float64
}

// outline returns the strips of a section. Their counts of points depend on
// pattern alone, so that all sections of a tapered beam match.
func (s *Scene) outline(section, pattern model.Section) []strip {
	y, z := section.Y/2, section.Z/2
	fine := len(s.model.Elements) <= manyElements
	if pattern.Shape == model.Rectangle {
		corners := [][2]float64{{y, -z}, {y, z}, {-y, z}, {-y, -z}, {y, -z}}
		strips := make([]strip, 4)
		for side := range strips {
			// Points within a side show how the stress varies across it.
			steps := 1
			if width, other := []float64{pattern.Z, pattern.Y}[side%2], []float64{pattern.Y, pattern.Z}[side%2]; fine && width > 3*other {
				steps = 8
			} else if fine && 3*width >= other {
				steps = 2
			}
			a, b := corners[side], corners[side+1]
			for k := range steps + 1 {
				t := float64(k) / float64(steps)
				strips[side].points = append(strips[side].points, [2]float64{a[0] + t*(b[0]-a[0]), a[1] + t*(b[1]-a[1])})
			}
		}
		return strips
	}
	sides := 8
	if fine {
		sides = 20
	}
	circle := func(y, z float64) strip {
		points := make([][2]float64, sides)
		for k := range points {
			sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(sides))
			points[k] = [2]float64{y * cos, z * sin}
		}
		return strip{points: points, closed: true}
	}
	if pattern.Shape == model.Tube {
		return []strip{circle(y, z), circle(y-section.Wall, section.Wall-z)}
	}
	return []strip{circle(y, z)}
}

// sweepSection leads a section along an element, whose sizes run from those at its start to those at its end.
func (s *Scene) sweepSection(part *Part, index, pieces int, start, end model.Section) {
	s.sweep(part, index, pieces, func(along float64) []strip {
		between := func(a, b float64) float64 { return a + along*(b-a) }
		return s.outline(model.Section{Y: between(start.Y, end.Y), Z: between(start.Z, end.Z), Wall: between(start.Wall, end.Wall)}, start)
	}, func(station int, strips []strip, end int) { s.addCap(part, station, strips, end == 0) })
}

// sweep joins the outlines along an element, and has its ends closed: 0 at p and 1 at q.
func (s *Scene) sweep(part *Part, index, pieces int, outlineAt func(along float64) []strip, closeEnd func(station int, strips []strip, end int)) {
	positions, _ := s.ends(index)
	var previous [][]int
	for piece := range pieces + 1 {
		along := float64(piece) / float64(pieces)
		station := s.addStation(mount{index, along, none, none})
		strips := outlineAt(along)
		rings := s.addRings(station, strips)
		for k := range previous {
			part.join(previous[k], rings[k], strips[k].closed)
			if !strips[k].closed {
				part.Edges = append(part.Edges, [2]int{previous[k][0], rings[k][0]})
			}
		}
		previous = rings
		if piece == pieces/2 {
			part.Middle = [2]int{station, station + pieces%2}
		}
		if piece == 0 || piece == pieces {
			closeEnd(station, strips, piece/pieces)
			s.noteEnd(positions[piece/pieces], station, rings, piece == 0)
		}
	}
}

func (s *Scene) addRings(station int, strips []strip) [][]int {
	axes := s.Stations[station].axes
	rings := make([][]int, len(strips))
	for k, strip := range strips {
		for i, p := range strip.points {
			probe := p
			if strip.probes != nil {
				probe = strip.probes[i]
			}
			rings[k] = append(rings[k], s.addVertex(Vertex{station, vec.Plus(r3.Scale(p[0], axes[1]), p[1], axes[2]), probe[0], probe[1]}))
		}
	}
	return rings
}

// join spans faces between two rows of vertices.
func (p *Part) join(a, b []int, closed bool) {
	for k := range a {
		if next := (k + 1) % len(a); next > 0 || closed {
			p.Faces = append(p.Faces, []int{a[k], a[next], b[next], b[k]})
		}
	}
}

// trace outlines a closed row of vertices.
func (p *Part) trace(ring []int) {
	for k, v := range ring {
		p.Edges = append(p.Edges, [2]int{v, ring[(k+1)%len(ring)]})
	}
}

// addCap closes an end, with vertices of its own so that its rim stays sharp.
func (s *Scene) addCap(part *Part, station int, strips []strip, atStart bool) {
	if !strips[0].closed {
		var corners strip
		for _, side := range strips {
			corners.points = append(corners.points, side.points[0])
		}
		strips = []strip{corners}
	}
	rings := s.addRings(station, strips)
	for _, ring := range rings {
		part.trace(ring)
		if atStart {
			slices.Reverse(ring[1:])
		}
	}
	if len(rings) == 1 {
		part.Faces = append(part.Faces, rings[0])
		return
	}
	slices.Reverse(rings[1][1:])
	part.join(rings[0], rings[1], true)
}

func (s *Scene) noteEnd(node, station int, rings [][]int, atStart bool) {
	site, axes := &s.sites[node], s.Stations[station].axes
	if !atStart {
		axes[0], axes[1] = r3.Scale(-1, axes[0]), r3.Scale(-1, axes[1])
	}
	site.exits = append(site.exits, axes)
	for _, v := range slices.Concat(rings...) {
		site.outline = append(site.outline, s.Vertices[v].Offset)
	}
}

// reach returns how far the sections at a node extend in a direction.
func (s *Scene) reach(node int, direction r3.Vec) (reach float64) {
	for _, offset := range s.sites[s.Site(node)].outline {
		reach = max(reach, r3.Dot(offset, direction))
	}
	return reach
}
