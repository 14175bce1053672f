package callback

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/internal/vec"
)

// A message is a list of doubles in the machine's byte order, led by their
// number. The interpreter speaks first, with an empty reply, and then answers
// each request with [0, rows, cols, rows, cols, two matrices column by column]
// or [1, the bytes of an error].
const (
	requestQuit   = 0
	requestDefine = 1 // the name's characters; functions are numbered from 1 in this order
	requestLayout = 2 // ne, nx, the sizes of le and lnp, both row by row
	requestInput  = 3 // function, t, step
	requestStress = 4 // function, t, e, ed, x, xd

	replyFailed = 1
	maxMessage  = 1 << 24
)

var errGarbled = errors.New("the interpreter's reply is garbled")

// A link carries messages. What receive returns is valid until the next call.
type link interface {
	send(message []float64) error
	receive() ([]float64, error)
	close()
}

func appendDoubles(b []byte, values ...float64) []byte {
	for _, x := range values {
		b = binary.NativeEndian.AppendUint64(b, math.Float64bits(x))
	}
	return b
}

func doubleAt(b []byte) float64 { return math.Float64frombits(binary.NativeEndian.Uint64(b)) }

// A codec reuses its buffers from message to message.
type codec struct {
	bytes  []byte
	values []float64
}

func (c *codec) encode(message []float64) []byte {
	c.bytes = appendDoubles(appendDoubles(c.bytes[:0], float64(len(message))), message...)
	return c.bytes
}

// decode takes one message from fill, which must fill all that it is given.
func (c *codec) decode(fill func([]byte) error) ([]float64, error) {
	c.bytes = slices.Grow(c.bytes[:0], 8)[:8]
	if err := fill(c.bytes); err != nil {
		return nil, err
	}
	count := doubleAt(c.bytes)
	if !(count >= 1 && count <= maxMessage) {
		return nil, fmt.Errorf("the interpreter's reply holds %g numbers, and the limit is %d", count, maxMessage)
	}
	size := 8 * int(count)
	c.bytes = slices.Grow(c.bytes[:0], size)[:size]
	if err := fill(c.bytes); err != nil {
		return nil, err
	}
	c.values = c.values[:0]
	for b := range slices.Chunk(c.bytes, 8) {
		c.values = append(c.values, doubleAt(b))
	}
	return c.values, nil
}

// A matrix is one result of a user's function, column by column.
type matrix struct {
	rows, cols int
	data       []float64
}

func parseReply(reply []float64) (a, b matrix, err error) {
	if reply[0] == replyFailed {
		text := make([]byte, len(reply)-1)
		for i, c := range reply[1:] {
			text[i] = byte(c)
		}
		return a, b, errors.New(string(text))
	}
	if len(reply) < 5 || reply[1]*reply[2]+reply[3]*reply[4] != float64(len(reply)-5) || !(slices.Min(reply[1:5]) >= 0) {
		return a, b, errGarbled
	}
	split := 5 + int(reply[1]*reply[2])
	return matrix{int(reply[1]), int(reply[2]), reply[5:split]}, matrix{int(reply[3]), int(reply[4]), reply[split:]}, nil
}

// rowsOf checks that each row is two numbers from 1 up and then finite values.
// It drops rows of zeros, which preallocation leaves behind.
func rowsOf[Row [3]float64 | [5]float64](m matrix, name, columns string) ([]Row, error) {
	var row, zero Row
	if len(m.data) == 0 {
		return nil, nil
	}
	if m.cols != len(row) {
		return nil, fmt.Errorf("its result %s is %d x %d, but each row must be [%s]", name, m.rows, m.cols, columns)
	}
	rows := make([]Row, 0, m.rows)
	for i := range m.rows {
		valid := true
		for j := range len(row) {
			x := m.data[j*m.rows+i]
			row[j] = x
			valid = valid && vec.Finite(x) && (j >= 2 || x >= 1 && x <= math.MaxInt32 && x == math.Trunc(x))
		}
		switch {
		case valid:
			rows = append(rows, row)
		case row != zero:
			return nil, fmt.Errorf("row %d of its result %s is %v, but must be [%s]: two whole numbers from 1 up, then finite values", i+1, name, row, columns)
		}
	}
	return rows, nil
}

func appendLayout(m []float64, s State) []float64 {
	width := func(table [][]int32) (n int) {
		for _, row := range table {
			n = max(n, len(row))
		}
		return n
	}
	for _, n := range [...]int{requestLayout, len(s.E), len(s.X), len(s.LE), width(s.LE), len(s.LNP), width(s.LNP)} {
		m = append(m, float64(n))
	}
	for _, table := range [...][][]int32{s.LE, s.LNP} {
		cols := width(table)
		for _, row := range table {
			for _, n := range row {
				m = append(m, float64(n))
			}
			m = append(m, make([]float64, cols-len(row))...)
		}
	}
	return m
}
