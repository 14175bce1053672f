package compat_tests

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"spacar/analysis"
	"spacar/stress"
)

// A half ring on a pivot at one end has the inertia 2mR², and its centre at R √(1 + 4/π²).
func TestRigidHalfRingSwingsAsAPendulum(t *testing.T) {
	arm := math.Hypot(1, 2/math.Pi)
	r := runRods(t, 7, analysis.Options{}, "PLROD 1 1 2 3 4 0 -1\nX 1 0 0\nX 3 0.2 0\nFIX 1\nDYNX 2 1\n", fmt.Sprint("EM 1 1\nGRAVITY ", 9.81/arm, " ", -9.81*2/math.Pi/arm))
	expectRod(t, "the frequency", 2*math.Pi*r.Frequencies[0], math.Sqrt(9.81*arm/0.2), 1e-11)
	if len(r.Warnings)+len(r.Model.Warnings) > 0 {
		t.Errorf("warnings %q and %v", r.Warnings, r.Model.Warnings)
	}
}

// timoshenkoFrequency is the lowest of a simply supported beam with l = EI = ρA = 1.
func timoshenkoFrequency(ga, j float64) float64 {
	const kk = math.Pi * math.Pi
	b, c := kk+ga+j*ga*kk, ga*kk*kk
	return math.Sqrt(2 * c / (b + math.Sqrt(b*b-4*j*c)))
}

// The ring's are Hoppe's and Michell's, for two waves.
func TestRodFrequenciesConvergeFromAboveAtTheirOrders(t *testing.T) {
	const (
		pi     = math.Pi
		pinned = "PLROD 1 1 2 3 4\nX 3 1 0\nFIX 1\nFIX 3 2\nDYNE 1\nDIVIDE %d 1"
		bar    = "ROD 1 1 2 3 4 0 1 0\nX 3 1 0\n" + clampedRod + "DIVIDE %d 1"
		forked = "RODW 1 1 2 5 3 4 6 0 1 0\nX 3 1 0\nFIX 1\nFIX 2\nFIX 4 2\nDYNE 1\nDIVIDE %d 1"
		ring   = "ROD 1 1 2 3 4 0 1 0 1 0 0\nROD 2 3 4 1 2 0 -1 0 -1 0 0\nX 3 0 2 0\nDYNE 1\nDYNE 2\nDIVIDE %d 1 2"
		wire   = "ESTIFF 1 1e8 0.7 1 2\nESTIFF 2 1e8 0.7 1 2\nEM 1 1\nEM 2 1\n"
		faint  = "ESTIFF 1 1e8 0.7 1 2\nESTIFF 2 1e8 0.7 1 2\nEM 1 1 1e-8\nEM 2 1 1e-8\n"
	)
	for _, c := range []struct {
		name, first, second string
		mode                int
		want, order, within float64
	}{
		{"Timoshenko", pinned, "ESTIFF 1 1e6 1 0.01\nEM 1 1 0.003", 0, timoshenkoFrequency(100, 0.003), 2, 2e-4},
		{"Rayleigh", pinned, "ESTIFF 1 1e6 1\nEM 1 1 0.003", 0, pi * pi / math.Sqrt(1+0.003*pi*pi), 4, 2e-6},
		{"axial", bar, "ESTIFF 1 1 1e3 1e3 1e3\nEM 1 1", 0, pi / 2, 2, 5e-4},
		{"torsion", bar, "ESTIFF 1 1e6 1 1e3 1e3\nEM 1 1 1", 0, pi / 2, 2, 5e-4},
		{"Vlasov", forked, "ESTIFF 1 1e9 1 1e6 1e6 0 0 1\nEM 1 1 1 0.5 0.5 0 0.1", 0, pi * math.Sqrt((1+pi*pi)/(1+0.1*pi*pi)), 4, 2e-6},
		{"ring, out of its plane", ring, wire, 0, math.Sqrt(36 / (4 + 1/0.7)), 4, 3e-5},
		{"ring with rotary inertia", ring, faint, 0, math.Sqrt(36 / (4 + 1/0.7)), 4, 3e-5},
		{"ring, in its plane", ring, wire, 2, math.Sqrt(2 * 36.0 / 5), 4, 2e-5},
	} {
		var errors [2]float64
		for i := range errors {
			r := runRods(t, 7, analysis.Options{AutoDOF: true, NoMeshCheck: true, Modes: 10}, fmt.Sprintf(c.first, 8<<i), c.second)
			elastic := slices.DeleteFunc(r.Frequencies, func(f float64) bool { return f < 0.01 })
			errors[i] = 2*pi*elastic[c.mode]/c.want - 1
		}
		if order := math.Log2(errors[0] / errors[1]); !(errors[1] > 0 && errors[1] < c.within && math.Abs(order-c.order) < 0.1) {
			t.Errorf("%s: the errors are %.3g, of the order %.2f", c.name, errors, order)
		}
	}
}

