package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A meeting is a probe a and a target b where they are nearest. With w from b to a, the gap n·w + c_a + c_b is
// stationary in the parameters of both and in the unit normal n, along which w has the signed length reach.
type meeting struct {
	features [2]*feature
	bodies   [2]*body
	poses    [2]*pose
	a, b     jet
	n        r3.Vec
	reach    float64
	gap      float64
	// least is what the gap of the whole probe is known not to fall below.
	least float64
	// depth is the law's, and through says that a has passed through the core of b.
	depth   float64
	through bool
	// spans are those of a tube that are near.
	spans []int
	// A path that is hinted keeps to the dip at that parameter, if it has several.
	hint   float64
	hinted bool
}

// side is the sign of reach for a round target.
func (m *meeting) side() float64 {
	if o := m.bodies[1].obstacle; o != nil && o.Shape == Tube || m.through {
		return -1
	}
	return 1
}

// tilted returns the unit vector on the side of normal that has the products wanted with the first dim of the tangents d.
func tilted(normal r3.Vec, d [2]r3.Vec, wanted [2]float64, dim int) r3.Vec {
	var tilt r3.Vec
	switch {
	case wanted == [2]float64{} || dim == 0:
		return normal
	case dim == 1:
		tilt = r3.Scale(wanted[0]/r3.Dot(d[0], d[0]), d[0])
	default:
		u, _ := solve2(r3.Dot(d[0], d[0]), r3.Dot(d[0], d[1]), r3.Dot(d[1], d[1]), wanted)
		tilt = vec.Plus(r3.Scale(u[0], d[0]), u[1], d[1])
	}
	return vec.Plus(tilt, math.Sqrt(max(0, 1-r3.Dot(tilt, tilt))), normal)
}

func solve2(a, b, c float64, r [2]float64) (x [2]float64, definite bool) {
	determinant := a*c - b*b
	return [2]float64{(c*r[0] - b*r[1]) / determinant, (a*r[1] - b*r[0]) / determinant}, a > 0 && determinant > 1e-6*a*c
}

// project moves b to the point of a, from where it is, and reports whether that lies on the target.
func (m *meeting) project() (on bool) {
	f, b := m.features[1], &m.b
	for iteration, rounded := 0, false; ; iteration++ {
		f.evaluate(b, m.bodies[1], m.poses[1])
		on = !rounded || f.round(b, m.depth)
		w := r3.Sub(m.a.p, b.p)
		if f.dim == 2 {
			normal := vec.Unit(r3.Cross(b.d[0], b.d[1]))
			m.n = tilted(normal, b.d, b.dc, 2)
			m.reach = r3.Dot(m.n, w)
		} else if m.reach = m.side() * vec.Length(w); m.reach != 0 {
			m.n = r3.Scale(1/m.reach, w)
		}
		m.gap = m.reach + m.a.c + b.c
		var lack, diagonal [2]float64
		diagonal[1] = 1
		for i := range f.dim {
			square := r3.Dot(b.d[i], b.d[i])
			lack[i], diagonal[i] = r3.Dot(w, b.d[i])-m.reach*b.dc[i], max(square-r3.Dot(w, b.dd[i][i])+m.reach*b.cc[i]-b.dc[i]*b.dc[i], square/8)
		}
		coupling := 0.0
		if f.dim == 2 {
			coupling = r3.Dot(b.d[0], b.d[1])
		}
		var step [2]float64
		if f.dim > 0 {
			step, _ = solve2(diagonal[0], coupling, diagonal[1], lack)
		}
		if moved := step[0]*step[0]*diagonal[0] + step[1]*step[1]*diagonal[1]; !(moved > 1e-13*m.depth*m.depth+1e-29*r3.Dot(b.p, b.p)) || iteration > 24 {
			if c := b.c; rounded || m.bodies[1].beam == nil {
				return on
			} else if on = f.round(b, m.depth); !on || b.c == c {
				return on
			}
			rounded = true
			continue
		}
		b.z[0], b.z[1] = b.z[0]+step[0], b.z[1]+step[1]
		if m.bodies[1].beam != nil && math.Abs(b.z[0]) > 4 && f.span[0].xi != 0 {
			// The cubic means nothing so far beyond its ends.
			b.z[0] = math.Copysign(4, b.z[0])
			iteration = max(iteration, 23)
		}
	}
}

// place puts the probe f at the parameter u, and projects it. It returns the slope of the gap.
func (m *meeting) place(f *feature, u float64, anew bool) (slope float64, on bool) {
	from := m.a.p
	m.a.z = [2]float64{u}
	f.evaluate(&m.a, m.bodies[0], m.poses[0])
	if b, p := m.bodies[1], m.poses[1]; anew && m.spans != nil {
		m.b.z[0] = b.obstacle.nearestIn(m.spans, r3.Add(b.origin, p.turn[0].back(r3.Sub(m.a.p, p.place[0]))))
	} else if anew {
		m.b.z = [2]float64{}
	} else if d := m.b.d[0]; m.spans != nil {
		// The foot moves about as far along the tube as the point has, which saves a step.
		m.b.z[0] += r3.Dot(r3.Sub(m.a.p, from), d) / r3.Dot(d, d)
	}
	on = m.project()
	return r3.Dot(m.n, m.a.d[0]) + m.a.dc[0], on
}

