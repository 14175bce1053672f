package compat_tests

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/model"
	"spacar/output"
)

func mentions(texts []string, words string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, words) })
}

func mustMention(t *testing.T, texts []string, words string) {
	t.Helper()
	if !mentions(texts, words) {
		t.Errorf("%q lacks %q", texts, words)
	}
}

// bentBar turns the end of a cantilever to k times the yield curvature.
func bentBar(k float64) string {
	s := span{"PLFBEAM", 1, 0.4}
	return blocks(s.geometry()+clamp+"INPUTX 5 1", steel+flatBar+perfect+s.profile()+fmt.Sprintf("DELINPX 5 1 %g\n", k*yieldCurvature*s.length))
}

func TestBentBarSpringsBack(t *testing.T) {
	const k, length = 4.0, 0.4
	r := analyse(t, 10, bentBar(k), autoDOF)
	p, moment := r.Plasticity, rectangleMoment(k)
	near(t, "peak stress", r.Peak.VonMises, steelYield, 1e-5)
	near(t, "peak of the material", r.PartPeaks[0].VonMises, steelYield, 1e-5)
	near(t, "first yield", p.FirstYield.Added, 1/k, 1e-3)
	near(t, "plastic strain", p.Strain, (k-1)*steelYield/steelE, 1e-3)
	near(t, "plastic work", p.Dissipated, squashLoad*steelYield/steelE*length*(k-1)*(k-1)/(2*k), 3e-3)
	angle := (k - moment) * yieldCurvature * length
	near(t, "set", p.Unloaded.Rotation, angle, 2e-3)
	near(t, "displacement", p.Unloaded.Displacement, angle*length/2, 5e-3)
	// The peak is a cusp at the edge of the elastic core, and the run says how far the fibres may fall short of that.
	if short := steelYield * (1 - moment/k) / p.Unloaded.Stress.VonMises; short < 1 || short > 1.08 {
		t.Errorf("the residual stress is %g times the one found", short)
	}
	mustMention(t, r.Notes, "some 8% higher")
	// Bent less far, it has its peak at the surface.
	near(t, "residual stress", analyse(t, 7, bentBar(2), autoDOF).Plasticity.Unloaded.Stress.VonMises, steelYield*(rectangleMoment(2)-1), 2e-3)
	if p.Hinges != nil || p.Unloaded.DisplacementNode != 4 || p.Unloaded.RotationNode != 5 {
		t.Errorf("hinges %v, and a set at nodes %d and %d", p.Hinges, p.Unloaded.DisplacementNode, p.Unloaded.RotationNode)
	}
	mustMention(t, r.Notes, "elastic unloading")
}

// twoBars pulls at a node between two trusses of one section. The second is three times as long.
func twoBars(load string) string {
	return blocks("PLTRUSS 1 1 2  PLTRUSS 2 3 2  X 2 1 0  X 3 -2 0  FIX 1  FIX 3  FIX 2 2  RLSE 1  RLSE 2  DYNX 2 1", steel+flatBar+perfect+"PROFILE 1 1 2\n"+load)
}

func TestUnloadingEqualsALoadPath(t *testing.T) {
	const strain = steelYield / steelE
	// The short bar yields at 4/3 of its strength. At 1.8 the long one carries 0.8, and the node has moved by 2.4 yield strains.
	for _, path := range []string{"", "LOADPATH 1 0", "LOADPATH 1 0.5"} {
		r := analyse(t, 7, twoBars(fmt.Sprintf("DELXF 2 %g 0\n%s", 1.8*squashLoad, path)))
		p := r.Plasticity
		near(t, "first yield", p.FirstYield.Added, 4.0/3/1.8, 1e-3)
		near(t, "plastic work", p.Dissipated, 1.4*strain*squashLoad, 1e-5)
		near(t, "set", p.Unloaded.Displacement, (2.4-1.8*0.75)*strain, 1e-5)
		near(t, "residual stress", p.Unloaded.Stress.VonMises, (0.8-1.8/4)*steelYield, 1e-5)
		near(t, "peak", r.Peak.VonMises, steelYield, 1e-5)
	}
}