func TestMeshErrorOfAxialAndTorsionalModesOfRods(t *testing.T) {
	for _, second := range []string{"ESTIFF 1 1 1e3 1e3 1e3\nEM 1 1", "ESTIFF 1 1e6 1 1e3 1e3\nEM 1 1 1"} {
		const bar = "ROD 1 1 2 3 4 0 1 0\nX 3 1 0\n" + clampedRod
		expectRodWarning(t, second, runRods(t, 7, analysis.Options{}, bar, second), "too coarse", true)
		r := runRods(t, 7, analysis.Options{Converge: 1e-3, Modes: 1}, bar, second)
		expectRod(t, "the estimate", r.MeshError.Frequency, 4*r.Frequencies[0]-1, 0.01)
	}
}

// A quarter circle that leaves its clamp level and curves up sags by (π²/16 − π/2 + 5/4) wR⁴/EI, by Castigliano's theorem.
func TestArcSagsUnderItsWeight(t *testing.T) {
	// The moment of the weight beyond the angle φ is cos φ − (π/2 − φ) sin φ, and that of a force at the tip 1 − sin φ.
	const weight, want = 1e-6, math.Pi*math.Pi/16 - math.Pi/2 + 1.25
	for _, keyword := range []string{"PLROD 1 1 2 3 4 1 0", "ROD 1 1 2 3 4 0 1 0 1 0 0"} {
		r := runRods(t, 10, analysis.Options{}, keyword+"\nX 3 1 1\nDIVIDE 8 1\n"+clampedRod, fmt.Sprint("ESTIFF 1 1e9 1", map[byte]string{'R': " 1 1"}[keyword[0]], "\nEM 1 1\nGRAVITY 0 ", -weight))
		tip, _ := r.Model.NodeIndex(3)
		expectRod(t, keyword, (1-r.Model.Nodes[tip].Of(r.Last.X)[1])/weight, want, 1e-5)
	}
}

func TestSectionForcesOfOneArcBalanceItsWeight(t *testing.T) {
	const weight = 1e-6
	for _, keyword := range []string{"PLROD 1 1 2 3 4 1 0", "ROD 1 1 2 3 4 0 1 0 1 0 0"} {
		r := runRods(t, 10, analysis.Options{}, keyword+"\nX 3 1 1\n"+clampedRod, fmt.Sprint("SECTION RECT 0.01 0.01 1e9 4e8 1e4 1\nGRAVITY 0 ", -weight))
		field := stress.New(r.Model, stress.Options{}).Field(stress.State{X: r.Last.X, E: r.Last.E, Sigma: r.Last.Sigma})
		for _, along := range []float64{0, 0.2, 0.5, 0.9} {
			sin, cos := math.Sincos(along * math.Pi / 2)
			beyond, f := (1-along)*math.Pi/2, field.Forces(0, along)
			if got, want := []float64{f.Normal / weight, f.ShearY / weight, f.MomentZ / weight}, []float64{-beyond * sin, -beyond * cos, beyond*sin - cos}; !floats.EqualApprox(got, want, 2e-4) {
				t.Errorf("%s at %g: got %g, want %g", keyword, along, got, want)
			}
		}
	}
}

func TestRodWithoutRotaryInertiaKeepsItsStatesInAMotion(t *testing.T) {
	for _, leaf := range []string{flatLeaf, quarterLeaf} {
		r := runRods(t, 4, analysis.Options{}, leaf+"DIVIDE 2 1", "ESTIFF 1 1.2e6 0.0139 0.009 0.04 1e-7 3e-6\nEM 1 0.0468\nGRAVITY 0 -98 -98\nTIMESTEP 0.01 4\n"+sidewaysIO)
		if states := r.Last.StateSpace.A.Rows; states != 20 {
			t.Errorf("%d states, want two for each of the ten DOFs other than twist", states)
		}
	}
}

func TestFrequenciesOfARodOverAQuarterTurnAreDoubted(t *testing.T) {
	for division, doubted := range map[string]bool{"": true, "DIVIDE 2 1": false} {
		r := analyse(t, 7, blocks("ROD 1 1 2 3 4 0 1 0\nX 3 0.3 0 0\nDYNE 1\nPRETWIST 1 2.4\n"+clamp+division, "SECTION RECT 0.0003 0.02 2e11 8e10 7800 1"))
		if mentions(r.Warnings, "more than a quarter turn") != doubted {
			t.Errorf("%q warns of %q", division, r.Warnings)
		}
	}
}
