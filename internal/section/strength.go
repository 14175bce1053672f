package section

import (
	"cmp"
	"math"
	"slices"

	"spacar/internal/fibre"
	"spacar/internal/profile"
)

// Strengths returns the normal force and the moments about y′ and z′, each acting alone, at which the profile first yields,
// and at which all its fibres do. They leave out hardening and residual stress. The second are +Inf if a material stays elastic.
func (c *Coupled) Strengths() (first, full [3]float64, err error) {
	for k, resultant := range [...]int{profile.N, profile.My, profile.Mz} {
		var unit profile.Resultants
		unit[resultant], first[k], full[k] = 1, math.Inf(1), math.Inf(1)
		for i, part := range c.Solution.Parts {
			if m := c.Plasticity.Material(part.Material); m != nil {
				first[k] = min(first[k], m.Yield()/c.Solution.PeakIn(i, unit).VonMises)
			}
		}
	}
	_, set, err := c.Fibres(fibre.Spatial)
	if err != nil {
		return first, full, err
	}
	var about [2][]lever
	squash := 0.0
	for _, f := range set.Fibres {
		force := f.Area * c.Plasticity.Materials[f.Material].Yield()
		if squash += force; math.IsInf(force, 1) {
			return first, full, nil
		}
		about[0], about[1] = append(about[0], lever{force, f.At.Z, f.At.Y}), append(about[1], lever{force, f.At.Y, f.At.Z})
	}
	return first, [3]float64{squash, plasticMoment(about[0]), plasticMoment(about[1])}, nil
}

// A lever is a fibre's strength, with its distance from an axis and its place along that.
type lever struct{ force, arm, along float64 }

// plasticMoment returns the least Σ force·|arm − a − b·along| of any neutral axis, which leaves no normal force and no other moment.
func plasticMoment(levers []lever) float64 {
	work := func(angle float64) (sum float64) {
		slope, rest := math.Tan(angle), 0.0
		arm := func(l lever) float64 { return l.arm - slope*l.along }
		slices.SortFunc(levers, func(a, b lever) int { return cmp.Compare(arm(a), arm(b)) })
		for _, l := range levers {
			rest += l.force / 2
		}
		// The best a is the weighted median.
		median := slices.IndexFunc(levers, func(l lever) bool { rest -= l.force; return rest <= 0 })
		for _, l := range levers {
			sum += l.force * math.Abs(arm(l)-arm(levers[median]))
		}
		return sum
	}
	// The work is convex in b.
	low, high := -math.Pi/2, math.Pi/2
	for high-low > 1e-9 {
		if left, right := (2*low+high)/3, (low+2*high)/3; work(left) < work(right) {
			high = right
		} else {
			low = left
		}
	}
	return work(low)
}
