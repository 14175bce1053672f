package output

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
)

// writeJSON streams one object: a count is a number, and any other matrix a list of rows.
func writeJSON(w io.Writer, variables []variable) error {
	// Write errors stick in the buffer, and show in the last call.
	fmt.Fprint(w, "{")
	for i, v := range variables {
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprintf(w, "\n%q: ", v.name)
		if err := writeJSONValue(w, v); err != nil {
			return err
		}
	}
	_, err := fmt.Fprint(w, "\n}\n")
	return err
}

func writeJSONValue(w io.Writer, v variable) error {
	switch {
	case v.isText:
		text, err := json.Marshal(v.text)
		fmt.Fprintf(w, "%s", text)
		return err
	case v.isCount:
		return v.eachRow(func(row []float64) error { return writeNumbers(w, row, appendJSONNumber) })
	}
	fmt.Fprint(w, "[")
	opening := "["
	err := v.eachRow(func(row []float64) error {
		fmt.Fprint(w, opening)
		opening = ",\n  ["
		err := writeNumbers(w, row, appendJSONNumber)
		fmt.Fprint(w, "]")
		return err
	})
	fmt.Fprint(w, "]")
	return err
}

// appendJSONNumber spells what JSON lacks as JavaScript's Number and Python's float read it.
func appendJSONNumber(b []byte, x float64) []byte {
	switch {
	case math.IsNaN(x):
		return append(b, `"NaN"`...)
	case math.IsInf(x, 1):
		return append(b, `"Infinity"`...)
	case math.IsInf(x, -1):
		return append(b, `"-Infinity"`...)
	}
	return appendNumber(b, x)
}

// appendNumber gives the shortest text that reads back as x.
func appendNumber(b []byte, x float64) []byte {
	if math.IsInf(x, 1) {
		return append(b, "Inf"...)
	}
	return strconv.AppendFloat(b, x, 'g', -1, 64)
}

// writeNumbers separates them by commas.
func writeNumbers(w io.Writer, row []float64, format func([]byte, float64) []byte) error {
	b := make([]byte, 0, 32)
	for _, x := range row {
		if _, err := w.Write(format(b, x)); err != nil {
			return err
		}
		b = append(b[:0], ',')
	}
	return nil
}
