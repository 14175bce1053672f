package element

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"spacar/internal/tape"
)

// A sectionPlan says which sections of a rod carry mass, and what of them is needed. Rods with one plan share a tape.
type sectionPlan struct {
	// deformations tells the type, and count is an even number of Gauss points.
	deformations, count int
	// offCentre moves the mass off the line, and turning and warping ask for the outputs that those inertias need.
	offCentre, turning, warping bool
	// twistless takes the line from the ends' points and normals alone.
	twistless bool
	// slopes has a bit for each parameter in the rows of the slope that is not zero. In a plain section few are.
	slopes uint64
}

func (p sectionPlan) planar() bool { return p.deformations == len(PlanarBeam.Deformations) }

// sections are the Gauss points of a plan. For each the tape gives the mass centre and, if it is
// turning, the angle or the Euler parameters of its axes. The four modes of warping follow them all.
type sections struct {
	// s runs from −½ to ½.
	s, weights []float64
	tape       *tape.Tape
}

// tapesByPlan holds the *tape.Tape of each sectionPlan that has been used.
var tapesByPlan sync.Map

func gaussSections(count int) sections {
	made := sections{s: make([]float64, count), weights: make([]float64, count)}
	quad.Legendre{}.FixedLocations(made.s, made.weights, -0.5, 0.5)
	return made
}

// record returns the plan's tape, for its Gauss points s.
func (p sectionPlan) record(s []float64) *tape.Tape {
	if known, ok := tapesByPlan.Load(p); ok {
		return known.(*tape.Tape)
	}
	record := p.recordSpatial
	if p.planar() {
		record = p.recordPlanar
	}
	made := record(s)
	tapesByPlan.Store(p, made)
	return made
}

// The places of a tape's parameters. A planar one has the mean direction ψ and the bend at rest in place of P and Q.
const (
	lengthAt        = 0
	inverseLengthAt = 1
	centreAt        = 2
	twistAt         = centreAt + 2
	startPAt        = twistAt + 2
	startQAt        = startPAt + 4
	// Each row gives a quantity from the components of Ω that the type has, and then from a one.
	rowsAt = startQAt + 4
	// The rows of the slope come first. With warping nodes, those of the bimoments and of the modes of warping follow.
	bimomentRows = resultantCount
	warpingRows  = bimomentRows + 2
	reliefAt     = rowsAt + (warpingRows+4)*(maxMeasures+1)
	// Each section has the four numbers of layers.weights.
	layerWeightsAt = reliefAt + resultantCount
)

func (p sectionPlan) parameters() int {
	if p.deformations == maxMeasures {
		return layerWeightsAt + 4*p.count
	}
	return rowsAt + p.deformations*(p.deformations+1)
}

// sectionRecorder adds the algebra of poses to a recorder.
type sectionRecorder struct{ *tape.Recorder }

// A share is c·factor·vector.
type share struct {
	c      float64
	factor tape.Value
	vector tape.Vector
}

func (r sectionRecorder) mix(shares ...share) tape.Vector {
	sum := make(tape.Vector, len(shares[0].vector))
	for i := range sum {
		terms := make([]tape.Term, len(shares))
		for k, s := range shares {
			terms[k] = tape.Term{C: s.c, A: s.factor, B: s.vector[i]}
		}
		sum[i] = r.Sum(terms...)
	}
	return sum
}

// rows applies some rows of the parameters to the components of Ω. Each parameter that counts has a bit in used.
func (r sectionRecorder) rows(first, count int, used uint64, omega tape.Vector) tape.Vector {
	out, extended := make(tape.Vector, count), append(omega[:len(omega):len(omega)], tape.One)
	for i := range out {
		terms := make([]tape.Term, len(extended))
		for j, component := range extended {
			at := i*len(extended) + j
			terms[j] = tape.Term{C: float64(used >> at & 1), A: r.Parameter(rowsAt + first*len(extended) + at), B: component}
		}
		out[i] = r.Sum(terms...)
	}
	return out
}

// times records a product of quaternions, of which one with three components is pure.
func (r sectionRecorder) times(a, b tape.Vector) tape.Vector {
	var terms [4][]tape.Term
	for i, left := range a {
		for j, right := range b {
			for k, c := range unitQuaternions[i+4-len(a)].times(unitQuaternions[j+4-len(b)]).array() {
				terms[k] = append(terms[k], tape.Term{C: c, A: left, B: right})
			}
		}
	}
	return tape.Vector{r.Sum(terms[0]...), r.Sum(terms[1]...), r.Sum(terms[2]...), r.Sum(terms[3]...)}
}

