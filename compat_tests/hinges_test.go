package compat_tests

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/internal/testenv"
	"spacar/keywords"
	"spacar/solver"
)

// The beam of these tests is 1 long.
const hingedEA, hingedEI = 4e7, 1000

// with gives all elements a stiffness, a mass, and each of some laws.
func (s span) with(laws ...string) string {
	text := lines(s.n, func(i int) string {
		if s.planar() {
			return fmt.Sprintf("ESTIFF %d 4e7 1000\nEM %[1]d 1.5", i)
		}
		return fmt.Sprintf("ESTIFF %d 4e7 800 2000 1000\nEM %[1]d 1.5 1e-4", i)
	})
	for _, law := range laws {
		text += law + strings.TrimPrefix(s.profile(), "PROFILE 1")
	}
	return text
}

// A drive moves one coordinate of the tip of a cantilever. For a shear, the tip is kept from turning.
type drive struct{ turn, coordinate int }

var pulled, sheared, turned = drive{0, 1}, drive{0, 2}, drive{1, 1}

func (s span) driven(d drive, first, second string, by float64) string {
	if d == sheared {
		first += fmt.Sprintf("FIX %d\n", s.tip()+1)
	}
	if d == turned && !s.planar() {
		d.coordinate, by = 4, math.Sin(by/2)
	}
	input := fmt.Sprintf("INPX %d %d", s.tip()+d.turn, d.coordinate)
	return blocks(s.geometry()+clamp+first+strings.Replace(input, "INPX", "INPUTX", 1), fmt.Sprintf("%sDEL%s %g", second, input, by))
}

// fracture returns what the hinges have dissipated, and how many have opened and broken.
func fracture(r *analysis.Result) (energy float64, open, broken int) {
	for i := range r.Model.Elements {
		if record := equations.RecordOf(r.Last.State, i); record != nil {
			for _, spot := range record.Spots {
				if spot.Hinge && spot.Dissipated > 0 {
					energy, open = energy+spot.Dissipated, open+1
				}
				if spot.Broken {
					broken++
				}
			}
		}
	}
	return energy, open, broken
}

func oneBreaks(t *testing.T, what string, r *analysis.Result, want float64) {
	t.Helper()
	energy, open, broken := fracture(r)
	if near(t, what, energy, want, 1e-9); open != 1 || broken != 1 {
		t.Errorf("%s: %d hinges open, and %d break", what, open, broken)
	}
}

func reactions(r *analysis.Result, states []*solver.State, node, coordinate int) (forces []float64) {
	sys, balance := solver.NewSystem(r.Model, solver.Callbacks{}), new(solver.Balance)
	for _, st := range states {
		sys.Balance(st, balance)
		forces = append(forces, coordinates(r, balance.Reaction, node)[coordinate-1])
	}
	return forces
}

const bendingHinge = "SOFTHINGE BENDING 0 50 5"

func breakInEachMode(t *testing.T, s span, first string) {
	t.Helper()
	for _, c := range []struct {
		drive
		laws       []string
		by, energy float64
	}{
		{turned, []string{bendingHinge}, 0.25, 5},
		{turned, []string{bendingHinge, "CAPACITY CUBE 0 0 0 0 0 45 0.05"}, 0.4, 5},
		{pulled, []string{"SOFTHINGE TENSION 1e4 5"}, 0.02, 5},
		{sheared, []string{"SOFTHINGE SHEAR 20 0 0.03"}, 0.004, 0.03},
	} {
		if len(c.laws) == 1 || s.keyword != "FBEAMW" {
			oneBreaks(t, fmt.Sprint(s, first, c.laws), analyse(t, 10, s.driven(c.drive, first, s.with(c.laws...), c.by), autoDOF), c.energy)
		}
	}
}

func TestOneHingeOfManyBreaks(t *testing.T) {
	for _, s := range []span{{"PLFBEAM", 1, 1}, {"PLFBEAM", 2, 1}, {"PLFBEAM", 7, 1}, {"FBEAM", 3, 1}, {"FBEAMW", 2, 1}} {
		breakInEachMode(t, s, "")
	}
	breakInEachMode(t, span{"PLFBEAM", 2, 1}, "DIVIDE 3 1 2\n")
}

