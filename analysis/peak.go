package analysis

import (
	"math"
	"slices"

	"spacar/output"
	"spacar/stress"
)

// addPeak gives a frame its peak stress, and keeps the highest of the run.
func (r *run) addPeak(f *output.Frame) {
	result := r.result
	if r.recovery != nil {
		state := f.StressState()
		r.peak = r.recovery.Peak(state)
		f.Peak = &r.peak
		// Searching every element takes several times as long, which a plain motion would feel.
		if r.set != nil && r.mode >= 3 {
			f.ElementPeaks = make([]float64, len(r.m.Elements))
			r.recovery.PeakByElement(state, f.ElementPeaks)
		}
		result.PartPeaks = r.recovery.RaisePartPeaks(result.PartPeaks, state, result.States+1)
		r.raiseElasticPeaks(state)
		if math.IsNaN(r.peak.VonMises) && f.Inelastic.HasUnknown() {
			return
		}
		if result.Peak == nil || r.peak.VonMises > result.Peak.VonMises*(1+r.peakMargin()) {
			highest := r.peak
			result.Peak, result.PeakState = &highest, result.States+1
			r.doubtPeak(f, state)
		}
	}
}

// peakMargin keeps the first state of those in which a section flows at one stress.
func (r *run) peakMargin() float64 {
	if r.yielding != nil {
		return 1e-6
	}
	return 0
}

// qualifyPeak says, at the end of a run, what its peak stress leaves out or in doubt.
func (r *run) qualifyPeak() {
	result := r.result
	if r.recovery == nil || result.States == 0 {
		return
	}
	if uncovered := r.recovery.Uncovered(); uncovered != "" {
		r.note(uncovered)
	}
	if result.Peak == nil {
		return
	}
	if slices.ContainsFunc(result.PartPeaks, func(p stress.PartPeak) bool { return math.IsNaN(p.VonMises) }) {
		r.note("the fibres of a beam that yields do not tell the plies of one material apart, so their peaks are left blank")
	}
	atCorner := result.Peak.AtCorner || slices.ContainsFunc(result.PartPeaks, func(p stress.PartPeak) bool { return p.AtCorner })
	if result.Peak.VonMises != 0 {
		if atCorner {
			r.note("a peak stress is read just beside a sharp inner corner of a profile, or a junction of its materials, " +
				"as elastic stress has no bound there; give a corner its fillet to get the true peak")
		}
		result.Warnings, result.Notes = append(result.Warnings, r.recovery.Doubts()...), append(result.Notes, r.recovery.Singularities()...)
	}
}
