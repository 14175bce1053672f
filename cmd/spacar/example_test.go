package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExampleIsWrittenWithItsTableAndReplacesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	write := func() (int, string) {
		var printed strings.Builder
		status := execute(t.Context(), console{&printed, &printed}, []string{"example", "kick", "--out", dir})
		return status, printed.String()
	}
	model, table := filepath.Join(dir, "kick.dat"), filepath.Join(dir, "kick-force.csv")
	for range 2 {
		if status, printed := write(); status != 0 || printed != model+"\n"+table+"\n" {
			t.Fatalf("status %d: %s", status, printed)
		}
	}

	if err := os.WriteFile(table, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(model); err != nil {
		t.Fatal(err)
	}
	status, printed := write()
	kept, _ := os.ReadFile(table)
	if _, err := os.Stat(model); status != exitWrongInput || string(kept) != "mine" || err == nil {
		t.Errorf("status %d, table %q, model %v: %s", status, kept, err, printed)
	}
}
