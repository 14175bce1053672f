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

// A point holds the plastic strains ε, γxy and γxz, their equivalent κ, and the strength at κ when cold.
type point [5]float64

const (
	kappaAt, strengthAt = 3, 4
	pointSize           = len(point{})
)

// grazing is the relative excess over the strength that is round-off. It leaves no history, and the tangent elastic.
const grazing = 1e-8

// NewFibres returns the section of a set, with the materials of its request.
func NewFibres(set *fibre.Set, materials []Material) *Fibres {
	s := &Fibres{set: set, materials: materials, loads: slices.Concat(set.NormalLoad[:set.Normals], set.ShearLoad[:set.Shears])}
	s.virgin = make([]float64, pastHead, pastHead+pointSize*(len(set.Fibres)+len(set.Gauges)))
	for _, f := range slices.Concat(set.Fibres, set.Gauges) {
		m := &materials[f.Material]
		yield := m.Yield()
		s.virgin = append(s.virgin, 0, 0, 0, 0, yield)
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

// A walk visits the fibres of a section in a trial, and knows the one that it is at.
type walk struct {
	condition
	section  *Fibres
	in       *Trial
	d        vector
	points   []float64
	material int

	past *point
	// strain is the fibre's, and trial its elastic stress from the centre of the elastic range.
	strain, trial             [3]float64
	normalSquare, shearSquare float64
	strength                  float64
}

func (s *Fibres) walk(in *Trial) walk {
	past := in.Past
	if past == nil {
		past = s.virgin
	}
	return walk{section: s, in: in, d: s.spread(in.Strain), points: past[pastHead:], material: -1}
}

// visit goes to a fibre, the i-th point, and reports whether its trial stress exceeds its strength.
func (w *walk) visit(i int, f *fibre.Fibre) bool {
	if heat := w.in.Heat; heat != nil {
		w.during(&w.section.materials[f.Material], heat[0]+heat[1]*f.At.Y+heat[2]*f.At.Z, w.in.Duration)
	} else if f.Material != w.material {
		w.material = f.Material
		w.during(&w.section.materials[f.Material], 0, w.in.Duration)
	}
	n, d, y, z := &w.d.normal, &w.d.shear, &f.Shear[0], &f.Shear[1]
	epsilon := f.Normal[0]*n[0] + f.Normal[1]*n[1] + f.Normal[2]*n[2] + f.Normal[3]*n[3]
	gammaY := y[0]*d[0] + y[1]*d[1] + y[2]*d[2] + y[3]*d[3] + y[4]*d[4]
	gammaZ := z[0]*d[0] + z[1]*d[1] + z[2]*d[2] + z[3]*d[3] + z[4]*d[4]
	past, shearBack := (*point)(w.points[i*pointSize:]), w.back*(1.0/3)
	sigma := f.Residual*w.stiffened + w.e*(epsilon-w.thermal-past[0]) - w.back*past[0]
	tauY, tauZ := w.g*(gammaY-past[1])-shearBack*past[1], w.g*(gammaZ-past[2])-shearBack*past[2]
	w.past, w.strength = past, w.weakened*past[strengthAt]
	w.strain[0], w.strain[1], w.strain[2], w.trial[0], w.trial[1], w.trial[2] = epsilon, gammaY, gammaZ, sigma, tauY, tauZ
	w.normalSquare, w.shearSquare = sigma*sigma, 3*(tauY*tauY+tauZ*tauZ)
	return w.normalSquare+w.shearSquare > w.strength*w.strength && !w.in.Still && !(w.viscous && w.reach == 0)
}

func (w *walk) grazes() bool {
	return w.normalSquare+w.shearSquare < (1+2*grazing)*w.strength*w.strength
}

// yield returns the fibre's flow, and the plastic strains that it adds.
func (w *walk) yield() (flow, [3]float64) {
	f := w.returnMap(w.normalSquare, w.shearSquare, w.past[kappaAt], w.strength)
	shear := 3 * f.delta * f.shear
	return f, [3]float64{f.delta * f.normal * w.trial[0], shear * w.trial[1], shear * w.trial[2]}
}

// stress returns the fibre's at some plastic strains.
func (w *walk) stress(f *fibre.Fibre, plastic *point) [3]float64 {
	return [3]float64{f.Residual*w.stiffened + w.e*(w.strain[0]-w.thermal-plastic[0]), w.g * (w.strain[1] - plastic[1]), w.g * (w.strain[2] - plastic[2])}
}

// add adds the forces of some stresses in a fibre.
func (v *vector) add(f *fibre.Fibre, sigma, tauY, tauZ float64) {
	sigma, tauY, tauZ = f.Area*sigma, f.Area*tauY, f.Area*tauZ
	for j := range v.normal {
		v.normal[j] += sigma * f.Normal[j]
	}
	for j := range v.shear {
		v.shear[j] += tauY*f.Shear[0][j] + tauZ*f.Shear[1][j]
	}
}

// Flow implements Section.
func (s *Fibres) Flow(in *Trial, p, tangent []float64) bool {
	clear(p)
	copy(p, in.Past)
	w := s.walk(in)
	if s.surelyElastic(in, &w.d) || in.Still && in.Heat == nil {
		return false
	}
	var lost lostStiffness
	relief, flows := s.spread(p), false
	if in.Heat != nil {
		relief = w.d
	}
	for i := range s.set.Fibres {
		f := &s.set.Fibres[i]
		yields := w.visit(i, f)
		if in.Heat != nil {
			cold, stress := &s.materials[f.Material], w.stress(f, w.past)
			relief.add(f, -stress[0], -stress[1], -stress[2])
			lost.addModuli(f, cold.E-w.e, cold.G-w.g)
		}
		if !yields {
			continue
		}
		step, plastic := w.yield()
		relief.add(f, w.e*plastic[0], w.g*plastic[1], w.g*plastic[2])
		if w.grazes() {
			continue
		}
		// The fibre loses diag(E²Δ u, 3G²Δ v) + coupling·w wᵀ, with w = (E σ u², 3G τ v²).
		normal, shear := w.e*step.normal, 3*w.g*step.shear
		lost.addModuli(f, w.e*normal*step.delta, w.g*shear*step.delta)
		lost.addDyad(f, step.coupling, normal*step.normal*w.trial[0], shear*step.shear*w.trial[1], shear*step.shear*w.trial[2])
		flows = true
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
	for i := range s.set.Gauges {
		w.visit(len(s.set.Fibres)+i, &s.set.Gauges[i])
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
	first, fibres, highest := 0, len(s.set.Fibres), -1.0
	if s.surelyElastic(in, &w.d) {
		first = fibres
	}
	var force vector
	for i := first; i < fibres+len(s.set.Gauges); i++ {
		f := s.fibreAt(i)
		yields, now := w.visit(i, f), w.past
		if yields && !w.grazes() {
			own()
			now = (*point)(next[pastHead+i*pointSize:])
			found.Dissipated += f.Area * w.advance(now)
		}
		stress := w.stress(f, now)
		shearSquare := stress[1]*stress[1] + stress[2]*stress[2]
		force.add(f, stress[0], stress[1], stress[2])
		found.Locked += f.Area * (stress[0]*stress[0]/w.e + shearSquare/w.g) / 2
		found.Strain = max(found.Strain, now[kappaAt])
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

// fibreAt returns the fibre or the gauge of the i-th point.
func (s *Fibres) fibreAt(i int) *fibre.Fibre {
	if i < len(s.set.Fibres) {
		return &s.set.Fibres[i]
	}
	return &s.set.Gauges[i-len(s.set.Fibres)]
}

// advance lets a copy of the fibre's point yield, and returns the plastic work.
func (w *walk) advance(p *point) float64 {
	centred := func() float64 { return w.back * (p[0]*p[0] + (p[1]*p[1]+p[2]*p[2])/3) / 2 }
	step, plastic := w.yield()
	work := w.work(p[kappaAt], &step) - centred()
	p[0], p[1], p[2], p[kappaAt] = p[0]+plastic[0], p[1]+plastic[1], p[2]+plastic[2], p[kappaAt]+step.delta
	p[strengthAt], _ = w.hardening.At(p[kappaAt])
	return work + centred()
}
