package stress

import (
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/inelastic"
)

// An element that has yielded, or has residual stress or heat, has the stresses of its fibres, and none that a formula gives.

// fibrePeak returns the peak of such an element, by its index. One that is not known is lower than any.
func (r *Recovery) fibrePeak(index int, own *inelastic.Element) Peak {
	if own.Peak == nil {
		r.unknown[index] = true
		return noPeak
	}
	return r.placed(index, own.Peak)
}

func (r *Recovery) placed(index int, p *history.Peak) Peak {
	return Peak{VonMises: p.VonMises, Element: r.model.Elements[index].Number, Along: p.Along, Y: p.Y, Z: p.Z, Material: p.Material}
}

// fibrePeaks returns the highest of all such elements that count, and writes each one's own into each, unless that is nil.
func (r *Recovery) fibrePeaks(s State, each []float64) Peak {
	peak := noPeak
	for index, own := range s.Inelastic {
		if own == nil || !r.counts(index) {
			continue
		}
		// Sections that flow have one stress, and round-off must not choose among them.
		top := r.fibrePeak(index, own)
		if top.VonMises > peak.VonMises*(1+1e-6) || peak == noPeak {
			peak = top
		}
		if each != nil && top != noPeak {
			each[index] = top.VonMises
		}
	}
	return peak
}

func (r *Recovery) counts(index int) bool {
	_, isTruss := r.trussOf[index]
	return isTruss || 0 <= r.beamOf[index] && r.beamOf[index] < r.counted
}

// raiseByFibres raises the peak of one part of such an element. Fibres know their material
// and not their ply, so the peak of a ply that shares its material with others is NaN from then on.
func (r *Recovery) raiseByFibres(peak *PartPeak, p *solvedProfile, index int, own *inelastic.Element, number int) {
	k := slices.IndexFunc(own.ByMaterial, func(p history.Peak) bool { return p.Material == peak.Material })
	if k < 0 {
		return
	}
	top, ply, nan := &own.ByMaterial[k], peak.Ply, math.NaN()
	raised := PartPeak{r.placed(index, top), p.Number, number, [6]float64{top.Stress[0], top.Stress[1], top.Stress[2]}}
	if raised.Ply = ply; ply > 0 {
		raised.InMaterial = [6]float64{nan, nan, nan, nan, nan, nan}
	}
	for _, part := range p.Solution.Parts {
		if part.Material == peak.Material && part.Ply != ply {
			raised.VonMises = nan
		}
	}
	if !math.IsNaN(peak.VonMises) && !(raised.VonMises <= peak.VonMises*(1+1e-6)) {
		*peak = raised
	}
}
