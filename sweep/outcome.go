package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/analysis"
	"spacar/element"
	"spacar/internal/mesh"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// outcome is a design's result, with what was gathered from the states on the way.
type outcome struct {
	*analysis.Result
	size float64
	// last and least hold the directional stiffnesses, probe after probe.
	last, least []float64
	// drives are the prescribed variables that the load steps move.
	drives []model.Variable
	// first holds what the drive needs of the first state.
	first *output.Frame
	// remarks go before the run's notes.
	remarks []string
}

// driveState is the position of a drive, and the force that it exerts.
type driveState struct{ position, force float64 }

func newOutcome(m *model.Model) *outcome {
	return &outcome{size: solver.ScaleOf(m).Size, drives: drivesOf(m)}
}

func drivesOf(m *model.Model) []model.Variable {
	var drives []model.Variable
	m = m.Whole()
	for _, motion := range m.Motions {
		if motion.Increment != 0 && m.Class(motion.Variable) == model.Prescribed {
			drives = append(drives, motion.Variable)
		}
	}
	return drives
}

func (o *outcome) observe(f *output.Frame) error {
	o.last = o.last[:0]
	for _, support := range f.Supports {
		o.last = appendStiffnesses(o.last, support.Compliance, o.size)
	}
	if o.first == nil {
		st := *f.State
		o.least, o.first = append(o.least, o.last...), &output.Frame{State: &st}
		if len(o.drives) == 1 {
			for _, part := range []*[]float64{&st.X, &st.E, &st.ED, &st.Sigma, &st.Target.E, &st.Target.ED} {
				*part = slices.Clone(*part)
			}
			o.first.Balance = &solver.Balance{Reaction: slices.Clone(f.Balance.Reaction)}
		}
	}
	for i := range min(len(o.least), len(o.last)) {
		o.least[i] = min(o.least[i], o.last[i])
	}
	return nil
}

// appendStiffnesses adds k = 1/C_ii of each direction: the load per displacement
// while the other directions are left free. It is +Inf where C_ii is round-off.
func appendStiffnesses(k []float64, c linearize.Matrix, size float64) []float64 {
	translations := (c.Rows + 3) / 3 // 2 of 3, or 3 of 6
	scaled := func(i int) float64 {
		if i < translations {
			return math.Abs(c.At(i, i)) / (size * size)
		}
		return math.Abs(c.At(i, i))
	}
	roundOff := 0.0
	for i := range c.Rows {
		if !math.IsInf(scaled(i), 0) {
			roundOff = max(roundOff, 1e-15*scaled(i))
		}
	}
	for i := range c.Rows {
		if scaled(i) <= roundOff {
			k = append(k, math.Inf(1))
		} else {
			k = append(k, 1/c.At(i, i))
		}
	}
	return k
}

func (o *outcome) driveIn(f *output.Frame) driveState {
	v := o.drives[0]
	q := o.read(v, f)
	if v.Deformation {
		system, force := solver.NewSystem(o.Model, solver.Callbacks{}), 0.0
		_, shape := o.Model.Terms(v)
		for _, t := range shape {
			// A positive stress shortens, so the force along the deformation is its opposite.
			force -= t.Weight * system.Actuation(f.State, f.Balance, t.Variable)
		}
		return driveState{q, force}
	}
	force := f.Balance.Reaction[v.Index]
	if o.Model.Nodes[o.Model.Owner(v)].Kind != element.Orientation {
		return driveState{q, force}
	}
	// An Euler parameter is q = sin(θ/2), and the moment does the same work: M dθ = Q dq.
	return driveState{2 * math.Asin(q), force * math.Sqrt(1-q*q) / 2}
}

var errLastStateOnly = errors.New("results over the stroke need its states: give ITERSTEP, or use mode 10")

func (o *outcome) stiffness(index int, least bool) (float64, error) {
	switch {
	case index >= len(o.last) || index >= len(o.least):
		return 0, errors.New("the run gave no stiffness")
	case !least:
		return o.last[index], nil
	case o.first.Load != 0:
		return 0, errLastStateOnly
	}
	return o.least[index], nil
}

func (o *outcome) driveForce() (float64, error) {
	if len(o.drives) != 1 {
		return 0, fmt.Errorf("results of the drive need one DELINPX or DELINPE that is not zero, and there are %d", len(o.drives))
	}
	return o.driveIn(o.Last).force, nil
}

// lastDriveForce is 0 for a design without a drive.
func (o *outcome) lastDriveForce() float64 {
	force, _ := o.driveForce()
	return force
}

// driveStiffness is the secant over the stroke, in which a constant load cancels.
func (o *outcome) driveStiffness() (float64, error) {
	switch _, err := o.driveForce(); {
	case err != nil:
		return 0, err
	case o.first.Load != 0:
		return 0, errLastStateOnly
	}
	start, end := o.driveIn(o.first), o.driveIn(o.Last)
	if end.position == start.position {
		return 0, errors.New("the drive does not move, so it has no stiffness")
	}
	return (end.force - start.force) / (end.position - start.position), nil
}

func (o *outcome) frequency(n int) (float64, error) {
	if n > len(o.Frequencies) {
		return 0, fmt.Errorf("the model has only %d frequencies", len(o.Frequencies))
	}
	return o.Frequencies[n-1], nil
}

// buckling is +Inf if no multiple of the load gives that mode.
func (o *outcome) buckling(n int) (float64, error) {
	switch {
	case o.BucklingFactors == nil:
		return 0, errors.New("the run gave no buckling factors")
	case n > len(o.BucklingFactors):
		return math.Inf(1), nil
	}
	return o.BucklingFactors[n-1], nil
}

// stability is the multiple of the load up to which the model is stable. Of one that flutters already, that is not known.
func (o *outcome) stability() (float64, error) {
	factor, err := o.buckling(1)
	switch {
	case o.UnstableFrom > 0:
		return o.UnstableFrom, nil
	case err == nil && o.Unstable && factor >= 1:
		return 0, errors.New("the model is unstable already, at a factor that is not known")
	}
	return factor, err
}

func (o *outcome) stress() (float64, error) {
	if o.Peak == nil {
		return 0, errors.New("the run gave no stress")
	}
	return o.Peak.VonMises, nil
}

func (o *outcome) value(q model.Quantity) (float64, error) {
	v, found := o.Model.Find(q)
	if !found || o.Last == nil {
		return 0, errors.New("this design lacks a coordinate or deformation that was asked for")
	}
	return o.read(v, o.Last), nil
}

// read takes the deformation of a divided beam over all its pieces.
func (o *outcome) read(v model.Variable, f *output.Frame) (value float64) {
	measure, _ := o.Model.Terms(v)
	for _, t := range measure {
		value += t.Weight * t.Pick(f.X, f.E)
	}
	return value
}

// change is the size of a quantity's change from its start, raised above the round-off that a still one has.
func (o *outcome) change(q model.Quantity) float64 {
	v, found := o.Model.Find(q)
	if !found {
		return 0
	}
	start, unit := 0.0, o.size
	if !v.Deformation {
		start, unit = o.Model.X0[v.Index], solver.Units(o.Model, o.size)[v.Index]
	}
	return math.Hypot(o.read(v, o.Last)-start, 1e-8*unit)
}

// meshError is the largest that is estimated for any answer.
func (o *outcome) meshError() (float64, error) {
	if o.MeshError == nil {
		return 0, errors.New("the mesh error is not known")
	}
	list := mesh.List(*o.MeshError)
	return mesh.Largest(list[:]...), nil
}
