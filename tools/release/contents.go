package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// An entry is one file of an archive.
type entry struct {
	name       string // with slashes, below the archive's one folder
	source     string
	text       string // if not empty, it stands in for the source's
	executable bool
}

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|^copying|^notice|^patents`)

func isLicence(name string) bool { return licenceName.MatchString(name) && path.Ext(name) != ".go" }

// shipped lists, for each folder, the kinds of file that go in. Results of
// trial runs lie among the examples and must stay out.
var shipped = map[string][]string{
	"matlab":   {".m"},
	"examples": {".dat", ".csv", ".m", ".md", ".geo", ".step"},
	"docs":     {".md", ".png", ".svg", ".jpg"},
}

func projectFiles(root string) ([]entry, error) {
	var entries []entry
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if d.IsDir() {
			if base := d.Name(); base[0] == '.' || strings.HasSuffix(base, "_csv") || slices.Contains([]string{"dist", "node_modules", "testdata", "tests"}, base) {
				return fs.SkipDir
			}
			return nil
		}
		top, _, nested := strings.Cut(name, "/")
		source := filepath.Join(root, name)
		switch {
		case !nested && (path.Ext(name) == ".md" || isLicence(name)), slices.Contains(shipped[top], path.Ext(name)):
			entries = append(entries, entry{name: name, source: source})
		case isLicence(d.Name()):
			// Of a library that the program embeds.
			entries = append(entries, entry{name: "licences/" + name, source: source})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return entries, mendLinks(root, entries)
}

// dependencyLicences finds the licences of Go itself and of each module linked in.
func dependencyLicences(tool toolchain) ([]entry, error) {
	listed, err := tool.run("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/spacar")
	if err != nil {
		return nil, err
	}
	goroot, err := tool.run("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	modules := append(strings.Split(listed, "\n"), "go "+goroot)
	slices.Sort(modules)
	var entries []entry
	for _, line := range slices.Compact(modules) {
		module, dir, ok := strings.Cut(line, " ")
		if !ok {
			continue
		}
		found, err := licencesIn(dir, "licences/"+module)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s has no licence file in %s", module, dir)
		}
		entries = append(entries, found...)
	}
	return entries, nil
}

// licencesIn takes the licence files of dir, and all of a folder of licences.
func licencesIn(dir, under string) ([]entry, error) {
	var entries []entry
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(name, "/")
		switch {
		case err != nil || name == ".":
		case d.IsDir() && !isLicence(top):
			return fs.SkipDir
		case !d.IsDir() && isLicence(top):
			entries = append(entries, entry{name: under + "/" + name, source: filepath.Join(dir, name)})
		}
		return err
	})
	return entries, err
}
