package keywords

import (
	"spacar/element"
	"spacar/model"
)

func delftRows() group {
	const coordinate, deformation = "#node #coordinate value", "#element #deformation value"
	start := func(d *model.MotionDef, v float64) { d.Start = &v }
	rate := func(d *model.MotionDef, v float64) { d.Rate = v }
	acceleration := func(d *model.MotionDef, v float64) { d.Acceleration = v }
	rows := []keyword{
		elongating(beam).row("BEAMNL", seen, "Spatial beam whose elongation has the bending term, and no other second-order term.").in(kinematics),
		elongating(planarBeam).row("PLBEAMNL", seen, "Planar beam whose elongation has the bending term: Twente's PLBEAM.").in(kinematics),
		planarHinge.row("PLHINGE", seen, "PLTOR.").in(kinematics),
		typedPoint("XY", "[x y]", element.PlanarPosition, "X for a planar position node."),
		typedPoint("XYZ", "[x y z]", element.Position, "X for a spatial position node."),
		typedPoint("BETA", "[angle]", element.PlanarOrientation, "X for a planar orientation node; only 0 is supported."),
		typedPoint("LAMBDA", "[λ0 λ1 λ2 λ3]", element.Orientation, "X for a spatial orientation node; only 1 0 0 0 is supported."),
		{name: "LENGTH0", args: "#element length", blocks: kinematics | dynamics, effect: setRestLength, help: "Length at which a truss or beam is not stretched."},
		{name: "XD", args: coordinate, effect: setInitial(ofNode, rate), help: "Initial velocity of a DOF, which a prescribed one keeps."},
		{name: "XDD", args: coordinate, effect: setInitial(ofNode, acceleration), help: "Constant acceleration of a prescribed coordinate."},
		{name: "E", args: deformation, effect: setInitial(ofElement, start), help: "Initial value of a deformation that is a DOF."},
		{name: "ED", args: deformation, effect: setInitial(ofElement, rate), help: "XD for a deformation."},
		{name: "EDD", args: deformation, effect: setInitial(ofElement, acceleration), help: "XDD for a deformation."},
		{name: "TIME", args: "time", once: true, effect: setStartTime, help: "Time at which the run starts, and at which the initial values hold."},
		{name: "MASS", args: nodeMassArgs, effect: setNodeMass, help: "XM."},
		{name: "EMASS", args: elementArgs, effect: setElementMass, help: "EM."},
		{name: "FORCE", args: forceArgs, effect: setForce, help: "XF."},
		{name: "TORQUEL", args: "#node m1 [m2 m3]", effect: appendTo(func(d *model.Definition) *[]model.Values { return &d.BodyMoments }),
			help: "Moment that turns with its node."},
		solverSetting("HMAX", "step", "Largest time step.", func(s *model.Settings, v float64) { s.Step = v }),
		solverSetting("MAXITERAT", "#iterations", "The iterations of ITERSTEP.", func(s *model.Settings, v float64) { s.Iterations = int(min(v, model.MaxSteps)) }),
		solverSetting("EPSKIN", "tolerance", "The tolerance of ITERSTEP.", func(s *model.Settings, v float64) { s.Tolerance = v }),
		solverSetting("EPSINT", "tolerance", "Both tolerances of ERROR; the stricter of EPSINT and EPSIND counts.", tighten),
		solverSetting("EPSIND", "tolerance", "As EPSINT.", tighten),
	}
	for _, name := range []string{"FORCEMODE", "ANIMATE", "MATASC", "JOBID"} {
		rows = append(rows, keyword{name: name, args: "[$value...]", blocks: anyBlock, effect: warnOfNoEffect, help: "Accepted with a warning, and has no effect."})
	}
	for _, name := range []string{"BEARING", "PLBEAR", "SURFACE", "PLBELT", "PLWHEEL", "ENHC", "LINE", "RESTART", "LGEOMY", "DIR"} {
		rows = append(rows, keyword{name: name, unsupported: true, help: "Its meaning is not specified in our sources. Write the model without it."})
	}
	return group{title: "Delft dialect", blocks: dynamics, delft: true, rows: rows, intro: "A Delft file is one block, in which the keywords above serve too. " +
		"There BEAM and PLBEAM have no second-order terms, and TIMESTEP takes the number of steps first."}
}

func (k keyword) in(b blocks) keyword {
	k.blocks = b
	return k
}

func elongating(kind elementKind) elementKind {
	kind.terms, kind.delftTerms = element.ElongationTerm, element.ElongationTerm
	return kind
}

func typedPoint(name, values string, kind element.NodeKind, help string) keyword {
	return keyword{name: name, args: "#node " + values, blocks: kinematics, help: help, effect: func(c *call) {
		setPoint(c)
		r, at, number := c.reader, c.at, c.whole(0)
		r.checks = append(r.checks, func(m *model.Model) {
			if i, ok := m.NodeIndex(number); ok && m.Nodes[i].Kind != kind {
				r.fail(at, "Check the node number.", "node %d is used as two kinds: %v here, and %v in the elements", number, kind, m.Nodes[i].Kind)
			}
		})
	}}
}

func setRestLength(c *call) {
	r, at, length := c.reader, c.at, c.real(1)
	if !c.positive(1) {
		return
	}
	c.withElements(c.values[:1], func(d *model.ElementDef, kind *elementKind) {
		switch {
		case !kind.bends && !kind.stretches:
			r.fail(at, "LENGTH0 takes a truss or a flexible beam.", "element %d is a %s, which has no rest length", d.Number, kind.name)
		case d.RestLength != 0:
			r.fail(at, "Keep one of the two.", "the rest length of element %d is given twice", d.Number)
		}
		d.RestLength = length
	})
}

func setInitial(side bool, set func(d *model.MotionDef, v float64)) func(c *call) {
	return func(c *call) {
		d := model.MotionDef{Class: model.Fixed}
		set(&d, c.real(2))
		c.addMotion(side, d)
	}
}

func setStartTime(c *call) {
	if c.within(0, -model.MaxMagnitude, model.MaxMagnitude) {
		c.def.Settings.StartTime = c.real(0)
	}
}

func solverSetting(name, arg, help string, set func(s *model.Settings, v float64)) keyword {
	return keyword{name: name, args: arg, help: help, once: true, effect: func(c *call) {
		if c.positive(0) {
			set(&c.def.Settings, c.real(0))
		}
	}}
}

func tighten(s *model.Settings, tolerance float64) {
	if s.AbsoluteError == 0 || tolerance < s.AbsoluteError {
		s.AbsoluteError, s.RelativeError = tolerance, tolerance
	}
}

func warnOfNoEffect(c *call) {
	c.warn(c.at, "Remove it to silence this.", "%s is not supported, and has no effect", c.keyword.name)
}