func TestUnloadingYieldsInReverse(t *testing.T) {
	// With kinematic hardening, the elastic range has moved wholly into tension. The stress then falls by 2σy elastically, and the rest plastically.
	const hardening, times = 20e9, 3.0
	r := analyse(t, 7, blocks("PLTRUSS 1 1 2  X 2 1 0  FIX 1  FIX 2 2  RLSE 1  DYNX 2 1",
		steel+flatBar+fmt.Sprintf("YIELD 1 250e6 0 %g\nPROFILE 1 1\nXF 2 %g 0", hardening, times*squashLoad)))
	p := r.Plasticity
	near(t, "first yield", p.FirstYield.Initial, 1/times, 1e-3)
	near(t, "plastic strain", p.Strain, (times-1)*steelYield/hardening, 1e-4)
	near(t, "set", p.Unloaded.Displacement, steelYield/hardening, 1e-4)
}

// struckBar throws a mass along a bar, with three times the energy that the bar can store.
func struckBar(more string) string {
	const mass = 100.0
	speed := math.Sqrt(3 * squashLoad * steelYield / steelE / mass)
	return blocks("PLTRUSS 1 1 2  X 2 1 0  FIX 1  FIX 2 2  RLSE 1  DYNX 2 1",
		"MATERIAL 1 200e9 80e9 0\n"+flatBar+perfect+fmt.Sprintf("PROFILE 1 1\nXM 2 %g\nSTARTDX 2 1 1 %.17g\nTIMESTEP 0.008 40\n", mass, speed)+more)
}

func TestImpactLeavesASet(t *testing.T) {
	const strain = steelYield / steelE
	r := analyse(t, 1, struckBar(""))
	p := r.Plasticity
	near(t, "first yield", p.FirstYield.Time, math.Asin(1/math.Sqrt(3))/math.Sqrt(steelE*barWidth*barDepth/100), 0.01)
	near(t, "plastic work", r.PlasticWork, squashLoad*strain, 1e-3)
	near(t, "energy left", r.Account.Energy-r.PlasticWork, squashLoad*strain/2, 1e-3)
	near(t, "set", p.Unloaded.Displacement, strain, 1e-3)
	within(t, "residual stress", p.Unloaded.Stress.VonMises, 0, 1e-6*steelYield)
	near(t, "peak", r.Peak.VonMises, steelYield, 1e-5)
	if mentions(r.Warnings, "miss the peak") || mentions(r.Warnings, "energy balance") {
		t.Error(r.Warnings)
	}
	mustMention(t, analyse(t, 1, struckBar("EDAMP 1 10000")).Warnings, "damping adds about")
	if w := analyse(t, 1, struckBar("EDAMP 1 500")).Warnings; mentions(w, "damping adds") {
		t.Error(w)
	}
	mustMention(t, analyse(t, 5, struckBar("")).Warnings, "the stresses are wrong")
	if w := analyse(t, 5, strings.Replace(struckBar(""), perfect, "YIELD 1 900e6\n", 1)).Warnings; mentions(w, "yields") || mentions(w, "history") {
		t.Error(w)
	}
}

func TestSetOfALinkageIsThatAtItsStart(t *testing.T) {
	// A crank turns a bar by a quarter, and a force along it then stretches it. Freed, the crank would be a mechanism.
	const hardening = 20e9
	r := analyse(t, 7, blocks("PLFBEAM 1 1 2 3 4  X 3 1 0  FIX 1  INPUTX 2 1  DYNE 1",
		steel+flatBar+fmt.Sprintf("YIELD 1 250e6 %g 0\nPROFILE 1 1\nINPUTX 2 1 %.17g 0 0\nDELXF 3 0 %g", hardening, math.Pi/2, 1.2*squashLoad)), autoDOF)
	near(t, "set", r.Plasticity.Unloaded.Displacement, 0.2*steelYield/hardening, 1e-4)
	within(t, "rotation", r.Plasticity.Unloaded.Rotation, 0, 1e-8)
}

