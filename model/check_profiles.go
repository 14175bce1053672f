package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/pieces"
	"spacar/internal/profile"
	"spacar/internal/section"
	"spacar/internal/text"
)

// What a beam leaves out of its profile matters from these sizes on.
const (
	// leastCoupling is that part of a flexibility, at which the coupled motion is 3% of the direct one in energy's measure.
	leastCoupling = 1e-3
	// leastRestraint is the part of the twist that a clamp at one end takes away.
	leastRestraint = 0.02
	// leastSliding is the part by which a sandwich deflects too far.
	leastSliding = 0.02
	// deepest is the size of a section over the length of its member.
	deepest = 3
	// leastOffset is a fraction of the section's radius of gyration.
	leastOffset = 0.03
)

// A loss is what some elements leave out of one profile, and how to keep it.
type loss struct {
	profile      int
	what, advice string
}

// checkProfiles warns of all that matters in a profile and is lost in an element, by its type or by its rigid deformations.
func (b *builder) checkProfiles() {
	if len(b.def.Beams.Profiles) == 0 {
		return
	}
	var order []loss
	losers := map[loss][]int{}
	for i, length := range b.memberLengths(func(d *element.Description) bool { return d.Spec.Section != nil }) {
		el := &b.m.Elements[i]
		s := el.Describe().Spec.Section
		if s == nil {
			continue
		}
		m := member{s, el.Describe().Type, b.m.EClass[el.Start:][:el.Count], length}
		m.findLosses(func(what, advice string) {
			l := loss{s.Number, what, advice}
			if losers[l] == nil {
				order = append(order, l)
			}
			losers[l] = append(losers[l], i)
		})
	}
	for _, l := range order {
		var numbers []int
		for _, i := range losers[l] {
			numbers = append(numbers, b.m.Elements[i].Number)
		}
		b.warn(b.m.Elements[losers[l][0]].Source, l.advice, "profile %d in %s: %s", l.profile, text.Numbered("element", numbers), l.what)
	}
}

// memberLengths returns, for each element of some kind, the length of the smooth row of such flexible elements, between supports, that it lies in.
func (b *builder) memberLengths(ofKind func(*element.Description) bool) []float64 {
	type end struct {
		element int
		outward r3.Vec
	}
	elements := b.m.Elements
	lengths, row, ends := make([]float64, len(elements)), make([]int, len(elements)), map[int][]end{}
	find := func(i int) int {
		for ; row[i] != i; i = row[i] {
			row[i] = row[row[i]]
		}
		return i
	}
	for i := range elements {
		d := elements[i].Describe()
		if row[i] = i; !ofKind(d) || d.Rigidity == nil || !slices.ContainsFunc(b.m.EClass[elements[i].Start:][:elements[i].Count-d.Type.Calculable], isReleased) {
			continue
		}
		for k, outward := range [2]r3.Vec{r3.Scale(-1, d.Axes[0]), d.EndAxes[0]} {
			if nodes := elements[i].Nodes[k*len(d.Type.Nodes)/2:]; !b.isSupport(nodes[0], nodes[1]) {
				ends[nodes[1]] = append(ends[nodes[1]], end{i, outward})
			}
		}
	}
	const smooth = 0.866 // the cosine of the largest kink
	for _, met := range ends {
		if len(met) == 2 && -r3.Dot(met[0].outward, met[1].outward) > smooth &&
			elements[met[0].element].Describe().Spec.Section == elements[met[1].element].Describe().Spec.Section {
			p, q := find(met[0].element), find(met[1].element)
			row[max(p, q)] = min(p, q)
		}
	}
	for i := range elements {
		lengths[find(i)] += elements[i].Describe().Length
	}
	for i := range elements {
		lengths[i] = lengths[find(i)]
	}
	return lengths
}

// isSupport reports whether a coordinate of some nodes is held.
func (b *builder) isSupport(nodes ...int) bool {
	return slices.ContainsFunc(nodes, func(i int) bool {
		node := b.m.Nodes[i]
		return slices.ContainsFunc(b.m.XClass[node.Start:][:node.Kind.Size()], func(c Class) bool { return !isReleased(c) })
	})
}

// A member is an element on a profile, with the length of its row.
type member struct {
	*section.Coupled
	kind    *element.Type
	classes []Class
	length  float64
}

// A motion is a way in which a spatial beam deforms.
type motion struct {
	name string
	// resultant causes it, with the shear force that goes with a bending moment.
	resultant, shear int
	// deformations count from 0.
	deformations []int
}

var (
	stretching = &motion{"stretch", profile.N, profile.N, []int{0}}
	twisting   = &motion{"twist", profile.Torque, profile.Torque, []int{1}}
	bendingY   = &motion{"bending about y'", profile.My, profile.Vz, []int{2, 3}}
	bendingZ   = &motion{"bending about z'", profile.Mz, profile.Vy, []int{4, 5}}
	motions    = []*motion{stretching, twisting, bendingY, bendingZ}
)

// couples reports whether a load that causes one motion causes another too: as a uniform
// resultant, or for bending also as a force at the tip.
func (m *member) couples(a, b *motion) bool {
	f := &m.Flexibility
	byForce := func(force, other *motion) float64 {
		if force.shear == force.resultant {
			return 0
		}
		own := f[force.shear][force.shear]
		return m.Coupling(force.shear, other.resultant) * own / (own + m.length*m.length/3*f[force.resultant][force.resultant])
	}
	return max(m.Coupling(a.resultant, b.resultant), byForce(a, b), byForce(b, a)) > leastCoupling
}

