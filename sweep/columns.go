package sweep

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"spacar/internal/text"
	"spacar/model"
	"spacar/stress"
)

// MaxResults bounds the result columns of a Study.
const MaxResults = 1000

// column is one result. The error of read says why a design lacks it.
type column struct {
	name string
	read func(*outcome) (float64, error)
	// modes is the number of modes that it needs.
	modes int
	// watch, if not nil, returns what must converge for it, from the last state alone.
	watch func(*outcome) float64
	// atCollapse says that a design which collapses has it too.
	atCollapse bool
}

// menu turns the names of results into columns, for one model and mode.
type menu struct {
	m      *model.Model
	mode   int
	probes int
}

func chooseColumns(m *model.Model, spec Spec) ([]column, error) {
	probes, err := countProbes(m, spec.Probes)
	if err != nil {
		return nil, err
	}
	if spec.Converge > 0 {
		m = m.Whole() // the numbers of the pieces change with the mesh
	}
	offer := menu{m, spec.Mode, probes}
	names, lenient := spec.Results, len(spec.Results) == 0
	if lenient {
		names = []string{"f1", "buckling", "stiffness", "drive", "stress", "first_yield", "plastic_strain", "permanent_set"}
	}
	var columns []column
	for _, name := range names {
		plain := strings.ToLower(strings.TrimSpace(name))
		if plain == meshErrorName && spec.Converge > 0 {
			continue
		}
		more, err := offer.columns(plain)
		if err != nil && !lenient {
			return nil, fmt.Errorf("the result %s %w", text.Quote(name), err)
		}
		for _, c := range more {
			if !slices.ContainsFunc(columns, func(have column) bool { return have.name == c.name }) {
				columns = append(columns, c)
			}
		}
		if len(columns) > MaxResults {
			return nil, fmt.Errorf("a sweep has at most %d results", MaxResults)
		}
	}
	if columns == nil {
		return nil, fmt.Errorf("name the results: in mode %d this model has only coordinates and deformations, such as x2_1 and e1_1", spec.Mode)
	}
	if spec.Converge > 0 {
		columns = append(columns, column{name: meshErrorName, read: (*outcome).meshError})
	}
	return columns, nil
}

// meshErrorName is that of the column which --converge adds.
const meshErrorName = "mesh_error"

// countProbes counts the model's probes and the extra ones, each pair of nodes once.
func countProbes(m *model.Model, extra []model.ProbeDef) (int, error) {
	probes := slices.Clone(m.Probes)
	for _, def := range extra {
		position, hasPosition := m.NodeIndex(def.Position)
		orientation, hasOrientation := m.NodeIndex(def.Orientation)
		if !hasPosition || !hasOrientation {
			return 0, fmt.Errorf("compliance is asked at nodes %d and %d, and the model does not have both", def.Position, def.Orientation)
		}
		if probe := (model.Probe{Position: position, Orientation: orientation}); !slices.Contains(probes, probe) {
			probes = append(probes, probe)
		}
	}
	return len(probes), nil
}

var (
	modeResult     = regexp.MustCompile(`^(?:f([1-9]\d{0,3})|buckling([1-9]\d{0,3})?)$`)
	variableResult = regexp.MustCompile(`^([xe])([1-9]\d{0,8})_([1-9]\d?)$`)
	supportResult  = regexp.MustCompile(`^kr?[xyz](_\d+)?(_min)?$`)
)