func TestOneHingeBreaksOnEveryMesh(t *testing.T) {
	testenv.Slow(t)
	for _, n := range []int{3, 4, 5, 8, 13, 16, 31, 64} {
		breakInEachMode(t, span{"PLFBEAM", n, 1}, "")
	}
	breakInEachMode(t, span{"PLFBEAM", 1, 1}, "DIVIDE 64 1\n")
}

func TestHingeSoftensAndUnloadsRigidly(t *testing.T) {
	s := span{"PLFBEAM", 8, 1}
	r, states := history(t, 10, s.driven(turned, "", s.with(bendingHinge)+"ITERSTEP 10 5\nLOADPATH 0.5 0.35 1\n", 0.25), autoDOF)
	// The turn is M/EI, plus an opening that never falls, and is all of it from 2G/Mu = 0.2 on.
	opening := 0.0
	for i, moment := range reactions(r, states, s.tip()+1, 1) {
		turn := 0.25 * states[i].Load
		opening = max(opening, min((turn-0.05)/0.75, turn))
		within(t, fmt.Sprint("state ", i), moment, hingedEI*(turn-opening), 0.06)
	}
}

func TestHingeFollowsFibres(t *testing.T) {
	s := span{"PLFBEAM", 3, 1}
	laws := steel + flatBar + perfect + s.profile() + "SOFTHINGE BENDING 0 230 50 1 2 3\n"
	r := analyse(t, 10, s.driven(turned, "", laws, 0.6), autoDOF)
	oneBreaks(t, "fibres", r, 50)
	if !(equations.RecordOf(r.Last.State, 0).Strain > 0) {
		t.Error("the fibres have not yielded first")
	}
}

func TestGapOpensInTensionOnlyAndCloses(t *testing.T) {
	s := span{"PLFBEAM", 2, 1}
	r, states := history(t, 10, s.driven(pulled, "", s.with("SOFTHINGE TENSION 1e3 0.05")+"ITERSTEP 10 1\nLOADPATH -0.25 1 0.1 -0.1\n", 2e-4), autoDOF)
	for i, force := range reactions(r, states, s.tip(), 1) {
		within(t, fmt.Sprint("state ", i), force, min(0, hingedEA*2e-4*states[i].Load), 1e-2)
	}
}

// The moment Nδ of a slip at midspan turns the cut by Nδ/4EI, and the force on a broken cut is normal to it.
// An element does not resolve that jump of its moment, which leaves an error of first order. Taken for a cubic, it would resist with Nδ/l.
func TestSlipUnderTensionDoesNotDependOnTheMesh(t *testing.T) {
	const tension, slip = 20, 4e-5
	for _, s := range []span{{"PLFBEAM", 15, 1}, {"PLFBEAM", 31, 1}, {"FBEAM", 15, 1}} {
		laws := s.with("SOFTHINGE TENSION 1e4 5") + fmt.Sprintf("SOFTHINGE SHEAR 0.2 0 3e-6 %d\nXF %d %d\n", (s.n+1)/2, s.tip(), tension)
		r, states := history(t, 10, s.driven(sheared, "", laws, slip), autoDOF)
		near(t, fmt.Sprint(s), math.Abs(reactions(r, states, s.tip(), 2)[len(states)-1]), tension*tension*slip/4/hingedEI, 1.5/float64(s.n))
	}
}

func TestRisingForceEndsAtTheHinge(t *testing.T) {
	s := span{"PLFBEAM", 4, 1}
	for _, c := range []struct{ law, load, place string }{
		{bendingHinge, "0 100", "node 1 in element 1"},
		{"SOFTHINGE TENSION 50 1", "100", "the middle of element 4"},
	} {
		load, message := collapseOf(t, blocks(s.geometry()+clamp, s.with(c.law)+fmt.Sprintf("DELXF %d %s", s.tip(), c.load)))
		if near(t, c.law, load, 0.5, 1e-3); !strings.Contains(message, c.place) {
			t.Errorf("%q lacks %q", message, c.place)
		}
	}
}

