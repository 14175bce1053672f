package compat_tests

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/model"
	"spacar/solver"
)

var dense = analysis.Options{Matrices: analysis.MatricesAlways}

// Jonker (1989), equations (33) to (35).
func TestFourBarCoefficients(t *testing.T) {
	const m, k, g, rate = 2, 50, 9.81, 0.7
	h := math.Sqrt2 / 2
	r := analyse(t, 4, blocks(fmt.Sprintf(`PLTRUSS 1 1 2  PLTRUSS 2 1 3  PLTRUSS 3 2 3  PLTRUSS 4 2 4  PLTRUSS 5 3 4
		X 2 %v %v  X 3 %[2]v %[2]v  X 4 0 %v  FIX 1  FIX 4 1  DYNE 3`, -h, h, 2*h),
		fmt.Sprint("XM 4 2\nGRAVITY 0 -9.81\nESTIFF 3 ", k*math.Sqrt2, "\nESIG 3 3\nSTARTDE 3 1 0 0.7")), dense)
	acceleration := -math.Sqrt2*rate*rate - 3.0/m + g
	q := r.Last.Matrices
	each(t, "ë, M0, C0, K0, G0, N0",
		[]float64{deformations(r, r.Last.EDD, 3)[0], q.M0.Data[0], q.C0.Data[0], q.K0.Data[0], q.G0.Data[0], q.N0.Data[0]},
		[]float64{acceleration, m, m * 2 * math.Sqrt2 * rate, k, -math.Sqrt2 * m * g, m * (2*math.Sqrt2*acceleration + 5*rate*rate)}, 1e-12)
}

// Jonker (1989), equations (40) and (41): ω²/Ω² = 2i² − i − 1 in the plane, and 2i² − i across it.
func TestRotatingCord(t *testing.T) {
	const speed = 30
	cord := row{"BEAM", 40, 0.3}
	r := analyse(t, 7, blocks(cord.geometry("DYNE %d 3 4 5 6")+"HINGE 51 99 98 0 0 1\nHINGE 52 98 97 0 1 0\nHINGE 53 97 2 0 0 1\nFIX 1\nFIX 99\nINPUTE 51 1\nDYNE 52 1\nDYNE 53 1",
		cord.property("EM %d 0.2225")+"INPUTE 51 1 0 30"))
	// Without any bending stiffness the last node's two rotations diverge: the
	// consistent axial load there outweighs the little tension that is left.
	for i, want := range []float64{0, 1, 5, 6, 14, 15} {
		within(t, "ω²/Ω²", square(2*math.Pi*r.Frequencies[2+i]/speed), want, 1e-4*want+1e-9)
	}
}

// Jonker (1989), equation (45), for ν = 1: unstable between √½ and √1.5 times ω₁.
func TestWhirlOfAnUnsymmetricalShaft(t *testing.T) {
	shaft := row{"BEAM", 16, 1}
	omega := math.Pi * math.Pi
	for _, s := range []float64{0.3, 0.7, 0.72, 1, 1.21, 1.24, 1.6} {
		r := analyse(t, 9, blocks(shaft.geometry("DYNE %d 3 4 5 6")+fmt.Sprintf(
			"HINGE 21 99 98 1 0 0\nHINGE 22 98 97 0 1 0\nHINGE 23 97 2 0 0 1\nFIX 1\nFIX 99\nFIX %d 2 3\nINPUTE 21 1\nRLSE 22 1\nRLSE 23 1", shaft.tip()),
			shaft.property("ESTIFF %d 0 0 1.5 0.5\nEM %[1]d 1")+fmt.Sprint("INPUTE 21 1 0 ", s*omega)))
		root := 2 * math.Sqrt(s*s+1.0/16)
		for _, whirl := range []float64{1 + s*s - root, 1 + s*s + root} {
			// A pole p has p² = −ω̄², whether it whirls or diverges.
			if !slices.ContainsFunc(r.Eigenvalues, func(p complex128) bool { return math.Abs(real(p*p)/(omega*omega)+whirl) < 2e-5 }) {
				t.Errorf("at Ω/ω₁ = %g no pole of %.5g has ω̄²/ω₁² = %g", s, r.Eigenvalues[:4], whirl)
			}
		}
		if want := math.Sqrt(0.5) < s && s < math.Sqrt(1.5); r.Unstable != want {
			t.Errorf("at Ω/ω₁ = %g unstable is %v", s, r.Unstable)
		}
	}
}

