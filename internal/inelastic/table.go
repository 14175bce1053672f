package inelastic

import (
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/plastic"
	"spacar/internal/vec"
	"spacar/model"
)

// The widths of the two tables. docs/file-formats.md names their columns.
const ElementColumns, SectionColumns = 11, 6

// Tables writes the states of one model, in the same shape for all.
type Tables struct {
	m *model.Model
	// stations is by element, and nil for one that cannot yield.
	stations [][]float64
}

// NewTables returns nil for a model in which nothing can yield.
func NewTables(m *model.Model) *Tables {
	if !Any(m) {
		return nil
	}
	t := &Tables{m: m, stations: make([][]float64, len(m.Elements))}
	for i := range m.Elements {
		if law, ok := m.Elements[i].Element.(history.Law); ok {
			if survey, ok := law.NewTracker().(plastic.Survey); ok {
				t.stations[i] = survey.Stations()
			}
		}
	}
	return t
}

// Rows returns one for each element that can yield, and one for each of their sections.
func (t *Tables) Rows(s State) (elements, sections []float64) {
	nan := math.NaN()
	for i, stations := range t.stations {
		if stations == nil {
			continue
		}
		own, number, inelastic := s.At(i), float64(t.m.Elements[i].Number), 1.0
		if own == nil {
			own, inelastic = &Element{}, 0
		}
		p, k := own.Peak, &own.Kinks
		if p == nil {
			p = &history.Peak{VonMises: nan, Along: nan, Y: nan, Z: nan}
		}
		elements = append(elements, number, inelastic, p.VonMises, p.Along, p.Y, p.Z, float64(p.Material), k[0][0], k[0][1], k[1][0], k[1][1])
		for j, along := range stations {
			at := Section{Along: along, VonMises: nan}
			if j < len(own.Sections) {
				at = own.Sections[j]
			}
			sections = append(sections, number, at.Along, at.VonMises, at.Strain, at.Dissipated, float64(at.Stage))
		}
	}
	return elements, sections
}

// FromRows undoes Rows. It reports false if they are not those of this model.
func FromRows(m *model.Model, elements, sections []float64) (s State, ok bool) {
	if len(elements)%ElementColumns != 0 || len(sections)%SectionColumns != 0 {
		return nil, false
	}
	s = make(State, len(m.Elements))
	for row := range slices.Chunk(elements, ElementColumns) {
		i, found := m.ElementIndex(int(row[0]))
		if !found || !vec.Finite(row[7:]...) {
			return nil, false
		}
		if row[1] == 0 {
			continue
		}
		if s[i] = (&Element{Kinks: [2][2]float64{{row[7], row[8]}, {row[9], row[10]}}}); vec.Finite(row[2:7]...) {
			s[i].Peak = &history.Peak{VonMises: row[2], Along: row[3], Y: row[4], Z: row[5], Material: int(row[6])}
		}
	}
	for row := range slices.Chunk(sections, SectionColumns) {
		i, found := m.ElementIndex(int(row[0]))
		if !found || !vec.Finite(row[1], row[3], row[4]) || math.IsInf(row[2], 0) {
			return nil, false
		}
		if s[i] != nil {
			s[i].Sections = append(s[i].Sections, Section{row[1], row[2], row[3], row[4], Stage(row[5])})
		}
	}
	return s, true
}

// Unknown returns the state in which no element that can yield has a known stress.
func Unknown(m *model.Model) State {
	s := make(State, len(m.Elements))
	for i := range s {
		if CanYield(&m.Elements[i]) {
			s[i] = &Element{}
		}
	}
	return s
}
