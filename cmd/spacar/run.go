package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"spacar/analysis"
	"spacar/internal/mesh"
	"spacar/model"
)

func init() {
	register(command{
		name: modeCommand, operands: "NAME[.dat] [flags]", minOperands: 2, maxOperands: 2,
		summary: "Run a model in a mode from 0 to 10, and write its result files",
		setup:   func(flags *flagSet) action { return newRunner(flags).run },
	})
}

// runner holds the flags of a run.
type runner struct {
	*input
	flags       *flagSet
	options     analysis.Options
	json, quiet bool
	matrices    string
	probes      []string
	interpreter string
}

func newRunner(flags *flagSet) *runner {
	r := &runner{flags: flags}
	o := &r.options
	flags.StringVar(&o.Dir, "out", "", "write the results into `DIR`, not beside the input")
	flags.BoolVar(&r.json, "json", false, "print one JSON object instead of the table")
	flags.BoolVar(&r.quiet, "quiet", false, "print only warnings and errors")
	flags.IntVar(&o.Modes, "modes", 0, "find the lowest `N` modes only; mode 9 reduces its state space to them")
	flags.StringVar(&r.matrices, "matrices", "auto",
		fmt.Sprintf("write the dense matrices: `auto|always|never`; auto is up to %d DOFs", analysis.AutoMatrixDOFs))
	r.input = offerInput(flags)
	flags.BoolVar(&o.AutoDOF, "auto-dof", false, "choose the dynamic DOFs among the released deformations")
	flags.repeatedVar(&r.probes, "compliance", "give the 6x6 compliance and stiffness at the position and orientation nodes `P,O`; may be repeated")
	flags.Float64Var(&o.ModalDamping, "damping", 0, "add the damping `RATIO` to every mode of mode 9's state space")
	flags.BoolVar(&o.RefinedStress, "refined-stress", false, "add the Wagner and anticlastic stresses of wide leaves")
	offerMesh(flags, &o.Converge, &o.NoMeshCheck)
	flags.StringVar(&o.Earlier, "along", "", "linearize along this sbd `FILE` in mode 3, not along the one that NAME_3 implies")
	flags.StringVar(&r.interpreter, "callbacks", "", "run the functions that USERINP and USERSIG name, in `octave|matlab|PATH`")
	return r
}

func offerMesh(flags *flagSet, tolerance *float64, unchecked *bool) {
	flags.Float64Var(tolerance, "converge", 0, "divide the flexible beams until the answers change by less than `TOL`, relative")
	flags.BoolVar(unchecked, "no-mesh-check", false, "do not test whether the mesh is too coarse")
}

var matrixPolicies = map[string]analysis.MatrixPolicy{
	"auto": analysis.MatricesAuto, "always": analysis.MatricesAlways, "never": analysis.MatricesNever,
}

// parse completes the options from the flags that are text, and returns the mode.
func (r *runner) parse(word string) (int, error) {
	mode, err := strconv.Atoi(word)
	if err != nil || mode < 0 || mode > 10 {
		return 0, fmt.Errorf("spacar: there is no mode %s: the modes are 0 to 10\nSee 'spacar help'", word)
	}
	if r.flags.Changed("converge") && !mesh.IsTolerance(r.options.Converge) {
		return 0, fmt.Errorf("spacar: %w", mesh.ErrTolerance)
	}
	var known bool
	if r.options.Matrices, known = matrixPolicies[r.matrices]; !known {
		return 0, fmt.Errorf("spacar: --matrices takes auto, always or never, not %q", r.matrices)
	}
	for _, pair := range r.probes {
		position, orientation, ok := cutPair(pair, ",")
		if !ok {
			return 0, fmt.Errorf("spacar: --compliance takes a position and an orientation node, as in 7,8, not %q", pair)
		}
		r.options.Probes = append(r.options.Probes, model.ProbeDef{Position: position, Orientation: orientation})
	}
	return mode, nil
}

func (r *runner) run(ctx context.Context, c console, operands []string) error {
	mode, err := r.parse(operands[0])
	if err != nil {
		return err
	}
	prepareHeap(operands[1])
	m, err := r.load(operands[1], mode == 0)
	if err != nil {
		return err
	}
	options := r.options
	options.Name = baseName(m.Origin.File)
	if options.Dir == "" {
		options.Dir = filepath.Dir(m.Origin.File)
	}
	if r.interpreter != "" && mode != 0 {
		scripts, err := analysis.StartScripts(ctx, r.interpreter, m)
		if err != nil {
			return failure{err}
		}
		defer func() { _ = scripts.Close() }() // the results do not depend on how it ends
		options.Callbacks = scripts.Callbacks()
	}

	bar := newProgressBar(c.err, r.quiet)
	options.Progress = bar.show
	result, err := analysis.Run(ctx, m, mode, options)
	bar.clear()
	if result == nil {
		if errors.As(err, new(*analysis.Failure)) {
			return failure{err}
		}
		return err
	}

	for _, warning := range result.Warnings {
		fmt.Fprintln(c.err, "warning:", warning)
	}
	if r.json {
		if printErr := printJSON(c.out, result, err); printErr != nil {
			return failure{errors.Join(err, printErr)}
		}
	}
	if !r.json && !r.quiet && (err == nil || hasCollapsed(result) && len(result.Files) > 0) {
		printReport(c.out, result)
	}
	if err != nil {
		return failure{fmt.Errorf("%s: %w%s", m.Origin.File, err, kept(result))}
	}
	return nil
}

// kept says where the states of a failed run went.
func kept(result *analysis.Result) string {
	if len(result.Files) == 0 {
		return "\nNo result files were written; any earlier ones are unchanged."
	}
	if result.Stopped == "" {
		return "" // it was the files that failed, and the error names them
	}
	if hasCollapsed(result) {
		return "\nThe last stored state is the last equilibrium."
	}
	return fmt.Sprintf("\nThe run is incomplete. Its %s in %s.",
		plural(result.States, "converged state is", "converged states are"), strings.Join(result.Files, ", "))
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
