package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"spacar/examples"
	"spacar/internal/testenv"
)

func writeCrossHinge(t *testing.T, path string) {
	t.Helper()
	example, _ := examples.Find("crosshinge")
	if err := os.WriteFile(path, example.Files[0].Data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSweepExitCodes(t *testing.T) {
	t.Chdir(t.TempDir())
	writeCrossHinge(t, "h.dat")
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"10 h --grid t=-1,3e-4", 0, "2 designs: 1 ok, 1 failed\nWrote h_sweep.csv, h_sweep.mat"},
		{"10 h --grid t=3e-4,1e-4 --set mass=2 --quiet", 0, `1 design has the status "unstable", first design 2`},
		{"8 h --grid t=3e-4 --results buckling --name b --json", 0, `"ok":1,"warning":0,"unstable":0,"failed":0,"files":["b.csv","b.mat"]`},
		{"10 h --grid t=-1,-2", exitFailed, "every design failed"},
		{"10 h --grid t=1,2 --out h.dat", exitFailed, "h.dat"},
		{"h 10 --grid t=1", exitWrongInput, "not a mode"},
		{"10 h --grid t=1 --name ../up", exitWrongInput, "without a folder"},
		{"10 h --grid t=1,2 --shard 3/2", exitWrongInput, "no shard 3 of 2"},
		{"10 h --grid t=1,2 --slurm 3", exitWrongInput, "between 1 and 2"},
		{"10 h --grid t=1,2 --slurm 0", exitWrongInput, "at least 1"},
		{"10 h --grid t=1,2 --slurm 2 --merge 2", exitWrongInput, "only one of"},
		{"10 h --grid t=1,2 --slurm 2 --name a\nb", exitWrongInput, "line break"},
		{"10 h --grid t=1,2 --merge 2", exitWrongInput, "shard 2 is missing"},
		{"10 h --grid t=1,2 --id 0123", exitWrongInput, "have changed"},
	} {
		var printed strings.Builder
		status := execute(t.Context(), console{&printed, &printed}, strings.Split("sweep "+c.args, " "))
		if status != c.status || !strings.Contains(printed.String(), c.want) {
			t.Errorf("%s: status %d: %s", c.args, status, &printed)
		}
	}
}

func TestSlurmScriptGivesTheUnshardedTable(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Slurm does not run on Windows")
	}
	bash, bin := testenv.Tool(t, "bash"), t.TempDir()
	program, err := testenv.Program(bin)
	if err != nil {
		t.Fatal(err)
	}
	// Unquoted, these names would be split or expanded, and the shards would not be found.
	const name = "-it's $(echo a) `echo b`; \"$c\" %j *"
	dir := filepath.Join(t.TempDir(), name)
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	writeCrossHinge(t, filepath.Join(dir, name+".dat"))
	run := func(in, variable string, words ...string) string {
		t.Helper()
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir, command.Env = in, append(os.Environ(), variable)
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v: %s", words, err, out)
		}
		return string(out)
	}
	for _, flag := range []string{"--out=whole", "--slurm=3"} {
		run(dir, "LC_ALL=C", program, "sweep", flag, "--grid", "t=-2e-4:6e-4:5", "--grid", "mass=0.25,30", "--set", "w=0.025",
			"--results", "f1,f2,stiffness", "--results", "stress", "--refined-stress", "--", "10", name)
	}
	script := filepath.Join(dir, name+"_sweep.sh")

	recorder := "#!/bin/sh\necho \"$@\" >&2\necho '41;cluster'\n"
	if err := os.WriteFile(filepath.Join(bin, "sbatch"), []byte(recorder), 0o700); err != nil {
		t.Fatal(err)
	}
	calls := strings.Split(run(bin, "PATH="+bin+":"+os.Getenv("PATH"), bash, script, "--time=5"), "\n")
	if len(calls) < 2 || !strings.Contains(calls[0], " %%j */spacar-%A_%a.out --array=1-3 --cpus-per-task=1 --time=5 ") ||
		!strings.HasSuffix(calls[0], name+"_sweep.sh task") ||
		!strings.Contains(calls[1], "--dependency=afterany:41 ") || !strings.HasSuffix(calls[1], name+"_sweep.sh merge") {
		t.Errorf("sbatch was called with %q", calls)
	}

	for _, task := range []int{3, 1, 2} {
		run(bin, "SLURM_ARRAY_TASK_ID="+strconv.Itoa(task), bash, script, "task")
	}
	run(bin, "LC_ALL=C", bash, script, "merge")
	for _, file := range []string{name + "_sweep.csv", name + "_sweep.mat"} {
		merged, err := os.ReadFile(filepath.Join(dir, file))
		whole, _ := os.ReadFile(filepath.Join(dir, "whole", file))
		if err != nil || !bytes.Equal(merged, whole) {
			t.Errorf("%s differs from the unsharded one: %v", file, err)
		}
	}
}
