package model

import (
	"fmt"
	"math"
	"slices"

	"spacar/element"
	"spacar/internal/fibre"
	"spacar/internal/pieces"
	"spacar/internal/plastic"
	"spacar/internal/section"
	"spacar/internal/text"
	"spacar/internal/vec"
)

// fibreUse returns which resultants load the fibres of a type, if it can yield.
func fibreUse(t *element.Type) (use fibre.Use, ok bool) {
	switch t {
	case element.PlanarFibreBeam:
		return fibre.Planar, true
	case element.FibreBeam:
		return fibre.Spatial, true
	case element.WarpingFibreBeam:
		return fibre.Warping, true
	}
	return fibre.Bar, isTruss(t)
}

// applyPlasticity says how element i yields, once its spec has its profile.
func (c *beamCompleter) applyPlasticity(i int, spec *element.Spec) bool {
	own, ok := c.resultantSpec(i)
	if own == nil {
		return c.applyFibres(i, spec, false)
	}
	if !ok || !c.checkRigidities(i, *spec, own) {
		return false
	}
	if own.Capacity != nil {
		heating, at := c.heatingOf(i, fibre.Spatial)
		if spec.Inelastic = own; heating != nil {
			c.fail(at, "Let its fibres yield instead.", "element %d has a CAPACITY, so it takes no temperature", c.elements[i].Number)
		}
		return heating == nil
	}
	if ok = c.applyFibres(i, spec, true); spec.Inelastic != nil {
		own.Section, own.Heating = spec.Inelastic.Section, spec.Inelastic.Heating
	}
	spec.Inelastic = own
	return ok
}

// applyFibres gives element i those of its profile. One that has hinges needs none.
func (c *beamCompleter) applyFibres(i int, spec *element.Spec, hinged bool) bool {
	d, s := c.elements[i], spec.Section
	use, yields := fibreUse(d.Type)
	heating, heatedAt := c.heatingOf(i, use)
	switch {
	case heating != nil && (!yields || s == nil):
		c.fail(heatedAt, "Make it an FBEAM, a PLFBEAM or a truss, and give it a PROFILE.", "element %d takes no temperature", d.Number)
		return false
	case heating != nil && !s.Plasticity.FeelsHeat():
		c.fail(heatedAt, "Give its materials an EXPANSION, or HOT.", "the temperature of element %d changes nothing in profile %d", d.Number, s.Number)
		return false
	case !yields || c.def.KinematicsOnly || s == nil && (hinged || isTruss(d.Type)):
		return true
	case s == nil:
		if len(c.def.Unread) == 0 {
			c.fail(d.Source, "Give it a PROFILE, with a SHAPE or an OUTLINE whose MATERIAL has a YIELD. SECTION and ESTIFF have no fibres, and need a CAPACITY or a SOFTHINGE.",
				"element %d is a %s without a profile", d.Number, lowerName(d.Type))
		}
		return false
	case !s.Plasticity.Yields() && heating == nil:
		if !isTruss(d.Type) && !hinged && c.isFirst(s, "elastic") {
			c.warn(c.profiles[i].Source, "Give a material of it a YIELD.", "no material of profile %d yields, so its fibre beams stay elastic", s.Number)
		}
		return true
	}
	law, set, err := s.Fibres(use)
	if err != nil {
		if c.isFirst(s, "refused") {
			c.fail(c.profiles[i].Source, "Simplify it, or use elastic beams.", "profile %d cannot yield: %v", s.Number, err)
		}
		return false
	}
	c.checkFibres(c.profiles[i].Source, s, set)
	spec.Inelastic = &plastic.Spec{Section: law, Heating: heating}
	return true
}

// A remark is something that is said once of a profile.
type remark struct {
	section *section.Coupled
	about   string
}

func (c *beamCompleter) isFirst(s *section.Coupled, about string) bool {
	first := !slices.Contains(c.remarks, remark{s, about})
	if first {
		c.remarks = append(c.remarks, remark{s, about})
	}
	return first
}

