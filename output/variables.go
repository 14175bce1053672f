package output

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A variable is one exported matrix or text. Its numbers stay on disk until
// eachRow is called.
type variable struct {
	name       string
	rows, cols int
	isText     bool
	isCount    bool // a scalar whatever the model
	text       string
	// eachRow passes the rows in order; a row is valid only during the call.
	eachRow func(visit func(row []float64) error) error
}

func (v variable) empty() bool { return v.rows == 0 || v.cols == 0 }

// exportNames holds the names that are not simply the record's in lower case.
var exportNames = map[string]map[string]string{
	extData: {
		"NDDO": "nddof", "NKDO": "nkdof", "NKDD": "nkddof", "T": "time",
		"FXT": "fxtot", "FXG": "fxgrav", "XCL": "xcompl",
	},
	extMatrix: {"NDDO": "nddof", "NKDO": "nkdof", "NKDD": "nkddof", "T": "time"},
	extLinear: {"T": "time", "A": "A", "B": "B", "C": "C", "D": "D", "G": "G", "NX": "ltv_nx", "M0": "ltv_m0"},
	extExtra: {
		"T": "time", "FREQ": "frequencies_hz", "VIBM": "vibration_modes", "BUCK": "buckling_factors",
		"BUCM": "buckling_modes", "EIGV": "eigenvalues", "CRIT": "critical_points", "CNOD": "compliance_nodes",
		"STOP": "stopped", "WARN": "warnings", "MERR": "mesh_error", "LOAD": "load_factor", "CMPL": "compliance", "STFN": "stiffness",
		"SMAX": "stress_peak", "SLOC": "stress_place", "SELM": "stress_by_element",
		"PEPS": "plastic_strain_by_element", "PWRK": "dissipated_energy_by_element", "PELM": "plastic_elements", "PSEC": "plastic_sections",
		"YLD1": "first_yield", "PMAX": "plastic_strain", "PDIS": "dissipated_energy", "RESI": "residual_stress", "PERM": "permanent_set",
		"XSET": "unloaded_x", "COLL": "collapse_load", "MECH": "mechanism",
		"CGAP": "contact_gap", "CNRM": "contact_force", "CFRC": "contact_friction", "CRES": "contact_resultant", "CELM": "contact_by_element",
		"UNAM": "input_names", "YNAM": "output_names", "XNAM": "state_names",
		"PROG": "program_version", "DOFS": "dynamic_dofs", "DIVI": "pieces", "FILE": "model_file", "MODL": "model_text", "MSHA": "model_sha256",
		"DIAL": "dialect", "PNAM": "parameter_names", "PVAL": "parameter_values", "PSET": "parameter_set",
	},
}

var countRecords = strings.Fields("MODE NX NE NDOF NDDO NKDO NKDD NU NY NNOM NRBM NYS DFT")

func exportName(ext, record string) string {
	if name, ok := exportNames[ext][record]; ok {
		return name
	}
	name := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' {
			return c
		}
		return '_'
	}, strings.ToLower(record))
	if name[0] < 'a' {
		return ext[1:] + "_" + name
	}
	return name
}

