package keywords

import (
	"errors"
	"fmt"
	"slices"

	"spacar/model"
)

// reader applies a file's commands to a definition, for one set of options.
type reader struct {
	file *File
	def  model.Definition

	dialect Dialect
	// oneBlock lets every keyword stand in the first block; doubtful tells that the dialect is a guess.
	oneBlock, doubtful bool
	// kinematicsOnly leaves out all but the kinematics, the parameters and the drawing.
	kinematicsOnly bool

	parameters parameters
	// kinds runs beside def.Elements, and elementAt gives an index into both by number.
	kinds      []*elementKind
	elementAt  map[int]int
	trajectory trajectoryState
	selection  selection
	// profiles is nil in a file without any.
	profiles *profileBook
	// solids is nil in a file without any, and partFiles lists what they were made of.
	solids    *solidBook
	partFiles []partFile
	// tablePoints counts the rows of the tables that signals have used.
	tablePoints int
	// formulaBytes counts the characters of the formulas of time.
	formulaBytes int

	// usedAt is where each keyword that is watched for repeats last stood.
	usedAt map[*keyword]model.Source
	// deferred run when all commands are applied, and checks on the built model.
	deferred []func()
	checks   []func(m *model.Model)
	// numbers is the block that holds the arguments of the calls.
	numbers []float64

	errors, warnings, notes model.Problems
}

func newReader(f *File, o Options, kinematicsOnly bool) *reader {
	r := &reader{file: f, kinematicsOnly: kinematicsOnly, usedAt: map[*keyword]model.Source{}, elementAt: map[int]int{}}
	r.def = model.Definition{Origin: f.origin, KinematicsOnly: o.KinematicsOnly, Unread: slices.Clip(f.unread)}
	for _, fault := range f.faults {
		switch {
		case fault.note:
			r.notes = append(r.notes, fault.Problem)
		case fault.warning:
			r.warnings = append(r.warnings, fault.Problem)
		case !kinematicsOnly || fault.block == kinematics:
			r.errors = append(r.errors, fault.Problem)
		}
	}
	if o.Dialect < Auto || o.Dialect > Delft {
		r.fail(model.Source{}, "", "there is no dialect %d", int(o.Dialect))
	}
	r.chooseDialect(o.Dialect)
	r.setParameters(o.Set)
	return r
}

// collected bounds the problems that are kept before they are sorted and capped.
const collected = 10 * model.MaxProblems

func (r *reader) fail(at model.Source, advice, format string, args ...any) {
	r.collect(&r.errors, at, advice, format, args)
}

func (r *reader) warn(at model.Source, advice, format string, args ...any) {
	r.collect(&r.warnings, at, advice, format, args)
}

func (r *reader) note(at model.Source, advice, format string, args ...any) {
	r.collect(&r.notes, at, advice, format, args)
}

func (r *reader) collect(list *model.Problems, at model.Source, advice, format string, args []any) {
	if len(*list) < collected {
		*list = append(*list, r.file.origin.Problem(at, fmt.Sprintf(format, args...), advice))
	}
}

func (r *reader) build() (*model.Model, model.Problems) {
	var c call
	for i := range r.file.commands {
		c = call{reader: r, command: &r.file.commands[i]}
		c.apply()
	}
	r.endSelection()
	r.placeSolids()
	for _, finish := range r.deferred {
		finish()
	}
	r.checkElementValues()
	r.checkParametersUsed()

	// With errors and no element, that the model is empty is no news.
	if r.errors != nil && len(r.def.Elements) == 0 {
		return nil, r.errors.Capped()
	}
	if r.errors == nil {
		r.def.Unread = nil // what was dropped lay in the drawing, or in a block that is left out
	}
	m, err := model.Build(r.def)
	if problems, wrong := errors.AsType[model.Problems](err); wrong {
		return nil, append(r.errors, problems...).Capped()
	}
	for _, check := range r.checks {
		check(m)
	}
	if r.errors != nil {
		return nil, r.errors.Capped()
	}
	m.Warnings = append(r.warnings, m.Warnings...).Capped()
	m.Notes = append(r.notes, m.Notes...).Capped()
	return m, nil
}

// reserve returns room for n numbers that the definition may keep.
func (r *reader) reserve(n int) []float64 {
	if n > len(r.numbers) {
		r.numbers = make([]float64, n+min(4*len(r.file.commands), 4096))
	}
	room := r.numbers[:n:n]
	r.numbers = r.numbers[n:]
	return room
}
