package fibre

import (
	"cmp"
	"math"
	"slices"

	"spacar/internal/profile"
)

const (
	// mostCurvature is over the one at which the last material starts to yield.
	mostCurvature  = 10
	axesInQuadrant = 80
	// layers is how many slices of each material stand in for the cloud, along one axis.
	layers = 400
)

// axes returns directions of curvature, but none whose response follows from another's.
func (s *section) axes(inQuadrant int) (axes []profile.Point) {
	switch s.Normals {
	case 1:
		return nil
	case 2:
		inQuadrant = 0
		axes = []profile.Point{{Y: 1}, {Y: -1}}
	}
	for k := range 4 * inQuadrant {
		axes = append(axes, profile.Point{Y: 1}.Turned(float64(k)*math.Pi/2/float64(inQuadrant)))
	}
	reversible := len(s.Residual) == 0
	return slices.DeleteFunc(axes, func(d profile.Point) bool {
		return d.Y < -1e-9 && (s.symmetry&flipY != 0 || reversible) || d.Z < -1e-9 && (s.symmetry&flipZ != 0 || s.symmetry != 0 && reversible)
	})
}

// mainAxes returns the curvatures whose neutral axis runs along y, z or one of the longest sides.
// The fibres along such a line yield together, and add their errors.
func (s *section) mainAxes() (axes []profile.Point) {
	if s.Normals < 3 {
		return s.axes(0)
	}
	var sides []profile.Point
	for _, loop := range s.Solution.Boundary {
		for i, p := range loop {
			if side := p.Sub(loop[(i+1)%len(loop)]); side.Dot(side) > s.Solution.Polar {
				sides = append(sides, side)
			}
		}
	}
	slices.SortStableFunc(sides, func(a, b profile.Point) int { return cmp.Compare(b.Length(), a.Length()) })
	for _, side := range append([]profile.Point{{Y: 1}, {Z: 1}}, sides[:min(len(sides), 6)]...) {
		axis := profile.Point{Y: side.Cross(s.levers[curveZ]), Z: side.Cross(s.levers[curveY])}
		axis = axis.Scale(1 / axis.Length())
		if slices.ContainsFunc(axes, func(known profile.Point) bool { return math.Abs(known.Cross(axis)) < 1e-3 }) {
			continue
		}
		if axes = append(axes, axis); len(s.Residual) > 0 && s.symmetry != flipY|flipZ {
			axes = append(axes, axis.Scale(-1))
		}
	}
	return axes
}

// yieldRange returns the least and the greatest factor at which a material starts to yield, for the peak of σ/E in each.
func (s *section) yieldRange(peaks []float64) (first, last float64) {
	first = math.Inf(1)
	for i, m := range s.Materials {
		if m.yields() && peaks[i] > 0 {
			first, last = min(first, m.Yield/m.E/peaks[i]), max(last, m.Yield/m.E/peaks[i])
		}
	}
	return first, last
}

// sliced merges the strands of each thin layer along an axis, which no curvature about it tells apart.
// The layers of a material reach to its peak on either side.
func sliced(cloud []strand, axis profile.Point, peaks []float64) []strand {
	all, perLever := make([]strand, len(peaks)*(layers+1)), make([]float64, len(peaks))
	for m, peak := range peaks {
		if peak > 0 {
			perLever[m] = layers / 2 / peak
		}
	}
	for i := range cloud {
		s := &cloud[i]
		into := &all[s.material*(layers+1)+min(layers, max(0, int(layers/2+0.5+axis.Dot(s.lever)*perLever[s.material])))]
		into.lever, into.stiffness, into.yield = into.lever.Add(s.lever.Scale(s.stiffness)), into.stiffness+s.stiffness, s.yield
	}
	all = slices.DeleteFunc(all, func(s strand) bool { return s.stiffness == 0 })
	for i := range all {
		all[i].lever = all[i].lever.Scale(1 / all[i].stiffness)
	}
	return all
}

// bends returns those that the fibres must follow. The gauges say where each material starts to yield.
func (s *section) bends(gauges []strand) (bends []*bend) {
	cloud := make([]strand, len(s.cloud))
	for i := range cloud {
		cloud[i] = s.strand(&s.cloud[i], s.cloud[i].folded, 1)
	}
	if len(s.Residual) > 0 {
		bends = append(bends, newBend(cloud, profile.Point{}, 0))
		bends[0].fitted = true
	}
	// ladder adds the greatest curvature about an axis, and then those that fall by a ratio from some rungs below it.
	ladder := func(axis profile.Point, ratio, below float64, fitted func(rung int) bool) {
		peaks := make([]float64, len(s.Materials))
		for _, g := range gauges {
			peaks[g.material] = max(peaks[g.material], math.Abs(axis.Dot(g.lever)))
		}
		exact := cloud
		first, last := s.yieldRange(peaks)
		if len(s.Residual) == 0 {
			exact = sliced(cloud, axis, peaks)
		} else {
			first /= 2
		}
		for rung, size := 0, mostCurvature*last; size > first; rung++ {
			b := newBend(exact, axis, size)
			b.fitted = fitted(rung)
			bends, size = append(bends, b), mostCurvature*last/math.Pow(ratio, below+float64(rung))
		}
	}
	ratio := 1.1
	if s.Normals < 3 {
		ratio = 1.025
	}
	for _, axis := range s.mainAxes() {
		ladder(axis, ratio, 1, func(rung int) bool { return rung%2 == 0 })
	}
	// The other axes each have a few curvatures, but different ones. Errors grow with curvature, so the fit takes the greatest.
	if s.Normals >= 3 {
		for k, axis := range s.axes(axesInQuadrant) {
			ladder(axis, 2, 0.15+scattered(k), func(rung int) bool { return rung < 3 && (k+rung)%2 == 0 })
		}
	}
	return bends
}
