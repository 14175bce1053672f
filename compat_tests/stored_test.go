package compat_tests

import (
	"encoding/json"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"spacar/internal/version"
)

var store = flag.Bool("store", false, "write the stored results of this version, which must not be released yet")

// storeThisVersion runs the models in the folder of this version, and keeps the binary files.
func storeThisVersion(t *testing.T) {
	dir := filepath.Join("testdata", version.Number)
	spacar(t, dir, "9", "guide", "--auto-dof", "--set", "t=0.0005", "--no-mesh-check").expect(t, 0)
	spacar(t, dir, "10", "bar", "--matrices", "never").expect(t, 0)
	if err := errors.Join(os.Remove(filepath.Join(dir, "guide.log")), os.Remove(filepath.Join(dir, "bar.log"))); err != nil {
		t.Fatal(err)
	}
}

// Each folder of testdata holds what one release wrote for its guide.dat, in
// mode 9. Once released, the files are never written anew: every later version must read them.
func TestResultsOfEveryReleaseStillOpen(t *testing.T) {
	if *store {
		storeThisVersion(t)
	}
	open(t, "testdata", version.Number, "guide.sbx")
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
		if warnings := spacar(t, dir, "view", stored, "--out", ".").expect(t, 0).stderr; warnings != "" {
			t.Errorf("the view of %s warns: %s", stored, warnings)
		}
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
		again := []string{"9", stored, "--out", "."}
		if _, carried := sbx.Constant("MODL"); carried {
			again = append(again, "--auto-dof", "--set", "t=0.0005")
			// The results need nothing beside them.
			alone := t.TempDir()
			for _, ext := range []string{".sbd", ".sbm", ".ltv", ".sbx"} {
				add(t, alone, "guide"+ext, readText(t, stored+ext))
			}
			spacar(t, alone, "view", "guide").expect(t, 0)
			near(t, "the stress drawn", drawn(t, alone, "guide").peak(), sbx.at(0, "SMAX")[0], 1e-6)
		}
		spacar(t, dir, again...).expect(t, 0)
		spacar(t, dir, "diff", stored, "guide").expect(t, 0)
	}
}

// From 0.2.0 on, a folder also holds the results of bar.dat, which is divided, and yields.
func TestYieldedResultsOfEveryReleaseStillOpen(t *testing.T) {
	inputs, _ := filepath.Glob(filepath.Join("testdata", "*", "bar.dat"))
	if len(inputs) == 0 {
		t.Fatal("no stored results")
	}
	for _, input := range inputs {
		stored, _ := filepath.Abs(filepath.Join(filepath.Dir(input), "bar"))
		dir := t.TempDir()
		spacar(t, dir, "view", stored, "--out", ".").expect(t, 0)
		near(t, "the stress drawn", drawn(t, dir, "bar").peak(), steelYield, 1e-5)
		spacar(t, dir, "export", stored, "--format", "json", "--out", ".").expect(t, 0)
		for _, name := range []string{"pieces", "mesh_error", "first_yield", "permanent_set", "unloaded_x", "plastic_sections"} {
			mustMention(t, []string{readText(t, dir, "bar.json")}, `"`+name+`"`)
		}
		spacar(t, dir, "10", stored, "--matrices", "never", "--out", ".").expect(t, 0)
		spacar(t, dir, "diff", stored, "bar").expect(t, 0)
	}
}
