package plastic

import (
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/vec"
)

// A tracker holds the last solution of a member.
type tracker struct {
	m *Member
	// These are the question: the record, the deformations, the duration, and what heat and preload make of the loads.
	from     *history.Record
	e        []float64
	duration float64
	heat     Heat
	preload  float64
	// solved says that the rest answers it, and still that it changes nothing.
	solved, still bool
	// force is the largest of the stations' forces, and drift how far e has gone since those were asked, beside that.
	force, drift float64
	care         history.Care
	status       history.Status
	// level is that of the trials, and levelled that of the question.
	level, levelled bool

	// y holds the stations' inelastic strains, d their whole ones, and slopes has a row ∂y/∂e for each coordinate.
	y, d, slopes     []float64
	sigma, stiffness []float64
	// flowing marks the stations whose slopes are not zero.
	flowing []bool
	trial   Trial
	strain  [maxCoordinates]float64
}

// maxCoordinates is the most that a section may have.
const maxCoordinates = 9

func newTracker(m *Member) *tracker {
	n := m.Deformations
	free := make(pool, n*(2+n)+m.size*(2+n))
	return &tracker{
		m: m, e: free.take(n), sigma: free.take(n), stiffness: free.take(n * n),
		y: free.take(m.size), d: free.take(m.size), slopes: free.take(m.size * n), flowing: make([]bool, len(m.stations)),
	}
}

// Advance implements history.Tracker.
func (t *tracker) Advance(w *history.Scratch, step history.Step, sigma []float64) history.Status {
	m, n := t.m, t.m.Deformations
	var heat Heat
	if m.Heating != nil {
		for i := range heat {
			heat[i] = step.Ramp*m.Heating.Initial[i] + step.Load*m.Heating.Added[i]
		}
	}
	if !m.traits.Viscous {
		step.Duration = math.Inf(1)
	}
	if !vec.AnyNonZero(m.Preload) {
		step.Ramp = 1
	}
	same := t.solved && step.From == t.from && heat == t.heat && step.Ramp == t.preload && step.Duration == t.duration &&
		(step.Care == history.Elastic) == (t.care == history.Elastic) && step.Level == t.levelled
	if !same || !slices.Equal(step.E, t.e) || t.status.Rough && step.Care == history.Exact {
		warm := t.solved && slices.Contains(t.flowing, true)
		t.from, t.heat, t.preload, t.duration, t.care = step.From, heat, step.Ramp, step.Duration, step.Care
		t.still, t.levelled = t.changesNothing(step.E), step.Level
		moved := t.guess(step.E, warm && !t.still)
		copy(t.e, step.E)
		if t.drift += moved / t.force; same && warm && !t.still && !t.status.Rough && t.drift < tolerance {
			t.slide(w)
		} else {
			t.solve(w, warm)
		}
	}
	for k := range n {
		// The engine takes the whole preload for granted.
		if sigma[k] = t.sigma[k] + (1-t.preload)*m.Preload[k]; m.Damping != nil && step.Rate != nil {
			sigma[k] += vec.Dot(step.Rate[:n], m.Damping[k*n:])
		}
	}
	return t.status
}

// changesNothing reports whether the step ends as its record did. Its Own holds the heat and the preload.
func (t *tracker) changesNothing(e []float64) bool {
	if t.from == nil || t.duration > 0 && !math.IsInf(t.duration, 1) {
		return false
	}
	own := t.from.Own
	return slices.Equal(t.from.E, e) && Heat(own) == t.heat && own[len(t.heat)] == t.preload
}

