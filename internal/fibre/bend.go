package fibre

import (
	"math"
	"slices"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

const (
	// mostCurvature is over the one at which the last material starts to yield.
	mostCurvature = 10
	// curvatureStep is the ratio of two curvatures that are tried.
	curvatureStep  = 1.5
	axesInQuadrant = 16
	stretches      = 96
)

// A bend is one curvature, at evenly spaced stretches from all in compression to all in tension.
// It has no hardening, which only adds a share of the elastic stress, for which the fibres are exact.
type bend struct {
	curvature   profile.Point
	first, step float64
	// stiffness is the section's against stretch.
	stiffness float64
	// exact is the cloud's, and moment its size without a normal force.
	exact  *response
	moment float64
}

// A response holds the forces of stretch and of both curvatures at each stretch, and then their slopes to it.
type response [stretches + 1][6]float64

// A strand is what bending needs of a grain.
type strand struct {
	// lever holds the normal strains of both curvatures, and room the changes of strain to either yield.
	lever               profile.Point
	stiffness, residual float64
	yield               float64
}

// strands returns those of grains and their images.
func (s *section) strands(grains []grain) []strand {
	images := s.unfolds.subsets()
	all := make([]strand, 0, len(grains)*len(images))
	for i := range grains {
		g, m := &grains[i], &s.Materials[grains[i].material]
		for _, image := range images {
			all = append(all, strand{image.apply(g.lever()), g.stiffness / float64(len(images)), g.strain[residual], m.Yield / m.E})
		}
	}
	return all
}

func (g *grain) lever() profile.Point { return profile.Point{Y: g.strain[curveZ], Z: g.strain[curveY]} }

// respond notes at which stretches each strand enters and leaves the elastic range, and sums those changes.
func (b *bend) respond(strands []strand, r *response) {
	*r = response{}
	perStep := 1 / b.step
	add := func(at float64, s *strand, value, slope float64) {
		row := &r[int(min(stretches, max(0, at)))]
		value, slope = value*s.stiffness, slope*s.stiffness
		row[0], row[1], row[2] = row[0]+value, row[1]+value*s.lever.Y, row[2]+value*s.lever.Z
		row[3], row[4], row[5] = row[3]+slope, row[4]+slope*s.lever.Y, row[5]+slope*s.lever.Z
	}
	for i := range strands {
		s := &strands[i]
		strain := b.first + s.residual + b.curvature.Dot(s.lever)
		if math.IsInf(s.yield, 1) {
			add(0, s, strain, 1)
			continue
		}
		add(0, s, -s.yield, 0)
		add(1-(strain+s.yield)*perStep, s, strain+s.yield, 1)
		add(1-(strain-s.yield)*perStep, s, s.yield-strain, -1)
	}
	var sum [6]float64
	for k := range r {
		vec.AddScaled(sum[:], 1, r[k][:])
		r[k] = sum
		vec.AddScaled(r[k][:3], float64(k)*b.step, sum[3:])
	}
}

var transverse = 1.0

// misfit returns the largest error of the moment at the same normal force, or of that force if nothing bends.
func (b *bend) misfit(fibres []strand) (worst float64) {
	var r response
	b.respond(fibres, &r)
	for k := range stretches {
		exact := &b.exact[k]
		force := r[k][0] - exact[0]
		if b.curvature == (profile.Point{}) {
			worst = max(worst, math.Abs(force))
			continue
		}
		moment := profile.Point{Y: r[k][1] - exact[1], Z: r[k][2] - exact[2]}
		if slope := exact[3] + r[k][3]; slope > 1e-9*b.stiffness {
			moment = moment.Sub(profile.Point{Y: exact[4] + r[k][4], Z: exact[5] + r[k][5]}.Scale(force / slope))
		}
		d := b.curvature.Scale(1 / b.curvature.Length())
		worst = max(worst, math.Hypot(moment.Dot(d), transverse*moment.Cross(d)))
	}
	return worst / b.moment
}

func newBend(cloud []strand, curvature profile.Point) *bend {
	b := &bend{curvature: curvature, exact: new(response), first: math.Inf(1)}
	last := math.Inf(-1)
	for i := range cloud {
		b.stiffness += cloud[i].stiffness
		if s := &cloud[i]; !math.IsInf(s.yield, 1) {
			strain := s.residual + curvature.Dot(s.lever)
			b.first, last = min(b.first, -s.yield-strain), max(last, s.yield-strain)
		}
	}
	b.step = (last - b.first) / (stretches - 1)
	b.respond(cloud, b.exact)
	if curvature == (profile.Point{}) {
		b.moment = b.exact[stretches-1][0]
		return b
	}
	free := slices.MinFunc(b.exact[:stretches], func(p, q [6]float64) int { return int(math.Copysign(1, math.Abs(p[0])-math.Abs(q[0]))) })
	b.moment = math.Hypot(free[1], free[2])
	return b
}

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

// yieldRange returns the least and the greatest factor at which a material starts to yield, for a von Mises strain of each grain.
func (s *section) yieldRange(grains []grain, strain func(*grain) float64) (first, last float64) {
	peaks := make([]float64, len(s.Materials))
	for i := range grains {
		peaks[grains[i].material] = max(peaks[grains[i].material], strain(&grains[i]))
	}
	first = math.Inf(1)
	for i, m := range s.Materials {
		if m.yields() && peaks[i] > 0 {
			first, last = min(first, m.Yield/m.E/peaks[i]), max(last, m.Yield/m.E/peaks[i])
		}
	}
	return first, last
}

// bends returns those that the fibres must follow.
func (s *section) bends() (bends []*bend) {
	cloud := s.strands(s.cloud)
	if len(s.Residual) > 0 {
		bends = append(bends, newBend(cloud, profile.Point{}))
	}
	for _, axis := range s.axes(axesInQuadrant) {
		images := s.unfolds.subsets()
		first, last := s.yieldRange(s.probes, func(g *grain) (strain float64) {
			for _, m := range images {
				strain = max(strain, math.Abs(axis.Dot(m.apply(g.lever()))))
			}
			return strain
		})
		for size := mostCurvature * last; size > first/2; size /= curvatureStep {
			bends = append(bends, newBend(cloud, axis.Scale(size)))
		}
	}
	return bends
}
