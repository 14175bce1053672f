package analysis

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/internal/vec"
	"spacar/linearize"
	"spacar/model"
	"spacar/solver"
)

// along is mode 3: the linearization about each state of an earlier run.
func (r *run) along() error {
	old, err := r.openEarlier()
	if err != nil {
		return err
	}
	defer func() { _ = old.Close() }() // it was only read
	if old.yielded {
		return r.refuseYielded("the earlier run has yielded")
	}
	r.expected = old.States
	base, st := r.m, solver.NewState(r.m)
	for _, dof := range base.DOFs() {
		if !dof.Deformation && old.x[dof.Index] < 0 && !base.Nodes[base.Owner(dof)].Kind.IsElastic() {
			return r.wrong(model.Source{}, fmt.Sprintf("%v is a DOF, and the earlier run does not say where it is", base.Quantity(dof)),
				"Take deformations as the DOFs of what is new in this model (DYNE, or --auto-dof): they stay at zero")
		}
	}
	if len(base.Trajectory) > 0 && segmentOf(base, 0, old.States) < 0 {
		r.warn("this file's trajectory has other steps than the earlier run, so its TRM and TRF are left out")
	}
	var sys, posed *statics.Solver
	var q *linearize.Equations
	segment, way, last := -1, make([]float64, len(st.X)), solver.NewState(r.m)
	for state := range old.States {
		// Along a trajectory, each segment brings its own masses and forces.
		if now := segmentOf(base, state, old.States); sys == nil || now != segment {
			if segment = now; segment >= 0 {
				r.m = loaded(base, base.Trajectory[segment])
			}
			sys = r.system(r.m)
			posed = sys.Hold(solver.DynamicDOFs(r.m))
		}
		if r.hasAddedLoad() && old.static && !r.m.Settings.InitialOnly {
			st.Load = old.load(state)
		}
		err := r.ctx.Err()
		if err == nil {
			equations.StopStraddling(st)
			copy(way, st.X)
			err = r.takeOver(old, state, posed, st)
		}
		if vec.AddScaled(way, -1, st.X); err == nil && !old.static && r.straddleAlong(posed, st, way, last) {
			r.warn("the earlier run has states in a singular position. " + unbounded + "; within about 0.001 rad the files hold their finite part")
		}
		if err == nil {
			q, err = r.storeAlong(old.static, sys, posed, st)
		}
		if err != nil {
			return stop(err, "in state %.0f of the earlier run", float64(state+1))
		}
	}
	return r.denseFrequencies(q)
}

// straddleAlong is straddle for a stored state. One that stays in the position keeps the branch of the last.
func (r *run) straddleAlong(posed *statics.Solver, st *solver.State, way []float64, last *solver.State) bool {
	if equations.Straddles(last) && posed.Distance(st.X, last.X) < blankAngle/2 {
		equations.StraddleAs(st, last)
		return true
	}
	straddles := r.straddle(posed, st, way)
	last.CopyFrom(st)
	return straddles
}

// segmentOf returns the segment of the model's trajectory that a state belongs
// to, or −1 if that trajectory does not give this many states.
func segmentOf(m *model.Model, state, states int) int {
	found, last := -1, 0
	for i, segment := range m.Trajectory {
		if last += segment.Steps; found < 0 && state <= last {
			found = i
		}
	}
	if last+1 != states {
		return -1
	}
	return found
}

// takeOver puts st in a stored position, and aims its DOFs at the stored motion.
// Where this model has more nodes or more rigid parts than the earlier one, the
// DOFs take their stored values, and the rest follows from them.
func (r *run) takeOver(old *earlier, state int, posed *statics.Solver, st *solver.State) error {
	stored := solver.NewState(r.m)
	if err := old.read(state, st, &stored.Motion); err != nil {
		return err
	}
	if !slices.Contains(old.x, -1) {
		were := slices.Clone(stored.E)
		if err := posed.Evaluate(stored); err != nil {
			return err
		}
		if r.satisfiesConstraints(stored) {
			r.compareDeformations(old, were, stored.E)
			st.Motion.CopyFrom(&stored.Motion)
			aimAt(r.m, r.m, st)
			return nil
		}
		r.warn("the earlier run moves what this model holds fixed, so only the values of the DOFs are taken from it")
	}
	for _, dof := range r.m.DOFs() {
		value, rate, acceleration := stored.Get(dof)
		st.Target.Set(dof, value, rate, acceleration)
	}
	velocity, acceleration := slices.Clone(st.Target.V), slices.Clone(st.Target.A)
	_, err := posed.Place(r.ctx, st)
	copy(st.Target.V, velocity)
	copy(st.Target.A, acceleration)
	return err
}

// compareDeformations warns if the stored positions deform this model otherwise than the earlier one.
func (r *run) compareDeformations(old *earlier, were, are []float64) {
	for _, el := range r.m.Elements {
		if k := el.Start; old.e[k] >= 0 && math.Abs(are[k]-were[k]) > 1e-6*el.Describe().Length+1e-6*math.Abs(were[k]) && el.Describe().Length > 0 {
			r.warn(fmt.Sprintf("the stored positions stretch element %d otherwise than in the earlier run: the two models differ in geometry or kind of element", el.Number))
			return
		}
	}
}

// satisfiesConstraints reports whether the fixed variables are in place, to the original's tolerance.
func (r *run) satisfiesConstraints(st *solver.State) bool {
	const tolerance = 1e-6
	size := solver.ScaleOf(r.m).Size
	for i, unit := range solver.Units(r.m, size) {
		if r.m.XClass[i] == model.Fixed && math.Abs(st.X[i]-r.m.X0[i]) > tolerance*unit {
			return false
		}
	}
	for k, class := range r.m.EClass {
		if class == model.Fixed && math.Abs(st.E[k]) > tolerance*deformationUnit(r.m, k, size) {
			return false
		}
	}
	return true
}

// deformationUnit returns the value of deformation k that counts as 1 in a model of that size.
func deformationUnit(m *model.Model, k int, size float64) float64 {
	if m.Elements[m.Owner(model.Variable{Deformation: true, Index: k})].Describe().Length == 0 {
		return 1
	}
	return size
}

// storeAlong stores one linearization. After a static run the state takes the
// accelerations that this model's own equations give. Along a motion it keeps
// the stored ones, and the DOFs get the forces that those take.
func (r *run) storeAlong(static bool, sys, posed *statics.Solver, st *solver.State) (*linearize.Equations, error) {
	settler := posed
	if static {
		settler = sys
		// The original leaves noise in the accelerations of a static run.
		clear(st.Target.A)
		clear(st.Target.EDD)
	}
	if err := settler.Settle(st); err != nil {
		return nil, err
	}
	f := r.capture(settler, st)
	var nominal, stresses []float64
	for _, port := range r.m.Nominals {
		nominal = append(nominal, settler.Actuation(st, f.Balance, port.Variable))
		if r.m.Class(port.Variable) == model.Calculable {
			r.warn("an actuator of NOMS or NOMF is no DOF of this model, so its U0 is zero here; the earlier run's ltv file has it")
		}
	}
	for _, dof := range solver.DynamicDOFs(r.m) {
		stresses = append(stresses, dof.Pick(f.Balance.Reaction, st.Sigma))
	}

	q, err := r.addLinearization(f, f.State)
	if err != nil {
		return nil, err
	}
	f.NominalInputs, f.NominalStresses = nominal, stresses
	if static {
		return q, r.storeStep(f, 0)
	}
	return q, r.store(f)
}
