package keywords

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	csv "spacar/internal/table"
	"spacar/internal/text"
	"spacar/model"
)

// The limits on the tables of one file together.
const (
	maxTableBytes  = text.MaxBytes
	maxTables      = 1000
	maxTablePoints = 5_000_000 // rows, counted for each signal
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
	t, err := csv.Read(path)
	cache.read[path] = cachedTable{t, err}
	return t, err
}

// tableSignal returns the signal of the file and column at arguments i and i+1, or nil after a fault.
func (c *call) tableSignal(i int) model.Signal {
	name := strings.ReplaceAll(c.word(i), `\`, "/")
	if strings.HasPrefix(name, "//") || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || 0x7f <= r && r < 0xa0 }) {
		c.refuse(i, "Copy the table to the folder of this file.", "%s is a network path, or holds a control character", text.Quote(name))
		return nil
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(c.file.origin.File), path)
	}
	t, err := c.file.tables.get(path)
	if problems, wrong := errors.AsType[model.Problems](err); wrong {
		if p := problems[0]; p.Line == 0 {
			c.refuse(i, strings.TrimSpace(p.Advice+" The path is taken from the folder of this file."), "table %s: %s", text.Quote(name), p.Message)
		} else if len(c.errors) < collected && !slices.Contains(c.errors, p) {
			c.errors = append(c.errors, problems...)
		}
		return nil
	}
	if c.tablePoints += len(t.Rows); c.tablePoints > maxTablePoints {
		c.refuse(i, "Use fewer rows.", "the signals together pass the limit of %d table rows", maxTablePoints)
		return nil
	}
	column, ok := c.column(t, i+1)
	if !ok {
		return nil
	}
	if !slices.Contains(c.def.Origin.Tables, path) {
		c.def.Origin.Tables = append(c.def.Origin.Tables, path)
	}
	return c.interpolate(t, column, i)
}

// column returns the index of the column that argument i names.
func (c *call) column(t csv.Table, i int) (int, bool) {
	count := len(t.Rows[0])
	advice := fmt.Sprintf("The first of its %d columns is the time. Name another after the file, by its header or its number.", count)
	if t.Header != nil {
		advice += " The headers are: " + text.Excerpt(strings.Join(t.Header, ", "), 1)
	}
	switch {
	case count == 1:
		return 0, c.refuse(i-1, "Give it a column of times and a column of values, with a header above each.", "the table has only one column")
	case !c.has(i):
		return 1, count == 2 || c.refuse(i-1, advice, "the table has several columns of values")
	case !c.isWord(i):
		n := c.real(i)
		return int(n) - 1, n == float64(int(n)) && 2 <= n && n <= float64(count) || c.refuse(i, advice, "the table has no column %g of values", n)
	}
	found := t.Column(c.word(i))
	if len(found) != 1 {
		return 0, c.refuse(i, advice, "the table has %d columns named %s", len(found), text.Quote(c.word(i)))
	}
	return found[0], found[0] > 0 || c.refuse(i, advice, "column %s is the first, which holds the times", text.Quote(c.word(i)))
}

func (c *call) interpolate(t csv.Table, column, i int) model.Signal {
	times, values := make([]float64, len(t.Rows)), make([]float64, len(t.Rows))
	for k, row := range t.Rows {
		times[k], values[k] = row[0], row[column]
		if k > 0 && times[k] <= times[k-1] {
			c.refuse(i, "The first column holds the times. Sort the rows, and give each time once.",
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
