package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/contact"
	"spacar/internal/pieces"
	"spacar/internal/vec"
)

// ContactData holds the obstacles, what may touch, and the stops and friction of joints.
type ContactData struct {
	Obstacles []ObstacleDef
	Rides     []RideDef
	Contacts  []ContactDef
	Stops     []StopDef
	Frictions []FrictionDef
}

// ObstacleShape is the kind of an obstacle.
type ObstacleShape int

// The shapes of obstacle.
const (
	PlaneObstacle ObstacleShape = iota
	CylinderObstacle
	SphereObstacle
	TubeObstacle
)

// ObstacleDef is a rigid body, placed as it is at the start.
type ObstacleDef struct {
	Source Source
	Number int
	Shape  ObstacleShape
	// Direction is the outward normal of a plane, or the axis of a cylinder.
	Point, Direction r3.Vec
	Radius           float64
	// The inside of a tube runs through Points with Radii. Wall, unless zero, is the force on a unit length of beam for a unit depth.
	Points []r3.Vec
	Radii  []float64
	Wall   float64
}

// RideDef fixes an obstacle to a position node and an orientation node.
type RideDef struct {
	Source                          Source
	Obstacle, Position, Orientation int
}

// ContactDef keeps beams out of an obstacle or, with Mutual, out of each other.
type ContactDef struct {
	Source   Source
	Obstacle int
	Mutual   bool
	Friction float64
	Elements []int
}

// StopDef keeps a deformation above a limit or, with Upper, below it.
type StopDef struct {
	Source Source
	Quantity
	Upper bool
	Limit float64
}

// FrictionDef resists the change of a deformation with a dry friction of a given force or moment.
type FrictionDef struct {
	Source Source
	Quantity
	Force float64
}

// addContact checks the definition, and lays the scene.
func (b *builder) addContact() {
	d := &b.def.Contact
	if b.failed || b.def.KinematicsOnly || len(d.Obstacles)+len(d.Rides)+len(d.Contacts)+len(d.Stops)+len(d.Frictions) == 0 {
		return
	}
	for i, o := range d.Obstacles {
		if first := slices.IndexFunc(d.Obstacles, func(other ObstacleDef) bool { return other.Number == o.Number }); first < i {
			b.fail(o.Source, "Give each obstacle a number of its own.", "obstacle %d is already defined %s", o.Number, before(d.Obstacles[first].Source))
		} else if !slices.ContainsFunc(d.Contacts, func(c ContactDef) bool { return !c.Mutual && c.Obstacle == o.Number }) && len(b.def.Unread) == 0 {
			b.warn(o.Source, "Name its beams with CONTACT.", "obstacle %d stops nothing", o.Number)
		}
		b.checkObstacle(&o)
	}
	defined := func(at Source, number int) {
		if !slices.ContainsFunc(d.Obstacles, func(o ObstacleDef) bool { return o.Number == number }) {
			b.fail(at, "Define it with OBSTACLE.", "obstacle %d is not defined", number)
		}
	}
	for _, ride := range d.Rides {
		defined(ride.Source, ride.Obstacle)
		p, havePosition := b.node(ride.Source, ride.Position)
		r, haveOrientation := b.node(ride.Source, ride.Orientation)
		if havePosition && haveOrientation && (!b.m.Nodes[p].Kind.IsPosition() || !isOrientation(b.m.Nodes[r].Kind)) {
			b.fail(ride.Source, "Give a position node, and then an orientation node.", "obstacle %d cannot ride on nodes %d and %d", ride.Obstacle, ride.Position, ride.Orientation)
		}
	}
	for _, c := range d.Contacts {
		if !c.Mutual {
			defined(c.Source, c.Obstacle)
		}
		if !(0 <= c.Friction && c.Friction <= 10) {
			b.fail(c.Source, "Give the coefficient of friction before the elements.", "a coefficient of friction must lie between 0 and 10, not %g", c.Friction)
		}
		for _, number := range c.Elements {
			if i, ok := b.element(c.Source, number); ok {
				b.checkContactBeam(c.Source, &b.m.Elements[i])
			}
		}
	}
	b.checkJoints(d)
	if !b.failed {
		b.m.contactData = d
		b.layScene()
	}
}

func isOrientation(k element.NodeKind) bool {
	return k == element.Orientation || k == element.PlanarOrientation
}

