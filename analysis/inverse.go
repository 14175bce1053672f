package analysis

import (
	"fmt"
	"maps"
	"slices"

	"spacar/element"
	"spacar/model"
	"spacar/solver"
)

// inverse is mode 2. One model, in which the trajectory prescribes what it
// names, gives the motion. Another, in which the actuators are prescribed,
// gives the forces that this motion takes.
func (r *run) inverse() error {
	r.warnAddedLoad()
	m := r.m
	// Dynamic DOFs that nothing drives keep their start values: the mechanism is rigid.
	held := r.system(m).Hold(solver.DynamicDOFs(m))
	st := solver.NewState(m)
	if err := held.Prescribe(st); err != nil {
		return err
	}
	if err := held.Pose(r.ctx, st); err != nil {
		return fmt.Errorf("%w: %w", solver.ErrStartValues, err)
	}
	routes, err := r.plan(st)
	if err != nil {
		return err
	}
	guided, err := r.guided(held.Model(), routes)
	if err != nil {
		return err
	}
	actuated, err := r.actuated(held.Model())
	if err != nil {
		return err
	}

	segments, start := m.Trajectory, m.Settings.StartTime
	if len(segments) == 0 {
		steps, _ := r.times()
		segments = []model.Segment{{Duration: m.Settings.Duration, Steps: steps}}
	}
	end := start
	r.expected = 1
	for _, segment := range segments {
		r.expected, end = r.expected+segment.Steps, end+segment.Duration
	}
	sim, st, err := r.system(guided).SimulateFrom(st, end)
	if err != nil {
		return stop(err, atTime, start)
	}
	forced := solver.NewState(m)
	for i, segment := range segments {
		sys := r.system(loaded(actuated, segment))
		for step := min(i, 1); step <= segment.Steps; step++ {
			if step > 0 {
				if st, err = sim.AdvanceTo(r.ctx, start+segment.Duration*(float64(step)/float64(segment.Steps))); err != nil {
					return stop(err, atTime, sim.Time())
				}
			}
			if err := r.storeInverse(sys, st, forced); err != nil {
				return stop(err, atTime, st.Time)
			}
		}
		start += segment.Duration
	}
	return nil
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

// guided returns the model whose DOFs the trajectory drives. Where it names
// other variables than the declared DOFs, such as the tip of an arm, the
// declared ones follow: the actuators, or else those that are prescribed, or else all.
func (r *run) guided(held *model.Model, routes map[model.Variable]route) (*model.Model, error) {
	driven, turned := map[model.Variable]model.Class{}, map[model.Variable]model.Class{}
	for v := range routes {
		if driven[v] = model.Prescribed; !v.Deformation && r.m.Nodes[r.m.Owner(v)].Kind == element.Orientation {
			turned[v] = model.Fixed
		}
	}
	// All four Euler parameters are driven, so that a node can make whole turns.
	// The constraints that this repeats are released, and checked in each state.
	if len(turned) > 0 {
		for _, change := range solver.Diagnose(held.WithClasses(turned)).Changes {
			if change.Deformation && held.Class(change.Variable) == model.Fixed {
				driven[change.Variable] = model.Calculable
			}
		}
	}
	// For the count, the first parameter follows from the others.
	for v := range turned {
		if r.m.Quantity(v).Index == 1 {
			delete(driven, v)
		}
	}
	var diagnosis solver.Diagnosis
	for _, follows := range []func(model.Variable) bool{
		func(model.Variable) bool { return false },
		r.isActuator,
		func(v model.Variable) bool { return r.m.Class(v) == model.Prescribed },
		func(model.Variable) bool { return true },
	} {
		classes := maps.Clone(driven)
		for _, dof := range held.DOFs() {
			if routes[dof] == nil && follows(dof) {
				classes[dof] = model.Calculable
			}
		}
		// A coordinate that stays where the constraints keep it, as z in a planar motion, needs no drive.
		diagnosis = solver.Diagnose(held.WithClasses(classes))
		for _, conflict := range diagnosis.Conflicts {
			if c := conflict.Coordinates; len(c) == 1 && routes[c[0]] != nil && !routes[c[0]].moves() && !r.involvesDOF(conflict) {
				classes[c[0]] = model.Calculable
			}
		}
		if diagnosis = solver.Diagnose(held.WithClasses(classes)); diagnosis.Sound() {
			return withRoutes(held.WithClasses(classes), routes, classes), nil
		}
	}
	return nil, r.wrong(r.m.Trajectory[0].Source,
		fmt.Sprintf("the trajectory does not determine the motion at the start: it leaves %d motions free, and names %d that follow from others",
			diagnosis.Free, diagnosis.Redundant),
		"Name as many coordinates or deformations as the mechanism has DOFs, and start away from a stretched position")
}

func (r *run) involvesDOF(c solver.Conflict) bool {
	return slices.ContainsFunc(c.Deformations, func(v model.Variable) bool { return r.m.Class(v) != model.Fixed })
}

// withRoutes gives the driven variables their signals.
func withRoutes(m *model.Model, routes map[model.Variable]route, classes map[model.Variable]model.Class) *model.Model {
	m.Motions = slices.DeleteFunc(slices.Clone(m.Motions), func(mo model.Motion) bool { return routes[mo.Variable] != nil })
	for v, signal := range routes {
		if _, decided := classes[v]; !decided {
			m.XClass[v.Index] = model.Prescribed
		}
		m.Motions = append(m.Motions, model.Motion{Variable: v, Signal: signal})
	}
	return m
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
