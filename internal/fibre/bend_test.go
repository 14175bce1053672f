package fibre_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"spacar/internal/fibre"
	"spacar/internal/profile"
)

// A plane is the strain stretch + slope·p, for p from the centroid.
type plane struct {
	stretch float64
	slope   point
}

func (e plane) at(p point) float64 { return e.stretch + e.slope.Dot(p) }

// An answer gives ∫σ and ∫σp for a plane of strain, without hardening.
type answer func(plane) (force float64, moment point)

func (s specimen) byFibres(e plane) (force float64, moment point) {
	for i := range s.Fibres {
		f := &s.Fibres[i]
		m := &s.materials[f.Material]
		σ := max(-m.Yield, min(m.Yield, m.E*e.at(f.At)+f.Residual))
		force, moment = force+σ*f.Area, moment.Add(f.At.Scale(σ*f.Area))
	}
	return force, moment
}

// positive integrates the positive part of a plane over a polygon, by clipping it.
func positive(polygon []point, centroid point, e plane) (force float64, moment point) {
	var clipped []point
	area := 0.0
	for i, p := range polygon {
		p, q := p.Sub(centroid), polygon[(i+1)%len(polygon)].Sub(centroid)
		if area += p.Cross(q); e.at(p) > 0 {
			clipped = append(clipped, p)
		}
		if e.at(p) > 0 != (e.at(q) > 0) {
			clipped = append(clipped, p.Towards(q, e.at(p)/(e.at(p)-e.at(q))))
		}
	}
	for i, p := range clipped {
		q := clipped[(i+1)%len(clipped)]
		for _, middle := range [3]point{p.Scale(0.5), q.Scale(0.5), p.Towards(q, 0.5)} {
			part := math.Copysign(1, area) * p.Cross(q) / 6 * e.at(middle)
			force, moment = force+part, moment.Add(middle.Scale(part))
		}
	}
	return force, moment
}

// byClipping is exact, as the stress is E times ε − (ε − εy)₊ + (−ε − εy)₊.
func (s specimen) byClipping(e plane) (force float64, moment point) {
	for _, p := range s.pieces {
		m := s.materials[p.material]
		add := func(sense, yield, factor float64) {
			f, moments := positive(p.polygon, s.solution.Centroid, plane{sense*e.stretch - yield, e.slope.Scale(sense)})
			force, moment = force+factor*f, moment.Add(moments.Scale(factor))
		}
		for _, sense := range [2]float64{1, -1} {
			if add(sense, 0, sense*p.sign*m.E); !math.IsInf(m.Yield, 1) {
				add(sense, m.Yield/m.E, -sense*p.sign*m.E)
			}
		}
	}
	return force, moment
}

