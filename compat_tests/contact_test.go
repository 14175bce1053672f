package compat_tests

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/keywords"
)

func runContact(mode int, first, second string) (*analysis.Result, error) {
	m, err := keywords.Read("contact.dat", []byte(first+"END HALT\n"+second+"\nEND END\n"), keywords.Options{})
	if err != nil {
		return nil, err
	}
	return analysis.Run(context.Background(), m, mode, analysis.Options{AutoDOF: true, NoMeshCheck: true})
}

func clampedBeam(number int, from, to, y string) string {
	node := 4*number - 3
	return fmt.Sprintf("BEAM %d %d %d %d %d %s\nDYNE %[1]d\nDIVIDE 6 %[1]d\nX %[2]d %[7]s\nX %[4]d %[8]s\nFIX %[2]d\nFIX %[3]d\n", number, node, node+1, node+2, node+3, y, from, to)
}

const (
	contactStrips = "SECTION RECT 0.03 0.01 200e9 80e9 8000 "
	freeBlock     = "PLRBEAM 1 1 2 3\nX 3 0.1 0\nDYNX 1\nDYNX 2\n"
	plainSlider   = "PLTRUSS 1 1 2\nX 2 1 0\nFIX 1\nFIX 2 2\nDYNE 1\n"
)

func TestContactForces(t *testing.T) {
	upper := clampedBeam(1, "0 0 0", "1 0 0", "0 1 0")
	for _, c := range []struct {
		name, first, second string
		force, tolerance    float64
	}{
		{"equal leaves on each other share the load", upper + clampedBeam(2, "0 0 -0.0101", "1 0 -0.0101", "0 1 0"), contactStrips + "1 2\nTOUCH 0 1 2\nDELXF 3 0 0 -2", (2 - 1e-4*3*500) / 2, 5e-3},
		// Half the span takes 2.5 times the force at the tip.
		{"a sphere under a face", upper, contactStrips + "1\nOBSTACLE 1 SPHERE 0.5 0 -0.007 0.002\nCONTACT 1 0 1\nDELXF 3 0 0 -2", 5, 2e-3},
		{"a block that starts clear of its floor", freeBlock, contactStrips + "1\nOBSTACLE 1 PLANE 0 -0.03 0 0 1 0\nCONTACT 1 0.3 1\nGRAVITY 1 -10", 2.4, 1e-6},
		{"a load of a million weights", freeBlock, contactStrips + "1\nOBSTACLE 1 PLANE 0 -0.015 0 0 1 0\nCONTACT 1 0.3 1\nGRAVITY 0 -1e7", 2.4e6, 1e-6},
		{"a stop takes what the spring leaves", plainSlider, "ESTIFF 1 20\nSTOP 1 1 MAX 0.1\nDELXF 2 10 0", 8, 1e-6},
		{"an obstacle that rides on a drive", upper + "RBEAM 2 5 6 7\nX 5 1 0 -1\nX 7 1 0 -2\nFIX 5 1 2\nINPUTX 5 3\nFIX 6\n",
			contactStrips + "1\nOBSTACLE 1 CYLINDER 0.5 0 -0.016 0 1 0 0.01\nRIDE 1 5 6\nCONTACT 1 0 1\nDELINPX 5 3 0.003", 3 * 500 * 0.002 / 0.125, 2e-3},
	} {
		r, err := runContact(10, c.first, c.second)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		if got := r.Contacts[0]; !(math.Abs(got.Normal/c.force-1) <= c.tolerance) || !(got.Gap > -1e-5) {
			t.Errorf("%s: the force is %g at a gap of %g, and should be %g", c.name, got.Normal, got.Gap, c.force)
		}
	}
}

