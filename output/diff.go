package output

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"spacar/internal/provenance"
	"spacar/internal/vec"
)

// DiffOptions say what agreement means. The first four tolerances are fractions
// of a record's largest entry; the other two hold for each value on its own.
type DiffOptions struct {
	Position  float64 // X and E, of the largest coordinate; geometry
	Matrix    float64 // DX, DE, M0, K0, FXT, XCL, B0, B, C and whatever has no other
	Stress    float64 // SIG and the peak stress
	Geometric float64 // G0 and N0, and what follows from them: A, accelerations
	Frequency float64
	Buckling  float64
	// All also compares what the original computes wrongly or leaves unset,
	// which makes sense between two runs of this program.
	All bool
}

// DefaultDiffOptions are met by a right run against the original's.
func DefaultDiffOptions() DiffOptions {
	return DiffOptions{Position: 1e-6, Matrix: 1e-5, Stress: 1e-4, Geometric: 1e-2, Frequency: 1e-5, Buckling: 1e-3}
}

// Verdict is the outcome for one record.
type Verdict int

// The verdicts.
const (
	Agrees Verdict = iota
	Differs
	NotCompared
)

func (v Verdict) String() string {
	switch v {
	case Agrees:
		return "agrees"
	case Differs:
		return "DIFFERS"
	}
	return "not compared"
}

// A Difference is the comparison of one record over all states.
type Difference struct {
	File string // "sbd", "sbm", "ltv" or "sbx"
	// Record is a record's name, or "N0+G0", "frequencies", "buckling",
	// "states" (their number), "order" (of the records), "file" or "input".
	Record  string
	Verdict Verdict
	// Measured is the worst relative difference. It is +Inf where there is no
	// measure: for an integer, a shape or a NaN that does not match.
	Measured, Tolerance float64
	State, Row, Col     int    // where it is worst, from 1; 0 where that has no meaning
	Note                string // what was left out or is mismatched, and why
}

// Diff compares the results of two runs record by record. Each is named as for
// Export. An error means that they could not be read, not that they differ.
func Diff(ctx context.Context, a, b string, options DiffOptions) ([]Difference, error) {
	for _, t := range [...]float64{options.Position, options.Matrix, options.Stress, options.Geometric, options.Frequency, options.Buckling} {
		if !(t >= 0) || !vec.Finite(t) {
			return nil, fmt.Errorf("a tolerance must be a number from 0 up, not %g", t)
		}
	}
	first, err := openResults(a)
	if err != nil {
		return nil, err
	}
	defer first.close()
	second, err := openResults(b)
	if err != nil {
		return nil, err
	}
	defer second.close()
	c := &comparison{ctx: ctx, a: first, b: second}
	if err := c.prepare(options); err != nil {
		return nil, err
	}
	for _, ext := range binaryExtensions {
		if err := c.compareFiles(ext); err != nil {
			return nil, err
		}
	}
	return c.found, nil
}

type comparison struct {
	ctx          context.Context
	a, b         *results
	madeA, madeB provenance.Run
	rules        *rules
	found        []Difference
}

func (c *comparison) prepare(options DiffOptions) (err error) {
	if c.madeA, err = c.a.provenance(); err != nil {
		return err
	}
	if c.madeB, err = c.b.provenance(); err != nil {
		return err
	}
	if c.madeA.Foreign || c.madeB.Foreign {
		c.leaveOut(extExtra, "file", "ignored where it is left from another run")
	}
	if note := inputDifference(c.madeA.Input, c.madeB.Input); note != "" {
		c.leaveOut(extExtra, "input", note)
	}
	c.rules = newRules(c.a, c.b, options)
	if c.madeA.FirstRelease != c.madeB.FirstRelease {
		c.rules.allowForFirstRelease(c.a)
	}
	if !options.All {
		c.rules.findRipple(c.ctx, c.a.files[extData], c.b.files[extData])
	}
	return nil
}

