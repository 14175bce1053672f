package stress

import (
	"cmp"
	"slices"

	"spacar/internal/profile"
)

// PartPeak is the highest von Mises stress in one material of a profile, or in one ply of that.
type PartPeak struct {
	Peak
	// Profile is the profile's number, and State the state's, as the caller counts them.
	Profile, State int
	// InMaterial is the stress at that place in the material's own axes: 11, 12, 13, 22, 33 and 23.
	InMaterial [6]float64
}

func (p PartPeak) compare(q PartPeak) int {
	return cmp.Or(cmp.Compare(p.Profile, q.Profile), cmp.Compare(p.Ply, q.Ply), cmp.Compare(p.Material, q.Material))
}

// RaisePartPeaks raises the peaks of earlier states to those of one more, and returns them by
// profile, ply and material. Start with nil, which it stays in a model without profiles.
func (r *Recovery) RaisePartPeaks(peaks []PartPeak, s State, number int) []PartPeak {
	if len(r.profiles) == 0 {
		return peaks
	}
	r.solve(s, r.counted, r.solved)
	// raise asks find for the place along the element at which a part may exceed a squared stress.
	raise := func(p *solvedProfile, index int, find func(part int, floor float64) (along float64, resultants profile.Resultants, found bool)) {
		for part, own := range p.Solution.Parts {
			key := PartPeak{Peak: Peak{VonMises: -1, Material: own.Material, Ply: own.Ply}, Profile: p.Number}
			k, listed := slices.BinarySearchFunc(peaks, key, PartPeak.compare)
			if !listed {
				peaks = slices.Insert(peaks, k, key)
			}
			if fibres := s.Inelastic.At(index); fibres != nil {
				r.raiseByFibres(&peaks[k], p, index, fibres, number)
				continue
			}
			highest := peaks[k].VonMises
			if along, resultants, found := find(part, highest*max(highest, -highest)); found {
				if top := p.peak(part, resultants); top.VonMises > highest {
					peaks[k] = PartPeak{p.place(top, r.model.Elements[index].Number, along), p.Number, number, top.InPly}
				}
			}
		}
	}
	for i := range r.counted {
		if b := &r.beams[i]; b.profile != nil {
			raise(b.profile, b.index, func(part int, floor float64) (float64, profile.Resultants, bool) {
				if !(r.highestBound(i, part) > rival*floor) {
					return 0, profile.Resultants{}, false
				}
				along := r.search(i, part, floor).at
				return along, r.forces(r.solved, i, along).resultants(), true
			})
		}
	}
	for i, t := range r.trusses {
		if t.profile != nil {
			along := r.trussPeak(i).Along
			raise(t.profile, t.index, func(int, float64) (float64, profile.Resultants, bool) {
				return along, profile.Resultants{profile.N: r.solved.tensions[i].at(along)}, true
			})
		}
	}
	return slices.DeleteFunc(peaks, func(p PartPeak) bool { return p.VonMises < 0 })
}
