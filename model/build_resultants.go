package model

import (
	"fmt"
	"slices"

	"spacar/element"
	"spacar/internal/plastic"
	"spacar/internal/profile"
)

// CapacityDef lets fibre beams yield in their section forces.
type CapacityDef struct {
	Source   Source
	Elements []int
	// Law is opaque.
	Law *plastic.Capacity
}

// HingeDef gives fibre beams hinges that soften in one mode.
type HingeDef struct {
	Source   Source
	Elements []int
	// Law is opaque.
	Law *plastic.Fracture
}

// resultantLaws holds those of a definition by the index of their element.
type resultantLaws struct {
	capacities map[int]*CapacityDef
	hinges     [plastic.Modes]map[int]*HingeDef
}

func (b *builder) resolveResultantLaws() (laws resultantLaws) {
	for k, def := range b.def.Beams.Capacities {
		if def.Law != nil {
			assign(b, &laws.capacities, &b.def.Beams.Capacities[k], "capacity", def.Source, def.Elements)
		}
	}
	for k, def := range b.def.Beams.Hinges {
		if def.Law != nil {
			mode := def.Law.Mode()
			assign(b, &laws.hinges[mode], &b.def.Beams.Hinges[k], "hinge in "+mode.String(), def.Source, def.Elements)
		}
	}
	return laws
}

func assign[T any](b *builder, to *map[int]*T, def *T, what string, at Source, numbers []int) {
	if *to == nil {
		*to = map[int]*T{}
	}
	for _, number := range numbers {
		i, ok := b.element(at, number)
		if !ok {
			continue
		}
		if earlier := (*to)[i]; earlier != nil && earlier != def {
			b.warn(at, "Keep one line for each element.", "the %s of element %d is given twice; this replaces the earlier one", what, number)
		}
		(*to)[i] = def
	}
}

var resultantNames = [...]string{"N", "Vy'", "Vz'", "Mx'", "My'", "Mz'"}

// resultantSpec returns the laws of element i in its section forces, or nil if it has none.
func (c *beamCompleter) resultantSpec(i int) (spec *plastic.Spec, ok bool) {
	d, own, ok := c.elements[i], plastic.Spec{}, true
	if def := c.resultants.capacities[i]; def != nil {
		switch own.Capacity, spec = def.Law, &own; {
		case d.Type == element.WarpingFibreBeam:
			c.fail(def.Source, "Make it an FBEAM, or let its fibres yield.", "CAPACITY has no bimoment, so it does not suit element %d, an FBEAMW", d.Number)
			ok = false
		case d.Type == element.FibreBeam && def.Law.Surface == plastic.Rectangle{}:
			c.fail(def.Source, "Use SPHERE or CUBE, or make it a PLFBEAM.", "CAPACITY RECT is planar, and element %d is spatial", d.Number)
			ok = false
		default:
			ok = c.suits(i, "CAPACITY", def.Source, def.Law.Limits)
		}
	}
	for mode, defs := range c.resultants.hinges {
		if def := defs[i]; def != nil {
			own.Fractures[mode], spec, ok = *def.Law, &own, ok && c.suits(i, "SOFTHINGE", def.Source, def.Law.Ultimate)
			if c.m.hingeSources == nil {
				c.m.hingeSources = map[hingeOf]Source{}
			}
			c.m.hingeSources[hingeOf{d.Number, plastic.Mode(mode)}] = def.Source
		}
	}
	return spec, ok
}

// suits reports whether element i is a fibre beam that has the resultants with a strength.
func (c *beamCompleter) suits(i int, keyword string, at Source, strengths profile.Resultants) bool {
	d := c.elements[i]
	if _, yields := fibreUse(d.Type); !yields || isTruss(d.Type) {
		c.fail(at, "Make it an FBEAM or a PLFBEAM.", "element %d is a %s, which takes no %s", d.Number, lowerName(d.Type), keyword)
		return false
	}
	for _, k := range [...]int{profile.Vz, profile.Torque, profile.My} {
		if d.Type == element.PlanarFibreBeam && strengths[k] != 0 {
			c.fail(at, "Make that value 0. A planar beam has N, Vy' and Mz'.", "element %d is planar, so its %s has no %s", d.Number, keyword, resultantNames[k])
			return false
		}
	}
	return true
}

