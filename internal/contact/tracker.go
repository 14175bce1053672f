package contact

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/vec"
)

// A Record is what a committed step leaves: where the model was, and how each spot held. It is never changed.
type Record struct {
	x, e  []float64
	holds map[key]hold
	// offsets are added to the gaps of the paths that are in contact.
	offsets map[key]float64
	// places holds the parameters at which those were nearest.
	places map[key]float64
}

type hold struct {
	force, opening float64
	// slip is the elastic one, and slid how far the spot has gone in its step.
	slip, slid r3.Vec
	slips      bool
	rubs       bool
}

// A Trial is a state one step beyond a record, or beyond the start if that is nil.
type Trial struct {
	From    *Record
	X, V, E []float64
	// In a motion, what is sliding takes its direction from V times Lead.
	Lead float64
	// Sticking asks for the stiffness of a small vibration, in which nothing slips.
	Sticking bool
}

// A Tracker finds the spots of a scene, for one goroutine.
type Tracker struct {
	search
	trial Trial
	spots []*Spot
	// guesses are nil, except while Newton's method is at work.
	guesses, kept map[key]guess
	// slack bounds the false gap that its last step may have left.
	slack, misfit float64
	// advances counts the steps since Foresee.
	advances int
	// born holds the offsets of the paths that are new since the record bornAfter, and offsets those of all last found.
	born, offsets, places map[key]float64
	bornAfter             *Record
	scratch               element.Scratch
	fresh                 Record
	jacobian              []float64
}

// NewTracker returns one for a model with so many deformations.
func (s *Scene) NewTracker(deformations int) *Tracker {
	return &Tracker{search: newSearch(s), kept: map[key]guess{}, born: map[key]float64{}, offsets: map[key]float64{}, places: map[key]float64{}, fresh: Record{x: s.start, e: make([]float64, deformations)}}
}

// Foresee starts Newton's method from a record. Look ends it.
func (t *Tracker) Foresee(from *Record) {
	t.guesses, t.slack, t.advances = t.kept, 0, 0
	clear(t.guesses)
	clear(t.born)
	clear(t.places)
	if from == nil {
		return
	}
	for k, h := range from.holds {
		g := guess{force: h.force, slip: h.slip, slips: h.slips}
		if h.slips {
			g.slip, g.drag = r3.Add(h.slip, h.slid), vec.Unit(h.slip)
		}
		t.guesses[k] = g
	}
}

// Look lets the laws see the true gaps again.
func (t *Tracker) Look() { t.guesses, t.slack = nil, 0 }

const patience = 8

// Advance moves the guesses by a part of a step dx from the state last found. That moves no point further than reach.
func (t *Tracker) Advance(dx []float64, part, reach float64) {
	clear(t.guesses)
	t.slack = reach
	pulls, hardest := make([]float64, len(t.spots)), 0.0
	for i, s := range t.spots {
		gap, slip := s.along(dx)
		gap, slip = s.gap+part*gap, vec.Plus(s.slip, part, slip)
		t.guesses[s.key], pulls[i] = s.law.next(&s.guess, gap, slip), -s.law.linear(&s.guess, gap, slip).Normal
		hardest = max(hardest, pulls[i])
	}
	// Opening all that pull at once may go round in circles, so after a while only the hardest do.
	t.advances++
	for i, s := range t.spots {
		if t.advances > patience && t.guesses[s.key].released && pulls[i] < hardest/2 {
			kept := s.guess
			kept.force = 0
			t.guesses[s.key] = kept
		}
	}
}

// Misfit returns by how much the forces last found miss their laws, relative to the largest.
func (t *Tracker) Misfit() float64 { return t.misfit }

func (t *Tracker) newSpot(group int, k key, l law) *Spot {
	n := len(t.spots)
	if t.spots = slices.Grow(t.spots, 1)[:n+1]; t.spots[n] == nil {
		t.spots[n] = new(Spot)
	}
	s := t.spots[n]
	s.group, s.key, s.law, s.slip, s.opening = group, k, l, r3.Vec{}, 0
	return s
}

// Find returns the spots that act.
func (t *Tracker) Find(trial Trial) []*Spot {
	if t.trial, t.spots = trial, t.spots[:0]; trial.From == nil {
		t.trial.From = &t.fresh
	}
	if clear(t.offsets); t.bornAfter != t.trial.From {
		t.bornAfter = t.trial.From
		clear(t.born)
		clear(t.places)
	}
	t.within, t.blind, t.found, t.wanted = 0, false, t.addMeeting, nil
	if t.guesses != nil {
		t.wanted = func(a, b *feature) bool { return t.isClosed(key{a.id, b.id}) }
	}
	t.hint = t.lastPlace
	t.run(trial.X, t.trial.From.x, t.slack)
	t.hint = nil
	for i := range t.Groups {
		if j := t.Groups[i].Joint; j != nil && (j.Side != 0 || j.Friction > 0) {
			t.addJoint(i)
		}
	}
	t.settle()
	return t.spots
}

