package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"spacar/model"
)

var savedAlike = map[string]string{
	"plain":            "t,force\n0,1.5\n0.5,-2\n",
	"semicolons":       "t;force\r\n0;1,5\r\n0,5;-2\r\n",
	"semicolon points": "t;force\n0;1.5\n0.5;-2",
	"tabs":             "t\tforce\n0\t1,5\n0,5\t-2\n",
	"spaces":           "  t   force\n  0   1.5\n  0.5 -2\n",
	"quoted":           "\"t\",\"force\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n",
	"padded":           "t , force\n0 , 1.5\u00a0\n0.5 , −2\n",
	"sep line":         "sep=;\nt;force\n0;1,5\n0,5;-2\n",
	"mark":             "\xef\xbb\xbft,force\n0,1.5\n0.5,-2\n",
	"title":            "Run 3, \"rig; B\n2024-01-02\n\nt,force\n0,1.5\n0.5,-2\n",
	"year as title":    "2024 loads;\n;\nt;force\n0;1,5\n;\n0,5;-2\n;\n",
	"facts above":      "Rate,1000\nOperator,none\nt,force\n0,1.5\n0.5,-2\n",
	"units":            "t,force\n[s],[N]\n0,1.5\n0.5,-2\n",
	"no units":         "t,force\n-,-\n0,1.5\n0.5,-2\n",
	"bare units":       "t,force\ns,N\n0,1.5\n0.5,-2\n",
	"empty columns":    ",t,force,,\n,0,1.5,,\n,,,,\n,0.5,-2,,\n",
	"comments":         "# t,force\n0,1.5\n# halfway\n0.5,-2\n",
	"numpy":            "# t force\n0.0e+00 1.5e+00\n5.0e-01 -2.0e+00\n",
}

func TestSpreadsheetFormsReadAlike(t *testing.T) {
	for name, data := range savedAlike {
		table, err := parse("f.csv", []byte(data), false)
		if got := fmt.Sprint(table.Header, table.Rows); err != nil || got != "[t force] [[0 1.5] [0.5 -2]]" {
			t.Errorf("%s: %s, %v", name, got, err)
		}
	}
}

func TestShapes(t *testing.T) {
	for data, want := range map[string]string{
		"0,1\n2,3\n":               "[] [[0 1] [2 3]] [1 2]",
		"Loads\n\n0,1\n\n2,3\n":    "[] [[0 1] [2 3]] [3 5]",
		"t\n0,5\n1,25\n":           "[t] [[0.5] [1.25]] [2 3]",
		"t\n3e-4\n":                "[t] [[0.0003]] [2]",
		"a;b\n1,500;2,000\n":       "[a b] [[1.5 2]] [2]",
		"a,b\n1.500,2.000\n":       "[a b] [[1.5 2]] [2]",
		"\"a,1\",\"b\"\"\"\n1,2\n": "[a,1 b\"] [[1 2]] [2]",
	} {
		table, err := parse("f.csv", []byte(data), false)
		if got := fmt.Sprint(table.Header, table.Rows, table.Lines); err != nil || got != want {
			t.Errorf("%q: %s, %v; want %s", data, got, err, want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for data, want := range map[string]string{
		"":                          "no row of numbers",
		"t,f\n0,5,1,5\n":            "f.csv:2:5: this row has more cells",
		"t,f\n0,1\n1,2,5\n":         "f.csv:3:5: this row has more cells",
		"t,f\n0,\n1,2\n":            "f.csv:2:1: column 2 has no value",
		"t,f\n,1\n1,2\n":            "f.csv:2:1: column 1 has no value",
		"t,f\n0,n/a\n1,2\n":         `f.csv:2:3: "n/a" is not a number`,
		"t,f\nO,1\n1,2\n":           `f.csv:2:1: "O" is not a number`,
		"t,f\n0,1\n#REF!,2\n":       `"#REF!" is not a number`,
		"t,f\n0,NaN\n":              "not a finite number",
		"t;f\n0;1.234,5\n":          `"1.234,5" is not a number`,
		"t;f\n0,5;1.500\n":          "has a comma, and",
		"t;f\n0;1.500\n1;2.000\n":   `"1.500" is ambiguous`,
		"t,f\n0,\"1,500\"\n":        `"1,500" is ambiguous`,
		"t,f\n0,1\n1,2\nTotal,3\n":  `f.csv:4:1: "Total" is not a number`,
		"t,f\n0 s,1 N\n1,2\n":       `"0 s" is not a number`,
		strings.Repeat("1,", 2000):  "limit",
		"PK\x03\x04\x00\x00\x08abc": "not a text file",
	} {
		if table, err := parse("f.csv", []byte(data), false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, %v; want %s", data, table, err, want)
		}
	}
}

func TestColumn(t *testing.T) {
	table := Table{Header: []string{"t", "Force [N]", "x (m)", "x", "y", "Y"}}
	for name, want := range map[string][]int{"force": {1}, "X": {3}, "x (m)": {2}, "y": {4, 5}, "z": nil} {
		if got := table.Column(name); !slices.Equal(got, want) {
			t.Errorf("%s is in %v, want %v", name, got, want)
		}
	}
}

func TestFirstFilledCellPastTheLimit(t *testing.T) {
	wide := strings.Repeat(";", MaxColumns+5)
	for _, data := range []string{"d\n" + wide + "d", "a;b\n1;2\n" + wide + "3"} {
		if _, err := parse("f.csv", []byte(data), false); err == nil {
			t.Errorf("%q is accepted", strings.ReplaceAll(data, wide, ";..."))
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("d;d\n" + strings.Repeat(";", MaxColumns+5) + "d"))
	for _, data := range savedAlike {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := parse("f.csv", data, false)
		if err != nil {
			if problems, ok := errors.AsType[model.Problems](err); !ok || len(problems) > model.MaxProblems+1 {
				t.Fatalf("unexpected error: %v", err)
			}
			return
		}
		width := len(table.Rows[0])
		if width == 0 || len(table.Lines) != len(table.Rows) || table.Header != nil && len(table.Header) != width {
			t.Fatalf("wrong shape: %v", table)
		}
		for _, row := range table.Rows {
			if len(row) != width || slices.ContainsFunc(row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
				t.Fatalf("wrong row: %v", row)
			}
		}
	})
}
