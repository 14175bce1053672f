package output

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

// A change edits the records of one state of one file.
type change func(ext string, state int, records []Record) []Record

func inLastState(name string, edit func(v []float64)) change {
	return func(_ string, fromEnd int, records []Record) []Record {
		if i := indexOf(records, name); i >= 0 && fromEnd == 0 {
			edit(records[i].Reals)
		}
		return records
	}
}

func scaled(name string, factor float64) change {
	return inLastState(name, func(v []float64) {
		for i := range v {
			v[i] *= factor
		}
	})
}

func shifted(name string, at int, by float64) change {
	return inLastState(name, func(v []float64) { v[at] += by })
}

// changedCopy writes a run of the original anew. States count back from the last.
func changedCopy(t *testing.T, run string, changes ...change) (original, changed string) {
	original = filepath.Join(testenv.Shared(t, "cases", "original", strings.TrimSuffix(run, "_3")), run)
	changed = filepath.Join(t.TempDir(), run)
	r, err := openResults(original)
	noError(t, err)
	defer r.close()
	for ext, f := range r.files {
		states := allStates(t, f)
		for i := range states {
			for _, edit := range changes {
				states[i] = edit(ext, len(states)-1-i, states[i])
			}
		}
		states = slices.DeleteFunc(states, func(s []Record) bool { return s == nil })
		noError(t, os.WriteFile(changed+ext, encodeFile(t, f.Constants, states...), 0o666))
	}
	return original, changed
}

func differing(t *testing.T, a, b string, options DiffOptions) string {
	t.Helper()
	differences, err := Diff(t.Context(), a, b, options)
	noError(t, err)
	var names []string
	for _, d := range differences {
		if d.Verdict == Differs {
			names = append(names, d.File+":"+d.Record)
		}
	}
	return strings.Join(names, " ")
}

func TestDiffFindsWhatMatters(t *testing.T) {
	dropLast := func(ext string, fromEnd int, records []Record) []Record {
		if ext == extData && fromEnd == 0 {
			return nil
		}
		return records
	}
	reverse := func(_ string, _ int, records []Record) []Record { slices.Reverse(records); return records }
	dropXCL := func(_ string, _ int, records []Record) []Record {
		return slices.DeleteFunc(records, func(r Record) bool { return r.Name == "XCL" })
	}
	for _, c := range []struct {
		what, run     string
		changes       []change
		want, wantAll string
	}{
		{"nothing", "pivot", nil, "", ""},
		{"within tolerance", "crosshinge", []change{shifted("X", 20, 9e-7), shifted("E", 20, 9e-7)}, "", ""},
		{"position", "crosshinge", []change{shifted("X", 20, 2e-6)}, "sbd:X", "sbd:X"},
		{"NaN", "crosshinge", []change{shifted("FXT", 0, math.NaN())}, "sbd:FXT", "sbd:FXT"},
		{"round-off", "crosshinge", []change{shifted("XD", 3, 1e-16), shifted("XDD", 3, 1e-9), shifted("N0", 3, 1e-12)}, "", ""},
		{"velocity", "crosshinge", []change{shifted("XD", 3, 1e-9)}, "sbd:XD", "sbd:XD"},
		{"flexible stress", "crosshinge", []change{shifted("SIG", 15, 1e-3)}, "sbd:SIG", "sbd:SIG"},
		{"rigid stress, weight", "crosshinge", []change{shifted("SIG", 0, 1), scaled("FXG", 2)}, "", "sbd:FXG sbd:SIG"},
		{"warping", "pivot", []change{shifted("X", 83, 1), scaled("XDD", 0)}, "", "sbd:X sbd:XDD"},
		{"soft stiffness", "crosshinge", []change{shifted("K0", 6, 50)}, "sbm:frequencies", "sbm:frequencies"},
		{"mode 3's split", "crosshinge_3", []change{shifted("N0", 0, 5), shifted("G0", 0, -5)}, "", "sbm:N0 sbm:G0"},
		{"mode 0's memory", "slidercrank", []change{scaled("XD", 0), shifted("BIGD", 0, 1)}, "sbd:BIGD", "sbd:XD sbd:BIGD"},
		{"a state", "crosshinge", []change{dropLast}, "sbd:states", "sbd:states"},
		{"order", "slidercrank", []change{reverse}, "sbd:order", "sbd:order"},
		{"a record", "crosshinge", []change{dropXCL}, "sbd:XCL", "sbd:XCL"},
	} {
		a, b := changedCopy(t, c.run, c.changes...)
		options := DefaultDiffOptions()
		if got := differing(t, a, b, options); got != c.want {
			t.Errorf("%s: %q differ, want %q", c.what, got, c.want)
		}
		options.All = true
		if got := differing(t, b, a, options); got != c.wantAll {
			t.Errorf("%s, with All: %q differ, want %q", c.what, got, c.wantAll)
		}
	}
}

func TestDiffMeasures(t *testing.T) {
	a, b := changedCopy(t, "crosshinge", scaled("M0", 1.001))
	differences, err := Diff(t.Context(), a, b, DefaultDiffOptions())
	noError(t, err)
	for record, want := range map[string]float64{"M0": 1 - 1/1.001, "frequencies": 1 - 1/math.Sqrt(1.001)} {
		i := slices.IndexFunc(differences, func(d Difference) bool { return d.Record == record })
		if i < 0 || math.Abs(differences[i].Measured/want-1) > 1e-4 || differences[i].State != 10 {
			t.Errorf("%s: want %g at state 10 in %+v", record, want, differences)
		}
	}
	loose := DefaultDiffOptions()
	loose.Matrix, loose.Frequency = 1e-2, 1e-2
	noError(t, os.Remove(b+extData))
	if got := differing(t, a, b, loose); got != "sbd:file" {
		t.Errorf("%q differ", got)
	}
	_, err = Diff(t.Context(), a, b, DiffOptions{Stress: math.NaN()})
	wantError(t, err, "tolerance")
}

func TestDiffComparesBucklingFactors(t *testing.T) {
	run := func(g float64) string {
		matrix := func(name string, a, b float64) Record { return Reals(name, 2, 2, []float64{a, 0, 0, b}) }
		return filepath.Join(fillFolder(t, map[string]string{
			"a.sbd": string(encodeFile(t, []Record{Int("MODE", 8)})),
			"a.sbm": string(encodeFile(t, nil, []Record{matrix("M0", 0, 0), matrix("K0", 100, 1e9), matrix("N0", 0, 0), matrix("G0", g, -1)})),
		}), "a")
	}
	if got := differing(t, run(-1), run(-1.005), DefaultDiffOptions()); got != "sbm:buckling" {
		t.Errorf("%q differ", got)
	}
}