func (b *builder) checkObstacle(o *ObstacleDef) {
	values := append([]float64{o.Point.X, o.Point.Y, o.Point.Z, o.Direction.X, o.Direction.Y, o.Direction.Z, o.Radius, o.Wall}, o.Radii...)
	lifted := o.Shape == SphereObstacle && o.Point.Z != 0 || o.Shape == PlaneObstacle && o.Direction.Z != 0 || o.Shape == CylinderObstacle && (o.Direction.X != 0 || o.Direction.Y != 0)
	for _, p := range o.Points {
		values, lifted = append(values, p.X, p.Y, p.Z), lifted || p.Z != 0
	}
	switch tube := o.Shape == TubeObstacle; {
	case !b.finite(o.Source, values...):
	case o.Shape < PlaneObstacle || o.Shape > TubeObstacle || o.Number < 1:
		b.fail(o.Source, "Number obstacles from 1.", "there can be no obstacle %d of this shape", o.Number)
	case o.Shape <= CylinderObstacle && !(r3.Norm(o.Direction) > 1/MaxMagnitude):
		b.fail(o.Source, "Give a point, and then a direction.", "the direction of obstacle %d is zero", o.Number)
	case tube && (len(o.Points) < 2 || len(o.Points) != len(o.Radii)):
		b.fail(o.Source, "Give x, y, z and the radius of each.", "tube %d needs at least two points", o.Number)
	case tube && (slices.Min(o.Radii) <= 0 || o.Wall < 0) || !tube && o.Shape != PlaneObstacle && o.Radius <= 0:
		b.fail(o.Source, "", "the radius of obstacle %d must be positive, and the stiffness of a wall not negative", o.Number)
	case lifted && b.m.Planar():
		b.fail(o.Source, "A plane's normal, a sphere's centre and a tube lie in the xy-plane, and a cylinder stands along z.", "obstacle %d does not suit a planar model", o.Number)
	}
	for i := 1; i < len(o.Points) && !b.failed; i++ {
		chord := r3.Sub(o.Points[i], o.Points[i-1])
		switch {
		case !(r3.Norm(chord) > 1e-6*o.Radii[i]) || math.Abs(o.Radii[i]-o.Radii[i-1]) > r3.Norm(chord)/2:
			b.fail(o.Source, "The radius may change by at most half the distance between two points.", "points %d and %d of tube %d lie too near each other", i, i+1, o.Number)
		case i > 1 && vec.Angle(chord, r3.Sub(o.Points[i-1], o.Points[i-2])) > 0.8:
			b.fail(o.Source, "Give more points along the bend.", "tube %d turns by more than 45 degrees at its point %d", o.Number, i)
		}
	}
}

// framesOf returns the places of a beam's position and orientation node at each end, among its own.
func framesOf(t *element.Type) (ends [2][2]int, ok bool) {
	if t == element.RigidBeam || t == element.PlanarRigidBeam {
		return [2][2]int{{0, 1}, {2, 1}}, true
	}
	half := len(t.Nodes) / 2
	return [2][2]int{{0, 1}, {half, half + 1}}, half >= 2 && half <= 3 && t.Nodes[0].IsPosition() && isOrientation(t.Nodes[1]) && t.Nodes[half].IsPosition() && isOrientation(t.Nodes[half+1])
}

func (b *builder) checkContactBeam(at Source, el *Element) {
	d := el.Describe()
	switch _, ok := framesOf(d.Type); {
	case !ok || d.Length == 0:
		b.fail(at, "Name beams, rods and rigid beams.", "element %d is a %s, which has no surface for contact", el.Number, lowerName(d.Type))
	case d.Spec.Section == nil && b.m.Drawing.SectionOf(el.Number) == nil:
		b.fail(at, "Give it a SECTION, a PROFILE or a CROSSDIM.", "element %d has no section, so it has no surface for contact", el.Number)
	}
}

