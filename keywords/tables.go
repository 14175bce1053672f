package keywords

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"sync"

	"spacar/internal/provenance"
	csv "spacar/internal/table"
	"spacar/internal/text"
	"spacar/model"
)

// The limits on the tables of one file together.
const (
	maxTableBytes  = text.MaxBytes
	maxTables      = 1000
	maxTablePoints = 5_000_000 // rows, counted for each use
)

// tableCache reads each table once for all models of a file.
type tableCache struct {
	mutex sync.Mutex
	read  map[string]cachedTable
	bytes int64
}

type cachedTable struct {
	csv.Table
	err error
}

func (cache *tableCache) get(path string) (csv.Table, error) {
	cache.mutex.Lock()
	defer cache.mutex.Unlock()
	if t, ok := cache.read[path]; ok {
		return t.Table, t.err
	}
	if info, err := os.Stat(path); err == nil {
		cache.bytes += info.Size()
	}
	if cache.bytes > maxTableBytes || len(cache.read) == maxTables {
		return csv.Table{}, model.Problems{{Message: fmt.Sprintf("the tables together pass the limit of %d files or %d MiB", maxTables, maxTableBytes>>20)}}
	}
	if cache.read == nil {
		cache.read = map[string]cachedTable{}
	}
	t, err := csv.ReadMixed(path)
	cache.read[path] = cachedTable{t, err}
	return t, err
}

// isLocalFile refuses argument i if opening it would reach another machine, or printing it would garble the screen.
func (c *call) isLocalFile(i int) bool {
	name := strings.ReplaceAll(c.word(i), `\`, "/")
	if provenance.IsNetworkPath(name) || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || 0x7f <= r && r < 0xa0 }) {
		return c.refuse(i, "Copy it to the folder of this file.", "%s is a network path, or holds a control character", text.Quote(name))
	}
	return true
}

// table reads the file that argument i names, and reports whether it could.
func (c *call) table(i int) (t csv.Table, path string, ok bool) {
	name := strings.ReplaceAll(c.word(i), `\`, "/")
	if !c.isLocalFile(i) {
		return t, path, false
	}
	path = provenance.TablePath(c.file.origin.File, name)
	t, err := c.file.tables.get(path)
	if problems, wrong := errors.AsType[model.Problems](err); wrong {
		if p := problems[0]; p.Line == 0 {
			c.refuse(i, strings.TrimSpace(p.Advice+" The path is taken from the folder of this file."), "table %s: %s", text.Quote(name), p.Message)
		} else {
			c.failOnce(problems...)
		}
		return t, path, false
	}
	if c.tablePoints += len(t.Rows); c.tablePoints > maxTablePoints {
		c.refuse(i, "Use fewer rows.", "the tables together pass the limit of %d table rows", maxTablePoints)
		return t, path, false
	}
	return t, path, true
}

// useColumns reports whether columns hold numbers only, and if so lists the table as read.
func (c *call) useColumns(t csv.Table, path string, columns ...int) bool {
	for _, used := range columns {
		if fault, spoiled := t.Faults[used]; spoiled {
			c.failOnce(fault)
			return false
		}
	}
	if !slices.Contains(c.def.Origin.Tables, path) {
		c.def.Origin.Tables = append(c.def.Origin.Tables, path)
	}
	return true
}

// tableSignal returns the signal of the file and column at arguments i and i+1, or nil after a fault.
func (c *call) tableSignal(i int) model.Signal {
	t, path, ok := c.table(i)
	if !ok {
		return nil
	}
	time := timeColumn(t)
	column, ok := c.column(t, time, i+1)
	if !ok || !c.useColumns(t, path, time, column) {
		return nil
	}
	return c.interpolate(t, time, column, i)
}

// failOnce reports the faults of a table or a ply, once for all that use it.
func (r *reader) failOnce(problems ...model.Problem) {
	if len(r.errors) < collected && !slices.Contains(r.errors, problems[0]) {
		r.errors = append(r.errors, problems...)
	}
}

// timeColumn returns the column that is named time or t, or else the first. A
// capital T may be a torque, and a first column without a name is a row count.
func timeColumn(t csv.Table) int {
	if named := t.Column("time"); len(named) == 1 {
		return named[0]
	}
	for _, k := range t.Column("t") {
		if t.Header[k][0] == 't' {
			return k
		}
	}
	if len(t.Header) > 2 && t.Header[0] == "" {
		return 1
	}
	return 0
}

// column returns the index of the column that argument i names.
func (c *call) column(t csv.Table, time, i int) (int, bool) {
	count := len(t.Rows[0])
	advice := fmt.Sprintf("Column %d of its %d holds the times. Name another after the file, by its header or its number.", time+1, count)
	if t.Header != nil {
		advice += " The headers are: " + text.Excerpt(strings.Join(t.Header, ", "), 1)
	}
	var found []int
	switch n := c.real(i); {
	case count == 1:
		return 0, c.refuse(i-1, "Give it a column of times and a column of values, with a header above each.", "the table has only one column")
	case !c.has(i):
		return 1 - time, count == 2 || c.refuse(i-1, advice, "the table has several columns of values")
	case c.isWord(i):
		if found = t.Column(c.word(i)); len(found) != 1 {
			return 0, c.refuse(i, advice, "the table has %d columns named %s", len(found), text.Quote(c.word(i)))
		}
	case n < 1 || n > float64(count) || n != math.Trunc(n):
		return 0, c.refuse(i, advice, "the table has no column %g", n)
	default:
		found = []int{int(n) - 1}
	}
	return found[0], found[0] != time || c.refuse(i, advice, "column %s holds the times", text.Quote(c.word(i)))
}

func (c *call) interpolate(t csv.Table, time, column, i int) model.Signal {
	times, values := make([]float64, len(t.Rows)), make([]float64, len(t.Rows))
	for k, row := range t.Rows {
		times[k], values[k] = row[time], row[column]
		if k > 0 && times[k] <= times[k-1] {
			c.refuse(i, "The times are in the column named time, or else in the first. Sort the rows, and give each time once.",
				"table %s: the times must ascend, but at line %d, %g follows %g", text.Quote(c.word(i)), t.Lines[k], times[k], times[k-1])
			return nil
		}
	}
	join := model.NewSpline
	if c.form.word == "LINEAR" {
		join = model.NewPolyline
	}
	signal, err := join(times, values)
	if err != nil {
		c.refuse(i, "Check the table.", "table %s: %v", text.Quote(c.word(i)), err)
		return nil
	}
	return signal
}
