package analysis

import (
	"fmt"
	"slices"

	"spacar/element"
	"spacar/model"
	"spacar/solver"
)

// inverse is mode 2. One model, in which the trajectory prescribes what it
// names, gives the motion. Another, in which the actuators are prescribed,
// gives the forces that this motion takes.
func (r *run) inverse() error {
	r.warnUnusedInTime()
	m := r.m
	// Dynamic DOFs that nothing drives keep their start values: the mechanism is rigid.
	held := r.system(m).Hold(solver.DynamicDOFs(m)).Model().WithClasses(nil)
	held.Motions = slices.Clone(m.Motions)
	for i, mo := range held.Motions {
		if m.Class(mo.Variable) == model.Dynamic {
			held.Motions[i].Rate = 0
		}
	}
	actuated, err := r.actuated(held)
	if err != nil {
		return err
	}
	sys, st := r.system(held), solver.NewState(m)
	if err := sys.Prescribe(st); err != nil {
		return err
	}
	if err := sys.Pose(r.ctx, st); err != nil {
		return fmt.Errorf("%w: %w", solver.ErrStartValues, err)
	}

	segments := m.Trajectory
	if len(segments) == 0 {
		steps, _ := r.times()
		segments = []model.Segment{{Duration: m.Settings.Duration, Steps: steps}}
	}
	r.expected = 1
	for _, segment := range segments {
		r.expected += segment.Steps
	}
	for _, segment := range segments {
		if st, err = r.traverse(segment, held, r.system(loaded(actuated, segment)), st); err != nil {
			return err
		}
	}
	return nil
}

// traverse stores the states of a segment from st on, and returns the last.
func (r *run) traverse(segment model.Segment, held *model.Model, actuated *solver.System, st *solver.State) (*solver.State, error) {
	guided, err := r.guide(segment, held, st)
	if err != nil {
		return nil, err
	}
	start, forced := st.Time, solver.NewState(r.m)
	aimAt(r.m, guided, st)
	sim, st, err := r.system(guided).SimulateFrom(st, start+segment.Duration)
	if err != nil {
		return nil, stop(err, atTime, start)
	}
	for step := min(r.result.States, 1); step <= segment.Steps; step++ {
		if step > 0 {
			if st, err = sim.AdvanceTo(r.ctx, start+segment.Duration*(float64(step)/float64(segment.Steps))); err != nil {
				return nil, stop(err, atTime, sim.Time())
			}
		}
		if err := r.storeInverse(actuated, st, forced); err != nil {
			return nil, stop(err, atTime, st.Time)
		}
	}
	return st, nil
}

func (r *run) storeInverse(sys *solver.System, st, forced *solver.State) error {
	if !r.satisfiesConstraints(st) {
		return &solver.Failure{Cause: solver.LockUp, Detail: "TROT turns a node in a way that the constraints do not allow"}
	}
	forced.CopyFrom(st)
	aimAt(r.m, sys.Model(), forced)
	if err := sys.Settle(forced); err != nil {
		return err
	}
	f := r.capture(sys, forced)
	f.NominalOutputs = portValues(f, r.m.References)
	for _, port := range r.m.Nominals {
		f.NominalInputs = append(f.NominalInputs, sys.Actuation(forced, f.Balance, port.Variable))
	}
	if err := r.blankSingular(f, r.addTransfer(f, nil), false); err != nil {
		return err
	}
	return r.store(f)
}

// aimAt makes the motion of st the target of what is prescribed in the model variant.
func aimAt(m, variant *model.Model, st *solver.State) {
	for _, dof := range variant.DOFs() {
		if m.Class(dof) != model.Fixed {
			value, rate, acceleration := st.Get(dof)
			st.Target.Set(dof, value, rate, acceleration)
		}
	}
}

func (r *run) isActuator(v model.Variable) bool {
	return slices.ContainsFunc(r.m.Nominals, func(p model.Port) bool { return p.Variable == v })
}

// actuated returns the model whose DOFs are where the forces act: the declared
// ones, unless NOMS and NOMF name others.
func (r *run) actuated(held *model.Model) (*model.Model, error) {
	classes := map[model.Variable]model.Class{}
	for _, port := range r.m.Nominals {
		if held.Class(port.Variable) == model.Calculable {
			classes[port.Variable] = model.Prescribed
		}
	}
	if len(classes) == 0 {
		return held, nil
	}
	for _, class := range []model.Class{model.Prescribed, model.Dynamic} {
		for _, dof := range held.DOFs() {
			if r.m.Class(dof) == class && !r.isActuator(dof) {
				classes[dof] = model.Calculable
			}
		}
		if actuated := held.WithClasses(classes); solver.Diagnose(actuated).Sound() {
			return actuated, nil
		}
	}
	return nil, r.wrong(model.Source{}, "the actuators of NOMS and NOMF cannot drive every motion, or are too many",
		"Name one independent actuator for each DOF")
}

// loaded returns the model with a segment's own masses and forces.
func loaded(m *model.Model, segment model.Segment) *model.Model {
	variant := *m
	variant.Masses, variant.Loads = slices.Clip(m.Masses), slices.Clip(m.Loads)
	for _, mass := range segment.Masses {
		node, _ := m.NodeIndex(mass.Number)
		variant.Masses = append(variant.Masses, model.Mass{Inertia: element.Lumped(m.Nodes[node].Kind, mass.Values), Node: node, Values: mass.Values})
	}
	for _, force := range segment.Forces {
		node, _ := m.NodeIndex(force.Number)
		load := model.Load{Node: node, Initial: make([]float64, m.Nodes[node].Kind.Size())}
		if m.Nodes[node].Kind == element.Orientation && len(force.Values) < 4 {
			load.Kind, load.Initial = model.FixedMoment, load.Initial[:3]
		}
		copy(load.Initial, force.Values)
		variant.Loads = append(variant.Loads, load)
	}
	return &variant
}
