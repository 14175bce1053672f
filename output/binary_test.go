package output

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

// memoryFile is a file in memory on a disk that is full at limit bytes.
type memoryFile struct {
	data      []byte
	at, limit int
}

var errDiskFull = errors.New("disk full")

func (m *memoryFile) Write(b []byte) (int, error) {
	if m.limit > 0 && m.at+len(b) > m.limit {
		return 0, errDiskFull
	}
	m.data = append(m.data, make([]byte, max(0, m.at+len(b)-len(m.data)))...)
	m.at += copy(m.data[m.at:], b)
	return len(b), nil
}

func (m *memoryFile) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekStart {
		m.at = 0
	}
	m.at += int(offset)
	return int64(m.at), nil
}

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func encodeFile(t testing.TB, constants []Record, states ...[]Record) []byte {
	t.Helper()
	var file memoryFile
	w := NewWriter(&file, constants)
	for _, state := range states {
		noError(t, w.WriteState(state))
	}
	noError(t, w.Close())
	return file.data
}

func allStates(t testing.TB, f *File) [][]Record {
	t.Helper()
	states := make([][]Record, f.States)
	for i := range states {
		var err error
		states[i], err = f.State(i)
		noError(t, err)
	}
	return states
}

func parseBytes(b []byte) (*File, error) { return parse(bytes.NewReader(b), int64(len(b))) }

func scalarRecord(name string, x float64) Record { return Reals(name, 1, 1, []float64{x}) }

func smallFile(t testing.TB) []byte {
	state := func(x float64) []Record {
		return []Record{scalarRecord("T", x), Ints("K", 1, 2, []int32{-1, 2}), Reals("C", 0, 3, nil)}
	}
	return encodeFile(t, []Record{Text("SBD", "v"), Int("NX", 2)}, state(0), state(math.Inf(1)))
}

func TestOriginalFilesWriteBackByteForByte(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "cases", "original"), "*", "*.[sl][bt][dmv]"))
	if len(paths) < 13 {
		t.Fatalf("found only %d files", len(paths))
	}
	for _, path := range paths {
		f, err := Open(path)
		noError(t, err)
		want, err := os.ReadFile(path)
		noError(t, err)
		if !bytes.Equal(encodeFile(t, f.Constants, allStates(t, f)...), want) {
			t.Errorf("%s changed", path)
		}
		noError(t, f.Close())
	}
}

func TestFileWithoutStates(t *testing.T) {
	f, err := parseBytes(encodeFile(t, []Record{Int("NX", 7)}))
	noError(t, err)
	if c, ok := f.Constant("NX"); !ok || !reflect.DeepEqual(c, Int("NX", 7)) || f.States != 0 {
		t.Errorf("read %+v", f)
	}
	_, err = f.State(0)
	wantError(t, err, "no state 1")
}

func TestDamagedFilesAreRefused(t *testing.T) {
	good := smallFile(t)
	for n := range good {
		if _, err := parseBytes(good[:n]); err == nil {
			t.Errorf("accepted the first %d of %d bytes", n, len(good))
		}
	}
	patched := func(name string, field int, values ...uint32) []byte {
		b := slices.Clone(good)
		for i, v := range values {
			binary.LittleEndian.PutUint32(b[bytes.Index(b, []byte(name))+4*(field+i):], v)
		}
		return b
	}
	for want, b := range map[string][]byte{
		"not a SPACAR result file":    []byte("\x89PNG\r\n\x1a\n and the rest of a picture"),
		"claims 2147483648 rows":      patched("NX  ", 3, 1<<31),
		"claims 2147483647 x 1":       patched("NX  ", 3, 1<<31-1),
		"2147483647 columns":          patched("T   ", 3, 1<<31-1, 1<<31-1),
		"claims 2147483647 states":    patched("TDEF", 3, 1<<31-1),
		"16 bytes follow the last":    patched("TDEF", 3, 1),
		"no record starts at byte 21": patched("NX  ", 2, 8),
		"record SBD comes twice":      bytes.Replace(good, []byte("NX  "), []byte("SBD "), 1),
	} {
		_, err := parseBytes(b)
		wantError(t, err, want)
	}
	_, err := Open(t.TempDir())
	wantError(t, err, "not a regular file")
}

