package compat_tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

func TestWrongInputKeepsEarlierResults(t *testing.T) {
	const good = "PLTRUSS 1 1 2\nX 2 0.1 0\nFIX 1\nFIX 2 2\nDYNE 1 1\nEND\nHALT\nXM 2 1\nESTIFF 1 10\nEND\nEND\n"
	dir := write(t, "a.dat", good)
	spacar(t, dir, "7", "a").expect(t, 0)
	before := readText(t, dir, "a.sbd") + readText(t, dir, "a.log")
	for _, c := range []struct{ old, new, place, cause string }{
		{"ESTIFF", "ESTIF", "a.dat:9:1:", "ESTIFF"},
		{"PLTRUSS 1 1 2", "PLTRUSS 1 1", "a.dat:1:", "PLTRUSS"},
		{"FIX 1", "FIX 1.5", "a.dat:3:", "1.5"},
		{"XM 2", "XM 7", "a.dat:8:", "node 7"},
		{"DYNE 1", "DYNE 4", "a.dat:5:", "element 4"},
		{"X 2", "PLTRUSS 1 1 2\nX 2", "a.dat:2:", "element 1"},
		{"X 2", "PLTOR 2 2 3\nX 2", "a.dat:2:", "node 2"},
		{"X 2 0.1", "X 2 0", "a.dat:1:", "length"},
		{"FIX 2 2\n", "\n", "a.dat:6:1:", "NX - NXO - NEO = 4 - 2 - 0 = 2, and NDOF = 1"},
	} {
		add(t, dir, "a.dat", strings.Replace(good, c.old, c.new, 1))
		spacar(t, dir, "7", "a").expect(t, 2, c.place, c.cause)
	}
	if readText(t, dir, "a.sbd")+readText(t, dir, "a.log") != before {
		t.Error("wrong input changed the earlier results")
	}
}

func TestStaleFilesGoAndPartialOnesStandAside(t *testing.T) {
	dir := tutorial(t, "pf2d")
	spacar(t, dir, "9", "pf2d").expect(t, 0)
	spacar(t, dir, "7", "pf2d").expect(t, 0)
	if _, err := os.Stat(filepath.Join(dir, "pf2d.ltv")); err == nil {
		t.Error("mode 7 left the ltv file of mode 9")
	}
	before := readText(t, dir, "pf2d.sbd")
	add(t, dir, "pf2d.dat", strings.Replace(example(t, "pf2d"), "ESTIFF", "DELXF 3 1e9 0\nESTIFF", 1))
	spacar(t, dir, "10", "pf2d").expect(t, 1, "pf2d.partial.sbd", "load fraction")
	if readText(t, dir, "pf2d.sbd") != before || open(t, dir, "pf2d.partial.sbd").States != 1 {
		t.Error("a failed run must keep its states beside the earlier results")
	}
}

func TestUnstableEquilibriumIsReported(t *testing.T) {
	dir := write(t, "a.dat", strings.Replace(example(t, "pf2d"), "ESTIFF", "XF 3 0 -157.5\nESTIFF", 1))
	spacar(t, dir, "7", "a").expect(t, 0, "unstable")
	// Twice the buckling load reverses the stiffness.
	r := runJSON(t, dir, "7", "a")
	each(t, "frequency", r.Frequencies, []float64{-10.6448474}, 1e-6)
	if r.Stable || runJSON(t, dir, "8", "a").Stable {
		t.Error("an unstable equilibrium is called stable")
	}
}

// Where a C compiler is installed, importing net or os/user would link the C library unnoticed.
func TestProgramIsPureGo(t *testing.T) {
	list := exec.Command("go", "list", "-deps", "./cmd/spacar")
	list.Dir, list.Env = testenv.Root(), append(os.Environ(), "CGO_ENABLED=1")
	packages, err := list.Output()
	if err != nil || strings.Contains(string(packages), "runtime/cgo") {
		t.Errorf("the program depends on cgo, or cannot be listed: %v", err)
	}
}
