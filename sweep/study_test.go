package sweep

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/keywords"
	"spacar/model"
)

const crossHinge = "../examples/crosshinge.dat"

// oscillator is a mass on a spring, and cheap to run. A negative k is wrong input.
const oscillator = `PARAM k 400  PARAM m 1  PARAM F 2
PLTRUSS 1 1 2  X 2 1 0  FIX 1  FIX 2 2  DYNE 1 1
END HALT
ESTIFF 1 {sqrt(k)^2}  XM 2 {m}  XF 2 {F} 0
END END
`

// cantilever is rigid but for bending, with EI = 2 and a length of 0.5.
const cantilever = `PARAM P 0
PLBEAM 1 1 2 3 4  X 3 0.5 0  FIX 1  FIX 2  DYNE 1 2 3
END HALT
ESTIFF 1 1e6 2  XM 3 1  DELXF 3 {-P} 0  COMPLIANCE 3 4
END END
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func studyOf(t testing.TB, content string, mode int, results ...string) *Study {
	t.Helper()
	return must(Open(write(t, t.TempDir(), "model.dat", content), Spec{Mode: mode, Results: results}))
}

func expect(t *testing.T, s *Study, row Row, tolerance float64, want map[string]float64) {
	t.Helper()
	for name, value := range want {
		if got := row.Values[slices.Index(s.Columns(), name)]; got != value && !(math.Abs(got/value-1) <= tolerance) {
			t.Errorf("%s is %.9g, want %.9g (%v %s)", name, got, value, row.Status, row.Message)
		}
	}
}

func TestCrossHingeAgainstBeamTheory(t *testing.T) {
	const e, length, width, thickness, angle = 200e9, 0.05, 0.015, 4e-4, 1e-4
	weightless := strings.Replace(string(must(os.ReadFile(crossHinge))), "GRAVITY", "#", 1)
	s := studyOf(t, weightless, 10)
	row := s.Evaluate(t.Context(), map[string]float64{"L": length, "w": width, "t": thickness, "angle": angle})
	drive, support := 2*e*width*thickness*thickness*thickness/12/length, e*width*thickness/length
	expect(t, s, row, 1e-3, map[string]float64{
		"drive_stiffness": drive, "drive_force": drive * angle, "stress": e * thickness * angle / (2 * length),
		"kx": support, "ky_min": support, "krz": math.Inf(1),
	})
}

// A torsion spring has one stiffness at any angle, however it is driven.
func TestDriveIsInAngleAndMoment(t *testing.T) {
	for _, drive := range [][2]string{{"RLSE 1 1  INPUTX 2 4", "DELINPX 2 4 {sin(a/2)}"}, {"INPUTE 1 1", "DELINPE 1 1 {a}"}} {
		s := studyOf(t, "PARAM a 0.1  HINGE 1 1 2 0 0 1  FIX 1 "+drive[0]+" END HALT ESTIFF 1 3 "+drive[1]+" END END", 10, "drive", "e1_1")
		for _, a := range []float64{1.2, -2} {
			expect(t, s, s.Evaluate(t.Context(), map[string]float64{"a": a}), 1e-9, map[string]float64{"drive_stiffness": 3, "drive_force": 3 * a, "e1_1": a})
		}
		if row := s.Evaluate(t.Context(), map[string]float64{"a": 0}); row.Status != Warned || !math.IsNaN(row.Values[0]) {
			t.Errorf("without a stroke: %+v", row)
		}
	}
}

func TestStiffnessOfTheLastStateAndTheLeast(t *testing.T) {
	s := studyOf(t, cantilever, 10, "stiffness", "buckling")
	if want := strings.Fields("kx ky krz kx_min ky_min krz_min buckling"); !slices.Equal(s.Columns(), want) {
		t.Fatalf("columns %v", s.Columns())
	}
	// Tension P stiffens the tip to P/(L − tanh(qL)/q), with q² = P/EI, so the least is the unloaded 3EI/L³.
	row := s.Evaluate(t.Context(), map[string]float64{"P": -2})
	expect(t, s, row, 1e-9, map[string]float64{"ky_min": 48, "krz_min": 4, "kx": math.Inf(1), "buckling": math.Inf(1)})
	expect(t, s, row, 1e-4, map[string]float64{"ky": 2 / (0.5 - math.Tanh(0.5))})

	euler := math.Pi * math.Pi * 2
	row = s.Evaluate(t.Context(), map[string]float64{"P": 2 * euler})
	expect(t, s, row, 1e-2, map[string]float64{"buckling": 0.5})
	if row.Status != Unstable || !strings.Contains(row.Message, "unstable") {
		t.Errorf("past Euler's load: %+v", row)
	}
}

func TestAResultThatIsMissingOrInDoubtIsAWarning(t *testing.T) {
	misdrawn := "PARAM P 1  BEAM 1 1 2 3 4 0 1 0  X 3 1 0 0  FIX 1 FIX 2 DYNE 1 END HALT ESTIFF 1 1e6 50 80 80  XF 3 0 {P} 0 END END\n" +
		"VISUALIZATION BEAMPROPS 1 CROSSTYPE RECT CROSSDIM 0.1 0.001"
	for want, s := range map[string]*Study{
		"only 1 frequencies": studyOf(t, oscillator, 7, "f1", "f2"),
		"give ITERSTEP":      studyOf(t, strings.Replace(cantilever, "P 0", "P 1", 1), 7, "ky", "ky_min"),
		"contradicts ESTIFF": studyOf(t, misdrawn, 10, "stress"),
	} {
		row := s.Evaluate(t.Context(), nil)
		if row.Status != Warned || !strings.Contains(row.Message, want) || !(row.Values[0] > 0) || len(row.Values) > 1 && !math.IsNaN(row.Values[1]) {
			t.Errorf("want %q: %+v", want, row)
		}
	}
}

func TestWrongValuesAndPanicsAreFailedRows(t *testing.T) {
	s := studyOf(t, oscillator, 7, "f1")
	wrong := s.Evaluate(t.Context(), map[string]float64{"k": -1})
	s.analyse = func(context.Context, *model.Model, int, analysis.Options) (*analysis.Result, error) {
		panic("out of\nrange")
	}
	for want, row := range map[string]Row{"model.dat:4:": wrong, "internal error, please report it: out of range": s.Evaluate(t.Context(), nil)} {
		if row.Status != Failed || !strings.HasPrefix(row.Message, want) || !math.IsNaN(row.Values[0]) {
			t.Errorf("want %q: %+v", want, row)
		}
	}
}

func TestOpenRefusesWhatNoDesignCouldGive(t *testing.T) {
	path := write(t, t.TempDir(), "model.dat", oscillator)
	for want, spec := range map[string]Spec{
		"no mode 11":          {Mode: 11},
		"mode 3 follows":      {Mode: 3},
		"name the results":    {Mode: 1},
		"is unknown":          {Mode: 7, Results: []string{"f0"}},
		"modes 8 and 10":      {Mode: 7, Results: []string{"buckling"}},
		"modes 7, 9 and 10":   {Mode: 8, Results: []string{"f1"}},
		"give COMPLIANCE":     {Mode: 7, Results: []string{"stiffness"}},
		"sections":            {Mode: 7, Results: []string{"stress"}},
		"needs one DELINPX":   {Mode: 7, Results: []string{"drive"}},
		"model does not have": {Mode: 7, Results: []string{"x2_3"}},
		"nodes 8 and 9":       {Mode: 7, Probes: []model.ProbeDef{{Position: 8, Orientation: 9}}},
		"no parameter":        {Mode: 7, Read: keywords.Options{Set: map[string]float64{"q": 1}}},
	} {
		if _, err := Open(path, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q: %v", want, err)
		}
	}
}
