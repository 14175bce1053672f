package plastic

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"spacar/internal/fibre"
	"spacar/internal/profile"
	"spacar/internal/vec"
)

const young, shearModulus, yield = 200e3, 80e3, 250.0

// angle has all nine coordinates.
var angle = sync.OnceValue(func() *fibre.Set {
	steel := profile.Isotropic(1, young, shearModulus, 0)
	corners := []profile.Point{{Y: -9, Z: -12}, {Y: 9, Z: -12}, {Y: 9, Z: -8}, {Y: -5, Z: -8}, {Y: -5, Z: 12}, {Y: -9, Z: 12}}
	solution, err := profile.Solve([]profile.Region{{Polygon: corners, Material: &steel}})
	if err != nil {
		panic(err)
	}
	set, err := fibre.Choose(fibre.Request{Solution: solution, Use: fibre.Warping, Materials: []fibre.Material{{Number: 1, E: young, G: shearModulus, Yield: yield}}})
	if err != nil {
		panic(err)
	}
	return set
})

func laws() map[string]Material {
	all := map[string]Material{
		"perfect": {Hardening: Linear{yield, 0}},
		"linear":  {Hardening: Linear{yield, 3e3}, Kinematic: 5e3},
		"Ludwik":  {Hardening: Ludwik{yield, 600, 0.3}},
		"table":   {Hardening: Curve{[]float64{0, 0.002, 0.01}, []float64{yield, 300, 320}}, Kinematic: 1e3},
		"Perzyna": {Hardening: Linear{yield, 1e3}, Fluidity: 40, Power: 5},
		"hot":     {Hardening: Linear{yield, 1e3}, Expansion: 1e-5, Stiffness: Curve{[]float64{0, 500}, []float64{1, 0.5}}, Strength: Curve{[]float64{0, 500}, []float64{1, 0.3}}},
	}
	for name, m := range all {
		m.E, m.G = young, shearModulus
		all[name] = m
	}
	return all
}

// randomStrain is a few times that of first yield.
func randomStrain(random *rand.Rand, n int) []float64 {
	d := make([]float64, n)
	for j := range d {
		d[j] = 6 * random.NormFloat64()
	}
	return d
}

// The force must be the gradient of the work that a step takes, and the tangent that of the force.
func TestFibresHaveAPotential(t *testing.T) {
	for name, m := range laws() {
		s, random := NewFibres(angle(), []Material{m}), rand.New(rand.NewPCG(1, 2))
		n := len(s.Loads())
		in := Trial{Duration: 1e-3}
		if name == "hot" {
			in.Heat = &Heat{200, 5, -3}
		}
		var found Findings
		force := func(d []float64) (q, tangent []float64, work float64) {
			p, tangent := make([]float64, n), make([]float64, n*n)
			in.Strain = d
			s.Flow(&in, p, tangent)
			q = slices.Clone(d)
			vec.AddScaled(q, -1, p)
			s.Commit(&in, &found)
			return q, tangent, vec.Dot(q, q)/2 + found.Locked + found.Dissipated
		}
		for step := range 3 {
			d, along := randomStrain(random, n), randomStrain(random, n)
			q, tangent, _ := force(d)
			const h = 1e-6
			ahead, behind := slices.Clone(d), slices.Clone(d)
			vec.AddScaled(ahead, h, along)
			vec.AddScaled(behind, -h, along)
			qAhead, _, workAhead := force(ahead)
			qBehind, _, workBehind := force(behind)
			for j := range n {
				if want, got := (qAhead[j]-qBehind[j])/(2*h), along[j]-vec.Dot(along, tangent[j*n:]); math.Abs(got-want) > 1e-3 {
					t.Errorf("%s, step %d: the tangent gives %g in coordinate %d, and differences %g", name, step, got, j, want)
				}
			}
			// A viscous flow dissipates more than its potential.
			if got, want := vec.Dot(q, along), (workAhead-workBehind)/(2*h); name != "Perzyna" && math.Abs(got-want) > 1e-5*math.Abs(want) {
				t.Errorf("%s, step %d: the force does the work %g, and the energy changes by %g", name, step, got, want)
			}
			in.Strain = d
			in.Past = s.Commit(&in, &found)
			for j := range n {
				if math.Abs(d[j]-in.Past[j]-q[j]) > 1e-8 {
					t.Errorf("%s, step %d: force %d is %g once committed, and was %g", name, step, j, d[j]-in.Past[j], q[j])
				}
			}
		}
	}
}

// One fibre has the tangents EH/(E + H) in tension and GH/(3G + H) in shear (Rutman and Meleshko, equation 9).
func TestOneFibreHasTheTangentsOfTheLiterature(t *testing.T) {
	const h = 5e3
	one := fibre.Fibre{Area: 1}
	one.Normal[0], one.Shear[0][0] = 1/math.Sqrt(young), 1/math.Sqrt(shearModulus)
	for _, m := range []Material{{Hardening: Linear{yield, h}}, {Hardening: Linear{yield, 0}, Kinematic: h}, {Hardening: Curve{[]float64{0, 1}, []float64{yield, yield + h}}}} {
		m.E, m.G = young, shearModulus
		s := NewFibres(&fibre.Set{Fibres: []fibre.Fibre{one}, Normals: 1, Shears: 1}, []Material{m})
		for j, want := range []float64{h / (young + h), h / (3*shearModulus + h)} {
			in, p, tangent := Trial{Strain: make([]float64, 2), Duration: math.Inf(1)}, make([]float64, 2), make([]float64, 4)
			in.Strain[j] = 3
			if s.Flow(&in, p, tangent); math.Abs((1-tangent[3*j])/want-1) > 1e-5 {
				t.Errorf("%T: tangent %d is %g of the elastic one, want %g", m.Hardening, j, 1-tangent[3*j], want)
			}
		}
	}
}

func BenchmarkFlow(b *testing.B) {
	s := NewFibres(angle(), []Material{laws()["linear"]})
	n := len(s.Loads())
	in, p, tangent := Trial{Strain: randomStrain(rand.New(rand.NewPCG(1, 2)), n), Duration: math.Inf(1)}, make([]float64, n), make([]float64, n*n)
	for b.Loop() {
		s.Flow(&in, p, tangent)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(angle().Fibres)), "ns/fibre")
}
