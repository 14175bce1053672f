package fibre

import (
	"math"

	"spacar/internal/profile"
)

const (
	// plasticTwist is over the twist at which the root mean square of the last material's stress reaches its yield.
	plasticTwist = 10
	secantSolves = 12
	// leastGain is the share of the torque by which the plastic warping must lower it.
	leastGain = 1e-3
)

// secant returns the stress over the elastic one, for a von Mises strain σ/E in shear.
func (m *Material) secant(strain float64) float64 {
	if !(m.E*strain > m.Yield) {
		return 1
	}
	hardened := m.Hardening / (m.Hardening + 3*m.G)
	return hardened + (1-hardened)*m.Yield/(m.E*strain)
}

// addPlasticWarping adds a shear coordinate, after Yoon, Lee and Kim: the warping by which
// torsion far past yield differs from the elastic one. Iterated secant moduli find it.
func (s *section) addPlasticWarping(cloud *profile.Cloud) {
	// vonMises takes each grain's Shear to σ/E.
	vonMises := make([]float64, len(s.Materials))
	for i, m := range s.Materials {
		vonMises[i] = math.Sqrt(3*m.G) / m.E
	}
	squares, areas := make([]float64, len(s.Materials)), make([]float64, len(s.Materials))
	for i := range cloud.Grains {
		g, m := &cloud.Grains[i], s.cloud[i].material
		squares[m], areas[m] = squares[m]+g.Area*g.Shear[profile.Torque].Dot(g.Shear[profile.Torque]), areas[m]+g.Area
	}
	torque := 0.0
	for i, m := range s.Materials {
		if m.yields() && squares[i] > 0 {
			torque = max(torque, plasticTwist*m.Yield/m.E/vonMises[i]/math.Sqrt(squares[i]/areas[i]))
		}
	}
	if torque == 0 {
		return
	}

	shear, fractions := make([]profile.Point, len(s.cloud)), make([]float64, len(s.cloud))
	for i := range shear {
		shear[i] = cloud.Grains[i].Shear[profile.Torque]
	}
	soften := func() (work float64) {
		for i, γ := range shear {
			m := s.cloud[i].material
			fractions[i] = s.Materials[m].secant(torque * vonMises[m] * γ.Length())
			work += cloud.Grains[i].Area * fractions[i] * γ.Dot(γ)
		}
		return work
	}
	relax, unrelaxed := cloud.Relaxer(), soften()
	work := unrelaxed
	for range secantSolves {
		relax(shear, fractions)
		work = soften()
	}
	if !(work < (1-leastGain)*unrelaxed) {
		return
	}

	j := len(s.shear.odd)
	s.shear.odd = append(s.shear.odd, s.symmetry)
	for i, γ := range shear {
		g := &cloud.Grains[i]
		s.cloud[i].setShear(j, γ.Sub(g.Shear[profile.Torque]).Scale(1/math.Sqrt(g.Modulus)))
	}
}
