package compat_tests

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mat"

	"spacar/analysis"
	"spacar/linearize"
)

// response returns C (iωI − A)⁻¹ B + D, by output and input.
func response(t *testing.T, ss *linearize.StateSpace, omega float64) [][]complex128 {
	n := ss.A.Rows
	system, load := mat.NewDense(2*n, 2*n, nil), mat.NewDense(2*n, ss.B.Cols, nil)
	for i := range n {
		for j := range n {
			system.Set(i, j, -ss.A.At(i, j))
			system.Set(n+i, n+j, -ss.A.At(i, j))
		}
		system.Set(i, n+i, -omega)
		system.Set(n+i, i, omega)
		load.SetRow(i, ss.B.Row(i))
	}
	var z mat.Dense
	if err := z.Solve(system, load); err != nil && z.IsEmpty() {
		t.Fatal(err)
	}
	g := make([][]complex128, ss.C.Rows)
	for y := range g {
		for u := range ss.B.Cols {
			sum := complex(ss.D.At(y, u), 0)
			for i := range n {
				sum += complex(ss.C.At(y, i), 0) * complex(z.At(i, u), z.At(n+i, u))
			}
			g[y] = append(g[y], sum)
		}
	}
	return g
}

func nearComplex(t *testing.T, what string, got, want complex128, tolerance float64) {
	t.Helper()
	if !(cmplx.Abs(got-want) <= tolerance*cmplx.Abs(want)+1e-12) {
		t.Errorf("%s = %.9g, want %.9g", what, got, want)
	}
}

// The line: base (node 1, driven), actuator (element 1, driven), mass m₂, spring
// and damper (element 2), mass m₃, rigid bar (element 3), mass m₄.
func TestEveryInputAndOutput(t *testing.T) {
	const m1, m2, m3, m4, k, d = 0.3, 0.7, 2, 1.5, 40, 0.9
	const line = "PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nPLTRUSS 3 3 4\nX 2 1 0\nX 3 2 0\nX 4 3 0\nFIX 1 2\nFIX 2 2\nFIX 3 2\nFIX 4 2\nINPUTX 1 1\nINPUTE 1\n"
	const ports = `INPUTF 1 4 1  INPUTS 2 2 1  INX 3 1 1  INXP 4 1 1  INXDP 5 1 1  INE 6 1 1  INEP 7 1 1  INEDP 8 1 1
		OUTX 1 3 1  OUTXP 2 3 1  OUTXDP 3 3 1  OUTE 4 2 1  OUTEP 5 2 1  OUTEDP 6 2 1  OUTS 7 3 1  OUTS 8 1 1  OUTS 9 2 1  OUTF 10 1 1`
	for _, dof := range []string{"DYNE 2", "RLSE 2\nDYNX 4 1"} {
		for _, options := range []analysis.Options{{}, {ModalDamping: 1e-15}} {
			ss := analyse(t, 9, blocks(line+dof, "XM 1 0.3\nXM 2 0.7\nXM 3 2\nXM 4 1.5\nESTIFF 2 40\nEDAMP 2 0.9", ports), options).Last.StateSpace
			for _, omega := range []float64{0.5, 3, 20} {
				s, g := complex(0, omega), response(t, ss, omega)
				for name, in := range map[string]struct{ force, stress, base, stroke complex128 }{
					"INPUTF": {force: 1}, "INPUTS": {stress: 1}, "INX": {base: 1}, "INE": {stroke: 1},
				} {
					x2 := in.base + in.stroke
					x3 := (in.force - in.stress + (k+d*s)*x2) / ((m3+m4)*s*s + d*s + k)
					e := x3 - x2
					spring := (k+d*s)*e + in.stress
					actuator := spring - m2*s*s*x2
					u := []complex128{in.force, in.stress, in.base, s * in.base, s * s * in.base, in.stroke, s * in.stroke, s * s * in.stroke}
					for y, want := range []complex128{x3, s * x3, s * s * x3, e, s * e, s * s * e, in.force - m4*s*s*x3, actuator, spring, m1*s*s*in.base - actuator} {
						var got complex128
						for j := range u {
							got += g[y][j] * u[j]
						}
						nearComplex(t, fmt.Sprintf("%q: output %d from %s at %g", dof, y+1, name, omega), got, want, 1e-10)
					}
				}
			}
			near(t, "feedthrough to the acceleration", ss.D.At(2, 0), 1/(m3+m4), 1e-12)
		}
	}
}

// A mass hangs on two springs in series; the point between them has no mass.
func TestMasslessDOFsInTheStateSpace(t *testing.T) {
	const chain = "PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0\nX 3 2 0\nFIX 1\nFIX 2 2\nFIX 3 2\nDYNE 1\nDYNE 2"
	for d, states := range map[float64]int{0: 2, 0.4: 3} {
		r := analyse(t, 9, blocks(chain, fmt.Sprint("XM 3 2\nESTIFF 1 30\nESTIFF 2 20\nEDAMP 1 ", d), "INPUTF 1 3 1\nINPUTF 2 2 1\nOUTX 1 3 1\nOUTX 2 2 1"))
		if ss := r.Last.StateSpace; ss.A.Rows != states || len(r.Warnings) != 1 {
			t.Fatalf("%d states, want %d; warnings %q", ss.A.Rows, states, r.Warnings)
		}
		s := complex(0, 1.7)
		a, c := 50+complex(d, 0)*s, 20+2*s*s
		g, determinant := response(t, r.Last.StateSpace, 1.7), a*c-400
		nearComplex(t, "mass from mass", g[0][0], a/determinant, 1e-10)
		nearComplex(t, "joint from mass", g[1][0], 20/determinant, 1e-10)
		nearComplex(t, "joint from joint", g[1][1], c/determinant, 1e-10)
	}
}

func TestReducedStateSpace(t *testing.T) {
	const l, ei, mu, ratio = 2.0, 5, 3, 0.02
	beam := row{"PLBEAM", 1200, l}
	text := blocks(beam.geometry("DYNE %d 2 3")+clamp, beam.property("ESTIFF %d 0 5\nEM %[1]d 3"),
		fmt.Sprintf("INPUTF 1 %d 2\nOUTX 1 %[1]d 2\nOUTF 2 1 2", beam.tip()))
	r := analyse(t, 9, text, analysis.Options{Modes: 4, ModalDamping: ratio})
	ss := r.Last.StateSpace
	if ss.A.Rows != 8 {
		t.Fatalf("%d states, want 8", ss.A.Rows)
	}
	static := response(t, ss, 0)
	nearComplex(t, "static deflection", static[0][0], l*l*l/(3*ei), 1e-8)
	nearComplex(t, "static reaction", static[1][0], -1, 1e-5)
	poles, _ := ss.Poles()
	near(t, "damping ratio", -real(poles[2])/cmplx.Abs(poles[2]), ratio, 1e-8)

	// The tip receptance of a uniform cantilever, between its first two modes.
	b := 3 / l
	sin, cos, sinh, cosh := math.Sin(3), math.Cos(3), math.Sinh(3), math.Cosh(3)
	undamped := analyse(t, 9, text, analysis.Options{Modes: 4}).Last.StateSpace
	nearComplex(t, "receptance", response(t, undamped, b*b*math.Sqrt(ei/float64(mu)))[0][0], complex((sin*cosh-cos*sinh)/(ei*b*b*b*(1+cos*cosh)), 0), 1e-5)
}
