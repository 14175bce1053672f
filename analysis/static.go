package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/internal/inelastic"
	"spacar/internal/statics"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// Defaults of the load steps.
const (
	defaultLoadSteps = 4
	defaultPathSteps = 200
	defaultPathStep  = 0.05
	// maxStepSummaries bounds Result.Steps.
	maxStepSummaries = 10_000
)

func (r *run) steady() bool { return r.mode <= 9 && linearize.InSteadyMotion(r.m) }

func (r *run) hasAddedLoad() bool { return inelastic.HasAddedForce(r.m) || inelastic.HasAddedHeat(r.m) }

// A loadLeg starts from a fraction of the added load, which has gone up and down by travelled before.
type loadLeg struct{ from, travelled float64 }

// travelTo returns how far the load has gone at a fraction. Unlike that, it never falls.
func (l loadLeg) travelTo(load float64) float64 { return l.travelled + math.Abs(load-l.from) }

func (r *run) followsPath() bool { return r.m.Settings.ArcLength != nil && r.mode == 10 }

// static is modes 7 to 10: equilibrium under the initial load, then the steps of the added load.
func (r *run) static() error {
	if err := r.checkModeCount(); err != nil {
		return err
	}
	if err := r.checkLoadPath(); err != nil {
		return err
	}
	r.warnUnusedAtRest()
	r.warnUnusedKinematicStart()
	st := solver.NewState(r.m)
	if r.steady() {
		return r.steadyMotion(st)
	}
	sys := r.system(r.m)
	settings := r.m.Settings
	followPath := r.followsPath()
	if followPath && !r.hasAddedLoad() {
		return r.wrong(model.Source{}, "ARCLENGTH follows the added load, and there is none", "Give DELXF, DELINPX or DELINPE")
	}
	if settings.ArcLength != nil && !followPath {
		r.warn("ARCLENGTH is used in mode 10 only")
	}

	// Without ITERSTEP, only mode 10 and a load that turns back store the states on the way.
	steps, storeAll := settings.LoadSteps, settings.LoadSteps > 0 || r.mode == 10 || len(settings.LoadPath) > 1
	switch {
	case settings.InitialOnly:
		steps = 0
	case steps == 0 && r.hasAddedLoad():
		steps = defaultLoadSteps
	}
	legs := settings.LoadPath
	if legs == nil {
		legs = []float64{1}
	}
	if r.expected = 1; storeAll {
		r.expected += steps * len(legs)
	}

	r.log.Section("Finding static solution")
	if r.log != nil {
		sys.Trace = func(iteration int, step float64) {
			r.log.Printf(" Iteration number %4d, error: %15.8E\n", iteration, step)
		}
	}
	effort, err := sys.Equilibrium(r.ctx, st)
	if err != nil {
		return r.stopLoading(err, sys, st, effort, true)
	}
	r.warnSnap(effort, "initial", effort.SnappedAt)
	if followPath {
		return r.followPath(sys, st, effort)
	}
	r.qualifyStart(effort)
	visit := func(st *solver.State, effort solver.Effort, last bool) error {
		if storeAll || last {
			return stop(r.storeStatic(sys, st, effort, last), atLoad, st.Load)
		}
		return stop(r.judgeOnTheWay(sys.Tangent(st), st), atLoad, st.Load)
	}
	if err := visit(st, effort, steps == 0); err != nil || steps == 0 {
		return err
	}
	for i, to := range legs {
		from := st.Load
		r.leg.from, r.leg.travelled = from, r.leg.travelTo(from)
		warn := func(effort solver.Effort) {
			r.warnSnap(effort, "added", from+effort.SnappedAt*(to-from))
			r.warnBuckled(effort, "added", from, to)
		}
		effort, err := sys.LoadInSteps(r.ctx, st, to, steps, r.mode == 8, func() bool { return !r.stability.indefinite },
			func(st *solver.State, effort solver.Effort) error {
				warn(effort)
				defer r.warnPassedInstability(effort, from, to)
				return visit(st, effort, false)
			})
		if warn(effort); err != nil {
			return r.stopLoading(err, sys, st, effort, false)
		}
		if err := visit(st, effort, i == len(legs)-1); err != nil {
			return err
		}
		r.warnPassedInstability(effort, from, to)
	}
	return nil
}

