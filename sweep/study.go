package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"spacar/analysis"
	"spacar/internal/mesh"
	"spacar/keywords"
	"spacar/model"
)

// Spec says what is found of each design.
type Spec struct {
	// Mode is any but 0 and 3.
	Mode int
	// Results are named as in docs/sweeps.md. Without any, a Study has those that suit the model and the mode.
	Results []string
	// Read gives the dialect, and the values that all designs share.
	Read keywords.Options
	// These are as in analysis.Options.
	Probes                 []model.ProbeDef
	AutoDOF, RefinedStress bool
	Converge               float64
	NoMeshCheck            bool
}

// Status says how far a design's results can be trusted.
type Status int

// The statuses, from good to bad.
const (
	OK       Status = iota
	Warned          // it ran with a warning, or lacks a result
	Unstable        // its last state is unstable
	Failed          // it has no results
)

func (s Status) String() string {
	if s < OK || s > Failed {
		return fmt.Sprintf("status %d", int(s))
	}
	return [...]string{"ok", "warning", "unstable", "failed"}[s]
}

// Row is the outcome of one design.
type Row struct {
	Status Status
	// Values follow Study.Columns, with NaN for a result that is missing.
	Values []float64
	// Message holds the cause of a failure, or the warnings. Notes say what the
	// program chose or left out.
	Message, Notes string
}

// Study is a parsed file with the results to find. Several goroutines may use it at once.
type Study struct {
	spec Spec
	file *keywords.File
	// base is the model with the file's own values, which decides the columns.
	base    *model.Model
	columns []column
	// analyse is analysis.Run, but for tests.
	analyse func(context.Context, *model.Model, int, analysis.Options) (*analysis.Result, error)
}

// Open reads a file, which must be right with its own values and those of spec.Read.
func Open(path string, spec Spec) (*Study, error) {
	switch {
	case spec.Mode < 0 || spec.Mode > 10:
		return nil, fmt.Errorf("there is no mode %d: the modes are 0 to 10", spec.Mode)
	case spec.Mode == 0:
		return nil, errors.New("mode 0 has no results to sweep; use 'spacar check'")
	case spec.Converge != 0 && !mesh.IsTolerance(spec.Converge):
		return nil, mesh.ErrTolerance
	case spec.Mode == 3:
		return nil, errors.New("mode 3 follows the files of an earlier run, which a sweep does not write; use mode 10")
	}
	file, err := keywords.Open(path)
	if err != nil {
		return nil, err
	}
	base, err := file.Model(spec.Read)
	if err != nil {
		return nil, err
	}
	for _, callback := range []model.Callback{base.Settings.MotionCallback, base.Settings.StressCallback} {
		if callback.Name != "" {
			return nil, model.Problems{base.Origin.Problem(callback.Source,
				"a sweep runs no MATLAB functions, and the model calls "+callback.Name, "Give the motion or load by a signal or a table.")}
		}
	}
	s := &Study{spec: spec, file: file, base: base, analyse: analysis.Run}
	if s.columns, err = chooseColumns(base, spec); err != nil {
		return nil, err
	}
	return s, nil
}

// Columns returns the names of a Row's values.
func (s *Study) Columns() []string {
	names := make([]string, len(s.columns))
	for i, c := range s.columns {
		names[i] = c.name
	}
	return names
}

// Evaluate runs the design that has these values for some of the file's
// parameters. Whatever goes wrong, a cancelled ctx included, gives a Failed row.
func (s *Study) Evaluate(ctx context.Context, values map[string]float64) (row Row) {
	defer func() {
		if fault := recover(); fault != nil {
			row = s.failed(fmt.Errorf("internal error, please report it: %v", fault))
		}
	}()
	read := s.spec.Read
	read.Set = make(map[string]float64, len(values)+len(read.Set))
	maps.Copy(read.Set, s.spec.Read.Set)
	maps.Copy(read.Set, values)
	m, err := s.file.Model(read)
	if err != nil {
		return s.failed(err)
	}
	found := newOutcome(m)
	found.Result, err = s.analyse(ctx, m, s.spec.Mode, analysis.Options{
		Modes: s.modeCount(m), Probes: s.spec.Probes, AutoDOF: s.spec.AutoDOF, RefinedStress: s.spec.RefinedStress,
		Converge: s.spec.Converge, NoMeshCheck: s.spec.NoMeshCheck, Watch: s.watched, Observe: found.observe,
	})
	if asked := found.collapsed() && slices.ContainsFunc(s.columns, isOfCollapse); err != nil && !asked {
		return s.failed(err)
	}
	return s.row(found)
}

// watched returns the results that a run does not converge by itself.
func (s *Study) watched(result *analysis.Result) (values []float64) {
	found := newOutcome(result.Model)
	found.Result = result
	for _, c := range s.columns {
		if c.watch != nil {
			values = append(values, c.watch(found))
		}
	}
	return values
}

// modeCount returns how many modes the results need, or 0 for as many as a single run finds.
func (s *Study) modeCount(m *model.Model) int {
	if s.spec.Mode < 7 {
		return 0
	}
	count := 1
	for _, c := range s.columns {
		count = max(count, c.modes)
	}
	// Under moments higher modes may flutter, and must be seen to judge stability.
	const fewestOfASingleRun = 20
	if count <= fewestOfASingleRun && slices.ContainsFunc(m.Loads, func(l model.Load) bool { return l.Kind != model.DualLoad }) {
		return 0
	}
	return count
}

func (s *Study) row(found *outcome) Row {
	warnings := found.Warnings
	row := Row{Values: make([]float64, len(s.columns))}
	for i, c := range s.columns {
		value, err := 0.0, errCollapsed
		if c.atCollapse || !found.collapsed() {
			value, err = c.read(found)
		}
		if err == nil && math.IsNaN(value) {
			err = fmt.Errorf("%s is not a number", c.name)
		}
		if row.Values[i] = value; err != nil {
			row.Values[i] = math.NaN()
			if !slices.Contains(warnings, err.Error()) {
				warnings = append(warnings, err.Error())
			}
		}
	}
	if found.collapsed() {
		found.remark(found.Stopped)
	}
	row.Notes = s.sentence(append(found.remarks, found.Notes...))
	switch row.Message = s.sentence(warnings); {
	case found.Unstable:
		row.Status = Unstable
	case len(warnings) > 0:
		row.Status = Warned
	}
	return row
}

func (s *Study) failed(err error) Row {
	causes := []string{err.Error()}
	if problems, ok := errors.AsType[model.Problems](err); ok {
		causes = causes[:0]
		for _, p := range problems {
			causes = append(causes, p.Summary())
		}
	}
	return Row{Status: Failed, Values: slices.Repeat([]float64{math.NaN()}, len(s.columns)), Message: s.sentence(causes)}
}

// maxMessage bounds the bytes of a row's texts, and so the memory of a large sweep.
const maxMessage = 500

// sentence joins texts into one line. It drops the folders of the inputs, so
// that a table does not depend on where they lie.
func (s *Study) sentence(texts []string) string {
	line := strings.Join(texts, " | ")
	for _, path := range s.inputs() {
		line = strings.ReplaceAll(line, path+":", filepath.Base(path)+":")
	}
	if line = strings.Join(strings.Fields(line), " "); len(line) > maxMessage {
		line = line[:maxMessage] + "..."
	}
	return strings.ToValidUTF8(line, "")
}

func (s *Study) inputs() []string {
	return append([]string{s.base.Origin.File}, s.base.Origin.Tables...)
}
