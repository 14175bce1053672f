package fibre

import (
	"math"

	"spacar/internal/profile"
	"spacar/internal/vec"

	"gonum.org/v1/gonum/mat"
)

// A ray is a strain that grows in proportion, without hardening or residual stress.
type ray struct {
	normal [MaxNormal]float64
	shear  [MaxShear]float64
	// exact is the cloud's force along it at each of its sizes.
	sizes, exact []float64
	tolerance    float64
	twisted      bool
}

// elastic returns a grain's work per stiffness, and its von Mises strain σ/E.
func (r *ray) elastic(g *grain, m *Material) (work, strain float64) {
	ε := vec.Dot(r.normal[:], g.strain[:])
	γ := profile.Point{Y: vec.Dot(r.shear[:], g.strain[shearY:]), Z: vec.Dot(r.shear[:], g.strain[shearZ:])}
	return ε*ε + γ.Dot(γ), math.Sqrt(ε*ε + 3*m.G/m.E*γ.Dot(γ))
}

// forces takes folded grains, so the ray's coordinates of one group must have the same symmetry.
func (s *section) forces(r *ray, grains []grain) []float64 {
	forces := make([]float64, len(r.sizes))
	for i := range grains {
		g, m := &grains[i], &s.Materials[grains[i].material]
		work, strain := r.elastic(g, m)
		yieldsAt := m.Yield / (m.E * strain)
		for k, size := range r.sizes {
			forces[k] += g.stiffness * work * min(size, yieldsAt)
		}
	}
	return forces
}

// rayMisfit returns the largest error along a ray, over its tolerance.
func (s *section) rayMisfit(r *ray, fibres []grain) (worst float64) {
	for k, force := range s.forces(r, fibres) {
		worst = max(worst, math.Abs(force/r.exact[k]-1)/r.tolerance)
	}
	return worst
}

// rayCost returns the squares of those errors, and adds their slopes to each fibre's shear in twist.
func (s *section) rayCost(r *ray, fibres []grain, slopes [][strains]float64) (cost float64) {
	toForce := s.forces(r, fibres)
	for k, force := range toForce {
		gap := (force/r.exact[k] - 1) / r.tolerance
		cost, toForce[k] = cost+gap*gap, 2*gap/(r.exact[k]*r.tolerance)
	}
	for i := range fibres {
		g, m := &fibres[i], &s.Materials[fibres[i].material]
		work, strain := r.elastic(g, m)
		yieldsAt, slope := m.Yield/(m.E*strain), 0.0
		for k, size := range r.sizes {
			if size < yieldsAt {
				slope += toForce[k] * 2 * size
			} else {
				slope += toForce[k] * yieldsAt * (2 - 3*m.G/m.E*work/(strain*strain))
			}
		}
		for _, start := range s.shear.starts {
			slopes[i][start] += slope * g.stiffness * r.shear[0] * vec.Dot(r.shear[:], g.strain[start:])
		}
	}
	return cost
}

// measured gives a ray its sizes, from first yield to the limit, and its forces.
func (s *section) measured(r ray) *ray {
	peaks := make([]float64, len(s.Materials))
	for i := range s.cloud {
		g := &s.cloud[i]
		_, strain := r.elastic(g, &s.Materials[g.material])
		peaks[g.material] = max(peaks[g.material], strain)
	}
	first, last := s.yieldRange(peaks)
	// A sharp corner yields long before the rest.
	for size := first; size < 50*last; size *= 1.5 {
		r.sizes = append(r.sizes, size)
	}
	r.sizes = append(r.sizes, 1000*last)
	r.exact = s.forces(&r, s.cloud)
	return &r
}

// freeTwist returns the shear coordinates of a unit twist that has grown to some size, while the others are free.
func (s *section) freeTwist(grains []grain, size float64, rounds int) [MaxShear]float64 {
	var twist ray
	var free []int
	for j, odd := range s.shear.odd {
		if j > 0 && odd == s.shear.odd[0] {
			free = append(free, j)
		}
	}
	twist.shear[0] = 1
	for round := 0; free != nil && round < rounds; round++ {
		n := len(free)
		stiffness, load := make([]float64, n*n), make([]float64, n)
		for i := range grains {
			g, m := &grains[i], &s.Materials[grains[i].material]
			_, strain := twist.elastic(g, m)
			weight := g.stiffness * min(1, m.Yield/(m.E*strain*size))
			for a, j := range free {
				load[a] -= weight * g.shear(j).Dot(g.shear(0))
				for b, k := range free[a:] {
					stiffness[a*n+a+b] += weight * g.shear(j).Dot(g.shear(k))
				}
			}
		}
		var factor mat.Cholesky
		var x mat.VecDense
		if !factor.Factorize(mat.NewSymDense(n, stiffness)) || factor.SolveVecTo(&x, mat.NewVecDense(n, load)) != nil {
			break
		}
		for a, j := range free {
			twist.shear[j] = x.AtVec(a)
		}
	}
	return twist.shear
}

// rays returns those that the fibres must follow: of each shear force, of twist alone and with each normal coordinate, and of the bimoment.
// The limit is that of twist with free warping.
func (s *section) rays() (rays []*ray, limit *ray) {
	for j, resultant := range s.sheared {
		if resultant != profile.Torque {
			alone := ray{tolerance: shearTolerance}
			alone.shear[j] = 1
			rays = append(rays, s.measured(alone))
		}
	}
	if s.Use < Spatial {
		return rays, nil
	}
	elastic := s.measured(ray{shear: [MaxShear]float64{1}, tolerance: torqueTolerance, twisted: true})
	plastic := ray{shear: s.freeTwist(s.cloud, elastic.sizes[len(elastic.sizes)-1], 25), tolerance: torqueTolerance, twisted: true}
	limit = s.measured(plastic)
	rays = append(rays, elastic, limit)
	for j := range s.Normals {
		for _, ratio := range []float64{0.4, 1, 2.5} {
			mixed := plastic
			mixed.normal[j] = ratio
			rays = append(rays, s.measured(mixed))
		}
	}
	if s.Normals > warp {
		rays = append(rays, s.measured(ray{normal: [MaxNormal]float64{warp: 1}, tolerance: 2 * torqueTolerance}))
	}
	return rays, limit
}
