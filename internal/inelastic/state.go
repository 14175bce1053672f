// Package inelastic says what yielding, residual stress and heat have made of the elements in one state.
//
// A run takes that from the records of their laws, with Of, and stores it in the tables of table.go.
// Whatever shows the results reads it back from those, since no formula gives it from the section forces.
package inelastic

import (
	"math"
	"slices"

	"spacar/internal/equations"
	"spacar/internal/history"
	"spacar/internal/plastic"
	"spacar/model"
)

// A State runs beside a model's elements, with nil for one whose stress is the elastic one. A nil State has none but those.
type State []*Element

// An Element is one whose stress does not follow from its section forces.
type Element struct {
	// Peak is nil where the stress is not known. ByMaterial has one for each material, in a run.
	Peak       *history.Peak
	ByMaterial []history.Peak
	Sections   []Section
	// Kinks are the plastic rotations that lie in the very ends, about y′ and z′, at p and at q.
	// Each turns the node's section into that beside it.
	Kinks [2][2]float64
}

// A Section is a place along an element at which its law is followed.
type Section struct {
	// VonMises and Strain are the largest stress and equivalent plastic strain in it.
	// Dissipated is the plastic work of the length for which it stands.
	Along, VonMises, Strain, Dissipated float64
	Stage                               Stage
}

// A Stage says what has become of a section.
type Stage int

// The stages.
const (
	Whole Stage = iota
	Hinge
	Broken
)

// CanYield reports whether an element has a law of this package.
func CanYield(el *model.Element) bool { return el.Describe().Spec.Inelastic != nil }

// Any reports whether some element of a model has.
func Any(m *model.Model) bool {
	return slices.ContainsFunc(m.Elements, func(el model.Element) bool { return CanYield(&el) })
}

// HasFibres reports whether an element yields fibre by fibre.
func HasFibres(el *model.Element) bool {
	return CanYield(el) && el.Describe().Spec.Inelastic.Section != nil
}

// Strain returns the largest plastic strain, with the index of its element and its section. It is NaN if only laws without fibres have flowed.
func (s State) Strain() (most float64, index int, at Section) {
	for i, own := range s {
		if strain, section := own.Strain(); strain > most*(1+1e-6) {
			most, index, at = strain, i, section
		}
	}
	if most == 0 && s.HasUnknown() {
		most = math.NaN()
	}
	return most, index, at
}

// HasUnknown reports whether the stress of some element is not known.
func (s State) HasUnknown() bool {
	return slices.ContainsFunc(s, func(own *Element) bool { return own != nil && own.Peak == nil })
}

// Dissipated returns the plastic work of all elements.
func (s State) Dissipated() (sum float64) {
	for _, own := range s {
		sum += own.Dissipated()
	}
	return sum
}

// At returns element i, or nil.
func (s State) At(i int) *Element {
	if s == nil {
		return nil
	}
	return s[i]
}

// Of returns what the laws have committed in a state.
func Of(m *model.Model, st *equations.State) (s State) {
	for i := range m.Elements {
		record, el := equations.RecordOf(st, i), &m.Elements[i]
		if record == nil || !CanYield(el) || record.Peak == nil && record.Dissipated == 0 {
			continue
		}
		if s == nil {
			s = make(State, len(m.Elements))
		}
		own := &Element{Peak: record.Peak, Sections: make([]Section, len(record.Spots))}
		// Without fibres, a section that flows is wholly plastic: a hinge, unless all others flow too.
		inPlaces := record.Peak == nil && slices.ContainsFunc(record.Spots, func(spot history.Spot) bool { return !spot.Hinge && spot.Dissipated == 0 })
		for j, spot := range record.Spots {
			spot.Hinge = spot.Hinge || inPlaces
			own.Sections[j] = sectionOf(spot, record.Peak != nil)
		}
		own.findKinks(el, record)
		s[i] = own
	}
	s.markHinges(m)
	return s
}

func sectionOf(spot history.Spot, hasFibres bool) Section {
	s := Section{Along: spot.Along, VonMises: spot.VonMises, Strain: spot.Strain, Dissipated: spot.Dissipated}
	if !hasFibres || spot.Hinge {
		s.VonMises = math.NaN()
	}
	if spot.Broken {
		s.Stage = Broken
	} else if spot.Hinge && spot.Dissipated > 0 {
		s.Stage = Hinge
	}
	return s
}

// AddMaterials finds the peaks by material of the state that s was taken from.
func (s State) AddMaterials(m *model.Model, st *equations.State) {
	var scratch history.Scratch
	for i, own := range s {
		if own == nil || own.Peak == nil {
			continue
		}
		el, record := &m.Elements[i], equations.RecordOf(st, i)
		if own.ByMaterial = []history.Peak{*own.Peak}; len(materialsOf(el)) > 1 {
			tracker := el.Element.(history.Law).NewTracker()
			tracker.Advance(&scratch, history.Step{From: record, E: record.E, Ramp: equations.Ramp(st), Load: st.Load}, make([]float64, el.Count))
			own.ByMaterial = tracker.(plastic.Survey).PeaksByMaterial()
		}
	}
}

func materialsOf(el *model.Element) []plastic.Material {
	if s := el.Describe().Spec.Section; s != nil && s.Plasticity != nil {
		return s.Plasticity.Materials
	}
	return nil
}

// Strain returns the largest equivalent plastic strain, and the section that has it. A nil Element has none, and one without fibres NaN.
func (e *Element) Strain() (most float64, at Section) {
	if e == nil {
		return 0, at
	} else if e.Peak == nil {
		return math.NaN(), at
	}
	for _, s := range e.Sections {
		// Of equals, round-off must not choose.
		if s.Strain > most*(1+1e-6) {
			most, at = s.Strain, s
		}
	}
	return most, at
}

// Dissipated returns the plastic work. A nil Element has done none.
func (e *Element) Dissipated() (sum float64) {
	if e == nil {
		return 0
	}
	for _, s := range e.Sections {
		sum += s.Dissipated
	}
	return sum
}

// Between returns the stress and the plastic strain of the section at any place, straight between those that are followed.
func (e *Element) Between(along float64) (vonMises, strain float64) {
	var before, after *Section
	for i := range e.Sections {
		s := &e.Sections[i]
		if math.IsNaN(s.VonMises) {
			continue
		}
		if s.Along <= along && (before == nil || s.Along > before.Along) {
			before = s
		}
		if s.Along >= along && (after == nil || s.Along < after.Along) {
			after = s
		}
	}
	switch {
	case before == nil && after == nil:
		return math.NaN(), math.NaN()
	case before == nil:
		return after.VonMises, after.Strain
	case after == nil || after.Along == before.Along:
		return before.VonMises, before.Strain
	}
	part := (along - before.Along) / (after.Along - before.Along)
	return before.VonMises + part*(after.VonMises-before.VonMises), before.Strain + part*(after.Strain-before.Strain)
}
