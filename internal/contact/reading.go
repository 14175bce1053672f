package contact

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A Reading is what a group does in one state.
type Reading struct {
	// Gap is the least one, negative for a penetration, and NaN if nothing faces anything.
	Gap float64
	// Normal and Friction sum the sizes of the forces. Force is their resultant on the beams of an obstacle.
	Normal, Friction float64
	Force            r3.Vec
	Slips            bool
}

// A Load is a force on the surface of an element, an index into the model's, at the fraction Along of its length.
type Load struct {
	Element      int
	Along        float64
	Point, Force r3.Vec
}

// A State is what a run stores of contact.
type State struct {
	Readings []Reading
	Loads    []Load
}

// Read returns a reading for each group, and the loads on the beams.
func (t *Tracker) Read(trial Trial) (readings []Reading, loads []Load) {
	readings = make([]Reading, len(t.Groups))
	for _, s := range t.Find(trial) {
		r, m := &readings[s.group], &s.meeting
		normal, friction := max(0, s.Normal), vec.Length(s.friction)
		r.Normal, r.Friction, r.Slips = r.Normal+normal, r.Friction+friction, r.Slips || t.trial.From.holds[s.key].slips
		for side, j := range [2]*jet{&m.a, &m.b} {
			if s.joint != nil || m.bodies[side].beam == nil || normal == 0 {
				continue
			}
			force := r3.Scale(float64(1-2*side), r3.Sub(r3.Scale(normal, m.n), s.friction))
			loads = append(loads, Load{m.bodies[side].beam.Element, min(1, max(0, j.xi)), s.surface[side].in(m.poses[side]), force})
			if t.Groups[s.group].Obstacle != nil {
				r.Force = r3.Add(r.Force, force)
			}
		}
	}
	for i, g := range t.Groups {
		if readings[i].Gap = math.NaN(); g.Joint != nil && g.Joint.Side != 0 {
			readings[i].Gap = g.Joint.Gap(trial.E)
		}
	}
	t.wanted, t.found = nil, func(group int, m *meeting) {
		if gap := m.trueGap(); !(gap >= readings[group].Gap) {
			readings[group].Gap = gap
		}
	}
	unknown := func() bool {
		for i, g := range t.Groups {
			if g.Joint == nil && math.IsNaN(readings[i].Gap) {
				return true
			}
		}
		return false
	}
	for t.within = 0; unknown() && t.within < 20*t.size; t.within = max(4*t.within, t.size/256) {
		t.run(trial.X, trial.X, 0)
	}
	return readings, loads
}

func (m *meeting) trueGap() float64 { return m.reach - m.a.radius - m.b.radius }

// An Overlap is a place where a group has gone too deep. Elements are their authors' numbers, or −1.
type Overlap struct {
	Group    int
	Elements [2]int
	Depth    float64
}

func (m *meeting) overlap(group int) Overlap {
	o := Overlap{group, [2]int{-1, -1}, -m.trueGap()}
	for k, b := range m.bodies {
		if b.beam != nil {
			o.Elements[k] = b.beam.Number
		}
	}
	if o.Elements[0] < 0 {
		slices.Reverse(o.Elements[:])
	}
	return o
}

// Describe words an overlap.
func (s *Scene) Describe(o Overlap) string {
	switch g := &s.Groups[o.Group]; {
	case g.Joint != nil:
		return fmt.Sprintf("deformation %d of element %d is %.3g beyond its stop", g.Joint.Deformation+1, g.Joint.Number, o.Depth)
	case g.Obstacle != nil:
		return fmt.Sprintf("element %d overlaps obstacle %d by %.3g", o.Elements[0], g.Obstacle.Number, o.Depth)
	case math.IsInf(o.Depth, 1):
		return fmt.Sprintf("element %d lies inside element %d", o.Elements[0], o.Elements[1])
	}
	return fmt.Sprintf("elements %d and %d overlap by %.3g", slices.Min(o.Elements[:]), slices.Max(o.Elements[:]), o.Depth)
}

