package equations

import (
	"math"

	"spacar/element"
	"spacar/internal/contact"
	"spacar/internal/history"
	"spacar/internal/vec"
	"spacar/model"
)

// A state carries the records of its laws as they were last committed. Evaluating a state never
// changes those, so a step that fails is rolled back by dropping its state, or by copying another over it.

// A memory is an element's law with history, as a system last solved it.
type memory struct {
	history.Tracker
	// index is that of the element, and of its record in a state.
	index int
	// e and rate are the deformations that the law was given, and sigma its answer.
	e, rate, sigma []float64
	status         history.Status
	// foreseen and change serve foresight.go, and spare and result whatever job the crew has.
	foreseen, change, spare []float64
	result                  [2]float64
}

// memories is what a system keeps for its laws with history.
type memories struct {
	remembering []*part
	crew        crew
	// foreseeing says that Newton's method for an equilibrium is at work.
	foreseeing bool
	// care is what that asks of the laws.
	care history.Care
	// stiffening is the part of its elastic stiffness that a law which flows adds to its tangent, while descending.
	stiffening float64
	descending bool
	// levelled asks them for tangents that do not soften.
	levelled bool
	// between is the storage of TurningError.
	between *State
	// product is a vector of unknowns.
	product []float64
}

// A past is what a state keeps of the way that led to it.
type past struct {
	// records are by element, and empty until the first commit.
	records []*history.Record
	// committed holds the time and the loads of the last commit.
	committed Onset
	// usage is the largest ratio of stress to strength then, until onset is set.
	usage float64
	onset *Onset
	// timed says that the state belongs to a motion, in which no time may have passed since the commit.
	timed bool
	// keptElastic forbids its laws to flow.
	keptElastic bool
	// touches is the record of contact, and lead that of a contact.Trial.
	touches *contact.Record
	lead    float64
}

// An Onset says when and where something first yields.
type Onset struct {
	// Ramp and Load are the multiples of the initial and of the added load.
	Time, Ramp, Load float64
	// Element is an index, and Along a fraction of its length.
	Element int
	Along   float64
}

func (p *past) copyPast(src *past) {
	records := append(p.records[:0], src.records...)
	*p = *src
	p.records = records
}

// RecordOf returns what element i has committed, or nil if it is as new.
func RecordOf(st *State, i int) *history.Record {
	if len(st.records) == 0 {
		return nil
	}
	return st.records[i]
}

// FirstYield returns nil for a state whose elements have stayed within their strength.
func FirstYield(st *State) *Onset { return st.onset }

// KeepElastic forbids the laws of a state to flow, or allows that again. Such a state is a
// guess or a pose, whose way does not count, and its Usage shows exactly where the first law would flow.
func KeepElastic(st *State, elastic bool) { st.keptElastic = elastic }

// KeptElastic reports whether that is forbidden.
func KeptElastic(st *State) bool { return st.keptElastic }

// Inherit gives a state the past of another of the same elements.
func Inherit(st, from *State) { st.copyPast(&from.past) }

// StartClock makes a state part of a motion: a viscous law then needs time to flow.
func StartClock(st *State) { st.timed, st.committed.Time = true, st.Time }

// StopClock makes it part of a static path again.
func StopClock(st *State) { st.timed, st.committed.Time = false, st.Time }

// newTracker returns nil for an element without history.
func newTracker(el *model.Element) history.Tracker {
	switch law := el.Element.(type) {
	case history.Law:
		return law.NewTracker()
	case element.HistoryLaw:
		return newVectorTracker(law, el)
	}
	return nil
}

// HasHistory reports whether an element's stress depends on the path.
func HasHistory(el *model.Element) bool {
	switch el.Element.(type) {
	case history.Law, element.HistoryLaw:
		return true
	}
	return false
}

func (s *System) findMemories() {
	for i := range s.elements {
		p := &s.elements[i]
		if tracker := newTracker(p.element); tracker != nil {
			n := p.element.Count
			store := make([]float64, 6*n)
			take := func(k int) []float64 { return store[k*n : (k+1)*n : (k+1)*n] }
			p.memory = &memory{Tracker: tracker, index: i, e: take(0), rate: take(1), sigma: take(2), foreseen: take(3), change: take(4), spare: take(5)}
			s.remembering = append(s.remembering, p)
		}
	}
}

// HasHistory reports whether some law has one. Contact has.
func (s *System) HasHistory() bool { return len(s.remembering) > 0 || s.HasContact() }

// stepTo returns the step of element i from the record of one state to another state.
func stepTo(from, to *State, i int, e, rate []float64) history.Step {
	step := history.Step{From: RecordOf(from, i), E: e, Rate: rate, Duration: to.Time - from.committed.Time, Ramp: to.ramp, Load: to.Load}
	if !to.timed && !(step.Duration > 0) {
		step.Duration = math.Inf(1)
	}
	return step
}

// aim sets the deformations that a law is given in a state. Held ones count at their targets.
func (p *part) aim(st *State, free []float64) {
	el, m := p.element, p.memory
	copy(m.e, free)
	copy(m.rate, el.Of(st.ED))
	p.holdAtTargets(st, m.e, m.rate)
}

// advance solves an element's law for a state. It is a job.
func (s *System) advance(w *history.Scratch, p *part, st *State) {
	m := p.memory
	step := stepTo(st, st, m.index, m.e, m.rate)
	if s.foreseeing {
		p.aim(st, m.foreseen)
		step.Care = s.care
	} else {
		p.aim(st, p.element.Of(st.E))
	}
	if step.Level = s.levelled; st.keptElastic {
		step.Care = history.Elastic
	}
	m.status = m.Advance(w, step, m.sigma)
}

