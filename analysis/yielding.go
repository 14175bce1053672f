package analysis

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/equations"
	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/internal/statics"
	"spacar/internal/text"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
	"spacar/stress"
)

// yielding is what a run keeps of a model that can yield.
type yielding struct {
	// last is that of the last stored state, and before is the state stored ahead of the one at hand.
	last   inelastic.State
	before *solver.State
	// atStart is the plastic work of the first state, and energy about the largest elastic one of any.
	atStart, energy float64
	// damped holds, by element, about the work of its damping against its plastic flow.
	damped   []float64
	collapse *output.Collapse
	// committer serves the modes whose states come without a history.
	committer *statics.Solver
	// warned says that such a mode has been found to yield.
	warned bool
	// others hides the elements that can yield from the peaks of the elastic ones. It is nil if those have no YIELD.
	others inelastic.State
}

// fractionOf returns that of the added load, or that of the initial load if it is not whole yet.
func fractionOf(l output.Loading) float64 {
	if l.Initial < 1 {
		return l.Initial
	}
	return l.Added
}

// followsHistory reports whether the mode's states are those of a path along which the laws were followed.
func (r *run) followsHistory() bool { return r.mode != 0 && r.mode != 3 && r.mode != 5 && r.mode != 6 }

// addInelastic gives a frame what its laws know.
func (r *run) addInelastic(f *output.Frame) error {
	y, st := r.yielding, f.State
	if y == nil {
		return nil
	}
	if !r.followsHistory() || r.mode >= 7 && r.steady() {
		if y.committer == nil {
			y.committer = r.system(r.m)
		}
		st = solver.NewState(r.m)
		st.CopyFrom(f.State)
		y.committer.Commit(st)
		if err := r.checkUnfollowed(st); err != nil {
			return err
		}
	}
	if f.Inelastic = inelastic.Of(r.m, st); r.recovery != nil {
		f.Inelastic.AddMaterials(r.m, st)
	}
	if y.last, y.energy = f.Inelastic, max(y.energy, floats.Dot(f.E, f.Sigma)/2); y.before == nil {
		y.before, y.atStart = solver.NewState(r.m), f.Inelastic.Dissipated()
	} else if r.mode < 7 {
		r.addDampedFlow(y.before, st)
	}
	y.before.CopyFrom(st)
	return nil
}

// placeOf returns a place along element i as one in the author's beam.
func (r *run) placeOf(i int, along float64) output.Place {
	whole := r.inBeam(stress.Peak{Element: r.m.Elements[i].Number, Along: along})
	return output.Place{Element: whole.Element, Along: whole.Along}
}

// concludeYielding sums up a run that has come to its end, or to a collapse. Only an interruption is an error.
func (r *run) concludeYielding() error {
	y := r.yielding
	if y == nil || y.before == nil || !r.followsHistory() {
		return nil
	}
	p := &output.Plasticity{Dissipated: y.last.Dissipated(), Collapse: y.collapse}
	if r.result.Plasticity = p; r.result.Account != nil {
		r.result.PlasticWork = p.Dissipated - y.atStart
	}
	if onset := equations.FirstYield(y.before); onset != nil {
		p.FirstYield = &output.FirstYield{Loading: output.Loading{Initial: onset.Ramp, Added: onset.Load}, Place: r.placeOf(onset.Element, onset.Along)}
		if r.mode < 7 {
			p.FirstYield.Time = onset.Time
		}
	}
	strain, index, at := y.last.Strain()
	if p.Strain = strain; strain > 0 {
		p.StrainAt = r.placeOf(index, at.Along)
		p.StrainDependsOnMesh = at.Stage == inelastic.Hinge && !inelastic.Hardens(&r.m.Elements[index], strain)
	}
	for i, own := range y.last {
		for j := 0; own != nil && j < len(own.Sections); j++ {
			if place := r.placeOf(i, own.Sections[j].Along); own.Sections[j].Stage != inelastic.Whole && !slices.Contains(p.Hinges, place) {
				p.Hinges = append(p.Hinges, place)
			}
		}
	}
	slices.SortFunc(p.Hinges, comparePlaces)
	if y.collapse == nil {
		p.Unloaded = r.unload(y.before)
	}
	r.qualifyYielding(p)
	return r.ctx.Err()
}

