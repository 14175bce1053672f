package plastic

import (
	"math"
	"slices"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// A Capacity says how a beam yields in its resultants.
type Capacity struct {
	Surface Surface
	// Limits are the fully plastic values. A resultant with 0 never yields.
	Limits profile.Resultants
	// Hardening is the ratio of each kinematic modulus to its rigidity.
	Hardening float64
}

// resultants is the Section of a Capacity. Each coordinate is a resultant times the root of its flexibility,
// so the surface's centre is the hardening times p, and the return goes to the closest point. A past holds p and the plastic work.
type resultants struct {
	Capacity
	loads []profile.Resultants
	radii []float64
}

// Section returns the law for a beam with these flexibilities, which must be positive where there is a limit.
func (c Capacity) Section(flexibility profile.Resultants) Section {
	s := &resultants{Capacity: c}
	s.Hardening = max(c.Hardening, leastHardening)
	for i, limit := range c.Limits {
		var load profile.Resultants
		radius := math.Inf(1)
		if limit > 0 {
			load[i] = math.Sqrt(flexibility[i])
			radius = limit * load[i]
		} else if c.Surface != (Rectangle{}) || i != profile.N && i != profile.Vy && i != profile.Mz {
			continue
		}
		s.loads, s.radii = append(s.loads, load), append(s.radii, radius)
	}
	return s
}

func (s *resultants) Loads() []profile.Resultants { return s.loads }
func (s *resultants) Traits() Traits              { return Traits{Hardens: s.Hardening > leastHardening} }

// The surfaces are called through an interface, so their arguments live in the trial.
func (s *resultants) centred(in *Trial) []float64 {
	x := in.spare[:len(s.radii)]
	if copy(x, in.Strain); in.Past != nil {
		vec.AddScaled(x, -1-s.Hardening, in.Past)
	}
	return x
}

func (s *resultants) Usage(in *Trial) float64 { return s.Surface.gauge(s.centred(in), s.radii) }
func (s *resultants) Exceeds(in *Trial) bool  { return s.Usage(in) > 1+grazing }

func (s *resultants) Flow(in *Trial, p, tangent []float64) bool {
	clear(p)
	copy(p, in.Past)
	x := s.centred(in)
	usage := s.Surface.gauge(x, s.radii)
	if in.Still || usage <= 1 {
		return false
	}
	share := 1 / (1 + s.Hardening)
	vec.AddScaled(p, share, x)
	s.Surface.project(x, s.radii, tangent)
	vec.AddScaled(p, -share, x)
	for k := range tangent {
		if tangent[k] *= -share; k%(len(p)+1) == 0 {
			tangent[k] += share
		}
	}
	return usage > 1+grazing
}

func (s *resultants) Commit(in *Trial, found *Findings) []float64 {
	size, next := len(s.radii), in.Past
	if !in.Still && s.Exceeds(in) {
		past := in.Past
		if past == nil {
			past = make([]float64, size+1)
		}
		next = slices.Clone(past)
		s.Flow(in, next[:size], make([]float64, size*size))
		for i, p := range next[:size] {
			// The force is that from the centre at the end, plus the centre's mean over the step.
			next[size] += (in.Strain[i] - p - s.Hardening*(p-past[i])/2) * (p - past[i])
		}
	}
	if *found = (Findings{}); next != nil {
		found.Dissipated = next[size]
	}
	return next
}
