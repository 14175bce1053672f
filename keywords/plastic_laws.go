package keywords

import (
	"cmp"
	"slices"

	"spacar/internal/fibre"
	"spacar/internal/plastic"
	"spacar/internal/profile"
	"spacar/internal/section"
	"spacar/model"
)

// A law is a statement about what a material does beyond its elasticity. Those may stand in any order.
type law struct {
	at       model.Source
	keyword  string
	material int
	kind     lawKind
	apply    func(m *plastic.Material, elastic *profile.Material)
}

// A lawKind says what a law needs before it.
type lawKind int

const (
	yieldFirst lawKind = iota
	standsAlone
	needsYield
)

type residualLine struct {
	at      model.Source
	profile int
	fibre.Line
}

func (c *call) addLaw(kind lawKind, apply func(m *plastic.Material, elastic *profile.Material)) {
	book := c.book()
	book.laws = append(book.laws, law{c.place(0), c.keyword.name, c.whole(0), kind, apply})
}

// replaceHardening adds a law that takes the place of linear isotropic hardening.
func (c *call) replaceHardening(from func(yield float64) plastic.Hardening) {
	r, at, name := c.reader, c.at, c.keyword.name
	c.addLaw(needsYield, func(m *plastic.Material, elastic *profile.Material) {
		if linear, ok := m.Hardening.(plastic.Linear); !ok || linear.Modulus != 0 {
			r.fail(at, "Keep one: the isotropic modulus of YIELD, LUDWIK or HARDENING.", "material %d has an isotropic hardening beside this %s", elastic.Number, name)
		}
		m.Hardening = from(m.Yield())
	})
}

// materialLaws returns them by the number of the material.
func (r *reader) materialLaws() map[int]plastic.Material {
	type key struct {
		keyword  string
		material int
	}
	book, given, laws := r.profiles, map[key]model.Source{}, map[int]plastic.Material{}
	slices.SortStableFunc(book.laws, func(a, b law) int { return cmp.Compare(a.kind, b.kind) })
	for _, l := range book.laws {
		elastic, m := r.material(l.at, l.material), laws[l.material]
		switch earlier, twice := given[key{l.keyword, l.material}]; {
		case elastic == nil:
		case twice:
			r.fail(l.at, "Keep one of the two.", "the %s of material %d is given twice, first at line %d", l.keyword, l.material, earlier.Line)
		case l.kind == needsYield && m.Hardening == nil:
			if r.errors == nil {
				r.fail(l.at, "Give it a YIELD too.", "material %d has a %s, and no yield stress", l.material, l.keyword)
			}
		default:
			l.apply(&m, elastic)
			given[key{l.keyword, l.material}], laws[l.material] = l.at, m
		}
	}
	for _, line := range book.residuals {
		if book.pieces[line.profile] == nil && !r.wasUnread(line.profile) {
			r.fail(line.at, "Give it an OUTLINE, a SHAPE or a WALL, or check the number.", "profile %d is not defined", line.profile)
		}
	}
	return laws
}

// addPlasticity gives a solved profile its laws and its residual stress.
func (r *reader) addPlasticity(s *section.Coupled, laws map[int]plastic.Material) {
	var lines []fibre.Line
	var at model.Source
	for _, line := range r.profiles.residuals {
		if line.profile == s.Number {
			lines, at = append(lines, line.Line), line.at
		}
	}
	if len(laws) > 0 {
		s.Plasticity = section.NewPlasticity(s.Regions, laws, lines)
	}
	if lines != nil && !s.Plasticity.Yields() && r.errors == nil {
		r.warn(at, "Give a material of it a YIELD.", "no material of profile %d yields, so its residual stress is left out", s.Number)
	}
}