// Where surfaces conform, fixed points carry the load, and the paths between them lie back in a bowl, which also makes their nearest
// point unique. Where they cross, the paths do, and the points lie back. crossing gives the share of the second from the gap's curvature.
func (m *meeting) crossing(curvature float64) float64 {
	sag := max(0, curvature/2) / (200 * m.depth)
	return sag * sag / (1 + sag*sag)
}

// meetPoint solves for a probe without a parameter.
func (m *meeting) meetPoint(within float64) bool {
	f := m.features[0]
	_, on := m.place(f, 0, true)
	if m.least = m.gap; !on || m.gap > within {
		return false
	}
	if o := m.bodies[1].obstacle; f.host != nil && (o == nil || o.Wall == 0) {
		beside := *m
		low, _ := beside.place(f.host, -0.5, false)
		high, _ := beside.place(f.host, 0.5, false)
		m.gap += (fade + 2) * m.depth * m.crossing(high-low)
	}
	return true
}

// meetPath finds the least gap along a probe, by the Illinois method on its slope.
func (m *meeting) meetPath(within float64) bool {
	f := m.features[0]
	ends, slopes, gaps := [2]float64{-f.ends[0][0].to, f.ends[0][1].to}, [2]float64{}, [2]float64{}
	for k, u := range ends {
		slopes[k], _ = m.place(f, u, true)
		gaps[k] = m.gap
	}
	span := ends[1] - ends[0]
	if m.least = min(gaps[0], gaps[1]) - span*max(0, -slopes[0], slopes[1]); m.least > within && !m.through {
		return false
	}
	bowl := m.depth * (1 - m.crossing((slopes[1]-slopes[0])/span))
	// The cubic through both ends turns its slope at the fraction bend.
	mean := (gaps[1] - gaps[0]) / span
	bend := (2*slopes[0] + slopes[1] - 3*mean) / (3*(slopes[0]+slopes[1]) - 6*mean)
	for k, u := range ends {
		slopes[k] += 12*bowl*u + math.Copysign(2*fade*m.depth/(f.ends[0][k].to-f.ends[0][k].from), u)
	}
	if m.through && !(slopes[0] < 0 && slopes[1] > 0) {
		// Beyond the core of a skew target, the gap is greatest where they cross.
		slopes[0], slopes[1] = -slopes[0], -slopes[1]
		bowl = math.Copysign(0, -1)
	}
	if m.hinted && !m.through {
		m.narrow(&ends, &slopes, bowl)
	} else if u := ends[0] + bend*span; slopes[0]*slopes[1] > 0 && 0 < bend && bend < 1 && !m.through {
		// A dip may hide beside a crest.
		k := 0
		if slopes[0] < 0 {
			k = 1
		}
		ends[k] = u
		slopes[k], _ = m.placeInBowl(u, bowl, true)
	}
	if !(slopes[0] < 0 && slopes[1] > 0) {
		return false
	}
	on, last := false, -1
	for range 60 {
		u := (ends[0]*slopes[1] - ends[1]*slopes[0]) / (slopes[1] - slopes[0])
		moved := math.Abs(u - m.a.z[0])
		var slope float64
		slope, on = m.placeInBowl(u, bowl, last < 0)
		if math.Signbit(bowl) {
			slope = -slope
		}
		if moved < 1e-9 && last >= 0 || slope == 0 {
			break
		}
		k := 0
		if slope > 0 {
			k = 1
		}
		if k == last {
			// Anderson and Björck's factor.
			slopes[1-k] *= max(1-slope/slopes[k], 0.1)
		}
		ends[k], slopes[k], last = u, slope, k
	}
	return on
}

// narrow goes downhill from the hint in growing steps, until the ends hold a dip.
func (m *meeting) narrow(ends, slopes *[2]float64, bowl float64) {
	first := -1
	for u, step := m.hint, 0.004; ends[0] < u && u < ends[1]; step *= 4 {
		slope, _ := m.placeInBowl(u, bowl, first < 0)
		k := 0
		if slope >= 0 {
			k, slope = 1, max(slope, math.SmallestNonzeroFloat64)
		}
		if ends[k], slopes[k] = u, slope; first == 1-k {
			return
		}
		first, u = k, u+float64(1-2*k)*step
	}
}

// placeInBowl is place for a path that lies back by a bowl, and by its roundings.
func (m *meeting) placeInBowl(u, bowl float64, anew bool) (slope float64, on bool) {
	slope, on = m.place(m.features[0], u, anew)
	c, dc := m.a.c, m.a.dc[0]
	m.features[0].round(&m.a, m.depth)
	m.a.c, m.a.dc[0], m.a.cc[0] = m.a.c+bowl*(2+6*u*u), m.a.dc[0]+12*bowl*u, m.a.cc[0]+12*bowl
	m.gap += m.a.c - c
	return slope + m.a.dc[0] - dc, on
}

