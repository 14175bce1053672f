package analysis

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/mesh"
	"spacar/model"
)

// checkMeshOfMotion judges a motion by the indicators of its states, and by its lowest vibration at rest.
func (r *run) checkMeshOfMotion() error {
	if r.noteUntestedYielding(); r.warnOfDoubts("this motion") || r.mode == 2 {
		return nil
	}
	resting := unloaded(r.posed)
	const mostFreeMotions = 256
	for modes := 2; modes <= mostFreeMotions; modes *= 4 {
		coarse := newRun(r.ctx, resting, 7, Options{Modes: modes, Matrices: MatricesNever})
		coarse.becomeTrial()
		coarse.isSound, coarse.isBare = true, true
		if err := coarse.try(1); err != nil || coarse.gauge == nil {
			r.note("the mesh was not tested, as the model at rest has no frequencies; --converge tests the motion itself")
			return nil
		}
		if coarse.gauge.answers.Frequencies != nil {
			_, err := r.compareWithFiner(coarse, "at rest, ")
			return err
		}
	}
	return nil
}

// unloaded returns the model at rest in its initial configuration.
func unloaded(m *model.Model) *model.Model {
	resting := *m.Whole()
	resting.Loads, resting.Excitations, resting.Motions, resting.Probes, resting.Trajectory = nil, nil, nil, nil, nil
	resting.Gravity, resting.Settings = r3.Vec{}, model.Settings{}
	// A division would drive a coordinate that has no motion to zero.
	for i, class := range resting.XClass {
		if class == model.Prescribed {
			resting.Motions = append(resting.Motions, model.Motion{Variable: model.Variable{Index: i}, Start: resting.X0[i]})
		}
	}
	// This division has been made before.
	divided, _ := mesh.PlanOf(m).Apply(&resting)
	return divided
}

// warnOfDoubts goes by the indicators alone, and reports whether it warned.
func (r *run) warnOfDoubts(what string) bool {
	doubts := slices.DeleteFunc(r.doubts(), func(d mesh.Doubt) bool { return d.Size <= involved })
	if mesh.Worst(doubts).Size <= doubtfulMotion {
		return false
	}
	r.gauge.warned = true
	r.warn(fmt.Sprintf("the mesh may be too coarse for %s: single elements bend too far or too unevenly, carry much of their buckling load, or miss the short layer of blocked warping. %s", what, r.advise(doubts, doubtfulMotion)))
	return true
}
