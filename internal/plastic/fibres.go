package plastic

import (
	"math"
	"slices"

	"spacar/internal/fibre"
	"spacar/internal/history"
	"spacar/internal/profile"
)

// Fibres is the Section of a profile. Its coordinates are the set's normal ones, and then those of shear.
type Fibres struct {
	set       *fibre.Set
	materials []Material
	loads     []profile.Resultants
	// fibres holds those of each material up to its place in ends, and then the gauges. quads has the former again.
	fibres []fibre.Fibre
	ends   []int
	quads  []quad
	// virgin is the past of a section that has not yielded, and locked the energy of its residual stress.
	virgin []float64
	locked float64
	// No fibre or gauge of a virgin section uses more of its strength than √((residual + normal·|d|)² + (shear·|d|)²).
	residual float64
	bound    vector
}

// A vector has the most coordinates that a section can have, in both groups.
type vector struct {
	normal [fibre.MaxNormal]float64
	shear  [fibre.MaxShear]float64
}

// A past holds p, the plastic work, and then a point for each fibre and each gauge.
const pastHead = fibre.MaxNormal + fibre.MaxShear + 1

// grazing is the relative excess over the strength that is round-off. It leaves no history, and the tangent elastic.
const grazing = 1e-8

// NewFibres returns the section of a set, with the materials of its request.
func NewFibres(set *fibre.Set, materials []Material) *Fibres {
	s := &Fibres{set: set, materials: materials, loads: slices.Concat(set.NormalLoad[:set.Normals], set.ShearLoad[:set.Shears])}
	s.fibres, s.ends = byMaterial(set.Fibres, len(materials))
	s.quads, s.fibres = quadsOf(s.fibres), append(s.fibres, set.Gauges...)
	s.virgin = make([]float64, pastHead+pointSize*(len(s.fibres)+lanes))
	for i, f := range s.fibres {
		m := &materials[f.Material]
		yield := m.Yield()
		(&point{strengthAt: yield}).store(s.virgin[pastHead:], i)
		s.locked += f.Area * f.Residual * f.Residual / (2 * m.E)
		s.residual = max(s.residual, math.Abs(f.Residual)/yield)
		for j, strain := range f.Normal {
			s.bound.normal[j] = max(s.bound.normal[j], m.E*math.Abs(strain)/yield)
		}
		for j := range s.bound.shear {
			s.bound.shear[j] = max(s.bound.shear[j], math.Sqrt(3)*m.G*math.Hypot(f.Shear[0][j], f.Shear[1][j])/yield)
		}
	}
	return s
}

// isPadding reports whether fibre i only fills its quad.
func (s *Fibres) isPadding(i int) bool { return i < len(s.quads)*lanes && s.fibres[i].Area == 0 }

// Loads implements Section.
func (s *Fibres) Loads() []profile.Resultants { return s.loads }

// Traits implements Section.
func (s *Fibres) Traits() Traits {
	t := Traits{Stressed: s.locked > 0}
	for _, m := range s.materials {
		if t.Viscous = t.Viscous || m.Fluidity > 0; m.Hardening == nil {
			t.Hardens = true
		} else if far, _ := m.Hardening.At(1); far > m.Yield() || m.Kinematic > 0 {
			t.Hardens = true
		}
	}
	return t
}

func (s *Fibres) spread(coordinates []float64) (v vector) {
	copy(v.normal[:], coordinates[:s.set.Normals])
	copy(v.shear[:], coordinates[s.set.Normals:][:s.set.Shears])
	return v
}

func (s *Fibres) gather(coordinates []float64, v *vector) {
	copy(coordinates, v.normal[:s.set.Normals])
	copy(coordinates[s.set.Normals:], v.shear[:s.set.Shears])
}

// surelyElastic reports whether the section is as new, and the bound says that it stays so.
func (s *Fibres) surelyElastic(in *Trial, d *vector) bool {
	return s.boundedUsage(in, d) <= 1
}

