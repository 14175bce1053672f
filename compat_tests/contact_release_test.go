package compat_tests

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const (
	sprungHinge = "PLTOR 1 1 2\nFIX 1\nDYNE 1\n"
	rigidLever  = "PLRBEAM 1 1 2 3\nX 3 0.1 0\nFIX 1\n"
	leverSteel  = " 200e9 77e9 7800 1\n"
)

func TestContactLetsGo(t *testing.T) {
	for _, c := range []struct {
		name, first, second string
		deformation         float64
	}{
		{"a stop", sprungHinge, "XM 2 1e-4\nESTIFF 1 0.01\nSTOP 1 1 MAX 0.3\nXF 2 0.01\nDELXF 2 -0.009", 0.1},
		{"a stop without load", sprungHinge, "XM 2 1e-4\nESTIFF 1 0.01\nSTOP 1 1 MAX 0.3\nDELXF 2 0.01\nLOADPATH 1 0", 0},
		{"friction", plainSlider, "XM 2 1\nESTIFF 1 100\nFRICTION 1 1 3\nDELXF 2 10 0\nLOADPATH 1 0\nITERSTEP 10 2", 0.03},
	} {
		r, err := runContact(10, c.first, c.second)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got := r.Last.E[0]; !(math.Abs(got-c.deformation) < 1e-6) {
			t.Errorf("%s ends at %g, and should at %g", c.name, got, c.deformation)
		}
	}
}

func TestContactStopsALever(t *testing.T) {
	for _, radius := range []float64{1e-5, 1e-3, 5e-3} {
		for _, steps := range []int{1, 4, 20, 200} {
			r, err := runContact(10, rigidLever+"PLTOR 2 4 2\nFIX 4\nDYNE 2\n", fmt.Sprintf("SECTION RECT 0.01 0.01"+leverSteel+
				"ESTIFF 2 1\nOBSTACLE 1 CYLINDER 0.05 0.02 0 0 0 1 %g\nCONTACT 1 0 1\nDELXF 2 1\nITERSTEP 10 %d", radius, steps))
			if err != nil {
				t.Fatal(err)
			}
			distance, aside := math.Hypot(0.05, 0.02), 0.005+radius
			want := (1 - math.Atan2(0.02, 0.05) + math.Asin(aside/distance)) / math.Sqrt(distance*distance-aside*aside)
			if got := r.Contacts[0]; !(math.Abs(got.Normal/want-1) < 1e-4 && got.PeakNormal < 1.001*want) || len(r.Warnings) > 0 {
				t.Errorf("a pin of %g in %d steps bears %g, and should %g; %v", radius, steps, got.Normal, want, r.Warnings)
			}
		}
	}
}

func TestContactSeesWholeTurns(t *testing.T) {
	const pinned = "SECTION RECT 0.0002 0.01" + leverSteel + "OBSTACLE 1 CYLINDER 0 0.05 0 0 0 1 0.0001\nCONTACT 1 0 1\nINPUTX 2 1 0 62.83\nTIMESTEP 1 1\n"
	for _, beside := range []string{"", "PLTOR 2 4 5\nFIX 4\nDYNE 2\n"} {
		second := pinned
		if beside != "" {
			second += "XM 5 1\nESTIFF 2 1"
		}
		if _, err := runContact(1, rigidLever+"INPUTX 2\n"+beside, second); err == nil || !strings.Contains(err.Error(), "through its contact") {
			t.Errorf("with %q: %v", beside, err)
		}
	}
}

// A third of the weight along the slope goes into friction.
func TestContactRollsDownASlope(t *testing.T) {
	r, err := runContact(1, "RBEAM 1 1 2 3 0 1 0\nX 3 0.02 0 0\nDYNX 1\nDYNX 2\n",
		"SECTION CIRC 0.01"+leverSteel+"OBSTACLE 1 PLANE 0 0 -0.005 0 0 1\nCONTACT 1 0.3 1\nGRAVITY 0 1 -10\nTIMESTEP 0.3 300")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := r.Contacts[0].Friction, 7800*0.02*math.Pi*0.005*0.005/3; !(math.Abs(got/want-1) < 2e-3) {
		t.Errorf("the friction is %g, and should be %g", got, want)
	}
}

func TestContactSaysItsLimits(t *testing.T) {
	const leaf = "PLBEAM 1 1 2 3 4\nX 3 0.1 0\nFIX 1\nFIX 2\nDYNE 1\nDIVIDE 4 1\n"
	for _, c := range []struct {
		mode                int
		first, second, want string
	}{
		{7, "ROD 1 1 2 3 4 0 1 0\nPRETWIST 1 1.5\nX 3 0.1 0 0\nFIX 1\nFIX 2\nDYNE 1\n",
			"SECTION RECT 0.01 0.001" + leverSteel + "OBSTACLE 1 CYLINDER 0.0375 0 -0.007 0 1 0 0.001\nCONTACT 1 0 1", "surface of contact is off by 0.0013"},
		{1, leaf + "PLRBEAM 2 5 6 7\nX 5 0.05 -0.01\nX 7 0.06 -0.01\nINPUTX 5 2\nFIX 5 1\nFIX 6\n",
			"SECTION RECT 0.0005 0.02" + leverSteel + "OBSTACLE 1 CYLINDER 0.05 -0.00035 0 0 0 1 0.0001\nRIDE 1 5 6\nCONTACT 1 0 1\nINPUTX 5 2 -0.01 0.05\nTIMESTEP 1e-5 100", "may be far too high"},
	} {
		r, err := runContact(c.mode, c.first, c.second)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(fmt.Sprint(r.Warnings), c.want) {
			t.Errorf("%v lacks %q", r.Warnings, c.want)
		}
	}
}
