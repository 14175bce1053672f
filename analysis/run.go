package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"spacar/internal/mesh"
	"spacar/internal/statics"
	"spacar/linearize"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
	"spacar/stress"
)

// run is an analysis in progress.
type run struct {
	ctx     context.Context
	m       *model.Model
	mode    int
	options Options
	result  *Result
	// declared is the model with its author's DOFs.
	declared *model.Model

	// posed is the model as prepare leaves it, which a mode may go on to change.
	posed *model.Model
	// isTrial marks a run on another mesh. With isSound its constraints need no check, and with isBare it finds no stress.
	isTrial, isSound, isBare bool
	// symmetricOnly says that the buckling factors leave out the skew stiffness of moments.
	symmetricOnly bool
	// converges marks a trial of Options.Converge, which verifies its buckling factors as any other run does.
	converges bool
	// expects is the run whose lowest modes a trial need only confirm, or nil.
	expects *run
	// gauge is nil where no mesh is judged. refined is the division that Options.Converge led to.
	gauge   *gauge
	refined mesh.Plan
	places  map[int]mesh.Place

	// small says that dense matrices are affordable, and dense that they are wanted.
	small, dense bool
	// settledPast is the equilibrium of SETTLED, in a model with history.
	settledPast *solver.State
	// chosen lists the DOFs that the program chose.
	chosen   string
	recovery *stress.Recovery
	touching *touching
	// yielding is nil for a model that cannot yield. In one that can, elasticPeaks are those by part of its other beams.
	yielding     *yielding
	elasticPeaks []stress.PartPeak
	// leg is the part of a LOADPATH at hand.
	leg loadLeg
	// These two serve closed loops.
	redundancy redundancy
	loop       loop

	// These are nil in a run without files.
	set      *output.Set
	log      *output.Log
	recorder *output.Recorder

	// inputWarnings counts those of the model, which come first.
	inputWarnings int
	// expected is the number of states to come.
	expected int
	// frame, state and balance are the storage of the last stored state.
	frame          output.Frame
	state          *solver.State
	balance        solver.Balance
	peak           stress.Peak
	lastStateSpace *linearize.StateSpace
	// These say that a warning about a state was given, so that later states add none.
	overstrained, blanked, snapped, drifted, branched bool
	stability                                         stability
}

func newRun(ctx context.Context, m *model.Model, mode int, options Options) *run {
	return &run{ctx: ctx, m: m, declared: m, mode: mode, options: options, result: &Result{Mode: mode}}
}

func (r *run) warn(text string) {
	if !slices.Contains(r.result.Warnings, text) {
		r.result.Warnings = append(r.result.Warnings, text)
	}
}

func (r *run) note(text string) {
	if !slices.Contains(r.result.Notes, text) {
		r.result.Notes = append(r.result.Notes, text)
	}
}

func (r *run) system(m *model.Model) *statics.Solver { return statics.New(m, r.options.Callbacks) }

func (r *run) open() (err error) {
	defer r.noteRefinement()
	if r.options.Name == "" {
		return nil
	}
	inputs := append([]string{r.m.Origin.File}, r.m.Origin.Tables...)
	if r.mode == 3 {
		inputs = append(inputs, r.earlierPath())
	}
	if r.set, err = output.NewSet(r.options.Dir, r.options.Name, inputs...); err != nil {
		return err
	}
	if r.log, err = output.NewLog(r.set, r.m, r.mode); err != nil {
		r.set.Abort()
		return err
	}
	if r.chosen != "" {
		r.log.Printf("\n DOFs chosen by --auto-dof:\n %s\n", r.chosen)
	}
	r.logDivisions()
	return nil
}

// capture starts the frame of a solved state, with the forces that sys finds in it.
func (r *run) capture(sys *statics.Solver, st *solver.State) *output.Frame {
	sys.Balance(st, &r.balance)
	return r.captureBalanced(sys, st)
}

// captureBalanced is capture for a state whose forces are in r.balance.
func (r *run) captureBalanced(sys *statics.Solver, st *solver.State) *output.Frame {
	if r.state == nil {
		r.state = solver.NewState(r.m)
	}
	r.state.CopyFrom(st)
	r.frame = output.Frame{State: r.state, Balance: &r.balance}
	r.result.Last = nil
	r.gaugeLoop(sys, st)
	if !r.overstrained && !r.isTrial {
		if text := sys.Overstrain(st); text != "" {
			r.overstrained = true
			r.warn(fmt.Sprintf("the deformation or load is too large for one element to be accurate, from state %d on: %s", r.result.States+1, text))
		}
	}
	return &r.frame
}

