package compat_tests

import (
	"fmt"
	"math"
	"regexp"
	"testing"
)

const boredBox = "MATERIAL 1 200e9 80e9 8000\nSHAPE 1 1 BOX 0.01 0.01 0.002 0.002\nPROFILE 1 2\n"

// A bar of 1 m, with a force on its tip, bears on the mouth of a tube of 0.7 m.
func TestContactInABore(t *testing.T) {
	const young, mouth, gap = 200e9, 0.7, 1e-4
	square, round := 1e-12*math.Pow(5.8, 4)/12, 1e-12*math.Pi*math.Pow(5.8, 4)/64
	for _, c := range []struct {
		name, section, direction string
		inertia, y               float64
	}{
		{"a face on a wall", "RECT 0.0058 0.0058", "0 1 0", square, 0},
		{"a square in a corner", "RECT 0.0058 0.0058", "0 1 0", square, 1},
		{"an edge on a wall", "RECT {0.0058/sqrt(2)} {0.0058/sqrt(2)}", "0 1 1", square / 4, 0},
		{"a round bar in a corner", "CIRC 0.0058", "0 1 0", round, 1},
	} {
		const load = 0.05
		r, err := runContact(10, clampedBeam(1, "0 0 0", "1 0 0", c.direction)+clampedBeam(2, "0 0 0", "0.7 0 0", "0 1 0"),
			boredBox+fmt.Sprintf("SECTION %s 200e9 80e9 8000 1\nTOUCH 0 1 2\nDELXF 3 0 %g %g", c.section, c.y*load, load))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		bar, tube := young*c.inertia, young*1e-12*(1e4-1296)/12
		want := (1 + c.y) * (load*mouth*mouth*(3-mouth)/(6*bar) - gap) / (mouth * mouth * mouth / 3 * (1/bar + 1/tube))
		if got := r.Contacts[0].Normal; !(math.Abs(got/want-1) < 3e-3) {
			t.Errorf("%s: the force is %g, and should be %g", c.name, got, want)
		}
	}
}

// A beam that lies wholly inside another crosses none of its faces.
func TestContactRefusesABuriedBeam(t *testing.T) {
	refusal := regexp.MustCompile(`(?s)at the start, (elements 1 and 2 overlap|element 1 lies inside element 2).*PROFILE has a bore`)
	for _, inner := range []string{"RECT 0.002 0.002", "RECT 0.002 0.0001", "CIRC 0.002"} {
		for _, outer := range []string{"RECT 0.01 0.01", "TUBE 0.01 0.002"} {
			for _, span := range [][2]string{{"0 0 0", "1 0 0"}, {"0.2 0.001 0", "0.5 0.001 0"}} {
				_, err := runContact(10, clampedBeam(1, span[0], span[1], "0 1 0")+clampedBeam(2, "0 0 0", "0.7 0 0", "0 1 0"),
					fmt.Sprintf("SECTION %s 200e9 80e9 8000 1\nSECTION %s 200e9 80e9 8000 2\nTOUCH 0 1 2", inner, outer))
				if err == nil || !refusal.MatchString(err.Error()) {
					t.Errorf("%s in %s, from %s: got %v", inner, outer, span[0], err)
				}
			}
		}
	}
}
