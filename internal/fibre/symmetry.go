package fibre

import (
	"math"
	"slices"

	"spacar/internal/profile"
)

// mirrors is a set of the reflections about the centroid.
type mirrors uint8

const (
	flipY mirrors = 1 << iota // y → −y
	flipZ                     // z → −z
)

func (m mirrors) apply(p profile.Point) profile.Point {
	if m&flipY != 0 {
		p.Y = -p.Y
	}
	if m&flipZ != 0 {
		p.Z = -p.Z
	}
	return p
}

// sign returns that of a displacement which is odd in some mirrors, once it is reflected in m.
func (m mirrors) sign(odd mirrors) float64 {
	if m &= odd; m == flipY || m == flipZ {
		return -1
	}
	return 1
}

// subsets starts with the empty one.
func (m mirrors) subsets() []mirrors {
	return slices.DeleteFunc([]mirrors{0, flipY, flipZ, flipY | flipZ}, func(some mirrors) bool { return some&^m != 0 })
}

// keepsOutlines reports whether a mirror takes the border of each material to itself.
func (m mirrors) keepsOutlines(s *profile.Solution) bool {
	// In units of the section's extents, a leaf's thickness counts as much as its width.
	var extent profile.Point
	for _, p := range slices.Concat(s.Boundary...) {
		p = p.Sub(s.Centroid)
		extent = profile.Point{Y: max(extent.Y, math.Abs(p.Y)), Z: max(extent.Z, math.Abs(p.Z))}
	}
	scaled := func(p profile.Point) profile.Point {
		return profile.Point{Y: (p.Y - s.Centroid.Y) / extent.Y, Z: (p.Z - s.Centroid.Z) / extent.Z}
	}
	type kind struct {
		material int
		fibre    float64
	}
	borders := map[kind][][2]profile.Point{}
	for _, part := range s.Parts {
		k := kind{part.Material, part.Fibre}
		for _, loop := range part.Loops {
			for i, p := range loop {
				borders[k] = append(borders[k], [2]profile.Point{scaled(p), scaled(loop[(i+1)%len(loop)])})
			}
		}
	}
	for _, sides := range borders {
		for _, side := range sides {
			for _, p := range [2]profile.Point{m.apply(side[0]), m.apply(side[0].Towards(side[1], 0.5))} {
				if !slices.ContainsFunc(sides, func(s [2]profile.Point) bool { return p.NearestOn(s[0], s[1]).Sub(p).Length() < 1e-6 }) {
					return false
				}
			}
		}
	}
	return true
}

// reflected returns a grain's image.
func (s *section) reflected(g grain, m mirrors) grain {
	g.at = m.apply(g.at)
	for j, odd := range s.normal.odd {
		g.strain[j] *= m.sign(odd)
	}
	for j, odd := range s.shear.odd {
		g.setShear(j, m.apply(g.shear(j)).Scale(m.sign(odd)))
	}
	return g
}

// fold moves grains to the positive side of each plane of symmetry.
func (s *section) fold(grains []grain) {
	for i := range grains {
		var m mirrors
		if grains[i].at.Y < 0 {
			m |= flipY
		}
		if grains[i].at.Z < 0 {
			m |= flipZ
		}
		if m &= s.symmetry; m != 0 {
			grains[i] = s.reflected(grains[i], m)
			grains[i].folded = m
		}
	}
}

// unfolded shares each grain among its images, in the mirrors across which the Use bends.
func (s *section) unfolded(grains []grain) []grain {
	images := s.unfolds.subsets()
	all := make([]grain, 0, len(images)*len(grains))
	for _, g := range grains {
		g.stiffness /= float64(len(images))
		for _, m := range images {
			all = append(all, s.reflected(g, m))
		}
	}
	return all
}
