package compat_tests

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/keywords"
	"spacar/stress"
)

func runRods(t *testing.T, mode int, o analysis.Options, first, second string) *analysis.Result {
	t.Helper()
	m, err := keywords.Read("rods.dat", []byte(first+"\nEND HALT\n"+second+"\nEND END\n"), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := analysis.Run(context.Background(), m, mode, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expectRod(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

const clampedRod = "X 1 0 0\nFIX 1\nFIX 2\nDYNE 1\n"

func TestRodRollsUpWithoutAWarningAndWithItsShapeAndStress(t *testing.T) {
	const moment = 2 * math.Pi * 2e11 * 0.02 * 1e-9 / 12
	for keyword, load := range map[string]string{"PLROD 1 1 2 3 4": "DELXF 4 %v", "ROD 1 1 2 3 4 0 1 0": "DELXF 4 0 0 %v"} {
		// The spatial one is held in its plane, out of which the moment would tip it.
		classes := strings.Replace(clampedRod, "DYNE 1", map[bool]string{true: "DYNE 1", false: "DYNE 1 1 5 6"}[keyword[0] == 'P'], 1)
		r := runRods(t, 10, analysis.Options{}, keyword+"\nX 3 1 0\nDIVIDE 4 1\n"+classes, "SECTION RECT 0.001 0.02 2e11 8e10 7800 1\n"+fmt.Sprintf(load, moment))
		if len(r.Warnings) > 0 {
			t.Errorf("%s: %q", keyword, r.Warnings)
		}
		expectRod(t, "the stress", r.Peak.VonMises, 2e11*0.001*math.Pi, 1e-7)
		point, _ := stress.Axis(r.Model, 0, r.Last.X, 0.4)
		expectRod(t, "the radius", r3.Norm(r3.Sub(point, r3.Vec{Y: 0.5 / math.Pi})), 0.5/math.Pi, 1e-8)
	}
}

// A close-coiled spring has the compliance R² l (cos² α/GIt + sin² α/EI) along its axis, for the pitch angle α.
func TestDividedHelicalRodIsACoilSpring(t *testing.T) {
	const radius, rise, angle, git, ei = 2.0, 0.5, 3.0, 3.0, 5.0
	slope := math.Hypot(radius, rise)
	length, cos, sin := angle*slope, radius/slope, rise/slope
	x, y := radius*math.Cos(angle), radius*math.Sin(angle)
	first := fmt.Sprintf("ROD 1 1 2 3 4 -1 0 0 0 %v %v\nPRETWIST 1 %v\nX 1 %v 0 0\nX 3 %v %v %v\nX 5 0 0 %[7]v\nPINBODY 2 3 4 5\nFIX 1\nFIX 2\nDYNE 1\n",
		radius, rise, angle*sin, radius, x, y, rise*angle)
	r := runRods(t, 7, analysis.Options{}, first+"DIVIDE 16 1", fmt.Sprintf("ESTIFF 1 1e9 %v %v %[2]v\nEM 1 1\nCOMPLIANCE 5 4", git, ei))
	expectRod(t, "the compliance", r.Last.Supports[0].Compliance.At(2, 2), radius*radius*length*(cos*cos/git+sin*sin/ei), 1e-5)
}

func TestRodConvergesToTheFrequencyAndTheBucklingLoadOfACantilever(t *testing.T) {
	for _, keyword := range []string{"PLROD 1 1 2 3 4", "ROD 1 1 2 3 4 0 1 0", "RODW 1 1 2 5 3 4 6 0 1 0"} {
		stiffness := map[bool]string{true: "1e9 1", false: "1e9 50 70 1"}[keyword[0] == 'P']
		r := runRods(t, 8, analysis.Options{Converge: 1e-5, Modes: 1}, keyword+"\nX 3 1 0\n"+clampedRod, "ESTIFF 1 "+stiffness+"\nXF 3 -1e-3")
		expectRod(t, keyword+": the buckling load", r.BucklingFactors[0]*1e-3, math.Pi*math.Pi/4, 1e-5)
		r = runRods(t, 7, analysis.Options{Converge: 1e-5, Modes: 1}, keyword+"\nX 3 1 0\n"+clampedRod, "ESTIFF 1 "+stiffness+"\nEM 1 1")
		expectRod(t, keyword+": the frequency", 2*math.Pi*r.Frequencies[0], 1.8751040687*1.8751040687, 1e-5)
	}
}

func TestMotionOfAPlanarRodIsWarnedOfBeyondHalfATurn(t *testing.T) {
	for angle, warned := range map[float64]bool{3: false, 3.6: true} {
		r := runRods(t, 1, analysis.Options{}, "PLROD 1 1 2 3 4\nX 3 1 0\n"+clampedRod, fmt.Sprintf("ESTIFF 1 1e4 1\nEDAMP 1 100 0.1\nEM 1 0.01\nSIGNAL MOMENT 4 1 FORMULA {%v*t}\nTIMESTEP 1.1 4", angle))
		expectRodWarning(t, fmt.Sprint(angle), r, "too coarse", warned)
	}
}

func TestMotionOfRodsIsWarnedOfOnlyWhereTheyAreTooFew(t *testing.T) {
	for pieces, warned := range map[int]bool{2: true, 5: false} {
		r := runRods(t, 1, analysis.Options{}, fmt.Sprintf("ROD 1 1 2 3 4 0 1 0\nX 3 1 0\nDIVIDE %d 1\n", pieces)+clampedRod,
			"ESTIFF 1 1e4 1 1 1\nEDAMP 1 100 0.1 0.1 0.1\nEM 1 0.01 1e-6 5e-7 5e-7\nSIGNAL MOMENT 4 3 FORMULA {6*t}\nTIMESTEP 1 4")
		if (len(r.Warnings) > 0) != warned {
			t.Errorf("%d pieces: %q", pieces, r.Warnings)
		}
	}
}

// A cross of thin plates buckles in torsion at GIt A/Ip = 5, and as a column only at π²EI/4l² = 24.7.
func TestWagnerTermsOfARodAreWarnedOfAtItsBucklingFactor(t *testing.T) {
	for git, warned := range map[float64]bool{1e-3: true, 1: false} {
		for _, converge := range []float64{0, 0.01} {
			r := runRods(t, 8, analysis.Options{Converge: converge}, "ROD 1 1 2 3 4 0 1 0\nX 3 1 0\nDIVIDE 2 1\n"+clampedRod, fmt.Sprint("ESTIFF 1 1e5 ", git, " 10 10\nXF 3 -0.01"))
			expectRodWarning(t, fmt.Sprint("GIt = ", git), r, "would change its GIt by 49", warned)
		}
	}
}
