package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func runBracket(t *testing.T, dir string, args ...string) (status int, out, complaints string) {
	t.Helper()
	var printed, warned strings.Builder
	if execute(t.Context(), console{&warned, &warned}, []string{"example", "bracket", "--out", dir}) != 0 {
		t.Fatal(warned.String())
	}
	warned.Reset()
	status = execute(t.Context(), console{&printed, &warned}, append([]string{args[0], filepath.Join(dir, "bracket")}, args[1:]...))
	return status, printed.String(), warned.String()
}

// The bracket yields at a moment of 40/3, and is fully plastic at 20, on an arm of 0.1.
func TestAnOverloadInTheTableAndItsCollapseInJSON(t *testing.T) {
	dir := t.TempDir()
	status, out, complaints := runBracket(t, dir, "10")
	for _, line := range []string{"First yield        load fraction 0.579", "Plastic hinges     node 1 in element 1", "Residual stress", "Permanent set"} {
		if status != 0 || complaints != "" || !strings.Contains(out, line) {
			t.Fatalf("status %d, and no %q in\n%s%s", status, line, out, complaints)
		}
	}

	status, out, complaints = runBracket(t, dir, "10", "--set", "H=0", "--json", "--no-mesh-check")
	var got runJSON
	if err := json.Unmarshal([]byte(out), &got); err != nil || status != 1 || got.Collapse == nil || !strings.Contains(complaints, "plastic hinges at node 1 in element 1") {
		t.Fatalf("status %d (%v): %s%s", status, err, out, complaints)
	}
	if math.Abs(float64(*got.Collapse.Force)/200-1) > 0.005 || got.Steps[len(got.Steps)-1].Load != float64(got.Collapse.Fraction) ||
		len(got.Mechanism) != 1 || got.Mechanism[0].placeJSON != (placeJSON{1, 0}) || got.Set != nil || got.Stable != nil {
		t.Error(out)
	}
	if strings.Contains(strings.Join(got.Files, " "), "partial") {
		t.Errorf("the earlier results stay beside %v", got.Files)
	}
}

func TestSectionGivesTheStrengths(t *testing.T) {
	_, status, out, complaints := runSection(t, "MATERIAL 1 200 80 0\nYIELD 1 2\nOUTLINE 1 1  0 0  3 0  3 1  0 1\nOUTLINE 2 1  -1 0  1 0  0 3\n", "--json", "--format", "none")
	var got sectionJSON
	if err := json.Unmarshal([]byte(out), &got); err != nil || status != 0 {
		t.Fatalf("status %d (%v): %s%s", status, err, out, complaints)
	}
	bar, triangle := got.Profiles[0], got.Profiles[1]
	values := []float64{bar.FirstYield[0], bar.FirstYield[1], bar.FirstYield[2], bar.FullyPlastic[0], bar.FullyPlastic[1], bar.FullyPlastic[2], triangle.FullyPlastic[1]}
	for i, want := range []float64{6, 1, 3, 6, 1.5, 4.5, 2 * 2 * 9 * (2 - math.Sqrt2) / 6} {
		if math.Abs(values[i]/want-1) > 3e-3 {
			t.Errorf("value %d is %g, want %g", i, values[i], want)
		}
	}
}
