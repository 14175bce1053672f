package plastic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// slopesHold compares a section's tangent with central differences, unless those straddle a kink.
func slopesHold(t *testing.T, s Section, in Trial) (checked bool) {
	t.Helper()
	n := len(in.Strain)
	p, tangent := make([]float64, n), make([]float64, n*n)
	if !s.Flow(&in, p, tangent) {
		return false
	}
	h := 1e-6 * vec.Largest(in.Strain)
	for j := range n {
		var sides [2][]float64
		for side, sign := range [2]float64{-1, 1} {
			moved := Trial{Past: in.Past, Strain: slices.Clone(in.Strain)}
			moved.Strain[j] += sign * h
			sides[side] = make([]float64, n)
			s.Flow(&moved, sides[side], make([]float64, n*n))
		}
		for i := range n {
			if math.Abs(sides[0][i]+sides[1][i]-2*p[i]) > 1e-3*h {
				return false
			}
			if want := (sides[1][i] - sides[0][i]) / (2 * h); !(math.Abs(tangent[i*n+j]-want) < 1e-5) {
				t.Fatalf("at %v, ∂p%d/∂d%d is %g, and %g by differences", in.Strain, i, j, tangent[i*n+j], want)
			}
		}
	}
	return true
}

func randomVector(r *rand.Rand, n int, size float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = size * r.NormFloat64()
	}
	return v
}

func TestCapacitiesReturnToTheClosestPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	surfaces := map[Surface]func(x []float64) float64{
		Sphere{}:    func(x []float64) float64 { return vec.Dot(x, x) },
		Cube{}:      vec.Largest,
		Rectangle{}: func(x []float64) float64 { return math.Abs(x[2]) + x[0]*x[0]*(1+x[1]*x[1]) + math.Pow(x[1], 4) },
	}
	for _, surface := range []Surface{Sphere{}, Cube{}, Rectangle{}} {
		checked := 0
		for range 400 {
			c := Capacity{Surface: surface, Hardening: 0.1 * float64(r.IntN(2))}
			for _, k := range []int{profile.N, profile.Vy, profile.Mz} {
				if k == profile.Vy || r.IntN(4) > 0 {
					c.Limits[k] = math.Exp(r.NormFloat64())
				}
			}
			s := c.Section(profile.Resultants{1, 1, 1, 1, 1, 1}).(*resultants)
			n := len(s.radii)
			in := Trial{Strain: randomVector(r, n, math.Exp(1+2*r.NormFloat64()))}
			usage := s.Usage(&in)
			if tripled := s.Usage(&Trial{Strain: []float64{3 * in.Strain[0], 3 * in.Strain[min(1, n-1)], 3 * in.Strain[n-1]}[:n]}); math.Abs(tripled/usage-3) > 1e-12 {
				t.Fatalf("%T: three times the force has %g times the usage", surface, tripled/usage)
			}
			if !slopesHold(t, s, in) {
				continue
			}
			checked++
			p := s.Commit(&in, new(Findings))[:n]
			force, ratios := slices.Clone(in.Strain), make([]float64, n)
			vec.AddScaled(force, -1-s.Hardening, p)
			for i := range ratios {
				ratios[i] = force[i] / s.radii[i]
			}
			if value := surfaces[surface](ratios); math.Abs(value-1) > 1e-9 {
				t.Fatalf("%T: the return from %v ends at %g", surface, in.Strain, value)
			}
			// No other point of the surface does more work on the flow.
			for range 20 {
				other := randomVector(r, n, 1)
				if work := vec.Dot(other, p) / s.Usage(&Trial{Strain: other}); work > vec.Dot(force, p)*(1+1e-9) {
					t.Fatalf("%T: the flow from %v is not normal", surface, in.Strain)
				}
			}
		}
		if checked < 200 {
			t.Errorf("%T: only %d trials flow", surface, checked)
		}
	}
}

func TestHingeDissipatesItsEnergyOnAnyWay(t *testing.T) {
	const energy = 7
	r := rand.New(rand.NewPCG(3, 4))
	for _, ultimate := range []profile.Resultants{{profile.My: 2, profile.Mz: 3}, {profile.Vy: 2}, {profile.N: 2}} {
		s := Fracture{ultimate, energy}.Section(profile.Resultants{1, 1, 1, 1, 1, 1}, 1)
		n := len(s.Loads())
		in, p := Trial{Strain: make([]float64, n)}, make([]float64, n)
		var found Findings
		work := 0.0
		for !found.Broken {
			direction := randomVector(r, n, 2e-3)
			for range 500 {
				before := slices.Clone(in.Strain)
				vec.AddScaled(before, -1, p)
				vec.AddScaled(in.Strain, 1, direction)
				slopesHold(t, s, in)
				if in.Past = s.Commit(&in, &found); in.Past == nil {
					continue
				}
				for i := range p {
					if !found.Broken || in.Past[i] > p[i] {
						work += (before[i] + in.Strain[i] - in.Past[i]) / 2 * (in.Past[i] - p[i])
					}
					p[i] = in.Past[i]
				}
			}
		}
		if math.Abs(found.Dissipated/energy-1) > 1e-12 || math.Abs(work/energy-1) > 1e-3 {
			t.Errorf("%v: it books %g, and the force does %g", ultimate, found.Dissipated, work)
		}
	}
}