// warnPassedInstability speaks of one on the way to a state that has just been judged stable.
func (r *run) warnPassedInstability(effort solver.Effort, from, to float64) {
	if at := statics.UnstableAt(effort); at > 0 && !r.stability.indefinite {
		r.warn(fmt.Sprintf("the equilibrium is unstable on the way, at load fraction %.4g, and stable again after that: hardware may leave the path there. "+
			"ARCLENGTH follows the buckled path", from+at*(to-from)))
	}
}

// qualifyStart speaks of what yielding has done on the way to the equilibrium under the initial load.
func (r *run) qualifyStart(effort solver.Effort) {
	r.warnBuckled(effort, "initial", 0, 1)
	if statics.Unguessed(effort) {
		r.note("the start values of the dynamic DOFs are left out: they are only a first guess, and a model that yields is loaded from its initial configuration")
	}
}

// warnBuckled speaks of a path between two fractions of a load. The verdict on a state is that of unloading, and does not see this.
func (r *run) warnBuckled(effort solver.Effort, load string, from, to float64) {
	if at := statics.BuckledAt(effort); at > 0 && !r.stability.warnedOfYielding {
		r.stability.warnedOfYielding = true
		r.warn(fmt.Sprintf("from load fraction %.4g of the %s load on, the structure is unstable while it yields: the least imperfection would buckle it "+
			"or make it yield in one place, so give it one", from+at*(to-from), load))
	}
}

func (r *run) warnSnap(effort solver.Effort, load string, fraction float64) {
	if effort.Snapped {
		r.snapped = true
		r.warn(fmt.Sprintf("the structure snaps through at load fraction %.4g of the %s load, and the states after that lie on the far side; "+
			"ARCLENGTH follows the path between", fraction, load))
	}
}

const atLoad = "at load fraction %.6g of the added load"

// followPath is mode 10 by arc length.
func (r *run) followPath(sys *statics.Solver, st *solver.State, effort solver.Effort) error {
	settings := *r.m.Settings.ArcLength
	if settings.Steps == 0 {
		settings.Steps = defaultPathSteps
	}
	if settings.FirstStep == 0 {
		settings.FirstStep = defaultPathStep
	}
	r.expected = settings.Steps + 1
	if err := r.storeStatic(sys, st, effort, false); err != nil {
		return err
	}
	path, err := sys.NewPath(st, settings.FirstStep, settings.Stay)
	if err != nil {
		return stop(err, atLoad, 0)
	}
	for step := 1; ; step++ {
		st, kind, err := path.Next(r.ctx)
		if err != nil {
			return stop(err, atLoad, r.state.Load)
		}
		r.warnBuckled(path.Effort, "added", 0, 1)
		if kind != solver.Regular {
			r.result.CriticalPoints = append(r.result.CriticalPoints, output.CriticalPoint{State: r.result.States + 1, Load: st.Load, Kind: kind})
			r.log.Printf(" Critical point: %v at load fraction %.9g\n", kind, st.Load)
		}
		spent := statics.IsSpent(path)
		last := st.Load >= 1 || step == settings.Steps || spent
		if spent {
			r.warn("the path ends where a hinge has broken, and the structure carries none of the added load any more")
		} else if last && st.Load < 1 {
			r.warn(fmt.Sprintf("the path ends after its %d steps at load fraction %.4g, short of the full load", step, st.Load))
		}
		if err := r.storeStatic(sys, st, path.Effort, last); err != nil || last {
			return stop(err, atLoad, st.Load)
		}
	}
}

