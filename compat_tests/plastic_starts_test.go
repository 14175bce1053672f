package compat_tests

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/model"
)

const (
	freeBar  = "PLTRUSS 1 1 2\nX 2 1 0\nFIX 1\nFIX 2 2\nDYNE 1"
	oneBeam  = "PLFBEAM 1 1 2 3 4\nX 3 0.5 0\n" + clamp
	ofOneBar = steel + flatBar + perfect + "PROFILE 1 1\n"
)

// A first guess, and the way to the start values that describe an equilibrium, are no history.
func TestGuessesLeaveNoPlasticStrain(t *testing.T) {
	const settled = "\nSETTLED\nTIMESTEP 1e-4 1"
	for _, c := range []struct {
		mode       int
		rest       string
		elongation float64
	}{
		{7, "STARTDE 1 1 0.01\nXF 2 2000", 2000 / (steelE * barArea)},
		{1, "STARTDE 1 1 0.01\nXF 2 2000" + settled, 2000 / (steelE * barArea)},
		{1, "EXPANSION 1 1e-5\nTEMP 200 0 0 1" + settled, 2e-3},
		{1, fmt.Sprint("ESIG 1 ", -1.5*squashLoad, settled), 1.5 * steelYield / steelE},
	} {
		r := analyse(t, c.mode, blocks(freeBar, ofOneBar+c.rest))
		if near(t, c.rest, r.Last.E[0], c.elongation, 1e-6); equations.FirstYield(r.Last.State) != nil {
			t.Errorf("%q yields", c.rest)
		}
	}
	mustMention(t, analyse(t, 1, blocks(freeBar, ofOneBar+"EXPANSION 1 1e-5\nTEMP 200 0 0 1\nTIMESTEP 1e-6 1")).Warnings, "yielded in the first state")
}

func TestSettledKeepsTheHistoryOfItsEquilibrium(t *testing.T) {
	text := func(rest string) string {
		return blocks(oneBeam+"RLSE 1\nINPUTX 3 2\nDYNX 3 1\nDYNX 4", ofOneBar+"INPUTX 3 2 0.03\n"+rest)
	}
	still, moving := analyse(t, 7, text("")), analyse(t, 1, text("SETTLED\nTIMESTEP 1e-3 1"))
	near(t, "plastic work", moving.Plasticity.Dissipated, still.Plasticity.Dissipated, 1e-6)
	alike(t, "x", moving.Last.X, still.Last.X, 1e-8)
}

func TestCantileverCollapsesWhateverElseIsLoaded(t *testing.T) {
	load := fmt.Sprintf("DELXF 3 0 %g\n", 1.08*plasticMoment/0.5)
	for name, text := range map[string]string{
		"beside a soft beam": blocks(oneBeam+"DYNE 1\nPLBEAM 2 5 6 7 8\nX 5 0 1\nX 7 0.5 1\nFIX 5\nFIX 6\nDYNE 2", ofOneBar+load+"ESTIFF 2 1e6 100\nDELXF 7 0 100"),
		"without stretch":    blocks(oneBeam+"DYNE 1 2 3", ofOneBar+load),
	} {
		fraction, _ := collapseOf(t, text)
		near(t, name, 1.08*fraction, 1, 0.01)
	}
	fraction, _ := collapseOf(t, blocks("PLFBEAM 1 1 2 3 4\nX 3 0.02 0\nDYNE 1\n"+clamp, ofOneBar+fmt.Sprint("DELXF 3 ", -1.5*squashLoad)))
	near(t, "squashed", 1.5*fraction, 1, 1e-3)
}

func TestFreeBeamExpandsWithoutStress(t *testing.T) {
	r := analyse(t, 10, blocks(oneBeam+"DYNE 1", ofOneBar+"EXPANSION 1 1e-5\nDELTEMP 300 0 0 1"))
	near(t, "tip", coordinates(r, r.Last.X, 3)[0], 0.5*(1+3e-3), 1e-9)
}

// A column buckles at once when it yields, if its Euler load with the tangent modulus is below the squash load.
func TestPerfectColumnSaysThatItWouldBuckle(t *testing.T) {
	for settings, mode := range map[string]int{"DELXF 3 -55e3": 10, "DELXF 3 -55e3\nARCLENGTH 60 0.2": 10, "XF 3 -55e3\nSETTLED\nTIMESTEP 1e-6 1": 1} {
		r := analyse(t, mode, blocks("PLFBEAM 1 1 2 3 4\nX 3 0.15 0\nDYNE 1\n"+clamp, steel+flatBar+"YIELD 1 250e6 4e9\nPROFILE 1 1\n"+settings))
		mustMention(t, r.Warnings, "unstable while it yields")
	}
}

func TestSlackWireHasNoSet(t *testing.T) {
	r := analyse(t, 10, blocks("PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0\nX 3 2 0\nFIX 1\nFIX 3\nRLSE 1\nRLSE 2\nDYNX 2",
		steel+flatBar+"YIELD 1 250e6 1e9\nPROFILE 1 1 2\nESIG 1 1e4\nESIG 2 1e4\nDELXF 2 0 -1e4"))
	if mustMention(t, r.Notes, "goes slack"); r.Plasticity.Unloaded != nil {
		t.Errorf("the set is %v", r.Plasticity.Unloaded.X)
	}
}

// Its corners lie between two hinges, so the tangent of flow is a little unstable.
func TestPortalOfEqualCapacitiesGoesThroughACycle(t *testing.T) {
	const mp = 52415
	r, states := history(t, 10, blocks("PLFBEAM 1 1 2 3 4\nPLFBEAM 2 5 6 7 8\nPLFBEAM 3 3 4 9 10\nPLFBEAM 4 9 10 7 8\nX 3 0 3\nX 5 6 0\nX 7 6 3\nX 9 3 3\n"+
		"RLSE 1\nRLSE 2\nRLSE 3\nRLSE 4\nFIX 5\nFIX 6\nINPUTX 3 1\n"+clamp,
		row{n: 4}.property("ESTIFF %d 5.45e8 3.69e6")+fmt.Sprintf("CAPACITY CUBE 0 0 0 0 0 %d 0 1 2 3 4\nXF 9 0 -30e3\nDELINPX 3 1 0.15\nITERSTEP 10 1\nLOADPATH 1 -1 0", mp)), autoDOF)
	if len(states) != 4 || mentions(r.Warnings, "unstable") {
		t.Errorf("%d states, and %q", len(states), r.Warnings)
	}
	near(t, "moment at the foot", math.Abs(coordinates(r, r.Last.Balance.Reaction, 2)[0]), mp, 1e-4)
}

func TestSteadyMotionBeyondYieldIsRefused(t *testing.T) {
	spinning := func(speed float64) string {
		return blocks("PLTOR 2 5 2\nPLFBEAM 1 1 2 3 4\nX 3 1 0\nFIX 1\nFIX 5\nINPUTE 2 1\nDYNE 1", ofOneBar+fmt.Sprint("INPUTE 2 1 0 ", speed))
	}
	near(t, "elastic", analyse(t, 7, spinning(100)).Last.Sigma[0], 7800*barArea*100*100/3, 0.06)
	if _, err := analysis.Run(t.Context(), build(t, spinning(400)), 7, analysis.Options{}); !errors.As(err, new(model.Problems)) || !strings.Contains(err.Error(), "times its strength") {
		t.Errorf("the run ends with %v", err)
	}
}
