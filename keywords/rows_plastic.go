package keywords

import (
	"slices"

	"spacar/element"
	"spacar/internal/fibre"
	"spacar/internal/plastic"
	"spacar/internal/profile"
	"spacar/model"
)

func plasticRows() group {
	planar := planarBeam
	planar.of, planar.delftTerms = element.PlanarFibreBeam, element.AllTerms
	planarRow := planar.row("PLFBEAM", ours, "Planar FBEAM, with the deformations of PLBEAM.")
	planarRow.blocks = kinematics
	const heat = "rise slope-y' slope-z' #element..."
	return group{title: "Plasticity", blocks: dynamics, intro: "Fibre beams and trusses yield if a material of their PROFILE does; see docs/plasticity.md.", rows: append([]keyword{
		specialBeam("FBEAM", element.FibreBeam, yDirection, "BEAM that yields, fibre by fibre. Release all its deformations."),
		specialBeam("FBEAMW", element.WarpingFibreBeam, yDirection, "BEAMW that yields, also by its bimoment."),
		planarRow,
		{name: "YIELD", args: "#material stress [isotropic kinematic]", sure: ours, effect: setYield,
			help: "Von Mises yield of a MATERIAL, with linear hardening moduli dσ/dε of the plastic strain."},
		{name: "LUDWIK", args: "#material K n", sure: ours, effect: setLudwik,
			help: "Isotropic hardening by Ludwik's law: the stress of YIELD plus K times the plastic strain to the power n."},
		{name: "HARDENING", args: "#material strain stress [strain stress...]", sure: ours, effect: setHardeningTable,
			help: "Isotropic hardening by a table of stress against plastic strain. It starts at the stress of YIELD, runs straight between the points, and is level beyond the last."},
		{name: "PERZYNA", args: "#material fluidity power", sure: ours, effect: setPerzyna,
			help: "Rate dependence in a motion: the plastic strain grows by fluidity × (stress/strength - 1)^power in unit time. Cowper and Symonds's D and q are the same."},
		{name: "EXPANSION", args: "#material alpha", sure: ours, effect: setExpansion, help: "Thermal strain for a unit rise of temperature."},
		{name: "HOT", args: "#material rise moduli strength [rise moduli strength...]", sure: ours, effect: setHot,
			help: "Factors on a material's E and G, and on its strength, at rises of temperature. They are 1 at a rise of 0, run straight between the points, and are level beyond them."},
		{name: "TEMP", args: heat, sure: ours, effect: addHeat(func(d *model.BeamData) *[]model.Values { return &d.Temperatures }),
			help: "Rise of temperature of fibre beams and trusses at their centroid, with its slopes over the section. It belongs to the initial load."},
		{name: "DELTEMP", args: heat, sure: ours, effect: addHeat(func(d *model.BeamData) *[]model.Values { return &d.AddedTemperatures }),
			help: "TEMP that belongs to the added load."},
		{name: "RESIDUAL", args: "#profile y z stress y z stress [y z stress...]", sure: ours, effect: addResidual,
			help: "Residual normal stress along a line through a profile, straight between its points. Each fibre takes that of the nearest point of any line."},
		{name: "LOADPATH", args: "factor...", sure: ours, once: true, effect: setLoadPath,
			help: "The added load goes from 0 through these factors in turn, each leg in the steps of ITERSTEP. LOADPATH 1 0 loads and unloads."},
	}, resultantRows()...)}
}

func setYield(c *call) {
	stress, isotropic, kinematic := c.real(1), c.real(2), c.real(3)
	switch {
	case !(stress > 0):
		c.refuse(1, "Give it in the unit of E.", "the yield stress of material %d must be positive, not %g", c.whole(0), stress)
	case isotropic < 0 || kinematic < 0:
		c.refuse(2+slices.IndexFunc(c.values[2:], func(h float64) bool { return h < 0 }), softeningAdvice, "the hardening of material %d must not be negative", c.whole(0))
	case c.positive(1) && c.allWithinReach(2):
		r, at := c.reader, c.at
		c.addLaw(yieldFirst, func(m *plastic.Material, elastic *profile.Material) {
			if !elastic.IsIsotropic() {
				r.fail(at, "Define it with MATERIAL.", "material %d is not isotropic, so von Mises's criterion does not apply", elastic.Number)
			} else if stress > elastic.E1/10 || stress < elastic.E1/1e6 {
				r.warn(at, "Give it in the unit of E.", "material %d yields at a strain of %.3g", elastic.Number, stress/elastic.E1)
			}
			m.Hardening, m.Kinematic = plastic.Linear{Yield: stress, Modulus: isotropic}, kinematic
		})
	}
}

const softeningAdvice = "A material that softens has no answer that holds on another mesh. Use true stress, which does not fall, or a softening hinge."

