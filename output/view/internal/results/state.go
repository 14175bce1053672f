package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/inelastic"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/stress"
)

// Record names a vector that the states may hold.
type Record struct {
	Name string
	// ByDeformation tells that it is ordered as e, and not as x.
	ByDeformation bool
}

// The vectors of a state.
var (
	Coordinates   = Record{"X", false}
	Velocities    = Record{"XD", false}
	Accelerations = Record{"XDD", false}
	AppliedForces = Record{"FX", false}
	Reactions     = Record{"FXT", false}
	Deformations  = Record{"E", true}
	Stresses      = Record{"SIG", true}
)

// Vector returns a vector of a state, from 0, in the model's order. What the
// files lack is zero, but for the coordinates.
func (r *Run) Vector(state int, record Record) ([]float64, error) {
	places, length := r.xPlaces, len(r.Model.XClass)
	if record.ByDeformation {
		places, length = r.ePlaces, len(r.Model.EClass)
	}
	switch {
	case !r.Solved && record == Coordinates:
		return slices.Clone(r.Model.X0), nil
	case !r.Solved || (record != Coordinates && !stores(r.data, record.Name)):
		return make([]float64, length), nil
	}
	values, err := r.read(state, record.Name, places)
	if err == nil && record == Reactions && r.made.LoadsInReactions {
		var loads []float64
		loads, err = r.Vector(state, AppliedForces)
		for i, load := range loads {
			values[i] -= load
		}
	}
	return values, err
}

func (r *Run) read(state int, name string, places []int) ([]float64, error) {
	stored, err := r.data.Read(state, name)
	if err != nil {
		return nil, err
	}
	values, ok := gather(stored.Reals, places)
	if !ok {
		return nil, fmt.Errorf("%s.sbd: %s of state %d is too short or not finite\nRun the model again", r.base, name, state+1)
	}
	return values, nil
}

func gather(stored []float64, places []int) ([]float64, bool) {
	values := make([]float64, len(places))
	for i, place := range places {
		if place >= len(stored) {
			return nil, false
		}
		values[i] = stored[place]
	}
	return values, vec.Finite(values...)
}

// State returns what the recovery of stresses needs of a state.
func (r *Run) State(number int) (state stress.State, err error) {
	read := func(record Record) []float64 {
		values, readErr := r.Vector(number, record)
		err = cmp.Or(err, readErr)
		return values
	}
	state = stress.State{X: read(Coordinates), E: read(Deformations), Sigma: read(Stresses)}
	// In an equilibrium, the original's accelerations are what its iteration left unbalanced.
	if v := read(Velocities); r.Mode < 7 || vec.AnyNonZero(v) {
		state.V, state.A = v, read(Accelerations)
	}
	if err == nil {
		state.Inelastic, err = r.Inelastic(number)
	}
	return state, err
}

// Recovery returns nil if the run has no states, or no beam has a section.
func (r *Run) Recovery(theory stress.Options) *stress.Recovery {
	if !r.Solved || !stores(r.data, Stresses.Name) {
		return nil
	}
	if inelastic.Any(r.Model) && !r.CanYield() {
		r.Warn("no stress is given: the model can yield, and only the sbx file of its run tells the stress then")
		return nil
	}
	recovery := stress.New(r.weighed(), theory)
	if theory.Refined || recovery == nil {
		return recovery
	}
	// The stored peak tells whether the run had the refined theory.
	last := r.States - 1
	stored, known := r.PeakStress(last)
	if state, err := r.State(last); known && err == nil && differ(recovery.Peak(state).VonMises, stored) {
		theory.Refined = true
		if refined := stress.New(r.weighed(), theory); !differ(refined.Peak(state).VonMises, stored) {
			return refined
		}
	}
	return recovery
}

// WarnOfDoubts passes on the reasons to distrust the stresses of a recovery.
func (r *Run) WarnOfDoubts(recovery *stress.Recovery) {
	for _, doubt := range recovery.Doubts() {
		r.Warn("%s", doubt)
	}
}

// Time returns the time of a state, which is zero all along a static run.
func (r *Run) Time(state int) float64 {
	if !r.Solved {
		return 0
	}
	t, _ := scalar(r.data, state, "T")
	return t
}

// Timed tells whether the states follow each other in time, and not in load.
func (r *Run) Timed() bool { return r.Time(r.States-1) > r.Time(0) }

// Abscissa returns the time of a state, or in a static run its number from 1.
func (r *Run) Abscissa(state int) float64 {
	if r.Timed() {
		return r.Time(state)
	}
	return float64(state + 1)
}

