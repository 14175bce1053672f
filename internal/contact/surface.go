package contact

import (
	"math"

	"spacar/internal/profile"
)

// An ending says how a beam's surface goes on at one end.
type ending struct {
	// smooth says that another beam continues it, and lent that this one has the points there.
	smooth, lent bool
	// free is the distance to the end of the whole row, as far as that is near.
	free float64
	// next is the length of the beam that continues it.
	next float64
}

// A surveyor lays the features of one beam.
type surveyor struct {
	*Scene
	index   int
	b       *body
	endings [2]ending
}

var (
	whole    = [2]rounding{{1, 1.02}, {1, 1.02}}
	overlaps = rounding{1, 1.1}
)

func (s *surveyor) add(list *[]*feature, f feature) *feature {
	f.id, f.body = len(s.features), s.index
	s.features = append(s.features, &f)
	*list = append(*list, &f)
	return &f
}

// margin returns a hundredth of the section, as a parameter of a feature of some length.
func (s *surveyor) margin(length float64) float64 { return min(0.1, 0.02*s.b.size/length) }

func (s *surveyor) outside(length float64) [2]rounding {
	r := rounding{1, 1 + s.margin(length)}
	return [2]rounding{r, r}
}

func (s *surveyor) inside(length float64) rounding { return rounding{1 - 2*s.margin(length), 1} }

// lengthwise returns the roundings of a target that is as long as the beam.
func (s *surveyor) lengthwise() [2]rounding {
	ends := s.outside(s.b.beam.Length)
	for k, e := range s.endings {
		if e.smooth {
			ends[k] = whole[k]
		}
	}
	return ends
}

// line lays the probes along a corner or the centre line: three points, and two paths between them.
func (s *surveyor) line(base feature) {
	length := s.b.beam.Length
	for k := range 2 {
		cell := base
		cell.dim, cell.centre.xi, cell.span[0], cell.ends[0] = 1, 0.25+0.5*float64(k), local{xi: 0.25}, [2]rounding{overlaps, overlaps}
		if !s.endings[k].smooth {
			cell.ends[0][k] = s.inside(length / 2)
		}
		s.add(&s.b.probes, cell)
	}
	for k := range 3 {
		point, host := base, base
		// Simpson's weights, with which an even pressure bends nothing.
		if point.centre.xi, point.share = float64(k)/2, (length+s.endings[k/2].next)/6; k == 1 {
			point.share = 2 * length / 3
		}
		host.dim, host.centre, host.span[0] = 1, point.centre, local{xi: 0.25}
		point.host, point.forward, point.backward = &host, 0.5, 0.5
		if r := base.radius[0]; r > 0 {
			// The ball about a point must not show beyond the flat end.
			point.backward = min(0.5, (s.endings[0].free+point.centre.xi*length)/r+0.01)
			point.forward = min(0.5, (s.endings[1].free+(1-point.centre.xi)*length)/r+0.01)
		}
		switch e := s.endings[k/2]; {
		case k == 1 || e.smooth && !e.lent:
		case e.smooth:
			continue
		case base.radius[0] > 0:
			// The rim takes the end, but for a soft wall.
			point.rib, point.host, point.forward, point.backward = true, nil, 0.5, 0.5
		default:
			point.host, point.forward = nil, 0
			point.inward = append([]local{{xi: float64(1 - k)}}, base.inward...)
		}
		s.add(&s.b.probes, point)
	}
}

