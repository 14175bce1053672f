package keywords

import (
	"slices"

	"spacar/internal/plastic"
	"spacar/internal/profile"
	"spacar/internal/vec"
	"spacar/model"
)

func resultantRows() []keyword {
	const all = "N Vy' Vz' Mx' My' Mz' hardening #element..."
	return []keyword{
		{name: "CAPACITY", args: "SPHERE|CUBE|RECT", sure: ours, effect: setCapacity,
			help: "An FBEAM or PLFBEAM yields in its section forces instead of fibres, at these fully plastic values; 0 is never. " +
				"The hardening is kinematic, as a ratio to each rigidity. See docs/hinges.md.",
			forms: []form{
				{word: "SPHERE", args: all, help: "The squares of the forces over their capacities add up to 1."},
				{word: "CUBE", args: all, help: "Each force yields by itself."},
				{word: "RECT", args: "N V M hardening #element...", help: "The interaction of a solid rectangle in a plane: abs(m) + n²(1 + v²) + v⁴ = 1."},
			}},
		{name: "SOFTHINGE", args: "BENDING|SHEAR|TENSION", sure: ours, effect: setSoftHinge,
			help: "Fibre beams get hinges that open at an ultimate value, and lose their strength linearly until they have dissipated the energy. A value of 0 is never.",
			forms: []form{
				{word: "BENDING", args: "My' Mz' energy #element...", help: "At both ends. A planar beam has Mz' only."},
				{word: "SHEAR", args: "Vy' Vz' energy #element...", help: "In the middle. A planar beam has Vy' only."},
				{word: "TENSION", args: "N energy #element...", help: "In the middle. Pressure does not open it."},
			}},
	}
}

// strengths returns the arguments that follow the form, at the places of these resultants.
func (c *call) strengths(resultants []int) (values profile.Resultants, ok bool) {
	for i, resultant := range resultants {
		if values[resultant] = c.real(1 + i); values[resultant] != 0 && !(c.positive(1+i) && c.within(1+i, 1/model.MaxMagnitude, model.MaxMagnitude)) {
			return values, false
		}
	}
	return values, true
}

func setCapacity(c *call) {
	var law plastic.Capacity
	resultants := []int{profile.N, profile.Vy, profile.Vz, profile.Torque, profile.My, profile.Mz}
	switch c.form.word {
	case "SPHERE":
		law.Surface = plastic.Sphere{}
	case "CUBE":
		law.Surface = plastic.Cube{}
	default:
		law.Surface, resultants = plastic.Rectangle{}, []int{profile.N, profile.Vy, profile.Mz}
	}
	last := 1 + len(resultants)
	limits, ok := c.strengths(resultants)
	switch law.Limits, law.Hardening = limits, c.real(last); {
	case !ok:
	case law.Hardening < 0:
		ok = c.refuse(last, "Use SOFTHINGE for a beam that softens.", "the hardening of CAPACITY must not be negative")
	case law.Hardening > 1:
		ok = c.refuse(last, "It is the ratio of the plastic modulus to the elastic one, such as 0.01.", "the hardening of CAPACITY is %g, which is above 1", law.Hardening)
	case !vec.AnyNonZero(limits[:]):
		ok = c.refuse(1, c.usage(), "all values of CAPACITY are 0, so nothing would yield")
	}
	if !ok {
		c.def.Unread = append(c.def.Unread, c.wholesFrom(last+1)...)
		return
	}
	c.def.Beams.Capacities = append(c.def.Beams.Capacities, model.CapacityDef{Source: c.at, Law: &law, Elements: c.wholesFrom(last + 1)})
}

func setSoftHinge(c *call) {
	mode := plastic.Mode(slices.IndexFunc(c.keyword.forms, func(f form) bool { return f.word == c.form.word }))
	resultants := [...][]int{plastic.Bending: {profile.My, profile.Mz}, plastic.Shear: {profile.Vy, profile.Vz}, plastic.Tension: {profile.N}}[mode]
	last := 1 + len(resultants)
	ultimate, ok := c.strengths(resultants)
	if ok && !vec.AnyNonZero(ultimate[:]) {
		return
	}
	if !ok || !c.positive(last) {
		c.def.Unread = append(c.def.Unread, c.wholesFrom(last+1)...)
		return
	}
	law := &plastic.Fracture{Ultimate: ultimate, Energy: c.real(last)}
	c.def.Beams.Hinges = append(c.def.Beams.Hinges, model.HingeDef{Source: c.at, Law: law, Elements: c.wholesFrom(last + 1)})
}
