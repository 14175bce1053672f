package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/stress"
)

// Each node of a solid's skin is a station, whose along is its number there. It turns with the solid's frame.

// solidCrease is the angle from which two triangles of a skin meet in a drawn edge.
const solidCrease = 35 * math.Pi / 180

var solidColor = model.Color{0.56, 0.66, 0.80}

// solidAt returns the element with an index, if it is a solid.
func (s *Scene) solidAt(index int) (el solid.Superelement, ok bool) {
	if index != none {
		el, ok = s.model.Elements[index].Element.(solid.Superelement)
	}
	return el, ok
}

// locator returns locate at the coordinates x, for the stations of solids too.
func (s *Scene) locator(x []float64) func(at mount) (r3.Vec, [3]r3.Vec) {
	posed, pose := none, solid.Pose{}
	return func(at mount) (r3.Vec, [3]r3.Vec) {
		el, ok := s.solidAt(at.element)
		if !ok {
			return s.locate(at, x)
		}
		if places := s.model.Elements[at.element].Coordinates; posed != at.element {
			posed, pose = at.element, el.Pose(vec.Gather(make([]float64, len(places)), x, places))
		}
		return el.Part().Place(&pose, int(at.along)), pose.Axes
	}
}

// skinPoints returns the nodes of all skins.
func (s *Scene) skinPoints() (points []r3.Vec) {
	for i := range s.model.Elements {
		if el, ok := s.solidAt(i); ok && el.Part().Skin != nil {
			points = append(points, el.Part().Skin.Nodes...)
		}
	}
	return points
}

func (s *Scene) addSolids() {
	for i := range s.model.Elements {
		el, ok := s.solidAt(i)
		number := s.model.Elements[i].Number
		if !ok || s.model.Drawing.Elements[number].Hidden {
			continue
		}
		part := s.newPart(Elements, number, solidColor)
		positions, _ := s.ends(i)
		if part.Middle = [2]int{positions[0], positions[len(positions)-1]}; el.Part().Skin != nil {
			s.addSkin(part, i, el.Part().Skin)
		} else {
			s.addSpokes(part, positions)
		}
		s.finish(part)
	}
}

// addSpokes draws a part without a mesh as bars from its first node to the others.
func (s *Scene) addSpokes(part *Part, positions []int) {
	for _, node := range positions[min(1, len(positions)-1):] {
		along := r3.Sub(s.Stations[node].Point, s.Stations[positions[0]].Point)
		if along == (r3.Vec{}) {
			along = globalAxes[0]
		}
		across := slices.MinFunc(globalAxes[:], func(a, b r3.Vec) int { return cmp.Compare(math.Abs(r3.Dot(a, along)), math.Abs(r3.Dot(b, along))) })
		across = r3.Scale(0.7*s.gauge, r3.Unit(r3.Cross(along, across)))
		first := len(s.Vertices)
		for k := range 4 {
			offset := r3.NewRotation(float64(k)*math.Pi/2, along).Rotate(across)
			s.addVertex(Vertex{Station: positions[0], Offset: offset})
			s.addVertex(Vertex{Station: node, Offset: offset})
			here, next := first+2*k, first+2*((k+1)%4)
			part.Faces, part.Edges = append(part.Faces, []int{here, next, next + 1, here + 1}), append(part.Edges, [2]int{here, here + 1})
		}
	}
}

func (s *Scene) addSkin(part *Part, index int, skin *solid.Skin) {
	first := len(s.Stations)
	for node, point := range skin.Nodes {
		s.Stations = append(s.Stations, Station{point, globalAxes, mount{index, float64(node), none, none}})
	}
	// A node has a vertex for each smooth surface that it is on.
	type facing struct {
		normal r3.Vec
		vertex int
	}
	facings, unmatched := make([][]facing, len(skin.Nodes)), map[[2]int32]r3.Vec{}
	for _, t := range skin.Triangles {
		normal, face := r3.Unit(r3.Triangle{skin.Nodes[t[0]], skin.Nodes[t[1]], skin.Nodes[t[2]]}.Normal()), make([]int, 3)
		smooth := func(other r3.Vec) bool { return r3.Dot(normal, other) > math.Cos(solidCrease) }
		for k, node := range t {
			at := slices.IndexFunc(facings[node], func(f facing) bool { return smooth(f.normal) })
			if at < 0 {
				at, facings[node] = len(facings[node]), append(facings[node], facing{normal, s.addVertex(Vertex{Station: first + int(node)})})
			}
			face[k] = facings[node][at].vertex
		}
		for k, from := range t {
			to := t[(k+1)%3]
			other, met := unmatched[[2]int32{to, from}]
			if delete(unmatched, [2]int32{to, from}); !met {
				unmatched[[2]int32{from, to}] = normal
			} else if !smooth(other) {
				part.Edges = append(part.Edges, [2]int{face[k], face[(k+1)%3]})
			}
		}
		part.Faces = append(part.Faces, face)
	}
}

// stressSolids writes the stresses at the vertices of the skins.
func (s *Scene) stressSolids(field stress.Field, values []float64) {
	for _, part := range s.Parts {
		if part.First == part.End {
			continue
		}
		if index := s.Stations[s.Vertices[part.First].Station].element; index != none {
			onSkin := field.OnSolid(index)
			for i := part.First; onSkin != nil && i < part.End; i++ {
				values[i] = onSkin[int(s.Stations[s.Vertices[i].Station].along)]
			}
		}
	}
}
