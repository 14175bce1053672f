package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

func TestShowExportAndDiffExitCodes(t *testing.T) {
	run := func(name string) string { return filepath.Join(testenv.Shared(t, "cases", "original", name), name) }
	pivot, out := run("pivot"), t.TempDir()
	if err := os.Mkdir(filepath.Join(out, "pivot.json"), 0o777); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args []string
		exit int
		want string
	}{
		{[]string{"show", pivot + ".sbd"}, 0, "SBD version 0.0"},
		{[]string{"show", pivot + ".sbd", "nxp"}, 0, "23 59 0 2 0"},
		{[]string{"show", pivot + ".sbd", "x", "--state", "0"}, exitWrongInput, "from 1 up"},
		{[]string{"show", pivot + ".dat"}, exitWrongInput, "not a SPACAR result file"},
		{[]string{"export", pivot + ".ltv", "--out", out}, 0, "pivot.mat"},
		{[]string{"export", pivot, "--out", out, "--format", "json"}, exitFailed, "in the way"},
		{[]string{"export", pivot, "--out", out, "--format", "xml"}, exitWrongInput, "not a format"},
		{[]string{"diff", pivot, pivot + ".dat"}, 0, "not compared"},
		{[]string{"diff", run("moment"), run("sideforce")}, exitFailed, "5 against 3"},
		{[]string{"diff", pivot, filepath.Join(out, "absent")}, exitWrongInput, "no results"},
	} {
		var printed strings.Builder
		if exit := execute(t.Context(), console{&printed, &printed}, c.args); exit != c.exit || !strings.Contains(printed.String(), c.want) {
			t.Errorf("%q: exit %d, want %d with %q in\n%s", c.args, exit, c.exit, c.want, &printed)
		}
	}
}