// boundedUsage returns that bound, or +Inf for a section that is not as new.
func (s *Fibres) boundedUsage(in *Trial, d *vector) float64 {
	if in.Past != nil || in.Heat != nil {
		return math.Inf(1)
	}
	normal, shear := s.residual, 0.0
	for j, bound := range s.bound.normal {
		normal += bound * math.Abs(d.normal[j])
	}
	for j, bound := range s.bound.shear {
		shear += bound * math.Abs(d.shear[j])
	}
	return math.Sqrt(normal*normal + shear*shear)
}

// Flow implements Section.
func (s *Fibres) Flow(in *Trial, p, tangent []float64) bool {
	clear(p)
	copy(p, in.Past)
	d := s.spread(in.Strain)
	if s.surelyElastic(in, &d) || in.Still && in.Heat == nil {
		return false
	}
	var lost lostStiffness
	w, relief, flows, first := s.walk(in), s.spread(p), false, 0
	if in.Heat != nil {
		relief = d
	}
	for m, end := range s.ends {
		if w.enter(m); end > first && (w.hardening != nil || in.Heat != nil) {
			done, own := w.flowByFours(first, end, &relief, &lost)
			if !done {
				own = w.flowSingly(first, end, &relief, &lost)
			}
			flows = flows || own
		}
		first = end
	}
	s.gather(p, &relief)
	if in.Elastic = !flows; !flows && in.Heat == nil {
		return false
	}
	lost.write(tangent, s.set.Normals, s.set.Shears)
	return true
}

// Usage implements Section.
func (s *Fibres) Usage(in *Trial) float64 {
	w, most := s.walk(in), 0.0
	for i := len(s.quads) * lanes; i < len(s.fibres); i++ {
		w.visit(i, &s.fibres[i])
		most = max(most, (w.normalSquare+w.shearSquare)/(w.strength*w.strength))
	}
	return math.Sqrt(most)
}

// Exceeds implements Section.
func (s *Fibres) Exceeds(in *Trial) bool {
	d := s.spread(in.Strain)
	return !s.surelyElastic(in, &d) && s.Usage(in) > 1+grazing
}

// Commit implements Section.
func (s *Fibres) Commit(in *Trial, found *Findings) []float64 {
	*found = Findings{HasFibres: true}
	w, next, isOwn := s.walk(in), in.Past, false
	own := func() {
		if !isOwn {
			if next == nil {
				next = s.virgin
			}
			next, isOwn = slices.Clone(next), true
		}
	}
	if in.Past != nil {
		found.Dissipated = in.Past[pastHead-1]
	}
	// The gauges alone show the peak of a section that is surely elastic.
	first, fibres, highest := 0, len(s.quads)*lanes, -1.0
	if s.surelyElastic(in, &w.d) {
		first = fibres
	}
	var force vector
	for i := first; i < len(s.fibres); i++ {
		f := &s.fibres[i]
		if s.isPadding(i) {
			continue
		}
		if w.visit(i, f) && !w.grazes() {
			own()
			found.Dissipated += f.Area * w.advance()
			w.past.store(next[pastHead:], i)
		}
		stress := w.stress(f)
		shearSquare := stress[1]*stress[1] + stress[2]*stress[2]
		force.add(f, stress[0], stress[1], stress[2])
		found.Locked += f.Area * (stress[0]*stress[0]/w.e + shearSquare/w.g) / 2
		found.Strain = max(found.Strain, w.past[kappaAt])
		if square := stress[0]*stress[0] + 3*shearSquare; square > highest {
			highest, found.Peak = square, history.Peak{Y: f.At.Y, Z: f.At.Z, Material: s.materials[f.Material].Number, Stress: stress}
		}
	}
	found.Peak.VonMises = math.Sqrt(max(highest, 0))
	if first > 0 {
		return nil
	}

	var forces [pastHead]float64
	s.gather(forces[:], &force)
	found.Locked -= s.locked
	if in.Heat != nil && !in.Still {
		own()
	}
	for j, d := range in.Strain {
		if found.Locked -= forces[j] * forces[j] / 2; isOwn {
			next[j] = d - forces[j]
		}
	}
	if isOwn {
		next[pastHead-1] = found.Dissipated
	}
	return next
}
