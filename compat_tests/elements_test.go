package compat_tests

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
)

func hertz(squares ...float64) []float64 {
	for i, square := range squares {
		squares[i] = math.Sqrt(square) / (2 * math.Pi)
	}
	return squares
}

func TestEachElementAgainstAClosedForm(t *testing.T) {
	cantilever := 1.875104068711961
	planar, spatial := row{"PLBEAM", 24, 2}, row{"BEAM", 24, 2}
	for name, c := range map[string]struct {
		text      string
		want      []float64
		tolerance float64
	}{
		// A third of a spring's mass moves.
		"PLTRUSS": {blocks("PLTRUSS 1 1 2\nX 2 2 0\nFIX 1\nFIX 2 2\nDYNE 1", "ESTIFF 1 8\nEM 1 3\nXM 2 5"), hertz(4.0 / 7), 1e-12},
		// A spherical pendulum.
		"TRUSS": {blocks("TRUSS 1 1 2\nX 2 0 0 -2\nFIX 1\nDYNX 2 1 2", "XM 2 5\nGRAVITY 0 0 -9"), hertz(4.5, 4.5), 1e-12},
		"PLTOR": {blocks("PLTOR 1 1 2\nFIX 1\nDYNE 1", "ESTIFF 1 8\nXM 2 0.5"), hertz(16), 1e-12},
		// The axis (1, 1, 0)/√2 meets the inertia (Jxx + 2Jxy + Jyy)/2.
		"HINGE":    {blocks("HINGE 1 1 2 1 1 0\nFIX 1\nDYNE 1 1", "ESTIFF 1 8\nXM 2 3 0.5 0 4 0 5"), hertz(2), 1e-12},
		"PLPINBOD": {blocks("PLPINBOD 1 1 2 3\nX 3 1 2\nFIX 1\nFIX 2\nDYNE 1", "ESTIFF 1 8 18\nXM 3 2"), hertz(4, 9), 1e-12},
		"PINBODY":  {blocks("PINBODY 1 1 2 3\nX 3 1 2 3\nFIX 1\nFIX 2\nDYNE 1", "ESTIFF 1 8 18 32\nXM 3 2"), hertz(4, 9, 16), 1e-12},
		// A rod that hangs from its end swings at 3g/2l.
		"PLRBEAM": {blocks("PLRBEAM 1 1 2 3\nX 3 0 -2\nFIX 1\nDYNX 2", "EM 1 3\nGRAVITY 0 -8"), hertz(6), 1e-12},
		"RBEAM": {blocks("RBEAM 1 1 2 3 0 1 0\nX 3 0 0 -2\nFIX 1\nFIX 2 4\nDYNX 2 2 3", "EM 1 3 0 4 0\nGRAVITY 0 0 -8"),
			hertz(48.0/(8+8), 6), 1e-12},
		"PLBEAM": {blocks(planar.geometry("DYNE %d 2 3")+clamp, planar.property("ESTIFF %d 0 5\nEM %[1]d 3")),
			hertz(math.Pow(cantilever/2, 4) * 5 / 3), 1e-7},
		"BEAM": {blocks(spatial.geometry("DYNE %d 3 4 5 6")+clamp, spatial.property("ESTIFF %d 0 0 5 7\nEM %[1]d 3")),
			hertz(math.Pow(cantilever/2, 4)*5/3, math.Pow(cantilever/2, 4)*7/3), 1e-7},
	} {
		t.Run(name, func(t *testing.T) {
			each(t, "frequency", analyse(t, 7, c.text).Frequencies[:len(c.want)], c.want, c.tolerance)
		})
	}
}

