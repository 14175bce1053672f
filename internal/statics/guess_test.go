package statics

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"spacar/internal/benchmodel"
	"spacar/internal/equations"
	"spacar/internal/toy"
	"spacar/keywords"
	"spacar/model"
)

var mechanisms = flag.Int("mechanisms", 25, "how many random mechanisms of each kind the kinematic start is tried on")

// An outcome is what the load steps of a model have come to.
type outcome struct {
	s          *Solver
	st         *equations.State
	iterations int
	guessed    bool
	// events lists the snaps, the unstable states and the failure.
	events string
}

func drive(t *testing.T, text string, choice model.KinematicStart, steps int) (o outcome) {
	t.Helper()
	m, err := keywords.Read("test.dat", []byte(text), keywords.Options{})
	toy.Must(t, err)
	m.Settings.KinematicStart = choice
	o.s, o.st = New(m, equations.Callbacks{}), equations.NewState(m)
	stable := true
	visit := func(st *equations.State, effort Effort) error {
		o.iterations, o.guessed = o.iterations+effort.Iterations, o.guessed || effort.guessed
		if effort.Snapped {
			o.events += fmt.Sprintf("snaps at %.4f; ", effort.SnappedAt)
		}
		if stable = o.s.Tangent(st).Instability() == 0; !stable {
			o.events += fmt.Sprintf("unstable at %.4f; ", st.Load)
		}
		return nil
	}
	effort, err := o.s.Equilibrium(t.Context(), o.st)
	if _ = visit(o.st, effort); err == nil {
		effort, err = o.s.LoadInSteps(t.Context(), o.st, 1, steps, false, func() bool { return stable }, visit)
		_ = visit(o.st, effort)
	}
	if err != nil {
		o.events += "fails"
	}
	return o
}

// agrees reports whether both met the same events, and ended in the same place unless they failed.
func (o outcome) agrees(other outcome) bool {
	return o.events == other.events && (strings.HasSuffix(o.events, "fails") || o.s.Distance(o.st.X, other.st.X) < 1e-7)
}

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

func eitherWay(r *rand.Rand, low, high float64) float64 {
	return math.Copysign(between(r, low, high), r.NormFloat64())
}

// randomFourBar may be driven through a fork or into a dead centre, and be loaded until it buckles.
func randomFourBar(r *rand.Rand) string {
	f := benchmodel.CrossHingeFourBar()
	f.Pieces, f.Length, f.Width, f.Thickness = 2+r.IntN(2), between(r, 0.03, 0.1), between(r, 0.015, 0.05), between(r, 3e-4, 1e-3)
	lean, scatter := between(r, -0.5, 0.5), []float64{0, 0.003, 0.15}[r.IntN(3)]
	for i := 1; i <= 2; i++ {
		f.Pivots[i][0] += lean + scatter*between(r, -1, 1)
		f.Pivots[i][1] += scatter * between(r, -1, 1)
	}
	if f.Crank, f.Stroke = r.IntN(3) > 0, eitherWay(r, 0.05, 0.3); f.Crank {
		f.Stroke = eitherWay(r, 0.3, 1.4)
	}
	euler := math.Pi * math.Pi * benchmodel.Young * f.Width * f.Thickness * f.Thickness * f.Thickness / 12 / (f.Length * f.Length)
	size := euler * math.Pow(10, between(r, -2, 1))
	return f.Text(fmt.Sprintf("%s 1 %g %g %g", []string{"XF", "DELXF"}[r.IntN(2)], size*r.NormFloat64(), size*r.NormFloat64(), 0.1*size*r.NormFloat64()))
}

// randomGuide is a planar shuttle on two leaves, which stand side by side or face each other at a slant.
// The stroke compresses those, so that they buckle or snap and are stable again beyond.
func randomGuide(r *rand.Rand) string {
	const pieces, length = 5, 0.1
	slant, stroke, far := between(r, 0, 0.03)*math.Pow(10, between(r, -1.5, 0)), between(r, 0.005, 0.06), [2]float64{0, -0.05}
	facing := r.IntN(2) == 0
	if facing {
		far, stroke = [2]float64{2*length + 0.02, 0}, slant*between(r, 0.2, 2.2)
	}
	var b strings.Builder
	for leaf, root := range [2][2]float64{{}, far} {
		toward := length
		if facing && leaf == 1 {
			toward = -length
		}
		first := 2*(pieces+1)*leaf + 1
		for i := range pieces + 1 {
			node, part := first+2*i, float64(i)/pieces
			fmt.Fprintf(&b, "X %d %g %g\n", node, root[0]+part*toward, root[1]+part*slant)
			if i > 0 {
				fmt.Fprintf(&b, "PLBEAM %d %d %d %d %d\nRLSE %[1]d\n", pieces*leaf+i, node-2, node-1, node, node+1)
			}
		}
		fmt.Fprintf(&b, "FIX %d\nFIX %d\n", first, first+1)
	}
	b.WriteString("PLBEAM 11 11 12 23 24\nINPUTX 11 2\n")
	if r.IntN(2) == 0 {
		b.WriteString("FIX 12\n")
	}
	b.WriteString("END\nHALT\n")
	stiffness := math.Pow(10, between(r, 5, 6.5))
	for el := 1; el <= 2*pieces; el++ {
		fmt.Fprintf(&b, "ESTIFF %d %g 0.02\n", el, stiffness)
	}
	fmt.Fprintf(&b, "DELINPX 11 2 %g\n%s 11 %g 0\nEND\nEND\n", -stroke, []string{"XF", "DELXF"}[r.IntN(2)], -math.Pow(10, between(r, 0, 2.5)))
	return b.String()
}