func (t *Tracker) lastPlace(k key) (float64, bool) {
	if u, known := t.places[k]; known {
		return u, true
	}
	u, known := t.trial.From.places[k]
	return u, known
}

func (t *Tracker) isClosed(k key) bool {
	g, known := t.guesses[k]
	return known && !g.released
}

// offset keeps the force of a path from jumping. A new dip may form in its gap where that is negative already, and then starts from there.
func (t *Tracker) offset(k key, m *meeting) float64 {
	offset, known := t.trial.From.offsets[k]
	if !known {
		if offset, known = t.born[k]; !known && t.trial.From != &t.fresh {
			then, _ := m.before([2]*pose{&t.then[m.features[0].body], &t.then[m.features[1].body]})
			offset = min(max(0, m.trueGap()-m.gap-then.trueGap()), (fade+2)*m.depth)
			t.born[k] = offset
		}
	}
	t.offsets[k], t.places[k] = offset, m.a.z[0]
	return offset
}

func (t *Tracker) addMeeting(group int, m *meeting) {
	if k := (key{m.features[0].id, m.features[1].id}); m.features[0].dim == 1 && !m.areEdges() {
		if m.gap += t.offset(k, m); m.gap > touches*m.depth && !t.isClosed(k) {
			return
		}
	}
	a, b := m.bodies[0], m.bodies[1]
	l := law{k: smallerOf(a.stiffnessAt(m.features[0]), b.stiffnessAt(m.features[1])), spring: smallerOf(a.stiffness, b.stiffness), depth: m.depth, friction: max(a.friction, b.friction)}
	if b.obstacle != nil && b.obstacle.Wall > 0 {
		l.k, l.depth = b.obstacle.Wall*m.features[0].share, 0
	}
	s := t.newSpot(group, key{m.features[0].id, m.features[1].id}, l)
	if s.connect(m, t.trial.X); l.friction == 0 {
		return
	}
	// The slip is how far apart the points that now touch were, as the target sees it.
	now, then := m.poses[1], &t.then[m.features[1].body]
	apart := r3.Sub(s.surface[0].earlier(m.poses[0], &t.then[m.features[0].body]), s.surface[1].earlier(now, then))
	carried := func(v r3.Vec) r3.Vec { return now.turn[0].turn(then.turn[0].back(v)) }
	h, held := t.trial.From.holds[s.key]
	if apart = carried(apart); !held {
		s.opening = max(0, r3.Dot(apart, m.n)) / m.depth
	}
	h.slip = carried(h.slip)
	moved := r3.Sub(r3.Sub(s.surface[0].in(m.poses[0]), s.surface[1].in(now)), apart)
	for side, xi := range [2]float64{m.a.xi, m.b.xi} {
		moved = vec.Plus(moved, float64(1-2*side), m.bodies[side].rolled(&t.then[m.features[side].body], m.poses[side], xi, s.surface[side].in(m.poses[side])))
	}
	t.slide(s, h, moved)
	s.slip = flat(s.slip, m.n)
}

func (t *Tracker) slide(s *Spot, h hold, moved r3.Vec) {
	if h.slips && t.trial.Lead > 0 {
		_, rate := s.along(t.trial.V)
		moved = r3.Scale(t.trial.Lead, rate)
	}
	s.slip = r3.Add(h.slip, moved)
}

// Gap returns that of a stop, given the model's deformations.
func (j *Joint) Gap(e []float64) float64 { return j.Side * (e[j.Start+j.Deformation] - j.Limit) }

func (t *Tracker) addJoint(group int) {
	j, k := t.Groups[group].Joint, key{-1, group}
	l := law{depth: depthOfUnit * j.Unit, grip: j.Friction}
	if l.k = t.force * t.size / j.Unit / l.depth; j.Side == 0 {
		l.k = 10 * j.Friction / l.depth
	} else if j.Gap(t.trial.E) > touches*l.depth && !t.isClosed(k) {
		return
	}
	l.spring = l.k
	s := t.newSpot(group, k, l)
	s.joint, s.gap, s.Nodes, s.Coordinates, s.tangents = j, j.Gap(t.trial.E), s.Nodes[:0], s.Coordinates[:0], [2]r3.Vec{{X: 1}, {Y: 1}}
	for _, node := range j.Nodes {
		s.join(node)
	}
	s.allocate()
	n := len(s.Coordinates)
	s.x, t.jacobian = vec.Gather(slices.Grow(s.x[:0], n)[:n], t.trial.X, s.Coordinates), slices.Grow(t.jacobian[:0], (n+1)*j.Count)[:(n+1)*j.Count]
	j.Deform(&t.scratch, s.x, append(t.jacobian[:0], t.trial.E[j.Start:][:j.Count]...), t.jacobian[j.Count:])
	row := t.jacobian[j.Count+j.Deformation*n:][:n]
	if vec.AddScaled(s.Gradient, j.Side, row); j.Side == 0 {
		copy(s.rows[0], row)
		at := j.Start + j.Deformation
		t.slide(s, t.trial.From.holds[k], r3.Vec{X: t.trial.E[at] - t.trial.From.e[at]})
	}
}

