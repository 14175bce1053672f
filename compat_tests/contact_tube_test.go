package compat_tests

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"spacar/analysis"
	"spacar/keywords"
)

const (
	contactWire = "SECTION CIRC 0.01 200e9 80e9 8000 "
	wireBending = 200e9 * math.Pi * 1e-8 / 64
)

func wantWithin(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.7g for %.7g", what, got, want)
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is %.7g, and should be %.7g", what, got, want)
	}
}

func mustRunContact(t *testing.T, mode int, first, second string) *analysis.Result {
	t.Helper()
	r, err := runContact(mode, first, second)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func lastPlace(r *analysis.Result, node int) []float64 {
	i, _ := r.Model.NodeIndex(node)
	return r.Model.Nodes[i].Of(r.Last.X)
}

// runInTube reads the table tube.csv from beside the model.
func runInTube(t *testing.T, table, first, second string) *analysis.Result {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "tube.csv"), []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	m, err := keywords.Read(filepath.Join(dir, "tube.dat"), []byte(first+"END HALT\n"+second+"\nEND END\n"), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Run(context.Background(), m, 10, analysis.Options{AutoDOF: true, NoMeshCheck: true})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestContactTubeFromATable(t *testing.T) {
	wire := clampedBeam(1, "0 0 0", "1 0 0", "0 1 0")
	const second = contactWire + "1\nOBSTACLE 1 TUBE tube.csv\nCONTACT 1 0 1\nDELXF 3 0 0.6 -0.8"
	for name, header := range map[string]string{"bare": "", "with a header": "x,y,z,radius\n"} {
		t.Run(name, func(t *testing.T) {
			r := runInTube(t, header+"-1,0,0,0.006\n0.4,0,0,0.006\n2,0,0,0.006\n", wire, second)
			wantWithin(t, "the force on the tip", r.Contacts[0].Normal, 1-3*wireBending*0.001, 1e-3)
		})
	}
	t.Run("a cone", func(t *testing.T) {
		// The envelope of balls that shrink by sin α for a unit length lies at their radius over cos α from the axis.
		const sin = 0.1
		cos := math.Sqrt(1 - sin*sin)
		r := runInTube(t, "-0.1,0,0,0.116\n0.5,0,0,0.056\n1.04,0,0,0.002\n", wire, second)
		across := 1 - 3*wireBending*(0.006/cos-0.005)
		wantWithin(t, "the normal force", r.Contacts[0].Normal, across/cos, 3e-3)
		wantWithin(t, "its part along the axis", r.Contacts[0].Force.X, -across*sin/cos, 3e-3)
	})
	t.Run("a throat", func(t *testing.T) {
		r := runInTube(t, "-0.1,0,0,0.05\n0.5,0,0,0.05\n0.6,0,0,0.0055\n0.7,0,0,0.05\n1.1,0,0,0.05\n", wire, second)
		wantWithin(t, "the force of the throat", r.Contacts[0].Normal, (0.36*2.4/6-5e-4*wireBending)/0.072, 2e-3)
	})
}

func TestContactSoftWall(t *testing.T) {
	const (
		wall    = 2e5
		tube    = "-1,0,0,%g\n3,0,0,%[1]g\n"
		contact = "OBSTACLE 1 TUBE tube.csv 2e5\nCONTACT 1 0 1 2\n"
		// Two beams that slide up and down at node 3, between them.
		spatial = "BEAM 1 1 2 3 4 0 1 0\nBEAM 2 3 4 5 6 0 1 0\nX 3 1 0 0\nX 5 2 0 0\nDYNE 1\nDYNE 2\nFIX 3 1 2\nDYNX 3 3\nFIX 4\n"
		planar  = "PLBEAM 1 1 2 3 4\nPLBEAM 2 3 4 5 6\nX 3 1 0\nX 5 2 0\nDYNE 1\nDYNE 2\nFIX 3 1\nDYNX 3 2\nFIX 4\n"
	)
	t.Run("a wire sinks under its weight", func(t *testing.T) {
		r := runInTube(t, fmt.Sprintf(tube, 0.006), spatial+"DIVIDE 3 1\nDIVIDE 12 2\n", contactWire+"1 2\n"+contact+"GRAVITY 0 0 -10")
		for _, node := range []int{1, 3, 5} {
			wantWithin(t, fmt.Sprint("the depth of node ", node), -lastPlace(r, node)[2]-0.001, 8000*10*math.Pi*0.25e-4/wall, 2e-3)
		}
	})
	t.Run("a planar strip does", func(t *testing.T) {
		r := runInTube(t, fmt.Sprintf(tube, 0.016), planar+"DIVIDE 12 1 2\n", contactStrips+"1 2\n"+contact+"GRAVITY 0 -10")
		wantWithin(t, "the depth", -lastPlace(r, 3)[1]-0.001, 24/wall, 2e-3)
	})
	t.Run("a square bar rests on two edges", func(t *testing.T) {
		r := runInTube(t, fmt.Sprintf(tube, 0.013), spatial+"DIVIDE 12 1 2\n", "SECTION RECT 0.01 0.01 200e9 80e9 8000 1 2\n"+contact+"GRAVITY 0 0 -10")
		wantWithin(t, "the depth", -r.Contacts[0].Gap, 8/(2*wall*12/13), 2e-3)
	})
	t.Run("a force on a foundation that cannot pull", func(t *testing.T) {
		// The beam lifts off at βx = π/2, and sinks coth(π/2) times as far as on Winkler's foundation.
		r := runInTube(t, fmt.Sprintf(tube, 0.05), spatial+"DIVIDE 12 1 2\n", contactWire+"1 2\n"+contact+"DELXF 3 0 0 -50")
		beta := math.Pow(wall/(4*wireBending), 0.25)
		wantWithin(t, "the depth", -lastPlace(r, 3)[2]-0.045, 50*beta/(2*wall)/math.Tanh(math.Pi/2), 2e-3)
	})
	t.Run("a load that goes deeper than the tube is wide", func(t *testing.T) {
		r := runInTube(t, fmt.Sprintf(tube, 0.006), spatial+"DIVIDE 12 1 2\n", contactWire+"1 2\n"+contact+"GRAVITY 0 0 -1e4")
		wantWithin(t, "the depth", -lastPlace(r, 3)[2]-0.001, 8000*1e4*math.Pi*0.25e-4/wall, 2e-3)
	})
}
