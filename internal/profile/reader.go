package profile

import (
	"math"
	"slices"

	"spacar/internal/profile/mesh"
)

// A reader gives stress that does not depend on the mesh. Near a sharp corner that is the
// stress at the corner's Reach, and on a facet of a curve it is the mean over the facet.
// In both the stress along x keeps its linear trend, so that plane bending is exact.
// Its points are the mesh's.
type reader struct {
	*solver
	scales [8]float64
	// near lists the triangles around each corner, and reached the corners around each triangle.
	near, reached [][]int
	means         map[facet]*facetMean
}

// A facet is one class's view of a side.
type facet struct{ side, class int }

type facetMean struct {
	ends [2]Point
	// middle is the mean, and slope the rise of σxx from there to the second end.
	middle [8]Stress
	slope  [8]float64
}

// beyond is how much further than a corner's Reach the trend of σxx is taken.
const beyond = 1.8

func (s *solver) newReader() *reader {
	m := s.mesh
	r := &reader{solver: s, near: make([][]int, len(s.corners)), reached: make([][]int, len(m.Class))}
	for j, arm := range arms {
		r.scales[j] = s.length(-2 - arm)
	}
	for i, c := range s.corners {
		if c.Reach == 0 {
			continue
		}
		r.near[i] = m.Near(c.Vertex, beyond*c.Reach, func(t int) bool {
			return slices.ContainsFunc(c.Sectors, func(sector mesh.Sector) bool { return sector.Part == s.part(t) })
		})
		for _, t := range r.near[i] {
			r.reached[t] = append(r.reached[t], i)
		}
	}
	r.averageFacets()
	return r
}

// raw returns the finite elements' own fields at a point of a triangle.
func (r *reader) raw(t int, p Point) Sample {
	warping, unit := r.result.At(t, p)
	sample := Sample{At: r.place(p), Part: r.part(t), Warping: warping * r.mesh.Unit * r.mesh.Unit}
	for j := range unit {
		for i, value := range unit[j] {
			sample.Unit[j][i] = value * r.scales[j]
		}
	}
	return sample
}

func (r *reader) ends(e int) (p, q Point) {
	m := r.mesh
	return m.Points[m.Edges[e].From], m.Points[m.Edges[mesh.Next(e)].From]
}

func (r *reader) facetOf(e int) facet { return facet{r.mesh.Edges[e].Side, r.mesh.Class[e/3]} }

func (r *reader) averageFacets() {
	r.means = map[facet]*facetMean{}
	for e, edge := range r.mesh.Edges {
		if !r.facets[edge.Side] {
			continue
		}
		p, q := r.ends(e)
		switch mean := r.means[r.facetOf(e)]; {
		case mean == nil:
			r.means[r.facetOf(e)] = &facetMean{ends: [2]Point{p, q}}
		case p.Foot(mean.ends[0], mean.ends[1]) < 0:
			mean.ends[0] = p
		case q.Foot(mean.ends[0], mean.ends[1]) > 1:
			mean.ends[1] = q
		}
	}
	gauss := [3]struct{ at, weight float64 }{{0.5 - math.Sqrt(0.15), 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + math.Sqrt(0.15), 5.0 / 18}}
	for e := range r.mesh.Edges {
		mean := r.means[r.facetOf(e)]
		if mean == nil {
			continue
		}
		p, q := r.ends(e)
		share := q.Sub(p).Length() / mean.ends[1].Sub(mean.ends[0]).Length()
		for _, g := range gauss {
			at := p.Towards(q, g.at)
			for j, stress := range r.raw(e/3, at).Unit {
				for i, value := range stress {
					mean.middle[j][i] += share * g.weight * value
				}
				mean.slope[j] += 3 * share * g.weight * stress[0] * (2*at.Foot(mean.ends[0], mean.ends[1]) - 1)
			}
		}
	}
}

func (f *facetMean) at(p Point) [8]Stress {
	unit := f.middle
	for j := range unit {
		unit[j][0] += f.slope[j] * (2*p.Foot(f.ends[0], f.ends[1]) - 1)
	}
	return unit
}

func (r *reader) apex(corner int) Point { return r.mesh.Points[r.corners[corner].Vertex] }

// within returns a corner whose Reach, times a factor, holds a point of a triangle, or −1.
// It looks at the ends of facets only if smooth is set.
func (r *reader) within(t int, p Point, factor float64, smooth bool) int {
	for _, i := range r.reached[t] {
		if c := &r.corners[i]; (smooth || c.Kind != mesh.Smooth) && p.Sub(r.apex(i)).Length() < factor*c.Reach {
			return i
		}
	}
	return -1
}

