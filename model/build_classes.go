package model

import (
	"slices"

	"spacar/element"
	"spacar/internal/pieces"
)

func (b *builder) classify() {
	b.m.XClass = slices.Repeat([]Class{Calculable}, len(b.m.X0))
	for _, node := range b.m.Nodes {
		if node.Kind.IsElastic() {
			b.m.XClass[node.Start] = Dynamic
		}
	}
	for i, el := range b.m.Elements {
		t := b.elements[i].Type
		rigid := el.Count - t.Calculable
		if pieces.IsANCF(t) {
			rigid = 0
		}
		for k := rigid; k < el.Count; k++ {
			b.m.EClass[el.Start+k] = Calculable
		}
	}

	// These hold the classification that each variable has had, as its index plus one.
	xNamed, eNamed := make([]int32, len(b.m.XClass)), make([]int32, len(b.m.EClass))
	for k, c := range b.def.Classes {
		if b.holdsNothing(c) {
			continue
		}
		classes, named := b.m.XClass, xNamed
		if c.Deformation {
			classes, named = b.m.EClass, eNamed
		}
		first, end := b.classified(c)
		for i := first; i < end; i++ {
			if named[i] == 0 || b.overrules(c, b.def.Classes[named[i]-1], Variable{c.Deformation, i}) {
				classes[i], named[i] = c.Class, int32(k+1)
			}
		}
	}
}

// classified returns the range of x or e to which a classification applies.
func (b *builder) classified(c Classification) (first, end int) {
	start, count, ok := b.span(c.Source, c.Quantity)
	if !ok {
		return 0, 0
	}
	if c.Class > Dynamic {
		b.fail(c.Source, "", "there is no class %d", uint8(c.Class))
		return 0, 0
	}
	first, end = start, start+count
	if c.Deformation {
		end -= b.elements[b.elementAt[c.Number]-1].Type.Calculable
	} else if b.kindOf(c.Number) == element.Orientation {
		first++
	}
	if c.Index == 0 {
		return first, end
	}
	v, ok := b.variable(c.Source, c.Quantity)
	switch {
	case !ok:
	case v.Index < end:
		return v.Index, v.Index + 1
	case c.Class != Calculable && !slices.Contains(b.elements[b.elementAt[c.Number]-1].Type.Nodes, element.Warping):
		b.warn(c.Source, "Leave it out.", "%v is always calculable, and stays so", c.Quantity)
	case c.Class != Calculable:
		b.warn(c.Source, "Classify the warping node instead.", "%v is always calculable, and stays so", c.Quantity)
	}
	return 0, 0
}

// overrules judges a variable that is named twice, and reports whether the later class holds.
func (b *builder) overrules(later, earlier Classification, v Variable) bool {
	if later.Class == earlier.Class {
		return false
	}
	low, high := min(later.Class, earlier.Class), max(later.Class, earlier.Class)
	if low == Calculable {
		b.warn(later.Source, "A DOF need not be released as well.",
			"%v is %v here and %v %s; it is taken as %v", b.m.Quantity(v), later.Class, earlier.Class, before(earlier.Source), high)
		return later.Class == high
	}
	b.fail(later.Source, "Keep one of the two.", "%v is %v here and %v %s", b.m.Quantity(v), later.Class, earlier.Class, before(earlier.Source))
	return false
}

// require reports a variable whose class is not among those allowed.
func (b *builder) require(at Source, v Variable, use, advice string, allowed ...Class) bool {
	class := b.m.Class(v)
	if slices.Contains(allowed, class) {
		return true
	}
	if q := b.m.Quantity(v); !b.unread[q.Number] {
		b.fail(at, advice, "%v is %v, so it cannot %s", q, class, use)
	}
	return false
}
