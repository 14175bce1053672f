package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"spacar/model"
	"spacar/output/view/internal/scene"
)

// Shape draws a mode about a state, over the outline of that state, as the page first shows it.
func Shape(title string, s *scene.Scene, drawing *model.Drawing, state, mode scene.Motion) Figure {
	return func(c draw.Canvas) {
		c = draw.Crop(titled(c, title), 16, -16, 16, -4)
		still, moved := s.Place(state), s.Place(state, mode)
		view := newProjection(s, c, slices.Concat(still, moved))
		for _, part := range s.Parts {
			for _, edge := range part.Edges {
				if part.Layer == scene.Elements && !drawing.HideUndeformed {
					c.StrokeLines(draw.LineStyle{Color: color.Gray{0xb8}, Width: 0.4}, []vg.Point{view.at(still[edge[0]]), view.at(still[edge[1]])})
				}
			}
		}
		var facets []facet
		flat := 2e-4 * s.Size
		for i := range s.Parts {
			if part := &s.Parts[i]; part.Layer != scene.Joints || !drawing.HideJoints {
				facets = view.appendFacets(facets, part, moved, flat)
			}
		}
		for _, f := range backToFront(facets, s.Eye, flat) {
			view.paint(c, f)
		}
		view.drawAxes(c)
	}
}

// A projection is a parallel view that fits a canvas.
type projection struct {
	right, up, eye r3.Vec
	origin         vg.Point
	scale          float64
}

func newProjection(s *scene.Scene, c draw.Canvas, points []r3.Vec) projection {
	right := r3.Unit(r3.Cross(s.Up, s.Eye))
	p := projection{right: right, up: r3.Cross(s.Eye, right), eye: s.Eye}
	left, bottom := math.Inf(1), math.Inf(1)
	far, top := -left, -bottom
	for _, point := range append(points, s.Centre) {
		x, y := r3.Dot(point, p.right), r3.Dot(point, p.up)
		left, far, bottom, top = min(left, x), max(far, x), min(bottom, y), max(top, y)
	}
	least := 1e-3 * s.Size
	p.scale = min(float64(c.Size().X-40)/max(far-left, least), float64(c.Size().Y)/max(top-bottom, least))
	p.origin = c.Center().Add(vg.Point{X: 20 - vg.Length(p.scale*(left+far)/2), Y: -vg.Length(p.scale * (bottom + top) / 2)})
	return p
}

func (p projection) flat(v r3.Vec, scale float64) vg.Point {
	return vg.Point{X: vg.Length(scale * r3.Dot(v, p.right)), Y: vg.Length(scale * r3.Dot(v, p.up))}
}

func (p projection) at(point r3.Vec) vg.Point { return p.origin.Add(p.flat(point, p.scale)) }

// appendFacets adds the faces of a part that look at the viewer. One that is warped by more than flat becomes two.
func (p projection) appendFacets(facets []facet, part *scene.Part, points []r3.Vec, flat float64) []facet {
	// Faces that meet at a sharp edge have vertices of their own, so edges are known by their place.
	outlined := map[[2]r3.Vec]bool{}
	for _, edge := range part.Edges {
		a, b := points[edge[0]], points[edge[1]]
		outlined[[2]r3.Vec{a, b}], outlined[[2]r3.Vec{b, a}] = true, true
	}
	light := r3.Unit(r3.Add(r3.Sub(p.eye, r3.Scale(0.45, p.right)), r3.Scale(0.55, p.up)))
	for _, whole := range part.Faces {
		normal := r3.Unit(scene.Normal(points, whole))
		brightness := 0.62 + 0.42*max(r3.Dot(normal, light), 0)
		level := func(k int) uint8 { return uint8(255 * min(max(brightness*part.Color[k], 0), 1)) }
		faces := [][]int{whole}
		if len(whole) == 4 && math.Abs(r3.Dot(normal, r3.Sub(points[whole[1]], points[whole[0]]))) > flat {
			faces = [][]int{whole[:3], {whole[0], whole[2], whole[3]}}
		}
		for _, face := range faces {
			f := facet{normal: r3.Unit(scene.Normal(points, face))}
			if !(r3.Dot(f.normal, p.eye) > 1e-6) {
				continue
			}
			f.shade = color.NRGBA{level(0), level(1), level(2), uint8(255 * part.Opacity)}
			for k, v := range face {
				f.corners = append(f.corners, corner{points[v], outlined[[2]r3.Vec{points[v], points[face[(k+1)%len(face)]]}]})
			}
			facets = append(facets, f)
		}
	}
	return facets
}

func (p projection) paint(c draw.Canvas, f facet) {
	ring := make([]vg.Point, len(f.corners)+1)
	for k := range ring {
		ring[k] = p.at(f.corners[k%len(f.corners)].Vec)
	}
	c.FillPolygon(f.shade, ring[1:])
	if f.shade.A == 255 {
		// This closes the hairline that smoothing leaves between neighbours.
		c.StrokeLines(draw.LineStyle{Color: f.shade, Width: 0.3}, ring)
	}
	for k, corner := range f.corners {
		if corner.outlined {
			c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.45}, ring[k:k+2])
		}
	}
}

func (p projection) drawAxes(c draw.Canvas) {
	origin := c.Min.Add(vg.Point{X: 16, Y: 12})
	for k, direction := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		if seen := r3.Norm(r3.Cross(direction, p.eye)); seen > 0.15 {
			c.StrokeLines(draw.LineStyle{Color: soft, Width: 0.8}, []vg.Point{origin, origin.Add(p.flat(direction, 18))})
			c.FillText(lettering(8.5, soft, text.XCenter, text.YCenter), origin.Add(p.flat(direction, 18+6/seen)), "xyz"[k:k+1])
		}
	}
}