// columns returns those of a name. Its error continues the words "the result NAME".
func (u menu) columns(name string) ([]column, error) {
	switch {
	case modeResult.MatchString(name):
		return u.modeColumn(name)
	case name == "stability" && u.mode != 8 && u.mode != 10:
		return nil, lacking("is found in modes 8 and 10 only")
	case name == "stability":
		return []column{{name: name, read: (*outcome).stability, modes: 1}}, nil
	case variableResult.MatchString(name):
		return u.variableColumn(name)
	case name == "stiffness" || supportResult.MatchString(name):
		return u.supportColumns(name)
	case name == "drive" || name == "drive_stiffness" || name == "drive_force":
		return u.driveColumns(name)
	case name == meshErrorName:
		return nil, lacking("needs --converge")
	case name == "stress" && stress.New(u.m, stress.Options{}) == nil:
		return nil, lacking("needs the beams' sections: give SECTION, or CROSSTYPE and CROSSDIM")
	case name == "stress":
		return []column{{name: name, read: (*outcome).stress}}, nil
	case plasticResults[name] != nil:
		return u.plasticColumn(name)
	case contactResult.MatchString(name):
		return u.contactColumn(name)
	case partResult.MatchString(name):
		return u.partColumn(name)
	}
	return nil, lacking("is unknown\nThe results are f1, f2, ...; buckling, buckling2, ...; stability; stiffness, or one of its columns such as kz and krx_min;\n" +
		"drive, drive_stiffness, drive_force; stress, or stress_m2 and stress_p3 for material 2 and ply 3;\n" +
		"first_yield, plastic_strain, dissipated_energy, residual_stress, permanent_set, permanent_rotation, collapse_load, collapse_force;\nx7_2 for coordinate 2 of node 7; e3_1 for deformation 1 of element 3")
}

// lacking says why a model or a mode does not have a result.
type lacking string

func (l lacking) Error() string { return string(l) }

const staticOnly = lacking("is found in modes 7 to 10 only")

func (u menu) modeColumn(name string) ([]column, error) {
	digits := modeResult.FindStringSubmatch(name)
	n, _ := strconv.Atoi(digits[1] + digits[2])
	n = max(n, 1)
	read := func(o *outcome) (float64, error) { return o.buckling(n) }
	switch {
	case name[0] == 'f' && (u.mode < 7 || u.mode == 8):
		return nil, lacking("is found in modes 7, 9 and 10 only")
	case name[0] == 'f':
		read = func(o *outcome) (float64, error) { return o.frequency(n) }
	case u.mode != 8 && u.mode != 10:
		return nil, lacking("is found in modes 8 and 10 only")
	}
	return []column{{name: name, read: read, modes: n}}, nil
}

func (u menu) variableColumn(name string) ([]column, error) {
	parts := variableResult.FindStringSubmatch(name)
	number, _ := strconv.Atoi(parts[2])
	index, _ := strconv.Atoi(parts[3])
	q := model.Quantity{Deformation: parts[1] == "e", Number: number, Index: index}
	if _, found := u.m.Find(q); !found {
		return nil, lacking("names a coordinate or deformation that the model does not have")
	}
	return []column{{name: name, read: func(o *outcome) (float64, error) { return o.value(q) }, watch: func(o *outcome) float64 { return o.change(q) }}}, nil
}

func (u menu) supportColumns(name string) ([]column, error) {
	switch {
	case u.mode < 7:
		return nil, staticOnly
	case u.probes == 0:
		return nil, lacking("needs a place: give COMPLIANCE in the file, or --compliance P,O")
	}
	directions := []string{"kx", "ky", "kz", "krx", "kry", "krz"}
	if u.m.Planar() {
		directions = []string{"kx", "ky", "krz"}
	}
	var all []column
	for _, suffix := range []string{"", "_min"} {
		for i := range u.probes * len(directions) {
			label := directions[i%len(directions)]
			if probe := i / len(directions); probe > 0 {
				label += "_" + strconv.Itoa(probe+1)
			}
			if name == "stiffness" || name == label+suffix {
				all = append(all, column{name: label + suffix, read: func(o *outcome) (float64, error) { return o.stiffness(i, suffix != "") }})
			}
		}
	}
	if all == nil {
		return nil, fmt.Errorf("does not exist: the model has %s, at %d pairs of nodes", strings.Join(directions, ", "), u.probes)
	}
	return all, nil
}

func (u menu) driveColumns(name string) ([]column, error) {
	if u.mode < 7 {
		return nil, staticOnly
	}
	if n := len(drivesOf(u.m)); n != 1 {
		return nil, fmt.Errorf("needs one DELINPX or DELINPE that is not zero, and the file has %d", n)
	}
	both := []column{
		{name: "drive_stiffness", read: (*outcome).driveStiffness, watch: (*outcome).lastDriveForce},
		{name: "drive_force", read: (*outcome).driveForce, watch: (*outcome).lastDriveForce},
	}
	return slices.DeleteFunc(both, func(c column) bool { return name != "drive" && name != c.name }), nil
}
