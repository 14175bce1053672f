package mesh

import (
	"math"
	"slices"

	"spacar/element"
	"spacar/internal/inner"
	"spacar/model"
)

// Answers are what is compared between meshes.
type Answers struct {
	// Frequencies leave out the free motions, and are nil if none were sought; Factors likewise.
	Frequencies, Factors []float64
	// FactorLimit is that beyond which a factor means nothing.
	FactorLimit float64
	// Critical holds the loads of the critical points of a path.
	Critical []float64
	Unstable bool
	// Onset, unless zero, is the factor at which the model turns unstable before it buckles.
	Onset float64
	// Stress is the peak, or NaN.
	Stress float64
	// Others are further numbers that must converge.
	Others []float64
	// Yielding is nil for a model that cannot yield.
	Yielding *Yielding

	states []state
	// size is the model's. shift and turn are the largest motion of any node.
	size, shift, turn float64
	// nodes are the author's.
	nodes []model.Node
}

type state struct {
	// at is the time, or how far the load has gone up and down.
	at float64
	// shift is the largest of any node.
	shift       float64
	x           []float64
	compliances []Compliance
}

// NewAnswers returns empty ones for a model of this size.
func NewAnswers(m *model.Model, size float64) *Answers {
	whole := m.Whole()
	return &Answers{Stress: math.NaN(), size: size, nodes: whole.Nodes[:len(whole.Nodes)-inner.Count(whole)]}
}

// AddState takes in the coordinates at a time or load, with the diagonal of the compliance at each probe.
func (a *Answers) AddState(m *model.Model, at float64, x []float64, compliances []Compliance) {
	last := a.nodes[len(a.nodes)-1]
	s := state{at: at, x: slices.Clone(x[:last.Start+last.Kind.Size()]), compliances: compliances}
	for _, node := range m.Nodes {
		shift, turn := apart(node, x, m.X0)
		s.shift, a.turn = max(s.shift, shift), max(a.turn, turn)
	}
	a.states, a.shift = append(a.states, s), max(a.shift, s.shift)
}

// apart returns how far a node lies from itself in another configuration, or by about what angle it is turned.
func apart(node model.Node, x, y []float64) (shift, turn float64) {
	square := 0.0
	for i := node.Start; i < node.Start+node.Kind.Size(); i++ {
		square += (x[i] - y[i]) * (x[i] - y[i])
	}
	switch {
	case node.Kind.IsPosition():
		return math.Sqrt(square), 0
	case node.Kind == element.Orientation:
		return 0, 2 * math.Sqrt(square)
	case node.Kind == element.PlanarOrientation || node.Kind.IsSlope():
		return 0, math.Sqrt(square)
	}
	return 0, 0
}
