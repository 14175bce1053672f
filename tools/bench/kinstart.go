//go:build unix

package main

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"spacar/examples"
	"spacar/internal/benchmodel"
	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/keywords"
	"spacar/model"
)

// kinematicStart sets it against load stepping, on the driven steps alone.
func (r *rig) kinematicStart() {
	table("The kinematic start", "Model", "Steps", "Iterations, `OFF`", "`ON`", "Processor time, `OFF`", "`ON`", "Times faster", "Unasked")
	fourBar := func(pieces int, stroke float64) string {
		f := benchmodel.CrossHingeFourBar()
		f.Pieces, f.Stroke = pieces, stroke
		return f.Text("")
	}
	hinge, _ := examples.Find("crosshinge")
	for _, c := range []struct {
		name, text string
		steps      int
	}{
		{"Four-bar, 0.29 m", fourBar(4, 0.29), 1},
		{"The same, 16 beams a leaf", fourBar(16, 0.29), 1},
		{"Four-bar, 0.24 m", fourBar(4, 0.24), 1},
		{"Four-bar, 0.2 m", fourBar(4, 0.2), 1},
		{"Four-bar, 0.12 m", fourBar(4, 0.12), 1},
		{"Four-bar, 0.29 m", fourBar(4, 0.29), 4},
		{"Example `crosshinge`, 1.2 rad", strings.Replace(string(hinge.Files[0].Data), "angle  0.15", "angle 1.2", 1), 1},
		{"Stage", benchmodel.Stage(), 1},
		{"Stage", benchmodel.Stage(), 11},
	} {
		m, err := keywords.Read("bench.dat", []byte(c.text), keywords.Options{})
		if r.fail(err); r.err != nil {
			return
		}
		unasked := r.drive(m, model.KinematicStartAuto, c.steps).guessed
		off, on := stroke{time: math.Inf(1)}, stroke{time: math.Inf(1)}
		r.repeat(1, func() {
			off, on = off.orFaster(r.drive(m, model.KinematicStartOff, c.steps)), on.orFaster(r.drive(m, model.KinematicStartOn, c.steps))
		})
		if r.err != nil {
			return
		}
		if !slices.EqualFunc(off.x, on.x, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			r.fail(fmt.Errorf("%s: the kinematic start ends elsewhere", c.name))
		}
		row(c.name, strconv.Itoa(c.steps), strconv.Itoa(off.iterations), strconv.Itoa(on.iterations), seconds(off.time), seconds(on.time),
			fmt.Sprintf("%.2f", off.time/on.time), map[bool]string{true: "yes", false: "no"}[unasked])
	}
}

// A stroke is the cost and the end of a model's driven steps.
type stroke struct {
	time       float64
	iterations int
	guessed    bool
	x          []float64
}

func (s stroke) orFaster(other stroke) stroke {
	if other.time < s.time {
		return other
	}
	return s
}

// drive takes a model through its added load on one thread, from the equilibrium under the initial one.
func (r *rig) drive(m *model.Model, choice model.KinematicStart, steps int) (s stroke) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	m.Settings.KinematicStart = choice
	sys, st := statics.New(m, equations.Callbacks{}), equations.NewState(m)
	_, err := sys.Equilibrium(context.Background(), st)
	r.fail(err)
	count := func(_ *equations.State, effort statics.Effort) error {
		s.iterations, s.guessed = s.iterations+effort.Iterations, s.guessed || statics.Guessed(effort)
		return nil
	}
	runtime.GC()
	start := r.processorTime()
	last, err := sys.LoadInSteps(context.Background(), st, 1, steps, false, func() bool { return true }, count)
	s.time, s.x = r.processorTime()-start, st.X
	r.fail(err)
	r.fail(count(st, last))
	return s
}
