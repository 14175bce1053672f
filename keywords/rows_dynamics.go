package keywords

import "spacar/model"

var (
	setNodeMass    = appendTo(func(d *model.Definition) *[]model.Values { return &d.NodeMass })
	setElementMass = appendTo(func(d *model.Definition) *[]model.Values { return &d.ElementMass })
	setForce       = appendTo(func(d *model.Definition) *[]model.Values { return &d.Forces })
)

const (
	nodeMassArgs = "#node mass [Jxy Jxz Jyy Jyz Jzz]"
	forceArgs    = "#node f1 [f2 f3 f4]"
	elementArgs  = "#element [value...]"
)

func dynamicsRows() group {
	return group{title: "Mass, stiffness and loads", blocks: dynamics, intro: "Values that are left out are zero.", rows: []keyword{
		{name: "XM", args: nodeMassArgs, sure: checked, effect: setNodeMass,
			help: "Mass at a position node, or inertia at an orientation node: J in a plane, and Jxx Jxy Jxz Jyy Jyz Jzz in the initial global axes in space."},
		{name: "EM", args: elementArgs, sure: checked, effect: setElementMass, help: "Mass and rotary inertia per length. Each element lists its values."},
		{name: "ESTIFF", args: elementArgs, sure: checked, effect: appendTo(func(d *model.Definition) *[]model.Values { return &d.Stiffness }),
			help: "Stiffness. Each element lists its values; a shear flexibility EI/GAk of zero means no shear."},
		{name: "EDAMP", args: elementArgs, sure: checked, effect: appendTo(func(d *model.Definition) *[]model.Values { return &d.Damping }),
			help: "Viscous (Kelvin-Voigt) damping. Each element lists its values."},
		{name: "ESIG", args: elementArgs, effect: appendTo(func(d *model.Definition) *[]model.Values { return &d.Preload }),
			help: "Preload: the stress of each deformation in the initial configuration, so first the tension or a hinge's torque. " +
				"Unlike in the original, a beam's first value does not also act in torsion."},
		{name: "XF", args: forceArgs, sure: checked, effect: setForce,
			help: "Initial load on a node. On a spatial orientation node, up to three values are a moment that is fixed in space, and four are dual to the Euler parameters."},
		{name: "DELXF", args: forceArgs, sure: checked, effect: appendTo(func(d *model.Definition) *[]model.Values { return &d.AddedForces }),
			help: "Load that is added in the course of the load steps, written as in XF."},
		{name: "GRAVITY", args: "gx [gy gz]", sure: checked, once: true, effect: setGravity, help: "Acceleration of gravity, on all mass."},
	}}
}

func setGravity(c *call) {
	for i := range c.values {
		if !c.within(i, -model.MaxMagnitude, model.MaxMagnitude) {
			return
		}
	}
	c.def.Gravity = c.vector(0)
	if len(c.kinds) > 0 && c.kinds[0].of.Nodes[0].IsPlanar() && c.def.Gravity.Z != 0 {
		c.warn(c.place(2), "Give gravity in the xy-plane.", "gravity along z has no effect in a planar model")
		c.def.Gravity.Z = 0
	}
}