// inputDifference says how the inputs of two runs differ, which is no verdict on their results.
func inputDifference(a, b *provenance.Input) string {
	if a == nil || b == nil {
		return ""
	}
	var notes []string
	const mostNamed = 5
	for i := 0; i < min(len(a.Parameters), len(b.Parameters)) && len(notes) < mostNamed; i++ {
		if p, q := a.Parameters[i], b.Parameters[i]; strings.EqualFold(p.Name, q.Name) && p.Value != q.Value {
			notes = append(notes, fmt.Sprintf("%s = %g against %g", oneLine(p.Name), p.Value, q.Value))
		}
	}
	if !slices.Equal(a.Lines, b.Lines) {
		notes = append(notes, "the texts of the models are not the same")
	}
	if !slices.EqualFunc(a.Tables, b.Tables, func(s, t provenance.Table) bool { return bytes.Equal(s.Data, t.Data) }) {
		notes = append(notes, "the tables are not the same")
	}
	if !slices.Equal(a.Parts, b.Parts) {
		notes = append(notes, "the meshes or matrices of the solids are not the same")
	}
	return strings.Join(notes, "; ")
}

func (c *comparison) mismatch(ext, record, note string) {
	c.found = append(c.found, Difference{File: ext[1:], Record: record, Verdict: Differs, Measured: math.Inf(1), Note: note})
}

func (c *comparison) leaveOut(ext, record, why string) {
	c.found = append(c.found, Difference{File: ext[1:], Record: record, Verdict: NotCompared, Note: why})
}

func onlyIn(first bool) string {
	if first {
		return "only in the first"
	}
	return "only in the second"
}

func (c *comparison) compareFiles(ext string) error {
	a, b := c.a.files[ext], c.b.files[ext]
	switch {
	case a == nil && b == nil:
		return nil
	case ext == extExtra && (a == nil || b == nil):
		c.leaveOut(ext, "file", onlyIn(a != nil)+"; the original writes none")
		if why := c.a.stopped() + c.b.stopped(); why != "" {
			c.mismatch(ext, "STOP", "one run ended early: "+oneLine(why))
		}
		return nil
	case a == nil || b == nil:
		c.mismatch(ext, "file", onlyIn(a != nil))
		return nil
	}
	states := min(a.States, b.States)
	if a.States != b.States {
		c.mismatch(ext, "states", fmt.Sprintf("%d against %d; the first %d are compared", a.States, b.States, states))
	}
	for _, pair := range c.pairs(ext, findingsOf(ext, a), findingsOf(ext, b)) {
		read := func(int) (Record, Record, error) { return pair[0], pair[1], nil }
		if err := c.compare(ext, pair[0].Name, 1, read); err != nil {
			return err
		}
		c.found[len(c.found)-1].State = 0
	}
	var comparable []string
	for _, pair := range c.pairs(ext, a.Descriptors, b.Descriptors) {
		comparable = append(comparable, pair[0].Name)
		read := sumsOf(a, b, pair[0].Name)
		if ext == extData && pair[0].Name == "FXT" {
			read = c.reactions
		}
		if err := c.compare(ext, pair[0].Name, states, read); err != nil {
			return err
		}
	}
	if ext == extMatrix {
		return c.compareDerived(a, b, states, comparable)
	}
	return nil
}

// findingsOf returns a file's constants without those that tell of the run's input and program, or put its results in words.
func findingsOf(ext string, f *File) []Record {
	return slices.DeleteFunc(slices.Clone(f.Constants), func(r Record) bool {
		return ext == extExtra && (oneOf(r.Name, "SBX WARN MERR") || oneOf(r.Name, provenanceRecords))
	})
}

func (c *comparison) reactions(state int) (a, b Record, err error) {
	a, errA := c.a.files[extData].reactions(state, c.madeA.LoadsInReactions)
	b, errB := c.b.files[extData].reactions(state, c.madeB.LoadsInReactions)
	return a, b, errors.Join(errA, errB)
}

// unpaired reports a record that only one of the runs has.
func (c *comparison) unpaired(ext, name string, inFirst bool) {
	if c.rules.unknownToFirstRelease(ext, name) && inFirst == c.madeB.FirstRelease {
		c.leaveOut(ext, name, onlyIn(inFirst)+"; release 0.1.0 stored none")
	} else {
		c.mismatch(ext, name, onlyIn(inFirst))
	}
}

