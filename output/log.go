package output

import (
	"bufio"
	"fmt"
	"strings"

	"spacar/internal/version"
	"spacar/linearize"
	"spacar/model"
)

// Log is the readable account of a run. A nil Log discards all.
type Log struct {
	set *Set
	w   *bufio.Writer
	m   *model.Model
}

// briefAbove is the number of elements above which the log leaves out the
// input and its tables, unless OUTLEVEL asks for them.
const briefAbove = 1000

// NewLog starts NAME.log with the description of the model.
func NewLog(set *Set, m *model.Model, mode int) (*Log, error) {
	file, err := set.Create(extLog)
	if err != nil {
		return nil, err
	}
	l := &Log{set, bufio.NewWriter(file), m}
	l.Printf("spacar %s, mode %d. An independent interpreter of the input files of SPACAR,\n", version.Number, mode)
	l.Printf("the program of the University of Twente and Delft University of Technology.\n")
	l.describe(mode)
	return l, nil
}

// Printf adds text.
func (l *Log) Printf(format string, args ...any) {
	if l != nil {
		fmt.Fprintf(l.w, format, args...)
	}
}

// Section starts a part of the log.
func (l *Log) Section(title string) {
	l.Printf("%s\n %s\n\n", strings.Repeat("=", 80), title)
}

func (l *Log) detailed() bool {
	return l != nil && (len(l.m.Elements) <= briefAbove || l.m.Settings.LogDetail > 0)
}

// Values lists numbers under a title, six to a line.
func (l *Log) Values(title string, values []float64) {
	if l == nil || len(values) == 0 {
		return
	}
	l.Printf("\n %s\n", title)
	l.numbers(values)
}

func (l *Log) numbers(values []float64) {
	for i, value := range values {
		l.Printf(" %13.6E", value)
		if i%6 == 5 || i == len(values)-1 {
			l.Printf("\n")
		}
	}
}

// Matrix lists a matrix under a title, row by row.
func (l *Log) Matrix(title string, a linearize.Matrix) {
	l.Printf("\n %s\n", title)
	for i := range a.Rows {
		l.numbers(a.Row(i))
	}
}

// maxLoggedDOFs is the size up to which the log repeats matrices and mode shapes.
const maxLoggedDOFs = 24

// State lists the last state of a run, in the order of the result files.
func (l *Log) State(f *Frame) {
	if !l.detailed() {
		return
	}
	layout := l.m.Layout()
	l.Values("Zero order transfer function position parameters", inFileOrder(f.X, layout.X, len(layout.X)))
	l.Values("Zero order transfer function deformation parameters", inFileOrder(f.E, layout.E, len(layout.E)+len(layout.Norms)))
	if f.Compliances != nil {
		l.Values("Directional nodal compliances", inFileOrder(f.Compliances, layout.X, len(layout.X)))
	}
	if q := f.Matrices; q != nil && (q.M0.Rows <= maxLoggedDOFs || l.m.Settings.LogDetail > 0) {
		l.Printf("\n MATRICES OF THE LINEARIZED EQUATIONS OF MOTION\n")
		titles := [...]string{"Mass matrix M0", "Velocity sensitivity matrix C0", "Damping matrix D0",
			"Stiffness matrix K0", "Dynamic stiffness matrix N0", "Geometric stiffness matrix G0"}
		for i, a := range [...]linearize.Matrix{q.M0, q.C0, q.D0, q.K0, q.N0, q.G0} {
			l.Matrix(titles[i], a)
		}
	}
}

func inFileOrder(values []float64, places []int, n int) []float64 {
	ordered := make([]float64, n)
	for i, place := range places {
		ordered[place] = values[i]
	}
	return ordered
}

// Findings lists the frequencies, buckling factors and their modes.
func (l *Log) Findings(found *Findings) {
	if l == nil {
		return
	}
	shapes := func(title string, modes [][]float64) {
		if len(modes) == 0 || !l.detailed() || l.m.Counts().NDDOF() > maxLoggedDOFs {
			return
		}
		places := l.m.Layout().X
		for i, mode := range modes {
			l.Values(fmt.Sprintf("%s %d, over the position parameters", title, i+1), inFileOrder(mode, places, len(places)))
		}
	}
	l.Values("Eigenfrequencies (Hz)", found.Frequencies)
	shapes("Vibration mode", found.VibrationModes)
	l.Values("Load multipliers (buckling factors)", found.BucklingFactors)
	l.Values("Load multipliers of the reversed load", found.ReversedFactors)
	shapes("Buckling mode", found.BucklingModes)
	if len(found.Eigenvalues) > 0 {
		l.Printf("\n Eigenvalues of the state matrix (1/s): real and imaginary part\n")
	}
	for _, p := range found.Eigenvalues {
		l.numbers([]float64{real(p), imag(p)})
	}
}

// Close completes the log, which the Set has yet to commit.
func (l *Log) Close() error {
	if l == nil {
		return nil
	}
	return l.set.explain(l.w.Flush())
}
