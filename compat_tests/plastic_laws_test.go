package compat_tests

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/benchmodel"
	"spacar/internal/equations"
	"spacar/internal/testenv"
	"spacar/keywords"
	"spacar/solver"
)

// stretchedBar is a bar of 1 m whose elongation is prescribed.
func stretchedBar(rest string) string {
	return blocks("PLTRUSS 1 1 2\nX 2 1 0\nFIX 1\nFIX 2 2\nRLSE 1\nINPUTX 2 1", steel+flatBar+"PROFILE 1 1\n"+rest)
}

const barArea = barDepth * barWidth

func TestBarFollowsItsHardening(t *testing.T) {
	for law, stress := range map[string]func(plastic float64) float64{
		"YIELD 1 250e6 2e9 1e9":         func(p float64) float64 { return 250e6 + 3e9*p },
		perfect + "LUDWIK 1 600e6 0.25": func(p float64) float64 { return 250e6 + 600e6*math.Pow(p, 0.25) },
		perfect + "HARDENING 1 0.004 290e6 0.01 320e6": func(p float64) float64 {
			return min(250e6+10e9*p, 270e6+5e9*p, 320e6)
		},
	} {
		_, states := history(t, 10, stretchedBar(law+"\nDELINPX 2 1 0.02\nITERSTEP 10 8"))
		for _, st := range states[1:] {
			got := st.Sigma[0] / barArea
			near(t, fmt.Sprintf("%s at %g", law, st.E[0]), got, stress(st.E[0]-got/steelE), 2e-6)
		}
	}
}

// Isotropic hardening widens the elastic range, and kinematic hardening moves it.
func TestBarYieldsBack(t *testing.T) {
	const slope = steelE * 2e9 / (steelE + 2e9)
	peak := steelYield + slope*(0.01-steelYield/steelE)
	for moduli, reverse := range map[string]float64{"2e9 0": -peak, "0 2e9": peak - 2*steelYield} {
		_, states := history(t, 10, stretchedBar("YIELD 1 250e6 "+moduli+"\nDELINPX 2 1 0.01\nITERSTEP 10 1\nLOADPATH 1 0"))
		near(t, moduli, states[2].Sigma[0]/barArea, reverse-slope*(0.01-(peak-reverse)/steelE), 2e-6)
	}
}

// At a steady rate the stress settles at σy (1 + (rate/γ)^(1/p)), and once the drive stops it relaxes.
func TestPerzynaBarIsStrongerWhenPulledFast(t *testing.T) {
	_, states := history(t, 1, stretchedBar(perfect+"PERZYNA 1 40 5\nINPUTX 2 1 1 2\nTIMESTEP 0.01 2"))
	near(t, "steady", states[2].Sigma[0]/barArea, steelYield*(1+math.Pow(2.0/40, 0.2)), 1e-5)

	// With p = 1 the overstress decays with the time σy/γE.
	const time = steelYield / (1 * steelE)
	for _, stored := range []int{1, 7} {
		_, states = history(t, 1, stretchedBar(fmt.Sprintf("%sPERZYNA 1 1 1\nINPUTX 2 1 1.00125 0.5\nTIMESTEP %g %d", perfect, 2*time, stored)))
		near(t, "on the way", states[stored].Sigma[0]/barArea, steelYield*(1+0.5*(1-math.Exp(-2))), 1e-3)
	}
}

func TestHeldBarYieldsByHeat(t *testing.T) {
	const hot = perfect + "EXPANSION 1 1e-5\nHOT 1 400 0.6 0.5\nDELTEMP 400 0 0 1\nITERSTEP 10 8\nLOADPATH 1 0"
	_, states := history(t, 10, stretchedBar(hot))
	near(t, "elastic", states[1].Sigma[0]/barArea, -0.95*steelE*50e-5, 1e-9)
	near(t, "hot", states[8].Sigma[0]/barArea, -0.5*steelYield, 1e-6)
	near(t, "cold again", states[16].Sigma[0]/barArea, steelYield, 1e-6)
}

