package model

import (
	"maps"
	"slices"

	"spacar/internal/pieces"
)

// DivisionDef has each of some flexible beams computed as a number of pieces.
type DivisionDef struct {
	Source   Source
	Pieces   int
	Elements []int
}

// Division is a beam that is computed in pieces of equal length. The first keeps the beam's number; the others,
// and the nodes between them, are numbered after the author's. A port on a deformation of the first piece stands for the whole beam.
type Division struct {
	Number int
	// Pieces are indices into Model.Elements, from p to q.
	Pieces []int
}

// DivisionOf returns the division of the beam with this number, or nil.
func (m *Model) DivisionOf(number int) *Division {
	if i, ok := slices.BinarySearchFunc(m.Divisions, number, func(d Division, number int) int { return d.Number - number }); ok {
		return &m.Divisions[i]
	}
	return nil
}

// Whole returns the model with none of its beams divided, and with the classes that it had then.
func (m *Model) Whole() *Model {
	w := m.whole
	if w == nil {
		return m
	}
	whole := *m
	whole.Nodes, whole.Elements, whole.X0, whole.XClass, whole.EClass = w.Nodes, w.Elements, w.X0, w.XClass, w.EClass
	whole.Motions, whole.Excitations, whole.Drawing, whole.Warnings, whole.Notes = w.Motions, w.Excitations, w.Drawing, w.Warnings, w.Notes
	whole.Probes = slices.DeleteFunc(slices.Clone(m.Probes), func(p Probe) bool {
		return m.Nodes[max(p.Position, p.Orientation)].Number > w.lastNode
	})
	whole.Divisions, whole.whole, whole.Contact = nil, nil, w.Contact
	return &whole
}

// Divided returns the model with some beams of Whole in other numbers of pieces. Its error is of type Problems.
func (m *Model) Divided(divisions ...DivisionDef) (*Model, error) {
	b := &builder{def: &Definition{Origin: m.Origin}, m: m.Whole()}
	orders := b.readDivisions(divisions)
	for _, d := range m.Divisions {
		if i := d.Pieces[0]; orders[i].Pieces == 0 {
			orders[i] = DivisionDef{Source: m.Elements[i].Source, Pieces: len(d.Pieces)}
		}
	}
	b.divide(orders)
	if b.checkHinges(); b.failed {
		return nil, b.errors.Capped()
	}
	divided := *b.m
	divided.Warnings = slices.Concat(b.m.Warnings, b.warnings).Capped()
	divided.Notes = slices.Concat(b.m.Notes, b.notes).Capped()
	return &divided, nil
}

// readDivisions returns the last that is said of each beam, by its index.
func (b *builder) readDivisions(divisions []DivisionDef) map[int]DivisionDef {
	orders := map[int]DivisionDef{}
	for _, d := range divisions {
		if d.Pieces < 1 || d.Pieces > MaxElements {
			b.fail(d.Source, "Give the number of pieces first, and then the elements.", "a beam cannot be divided into %d pieces", d.Pieces)
			continue
		}
		for _, number := range d.Elements {
			i, ok := b.m.ElementIndex(number)
			switch earlier, twice := orders[i]; {
			case !ok:
				b.fail(d.Source, "Give the number of pieces first, and then the elements.", "element %d is not defined", number)
				continue
			case !pieces.Divisible(b.m.Elements[i].Describe()):
				b.fail(d.Source, "Name only flexible beams.", "element %d is a %s, which cannot be divided", number, lowerName(b.m.Elements[i].Describe().Type))
				continue
			case twice && earlier.Pieces != d.Pieces:
				b.warn(d.Source, "The numbers do not multiply: name each beam once.", "element %d is divided twice; this replaces the division %s", number, before(earlier.Source))
			}
			orders[i] = d
		}
	}
	return orders
}

// divide replaces the builder's whole model by the one in pieces.
func (b *builder) divide(orders map[int]DivisionDef) {
	maps.DeleteFunc(orders, func(_ int, d DivisionDef) bool { return d.Pieces == 1 })
	if b.failed || len(orders) == 0 {
		return
	}
	indices := slices.Sorted(maps.Keys(orders))
	if !b.hasRoomFor(indices, orders) {
		return
	}
	c := b.newCutter()
	for _, i := range indices {
		c.cut(i, orders[i])
	}
	if !b.failed {
		c.finish(orders[indices[0]].Source)
		b.layScene()
		b.rankHinges()
	}
}

func (b *builder) hasRoomFor(indices []int, orders map[int]DivisionDef) bool {
	elements, nodes := 0, 0
	for _, i := range indices {
		added := orders[i].Pieces - 1
		elements, nodes = elements+added, nodes+added*len(b.m.Elements[i].Describe().Type.Nodes)/2
		switch at := orders[i].Source; {
		case len(b.m.Elements)+elements > MaxElements:
			b.fail(at, "Use fewer pieces.", "the model has more than the limit of %d elements", MaxElements)
		case b.m.Elements[len(b.m.Elements)-1].Number+elements > MaxElementNumber, b.m.lastNode+nodes > MaxNodeNumber:
			b.fail(at, "Pieces and their nodes are numbered after the last of the file, so give that lower numbers.",
				"the numbers of the pieces would pass the limits of %d for elements and %d for nodes", MaxElementNumber, MaxNodeNumber)
		default:
			continue
		}
		return false
	}
	return true
}
