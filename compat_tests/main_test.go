// Package compat_tests compares the whole program with published results,
// closed forms and the output of the original SPACAR.
package compat_tests

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spacar/analysis"
	"spacar/internal/testenv"
	"spacar/keywords"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
)

// program is the built command.
var program string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "spacar")
	if err == nil {
		program, err = testenv.Program(dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

type outcome struct {
	stdout, stderr string
	exit           int
}

// spacar runs the program in dir.
func spacar(t testing.TB, dir string, args ...string) outcome {
	t.Helper()
	cmd := exec.Command(program, args...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// expect fails unless the program exited so and said all of the phrases.
func (o outcome) expect(t testing.TB, exit int, phrases ...string) outcome {
	t.Helper()
	if o.exit != exit {
		t.Fatalf("exit %d, want %d:\n%s%s", o.exit, exit, o.stdout, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stdout+o.stderr, phrase) {
			t.Errorf("%q is missing from:\n%s%s", phrase, o.stdout, o.stderr)
		}
	}
	return o
}

type report struct {
	Mode, NDOF, NDDOF, States int
	Files, Warnings           []string
	Stable                    bool
	Frequencies               []float64 `json:"frequencies_hz"`
	Buckling                  []float64 `json:"buckling_factors"`
	Steps                     []struct {
		Iterations int
		Supports   []struct{ Compliance, Stiffness [][]float64 }
	}
}

func runJSON(t testing.TB, dir string, args ...string) report {
	t.Helper()
	var r report
	if err := json.Unmarshal([]byte(spacar(t, dir, append(args, "--json")...).expect(t, 0).stdout), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

// write puts a file in a new folder, and returns the folder.
func write(t testing.TB, name, text string) string {
	t.Helper()
	dir := t.TempDir()
	add(t, dir, name, text)
	return dir
}

func add(t testing.TB, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readText(t testing.TB, parts ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func example(t testing.TB, name string) string {
	return readText(t, testenv.Root(), "examples", name+".dat")
}

// results is a binary result file.
type results struct {
	*output.File
	t testing.TB
}

func open(t testing.TB, parts ...string) results {
	t.Helper()
	file, err := output.Open(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return results{file, t}
}

// at returns a record of a state; −1 is the last.
func (r results) at(state int, name string) []float64 {
	r.t.Helper()
	record, err := r.Read((state+r.States)%r.States, name)
	if err != nil {
		r.t.Fatal(err)
	}
	return record.Reals
}

// entry returns what MATLAB calls x(lnp(number, index)), or e(le(number, index)).
func (r results) entry(state int, name, table string, number, index int) float64 {
	places, _ := r.Constant(table)
	return r.at(state, name)[places.Ints[(number-1)*places.Cols+index-1]-1]
}

// blocks joins the blocks of an input file.
func blocks(texts ...string) string { return strings.Join(texts, "\nEND HALT\n") + "\nEND END\n" }

func build(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := keywords.Read("test.dat", []byte(text), keywords.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// analyse runs a model in memory.
func analyse(t testing.TB, mode int, text string, options ...analysis.Options) *analysis.Result {
	t.Helper()
	result, err := analysis.Run(t.Context(), build(t, text), mode, append(options, analysis.Options{})[0])
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// history runs a model in memory, and returns every stored state.
func history(t testing.TB, mode int, text string, options ...analysis.Options) (*analysis.Result, []*solver.State) {
	t.Helper()
	var states []*solver.State
	m, o := build(t, text), append(options, analysis.Options{})[0]
	o.Observe = func(f *output.Frame) error {
		states = append(states, solver.NewState(m))
		states[len(states)-1].CopyFrom(f.State)
		return nil
	}
	return analyse(t, mode, text, o), states
}

// coordinates returns a node's part of a vector ordered as x.
func coordinates(r *analysis.Result, x []float64, node int) []float64 {
	i, _ := r.Model.NodeIndex(node)
	return r.Model.Nodes[i].Of(x)
}

// deformations returns an element's part of a vector ordered as e.
func deformations(r *analysis.Result, e []float64, element int) []float64 {
	i, _ := r.Model.ElementIndex(element)
	return r.Model.Elements[i].Of(e)
}

// near checks a value to a relative tolerance.
func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	within(t, what, got, want, tolerance*math.Abs(want))
}

// within checks a value to an absolute tolerance.
func within(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %.2g", what, got, want, tolerance)
	}
}

// each checks every value to a tolerance relative to itself.
func each(t testing.TB, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
	for i := range want {
		near(t, fmt.Sprintf("%s[%d]", what, i), got[i], want[i], tolerance)
	}
}

// alike checks all values to a tolerance relative to the largest.
func alike(t testing.TB, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d entries, want %d", what, len(got), len(want))
	}
	scale := max(slices.Max(want), -slices.Min(want))
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance*scale) {
			t.Errorf("%s[%d] = %.12g, want %.12g within %.2g", what, i, got[i], want[i], tolerance*scale)
			return
		}
	}
}

// lines joins what a function writes for i from 1 to n.
func lines(n int, line func(i int) string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(line(i) + "\n")
	}
	return b.String()
}

// A row is n beams along x. Point i, from 0, has the nodes 2i + 1 and 2i + 2.
type row struct {
	keyword string
	n       int
	length  float64
}

// geometry gives the elements and positions, and for each element the class line, such as "DYNE %d".
func (r row) geometry(class string) string {
	return lines(r.n, func(i int) string {
		direction := ""
		if r.keyword == "BEAM" {
			direction = "0 1 0"
		}
		return fmt.Sprintf("%s %d %d %d %d %d %s\nX %d %.17g\n"+class, r.keyword, i, 2*i-1, 2*i, 2*i+1, 2*i+2, direction,
			2*i+1, r.length*float64(i)/float64(r.n), i)
	})
}

// property gives each element a line such as "EM %d 0.1".
func (r row) property(format string) string {
	return lines(r.n, func(i int) string { return fmt.Sprintf(format, i) })
}

func (r row) tip() int { return 2*r.n + 1 }

const clamp = "FIX 1\nFIX 2\n"

func square(x float64) float64 { return x * x }