// A governor: cos θ = g/(lΩ²), and ω² = Ω² sin²θ.
func TestSteadyMotionFindsItsDeflection(t *testing.T) {
	const governor = "HINGE 1 1 2 0 0 1\nHINGE 2 2 3 0 1 0\nRBEAM 3 4 3 5\nX 5 1 0 0\nFIX 1\nFIX 4\nINPUTE 1 1\n"
	const spin = "XM 5 2\nGRAVITY 0 0 -8\nINPUTE 1 1 0 4"
	r := analyse(t, 7, blocks(governor+"DYNE 2 1", spin))
	near(t, "height", coordinates(r, r.Last.X, 5)[2], -0.5, 1e-10)
	each(t, "frequency", r.Frequencies, hertz(12), 1e-10)

	// A mass whose own coordinate stands still while its base moves on is in no steady motion.
	r = analyse(t, 7, blocks("PLTRUSS 1 1 2\nX 2 1 0\nFIX 1 2\nFIX 2 2\nINPUTX 1 1\nRLSE 1\nDYNX 2 1", "XM 2 1\nESTIFF 1 4\nINPUTX 1 1 0 1"))
	outcome{stdout: strings.Join(r.Warnings, "\n")}.expect(t, 0, "not steady")
}

// accelerations evaluates the nonlinear equations at the DOFs and rates z.
func accelerations(t *testing.T, m *model.Model, at *solver.State, z []float64) []float64 {
	dofs, sys, st := solver.DynamicDOFs(m), solver.NewSystem(m, solver.Callbacks{}), solver.NewState(m)
	st.CopyFrom(at)
	for i, dof := range dofs {
		st.Target.Set(dof, z[i], z[len(dofs)+i], 0)
	}
	if err := sys.Hold(dofs).Pose(t.Context(), st); err != nil {
		t.Fatal(err)
	}
	if err := sys.Settle(st); err != nil {
		t.Fatal(err)
	}
	var out []float64
	for _, dof := range dofs {
		out = append(out, dof.Pick(st.A, st.EDD))
	}
	return out
}

func TestModeFourAgainstDifferences(t *testing.T) {
	r := analyse(t, 4, blocks(`HINGE 1 1 2 0 0 1  BEAM 2 3 2 4 5 0 1 0  HINGE 3 5 6 0 1 1  BEAM 4 4 6 7 8 0 0 1
		X 4 1 0 0.2  X 7 1.5 0.8 0.3  FIX 1  FIX 3  INPUTE 1 1  DYNE 2  DYNE 3 1  RLSE 4  DYNX 7  DYNX 8`,
		`INPUTE 1 1 0 2 1  GRAVITY 0 0 -3  XF 8 0.2 0.1 -0.3  XM 8 0.1 0.01 0 0.2 0 0.15  ESTIFF 3 2  EDAMP 3 0.1
		ESTIFF 2 900 40 50 60  EDAMP 2 1 0.1 0.1 0.1  EM 2 1 0.02 0.01 0.01
		ESTIFF 4 700 20 30 40  EDAMP 4 2 0.2 0.1 0.1  EM 4 0.7 0.02 0.01 0.01  TIMESTEP 0.3 3`))
	dofs := solver.DynamicDOFs(r.Model)
	n := len(dofs)
	z := make([]float64, 2*n)
	for i, dof := range dofs {
		z[i], z[n+i], _ = r.Last.Get(dof)
	}
	const step = 1e-5
	for j := range z {
		z[j] += step
		want := accelerations(t, r.Model, r.Last.State, z)
		z[j] -= 2 * step
		for i, below := range accelerations(t, r.Model, r.Last.State, z) {
			want[i] = (want[i] - below) / (2 * step)
		}
		z[j] += step
		alike(t, fmt.Sprint("column ", j, " of A"), r.Last.StateSpace.A.Select(nil, []int{j}).Data[n:], want, 1e-6)
	}
}

// The arm has links of lengths 1 and 0.8, point masses 2 and 1.5 at their ends, and starts bent at a right angle.
const (
	armLinks = "PLTOR 1 1 2\nPLRBEAM 2 3 2 4\nPLTOR 3 2 5\nPLRBEAM 4 4 5 6\nX 4 1 0\nX 6 1 0.8\nFIX 1\nFIX 3\n"
	armMass  = "XM 4 2\nXM 6 1.5\nGRAVITY 0 -9.81\n"
	armPorts = "NOMS 1 1 1\nNOMS 2 3 1\nREFE 1 1 1\nREFE 2 3 1\nREFEP 3 1 1\nREFEP 4 3 1\nREFEDP 5 1 1\nREFEDP 6 3 1\nREFX 7 6 1\nREFX 8 6 2"
)