// guess starts y from the record or, if warm and that lies nearer, from the last solution along its slopes.
// It then returns the distance from that, as the root of twice an energy, and otherwise +Inf.
func (t *tracker) guess(e []float64, warm bool) float64 {
	n, fromLast, fromRecord := len(e), 0.0, 0.0
	for k := 0; warm && k < n; k++ {
		committed, stiffness := 0.0, t.m.Stiffness[k*(t.m.stresses()+1)]
		if t.from != nil {
			committed = t.from.E[k]
		}
		fromLast, fromRecord = fromLast+stiffness*(e[k]-t.e[k])*(e[k]-t.e[k]), fromRecord+stiffness*(e[k]-committed)*(e[k]-committed)
	}
	for i := range t.m.stations {
		s := &t.m.stations[i]
		y := t.y[s.first:][:s.size]
		if warm && t.flowing[i] && fromLast <= fromRecord {
			for j := range y {
				for k, slope := range t.slopes[(s.first+j)*n:][:n] {
					y[j] += slope * (e[k] - t.e[k])
				}
			}
		} else if clear(y); t.past(i) != nil {
			vec.AddScaled(y, s.root, t.past(i))
		}
	}
	if !warm || fromLast > fromRecord {
		return math.Inf(1)
	}
	return math.Sqrt(fromLast)
}

// slide takes the guess for the solution, which spares the sections the last iteration of their caller.
func (t *tracker) slide(w *history.Scratch) {
	n := t.newton(w)
	n.strainStations()
	copy(t.sigma, n.gradient)
}

func (t *tracker) past(station int) []float64 {
	if t.from == nil {
		return nil
	}
	return t.from.Blocks[station]
}

// at returns the trial of a station at the strains d.
func (t *tracker) at(station int) *Trial {
	s := &t.m.stations[station]
	t.trial = Trial{Past: t.past(station), Strain: t.strain[:s.size], Duration: t.duration, Still: t.still || t.care == history.Elastic, Level: t.level}
	for j, d := range t.d[s.first:][:s.size] {
		t.strain[j] = d / s.root
	}
	if t.m.Heating != nil {
		t.trial.Heat = &t.heat
	}
	return &t.trial
}

// solve finds the solution from the guess, and from the record if a warm guess fails.
func (t *tracker) solve(w *history.Scratch, warm bool) {
	n := t.newton(w)
	t.drift = 0
	if t.solved = n.run(); !t.solved && warm {
		t.guess(t.e, false)
		t.solved = n.run()
	}
	t.status.Hardens, t.status.Heated = t.m.traits.Hardens, t.m.Heating != nil
	if !t.solved {
		for k := range t.sigma {
			t.sigma[k] = math.NaN()
		}
	}
}

// Tangent implements history.Tracker.
func (t *tracker) Tangent(stiffness, damping []float64) {
	copy(stiffness, t.stiffness)
	if damping != nil {
		clear(damping[:len(t.stiffness)])
		copy(damping, t.m.Damping)
	}
}

// Usage implements history.Tracker.
func (t *tracker) Usage() (ratio, along float64) {
	for i := range t.m.stations {
		if s := &t.m.stations[i]; t.solved {
			if usage := s.Usage(t.at(i)); usage > ratio*(1+grazing) {
				ratio, along = usage, s.along
			}
		}
	}
	return ratio, along
}

// Firmness implements history.Tracker. The work is δE·S δE + δQ·δy, which leaves out the geometric stiffness within the member.
func (t *tracker) Firmness(w *history.Scratch, change []float64) (actual, elastic float64) {
	m, n := t.m, t.newton(w)
	r, ne, rows := &n.relieved, m.Deformations, m.stresses()
	r.evaluate(t.e, t.y)
	r.differentiate(true)
	clear(n.step)
	for i := range m.stations {
		for j := m.stations[i].first; t.flowing[i] && j < m.stations[i].first+m.stations[i].size; j++ {
			n.step[j] = vec.Dot(change, t.slopes[j*ne:])
		}
	}
	copy(r.v, change)
	m.relieve(r.v[ne:], n.step)
	for k := range rows {
		actual += vec.Dot(r.v, r.jacobian[k*len(r.v):]) * vec.Dot(r.v, r.half[k*len(r.v):])
	}
	for k := ne; k < len(r.v); k++ {
		actual -= r.v[k] * vec.Dot(r.v, r.hessian[k*len(r.v):])
	}
	for k := range ne {
		elastic += change[k] * vec.Dot(change, m.Stiffness[k*rows:])
	}
	return actual, elastic
}
