package compat_tests

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
)

func TestContactOfTaperedBeams(t *testing.T) {
	const first = "VBEAM 1 1 2 3 4 0 1 0\nDYNE 1\nDIVIDE 8 1\nX 3 1 0 0\nFIX 1\nFIX 2\n"
	round := func(d float64) float64 { return math.Pi * d * d * d * d / 64 }
	for _, c := range []struct {
		name, section, taper string
		from, to             float64
		moment               func(height float64) float64
	}{
		{"a cone", "CIRC 0.02", "CIRC 0.01", 0.02, 0.01, round},
		{"a cone that widens", "CIRC 0.01", "CIRC 0.03", 0.01, 0.03, round},
		{"a hollow cone", "TUBE 0.02 0.002", "TUBE 0.01 0.002", 0.02, 0.01, func(d float64) float64 { return round(d) - round(d-0.004) }},
		{"a wedge", "RECT 0.03 0.02", "RECT 0.03 0.01", 0.02, 0.01, func(h float64) float64 { return 0.03 * h * h * h / 12 }},
	} {
		height := func(x float64) float64 { return c.from + x*(c.to-c.from) }
		// By virtual work, the deflection at a for a unit force at b beyond it.
		under := func(a, b float64) float64 {
			return quad.Fixed(func(x float64) float64 { return (a - x) * (b - x) / (200e9 * c.moment(height(x))) }, 0, a, 30, nil, 0)
		}
		const gap, force = 2e-4, 8.0
		for _, o := range []struct {
			name, obstacle string
			at             float64
		}{
			{"a pin", fmt.Sprintf("CYLINDER 0.6 0 %g 0 1 0 0.002", -height(0.6)/2-gap-0.002), 0.6},
			{"a ball", fmt.Sprintf("SPHERE 0.6 0 %g 0.002", -height(0.6)/2-gap-0.002), 0.6},
			{"a slope under its tip", fmt.Sprintf("PLANE 1 0 %g -0.02 0 1", -height(1)/2-gap), 1},
		} {
			t.Run(c.name+" on "+o.name, func(t *testing.T) {
				r := mustRunContact(t, 10, first, fmt.Sprintf("SECTION %s 200e9 80e9 8000 1\nTAPER %s 1\nOBSTACLE 1 %s\nCONTACT 1 0 1\nDELXF 3 0 0 %g", c.section, c.taper, o.obstacle, -force))
				wantWithin(t, "the force", r.Contacts[0].Force.Z, (force*under(o.at, 1)-gap)/under(o.at, o.at), 3e-3)
			})
		}
	}
}

// Where the section jumps, the shoulder is a surface, however the beams on both sides taper.
func TestContactOfAShoulder(t *testing.T) {
	const first = "VBEAM 1 1 2 3 4 0 1 0\nVBEAM 2 3 4 5 6 0 1 0\nDYNE 1\nDYNE 2\nX 3 0.1 0 0\nX 5 0.2 0 0\nFIX 1 2 3\nDYNX 1 1\nFIX 2\n"
	for name, sections := range map[string]string{
		"between two tapers":        "SECTION RECT 0.02 0.02 200e9 80e9 8000 1\nTAPER RECT 0.02 0.01 1\nSECTION RECT 0.02 0.03 200e9 80e9 8000 2\nTAPER RECT 0.02 0.02 2\n",
		"with equal first sections": "SECTION RECT 0.02 0.03 200e9 80e9 8000 1 2\nTAPER RECT 0.02 0.01 1\n",
	} {
		t.Run(name, func(t *testing.T) {
			r := mustRunContact(t, 10, first, sections+"OBSTACLE 1 SPHERE 0.098 0 0.012 0.001\nCONTACT 1 0 1 2\nXF 1 -5 0 0")
			wantWithin(t, "the stroke", lastPlace(r, 1)[0], -0.001, 2e-3)
		})
	}
}
