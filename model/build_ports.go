package model

import (
	"slices"

	"spacar/element"
)

func (b *builder) addPorts() {
	anyClass := func(PortDef, Variable) {}
	b.m.Inputs = b.ports(b.def.Inputs, "input", b.checkInput)
	b.m.Outputs = b.ports(b.def.Outputs, "output", b.checkOutput)
	b.m.Nominals = b.ports(b.def.Nominals, "nominal input", anyClass)
	b.m.References = b.ports(b.def.References, "reference output", anyClass)
	b.addProbes()
}

// ports orders a vector, whose positions must run from 1 without a gap.
func (b *builder) ports(defs []PortDef, what string, check func(PortDef, Variable)) []Port {
	defs = slices.Clone(defs)
	slices.SortStableFunc(defs, func(x, y PortDef) int { return x.Position - y.Position })
	var ports []Port
	var previous PortDef
	for _, d := range defs {
		const advice = "Number them 1, 2, 3 and so on."
		switch {
		case d.Aspect < Value || d.Aspect > Dual:
			b.fail(d.Source, "", "%s %d has an unknown aspect", what, d.Position)
		case d.Position < 1:
			b.fail(d.Source, advice, "there is no %s number %d", what, d.Position)
			continue
		case d.Position == previous.Position:
			b.fail(d.Source, advice, "%s %d is given twice, first %s", what, d.Position, before(previous.Source))
		case d.Position > previous.Position+1 && !b.unread[previous.Position+1]:
			b.fail(d.Source, advice, "there is a gap in the numbers: %s %d is missing before %s %d", what, previous.Position+1, what, d.Position)
		}
		previous = d
		if v, ok := b.variable(d.Source, d.Quantity); ok {
			check(d, v)
			ports = append(ports, Port{v, d.Aspect})
		}
	}
	return ports
}

func (b *builder) checkInput(d PortDef, v Variable) {
	switch {
	case d.Aspect != Dual:
		b.require(d.Source, v, "be an input motion", "Declare it with INPUTX or INPUTE among the kinematics.", Prescribed)
	case d.Deformation:
		b.require(d.Source, v, "take an input stress", "Declare it with RLSE or DYNE. INE drives a prescribed deformation.", Calculable, Dynamic)
	default:
		b.require(d.Source, v, "take an input force", "Name a coordinate that is free to move. INX drives a prescribed one.", Calculable, Dynamic)
	}
}

func (b *builder) checkOutput(d PortDef, v Variable) {
	switch {
	case d.Aspect == Dual && !d.Deformation:
		b.require(d.Source, v, "give a reaction force", "OUTF takes a coordinate of FIX or INPUTX. OUTS gives the stress in an element.", Fixed, Prescribed)
	case d.Aspect != Dual && b.m.Class(v) == Fixed:
		b.warn(d.Source, "Check the number and the index.", "output %d is always zero, because %v is fixed", d.Position, d.Quantity)
	}
}

func (b *builder) addProbes() {
	seen := map[Probe]bool{}
	for _, d := range b.def.Probes {
		position, okPosition := b.node(d.Source, d.Position)
		orientation, okOrientation := b.node(d.Source, d.Orientation)
		if !okPosition || !okOrientation {
			continue
		}
		place, turn, probe := b.kindOf(d.Position), b.kindOf(d.Orientation), Probe{position, orientation}
		if !place.IsPosition() || turn != element.Orientation && turn != element.PlanarOrientation {
			b.fail(d.Source, "Name a position node, then an orientation node.", "the kinds of nodes %d and %d are %v and %v", d.Position, d.Orientation, place, turn)
		} else if !seen[probe] {
			seen[probe] = true
			b.m.Probes = append(b.m.Probes, probe)
		}
	}
}