func (s *surveyor) lay() {
	if section := s.b.beam.Section; section.Radius > 0 {
		s.layRound(section.Radius)
	} else {
		for _, loop := range section.Loops {
			s.layLoop(loop)
		}
	}
	for k, e := range s.endings {
		if e.smooth {
			continue
		}
		end, r := local{xi: float64(k)}, s.b.outer
		span := [2]local{{y: r}, {z: float64(2*k-1) * r}}
		s.add(&s.b.targets, feature{dim: 2, centre: end, span: span, ends: [2][2]rounding{whole, whole}, cap: true})
		if s.b.beam.Section.holds(local{}, 0) && s.touching {
			// Equal ends that meet have no corner inside each other.
			point := feature{centre: end, cap: true, inward: []local{{xi: float64(1 - 2*k)}, {y: 1}, {y: -1}, {z: 1}, {z: -1}}}
			s.add(&s.b.probes, point)
			// Nor do equal rims cross, so round ends that tilt bear on points just inside them.
			for i, within := 0, 0.97*s.b.beam.Section.Radius; i < 8 && within > 0; i++ {
				sin, cos := math.Sincos(float64(i) * math.Pi / 4)
				point.centre.y, point.centre.z = within*cos, within*sin
				s.add(&s.b.probes, point)
			}
		}
	}
}

func (s *surveyor) layRound(radius float64) {
	scale := s.b.beam.Scale
	base := feature{radius: [2]float64{radius * scale[0][0], radius * scale[1][0]}}
	s.line(base)
	base.dim, base.centre.xi, base.span[0], base.ends[0] = 1, 0.5, local{xi: 0.5}, s.lengthwise()
	s.add(&s.b.targets, base)
	for k, e := range s.endings {
		for quarter := 0; quarter < 4 && !e.smooth; quarter++ {
			at := func(turns float64) feature {
				angle := (float64(quarter) + turns) * math.Pi / 2
				return feature{dim: 1, arc: true, centre: local{float64(k), angle, radius}, span: [2]local{{y: math.Pi / 4}}, inward: []local{{xi: float64(1 - 2*k)}}}
			}
			arc, point, host := at(0.5), at(0), at(0)
			point.dim, point.host = 0, &host
			s.add(&s.b.probes, point)
			arc.ends[0] = [2]rounding{overlaps, overlaps}
			s.add(&s.b.probes, arc)
			s.add(&s.b.edges, arc)
		}
	}
}

func (s *surveyor) layLoop(loop []profile.Point) {
	n := len(loop)
	towards := func(from, to profile.Point) local { return local{0, to.Y - from.Y, to.Z - from.Z} }
	for i, p := range loop {
		before, q := loop[(i+n-1)%n], loop[(i+1)%n]
		corner := feature{centre: local{0.5, p.Y, p.Z}, inward: []local{towards(p, before), towards(p, q)}}
		side, width := local{}.plus(0.5, towards(p, q)), q.Sub(p).Length()
		middle := corner.centre.plus(1, side)
		switch {
		case s.planar && side.z != 0:
			s.line(feature{centre: middle, inward: []local{{y: -side.z}}})
		case !s.planar && p.Sub(before).Cross(q.Sub(p)) > 0:
			s.line(corner)
			corner.dim, corner.span[0], corner.ends[0] = 1, local{xi: 0.5}, s.lengthwise()
			s.add(&s.b.edges, corner)
		}
		if !s.planar || side.z != 0 {
			s.add(&s.b.targets, feature{dim: 2, centre: middle, span: [2]local{{xi: 0.5}, local{}.plus(-1, side)}, ends: [2][2]rounding{s.lengthwise(), s.outside(width)}})
		}
		if s.planar && i > 0 {
			continue
		}
		for k := range 3 {
			e, in := s.endings[k/2], s.inside(width)
			rib := feature{dim: 1, centre: local{float64(k) / 2, middle.y, middle.z}, span: [2]local{side}, ends: [2][2]rounding{{in, in}}, inward: []local{{y: -side.z, z: side.y}}}
			if s.planar {
				rib.centre.z, rib.inward = 0, nil
			}
			if k != 1 && !e.smooth {
				rib.inward = append(rib.inward, local{xi: float64(1 - k)})
				s.add(&s.b.probes, rib)
				if rib.ends[0] = s.outside(width); !s.planar {
					s.add(&s.b.edges, rib)
				}
			} else if !s.planar && (k == 1 || !e.lent) {
				rib.rib, rib.forward, rib.backward = true, 0.5, 0.5
				s.add(&s.b.probes, rib)
			}
		}
	}
}
