package figure

import (
	"cmp"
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
					c.StrokeLines(draw.LineStyle{Color: color.Gray{0xb8}, Width: 0.4}, view.points(still, edge[:]))
				}
			}
		}
		var facets []facet
		for i := range s.Parts {
			if part := &s.Parts[i]; part.Layer != scene.Joints || !drawing.HideJoints {
				facets = view.appendFacets(facets, part, moved)
			}
		}
		// The painter's way: the farthest first.
		slices.SortStableFunc(facets, func(a, b facet) int { return cmp.Compare(a.depth, b.depth) })
		for _, f := range facets {
			f.paint(c)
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

func (p projection) points(all []r3.Vec, indices []int) []vg.Point {
	points := make([]vg.Point, len(indices))
	for k, i := range indices {
		points[k] = p.origin.Add(p.flat(all[i], p.scale))
	}
	return points
}

// A facet is a face that looks at the viewer, with the outlines that run along it.
type facet struct {
	corners []vg.Point
	edges   [][]vg.Point
	depth   float64
	shade   color.NRGBA
}

func (p projection) appendFacets(facets []facet, part *scene.Part, points []r3.Vec) []facet {
	// Faces that meet at a sharp edge have vertices of their own, so edges are known by their place.
	outlined := map[[2]r3.Vec]bool{}
	for _, edge := range part.Edges {
		a, b := points[edge[0]], points[edge[1]]
		outlined[[2]r3.Vec{a, b}], outlined[[2]r3.Vec{b, a}] = true, true
	}
	light := r3.Unit(r3.Add(r3.Sub(p.eye, r3.Scale(0.35, p.right)), r3.Scale(0.65, p.up)))
	for _, face := range part.Faces {
		normal := scene.Normal(points, face)
		if r3.Dot(normal, p.eye) <= 0 {
			continue
		}
		brightness := 0.68 + 0.34*max(r3.Dot(r3.Unit(normal), light), 0)
		level := func(k int) uint8 { return uint8(255 * min(max(brightness*part.Color[k], 0), 1)) }
		f := facet{corners: p.points(points, face), shade: color.NRGBA{level(0), level(1), level(2), uint8(255 * part.Opacity)}}
		for k, v := range face {
			f.depth += r3.Dot(points[v], p.eye) / float64(len(face))
			if next := (k + 1) % len(face); outlined[[2]r3.Vec{points[v], points[face[next]]}] {
				f.edges = append(f.edges, []vg.Point{f.corners[k], f.corners[next]})
			}
		}
		facets = append(facets, f)
	}
	return facets
}

func (f facet) paint(c draw.Canvas) {
	c.FillPolygon(f.shade, f.corners)
	if f.shade.A == 255 {
		// This closes the hairline that smoothing leaves between neighbours.
		for k, corner := range f.corners {
			c.StrokeLines(draw.LineStyle{Color: f.shade, Width: 0.3}, []vg.Point{corner, f.corners[(k+1)%len(f.corners)]})
		}
	}
	c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.4}, f.edges...)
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
