package stress

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/pieces"
	"spacar/model"
)

// usualPoisson stands in for a Poisson's ratio that the stiffnesses do not reveal.
const usualPoisson = 0.3

// beam holds the constants of one element.
type beam struct {
	span
	index       int
	description *element.Description
	// mass is the mass per fraction of the length, at the abscissae.
	mass [points]float64

	// The rest is set only if the beam counts for the peak.
	counts bool
	// profile, if not nil, takes the place of the sizes, the outline and the moduli.
	profile *solvedProfile
	// largeTwist is the largest part that the Wagner torque has been of Saint-Venant's, on a profile.
	largeTwist float64
	// sizes are the sections at p and q.
	sizes [2]model.Section
	// outline is nil if those differ.
	outline *outline
	// The moduli are zero where the stiffnesses do not reveal them.
	modulus, shearModulus, poisson float64
	// wagner and anticlastic say which refined stresses are added.
	wagner, anticlastic bool
	// Beside the Saint-Venant torque T, the element's law has the torque (cubic T² + byTension N) T.
	cubic, byTension float64
	// Its torsion is solved on pieces of a leaf from firstPiece on; none means free warping.
	firstPiece, pieces int
	// stations are the places at which the search for the peak starts.
	stations []float64
}

func newBeam(m *model.Model, index int, o Options, outlines map[model.Section]*outline, all profiles) beam {
	el := &m.Elements[index]
	b := beam{span: newSpan(m, el), index: index, description: el.Describe(), stations: evenStations}
	if s := b.description.Spec.Section; s != nil {
		b.counts, b.profile = true, all.of(s)
		b.spreadMass(m, el)
		b.setWagnerTorques()
		return b
	}
	size := m.Drawing.SectionOf(el.Number)
	if size != nil && hasArea(*size) {
		b.sizes = [2]model.Section{*size, *size}
		if end := m.Drawing.Elements[el.Number].EndSection; end != nil && end.Shape == size.Shape && hasArea(*end) {
			b.sizes[1] = *end
		}
		b.counts = o.Rigid || !isLink(m, el)
	}
	b.spreadMass(m, el)
	if !b.counts {
		return b
	}

	b.setMaterial()
	b.setWagnerTorques()
	if size.Shape == model.Rectangle {
		b.anticlastic, b.wagner = o.Refined && b.modulus > 0, (o.Refined || b.cubic > 0) && b.shearModulus > 0
	}
	if b.sizes[0] == b.sizes[1] {
		// A round section's shear depends on Poisson's ratio too.
		b.outline = outlines[*size]
		if b.outline == nil || b.outline.round && b.outline.poisson != b.poisson {
			b.outline = new(outline)
			b.outline.set(newSection(*size, b.poisson))
			outlines[*size] = b.outline
		}
	}
	return b
}

// hasArea reports whether a section has any material.
func hasArea(s model.Section) bool {
	return s.Y > 0 && s.Z > 0 && (s.Shape != model.Tube || s.Wall > 0)
}

// isLink reports whether a beam is wholly rigid and without stiffness: a stand-in
// for a body, whose drawn section says nothing of its strength.
func isLink(m *model.Model, el *model.Element) bool {
	d := el.Describe()
	classes := m.EClass[el.Start : el.Start+el.Count-d.Type.Calculable]
	released := slices.ContainsFunc(classes, func(c model.Class) bool { return c != model.Fixed })
	r := d.Rigidity(0)
	return !released && r.EA == 0 && r.GIt == 0 && r.EIy == 0 && r.EIz == 0
}