func TestPreloadAndStartValues(t *testing.T) {
	// A string with the tension T and a mass m in the middle: ω² = 2T/(ml).
	taut := analyse(t, 7, blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 2 0\nX 3 4 0\nFIX 1\nFIX 3\nRLSE 1\nRLSE 2\nDYNX 2",
		"XM 2 5\nESTIFF 1 100\nESTIFF 2 100\nESIG 1 20\nESIG 2 20"))
	each(t, "string", taut.Frequencies, hertz(4, 20), 1e-12)

	// The same tension from an end that INPUTX moves, or from a bar that INPUTE shortens.
	pulled := analyse(t, 7, blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 2 0\nX 3 4 0\nFIX 1\nFIX 3 2\nINPUTX 3 1\nRLSE 1\nRLSE 2\nDYNX 2",
		"XM 2 5\nESTIFF 1 100\nESTIFF 2 100\nINPUTX 3 1 4.8"))
	each(t, "pulled", pulled.Frequencies, hertz(2*20/(5*2.4), 20), 1e-12)
	shortened := analyse(t, 7, blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 2 0\nX 3 4 0\nFIX 1\nFIX 3\nRLSE 1\nINPUTE 2\nDYNX 2 2",
		"XM 2 5\nESTIFF 1 100\nINPUTE 2 1 -0.4"))
	each(t, "shortened", shortened.Frequencies, hertz(20*(1/2.4+1/1.6)/5), 1e-12)
}

func TestPendulumFindsItsEquilibrium(t *testing.T) {
	const pendulum = "PLRBEAM 1 1 2 3\nX 3 2 0\nFIX 1\nDYNX 2"
	hanging := analyse(t, 7, blocks(pendulum, "XM 3 5\nGRAVITY 0 -8"))
	each(t, "hanging", hanging.Frequencies, hertz(4), 1e-9)
	upright := analyse(t, 7, blocks(pendulum, "XM 3 5\nGRAVITY 0 -8\nSTARTDX 2 1 1.5"))
	each(t, "upright", upright.Frequencies, []float64{-hertz(4)[0]}, 1e-9)
}

func TestFreeAndMasslessMotions(t *testing.T) {
	beam := row{"BEAM", 40, 2}
	free := blocks(beam.geometry("DYNE %d")+"DYNX 1\nDYNX 2", beam.property("ESTIFF %d 1e6 1e3 5 5\nEM %[1]d 3 1e-3"))
	bending := hertz(math.Pow(4.730040744862704/2, 4) * 5 / 3)[0]
	for _, modes := range []int{0, 8} {
		each(t, "free beam", analyse(t, 7, free, analysis.Options{Modes: modes}).Frequencies[:8], []float64{0, 0, 0, 0, 0, 0, bending, bending}, 1e-6)
	}
	// Only the tip mass has inertia: three frequencies from 240 DOFs.
	light := blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e6 1e3 5 7")+fmt.Sprint("XM ", beam.tip(), " 2"))
	for _, modes := range []int{0, 8} {
		each(t, "tip mass", analyse(t, 7, light, analysis.Options{Modes: modes}).Frequencies, hertz(3*5/8.0/2, 3*7/8.0/2, 1e6/2/2), 1e-8)
	}
}

func TestLoadedFreeMotionFails(t *testing.T) {
	dir := write(t, "a.dat", blocks("PLTRUSS 1 1 2\nX 2 1 0\nFIX 1 2\nFIX 2 2\nDYNX 1 1", "XM 2 1\nXF 2 1 0"))
	spacar(t, dir, "7", "a").expect(t, 1, "no stiffness resists")
}

// A frame is a loaded space frame with a rigid member, which can be written in many ways.
type frame struct {
	points   [4]r3.Vec
	load, up r3.Vec
}