// store completes a captured frame, and hands it to the files and the observer.
func (r *run) store(f *output.Frame) error {
	result := r.result
	if err := r.addInelastic(f); err != nil {
		return err
	}
	r.judgeSolidBranches(f.X)
	r.addContacts(f)
	r.addPeak(f)
	r.gatherPieces(f)
	r.gaugeState(f)
	if r.set != nil {
		if r.recorder == nil {
			r.recorder = output.NewRecorder(r.set, r.m, r.mode, r.expected)
		}
		if err := r.recorder.Write(f); errors.Is(err, output.ErrTooLarge) {
			return r.wrong(model.Source{}, err.Error(), "Store fewer steps, or use --matrices never")
		} else if err != nil {
			return writeError{err}
		}
	}
	result.States, result.Last = result.States+1, f
	if r.options.Progress != nil {
		r.options.Progress(min(1, float64(result.States)/float64(max(r.expected, 1))))
	}
	if r.options.Observe != nil {
		if err := r.options.Observe(f); err != nil {
			return err
		}
	}
	return nil
}

// writeError marks a failure after which the files are not whole.
type writeError struct{ error }

func (e writeError) Unwrap() error { return e.error }

// interrupted replaces the bare words of a cancelled context.
type interrupted struct{ error }

func (interrupted) Error() string   { return "interrupted" }
func (e interrupted) Unwrap() error { return e.error }

// stop wraps the cause of a failure with how far the run came. Wrong input and
// failures that are placed already pass unchanged.
func stop(err error, format string, where float64) error {
	if err == nil || errors.As(err, new(model.Problems)) || errors.As(err, new(*Failure)) {
		return err
	}
	if errors.Is(err, context.Canceled) {
		err = interrupted{err}
	}
	failure := &Failure{Err: err}
	if format != "" && !errors.Is(err, solver.ErrStartValues) {
		failure.Where = fmt.Sprintf(format, where)
	}
	return failure
}

const atTime = "at t = %.9g"

// close ends the run, and puts its files in place.
func (r *run) close(err error) (*Result, error) {
	result := r.result
	if r.set != nil {
		defer r.set.Abort()
	}
	if errors.As(err, new(model.Problems)) {
		return nil, err
	}
	if err = stop(err, "", 0); err != nil && r.collapsed() {
		result.Stopped = err.Error()
	} else if err != nil {
		result.Findings = output.Findings{Stopped: err.Error(), CriticalPoints: result.CriticalPoints}
	}
	r.warnBeyondYield()
	// The warnings about the input come first. They name its file, and whoever reads that finds them again.
	result.Doubts = slices.Clone(result.Warnings[r.inputWarnings:])
	if result.Peak != nil {
		result.Peak = r.inBeam(*result.Peak)
	}
	for i := range result.PartPeaks {
		result.PartPeaks[i].Peak = *r.inBeam(result.PartPeaks[i].Peak)
	}
	r.qualifyPeak()
	r.qualifyContacts()
	if r.set == nil || result.States == 0 || errors.As(err, new(writeError)) {
		return result, err
	}

	r.writeSummary()
	commit := r.set.Commit
	if err != nil && !r.collapsed() {
		commit = r.set.CommitPartial
	}
	written := errors.Join(r.recorder.Close(&result.Findings), r.log.Close())
	if written == nil {
		result.Files, written = commit()
	}
	if written != nil {
		return result, &Failure{Err: errors.Join(err, written)}
	}
	return result, err
}

func (r *run) writeSummary() {
	result := r.result
	r.log.Section(fmt.Sprintf("Results of the last of %d stored states", result.States))
	if result.Last != nil {
		r.log.State(result.Last)
	}
	r.log.Findings(&result.Findings)
	if p := result.Peak; p != nil {
		r.log.Printf("\n Peak von Mises stress %.6g in state %d, element %d\n", p.VonMises, result.PeakState, p.Element)
	}
	r.logPlasticity()
	r.log.Printf("\n")
	for _, text := range result.Notes {
		r.log.Printf(" Note: %s\n", text)
	}
	for _, text := range result.Warnings {
		r.log.Printf(" Warning: %s\n", text)
	}
	if result.Stopped != "" {
		r.log.Printf(" ERROR: %s\n", result.Stopped)
	}
}