// spreadMass shares the element's mass out in proportion to the section's area.
func (b *beam) spreadMass(m *model.Model, el *model.Element) {
	if el.Inertia() == nil {
		return
	}
	n := len(el.Coordinates)
	w := endForces{x: gather(nil, m.X0, el), v: zeros(nil, n), a: zeros(nil, n), onNodes: zeros(nil, n)}
	w.addInertia(m, el, r3.Vec{X: 1})
	total, volume := w.onNodes[0]+w.onNodes[n/2], 0.0
	for i, xi := range abscissae {
		b.mass[i] = 1
		if b.sizes[0] != b.sizes[1] {
			b.mass[i] = b.sectionAt(xi).area
		}
		volume += integrals[points-1][i] * b.mass[i]
	}
	for i := range b.mass {
		b.mass[i] *= total / volume
	}
}

func (b *beam) sectionAt(along float64) section {
	if b.outline != nil {
		return b.outline.section
	}
	size, end := b.sizes[0], b.sizes[1]
	size.Y += along * (end.Y - size.Y)
	size.Z += along * (end.Z - size.Z)
	size.Wall += along * (end.Wall - size.Wall)
	return newSection(size, b.poisson)
}

// modulusOf returns Young's modulus, by preference from bending about the weak
// axis. It is zero for a beam without stiffness.
func modulusOf(r element.Rigidity, s *section) float64 {
	strong, weak := r.EIy, r.EIz
	if s.turned {
		strong, weak = weak, strong
	}
	switch {
	case weak > 0:
		return weak / s.iz
	case strong > 0:
		return strong / s.iy
	}
	return r.EA / s.area
}

func (b *beam) setMaterial() {
	r, s := b.description.Rigidity(0), b.sectionAt(0)
	b.modulus, b.shearModulus, b.poisson = modulusOf(r, &s), r.GIt/s.it, usualPoisson
	if nu := b.modulus/(2*b.shearModulus) - 1; nu > -1e-6 && nu <= 0.5 {
		b.poisson = nu
	}
}

// setWagnerTorques finds the factors of ½ EIn φ′³ and N (Ip/A) φ′, in the elements that have those torques.
func (b *beam) setWagnerTorques() {
	d := b.description
	r := d.Rigidity(0)
	if !(r.EA > 0 && r.GIt > 0) || pieces.IsRod(d.Type) {
		return
	}
	polar := (r.EIy + r.EIz) / r.EA
	if p := b.profile; p != nil && d.Type != element.ThirdOrderBeam {
		if d.Spec.Terms != element.NoTerms {
			b.byTension = (p.Polar + p.ShearCentre[0]*p.ShearCentre[0] + p.ShearCentre[1]*p.ShearCentre[1]) / r.GIt
		}
		return
	}
	switch d.Type {
	case element.ThirdOrderBeam:
		ein := 0.8 * (r.EIy*r.EIy + r.EIz*r.EIz) / r.EA
		if d.Spec.Wagner != nil {
			ein = *d.Spec.Wagner
		}
		b.cubic, b.byTension = ein/(2*r.GIt*r.GIt*r.GIt), polar/r.GIt
	case element.ThinWalledBeam:
		if d.Spec.Terms != element.NoTerms {
			b.byTension = polar / r.GIt
		}
	}
}

// load turns the forces at a place into the terms of its section's stress.
func (b *beam) load(s *section, f SectionForces) load {
	if s.turned {
		f.ShearY, f.ShearZ, f.MomentY, f.MomentZ = f.ShearZ, -f.ShearY, f.MomentZ, -f.MomentY
	}
	l := load{
		uniform: f.Normal / s.area, byY: -f.MomentZ / s.iz, byZ: f.MomentY / s.iy,
		twist: f.SaintVenant / s.it, shearY: f.ShearY, shearZ: f.ShearZ,
	}
	if f.Bimoment != 0 {
		l.byWarping = -f.Bimoment / s.iw
	}
	if b.wagner {
		l.addWagner(s, b.modulus, l.twist/b.shearModulus)
	}
	if b.anticlastic && l.byY != 0 {
		l.plate = newAnticlastic(s, b.modulus, b.poisson, l.byY/b.modulus)
	}
	return l
}
