package figure

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A facet is a flat, convex polygon whose front the viewer sees.
type facet struct {
	corners []corner
	normal  r3.Vec
	shade   color.NRGBA
}

type corner struct {
	r3.Vec
	// outlined tells that the side from here to the next corner is drawn as a line.
	outlined bool
}

// Above mostCut facets each is small, and sorting by depth is good enough.
const mostCut = 8000

// backToFront returns the facets in an order in which each may be painted over
// the earlier ones. What lies within flat of a plane counts as in it.
func backToFront(facets []facet, eye r3.Vec, flat float64) []facet {
	slices.SortStableFunc(facets, func(a, b facet) int { return cmp.Compare(a.depth(eye), b.depth(eye)) })
	if len(facets) > mostCut {
		return facets
	}
	return partition(nil, facets, flat)
}

func (f facet) depth(eye r3.Vec) (mean float64) {
	for _, c := range f.corners {
		mean += r3.Dot(c.Vec, eye) / float64(len(f.corners))
	}
	return mean
}

// partition appends the facets to done in the order of a binary space partition
// (Fuchs, Kedem and Naylor, 1980), cutting those that cross another's plane.
func partition(done, facets []facet, flat float64) []facet {
	for len(facets) > 1 {
		chosen := leastCutting(facets, flat)
		plane := facets[chosen]
		var behind, level, ahead []facet
		for i, f := range facets {
			switch back, front := f.sides(plane, flat); {
			case i == chosen || (!back && !front):
				level = append(level, f)
			case back && front:
				behind, ahead = append(behind, f.clip(plane, -1)), append(ahead, f.clip(plane, 1))
			case back:
				behind = append(behind, f)
			default:
				ahead = append(ahead, f)
			}
		}
		done, facets = append(partition(done, behind, flat), level...), ahead
	}
	return append(done, facets...)
}

// leastCutting tries a few facets, and returns the one whose plane cuts the fewest others.
func leastCutting(facets []facet, flat float64) (best int) {
	fewest := len(facets) + 1
	for i := len(facets) / 16; i < len(facets) && fewest > 0; i += len(facets)/8 + 1 {
		cuts := 0
		for _, f := range facets {
			if back, front := f.sides(facets[i], flat); back && front {
				cuts++
			}
		}
		if cuts < fewest {
			best, fewest = i, cuts
		}
	}
	return best
}

func (f facet) heightOf(c corner) float64 { return r3.Dot(r3.Sub(c.Vec, f.corners[0].Vec), f.normal) }

// sides tells whether the facet reaches behind a plane, and ahead of it.
func (f facet) sides(plane facet, flat float64) (back, front bool) {
	for _, c := range f.corners {
		height := plane.heightOf(c)
		back, front = back || height < -flat, front || height > flat
	}
	return back, front
}

// clip returns the part on one side, 1 or -1, of a plane.
func (f facet) clip(plane facet, side float64) facet {
	part := facet{normal: f.normal, shade: f.shade}
	for k, a := range f.corners {
		b := f.corners[(k+1)%len(f.corners)]
		from, to := side*plane.heightOf(a), side*plane.heightOf(b)
		if from >= 0 {
			part.corners = append(part.corners, a)
		}
		if (from >= 0) != (to >= 0) {
			crossing := r3.Add(a.Vec, r3.Scale(from/(from-to), r3.Sub(b.Vec, a.Vec)))
			part.corners = append(part.corners, corner{crossing, a.outlined && from < 0})
		}
	}
	return part
}
