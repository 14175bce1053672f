package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"spacar/internal/mesh"
	"spacar/keywords"
	"spacar/model"
	"spacar/sweep"
)

func init() {
	register(command{
		name: "sweep", operands: "MODE NAME[.dat] [flags]", minOperands: 2, maxOperands: 2,
		summary: "Run a model for a grid or a table of parameter values, into one table of results",
		setup:   func(flags *flagSet) action { return newSweeper(flags).run },
	})
}

// sweeper holds the flags of a sweep.
type sweeper struct {
	*input
	flags            *flagSet
	spec             sweep.Spec
	options          sweep.Options
	grid, probes     []string
	table, shard, id string
	merge, slurm     int
	json, quiet      bool
}

func newSweeper(flags *flagSet) *sweeper {
	s := &sweeper{flags: flags}
	flags.repeatedVar(&s.grid, "grid", "vary a parameter, as `name=from:to:count`, name=from:to:count:log or name=a,b,c; may be repeated")
	flags.StringVar(&s.table, "table", "", "take the designs from a CSV `FILE` whose header names the parameters")
	listVar(flags, &s.spec.Results, parseText, "results",
		"the `LIST` of results: f1, f2, ..., buckling, stiffness (or kx, krz_min, ...), drive, stress, permanent_set, collapse_load, x7_2, e3_1")
	s.input = offerInput(flags)
	flags.StringVar(&s.options.Dir, "out", "", "write the table into `DIR`, not beside the input")
	flags.StringVar(&s.options.Name, "name", "", "write `TABLE`.csv and TABLE.mat, not NAME_sweep.csv and NAME_sweep.mat")
	flags.IntVar(&s.options.Jobs, "jobs", 0, "run `N` designs at once, not one on each core; with --slurm, the cores of a task")
	flags.repeatedVar(&s.probes, "compliance", "give the stiffness at the position and orientation nodes `P,O` too; may be repeated")
	flags.BoolVar(&s.spec.AutoDOF, "auto-dof", false, "choose the dynamic DOFs among the released deformations")
	flags.BoolVar(&s.spec.RefinedStress, "refined-stress", false, "add the Wagner and anticlastic stresses of wide leaves")
	offerMesh(flags, &s.spec.Converge, &s.spec.NoMeshCheck)
	flags.IntVar(&s.slurm, "slurm", 0, "run nothing, but write a script that submits the sweep to Slurm in `N` shards")
	flags.StringVar(&s.shard, "shard", "", "run only shard `K/N`")
	flags.IntVar(&s.merge, "merge", 0, "write the table from `N` finished shards")
	flags.StringVar(&s.id, "id", "", "refuse to run unless the inputs are still those of the sweep with this `ID`")
	flags.BoolVar(&s.json, "json", false, "print one JSON object instead of the summary")
	flags.BoolVar(&s.quiet, "quiet", false, "print only warnings and errors")
	return s
}

// parse completes the spec and the options from the flags that are text.
func (s *sweeper) parse(mode string) (err error) {
	if s.spec.Mode, err = strconv.Atoi(mode); err != nil {
		return fmt.Errorf("%q is not a mode\nUsage: spacar sweep MODE NAME[.dat] [flags]", mode)
	}
	for _, pair := range s.probes {
		position, orientation, ok := cutPair(pair, ",")
		if !ok {
			return fmt.Errorf("--compliance takes a position and an orientation node, as in 7,8, not %q", pair)
		}
		s.spec.Probes = append(s.spec.Probes, model.ProbeDef{Position: position, Orientation: orientation})
	}
	o, given := &s.options, s.flags.Changed
	switch {
	case given("converge") && !mesh.IsTolerance(s.spec.Converge):
		return mesh.ErrTolerance
	case given("shard") && given("merge") || given("slurm") && (given("shard") || given("merge")):
		return errors.New("give only one of --slurm, --shard and --merge")
	case given("shard"):
		var ok bool
		if o.Shard, o.Shards, ok = cutPair(s.shard, "/"); !ok || o.Shards < 1 {
			return fmt.Errorf("--shard takes a shard and their number, as in 3/8, not %q", s.shard)
		}
	case given("slurm") || given("merge"):
		if o.Shard, o.Shards = 1, s.slurm+s.merge; o.Shards < 1 {
			return errors.New("the number of shards must be at least 1")
		}
	}
	return nil
}

