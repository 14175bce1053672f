package compat_tests

import (
	"fmt"
	"math"
	"testing"

	"spacar/analysis"
)

// converges checks that each error is at most a given part of the one before, and the last at most final.
func converges(t *testing.T, what string, errors []float64, factor, final float64) {
	t.Helper()
	for i := 1; i < len(errors); i++ {
		if !(errors[i] <= factor*errors[i-1]) {
			t.Errorf("%s: the errors %.3g do not fall by %g each", what, errors, factor)
		}
	}
	within(t, what+", last error", errors[len(errors)-1], 0, final)
}

// Gerstmayr, Humer, Gruber and Nachbagauer, equation (113).
func TestLargeDeflectionCantilever(t *testing.T) {
	const e, nu, area, inertia = 2.07e11, 0.3, 0.01, 1e-4 / 12
	shear := inertia / area * 2 * (1 + nu) * (12 + 11*nu) / (10 * (1 + nu))
	for flexibility, want := range map[float64][2]float64{0: {-0.50853730436, 1.20723985455}, shear: {-0.50946471774, 1.20882282955}} {
		for keyword, stiffness := range map[string]string{
			"PLBEAM": fmt.Sprint(e*area, e*inertia, flexibility), "BEAM": fmt.Sprint(e*area, e*inertia, e*inertia, e*inertia, flexibility, flexibility),
		} {
			var errors []float64
			for _, n := range []int{4, 8, 16, 32, 64, 128} {
				beam := row{keyword, n, 2}
				r := analyse(t, 8, blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d "+stiffness)+fmt.Sprint("XF ", beam.tip(), " 0 1293750")),
					analysis.Options{Modes: 1})
				tip := coordinates(r, r.Last.X, beam.tip())
				errors = append(errors, math.Hypot(tip[0]-2-want[0], tip[1]-want[1]))
			}
			converges(t, fmt.Sprint(keyword, " with shear ", flexibility), errors, 0.3, 5e-5)
		}
	}
}

// Kouhia, Table 9.1. The exact rod's values come from shooting on the rod equations.
func TestFortyFiveDegreeBend(t *testing.T) {
	var errors []float64
	for _, n := range []int{8, 16, 32, 64} {
		point := func(i int) (x, y float64) {
			sin, cos := math.Sincos(math.Pi / 4 * float64(i) / float64(n))
			return 100 * (1 - cos), 100 * sin
		}
		r := analyse(t, 7, blocks(lines(n, func(i int) string {
			x, y := point(i)
			return fmt.Sprintf("BEAM %d %d %d %d %d 0 0 1\nX %[4]d %[6]v %v\nDYNE %[1]d", i, 2*i-1, 2*i, 2*i+1, 2*i+2, x, y)
		})+clamp, lines(n, func(i int) string {
			return fmt.Sprint("ESTIFF ", i, " ", 1e7, 5e6/6, 1e7/12, 1e7/12, 1.0/6, 1.0/6)
		})+fmt.Sprint("XF ", 2*n+1, " 0 0 600")))
		x, y := point(n)
		tip := coordinates(r, r.Last.X, 2*n+1)
		u, v, w := (x-tip[0])/100, (y-tip[1])/100, tip[2]/100
		if n > 8 {
			alike(t, "Simo and Vu-Quoc's row", []float64{u, v, w}, []float64{0.135, 0.235, 0.534}, 0.002/0.534)
		}
		errors = append(errors, math.Abs(u-0.13605)+math.Abs(v-0.23560)+math.Abs(w-0.53475))
	}
	converges(t, "bend", errors, 0.4, 1e-4)
}

// warpingRow is a cantilever of BEAMW along x. Point i, from 0, has the nodes 3i + 1 to 3i + 3.
func warpingRow(n int, length float64) string {
	return lines(n, func(i int) string {
		return fmt.Sprintf("BEAMW %d %d %d %d %d %d %d 0 1 0\nX %[5]d %[8]v\nDYNE %[1]d", i, 3*i-2, 3*i-1, 3*i, 3*i+1, 3*i+2, 3*i+3, length*float64(i)/float64(n))
	}) + clamp
}

func TestRestrainedTorsion(t *testing.T) {
	const l, gj, eiw, torque = 2.0, 30, 8, 1e-4
	k := l * math.Sqrt(gj/float64(eiw))
	vlasov := torque * l / gj * (1 - math.Tanh(k)/k)
	var errors []float64
	for _, n := range []int{2, 4, 8, 16} {
		r := analyse(t, 7, blocks(warpingRow(n, l)+"FIX 3", row{n: n}.property("ESTIFF %d 1e6 30 500 500 0 0 8")+fmt.Sprint("XF ", 3*n+2, " 1e-4 0 0")))
		errors = append(errors, math.Abs(2*math.Asin(coordinates(r, r.Last.X, 3*n+2)[1])/vlasov-1))
	}
	converges(t, "twist", errors, 0.1, 1e-6)
}

// Kouhia, Table 9.3: a cantilever of 100 by 10 by 1 with its tip load at three heights.
// The exact values come from shooting on the rod equations.
func TestLateralBuckling(t *testing.T) {
	const n, l, e, g = 24, 100.0, 1.0, 1 / 2.6
	weak, strong, torsion := e*10/12, e*1000/12, g*3.12325
	reference := math.Sqrt(weak*torsion) / (l * l)
	for _, c := range []struct{ height, exact float64 }{{5, 3.880}, {0, 4.072}, {-5, 4.242}} {
		model := func(stiff, shear float64, load string) string {
			return blocks(warpingRow(n, l)+fmt.Sprintf("PINBODY 99 %d %d 99\nX 99 100 %v 0", 3*n+1, 3*n+2, c.height),
				row{n: n}.property("ESTIFF %d "+fmt.Sprint(10*e*stiff/strong, torsion, weak, stiff, shear*weak/(g*10*5/6), shear*strong/(g*10*5/6)))+load)
		}
		if c.height == 0 {
			// The classical factor takes the beam as undeflected.
			linear := analyse(t, 8, model(1e3*strong, 0, fmt.Sprint("XF 99 0 ", -1e-3*reference)), analysis.Options{Modes: 1})
			near(t, "classical factor", 1e-3*linear.BucklingFactors[0], 4.013, 1e-3)
		}
		path := analyse(t, 10, model(strong, 1, fmt.Sprint("ARCLENGTH 50 0.2 STAY\nDELXF 99 0 ", -4.5*reference)), analysis.Options{Modes: 1})
		near(t, "with the deflection before buckling", 4.5*path.CriticalPoints[0].Load, c.exact, 1e-3)
	}
}

// An end moment rolls a cantilever into a circle; out of the plane it needs the skew stiffness.
func TestEndMomentMakesAHelix(t *testing.T) {
	beam := row{"BEAM", 60, 1}
	moment := [3]float64{3, 0, 4}
	r := analyse(t, 7, blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e7 1 1 1")+fmt.Sprint("XF ", beam.tip()+1, " 3 0 4")),
		analysis.Options{Modes: 1})
	// With equal rigidities the tangent turns about the moment at the rate |M|/EI = 5.
	along := moment[0] / 5
	want := []float64{along*0.6 + 0.64*math.Sin(5)/5, 0.8 * (1 - math.Cos(5)) / 5, along*0.8 - 0.48*math.Sin(5)/5}
	alike(t, "tip", coordinates(r, r.Last.X, beam.tip()), want, 2e-3)
}