func (c *beamCompleter) checkFibres(at Source, s *section.Coupled, set *fibre.Set) {
	const promised, noticeable = 1e-3, 0.02
	if set.Error > promised && c.isFirst(s, "coarse") {
		c.warn(at, "Leave out its smallest details.", "profile %d: its fibres have met their limit, so a plastic moment may be off by %.2g%%", s.Number, 100*set.Error)
	}
	weakest, strongest := math.Inf(1), 0.0
	for _, m := range s.Plasticity.Materials {
		weakest, strongest = min(weakest, m.Yield()), max(strongest, m.Yield())
	}
	if set.Shears > 1 && strongest > 5*weakest && c.isFirst(s, "unlike") {
		c.note(at, "", "the materials of profile %d differ much in strength, so its torque can be some 7%% high while only the weaker has yielded", s.Number)
	}
	largest := 0.0
	for _, line := range s.Plasticity.Residual {
		largest = max(largest, vec.Largest(line.Stress))
	}
	if set.Unbalanced > noticeable*largest && largest > 0 && c.isFirst(s, "unbalanced") {
		c.warn(at, "Check the RESIDUAL lines: tension and compression must cancel, in force and in moment.",
			"the residual stress of profile %d is not in balance, so up to %.3g of it is left out", s.Number, set.Unbalanced)
	}
	beyond := func(f fibre.Fibre) bool { return math.Abs(f.Residual) >= s.Plasticity.Materials[f.Material].Yield() }
	if largest > 0 && c.isFirst(s, "strong") && (slices.ContainsFunc(set.Fibres, beyond) || slices.ContainsFunc(set.Gauges, beyond)) {
		c.fail(at, "Check the RESIDUAL lines, and their unit.", "the residual stress of profile %d reaches the yield stress", s.Number)
	}
}

// heatingOf returns nil for an element without a temperature.
func (c *beamCompleter) heatingOf(i int, use fibre.Use) (heating *plastic.Heating, at Source) {
	var own plastic.Heating
	for k, v := range [2]Values{c.temperature(i), c.addedTemperature(i)} {
		heat := [2]*plastic.Heat{&own.Initial, &own.Added}[k]
		if copy(heat[:], v.Values); *heat == (plastic.Heat{}) {
			continue
		}
		if heating, at = &own, v.Source; use == fibre.Planar && heat[2] != 0 || isTruss(c.elements[i].Type) && (heat[1] != 0 || heat[2] != 0) {
			c.fail(at, "Make that slope 0.", "element %d cannot bend the way in which its temperature slopes", v.Number)
		}
	}
	return heating, at
}

// checkFibreBeams warns of rigid deformations, whose stress no fibre feels.
func (b *builder) checkFibreBeams() {
	if b.failed {
		return
	}
	var partly []int
	var first *Element
	for i := range b.m.Elements {
		el := &b.m.Elements[i]
		if el.Describe().Spec.Inelastic != nil && slices.Contains(b.m.EClass[el.Start:][:el.Count], Fixed) {
			if partly = append(partly, el.Number); first == nil {
				first = el
			}
			if d := el.Describe(); b.m.EClass[el.Start] == Fixed && el.Count > 1 {
				// It has been built before, so this cannot fail.
				d.Spec.Inelastic.Inextensible = true
				el.Element, _ = d.Type.Build(d.Spec)
			}
		}
	}
	if first == nil {
		return
	}
	k := slices.Index(b.m.EClass[first.Start:][:first.Count], Fixed)
	what := "its stress does not count towards yield"
	if kind, _ := pieces.KindOf(first.Describe().Type, k); kind == pieces.Elongation && first.Count > 1 {
		what = "its normal force does not count towards yield, and neither flow nor heat changes its length"
	}
	b.warn(first.Source, fmt.Sprintf("Release all deformations of %s, with DYNE or RLSE.", text.Numbered("element", partly)),
		"element %d is rigid in deformation %d (%s), so %s", first.Number, k+1, first.Describe().Type.Deformations[k], what)
}