func (s *sweeper) open(name string) (*sweep.Sweep, error) {
	path, err := keywords.Locate(name)
	if err != nil {
		return nil, err
	}
	s.options.Dir = cmp.Or(s.options.Dir, filepath.Dir(path))
	s.options.Name = cmp.Or(s.options.Name, baseName(path)+"_sweep")
	study, err := sweep.Open(path, s.spec)
	if err != nil {
		return nil, err
	}
	w, err := study.Sweep(s.table, s.grid...)
	if err == nil && s.id != "" && s.id != w.ID() {
		err = fmt.Errorf("the inputs or the program have changed since sweep %q was set up\nRestore them, or write the script again", s.id)
	}
	return w, err
}

func (s *sweeper) run(ctx context.Context, c console, operands []string) (err error) {
	if s.spec.Read, err = s.input.options(); err != nil {
		return err
	}
	switch err = s.sweep(ctx, c, operands); {
	case err == nil || errors.As(err, new(model.Problems)):
		return err
	case errors.As(err, new(*sweep.Failure)):
		err = failure{err}
	}
	return fmt.Errorf("spacar: %w", err)
}

func (s *sweeper) sweep(ctx context.Context, c console, operands []string) error {
	if err := s.parse(operands[0]); err != nil {
		return err
	}
	w, err := s.open(operands[1])
	if err != nil {
		return err
	}
	if s.slurm > 0 {
		return s.writeScript(c, w, operands)
	}
	do := w.Run
	if s.merge > 0 {
		do = w.Merge
	}
	bar := newProgressBar(c.err, s.quiet)
	s.options.Progress = bar.show
	summary, err := do(ctx, s.options)
	bar.clear()
	if err != nil {
		return err
	}
	if err := s.report(c, w, summary); err != nil {
		return err
	}
	if summary.Counts[sweep.Failed] == w.Len() {
		return failure{errors.New("every design failed")}
	}
	return nil
}

func (s *sweeper) report(c console, w *sweep.Sweep, summary sweep.Summary) error {
	var counts []string
	for i, n := range summary.Counts {
		status, first := sweep.Status(i), summary.First[i]
		if n > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", n, status))
		}
		if n > 0 && status != sweep.OK {
			fmt.Fprintf(c.err, "warning: %s the status %q, first design %d: %s\n", plural(n, "design has", "designs have"), status, first.Design, first.Message)
		}
	}
	if s.json {
		return printSweepJSON(c, w, summary)
	}
	if !s.quiet {
		fmt.Fprintf(c.out, "%s: %s\n", plural(summary.Designs, "design", "designs"), strings.Join(counts, ", "))
		if summary.Resumed > 0 {
			fmt.Fprintf(c.out, "%d of them came from an earlier run of this sweep\n", summary.Resumed)
		}
		fmt.Fprintln(c.out, "Wrote", strings.Join(summary.Files, ", "))
	}
	return nil
}

func printSweepJSON(c console, w *sweep.Sweep, summary sweep.Summary) error {
	n := summary.Counts
	err := json.NewEncoder(c.out).Encode(struct {
		ID       string   `json:"id"`
		Designs  int      `json:"designs"`
		Resumed  int      `json:"resumed"`
		OK       int      `json:"ok"`
		Warning  int      `json:"warning"`
		Unstable int      `json:"unstable"`
		Failed   int      `json:"failed"`
		Files    []string `json:"files"`
	}{w.ID(), summary.Designs, summary.Resumed, n[sweep.OK], n[sweep.Warned], n[sweep.Unstable], n[sweep.Failed], summary.Files})
	if err != nil {
		return failure{err}
	}
	return nil
}