// A free cantilever takes the curvature α·slope without stress, and its frequencies fall with the root of E.
func TestHeatBendsAndSoftensABeam(t *testing.T) {
	for _, s := range []span{{"PLFBEAM", 2, 0.5}, {"FBEAM", 2, 0.5}} {
		text := func(heat string) string {
			return blocks(s.geometry()+clamp, steel+flatBar+perfect+s.profile()+"EXPANSION 1 1e-5\n"+heat)
		}
		bent := analyse(t, 7, text("TEMP 0 1000 0 1 2"), autoDOF)
		near(t, "deflection", coordinates(bent, bent.Last.X, s.tip())[1], -1e-5*1000*0.125, 1e-5)
		if equations.FirstYield(bent.Last.State) != nil {
			t.Error("it yields")
		}
		cold, warm := analyse(t, 7, text(""), autoDOF), analyse(t, 7, text("HOT 1 1e-3 0.64 1\nTEMP 1e-3 0 0 1 2"), autoDOF)
		near(t, "frequency", warm.Frequencies[0], 0.8*cold.Frequencies[0], 1e-6)
	}
}

// Residual stress brings the first yield forward, and leaves the squash load as it is.
func TestResidualStressRoundsTheKnee(t *testing.T) {
	_, states := history(t, 10, stretchedBar(perfect+"RESIDUAL 1 -0.01 0 100e6 0 0 -100e6 0.01 0 100e6\nDELINPX 2 1 0.0025\nITERSTEP 10 2"))
	near(t, "first yield", equations.FirstYield(states[2]).Load, 0.3, 2e-3)
	near(t, "at the yield strain", states[1].Sigma[0], squashLoad*(1-0.4/4), 1e-3)
	near(t, "beyond", states[2].Sigma[0], squashLoad, 1e-6)
}

// A column that turns on a hinge at its foot carries H = (Mp − P δ)/L, with one element too.
func TestHingedColumnLosesItsSwayForce(t *testing.T) {
	const length, n = 0.5, 0.02
	for _, count := range []int{1, 4} {
		s := span{"PLFBEAM", count, length}
		r := analyse(t, 10, blocks(s.geometry()+clamp+fmt.Sprintf("INPUTX %d 2", s.tip()),
			steel+flatBar+perfect+s.profile()+fmt.Sprintf("XF %d %g\nDELINPX %[1]d 2 0.15", s.tip(), -n*squashLoad)), autoDOF)
		tip, force := coordinates(r, r.Last.X, s.tip()), coordinates(r, r.Last.Balance.Reaction, s.tip())[1]
		near(t, "moment at the foot", force*tip[0]+n*squashLoad*tip[1], plasticMoment*(1-n*n), 2e-3)
		near(t, "chord", math.Hypot(tip[0], tip[1]), length, 5e-4)
	}
}

// twistedAndBent is a path that is far from proportional.
func twistedAndBent(settings string) string {
	s := span{"FBEAM", 2, 0.2}
	return blocks(s.geometry()+clamp+fmt.Sprintf("INPUTX %d 2", s.tip()),
		steel+flatBar+"YIELD 1 250e6 0 2e9\n"+s.profile()+fmt.Sprintf("XF %d 10000 0 300\nDELINPX %[1]d 2 0.01\n%s", s.tip(), settings))
}

func TestAnswerDoesNotDependOnTheStoredStates(t *testing.T) {
	few, many := analyse(t, 10, twistedAndBent("LOADPATH 1 -0.5\nITERSTEP 10 1"), autoDOF), analyse(t, 10, twistedAndBent("LOADPATH 1 -0.5\nITERSTEP 10 13"), autoDOF)
	alike(t, "x", few.Last.X, many.Last.X, 1e-8)

	// Many short legs are the reference for the error of the path, and arc length takes steps of its own.
	legs := "LOADPATH " + strings.ReplaceAll(lines(100, func(i int) string { return fmt.Sprint(float64(i) / 100) }), "\n", " ")
	fine := analyse(t, 10, twistedAndBent(legs+"\nITERSTEP 10 1"), autoDOF)
	for _, settings := range []string{"ITERSTEP 10 1", "ARCLENGTH 200 0.3"} {
		r := analyse(t, 10, twistedAndBent(settings), autoDOF)
		near(t, settings, coordinates(r, r.Last.X, 7)[2], coordinates(fine, fine.Last.X, 7)[2], 5e-3)
		near(t, settings, equations.FirstYield(r.Last.State).Ramp, equations.FirstYield(fine.Last.State).Ramp, 1e-3)
	}
}