// storeStatic stores an equilibrium, and of the last one finds the modes.
func (r *run) storeStatic(sys *statics.Solver, st *solver.State, effort solver.Effort, last bool) error {
	r.log.Printf(" Convergence OK at load fraction %.6g: %d iterations, %d cut-backs.\n", st.Load, effort.Iterations, effort.Cuts)
	if statics.Guessed(effort) {
		r.log.Printf(" The step was started kinematically.\n")
	}
	f := r.capture(sys, st)
	tangent := sys.Tangent(st)
	r.addSupports(f, tangent)
	if r.dense && (r.mode == 8 || r.mode == 10) {
		f.Compliances = linearize.NodalCompliances(r.m, tangent)
	}
	modes, err := r.addStaticMatrices(f, tangent)
	if err != nil {
		return err
	}
	if last {
		err = r.conclude(sys, tangent, st, modes)
	} else {
		err = r.judgeOnTheWay(tangent, st)
	}
	if err != nil {
		return err
	}
	return r.storeStep(f, effort.Iterations)
}

func (r *run) storeStep(f *output.Frame, iterations int) error {
	if err := r.store(f); err != nil || len(r.result.Steps) >= maxStepSummaries {
		return err
	}
	step := Step{Load: f.Load, Iterations: iterations, Supports: f.Supports}
	step.PlasticStrain, _, _ = f.Inelastic.Strain()
	if step.Dissipated = f.Inelastic.Dissipated(); f.Peak != nil {
		step.Peak = new(*f.Peak)
		r.log.Printf(" Peak von Mises stress %.6g in element %d\n", step.Peak.VonMises, step.Peak.Element)
	}
	for i, support := range f.Supports {
		probe := r.m.Probes[i]
		nodes := fmt.Sprintf(" at nodes %d and %d", r.m.Nodes[probe.Position].Number, r.m.Nodes[probe.Orientation].Number)
		r.log.Matrix("Compliance"+nodes, support.Compliance)
		r.log.Matrix("Stiffness"+nodes, support.Stiffness)
	}
	r.result.Steps = append(r.result.Steps, step)
	return nil
}

// addStaticMatrices adds the dense results and, in mode 9, the state space. It
// returns the vibration modes if it had to find them.
func (r *run) addStaticMatrices(f *output.Frame, tangent *solver.Tangent) (*linearize.Modes, error) {
	full := r.mode == 9 && !r.reduces()
	if r.dense || full {
		q, err := linearize.About(r.m, f.State)
		if err == nil && full {
			err = r.addStateSpace(f, q)
		}
		if err == nil {
			err = r.addMatricesBy(f, q, shrink) // which spoils q
		}
		if !full {
			err = r.blankSingular(f, err, true)
		}
		if errors.Is(err, solver.ErrSingularDOFs) {
			err = fmt.Errorf("%w; choose others, or add --auto-dof", err)
		}
		if err != nil {
			return nil, err
		}
	}
	if r.mode != 9 {
		return nil, nil
	}
	r.addNominals(f)
	if len(r.m.Inputs) == 0 || len(r.m.Outputs) == 0 {
		r.note("the model declares no inputs or no outputs, so B, C or D is empty")
	}
	if full {
		return nil, nil
	}
	return r.addReduced(f, tangent)
}

// conclude finds the modes of the last equilibrium, unless they are known, and judges its stability.
func (r *run) conclude(sys *statics.Solver, tangent *solver.Tangent, st *solver.State, known *linearize.Modes) error {
	if r.confirms(tangent, st) {
		return nil
	}
	if known == nil && r.mode != 8 {
		modes, err := linearize.Vibration(r.ctx, tangent, r.modeCount())
		if err == nil {
			known = &modes
		} else if err = r.unlessInPassing("frequencies", err); err != nil {
			return err
		}
	}
	if known != nil {
		r.setFrequencies(*known)
	}
	r.noteLockedDrives()
	r.judgeSolidStiffness(st)
	if err := r.judgeLast(tangent, st, known); err != nil || r.mode == 7 || r.mode == 9 {
		return err
	}
	if r.m.Settings.LoadPath != nil && st.Load == 0 && !isLoaded(r.m, st) && !slices.ContainsFunc(r.m.Motions, func(mo model.Motion) bool { return isDisplaced(r.m, mo) }) {
		r.note("there are no buckling factors, as the last state carries no load")
		return nil
	}
	modes, err := linearize.Buckling(r.ctx, tangent, r.modeCount())
	if err := r.setBuckling(modes, err); err != nil || r.isTrial && !r.converges {
		return err
	}
	return r.verifyBuckling(sys, st, modes.Passed)
}
