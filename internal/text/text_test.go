package text

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	want := []string{"X 1 # é", "", "END"}
	for name, data := range map[string]string{
		"LF":               "X 1 # é\n\nEND\n",
		"CRLF":             "X 1 # é\r\n\r\nEND\r\n",
		"CRLF twice":       "X 1 # é\r\r\n\r\r\nEND",
		"CR":               "X 1 # é\r\rEND\r",
		"separators":       "X 1 # é\u2028\u2029END",
		"mark":             "\xef\xbb\xbfX 1 # é\n\nEND",
		"Windows-1252":     "X 1 # \xe9\n\nEND",
		"DOS end":          "X 1 # é\r\n\r\nEND\r\n\x1a",
		"padding":          "X 1 # é\n\nEND\n\x00\x00\x00",
		"UTF-16LE":         "\xff\xfeX\x00 \x001\x00 \x00#\x00 \x00\xe9\x00\n\x00\n\x00E\x00N\x00D\x00",
		"UTF-16LE no mark": "X\x00 \x001\x00 \x00#\x00 \x00\xe9\x00\n\x00\n\x00E\x00N\x00D\x00",
		"UTF-16BE":         "\xfe\xff\x00X\x00 \x001\x00 \x00#\x00 \x00\xe9\x00\n\x00\n\x00E\x00N\x00D",
	} {
		if got, err := Lines([]byte(data)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestRefusedFiles(t *testing.T) {
	if _, err := Lines([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")); !errors.Is(err, errBinary) {
		t.Errorf("a picture: %v", err)
	}
	if _, err := Lines([]byte(strings.Repeat("\n", MaxLines+1))); !errors.Is(err, errTooLong) {
		t.Errorf("many lines: %v", err)
	}
	path := filepath.Join(t.TempDir(), "large")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); !errors.Is(err, errTooLarge) {
		t.Errorf("a large file: %v", err)
	}
	if _, err := ReadFile(filepath.Dir(path)); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder: %v", err)
	}
}

func TestNumberRoundsAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		s := fmt.Sprintf("%.*f", random.IntN(20), random.NormFloat64()*powersOfTen[random.IntN(10)])
		want, _ := strconv.ParseFloat(s, 64)
		if got, err := Number(s); err != nil || got != want {
			t.Fatalf("%s reads as %v, %v", s, got, err)
		}
	}
	for _, s := range []string{"", ".", "-", "+-1", "1e", "e5", "1..", "0x1p3", "0x1dp3", "1_000", "1d1_0", "1d2d3", "1 ", "d"} {
		if got, err := Number(s); !errors.Is(err, ErrNotNumber) {
			t.Errorf("%q reads as %v, %v", s, got, err)
		}
	}
}

func TestExcerptIsShortAndPrintable(t *testing.T) {
	line := "\x1b[2J\u202e" + strings.Repeat("a\t", 500) + "FAULT" + strings.Repeat("b", 500)
	for _, column := range []int{1, 1006} {
		got := Excerpt(line, column)
		if len(got) > 110 || strings.ContainsFunc(got, func(r rune) bool { return !unicode.IsPrint(r) }) || strings.Contains(got, "FAULT") != (column > 1) {
			t.Errorf("at column %d: %q", column, got)
		}
	}
}
