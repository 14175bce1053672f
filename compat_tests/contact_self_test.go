package compat_tests

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

// hairpin has two legs of 0.3 m, 2 cm apart, and is held in the middle of its bend. Its first beams are the upper half.
func hairpin(keyword string) (first string) {
	z, y := " 0", " 0 0 1"
	if keyword == "PLBEAM" {
		z, y = "", ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "X 1 -0.01 0%s\nFIX 1\nFIX 2\n", z)
	for half, side := range []float64{1, -1} {
		from := 1
		for k, p := range [][2]float64{{-0.007, 0.007}, {0, 0.01}, {0.3, 0.01}} {
			number := 3*half + k + 1
			to := 2*number + 1
			fmt.Fprintf(&b, "%s %d %d %d %d %d%s\nDYNE %[2]d\nX %[5]d %[8]g %[9]g%[10]s\n", keyword, number, from, from+1, to, to+1, y, p[0], side*p[1], z)
			from = to
		}
	}
	return b.String() + "DIVIDE 8 3 6\n"
}

// By symmetry, each leg meets the other as it would meet a plane between them.
func TestContactOfAHairpin(t *testing.T) {
	for _, c := range []struct{ keyword, section string }{{"PLBEAM", "RECT 0.002 0.002"}, {"BEAM", "RECT 0.002 0.002"}, {"BEAM", "CIRC 0.002"}} {
		t.Run(c.keyword+" "+c.section, func(t *testing.T) {
			z := map[string]string{"BEAM": " 0"}[c.keyword]
			second := "SECTION " + c.section + " 200e9 80e9 8000 1 2 3 4 5 6\nDELXF 7 0 -0.5" + z + "\nDELXF 13 0 0.5" + z + "\n"
			first := hairpin(c.keyword)
			if c.section == "CIRC 0.002" {
				first += "FIX 7 3\nFIX 13 3\n" // round legs would slip off each other
			}
			self := mustRunContact(t, 10, first, second+"TOUCH 0 1 2 3 4 5 6")
			mirror := mustRunContact(t, 10, first, second+"OBSTACLE 1 PLANE 0 0 0 0 1 0\nCONTACT 1 0 3")
			wantWithin(t, "the force", self.Contacts[0].Normal, mirror.Contacts[0].Normal, 2e-3)
			wantWithin(t, "the place of the tip", lastPlace(self, 7)[1], 0.001, 5e-3)
		})
	}
}

// coil is a wire that winds about z by an angle, and is clamped at its start. Its beams are curved, or else the sides of a polygon.
func coil(count int, angle, pitch float64, curved bool) (first, beams string) {
	var b, all strings.Builder
	tangent := func(k int) string {
		sin, cos := math.Sincos(angle * float64(k) / float64(count))
		return fmt.Sprintf(" %g %g %g", -coilRadius*sin, coilRadius*cos, pitch/(2*math.Pi))
	}
	for k := range count + 1 {
		at := angle * float64(k) / float64(count)
		if fmt.Fprintf(&b, "X %d %g %g %g\n", 2*k+1, coilRadius*math.Cos(at), coilRadius*math.Sin(at), pitch*at/(2*math.Pi)); k == 0 {
			continue
		}
		keyword, tangents := "BEAM", ""
		if curved {
			keyword, tangents = "CBEAM", tangent(k-1)+tangent(k)
		}
		fmt.Fprintf(&b, "%s %d %d %d %d %d 0 0 1%s\nDYNE %[2]d\n", keyword, k, 2*k-1, 2*k, 2*k+1, 2*k+2, tangents)
		fmt.Fprintf(&all, " %d", k)
	}
	return b.String() + "FIX 1\nFIX 2\n", all.String()
}

const (
	coilRadius               = 0.05
	coilBending, coilTorsion = 200e9 * math.Pi * 16e-12 / 64, 80e9 * math.Pi * 16e-12 / 32
)

// The head of a coil lands on its own side, one turn back. The force closes the gap of that turn, and the contact takes the rest.
// The corners of the polygon lie above each other, so its beams meet rim on rim.
func TestContactOfALoop(t *testing.T) {
	compliance := math.Pi * coilRadius * coilRadius * coilRadius * (1/coilBending + 3/coilTorsion)
	for _, c := range []struct {
		count               int
		curved              bool
		friction, tolerance float64
	}{{16, true, 0, 1e-3}, {15, true, 0.3, 1e-3}, {30, false, 0, 5e-3}, {30, false, 0.3, 5e-3}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			if c.friction > 0 {
				testenv.Slow(t)
			}
			first, beams := coil(c.count, 2.5*math.Pi, 0.003, c.curved)
			r := mustRunContact(t, 10, first, fmt.Sprintf("SECTION CIRC 0.002 200e9 80e9 8000%s\nTOUCH %g%[1]s\nDELXF %[3]d 0 0 -0.3", beams, c.friction, 2*c.count+1))
			wantWithin(t, "the force", r.Contacts[0].Normal, 0.3-0.001/compliance, c.tolerance)
		})
	}
}

// A split ring closes end face to end face.
func TestContactOfARing(t *testing.T) {
	const opening = 0.01
	for _, c := range []struct {
		section           string
		bending, friction float64
	}{{"CIRC 0.002", coilBending, 0}, {"CIRC 0.002", coilBending, 0.3}, {"RECT 0.002 0.002", 200e9 * 16e-12 / 12, 0.3}} {
		t.Run(fmt.Sprint(c.section, " ", c.friction), func(t *testing.T) {
			first, beams := coil(16, 2*math.Pi-opening, 0, true)
			r := mustRunContact(t, 10, first, fmt.Sprintf("SECTION %s 200e9 80e9 8000%s\nTOUCH %g%[2]s\nDELXF 33 0 1 0", c.section, beams, c.friction))
			// The faces meet at their inner edge. A unit force along the ring at the radius a closes it at the radius b by:
			closing := func(a, b float64) float64 { return math.Pi * coilRadius * (2*a*b + coilRadius*coilRadius) / c.bending }
			const inner = coilRadius - 0.001
			wantWithin(t, "the force", r.Contacts[0].Normal, (closing(coilRadius, inner)-opening*inner)/closing(inner, inner), 2e-3)
			if len(r.Warnings) > 0 {
				t.Errorf("it warns: %q", r.Warnings)
			}
		})
	}
}
