package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

func TestViewPlotAndVTKCommands(t *testing.T) {
	pivot, out := testenv.Shared(t, "cases", "original", "pivot", "pivot.dat"), t.TempDir()
	unsolved, foreign := testenv.Shared(t, "cases", "tutorial", "pf2d.dat"), t.TempDir()
	// The results in the folder of --out come first, here those of another model.
	results, err := os.ReadFile(testenv.Shared(t, "cases", "original", "moment", "moment.sbd"))
	if err == nil {
		err = os.WriteFile(filepath.Join(foreign, "pivot.sbd"), results, 0o666)
	}
	if err == nil {
		err = os.Mkdir(filepath.Join(foreign, "pf2d.html"), 0o777)
	}
	if err != nil {
		t.Fatal(err)
	}
	for line, c := range map[string]struct {
		name, dir string
		exit      int
		want      string
	}{
		"view":                         {pivot, out, 0, filepath.Join(out, "pivot.html")},
		"view --refined-stress":        {pivot, foreign, exitWrongInput, "does not belong to this model"},
		"view --no-results":            {pivot, foreign, 0, "pivot.html"},
		"view --hertz 1,2":             {unsolved, foreign, exitFailed, "in the way"},
		"view --hertz 9,1":             {pivot, out, exitWrongInput, "the lower must come first"},
		"view --hertz 9":               {pivot, out, exitWrongInput, "two positive frequencies"},
		"view --set nothing=1":         {pivot, out, exitWrongInput, "nothing"},
		"vtk":                          {pivot, out, 0, filepath.Join("pivot_vtk", "modes.vtp")},
		"vtk --states 0":               {pivot, out, exitWrongInput, "from 2 up"},
		"plot --format SVG --shapes 3": {pivot, out, 0, filepath.Join("pivot_plots", "vibration_3.svg")},
		"plot --format gif":            {pivot, out, exitWrongInput, "svg, png or both"},
		"plot":                         {unsolved, out, exitWrongInput, "Run the model"},
	} {
		var printed strings.Builder
		exit := execute(t.Context(), console{&printed, &printed}, append(strings.Fields(line), c.name, "--out", c.dir))
		if text := printed.String(); exit != c.exit || !strings.Contains(text, c.want) {
			t.Errorf("spacar %s: exit %d, want %d with %q, but it printed\n%s", line, exit, c.exit, c.want, text)
		}
	}
}
