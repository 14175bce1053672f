package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"spacar/element"
	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/internal/ports"
	"spacar/model"
	"spacar/solver"
	"spacar/stress"
)

// Limits of the dense results. The first covers every model that the original could run.
const (
	AutoMatrixDOFs = 1500
	MaxMatrixDOFs  = 4000
	// maxDenseEntries bounds coordinates times DOFs.
	maxDenseEntries = 16_000_000
)

// wrong returns the error of wrong input.
func (r *run) wrong(at model.Source, message, advice string) error {
	return model.Problems{r.m.Origin.Problem(at, message, advice)}
}

// prepare applies the options to the model, and refuses what cannot run.
func (r *run) prepare() error {
	o := r.options
	switch {
	case o.Modes < 0:
		return errors.New("the number of modes cannot be negative")
	case !(0 <= o.ModalDamping && o.ModalDamping <= 10):
		return errors.New("the modal damping ratio must lie between 0 and 10")
	}
	for _, w := range r.m.Warnings {
		r.result.Warnings, r.inputWarnings = slices.Insert(r.result.Warnings, r.inputWarnings, advised(w)), r.inputWarnings+1
	}
	for _, n := range r.m.Notes {
		r.result.Notes = append(r.result.Notes, advised(n))
	}
	if o.ModalDamping > 0 && r.mode != 9 {
		r.warn("the modal damping ratio is used in mode 9 only")
	}
	if err := r.checkSettledMode(); err != nil {
		return err
	}
	if err := r.checkCables(); err != nil {
		return err
	}
	if err := r.chooseDOFs(); err != nil {
		return err
	}
	if err := r.addProbes(); err != nil {
		return err
	}
	if r.mode == 0 && r.m.Divisions != nil {
		r.m, _ = mesh.Explained(r.m, solver.Diagnose(r.m))
	}
	r.result.Model = r.m
	if r.mode == 0 {
		return r.chooseDense()
	}
	if !r.isSound {
		if d := r.releaseRedundant(solver.Diagnose(r.m)); !d.Sound() {
			return illPosed(mesh.Explained(r.m, d))
		}
	}
	if err := r.checkCallbacks(); err != nil {
		return err
	}
	if hasSlack(r.m) && r.mode != 3 {
		if o.AutoDOF && len(r.m.Motions) > 0 && solver.Diagnose(r.declared).Sound() {
			r.declared = r.startPieces(r.declared)
		}
		if r.m = r.startPieces(r.m); !o.AutoDOF {
			r.declared = r.m
		}
	}
	if err := r.checkContact(); err != nil {
		return err
	}
	r.posed = r.m
	r.startGauge()
	if o.Callbacks.Load != nil && r.mode >= 3 {
		r.warn("the loads of USERSIG count as constant in the linearization: their stiffness and damping are in no matrix or frequency")
	}
	if r.warnOfAbilities(); inelastic.Any(r.m) {
		r.yielding = new(yielding)
	}
	if !r.isBare {
		r.recovery = stress.New(r.m, stress.Options{Refined: o.RefinedStress})
	}
	if err := r.chooseDense(); err != nil {
		return err
	}
	inputs, outputs := r.ports()
	r.result.Signals = &ports.Signals{Inputs: inputs, Outputs: outputs, DOFs: solver.DynamicDOFs(r.m), Modal: r.mode == 9 && r.reduces()}
	return nil
}

// chooseDOFs applies Options.AutoDOF.
func (r *run) chooseDOFs() (err error) {
	if !r.options.AutoDOF {
		return nil
	}
	if r.m, err = mesh.ChooseDOFs(r.m); err != nil {
		return err
	}
	whole := r.m.Whole()
	chosen := solver.Statements(whole, solver.DynamicDOFs(whole), model.Dynamic)
	r.chosen = strings.Join(chosen, "\n ")
	if len(chosen) > 8 {
		chosen = append(chosen[:8:8], "... (the log has all)")
	}
	r.note("DOFs chosen: " + cmp.Or(strings.Join(chosen, "; "), "none"))
	return nil
}

// advised returns a warning or a note of the model, with its advice, on one line.
func advised(p model.Problem) string {
	if p.Advice == "" {
		return p.Summary()
	}
	return p.Summary() + ". " + p.Advice
}