func (b *builder) checkJoints(d *ContactData) {
	check := func(at Source, q Quantity, value float64) bool {
		v, ok := b.variable(at, q)
		switch {
		case !ok || !b.finite(at, value):
		case !q.Deformation || pieces.Divisible(b.m.Elements[b.m.Owner(v)].Describe()):
			b.fail(at, "Name a hinge, a truss or a pinbody. Give a beam an OBSTACLE.", "%v is not that of a joint", q)
		case b.m.Class(v) == Fixed:
			b.fail(at, "Release it, with RLSE or DYNE.", "%v is rigid", q)
		default:
			return true
		}
		return false
	}
	for _, s := range d.Stops {
		if check(s.Source, s.Quantity, s.Limit) && (s.Upper && s.Limit < 0 || !s.Upper && s.Limit > 0) {
			b.fail(s.Source, "A deformation starts at zero, so a MIN cannot be positive, nor a MAX negative.", "%v starts beyond its stop", s.Quantity)
		}
	}
	for _, f := range d.Frictions {
		if check(f.Source, f.Quantity, f.Force) && f.Force < 0 {
			b.fail(f.Source, "Check the sign.", "the friction in %v is negative", f.Quantity)
		}
	}
}

func (m *Model) contactNode(i int) contact.Node {
	return contact.Node{Index: i, Start: m.Nodes[i].Start, Size: m.Nodes[i].Kind.Size()}
}

// layScene gives the model, as it is divided, the scene of its checked contactData.
func (b *builder) layScene() {
	m := b.m
	d := m.contactData
	if d == nil {
		return
	}
	var groups []contact.Group
	var sources []Source
	add := func(at Source, name string, number int, g contact.Group) {
		g.Name, g.Line = fmt.Sprint(name, number), at.Line
		groups, sources = append(groups, g), append(sources, at)
	}
	for _, o := range d.Obstacles {
		g, at := contact.Group{Obstacle: m.obstacleOf(&o)}, o.Source
		for _, c := range d.Contacts {
			if !c.Mutual && c.Obstacle == o.Number {
				g.Beams = m.appendContactBeams(g.Beams, &c)
			}
		}
		add(at, "obstacle", o.Number, g)
	}
	touches := 0
	for _, c := range d.Contacts {
		if c.Mutual {
			touches++
			add(c.Source, "touch", touches, contact.Group{Beams: m.appendContactBeams(nil, &c)})
		}
	}
	size := m.extent()
	for i, s := range d.Stops {
		joint := m.jointOf(s.Quantity, size)
		if joint.Side, joint.Limit = 1, s.Limit; s.Upper {
			joint.Side = -1
		}
		add(s.Source, "stop", i+1, contact.Group{Joint: joint})
	}
	for i, f := range d.Frictions {
		joint := m.jointOf(f.Quantity, size)
		joint.Friction = f.Force
		add(f.Source, "friction", i+1, contact.Group{Joint: joint})
	}
	m.Contact = contact.NewScene(groups, m.Planar(), m.X0, size, m.typicalForce(size))
	for _, o := range m.Contact.Overlaps() {
		b.fail(sources[o.Group], "Move them apart; their surfaces are those of their sections, and only a PROFILE has a bore.", "at the start, %s", m.Contact.Describe(o))
	}
}

func (m *Model) obstacleOf(d *ObstacleDef) *contact.Obstacle {
	o := &contact.Obstacle{Number: d.Number, Shape: contact.Shape(d.Shape), Point: d.Point, Radius: d.Radius, Points: d.Points, Radii: d.Radii, Wall: d.Wall}
	switch {
	case d.Shape <= CylinderObstacle:
		o.Direction = r3.Unit(d.Direction)
	case d.Shape == SphereObstacle && m.Planar():
		o.Shape, o.Direction = contact.Cylinder, r3.Vec{Z: 1}
	}
	for _, ride := range m.contactData.Rides {
		if ride.Obstacle == d.Number {
			p, _ := m.NodeIndex(ride.Position)
			r, _ := m.NodeIndex(ride.Orientation)
			o.Frame = contact.Frame{Position: m.contactNode(p), Orientation: m.contactNode(r)}
		}
	}
	return o
}

// appendContactBeams appends the pieces of the beams that a statement names. One that is named again takes the later friction.
func (m *Model) appendContactBeams(beams []contact.Beam, c *ContactDef) []contact.Beam {
	places := map[int]int{}
	for k, beam := range beams {
		places[beam.Element] = k
	}
	for _, number := range c.Elements {
		i, _ := m.ElementIndex(number)
		indices := []int{i}
		if d := m.DivisionOf(number); d != nil {
			indices = d.Pieces
		}
		for _, i := range indices {
			if _, known := places[i]; !known {
				places[i], beams = len(beams), append(beams, m.contactBeam(i, number))
			}
			beams[places[i]].Friction = c.Friction
		}
	}
	return beams
}

