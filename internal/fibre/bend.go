package fibre

import (
	"math"

	"spacar/internal/profile"
)

const (
	// stretches is odd, so that a symmetric section has one without a normal force.
	stretches = 81
	// acrossShare weighs the error of the moment across the axis of bending, which does no work.
	acrossShare = 0.4
)

// A strand is what bending needs of a grain. Its lever holds the normal strains of both curvatures.
type strand struct {
	lever               profile.Point
	stiffness, residual float64
	// yield is a strain.
	yield    float64
	material int
}

func (g *grain) lever() profile.Point { return profile.Point{Y: g.strain[curveZ], Z: g.strain[curveY]} }

// strand returns that of a grain's image, with a share of its stiffness.
func (s *section) strand(g *grain, image mirrors, share float64) strand {
	m := &s.Materials[g.material]
	return strand{image.apply(g.lever()), share * g.stiffness, g.strain[residual], m.Yield / m.E, g.material}
}

// strands returns those of grains and their images.
func (s *section) strands(grains []grain) []strand {
	images := s.unfolds.subsets()
	all := make([]strand, 0, len(grains)*len(images))
	for i := range grains {
		for _, image := range images {
			all = append(all, s.strand(&grains[i], image, 1/float64(len(images))))
		}
	}
	return all
}

// forces are those of stretch and of both curvatures.
type forces struct {
	normal float64
	moment profile.Point
}

func (f forces) plus(factor float64, g forces) forces {
	return forces{f.normal + factor*g.normal, f.moment.Add(g.moment.Scale(factor))}
}

// A response holds the forces at each stretch, with their slopes to it.
type response [stretches + 1]struct{ value, slope forces }

// A bend is one curvature, at evenly spaced stretches from all in compression to all in tension.
// It has no hardening, which only adds a share of the elastic stress, for which the fibres are exact.
type bend struct {
	curvature, axis profile.Point
	first, step     float64
	// exact holds the cloud's forces, and core the lever of its part that is still elastic.
	exact [stretches]forces
	core  [stretches]profile.Point
	// scale is the cloud's moment without a normal force, or its limit in tension if nothing bends.
	scale float64
	// fitted says that the fibres are fitted to it. The others check what it has not seen.
	fitted bool
}

// elastic returns a strand's strain at the first stretch, and the stretches at which it enters and leaves the elastic range.
func (b *bend) elastic(s *strand) (strain float64, enters, leaves int) {
	strain = b.first + s.residual + b.curvature.Dot(s.lever)
	place := func(at float64) int {
		switch at = 1 + at/b.step; {
		case at < 0:
			return 0
		case at < stretches:
			return int(at)
		}
		return stretches
	}
	return strain, place(-s.yield - strain), place(s.yield - strain)
}

// respond notes how each strand's stress changes as it enters and leaves the elastic range, and sums those changes.
func (b *bend) respond(strands []strand, r *response) {
	*r = response{}
	var sum, slope forces
	for i := range strands {
		s := &strands[i]
		strain, enters, leaves := b.elastic(s)
		unit, yield := forces{s.stiffness, s.lever.Scale(s.stiffness)}, s.yield
		if math.IsInf(yield, 1) {
			yield = 0
		}
		in, out := &r[enters], &r[leaves]
		sum = sum.plus(-yield, unit)
		in.value, in.slope = in.value.plus(yield+strain, unit), in.slope.plus(1, unit)
		out.value, out.slope = out.value.plus(yield-strain, unit), out.slope.plus(-1, unit)
	}
	for k := range r {
		sum, slope = sum.plus(1, r[k].value), slope.plus(1, r[k].slope)
		r[k].value, r[k].slope = sum.plus(float64(k)*b.step, slope), slope
	}
}

func (b *bend) isStraight() bool { return b.curvature == profile.Point{} }

func newBend(cloud []strand, axis profile.Point, size float64) *bend {
	b := &bend{curvature: axis.Scale(size), axis: axis, first: math.Inf(1)}
	last, stiffness := math.Inf(-1), 0.0
	for i := range cloud {
		s := &cloud[i]
		if stiffness += s.stiffness; !math.IsInf(s.yield, 1) {
			strain := s.residual + b.curvature.Dot(s.lever)
			b.first, last = min(b.first, -s.yield-strain), max(last, s.yield-strain)
		}
	}
	b.step = (last - b.first) / (stretches - 1)
	var r response
	b.respond(cloud, &r)
	least := math.Inf(1)
	for k := range stretches {
		if b.exact[k] = r[k].value; r[k].slope.normal > 1e-9*stiffness {
			b.core[k] = r[k].slope.moment.Scale(1 / r[k].slope.normal)
		}
		if force := math.Abs(b.exact[k].normal); force < least {
			least, b.scale = force, b.exact[k].moment.Dot(b.axis)
		}
	}
	if b.isStraight() {
		b.scale = b.exact[stretches-1].normal
	}
	return b
}

// gap returns the relative error of the moment at the same normal force, for which the elastic core makes up.
func (b *bend) gap(r *response, k int) profile.Point {
	gap := r[k].value.plus(-1, b.exact[k])
	if b.isStraight() {
		return profile.Point{Y: gap.normal / b.scale}
	}
	return b.weighed(gap.moment.Sub(b.core[k].Scale(gap.normal)))
}

// weighed returns a moment over the scale, with less of its part across the axis.
func (b *bend) weighed(moment profile.Point) profile.Point {
	return moment.Scale(acrossShare).Add(b.axis.Scale((1 - acrossShare) * moment.Dot(b.axis))).Scale(1 / b.scale)
}

// misfit returns the largest gap.
func (b *bend) misfit(fibres []strand) (worst float64) {
	var r response
	b.respond(fibres, &r)
	for k := range stretches {
		gap := b.gap(&r, k)
		worst = max(worst, gap.Dot(gap))
	}
	return math.Sqrt(worst)
}

// cost returns the sum of the fourth powers of the gaps over their tolerance, and adds its slopes to each strand's
// residual strain and lever.
func (b *bend) cost(fibres []strand, slopes []forces) (cost float64) {
	var r response
	b.respond(fibres, &r)
	// after holds the cost's slopes to the forces, summed from each stretch on: as they are, and times the stretch.
	var after response
	for k := stretches - 1; k >= 0; k-- {
		gap := b.gap(&r, k).Scale(1 / momentTolerance)
		square := gap.Dot(gap)
		moment := b.weighed(gap).Scale(4 * square / momentTolerance)
		cost += square * square
		own := forces{-moment.Dot(b.core[k]), moment}
		if b.isStraight() {
			own = forces{normal: 4 * square * gap.Y / (momentTolerance * b.scale)}
		}
		after[k].value, after[k].slope = after[k+1].value.plus(1, own), after[k+1].slope.plus(float64(k)*b.step, own)
	}
	for i := range fibres {
		s := &fibres[i]
		strain, enters, leaves := b.elastic(s)
		in, out := &after[enters], &after[leaves]
		within := in.value.plus(-1, out.value)
		toStrain := within.normal + within.moment.Dot(s.lever)
		slope := b.curvature.Scale(toStrain).Add(within.moment.Scale(strain)).Add(in.slope.moment.Sub(out.slope.moment))
		if !math.IsInf(s.yield, 1) {
			slope = slope.Add(in.value.moment.Add(out.value.moment).Sub(after[0].value.moment).Scale(s.yield))
		}
		slopes[i] = slopes[i].plus(s.stiffness, forces{toStrain, slope})
	}
	return cost
}
