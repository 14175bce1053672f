package sweep

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"spacar/analysis"
	"spacar/internal/testenv"
	"spacar/keywords"
	"spacar/model"
)

// springs has 60 designs, of which the first 6 fail.
func springs(t *testing.T) *Sweep {
	return must(studyOf(t, oscillator, 7, "f1", "x2_1").Sweep("", "k=-50:850:10", "m=0.5:3:6"))
}

func into(t testing.TB) Options { return Options{Dir: t.TempDir(), Name: "table"} }

// tableIn returns the bytes of both files, which must be all that the folder holds.
func tableIn(t *testing.T, o Options) string {
	t.Helper()
	if entries := must(os.ReadDir(o.Dir)); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
	return string(must(os.ReadFile(filepath.Join(o.Dir, "table.csv")))) + string(must(os.ReadFile(filepath.Join(o.Dir, "table.mat"))))
}

func plainTable(t *testing.T, w *Sweep) string {
	o := into(t)
	o.Jobs = 1
	must(w.Run(t.Context(), o))
	return tableIn(t, o)
}

func cells(path string) [][]string {
	return must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())
}

func TestRowsAreInOrderWhateverTheJobs(t *testing.T) {
	w, o := springs(t), into(t)
	o.Jobs = 7
	summary := must(w.Run(t.Context(), o))
	if summary.Counts != [4]int{54, 0, 0, 6} || summary.First[OK].Design != 7 || tableIn(t, o) != plainTable(t, springs(t)) {
		t.Errorf("%+v, or the table differs from that of one job", summary)
	}
	rows := cells(summary.Files[0])
	if got := strings.Join(rows[0], " "); got != "design k m status f1 x2_1 message notes" || len(rows) != 61 {
		t.Fatalf("%d rows under %s", len(rows), got)
	}
	for i, row := range rows[1:] {
		k, m := float64(i/6*100-50), float64(i%6+1)/2
		f1, _ := strconv.ParseFloat(row[4], 64)
		x, _ := strconv.ParseFloat(row[5], 64)
		right := row[3] == "ok" && math.Abs(2*math.Pi*f1/math.Sqrt(k/m)-1) < 1e-10 && math.Abs(x-1-2/k) < 1e-10
		if k < 0 {
			right = row[3] == "failed" && row[4] == "" && row[6] != ""
		}
		if !right || !slices.Equal(row[:3], strings.Fields(fmt.Sprint(i+1, k, m))) {
			t.Errorf("k %g, m %g: %q", k, m, row)
		}
	}
}

func TestGridValuesAreThoseOneWouldType(t *testing.T) {
	for grid, want := range map[string][]float64{
		"k=0.1:0.4:4": {0.1, 0.2, 0.3, 0.4}, "k=−0.1:0.2:4": {-0.1, 0, 0.1, 0.2}, "k=3:1:3": {3, 2, 1},
		"k=1e-4:0.1:4:log": {1e-4, 1e-3, 0.01, 0.1}, " K = 1D-3, 0.5,0": {1e-3, 0.5, 0},
	} {
		if got := must(studyOf(t, oscillator, 7).Sweep("", grid)).factors[0].values; !slices.Equal(got, want) {
			t.Errorf("%s gives %v", grid, got)
		}
	}
}

