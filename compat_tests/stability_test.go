package compat_tests

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"spacar/analysis"
	"spacar/solver"
)

func TestSnapThrough(t *testing.T) {
	const rise, ea, load = 0.2, 1000, 5
	l0 := math.Hypot(1, rise)
	force := func(y float64) float64 { return 2 * ea * y * (1/math.Hypot(1, y) - 1/l0) }
	r, states := history(t, 10, blocks(shallowTruss,
		"ESTIFF 1 1000\nESTIFF 2 1000\nDELXF 2 0 -5\nARCLENGTH 400"))
	for _, st := range states {
		within(t, "load on the path", load*st.Load, force(coordinates(r, st.X, 2)[1]), 1e-8)
	}
	peak := force(math.Sqrt(math.Pow(l0, 2.0/3) - 1))
	if len(r.CriticalPoints) != 2 || r.Last.Load != 1 || coordinates(r, r.Last.X, 2)[1] > -rise {
		t.Fatalf("critical points %v, last load %v", r.CriticalPoints, r.Last.Load)
	}
	for i, point := range r.CriticalPoints {
		near(t, "limit load", load*point.Load, peak*float64(1-2*i), 1e-9)
		if point.Kind != solver.LimitPoint {
			t.Errorf("point %d is a %v", i, point.Kind)
		}
	}
}

func TestPostBuckledElastica(t *testing.T) {
	const l, ei = 1.0, 2
	critical := math.Pi * math.Pi * ei / (4 * l * l)
	for _, beam := range []row{{"PLBEAM", 100, l}, {"BEAM", 100, l}} {
		class, stiffness := "DYNE %d 2 3", "ESTIFF %d 0 2"
		if beam.keyword == "BEAM" {
			class, stiffness = "DYNE %d", "ESTIFF %d 1e9 3 5 2"
		}
		r, states := history(t, 10, blocks(beam.geometry(class)+clamp, beam.property(stiffness)+fmt.Sprint("ARCLENGTH 300\nDELXF ", beam.tip(), " ", -1.8*critical)),
			analysis.Options{Modes: 1})
		first := r.CriticalPoints[0]
		near(t, "Euler load", 1.8*first.Load, 1, 1e-7)
		if first.Kind != solver.Bifurcation || r.Last.Load != 1 || r.Unstable {
			t.Fatalf("%v, last load %v, unstable %v", r.CriticalPoints, r.Last.Load, r.Unstable)
		}
		// With m = sin²(α/2) for the tip angle α: P/Pcr = (2K/π)², and the tip deflects 2√m/K.
		for _, st := range states[first.State:] {
			turn := coordinates(r, st.X, beam.tip()+1)
			m := math.Pow(math.Sin(turn[0]/2), 2)
			if len(turn) == 4 {
				m = turn[3] * turn[3]
			}
			k := mathext.CompleteK(m)
			near(t, "load", 1.8*st.Load, 4*k*k/(math.Pi*math.Pi), 2e-4)
			near(t, "deflection", math.Abs(coordinates(r, st.X, beam.tip())[1]), 2*math.Sqrt(m)/k, 2e-4)
		}
	}
}

// Long load steps must not jump from the bending path to the straight, unstable one.
func TestImperfectColumnStaysOnItsPath(t *testing.T) {
	beam := row{"PLBEAM", 40, 1}
	m := math.Pow(math.Sin(math.Pi/4), 2)
	k := mathext.CompleteK(m)
	r := analyse(t, 10, blocks(beam.geometry("DYNE %d 2 3")+clamp,
		beam.property("ESTIFF %d 0 1")+fmt.Sprintf("XF %d 0 1e-3\nDELXF %[1]d %v\nITERSTEP 10 3", beam.tip(), -k*k)))
	near(t, "deflection", coordinates(r, r.Last.X, beam.tip())[1], 2*math.Sqrt(m)/k, 2e-3)
}

// A moment makes the stiffness unsymmetric, which must not hide an instability.
func TestTinyMomentChangesNothing(t *testing.T) {
	beam := row{"BEAM", 8, 1}
	column := func(eiy, load float64, more string) string {
		return blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e6 50 "+fmt.Sprint(eiy, 1))+fmt.Sprintf("DELXF 17 %v ", -load*math.Pi*math.Pi/4)+more)
	}
	round := analyse(t, 8, column(1, 2, "\nXF 18 1e-9 0 0"))
	each(t, "double factor", round.BucklingFactors[:2], []float64{0.5, 0.5}, 1e-4)
	if !round.Unstable {
		t.Error("twice the Euler load is called stable")
	}
	plain, twisted := analyse(t, 10, column(100, 1.5, "0.03")), analyse(t, 10, column(100, 1.5, "0.03\nXF 18 0 0 1e-9"))
	near(t, "deflection", coordinates(twisted, twisted.Last.X, 17)[1], coordinates(plain, plain.Last.X, 17)[1], 1e-6)
}

const shallowTruss = "PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0.2\nX 3 2 0\nFIX 1\nFIX 3\nRLSE 1\nRLSE 2\nDYNX 2"

// The limit load is 2.960518.
func TestSnapThroughIsNeverSilent(t *testing.T) {
	for _, keyword := range []string{"XF", "DELXF"} {
		for load := 3.0; load < 400; load *= 1.03 {
			r, err := analysis.Run(t.Context(), build(t, blocks(shallowTruss, fmt.Sprint("ESTIFF 1 1000\nESTIFF 2 1000\n", keyword, " 2 0 ", -load))), 10, analysis.Options{})
			if text := fmt.Sprint(r.Warnings, err); !strings.Contains(text, "snaps through") {
				t.Errorf("%s of %g: %s", keyword, load, text)
			}
		}
	}
	// A path that ends just short of the limit ends on the near side.
	r := analyse(t, 10, blocks(shallowTruss, "ESTIFF 1 1000\nESTIFF 2 1000\nDELXF 2 0 -2.955\nARCLENGTH 100 0.3"))
	if height := coordinates(r, r.Last.X, 2)[1]; height < 0.114 || len(r.CriticalPoints) > 0 {
		t.Errorf("height %g, critical points %v", height, r.CriticalPoints)
	}
}

// A round column can buckle in any plane, and then turn freely about its axis.
func TestRoundColumnHasOneBifurcation(t *testing.T) {
	beam, k := row{"BEAM", 20, 1}, mathext.CompleteK(0.25)
	r := analyse(t, 10, blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e7 1 1 1")+fmt.Sprint("ARCLENGTH 200\nDELXF 41 ", -k*k)))
	tip := coordinates(r, r.Last.X, 41)
	near(t, "deflection", math.Hypot(tip[1], tip[2]), 1/k, 5e-3)
	if len(r.CriticalPoints) != 1 {
		t.Errorf("critical points %v", r.CriticalPoints)
	}
}