// meetEdges finds where two sharp edges cross.
func (m *meeting) meetEdges() (crosses, on bool) {
	a, b := &m.a, &m.b
	a.z, b.z = [2]float64{}, [2]float64{}
	for iteration := 0; ; iteration++ {
		m.features[0].evaluate(a, m.bodies[0], m.poses[0])
		m.features[1].evaluate(b, m.bodies[1], m.poses[1])
		w := r3.Sub(a.p, b.p)
		step, definite := solve2(r3.Dot(a.d[0], a.d[0]), -r3.Dot(a.d[0], b.d[0]), r3.Dot(b.d[0], b.d[0]), [2]float64{-r3.Dot(w, a.d[0]), r3.Dot(w, b.d[0])})
		if !definite || max(math.Abs(a.z[0]), math.Abs(b.z[0])) > 6 {
			return false, false
		}
		if math.Abs(step[0])+math.Abs(step[1]) < 1e-11 || iteration == 30 {
			break
		}
		a.z[0], b.z[0] = a.z[0]+step[0], b.z[0]+step[1]
	}
	on = m.features[0].round(a, m.depth)
	on = m.features[1].round(b, m.depth) && on
	normal, sense := vec.Unit(r3.Cross(a.d[0], b.d[0])), 0.0
	for k, j := range [2]*jet{a, b} {
		for _, d := range m.features[k].inward {
			sense += float64(1-2*k) * r3.Dot(normal, m.poses[k].direction(j.xi, d))
		}
		if m.features[k].arc {
			sense += float64(1-2*k) * r3.Dot(normal, m.poses[k].toCentre(j))
		}
	}
	m.n = tilted(r3.Scale(math.Copysign(1, sense), normal), [2]r3.Vec{a.d[0], b.d[0]}, [2]float64{-a.dc[0], b.dc[0]}, 2)
	m.reach = r3.Dot(m.n, r3.Sub(a.p, b.p))
	m.gap = m.reach + a.c + b.c
	return true, on
}

func (m *meeting) areEdges() bool {
	return m.bodies[1].beam != nil && m.features[1].dim == 1 && m.features[1].radius[0] == 0
}

// solve reports whether the two features meet with a gap of at most within, and face each other there.
func (m *meeting) solve(within float64) (found bool) {
	switch {
	case m.areEdges():
		_, found = m.meetEdges()
	case m.features[0].dim == 0:
		found = m.meetPoint(within)
	default:
		found = m.meetPath(within)
	}
	if !found || !(m.gap <= within) {
		return false
	}
	if f, b := m.features[1], m.bodies[1]; f.cap && !b.beam.Section.holds(local{}.plus(m.b.z[0], f.span[0]).plus(m.b.z[1], f.span[1]), -0.01*b.size) {
		return false
	}
	return m.features[0].faces(&m.a, m.bodies[0], m.poses[0], m.n) && m.features[1].faces(&m.b, m.bodies[1], m.poses[1], r3.Scale(-1, m.n))
}

// before returns the meeting of the same place of the probe in earlier poses.
func (m *meeting) before(poses [2]*pose) (then meeting, ok bool) {
	then = *m
	if then.poses, then.through = poses, false; m.areEdges() {
		ok, _ = then.meetEdges()
		return then, ok
	}
	then.place(m.features[0], m.a.z[0], true)
	return then, true
}

// cameFromOutside tells a probe that has gone deep in this step from one that lies beside or behind its target.
func (m *meeting) cameFromOutside(poses [2]*pose) bool {
	then, ok := m.before(poses)
	return ok && -then.gap <= max(deep*m.depth, -m.gap/4)
}

// hasPassed reports whether the straight way from earlier poses leads through the core of a round target.
func (m *meeting) hasPassed(poses [2]*pose) bool {
	then, _ := m.before(poses)
	from, to := r3.Scale(then.reach, then.n), r3.Scale(m.reach, m.n)
	if m.features[0].dim == 1 {
		// Sliding along the probe passes through nothing.
		along := then.a.d[0]
		if m.features[1].dim == 1 {
			along = flat(along, vec.Unit(then.b.d[0]))
		}
		if r3.Dot(along, along) > 1e-3*r3.Dot(then.a.d[0], then.a.d[0]) {
			if m.features[1].dim == 1 {
				// Skew lines cannot change sides but through each other, however they turn.
				return r3.Dot(from, r3.Cross(then.a.d[0], then.b.d[0]))*r3.Dot(to, r3.Cross(m.a.d[0], m.b.d[0])) < 0
			}
			// The probe sees it, and turns.
			earlier, now := vec.Unit(along), vec.Unit(m.a.d[0])
			from = flat(from, earlier)
			from = vec.Plus(from, -r3.Dot(from, now)/(1+r3.Dot(earlier, now)), r3.Add(earlier, now))
		}
	}
	way := r3.Sub(to, from)
	return r3.Dot(from, to) < 0 && vec.Length(flat(from, vec.Unit(way))) < m.a.radius+m.b.radius
}