func TestPushOverIsTheSameOnAnyCores(t *testing.T) {
	testenv.Slow(t)
	text := benchmodel.PushOver{Keyword: "FBEAM", Columns: 3, Storeys: 8}.Text()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	options := analysis.Options{Modes: 1, NoMeshCheck: true}
	one := analyse(t, 7, text, options)
	runtime.GOMAXPROCS(4)
	if four := analyse(t, 7, text, options); !slices.Equal(one.Last.X, four.Last.X) || equations.FirstYield(one.Last.State) == nil {
		t.Error("the threads change the result")
	}
}

func TestIterationsOfFibreBeamsAllocateNothing(t *testing.T) {
	m := solver.ChooseDOFs(build(t, twistedAndBent("")))
	sys, st := equations.New(m, solver.Callbacks{}), solver.NewState(m)
	static := sys.Static()
	if allocations := testing.AllocsPerRun(5, func() {
		st.X[len(st.X)-6] += 1e-3
		static.Foresee(st)
		if _, err := static.Residual(st); err != nil {
			t.Fatal(err)
		}
		static.Solve(st, false)
		static.Shorten(st, 1, true)
	}); allocations > 0 || !sys.Status().Flows {
		t.Errorf("an iteration allocates %g times", allocations)
	}
}

func TestWrongPlasticityIsNamedWithItsLine(t *testing.T) {
	const beam = "PLFBEAM 1 1 2 3 4\nX 3 1 0\nFIX 1\nFIX 2\nDYNE 1\nEND HALT\n" + steel + flatBar
	for rest, want := range map[string]string{
		"PROFILE 1 1\nYIELD 1 0":                                                 ":10:9: the yield stress of material 1 must be positive",
		"PROFILE 1 1\nYIELD 1 250e6 -1e9":                                        ":10:15: the hardening of material 1 must not be negative",
		"PROFILE 1 1\n" + perfect + "HARDENING 1 0.01 3e8 0.02 2e8":              ":11:27: the hardening of material 1 falls",
		"PROFILE 1 1\n" + perfect + "HARDENING 1 0.01 2e8":                       ":11:18: the hardening of material 1 falls",
		"PROFILE 1 1\n" + perfect + "HARDENING 1 0.02 3e8 0.01 4e8":              "strains of HARDENING must rise",
		"PROFILE 1 1\nLUDWIK 1 1e8 0.5":                                          "material 1 has a LUDWIK, and no yield stress",
		"PROFILE 1 1\nYIELD 1 2e8 1e9\nLUDWIK 1 1e8 0.5":                         "has an isotropic hardening beside this LUDWIK",
		"PROFILE 1 1\nYIELD 2 2e8":                                               "material 2 is not defined",
		"PROFILE 1 1\n" + perfect + "TEMP 10 0 0 1":                              "changes nothing in profile 1",
		"PROFILE 1 1\n" + perfect + "RESIDUAL 1 -0.01 0 3e8 0 0 -3e8 0.01 0 3e8": "reaches the yield stress",
		"SECTION RECT 0.02 0.01 2e11 8e10 0 1":                                   ":1:1: element 1 is a planar fibre beam without a profile",
	} {
		if _, err := keywords.Read("test.dat", []byte(beam+rest+"\nEND END\n"), keywords.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", rest, err, want)
		}
	}
	rigid := build(t, strings.Replace(beam, "DYNE 1", "DYNE 1 2 3", 1)+perfect+"PROFILE 1 1\nEND END\n")
	if !strings.Contains(rigid.Warnings.Error(), "its normal force does not count towards yield") {
		t.Errorf("a rigid elongation gives %v", rigid.Warnings)
	}
}

// A cantilever under its weight collapses at wL²/2 = Mp. Coarse elements feel that weight at their nodes only.
func TestWeightBetweenTheNodesIsNamed(t *testing.T) {
	for _, s := range []span{{"PLFBEAM", 2, 0.3}, {"PLFBEAM", 8, 0.3}} {
		gravity := 2 * 2 * plasticMoment / (0.3 * 0.3 * 7800 * barArea)
		r, _ := analysis.Run(t.Context(), build(t, blocks(s.geometry()+clamp, steel+flatBar+perfect+s.profile()+fmt.Sprintf("GRAVITY 0 %g", -gravity))), 7, autoDOF)
		said := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "as if its weight hung at its nodes") })
		if off := math.Abs(2*r.Plasticity.Collapse.Initial - 1); said != (s.n == 2) || said != (off > 0.01) {
			t.Errorf("%d elements are off by %.2g, and warn: %q", s.n, off, r.Warnings)
		}
	}
}
