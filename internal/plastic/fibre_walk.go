package plastic

import "spacar/internal/fibre"

// A walk visits the fibres of a section in a trial, and knows the one that it is at.
type walk struct {
	condition
	section  *Fibres
	in       *Trial
	d        vector
	points   []float64
	material int

	past point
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

// enter sets the condition of a material without heat.
func (w *walk) enter(material int) {
	w.material = material
	w.during(&w.section.materials[material], 0, w.in.Duration)
}

// visit goes to a fibre, the i-th point, and reports whether its trial stress exceeds its strength.
func (w *walk) visit(i int, f *fibre.Fibre) bool {
	if heat := w.in.Heat; heat != nil {
		w.during(&w.section.materials[f.Material], heat[0]+heat[1]*f.At.Y+heat[2]*f.At.Z, w.in.Duration)
	} else if f.Material != w.material {
		w.enter(f.Material)
	}
	n, d, y, z := &w.d.normal, &w.d.shear, &f.Shear[0], &f.Shear[1]
	epsilon := f.Normal[0]*n[0] + f.Normal[1]*n[1] + f.Normal[2]*n[2] + f.Normal[3]*n[3]
	gammaY := y[0]*d[0] + y[1]*d[1] + y[2]*d[2] + y[3]*d[3] + y[4]*d[4]
	gammaZ := z[0]*d[0] + z[1]*d[1] + z[2]*d[2] + z[3]*d[3] + z[4]*d[4]
	past, shearBack := &w.past, w.back*(1.0/3)
	past.load(w.points, i)
	sigma := f.Residual*w.stiffened + w.e*(epsilon-w.thermal-past[0]) - w.back*past[0]
	tauY, tauZ := w.g*(gammaY-past[1])-shearBack*past[1], w.g*(gammaZ-past[2])-shearBack*past[2]
	w.strength = w.weakened * past[strengthAt]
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

// stress returns the fibre's, at the plastic strains of its point.
func (w *walk) stress(f *fibre.Fibre) [3]float64 {
	plastic := &w.past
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

// advance lets the walk's copy of the point yield, and returns the plastic work.
func (w *walk) advance() float64 {
	p := &w.past
	centred := func() float64 { return w.back * (p[0]*p[0] + (p[1]*p[1]+p[2]*p[2])/3) / 2 }
	step, plastic := w.yield()
	work := w.work(p[kappaAt], &step) - centred()
	p[0], p[1], p[2], p[kappaAt] = p[0]+plastic[0], p[1]+plastic[1], p[2]+plastic[2], p[kappaAt]+step.delta
	p[strengthAt], _ = w.hardening.At(p[kappaAt])
	return work + centred()
}

// flowSingly adds to p and to ∂p/∂d what some fibres give, and reports whether one flows. With heat, relief starts as d.
func (w *walk) flowSingly(first, end int, relief *vector, lost *lostStiffness) (flows bool) {
	for i := first; i < end; i++ {
		f := &w.section.fibres[i]
		yields := w.visit(i, f)
		if w.in.Heat != nil {
			cold, stress := &w.section.materials[f.Material], w.stress(f)
			relief.add(f, -stress[0], -stress[1], -stress[2])
			lost.addModuli(f, cold.E-w.e, cold.G-w.g)
		}
		if !yields || f.Area == 0 {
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
	return flows
}
