package output

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/inelastic"
	"spacar/internal/mesh"
	"spacar/linearize"
	"spacar/model"
)

// MaxOutputBytes bounds the result files of one run.
const MaxOutputBytes = 32 << 30

// ErrTooLarge says that the result files would exceed MaxOutputBytes.
var ErrTooLarge = errors.New("the results would be too large")

// Recorder streams the states of a run into a Set of result files.
type Recorder struct {
	set    *Set
	m      *model.Model
	mode   int
	layout model.Layout
	// tables is nil for a model that cannot yield.
	tables *inelastic.Tables
	// expected is the number of states to come.
	expected int
	// stateCount and inputCount are the sizes of the state space.
	stateCount, inputCount int

	data, matrices, linear, extras *Writer
	// dataPath is where the sbd file grows.
	dataPath string
	// spool holds the states of the sbx file, whose constants come last.
	spool *os.File
	// records and store are reused for every state.
	records []Record
	store   []float64
	used    int
}

// NewRecorder prepares the files for about the expected number of states. The
// first frame decides which files and records there are.
func NewRecorder(set *Set, m *model.Model, mode, expected int) *Recorder {
	return &Recorder{set: set, m: m, mode: mode, layout: m.Layout(), tables: inelastic.NewTables(m), expected: expected}
}

// room returns n zeros that are valid until the next frame.
func (r *Recorder) room(n int) []float64 {
	if r.used+n > len(r.store) {
		r.store, r.used = make([]float64, r.used+n+len(r.store)), 0
	}
	part := r.store[r.used : r.used+n]
	r.used += n
	clear(part)
	return part
}

func (r *Recorder) scalar(name string, value float64) Record {
	part := r.room(1)
	part[0] = value
	return Reals(name, 1, 1, part)
}

// permuted returns a record whose row places[i] is row i of values; further rows are zero.
func (r *Recorder) permuted(name string, rows, cols int, places []int, values []float64) Record {
	if cols != 1 {
		record := Reals(name, rows, cols, values)
		record.sources = slices.Repeat([]int{-1}, rows)
		for i, place := range places {
			record.sources[place] = i
		}
		return record
	}
	part := r.room(rows * cols)
	for i, place := range places {
		part[place] = values[i]
	}
	return Reals(name, rows, cols, part)
}

func (r *Recorder) byCoordinate(name string, cols int, values []float64) Record {
	return r.permuted(name, len(r.layout.X), cols, r.layout.X, values)
}

func (r *Recorder) byDeformation(name string, cols int, values []float64) Record {
	return r.permuted(name, len(r.layout.E)+len(r.layout.Norms), cols, r.layout.E, values)
}

func matrix(name string, a linearize.Matrix) Record { return Reals(name, a.Rows, a.Cols, a.Data) }

func column(name string, v []float64) Record { return Reals(name, len(v), 1, v) }

func (r *Recorder) dataRecords(f *Frame) []Record {
	sigma := r.byDeformation("SIG", 1, f.Sigma)
	for i, mu := range f.Balance.Norms {
		sigma.Reals[r.layout.Norms[i]] = mu
	}
	records := append(r.records[:0], r.scalar("T", f.Time),
		r.byCoordinate("X", 1, f.X), r.byCoordinate("XD", 1, f.V), r.byCoordinate("XDD", 1, f.A),
		r.byDeformation("E", 1, f.E), r.byDeformation("ED", 1, f.ED), r.byDeformation("EDD", 1, f.EDD),
		r.byCoordinate("FX", 1, f.Force), r.byCoordinate("FXT", 1, f.Balance.Reaction), r.byCoordinate("FXG", 1, f.Balance.Weight), sigma)
	if f.Compliances != nil {
		records = append(records, r.byCoordinate("XCL", 1, f.Compliances))
	}
	if f.DX.Rows > 0 {
		records = append(records, r.byCoordinate("DX", f.DX.Cols, f.DX.Data), r.byDeformation("DE", f.DE.Cols, f.DE.Data))
	}
	if f.D2X.Rows > 0 {
		records = append(records, r.byCoordinate("D2X", f.D2X.Cols, f.D2X.Data), r.byDeformation("D2E", f.D2E.Cols, f.D2E.Data))
	}
	if f.Jacobian != nil {
		records = append(records, r.jacobian(f))
	}
	r.records = records
	return records
}

func (r *Recorder) jacobian(f *Frame) Record {
	nx, places := len(r.layout.X), slices.Concat(r.layout.E, r.layout.Norms)
	all := r.room(len(places) * nx)
	for _, p := range f.Jacobian.Parts {
		for k := range p.Count {
			for j, at := range p.Coordinates {
				all[places[p.Start+k]*nx+r.layout.X[at]] += p.Jacobian[k*len(p.Coordinates)+j]
			}
		}
	}
	return Reals("BIGD", len(places), nx, all)
}

