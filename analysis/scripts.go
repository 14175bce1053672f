package analysis

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/callback"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// Scripts runs the functions that a model's USERINP and USERSIG name, in one
// MATLAB or Octave process. They are found beside the model's file.
type Scripts struct {
	m                         *model.Model
	session                   *callback.Session
	layout                    model.Layout
	dir, motionName, loadName string
	// state is what USERSIG is given, in the order of the result files.
	state callback.State
}

// StartScripts starts "octave", "matlab" or the interpreter at a path, if the
// model names any function. That runs the model's author's code.
func StartScripts(ctx context.Context, interpreter string, m *model.Model) (*Scripts, error) {
	s := &Scripts{m: m, layout: m.Layout(), dir: filepath.Dir(m.Origin.File)}
	s.motionName, s.loadName = s.spelling(m.Settings.MotionCallback.Name), s.spelling(m.Settings.StressCallback.Name)
	if m.Settings.MotionCallback.Name == "" && m.Settings.StressCallback.Name == "" {
		return s, nil
	}
	lnp, le := output.Locations(m, s.layout)
	c := m.Counts()
	s.state = callback.State{
		LNP: slices.Collect(slices.Chunk(lnp.Ints, lnp.Cols)), LE: slices.Collect(slices.Chunk(le.Ints, le.Cols)),
		X: make([]float64, c.NX()), XD: make([]float64, c.NX()), E: make([]float64, c.NE()), ED: make([]float64, c.NE()),
	}
	var err error
	s.session, err = callback.Start(ctx, interpreter, s.dir)
	return s, err
}

// spelling returns a function's name as its file beside the model has it: case
// is free in a .dat file, and not in MATLAB.
func (s *Scripts) spelling(name string) string {
	files, _ := os.ReadDir(s.dir) // the function may as well be on the interpreter's path
	found := name
	for _, file := range files {
		if stem, isScript := strings.CutSuffix(file.Name(), ".m"); isScript && stem == name {
			return name
		} else if isScript && strings.EqualFold(stem, name) {
			found = stem
		}
	}
	return found
}

// Callbacks returns the functions, for Options.
func (s *Scripts) Callbacks() solver.Callbacks {
	var c solver.Callbacks
	if s.m.Settings.MotionCallback.Name != "" {
		c.Motion = s.motion
	}
	if s.m.Settings.StressCallback.Name != "" {
		c.Load = s.load
	}
	return c
}

// Close ends the interpreter.
func (s *Scripts) Close() error {
	if s.session == nil {
		return nil
	}
	return s.session.Close()
}

// variable finds the quantity that a returned row starts with.
func (s *Scripts) variable(function string, deformation bool, row []float64) (model.Variable, error) {
	q := model.Quantity{Deformation: deformation, Number: int(row[0]), Index: int(row[1])}
	v, found := s.m.Find(q)
	switch {
	case slices.ContainsFunc(row, func(value float64) bool { return math.IsNaN(value - value) }):
		return v, fmt.Errorf("%s returns the row %v, which is not finite", function, row)
	case !found || float64(q.Number) != row[0] || float64(q.Index) != row[1]:
		return v, fmt.Errorf("%s returns the row %v, but the model has no %v", function, row, q)
	}
	return v, nil
}

func (s *Scripts) motion(t float64, target *solver.Motion) error {
	settings := s.m.Settings
	name, step := s.motionName, 0
	if settings.Duration > 0 {
		step = int(math.Ceil((t-settings.StartTime)/settings.Duration*float64(settings.TimeSteps) - 1e-9))
	}
	e, x, err := s.session.Input(name, t, step)
	if err != nil {
		return err
	}
	for side, rows := range [][][5]float64{x, e} {
		for _, row := range rows {
			v, err := s.variable(name, side == 1, row[:])
			if err != nil {
				return err
			}
			if s.m.Class(v) != model.Prescribed {
				return fmt.Errorf("%s moves %v, which is not declared with INPUTX or INPUTE", name, s.m.Quantity(v))
			}
			target.Set(v, row[2], row[3], row[4])
		}
	}
	return nil
}

func (s *Scripts) load(st *solver.State, force, stress []float64) error {
	name := s.loadName
	s.state.T = st.Time
	for i, place := range s.layout.X {
		s.state.X[place], s.state.XD[place] = st.X[i], st.V[i]
	}
	for k, place := range s.layout.E {
		s.state.E[place], s.state.ED[place] = st.E[k], st.ED[k]
	}
	sig, f, err := s.session.Stress(name, s.state)
	if err != nil {
		return err
	}
	for side, rows := range [][][3]float64{f, sig} {
		for _, row := range rows {
			v, err := s.variable(name, side == 1, row[:])
			if err != nil {
				return err
			}
			[...][]float64{force, stress}[side][v.Index] += row[2]
		}
	}
	return nil
}
