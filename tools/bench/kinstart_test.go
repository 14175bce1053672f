package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/benchmodel"
	"spacar/keywords"
)

// Each of the four hinges resists with EI/l for all its leaves together, and the links turn by the stroke over their length.
func TestFourBarHasTheStiffnessOfItsHinges(t *testing.T) {
	f := benchmodel.CrossHingeFourBar()
	f.Stroke = 1e-4
	result := run(t, f.Text("KINSTART ON"), 10, analysis.Options{Modes: 1, NoMeshCheck: true})
	hinge := benchmodel.Young * 2 * f.Width * f.Thickness * f.Thickness * f.Thickness / 12 / f.Length
	if got, want := result.Last.Balance.Reaction[0]/f.Stroke, 4*hinge/(0.3*0.3); math.Abs(got/want-1) > 1e-3 || len(result.Warnings) > 0 {
		t.Errorf("the drive stiffness is %g, want %g; warnings %q", got, want, result.Warnings)
	}
}

func TestKinstartChangesTheIterationsOnly(t *testing.T) {
	with := func(choice string) *analysis.Result {
		return run(t, benchmodel.CrossHingeFourBar().Text("ITERSTEP 20 1\nKINSTART "+choice), 7, analysis.Options{Modes: 1, NoMeshCheck: true})
	}
	off := with("off")
	for _, choice := range []string{"ON", "AUTO"} {
		got := with(choice)
		if got.Steps[1].Iterations >= off.Steps[1].Iterations || math.Abs(got.Frequencies[0]/off.Frequencies[0]-1) > 1e-7 || !slices.Equal(got.Warnings, off.Warnings) {
			t.Errorf("%s: %d iterations, %g Hz and %q; without it %d, %g Hz and %q", choice,
				got.Steps[1].Iterations, got.Frequencies[0], got.Warnings, off.Steps[1].Iterations, off.Frequencies[0], off.Warnings)
		}
	}
}

func TestKinstartSaysWhereItHasNoMeaning(t *testing.T) {
	const leaf = "PLBEAM 1 1 2 3 4  X 3 1 0  FIX 1  FIX 2  RLSE 1  DYNX 4  DYNX 3 1  %s\nEND\nHALT\nESTIFF 1 1e6 1  EM 1 1\nKINSTART ON\n"
	for _, c := range []struct {
		drive, settings string
		mode            int
		want            string
	}{
		{"DYNX 3 2", "", 7, "the model has no drive"},
		{"INPUTX 3 2", "", 7, "no drive moves"},
		{"INPUTX 3 2", "TIMESTEP 0.01 1", 1, "modes 7 to 10"},
		{"INPUTX 3 2", "DELINPX 3 2 0.01  ARCLENGTH 50", 10, "ARCLENGTH"},
	} {
		warnings := run(t, strings.Replace(leaf, "%s", c.drive, 1)+c.settings+"\nEND\nEND\n", c.mode, analysis.Options{NoMeshCheck: true}).Warnings
		if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, "KINSTART") && strings.Contains(w, c.want) }) {
			t.Errorf("no warning says %q: %q", c.want, warnings)
		}
	}
	for _, bad := range []string{"KINSTART", "KINSTART 1", "KINSTART maybe"} {
		if _, err := keywords.Read("bad.dat", []byte(benchmodel.CrossHingeFourBar().Text(bad)), keywords.Options{}); err == nil || !strings.Contains(err.Error(), "KINSTART") {
			t.Errorf("%s: %v", bad, err)
		}
	}
}
