package equations

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/history"
	"spacar/internal/text"
	"spacar/internal/vec"
)

// A Firmness holds stiffnesses along a step, over the elastic one.
type Firmness struct {
	// Tangent and Secant are what the material has left. The first is too stiff where a hinge has stopped on the way.
	Tangent, Secant float64
	Geometric       float64
	// Flowing is the tangent of the elements that flow, over their own elastic one, and Share the part of the elastic work that is theirs.
	Flowing, Share float64
	// Work is the whole elastic work.
	Work float64
}

// Firmness judges the way from one equilibrium to the next, which was just found and is not committed yet.
func (q Static) Firmness(from, st *State) Firmness {
	s := q.s
	floats.SubTo(q.DX, st.X, from.X)
	// secant and tangent hold the laws' second-order work, with the geometric part that a law with history has within.
	var elastic, secant, tangent, within float64
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		change := floats.SubTo(s.e[:el.Count], el.Of(st.E), el.Of(from.E))
		work := quadraticForm(p.stiffness, change)
		if tangent += work; p.memory == nil {
			elastic, secant = elastic+work, secant+work
			continue
		}
		copy(p.memory.change, change)
		secant, within = secant+vec.Dot(change, el.Of(st.Sigma))-vec.Dot(change, el.Of(from.Sigma)), within+work
	}
	s.crew.run(s, st, func(s *System, w *history.Scratch, p *part, st *State) {
		s.advance(w, p, st)
		p.memory.result[0], p.memory.result[1] = p.memory.Firmness(w, p.memory.change)
	})
	var flowing [2]float64
	for _, p := range s.remembering {
		own := p.memory.result
		if within, elastic = within-own[0], elastic+own[1]; p.memory.status.Flows {
			flowing[0], flowing[1] = flowing[0]+own[0], flowing[1]+own[1]
		}
	}
	if s.Status().Heated {
		// Free thermal strain would pass for flow.
		secant = tangent
	}
	return Firmness{
		Tangent: (tangent - within) / elastic, Secant: math.Abs(secant-within) / elastic, Geometric: (s.geometricWork(q.DX) + within) / elastic,
		Flowing: flowing[0] / flowing[1], Share: flowing[1] / elastic, Work: elastic,
	}
}

// Dissipation returns the plastic work of all elements in a committed state.
func Dissipation(st *State) (sum float64) {
	for i := range st.records {
		sum += dissipated(st, i)
	}
	return sum
}

// A Hinge is a place that flows in a mechanism.
type Hinge struct {
	// Element is an index. Along is the middle of the plastic work, as a fraction of its length, and Share the part of all that work.
	Element      int
	Along, Share float64
	// Spread says that the element flows all along.
	Spread bool
}

// leastShare is the part of the busiest element's plastic work from which another belongs to a mechanism.
const leastShare = 0.05

// Mechanism returns where the plastic work between two committed states is done, by element and from p to q.
func (s *System) Mechanism(from, to *State) (hinges []Hinge) {
	total, most := 0.0, 0.0
	for _, p := range s.remembering {
		i := p.memory.index
		before, after := RecordOf(from, i), RecordOf(to, i)
		if after == nil {
			continue
		}
		// The work near p, between, and near q.
		var zones [3]Hinge
		for j, spot := range after.Spots {
			if before != nil {
				spot.Dissipated -= before.Spots[j].Dissipated
			}
			if spot.Hinge && spot.Along == 0.5 && spot.Dissipated > 0 {
				hinges = append(hinges, Hinge{Element: i, Along: spot.Along, Share: spot.Dissipated})
				total, most = total+spot.Dissipated, max(most, spot.Dissipated)
				continue
			}
			zone := &zones[min(int(3*spot.Along), 2)]
			zone.Share, zone.Along = zone.Share+spot.Dissipated, zone.Along+spot.Dissipated*spot.Along
		}
		whole := zones[0].Share + zones[1].Share + zones[2].Share
		if total += whole; zones[1].Share > whole/5 {
			zones = [3]Hinge{{Share: whole, Along: zones[0].Along + zones[1].Along + zones[2].Along, Spread: true}}
		}
		for _, zone := range zones {
			if zone.Share > 0 {
				hinges, most = append(hinges, Hinge{i, zone.Along / zone.Share, zone.Share, zone.Spread}), max(most, zone.Share)
			}
		}
	}
	hinges = slices.DeleteFunc(hinges, func(h Hinge) bool { return h.Share < leastShare*most })
	for i := range hinges {
		hinges[i].Share /= total
	}
	return hinges
}

// DescribeMechanism names its hinges by the nodes that they lie at, and the elements that flow all along.
func (s *System) DescribeMechanism(hinges []Hinge) string {
	const mostNamed = 12
	var places, parts []string
	var spread []int
	for _, h := range hinges {
		el := &s.m.Elements[h.Element]
		if h.Spread {
			spread = append(spread, el.Number)
			continue
		}
		if h.Along == 0.5 {
			places = append(places, fmt.Sprintf("the middle of element %d", el.Number))
			continue
		}
		node := el.Nodes[0]
		if h.Along > 0.5 {
			node = el.Nodes[len(el.Nodes)/2]
		}
		places = append(places, fmt.Sprintf("node %d in element %d", s.m.Nodes[node].Number, el.Number))
	}
	if extra := len(places) - mostNamed; extra > 0 {
		places = append(places[:mostNamed], fmt.Sprintf("and %d more", extra))
	}
	if places != nil {
		parts = append(parts, "plastic hinges at "+strings.Join(places, ", "))
	}
	if spread != nil {
		parts = append(parts, "yielding all along "+text.Numbered("element", spread))
	}
	return strings.Join(parts, "; ")
}
