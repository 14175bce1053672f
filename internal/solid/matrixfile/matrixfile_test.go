package matrixfile

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"spacar/internal/testenv"
)

func TestMATFilesOfOctave(t *testing.T) {
	testenv.Slow(t)
	dir := t.TempDir()
	script := exec.Command(testenv.Tool(t, "octave"), "--no-gui", "--norc", "--quiet", "--eval",
		"note = 'text'; K = [1 -2; 0 4]; M = sparse(K); S = single(K); I = int8(K); C = 1i*K; save -v6 plain.mat; save -v7 packed.mat")
	script.Dir = dir
	if out, err := script.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, file := range []string{"plain.mat", "packed.mat"} {
		data, _ := os.ReadFile(filepath.Join(dir, file))
		for _, name := range []string{"K", "M", "S", "I"} {
			if a, err := Read(data, name); err != nil || !slices.Equal(a.RawMatrix().Data, []float64{1, -2, 0, 4}) {
				t.Errorf("%s of %s: %v, %v", name, file, a, err)
			}
		}
		for _, name := range []string{"note", "C", "absent"} {
			if _, err := Read(data, name); err == nil {
				t.Errorf("%s of %s passes", name, file)
			}
		}
	}
}

const (
	market = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 -1D0\n"
	deck   = "** a comment\n*Node, nset=all\n1, 0, 1.5\n3, 1, 2, 3\n*NSET,NSET=Odd,GENERATE\n1, 3, 2\n*NSET, NSET=both\nodd, 7,\n*ELEMENT\n1, 2\n"
)

func TestMatrixMarket(t *testing.T) {
	if a, err := Read([]byte(market), ""); err != nil || !slices.Equal(a.RawMatrix().Data, []float64{3, -1, -1, 0}) {
		t.Errorf("got %v, %v", a, err)
	}
	for _, c := range [][3]string{{"2 2 2", "2 2 3", "ends before"}, {"2 2 2", "2 2 1", "line 4: the end"}, {"2 1 -", "3 1 -", "line 4"}, {"2 2 2", "2 3 2", "square"}, {"real", "complex", "line 1"}} {
		if _, err := Read([]byte(strings.Replace(market, c[0], c[1], 1)), ""); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q gives %v", c[1], err)
		}
	}
}

func TestNodeSets(t *testing.T) {
	d, err := ReadDeck([]byte(deck))
	if err != nil || d.Nodes[1].Y != 1.5 || !slices.Equal(d.Sets["ALL"], []int{1, 3}) || !slices.Equal(d.Sets["BOTH"], []int{1, 3, 7}) {
		t.Errorf("got %v, %v", d, err)
	}
}

func FuzzRead(f *testing.F) {
	word := func(v ...byte) (s string) {
		for _, b := range v {
			s += string([]byte{b, 0, 0, 0})
		}
		return s
	}
	f.Add([]byte(market))
	f.Add([]byte(deck))
	f.Add([]byte("MATLAB " + strings.Repeat(" ", 117) + "\x00\x01IM" + word(14, 88, 6, 8, 5, 0, 5, 8, 1, 1) + "\x01\x00\x01\x00" + word('K', 5, 4, 0, 0, 5, 8, 0, 1, 5, 4, 7, 0)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if a, err := Read(data, "K"); err == nil && a.RawMatrix().Rows > MaxOrder {
			t.Error("a matrix passes the limit")
		}
		_, _ = ReadDeck(data)
		_, _ = ReadUnknowns(data)
		_, _ = ReadTriangle(data, 2)
	})
}
