package keywords

import (
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/model"
)

func contactRows() group {
	return group{title: "Contact", blocks: dynamics, intro: "Beams touch with the surfaces of their sections; see docs/contact.md.", rows: []keyword{
		{name: "OBSTACLE", args: "#number PLANE|CYLINDER|SPHERE|TUBE|PIPE", sure: ours, effect: addObstacle,
			help: "A rigid body, placed as it is at the start. It stops the beams that a CONTACT names.",
			forms: []form{
				{word: "PLANE", args: "x y z nx ny nz", help: "a half space, by a point and the outward normal"},
				{word: "CYLINDER", args: "x y z ax ay az radius", help: "a solid cylinder, by a point of its axis and its direction"},
				{word: "SPHERE", args: "x y z radius", help: "a solid sphere"},
				{word: "TUBE", args: "$file [wall]", help: "the inside of a tube, along a CSV table of x, y, z and radius. A wall that gives has a stiffness: the force on a unit length of beam for a unit depth"},
				{word: "PIPE", args: "wall x y z radius x y z radius [x y z radius...]", help: "the same with its points in the statement; a wall of 0 is rigid"},
			}},
		{name: "RIDE", args: "#obstacle #position-node #orientation-node", sure: ours, help: "The obstacle moves and turns with these nodes, and its forces act on them.",
			effect: func(c *call) {
				c.def.Contact.Rides = append(c.def.Contact.Rides, model.RideDef{Source: c.at, Obstacle: c.whole(0), Position: c.whole(1), Orientation: c.whole(2)})
			}},
		{name: "CONTACT", args: "#obstacle friction #element...", sure: ours, help: "These beams do not enter the obstacle, and have Coulomb friction on it.",
			effect: func(c *call) {
				c.def.Contact.Contacts = append(c.def.Contact.Contacts, model.ContactDef{Source: c.at, Obstacle: c.whole(0), Friction: c.real(1), Elements: c.wholesFrom(2)})
			}},
		{name: "TOUCH", args: "friction #element...", sure: ours, help: "These beams do not enter each other, nor themselves.",
			effect: func(c *call) {
				c.def.Contact.Contacts = append(c.def.Contact.Contacts, model.ContactDef{Source: c.at, Mutual: true, Friction: c.real(0), Elements: c.wholesFrom(1)})
			}},
		{name: "STOP", args: "#element #deformation MIN|MAX limit", sure: ours, help: "One-sided stop on a deformation of a hinge, a truss or a pinbody.",
			effect: func(c *call) {
				c.def.Contact.Stops = append(c.def.Contact.Stops,
					model.StopDef{Source: c.at, Quantity: model.Deformation(c.whole(0), c.whole(1)), Upper: strings.EqualFold(c.word(2), "MAX"), Limit: c.real(3)})
			}},
		{name: "FRICTION", args: "#element #deformation force", sure: ours, help: "Dry friction in such a deformation: it sticks until this force or moment is reached.",
			effect: func(c *call) {
				c.def.Contact.Frictions = append(c.def.Contact.Frictions, model.FrictionDef{Source: c.at, Quantity: model.Deformation(c.whole(0), c.whole(1)), Force: c.real(2)})
			}},
	}}
}

func addObstacle(c *call) {
	o := model.ObstacleDef{Source: c.at, Number: c.whole(0), Shape: model.TubeObstacle}
	addPoint := func(row []float64) {
		o.Points, o.Radii = append(o.Points, r3.Vec{X: row[0], Y: row[1], Z: row[2]}), append(o.Radii, row[3])
	}
	switch c.form.word {
	case "PLANE":
		o.Shape, o.Point, o.Direction = model.PlaneObstacle, c.vector(2), c.vector(5)
	case "CYLINDER":
		o.Shape, o.Point, o.Direction, o.Radius = model.CylinderObstacle, c.vector(2), c.vector(5), c.real(8)
	case "SPHERE":
		o.Shape, o.Point, o.Radius = model.SphereObstacle, c.vector(2), c.real(5)
	case "PIPE":
		if o.Wall = c.real(2); (len(c.values)-3)%4 != 0 {
			c.refuse(len(c.values)-1, c.usage(), "the last point of tube %d is not whole: each has x, y, z and a radius", o.Number)
			return
		}
		for i := 3; c.has(i); i += 4 {
			addPoint(c.values[i:])
		}
	default:
		t, path, ok := c.table(2)
		if ok && (len(t.Rows) == 0 || len(t.Rows[0]) != 4) {
			ok = c.refuse(2, "Its columns are x, y, z and the radius, in that order.", "the table of tube %d must have four columns", o.Number)
		}
		if !ok || !c.useColumns(t, path, 0, 1, 2, 3) {
			return
		}
		o.Wall = c.real(3)
		for _, row := range t.Rows {
			addPoint(row)
		}
	}
	c.def.Contact.Obstacles = append(c.def.Contact.Obstacles, o)
}
