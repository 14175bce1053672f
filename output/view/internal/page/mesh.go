package page

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/output/view/internal/scene"
)

type mesh struct {
	// Rest holds the initial points of the stations, from the centre of the scene.
	Rest []byte `json:"rest"`
	// Stations and Offsets are by vertex.
	Stations  []byte `json:"stations"`
	Offsets   []byte `json:"offsets"`
	Triangles []byte `json:"triangles"`
	Edges     []byte `json:"edges"`
	Parts     []part `json:"parts"`
}

// A part gives its vertices, and its indices in Triangles and Edges, as ranges.
type part struct {
	Layer     scene.Layer `json:"layer"`
	Element   int         `json:"element"`
	Color     string      `json:"color"`
	Opacity   float64     `json:"opacity"`
	Stressed  bool        `json:"stressed"`
	Vertices  [2]int      `json:"vertices"`
	Triangles [2]int      `json:"triangles"`
	Edges     [2]int      `json:"edges"`
}

// A label stands midway between two stations.
type label struct {
	Text     string `json:"text"`
	Stations [2]int `json:"stations"`
}

// setMesh takes the stresses of any state, or nil, to tell which parts have them.
func (p *Page) setMesh(stresses []float64) {
	s, out := p.scene, &p.Mesh
	for _, station := range s.Stations {
		out.Rest = appendVectors(out.Rest, r3.Sub(station.Point, s.Centre))
	}
	for _, v := range s.Vertices {
		out.Stations, out.Offsets = appendIndices(out.Stations, v.Station), appendVectors(out.Offsets, v.Offset)
	}
	out.Parts, p.ElementLabels = []part{}, []label{}
	for _, from := range s.Parts {
		triangles, edges := len(out.Triangles)/4, len(out.Edges)/4
		for _, face := range from.Faces {
			for k := 2; k < len(face); k++ {
				out.Triangles = appendIndices(out.Triangles, face[0], face[k-1], face[k])
			}
		}
		for _, edge := range from.Edges {
			out.Edges = appendIndices(out.Edges, edge[:]...)
		}
		out.Parts = append(out.Parts, part{
			Layer: from.Layer, Element: from.Element, Color: hex(from.Color), Opacity: from.Opacity,
			Stressed: stresses != nil && !math.IsNaN(stresses[from.First]),
			Vertices: [2]int{from.First, from.End}, Triangles: [2]int{triangles, len(out.Triangles) / 4}, Edges: [2]int{edges, len(out.Edges) / 4},
		})
		if from.Element != 0 {
			p.ElementLabels = append(p.ElementLabels, label{strconv.Itoa(from.Element), from.Middle})
		}
	}
	p.labelNodes()
}

// labelNodes gives the nodes that share a place one label.
func (p *Page) labelNodes() {
	labelOf := map[int]int{}
	for i, node := range p.run.Model.Nodes {
		if node.Kind == element.Inner {
			continue
		}
		site, number := p.scene.Site(i), strconv.Itoa(node.Number)
		if k, ok := labelOf[site]; ok {
			p.NodeLabels[k].Text += ", " + number
			continue
		}
		labelOf[site] = len(p.NodeLabels)
		p.NodeLabels = append(p.NodeLabels, label{number, [2]int{site, site}})
	}
}

func packMotion(motion scene.Motion) []byte {
	packed := make([]byte, 0, 24*len(motion))
	for _, move := range motion {
		packed = appendVectors(packed, move.Shift, move.Turn)
	}
	return packed
}
