package fibre_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"spacar/internal/fibre"
	"spacar/internal/profile"
	"spacar/internal/profile/shape"
	"spacar/internal/vec"
)

// checkContract tests the identities of a Set.
func (s specimen) checkContract(t *testing.T) {
	t.Helper()
	var stiffness [2][fibre.MaxShear][fibre.MaxShear]float64
	var balance [fibre.MaxNormal]float64
	for _, f := range s.Fibres {
		m := s.materials[f.Material]
		vec.AddScaled(balance[:], f.Area*f.Residual, f.Normal[:])
		for i, ε := range f.Normal {
			vec.AddScaled(stiffness[0][i][:len(f.Normal)], f.Area*m.E*ε, f.Normal[:])
		}
		for _, shear := range f.Shear {
			for i, γ := range shear {
				vec.AddScaled(stiffness[1][i][:], f.Area*m.G*γ, shear[:])
			}
		}
	}
	for group, count := range [2]int{s.Normals, s.Shears} {
		for i, row := range stiffness[group] {
			if i < count {
				row[i]--
			}
			near(t, fmt.Sprint("the error in row ", i, " of stiffness ", group), vec.Largest(row[:]), 0, 1e-12)
		}
	}
	c := s.solution
	near(t, "the force of the residual stress", vec.Largest(balance[:]), 0, 1e-12*steel.Yield*c.Area/math.Sqrt(c.EA))

	// The resultants of a plane of strain give that strain at each fibre and gauge.
	e := plane{1, point{Y: 30, Z: -50}}
	if s.Normals < 3 {
		e.slope = point{Y: 30 * float64(s.Normals-1)}
	}
	state := s.state(profile.Resultants{profile.N: c.EA, profile.My: c.EIy*e.slope.Z + c.EIyz*e.slope.Y, profile.Mz: -c.EIz*e.slope.Y - c.EIyz*e.slope.Z})
	for _, fibres := range [][]fibre.Fibre{s.Fibres, s.Gauges} {
		for _, f := range fibres {
			near(t, "a strain", vec.Dot(f.Normal[:], state.normal[:]), e.at(f.At), 1e-8)
		}
	}
}

func TestContract(t *testing.T) {
	for _, c := range []struct {
		sample
		use             fibre.Use
		normals, shears int
		most            int
	}{
		{rectangle, fibre.Bar, 1, 0, 1}, {twoMetals, fibre.Bar, 1, 0, 2}, {rolledBar, fibre.Bar, 1, 0, 60},
		{rectangle, fibre.Planar, 2, 1, 60}, {twoMetals, fibre.Planar, 2, 1, 60}, {tee, fibre.Planar, 3, 3, 600},
		{rectangle, fibre.Spatial, 3, 4, 600}, {tee, fibre.Spatial, 3, 4, 600}, {randomPolygon(1), fibre.Spatial, 3, 4, 600},
		{rolledBar, fibre.Spatial, 3, 4, 600}, {rolledI, fibre.Warping, 4, 5, 600},
	} {
		t.Run(fmt.Sprint(c.name, " ", c.use), func(t *testing.T) {
			t.Parallel()
			s := c.chosen(t, c.use)
			if s.Normals != c.normals || s.Shears != c.shears || len(s.Fibres) > c.most {
				t.Errorf("%d fibres have %d and %d coordinates", len(s.Fibres), s.Normals, s.Shears)
			}
			s.checkContract(t)
		})
	}
}

func (s specimen) flexibility(resultant int) float64 {
	var unit profile.Resultants
	unit[resultant] = 1
	c := s.state(unit)
	return vec.Dot(c.normal[:], c.normal[:]) + vec.Dot(c.shear[:], c.shear[:])
}

func TestElasticFibresAreTheElasticBeam(t *testing.T) {
	s := leaf.chosen(t, fibre.Spatial)
	for _, force := range []int{profile.Vy, profile.Vz} {
		near(t, "GA over the shear stiffness", s.flexibility(force)*steel.G*s.solution.Area, 1.2, 1e-6)
	}
	s = rolledI.chosen(t, fibre.Warping)
	near(t, "GIt over the fibres'", s.flexibility(profile.Torque)*s.solution.GIt, 1, 1e-10)
	near(t, "EIw over the fibres'", s.flexibility(profile.Bimoment)*s.solution.EIw, 1, 1e-10)
	near(t, "GDw over the fibres'", s.flexibility(profile.WarpingTorque)*s.solution.WarpingShear[2][2], 1, 1e-6)
}