// pairs returns the records that match in name and shape, and reports the others.
func (c *comparison) pairs(ext string, a, b []Record) [][2]Record {
	var pairs [][2]Record
	var order []int
	for _, r := range a {
		i := indexOf(b, r.Name)
		switch {
		case i < 0:
			c.unpaired(ext, r.Name, true)
		case !r.sameShape(b[i]):
			c.mismatch(ext, r.Name, r.shape()+" against "+b[i].shape())
		default:
			pairs, order = append(pairs, [2]Record{r, b[i]}), append(order, i)
		}
	}
	for _, r := range b {
		if indexOf(a, r.Name) < 0 {
			c.unpaired(ext, r.Name, false)
		}
	}
	if !slices.IsSorted(order) {
		c.mismatch(ext, "order", strings.Join(recordNames(a), " ")+" against "+strings.Join(recordNames(b), " "))
	}
	return pairs
}

// A pairReader returns both runs' values of one quantity at a state.
type pairReader func(state int) (a, b Record, err error)

func sumsOf(a, b *File, names ...string) pairReader {
	return func(state int) (Record, Record, error) {
		x, errA := a.sum(state, names...)
		y, errB := b.sum(state, names...)
		return x, y, errors.Join(errA, errB)
	}
}

func (f *File) sum(state int, names ...string) (Record, error) {
	total, err := f.Read(state, names[0])
	if err != nil {
		return total, err
	}
	for _, name := range names[1:] {
		r, err := f.Read(state, name)
		if err != nil {
			return total, err
		}
		if !r.sameShape(total) {
			return total, fmt.Errorf("%s: damaged result file: %s and %s differ in shape", f.path, names[0], name)
		}
		for i, x := range r.Reals {
			total.Reals[i] += x
		}
	}
	return total, nil
}

// A gap is the worst difference within one state.
type gap struct {
	size, scale float64
	row, col    int
}

// quietShare keeps a state in which a quantity passes through zero from being
// judged by its own noise: its scale is at least this share of the run's.
const quietShare = 1e-2

func (c *comparison) compare(ext, name string, states int, read pairReader) error {
	rule := c.rules.of(ext, name)
	if rule.excluded != "" {
		c.leaveOut(ext, name, rule.excluded)
		return nil
	}
	d := Difference{File: ext[1:], Record: name, Tolerance: rule.tolerance, Note: rule.note}
	var gaps []gap
	var runScale float64
	for state := range states {
		a, b, err := read(state)
		if err = errors.Join(err, c.ctx.Err()); err != nil {
			return err
		}
		if a.items() != b.items() {
			c.mismatch(ext, name, fmt.Sprintf("%d values against %d in state %d", a.items(), b.items(), state+1))
			return nil
		}
		if a.Type != TypeReal {
			d.Tolerance = 0
		}
		g := rule.worstGap(a, b)
		gaps, runScale = append(gaps, g), max(runScale, g.scale)
	}
	for state, g := range gaps {
		if !rule.eachValue {
			g.scale = max(g.scale, quietShare*runScale, rule.scale)
		}
		relative := g.size / g.scale
		switch {
		case g.size == 0:
		case g.size <= rule.noise && relative > d.Tolerance:
			d.Note = strings.TrimPrefix(rule.note+"; round-off aside", "; ")
		case relative > d.Measured:
			d.Measured, d.State, d.Row, d.Col = relative, state+1, g.row, g.col
		}
	}
	if d.Measured > d.Tolerance {
		d.Verdict = Differs
	}
	c.found = append(c.found, d)
	return nil
}

func (r rule) worstGap(a, b Record) gap {
	var g gap
	var largest float64
	others := b.numbers()
	for i, x := range a.numbers() {
		if r.masked[i] {
			continue
		}
		y := others[i]
		size, scale := math.Abs(x-y), max(math.Abs(x), math.Abs(y))
		measurable := a.Type == TypeReal && vec.Finite(x) && vec.Finite(y)
		if measurable {
			largest = max(largest, scale)
		}
		switch {
		case x == y || math.IsNaN(x) && math.IsNaN(y):
			continue
		case !measurable:
			size = math.Inf(1)
		case r.eachValue:
			size /= scale
		}
		if size > g.size {
			g = gap{size: size, row: i/a.Cols + 1, col: i%a.Cols + 1}
		}
	}
	if g.scale = largest; r.eachValue {
		g.scale = 1
	}
	return g
}