func (r *Recorder) matrixRecords(f *Frame) []Record {
	q := f.Matrices
	if q == nil {
		return nil
	}
	records := []Record{r.scalar("T", f.Time), matrix("M0", q.M0), matrix("C0", q.C0), matrix("D0", q.D0),
		matrix("K0", q.K0), matrix("N0", q.N0), matrix("G0", q.G0)}
	if HasInputMatrix(r.mode) {
		records = append(records, matrix("B0", q.B0))
	}
	return records
}

// feedthrough reports whether the ltv file holds D.
func (r *Recorder) feedthrough(f *Frame) bool {
	return r.mode == 9 || f.StateSpace != nil && len(f.StateSpace.D.Data) > 0
}

func (r *Recorder) linearRecords(f *Frame) []Record {
	ss := f.StateSpace
	if ss == nil && r.mode != 2 {
		return nil
	}
	records := []Record{r.scalar("T", f.Time)}
	if ss != nil {
		r.stateCount, r.inputCount = ss.A.Rows, ss.B.Cols
		records = append(records, matrix("A", ss.A), matrix("B", ss.B), matrix("C", ss.C))
		if r.feedthrough(f) {
			records = append(records, matrix("D", ss.D))
		}
		records = append(records, matrix("M0", ss.Mass), matrix("C0B", ss.Damping), matrix("K0B", ss.Stiffness))
	}
	records = append(records, column("U0", f.NominalInputs), column("Y0", f.NominalOutputs))
	if r.mode == 3 {
		records = append(records, column("SIG0", f.NominalStresses))
	}
	return records
}

func (r *Recorder) extraRecords(f *Frame) []Record {
	if r.mode < 7 && f.Peak == nil && len(f.Supports) == 0 && r.tables == nil && r.m.Contact == nil {
		return nil
	}
	records := []Record{r.scalar("T", f.Time), r.scalar("LOAD", f.Load)}
	if len(f.Supports) > 0 {
		n := f.Supports[0].Compliance.Rows
		compliance, stiffness := r.room(len(f.Supports)*n*n), r.room(len(f.Supports)*n*n)
		for i, support := range f.Supports {
			copy(compliance[i*n*n:], support.Compliance.Data)
			copy(stiffness[i*n*n:], support.Stiffness.Data)
		}
		records = append(records, Reals("CMPL", len(f.Supports)*n, n, compliance), Reals("STFN", len(f.Supports)*n, n, stiffness))
	}
	if p := f.Peak; p != nil {
		place := append(r.room(4)[:0], float64(p.Element), p.Along, p.Y, p.Z)
		records = append(records, r.scalar("SMAX", p.VonMises), Reals("SLOC", 1, 4, place))
	}
	if f.ElementPeaks != nil {
		records = append(records, r.byElement("SELM", f.ElementPeaks))
	}
	return slices.Concat(records, r.inelasticRecords(f), r.contactRecords(f))
}

// byElement returns the record of values that run beside the elements, with a row for each number.
func (r *Recorder) byElement(name string, values []float64) Record {
	byNumber := r.room(r.m.Elements[len(r.m.Elements)-1].Number)
	for i := range byNumber {
		byNumber[i] = math.NaN()
	}
	for i, value := range values {
		byNumber[r.m.Elements[i].Number-1] = value
	}
	return column(name, byNumber)
}

// Write stores one state.
func (r *Recorder) Write(f *Frame) error {
	r.used = 0
	groups := [...][]Record{r.dataRecords(f), r.matrixRecords(f), r.linearRecords(f), r.extraRecords(f)}
	if r.data == nil {
		if err := r.start(f, groups); err != nil {
			return err
		}
	}
	for i, w := range [...]*Writer{r.data, r.matrices, r.linear, r.extras} {
		if w != nil {
			if err := w.WriteState(groups[i]); err != nil {
				return r.set.explain(err)
			}
		}
	}
	return nil
}

func (r *Recorder) start(f *Frame, groups [4][]Record) (err error) {
	bytes := 0.0
	for _, record := range slices.Concat(groups[:]...) {
		bytes += float64(record.bytes()) * float64(r.expected)
	}
	if bytes > MaxOutputBytes {
		return fmt.Errorf("%w: %d states take %.0f GiB, and the limit is %d GiB",
			ErrTooLarge, r.expected, math.Ceil(bytes/(1<<30)), MaxOutputBytes>>30)
	}
	create := func(ext string, constants []Record) *Writer {
		file, createErr := r.set.Create(ext)
		if err = errors.Join(err, createErr); createErr != nil {
			return nil
		}
		if ext == extData {
			r.dataPath = file.Name()
		}
		return NewWriter(file, constants)
	}
	r.data = create(extData, dataConstants(r.m, r.layout, r.mode))
	if groups[1] != nil {
		r.matrices = create(extMatrix, matrixConstants(r.m, r.mode, f))
	}
	if groups[2] != nil {
		r.linear = create(extLinear, linearConstants(f, r.feedthrough(f)))
	}
	if groups[3] != nil && err == nil {
		if r.spool, err = r.set.Scratch(); err == nil {
			r.extras = NewWriter(r.spool, []Record{extraHead})
		}
	}
	return err
}

