package keywords

import (
	"spacar/internal/solid"
	"spacar/model"
)

func solidRows() group {
	return group{title: "Solid parts", blocks: kinematics, intro: "A solid is one element, joined to the nodes that its ATTACH lines name. " +
		"Its deformations are, for each face after the first, the shifts along x, y and z and the turns about them, times its size, relative to the first face. " +
		"Those of its warpings and internal modes follow; they are always calculable, and each mode is a dynamic DOF. EDAMP: `tau`, the damping over the stiffness.", rows: []keyword{
		{name: "SOLID", args: "#element $file #material [#modes]", sure: ours, effect: placeSolid(fromMesh),
			help: "Superelement from a Gmsh mesh in global coordinates, with that many internal modes. Without a number it has 20 and up to 12 static shapes, " +
				"or none if no RLSE, DYNE or INPUTE names it: it is then a rigid body. The axes of an orthotropic material are x, y and z."},
		{name: "ATTACH", args: "#element $surface #xp #rp [$wp|AVERAGE RIGID|AVERAGE]", sure: ours, effect: attach,
			help: "Ties a physical surface of a solid, by its name or number, rigidly to a position and an orientation node; " +
				"with a warping node, the surface also warps as a beam of that section does. With AVERAGE the surface deforms freely, and the nodes follow its mean motion. " +
				"Surfaces that are tied to the same nodes are one face."},
		{name: "MESHSCALE", args: "#element factor", sure: ours, effect: scaleMesh,
			help: "Multiplies the coordinates of a SOLID's mesh: 0.001 takes millimetres to metres."},
		{name: "REDUCED", args: "#element $stiffness-file [$mass-file]", sure: ours, effect: placeSolid(fromReduced),
			help: "Superelement from reduced matrices: two Matrix Market files, or the variables K and M of one or two MAT files. " +
				"Their rows are ux uy uz rx ry rz, and any warping, of the surfaces 1, 2, ... of its ATTACH lines, and then the internal coordinates."},
		{name: "CALCULIX", args: "#element $job $nodes-file [#modes]", sure: ours, effect: placeSolid(fromCalculiX),
			help: "Superelement from the files job.sti, job.mas and job.dof that CalculiX writes for a free solid. " +
				"The nodes-file holds its *NODE lines, and the *NSETs that ATTACH names as surfaces. The modes are as for SOLID."},
	}}
}

func (r *reader) solidBook() *solidBook {
	if r.solids == nil {
		r.solids = &solidBook{ties: map[int][]tie{}, scales: map[int]scaling{}}
	}
	return r.solids
}

func placeSolid(from partSource) func(c *call) {
	return func(c *call) {
		p := part{at: c.at, number: c.whole(0), keyword: c.keyword.name, from: from, modes: -1, files: []string{c.word(1)}}
		switch from {
		case fromMesh:
			p.material, p.materialAt = c.whole(2), c.place(2)
		case fromReduced:
			p.files = append(p.files, c.word(len(c.args)-1))
		case fromCalculiX:
			p.files = []string{c.word(2), c.word(1) + ".dof", c.word(1) + ".sti", c.word(1) + ".mas"}
		}
		if c.has(3) {
			p.modes = c.whole(3)
		}
		p.fileAt = c.place(1)
		p.sound = c.within(3, 0, solid.MaxModes) && c.isLocalFile(1) && (from == fromMesh || !c.has(2) || c.isLocalFile(2))
		c.solidBook().parts = append(c.solidBook().parts, p)
	}
}

func attach(c *call) {
	t := tie{at: c.place(1), surface: c.word(1), nodes: []int{c.whole(2), c.whole(3)}}
	for i := 4; c.has(i); i++ {
		switch averaged := (slot{"AVERAGE", choiceSlot}).offers(c.word(i)); {
		case i == 4 && !c.isWord(i) && c.within(i, 1, model.MaxNodeNumber) && (float64(c.whole(i)) == c.real(i) || c.roundWhole(i, slot{name: "wp"})):
			t.nodes = append(t.nodes, c.whole(i))
		case averaged || (slot{"RIGID", choiceSlot}).offers(c.word(i)):
			t.averaged = averaged
		case c.isWord(i):
			c.refuse(i, c.usage(), "after its nodes ATTACH takes a warping node, AVERAGE or RIGID")
			fallthrough
		default:
			c.drop()
			return
		}
	}
	book := c.solidBook()
	book.ties[c.whole(0)] = append(book.ties[c.whole(0)], t)
}

func scaleMesh(c *call) {
	book := c.solidBook()
	if earlier, twice := book.scales[c.whole(0)]; twice {
		c.warn(c.at, "Keep one of the two.", "the scale of element %d is given twice; this replaces the one at line %d", c.whole(0), earlier.at.Line)
	}
	if c.positive(1) && c.within(1, 1e-12, 1e12) {
		book.scales[c.whole(0)] = scaling{c.at, c.real(1)}
	} else {
		c.drop()
	}
}
