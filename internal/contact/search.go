package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// A search pairs the features that are near, on the way from an earlier configuration to the present one.
type search struct {
	*Scene
	now, then []pose
	// within is the largest gap that is wanted. With blind, no probe need have come from outside.
	within float64
	blind  bool
	// counting only asks wanted about each pair.
	counting bool
	found    func(group int, m *meeting)
	// wanted reports the pairs that count whatever their gap.
	wanted func(a, b *feature) bool
	// hint tells where along a path a pair last met.
	hint func(key) (float64, bool)

	// way sums how far each beam has moved from one search to the next. A probe stays clear of a tube at rest until that reaches its clearUntil.
	way, clearUntil []float64

	trees        []*tree
	boxes        []box
	featureBoxes []box
	boxed        []bool
	near, spans  []int
	meeting      meeting
	group        int
}

func newSearch(s *Scene) search {
	n := len(s.bodies)
	return search{Scene: s, way: make([]float64, n), clearUntil: make([]float64, len(s.features)), now: make([]pose, n), then: make([]pose, n), trees: make([]*tree, len(s.Groups)), boxes: make([]box, n), boxed: make([]bool, n), featureBoxes: make([]box, len(s.features))}
}

// run finds all meetings at x. slack widens the search for the pairs that are wanted.
func (s *search) run(x, earlier []float64, slack float64) {
	clear(s.boxed)
	for i := range s.bodies {
		b := &s.bodies[i]
		last := s.now[i]
		b.put(&s.now[i], x)
		b.put(&s.then[i], earlier)
		if b.beam != nil {
			now, then := &s.now[i], &s.then[i]
			if moved := b.moved(&last, now); moved < s.size {
				s.way[i] += moved
			} else {
				for _, probe := range b.probes {
					s.clearUntil[probe.id] = 0
				}
			}
			s.boxes[i] = emptyBox.with(now.place[0]).with(now.place[1]).with(then.place[0]).with(then.place[1]).grown(b.girth() + max(now.bulge, then.bulge) + (s.within+slack)/2)
		}
	}
	for s.group = range s.Groups {
		switch g := &s.Groups[s.group]; {
		case g.Obstacle != nil:
			for k := range g.Beams {
				s.againstObstacle(g.first+k, g.first+len(g.Beams), slack)
			}
		case len(g.Beams) > 0:
			s.amongBeams(g, slack)
		}
	}
}

// moved bounds the way of any point of a beam between two poses.
func (b *body) moved(from, to *pose) (most float64) {
	for end := range 2 {
		change := func(k int) float64 { return vec.Length(r3.Sub(to.axes[end][k], from.axes[end][k])) }
		most = max(most, vec.Length(r3.Sub(to.place[end], from.place[end]))+0.3*change(0)+b.outer*(change(1)+change(2)))
	}
	return 1.2 * most
}

func (b *body) girth() float64 {
	return 1.05 * b.outer * max(1, b.beam.Scale[1][0], b.beam.Scale[1][1])
}

func (s *search) againstObstacle(beam, obstacle int, slack float64) {
	b, o := &s.bodies[beam], &s.bodies[obstacle]
	// The way of the beam as the obstacle sees it.
	seen := emptyBox
	for _, poses := range [2][]pose{s.now, s.then} {
		for _, place := range poses[beam].place {
			seen = seen.with(r3.Add(o.origin, poses[obstacle].turn[0].back(r3.Sub(place, poses[obstacle].place[0]))))
		}
	}
	pad, shape := b.girth()+max(s.now[beam].bulge, s.then[beam].bulge)+s.within+slack, o.obstacle
	half, to := r3.Scale(0.5, r3.Sub(seen.high, seen.low)), r3.Sub(r3.Scale(0.5, r3.Add(seen.low, seen.high)), shape.Point)
	distance := 0.0
	switch d := shape.Direction; shape.Shape {
	case Plane:
		distance = r3.Dot(to, d) - math.Abs(half.X*d.X) - math.Abs(half.Y*d.Y) - math.Abs(half.Z*d.Z)
	case Tube:
		if s.spans = shape.spans.find(s.spans[:0], seen.grown(min(pad, 1e3*b.beam.Length))); len(s.spans) == 0 {
			return
		}
	default:
		distance = vec.Length(flat(to, d)) - vec.Length(half) - shape.Radius
	}
	if distance > pad {
		return
	}
	for _, probe := range b.probes {
		soft := shape.Wall > 0
		if soft && probe.share > 0 || !soft && (!probe.rib || probe.dim == 1 && shape.Shape == Cylinder) {
			s.try(probe, o.targets[0])
		}
	}
	for _, face := range b.targets {
		if shape.Shape == Sphere && face.dim == 2 && !s.planar {
			s.try(o.probes[0], face)
		}
	}
}