func (r sectionRecorder) conjugate(a tape.Vector) tape.Vector {
	return append(a[:1:1], r.Combine([]float64{-1}, a[1:])...)
}

// turned returns the shares of a vector that is rotated by Euler parameters.
func (r sectionRecorder) turned(by, v tape.Vector) []share {
	across := r.Cross(by[1:], v)
	return []share{{1, tape.One, v}, {2, by[0], across}, {2, tape.One, r.Cross(by[1:], across)}}
}

// bracket takes and returns a shift followed by a turn.
func (r sectionRecorder) bracket(a, b tape.Vector) tape.Vector {
	return append(r.Combine([]float64{1, 1}, r.Cross(a[3:], b[:3]), r.Cross(a[:3], b[3:])), r.Cross(a[3:], b[3:])...)
}

// A squareSeries holds the coefficients of a power series in θ².
type squareSeries [16]float64

// stumpff returns Σ (−θ²)ʲ sⁿ/n! over n = 2j + k, for |s| up to ½: that is cos θs, (sin θs)/θ, (1 − cos θs)/θ², and so on.
func stumpff(k int, s float64) (c squareSeries) {
	c[0] = math.Pow(s, float64(k)) / math.Gamma(float64(k+1))
	for j := 1; j < len(c); j++ {
		c[j] = -c[j-1] * s * s / float64((2*j+k-1)*(2*j+k))
	}
	return c
}

func (c squareSeries) plus(factor float64, other squareSeries) squareSeries {
	for j := range c {
		c[j] += factor * other[j]
	}
	return c
}

// at takes as many terms as round-off needs, up to a whole turn.
func (c *squareSeries) at(z float64) (f0, f1, f2, f3 float64) {
	count := len(c)
	if z < 1.0/16 {
		count = 7
	} else if z < 2 {
		count = 10
	}
	for j := count - 1; j >= 0; j-- {
		f0, f1, f2, f3 = f0*z+c[j], f1*z+f0, f2*z+f1, f3*z+f2
	}
	return f0, f1, 2 * f2, 6 * f3
}

func (r sectionRecorder) series(c squareSeries, square tape.Value) tape.Value {
	return r.Apply(r.Define(c.at), square)
}

// helixSeries holds the functions of θ² that place the section at s on a helix. With the global rotation vector θ,
// the chord D and g = (θ/2)/sin(θ/2), it lies at s D + g (even θ×D + odd θ×(θ×D)) from the chord's middle.
// The other two are cos φ and (sin φ)/θ, for a part φ of its angle θs from the middle section.
type helixSeries struct{ even, odd, cos, sinc squareSeries }

func newHelixSeries(s, part float64) helixSeries {
	return helixSeries{stumpff(2, s).plus(-1, stumpff(2, 0.5)), stumpff(3, s).plus(-2*s, stumpff(3, 0.5)), stumpff(0, part*s), stumpff(1, part*s)}
}

// A sectionPair holds the values of a helixSeries, which the sections at ±s share. They are those of the one that comes first.
type sectionPair struct{ even, odd, cos, sinc tape.Value }

// pairAt returns those values, and the sign of the odd ones at section k.
func (r sectionRecorder) pairAt(pairs []sectionPair, s []float64, k int, part float64, square tape.Value) (pair sectionPair, sign float64) {
	if mirror := len(s) - 1 - k; mirror < k {
		return pairs[mirror], -1
	}
	h := newHelixSeries(s[k], part)
	pairs[k] = sectionPair{r.series(h.even, square), r.series(h.odd, square), r.series(h.cos, square), r.series(h.sinc, square)}
	return pairs[k], 1
}

// logDerivative returns a derivative of logFactor.
func logDerivative(order int) tape.Smooth {
	return func(c float64) (f0, f1, f2, f3 float64) {
		f := logFactor(c, order+4)
		return f[order], f[order+1], f[order+2], f[order+3]
	}
}