// TooDeep returns a spot last found that has gone deeper than any force takes it: a drive has.
func (t *Tracker) TooDeep() (Overlap, bool) {
	for _, s := range t.spots {
		switch {
		case s.law.depth == 0 || -s.gap <= (stiffest+5)*s.law.depth:
		case s.joint != nil:
			return Overlap{s.group, [2]int{-1, -1}, -s.gap}, true
		default:
			return s.meeting.overlap(s.group), true
		}
	}
	return Overlap{}, false
}

// Overlaps returns one for each group that has any at the start: the deepest in an obstacle, and the shortest way out among beams.
func (s *Scene) Overlaps() []Overlap {
	look := newSearch(s)
	return look.overlaps(s.start, 5)
}

// overlaps finds those at x that exceed so many times the law's depth.
func (s *search) overlaps(x []float64, least float64) (all []Overlap) {
	s.blind, s.found = true, func(group int, m *meeting) {
		o, shape := m.overlap(group), s.Groups[group].Obstacle
		switch {
		case o.Depth <= least*m.depth:
			return
		case shape != nil && shape.Shape == Tube:
			if shape.Wall > 0 && -m.reach < -m.b.radius || -m.reach > -3*m.b.radius {
				return
			}
		case m.areEdges() || m.features[1].dim == 2 && m.bodies[1].beam != nil:
			if !m.sharesMaterial(o.Depth) {
				return
			}
		}
		if last := len(all) - 1; last < 0 || all[last].Group != group {
			all = append(all, o)
		} else if (o.Depth > all[last].Depth) == (shape != nil) {
			all[last] = o
		}
	}
	widest := 0.0
	for i := range s.bodies {
		widest = max(widest, s.bodies[i].outer)
	}
	s.run(x, x, 2*widest)
	for group := range s.Groups {
		if o, found := s.buried(group); found && !slices.ContainsFunc(all, func(known Overlap) bool { return known.Group == group }) {
			all = append(all, o)
		}
	}
	return all
}

// sharesMaterial reports whether some point beside the middle of a penetration lies in both bodies. What lies behind a face need not.
func (m *meeting) sharesMaterial(depth float64) bool {
	aside, tangents := min(depth, m.depth/depthOfSize)/20, normalsOf(m.n)
	for k := range 12 {
		sin, cos := math.Sincos(float64(k) * math.Pi / 6)
		point := vec.Plus(vec.Plus(vec.Plus(m.b.p, -depth/2, m.n), aside*cos, tangents[0]), aside*sin, tangents[1])
		in := func(side int) bool {
			if m.bodies[side].beam == nil {
				return vec.Length(r3.Sub(point, m.a.p)) < m.a.radius-aside/8
			}
			return m.bodies[side].holds(m.poses[side], point, -aside/8)
		}
		if in(0) && in(1) {
			return true
		}
	}
	return false
}

// SafeTurn is the angle up to which the way of a turning part counts as straight.
const SafeTurn = 0.5

// Stride returns how far a step from a record to x has moved the beams that are near anything, over what it safely may:
// half an element or its own width. Within that, the way of each probe tells whether it has passed a target.
func (t *Tracker) Stride(from *Record, x []float64) (ratio float64) {
	if from == nil {
		from = &t.fresh
	}
	t.within, t.found, t.wanted = 0, func(int, *meeting) {}, func(a, b *feature) bool {
		one, other := &t.bodies[a.body], &t.bodies[b.body]
		if other.obstacle != nil && other.obstacle.Shape == Plane || one.beam == nil {
			return false
		}
		// The way of the probe's beam as the other body sees it.
		for end := range 2 {
			now, then := &t.now[b.body], &t.then[b.body]
			way := r3.Sub(now.turn[0].back(r3.Sub(t.now[a.body].place[end], now.place[0])), then.turn[0].back(r3.Sub(t.then[a.body].place[end], then.place[0])))
			ratio = max(ratio, vec.Length(way)/max(one.beam.Length/2, one.outer))
		}
		return false
	}
	t.counting = true
	t.run(x, from.x, 0)
	t.counting = false
	for i := range t.bodies {
		if t.bodies[i].beam != nil {
			ratio = max(ratio, vec.Angle(t.now[i].axes[0][0], t.then[i].axes[0][0])/SafeTurn)
		}
	}
	return ratio
}
