package compat_tests

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/element"
	"spacar/internal/testenv"
	"spacar/model"
	"spacar/solver"
)

// The figures of the SPACAR95 manual (Schwab and Meijaard, 2000), at t = 5.
func TestSliderCrankOfTheDelftManual(t *testing.T) {
	dir := t.TempDir()
	spacar(t, dir, "1", testenv.Shared(t, "cases", "spacar95", "slider95.dat"), "--out", ".").expect(t, 0)
	sbd := open(t, dir, "slider95.sbd")
	x := func(node, i int) float64 { return sbd.entry(-1, "X", "LNP", node, i) }
	e := func(element, i int) float64 { return sbd.entry(-1, "E", "LE", element, i) }
	if sbd.States != 101 || sbd.at(-1, "T")[0] != 5 {
		t.Fatalf("%d states, up to t = %v", sbd.States, sbd.at(-1, "T"))
	}
	each(t, "positions", []float64{x(3, 1), x(3, 2), x(6, 1), x(6, 2), x(8, 1)}, []float64{0.05199, 0.1407, 0.1863, 0.07383, 0.3168}, 5e-4)
	each(t, "angles", []float64{x(2, 1), x(5, 1), x(7, 1), x(9, 1)}, []float64{7.5, -0.4443, -0.4903, -0.5279}, 5e-4)
	each(t, "deformations", []float64{e(2, 2), e(2, 3), e(3, 2), e(3, 3)}, []float64{2.673e-3, 4.227e-3, 3.644e-3, 1.996e-3}, 5e-3)
}

// pendulum is released from the given angle with the vertical; ω₀² = g/l = 4.
func pendulum(angle float64, settings string) string {
	return blocks("PLRBEAM 1 1 2 3\nX 3 0 -2\nFIX 1\nDYNX 2", fmt.Sprintf("XM 3 5\nGRAVITY 0 -8\nSTARTDX 2 1 %v\n%s", angle, settings))
}

func pendulumPeriod(angle float64) float64 {
	return 2 * mathext.CompleteK(math.Pow(math.Sin(angle/2), 2))
}

func TestPendulumPeriod(t *testing.T) {
	const angle = 3
	// After 2¼ periods it passes the bottom, where a time error shows as an angle.
	end := 2.25 * pendulumPeriod(angle)
	for _, method := range []string{"", "INTEGRAT RK45"} {
		for _, steps := range []int{1, 37} {
			r, states := history(t, 1, pendulum(angle, fmt.Sprintf("TIMESTEP %v %d\n%s", end, steps, method)))
			lag := coordinates(r, r.Last.X, 2)[0] / coordinates(r, r.Last.V, 2)[0]
			within(t, method+" period", lag/end, 0, 1e-6)
			for _, st := range states {
				tip, speed := coordinates(r, st.X, 3), coordinates(r, st.V, 2)[0]
				near(t, "length", math.Hypot(tip[0], tip[1]), 2, 1e-9)
				within(t, "tension", deformations(r, st.Sigma, 1)[0], 5*(2*speed*speed-4*tip[1]), 1e-6)
			}
		}
	}
}

func TestIntegratorOrders(t *testing.T) {
	end := 0.25 * pendulumPeriod(2)
	for _, c := range []struct {
		method       string
		order, steps float64
	}{{"NEWMARK %v", 2, 40}, {"NEWMARK %v 0.3025 0.6", 1, 200}, {"ALPHA %v", 2, 80}, {"BATHE %v", 2, 40}, {"RK45 %v", 5, 20}, {"RADAU %v", 5, 10}} {
		errorAt := func(steps float64) float64 {
			r := analyse(t, 1, pendulum(2, fmt.Sprintf("TIMESTEP %v 1\nERROR 1 1\nINTEGRAT "+c.method, end, end/steps)))
			return math.Hypot(coordinates(r, r.Last.X, 2)[0], coordinates(r, r.Last.X, 3)[0])
		}
		within(t, c.method+": order", math.Log2(errorAt(c.steps)/errorAt(2*c.steps)), c.order, 0.4)
	}
}

