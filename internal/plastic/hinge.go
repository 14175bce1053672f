package plastic

import (
	"math"
	"slices"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// A Mode is a way in which a hinge fails.
type Mode int

// The modes are independent of each other.
const (
	Bending Mode = iota
	Shear
	Tension
	Modes
)

func (m Mode) String() string { return [...]string{"bending", "shear", "tension"}[m] }

// A Fracture says how a hinge softens in one mode (Imamovic, Ibrahimbegovic and Mesic, 28).
type Fracture struct {
	// Ultimate holds the values at which it opens; between two of them that is an ellipse. A resultant with 0 never does.
	Ultimate profile.Resultants
	// Energy is what it dissipates until no strength is left. It is 0 where there is no hinge.
	Energy float64
}

// Mode returns the one that its resultants belong to.
func (f Fracture) Mode() Mode {
	switch {
	case f.Ultimate[profile.N] > 0:
		return Tension
	case f.Ultimate[profile.Vy] > 0 || f.Ultimate[profile.Vz] > 0:
		return Shear
	}
	return Bending
}

// plateau is the part of its whole opening over which a hinge keeps its strength. While it does, what
// has hardened around it stops flowing. Newton's method would otherwise cycle between that and the hinge.
const plateau = 2e-4

// longestStride is the part of it that a step may take. Steps are shorter near both its ends.
const longestStride = 0.05

// Steepness returns the softening slope over the stiffness that these flexibilities leave. From 1 on, the hinge snaps back.
func (f Fracture) Steepness(flexibility profile.Resultants) (most float64) {
	for i, ultimate := range f.Ultimate {
		if ultimate > 0 {
			most = max(most, ultimate*ultimate*flexibility[i]/(2*f.Energy*(1-2*plateau)))
		}
	}
	return most
}

// A hinge is the Section of a Fracture. Its coordinates make the ellipse a circle, so the return is radial.
// The strength falls with the length κ of the way that p has gone. A past holds p and κ.
type hinge struct {
	loads []profile.Resultants
	// The strength is radius up to κ = level, and falls by slope to 0 at κ = end.
	radius, level, end, slope float64
	// oneSided says that only a positive force opens it.
	oneSided bool
}

// Section returns the law of a hinge that is stronger by a factor, in an element that opposes it with these flexibilities.
func (f Fracture) Section(flexibility profile.Resultants, factor float64) Section {
	// The scale is free. This one is near the element's own, and keeps the slope below 1.
	square := f.Energy
	for i, ultimate := range f.Ultimate {
		if ultimate > 0 {
			square = min(square, ultimate*ultimate*flexibility[i]/2)
		}
	}
	h := &hinge{radius: math.Sqrt(square), oneSided: f.Mode() == Tension}
	whole := 2 * f.Energy / h.radius
	h.level, h.end = plateau*whole, (1-plateau)*whole
	h.slope = h.radius / (h.end - h.level)
	for i, ultimate := range f.Ultimate {
		if ultimate > 0 {
			var load profile.Resultants
			load[i] = h.radius / (factor * ultimate)
			h.loads = append(h.loads, load)
		}
	}
	return h
}

func (h *hinge) Loads() []profile.Resultants { return h.loads }
func (h *hinge) Traits() Traits              { return Traits{Softens: true} }

func (h *hinge) strength(kappa float64) float64 { return max(0, min(h.radius, h.slope*(h.end-kappa))) }

// trial returns the elastic force with its size, which is 0 if it closes the hinge, and κ.
func (h *hinge) trial(in *Trial) (force [2]float64, size, kappa float64) {
	n := copy(force[:], in.Strain)
	if in.Past != nil {
		vec.AddScaled(force[:n], -1, in.Past)
		kappa = in.Past[n]
	}
	if h.oneSided {
		return force, max(force[0], 0), kappa
	}
	return force, math.Hypot(force[0], force[1]), kappa
}

// opening returns the Δ for which size − Δ is the strength at κ + Δ, and its derivative.
func (h *hinge) opening(size, kappa float64) (delta, rate float64) {
	switch {
	case kappa+size-h.radius <= h.level && kappa < h.level:
		return size - h.radius, 1 - leastHardening
	case kappa+size < h.end:
		return (size - h.slope*(h.end-kappa)) / (1 - h.slope), 1 / (1 - h.slope)
	}
	return size, 1 - leastHardening
}

func (h *hinge) Flow(in *Trial, p, tangent []float64) bool {
	clear(p)
	copy(p, in.Past)
	force, size, kappa := h.trial(in)
	if kappa >= h.end {
		return h.flap(in, p, tangent)
	}
	excess := size - h.strength(kappa)
	if in.Still || excess <= 0 {
		return false
	}
	delta, rate := h.opening(size, kappa)
	if in.Level {
		rate = min(rate, 1-leastHardening)
	}
	for i := range p {
		p[i] += delta * force[i] / size
		for j := range p {
			tangent[i*len(p)+j] = (rate - delta/size) * force[i] * force[j] / (size * size)
		}
		tangent[i*(len(p)+1)] += delta / size
	}
	if excess <= grazing*h.radius {
		return false
	}
	in.Poised = kappa+delta <= h.level || h.end-h.level <= kappa+delta && kappa+delta < h.end
	in.Opening, in.Stride = min(delta, h.end-kappa)/h.end, delta/max(h.level, min(kappa, longestStride*h.end, h.end-kappa+h.level))
	return true
}

// flap is Flow for a broken hinge, which is free also in unloading. A gap takes pressure once it has closed.
func (h *hinge) flap(in *Trial, p, tangent []float64) bool {
	if h.oneSided && in.Strain[0] <= 0 {
		p[0] = 0
		return false
	}
	in.Elastic = in.Still
	copy(p, in.Strain)
	clear(tangent)
	for i := range p {
		tangent[i*(len(p)+1)] = 1 - leastHardening
	}
	return true
}

func (h *hinge) Usage(in *Trial) float64 {
	if _, size, kappa := h.trial(in); kappa < h.end {
		return size / h.strength(kappa)
	}
	return 0
}

func (h *hinge) Exceeds(in *Trial) bool { return h.Usage(in) > 1+grazing }

func (h *hinge) Commit(in *Trial, found *Findings) []float64 {
	n, next := len(h.loads), in.Past
	_, size, kappa := h.trial(in)
	var p [2]float64
	var tangent [4]float64
	if h.Flow(in, p[:n], tangent[:n*n]) || kappa >= h.end {
		if kappa < h.end {
			delta, _ := h.opening(size, kappa)
			kappa = min(kappa+delta, h.end)
		}
		next = slices.Concat(p[:n], []float64{kappa})
	}
	*found = Findings{Broken: kappa >= h.end, Dissipated: h.radius*min(kappa, h.level) + max(0, kappa-h.level)*(h.radius+h.strength(kappa))/2}
	return next
}