// Level has Newton's method take softening hinges for ones that keep their strength, or ends that.
// It is then slow, but cannot cycle between a hinge and what flows beside it, and finds only stable states.
func (q Static) Level(level bool) { q.s.levelled = level }

// advanceAll solves all laws at once, so that whoever asks for one finds it ready.
func (s *System) advanceAll(st *State) {
	if s.HasHistory() {
		s.crew.run(s, st, (*System).advance)
	}
}

// rememberedStress writes the stress of a law with history. What its deformations lack of those foreseen counts by its tangent.
func (s *System) rememberedStress(p *part, st *State, sigma []float64) {
	s.advance(&s.crew.own, p, st)
	el, m := p.element, p.memory
	if copy(sigma, m.sigma); !s.foreseeing {
		return
	}
	lack := p.lackOf(st, m.spare)
	m.Tangent(s.small, nil)
	for k := range el.Count {
		sigma[k] += vec.Dot(lack, s.small[k*el.Count:])
	}
}

// moduli writes the tangent of an element's law in a state.
func (s *System) moduli(p *part, st *State, stiffness, damping []float64) {
	if p.memory == nil {
		p.element.Moduli(p.element.Of(st.E), stiffness, damping)
		return
	}
	s.advance(&s.crew.own, p, st)
	p.memory.Tangent(stiffness, damping)
	if s.stiffening > 0 && p.memory.status.Flows {
		p.element.Moduli(p.memory.e, s.half, s.small)
		vec.AddScaled(stiffness[:p.element.Count*p.element.Count], s.stiffening, s.half)
	}
}

// UnloadingModuli writes those with which element i answers a small vibration about a state.
func UnloadingModuli(m *model.Model, st *State, i int, stiffness, damping []float64) {
	el, record := &m.Elements[i], RecordOf(st, i)
	law, ok := el.Element.(history.Law)
	if !ok {
		el.Moduli(el.Of(st.E), stiffness, damping)
		return
	}
	tracker := law.NewTracker()
	tracker.Advance(new(history.Scratch), history.Step{From: record, E: el.Of(st.E), Ramp: st.ramp, Load: st.Load, Care: history.Elastic}, make([]float64, el.Count))
	tracker.Tangent(stiffness, damping)
}

// workOn returns what an element has stored and, through its history, dissipated.
func (s *System) workOn(p *part, st *State) float64 {
	if p.memory != nil {
		s.advance(&s.crew.own, p, st)
		if record := p.memory.Commit(&s.crew.own); record != nil {
			return record.Work
		}
	}
	return p.element.Energy(p.element.Of(st.E))
}

// Status sums up what the laws do in the state last evaluated. Only those that flow count as hardening.
func (s *System) Status() (sum history.Status) {
	for _, p := range s.remembering {
		own := p.memory.status
		sum = history.Status{
			Flows: sum.Flows || own.Flows, Unstable: sum.Unstable || own.Unstable, Hardens: sum.Hardens || own.Hardens && own.Flows, Heated: sum.Heated || own.Heated,
			Rough:   sum.Rough || own.Rough,
			Opening: max(sum.Opening, own.Opening), Stride: max(sum.Stride, own.Stride), Poised: sum.Poised || own.Poised,
		}
	}
	return sum
}

// Overstep is above 1 if the implicit step in time that was last evaluated and factored is too long for a softening hinge.
// One that leaves its matrix indefinite would damp the instability by which one of several hinges takes over.
func Overstep(s *System) float64 {
	status := s.Status()
	if status.Opening > 0 && s.Negatives() > 0 {
		return max(status.Stride, 2)
	}
	return status.Stride
}

// Usage returns the largest ratio of an elastic stress to the strength in a deformed state, and where that is.
func (s *System) Usage(st *State) (most float64, at Onset) {
	s.crew.run(s, st, func(s *System, w *history.Scratch, p *part, st *State) {
		s.advance(w, p, st)
		p.memory.result[0], p.memory.result[1] = p.memory.Usage()
	})
	for _, p := range s.remembering {
		// Of equals, round-off must not choose.
		if m := p.memory; m.result[0] > most*(1+1e-9) {
			most, at = m.result[0], Onset{st.Time, st.ramp, st.Load, m.index, m.result[1]}
		}
	}
	return most, at
}

// CommittedUsage returns the Usage at a state's last commit. It is known until the FirstYield.
func CommittedUsage(st *State) float64 { return st.usage }

// Commit makes a solved state the one from which its laws go on.
func (s *System) Commit(st *State) {
	if !s.HasHistory() {
		return
	}
	s.Deform(st)
	if s.HasContact() {
		st.touches, st.lead = s.linker.tracker.Commit(), 0
	}
	if st.onset == nil {
		usage, at := s.Usage(st)
		if usage >= 1 {
			back, last := (usage-1)/(usage-st.usage), st.committed
			at.Time, at.Ramp, at.Load = at.Time+back*(last.Time-at.Time), at.Ramp+back*(last.Ramp-at.Ramp), at.Load+back*(last.Load-at.Load)
			st.onset = &at
		}
		st.usage = usage
	}
	s.commitDeformed(st)
}

// commitDeformed commits the deformations that a state holds.
func (s *System) commitDeformed(st *State) {
	if len(st.records) == 0 {
		st.records = append(st.records, make([]*history.Record, len(s.elements))...)
	}
	s.crew.run(s, st, func(s *System, w *history.Scratch, p *part, st *State) {
		s.advance(w, p, st)
		st.records[p.memory.index] = p.memory.Commit(w)
	})
	st.committed = Onset{Time: st.Time, Ramp: st.ramp, Load: st.Load}
}
