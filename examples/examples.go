// Package examples holds the built-in models. The first line of each .dat file
// is a comment that describes it.
package examples

import (
	"bytes"
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.dat *.csv
var files embed.FS

// Example is a built-in model.
type Example struct {
	Name, Summary string
	// Files are the model, then the tables that it names.
	Files []File
}

// File is a file of an example.
type File struct {
	Name string
	Data []byte
}

// All returns the examples in the order of their names.
func All() []Example {
	var all []Example
	tables := matching("*.csv")
	for _, model := range matching("*.dat") {
		firstLine, _, _ := bytes.Cut(model.Data, []byte("\n"))
		example := Example{strings.TrimSuffix(model.Name, ".dat"), strings.Trim(string(firstLine), "#%* \r"), []File{model}}
		for _, table := range tables {
			if bytes.Contains(model.Data, []byte(table.Name)) {
				example.Files = append(example.Files, table)
			}
		}
		all = append(all, example)
	}
	return all
}

// Find returns the example of a name, which may be in any case and end in .dat.
func Find(name string) (Example, bool) {
	for _, example := range All() {
		if strings.EqualFold(name, example.Name) || strings.EqualFold(name, example.Name+".dat") {
			return example, true
		}
	}
	return Example{}, false
}

// matching reads embedded files, which cannot fail.
func matching(pattern string) []File {
	names, _ := fs.Glob(files, pattern)
	found := make([]File, len(names))
	for i, name := range names {
		data, _ := files.ReadFile(name)
		found[i] = File{name, data}
	}
	return found
}