// variables lists what an export holds, under names that differ even where case is ignored.
func (r *results) variables(ctx context.Context) ([]variable, error) {
	var all []variable
	for _, ext := range binaryExtensions {
		if r.files[ext] == nil {
			continue
		}
		own, err := fileVariables(ctx, r.files[ext], ext)
		if err != nil {
			return nil, err
		}
		for _, v := range own {
			if all, err = addVariable(all, v, ext[1:]+"_"); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

// addVariable skips a count or time that an earlier file gave alike, and
// prefixes any other name that is taken.
func addVariable(all []variable, v variable, prefix string) ([]variable, error) {
	for name, n := v.name, 1; ; n++ {
		i := slices.IndexFunc(all, func(o variable) bool { return strings.EqualFold(o.name, v.name) })
		if i < 0 {
			return append(all, v), nil
		}
		if o := all[i]; (v.isCount || v.name == "time") && !v.isText && !o.isText && o.cols == 1 && v.cols == 1 {
			a, errA := o.numbers()
			b, errB := v.numbers()
			if err := errors.Join(errA, errB); err != nil || slices.Equal(a, b) {
				return all, err
			}
		}
		if v.name = prefix + name; n > 1 {
			v.name += fmt.Sprintf("_%d", n)
		}
	}
}

func (v variable) numbers() ([]float64, error) {
	var all []float64
	err := v.eachRow(func(row []float64) error {
		all = append(all, row...)
		return nil
	})
	return all, err
}

func fileVariables(ctx context.Context, f *File, ext string) ([]variable, error) {
	var all []variable
	for _, c := range f.Constants {
		if c.Type == TypeText && strings.EqualFold(c.Name, ext[1:]) {
			continue // the format's version
		}
		if ext == extExtra && oneOf(c.Name, unexportedRecords) {
			continue
		}
		v := matrixVariable(exportName(ext, c.Name), c, func() (Record, error) { return c, nil })
		v.isText, v.text = c.Type == TypeText, strings.ToValidUTF8(c.Text, "\uFFFD")
		v.isCount = c.items() == 1 && slices.Contains(countRecords, c.Name)
		all = append(all, v)
	}
	// The original's workspace has a row for each state, even if there is only one.
	keepShape := f.States == 1 && (ext == extLinear || ext == extExtra)
	add := func(d Record, read func(state int) (Record, error)) {
		if name := exportName(ext, d.Name); keepShape {
			all = append(all, matrixVariable(name, d, func() (Record, error) { return read(0) }))
		} else {
			all = append(all, historyVariable(ctx, name, d, f.States, read))
		}
	}
	for i, d := range f.Descriptors {
		add(d, func(state int) (Record, error) { return f.readIndex(state, i) })
	}
	b, c := indexOf(f.Descriptors, "B"), indexOf(f.Descriptors, "C")
	if ext == extLinear && b >= 0 && c >= 0 && indexOf(f.Descriptors, "D") < 0 {
		d := Reals("D", f.Descriptors[c].Rows, f.Descriptors[b].Cols, nil)
		if dft, _ := f.Constant("DFT"); slices.ContainsFunc(dft.Ints, func(n int32) bool { return n != 0 }) {
			return nil, fmt.Errorf("%s: damaged result file: DFT announces a matrix D that is absent", f.path)
		}
		if float64(d.Rows)*float64(d.Cols)*float64(max(f.States, 1)) > maxRecordBytes/8 {
			return nil, fmt.Errorf("%s: D would be %s in each of %d states, more than the limit of %d MiB", f.path, d.shape(), f.States, maxRecordBytes>>20)
		}
		d.Reals = make([]float64, d.items())
		add(d, func(int) (Record, error) { return d, nil })
	}
	return all, nil
}

// matrixVariable keeps a record's shape.
func matrixVariable(name string, d Record, read func() (Record, error)) variable {
	return variable{name: name, rows: d.Rows, cols: d.Cols, eachRow: func(visit func([]float64) error) error {
		r, err := read()
		if err != nil || d.items() == 0 {
			return err
		}
		for row := range slices.Chunk(r.numbers(), d.Cols) {
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	}}
}

// historyVariable gives each state a row that holds its record column by
// column, which MATLAB's reshape undoes.
func historyVariable(ctx context.Context, name string, d Record, states int, read func(int) (Record, error)) variable {
	return variable{name: name, rows: states, cols: d.items(), eachRow: func(visit func([]float64) error) error {
		var row []float64
		for state := 0; state < states && d.items() > 0; state++ {
			r, err := read(state)
			if err = errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			row = slices.Grow(row[:0], d.items())[:d.items()]
			for k, x := range r.numbers() {
				row[k%d.Cols*d.Rows+k/d.Cols] = x
			}
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	}}
}