func TestKinematicStartEndsAsLoadSteppingDoes(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) string{"four-bar": randomFourBar, "guide": randomGuide} {
		guessed, eventful := 0, 0
		for seed := range *mechanisms {
			r := rand.New(rand.NewPCG(uint64(seed), 15))
			text, steps := draw(r), 1+r.IntN(3)/2
			want := drive(t, text, model.KinematicStartOff, steps)
			if want.events != "" {
				eventful++
			}
			got := drive(t, text, []model.KinematicStart{model.KinematicStartOn, model.KinematicStartAuto}[seed%3/2], steps)
			if got.guessed {
				guessed++
			}
			if !got.agrees(want) {
				t.Errorf("%s %d ends %.1e from load stepping, with %q for %q", name, seed, want.s.Distance(got.st.X, want.st.X), got.events, want.events)
			}
		}
		if t.Logf("%s: %d guessed, and %d snap, buckle or fail", name, guessed, eventful); guessed < *mechanisms/10 || eventful < *mechanisms/25 {
			t.Errorf("the %ss try too little", name)
		}
	}
}

func TestKinematicStartIsUnaskedOnlyForALargeStep(t *testing.T) {
	text := benchmodel.CrossHingeFourBar().Text("")
	plain, large := drive(t, text, model.KinematicStartOff, 1), drive(t, text, model.KinematicStartAuto, 1)
	if plain.guessed || !large.guessed || large.iterations >= plain.iterations || plain.s.Distance(large.st.X, plain.st.X) > 1e-12 {
		t.Errorf("%d iterations with the guess, and %d without", large.iterations, plain.iterations)
	}
	plain, small := drive(t, text, model.KinematicStartOff, 4), drive(t, text, model.KinematicStartAuto, 4)
	if small.s.guesser != (guesser{}) || small.iterations != plain.iterations || !slices.Equal(small.st.X, plain.st.X) {
		t.Error("small steps must not notice the kinematic start")
	}
}

func TestKinematicStartServesStartValues(t *testing.T) {
	text := strings.Replace(benchmodel.CrossHingeFourBar().Text(""), "DELINPX 1 1 0.29", "INPUTX 1 1 0.49", 1)
	plain, got := drive(t, text, model.KinematicStartOff, 1), drive(t, text, model.KinematicStartAuto, 1)
	if got.s.guesser.bones == nil || got.iterations >= plain.iterations || plain.s.Distance(got.st.X, plain.st.X) > 1e-12 {
		t.Errorf("%d iterations with the guess, and %d without", got.iterations, plain.iterations)
	}
}

// A leaning parallelogram lies flat after 0.64 rad, where its two assemblies meet.
func TestKinematicStartLeavesAForkToLoadStepping(t *testing.T) {
	f := benchmodel.CrossHingeFourBar()
	f.Pivots[1][0], f.Pivots[2][0], f.Crank, f.Stroke = 0.4, 0.8, true, -1
	plain, got := drive(t, f.Text(""), model.KinematicStartOff, 1), drive(t, f.Text(""), model.KinematicStartOn, 1)
	if got.guessed || !got.s.guesser.givenUp || got.events != plain.events || !slices.Equal(got.st.X, plain.st.X) {
		t.Errorf("guessed %v, with %q for %q", got.guessed, got.events, plain.events)
	}
}

func TestKinematicStartKeepsItsAssemblyBesideAFork(t *testing.T) {
	r := rand.New(rand.NewPCG(256, 15))
	text := randomFourBar(r)
	if got := drive(t, text, model.KinematicStartAuto, 1); !got.guessed || !got.agrees(drive(t, text, model.KinematicStartOff, 16)) {
		t.Errorf("guessed %v, and ends in %v", got.guessed, got.st.X[:3])
	}
}

// These linkages come near a fork, beyond which a long step finds their other assembly.
func TestOneLoadStepKeepsItsAssemblyBesideAFork(t *testing.T) {
	for _, seed := range []uint64{206, 248, 256, 472} {
		text := randomFourBar(rand.New(rand.NewPCG(seed, 15)))
		if got := drive(t, text, model.KinematicStartOff, 1); !got.agrees(drive(t, text, model.KinematicStartOff, 16)) {
			t.Errorf("four-bar %d ends in %v", seed, got.st.X[:3])
		}
	}
}

// This linkage buckles in the narrow stretch where it is nearly flat.
func TestKinematicStartDoesNotStepOverANarrowInstability(t *testing.T) {
	text := randomFourBar(rand.New(rand.NewPCG(590, 15)))
	if drive(t, text, model.KinematicStartOff, 8).events == "" {
		t.Fatal("short steps meet nothing")
	}
	if got := drive(t, text, model.KinematicStartOn, 2); !got.s.guesser.givenUp || !got.agrees(drive(t, text, model.KinematicStartOff, 2)) {
		t.Error("the guess has gone through")
	}
}

func TestKinematicStartStaysOutOfHistoryAndContact(t *testing.T) {
	for why, def := range map[string]model.Definition{"history": toy.Plastic(1), "contact": toy.Colliding()} {
		m := toy.Build(t, def)
		s := New(m.WithClasses(map[model.Variable]model.Class{m.DOFs()[0]: model.Prescribed}), equations.Callbacks{})
		if err := s.CanGuess(); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("a model with %s: %v", why, err)
		}
	}
}