var extraHead = Text("SBX", "SBX version 1.1")

// Close completes the files, which the Set has yet to commit.
func (r *Recorder) Close(found *Findings) error {
	for _, w := range [...]*Writer{r.data, r.matrices, r.linear, r.extras} {
		if w != nil {
			if err := w.Close(); err != nil {
				return r.set.explain(err)
			}
		}
	}
	if r.data == nil {
		return nil
	}
	origin, err := r.provenanceRecords()
	if err != nil {
		return r.set.explain(err)
	}
	file, err := r.set.Create(extExtra)
	if err != nil {
		return err
	}
	w := NewWriter(file, append(r.findingRecords(found), origin...))
	if r.extras != nil {
		err = copyStates(w, r.spool.Name())
	}
	return r.set.explain(errors.Join(err, w.Close()))
}

func copyStates(w *Writer, path string) error {
	spooled, err := Open(path)
	if err != nil {
		return err
	}
	for i := 0; i < spooled.States && err == nil; i++ {
		var records []Record
		if records, err = spooled.State(i); err == nil {
			err = w.WriteState(records)
		}
	}
	return errors.Join(err, spooled.Close())
}

func (r *Recorder) findingRecords(found *Findings) []Record {
	records := []Record{extraHead}
	add := func(name string, cols int, values []float64) {
		if len(values) > 0 {
			records = append(records, Reals(name, len(values)/cols, cols, values))
		}
	}
	nx := len(r.layout.X)
	shapes := func(modes [][]float64) []float64 {
		all := make([]float64, len(modes)*nx)
		for k, mode := range modes {
			for i, place := range r.layout.X {
				all[k*nx+place] = mode[i]
			}
		}
		return all
	}
	var poles, critical []float64
	for _, p := range found.Eigenvalues {
		poles = append(poles, real(p), imag(p))
	}
	for _, c := range found.CriticalPoints {
		critical = append(critical, float64(c.State), c.Load, float64(c.Kind))
	}
	add("FREQ", 1, found.Frequencies)
	add("VIBM", nx, shapes(found.VibrationModes))
	add("BUCK", 1, found.BucklingFactors)
	add("BUCM", nx, shapes(found.BucklingModes))
	add("EIGV", 2, poles)
	add("CRIT", 3, critical)
	records = append(records, r.plasticityRecords(found.Plasticity)...)
	if found.MeshError != nil {
		list := mesh.List(*found.MeshError)
		add("MERR", len(list), list[:])
	}
	if probes := r.m.Probes; len(probes) > 0 && r.extras != nil {
		nodes := intTable("CNOD", len(probes), 2)
		for i, probe := range probes {
			nodes.Ints[2*i], nodes.Ints[2*i+1] = int32(r.m.Nodes[probe.Position].Number), int32(r.m.Nodes[probe.Orientation].Number)
		}
		records = append(records, nodes)
	}
	if found.Signals != nil && r.stateCount > 0 {
		inputs, outputs, states := found.Signals.Names(r.m, r.inputCount, r.stateCount)
		for i, names := range [...][]string{inputs, outputs, states} {
			if len(names) > 0 {
				records = append(records, Text([...]string{"UNAM", "YNAM", "XNAM"}[i], strings.Join(names, " ")))
			}
		}
	}
	if len(found.Doubts) > 0 {
		records = append(records, Text("WARN", strings.Join(found.Doubts, "\n")))
	}
	if found.Stopped != "" {
		records = append(records, Text("STOP", found.Stopped))
	}
	return records
}

// explain names the results in an error of writing, instead of their hidden stand-in.
func (s *Set) explain(err error) error {
	if failed := (*os.PathError)(nil); errors.As(err, &failed) {
		return fmt.Errorf("cannot write the results of %s in %s: %w", s.name, s.dir, failed.Err)
	}
	return err
}

// CommitPartial is Commit for a run that ended early. It never replaces earlier
// results: if there are any, the files are named NAME.partial.* instead.
func (s *Set) CommitPartial() ([]string, error) {
	if _, err := os.Stat(filepath.Join(s.dir, s.name+extData)); err != nil || s.stage == "" {
		return s.Commit()
	}
	if err := s.closeFiles(); err != nil {
		return nil, s.explain(err)
	}
	partial := func(name string) string { return s.name + ".partial" + strings.TrimPrefix(name, s.name) }
	for i, name := range s.names {
		s.names[i] = partial(name)
		if err := rename(filepath.Join(s.stage, incoming, name), filepath.Join(s.stage, incoming, s.names[i])); err != nil {
			return nil, s.explain(err)
		}
	}
	for i, name := range s.stale {
		s.stale[i] = partial(name)
	}
	return s.Commit()
}