func TestWrongDesignsAreRefused(t *testing.T) {
	s := studyOf(t, oscillator, 7)
	s.spec.Read.Set = map[string]float64{"f": 1}
	for grid, want := range map[string]string{
		"": "nothing to sweep", "k": "no =", "k=1,,2": "not a finite", "k=1,nan": "not a finite", "k=0,02": "decimals with a point",
		"k=1:2": "three numbers", "k=0.1:0.1:0.5": "MATLAB", "k=0:1:5:log": "zero", "q=1": "It has k, m, F", "k=1 K=2": "twice",
		"F=1": "both set and swept", "k=1:2:1e18": "limit", "k=1:2:1000000 m=1:2:1000000": "limit",
	} {
		if _, err := s.Sweep("", strings.Fields(grid)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q: %v", grid, want, err)
		}
	}
	for content, want := range map[string]string{"1,2\n": "no header", "k,mass\n1,2\n": "column 2", "k,K\n1,2\n": "twice", "k,m\n1,2\n3,=A2\n": "d.csv:3"} {
		if _, err := s.Sweep(write(t, t.TempDir(), "d.csv", content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q: %v", content, want, err)
		}
	}
}

func TestSpreadsheetTablesEqualTheGrid(t *testing.T) {
	s := studyOf(t, oscillator, 7)
	want := plainTable(t, must(s.Sweep("", "k=100.5,200", "m=0.5", "F=1,2")))
	for _, content := range []string{
		"k,m\n100.5,0.5\n200,0.5",
		"\ufeffSprings of May;\r\n;\r\nK [N/m];m (kg)\r\n100,5;0,5\r\n;\r\n200;0,5\r\n",
		"k\tm\r100.5\t0.5\r2E+02\t0.5\r",
	} {
		if got := plainTable(t, must(s.Sweep(write(t, t.TempDir(), "d.csv", content), "F=1,2"))); got != want {
			t.Errorf("%q gives another table", content)
		}
	}
}

// interrupt runs a sweep until it is a third done, and returns its journal.
func interrupt(t *testing.T, w *Sweep, o Options) string {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.Jobs, o.Progress = 2, func(fraction float64) {
		if fraction > 1.0/3 {
			cancel()
		}
	}
	if _, err := w.Run(ctx, o); !errors.Is(err, context.Canceled) || !errors.As(err, new(*Failure)) {
		t.Fatalf("not interrupted: %v", err)
	}
	return w.journalPath(o)
}

func TestResumeAfterAKillAtAnyByte(t *testing.T) {
	w := springs(t)
	want, journal := plainTable(t, w), string(must(os.ReadFile(interrupt(t, w, into(t)))))
	var runs sync.Mutex
	analysed := 0
	w.study.analyse = func(ctx context.Context, m *model.Model, mode int, o analysis.Options) (*analysis.Result, error) {
		runs.Lock()
		defer runs.Unlock()
		analysed++
		return analysis.Run(ctx, m, mode, o)
	}
	for cut := len(journal); cut > 0; cut -= 211 {
		o := into(t)
		write(t, o.Dir, filepath.Base(w.journalPath(o)), journal[:cut])
		whole := strings.Count(journal[1:min(cut+1, len(journal))], "\n")
		analysed = 0
		if summary := must(w.Run(t.Context(), o)); summary.Resumed != whole || analysed > 60-whole || tableIn(t, o) != want {
			t.Errorf("cut at %d: resumed %d of %d and ran %d, or the table differs", cut, summary.Resumed, whole, analysed)
		}
	}
	o := into(t)
	write(t, o.Dir, filepath.Base(w.journalPath(o)), strings.ReplaceAll(journal, "\t1.0", "\t1.9")+strings.Repeat("\x00", 3*maxLine))
	if must(w.Run(t.Context(), o)); tableIn(t, o) != want {
		t.Error("damaged rows were used")
	}
}

func TestNoOtherSweepResumesFromTheRows(t *testing.T) {
	dir := t.TempDir()
	tabled := strings.Replace(oscillator, "XF 2 {F} 0", "XF 2 {F} 0  SIGNAL FORCE 2 1 LINEAR load.csv", 1)
	open := func(content, load string, spec Spec, grid string) *Sweep {
		write(t, dir, "load.csv", load)
		return must(must(Open(write(t, dir, "model.dat", content), spec)).Sweep("", grid))
	}
	const load, grid = "0,0\n1,1\n", "k=100:200:40"
	f1 := []string{"f1"}
	spec := Spec{Mode: 7, Results: f1}
	journal := string(must(os.ReadFile(interrupt(t, open(tabled, load, spec, grid), into(t)))))
	for change, w := range map[string]*Sweep{
		"nothing": open(tabled, load, spec, grid),
		"file":    open(strings.Replace(tabled, "m 1", "m 2", 1), load, spec, grid),
		"load":    open(tabled, "0,1\n1,1\n", spec, grid),
		"mode":    open(tabled, load, Spec{Mode: 10, Results: f1}, grid),
		"results": open(tabled, load, Spec{Mode: 7, Results: []string{"x2_1"}}, grid),
		"set":     open(tabled, load, Spec{Mode: 7, Results: f1, Read: keywords.Options{Set: map[string]float64{"m": 2}}}, grid),
		"values":  open(tabled, load, spec, "k=100:201:40"),
		"name":    open(tabled, load, spec, "m=100:200:40"),
	} {
		// Even under the other sweep's file name the rows must not count.
		o := into(t)
		write(t, o.Dir, filepath.Base(w.journalPath(o)), journal)
		if resumed := must(w.Run(t.Context(), o)).Resumed; resumed > 0 != (change == "nothing") {
			t.Errorf("after a change of %s, %d rows were resumed", change, resumed)
		}
	}
}

func TestAnInterruptionLeavesTheEarlierTable(t *testing.T) {
	w, o := springs(t), into(t)
	must(w.Run(t.Context(), o))
	before := tableIn(t, o)
	if err := os.Remove(interrupt(t, must(w.study.Sweep("", "k=1:2:50")), o)); err != nil || tableIn(t, o) != before {
		t.Errorf("the table changed: %v", err)
	}
}

func TestSweepsAtOnceLeaveOneWholeTable(t *testing.T) {
	a, o := springs(t), into(t)
	b := must(a.study.Sweep("", "k=100:200:50"))
	var all sync.WaitGroup
	for _, w := range []*Sweep{a, b, a, b} {
		all.Go(func() {
			if _, err := w.Run(t.Context(), o); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if got := tableIn(t, o); got != plainTable(t, a) && got != plainTable(t, b) {
		t.Error("the table is that of neither sweep")
	}
}

func TestMergeNeedsEveryShardOfThisSweep(t *testing.T) {
	w, o := springs(t), into(t)
	other := must(w.study.Sweep("", "k=-50:850:10", "m=0.5:4:6"))
	refused := func(wants ...string) {
		t.Helper()
		_, err := w.Merge(t.Context(), o)
		_, absent := os.Stat(filepath.Join(o.Dir, "table.csv"))
		for _, want := range wants {
			if err == nil || absent == nil || !strings.Contains(err.Error(), want) {
				t.Fatalf("want %q: %v", want, err)
			}
		}
	}
	for o.Shard, o.Shards = 1, 3; o.Shard < 3; o.Shard++ {
		must(w.Run(t.Context(), o))
	}
	foreign := must(other.Run(t.Context(), o)).Files[0]
	refused("shard 3 is missing", filepath.Base(foreign)+" is of another sweep")
	if err := os.Rename(foreign, w.journalPath(o)); err != nil {
		t.Fatal(err)
	}
	refused("shard 3 lacks 20", "20 lines that are damaged or of another sweep")
	interrupt(t, w, o)
	refused("shard 3 lacks")
	must(w.Run(t.Context(), o))
	if must(w.Merge(t.Context(), o)); tableIn(t, o) != plainTable(t, w) {
		t.Error("the merged table differs")
	}
}

func TestInputsAreNotOverwritten(t *testing.T) {
	o := into(t)
	path := write(t, o.Dir, "table.csv", "k\n1\n")
	_, err := must(studyOf(t, oscillator, 7).Sweep(path)).Run(t.Context(), o)
	if err == nil || !strings.Contains(err.Error(), "is an input") || string(must(os.ReadFile(path))) != "k\n1\n" || len(must(os.ReadDir(o.Dir))) != 1 {
		t.Errorf("not refused before the run: %v", err)
	}
}

// awkward has a file name that starts its messages with a formula, and a parameter named as a column.
func awkward(t *testing.T) []string {
	path := write(t, t.TempDir(), "=1+é;=2,+3.dat", strings.NewReplacer("PARAM k", "PARAM f1", "(k)", "(f1)").Replace(oscillator))
	return must(must(must(Open(path, Spec{Mode: 7})).Sweep("", "f1=-1,400")).Run(t.Context(), into(t))).Files
}

func TestNoCellIsAFormula(t *testing.T) {
	path := awkward(t)[0]
	if message := cells(path)[1][4]; !strings.HasPrefix(message, "'=1+é") || strings.Contains(string(must(os.ReadFile(path))), ";") {
		t.Errorf("the message is %q", message)
	}
}

func TestOctaveLoadsTheTable(t *testing.T) {
	octave := exec.CommandContext(t.Context(), testenv.Tool(t, "octave-cli", "octave"), "--no-init-file", "--eval", `
		load table.mat
		assert(design, [1; 2]); assert(param_f1, [-1; 400]); assert(f1, [NaN; 10/pi], 1e-10);
		assert(status, {'failed'; 'ok'}); assert(notes, {''; ''});
		assert(strncmp(message{1}, '=1+', 3) && any(strfind(message{1}, ';=2,+3.dat:4:')));`)
	octave.Dir = filepath.Dir(awkward(t)[1])
	if out, err := octave.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func BenchmarkThousandCrossHinges(b *testing.B) {
	o := into(b)
	b.ReportAllocs()
	for b.Loop() {
		w := must(must(Open(crossHinge, Spec{Mode: 10})).Sweep("", "t=2e-4:6e-4:10", "w=0.01:0.03:10", "L=0.03:0.06:10"))
		if summary := must(w.Run(b.Context(), o)); summary.Counts[OK] != 1000 {
			b.Fatalf("%+v", summary)
		}
	}
}