// untwisted returns the axes at q that follow from those at p by the least turns from x′ to the chord, and on to x′ at q,
// and then by the twist that the rod has at rest.
func (r sectionRecorder) untwisted(atP, chord, atQ tape.Vector) tape.Vector {
	along, _ := r.Unit(chord)
	normal := func(a tape.Vector) tape.Vector {
		pair := func(c float64, i, j int) tape.Term { return tape.Term{C: c, A: a[i], B: a[j]} }
		return tape.Vector{r.Sum(pair(1, 0, 0), pair(1, 1, 1), pair(-1, 2, 2), pair(-1, 3, 3)), r.Sum(pair(2, 1, 2), pair(2, 0, 3)), r.Sum(pair(2, 1, 3), pair(-2, 0, 2))}
	}
	between := func(from, to tape.Vector) tape.Vector {
		return append(r.Combine([]float64{1, 1}, tape.Vector{tape.One}, tape.Vector{r.Dot(1, from, to)}), r.Cross(from, to)...)
	}
	turn, _ := r.Unit(r.times(between(along, normal(atQ)), between(normal(atP), along)))
	return r.times(r.times(turn, atP), append(r.Parameters(twistAt, 2), r.Sum(), r.Sum()))
}

// recordSpatial records the Ω of spatialScrew, and the poses of rodShape.
func (p sectionPlan) recordSpatial(s []float64) *tape.Tape {
	end := plainEnd
	if p.deformations == maxMeasures {
		end = warpingEnd
	}
	r := sectionRecorder{tape.NewRecorder(p.parameters(), 2*end)}
	l, one := r.Parameter(lengthAt), tape.One
	middle, chord := r.Combine([]float64{0.5, 0.5}, r.Inputs(0, 3), r.Inputs(end, 3)), r.Combine([]float64{-1, 1}, r.Inputs(0, 3), r.Inputs(end, 3))
	atP, atQ := r.times(r.Inputs(3, 4), r.Parameters(startPAt, 4)), r.times(r.Inputs(end+3, 4), r.Parameters(startQAt, 4))
	if p.twistless {
		atQ = r.untwisted(atP, chord, atQ)
	}
	back, layered := r.conjugate(atP), end == warpingEnd && !p.twistless
	real, dual := r.times(back, atQ), r.times(back, r.times(r.Scale(r.Parameter(inverseLengthAt), chord), atQ))
	f, slope := r.Apply(r.Define(logDerivative(0)), real[0]), r.Apply(r.Define(logDerivative(1)), real[0])
	theta := r.Scale(f, real[1:])
	omega := append(r.mix(share{0.5, f, dual[1:]}, share{0.5, r.Times(1, slope, dual[0]), real[1:]}), theta...)
	if layered {
		omega = append(omega, r.Times(1, l, r.Input(plainEnd)), r.Times(1, l, r.Input(end+plainEnd)))
	} else if end == warpingEnd {
		omega = append(omega, r.Sum(), r.Sum())
	}

	// The helix, from its middle.
	square, axis := r.Dot(1, theta, theta), r.Scale(f, r.times(atQ, back)[1:])
	across := r.Cross(axis, r.mix(share{0.5, f, chord}))
	inward := r.Cross(axis, across)
	midway := r.mix(share{1, r.series(stumpff(0, 0.25), square), atP}, share{1, r.series(stumpff(1, 0.25), square), r.times(atP, theta)})
	onward := r.times(midway, theta)

	// The terms of δ, with their shifts in the rod's own length.
	withLength := func(term tape.Vector) tape.Vector { return append(r.Scale(l, term[:3]), term[3:]...) }
	whole := withLength(omega[:resultantCount])
	first := withLength(r.rows(0, resultantCount, p.slopes, omega))
	second := r.bracket(whole, first)
	third := r.bracket(whole, second)
	var bimoments, relief, turnedRelief tape.Vector
	if layered {
		bimoments, relief = r.rows(bimomentRows, 2, math.MaxUint64, omega), withLength(r.Parameters(reliefAt, resultantCount))
		turnedRelief = r.bracket(whole, relief)
	}

	var outputs tape.Vector
	pairs := make([]sectionPair, len(s))
	for k := range s {
		w := slopeWeights(s[k])
		shares := []share{{w[0], one, first}, {w[1], one, second}, {w[2], one, third}}
		if layered {
			weights := r.Parameters(layerWeightsAt+4*k, 4)
			shares = append(shares, share{1, r.Dot(1, weights[:2], bimoments), relief}, share{1, r.Dot(1, weights[2:], bimoments), turnedRelief})
		}
		delta := r.mix(shares...)
		pair, sign := r.pairAt(pairs, s, k, 0.5, square)
		onHelix, tilt := r.mix(share{1, pair.cos, midway}, share{sign, pair.sinc, onward}), r.Dot(1, delta[3:], delta[3:])
		axes := r.times(onHelix, append(tape.Vector{r.series(stumpff(0, 0.5), tilt)}, r.Scale(r.series(stumpff(1, 0.5), tilt), delta[3:])...))
		shares = append(r.turned(onHelix, delta[:3]), share{1, one, middle}, share{s[k], one, chord}, share{1, pair.even, across}, share{sign, pair.odd, inward})
		if p.offCentre {
			shares = append(shares, r.turned(axes, tape.Vector{r.Sum(), r.Parameter(centreAt), r.Parameter(centreAt + 1)})...)
		}
		if outputs = append(outputs, r.mix(shares...)...); p.turning {
			outputs = append(outputs, axes...)
		}
	}
	if p.warping {
		outputs = append(outputs, r.rows(warpingRows, 4, math.MaxUint64, omega)...)
	}
	return r.Finish(outputs)
}