func (s *search) amongBeams(g *Group, slack float64) {
	boxes := s.boxes[g.first:][:len(g.Beams)]
	if s.trees[s.group] == nil {
		s.trees[s.group] = newTree(boxes)
	}
	t := s.trees[s.group]
	t.fit(1, t.order, boxes)
	for i := range boxes {
		s.near = t.find(s.near[:0], boxes[i])
		for _, k := range s.near {
			if k > i && !g.near[[2]int{i, k}] {
				s.betweenBeams(g.first+i, g.first+k, slack)
			}
		}
	}
}

func (s *search) boxFeatures(i int, slack float64) {
	if s.boxed[i] {
		return
	}
	s.boxed[i] = true
	b := &s.bodies[i]
	for _, list := range [...][]*feature{b.probes, b.targets, b.edges} {
		for _, f := range list {
			s.featureBoxes[f.id] = f.bounds(b, &s.now[i]).join(f.bounds(b, &s.then[i])).grown((s.within + slack) / 2)
		}
	}
}

func (s *search) betweenBeams(i, k int, slack float64) {
	s.boxFeatures(i, slack)
	s.boxFeatures(k, slack)
	a, b := &s.bodies[i], &s.bodies[k]
	for pass, lists := range [...][2][]*feature{{a.probes, b.targets}, {b.probes, a.targets}, {a.edges, b.edges}} {
		for _, probe := range lists[0] {
			for _, target := range lists[1] {
				// Two centre lines need to be paired one way only.
				twice := pass == 1 && probe.dim == 1 && probe.radius[0] > 0 && target.radius[0] > 0
				if s.featureBoxes[probe.id].meets(&s.featureBoxes[target.id]) && !probe.rib && !twice && (!probe.cap || target.cap) {
					s.try(probe, target)
				}
			}
		}
	}
}

// try reports a pair if it meets.
func (s *search) try(probe, target *feature) {
	m := &s.meeting
	a, b := &s.bodies[probe.body], &s.bodies[target.body]
	m.features, m.bodies, m.poses = [2]*feature{probe, target}, [2]*body{a, b}, [2]*pose{&s.now[probe.body], &s.now[target.body]}
	m.depth, m.through, m.spans = depthOfSize*smallerOf(a.size, b.size), false, nil
	isTube := b.obstacle != nil && b.obstacle.Shape == Tube
	if isTube {
		m.spans = s.spans
	}
	then := [2]*pose{&s.then[probe.body], &s.then[target.body]}
	within := s.within + touches*m.depth
	wanted := s.wanted != nil && s.wanted(probe, target)
	rests := isTube && b.frames[0].Position.Size == 0
	if s.counting || rests && s.clearUntil[probe.id]-s.way[probe.body] > within && !wanted {
		return
	}
	if m.hinted = false; s.hint != nil && probe.dim == 1 {
		m.hint, m.hinted = s.hint(key{probe.id, target.id})
	}
	if wanted {
		within = math.Inf(1)
	}
	// A round target has no inside to speak of beyond its core, so the way there tells the side.
	round := !isTube && target.dim < 2 && !m.areEdges()
	if round && !s.blind && s.travel(probe.body)+s.travel(target.body) > min(a.size/4, (probe.radius[0]+b.radiusOf(target))/2) {
		inward := m.solveAnySide()
		m.through = inward && m.hasPassed(then)
	}
	meets := m.solve(within)
	if rests {
		s.clearUntil[probe.id] = s.way[probe.body] + m.least
	}
	if !meets {
		return
	}
	solid := round || b.obstacle != nil && !isTube
	if m.gap < -deep*m.depth && !solid && !wanted && !s.blind && (!isTube || b.obstacle.Wall == 0 || -m.reach > -3*m.b.radius) && !m.cameFromOutside(then) {
		return
	}
	s.found(s.group, m)
}

// radiusOf returns that of a round target.
func (b *body) radiusOf(target *feature) float64 {
	if b.obstacle != nil {
		return b.obstacle.Radius
	}
	return min(target.radius[0], target.radius[1])
}

// solveAnySide finds the nearest points, whichever way they face.
func (m *meeting) solveAnySide() bool {
	if m.features[0].dim == 0 {
		_, on := m.place(m.features[0], 0, true)
		return on
	}
	m.through = false
	if m.meetPath(math.Inf(1)) {
		return true
	}
	_, on := m.place(m.features[0], 0, true)
	return on && m.features[1].dim == 1 && vec.Length(r3.Cross(vec.Unit(m.a.d[0]), vec.Unit(m.b.d[0]))) < 0.05
}

// travel bounds how far a body has moved.
func (s *search) travel(i int) float64 {
	now, then := &s.now[i], &s.then[i]
	if b := &s.bodies[i]; b.beam == nil && b.frames[0].Position.Size > 0 && now.turn[0] != then.turn[0] {
		return math.Inf(1)
	}
	return max(vec.Length(r3.Sub(now.place[0], then.place[0])), vec.Length(r3.Sub(now.place[1], then.place[1]))) + math.Abs(now.bulge-then.bulge)
}

// smallerOf returns the smaller of two constants, of which an obstacle's is zero.
func smallerOf(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}