func TestSnapBackIsNamedAndFollowed(t *testing.T) {
	for _, s := range []span{{"PLFBEAM", 1, 1}, {"PLFBEAM", 5, 1}} {
		laws := s.with("SOFTHINGE BENDING 0 50 0.8")
		_, err := analysis.Run(t.Context(), build(t, s.driven(turned, "", laws, 0.1)), 10, autoDOF)
		if f, ok := errors.AsType[*solver.Failure](err); !ok || f.Cause != solver.Instability || !strings.Contains(err.Error(), "snaps back") {
			t.Errorf("%v ends with %v", s, err)
		}
		r, states := history(t, 10, s.driven(turned, "", laws+"ARCLENGTH 200\n", 0.1), autoDOF)
		oneBreaks(t, fmt.Sprint(s), r, 0.8)
		// It turns back at Mu/EI, and again at 2G/Mu.
		if points := r.CriticalPoints; len(points) != 2 || states[len(states)-1].Load != 1 {
			t.Errorf("%v: the critical points are %v", s, points)
		} else {
			near(t, "peak", points[0].Load, 0.5, 2e-3)
			near(t, "break", points[1].Load, 0.32, 2e-3)
		}

		r = analyse(t, 10, blocks(s.geometry()+clamp, laws+fmt.Sprintf("DELXF %d 100\nARCLENGTH 200", s.tip()+1)), autoDOF)
		if oneBreaks(t, fmt.Sprint(s, " under a moment"), r, 0.8); !strings.Contains(fmt.Sprint(r.Warnings), "a hinge has broken") {
			t.Errorf("%v warns of %v", s, r.Warnings)
		}
	}
}

func TestArcLengthPassesFromHardeningToSoftening(t *testing.T) {
	for _, s := range []span{{"PLFBEAM", 7, 1}, {"PLFBEAM", 11, 1}} {
		laws := s.with("SOFTHINGE BENDING 0 50 2", "CAPACITY SPHERE 0 0 0 0 0 47 0.05") + "ARCLENGTH 400\n"
		oneBreaks(t, fmt.Sprint(s), analyse(t, 10, s.driven(turned, "", laws, 0.65), autoDOF), 2)
	}
}

// Until the news of the first hinge has reached the others they open too, by about the rise of the force in that time.
func pullApart(t *testing.T, n int, integrator string) {
	t.Helper()
	s := span{"PLFBEAM", n, 1}
	r := analyse(t, 1, blocks(s.geometry()+clamp+fmt.Sprintf("INPUTX %d 1", s.tip()),
		s.with("SOFTHINGE TENSION 1e4 5")+integrator+fmt.Sprintf("\nINPUTX %d 1 1 0 0.001\nTIMESTEP 1.5 3", s.tip())), autoDOF)
	energy, _, broken := fracture(r)
	unbalanced := slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "energy balance") })
	// One element has no free motion along it to keep the steps short, and its balance is off by 0.4%.
	if a := r.Account; integrator == "" && n > 1 && !(math.Abs(a.Imbalance()) < 1e-3*a.Peak) {
		t.Errorf("%d elements: the balance is off by %g of %g", n, a.Imbalance(), a.Peak)
	}
	if near(t, fmt.Sprint(n, integrator), energy, 5, 5e-4); broken != 1 || unbalanced {
		t.Errorf("%d elements %s: %d break, with %v", n, integrator, broken, r.Warnings)
	}
}

func TestOneHingeBreaksInAMotion(t *testing.T) {
	for _, integrator := range []string{"", "INTEGRAT BATHE 5e-3", "INTEGRAT ALPHA 5e-3 0.5", "INTEGRAT NEWMARK 5e-3"} {
		pullApart(t, 1, integrator)
		pullApart(t, 7, integrator)
	}
}

