package output

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

// sampleRun has two states, names that collide, and values that formats dislike.
func sampleRun(t *testing.T, mode int) (dir, name string) {
	states := func(records ...Record) [][]Record {
		return [][]Record{append([]Record{scalarRecord("T", 0)}, records...), append([]Record{scalarRecord("T", 0.1)}, records...)}
	}
	file := func(constants []Record, states [][]Record) string { return string(encodeFile(t, constants, states...)) }
	wide := Reals("DX", 2, 3, []float64{1, 2, 3, 4, 5, 6})
	dir = fillFolder(t, map[string]string{
		"m.csv": "a load table",
		"m.sbd": file([]Record{Text("SBD", "SBD version 0.0"), Int("MODE", mode), Int("NX", 2), Int("NDDO", 1), Ints("LNP", 2, 2, []int32{1, 2, 0, 3})},
			states(wide, Reals("FXT", 3, 1, []float64{math.NaN(), math.Inf(1), math.Inf(-1)}))),
		"m.sbm": file([]Record{Int("NDDO", 1)}, states(scalarRecord("M0", 1.0/3))),
		"m.ltv": file([]Record{Int("NX", 4), Int("DFT", 0)}, [][]Record{{
			scalarRecord("T", 7), Reals("A", 2, 2, []float64{0, 1, -4, -5}), Reals("B", 2, 1, []float64{0, 2}),
			Reals("C", 3, 2, make([]float64, 6)), scalarRecord("M0", 9), Reals("U0", 0, 1, nil),
		}}),
		"m.sbx": file([]Record{scalarRecord("FREQ", -2), Text("STOP", "=cmd|\"µ\"\n;@x"), Int("1/X", 5), Int("A", 6)}, states(scalarRecord("LOAD", 1))),
	})
	return dir, filepath.Join(dir, "m")
}

func TestExportJSON(t *testing.T) {
	_, name := sampleRun(t, 4)
	path, warnings, err := Export(t.Context(), name+".DAT", JSON, "")
	noError(t, err)
	if len(warnings) != 1 || !strings.Contains(warnings[0], "ended early") {
		t.Errorf("warnings: %q", warnings)
	}
	text, err := os.ReadFile(path)
	noError(t, err)
	var got bytes.Buffer
	noError(t, json.Compact(&got, text))
	want := `{"mode":4,"nx":2,"nddof":1,"lnp":[[1,2],[0,3]],"time":[[0],[0.1]],"dx":[[1,4,2,5,3,6],[1,4,2,5,3,6]],` +
		`"fxtot":[["NaN","Infinity","-Infinity"],["NaN","Infinity","-Infinity"]],"m0":[[0.3333333333333333],[0.3333333333333333]],` +
		`"ltv_nx":4,"dft":0,"ltv_time":[[7]],"A":[[0,1],[-4,-5]],"B":[[0],[2]],"C":[[0,0],[0,0],[0,0]],"ltv_m0":[[9]],"u0":[],"D":[[0],[0],[0]],` +
		`"frequencies_hz":[[-2]],"stopped":"=cmd|\"µ\"\n;@x","sbx_1_x":[[5]],"sbx_a":[[6]],"load_factor":[[1],[1]]}`
	if got.String() != want {
		t.Errorf("got  %s\nwant %s", &got, want)
	}
}

func TestOctaveLoadsTheMATFile(t *testing.T) {
	octave := testenv.Tool(t, "octave-cli")
	defer func(n int) { matBlockItems = n }(matBlockItems)
	matBlockItems = 8
	dir, name := sampleRun(t, 4)
	_, _, err := Export(t.Context(), name, MAT, filepath.Join(dir, "out"))
	noError(t, err)
	cmd := exec.Command(octave, "--norc", "--no-history", "--eval", `load out/m.mat
		assert(lnp, [1 2; 0 3]); assert(reshape(dx(2,:), nx, []), [1 2 3; 4 5 6]); assert(time, [0; 0.1]);
		assert(fxtot(1,:), [NaN Inf -Inf]); assert(m0, [1; 1] / 3); assert(A, [0 1; -4 -5]); assert(D, zeros(3, 1));
		assert(size(u0), [0 1]); assert(stopped, sprintf('=cmd|"µ"\n;@x')); assert(load_factor, [1; 1]);`)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestExportCSV(t *testing.T) {
	dir, name := sampleRun(t, 4)
	folder, _, err := Export(t.Context(), name, CSV, "")
	noError(t, err)
	files := folderContents(t, folder)
	for file, want := range map[string]string{
		"A.csv": "0,1\n-4,-5\n", "fxtot.csv": "NaN,Inf,-Inf\nNaN,Inf,-Inf\n", "stopped.csv": `"'=cmd|""µ"" ;@x"` + "\n",
	} {
		if files[file] != want {
			t.Errorf("%s holds %q, want %q", file, files[file], want)
		}
	}
	// A later export removes its own stale files, and no others.
	noError(t, os.WriteFile(filepath.Join(folder, "mine.csv"), []byte("mine"), 0o666))
	noError(t, os.Remove(name+".ltv"))
	_, _, err = Export(t.Context(), name, CSV, "")
	noError(t, err)
	if files = folderContents(t, folder); files["A.csv"] != "" || files["mine.csv"] != "mine" || folderContents(t, dir)["m.csv"] != "a load table" {
		t.Errorf("left %q", files)
	}
	noError(t, os.Remove(filepath.Join(folder, csvIndex)))
	_, _, err = Export(t.Context(), name, CSV, "")
	wantError(t, err, "will not be overwritten")
}

func TestExportIgnoresAStaleLTV(t *testing.T) {
	_, name := sampleRun(t, 7)
	path, warnings, err := Export(t.Context(), name, JSON, "")
	noError(t, err)
	if text, _ := os.ReadFile(path); bytes.Contains(text, []byte(`"A"`)) || !strings.Contains(warnings[0], "earlier run") {
		t.Errorf("warned %q and wrote %s", warnings, text)
	}
}

func TestExportRefusals(t *testing.T) {
	dir, name := sampleRun(t, 4)
	_, _, err := Export(t.Context(), name, "xls", "")
	wantError(t, err, "not a format")
	_, _, err = Export(t.Context(), filepath.Join(dir, "other"), MAT, "")
	wantError(t, err, "no results")
	wantError(t, checkMAT([]variable{{name: "x", rows: 1 << 20, cols: 1 << 8}}), "2 GiB")
}

func TestShow(t *testing.T) {
	_, name := sampleRun(t, 4)
	f, err := Open(name + ".sbd")
	noError(t, err)
	var out strings.Builder
	noError(t, f.Print(t.Context(), &out, "dx", 1))
	noError(t, f.Print(t.Context(), &out, "Time", -1))
	noError(t, f.Print(t.Context(), &out, "tdef", -1))
	if want := "1 2 3\n4 5 6\n# state 1\n0\n# state 2\n0.1\n2\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
	wantError(t, f.Print(t.Context(), &out, "nope", -1), "It holds SBD MODE")
	wantError(t, f.Print(t.Context(), &out, "dx", 2), "no state 3")
	noError(t, f.List(&out))
	if got := strings.Join(strings.Fields(out.String()), " "); !strings.Contains(got, "LNP integer 2 x 2 1 2 0 3 States: 2") {
		t.Errorf("listed %s", got)
	}
	noError(t, f.Close())
}