func TestCollapseIsAResult(t *testing.T) {
	s, options := span{"PLFBEAM", 2, 1}, autoDOF
	options.Dir, options.Name = t.TempDir(), "propped"
	for _, division := range []string{"", "DIVIDE 3 1 2\n"} {
		text := blocks(s.geometry()+clamp+"FIX 7 2\n"+division, steel+flatBar+perfect+s.profile()+fmt.Sprintf("DELXF 4 0 %g", -2*6*plasticMoment))
		r, err := analysis.Run(t.Context(), build(t, text), 10, options)
		c := r.Plasticity.Collapse
		near(t, "force of the fraction", c.Force, c.Added*2*6*plasticMoment, 1e-12)
		near(t, "collapse force", c.Force, 6*plasticMoment, 0.01)
		near(t, "last state", r.Last.Load, c.Added, 0)
		mustMention(t, []string{err.Error()}, "on node 4")
		mustMention(t, []string{err.Error()}, "hinges at node 1 in element 1, node 4 in element")
		// The middle turns twice as far as the clamp.
		near(t, "work at the clamp", c.Mechanism[0].Share, 1.0/3, 0.1)
		mustMention(t, r.Notes, "hinge without hardening")
		extras, err := output.Open(filepath.Join(options.Dir, "propped.sbx"))
		if err != nil {
			t.Fatal(err)
		}
		stored, _ := extras.Constant("COLL")
		works, err := extras.Read(extras.States-1, "PWRK")
		if err = errors.Join(err, extras.Close()); err != nil {
			t.Fatal(err)
		}
		each(t, "COLL", stored.Reals, []float64{1, c.Added, c.Force}, 0)
		near(t, "PWRK", works.Reals[0]+works.Reals[1], r.Plasticity.Dissipated, 1e-12)
	}
}

func TestElasticBeamWarnsBeyondYield(t *testing.T) {
	text := func(second string, times float64) string {
		return blocks("PLBEAM 1 1 2 3 4\n"+second+" 2 3 4 5 6  X 3 0.1 0  X 5 0.2 0  FIX 1  FIX 2  DYNE 1  DYNE 2",
			steel+flatBar+perfect+fmt.Sprintf("PROFILE 1 1 2\nXF 5 0 %g", times*yieldMoment/0.2))
	}
	for _, second := range []string{"PLBEAM", "PLFBEAM"} {
		mustMention(t, analyse(t, 7, text(second, 1.3), autoDOF).Warnings, "element 1 reaches 3.25e+08, which is 1.3 times the YIELD of material 1")
		if w := analyse(t, 7, text(second, 0.99), autoDOF).Warnings; len(w) > 0 {
			t.Error(w)
		}
	}
}

func TestWeightThatNoFibreFeelsIsWarnedOf(t *testing.T) {
	// One element's ends take 5/6 of the moment of its weight.
	gravity := 1.1 * 2 * yieldMoment / (7800 * barDepth * barWidth)
	r := analyse(t, 7, blocks("PLFBEAM 1 1 2 3 4  X 3 1 0  FIX 1  FIX 2  DYNE 1", steel+flatBar+perfect+fmt.Sprintf("PROFILE 1 1\nGRAVITY 0 %g", -gravity)), autoDOF)
	if r.Plasticity.FirstYield == nil {
		mustMention(t, r.Warnings, "1.1 times the YIELD")
	} else {
		near(t, "first yield", r.Plasticity.FirstYield.Initial, 1/1.1, 0.01)
	}
}

func TestALawWithoutFibresGivesNoStress(t *testing.T) {
	// The capacity is the only strength. The hinge at the clamp takes what the tip moves beyond M l²/3EI, and the shear.
	const length, stroke = 0.5, 0.03
	r := analyse(t, 7, blocks("PLFBEAM 1 1 2 3 4  X 3 0.5 0  FIX 1  FIX 2  INPUTX 3 2  RLSE 1",
		steel+flatBar+fmt.Sprintf("PROFILE 1 1\nCAPACITY CUBE 0 0 0 0 0 %g 0 1\nDELINPX 3 2 %g", plasticMoment, stroke)), autoDOF)
	p, set := r.Plasticity, stroke-1.5*yieldCurvature*length*length/3
	near(t, "set", p.Unloaded.Displacement, set, 5e-3)
	near(t, "plastic work", p.Dissipated, plasticMoment*set/length, 5e-3)
	if r.Peak != nil || p.Unloaded.Stress != nil || !math.IsNaN(p.Strain) || !slices.Equal(p.Hinges, []output.Place{{Element: 1}}) {
		t.Errorf("peak %v, and %+v", r.Peak, p)
	}
	mustMention(t, r.Notes, "does not cover element 1")
}

