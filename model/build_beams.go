package model

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
)

// BeamData is what a Definition says of beams beyond ESTIFF and EM.
type BeamData struct {
	Sections []SectionDef
	Tapers   []TaperDef
	Profiles []ProfileDef
	// By thin-walled beam, in the order of element.ThinWall: Ys, Zs, Polar, BetaY,
	// BetaZ; then GDw, GDyz, GDyw, GDzw; and no values, to set AsPublished.
	ThinWalls, WarpingShear, PublishedTerms []Values
	// By third-order beam: its Wagner rigidity.
	Wagner []Values
	// By spatial rod: the angle of its twist at the start.
	Twists []Values
	// By fibre beam or truss: the rise of temperature with its slopes along y′ and z′, in the initial and in the added load.
	Temperatures, AddedTemperatures []Values
	// The laws of fibre beams in their section forces.
	Capacities []CapacityDef
	Hinges     []HingeDef
}

// beamCompleter adds BeamData to the elements' specs.
type beamCompleter struct {
	*builder
	sections                                     map[int]*sized
	profiles                                     map[int]*ProfileDef
	thinWall, shear, published, wagnerFor, twist func(i int) Values
	temperature, addedTemperature                func(i int) Values
	resultants                                   resultantLaws
	remarks                                      []remark
}

func (b *builder) newBeamCompleter() *beamCompleter {
	data := &b.def.Beams
	return &beamCompleter{
		builder: b, sections: b.resolveSections(), profiles: b.resolveProfiles(), resultants: b.resolveResultantLaws(),
		thinWall:  b.onlyFor(data.ThinWalls, "shear centre", 5, element.ThinWalledBeam, element.Rod, element.WarpingRod),
		shear:     b.onlyFor(data.WarpingShear, "shear rigidity in warping", 4, element.ThinWalledBeam, element.WarpingRod),
		published: b.onlyFor(data.PublishedTerms, "choice of the published terms", 0, element.ThinWalledBeam),
		wagnerFor: b.onlyFor(data.Wagner, "Wagner rigidity", 1, element.ThirdOrderBeam),
		twist:     b.onlyFor(data.Twists, "pretwist", 1, element.Rod, element.WarpingRod),

		temperature: b.byElement(data.Temperatures, "temperature"), addedTemperature: b.byElement(data.AddedTemperatures, "added temperature"),
	}
}

// onlyFor is byElement for a list that some types take. An entry that is given has
// exactly n values and is not nil.
func (b *builder) onlyFor(list []Values, what string, n int, types ...*element.Type) func(i int) Values {
	if len(list) == 0 {
		return func(int) Values { return Values{} }
	}
	var names []string
	for _, t := range types {
		names = append(names, lowerName(t))
	}
	list = slices.Clone(list)
	for k, v := range list {
		if i, ok := indexOf(b.elementAt, v.Number); ok && !slices.Contains(types, b.elements[i].Type) {
			b.fail(v.Source, "Change the element's keyword, or remove this line.",
				"only a %s takes a %s, and element %d is a %s", strings.Join(names, " or a "), what, v.Number, lowerName(b.elements[i].Type))
		}
		if len(v.Values) > n {
			b.fail(v.Source, "Remove the extra values.", "the %s of element %d takes at most %d values", what, v.Number, n)
		}
		list[k].Values = make([]float64, n)
		copy(list[k].Values, v.Values)
	}
	return b.byElement(list, what)
}

func lowerName(t *element.Type) string { return strings.ToLower(t.Name) }

// complete finishes the spec of element i, and reports whether it can be built.
func (c *beamCompleter) complete(i int, spec *element.Spec) bool {
	d := c.elements[i]
	for _, v := range [...]*r3.Vec{d.Tangent, d.EndTangent} {
		if v != nil && !c.finite(d.Source, v.X, v.Y, v.Z) {
			return false
		}
	}
	spec.Tangent, spec.EndTangent = d.Tangent, d.EndTangent
	if s := c.sections[i]; s != nil && !c.applySection(d, s, spec) {
		return false
	}
	if v := c.wagnerFor(i).Values; v != nil {
		spec.Wagner = &v[0]
	}
	if v := c.twist(i).Values; v != nil {
		spec.Twist = v[0]
	}
	centre, shear, published := c.thinWall(i).Values, c.shear(i).Values, c.published(i).Values != nil
	if centre != nil || shear != nil || published {
		wall := &element.ThinWall{AsPublished: published}
		if centre != nil {
			wall.Ys, wall.Zs, wall.Polar, wall.BetaY, wall.BetaZ = centre[0], centre[1], centre[2], centre[3], centre[4]
		}
		if shear != nil {
			wall.GDw, wall.GDyz, wall.GDyw, wall.GDzw = shear[0], shear[1], shear[2], shear[3]
		}
		spec.ThinWall = wall
	}
	p := c.profiles[i]
	return (p == nil || c.applyProfile(i, p, spec)) && c.applyPlasticity(i, spec)
}

// checkLeaves warns of a third-order beam that bends while it is rigid in its
// plane: its refinement is a compliance in just those deformations.
func (b *builder) checkLeaves() {
	if b.failed || b.def.KinematicsOnly {
		return
	}
	b.checkProfiles()
	for i := range b.m.Elements {
		el := &b.m.Elements[i]
		d := el.Describe()
		if d.Type != element.ThirdOrderBeam {
			b.checkRoundWarping(el)
			continue
		}
		classes, inPlane := b.m.EClass[el.Start:][:el.Count-d.Type.Calculable], []int{0, 2, 3}
		if r := d.Rigidity(0); r.EIy < r.EIz {
			inPlane = []int{0, 4, 5}
		}
		flexible := slices.ContainsFunc(classes, func(c Class) bool { return c != Fixed })
		if at := slices.IndexFunc(inPlane, func(k int) bool { return classes[k] == Fixed }); flexible && at >= 0 {
			b.warn(el.Source, fmt.Sprintf("Release all its deformations, as with DYNE %d.", el.Number),
				"element %d is rigid in deformation %d (%s), so it misses the third-order loss of support stiffness there",
				el.Number, inPlane[at]+1, d.Type.Deformations[inPlane[at]])
		}
	}
}

// checkRoundWarping warns of blocked warping in a round section, which only
// stiffens the cubic twist: by a fifth, if one element is blocked at both ends.
func (b *builder) checkRoundWarping(el *Element) {
	d, s := el.Describe(), b.m.Drawing.Elements[el.Number].Section
	if s == nil || d.Spec.Section != nil || s.Shape == Rectangle || d.Type == element.WarpingRod || !slices.Contains(d.Type.Nodes, element.Warping) || d.Rigidity(0).EIw != 0 || b.m.EClass[el.Start+1] == Fixed {
		return
	}
	for _, i := range el.Nodes {
		if node := b.m.Nodes[i]; node.Kind == element.Warping && b.m.XClass[node.Start] == Fixed {
			b.warn(el.Source, fmt.Sprintf("Leave node %d free, or use a beam without warping nodes.", node.Number),
				"element %d is round and does not warp, so its fixed warping node makes it too stiff in torsion", el.Number)
			return
		}
	}
}