// checkRigidities refuses a strength in a resultant that the beam has no stiffness for.
func (c *beamCompleter) checkRigidities(i int, spec element.Spec, own *plastic.Spec) bool {
	d := c.elements[i]
	elastic, err := d.Type.Build(spec)
	if err != nil {
		// That is reported when it is built for good.
		return true
	}
	r := elastic.Describe().Rigidity(0)
	rigidities := plastic.RigiditiesOf(r.EA, r.GIt, r.EIy, r.EIz, r.ShearZ, r.ShearY)
	backed := func(at Source, strengths profile.Resultants, hardens bool) bool {
		for k, name := range resultantNames {
			switch {
			case strengths[k] == 0:
			case !(rigidities[plastic.BentBy(k)] > 0):
				if len(c.def.Unread) == 0 {
					c.fail(at, "Give it with ESTIFF, SECTION or PROFILE, or make that strength 0.", "element %d has a strength in %s, but no stiffness", d.Number, name)
				}
				return false
			case hardens && rigidities[k] == 0:
				c.fail(at, "Give ESTIFF its shear term, or make that capacity 0.", "element %d is rigid in shear, so its hardening in %s has no rigidity to be a part of", d.Number, name)
				return false
			}
		}
		return true
	}
	if def := c.resultants.capacities[i]; def != nil && !backed(def.Source, def.Law.Limits, def.Law.Hardening > 0) {
		return false
	}
	for mode, f := range own.Fractures {
		if f.Energy > 0 && !backed(c.resultants.hinges[mode][i].Source, f.Ultimate, false) {
			return false
		}
	}
	return true
}

// hingeOf names the hinges of one of the author's elements in a mode.
type hingeOf struct {
	number int
	mode   plastic.Mode
}

// noteCuts says what a hinge in shear or tension leaves whole.
func (b *builder) noteCuts() {
	if i := slices.IndexFunc(b.def.Beams.Hinges, func(h HingeDef) bool { return h.Law != nil && h.Law.Mode() != plastic.Bending }); i >= 0 {
		b.note(b.def.Beams.Hinges[i].Source, "", "each mode of a hinge fails by itself, so a beam that has broken in %v still carries its other section forces", b.def.Beams.Hinges[i].Law.Mode())
	}
}

// checkHinges refuses the elements, as they are divided, that would snap back between held ends.
func (b *builder) checkHinges() {
	if b.failed || b.m.hingeSources == nil {
		return
	}
	for _, el := range b.m.Whole().Elements {
		d, count := el.Describe(), 1
		if !d.Spec.Inelastic.HasHinges() {
			continue
		}
		if division := b.m.DivisionOf(el.Number); division != nil {
			count = len(division.Pieces)
		}
		r := d.Rigidity(0)
		rigidities := plastic.RigiditiesOf(r.EA, r.GIt, r.EIy, r.EIz, r.ShearZ, r.ShearY)
		snapsIn := func(pieces int) int {
			flexibility := rigidities.AgainstHinges(d.Length / float64(pieces))
			return slices.IndexFunc(d.Spec.Inelastic.Fractures[:], func(f plastic.Fracture) bool { return f.Steepness(flexibility) >= 1 })
		}
		if snapsIn(count) < 0 {
			continue
		}
		const mostPieces = 1000
		needed := count + 1
		for needed <= mostPieces && snapsIn(needed) >= 0 {
			needed++
		}
		mode, advice := plastic.Mode(snapsIn(needed-1)), fmt.Sprintf("Add DIVIDE %d %d to block 1, or raise the fracture energy.", needed, el.Number)
		if needed > mostPieces {
			advice = fmt.Sprintf("Check the fracture energy and its unit: a DIVIDE into %d would not do.", mostPieces)
		}
		b.fail(b.m.hingeSources[hingeOf{el.Number, mode}], advice,
			"element %d is too long for its hinge in %v, which softens so steeply that the element would snap back", el.Number, mode)
	}
}
