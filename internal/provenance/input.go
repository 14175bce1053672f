// Package provenance describes what a run read, so that its results can carry
// their own input and be told from those of a file that has changed since.
//
// Start at Input, which package keywords fills and package output stores with the results.
// Run is what a set of files tells when it is read back. The formats are output's concern.
package provenance

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/text"
)

// Input is all that it takes to build a model again.
type Input struct {
	// File is the path of the model's file, which need not exist.
	File  string
	Lines []string
	// Dialect is "twente" or "delft". DialectAsked tells that the user chose it.
	Dialect                      string
	DialectAsked, KinematicsOnly bool
	Parameters                   []Parameter
	Tables                       []Table
	Parts                        []Part
}

// Parameter is the value that a PARAM had. Set tells that it replaced the file's.
type Parameter struct {
	Name  string
	Value float64
	Set   bool
}

// Table is a copy of a file that the model names.
type Table struct {
	// Name is as the model writes it.
	Name string
	Data []byte
}

// Text returns the model's file in UTF-8, with a line feed after each line.
func (in *Input) Text() string { return strings.Join(in.Lines, "\n") + "\n" }

// Digest returns the SHA-256 of a text, in hexadecimal.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// Overrides returns the parameters that were set.
func (in *Input) Overrides() map[string]float64 {
	set := map[string]float64{}
	for _, p := range in.Parameters {
		if p.Set {
			set[p.Name] = p.Value
		}
	}
	return set
}

// Parameter finds one by its name, in any case.
func (in *Input) Parameter(name string) (Parameter, bool) {
	for _, p := range in.Parameters {
		if strings.EqualFold(p.Name, name) {
			return p, true
		}
	}
	return Parameter{}, false
}

// TablePath returns where a table is that the model in file names so.
func TablePath(file, name string) string {
	path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(file), path)
}

// Present tells that the model's file exists.
func (in *Input) Present() bool {
	info, err := os.Stat(in.File)
	return err == nil && !info.IsDir()
}

// Changes returns a warning for the model's file and for each of its tables, if
// it is not what the run read. A model that is not there has not changed.
func (in *Input) Changes() (warnings []string) {
	if !in.Present() {
		return nil
	}
	compare := func(path string, ran []string) {
		const advice = "this shows what ran; run the model again to see the change"
		data, err := text.ReadFile(path)
		if err != nil {
			warnings = append(warnings, fmt.Sprintf("%s cannot be compared with what ran: %v", text.Quote(filepath.Base(path)), err))
		} else if now, _ := text.Lines(data); !slices.Equal(now, ran) {
			warnings = append(warnings, fmt.Sprintf("%s has changed since the run, first in line %d: %s",
				text.Quote(filepath.Base(path)), firstDifference(now, ran), advice))
		}
	}
	compare(in.File, in.Lines)
	for _, table := range in.Tables {
		ran, _ := text.Lines(table.Data)
		compare(TablePath(in.File, table.Name), ran)
	}
	return append(warnings, in.changedParts()...)
}

// firstDifference counts from 1.
func firstDifference(a, b []string) int {
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return same + 1
}

// IsNetworkPath tells a name that opening would send to another machine.
func IsNetworkPath(name string) bool {
	return strings.HasPrefix(strings.ReplaceAll(name, `\`, "/"), "//")
}
