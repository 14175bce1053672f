package element

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/fibre"
	"spacar/internal/history"
	"spacar/internal/plastic"
	"spacar/internal/profile"
	"spacar/internal/section"
	"spacar/internal/vec"
)

// yieldingChannel returns beams of 200 mm of each type, on one channel of hardening steel.
func yieldingChannel(t *testing.T) (beams []Element) {
	t.Helper()
	steel := profile.Isotropic(1, 200e3, 80e3, 0)
	regions := []profile.Region{{Material: &steel, Polygon: []profile.Point{{Y: 0, Z: -10}, {Y: 15, Z: -10}, {Y: 15, Z: -7}, {Y: 3, Z: -7}, {Y: 3, Z: 7}, {Y: 15, Z: 7}, {Y: 15, Z: 10}, {Y: 0, Z: 10}}}}
	solution, err := profile.Solve(regions)
	if err != nil {
		t.Fatal(err)
	}
	s := section.OfProfile(1, regions, solution)
	s.Plasticity = section.NewPlasticity(regions, map[int]plastic.Material{1: {Hardening: plastic.Linear{Yield: 250, Modulus: 2e3}, Kinematic: 4e3}}, nil)
	for use, kind := range map[fibre.Use]*Type{fibre.Planar: PlanarFibreBeam, fibre.Spatial: FibreBeam, fibre.Warping: WarpingFibreBeam} {
		law, _, err := s.Fibres(use)
		if err != nil {
			t.Fatal(err)
		}
		spec := Spec{Points: []r3.Vec{{}, {X: 200}}, Direction: &r3.Vec{Y: 1}, Stiffness: s.Stiffness(), Section: s, Inelastic: &plastic.Spec{Section: law}}
		if use == fibre.Planar {
			spec.Stiffness = []float64{spec.Stiffness[0], spec.Stiffness[3], spec.Stiffness[5]}
		}
		beam, err := kind.Build(spec)
		if err != nil {
			t.Fatal(err)
		}
		beams = append(beams, beam)
	}
	return beams
}

// Along a seeded path, the stress is the gradient of the work, and the tangent that of the stress. Asking again changes nothing and allocates nothing.
func TestYieldingBeamsHaveAPotential(t *testing.T) {
	for _, beam := range yieldingChannel(t) {
		name, n := beam.Describe().Type.Name, len(beam.Describe().Type.Deformations)
		tracker, random, w := beam.(history.Law).NewTracker(), rand.New(rand.NewPCG(3, 4)), new(history.Scratch)
		draw := func() []float64 {
			e := between(random, n, -8, 8)
			e[0] /= 50
			return e
		}
		step := history.Step{Duration: math.Inf(1), Ramp: 1}
		at := func(e []float64) ([]float64, *history.Record) {
			sigma := make([]float64, n)
			step.E = e
			tracker.Advance(w, step, sigma)
			return sigma, tracker.Commit(w)
		}
		for leg := range 3 {
			const h = 1e-5
			e, along, tangent := draw(), draw(), make([]float64, n*n)
			ahead, behind := slices.Clone(e), slices.Clone(e)
			vec.AddScaled(ahead, h, along)
			vec.AddScaled(behind, -h, along)
			sigmaAhead, recordAhead := at(ahead)
			sigmaBehind, recordBehind := at(behind)
			sigma, record := at(e)
			tracker.Tangent(tangent, nil)
			if got, want := vec.Dot(sigma, along), (recordAhead.Work-recordBehind.Work)/(2*h); !(math.Abs(got/want-1) < 1e-4) || record.Dissipated == 0 {
				t.Errorf("%s, leg %d: the stress does the work %g, and the energy changes by %g", name, leg, got, want)
			}
			vec.AddScaled(sigmaAhead, -1, sigmaBehind)
			for k, change := range sigmaAhead {
				if got := vec.Dot(along, tangent[k*n:]); !(math.Abs(got-change/(2*h)) < 3e-3*vec.Largest(sigmaAhead)/(2*h)) {
					t.Errorf("%s, leg %d: the tangent gives %g in stress %d, and differences %g", name, leg, got, k+1, change/(2*h))
				}
			}
			if allocations := testing.AllocsPerRun(2, func() {
				step.E = ahead
				tracker.Advance(w, step, sigmaAhead)
				step.E = e
				tracker.Advance(w, step, sigmaAhead)
			}); allocations > 0 {
				t.Errorf("%s: a step allocates %g times", name, allocations)
			}
			step.From = record
			again, same := at(e)
			if vec.AddScaled(again, -1, sigma); same != record || !(vec.Largest(again) < 1e-8*vec.Largest(sigma)) {
				t.Errorf("%s, leg %d: a step that changes nothing changes the stress by %v", name, leg, again)
			}
		}
	}
}
