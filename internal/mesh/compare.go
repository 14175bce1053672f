package mesh

import (
	"cmp"
	"math"
	"slices"
)

// A Change is how the answers of a coarser mesh differ from those of a finer one, relative to those.
type Change struct {
	Errors
	// Higher is the largest change of the higher modes, and Others that of the further numbers.
	Higher, Others float64
	// Onset is that of Answers.Onset, beyond what its search resolves.
	Onset float64
	// Yielding holds those of its results.
	Yielding [len(YieldingNames)]float64
	// Verdict says that only one of the two is stable.
	Verdict bool
	// Stiffnesses are the two values, coarse and fine, that differ most. Direction counts through those of all probes.
	Stiffnesses [2]float64
	Direction   int
}

// Compare sets the lowest modes of two meshes side by side, and the states that both have.
func Compare(coarse, fine *Answers, modes int) Change {
	c := Change{Verdict: coarse.Unstable != fine.Unstable, Yielding: compareYielding(coarse.Yielding, fine.Yielding)}
	c.Stress, c.Stiffness, c.Displacement = relative(coarse.Stress, fine.Stress), math.NaN(), math.NaN()
	var higherFrequencies, higherFactors float64
	c.Frequency, higherFrequencies = compareModes(coarse.Frequencies, fine.Frequencies, modes, math.Inf(1))
	c.Buckling, higherFactors = compareModes(coarse.Factors, fine.Factors, modes, fine.FactorLimit)
	if c.Higher = max(higherFrequencies, higherFactors); coarse.Critical != nil || fine.Critical != nil {
		// A path's own critical load goes before the linear estimate at its end.
		c.Buckling, _ = compareModes(append([]float64{}, coarse.Critical...), append([]float64{}, fine.Critical...), 1, math.Inf(1))
	}
	// Round-off is all the displacement of a model that is at rest.
	moved := fine.shift > 1e-12*fine.size || fine.turn > 1e-12
	for i := range min(len(coarse.Others), len(fine.Others)) {
		c.Others = Largest(c.Others, relative(coarse.Others[i], fine.Others[i]))
	}
	// A search finds the onset to half a percent, and only below the lowest factor.
	const searched = 0.03
	if onset := relative(coarse.stableUpTo(), fine.stableUpTo()); coarse.Onset+fine.Onset > 0 && onset > searched {
		c.Onset = onset
	}
	for _, s := range fine.states {
		i, found := slices.BinarySearchFunc(coarse.states, s.at, func(s state, at float64) int { return cmp.Compare(s.at, at) })
		if !found || !coarse.Yielding.compares(s.at) || !fine.Yielding.compares(s.at) {
			continue
		}
		if moved {
			c.Displacement = Largest(c.Displacement, fine.displacement(coarse.states[i].x, s))
		}
		c.compareSupports(coarse.states[i].compliances, s.compliances)
	}
	return c
}

func (a *Answers) stableUpTo() float64 {
	if a.Onset == 0 && len(a.Factors) > 0 {
		return a.Factors[0]
	}
	return a.Onset
}

// relative is 1 where only one of the two is finite, or the finer one alone is zero.
func relative(coarse, fine float64) float64 {
	switch {
	case coarse == fine:
		return 0
	case fine == 0 || math.IsInf(coarse, 0) || math.IsInf(fine, 0):
		return 1
	}
	return math.Abs(coarse/fine - 1)
}

// compareModes counts a mode that one list lacks as infinite, and stops where both are beyond a limit.
func compareModes(coarse, fine []float64, modes int, limit float64) (lowest, higher float64) {
	if lowest = math.NaN(); coarse == nil || fine == nil {
		return lowest, 0
	}
	for i := range min(modes, max(len(coarse), len(fine))) {
		from, to := math.Inf(1), math.Inf(1)
		if i < len(coarse) {
			from = coarse[i]
		}
		if i < len(fine) {
			to = fine[i]
		}
		if min(from, to) > limit {
			break
		}
		if change := relative(from, to); i == 0 {
			lowest = change
		} else {
			higher = max(higher, change)
		}
	}
	return lowest, higher
}

// displacement counts a turn as the shift of an arm. Large turns show in the positions, so they get a short one.
func (a *Answers) displacement(x []float64, s state) (most float64) {
	arm := a.size / 4 / (1 + a.turn*a.turn)
	for i, node := range a.nodes {
		if shift, turn := apart(node, x, s.x); a.Yielding == nil || !a.Yielding.Loose[i] {
			most = max(most, shift, arm*turn)
		}
	}
	return most / max(s.shift, a.shift/2, arm*a.turn)
}

func (c *Change) compareSupports(coarse, fine []Compliance) {
	for i := range min(len(coarse), len(fine)) {
		from, to := 1/coarse[i].Value, 1/fine[i].Value
		if coarse[i].Rigid {
			from = math.Inf(1)
		}
		change := relative(from, to)
		if fine[i].Slight {
			change = 0
		}
		if !(change <= c.Stiffness) && !math.IsNaN(change) {
			c.Stiffness, c.Stiffnesses, c.Direction = change, [2]float64{from, to}, i
		}
	}
}
