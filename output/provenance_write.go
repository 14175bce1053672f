package output

import (
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/provenance"
	"spacar/internal/version"
	"spacar/model"
)

// The records of the sbx file that say how a run came about, and not what it found.
const (
	copyRecords       = "MODL TABS"
	unexportedRecords = copyRecords + " SEAL READ TNAM TLEN TSHA"
	provenanceRecords = unexportedRecords + " PROG DOFS DIVI FILE MSHA DIAL PNAM PVAL PSET"
)

// provenanceRecords needs the sbd file complete.
func (r *Recorder) provenanceRecords() ([]Record, error) {
	data, err := Open(r.dataPath)
	if err != nil {
		return nil, err
	}
	defer func() { _ = data.Close() }() // it was only read
	seal, err := data.seal()
	if err != nil {
		return nil, err
	}
	records := []Record{Text("PROG", version.Number), Text("SEAL", seal), dynamicDOFs(r.m)}
	if r.m.Divisions != nil {
		records = append(records, pieces(r.m))
	}
	if in := r.m.Origin.Input; in != nil {
		records = slices.Concat(records, modelRecords(in, r.set.dir), parameterRecords(in.Parameters), tableRecords(in.Tables), partRecords(in.Parts))
	}
	return records, nil
}

func asInt(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func dynamicDOFs(m *model.Model) Record {
	var rows []int32
	for _, dof := range m.DOFs() {
		if q := m.Quantity(dof); m.Class(dof) == model.Dynamic {
			rows = append(rows, asInt(q.Deformation), int32(q.Number), int32(q.Index))
		}
	}
	return Ints("DOFS", len(rows)/3, 3, rows)
}

func pieces(m *model.Model) Record {
	var rows []int32
	for _, d := range m.Divisions {
		for _, i := range d.Pieces {
			rows = append(rows, int32(d.Number), int32(m.Elements[i].Number))
		}
	}
	return Ints("DIVI", len(rows)/2, 2, rows)
}

func modelRecords(in *provenance.Input, resultsDir string) []Record {
	text := in.Text()
	return []Record{
		Text("FILE", nearbyPath(resultsDir, in.File)), Text("MODL", text), Text("MSHA", provenance.Digest(text)),
		Text("DIAL", in.Dialect), Ints("READ", 1, 2, []int32{asInt(in.DialectAsked), asInt(in.KinematicsOnly)}),
	}
}

// nearbyPath returns the way from a folder to a file. A way that names several
// folders could spell out a user's disk, so the file's name alone stands for it.
func nearbyPath(dir, file string) string {
	from, errFrom := filepath.Abs(dir)
	to, errTo := filepath.Abs(file)
	way, err := filepath.Rel(from, to)
	way = filepath.ToSlash(way)
	if errFrom != nil || errTo != nil || err != nil || strings.Count(way, "/")-strings.Count(way, "../") > 1 {
		return filepath.Base(file)
	}
	return way
}

func parameterRecords(parameters []provenance.Parameter) []Record {
	n := len(parameters)
	if n == 0 {
		return nil
	}
	names, values, set := make([]string, n), make([]float64, n), make([]int32, n)
	for i, p := range parameters {
		names[i], values[i], set[i] = p.Name, p.Value, asInt(p.Set)
	}
	return []Record{Text("PNAM", strings.Join(names, " ")), column("PVAL", values), Ints("PSET", n, 1, set)}
}

// tableRecords joins the tables, as a file holds only so many records.
func tableRecords(tables []provenance.Table) []Record {
	if len(tables) == 0 {
		return nil
	}
	var all strings.Builder
	names, lengths := make([]string, len(tables)), make([]int32, len(tables))
	for i, table := range tables {
		names[i], lengths[i] = table.Name, int32(len(table.Data))
		all.Write(table.Data)
	}
	return []Record{
		Text("TNAM", strings.Join(names, "\n")), Ints("TLEN", len(tables), 1, lengths),
		Text("TABS", all.String()), Text("TSHA", provenance.Digest(all.String())),
	}
}
