package inelastic

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/plastic"
	"spacar/model"
)

const (
	// A section with fibres is a hinge from this plastic strain on, in yield strains. A rectangle then has 98% of its plastic moment.
	hingeStrain = 3
	// Its strain must also stand out from that of its neighbours by this factor.
	standsOut = 1.02
)

// yieldStrain returns the least of an element's materials, or +Inf.
func yieldStrain(el *model.Element) float64 {
	least := math.Inf(1)
	for _, m := range materialsOf(el) {
		least = min(least, m.Yield()/m.E)
	}
	return least
}

// Hardens reports whether the section of an element still gains strength at a plastic strain.
func Hardens(el *model.Element, strain float64) bool {
	return slices.ContainsFunc(materialsOf(el), func(m plastic.Material) bool {
		if m.Hardening == nil || m.Kinematic > 0 {
			return true
		}
		_, slope := m.Hardening.At(strain)
		return slope > 0
	})
}

// EndNode returns the index of the position node at p for 0, and at q for 1.
func EndNode(el *model.Element, end int) int { return el.Nodes[end*len(el.Describe().Type.Nodes)/2] }

// withFibres returns the sections that have them, from p to q.
func (e *Element) withFibres() (row []*Section) {
	for i := range e.Sections {
		if !math.IsNaN(e.Sections[i].VonMises) {
			row = append(row, &e.Sections[i])
		}
	}
	return row
}

// atEnd returns the outermost section of a row, and its neighbour.
func atEnd(row []*Section, end int) (outer, inner *Section) {
	if end == 0 {
		return row[0], row[1]
	}
	return row[len(row)-1], row[len(row)-2]
}

// markHinges finds the sections at which the plastic strain has a summit, also across the nodes.
func (s State) markHinges(m *model.Model) {
	// risesFrom holds, by node, the highest strain of an element whose strain does not fall away from there.
	rows, risesFrom := make([][]*Section, len(s)), map[int]float64{}
	for i, own := range s {
		if own == nil {
			continue
		}
		rows[i] = own.withFibres()
		for end := 0; end < 2 && len(rows[i]) > 1; end++ {
			if outer, inner := atEnd(rows[i], end); standsOut*inner.Strain >= outer.Strain {
				node := EndNode(&m.Elements[i], end)
				risesFrom[node] = max(risesFrom[node], inner.Strain)
			}
		}
	}
	for i, row := range rows {
		el := &m.Elements[i]
		for j := 0; j < len(row) && len(row) > 1; j++ {
			beside := func(end int) float64 {
				if k := j + 2*end - 1; 0 <= k && k < len(row) {
					return row[k].Strain
				}
				return risesFrom[EndNode(el, end)]
			}
			if own := row[j]; own.Stage == Whole && own.Strain > max(hingeStrain*yieldStrain(el), standsOut*max(beside(0), beside(1))) {
				own.Stage = Hinge
			}
		}
	}
}

// UnresolvedWork returns the plastic work of the hinges at an element's ends that harden, and yet hardly reach the
// next section. Such a hinge has a length of its own, and takes that of its section instead.
func (e *Element) UnresolvedWork(el *model.Element) (work float64) {
	const reaches = 0.1
	row := e.withFibres()
	for end := 0; end < 2 && len(row) > 1; end++ {
		if outer, inner := atEnd(row, end); outer.Stage == Hinge && inner.Strain < reaches*outer.Strain && Hardens(el, outer.Strain) {
			work += outer.Dissipated
		}
	}
	return work
}

// FreeHinges returns the indices of the orientation nodes beside which an element has a hinge without hardening.
func (e *Element) FreeHinges(el *model.Element) (nodes []int) {
	capacity := el.Describe().Spec.Inelastic.Capacity
	for _, s := range e.Sections {
		free := s.Strain > yieldStrain(el) && !Hardens(el, s.Strain) || capacity != nil && capacity.Hardening == 0 && s.Dissipated > 0
		if node := 1 + int(s.Along)*len(el.Describe().Type.Nodes)/2; free && (s.Along == 0 || s.Along == 1) && !slices.Contains(nodes, el.Nodes[node]) {
			nodes = append(nodes, el.Nodes[node])
		}
	}
	return nodes
}

// bendings lists a beam's deformations of bending, by end and axis, or −1.
func bendings(el *model.Element) [2][2]int {
	switch t := el.Describe().Type; {
	case len(t.Nodes) < 4:
		return [2][2]int{{-1, -1}, {-1, -1}}
	case t.Nodes[0].IsPlanar():
		return [2][2]int{{-1, 1}, {-1, 2}}
	}
	return [2][2]int{{2, 4}, {3, 5}}
}

// sense returns the sign of the kink that a positive deformation of bending stands for.
func sense(el *model.Element, end int) float64 {
	if el.Describe().Type.Nodes[0].IsPlanar() == (end == 0) {
		return -1
	}
	return 1
}

// findKinks gives each end the part of its plastic rotation that is done in its own section.
func (e *Element) findKinks(el *model.Element, record *history.Record) {
	// Even flow gives an end's section this part of the work of its half.
	const even = 0.1
	for end, axes := range bendings(el) {
		var own, half float64
		for _, s := range e.Sections {
			switch way := math.Abs(s.Along - float64(end)); {
			case way == 0:
				own, half = own+s.Dissipated, half+s.Dissipated
			case way < 0.5:
				half += s.Dissipated
			case way == 0.5:
				half += s.Dissipated / 2
			}
		}
		for axis, k := range axes {
			if k >= 0 && k < len(record.Set) && own > even*half {
				e.Kinks[end][axis] = sense(el, end) * (own/half - even) / (1 - even) * record.Set[k] / el.Describe().Length
			}
		}
	}
}

// WithoutKinks returns the deformations less what lies in the hinges at the ends, which no shape of an element has to follow.
func (s State) WithoutKinks(m *model.Model, e []float64) []float64 {
	if s == nil {
		return e
	}
	smooth := slices.Clone(e)
	for i, own := range s {
		if own == nil {
			continue
		}
		el := &m.Elements[i]
		for end, axes := range bendings(el) {
			for axis, k := range axes {
				if l := el.Describe().Length; k >= 0 {
					angle := math.Asin(max(-1, min(e[el.Start+k]/l, 1)))
					smooth[el.Start+k] = l * math.Sin(angle-sense(el, end)*own.Kinks[end][axis])
				}
			}
		}
	}
	return smooth
}

// NamePlace words a fraction of the length of the author's element with this number.
func NamePlace(m *model.Model, number int, along float64) string {
	whole := m.Whole()
	if i, found := whole.ElementIndex(number); found && (along == 0 || along == 1) {
		return fmt.Sprintf("node %d in element %d", whole.Nodes[EndNode(&whole.Elements[i], int(along))].Number, number)
	}
	return fmt.Sprintf("%.0f%% of element %d", 100*along, number)
}
