package compat_tests

import (
	"encoding/json"
	"path/filepath"
	"testing"
)

// Each folder of testdata holds what one release wrote for its guide.dat, in
// mode 9. The files are never written anew: every later version must read them.
func TestResultsOfEveryReleaseStillOpen(t *testing.T) {
	inputs, _ := filepath.Glob(filepath.Join("testdata", "*", "guide.dat"))
	if len(inputs) == 0 {
		t.Fatal("no stored results")
	}
	for _, input := range inputs {
		stored, _ := filepath.Abs(filepath.Join(filepath.Dir(input), "guide"))
		dir := t.TempDir()
		for _, ext := range []string{".sbd", ".sbm", ".ltv", ".sbx"} {
			spacar(t, dir, "show", stored+ext).expect(t, 0)
		}
		spacar(t, dir, "view", stored, "--out", ".").expect(t, 0)
		spacar(t, dir, "export", stored, "--format", "json", "--out", ".").expect(t, 0)
		var exported struct {
			A, B, Stiffness []json.RawMessage
			Frequencies     json.RawMessage `json:"frequencies_hz"`
			Peak            json.RawMessage `json:"stress_peak"`
		}
		if err := json.Unmarshal([]byte(readText(t, dir, "guide.json")), &exported); err != nil {
			t.Fatal(err)
		}
		// Two guided leaves of 12EI/l³, whose stress under 1 N is 3Fl/(2wt²), apart from their axial forces.
		sbx := open(t, stored+".sbx")
		near(t, "stiffness", sbx.at(0, "STFN")[0], 945, 1e-3)
		near(t, "stress", sbx.at(0, "SMAX")[0], 1.5*0.1/(0.018*0.0005*0.0005), 5e-3)
		if len(exported.A) != 2 || len(exported.B) != 2 || len(exported.Stiffness) != 3 || exported.Frequencies == nil || exported.Peak == nil {
			t.Errorf("the export of %s lacks a variable: %+v", stored, exported)
		}

		// The stored input still runs, and gives the stored numbers.
		spacar(t, dir, "9", stored, "--out", ".").expect(t, 0)
		spacar(t, dir, "diff", stored, "guide").expect(t, 0)
	}
}