// armTorques is the textbook inverse dynamics, for y = (q₁, q₂, q̇₁, q̇₂, q̈₁, q̈₂).
func armTorques(y []float64) []float64 {
	const m1, m2, l1, l2, g = 2, 1.5, 1, 0.8, 9.81
	sin, cos := math.Sincos(y[1] + math.Pi/2)
	second := m2*l2*l2*(y[4]+y[5]) + m2*l1*l2*(cos*y[4]+sin*y[2]*y[2]) + m2*g*l2*math.Cos(y[0]+y[1]+math.Pi/2)
	first := second + (m1+m2)*l1*(l1*y[4]+g*math.Cos(y[0])) + m2*l1*l2*(cos*(y[4]+y[5])-sin*square(y[2]+y[3]))
	return []float64{first, second}
}

func TestInverseDynamicsOfAnArm(t *testing.T) {
	const inJoints = "TRAJECT 1\nTRE 1 0.9\nTRE 3 -0.5\nTREPMAX 1 0.25\nTRFRONT 1 1\nTRFRONT 3 1\nTRTIME 1 400"
	const inSpace = "TRAJECT 1\nTRANS 6 0.4 1.2\nTRFRONT 6 1\nTRTIME 0.6 240\nTRAJECT 2\nTRANS 6 0.3 1\nTRFRONT 6 1\nTRTIME 0.4 160"
	for _, c := range [][2]string{{"INPUTE 1\nINPUTE 3", inJoints}, {"INPUTE 1\nINPUTE 3", inSpace}, {"RLSE 1\nRLSE 3\nINPUTX 6", inSpace}} {
		dir := write(t, "arm.dat", blocks(armLinks+c[0], armMass, c[1], armPorts))
		spacar(t, dir, "2", "arm").expect(t, 0)
		ltv := open(t, dir, "arm.ltv")
		table := "t,first,second\n"
		for state := range ltv.States {
			// A stress resists its deformation, so the torque is minus U0.
			u := ltv.at(state, "U0")
			alike(t, "torques", []float64{-u[0], -u[1]}, armTorques(ltv.at(state, "Y0")), 1e-9)
			table += fmt.Sprint(ltv.at(state, "T")[0], ",", u[0], ",", u[1], "\n")
		}
		if end := ltv.at(-1, "Y0"); c[1] == inSpace {
			alike(t, "end position", end[6:], []float64{0.3, 1}, 1e-12)
		} else {
			alike(t, "end angles", end[:4], []float64{0.9, -0.5, 0, 0}, 1e-12)
		}

		// The torques alone reproduce the trajectory.
		add(t, dir, "torques.csv", table)
		add(t, dir, "free.dat", blocks(armLinks+"DYNE 1\nDYNE 3",
			armMass+"SIGNAL STRESS 1 1 TABLE torques.csv first\nSIGNAL STRESS 3 1 TABLE torques.csv second\nTIMESTEP 1 4"))
		spacar(t, dir, "1", "free").expect(t, 0)
		free := open(t, dir, "free.sbd")
		for state := range free.States {
			alike(t, "tip", []float64{free.entry(state, "X", "LNP", 6, 1), free.entry(state, "X", "LNP", 6, 2)}, ltv.at(100*state, "Y0")[6:], 1e-4)
		}

		// Mode 3 gives the derivatives of the same torques.
		add(t, dir, "arm_3.dat", blocks(armLinks+"DYNE 1\nDYNE 3", armMass, armPorts))
		spacar(t, dir, "3", "arm_3").expect(t, 0)
		linear, y := open(t, dir, "arm_3.ltv"), ltv.at(70, "Y0")
		alike(t, "U0 of mode 3", linear.at(70, "U0"), ltv.at(70, "U0"), 1e-9)
		for order, name := range []string{"K0B", "C0B", "M0"} {
			want := make([]float64, 4)
			for j := range 2 {
				above, below := slices.Clone(y), slices.Clone(y)
				above[2*order+j] += 1e-6
				below[2*order+j] -= 1e-6
				for i := range 2 {
					want[2*i+j] = (armTorques(above)[i] - armTorques(below)[i]) / 2e-6
				}
			}
			alike(t, name, linear.at(70, name), want, 1e-7)
		}
	}
}