// illPosed returns the error of a model whose diagnosis is not sound. The
// model's notes go with it, since a mistyped FIX shows only there.
func illPosed(m *model.Model, d solver.Diagnosis) error {
	advice := strings.ReplaceAll(strings.TrimSpace(d.Explain(m)), "\n", "\n  ")
	for _, n := range m.Notes {
		advice += "\n  Note: " + advised(n)
	}
	return model.Problems{m.Origin.Problem(m.Origin.KinematicsEnd, d.Headline(), advice)}
}

func (r *run) addProbes() error {
	for _, def := range r.options.Probes {
		place, hasPlace := r.m.NodeIndex(def.Position)
		turn, hasTurn := r.m.NodeIndex(def.Orientation)
		switch {
		case !hasPlace || !r.m.Nodes[place].Kind.IsPosition():
			return r.wrong(def.Source, fmt.Sprintf("compliance is asked at node %d, which is not a position node", def.Position), "")
		case !hasTurn || r.m.Nodes[turn].Kind != element.Orientation && r.m.Nodes[turn].Kind != element.PlanarOrientation:
			return r.wrong(def.Source, fmt.Sprintf("compliance is asked at node %d, which is not an orientation node", def.Orientation), "")
		}
		if probe := (model.Probe{Position: place, Orientation: turn}); !slices.Contains(r.m.Probes, probe) {
			extended := *r.m
			extended.Probes = append(slices.Clip(extended.Probes), probe)
			r.m = &extended
		}
	}
	if len(r.options.Probes) > 0 && r.mode < 3 {
		r.warn("compliances are found in modes 3 to 10 only")
	}
	return nil
}

func (r *run) checkCallbacks() error {
	settings, given := r.m.Settings, r.options.Callbacks
	for _, needed := range []struct {
		model.Callback
		missing bool
	}{{settings.MotionCallback, given.Motion == nil}, {settings.StressCallback, given.Load == nil}} {
		if needed.Name != "" && needed.missing {
			return r.wrong(needed.Source, fmt.Sprintf("the model calls the function %s, and a data file runs no code unasked", needed.Name),
				"If you trust "+needed.Name+".m, add the flag --callbacks octave, or --callbacks matlab")
		}
	}
	return nil
}

// chooseDense decides whether the dense results are formed, and refuses a run that is too large.
func (r *run) chooseDense() error {
	c, policy := r.m.Counts(), r.options.Matrices
	columns := c.NDOF()
	if r.mode == 0 {
		columns = max(columns, c.NE())
	}
	entries := max(c.NX(), c.NE()) * columns
	r.small = c.NDOF() <= AutoMatrixDOFs && entries <= maxDenseEntries/2
	fits := c.NDOF() <= MaxMatrixDOFs && entries <= maxDenseEntries*2
	needed := 3 <= r.mode && r.mode <= 6 || r.mode >= 7 && r.steady()
	if !fits && (needed || policy == MatricesAlways) {
		advice := "Leave --matrices always out, and use --modes for a reduced state space"
		if needed {
			advice = "Modes 3 to 6 and steady motion need them; use a coarser model"
		}
		return r.wrong(model.Source{}, fmt.Sprintf("dense matrices are limited to %d DOFs and %d entries in DX, and this model has %d and %d",
			MaxMatrixDOFs, maxDenseEntries*2, c.NDOF(), entries), advice)
	}
	wanted := policy == MatricesAuto && r.options.Name != ""
	r.dense = policy == MatricesAlways || wanted && r.small
	if wanted && !r.small && (r.mode == 0 || r.mode >= 3 || r.m.Settings.FileDetail > 0) {
		r.warn(fmt.Sprintf("the dense matrices are left out of the files above %d DOFs or %d entries in DX; --matrices always writes them",
			AutoMatrixDOFs, maxDenseEntries/2))
	}
	if r.dense && r.m.Settings.FileDetail > 1 && entries*c.NDOF() > maxDenseEntries {
		return r.wrong(model.Source{}, fmt.Sprintf("D2X would have more than %d entries", maxDenseEntries), "Lower the second value of OUTLEVEL to 1")
	}
	return r.checkMemory()
}
