package stress

import (
	"math"
	"slices"

	"spacar/internal/vec"
)

// Peak is the largest von Mises stress of a state, with its place.
type Peak struct {
	VonMises float64
	// Element is the number of the beam or truss.
	Element int
	// Along is the fraction of its length from p; Y and Z are along y′ and z′.
	Along, Y, Z float64
	// Material and Ply are those of that place in a profile, and otherwise zero.
	Material, Ply int
	// AtCorner says that it lies beside a sharp inner corner of a profile or a junction of its materials, where elastic stress has no bound.
	AtCorner bool
	// InSolid says that Element is a solid. Along, Y and Z are then the initial x, y and z of the place.
	InSolid bool
}

// stationIntervals is the number of equal parts in which a beam is sampled.
const stationIntervals = 10

var evenStations = stationsFor(0, 0)

// stationsFor adds stations within the layers at the ends, where warping dies out at the given rates.
func stationsFor(decayP, decayQ float64) []float64 {
	var stations []float64
	for i := range stationIntervals + 1 {
		stations = append(stations, float64(i)/stationIntervals)
	}
	for end, decay := range [...]float64{decayP, decayQ} {
		for _, lengths := range [...]float64{0.3, 0.8, 1.6, 3, 5, 9} {
			if depth := lengths / decay; depth < 0.8/stationIntervals {
				stations = append(stations, math.Abs(float64(end)-depth))
			}
		}
	}
	slices.Sort(stations)
	return stations
}

// Peak searches all beams and trusses that have a section, along their length and
// across it, and the surfaces of solids. Without those it allocates nothing after the first calls. A state that is not finite gives NaN,
// as does one in which no element has a known stress.
func (r *Recovery) Peak(s State) Peak {
	r.solve(s, r.counted, r.solved)
	peak := higher(r.fibrePeaks(s, nil), r.solidPeaks(s, nil))
	if r.counted > 0 {
		peak = higher(peak, r.peakOfBeams(s))
	}
	for i, t := range r.trusses {
		if s.Inelastic.At(t.index) == nil {
			peak = higher(peak, r.trussPeak(i))
		}
	}
	return orNaN(peak)
}

// PeakByElement is Peak, and also writes the largest stress of each element into
// each, which runs beside Model.Elements: NaN for one that does not count.
func (r *Recovery) PeakByElement(s State, each []float64) Peak {
	r.solve(s, r.counted, r.solved)
	for i := range each {
		each[i] = math.NaN()
	}
	peak := higher(r.fibrePeaks(s, each), r.solidPeaks(s, each))
	for i := range r.counted {
		if s.Inelastic.At(r.beams[i].index) != nil {
			continue
		}
		own := Peak{VonMises: math.NaN(), Element: r.number(i)}
		if vec.Finite(r.bound(i, wholeSection, 0), r.bound(i, wholeSection, 1)) {
			own = r.peakAt(i, r.search(i, wholeSection, 0).at)
		}
		each[r.beams[i].index], peak = own.VonMises, higher(peak, own)
	}
	for i, t := range r.trusses {
		if s.Inelastic.At(t.index) == nil {
			own := r.trussPeak(i)
			each[t.index], peak = own.VonMises, higher(peak, own)
		}
	}
	return orNaN(peak)
}

func orNaN(peak Peak) Peak {
	if peak == noPeak {
		peak.VonMises = math.NaN()
	}
	return peak
}

// noPeak is lower than any.
var noPeak = Peak{VonMises: -1}

// higher returns the higher peak, or one that is NaN.
func higher(a, b Peak) Peak {
	if math.IsNaN(a.VonMises) || a.VonMises >= b.VonMises {
		return a
	}
	return b
}

func (r *Recovery) peakOfBeams(s State) Peak {
	// Cheap bounds first, so that most beams need no search.
	first := 0
	for i := range r.bounds {
		if r.bounds[i] = -1; s.Inelastic.At(r.beams[i].index) == nil {
			r.bounds[i] = r.highestBound(i, wholeSection)
		}
		if !vec.Finite(r.bounds[i]) {
			return Peak{VonMises: math.NaN(), Element: r.number(i)}
		}
		if r.bounds[i] > r.bounds[first] {
			first = i
		}
	}
	if r.bounds[first] < 0 {
		return noPeak
	}
	where, best := first, r.search(first, wholeSection, 0)
	for i, bound := range r.bounds {
		if i == first || bound <= rival*best.value {
			continue
		}
		if top := r.search(i, wholeSection, best.value); top.value > best.value {
			where, best = i, top
		}
	}
	return r.peakAt(where, best.at)
}

// peakAt returns the peak over the section at a place along beam i.
func (r *Recovery) peakAt(i int, along float64) Peak {
	if p := r.beams[i].profile; p != nil {
		return p.place(p.peak(wholeSection, r.forces(r.solved, i, along).resultants()), r.number(i), along)
	}
	o, l := r.cut(i, along)
	hot := o.hottest(&l, 0)
	y, z := o.place(hot.u, hot.v)
	return Peak{VonMises: math.Sqrt(hot.value), Element: r.number(i), Along: along, Y: y, Z: z}
}

func (r *Recovery) number(beam int) int { return r.model.Elements[r.beams[beam].index].Number }

// bound returns an upper bound on the squared stress at a place along beam i, in a part of its profile or in the wholeSection.
func (r *Recovery) bound(i, part int, along float64) float64 {
	b := &r.beams[i]
	if b.profile != nil {
		return b.profile.bound(part, r.forces(r.solved, i, along).resultants())
	}
	s := b.sectionAt(along)
	l := b.load(&s, r.forces(r.solved, i, along))
	return l.bound(&s)
}

// highestBound returns the highest bound at the stations of beam i.
func (r *Recovery) highestBound(i, part int) (highest float64) {
	for _, along := range r.beams[i].stations {
		highest = max(highest, r.bound(i, part, along))
	}
	return highest
}

// cut returns the section at a place along beam i, valid until the next call, and its load.
func (r *Recovery) cut(i int, along float64) (*outline, load) {
	b := &r.beams[i]
	o := b.outline
	if o == nil {
		o = &r.tapered
		o.set(b.sectionAt(along))
	}
	return o, b.load(&o.section, r.forces(r.solved, i, along))
}

// search returns the largest squared stress along beam i. One below floor may be underestimated.
func (r *Recovery) search(i, part int, floor float64) sample {
	hottest := func(along float64) float64 {
		if p := r.beams[i].profile; p != nil {
			top := p.peak(part, r.forces(r.solved, i, along).resultants()).VonMises
			return top * top
		}
		o, l := r.cut(i, along)
		return o.hottest(&l, 0).value
	}
	stations := r.beams[i].stations
	var bounds, values [maxKnots]float64
	first := 0
	for j, along := range stations {
		if bounds[j] = r.bound(i, part, along); bounds[j] > bounds[first] {
			first = j
		}
	}
	values[first] = hottest(stations[first])
	floor = max(floor, values[first])
	for j, along := range stations {
		switch {
		case j == first:
		case bounds[j] < rival*floor:
			values[j] = bounds[j] // too low to be climbed, or to hide a summit that is
		default:
			values[j] = hottest(along)
			floor = max(floor, values[j])
		}
	}
	return summit(hottest, stations, values[:len(stations)], floor)
}
