package compat_tests

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/output"
)

// A leaf with EDAMP = 1e-4 ESTIFF, and a port that moves it sideways.
const (
	dampedLeaf  = "ESTIFF 1 1.2e6 0.0139 0.009 40\nEDAMP 1 120 0.0139e-4 0.009e-4 40e-4\nEM 1 0.0468 1.6e-6\nXM 3 0.1\n"
	sidewaysIO  = "END HALT\nINPUTF 1 3 2\nOUTX 1 3 2"
	quarterLeaf = "ROD 1 1 2 3 4 0 1 0 1 0 0\nX 3 0.1 0 0.1\n" + clampedRod
	flatLeaf    = "ROD 1 1 2 3 4 0 1 0\nX 3 0.1 0 0\n" + clampedRod
)

func TestCurvedRodIsDampedInProportionOnAnyMesh(t *testing.T) {
	profile := fmt.Sprintf("MATERIAL 1 2e11 8e10 7800\nMATDAMP 1 %v 1\nSHAPE 1 1 RECT 0.02 0.002\nPROFILE 1 1\nXM 3 0.1\n", math.Pi*1e-4)
	for _, law := range []string{dampedLeaf, profile} {
		for _, pieces := range []int{1, 2, 4} {
			r := runRods(t, 9, analysis.Options{Modes: 3}, fmt.Sprint(quarterLeaf, "DIVIDE ", pieces, " 1"), law+sidewaysIO)
			for i, a := 0, r.Last.StateSpace.A; i < 3; i++ {
				expectRod(t, fmt.Sprintf("2ζ/ω of mode %d in %d pieces", i+1, pieces), a.At(3+i, 3+i)/a.At(3+i, i), 1e-4, 1e-6)
			}
		}
	}
}

// The expected values of the sagged leaf are those of 32 BEAM.
func TestSaggedRodIsDampedAsManyBeamsAre(t *testing.T) {
	const sagged = dampedLeaf + "GRAVITY 0 0 -9.81\n"
	a := runRods(t, 9, analysis.Options{Modes: 2}, flatLeaf+"DIVIDE 2 1", sagged+sidewaysIO).Last.StateSpace.A
	expectRod(t, "the sideways ζ", -a.At(3, 3)/(2*math.Sqrt(-a.At(3, 1))), 0.00461, 0.01)

	var ys []float64
	observe := func(f *output.Frame) error {
		if f.Time >= 0.84 {
			ys = append(ys, f.X[8])
		}
		return nil
	}
	runRods(t, 1, analysis.Options{Observe: observe}, flatLeaf+"DIVIDE 4 1", sagged+"SETTLED\nSIGNAL FORCE 3 2 STEP 0.001 0.001\nTIMESTEP 1 500")
	expectRod(t, "the amplitude that is left", (slices.Max(ys)-slices.Min(ys))/2, 7.29e-7, 0.02)
}

func expectRodWarning(t *testing.T, what string, r *analysis.Result, text string, want bool) {
	t.Helper()
	all := slices.Clone(r.Warnings)
	for _, p := range r.Model.Warnings {
		all = append(all, p.Message)
	}
	if strings.Contains(strings.Join(all, "\n"), text) != want {
		t.Errorf("%s: warnings %q", what, all)
	}
}

func TestUsingADeformationOfACurvedRodIsWarnedOf(t *testing.T) {
	for use, named := range map[string]bool{
		sidewaysIO: false, sidewaysIO + "\nOUTE 2 1 5": true, "STARTDE 1 5 1e-6\n" + sidewaysIO: true, "ESIG 1 0 0 0 0 0.1 0.1\n" + sidewaysIO: true,
	} {
		for leaf, curved := range map[string]bool{quarterLeaf: true, quarterLeaf + "DIVIDE 2 1": true, flatLeaf: false} {
			expectRodWarning(t, leaf+use, runRods(t, 9, analysis.Options{}, leaf, dampedLeaf+use), "changes with DIVIDE", named && curved)
		}
	}
}

func TestThickArcIsWarnedOfAtAnyAngle(t *testing.T) {
	for _, degrees := range []float64{60, 120, 150, 180} {
		for radius, deep := range map[float64]bool{0.01: true, 0.021: false} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			first := fmt.Sprintf("ROD 1 1 2 3 4 0 1 0 1 0 0\nX 3 %v %v 0\n", radius*sin, radius*(1-cos))
			r := runRods(t, 7, analysis.Options{}, first+clampedRod, "SECTION RECT 0.003 0.002 200e9 77e9 7800 1\nXF 4 0 0 0.1")
			expectRodWarning(t, first, r, "inner fibre", deep)
		}
	}
}

// With EDAMP = τ ESTIFF, the sideways mode of a sagged leaf has the 2ζ/ω of many plain beams on any mesh.
func TestSaggedThirdOrderBeamIsDampedAsManyBeamsAre(t *testing.T) {
	time := func(keyword string, pieces int) float64 {
		leaf := fmt.Sprint(keyword, " 1 1 2 5 3 4 6 0 1 0\nX 3 0.1 0 0\nFIX 1 FIX 2 DYNE 1\nDIVIDE ", pieces, " 1")
		a := runRods(t, 9, analysis.Options{Modes: 2}, leaf, dampedLeaf+"GRAVITY 0 0 -9.81\n"+sidewaysIO).Last.StateSpace.A
		return a.At(3, 3) / a.At(3, 1)
	}
	want := time("BEAMW", 32)
	for pieces, tolerance := range map[int]float64{1: 0.1, 2: 0.03, 4: 0.01} {
		expectRod(t, fmt.Sprint("2ζ/ω in ", pieces, " pieces"), time("BEAMT", pieces), want, tolerance)
	}
}

func TestDampingThatChangesAlongAMotionIsWarnedOf(t *testing.T) {
	for _, keyword := range []string{"RODW", "BEAMT", "BEAMW"} {
		for rate, fast := range map[float64]bool{1e-3: false, 2: true} {
			leaf := keyword + " 1 1 2 5 3 4 6 0 1 0\nX 3 0.1 0 0\n" + clampedRod
			r := runRods(t, 4, analysis.Options{NoMeshCheck: true}, leaf, fmt.Sprint(dampedLeaf, "STARTDE 1 3 0 ", -rate, "\nTIMESTEP 0.002 2\n", sidewaysIO))
			expectRodWarning(t, fmt.Sprint(keyword, " at ", rate), r, "changes as it deforms", fast && keyword != "BEAMW")
		}
	}
}