// A body is turned by more than a whole turn about a principal axis, with a payload in one segment.
func TestSpatialTrajectory(t *testing.T) {
	dir := write(t, "a.dat", blocks("RBEAM 1 1 2 3\nX 3 1 0 0\nINPUTX 1\nINPUTX 2", "XM 1 2\nXM 2 1 0 0 2 0 3",
		"TRAJECT 1\nTROT 2 0 0 1 2\nTRFRONT 2 2\nTRANS 1 0 0 1\nTRFRONT 1 2\nTRM 1 3\nTRF 1 0 0 -7\nTRTIME 2 8", "NOMF 1 1 3\nREFX 1 3 1"))
	spacar(t, dir, "2", "a").expect(t, 0)
	ltv := open(t, dir, "a.ltv")
	near(t, "lift", ltv.at(1, "U0")[0], 5*1+7, 1e-10)
	near(t, "turned tip", ltv.at(-1, "Y0")[0], math.Cos(2), 1e-10)

	add(t, dir, "a.dat", blocks("HINGE 1 1 2 0 0 1\nFIX 1\nINPUTE 1 1", "XM 2 1 0 0 2 0 3", "TRAJECT 1\nTROT 2 0 0 1 8\nTRFRONT 2 2\nTRTIME 2 8", "NOMS 1 1 1\nREFE 1 1 1"))
	spacar(t, dir, "2", "a").expect(t, 0)
	ltv = open(t, dir, "a.ltv")
	near(t, "torque", ltv.at(1, "U0")[0], -3*8, 1e-10)
	near(t, "angle", ltv.at(-1, "Y0")[0], 8, 1e-10)
}

func TestModeThreeAlongModeOneIsModeFour(t *testing.T) {
	text := blocks(armLinks+"DYNE 1\nDYNE 3", armMass+"EDAMP 3 0.4\nTIMESTEP 1 5")
	dir := write(t, "arm.dat", text)
	add(t, dir, "arm_3.dat", text)
	add(t, dir, "four.dat", text)
	for _, run := range [][]string{{"1", "arm"}, {"3", "arm_3"}, {"4", "four"}} {
		spacar(t, dir, run...).expect(t, 0)
	}
	alike(t, "A", open(t, dir, "arm_3.ltv").at(-1, "A"), open(t, dir, "four.ltv").at(-1, "A"), 1e-10)
}

func TestSuperpositionApproachesTheFullMotion(t *testing.T) {
	for mode, options := range map[int]analysis.Options{5: {}, 6: {Modes: 4}} {
		var errors []float64
		for _, stiffness := range []float64{0.02, 0.2, 2} {
			text := blocks(`PLRBEAM 1 1 2 3  PLBEAM 2 3 5 6 7  PLBEAM 3 6 7 8 9  X 3 0.15 0  X 6 0.3 0  X 8 0.45 0
				FIX 1  FIX 8 2  INPUTX 2  DYNE 2 2 3  DYNE 3 2 3`,
				fmt.Sprintf("XM 8 0.03\nEM 2 0.2\nEM 3 0.2\nESTIFF 2 0 %v\nESTIFF 3 0 %[1]v\nINPUTX 2 1 0 0 8\nTIMESTEP 0.4 8\nERROR 0 1e-10", stiffness))
			r, full := history(t, 1, text)
			_, superposed := history(t, mode, text, options)
			worst, size := 0.0, 0.0
			for i, st := range full {
				want := deformations(r, st.E, 2)[2]
				worst, size = max(worst, math.Abs(deformations(r, superposed[i].E, 2)[2]-want)), max(size, math.Abs(want))
			}
			errors = append(errors, worst/size)
		}
		converges(t, fmt.Sprint("mode ", mode), errors, 0.5, 2e-3)
	}
}

func TestSecondOrderTransferFunction(t *testing.T) {
	dir := write(t, "a.dat", "OUTLEVEL 0 2\n"+pendulum(0.4, "TIMESTEP 0.1 1"))
	spacar(t, dir, "1", "a").expect(t, 0)
	sbd := open(t, dir, "a.sbd")
	each(t, "DX and D2X", []float64{sbd.entry(0, "DX", "LNP", 3, 1), sbd.entry(0, "D2X", "LNP", 3, 1)}, []float64{2 * math.Cos(0.4), -2 * math.Sin(0.4)}, 1e-12)
}
