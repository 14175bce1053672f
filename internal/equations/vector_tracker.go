package equations

import (
	"math"
	"slices"

	"spacar/element"
	"spacar/internal/history"
	"spacar/internal/vec"
	"spacar/model"
)

// A vectorTracker serves a law of the public interface, whose history is one vector.
type vectorTracker struct {
	law     element.HistoryLaw
	element *model.Element
	in      element.Increment
	// virgin is the history of zeros, and trial that at the end of the increment.
	virgin, trial  []float64
	stiffness, own []float64
}

func newVectorTracker(law element.HistoryLaw, el *model.Element) *vectorTracker {
	size, n := law.HistorySize(), el.Count
	return &vectorTracker{
		law: law, element: el, in: element.Increment{E: make([]float64, n), Rate: make([]float64, n)},
		virgin: make([]float64, size), trial: make([]float64, size), stiffness: make([]float64, n*n), own: make([]float64, n*n),
	}
}

func (t *vectorTracker) Advance(_ *history.Scratch, step history.Step, sigma []float64) history.Status {
	if t.in.History, t.in.Duration = t.virgin, step.Duration; step.From != nil {
		t.in.History = step.From.Own
	}
	if math.IsInf(step.Duration, 1) {
		t.in.Duration = 0
	}
	copy(t.in.E, step.E)
	clear(t.in.Rate)
	copy(t.in.Rate, step.Rate)
	t.law.Advance(t.in, sigma, t.trial)
	return history.Status{Flows: !slices.Equal(t.trial, t.in.History), Hardens: true}
}

func (t *vectorTracker) Tangent(stiffness, damping []float64) {
	if damping == nil {
		damping = t.own
	}
	t.law.Tangent(t.in, stiffness, damping)
}

func (t *vectorTracker) Firmness(_ *history.Scratch, change []float64) (actual, elastic float64) {
	t.Tangent(t.stiffness, nil)
	actual = quadraticForm(t.stiffness, change)
	t.element.Moduli(t.in.E, t.stiffness, t.own)
	return actual, quadraticForm(t.stiffness, change)
}

func (*vectorTracker) Usage() (ratio, along float64) { return 0, 0 }

func (t *vectorTracker) Commit(*history.Scratch) *history.Record {
	return &history.Record{E: slices.Clone(t.in.E), Own: slices.Clone(t.trial), Work: t.law.Work(t.in)}
}

func quadraticForm(matrix, v []float64) (sum float64) {
	for k, value := range v {
		sum += value * vec.Dot(v, matrix[k*len(v):])
	}
	return sum
}
