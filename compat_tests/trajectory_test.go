package compat_tests

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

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

func TestSegmentsOfDifferentKinds(t *testing.T) {
	text := func(class string) string {
		return blocks(armLinks+class+" 1\n"+class+" 3", armMass,
			"TRAJECT 1\nTRANS 6 0.8 1\nTRTIME 1 4\nTRAJECT 2\nTRE 3 0.3\nTRM 6 4\nTRF 6 1 2\nTRTIME 1 4", armPorts)
	}
	dir := write(t, "arm.dat", text("INPUTE"))
	spacar(t, dir, "2", "arm").expect(t, 0)
	ltv := open(t, dir, "arm.ltv")
	middle := ltv.at(4, "Y0")
	alike(t, "tip", middle[6:], []float64{0.8, 1}, 1e-12)
	alike(t, "joints", ltv.at(-1, "Y0")[:2], []float64{middle[0], middle[1] + 0.3}, 1e-12)

	// Mode 3 carries the payload of the second segment too.
	add(t, dir, "arm_3.dat", text("DYNE"))
	spacar(t, dir, "3", "arm_3").expect(t, 0)
	for _, state := range []int{1, 5} {
		alike(t, "U0", open(t, dir, "arm_3.ltv").at(state, "U0"), ltv.at(state, "U0"), 1e-9)
	}
}

func TestModeThreeChecksTheEarlierRun(t *testing.T) {
	beam := row{"PLBEAM", 2, 1}
	text := blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 1e4 1\nEM %[1]d 1")+"DELXF 5 -1 0.3")
	dir := write(t, "a.dat", text)
	want := runJSON(t, dir, "7", "a").Frequencies
	add(t, dir, "a_3.dat", text)
	each(t, "under the whole load", runJSON(t, dir, "3", "a_3").Frequencies, want, 1e-8)

	add(t, dir, "a_3.dat", strings.Replace(text, "X 5 1", "X 5 1.01", 1))
	spacar(t, dir, "3", "a_3").expect(t, 0, "differ in geometry")
	add(t, dir, "a_3.dat", "PLTRUSS 7 5 9\nX 9 2 0\nRLSE 7\nDYNX 9\n"+text)
	spacar(t, dir, "3", "a_3").expect(t, 2, "does not say where it is")
}