func TestOneHingeBreaksInAMotionOnEveryMesh(t *testing.T) {
	testenv.Slow(t)
	for n := 2; n <= 64; n += 1 + n/4 {
		pullApart(t, n, "")
	}
	pullApart(t, 64, "")
	pullApart(t, 3, "INTEGRAT RK45")
}

func TestCapacityHardensKinematically(t *testing.T) {
	s := span{"PLFBEAM", 2, 1}
	r, states := history(t, 10, s.driven(turned, "", s.with("CAPACITY RECT 0 0 10 0.25")+"ITERSTEP 10 4\nLOADPATH 1 -1\n", 0.04), autoDOF)
	// The tangent is a fifth of EI, and the elastic range stays 20 wide.
	want := []float64{0, 10, 12, 14, 16, -4, -8, -12, -16}
	for i, moment := range reactions(r, states, s.tip()+1, 1) {
		within(t, fmt.Sprint("state ", i), moment, want[i], 1e-3)
	}
	near(t, "first yield", equations.FirstYield(r.Last.State).Load, 0.25, 1e-3)
	// The plastic turn goes to 0.024, and back to −0.024.
	near(t, "plastic work", 2*equations.RecordOf(r.Last.State, 0).Dissipated, 10*3*0.024+250*0.024*0.024/2, 1e-3)
}

func TestFaultsOfCapacitiesAndHinges(t *testing.T) {
	for _, c := range []struct{ keyword, law, want string }{
		{"PLFBEAM", "SOFTHINGE BENDING 0 50 0.1", "too long for its hinge in bending"},
		{"PLFBEAM", "SOFTHINGE BENDING 0 50 0.1", "DIVIDE 7 1"},
		{"PLFBEAM", "SOFTHINGE TENSION 1e4 1e-9", "would not do"},
		{"PLFBEAM", "SOFTHINGE BENDING 50 0 5", "has no My'"},
		{"PLFBEAM", "SOFTHINGE SHEAR 50 0 0", "energy of SOFTHINGE must be positive"},
		{"PLFBEAM", "SOFTHINGE TENSION -1 1", "must be positive"},
		{"PLBEAM", bendingHinge, "takes no SOFTHINGE"},
		{"PLFBEAM", "CAPACITY RECT 0 0 0 0", "nothing would yield"},
		{"PLFBEAM", "CAPACITY RECT 1 0 1 -0.1", "must not be negative"},
		{"PLFBEAM", "CAPACITY RECT 1 1 1 0.1", "rigid in shear"},
		{"PLFBEAM", "ESTIFF 1 0 1000\nCAPACITY RECT 1 0 1 0", "strength in N, but no stiffness"},
		{"FBEAM", "CAPACITY RECT 1 1 1 0", "is planar"},
		{"FBEAMW", "CAPACITY CUBE 1 1 1 1 1 1 0", "no bimoment"},
	} {
		s := span{c.keyword, 1, 1}
		text := blocks(s.geometry()+clamp, s.with(c.law))
		line := fmt.Sprintf("test.dat:%d:", strings.Count(text[:strings.Index(text, c.law)+len(c.law)], "\n")+1)
		if _, err := keywords.Read("test.dat", []byte(text), keywords.Options{}); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), line) {
			t.Errorf("%s: %v lacks %q or %q", c.law, err, line, c.want)
		}
	}
	s := span{"PLFBEAM", 1, 1}
	build(t, blocks(s.geometry()+clamp+"DIVIDE 7 1", s.with("SOFTHINGE BENDING 0 50 0.1")))
	for _, text := range []string{blocks(s.geometry()+clamp+"DIVIDE 6 1", s.with("SOFTHINGE BENDING 0 50 0.1")), blocks(s.geometry()+clamp, s.with("SOFTHINGE TENSION 0 0"))} {
		if _, err := keywords.Read("test.dat", []byte(text), keywords.Options{}); err == nil {
			t.Errorf("this is accepted:\n%s", text)
		}
	}
}