// has reports whether the element's type can make a motion, and released whether it may.
func (m *member) has(a *motion) bool {
	return len(m.classes) >= 6 || a == stretching || a == bendingZ && isPlanarBeam(m.kind)
}

func (m *member) released(a *motion) bool {
	deformations := a.deformations
	if isPlanarBeam(m.kind) && a == bendingZ {
		deformations = []int{1, 2}
	}
	return m.has(a) && slices.ContainsFunc(deformations, func(k int) bool { return m.classes[k] != Fixed })
}

func (m *member) offCentre(point [2]float64) bool {
	return math.Hypot(point[0], point[1]) > leastOffset*math.Sqrt(m.Polar)
}

func (m *member) findLosses(report func(what, advice string)) {
	if m.kind == element.RigidBeam || m.kind == element.PlanarRigidBeam {
		return
	}
	name := lowerName(m.kind)
	if low, high := m.Bounds(); max(high.Y-low.Y, high.Z-low.Z) > deepest*m.length && slices.ContainsFunc(motions, m.released) {
		report(fmt.Sprintf("it is over %d times as deep as the member is long, which is no beam", deepest), "Check the unit of the outline, or keep the element rigid.")
	}
	for i, a := range motions {
		for _, b := range motions[:i] {
			if !m.released(a) && !m.released(b) || !m.couples(a, b) {
				continue
			}
			coupling := fmt.Sprintf("it couples %s with %s", b.name, a.name)
			held := a
			if m.released(a) {
				held = b
			}
			switch {
			case !m.has(held) || m.kind == element.ThirdOrderBeam:
				report(fmt.Sprintf("%s, which a %s leaves out", coupling, name), "Use TWBEAM, which keeps that.")
			case !m.released(held):
				report(fmt.Sprintf("%s, but the %s is kept rigid, which hides that", coupling, held.name), "Release all its deformations, as DYNE does with only the element's number.")
			}
		}
	}
	if isTruss(m.kind) && m.offCentre(m.MassCentre) {
		report("its mass lies off the nodes, which a "+name+" leaves out", "Use BEAM, which keeps that.")
	}
	for k, bending := range [...]*motion{bendingY, bendingZ} {
		if excess := m.excessShear(bending, m.Faces[k]); excess > leastSliding && m.released(bending) {
			report(fmt.Sprintf("its faces slide on a soft core, and no beam keeps their own bending at a clamp or a load, so a cantilever of this length deflects about %.0f%% too far in %s",
				100*excess, bending.name), "Make each face a beam of its own, or take the result as a bound.")
		}
	}
	if m.released(twisting) {
		m.findLossesInTorsion(name, report)
	}
}

// excessShear returns the part by which the deflection of a sandwich cantilever exceeds that of one whose faces
// resist their own bending, from w = PL³/3D + (PL/S)(1 − tanh(aL)/aL), a² = S (1/faces − 1/D).
func (m *member) excessShear(bending *motion, faces float64) float64 {
	byShear, byMoment := m.WithoutTwist(bending.shear), m.Flexibility[bending.resultant][bending.resultant]
	// Faces that give most of the stiffness lie side by side, or hang together: they do not slide.
	if faces == 0 || faces*byMoment > 0.9 {
		return 0
	}
	decay := m.length * math.Sqrt((1/faces-byMoment)/byShear)
	held := byShear * math.Tanh(decay) / decay
	return held / (m.length*m.length/3*byMoment + byShear - held)
}

func (m *member) findLossesInTorsion(name string, report func(what, advice string)) {
	f, curved := &m.Flexibility, m.kind == element.CurvedBeam || m.kind == element.CurvedWarpingBeam
	if m.kind.Calculable == 0 && m.Warping > 0 {
		decay := m.length / math.Sqrt(m.Warping*m.TwistFlexibility())
		if part := f[profile.Torque][profile.Torque] / m.TwistFlexibility() * math.Tanh(decay) / decay; part > leastRestraint {
			keeper := "TWBEAM"
			if curved {
				keeper = "CBEAMW"
			} else if m.kind == element.Rod {
				keeper = "RODW"
			} else if m.kind == element.FibreBeam {
				keeper = "FBEAMW"
			}
			report(fmt.Sprintf("a %s warps freely, though a clamp would take %.0f%% from its twist and add normal stress", name, 100*part),
				"Use "+keeper+", which keeps that, and FIX its warping node at a clamp.")
		}
	}
	switch asymmetric := m.offCentre(m.ShearCentre) || m.offCentre([2]float64{m.BetaY, m.BetaZ}); {
	case asymmetric && m.kind == element.ThirdOrderBeam:
		report("a "+name+" lacks some of its Wagner terms, so buckling in torsion is wrong", "Use TWBEAM, which keeps them.")
	case pieces.IsRod(m.kind) && (asymmetric || m.twistsFirst()):
		report("a "+name+" has no Wagner terms, so buckling in torsion is wrong", "Use TWBEAM, which keeps them.")
	}
}

// twistsFirst reports whether, as a column between pins, it would buckle in torsion before it bends.
func (m *member) twistsFirst() bool {
	f, wave := &m.Flexibility, math.Pi*math.Pi/(m.length*m.length)
	return (1/f[profile.Torque][profile.Torque]+wave*m.Warping)/m.Polar < wave/max(f[profile.My][profile.My], f[profile.Mz][profile.Mz])
}