func TestGaugesFindFirstYield(t *testing.T) {
	const b, h = 0.02, 0.01
	s := rectangle.chosen(t, fibre.Spatial)
	usage := func(r profile.Resultants) float64 { return s.usage(s.state(r)) * steel.Yield }
	near(t, "the stress at a corner", usage(profile.Resultants{profile.N: b * h, profile.My: -2 * b * h * h / 6, profile.Mz: 4 * h * b * b / 6}), 7, 1e-11)
	near(t, "the peak of torsion", usage(profile.Resultants{profile.Torque: 0.2459 * b * h * h}), math.Sqrt(3), 0.01)
	near(t, "the peak of shear", usage(profile.Resultants{profile.Vz: b * h / 1.5}), math.Sqrt(3), 0.01)

	s = circle.chosen(t, fibre.Spatial)
	for turn := 0.0; turn < 7; turn += 0.1 {
		moment := point{Y: math.Pi * 1e-6 / 4}.Turned(turn)
		near(t, "the stress of a circle", usage(profile.Resultants{profile.My: moment.Y, profile.Mz: moment.Z}), 1, 1.5e-3)
	}

	s = rolledI.chosen(t, fibre.Warping)
	for _, resultant := range []int{profile.Torque, profile.Bimoment} {
		var unit profile.Resultants
		unit[resultant] = 1
		near(t, "a peak over the profile's", usage(unit)/s.solution.Peak(unit).VonMises, 1, 0.01)
	}

	s = rolledBar.chosen(t, fibre.Bar)
	near(t, "the peak of residual stress", usage(profile.Resultants{}), steel.Yield/2, 1e-3*steel.Yield)
}

func TestChoiceIsSharedAndRepeatable(t *testing.T) {
	r := rectangle.request(fibre.Planar)
	first := must(fibre.Choose(r))
	r.Materials = []fibre.Material{steel}
	r.Materials[0].Yield, r.Materials[0].Hardening = 900e6, 1e9
	if must(fibre.Choose(r)) != first {
		t.Error("another yield stress of the only material chooses anew")
	}
	if r = rolledI.request(fibre.Spatial); !reflect.DeepEqual(must(fibre.ChooseAnew(r)), must(fibre.ChooseAnew(r))) {
		t.Error("the same request gives other fibres")
	}
	r = twoMetals.request(fibre.Planar)
	first = must(fibre.Choose(r))
	if r.Materials = []fibre.Material{steel, elastic}; must(fibre.Choose(r)) == first {
		t.Error("other materials share a choice")
	}
}

var carbon = profile.Material{Number: 3, E1: 147e9, E2: 11e9, E3: 11e9, G12: 6.2e9, G13: 6.2e9, G23: 4.8e9, Nu12: 0.28, Nu13: 0.28, Nu23: 0.5}

// patched returns a steel strip under a ply.
func patched(thickness, fibreAngle, yield float64) fibre.Request {
	metal := profile.Isotropic(steel.Number, steel.E, steel.G, 0)
	plies := []shape.Ply{{Material: &metal, Thickness: 1e-3}, {Material: &carbon, Thickness: thickness, Fibre: fibreAngle}}
	return fibre.Request{
		Solution: must(profile.Solve(must(shape.Wall([]point{{}, {Z: 0.01}}, false, plies, 0)))), Use: fibre.Planar,
		Materials: []fibre.Material{steel, {Number: carbon.Number, E: carbon.E1, G: carbon.G12, Yield: yield}},
	}
}

func TestPlyAcrossTheBeamHasItsOwnStiffness(t *testing.T) {
	r, stiffness := patched(0.05e-3, math.Pi/2, math.Inf(1)), 0.0
	for _, f := range must(fibre.Choose(r)).Fibres {
		stiffness += f.Area * r.Materials[f.Material].E
	}
	near(t, "EA", stiffness, (steel.E+0.05*carbon.E2)*1e-5, 1e-3)
}

func TestRefusals(t *testing.T) {
	unnamed, weak, short := twoMetals.request(fibre.Bar), rectangle.request(fibre.Bar), rectangle.request(fibre.Bar)
	unnamed.Materials = unnamed.Materials[:1]
	weak.Materials = []fibre.Material{{Number: 1, E: steel.E, G: steel.G}}
	short.Residual = []fibre.Line{{Points: make([]point, 2), Stress: []float64{1}}}
	for want, r := range map[string]fibre.Request{
		"angle plies": patched(1e-3, 0.5, math.Inf(1)), "restrain each other": patched(1e-3, math.Pi/2, math.Inf(1)), "must be isotropic": patched(1e-3, 0, 1e9),
		"material 2 has no law": unnamed, "must be positive": weak, "needs points": short,
	} {
		if _, err := fibre.Choose(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error %q lacks %q", err, want)
		}
	}
}
