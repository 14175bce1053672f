package matrixfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/text"
)

// The types of data, and the classes of array, in a MAT file of level 5.
const (
	typeMatrix, typeCompressed = 14, 15
	classSparse, lastNumeric   = 5, 15
	complexFlag                = 0x800
	headerBytes                = 128
	// mostBytes holds the largest sparse matrix.
	mostBytes = 16 * MaxOrder * MaxOrder
)

var (
	errDamaged = errors.New("the MAT file is damaged")
	little     = binary.LittleEndian
)

// A field is a tagged piece of a MAT file.
type field struct {
	kind uint32
	data []byte
}

// cut takes the first field, as much of it as there is.
func cut(data *[]byte) (f field) {
	if len(*data) < 8 {
		*data = nil
		return f
	}
	tag, rest := little.Uint32(*data), (*data)[8:]
	if small := tag >> 16; small != 0 {
		f, *data = field{tag & 0xffff, (*data)[4 : 4+min(small, 4)]}, rest
		return f
	}
	size := int(min(int64(little.Uint32((*data)[4:])), int64(len(rest))))
	if f = (field{tag, rest[:size]}); tag != typeCompressed {
		size = min((size+7)&^7, len(rest))
	}
	*data = rest[size:]
	return f
}

// numbers reads a field of any numeric type: whole values are stored in the smallest that holds them.
func (f field) numbers() (values []float64) {
	width := map[uint32]int{1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}[f.kind]
	for at := 0; width > 0 && at+width <= len(f.data); at += width {
		var padded [8]byte
		copy(padded[:], f.data[at:at+width])
		switch bits, spare := little.Uint64(padded[:]), 64-8*width; f.kind {
		case 7:
			values = append(values, float64(math.Float32frombits(uint32(bits))))
		case 9:
			values = append(values, math.Float64frombits(bits))
		case 1, 3, 5, 12:
			values = append(values, float64(int64(bits<<spare)>>spare))
		default:
			values = append(values, float64(bits))
		}
	}
	return values
}

func readMAT(data []byte, name string) (*mat.Dense, error) {
	if len(data) < headerBytes || string(data[headerBytes-4:headerBytes]) != "\x00\x01IM" {
		return nil, errors.New("this kind of MAT file is not read: save it with -v7")
	}
	var names []string
	for data = data[headerBytes:]; len(data) > 0; {
		f := cut(&data)
		if f.kind == typeCompressed {
			z, err := zlib.NewReader(bytes.NewReader(f.data))
			if err != nil {
				return nil, errDamaged
			}
			inflated, err := io.ReadAll(io.LimitReader(z, mostBytes))
			if err != nil {
				return nil, errDamaged
			}
			f = cut(&inflated)
		}
		if f.kind != typeMatrix {
			continue
		}
		flags, size, own := cut(&f.data), cut(&f.data), string(cut(&f.data).data)
		if own == name {
			return array(flags.numbers(), size.numbers(), f.data)
		}
		names = append(names, text.Quote(own))
	}
	return nil, fmt.Errorf("it has no variable %s, only: %s", name, text.Few(names))
}

func array(flags, size []float64, data []byte) (*mat.Dense, error) {
	if len(flags) == 0 || len(size) != 2 || int(flags[0])&complexFlag != 0 || int(flags[0])&0xff < classSparse || int(flags[0])&0xff > lastNumeric {
		return nil, errors.New("its variable is no real matrix")
	}
	a, err := square(int(size[0]), int(size[1]))
	if err != nil {
		return nil, err
	}
	n := int(size[0])
	if int(flags[0])&0xff != classSparse {
		values := cut(&data).numbers()
		if len(values) != n*n {
			return nil, errDamaged
		}
		a.Copy(mat.NewDense(n, n, values).T())
		return a, nil
	}
	rows, starts, values := cut(&data).numbers(), cut(&data).numbers(), cut(&data).numbers()
	if len(starts) != n+1 {
		return nil, errDamaged
	}
	at := 0
	for col := range n {
		for ; float64(at) < starts[col+1]; at++ {
			if at >= min(len(rows), len(values)) || !(0 <= rows[at] && rows[at] < size[0]) {
				return nil, errDamaged
			}
			a.Set(int(rows[at]), col, values[at])
		}
	}
	return a, nil
}
