package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"spacar/element"
	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/internal/text"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// A collapse ends a run with a Failure, and is its answer all the same: its last equilibrium is stored, and its mesh is tested.

func (r *run) collapsed() bool {
	return r.yielding != nil && r.yielding.collapse != nil && r.ctx.Err() == nil
}

// stopLoading returns the error of a static path that has ended in the state st, and stores that state if it is a collapse.
func (r *run) stopLoading(err error, sys *statics.Solver, st *solver.State, effort solver.Effort, initial bool) error {
	where, fraction := atLoad, st.Load
	if initial {
		where, fraction = "at load fraction %.4g of the initial load", effort.Reached
	}
	failure, ok := errors.AsType[*solver.Failure](err)
	if !ok || failure.Cause != solver.Collapse || r.yielding == nil || errors.Is(err, solver.ErrStartValues) {
		return stop(err, where, fraction)
	}
	c := &output.Collapse{Loading: output.Loading{Initial: equations.Ramp(st), Added: st.Load}, Mechanism: r.mechanismOf(effort)}
	var acting string
	c.Force, acting = r.loneLoad(c.Loading, initial)
	if r.m.Divisions != nil && c.Mechanism != nil {
		err = &solver.Failure{Cause: solver.Collapse, Detail: describeMechanism(r.m, c.Mechanism)}
	}
	if statics.Buckles(effort) {
		r.warn("the collapse is a limit point, and no mechanism yet: something buckles or snaps as it yields. " +
			"If that is one member only, as a girder that tilts, the rest may carry more; ARCLENGTH shows that")
	}
	if r.yielding.collapse = c; initial && r.recovery != nil {
		r.recovery = r.recoveryAt(c.Initial)
	}
	if r.result.States == 0 || st.Load != r.state.Load {
		if stored := r.storeStatic(sys, st, effort, false); stored != nil {
			r.yielding.collapse = nil
			return stop(stored, where, fraction)
		}
	}
	return &Failure{Where: fmt.Sprintf(where, fraction) + acting, Err: err}
}

// loneLoad returns the size of the load on the only node that takes any of the rising one, and words for it.
func (r *run) loneLoad(at output.Loading, initial bool) (size float64, words string) {
	m := r.m
	rising := slices.DeleteFunc(slices.Clone(m.Loads), func(load model.Load) bool {
		return initial && !vec.AnyNonZero(load.Initial) || !initial && !vec.AnyNonZero(load.Added)
	})
	if len(rising) != 1 || initial && vec.Length(m.Gravity) > 0 {
		return math.NaN(), ""
	}
	load, node := rising[0], m.Nodes[rising[0].Node]
	values := make([]float64, max(len(load.Initial), len(load.Added)))
	vec.AddScaled(values[:len(load.Initial)], at.Initial, load.Initial)
	vec.AddScaled(values[:len(load.Added)], at.Added, load.Added)
	size, noun := floats.Norm(values, 2), "load"
	switch {
	case node.Kind.IsPosition():
		noun = "force"
	case load.Kind != model.DualLoad || node.Kind == element.PlanarOrientation:
		noun = "moment"
	}
	return size, fmt.Sprintf(", which is a %s of %.5g on node %d", noun, size, node.Number)
}

// mechanismOf returns that of a path in the author's beams. Pieces that flow side by side are one hinge, or one beam that flows all along.
func (r *run) mechanismOf(effort solver.Effort) (flows []output.Flow) {
	type stretch struct {
		output.Flow
		from, to float64
	}
	var stretches []stretch
	for _, h := range statics.MechanismOf(effort) {
		// The work of a hinge has its middle near the end at which it lies, unless it is one of shear or tension.
		from, to := math.Round(h.Along), math.Round(h.Along)
		if h.Spread {
			from, to = 0, 1
		} else if h.Along == 0.5 {
			from, to = h.Along, h.Along
		}
		stretches = append(stretches, stretch{output.Flow{Place: r.placeOf(h.Element, (from+to)/2), Share: h.Share, Spread: h.Spread},
			r.placeOf(h.Element, from).Along, r.placeOf(h.Element, to).Along})
	}
	slices.SortFunc(stretches, func(a, b stretch) int { return comparePlaces(a.Place, b.Place) })
	for len(stretches) > 0 {
		joined, most := stretches[0], stretches[0].Share
		for stretches = stretches[1:]; len(stretches) > 0 && stretches[0].Element == joined.Element && stretches[0].from <= joined.to; stretches = stretches[1:] {
			next := stretches[0]
			if joined.Share, joined.to = joined.Share+next.Share, next.to; next.Share > most {
				joined.Along, most = next.Along, next.Share
			}
		}
		if joined.Spread = joined.to-joined.from > 0.5; joined.Spread {
			joined.Along = (joined.from + joined.to) / 2
		}
		flows = append(flows, joined.Flow)
	}
	return flows
}

func comparePlaces(a, b output.Place) int {
	return cmp.Or(cmp.Compare(a.Element, b.Element), cmp.Compare(a.Along, b.Along))
}

// describeMechanism is for a divided model, as the engine names the pieces and their nodes.
func describeMechanism(m *model.Model, flows []output.Flow) string {
	var hinges, parts []string
	var spread []int
	for _, f := range flows {
		if f.Spread {
			spread = append(spread, f.Element)
		} else {
			hinges = append(hinges, namePlace(m, f.Place))
		}
	}
	if hinges != nil {
		parts = append(parts, "plastic hinges at "+text.Few(hinges))
	}
	if spread != nil {
		parts = append(parts, "yielding all along "+text.Numbered("element", spread))
	}
	return strings.Join(parts, "; ")
}
