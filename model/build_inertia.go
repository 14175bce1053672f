package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
)

const impossibleInertia = "no body has the inertia of %s %d: its principal moments are %.3g, %.3g and %.3g, and %s"

// checkSectionInertia warns of an EM whose rotary inertias no section has.
func (b *builder) checkSectionInertia(el *Element, mass Values) {
	if len(mass.Values) < 4 || b.m.Planar() {
		return
	}
	var em [5]float64
	copy(em[:], mass.Values)
	if p := (tensor{0: em[1], 3: em[2], 5: em[3], 4: em[4]}).principal(); p.flaw() != "" {
		b.warn(mass.Source, "After the mass the order is Jxx Jyy Jzz Jyz, per length and in the element's axes; a section has Jxx = Jyy + Jzz.",
			impossibleInertia, "element", el.Number, p[0], p[1], p[2], p.flaw())
	}
}

// tensorAt returns the inertia that the values of XM give an orientation node.
func tensorAt(kind element.NodeKind, values []float64) (j tensor) {
	switch {
	case kind == element.Orientation:
		copy(j[:], values)
	case kind == element.PlanarOrientation && len(values) > 0:
		j[5] = values[0]
	}
	return j
}

// lacksDiagonal reports whether a tensor is what three moments in a row give, however small the last two are.
func (j tensor) lacksDiagonal() bool {
	return min(j[0], j[1], j[2]) > 0 && j[3] == 0 && j[4] == 0 && j[5] == 0
}

// checkInertias warns of inertias at nodes that no body has. A body that is lumped
// at several nodes needs a correction, often negative, so that is judged with the rest of it.
func (b *builder) checkInertias() {
	if b.failed {
		return
	}
	finder := bodyFinder{builder: b}
	finder.check(b.def.NodeMass)
	for _, s := range b.def.Trajectory {
		finder.payload, finder.found = s.Masses, nil
		finder.check(s.Masses)
	}
}

// bodyFinder sums the inertia of the body to which a node belongs.
type bodyFinder struct {
	*builder
	// payload holds the masses of a segment of the trajectory.
	payload []Values
	// elementsAt lists the elements of each node, and found the bodies by their nodes.
	elementsAt [][]int
	found      map[int]*surroundings
}

// surroundings are the principal moments of a rigid body: alone, and with the flexible elements that it holds.
type surroundings struct{ rigid, wider moments }

func (f *bodyFinder) check(masses []Values) {
	for _, v := range masses {
		node, exists := indexOf(f.nodeAt, v.Number)
		if !exists {
			continue
		}
		j := tensorAt(f.m.Nodes[node].Kind, v.Values)
		p := j.principal()
		const order = "The order is Jxx Jxy Jxz Jyy Jyz Jzz, so a diagonal tensor is written Jxx 0 0 Jyy 0 Jzz."
		switch {
		case p.flaw() == "" && j.lacksDiagonal():
			f.warn(v.Source, order, "no body has the inertia of node %d: it has the products Jxy and Jxz, but neither Jyy nor Jzz", v.Number)
		case p.flaw() == "" || f.isCorrection(node, j):
		case f.m.Planar():
			f.warn(v.Source, "Check the sign and the size.", "no body has the inertia of node %d: it is negative, by more than the masses around it make up for", v.Number)
		default:
			f.warn(v.Source, order, impossibleInertia, "node", v.Number, p[0], p[1], p[2], p.flaw())
		}
	}
}

// isCorrection reports whether an inertia that is impossible alone makes a body with the masses around it.
func (f *bodyFinder) isCorrection(node int, j tensor) bool {
	p := j.principal()
	switch size := p.size(); {
	case j.misordered():
		return false
	case min(j[0], j[3], j[5]) < 0:
		around := f.around(node)
		return !around.rigid.negative(size) || !around.wider.negative(size)
	case p.negative(size):
		return false
	default:
		return !f.around(node).rigid.lopsided(size)
	}
}

func (f *bodyFinder) around(node int) *surroundings {
	if f.found[node] != nil {
		return f.found[node]
	}
	if f.elementsAt == nil {
		f.elementsAt = make([][]int, len(f.m.Nodes))
		for i := range f.m.Elements {
			for _, n := range f.m.Elements[i].Nodes {
				f.elementsAt[n] = append(f.elementsAt[n], i)
			}
		}
	}
	if f.found == nil {
		f.found = map[int]*surroundings{}
	}

	// Walk along the rigid elements, from orientation to orientation.
	result := new(surroundings)
	f.found[node] = result
	var rigid, flexible []int
	for queue := []int{node}; len(queue) > 0; queue = queue[1:] {
		for _, i := range f.elementsAt[queue[0]] {
			el := &f.m.Elements[i]
			if slices.ContainsFunc(f.m.EClass[el.Start:][:el.Count-el.Describe().Type.Calculable], func(c Class) bool { return c != Fixed }) {
				flexible = append(flexible, i)
				continue
			}
			rigid = append(rigid, i)
			for _, n := range el.Nodes {
				if f.found[n] == nil && !f.m.Nodes[n].Kind.IsPosition() {
					f.found[n], queue = result, append(queue, n)
				}
			}
		}
	}
	*result = surroundings{f.sum(node, rigid), f.sum(node, slices.Concat(rigid, flexible))}
	return result
}

// sum returns the principal moments of a node, and of some elements with their nodes.
func (f *bodyFinder) sum(node int, elements []int) moments {
	var whole body
	nodes := []int{node}
	slices.Sort(elements)
	for _, i := range slices.Compact(elements) {
		nodes = append(nodes, f.m.Elements[i].Nodes...)
		whole.addElement(f.m.Elements[i].Describe())
	}
	slices.Sort(nodes)
	for _, n := range slices.Compact(nodes) {
		add := func(values []float64) {
			if f.m.Nodes[n].Kind.IsPosition() && len(values) > 0 {
				whole.addPoint(values[0], f.point(n))
			}
			for k, value := range tensorAt(f.m.Nodes[n].Kind, values) {
				whole.inertia[k] += value
			}
		}
		if k, has := slices.BinarySearchFunc(f.m.Masses, n, func(m Mass, n int) int { return m.Node - n }); has {
			add(f.m.Masses[k].Values)
		}
		for _, v := range f.payload {
			if v.Number == f.m.Nodes[n].Number {
				add(v.Values)
			}
		}
	}
	j := whole.central()
	if f.m.Planar() {
		j = tensor{5: j[5]}
	}
	return j.principal()
}

// addElement adds an element's mass as that of a straight rod, which two Gauss points give exactly.
func (b *body) addElement(d *element.Description) {
	if len(d.Spec.Points) != 2 {
		return
	}
	var em [4]float64
	copy(em[:], d.Spec.Mass)
	p, chord := d.Spec.Points[0], r3.Sub(d.Spec.Points[1], d.Spec.Points[0])
	if s := d.Spec.Section; s != nil {
		p = r3.Add(p, r3.Add(r3.Scale(s.MassCentre[0], d.Axes[1]), r3.Scale(s.MassCentre[1], d.Axes[2])))
	}
	for _, side := range [...]float64{-1, 1} {
		b.addPoint(em[0]*d.Length/2, r3.Add(p, r3.Scale(0.5+side/math.Sqrt(12), chord)))
	}
	if d.Type.Nodes[0].IsPlanar() {
		em[1], em[2], em[3] = 0, 0, em[1]
	}
	for k, axis := range d.Axes {
		b.inertia.addSquare(em[1+k]*d.Length, axis)
	}
}