func TestEachMaterialKeepsItsOwnPeak(t *testing.T) {
	// Two materials side by side take one strain, twice that at which the first yields.
	r := analyse(t, 7, blocks("PLTRUSS 1 1 2  X 2 1 0  FIX 1  FIX 2 2  RLSE 1  INPUTX 2 1", steel+"MATERIAL 2 200e9 80e9 7800\n"+perfect+
		"OUTLINE 1 1  0 0  0.01 0  0.01 0.01  0 0.01\nOUTLINE 1 2  0.01 0  0.02 0  0.02 0.01  0.01 0.01\nPROFILE 1 1\nINPUTX 2 1 1 0 0\nDELINPX 2 1 0.0025"))
	each(t, "peaks", []float64{r.PartPeaks[0].VonMises, r.PartPeaks[1].VonMises}, []float64{steelYield, 2 * steelYield}, 1e-5)
	near(t, "residual stress", r.Plasticity.Unloaded.Stress.VonMises, steelYield/2, 1e-5)
}

func TestShortHingeThatHardensIsWarnedOf(t *testing.T) {
	text := func(division string) string {
		return blocks("PLFBEAM 1 1 2 3 4  X 3 0.5 0  FIX 1  FIX 2  DYNE 1\n"+division,
			steel+flatBar+fmt.Sprintf("YIELD 1 250e6 2e9 0\nPROFILE 1 1\nDELXF 3 0 %g\nLOADPATH 1 0", 1.08*plasticMoment/0.5))
	}
	files := analysis.Options{Dir: t.TempDir(), Name: "hinge"}
	mustMention(t, analyse(t, 7, text(""), files).Warnings, "the permanent set is")
	mustMention(t, analyse(t, 7, text("")).Warnings, "DIVIDE")
	if r := analyse(t, 7, text("DIVIDE 8 1"), files); len(r.Warnings) > 0 || r.Plasticity.StrainDependsOnMesh {
		t.Error(r.Warnings)
	}
}

func TestWhatAModePassesOverIsNamed(t *testing.T) {
	pulled := fmt.Sprintf("DELXF 2 %g 0\nLOADPATH 1 0\n", 1.8*squashLoad)
	mustMention(t, analyse(t, 7, twoBars(pulled+"PERZYNA 1 40 5")).Notes, "PERZYNA has no effect")
	mustMention(t, analyse(t, 7, twoBars(pulled+"ITERSTEP 10 4 1e-7 1 1")).Warnings, "LOADPATH is left out")
	mustMention(t, analyse(t, 7, twoBars("LOADPATH 1 0")).Warnings, "LOADPATH is left out")
	inTime := analyse(t, 1, twoBars(pulled+"EXPANSION 1 1e-5\nDELTEMP 10 0 0 1\nTIMESTEP 1e-5 1")).Warnings
	mustMention(t, inTime, "LOADPATH")
	mustMention(t, inTime, "DELTEMP")
	mustMention(t, analyse(t, 10, blocks("PLTRUSS 1 1 2  X 2 1 0  FIX 1  FIX 2 2  RLSE 1  INPUTX 2 1",
		steel+flatBar+perfect+"PROFILE 1 1\nINPUTX 2 1 1 0 0\nDELINPX 2 1 0.25")).Warnings, "small strains")

	refused := func(mode int, text string, options analysis.Options, words string) {
		t.Helper()
		if _, err := analysis.Run(t.Context(), build(t, text), mode, options); !errors.As(err, new(model.Problems)) || !strings.Contains(err.Error(), words) {
			t.Errorf("mode %d ends with %v", mode, err)
		}
	}
	refused(10, twoBars(pulled+"ARCLENGTH 20"), analysis.Options{}, "LOADPATH and ARCLENGTH")
	dir := t.TempDir()
	along := analysis.Options{Earlier: filepath.Join(dir, "bars.sbd")}
	analyse(t, 10, twoBars(pulled), analysis.Options{Dir: dir, Name: "bars"})
	refused(3, twoBars(pulled), along, "has yielded")
	light := twoBars(fmt.Sprintf("DELXF 2 %g 0", squashLoad))
	analyse(t, 10, light, analysis.Options{Dir: dir, Name: "bars"})
	if w := analyse(t, 3, light, along).Warnings; len(w) > 0 {
		t.Error(w)
	}
	refused(3, strings.Replace(light, perfect, "YIELD 1 100e6\n", 1), along, "yields in state")
}
