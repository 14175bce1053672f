package plastic

import (
	"math"
	"slices"

	"spacar/internal/history"
	"spacar/internal/profile"
	"spacar/internal/vec"
)

// A Survey tells more of a member than its record does. The tracker of every Member is one.
type Survey interface {
	// Stations returns the fractions of the length at which the Spots of a record lie.
	Stations() []float64
	// PeaksByMaterial returns the highest stress in each, for a step that changes nothing.
	PeaksByMaterial() []history.Peak
	// Hardens reports whether some station does.
	Hardens() bool
	// UsageOf returns the largest part of a station's strength that some resultants would take when it is new.
	UsageOf(resultants profile.Resultants) float64
}

// Hardens implements Survey.
func (t *tracker) Hardens() bool { return t.m.traits.Hardens }

// UsageOf implements Survey.
func (t *tracker) UsageOf(resultants profile.Resultants) (most float64) {
	for _, s := range t.m.stations {
		in := Trial{Strain: make([]float64, s.size), Duration: math.Inf(1)}
		unloaded := s.Usage(&in)
		for j, load := range s.Loads() {
			in.Strain[j] = vec.Dot(load[:], resultants[:])
		}
		most = max(most, s.Usage(&in)-unloaded)
	}
	return most
}

// Stations implements Survey.
func (t *tracker) Stations() (places []float64) {
	for i := range t.m.stations {
		places = append(places, t.m.stations[i].along)
	}
	return places
}

// PeaksByMaterial implements Survey.
func (t *tracker) PeaksByMaterial() (peaks []history.Peak) {
	for i := range t.m.stations {
		s, hasFibres := t.m.stations[i].Section.(*Fibres)
		if !hasFibres || !t.solved {
			continue
		}
		w := s.walk(t.at(i))
		for j := range s.fibres {
			f := &s.fibres[j]
			if s.isPadding(j) {
				continue
			}
			w.visit(j, f)
			own := history.Peak{Along: t.m.stations[i].along, Y: f.At.Y, Z: f.At.Z, Material: s.materials[f.Material].Number, Stress: w.stress(f)}
			own.VonMises = math.Sqrt(own.Stress[0]*own.Stress[0] + 3*(own.Stress[1]*own.Stress[1]+own.Stress[2]*own.Stress[2]))
			if k := slices.IndexFunc(peaks, func(p history.Peak) bool { return p.Material == own.Material }); k < 0 {
				peaks = append(peaks, own)
			} else if own.VonMises > peaks[k].VonMises*(1+grazing) {
				peaks[k] = own
			}
		}
	}
	return peaks
}
