package compat_tests

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/solver"
)

// The bar of these tests is steel, 20 mm deep along y' and 10 mm wide.
const (
	steelE, steelYield = 200e9, 250e6
	barDepth, barWidth = 0.02, 0.01
	steel              = "MATERIAL 1 200e9 80e9 7800\n"
	flatBar            = "SHAPE 1 1 RECT 0.02 0.01\n"
	perfect            = "YIELD 1 250e6\n"
	yieldMoment        = steelYield * barWidth * barDepth * barDepth / 6
	plasticMoment      = 1.5 * yieldMoment
	yieldCurvature     = steelYield / steelE / (barDepth / 2)
	squashLoad         = steelYield * barWidth * barDepth
)

// A span is a row of fibre beams along x. Point i, from 0, has the nodes 3i + 1 to 3i + 3.
type span struct {
	keyword string
	n       int
	length  float64
}

func (s span) planar() bool { return strings.HasPrefix(s.keyword, "PL") }

// geometry releases all deformations, and leaves the choice of DOFs to the run.
func (s span) geometry() string {
	return lines(s.n, func(i int) string {
		nodes := fmt.Sprintf("%d %d %d %d", 3*i-2, 3*i-1, 3*i+1, 3*i+2)
		if strings.HasSuffix(s.keyword, "W") {
			nodes = fmt.Sprintf("%d %d %d %d %d %d", 3*i-2, 3*i-1, 3*i, 3*i+1, 3*i+2, 3*i+3)
		}
		if !s.planar() {
			nodes += " 0 1 0"
		}
		return fmt.Sprintf("%s %d %s\nX %d %.17g\nRLSE %d", s.keyword, i, nodes, 3*i+1, s.length*float64(i)/float64(s.n), i)
	})
}

func (s span) profile() string {
	return "PROFILE 1 " + strings.ReplaceAll(lines(s.n, func(i int) string { return fmt.Sprint(i) }), "\n", " ") + "\n"
}

func (s span) tip() int { return 3*s.n + 1 }

var autoDOF = analysis.Options{AutoDOF: true, NoMeshCheck: true}

// rectangleMoment is that of a rectangle without hardening, over its first yield's, at k times the yield curvature.
func rectangleMoment(k float64) float64 {
	if k <= 1 {
		return k
	}
	return 1.5 - 0.5/(k*k)
}

// collapseOf runs a model that must collapse, and returns the load fraction and the message.
func collapseOf(t *testing.T, text string) (float64, string) {
	t.Helper()
	_, err := analysis.Run(t.Context(), build(t, text), 10, autoDOF)
	if f, ok := errors.AsType[*solver.Failure](err); !ok || f.Cause != solver.Collapse {
		t.Fatalf("the run ends with %v", err)
	}
	var load float64
	if _, scanErr := fmt.Sscanf(err.Error(), "stopped at load fraction %g", &load); scanErr != nil {
		t.Fatal(err)
	}
	return load, err.Error()
}

func TestMomentFollowsCurvatureAndUnloads(t *testing.T) {
	const length = 0.1
	for _, n := range []int{1, 3} {
		s := span{"PLFBEAM", n, length}
		r, states := history(t, 10, blocks(s.geometry()+clamp+fmt.Sprintf("INPUTX %d 1", s.tip()+1),
			steel+flatBar+perfect+s.profile()+fmt.Sprintf("DELINPX %d 1 %g\nITERSTEP 10 10\nLOADPATH 1 0.86", s.tip()+1, 10*yieldCurvature*length)), autoDOF)
		sys, balance := solver.NewSystem(r.Model, solver.Callbacks{}), new(solver.Balance)
		for i, st := range states {
			sys.Balance(st, balance)
			want := rectangleMoment(10 * st.Load)
			if i > 10 {
				want = rectangleMoment(10) - 10*(1-st.Load)
			}
			within(t, fmt.Sprintf("%d elements, state %d", n, i), coordinates(r, balance.Reaction, s.tip()+1)[0]/yieldMoment, want, 1.5e-3)
		}
		near(t, "first yield", equations.FirstYield(states[20]).Load, 0.1, 1e-3)
	}
}

func TestProppedBeamCollapses(t *testing.T) {
	const length = 1.0
	for _, s := range []span{{"PLFBEAM", 2, length}, {"PLFBEAM", 8, length}, {"FBEAM", 2, length}, {"FBEAMW", 4, length}} {
		middle, supports := 3*s.n/2+1, fmt.Sprintf("FIX %d 2\n", s.tip())
		if !s.planar() {
			supports += fmt.Sprintf("FIX %d 3\nFIX %d 3\n", s.tip(), middle)
		}
		load, message := collapseOf(t, blocks(s.geometry()+clamp+supports,
			steel+flatBar+perfect+s.profile()+fmt.Sprintf("DELXF %d 0 %g", middle, -2*6*plasticMoment/length)))
		t.Log(s, 2*load, message)
		near(t, fmt.Sprint(s), 2*load, 1, 0.01)
		for _, hinge := range []string{"node 1 in element 1", fmt.Sprintf("node %d in", middle)} {
			if !strings.Contains(message, hinge) {
				t.Errorf("%v: %q lacks %q", s, message, hinge)
			}
		}
	}
}

func TestShaftYieldsInTorsion(t *testing.T) {
	const radius, length, shearYield = 0.01, 0.2, steelYield / 1.7320508075688772
	for _, keyword := range []string{"FBEAM", "FBEAMW"} {
		s, first := span{keyword, 2, length}, shearYield*math.Pi*radius*radius*radius/2
		r, states := history(t, 10, blocks(s.geometry()+clamp,
			steel+"SHAPE 1 1 CIRC 0.02\n"+perfect+s.profile()+fmt.Sprintf("DELXF %d 0 %g 0 0\nITERSTEP 10 10", s.tip()+1, 2*1.3*first)), autoDOF)
		for _, st := range states[8:] {
			lambda := coordinates(r, st.X, s.tip()+1)
			twist := 2 * math.Atan2(lambda[1], lambda[0]) / (shearYield / 80e9 / radius * length)
			near(t, keyword, 1.3*st.Load*lambda[0], (4-math.Pow(twist, -3))/3, 3e-3)
		}
	}
}