func TestWriterRefusesWhatCannotBeRead(t *testing.T) {
	for want, state := range map[string][]Record{
		"has 0 records":         nil,
		"where the first had T": {scalarRecord("X", 1)},
		"holds 2 items":         {Reals("T", 1, 1, []float64{1, 2})},
	} {
		w := NewWriter(&memoryFile{}, nil)
		noError(t, w.WriteState([]Record{scalarRecord("T", 0)}))
		wantError(t, w.WriteState(state), want)
		wantError(t, w.Close(), want)
	}
	for _, name := range []string{"", "LONGER", "TDEF", "A B"} {
		wantError(t, NewWriter(&memoryFile{}, []Record{Int(name, 1)}).Close(), "cannot name")
	}
}

func TestFullDiskIsReported(t *testing.T) {
	state := []Record{Reals("X", 5000, 1, make([]float64, 5000)), Ints("I", 9000, 1, make([]int32, 9000))}
	for _, limit := range []int{1, 40000, 70000, 152000} {
		w := NewWriter(&memoryFile{limit: limit}, nil)
		if err := errors.Join(w.WriteState(state), w.WriteState(state), w.Close()); !errors.Is(err, errDiskFull) {
			t.Errorf("full at %d bytes: got %v", limit, err)
		}
	}
}

func TestWritingAStateDoesNotAllocate(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "a.sbd"))
	noError(t, err)
	w := NewWriter(file, nil)
	state := []Record{Int("I", 1), Reals("X", 999, 1, make([]float64, 999)), Text("S", "odd")}
	if n := testing.AllocsPerRun(100, func() { _ = w.WriteState(state) }); n != 0 {
		t.Errorf("%g allocations a state", n)
	}
	noError(t, errors.Join(w.Close(), file.Close()))
}

// FuzzReader takes any file that opens through all that reads one.
func FuzzReader(f *testing.F) {
	one := func(name string) Record { return scalarRecord(name, 1) }
	f.Add(smallFile(f))
	f.Add(encodeFile(f, nil))
	f.Add(encodeFile(f, []Record{Int("DFT", 0), Text("STOP", "=1")}, []Record{one("B"), one("C")}))
	f.Add(encodeFile(f, []Record{
		Int("MODE", 8), Int("IT", 18), Int("LE", 1), Int("LNP", 1), Ints("LN", 1, 6, []int32{1, 1, 1, 1, 1, 1}),
		Ints("NXP", 1, 4, make([]int32, 4)), Ints("NEP", 1, 4, make([]int32, 4)),
	}, []Record{one("X"), one("M0"), one("K0"), one("N0"), one("G0")}))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := parseBytes(data)
		if err != nil {
			return
		}
		again, err := parseBytes(encodeFile(t, file.Constants, allStates(t, file)...))
		noError(t, err)
		if again.States != file.States || len(again.Constants) != len(file.Constants) {
			t.Fatal("the file changed on writing it back")
		}
		noError(t, file.List(io.Discard))
		run := &results{files: map[string]*File{extData: file, extMatrix: file, extLinear: file}}
		// A few bytes may rightly claim a large D of zeros, which only takes time.
		large := func(v variable) bool { return v.rows*v.cols > 1<<16 }
		if variables, err := run.variables(t.Context()); err == nil && !slices.ContainsFunc(variables, large) {
			noError(t, errors.Join(writeMAT(io.Discard, variables), writeJSON(io.Discard, variables)))
		}
		c := &comparison{ctx: t.Context(), a: run, b: run, rules: newRules(run, run, DefaultDiffOptions())}
		if c.compareFiles(extMatrix) == nil && slices.ContainsFunc(c.found, func(d Difference) bool { return d.Verdict == Differs }) {
			t.Fatalf("the file differs from itself: %+v", c.found)
		}
	})
}