// recordPlanar is recordSpatial in complex numbers, with the Ω of planarScrew.
func (p sectionPlan) recordPlanar(s []float64) *tape.Tape {
	r := sectionRecorder{tape.NewRecorder(p.parameters(), 6)}
	l, one := r.Parameter(lengthAt), tape.One
	left := func(v tape.Vector) tape.Vector { return tape.Vector{r.Times(-1, v[1], one), v[0]} }
	middle, chord := r.Combine([]float64{0.5, 0.5}, r.Inputs(0, 2), r.Inputs(3, 2)), r.Combine([]float64{-1, 1}, r.Inputs(0, 2), r.Inputs(3, 2))
	psi := r.Combine([]float64{1, 0.5, 0.5}, r.Parameters(startPAt, 1), r.Inputs(2, 1), r.Inputs(5, 1))
	theta := r.Combine([]float64{1, -1, 1}, r.Parameters(startQAt, 1), r.Inputs(2, 1), r.Inputs(5, 1))
	tangent, square := tape.Vector{r.Apply(tape.Cos, psi[0]), r.Apply(tape.Sin, psi[0])}, r.Dot(1, theta, theta)
	along := r.Scale(r.Apply(r.Define(arcFactor), theta[0]), chord)
	across, inward := r.Scale(theta[0], left(along)), r.mix(share{-1, square, along})
	omega := append(r.Scale(r.Parameter(inverseLengthAt), tape.Vector{r.Dot(1, tangent, along), r.Wedge(tangent, along)}), theta...)

	// The shifts of the terms of δ, as the middle section sees them in global axes. Only the first term has a turn.
	slope := r.rows(0, len(omega), p.slopes, omega)
	first := r.Scale(l, r.mix(share{1, slope[0], tangent}, share{1, slope[1], left(tangent)}))
	second := left(r.mix(share{1, theta[0], first}, share{-1, slope[2], along}))
	third := r.Scale(theta[0], left(second))

	var outputs tape.Vector
	pairs := make([]sectionPair, len(s))
	for k := range s {
		w := slopeWeights(s[k])
		pair, sign := r.pairAt(pairs, s, k, 1, square)
		delta, sin := r.Combine(w[:], first, second, third), r.Times(sign, pair.sinc, theta[0])
		angle := r.Combine([]float64{1, s[k], w[0]}, psi, theta, slope[2:])[0]
		shares := []share{{1, one, middle}, {s[k], one, chord}, {1, pair.even, across}, {sign, pair.odd, inward}, {1, pair.cos, delta}, {1, sin, left(delta)}}
		if p.offCentre {
			shares = append(shares, share{1, r.Parameter(centreAt), left(tape.Vector{r.Apply(tape.Cos, angle), r.Apply(tape.Sin, angle)})})
		}
		if outputs = append(outputs, r.mix(shares...)...); p.turning {
			outputs = append(outputs, angle)
		}
	}
	return r.Finish(outputs)
}
