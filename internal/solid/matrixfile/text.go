// Package matrixfile reads the matrices that other programs write: Matrix Market, MAT, and those of CalculiX with their nodes.
package matrixfile

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/text"
	"spacar/internal/vec"
)

// MaxOrder is the most rows of a reduced matrix.
const MaxOrder = 400

// Read returns the square matrix in a Matrix Market file, or that of a name in a MAT file.
func Read(data []byte, name string) (*mat.Dense, error) {
	read := readMarket
	if bytes.HasPrefix(data, []byte("MATLAB ")) {
		read = func(data []byte) (*mat.Dense, error) { return readMAT(data, name) }
	}
	a, err := read(data)
	if err == nil && !vec.Finite(a.RawMatrix().Data...) {
		return nil, errors.New("it holds values that are not finite")
	}
	return a, err
}

func square(rows, cols int) (*mat.Dense, error) {
	if rows != cols || rows < 1 || rows > MaxOrder {
		return nil, fmt.Errorf("its matrix is %d by %d, and must be square, with at most %d rows", rows, cols, MaxOrder)
	}
	return mat.NewDense(rows, rows, nil), nil
}

// A line has its number, from 1, and no space around it.
type line struct {
	number int
	text   string
}

// lines yields those that are not empty, and no comment.
func lines(data []byte, comment string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for raw := range bytes.Lines(data) {
			number++
			if l := (line{number, string(bytes.TrimSpace(raw))}); l.text != "" && !strings.HasPrefix(l.text, comment) && !yield(l) {
				return
			}
		}
	}
}

func (l line) expected(what string) error {
	return fmt.Errorf("line %d: %s is expected, not %s", l.number, what, text.Quote(l.text))
}

// An Entry of a matrix counts its row and column from 0.
type Entry struct {
	Row, Col int
	Value    float64
}

// entry reads a row, a column and a value.
func (l line) entry(order int) (Entry, error) {
	if fields := strings.Fields(l.text); len(fields) == 3 {
		row, _ := strconv.Atoi(fields[0]) // a fault gives 0, or a number out of range
		col, _ := strconv.Atoi(fields[1])
		if value, err := text.Number(fields[2]); err == nil && min(row, col) >= 1 && max(row, col) <= order {
			return Entry{row - 1, col - 1, value}, nil
		}
	}
	return Entry{}, l.expected(fmt.Sprintf("a row and a column up to %d with a value", order))
}

func readMarket(data []byte) (a *mat.Dense, err error) {
	first, _, _ := bytes.Cut(data, []byte("\n"))
	header := strings.Fields(strings.ToLower(string(first)))
	if len(header) != 5 || header[0] != "%%matrixmarket" {
		return nil, errors.New("it is neither a Matrix Market file nor a MAT file of -v6 or -v7")
	}
	listed, mirrored := header[2] == "coordinate", header[4] == "symmetric"
	if !listed && header[2] != "array" || header[3] != "real" && header[3] != "integer" || !mirrored && header[4] != "general" {
		return nil, line{1, string(first)}.expected("a real matrix, general or symmetric,")
	}
	var order, left int
	var next Entry
	for l := range lines(data, "%") {
		if a == nil {
			var cols int
			if n, _ := fmt.Sscan(l.text, &order, &cols, &left); n < 2 || listed && n < 3 {
				return nil, l.expected("the size")
			}
			if a, err = square(order, cols); err != nil {
				return nil, err
			}
			if !listed && mirrored {
				left = order * (order + 1) / 2
			} else if !listed {
				left = order * order
			}
			continue
		}
		e := next
		if left--; left < 0 {
			return nil, l.expected("the end")
		} else if listed {
			e, err = l.entry(order)
		} else if e.Value, err = text.Number(l.text); err != nil {
			err = l.expected("a value")
		}
		if err != nil {
			return nil, err
		}
		if next.Row++; next.Row == order {
			if next.Row, next.Col = 0, next.Col+1; mirrored {
				next.Row = next.Col
			}
		}
		if a.Set(e.Row, e.Col, a.At(e.Row, e.Col)+e.Value); mirrored {
			a.Set(e.Col, e.Row, a.At(e.Row, e.Col))
		}
	}
	if a == nil || left != 0 {
		return nil, errors.New("it ends before its last value")
	}
	return a, nil
}
