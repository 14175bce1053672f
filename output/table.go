package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
)

// A Column holds numbers or, if Texts is not nil, text. Its name must be valid in MATLAB.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

func (c Column) length() int { return max(len(c.Numbers), len(c.Texts)) }

// WriteTable replaces dir/name.csv and dir/name.mat together by columns of equal
// length, and returns the two paths. It refuses to overwrite any of the inputs.
// NaN is an empty cell in the CSV file, and text a cell array in the MAT file.
func WriteTable(dir, name string, columns []Column, inputs ...string) ([]string, error) {
	if len(columns) == 0 {
		return nil, fmt.Errorf("the table %s has no columns", name)
	}
	for _, c := range columns {
		if c.length() != columns[0].length() {
			return nil, fmt.Errorf("the columns %s and %s differ in length", columns[0].Name, c.Name)
		}
	}
	s, err := NewSet(dir, name, inputs...)
	if err != nil {
		return nil, err
	}
	defer s.Abort()
	s.stale = nil
	if err := s.write(name+".csv", func(w io.Writer) error { return writeColumnsCSV(w, columns) }); err != nil {
		return nil, err
	}
	if err := s.write(name+".mat", func(w io.Writer) error { return writeColumnsMAT(w, columns) }); err != nil {
		return nil, err
	}
	return s.Commit()
}

func writeColumnsCSV(w io.Writer, columns []Column) error {
	var line []byte
	for i := -1; i < columns[0].length(); i++ {
		line = line[:0]
		for _, c := range columns {
			switch {
			case i < 0:
				line = appendTextCell(line, c.Name)
			case c.Texts != nil:
				line = appendTextCell(line, c.Texts[i])
			default:
				line = appendNumberCell(line, c.Numbers[i])
			}
			line = append(line, ',')
		}
		line[len(line)-1] = '\n'
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func appendTextCell(line []byte, text string) []byte {
	if strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz0123456789_") == "" {
		return append(line, text...)
	}
	// A spreadsheet that splits at semicolons ignores quotes in mid-line, and
	// could find a formula after one.
	return append(line, csvText(strings.ReplaceAll(text, ";", ","))...)
}

func appendNumberCell(line []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return line
	case math.IsInf(x, 1):
		return append(line, "Inf"...)
	case math.IsInf(x, -1):
		return append(line, "'-Inf"...)
	case x == math.Trunc(x) && math.Abs(x) < 1e9:
		return strconv.AppendInt(line, int64(x), 10)
	}
	return strconv.AppendFloat(line, x, 'g', -1, 64)
}

func writeColumnsMAT(w io.Writer, columns []Column) error {
	err := writeMAT(w, nil)
	for _, c := range columns {
		switch {
		case err != nil:
			return err
		case c.Texts != nil:
			err = writeMATCells(w, c)
		default:
			r := Reals("", len(c.Numbers), 1, c.Numbers)
			err = writeMATMatrix(w, matrixVariable(c.Name, r, func() (Record, error) { return r, nil }))
		}
	}
	return err
}

// writeMATCells writes a column of nameless character arrays.
func writeMATCells(w io.Writer, c Column) error {
	const mxCell, tagBytes = 1, 8
	// A cell array has no data tag of its own; its cells follow the name.
	head := matHead(c.Name, mxCell, len(c.Texts), 1, 0, 0)
	head = head[:len(head)-tagBytes]
	size, cellHead := int64(len(head)-tagBytes), len(matHead("", mxChar, 0, 0, 0, 0))
	for _, text := range c.Texts {
		size += int64(cellHead + (2*len(utf16.Encode([]rune(text)))+7)&^7)
	}
	if size > math.MaxInt32 {
		return fmt.Errorf("the column %s passes the 2 GiB that a MAT file holds in a variable", c.Name)
	}
	binary.LittleEndian.PutUint32(head[4:], uint32(size))
	if _, err := w.Write(head); err != nil {
		return err
	}
	empty := matHead("", mxChar, 0, 0, miUTF16, 0) // only 0 x 0 equals ''
	for _, text := range c.Texts {
		var err error
		if text == "" {
			_, err = w.Write(empty)
		} else {
			err = writeMATText(w, variable{text: text})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