// unload returns what is left of a state without its loads, or nil.
func (r *run) unload(loaded *solver.State) *output.Unloaded {
	if statics.HasBroken(r.m, loaded) {
		r.note("the residual stress and the permanent set are left out, as a hinge has broken, and what it has set free has no place of rest")
		return nil
	}
	st := solver.NewState(r.m)
	// What has not yielded goes back to where it started, with the residual stress that it had then.
	if equations.FirstYield(loaded) == nil {
		equations.SetRamp(st, 0)
		r.system(r.m).Commit(st)
	} else {
		moved := r.movedDrives(loaded)
		left, held, err := statics.Unload(r.ctx, r.m, loaded, moved)
		if errors.As(err, new(*solver.Failure)) {
			r.note("the residual stress and the permanent set are left out, as no place of rest was found on the way to zero load, as when a wire goes slack")
		}
		if err != nil {
			return nil
		}
		st = left
		r.noteUnloading("set free", slices.DeleteFunc(moved, func(v model.Variable) bool { return slices.Contains(held, v) }))
		r.noteUnloading("held as in the initial configuration, since the model could move without strain", held)
	}
	u := &output.Unloaded{X: st.X}
	if left := inelastic.Of(r.m, st); left.HasUnknown() {
		r.note("a law without fibres has yielded, whose plastic strain and residual stress are not known")
	} else if r.recovery != nil {
		u.Stress = r.inBeam(r.recoveryAt(0).Peak(stress.State{X: st.X, E: st.E, Sigma: st.Sigma, Inelastic: left}))
	}
	u.Displacement, u.DisplacementNode, u.Rotation, u.RotationNode = mesh.Farthest(r.m, st.X)
	return u
}

// noteUnloading says what was done to some variables for the permanent set.
func (r *run) noteUnloading(done string, variables []model.Variable) {
	var names []string
	for _, v := range variables {
		names = append(names, r.m.Quantity(v).String())
	}
	if names != nil {
		r.note("the residual stress and the permanent set are those with " + text.Few(names) + " " + done)
	}
}

// recoveryAt returns one for the model under a fraction of its weight.
func (r *run) recoveryAt(ramp float64) *stress.Recovery {
	lighter := *r.m
	lighter.Gravity = r3.Scale(ramp, lighter.Gravity)
	return stress.New(&lighter, stress.Options{Refined: r.options.RefinedStress})
}

// movedDrives returns the prescribed variables that are no mere supports.
func (r *run) movedDrives(st *solver.State) []model.Variable {
	initial, moves := equations.NewMotion(r.m), map[model.Variable]bool{}
	for _, mo := range r.m.Motions {
		moves[mo.Variable] = r.mode >= 7 && mo.Increment != 0 && !r.m.Settings.InitialOnly || r.mode < 7 && movesInTime(mo)
	}
	return slices.DeleteFunc(drivesOf(r.m), func(v model.Variable) bool {
		return !moves[v] && v.Pick(st.Target.X, st.Target.E) == v.Pick(initial.X, initial.E)
	})
}

// logPlasticity writes what the table says, and every hinge.
func (r *run) logPlasticity() {
	p := r.result.Plasticity
	if p == nil || p.FirstYield == nil {
		return
	}
	y := p.FirstYield
	r.log.Printf("\n First yield in element %d, at t = %.9g and the fractions %.6g of the initial and %.6g of the added load\n", y.Element, y.Time, y.Initial, y.Added)
	r.log.Printf(" Largest plastic strain %.6g in element %d; plastic work %.6g\n", p.Strain, p.StrainAt.Element, p.Dissipated)
	for _, hinge := range p.Hinges {
		r.log.Printf(" Plastic hinge at %s\n", namePlace(r.m, hinge))
	}
	if u := p.Unloaded; u != nil {
		r.log.Printf(" Permanent set %.6g at node %d, and %.6g rad at node %d\n", u.Displacement, u.DisplacementNode, u.Rotation, u.RotationNode)
		if u.Stress != nil {
			r.log.Printf(" Residual von Mises stress %.6g in element %d\n", u.Stress.VonMises, u.Stress.Element)
		}
	}
}

func namePlace(m *model.Model, p output.Place) string {
	return inelastic.NamePlace(m, p.Element, p.Along)
}
