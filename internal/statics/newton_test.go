package statics

import (
	"math"
	"testing"

	"spacar/internal/equations"
	"spacar/internal/toy"
	"spacar/model"
)

// after returns the convergence test after some whole steps, at a displacement of 1.
func after(settings model.Settings, steps ...float64) *convergence {
	c := newConvergence(settings, false)
	for i, size := range steps {
		c.record(i, stride{size: size, fraction: 1}, 1, 1, 0)
	}
	return &c
}

func TestConvergenceStopsAfterANegligibleStep(t *testing.T) {
	if after(model.Settings{}, 1, 1e-4).reached(0, 1) || !after(model.Settings{}, 1, 1e-4, 1e-10).reached(1, 1) {
		t.Error("the default tolerance is not between 1e-4 and 1e-10")
	}
	if after(model.Settings{Tolerance: 1e-11}, 1, 1e-10).reached(0, 1) || after(model.Settings{Tolerance: 0.1}, 1, 1e-4).reached(0, 1) {
		t.Error("the settings must tighten the tolerance, and never loosen it")
	}
	for _, short := range []stride{{size: 1e-12, fraction: 0.5}, {size: 1e-12, fraction: 1, restrained: true}} {
		c := after(model.Settings{}, 1)
		if c.record(1, short, 1, 1, 0); c.reached(1, 1) {
			t.Errorf("%+v is short only because it was held back", short)
		}
	}
}

// A badly conditioned model's steps stop shrinking above the tolerance.
func TestConvergenceStopsOnNoiseOnlyWhenBalanced(t *testing.T) {
	if noisy := after(model.Settings{}, 1, 1e-7, 9e-8); !noisy.reached(1e-12, 1) || noisy.reached(1e-3, 1) {
		t.Error("stalled steps must end a balanced state, and no other")
	}
}

func TestLinearConvergenceAsksForExactSolves(t *testing.T) {
	if !after(model.Settings{}, 1, 0.1, 0.02, 8e-3, 4e-3, 2e-3).slow || after(model.Settings{}, 1, 0.8, 0.5, 0.1, 1e-2, 1e-4).slow {
		t.Error("slow is not told from quadratic")
	}
}

// firstStride returns the first Newton step of a model, as a limiter leaves it.
func firstStride(t *testing.T, limit limiter, blocks ...string) (*Solver, stride) {
	m := toy.Read(t, blocks...)
	s, st := New(m, equations.Callbacks{}), equations.NewState(m)
	toy.Must(t, s.Prescribe(st))
	_, err := s.static.Residual(st)
	toy.Must(t, err)
	s.static.Solve(st, false)
	step, err := limit.shorten(s, st, s.DrivesPending(st))
	toy.Must(t, err)
	return s, step
}

const hinge = "PLTOR 1 1 2\nFIX 1\n"

func TestLimiterCutsALargeTurn(t *testing.T) {
	_, loaded := firstStride(t, limiter{}, hinge+"DYNE 1", "ESTIFF 1 1 XF 2 6")
	toy.Near(t, "under a load", loaded.fraction, loadTurn/6, 1e-12)
	toy.Near(t, "cut of the load step", loaded.tooLong(0), 0.9*loadTurn/6, 1e-12)
	if loaded.tooLong(2) != 0 || loaded.tooLong(4) == 0 {
		t.Error("only the first iterations may go on with a part of their step")
	}
	_, driven := firstStride(t, limiter{}, hinge+"INPUTE 1", "INPUTE 1 1 1")
	toy.Near(t, "under a drive", driven.fraction, driveTurn, 1e-12)
}

// Nothing resists a level pendulum, so its plain step is endless.
func TestLimiterRestrainsWhatNothingResists(t *testing.T) {
	level := []string{"PLRBEAM 1 1 2 3\nX 3 2 0\nFIX 1\nDYNX 2", "XM 3 5\nGRAVITY 0 -8"}
	s, step := firstStride(t, limiter{}, level...)
	if !step.restrained || step.fraction != 1 || !(s.static.DX[2] < 0 && step.turn <= driveTurn) {
		t.Errorf("the step %+v turns by %g", step, s.static.DX[2])
	}
	if _, step := firstStride(t, limiter{onPath: true}, level...); step.restrained {
		t.Error("a step along a path is restrained")
	}
	st := equations.NewState(s.Model())
	_, err := s.Equilibrium(t.Context(), st)
	toy.Must(t, err)
	toy.Near(t, "angle", st.X[2], -math.Pi/2, 1e-9)
}

// The limit load of this truss is 2.960518.
const shallow = "PLTRUSS 1 1 2\nPLTRUSS 2 2 3\nX 2 1 0.2\nX 3 2 0\nFIX 1\nFIX 3\nRLSE 1\nRLSE 2\nDYNX 2"

// A rigid bar on a spring, which buckles at a force of 1.
const column = "PLTOR 1 1 2\nPLRBEAM 2 3 2 4\nX 4 1 0\nFIX 1\nFIX 3\nDYNE 1"

func TestWatchSeesAStepLeaveTheStablePath(t *testing.T) {
	const springs = "ESTIFF 1 1000\nESTIFF 2 1000\n"
	for _, c := range []struct {
		name, kinematics, dynamics string
		jumped, endsUnstable       bool
	}{
		{"below the limit", shallow, springs + "XF 2 0 -2", false, false},
		{"snapped through", shallow, springs + "XF 2 0 -50", true, false},
		{"below the buckling load", column, "ESTIFF 1 1 XF 4 -0.5 1e-3", false, false},
		{"straight beyond it", column, "ESTIFF 1 1 XF 4 -2 1e-3", true, true},
	} {
		m := toy.Read(t, c.kinematics, c.dynamics)
		s, before, st := New(m, equations.Callbacks{}), equations.NewState(m), equations.NewState(m)
		try, err := s.equilibrate(t.Context(), st, s.static.Solve, limiter{})
		if err != nil || try.failure != nil {
			t.Fatal(c.name, err, try.failure)
		}
		if jumped := s.watch.mayHaveJumped(s, before, try.iterations); jumped != c.jumped || s.watch.endsUnstable != c.endsUnstable {
			t.Errorf("%s: jumped %v, unstable %v", c.name, jumped, s.watch.endsUnstable)
		}
	}
}

func TestWatchIsBlindWhereWanderingMeansNothing(t *testing.T) {
	for _, blind := range []bool{false, true} {
		var w stabilityWatch
		w.see(0, 0.1, nil, false, blind)
		w.see(1, 0.2, nil, false, false)
		if w.mayHaveJumped(New(toy.Read(t, hinge+"DYNE 1"), equations.Callbacks{}), nil, 2) == blind {
			t.Errorf("a growing step is judged wrongly when blind is %v", blind)
		}
	}
}