func setLudwik(c *call) {
	if strength, exponent := c.real(1), c.real(2); c.positive(1) && c.within(2, 0.01, 10) {
		c.replaceHardening(func(yield float64) plastic.Hardening {
			return plastic.Ludwik{Yield: yield, Strength: strength, Exponent: exponent}
		})
	}
}

func setHardeningTable(c *call) {
	columns, ok := c.columns(2, "a strain and a stress")
	if !ok || !c.ascends(columns[0], 2, "plastic strains") || !c.amount(1) {
		return
	}
	const falls = "the hardening of material %d falls, from %g to %g"
	strains, stresses := columns[0], columns[1]
	for i := 1; i < len(stresses); i++ {
		if stresses[i] < stresses[i-1] {
			c.refuse(2+2*i, softeningAdvice, falls, c.whole(0), stresses[i-1], stresses[i])
			return
		}
	}
	r, number, at := c.reader, c.whole(0), c.place(2)
	c.replaceHardening(func(yield float64) plastic.Hardening {
		switch {
		case strains[0] == 0 && stresses[0] != yield:
			r.fail(at, "The strains are plastic ones, so at 0 the stress is that of YIELD.", "the hardening of material %d starts at %g, and it yields at %g", number, stresses[0], yield)
		case stresses[0] < yield:
			r.fail(at, softeningAdvice, falls, number, yield, stresses[0])
		case strains[0] > 0:
			return plastic.Curve{X: slices.Insert(strains, 0, 0), Y: slices.Insert(stresses, 0, yield)}
		}
		return plastic.Curve{X: strains, Y: stresses}
	})
}

func setPerzyna(c *call) {
	if fluidity, power := c.real(1), c.real(2); c.positive(1) && c.within(2, 0.1, 100) {
		c.addLaw(needsYield, func(m *plastic.Material, _ *profile.Material) { m.Fluidity, m.Power = fluidity, power })
	}
}

func setExpansion(c *call) {
	if alpha := c.real(1); c.within(1, -1, 1) {
		c.addLaw(standsAlone, func(m *plastic.Material, _ *profile.Material) { m.Expansion = alpha })
	}
}

func setHot(c *call) {
	columns, ok := c.columns(3, "a rise and two factors")
	if !ok || !c.ascends(columns[0], 3, "temperatures") {
		return
	}
	for i := 1; c.has(i); i += 3 {
		if !c.within(i+1, 1e-4, 10) || !c.within(i+2, 1e-4, 10) {
			return
		}
	}
	zero, given := slices.BinarySearch(columns[0], 0)
	if given && (columns[1][zero] != 1 || columns[2][zero] != 1) {
		c.refuse(1+3*zero, "MATERIAL and YIELD hold at a rise of 0.", "the factors at a rise of 0 must be 1")
		return
	}
	for i := 0; i < len(columns) && !given; i++ {
		columns[i] = slices.Insert(columns[i], zero, float64(min(i, 1)))
	}
	c.addLaw(standsAlone, func(m *plastic.Material, _ *profile.Material) {
		m.Stiffness, m.Strength = plastic.Curve{X: columns[0], Y: columns[1]}, plastic.Curve{X: columns[0], Y: columns[2]}
	})
}

func addHeat(list func(*model.BeamData) *[]model.Values) func(*call) {
	return func(c *call) {
		into := list(&c.def.Beams)
		for _, number := range c.wholesFrom(3) {
			*into = append(*into, model.Values{Source: c.at, Number: number, Values: slices.Clone(c.values[:3])})
		}
	}
}

func addResidual(c *call) {
	if columns, ok := c.columns(3, "y, z and a stress"); ok {
		line := fibre.Line{Stress: columns[2]}
		for i, y := range columns[0] {
			line.Points = append(line.Points, profile.Point{Y: y, Z: columns[1][i]})
		}
		book := c.book()
		book.residuals = append(book.residuals, residualLine{c.place(0), c.whole(0), line})
	}
}

func setLoadPath(c *call) {
	if c.allWithinReach(0) {
		c.def.Settings.LoadPath = slices.Clone(c.values)
	}
}

// columns returns the arguments after the first as a table.
func (c *call) columns(width int, row string) (columns [][]float64, ok bool) {
	if (len(c.values)-1)%width != 0 {
		return nil, c.refuse(len(c.values)-1, c.usage(), "the last point of %s is not whole: each has %s", c.keyword.name, row)
	}
	columns = make([][]float64, width)
	for i, value := range c.values[1:] {
		columns[i%width] = append(columns[i%width], value)
	}
	return columns, c.allWithinReach(1)
}

// ascends refuses the first column of such a table if it does not.
func (c *call) ascends(column []float64, width int, what string) bool {
	for i := 1; i < len(column); i++ {
		if !(column[i] > column[i-1]) {
			return c.refuse(1+width*i, c.usage(), "the %s of %s must rise, and %g follows %g", what, c.keyword.name, column[i], column[i-1])
		}
	}
	return true
}
