package sizing

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// wide is the leaf of the paper's table 2.
var wide = Leaf{Length: 0.1, Width: 0.1, Thickness: 2.25e-3, Modulus: 200e9, Poisson: 0.3}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.9g, want %.9g within %g", what, got, want, tolerance)
	}
}

func must(r *Result, err error) *Result {
	if err != nil {
		panic(err)
	}
	return r
}

func TestWarpingIntegrals(t *testing.T) {
	w, far := warpingIntegrals(10), warpingIntegrals(1e200)
	for i, want := range []float64{0.4816087, 0.9376122, 0.9096002, 1.0519898, 0.9039978, 0.8000182, 0.8128224, 0.9120568, 0.8847785, 1.1477904, 0.3720383} {
		near(t, "w at λ = 10", w[i+1], want, 2e-7)
		near(t, "w without warping", far[i+1], 1, 1e-15)
	}
}

func TestPublishedFits(t *testing.T) {
	for l := 4.3; l <= 43; l *= 1.1 {
		p1, p2, _ := assemblyCoefficients(l)
		near(t, "fit of p1", -0.0845+l*(0.0493+l*(-0.00114+l*0.0000101)), p1, 0.0245)
		near(t, "fit of p2", -0.134+l*(0.0627+l*(-0.00160+l*0.0000151)), p2, 0.0245)
	}
}

// The assemblies have formulas of their own, which must follow from the sheet's.
func TestAssembliesAreMadeOfSheets(t *testing.T) {
	for _, width := range []float64{0.2, 0.1, 0.015} {
		l := wide
		l.Width, l.Thickness = width, 1e-3
		// A leaf's compliances for loads at mid-length.
		centred := func(s *Result) (lateral, tilt float64) {
			c, h := s.Compliance, l.Length/2
			return c[Z][Z] + 2*h*c[Z][RY] + h*h*c[RY][RY], c[RY][RY]
		}
		sheet, guide := must(Sheet(l, Vector{Y: 0.01, X: 50})), must(Parallelogram(l, 0.08, Vector{Y: 0.01, X: 100}))
		lateral, tilt := centred(sheet)
		near(t, "drive force", guide.Load[Y], 2*sheet.Load[Y], 1e-12)
		near(t, "shortening", guide.Motion[X], sheet.Motion[X], 1e-12)
		near(t, "lateral compliance", guide.Compliance[Z][Z], lateral/2, 1e-9)
		near(t, "tilt compliance", guide.Compliance[RY][RY], tilt/2, 1e-9)

		sheet, hinge := must(Sheet(l, Vector{Y: 0.05 * l.Length, RZ: 0.1})), must(CrossHinge(l, Vector{RZ: 0.1}))
		lateral, tilt = centred(sheet)
		near(t, "drive moment", hinge.Load[RZ], 2*sheet.Load[RZ], 1e-12)
		near(t, "axial compliance", hinge.Compliance[Z][Z], lateral/2, 1e-9)
		near(t, "hinge's tilt compliance", hinge.Compliance[RX][RX], tilt, 1e-9)
		near(t, "radial compliance", hinge.Compliance[X][X], sheet.Compliance[X][X]+tilt*width*width/4, 1e-9)
		near(t, "bending stress", hinge.BendingStress, l.Modulus*l.Thickness/2*0.1/l.Length, 1e-12)
	}
}

func TestSheetIsPassiveAndFreeOfUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	draw := func(size float64) float64 { return size * (2*random.Float64() - 1) }
	for range 200 {
		l := wide
		l.Width *= math.Pow(10, -0.8*random.Float64())
		l.Thickness = 1e-3
		given := Vector{draw(20), draw(0.015), draw(20), draw(0.15), draw(1), draw(0.15)}
		r := must(Sheet(l, given))
		work, load := 0.0, Vector{X: draw(1), Z: draw(1), RY: draw(0.1)}
		for i := range load {
			for j := range load {
				work += load[i] * r.Compliance[i][j] * load[j]
			}
		}
		if work <= 0 {
			t.Fatalf("%+v at %v does negative work", l, given)
		}

		given[Y], given[RY] = 1e3*given[Y], 1e3*given[RY]
		mm := must(Sheet(Leaf{1e3 * l.Length, 1e3 * l.Width, 1e3 * l.Thickness, 1e-6 * l.Modulus, l.Poisson}, given))
		for i, scale := range [6]float64{1e3, 1e3, 1e3, 1, 1, 1} {
			near(t, "motion in millimetres", mm.Motion[i], scale*r.Motion[i], 1e-7)
			near(t, "load in millimetres", mm.Load[i], 1e3/scale*r.Load[i], 1e-7)
		}
	}
}

func TestRange(t *testing.T) {
	with := func(change func(*Leaf)) Leaf {
		l := wide
		change(&l)
		return l
	}
	for _, c := range []struct {
		leaf             Leaf
		given            Vector
		warning, refusal string
	}{
		{leaf: wide, given: Vector{3420, 0.015, 3420, 0.02, 342, 0.15}},
		{leaf: wide, given: Vector{Y: -0.02}, warning: "deflection over the length is 0.2"},
		{leaf: wide, given: Vector{RX: 0.1}, warning: "Wagner"},
		{leaf: with(func(l *Leaf) { l.Width = 0.05 }), given: Vector{RX: 0.01}, warning: "twist as a cubic"},
		{leaf: wide, given: Vector{X: -9000}, warning: "axial force"},
		{leaf: wide, given: Vector{X: -20000}, refusal: "axial force"},
		{leaf: wide, given: Vector{RY: 3000}, refusal: "in-plane moment"},
		{leaf: wide, given: Vector{RZ: 0.5}, refusal: "end rotation"},
		{leaf: wide, given: Vector{Z: math.NaN()}, refusal: "finite"},
		{leaf: with(func(l *Leaf) { l.Width = 0.15 }), warning: "width over the length"},
		{leaf: with(func(l *Leaf) { l.Width = 0.3 }), refusal: "width over the length"},
		{leaf: with(func(l *Leaf) { l.Width = 0.005 }), refusal: "thickness over the width"},
		{leaf: with(func(l *Leaf) { l.Modulus = -1 }), refusal: "modulus"},
		{leaf: with(func(l *Leaf) { l.Poisson = 0.6 }), refusal: "Poisson"},
		{leaf: with(func(l *Leaf) { l.Thickness = 1e-200 }), refusal: "too small"},
	} {
		r, err := Sheet(c.leaf, c.given)
		if err != nil || c.refusal != "" {
			if err == nil || c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%+v at %v: error %v, want %q", c.leaf, c.given, err, c.refusal)
			}
			continue
		}
		if got := strings.Join(r.Warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%+v at %v: warnings %q, want %q", c.leaf, c.given, got, c.warning)
		}
	}
	if _, err := Parallelogram(wide, 0, Vector{}); err == nil {
		t.Error("a parallelogram without a distance is accepted")
	}
}
