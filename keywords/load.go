package keywords

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"spacar/internal/provenance"
	"spacar/internal/text"
	"spacar/model"
	"spacar/parser"
)

// Options say how a file is read.
type Options struct {
	Dialect Dialect
	// Set replaces the values of parameters, named in any case.
	Set map[string]float64
	// KinematicsOnly keeps faults after the first block from failing the read:
	// the model then holds only the kinematics and the drawing.
	KinematicsOnly bool
}

// Load reads the model in a file. Its error is of type model.Problems.
func Load(path string, o Options) (*model.Model, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	return f.Model(o)
}

// Read is Load for a file's bytes. Tables are looked for in the folder of name.
func Read(name string, data []byte, o Options) (*model.Model, error) {
	f, err := parse(name, data)
	if err != nil {
		return nil, err
	}
	return f.Model(o)
}

// Locate returns the path of the file that a user means: name with .dat added
// in any case, or name itself.
func Locate(name string) (path string, err error) {
	stem := name
	candidates := []string{name + ".dat", name + ".DAT", name + ".Dat", name}
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".dat") {
		stem = strings.TrimSuffix(name, extension)
		candidates = []string{name, stem + ".dat", stem + ".DAT", stem + ".Dat"}
	}
	for _, path := range candidates {
		info, err := os.Stat(path)
		if err == nil && !info.IsDir() {
			return path, nil
		}
		if errors.Is(err, os.ErrPermission) {
			return "", model.Problems{{File: path, Message: "permission denied"}}
		}
	}
	advice := "Check the name and the folder. 'spacar example' lists the built-in models."
	if other := inOtherCase(stem + ".dat"); other != "" {
		advice = fmt.Sprintf("Did you mean %s?", text.Quote(other))
	}
	return "", model.Problems{{File: candidates[0], Message: "there is no such file", Advice: advice}}
}

// inOtherCase returns the name of a file that differs from path in case only.
func inOtherCase(path string) string {
	entries, _ := os.ReadDir(filepath.Dir(path)) // without a listing there is just no hint
	for _, entry := range entries {
		if !entry.IsDir() && strings.EqualFold(entry.Name(), filepath.Base(path)) {
			return entry.Name()
		}
	}
	return ""
}

// File is a parsed file, from which several goroutines may make models at once.
type File struct {
	origin   model.Origin
	commands []command
	// uses counts the commands of each keyword.
	uses map[*keyword]int
	// faults are those of the file's form, which no option changes.
	faults  []fault
	unread  []int
	shape   shape
	tables  tableCache
	copies  tableCopies
	digests partDigests
}

// Open parses a file. It fails only for one that cannot be read as text within
// the limits, with model.Problems; Model reports what is wrong in it.
func Open(path string) (*File, error) {
	data, err := text.ReadFile(path)
	if err != nil {
		return nil, model.Problems{{File: path, Message: err.Error()}}
	}
	return parse(path, data)
}

func parse(name string, data []byte) (*File, error) {
	parsed, err := parser.Parse(data)
	if err == nil && len(parsed.Statements) == 0 {
		err = errors.New("the file is empty, or holds only comments")
	}
	if err != nil {
		return nil, model.Problems{{File: name, Message: err.Error(), Advice: "Check that this is the model's .dat file, saved as plain text."}}
	}
	f := &File{origin: model.Origin{File: name, Lines: parsed.Lines}}
	f.copies.byPath, f.digests.byPath = map[string][]provenance.Table{}, map[string]string{}
	f.shape.delft = parsed.StarComments
	f.bind(parsed.Statements)
	return f, nil
}

const manyCommands = 100_000

// Model builds the file's model. Its error is of type model.Problems.
func (f *File) Model(o Options) (*model.Model, error) {
	m, problems := newReader(f, o, false).buildWithInput(o)
	if problems != nil && o.KinematicsOnly {
		first := problems[0]
		if len(f.commands) > manyCommands {
			runtime.GC() // or both attempts together could pass the memory that the limits promise
		}
		if m, problems = newReader(f, o, true).buildWithInput(o); problems == nil {
			first.Message = "only the kinematics is used, because of this: " + first.Message
			m.Warnings = append(m.Warnings, first).Capped()
		}
	}
	if problems != nil {
		return nil, problems
	}
	return m, nil
}