// Load returns the fraction of the added load in a state of a static run.
func (r *Run) Load(state int) float64 {
	if load, ok := scalar(r.extra, state, "LOAD"); ok {
		return load
	}
	// The original takes equal steps, and stores fewer if it fails.
	return float64(state) / float64(max(r.data.States-1, r.Model.Settings.LoadSteps, 1))
}

// PeakStress returns the largest von Mises stress of a state, if the run stored it.
func (r *Run) PeakStress(state int) (float64, bool) { return scalar(r.extra, state, "SMAX") }

// Contact returns a row of a record of contact.
func (r *Run) Contact(state int, name string, group int) (float64, bool) {
	if !stores(r.extra, name) {
		return 0, false
	}
	record, err := r.extra.Read(state, name)
	if err != nil || group >= len(record.Reals) {
		return 0, false
	}
	return record.Reals[group], vec.Finite(record.Reals[group])
}

// A ContactForce is the sum of those on an element, an index into the model's, with the mean point at which they act.
type ContactForce struct {
	Element      int
	Force, Point r3.Vec
}

// ContactForces returns those of a state.
func (r *Run) ContactForces(state int) (forces []ContactForce, _ error) {
	if !stores(r.extra, "CELM") {
		return nil, nil
	}
	record, err := r.extra.Read(state, "CELM")
	if err != nil {
		return nil, err
	}
	for i, el := range r.Model.Elements {
		if 6*el.Number > len(record.Reals) {
			break
		}
		row := record.Reals[6*(el.Number-1):][:6]
		if force := vec.Point(row[:3]); force != (r3.Vec{}) && vec.Finite(row...) {
			forces = append(forces, ContactForce{i, force, vec.Point(row[3:])})
		}
	}
	return forces, nil
}

// CriticalPoint is a state at which the stiffness is singular.
type CriticalPoint struct {
	State       int // from 0
	Load        float64
	Bifurcation bool // or else a limit point
}

// Kind returns "limit point" or "bifurcation".
func (c CriticalPoint) Kind() string {
	if c.Bifurcation {
		return "bifurcation"
	}
	return "limit point"
}

// CriticalPoints returns those that the run found on its load path.
func (r *Run) CriticalPoints() []CriticalPoint {
	var points []CriticalPoint
	table := constant(r.extra, "CRIT")
	for number := 1; number <= table.Rows; number++ {
		if v := row(table, table.Reals, number); len(v) >= 3 && vec.Finite(v...) && 1 <= v[0] && v[0] <= float64(r.States) {
			points = append(points, CriticalPoint{int(v[0]) - 1, v[1], v[2] == 2})
		}
	}
	return points
}

// Sample returns about limit evenly spread states, or all if there are no more.
// The first, the last, the critical ones, the most stressed and those at which the load turns back are among them.
func (r *Run) Sample(limit int) []int {
	count := min(max(limit, 2), r.States)
	states := make([]int, count)
	for i := 1; i < count; i++ {
		states[i] = int(math.Round(float64(i) * float64(r.States-1) / float64(count-1)))
	}
	if count == r.States {
		return states
	}
	for _, point := range r.CriticalPoints() {
		states = append(states, point.State)
	}
	worst, highest := 0, 0.0
	for state := range r.States {
		if peak, _ := r.PeakStress(state); peak > highest {
			worst, highest = state, peak
		}
	}
	states = append(append(states, worst), r.turns(count)...)
	slices.Sort(states)
	return slices.Compact(states)
}

// Leading returns the place in x of the coordinate that best tells how the run
// went: the position that moves most, if possible one that is loaded or driven.
func (r *Run) Leading() (int, error) {
	m := r.Model
	travel, acted := make([]float64, len(m.X0)), make([]bool, len(m.X0))
	for _, state := range r.Sample(50) {
		x, err := r.Vector(state, Coordinates)
		if err != nil {
			return 0, err
		}
		forces, err := r.Vector(state, AppliedForces)
		if err != nil {
			return 0, err
		}
		for i := range x {
			travel[i] = max(travel[i], math.Abs(x[i]-m.X0[i]))
			acted[i] = acted[i] || forces[i] != 0 || m.XClass[i] == model.Prescribed
		}
	}
	leading, best := 0, -1.0
	for _, node := range m.Nodes {
		for i := node.Start; i < node.Start+node.Kind.Size(); i++ {
			weight := 1.0
			if !node.Kind.IsPosition() {
				weight = 1e-9
			} else if acted[i] {
				weight = 3
			}
			if weight*travel[i] > best {
				leading, best = i, weight*travel[i]
			}
		}
	}
	return leading, nil
}
