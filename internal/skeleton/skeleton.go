// Package skeleton guesses the shape of a flexure mechanism from its kinematics. It follows the kinematically
// started method (Dwarshuis, thesis, Twente 2022, chapters 2 and 3), in the variant with ideal joints and no stored data.
//
// The model is seen as rigid bodies, joined by leaves: rows of flexible elements. The leaves between two bodies are a joint.
// Its energy is ½ξᵀKξ, where K is its stiffness at rest and the twist ξ is the logarithm of the bodies' relative pose.
// So it gives way by screw motions about its soft axes: a cross hinge is a pivot at its centre, and a parallelogram a slide.
// Each leaf is then bent element by element, and ξ counts from the parasitic motion which that gives.
//
// This file finds the bodies and joints, leaf.go bends the leaves, and walk.go moves the bodies. Lengths are in sizes of the model, from one of its points.
package skeleton

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/equations"
	"spacar/internal/solid/cell"
	"spacar/internal/vec"
	"spacar/model"
)

// A Skeleton is the rigid bodies and ideal joints of a model, in some position.
type Skeleton struct {
	m      *model.Model
	origin r3.Vec
	size   float64
	// bodyOf gives each node's body, or none. Body 0 is the ground.
	bodyOf []int
	poses  []pose
	joints []joint
	// drifts holds the parasitic motion of each leaf.
	drifts []twist
	// held lists the fixed and prescribed coordinates of the bodies that move.
	held []hold
	// carried gives each node the motion that took it to where it was last placed.
	carried []pose
	walker
}

const ground, none = 0, -1

// An end is the position and the orientation node at one end of an element.
type end struct{ position, orientation int }

// A member is a flexible element.
type member struct {
	*model.Element
	ends [2]end
}

// A joint is the leaves that run from one body to another.
type joint struct {
	bodies    [2]int
	stiffness matrix
	leaves    []leaf
}

// A hold is one coordinate of a node.
type hold struct{ node, axis int }

// rigidity is the stiffness of what cannot give, over the largest beside it.
const rigidity = 1e4

// New returns the skeleton of a model in its initial configuration, or says why it has none.
func New(m *model.Model) (*Skeleton, error) {
	k := &Skeleton{m: m, size: equations.ScaleOf(m).Size}
	members, err := k.findBodies()
	if err != nil {
		return nil, err
	}
	if len(members) == 0 {
		return nil, errors.New("the model has no flexible beam")
	}
	k.origin = vec.Point(m.Nodes[members[0].ends[0].position].Of(m.X0))
	if err := k.findJoints(members); err != nil {
		return nil, err
	}
	for i, node := range m.Nodes {
		for axis, class := range m.XClass[node.Start:][:node.Kind.Size()] {
			if k.bodyOf[i] > ground && isHeld(class) {
				k.held = append(k.held, hold{i, axis})
			}
		}
	}
	k.carried = slices.Repeat([]pose{unmoved}, len(m.Nodes))
	k.prepareWalk()
	return k, nil
}

func isHeld(class model.Class) bool { return class == model.Fixed || class == model.Prescribed }

// isClamped reports whether the classes of an end fix it. Three Euler parameters fix the fourth.
func isClamped(classes []model.Class) bool {
	const spatial, firstParameter = 7, 3
	for i, class := range classes {
		if class != model.Fixed && (len(classes) != spatial || i != firstParameter) {
			return false
		}
	}
	return true
}

func isOrientation(kind element.NodeKind) bool {
	return kind == element.Orientation || kind == element.PlanarOrientation
}

// classes returns those of the coordinates of an end.
func (k *Skeleton) classes(e end) []model.Class {
	p, o := k.m.Nodes[e.position], k.m.Nodes[e.orientation]
	return slices.Concat(k.m.XClass[p.Start:][:p.Kind.Size()], k.m.XClass[o.Start:][:o.Kind.Size()])
}

// endsOf returns the ends of a beam. One with a single orientation has that at both.
func (k *Skeleton) endsOf(el *model.Element) (ends [2]end, ok bool) {
	var positions, orientations []int
	for _, node := range el.Nodes {
		if kind := k.m.Nodes[node].Kind; kind.IsPosition() {
			positions = append(positions, node)
		} else if isOrientation(kind) {
			orientations = append(orientations, node)
		}
	}
	if len(positions) != 2 || len(orientations) == 0 || len(orientations) > 2 {
		return ends, false
	}
	return [2]end{{positions[0], orientations[0]}, {positions[1], orientations[len(orientations)-1]}}, true
}

