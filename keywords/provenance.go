package keywords

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"spacar/internal/provenance"
	csv "spacar/internal/table"
	"spacar/internal/text"
	"spacar/model"
)

// Reread builds a model anew from the copy of its input that an origin holds,
// whatever has become of the files. Its error is of type model.Problems.
func Reread(origin model.Origin) (*model.Model, error) {
	in := origin.Input
	if in == nil {
		return nil, model.Problems{{File: origin.File, Message: "the model was not read from text"}}
	}
	f, err := parse(in.File, []byte(in.Text()))
	if err != nil {
		return nil, err
	}
	f.tables.read = map[string]cachedTable{}
	for _, table := range in.Tables {
		path := provenance.TablePath(in.File, table.Name)
		parsed, err := csv.ParseMixed(path, table.Data)
		f.tables.read[path], f.copies.byPath[path] = cachedTable{parsed, err}, append(f.copies.byPath[path], table)
	}
	for _, part := range in.Parts {
		f.digests.byPath[provenance.TablePath(in.File, part.Name)] = part.Digest
	}
	o := Options{Set: in.Overrides(), KinematicsOnly: in.KinematicsOnly}
	if in.DialectAsked {
		if o.Dialect, err = ParseDialect(in.Dialect); err != nil {
			return nil, model.Problems{{File: in.File, Message: err.Error()}}
		}
	}
	return f.Model(o)
}

// buildWithInput is build, and gives the model a record of what was read.
func (r *reader) buildWithInput(o Options) (*model.Model, model.Problems) {
	m, problems := r.build()
	if problems != nil {
		return nil, problems
	}
	in := &provenance.Input{
		File: m.Origin.File, Lines: m.Origin.Lines,
		Dialect: r.dialect.String(), DialectAsked: o.Dialect != Auto, KinematicsOnly: o.KinematicsOnly,
	}
	for _, p := range r.parameters.ordered {
		_, set := r.parameters.set[strings.ToLower(p.Name)]
		in.Parameters = append(in.Parameters, provenance.Parameter{Name: p.Name, Value: p.Value, Set: set})
	}
	var err error
	if in.Tables, err = r.file.copyTables(m.Origin.Tables); err != nil {
		return nil, model.Problems{{File: in.File, Message: err.Error()}}
	}
	for _, f := range r.partFiles {
		in.Parts, m.Origin.Tables = append(in.Parts, f.Part), append(m.Origin.Tables, f.path)
	}
	m.Origin.Input = in
	return m, nil
}

// tableCopies holds the bytes of each table once for all models of a file.
type tableCopies struct {
	mutex  sync.Mutex
	byPath map[string][]provenance.Table
}

func (f *File) copyTables(paths []string) ([]provenance.Table, error) {
	f.copies.mutex.Lock()
	defer f.copies.mutex.Unlock()
	var tables []provenance.Table
	for _, path := range paths {
		if f.copies.byPath[path] == nil {
			data, err := text.ReadFile(path)
			if err != nil {
				return nil, fmt.Errorf("table %s: %w", text.Quote(path), err)
			}
			for _, name := range f.namesOf(path) {
				f.copies.byPath[path] = append(f.copies.byPath[path], provenance.Table{Name: name, Data: data})
			}
		}
		tables = append(tables, f.copies.byPath[path]...)
	}
	return tables, nil
}

// namesOf returns a table's names as the file writes them. A relative and an
// absolute one are both kept, as they part when the results are moved.
func (f *File) namesOf(path string) (names []string) {
	var seen []string
	for i := range f.commands {
		if f.commands[i].form == nil {
			continue
		}
		c := call{command: &f.commands[i]}
		for k := range c.args {
			name := c.word(k)
			if plain := provenance.TablePath("", name); !slices.Contains(seen, plain) && provenance.TablePath(f.origin.File, name) == path {
				seen, names = append(seen, plain), append(names, name)
			}
		}
	}
	return names
}