// A round bar that rolls in a pipe is a pendulum, which only the geometric stiffness of its contact knows.
func TestContactRollsInAPipe(t *testing.T) {
	for friction, inertia := range map[string]float64{"0": 1, "0.5": 1.5} {
		spin := map[string]string{"0": "FIX 2 2\nDYNX 2 3 4\n", "0.5": "DYNX 2\n"}[friction]
		r, err := runContact(7, "RBEAM 1 1 2 3 0 1 0\nX 1 0 0 -0.02\nX 3 0.1 0 -0.02\nFIX 1 1\nDYNX 1 2 3\n"+spin,
			"SECTION CIRC 0.01 200e9 80e9 8000 1\nOBSTACLE 1 PIPE 0  -1 0 0 0.025  1 0 0 0.025\nGRAVITY 0 0 -10\nCONTACT 1 "+friction+" 1")
		if err != nil {
			t.Errorf("with a friction of %s: %v", friction, err)
			continue
		}
		want, nearest := math.Sqrt(10/(0.02*inertia))/(2*math.Pi), math.Inf(1)
		for _, f := range r.Frequencies {
			nearest = min(nearest, math.Abs(f/want-1))
		}
		if nearest > 1e-3 {
			t.Errorf("with a friction of %s the frequencies are %v, and lack %g", friction, r.Frequencies, want)
		}
	}
}

func TestContactDoesNotTunnel(t *testing.T) {
	// The block crosses the pin in a ten-thousandth of the one stored interval, and must come back as fast.
	r, err := runContact(1, freeBlock, contactStrips+"1\nOBSTACLE 1 CYLINDER 0.05 -5 0 0 0 1 0.001\nCONTACT 1 0 1\nSTARTDX 1 2 0 -100\nTIMESTEP 1 1")
	if err != nil {
		t.Fatal(err)
	}
	if v := r.Last.V[1]; math.Abs(v-100) > 0.1 {
		t.Errorf("it leaves at %g", v)
	}
}

func TestContactMayStartFlush(t *testing.T) {
	stack := clampedBeam(1, "0 0 0", "1 0 0", "0 1 0") + clampedBeam(2, "0 0 -0.01", "1 0 -0.01", "0 1 0")
	r, err := runContact(10, stack, contactStrips+"1 2\nTOUCH 0 1 2\nDELXF 3 0 0 -2")
	if err != nil {
		t.Fatal(err)
	}
	tip, _ := r.Model.NodeIndex(3)
	if z := r.Model.Nodes[tip].Of(r.Last.X)[2]; math.Abs(z*3*500+1) > 1e-3 {
		t.Errorf("the tip is at %g, where each leaf should carry half", z)
	}
}

func TestContactFaults(t *testing.T) {
	upper := clampedBeam(1, "0 0 0", "1 0 0", "0 1 0")
	for _, c := range []struct {
		mode                int
		first, second, want string
	}{
		{7, upper + clampedBeam(2, "0.5 -0.5 -0.008", "0.5 0.5 -0.008", "1 0 0"), contactStrips + "1 2\nTOUCH 0 1 2", ":17:1: at the start, elements 1 and 2 overlap by 0.002"},
		{7, upper, contactStrips + "1\nOBSTACLE 1 PLANE 0 0 0 0 0 1\nCONTACT 1 0 1", ":10:1: at the start, element 1 overlaps obstacle 1 by 0.005"},
		{7, upper, "ESTIFF 1 1 1 1 1\nTOUCH 0 1", ":10:1: element 1 has no section"},
		{7, upper, contactStrips + "1\nCONTACT 2 0 1", "obstacle 2 is not defined"},
		{5, plainSlider, "FRICTION 1 1 1", "mode 5 cannot follow contact"},
		{10, "PLTRUSS 1 1 2\nX 2 1 0\nFIX 1\nFIX 2 2\nINPUTE 1 1\n", "STOP 1 1 MAX 0.1\nDELINPE 1 1 0.2", "through its contact"},
	} {
		if _, err := runContact(c.mode, c.first, c.second); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, and want %q", err, c.want)
		}
	}
}
