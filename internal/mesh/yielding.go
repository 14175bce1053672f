package mesh

import (
	"math"

	"spacar/element"
	"spacar/internal/inner"
	"spacar/model"
)

// The results of yielding.
const (
	FirstYield = iota
	Collapse
	Strain
	Set
	Dissipated
)

// YieldingNames are theirs.
var YieldingNames = [...]string{"load of first yield", "collapse load", "plastic strain", "permanent set", "dissipated energy"}

// Yielding holds those of one mesh. One that is not to be compared is NaN, and a collapse that was not reached +Inf.
type Yielding struct {
	// A change is taken over the value, or over Least if that is more.
	Values, Least [len(YieldingNames)]float64
	// Until bounds the states that are compared. Just short of a collapse, the least change of the load moves them far.
	Until float64
	// Loose marks, by index, the nodes between hinges without hardening. Those may share their rotation in any way.
	Loose map[int]bool
}

func (y *Yielding) compares(at float64) bool { return y == nil || at <= y.Until }

func compareYielding(coarse, fine *Yielding) (changes [len(YieldingNames)]float64) {
	for i := 0; coarse != nil && fine != nil && i < len(changes); i++ {
		from, to := coarse.Values[i], fine.Values[i]
		if math.IsNaN(from) || math.IsNaN(to) {
			continue
		}
		if changes[i] = relative(from, to); to < fine.Least[i] {
			changes[i] = math.Abs(from-to) / fine.Least[i]
		}
	}
	return changes
}

// Reach returns the largest displacement of any state, or that of the largest turn on a short arm. It is above round-off.
func (a *Answers) Reach() float64 { return max(a.shift, a.size/4*min(a.turn, 1), 1e-6*a.size) }

// Farthest returns the largest displacement and angle of rotation at some coordinates, with the numbers of their nodes.
// Those between the pieces of a beam count too, but of equals the author's go first.
func Farthest(m *model.Model, x []float64) (shift float64, shifted int, angle float64, turned int) {
	for _, node := range m.Nodes[:len(m.Nodes)-inner.Count(m)] {
		own, turn := apart(node, x, m.X0)
		if node.Kind == element.Orientation {
			turn = 4 * math.Asin(min(turn/4, 1))
		}
		if own > shift*(1+1e-6) {
			shift, shifted = own, node.Number
		}
		if turn > angle*(1+1e-6) {
			angle, turned = turn, node.Number
		}
	}
	return shift, shifted, angle, turned
}
