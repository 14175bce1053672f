package output

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"unicode/utf16"

	"spacar/internal/version"
)

// Codes of MAT-file level 5 (MathWorks, MAT-File Format).
const (
	miInt8   = 1
	miInt32  = 5
	miUint32 = 6
	miDouble = 9
	miMatrix = 14
	miUTF16  = 17
	mxChar   = 4
	mxDouble = 6

	// maxMATItems keeps a variable, with its head, under the format's 2 GiB.
	maxMATItems = (math.MaxInt32 - 256) / 8
)

// matBlockItems bounds the memory that turning rows into columns takes. It is a
// variable so that tests can make a small matrix need several blocks.
var matBlockItems = 16 << 20

func checkMAT(variables []variable) error {
	for _, v := range variables {
		if float64(max(v.rows, 1))*float64(v.cols) > maxMATItems && v.rows > 0 || v.cols > math.MaxInt32 {
			return fmt.Errorf("%s is %d x %d, and a MAT file holds at most 2 GiB in a variable\nUse --format csv, or read single states with getfrsbf", v.name, v.rows, v.cols)
		}
	}
	return nil
}

func writeMAT(w io.Writer, variables []variable) error {
	head := fmt.Appendf(nil, "%-116s", "MATLAB 5.0 MAT-file, written by spacar "+version.Number)
	head = append(head, 0, 0, 0, 0, 0, 0, 0, 0, 0x00, 0x01, 'I', 'M')
	if _, err := w.Write(head); err != nil {
		return err
	}
	for _, v := range variables {
		write := writeMATMatrix
		if v.isText {
			write = writeMATText
		}
		if err := write(w, v); err != nil {
			return err
		}
	}
	return nil
}

func padding(n int) []byte { return make([]byte, -n&7) }

// matHead is all of a variable that precedes its dataBytes of data.
func matHead(name string, class, rows, cols, dataType, dataBytes int) []byte {
	words := func(b []byte, values ...int) []byte {
		for _, n := range values {
			b = binary.LittleEndian.AppendUint32(b, uint32(n))
		}
		return b
	}
	b := words(nil, miUint32, 8, class, 0, miInt32, 8, rows, cols, miInt8, len(name))
	b = slices.Concat(b, []byte(name), padding(len(name)))
	b = words(b, dataType, dataBytes)
	return append(words(nil, miMatrix, len(b)+dataBytes+len(padding(dataBytes))), b...)
}

func writeMATText(w io.Writer, v variable) error {
	units := utf16.Encode([]rune(v.text))
	b := matHead(v.name, mxChar, 1, len(units), miUTF16, 2*len(units))
	for _, u := range units {
		b = binary.LittleEndian.AppendUint16(b, u)
	}
	_, err := w.Write(append(b, padding(len(b))...))
	return err
}

// writeMATMatrix reads the rows once for each block of columns.
func writeMATMatrix(w io.Writer, v variable) error {
	if _, err := w.Write(matHead(v.name, mxDouble, v.rows, v.cols, miDouble, 8*v.rows*v.cols)); err != nil || v.empty() {
		return err
	}
	width := min(v.cols, max(1, matBlockItems/v.rows))
	block := make([]byte, 8*width*v.rows)
	for first := 0; first < v.cols; first += width {
		last, i := min(first+width, v.cols), 0
		err := v.eachRow(func(row []float64) error {
			for j, x := range row[first:last] {
				binary.LittleEndian.PutUint64(block[8*(j*v.rows+i):], math.Float64bits(x))
			}
			i++
			return nil
		})
		if err != nil {
			return err
		}
		if _, err := w.Write(block[:8*(last-first)*v.rows]); err != nil {
			return err
		}
	}
	return nil
}
