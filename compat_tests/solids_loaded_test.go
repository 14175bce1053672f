package compat_tests

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/bricks"
)

const leafSteel = "MATERIAL 1 200e9 100e9 8000\n"

// solidLeafFolder has a leaf of 200 × 1 × 20 mm as bar.msh.
func solidLeafFolder(t *testing.T) string {
	dir := barFolder(t)
	add(t, dir, "bar.msh", bricks.Bar(r3.Vec{X: 0.2, Y: 0.001, Z: 0.02}, 20, 1, 3).Text())
	return dir
}

func expectUnsaid(t *testing.T, said []string, unwanted string) {
	t.Helper()
	if strings.Contains(strings.Join(said, "\n"), unwanted) {
		t.Errorf("%q is among %q", unwanted, said)
	}
}

func TestAnOverhangStiffensAsItSags(t *testing.T) {
	r := analyseIn(t, solidLeafFolder(t), 7, "SOLID 1 bar.msh 1\nATTACH 1 left 1 2\n"+barClamp, leafSteel+"GRAVITY 0 -500 0")
	each(t, "against CalculiX with NLGEOM", r.Frequencies[:3], []float64{20.96, 126.7, 202.0}, 0.01)
	quiet(t, r)
}

func TestBranchesThatTurnApartAreNamed(t *testing.T) {
	dir := barFolder(t)
	wings := bricks.Grid{X: bricks.Even(-0.2, 0.2, 16), Y: []float64{-0.0005, 0.0005}, Z: []float64{-0.01, 0.01}}
	wings.Surfaces = []bricks.Surface{{Name: "middle", Has: func(p r3.Vec) bool { return math.Abs(p.X) < 1e-9 }}}
	add(t, dir, "bar.msh", wings.Text())
	const text = "SOLID 1 bar.msh 1\nATTACH 1 middle 1 2\n" + barClamp
	expectSaid(t, analyseIn(t, dir, 7, text, leafSteel+"GRAVITY 0 -300 0").Warnings, "a branch of element 1 turns")
	expectSaid(t, analyseIn(t, dir, 1, text, leafSteel+"GRAVITY 0 -300 0\nTIMESTEP 0.02 4").Warnings, "a branch of element 1 turns")
	expectUnsaid(t, analyseIn(t, dir, 7, text, leafSteel+"GRAVITY 0 -50 0").Warnings, "a branch")
}

func TestATautSolidIsRightOrAsksForModes(t *testing.T) {
	dir := solidLeafFolder(t)
	for _, c := range []struct {
		modes   int
		tension float64
		warns   bool
	}{{0, 10, false}, {0, 100, true}, {10, 100, false}, {10, 2000, true}} {
		r := analyseIn(t, dir, 7, fmt.Sprintf("SOLID 1 bar.msh 1 %d\nATTACH 1 left 1 2\nATTACH 1 right 3 4\nX 3 0.2 0 0\n", c.modes)+barClamp,
			leafSteel+fmt.Sprintf("XF 3 %g 0 0\nCOMPLIANCE 3 4", c.tension))
		if c.warns {
			expectSaid(t, r.Warnings, "its compliance too low")
			continue
		}
		const rigidity = 1.0 / 3
		k := math.Sqrt(c.tension / rigidity)
		near(t, "turn under a moment", r.Last.Supports[0].Compliance.At(5, 5), math.Tanh(0.2*k)/(k*rigidity), 0.005)
		expectUnsaid(t, r.Warnings, "its compliance too low")
	}
}

// The tip of a bar whose clamp is shaken, or turned, moves as it does in the full simulation.
func TestSuperpositionOnASolidWithModes(t *testing.T) {
	dir := barFolder(t)
	for _, c := range [][2]string{
		{"FIX 1 1 3\nINPUTX 1 2\nFIX 2", "SIGNAL X 1 2 SINE 1e-3 10\nTIMESTEP 0.02 20"},
		{"HINGE 2 5 2 0 0 1\nFIX 5\nFIX 1\nINPUTE 2 1", "INPUTE 2 1 0 10\nTIMESTEP 0.02 20"},
	} {
		model := "SOLID 1 bar.msh 1 2\n" + barEnds + "DYNE 1\n" + c[0]
		full := analyseIn(t, dir, 1, model, barMaterial+c[1])
		for _, mode := range []int{5, 6} {
			r := analyseIn(t, dir, mode, model, barMaterial+c[1])
			near(t, fmt.Sprint("the tip in mode ", mode), coordinates(r, r.Last.X, 3)[1], coordinates(full, full.Last.X, 3)[1], 2e-3)
		}
	}
}

func TestThePeakSaysWhatItCoversOfASolid(t *testing.T) {
	dir := barFolder(t)
	const held = "SOLID 1 bar.msh 1 0\n" + barEnds + "FIX 1\nFIX 2\n"
	r := analyseIn(t, dir, 7, held+"FIX 3\nFIX 4\nRLSE 1", barMaterial+"ESIG 1 2.4")
	near(t, "preload over area", r.Peak.VonMises, 0.1, 1e-5)
	expectUnsaid(t, r.Notes, "does not cover")

	const driven = "does not cover element 1 (the strain that INPUTE gives it"
	expectSaid(t, analyseIn(t, dir, 10, held+"INPUTE 1 2\nDYNE 1 1 3 4 5 6", barMaterial+"DELINPE 1 2 0.1").Notes, driven)
	r = analyseIn(t, dir, 10, "BEAM 1 1 2 3 4 0 1 0\nX 3 100 0 0\nFIX 1\nFIX 2\nINPUTE 1 5\nDYNE 1 1 2 3 4 6", "SECTION RECT 6 4 2000 1000 1e-6 1\nDELINPE 1 5 0.1")
	expectSaid(t, r.Notes, driven)
}

func TestALeafAcrossItsWarpingFaceIsNamed(t *testing.T) {
	dir := barFolder(t)
	add(t, dir, "bar.msh", bricks.Bar(r3.Vec{X: 10, Y: 1, Z: 8}, 2, 1, 8).Text())
	warnings := func(y string) []string {
		text := "SOLID 1 bar.msh 1 0\nATTACH 1 left 1 2\nATTACH 1 right 3 4 8\nBEAMW 2 3 4 8 5 6 9 " + y + "\nX 3 10 0 0\nX 5 20 0 0\nDYNE 2\n"
		return analyseIn(t, dir, 7, text+barClamp, barMaterial+"SECTION RECT 1 8 2000 1000 1e-6 2").Warnings
	}
	expectSaid(t, warnings("0 0 1"), "does not lie as the section of element 2 does")
	expectUnsaid(t, warnings("0 -1 0"), "does not lie")
}
