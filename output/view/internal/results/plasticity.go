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
)

// CanYield tells whether the states say what yielding has done.
func (r *Run) CanYield() bool { return r.Solved && stores(r.extra, "PELM") && stores(r.extra, "PSEC") }

// Inelastic returns what it has done in a state.
func (r *Run) Inelastic(state int) (inelastic.State, error) {
	if !r.CanYield() {
		return nil, nil
	}
	elements, err := r.extra.Read(state, "PELM")
	sections, other := r.extra.Read(state, "PSEC")
	if err = cmp.Or(err, other); err != nil {
		return nil, err
	}
	s, ok := inelastic.FromRows(r.Model, elements.Reals, sections.Reals)
	if !ok {
		return nil, fmt.Errorf("%s.sbx: PELM or PSEC of state %d is damaged\nRun the model again", r.base, state+1)
	}
	return s, nil
}

// finding returns the first n numbers of a constant, or nil if it has fewer.
func (r *Run) finding(name string, n int) []float64 {
	if values := constant(r.extra, name).Reals; len(values) >= n {
		return values[:n]
	}
	return nil
}

// weighed returns the model with the weight that it carried. A collapse under the initial load stores one state, at a part of it.
func (r *Run) weighed() *model.Model {
	collapse := r.finding("COLL", 1)
	if collapse == nil || !(collapse[0] < 1) {
		return r.Model
	}
	lighter := *r.Model
	lighter.Gravity = r3.Scale(collapse[0], lighter.Gravity)
	return &lighter
}

// Collapsed tells whether the last state is the last equilibrium before a collapse.
func (r *Run) Collapsed() bool { return r.finding("COLL", 1) != nil }

// A Flow is a part of the mechanism of a collapse, in the author's element.
type Flow struct {
	Element int
	Along   float64
	Spread  bool
}

// Mechanism returns that of a collapse.
func (r *Run) Mechanism() (flows []Flow) {
	table := constant(r.extra, "MECH")
	for number := 1; number <= table.Rows; number++ {
		if v := row(table, table.Reals, number); len(v) >= 4 && vec.Finite(v...) {
			flows = append(flows, Flow{int(v[0]), v[1], v[3] != 0})
		}
	}
	return flows
}

// Yielding sums up what the run found of it, in sentences. It is empty if nothing has yielded.
func (r *Run) Yielding() (text string) {
	place := func(v []float64) string { return inelastic.NamePlace(r.Model, int(v[0]), v[1]) }
	switch v := r.finding("YLD1", 5); {
	case v == nil:
		return ""
	case r.Mode < 7:
		text = fmt.Sprintf("First yield at t = %.5g, at %s.", v[2], place(v[3:]))
	case v[0] < 1:
		text = fmt.Sprintf("First yield at %.4g of the initial load, at %s.", v[0], place(v[3:]))
	default:
		text = fmt.Sprintf("First yield at load factor %.4g, at %s.", v[1], place(v[3:]))
	}
	if v := r.finding("PMAX", 4); v != nil && v[0] > 0 {
		if text += fmt.Sprintf(" Plastic strain %.3g at %s", v[0], place(v[1:])); v[3] != 0 {
			text += ", which depends on the mesh, as that hinge does not harden"
		}
		text += "."
	}
	if v := r.finding("PDIS", 1); v != nil {
		text += fmt.Sprintf(" Dissipated energy %.4g.", v[0])
	}
	if v := r.finding("RESI", 3); v != nil {
		text += fmt.Sprintf(" Residual stress %.4g at %s.", v[0], place(v[1:]))
	}
	if v := r.finding("PERM", 4); v != nil && v[1] != 0 {
		if text += fmt.Sprintf(" Permanent set %.4g at node %.0f", v[0], v[1]); v[3] != 0 {
			text += fmt.Sprintf(", and %.4g rad at node %.0f", v[2], v[3])
		}
		text += "."
	}
	return text
}

// turns returns the states at which the load turns back, but at most limit.
func (r *Run) turns(limit int) (states []int) {
	if r.Model.Settings.LoadPath == nil || r.Timed() {
		return nil
	}
	load, rise := r.Load(0), math.NaN()
	for state := 1; state < r.States && len(states) < limit; state++ {
		next := r.Load(state)
		if (next-load)*rise < 0 {
			states = append(states, state-1)
		}
		load, rise = next, next-load
	}
	return states
}

// Drive returns the prescribed coordinate that is all of the added load on a model that can yield, if there is one, and the name of its force.
func (r *Run) Drive() (coordinate int, force string, found bool) {
	m := r.Model
	drives := slices.DeleteFunc(slices.Clone(m.Motions), func(mo model.Motion) bool { return mo.Increment == 0 })
	if !r.CanYield() || r.Mode < 7 || m.Settings.ArcLength != nil || len(drives) != 1 || drives[0].Deformation ||
		slices.ContainsFunc(m.Loads, func(load model.Load) bool { return vec.AnyNonZero(load.Added) }) {
		return 0, "", false
	}
	q := m.Quantity(drives[0].Variable)
	return drives[0].Index, fmt.Sprintf("force of the drive, fxtot(%d,%d)", q.Number, q.Index), true
}
