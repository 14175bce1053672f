package compat_tests

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"spacar/analysis"
	"spacar/keywords"
)

// A cantilever whose tip rests on a plane is a propped one, also in a state space of a few modes.
func TestContactInAStateSpace(t *testing.T) {
	const (
		text = "PLBEAM 1 1 2 3 4\nPLBEAM 2 3 4 5 6\nX 3 0.5 0\nX 5 1 0\nDYNE 1\nDYNE 2\nDIVIDE 4 1 2\nFIX 1\nFIX 2\nEND HALT\n" +
			"SECTION RECT 0.01 0.01 200e9 80e9 8000 1 2\nOBSTACLE 1 PLANE 1 -0.00501 0 -0.001 1 0\nCONTACT 1 0 2\nXF 5 0 -1\nEND HALT\n" +
			"INPUTF 1 3 2\nOUTX 1 3 2\nOUTF 2 1 2\nEND END\n"
		bending = 200e9 * 1e-8 / 12
	)
	for _, modes := range []int{0, 1, 3} {
		t.Run(fmt.Sprint(modes, " modes"), func(t *testing.T) {
			m, err := keywords.Read("contact.dat", []byte(text), keywords.Options{})
			if err != nil {
				t.Fatal(err)
			}
			r, err := analysis.Run(context.Background(), m, 9, analysis.Options{Modes: modes, NoMeshCheck: true})
			if err != nil {
				t.Fatal(err)
			}
			ss := r.Last.StateSpace
			a, b, c := mat.NewDense(ss.A.Rows, ss.A.Cols, ss.A.Data), mat.NewDense(ss.B.Rows, 1, ss.B.Data), mat.NewDense(2, ss.C.Cols, ss.C.Data)
			var rest, gain mat.Dense
			_ = rest.Solve(a, b) // it only warns of the condition
			gain.Mul(c, &rest)
			wantWithin(t, "the compliance at half the span", ss.D.Data[0]-gain.At(0, 0), 7/(768*bending), 2e-3)
			wantWithin(t, "the clamp's share of the force", ss.D.Data[1]-gain.At(1, 0), -11.0/16, 2e-3)
			var poles mat.Eigen
			poles.Factorize(a, mat.EigenNone)
			lowest := math.Inf(1)
			for _, p := range poles.Values(nil) {
				lowest = min(lowest, math.Abs(imag(p)))
			}
			wantWithin(t, "the lowest pole", lowest, 3.926602*3.926602*math.Sqrt(bending/0.8), 2e-3)
		})
	}
}
