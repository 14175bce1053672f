// Package table reads CSV files of numbers as spreadsheets save them: with
// commas, semicolons, tabs or spaces, decimal commas, title rows and empty rows.
package table

import (
	"fmt"
	"strings"

	"spacar/internal/text"
	"spacar/model"
)

// The limits of a table.
const (
	MaxColumns = 1000
	MaxCells   = 5_000_000
)

// Table is a rectangle of finite numbers.
type Table struct {
	// Header has a name for each column, which may be empty. It is nil if the file has none.
	Header []string
	Rows   [][]float64
	// Lines gives the line of each row in the file, from 1.
	Lines []int
}

// Column returns the indices of the columns that have a name, in any case. A
// unit in brackets may be left out: "force" finds "Force [N]".
func (t Table) Column(name string) []int {
	var exact, withUnit []int
	name = strings.TrimSpace(text.Plain(name))
	for i, header := range t.Header {
		if strings.EqualFold(header, name) {
			exact = append(exact, i)
		} else if unit := strings.IndexAny(header, "[("); unit > 0 && strings.EqualFold(strings.TrimSpace(header[:unit]), name) {
			withUnit = append(withUnit, i)
		}
	}
	if exact != nil {
		return exact
	}
	return withUnit
}

// Read reads the table in a file. Its error is of type model.Problems.
func Read(path string) (Table, error) {
	data, err := text.ReadFile(path)
	if err != nil {
		return Table{}, model.Problems{{File: path, Message: err.Error()}}
	}
	return Parse(path, data)
}

// Parse reads a table from the bytes of the named file. Its error is of type model.Problems.
func Parse(name string, data []byte) (Table, error) {
	lines, err := text.Lines(data)
	if err != nil {
		return Table{}, model.Problems{{File: name, Message: err.Error(), Advice: "Save the table as CSV."}}
	}
	r := reader{origin: model.Origin{File: name, Lines: lines}, separator: findSeparator(lines)}
	r.read()
	if r.problems != nil {
		return Table{}, r.problems.Capped()
	}
	return r.table, nil
}

type reader struct {
	origin    model.Origin
	separator byte
	table     Table
	// first and end bound the columns in use; empty ones may stand on both sides.
	first, end int
	marks      decimalMarks
	problems   model.Problems
}

func (r *reader) fail(at model.Source, advice, format string, args ...any) {
	r.problems = append(r.problems, r.origin.Problem(at, fmt.Sprintf(format, args...), advice))
}

func (r *reader) read() {
	first := r.firstDataLine()
	var cells []cell
	for i := first; i < len(r.origin.Lines) && len(r.problems) <= model.MaxProblems; i++ {
		if cells = split(cells[:0], r.origin.Lines[i], r.separator); len(cells) == 0 || isComment(cells) {
			continue
		}
		if i == first {
			r.setColumns(r.header(first), cells)
		}
		if max(len(cells), r.end) > MaxColumns || (len(r.table.Rows)+1)*(r.end-r.first) > MaxCells {
			r.fail(model.Source{Line: i + 1, Column: 1}, "Split it.", "the table passes the limit of %d columns or %d cells", MaxColumns, MaxCells)
			return
		}
		r.addRow(i+1, cells)
	}
	if r.table.Rows == nil {
		r.fail(model.Source{}, "Save it as CSV, with one number in each cell.", "the table has no row of numbers")
	}
	r.checkMarks()
}

func (r *reader) addRow(line int, cells []cell) {
	row := make([]float64, r.end-r.first)
	r.table.Rows, r.table.Lines = append(r.table.Rows, row), append(r.table.Lines, line)
	for k := range max(r.end, len(cells)) {
		c := cell{column: 1}
		if k < len(cells) {
			c = cells[k]
		}
		at := model.Source{Line: line, Column: c.column}
		switch inside := r.first <= k && k < r.end; {
		case !inside && !c.filled():
			continue
		case !inside:
			r.fail(at, "If the numbers have decimal commas, separate the cells by semicolons.", "this row has more cells than the %d columns of the table", len(row))
		case !c.filled():
			r.fail(at, "Fill the cell, or remove the row.", "column %d has no value", k-r.first+1)
		default:
			var err error
			if row[k-r.first], err = r.marks.number(c.text, at); err == nil {
				continue
			}
			r.fail(at, "Write a plain number, without a unit or a mark between thousands.", "%s is %v", text.Quote(c.text), err)
		}
		return
	}
}
