package contact

import (
	"math"
	"slices"

	"spacar/internal/profile"
)

// A Section is round, if it has a Radius, or else bounded by Loops that have the material on their left.
type Section struct {
	Radius float64
	Loops  [][]profile.Point
}

// Rectangle returns the section between two values of y′, with a size along z′.
func Rectangle(low, high, z float64) Section {
	return Section{Loops: [][]profile.Point{{{Y: low, Z: -z / 2}, {Y: high, Z: -z / 2}, {Y: high, Z: z / 2}, {Y: low, Z: z / 2}}}}
}

// Outlined returns the section of a profile about its centroid. One that is a fine regular polygon is taken as the circle that it stands for.
func Outlined(s *profile.Solution) (section Section) {
	for _, loop := range s.Boundary {
		var corners []profile.Point
		for i, p := range loop {
			in, out := p.Sub(loop[(i+len(loop)-1)%len(loop)]), loop[(i+1)%len(loop)].Sub(p)
			if math.Abs(in.AngleTo(out)) > 1e-9 {
				corners = append(corners, p.Sub(s.Centroid))
			}
		}
		section.Loops = append(section.Loops, corners)
	}
	if _, outer := section.sizes(); len(section.Loops) == 1 && len(section.Loops[0]) >= 32 &&
		!slices.ContainsFunc(section.Loops[0], func(p profile.Point) bool { return p.Length() < outer*(1-1e-6) }) {
		return Section{Radius: outer}
	}
	return section
}

// InPlane returns what a planar beam shows of a section.
func (s Section) InPlane() Section {
	low, high := -s.Radius, s.Radius
	for _, p := range slices.Concat(s.Loops...) {
		low, high = min(low, p.Y), max(high, p.Y)
	}
	return Rectangle(low, high, high-low)
}

// sizes returns the smallest, which for a thin wall is twice its thickness, and the largest distance from the centre.
func (s Section) sizes() (smallest, outer float64) {
	if s.Radius > 0 {
		return 2 * s.Radius, s.Radius
	}
	var area, perimeter float64
	var low, high profile.Point
	for _, loop := range s.Loops {
		for i, p := range loop {
			q := loop[(i+1)%len(loop)]
			area, perimeter, outer = area+p.Cross(q)/2, perimeter+q.Sub(p).Length(), max(outer, p.Length())
			low, high = profile.Point{Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}, profile.Point{Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
		}
	}
	return min(high.Y-low.Y, high.Z-low.Z, 4*area/perimeter), outer
}

// holds reports whether a place lies in the section, grown by a margin.
func (s Section) holds(at local, margin float64) bool {
	point := profile.Point{Y: at.y, Z: at.z}
	if s.Radius > 0 {
		return point.Length() <= s.Radius+margin
	}
	inside, distance := false, math.Inf(1)
	for _, loop := range s.Loops {
		for i, p := range loop {
			q := loop[(i+1)%len(loop)]
			if (p.Z > at.z) != (q.Z > at.z) && at.y < p.Y+(at.z-p.Z)/(q.Z-p.Z)*(q.Y-p.Y) {
				inside = !inside
			}
			distance = min(distance, point.Sub(point.NearestOn(p, q)).Length())
		}
	}
	if inside {
		distance = -distance
	}
	return distance <= margin
}

// scaled returns the section stretched along y′ and z′.
func (s Section) scaled(by [2]float64) Section {
	if by == [2]float64{1, 1} {
		return s
	}
	t := Section{Radius: s.Radius * by[0], Loops: make([][]profile.Point, len(s.Loops))}
	for i, loop := range s.Loops {
		for _, p := range loop {
			t.Loops[i] = append(t.Loops[i], profile.Point{Y: p.Y * by[0], Z: p.Z * by[1]})
		}
	}
	return t
}

// equals allows for the round-off of a taper.
func (s Section) equals(t Section) bool {
	const tolerance = 1e-9
	return math.Abs(s.Radius-t.Radius) <= tolerance*s.Radius && slices.EqualFunc(s.Loops, t.Loops, func(a, b []profile.Point) bool {
		return slices.EqualFunc(a, b, func(p, q profile.Point) bool { return p.Sub(q).Length() <= tolerance*p.Length() })
	})
}
