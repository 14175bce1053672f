package output

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"spacar/internal/disk"
	"spacar/internal/provenance"
)

// Provenance tells what an sbd file and the sbx beside it, which may be nil,
// know of the run that wrote them. It serves this module's other packages.
func (f *File) Provenance(extra *File) (made provenance.Run, err error) {
	if stored := extra.constant("SEAL").Text; stored != "" {
		seal, err := f.seal()
		if err != nil {
			return made, err
		}
		made.Sealed, made.Foreign = stored == seal, stored != seal
	}
	if !made.Sealed {
		made.FirstRelease, made.LoadsInReactions = f.recognizeFirstRelease(extra)
		return made, nil
	}
	for row := range slices.Chunk(extra.constant("DOFS").Ints, 3) {
		if len(row) == 3 {
			made.Dynamic = append(made.Dynamic, provenance.DOF{Deformation: row[0] != 0, Number: int(row[1]), Index: int(row[2])})
		}
	}
	made.Pieces = map[int][]int{}
	for row := range slices.Chunk(extra.constant("DIVI").Ints, 2) {
		if len(row) == 2 {
			made.Pieces[int(row[0])] = append(made.Pieces[int(row[0])], int(row[1]))
		}
	}
	if made.Input, err = extra.storedInput(); err != nil {
		return made, fmt.Errorf("%s: damaged result file: %w\nRun the model again", extra.path, err)
	}
	return made, nil
}

// constant returns an empty record if the file is nil or lacks it.
func (f *File) constant(name string) Record {
	if f == nil {
		return Record{}
	}
	record, _ := f.Constant(name)
	return record
}

// seal sums up an sbd file by its constants and its last state. The original
// replaces our sbd and leaves our sbx, which must then not speak for its results.
func (f *File) seal() (string, error) {
	records := slices.Clone(f.Constants)
	for _, name := range []string{"T", "X", "SIG"} {
		if f.States > 0 && indexOf(f.Descriptors, name) >= 0 {
			record, err := f.Read(f.States-1, name)
			if err != nil {
				return "", err
			}
			records = append(records, record)
		}
	}
	sum := sha256.New()
	var buffer []byte
	for _, record := range records {
		for part := range slices.Chunk(record.numbers(), 4096) {
			buffer = appendReals(buffer[:0], part)
			sum.Write(buffer)
		}
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

// storedInput returns nil if an sbx file holds none.
func (f *File) storedInput() (*provenance.Input, error) {
	text, file, flags := f.constant("MODL").Text, f.constant("FILE").Text, f.constant("READ").Ints
	switch {
	case text == "" && file == "":
		return nil, nil
	case provenance.Digest(text) != f.constant("MSHA").Text || len(flags) < 2:
		return nil, errors.New("its copy of the model is not whole")
	}
	in := &provenance.Input{
		File: f.locateModel(file), Lines: strings.Split(strings.TrimSuffix(text, "\n"), "\n"),
		Dialect: f.constant("DIAL").Text, DialectAsked: flags[0] != 0, KinematicsOnly: flags[1] != 0,
	}
	names, values, set := strings.Fields(f.constant("PNAM").Text), f.constant("PVAL").Reals, f.constant("PSET").Ints
	if len(values) != len(names) || len(set) != len(names) {
		return nil, errors.New("the names and values of its parameters differ in number")
	}
	for i, name := range names {
		in.Parameters = append(in.Parameters, provenance.Parameter{Name: name, Value: values[i], Set: set[i] != 0})
	}
	var err error
	in.Parts = f.storedParts()
	in.Tables, err = f.storedTables()
	return in, err
}

// locateModel prefers a file with the results' own name, as a set that was copied or renamed has.
func (f *File) locateModel(stored string) string {
	path := filepath.Join(filepath.Dir(f.path), filepath.FromSlash(stored))
	if namesake := resultBase(f.path) + ".dat"; isFile(namesake) && (!strings.Contains(stored, "/") || !isFile(path)) {
		return namesake
	}
	return path
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && disk.IsOrdinary(info)
}

func (f *File) storedTables() (tables []provenance.Table, err error) {
	lengths, rest := f.constant("TLEN").Ints, f.constant("TABS").Text
	if len(lengths) == 0 {
		return nil, nil
	}
	broken := errors.New("its copy of the tables is not whole")
	names := strings.Split(f.constant("TNAM").Text, "\n")
	if len(names) != len(lengths) || provenance.Digest(rest) != f.constant("TSHA").Text {
		return nil, broken
	}
	for i, length := range lengths {
		if length < 0 || int(length) > len(rest) || provenance.IsNetworkPath(names[i]) {
			return nil, broken
		}
		tables, rest = append(tables, provenance.Table{Name: names[i], Data: []byte(rest[:length])}), rest[length:]
	}
	return tables, nil
}

// provenance also closes an sbx file that belongs to another run.
func (r *results) provenance() (provenance.Run, error) {
	data, extra := r.files[extData], r.files[extExtra]
	if data == nil {
		return provenance.Run{}, nil
	}
	made, err := data.Provenance(extra)
	if made.Foreign {
		r.warnings = append(r.warnings, fmt.Sprintf("%s is ignored: it is left from another run, or the .sbd was edited since", extra.path))
		_ = extra.Close()
		delete(r.files, extExtra)
	}
	return made, err
}