// momentAt finds the stretch for a normal force by bisection.
func (a answer) momentAt(slope point, force float64) (moment point) {
	low, high := -0.2, 0.2
	for range 32 {
		var got float64
		if got, moment = a(plane{(low + high) / 2, slope}); got < force {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
	return moment
}

// yieldCurvature is that of the first material to yield, for a unit slope.
func (s specimen) yieldCurvature(slope point) float64 {
	least := math.Inf(1)
	for _, p := range s.pieces {
		for _, corner := range p.polygon {
			least = min(least, s.materials[p.material].Yield/s.materials[p.material].E/math.Abs(slope.Dot(corner.Sub(s.solution.Centroid))))
		}
	}
	return least
}

// worstMoment returns the largest error in some random bends, of which half have a normal force.
func (s specimen) worstMoment(trials int, most float64) (worst float64) {
	random, c := rand.New(rand.NewPCG(1, 2)), s.solution
	squash := 0.0
	for _, f := range s.Fibres {
		squash += f.Area * min(s.materials[f.Material].Yield, steel.Yield)
	}
	for trial := range trials {
		// The axes are spread evenly for the section as if it were round.
		slope := point{Y: 1}.Turned(2 * math.Pi * random.Float64())
		slope = point{Y: slope.Y / math.Sqrt(c.EIz), Z: slope.Z / math.Sqrt(c.EIy)}
		if s.Normals == 2 {
			slope = point{Y: math.Copysign(1, slope.Y)}
		}
		slope = slope.Scale(s.yieldCurvature(slope) * min(most, 1+1.2*most*random.Float64()))
		force := float64(trial%2) * squash * 0.95 * (2*random.Float64() - 1)
		gap := answer(s.byFibres).momentAt(slope, force).Sub(answer(s.byClipping).momentAt(slope, force))
		worst = max(worst, math.Abs(gap.Dot(slope)/answer(s.byClipping).momentAt(slope, 0).Dot(slope)))
	}
	return worst
}

func randomPolygon(seed uint64) sample {
	random := rand.New(rand.NewPCG(seed, 7))
	corners := make([]point, 5+random.IntN(6))
	for i := range corners {
		corners[i] = point{Y: 0.01 + 0.03*random.Float64()}.Turned((float64(i) + 0.7*random.Float64()) * 2 * math.Pi / float64(len(corners)))
	}
	return sample{name: fmt.Sprint("polygon ", seed), pieces: []piece{{corners, 0, 1}}, materials: []fibre.Material{steel}}
}

func TestMomentsAreThoseOfClippedPolygons(t *testing.T) {
	for use, samples := range map[fibre.Use][]sample{
		fibre.Planar:  {rectangle, leaf, circle, tube, rolledI, twoMetals, layered("half elastic", elastic)},
		fibre.Spatial: {rectangle, leaf, tube, tee, randomPolygon(1), randomPolygon(2)},
		fibre.Warping: {rolledI},
	} {
		for _, s := range samples {
			t.Run(fmt.Sprint(s.name, " ", use), func(t *testing.T) {
				t.Parallel()
				c := s.chosen(t, use)
				near(t, "the error of a moment", c.worstMoment(40, 10), 0, 1e-3)
				near(t, "the error that is reported", c.Error, 0.6e-3, 0.4e-3)
			})
		}
	}
}

func TestRectangleFollowsItsClosedForms(t *testing.T) {
	const b, h = 0.01, 0.02
	plastic, yield := steel.Yield*b*h*h/4, 2*steel.Yield/steel.E/h
	for _, use := range []fibre.Use{fibre.Planar, fibre.Spatial} {
		fibres := answer(rectangle.chosen(t, use).byFibres)
		for κ := 1.0; κ <= 10; κ += 0.25 {
			free := plastic * (1 - 1/(3*κ*κ))
			// Both faces yield while n ≤ 1 − 1/κ.
			for n := 0.0; n <= 1-1/κ; n += 0.1 {
				near(t, fmt.Sprint("M at ", κ, " and ", n), fibres.momentAt(point{Y: κ * yield}, n*steel.Yield*b*h).Y, free-n*n*plastic, 1e-3*free)
			}
		}
	}
}

func TestCircleFollowsItsClosedForm(t *testing.T) {
	const r = 0.01
	fibres := answer(circle.chosen(t, fibre.Spatial).byFibres)
	for κ := 1.0; κ <= 10; κ += 0.25 {
		want := steel.Yield * r * r * r * ((5-2/(κ*κ))*math.Sqrt(1-1/(κ*κ))/6 + κ*math.Asin(1/κ)/2)
		axis := point{Y: 1}.Turned(κ)
		near(t, fmt.Sprint("M at ", κ), fibres.momentAt(axis.Scale(κ*steel.Yield/steel.E/r), 0).Dot(axis), want, 1e-3*want)
	}
}

// The residual stress is a plane in each half of the bar, so clipping is exact for it too.
func TestResidualStressInBending(t *testing.T) {
	const half, height = 0.01, 0.01
	εy := steel.Yield / steel.E
	for _, use := range []fibre.Use{fibre.Planar, fibre.Spatial} {
		s := rolledBar.chosen(t, use)
		near(t, "Unbalanced", s.Unbalanced, 0, 1e-3*steel.Yield)
		exact := answer(func(e plane) (force float64, moment point) {
			for _, side := range [2]float64{-1, 1} {
				s := s
				s.pieces = []piece{{block(0, -height/2, side*half, height/2), 0, 1}}
				f, m := s.byClipping(plane{e.stretch + εy/2, e.slope.Sub(point{Y: side * εy / half})})
				force, moment = force+f, moment.Add(m)
			}
			return force, moment
		})
		for κ := 0.5; κ <= 10; κ += 0.25 {
			slope := point{Y: 1}
			if use == fibre.Spatial {
				slope = slope.Turned(3 * κ)
			}
			slope = slope.Scale(κ * s.yieldCurvature(slope))
			want := exact.momentAt(slope, 0).Dot(slope)
			near(t, fmt.Sprint("M at ", κ), answer(s.byFibres).momentAt(slope, 0).Dot(slope), want, 1e-3*want)
		}
	}
}

// Residual stress that is spread evenly over ±σy/2 rounds the knee of a bar to a parabola.
func TestResidualStressInABar(t *testing.T) {
	const half, height = 0.01, 0.01
	εy := steel.Yield / steel.E
	s, squash := rolledBar.chosen(t, fibre.Bar), steel.Yield*2*half*height
	for ε := 0.5; ε <= 1.5; ε += 0.02 {
		force, _ := s.byFibres(plane{stretch: ε * εy})
		near(t, fmt.Sprint("N at ", ε), force, squash*(ε-(ε-0.5)*(ε-0.5)/2), 1e-3*squash)
	}
}

func TestResidualStressLosesItsResultants(t *testing.T) {
	for _, use := range []fibre.Use{fibre.Bar, fibre.Planar} {
		s := rectangle.stressed(0.02, 0, -0.1, 0.3).chosen(t, use)
		near(t, "Unbalanced", s.Unbalanced, 0.3*steel.Yield, 1e-9*steel.Yield)
		for _, f := range append(s.Gauges[:len(s.Gauges):len(s.Gauges)], s.Fibres...) {
			near(t, "what is left of a plane", f.Residual, 0, 1e-9*steel.Yield)
		}
	}
}

func TestSymmetricSectionsBendInTheirPlanes(t *testing.T) {
	s := rolledI.chosen(t, fibre.Warping)
	for _, axis := range []point{{Y: 1}, {Z: 1}} {
		force, moment := s.byFibres(plane{slope: axis.Scale(4 * s.yieldCurvature(axis))})
		near(t, "N", force, 0, 1e-13*steel.Yield*s.solution.Area)
		near(t, "the moment across", moment.Cross(axis), 0, 1e-13*moment.Length())
	}
	_, moment := tee.chosen(t, fibre.Spatial).byFibres(plane{1e-3, point{Z: 0.1}})
	near(t, "the moment across a T", moment.Y, 0, 1e-13*moment.Length())

	state := s.state(profile.Resultants{profile.Torque: 1})
	if forces := s.forces(state.scaled(5 / s.usage(state))); !(math.Abs(forces.shear[0]) > 0) {
		t.Error("the torque is not the first shear coordinate")
	} else {
		for _, j := range []int{1, 2} {
			near(t, "a shear force in twist", forces.shear[j], 0, 1e-13*math.Abs(forces.shear[0]))
		}
	}
}