// settle gives each spot its guess and its forces. Of those that Newton's method finds far inside, it closes the deepest first.
func (t *Tracker) settle() {
	deepest, noise := 0.0, 16*vec.RoundOff*max(vec.Largest(t.trial.X), t.size)
	for _, s := range t.spots {
		if _, known := t.guesses[s.key]; !known && s.law.depth > 0 {
			deepest = max(deepest, -s.gap)
		}
	}
	var worst, largest float64
	acting := 0
	for i, s := range t.spots {
		exact := s.law.exact(s.gap, s.slip)
		truth := s.law.linear(&exact, min(s.gap, 0), s.slip)
		g, known := t.guesses[s.key]
		switch {
		case t.guesses == nil:
			g = exact
			g.slips = g.slips && !t.trial.Sticking
			if !g.slips && exact.slips {
				g.slip = r3.Scale(1/s.law.spring, truth.friction)
				s.slip = g.slip
			}
		case !known:
			g = guess{slip: s.slip, released: s.law.depth > 0 && deepest > deep*s.law.depth && -s.gap < 0.7*deepest}
			if g.slips = vec.Length(s.slip) > s.law.friction*max(0, -s.gap)+s.law.depth; g.slips {
				g.drag = vec.Unit(s.slip)
			}
		case g.slips && s.joint == nil:
			g.slip, g.drag = flat(g.slip, s.meeting.n), flat(g.drag, s.meeting.n)
		}
		if s.guess, s.response = g, (response{}); !g.released {
			s.respond()
			t.spots[acting], t.spots[i] = s, t.spots[acting]
			acting++
		}
		floor := max(truth.stiffness, s.law.k, truth.across) * noise
		if s.joint != nil {
			floor *= s.joint.Unit / t.size
		}
		if s.gap > 0 {
			floor += s.law.k * touches * s.law.depth
		}
		worst = max(worst, math.Abs(truth.Normal-s.Normal)+vec.Length(r3.Sub(truth.friction, s.friction))-floor)
		largest = max(largest, s.guess.force, s.law.grip)
	}
	if t.spots, t.misfit = t.spots[:acting], 0; worst != 0 {
		t.misfit = worst / largest
	}
}

// Commit returns the record of the state last found, by the true laws.
func (t *Tracker) Commit() *Record {
	r := &Record{slices.Clone(t.trial.X), slices.Clone(t.trial.E), make(map[key]hold, len(t.spots)), maps.Clone(t.offsets), map[key]float64{}}
	for k := range t.offsets {
		r.places[k] = t.places[k]
	}
	for _, s := range t.spots {
		h := hold{force: s.guess.force, opening: s.opening * s.law.depth, slip: r3.Scale(1/s.law.spring, s.friction), rubs: s.law.limit(s.guess.force) > 0}
		if h.slips = s.guess.slips && h.rubs; h.slips {
			h.slid = r3.Sub(s.slip, h.slip)
		}
		r.holds[s.key] = h
	}
	return r
}

// Signature tells sets of spots apart, and which of them slip, as last found.
func (t *Tracker) Signature() (sum int) {
	for _, s := range t.spots {
		own := (s.key.probe+2)*1_000_003 + s.key.target
		if s.guess.slips && s.law.limit(1) > 0 {
			own *= 7919
		}
		sum += own * own
	}
	return sum
}

// PathError judges the friction of a static step between two records, in which nothing went further than travel. It returns the
// distance by which a spot may stick in the wrong place, and the angle by which a slip has turned. Each counts by its share of the force.
func PathError(from, to *Record, travel float64) (distance, angle float64) {
	total := 0.0
	for _, h := range to.holds {
		total = max(total, h.force)
	}
	for k, h := range to.holds {
		var before hold
		if from != nil {
			before = from.holds[k]
		}
		share := 1.0
		if k.probe >= 0 {
			share = h.force / total
		}
		switch {
		case !h.rubs:
		case !h.slips && before.slips && r3.Dot(h.slip, before.slip) > 0:
			distance = max(distance, share*min(travel, vec.Length(before.slid)))
		case !h.slips:
			distance = max(distance, share*h.opening)
		case before.slips && r3.Dot(h.slip, before.slip) > 0:
			angle = max(angle, share*vec.Angle(h.slip, before.slip))
		}
	}
	return distance, angle
}