func (f frame) text(turn r3.Rotation, nodes, elements []int, deformationDOFs bool) string {
	vector := func(v r3.Vec) string { v = turn.Rotate(v); return fmt.Sprint(v.X, v.Y, v.Z) }
	var kinematics, dynamics strings.Builder
	for i, p := range f.points {
		fmt.Fprintf(&kinematics, "X %d %s\n", nodes[2*i], vector(p))
	}
	for i, number := range elements {
		fmt.Fprintf(&kinematics, "BEAM %d %d %d %d %d %s\n", number, nodes[2*i], nodes[2*i+1], nodes[2*i+2], nodes[2*i+3], vector(f.up))
		fmt.Fprintf(&dynamics, "EM %d 1 0.02 0.01 0.015\nESTIFF %[1]d 5000 40 50 90 0.01 0.02\n", number)
	}
	fmt.Fprintf(&kinematics, "FIX %d\nFIX %d\n", nodes[0], nodes[1])
	if deformationDOFs {
		fmt.Fprintf(&kinematics, "DYNE %d\nDYNE %d\n", elements[0], elements[2])
	} else {
		fmt.Fprintf(&kinematics, "RLSE %d\nRLSE %d\nDYNX %d\nDYNX %d\nDYNX %d\nDYNX %d\n", elements[0], elements[2], nodes[2], nodes[3], nodes[6], nodes[7])
	}
	fmt.Fprintf(&dynamics, "XF %d %s\nGRAVITY %s\nXF %d %[2]s", nodes[6], vector(f.load), vector(f.up), nodes[7])
	return blocks(kinematics.String(), dynamics.String())
}

func TestFrequenciesAreInvariant(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func() r3.Vec {
		return r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	}
	numbers := func(n int) []int {
		chosen := random.Perm(30)[:n]
		for i := range chosen {
			chosen[i]++
		}
		return chosen
	}
	for range 12 {
		f := frame{load: r3.Unit(vector()), up: r3.Unit(vector())}
		for i := 1; i < len(f.points); i++ {
			f.points[i] = r3.Add(f.points[i-1], r3.Unit(vector()))
		}
		want := analyse(t, 7, f.text(r3.Rotation{Real: 1}, []int{1, 2, 3, 4, 5, 6, 7, 8}, []int{1, 2, 3}, true)).Frequencies
		for _, deformationDOFs := range []bool{true, false} {
			text := f.text(r3.NewRotation(6*random.Float64(), vector()), numbers(8), numbers(3), deformationDOFs)
			got := analyse(t, 9, text, analysis.Options{Matrices: analysis.MatricesAlways})
			each(t, "frequencies", got.Frequencies, want, 1e-8)

			// The matrices in the files, over the declared DOFs, have the same frequencies.
			poles, err := got.Last.StateSpace.Poles()
			if err != nil {
				t.Fatal(err)
			}
			for i, p := range poles {
				near(t, "pole", imag(p)/(2*math.Pi), want[i], 1e-7)
			}
		}
	}
}

func TestStartValueOfManyTurns(t *testing.T) {
	for _, axis := range []r3.Vec{{Z: 1}, r3.Unit(r3.Vec{X: 1, Y: -2, Z: 3})} {
		r := analyse(t, 7, blocks(fmt.Sprint("HINGE 1 1 2 ", axis.X, axis.Y, axis.Z, "\nFIX 1\nINPUTE 1 1"), "INPUTE 1 1 20"))
		sin, cos := math.Sincos(10)
		alike(t, "Euler parameters", coordinates(r, r.Last.X, 2), []float64{cos, sin * axis.X, sin * axis.Y, sin * axis.Z}, 1e-12)
	}
}

// In so fine a mesh the lowest stiffness is far below the round-off of the largest, and still no free motion.
func TestFineMeshGivesNoFalseZero(t *testing.T) {
	beam := row{"BEAM", 6000, 1}
	r := analyse(t, 7, blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e9 1 1 1")+fmt.Sprintf("XM %d 1\nXF %[1]d -1", beam.tip())),
		analysis.Options{Modes: 3})
	// A cantilever under the compression P = EI/L² has the tip stiffness P/(L (tan 1 − 1)).
	each(t, "frequency", r.Frequencies[:1], hertz(1/(math.Tan(1)-1)), 1e-5)
}
