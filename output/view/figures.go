package view

import (
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"spacar/model"
	"spacar/output"
	"spacar/output/view/internal/figure"
	"spacar/output/view/internal/results"
	"spacar/output/view/internal/scene"
)

// Figures chooses what WriteFigures draws. Numbers count from 1.
type Figures struct {
	// SVG and PNG ask for each format.
	SVG, PNG bool
	// Modes lists the vibration and buckling modes. Nil takes those that the
	// drawing keywords name, or else the lowest four.
	Modes []int
	// Inputs and Outputs list the ports of the Bode plots; nil takes all.
	Inputs, Outputs []int
}

type namedFigure struct {
	name string
	figure.Figure
}

// WriteFigures draws the run's Bode plots, mode shapes and load path into the
// folder dir, and returns the paths written.
func (v *View) WriteFigures(ctx context.Context, dir string, choice Figures) ([]string, error) {
	bodes, err := v.bodeFigures(ctx, choice)
	if err != nil {
		return nil, err
	}
	shapes, err := v.shapeFigures(choice.Modes)
	if err != nil {
		return nil, err
	}
	path, err := v.pathFigures()
	if err != nil {
		return nil, err
	}
	figures := slices.Concat(bodes, shapes, path)
	if len(figures) == 0 {
		return nil, fmt.Errorf("%s: there is no state space, mode or load path to draw\nRun the model in mode 7, 8, 9 or 10 first", v.run.Name)
	}
	var paths []string
	for _, f := range figures {
		for _, format := range []struct {
			wanted bool
			ext    string
			write  func(io.Writer) error
		}{{choice.SVG, ".svg", f.WriteSVG}, {choice.PNG, ".png", f.WritePNG}} {
			if !format.wanted {
				continue
			}
			paths = append(paths, filepath.Join(dir, f.name+format.ext))
			if err := output.WriteFile(paths[len(paths)-1], format.write); err != nil {
				return nil, output.WriteError{Err: err}
			}
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return paths, nil
}

func (v *View) bodeFigures(ctx context.Context, choice Figures) (figures []namedFigure, err error) {
	t, err := v.run.Transfer(ctx, v.band)
	if err != nil {
		return nil, err
	}
	if t == nil {
		t = &results.Transfer{}
	}
	inputs, err := v.choosePorts("input", choice.Inputs, len(t.Inputs))
	if err != nil {
		return nil, err
	}
	outputs, err := v.choosePorts("output", choice.Outputs, len(t.Outputs))
	if err != nil {
		return nil, err
	}
	for _, in := range inputs {
		for _, out := range outputs {
			name := fmt.Sprintf("bode_u%d_y%d", in, out)
			title := fmt.Sprintf("%s:  %s  →  %s", v.run.Name, t.Inputs[in-1], t.Outputs[out-1])
			decibel, degrees := t.Channel(in-1, out-1)
			if !slices.ContainsFunc(decibel, func(v float64) bool { return !math.IsNaN(v) }) {
				figures = append(figures, namedFigure{name, figure.ZeroTransfer(title)})
				continue
			}
			figures = append(figures, namedFigure{name, figure.Bode(title, t.Hertz(), decibel, degrees)})
		}
	}
	return figures, nil
}

func (v *View) choosePorts(kind string, numbers []int, count int) ([]int, error) {
	for _, number := range numbers {
		if number < 1 || number > count {
			return nil, fmt.Errorf("%s: there is no %s %d to draw; the results have %d", v.run.Name, kind, number, count)
		}
	}
	if numbers == nil {
		for i := range count {
			numbers = append(numbers, i+1)
		}
	}
	return numbers, nil
}

func (v *View) shapeFigures(asked []int) (figures []namedFigure, err error) {
	run, drawing := v.run, &v.run.Model.Drawing
	vibration, buckling, err := run.Modes(asked...)
	if err != nil {
		return nil, err
	}
	x, err := run.Vector(run.States-1, results.Coordinates)
	if err != nil {
		return nil, err
	}
	s := scene.New(run.Model)
	state, missing := s.Motion(x), slices.Clone(asked)
	for _, mode := range slices.Concat(vibration, buckling) {
		kind, wanted := "vibration", drawing.VibrationModes
		if mode.Buckling {
			kind, wanted = "buckling", drawing.BucklingModes
		}
		if asked != nil {
			wanted = asked
		}
		if slices.Contains(wanted, mode.Number) || (wanted == nil && mode.Number <= 4) {
			shape := figure.Shape(run.Name+": "+mode.String(), s, drawing, state, s.Mode(x, mode.Shape))
			figures = append(figures, namedFigure{fmt.Sprintf("%s_%d", kind, mode.Number), shape})
			missing = slices.DeleteFunc(missing, func(number int) bool { return number == mode.Number })
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("%s: the results have no mode %d", run.Name, missing[0])
	}
	return figures, nil
}

func (v *View) pathFigures() ([]namedFigure, error) {
	run := v.run
	if run.States < 2 || run.Timed() {
		return nil, nil
	}
	leading, err := run.Leading()
	if err != nil {
		return nil, err
	}
	values, loads := make([]float64, run.States), make([]float64, run.States)
	drive, load, driven := run.Drive()
	if !driven {
		load = "load factor"
	}
	for state := range values {
		x, err := run.Vector(state, results.Coordinates)
		if err != nil {
			return nil, err
		}
		if values[state], loads[state] = x[leading], run.Load(state); driven {
			reactions, err := run.Vector(state, results.Reactions)
			if err != nil {
				return nil, err
			}
			loads[state] = reactions[drive]
		}
	}
	label := run.Model.Quantity(model.Variable{Index: leading}).String()
	return []namedFigure{{"load_path", figure.LoadPath(run.Name+": load path", label, load, values, loads, run.CriticalPoints())}}, nil
}