// findBodies groups the nodes that rigid elements join, and returns the other elements.
// A point at which a leaf ends, branches or is held is a body too.
func (k *Skeleton) findBodies() (members []member, err error) {
	m := k.m
	// The last group is the ground. partner gives each position node an orientation that it is tied to.
	groups, partner := cell.NewGroups(len(m.Nodes)+1), slices.Repeat([]int{none}, len(m.Nodes))
	anchored, leaves := make([]bool, len(m.Nodes)), make([]int, len(m.Nodes))
	var all []end
	for i := range m.Elements {
		el := &m.Elements[i]
		classes := m.EClass[el.Start:][:el.Count]
		ends, ok := k.endsOf(el)
		rigid := !slices.ContainsFunc(classes, func(c model.Class) bool { return c != model.Fixed })
		switch {
		case slices.Contains(classes, model.Prescribed):
			return nil, fmt.Errorf("element %d has a driven deformation", el.Number)
		case !ok || !rigid && ends[0].orientation == ends[1].orientation:
			return nil, fmt.Errorf("element %d is no beam between two points", el.Number)
		case rigid:
			groups.Join(ends[0].orientation, ends[1].orientation)
		default:
			members = append(members, member{el, ends})
		}
		for _, e := range ends {
			if all = append(all, e); partner[e.position] == none {
				partner[e.position] = e.orientation
			}
			anchored[e.orientation] = anchored[e.orientation] || rigid
			leaves[e.orientation]++
		}
	}
	for _, e := range all {
		classes := k.classes(e)
		if isClamped(classes) {
			groups.Join(e.orientation, len(m.Nodes))
		}
		anchored[e.orientation] = anchored[e.orientation] || leaves[e.orientation] != 2 || slices.ContainsFunc(classes, isHeld)
	}
	k.bodyOf, k.poses = slices.Repeat([]int{none}, len(m.Nodes)), []pose{unmoved}
	numbers := map[int]int{groups.Find(len(m.Nodes)): ground}
	for _, e := range all {
		group := groups.Find(e.orientation)
		if group != groups.Find(partner[e.position]) {
			return nil, fmt.Errorf("node %d is a pivot", m.Nodes[e.position].Number)
		}
		if !anchored[e.orientation] {
			continue
		}
		if _, known := numbers[group]; !known {
			numbers[group], k.poses = len(k.poses), append(k.poses, unmoved)
		}
		k.bodyOf[e.position], k.bodyOf[e.orientation] = numbers[group], numbers[group]
	}
	return members, nil
}

// findJoints follows each leaf from a body to the next. The compliances of its elements add, as do the stiffnesses of a joint's leaves.
func (k *Skeleton) findJoints(members []member) error {
	at := make([][]int, len(k.m.Nodes))
	for i, one := range members {
		for _, e := range one.ends {
			at[e.orientation] = append(at[e.orientation], i)
		}
	}
	var work complianceWork
	numbers, taken := map[[2]int]int{}, make([]bool, len(members))
	for first := range members {
		side := slices.IndexFunc(members[first].ends[:], func(e end) bool { return k.bodyOf[e.orientation] != none })
		if taken[first] || side < 0 {
			continue
		}
		here := members[first].ends[side]
		bodies, l := [2]int{k.bodyOf[here.orientation], none}, leaf{drift: len(k.drifts)}
		for i := first; bodies[1] == none; {
			own, ok := k.compliance(members[i], &work)
			if !ok {
				return fmt.Errorf("element %d has a released deformation without stiffness", members[i].Number)
			}
			far := members[i].ends[0]
			if far.orientation == here.orientation {
				far = members[i].ends[1]
			}
			p, q := k.local(k.m.Nodes[here.position].Of(k.m.X0)), k.local(k.m.Nodes[far.position].Of(k.m.X0))
			l.pieces = append(l.pieces, piece{far: far, at: unmoved, share: own, middle: r3.Scale(0.5, r3.Add(p, q)), chord: r3.Sub(q, p)})
			l.stiffness.add(&own)
			taken[i], here = true, far
			if bodies[1] = k.bodyOf[far.orientation]; bodies[1] == none {
				i = at[far.orientation][0] + at[far.orientation][1] - i
			}
		}
		if !l.stiffness.invert() {
			return fmt.Errorf("the stiffnesses of the leaf of element %d lie too far apart", members[first].Number)
		}
		for i := range l.pieces {
			l.pieces[i].share = l.pieces[i].share.timesTransposed(&l.stiffness)
		}
		n, known := numbers[bodies]
		if !known {
			n, k.joints = len(k.joints), append(k.joints, joint{bodies: bodies})
		}
		numbers[bodies], k.drifts = n, append(k.drifts, twist{})
		k.joints[n].stiffness.add(&l.stiffness)
		k.joints[n].leaves = append(k.joints[n].leaves, l)
	}
	return nil
}

type complianceWork struct {
	scratch element.Scratch
	store   []float64
	rows    []twist
}

// compliance returns that of an element at rest, between the twists of its ends, with any other nodes held.
func (k *Skeleton) compliance(one member, w *complianceWork) (c matrix, ok bool) {
	n, count := len(one.Coordinates), one.Count
	size := n + count*(1+n+2*count)
	w.store = vec.Zeroed(slices.Grow(w.store[:0], size), size)
	x, e, jacobian, moduli := w.store[:n], w.store[n:n+count], w.store[n+count:][:count*n], w.store[size-2*count*count:]
	one.Deform(&w.scratch, vec.Gather(x, k.m.X0, one.Coordinates), e, jacobian)
	one.Moduli(e, moduli[:count*count], moduli[count*count:])

	w.rows = append(w.rows[:0], make([]twist, count)...)
	far := one.ends[1]
	for _, node := range [...]int{far.position, far.orientation} {
		first := slices.Index(one.Coordinates, k.m.Nodes[node].Start)
		for axis := range k.m.Nodes[node].Kind.Size() {
			_, slope := k.coordinate(hold{node, axis}, unmoved)
			for i := range w.rows {
				vec.AddScaled(w.rows[i][:], jacobian[i*n+first+axis]*k.unit(node), slope[:])
			}
		}
	}
	classes := k.m.EClass[one.Start:][:count]
	for i, row := range w.rows {
		for j, other := range w.rows {
			if modulus := moduli[i*count+j]; modulus != 0 && !isHeld(classes[i]) && !isHeld(classes[j]) {
				c.addOuter(modulus, row, other)
			}
		}
	}
	firm := rigidity * c.largestDiagonal()
	for i, row := range w.rows {
		if square := vec.Dot(row[:], row[:]); isHeld(classes[i]) && square > 0 {
			c.addOuter(firm/square, row, row)
		}
	}
	if k.m.Nodes[far.position].Kind == element.PlanarPosition {
		c[2][2], c[3][3], c[4][4] = firm, firm, firm
	}
	ok = c.invert()
	return c, ok
}
