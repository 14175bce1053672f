package analysis

import (
	"math"
	"slices"

	"spacar/internal/mesh"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// A trial is a run on another mesh, in memory, of which only the answers count.

// gauge is what a run with flexible beams gathers to judge its mesh.
type gauge struct {
	demand  mesh.Demand
	answers *mesh.Answers
	// size is the model's, and least its mesh.LeastCompliance.
	size, least float64
	// warned says that the run has called its mesh too coarse.
	warned bool
}

// mostStatesCompared bounds the states that two meshes are compared in.
const mostStatesCompared = 256

// A buckling factor that would bend a beam through absurdAngle, in radians, belongs to the mesh and not to the structure.
const absurdAngle = 100

func (r *run) startGauge() {
	whole := r.m.Whole()
	wanted := !r.options.NoMeshCheck || r.isTrial
	if wanted && slices.ContainsFunc(whole.Elements, func(el model.Element) bool { return mesh.Refinable(whole, &el) }) {
		size := solver.ScaleOf(whole).Size
		r.gauge = &gauge{answers: mesh.NewAnswers(r.m, size), size: size}
		if r.m.Probes != nil {
			r.gauge.least = mesh.LeastCompliance(whole, size)
		}
	}
}

// gaugeState takes in a state that is about to be stored.
func (r *run) gaugeState(f *output.Frame) {
	g := r.gauge
	if g == nil {
		return
	}
	g.demand.Add(f.Inelastic.WithoutKinks(r.m, f.E), f.Sigma)
	at, index := r.leg.travelTo(f.Load), r.result.States
	switch {
	case r.mode < 7 && !r.isTrial || r.collapsed():
		return
	case r.mode < 7:
		at = f.Time
	case r.followsPath() && index > 0 && f.Load < 1:
		return // another mesh takes other steps
	}
	if !r.followsPath() && (r.expected-1-index)%(1+r.expected/mostStatesCompared) != 0 && index > 0 {
		return
	}
	var compliances []mesh.Compliance
	for _, support := range f.Supports {
		compliances = mesh.AppendDiagonal(compliances, support.Compliance.Data, g.size, g.least)
	}
	g.answers.AddState(r.m, at, f.X, compliances)
}

// concludeGauge completes the answers of a run that succeeded, and what its lowest modes demand.
func (r *run) concludeGauge(modes int) {
	result, a, demand := r.result, r.gauge.answers, &r.gauge.demand
	// Without load or strain, stresses and their factors are round-off. Of a model that is unstable under moments, a factor says nothing.
	strain := demand.LargestStrain(r.m)
	stressed := strain > 1e-9 || isLoaded(r.m, r.state)
	if a.Unstable = result.Unstable; stressed && (!result.Unstable || last(result.BucklingFactors, 1) < 1 && len(r.state.Moments) == 0) {
		a.Factors, a.FactorLimit = result.BucklingFactors, absurdAngle/strain
	}
	demand.Moving = r.mode < 7
	demand.Factor, demand.Stiff = 1, r.mode >= 3 && len(r.m.Probes) > 0 || r.mode >= 7
	if a.Factors != nil {
		demand.Factor = max(1, min(last(a.Factors, modes), a.FactorLimit))
	}
	// A load of 1/factor of the buckling load magnifies by factor/(factor − 1). Modes 7 and 9 do not know how near they are.
	const mostMagnified = 25
	switch demand.Magnified = 1; {
	case a.Factors != nil:
		demand.Magnified = min(max(1, 1/math.Abs(1-1/last(a.Factors, 1))), mostMagnified)
	case r.mode >= 7:
		demand.Magnified = mostMagnified
	}
	// Where no frequency was found, only modes 7 and 9 promise one.
	frequencies := slices.DeleteFunc(slices.Clone(result.Frequencies), func(f float64) bool { return f == 0 })
	allFree := len(frequencies) == 0 && len(result.Frequencies) > 0 && len(result.Frequencies) == r.options.Modes
	if r.mode >= 7 && !allFree && !r.collapsed() && (len(frequencies) > 0 || r.mode == 7 || r.mode == 9) {
		a.Frequencies = append([]float64{}, frequencies...)
		demand.Omega = 2 * math.Pi * math.Abs(last(frequencies, modes))
	}
	for _, point := range result.CriticalPoints {
		a.Critical = append(a.Critical, point.Load)
	}
	a.Onset = result.UnstableFrom
	if result.Peak != nil && stressed {
		a.Stress = result.Peak.VonMises
	}
	if r.gaugeYielding(); r.options.Watch != nil && r.converges && !r.collapsed() {
		a.Others = r.options.Watch(result)
	}
}

// last returns the highest of the lowest few values, or +Inf if there are none.
func last(values []float64, few int) float64 {
	if len(values) == 0 {
		return math.Inf(1)
	}
	return values[min(len(values), few)-1]
}

// freeMotions counts the frequencies that are zero.
func freeMotions(frequencies []float64) (count int) {
	for _, f := range frequencies {
		if f == 0 {
			count++
		}
	}
	return count
}

// newTrial returns a run that finds the answers of this one's mode, without files or matrices.
func (r *run) newTrial(m *model.Model, modes int) *run {
	o, mode := r.options, r.mode
	switch mode {
	case 9:
		mode = 7
	case 4:
		if len(m.Probes) == 0 {
			mode = 1
		}
	}
	t := newRun(r.ctx, m, mode, Options{
		Modes: modes, Matrices: MatricesNever, AutoDOF: o.AutoDOF, RefinedStress: o.RefinedStress, Callbacks: o.Callbacks, Watch: o.Watch,
	})
	t.becomeTrial()
	return t
}

// becomeTrial also spares a run the verdicts of which only a warning would come.
func (r *run) becomeTrial() {
	r.isTrial, r.stability.warnedOfDrive, r.stability.warnedOnTheWay = true, true, true
}

// try runs a trial, of which this many modes count.
func (r *run) try(modes int) error {
	if err := r.prepare(); err != nil {
		return err
	}
	if err := r.analyse(); err != nil && !r.collapsed() {
		return err
	}
	if r.gauge != nil {
		r.concludeGauge(modes)
	}
	return nil
}
