package fibre

import (
	"math"

	"spacar/internal/profile"
)

// residualAt returns the stress of the nearest point of any line. It takes the mean of those that
// are equally near, so that the order of the lines breaks no symmetry.
func residualAt(lines []Line, p profile.Point) float64 {
	const tie = 1e-9
	least, sum, count := math.Inf(1), 0.0, 0.0
	for _, line := range lines {
		for i := range max(1, len(line.Points)-1) {
			next := min(i+1, len(line.Points)-1)
			from, to, share := line.Points[i], line.Points[next], 0.0
			if from != to {
				share = min(1, max(0, p.Foot(from, to)))
			}
			distance := from.Towards(to, share).Sub(p).Length()
			if distance < least*(1-tie) {
				least, sum, count = distance, 0, 0
			}
			if distance <= least*(1+tie) {
				sum, count = sum+line.Stress[i]+share*(line.Stress[next]-line.Stress[i]), count+1
			}
		}
	}
	return sum / max(count, 1)
}

// keepsResidual reports whether a mirror leaves the residual stress as it is.
func (s *section) keepsResidual(m mirrors) bool {
	if len(s.Residual) == 0 {
		return true
	}
	var largest, gap float64
	for i := range s.cloud {
		g := &s.cloud[i]
		stress := residualAt(s.Residual, g.at.Add(s.Solution.Centroid))
		largest = max(largest, math.Abs(stress))
		gap = max(gap, math.Abs(stress-residualAt(s.Residual, m.apply(g.at).Add(s.Solution.Centroid))))
	}
	return gap <= 1e-5*largest
}

// unbalance returns the forces of the residual stress of folded grains.
func (s *section) unbalance(grains []grain) (forces [MaxNormal]float64) {
	for j, odd := range s.normal.odd {
		for i := 0; odd == 0 && i < len(grains); i++ {
			forces[j] += grains[i].stiffness * grains[i].strain[residual] * grains[i].strain[j]
		}
	}
	return forces
}

// release takes the elastic stress of some forces out of the residual one, and returns the largest.
func (s *section) release(grains []grain, forces [MaxNormal]float64) (largest float64) {
	for i := range grains {
		g, strain := &grains[i], 0.0
		for j, force := range forces {
			strain += force * g.strain[j]
		}
		g.strain[residual] -= strain
		largest = max(largest, math.Abs(strain)*s.Materials[g.material].E)
	}
	return largest
}