// Ko's formulas for the period error and spectral radius, at ten steps a period.
func TestNewmarkPeriodError(t *testing.T) {
	for _, c := range []struct{ beta, gamma, radius, lengthening float64 }{
		{0.25, 0.5, 1, 0.0320749}, {0.275, 0.5, 1, 0.0368481}, {0.3, 0.5, 1, 0.0415994}, {0.275, 0.55, 0.9910570, 0.0321730},
	} {
		r, states := history(t, 1, blocks("PLTOR 1 1 2\nFIX 1\nDYNE 1",
			fmt.Sprint("XM 2 1\nESTIFF 1 ", 4*math.Pi*math.Pi, "\nSTARTDE 1 1 0.1\nTIMESTEP 0.5 5\nINTEGRAT NEWMARK 0.1 ", c.beta, c.gamma)))
		// x₊ = 2ρ cos φ x − ρ² x₋ holds for any three steps.
		x := func(i int) float64 { return deformations(r, states[i].E, 1)[0] }
		determinant := x(2)*x(2) - x(1)*x(3)
		trace, radius := (x(2)*x(3)-x(1)*x(4))/determinant, math.Sqrt((x(3)*x(3)-x(2)*x(4))/determinant)
		within(t, "spectral radius", radius, c.radius, 1e-7)
		within(t, "period error", 0.2*math.Pi/math.Acos(trace/(2*radius))-1, c.lengthening, 1e-7)
	}
}

// A body spun near its middle axis tumbles, through many whole turns.
func TestTumblingBody(t *testing.T) {
	const body = "RBEAM 1 1 2 3\nX 3 1 0 0\nDYNX 1\nDYNX 2"
	inertia := r3.Vec{X: 1, Y: 2, Z: 2.5}
	for method, tolerance := range map[string]float64{"": 1e-6, "INTEGRAT RK45": 1e-6, "INTEGRAT NEWMARK 2e-3": 1e-3} {
		r, states := history(t, 1, blocks(body, "XM 1 3\nXM 2 1 0 0 2 0 2.5\nSTARTDX 1 1 0 0.5\nSTARTDX 2 2 0 0.05\nSTARTDX 2 3 0 2.5\nTIMESTEP 10 50\n"+method))
		flips := false
		for _, st := range states {
			lambda := coordinates(r, st.X, 2)
			omega := solver.Rotation(lambda, coordinates(r, st.V, 2))
			var momentum r3.Vec
			for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
				turned := element.Rotate(lambda, axis)
				momentum = r3.Add(momentum, r3.Scale(r3.Dot(inertia, axis)*r3.Dot(omega, turned), turned))
			}
			alike(t, method+" angular momentum", []float64{momentum.X, momentum.Y, momentum.Z}, []float64{0.1, 10, 0}, tolerance)
			near(t, method+" energy", r3.Dot(momentum, omega), 0.01+50, tolerance)
			flips = flips || element.Rotate(lambda, r3.Vec{Y: 1}).Y < -0.9
		}
		if !flips {
			t.Errorf("%s: the body does not tumble", method)
		}
		near(t, "drift", coordinates(r, r.Last.X, 1)[0], 5, tolerance)
	}
}

func TestCardanJoint(t *testing.T) {
	const beta, speed = 0.6, 7
	r, states := history(t, 1, blocks(fmt.Sprintf(`HINGE 1 1 2 1 0 0  HINGE 2 2 3 0 1 0  HINGE 3 3 4 0 0 1  HINGE 4 1 4 %v %v 0
		FIX 1  INPUTE 1 1  RLSE 2 1  RLSE 3 1  RLSE 4 1`, math.Cos(beta), math.Sin(beta)), "INPUTE 1 1 0 7\nEDAMP 4 2\nTIMESTEP 3 8"))
	for _, st := range states {
		sin := math.Sin(speed * st.Time)
		ratio := math.Cos(beta) / (1 - math.Pow(math.Sin(beta), 2)*(1-sin*sin))
		near(t, "speed ratio", deformations(r, st.ED, 4)[0]/speed, ratio, 1e-10)
		near(t, "driving torque", -deformations(r, st.Sigma, 1)[0], 2*speed*ratio*ratio, 1e-9)
		within(t, "whole turns", deformations(r, st.E, 4)[0], speed*st.Time, 0.2)
	}
}