// find returns the triangle of a part around a corner that holds a point, or −1.
func (r *reader) find(corner, part int, p Point) int {
	for _, t := range r.near[corner] {
		if r.part(t) == part && r.mesh.Nearest(t, p).Sub(p).Length() <= 1e-6*r.corners[corner].Reach {
			return t
		}
	}
	return -1
}

// rim reads a part at a corner's Reach, along a unit vector. It also returns the triangle
// or −1, and how much higher σxx is at the corner by its trend.
func (r *reader) rim(corner, part int, along Point) (sample Sample, t int, rise [8]float64) {
	step := along.Scale(r.corners[corner].Reach)
	p, q := r.apex(corner).Add(step), r.apex(corner).Add(step.Scale(beyond))
	if t = r.find(corner, part, p); t < 0 {
		return sample, t, rise
	}
	sample = r.raw(t, p)
	if outer := r.find(corner, part, q); outer >= 0 && r.mesh.Class[outer] == r.mesh.Class[t] {
		for j, stress := range r.raw(outer, q).Unit {
			rise[j] = (sample.Unit[j][0] - stress[0]) / (beyond - 1)
		}
	}
	return sample, t, rise
}

// read returns the fields at a point of a triangle.
func (r *reader) read(t int, p Point) Sample {
	sample := r.raw(t, p)
	if corner := r.within(t, p, 1, false); corner >= 0 {
		along := p.Sub(r.apex(corner))
		left := 1 - along.Length()/r.corners[corner].Reach
		if left > 0.999 {
			sector := r.corners[corner].Sectors[slices.IndexFunc(r.corners[corner].Sectors, func(s mesh.Sector) bool { return s.Part == sample.Part })]
			along = sector.Start.Turned(sector.Angle / 2)
		}
		if rim, found, rise := r.rim(corner, sample.Part, along.Scale(1/along.Length())); found >= 0 {
			sample.Unit = rim.Unit
			for j := range rise {
				sample.Unit[j][0] += left * rise[j]
			}
		}
		return sample
	}
	if corner := r.within(t, p, 1, true); corner >= 0 {
		for _, other := range r.near[corner] {
			for e := 3 * other; e < 3*other+3 && r.part(other) == sample.Part; e++ {
				if mean := r.means[r.facetOf(e)]; mean != nil && p.NearestOn(r.ends(e)).Sub(p).Length() < 1e-9*r.mesh.Size {
					sample.Unit = mean.at(p)
					return sample
				}
			}
		}
	}
	return sample
}

// lattice returns the points that divide a triangle's edges in n, row by row from its first edge.
func (r *reader) lattice(t, n int) (points []Point) {
	c := r.mesh.Triangle(t)
	for j := range n + 1 {
		for i := range n + 1 - j {
			points = append(points, c[0].Towards(c[1], float64(i)/float64(n)).Add(c[2].Sub(c[0]).Scale(float64(j)/float64(n))))
		}
	}
	return points
}

// SampleAt returns the fields at the point of a part that is nearest to p. A negative part
// stands for all. At a sharp corner it follows the convention of Peak. It searches the mesh, so keep the result.
func (s *Solution) SampleAt(part int, p Point) Sample {
	r := s.reader()
	return r.read(r.nearest(part, p))
}

// nearest returns the triangle and the point of a part that are nearest to a place in the outlines' coordinates.
func (r *reader) nearest(part int, p Point) (best int, at Point) {
	p = r.mesh.Inner(p)
	at, least := p, math.Inf(1)
	for t := range r.mesh.Class {
		if part < 0 || r.part(t) == part {
			if q := r.mesh.Nearest(t, p); q.Sub(p).Length() < least {
				best, at, least = t, q, q.Sub(p).Length()
			}
		}
	}
	return best, at
}

// Field returns the mesh with its fields.
func (s *Solution) Field() *Field {
	r, field := s.reader(), new(Field)
	m := r.mesh
	n := min(8, max(1, int(math.Sqrt(6000/float64(len(m.Class))))))
	for t := range m.Class {
		c := m.Triangle(t)
		field.Elements = append(field.Elements, [3]Point{r.place(c[0]), r.place(c[1]), r.place(c[2])})
		row := len(field.Samples)
		for _, p := range r.lattice(t, n) {
			field.Samples = append(field.Samples, r.read(t, p))
		}
		for width := n; width > 0; width-- {
			above := row + width + 1
			for i := range width {
				field.Triangles = append(field.Triangles, [3]int{row + i, row + i + 1, above + i})
				if i > 0 {
					field.Triangles = append(field.Triangles, [3]int{row + i, above + i, above + i - 1})
				}
			}
			row = above
		}
	}
	return field
}
