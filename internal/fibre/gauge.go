package fibre

import (
	"math"
	"slices"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// A loading is one for which the gauges must find first yield, within a share of it.
type loading struct {
	normal [MaxNormal]float64
	shear  [MaxShear]float64
	slack  float64
}

// loadings returns those of each resultant alone, and a spread of their combinations.
func (s *section) loadings() (all []loading) {
	// With the slack of bent, every other corner of a circle serves.
	const exact, bent, mixed = 1e-12, 1.25e-3, 0.02
	var stretching, shearing []loading
	for resultant := range len(profile.Resultants{}) {
		l := loading{slack: exact}
		for j := range l.normal {
			l.normal[j] = s.NormalLoad[j][resultant]
		}
		for j := range l.shear {
			l.shear[j] = s.ShearLoad[j][resultant]
		}
		if vec.AnyNonZero(l.normal[:]) {
			stretching = append(stretching, l)
		} else if vec.AnyNonZero(l.shear[:]) {
			l.slack = bent
			shearing = append(shearing, l)
		}
	}
	// Skew axes come first, as they find the corners of a flat side.
	for _, axis := range s.axes(2) {
		axis = axis.Turned(1e-7)
		all = append(all, loading{normal: [MaxNormal]float64{curveZ: axis.Y, curveY: axis.Z}, slack: exact})
	}
	all = append(all, stretching...)
	for _, axis := range s.axes(32) {
		all = append(all, loading{normal: [MaxNormal]float64{curveZ: axis.Y, curveY: axis.Z}, slack: bent})
	}
	all = append(all, shearing...)

	// Each two coordinates that bear a load, in three ratios.
	loaded := s.Normals + len(s.sheared)
	for i := range loaded {
		for j := range i {
			for _, ratio := range []float64{0.4, 1, 2.5, -0.4, -1, -2.5} {
				if ratio < 0 && (s.symmetry == flipY|flipZ || j < s.Normals && i >= s.Normals) {
					continue
				}
				both := make([]float64, loaded)
				both[i], both[j] = 1, ratio
				l := loading{slack: mixed}
				copy(l.normal[:], both[:s.Normals])
				copy(l.shear[:], both[s.Normals:])
				all = append(all, l)
			}
		}
	}
	return all
}

// images returns a loading as each image of a folded grain sees it.
func (s *section) images(l loading) (images []loading) {
	for _, m := range s.unfolds.subsets() {
		image := l
		for j, odd := range s.normal.odd {
			image.normal[j] *= m.sign(odd)
		}
		for j, odd := range s.shear.odd {
			image.shear[j] *= m.sign(odd)
		}
		if !slices.Contains(images, image) {
			images = append(images, image)
		}
	}
	return images
}

// usage returns the inverse of the factor at which a loading in either sense makes a grain yield.
func (l *loading) usage(g *grain, m *Material) float64 {
	ε := vec.Dot(l.normal[:], g.strain[:])
	γy, γz := vec.Dot(l.shear[:], g.strain[shearY:]), vec.Dot(l.shear[:], g.strain[shearZ:])
	square := ε*ε + 3*m.G/m.E*(γy*γy+γz*γz)
	if g.strain[residual] == 0 {
		return math.Sqrt(square)
	}
	// In units of the yield strain, (r + λε)² + 3λ²τ² = 1.
	r := min(0.999, math.Abs(g.strain[residual])*m.E/m.Yield)
	towards := math.Abs(r * ε)
	return (towards + math.Sqrt(towards*towards+square*(1-r*r))) / (1 - r*r)
}

// gauges picks, for each loading and material, the probe that yields first, unless one that it has comes near.
func (s *section) gauges() (gauges []grain) {
	picked := make([][]int, len(s.Materials))
	usages := make([]float64, len(s.probes))
	for _, l := range s.loadings() {
		clear(usages)
		best := slices.Repeat([]int{-1}, len(s.Materials))
		for _, image := range s.images(l) {
			for i := range s.probes {
				m := s.probes[i].material
				if usages[i] = max(usages[i], image.usage(&s.probes[i], &s.Materials[m])); best[m] < 0 || usages[i] > usages[best[m]] {
					best[m] = i
				}
			}
		}
		for m, i := range best {
			if i >= 0 && !slices.ContainsFunc(picked[m], func(k int) bool { return usages[k] >= (1-l.slack)*usages[i] }) {
				picked[m] = append(picked[m], i)
			}
		}
	}
	for _, i := range slices.Concat(picked...) {
		g := s.probes[i]
		if j := len(s.sheared); s.Shears > j {
			g.setShear(j, s.nearest(&g).shear(j))
		}
		// One in a plane of symmetry is its own image.
		own := len(gauges)
		for _, image := range s.unfolded([]grain{g}) {
			if !slices.ContainsFunc(gauges[own:], func(h grain) bool { return h.at.Sub(image.at).Length() < 1e-9*math.Sqrt(s.Solution.Polar) }) {
				gauges = append(gauges, image)
			}
		}
	}
	return gauges
}

// nearest returns the grain of the cloud that is nearest to one of its material. Only the cloud has the plastic warping.
func (s *section) nearest(to *grain) (nearest *grain) {
	least := math.Inf(1)
	for i := range s.cloud {
		g := &s.cloud[i]
		if d := g.lever().Sub(to.lever()); g.material == to.material && d.Dot(d) < least {
			nearest, least = g, d.Dot(d)
		}
	}
	return nearest
}