func (m *Model) contactBeam(i, number int) contact.Beam {
	el := &m.Elements[i]
	d := el.Describe()
	beam := contact.Beam{Element: i, Number: number, Axes: [2][3]r3.Vec{d.Axes, d.EndAxes}, Scale: [2][2]float64{{1, 1}, {1, 1}}, Length: d.Length}
	ends, _ := framesOf(d.Type)
	for k, end := range ends {
		beam.Frames[k] = contact.Frame{Position: m.contactNode(el.Nodes[end[0]]), Orientation: m.contactNode(el.Nodes[end[1]])}
	}
	if d.Rigidity != nil {
		r := d.Rigidity(0.5)
		beam.EA, beam.EI = r.EA, max(r.EIy, r.EIz)
	}
	switch s := m.Drawing.SectionOf(el.Number); {
	case d.Spec.Section != nil:
		beam.Section = contact.Outlined(d.Spec.Section.Solution)
	case s.Shape == Rectangle:
		beam.Section = contact.Rectangle(-s.Y/2, s.Y/2, s.Z)
	default:
		beam.Section.Radius = s.Y / 2
	}
	if look := m.Drawing.Elements[el.Number]; look.EndSection != nil {
		beam.Scale[1] = [2]float64{look.EndSection.Y / look.Section.Y, look.EndSection.Z / look.Section.Z}
	}
	if m.Planar() {
		beam.Section = beam.Section.InPlane()
	}
	return beam
}

func (m *Model) jointOf(q Quantity, size float64) *contact.Joint {
	i, _ := m.ElementIndex(q.Number)
	el := &m.Elements[i]
	joint := &contact.Joint{Kinematics: el.Element, Number: q.Number, Start: el.Start, Count: el.Count, Deformation: q.Index - 1, Unit: 1}
	for _, node := range el.Nodes {
		if joint.Nodes = append(joint.Nodes, m.contactNode(node)); m.Nodes[node].Kind.IsPosition() {
			joint.Unit = size
		}
	}
	return joint
}

// extent returns the largest distance of a node from the first, or 1.
func (m *Model) extent() (size float64) {
	var first *r3.Vec
	for _, node := range m.Nodes {
		if node.Kind.IsPosition() {
			p := vec.Point(node.Of(m.X0))
			if first == nil {
				first = &p
			}
			size = max(size, r3.Norm(r3.Sub(p, *first)))
		}
	}
	if size == 0 {
		return 1
	}
	return size
}

// typicalForce is about the largest that the loads, the springs and the inertia give. A contact of rigid parts takes its stiffness from that.
func (m *Model) typicalForce(size float64) (force float64) {
	var mass, speed float64
	per := func(position bool) float64 {
		if position {
			return 1
		}
		return 1 / size
	}
	for _, load := range m.Loads {
		force = max(force, per(m.Nodes[load.Node].Kind.IsPosition())*max(vec.Largest(load.Initial), vec.Largest(load.Added)))
	}
	for _, lump := range m.Masses {
		if unit := per(m.Nodes[lump.Node].Kind.IsPosition()); len(lump.Values) > 0 {
			mass += unit * unit * vec.Largest(lump.Values)
		}
	}
	for i := range m.Elements {
		d := m.Elements[i].Describe()
		if len(d.Spec.Mass) > 0 {
			mass += math.Abs(d.Spec.Mass[0]) * d.Length
		}
		// A spring counts at a thousandth of its full stroke.
		force = max(force, per(d.Length > 0)*max(vec.Largest(d.Spec.Preload), 1e-3*vec.Largest(d.Stiffness[:min(1, len(d.Stiffness))])*max(d.Length, 1-math.Ceil(min(d.Length, 1)))))
	}
	for _, mo := range m.Motions {
		speed = max(speed, math.Abs(mo.Rate))
	}
	if m.Settings.Duration > 0 {
		speed = max(speed, size/m.Settings.Duration)
	}
	if force = max(force, mass*r3.Norm(m.Gravity), mass*speed*speed/size); force == 0 {
		return 1
	}
	return force
}
