package sweep

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"spacar/internal/provenance"
	"spacar/internal/table"
	"spacar/internal/text"
	"spacar/internal/version"
	"spacar/keywords"
	"spacar/model"
)

// The limits of a Sweep. Its cells are its designs times its parameters and results.
const (
	MaxDesigns = 1_000_000
	MaxCells   = 20_000_000
	MaxShards  = 10_000
)

// Sweep is a Study with its designs, which have a fixed order.
type Sweep struct {
	study *Study
	// names are the swept parameters, as the file spells them.
	names []string
	// The designs are all combinations of a row from each factor; the last varies fastest.
	factors []factor
	count   int
	inputs  []string
	id      string
}

// factor holds values of one or more parameters, row after row.
type factor struct {
	width  int
	values []float64
}

func (f factor) rows() int { return len(f.values) / f.width }

// Sweep combines each row of a CSV table, unless its path is empty, with each
// point of the grid. An entry of the grid is name=a,b,c or name=from:to:count or
// name=from:to:count:log. The last varies fastest, and the table slowest.
func (s *Study) Sweep(tablePath string, grid ...string) (*Sweep, error) {
	if tablePath == "" && len(grid) == 0 {
		return nil, errors.New("there is nothing to sweep: give a grid or a table, as in --grid t=2e-4:6e-4:10")
	}
	w := &Sweep{study: s, count: 1, inputs: s.inputs()}
	parameters := s.file.Parameters()
	if tablePath != "" {
		if err := w.addTable(tablePath, parameters); err != nil {
			return nil, err
		}
	}
	axes, count := make([]axis, len(grid)), float64(w.count)
	for i, entry := range grid {
		var err error
		if axes[i], err = parseAxis(entry); err != nil {
			return nil, err
		}
		if err := w.addName(axes[i].name, parameters); err != nil {
			return nil, err
		}
		count *= float64(axes[i].count)
	}
	if width := len(w.names) + len(s.columns); count > MaxDesigns || count*float64(width) > MaxCells {
		return nil, fmt.Errorf("%.7g designs of %d columns pass the limit of %d designs or %d cells\nUse a coarser grid, or split the sweep", count, width, MaxDesigns, MaxCells)
	}
	w.count = int(count)
	for _, a := range axes {
		f := factor{1, make([]float64, a.count)}
		for i := range f.values {
			f.values[i] = a.value(i)
		}
		w.factors = append(w.factors, f)
	}
	if err := w.identify(); err != nil {
		return nil, err
	}
	return w, nil
}

func (w *Sweep) addName(name string, parameters []keywords.Parameter) error {
	known := make([]string, len(parameters))
	for i, p := range parameters {
		known[i] = p.Name
	}
	same := func(other string) bool { return strings.EqualFold(name, other) }
	i := slices.IndexFunc(known, same)
	switch {
	case len(known) == 0:
		return fmt.Errorf("%s has no parameters\nDefine them with PARAM; see 'spacar keywords PARAM'", w.study.base.Origin.File)
	case i < 0:
		return fmt.Errorf("%s has no parameter %s\nIt has %s", w.study.base.Origin.File, text.Quote(name), strings.Join(known[:min(len(known), 50)], ", "))
	case slices.ContainsFunc(w.names, same):
		return fmt.Errorf("the parameter %s is swept twice", known[i])
	}
	for fixed := range w.study.spec.Read.Set {
		if same(fixed) {
			return fmt.Errorf("the parameter %s is both set and swept", known[i])
		}
	}
	w.names = append(w.names, known[i])
	return nil
}

// addTable refuses a column that is no parameter: a misspelt one would be silently left out.
func (w *Sweep) addTable(path string, parameters []keywords.Parameter) error {
	t, err := table.Read(path)
	if err != nil {
		return err
	}
	if t.Header == nil {
		return model.Problems{{File: path, Message: "the table has no header", Advice: "Write the names of the parameters above their columns."}}
	}
	names := slices.Clone(t.Header)
	for _, p := range parameters {
		for _, i := range t.Column(p.Name) {
			names[i] = p.Name
		}
	}
	for i, name := range names {
		if err := w.addName(name, parameters); err != nil {
			return fmt.Errorf("%s: column %d: %w", path, i+1, err)
		}
	}
	w.factors = append(w.factors, factor{len(names), slices.Concat(t.Rows...)})
	w.count, w.inputs = len(t.Rows), append(w.inputs, path)
	return nil
}

// Len returns the number of designs.
func (w *Sweep) Len() int { return w.count }

// Inputs returns the paths of the files that were read.
func (w *Sweep) Inputs() []string { return slices.Clone(w.inputs) }

// ID is a digest of all that decides the rows: the program's version, the
// contents of the inputs, the Spec and the designs.
func (w *Sweep) ID() string { return w.id }

// design writes the values of design i, which counts from 0, in the order of names.
func (w *Sweep) design(values []float64, i int) {
	end := len(values)
	for _, f := range slices.Backward(w.factors) {
		copy(values[end-f.width:end], f.values[i%f.rows()*f.width:])
		i, end = i/f.rows(), end-f.width
	}
}

func (w *Sweep) identify() error {
	s, digest := w.study, sha256.New()
	spec := s.spec
	spec.Results = s.Columns()
	fmt.Fprintf(digest, "%q %#v %q %q", build(), spec, w.names, s.base.Origin.Lines)
	for _, path := range s.base.Origin.Tables {
		sum, err := provenance.CopyPart(io.Discard, path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		fmt.Fprintf(digest, " %s", sum)
	}
	for _, f := range w.factors {
		fmt.Fprintf(digest, " %d %d ", f.width, f.rows())
		if err := binary.Write(digest, binary.LittleEndian, f.values); err != nil {
			return err
		}
	}
	w.id = hex.EncodeToString(digest.Sum(nil)[:8])
	return nil
}

// build names the program's version, down to the commit if that is known.
func build() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return version.Number + " " + info.Main.Version
	}
	return version.Number
}