const rigidSliderCrank = "PLRBEAM 1 1 2 3\nPLTRUSS 2 3 4\nX 3 %v 0\nX 4 %v 0\nFIX 1\nFIX 4 2\nINPUTX 2"

func TestKinematicsWithDrivingForces(t *testing.T) {
	r, states := history(t, 1, blocks(fmt.Sprintf(rigidSliderCrank, 1, 4), "INPUTX 2 1 0 2\nXM 4 5\nTIMESTEP 10 7"))
	for _, st := range states {
		sin, cos := math.Sincos(2 * st.Time)
		root := math.Sqrt(9 - sin*sin)
		acceleration := 4 * (-cos - (cos*cos-sin*sin)/root - math.Pow(sin*cos, 2)/math.Pow(root, 3))
		alike(t, "slider", []float64{coordinates(r, st.X, 4)[0], coordinates(r, st.A, 4)[0]}, []float64{cos + root, acceleration}, 1e-10)
	}
	power := 5 * coordinates(r, r.Last.A, 4)[0] * coordinates(r, r.Last.V, 4)[0]
	near(t, "driving torque", coordinates(r, r.Last.Balance.Reaction, 2)[0], power/2, 1e-10)
}

func TestLockUpNamesItsTime(t *testing.T) {
	// A rod of half the crank's length locks at 30 degrees.
	dir := write(t, "a.dat", blocks(fmt.Sprintf(rigidSliderCrank, 2, 3), "INPUTX 2 1 0 1\nTIMESTEP 1 10"))
	spacar(t, dir, "1", "a").expect(t, 1, "at t = 0.5235", "lock-up")
	if states := open(t, dir, "a.sbd").States; states != 6 {
		t.Errorf("%d states are kept, want 6", states)
	}
}

func TestInterruptKeepsValidFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no interrupt signal to send")
	}
	dir := write(t, "a.dat", pendulum(2, "TIMESTEP 1e5 5000000"))
	cmd := exec.CommandContext(t.Context(), program, "1", "a")
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for started := false; !started; time.Sleep(10 * time.Millisecond) {
		hidden, _ := filepath.Glob(filepath.Join(dir, ".*", "*", "a.sbd"))
		started = len(hidden) > 0
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait() // the exit status is checked below
	outcome{stderr: stderr.String(), exit: cmd.ProcessState.ExitCode()}.expect(t, 1, "interrupted")
	stopped, err := strconv.ParseFloat(regexp.MustCompile(`t = ([^:]+):`).FindStringSubmatch(stderr.String())[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	within(t, "last stored time", open(t, dir, "a.sbd").at(-1, "T")[0], stopped, 0.0201)
}

const oscillator = "PLTRUSS 1 1 2\nX 2 1 0\nFIX 1 2\nFIX 2 2\nINPUTX 1 1\nDYNE 1"

// With m = 2 and k = 18, ω = 3.
func TestSignals(t *testing.T) {
	ramp := func(t float64) float64 { return (max(t, 0) - math.Sin(3*max(t, 0))/3) / 18 }
	for signal, want := range map[string]func(t float64) float64{
		"FORCE 2 1 STEP 9 0.7":                func(t float64) float64 { return (1 - math.Cos(3*max(t-0.7, 0))) / 2 },
		"STRESS 1 1 STEP 1e-6":                func(t float64) float64 { return -1e-6 / 18 * (1 - math.Cos(3*t)) },
		"FORCE 2 1 RAMP 2 0.5 1":              func(t float64) float64 { return 2 * (ramp(t-0.5) - ramp(t-1.5)) },
		"FORCE 2 1 SINE 1 0.3183098861837907": func(t float64) float64 { return (math.Sin(2*t) - math.Sin(3*t)*2/3) / 10 },
		"X 1 1 RAMP 0.1 1":                    func(t float64) float64 { return -0.1 * math.Sin(3*max(t-1, 0)) / 3 },
	} {
		for method, tolerance := range map[string]float64{"": 1e-5, "INTEGRAT RK45": 1e-5, "INTEGRAT BATHE 1e-3": 1e-4, "INTEGRAT ALPHA 1e-3": 1e-4} {
			r, states := history(t, 1, blocks(oscillator, "XM 2 2\nESTIFF 1 18\nTIMESTEP 4 10\nSIGNAL "+signal+"\n"+method))
			var got, wanted []float64
			for _, st := range states {
				got, wanted = append(got, deformations(r, st.E, 1)[0]), append(wanted, want(st.Time))
			}
			alike(t, signal+" "+method, got, wanted, tolerance)
		}
	}
}

func TestTableAndFunctionDrives(t *testing.T) {
	dir := write(t, "drive.csv", "t,x\n"+lines(201, func(i int) string { return fmt.Sprint(float64(i-1)/50, ",", math.Pow(float64(i-1)/50, 3)) }))
	add(t, dir, "a.dat", blocks(oscillator, "XM 2 2\nESTIFF 1 18000\nTIMESTEP 4 7\nSIGNAL X 1 1 TABLE drive.csv x"))
	spacar(t, dir, "1", "a").expect(t, 0)
	sbd := open(t, dir, "a.sbd")
	at := sbd.at(3, "T")[0]
	each(t, "drive", []float64{sbd.entry(3, "X", "LNP", 1, 1), sbd.entry(3, "XD", "LNP", 1, 1), sbd.entry(3, "XDD", "LNP", 1, 1)},
		[]float64{at * at * at, 3 * at * at, 6 * at}, 1e-8)

	// A damper of the program's own: x = exp(−t) (cos √8 t + sin √8 t / √8).
	m := build(t, blocks(oscillator, "XM 2 2\nESTIFF 1 18\nSTARTDE 1 1 0.1\nTIMESTEP 2 1"))
	spring, _ := m.Find(model.Deformation(1, 1))
	r, err := analysis.Run(t.Context(), m, 1, analysis.Options{Callbacks: solver.Callbacks{Load: func(st *solver.State, _, stress []float64) error {
		stress[spring.Index] += 4 * st.ED[spring.Index]
		return nil
	}}})
	if err != nil {
		t.Fatal(err)
	}
	w := math.Sqrt(8)
	within(t, "damped", r.Last.E[0], 0.1*math.Exp(-2)*(math.Cos(2*w)+math.Sin(2*w)/w), 1e-6)
}

// The guide swings at 10.6 Hz, and has modes of several kHz that its start barely touches.
func TestStiffFlexureDoesNotCrawl(t *testing.T) {
	text := strings.Replace(example(t, "pf2d3dof"), "ESTIFF", "SIGNAL FORCE 3 1 STEP 0.01\nTIMESTEP 1 20\nESTIFF", 1)
	r, states := history(t, 1, regexp.MustCompile(`(?m)^EDAMP.*$`).ReplaceAllString(text, ""))
	if r.Account.Steps > 1000 {
		t.Errorf("%d steps", r.Account.Steps)
	}
	for _, st := range states {
		within(t, "stroke", coordinates(r, st.X, 3)[0]*945/0.01, 1-math.Cos(2*math.Pi*10.6447162*st.Time), 1e-3)
	}
}

func TestEnergyBalance(t *testing.T) {
	chain := row{"BEAM", 6, 1}
	for _, class := range []string{"DYNE %d", "DYNE %d 2 3 4 5 6"} {
		r := analyse(t, 1, blocks(chain.geometry(class)+"HINGE 9 99 2 0 0 1\nFIX 1\nFIX 99\nINPUTE 9 1",
			chain.property("ESTIFF %d 1e6 1 1 2\nEDAMP %[1]d 1 1e-3 1e-3 1e-3\nEM %[1]d 1 1e-4 5e-5 5e-5")+"GRAVITY 0 0 -2\nINPUTE 9 1 0 0 3\nTIMESTEP 1.5 10"))
		a := r.Account
		if a.Dissipated <= 0 || a.Work <= 1 {
			t.Errorf("work %g, dissipated %g", a.Work, a.Dissipated)
		}
		within(t, "imbalance", a.Imbalance()/a.Work, 0, 1e-5)
	}
}

func TestMasslessDOFInADynamicRun(t *testing.T) {
	r := analyse(t, 1, blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0\nX 3 2 0\nFIX 1\nFIX 2 2\nFIX 3 2\nDYNE 1\nDYNE 2",
		"XM 3 2\nESTIFF 1 36\nESTIFF 2 36\nXF 3 0.9\nXF 2 0.9\nTIMESTEP 2 4"))
	near(t, "mass", coordinates(r, r.Last.X, 3)[0]-2, 1.35/18*(1-math.Cos(6)), 1e-3)
	outcome{stdout: strings.Join(r.Warnings, "\n")}.expect(t, 0, "no mass", "node 2")
}

// Without rotary inertia a beam's twist has no mass, about an axis that turns as it bends.
func TestMasslessTorsion(t *testing.T) {
	beam := row{"BEAM", 4, 1}
	tip := func(inertia float64) []float64 {
		r := analyse(t, 1, blocks(beam.geometry("DYNE %d")+clamp, beam.property("ESTIFF %d 3e6 3 4 5\nEDAMP %[1]d 1 1e-3 1e-3 1e-3\nEM %[1]d 0.1 "+fmt.Sprint(inertia))+
			"GRAVITY 0 -3 -9\nXF 10 0.1 0 0\nTIMESTEP 0.2 4"))
		return coordinates(r, r.Last.X, 10)[1:]
	}
	alike(t, "tip rotation", tip(0), tip(1e-9), 1e-4)
}

func TestSingularPositionIsNamed(t *testing.T) {
	// The parallelogram lies flat at t = π/2, and could go on as a crossed linkage.
	dir := write(t, "a.dat", blocks("PLRBEAM 1 1 2 3\nPLTRUSS 2 3 4\nPLTRUSS 3 4 5\nX 3 0 1\nX 4 2 1\nX 5 2 0\nFIX 1\nFIX 5\nINPUTX 2",
		"INPUTX 2 1 0 1\nTIMESTEP 3.141592653589793 4"))
	spacar(t, dir, "1", "a").expect(t, 1, "at t = 1.5707", "singular position")
}

// A 10 Hz oscillator carries a small mass that rings at 50 kHz, without damping.
func TestRingingIsDampedOutWithAWarning(t *testing.T) {
	text := blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0\nX 3 2 0\nFIX 1\nFIX 2 2\nFIX 3 2\nDYNE 1\nDYNE 2",
		"XM 2 1\nXM 3 1e-3\nESTIFF 1 3950\nESTIFF 2 1e8\nSTARTDE 1 1 1e-3\nSTARTDE 2 1 1e-5\nTIMESTEP 1 50")
	r, states := history(t, 1, text)
	outcome{stdout: strings.Join(r.Warnings, "\n")}.expect(t, 0, "damped out")
	if r.Account.Steps > 3000 {
		t.Errorf("%d steps", r.Account.Steps)
	}
	for _, st := range states {
		within(t, "slow mode", deformations(r, st.E, 1)[0]*1e3, math.Cos(math.Sqrt(3950/1.001)*st.Time), 1e-4)
	}
}
