package table

import (
	"cmp"
	"errors"
	"strings"

	"spacar/internal/text"
)

// cell is a field without its quotes and outer spaces, and where it starts in its line.
type cell struct {
	text   string
	column int
}

func (c cell) filled() bool { return c.text != "" }

// split appends the cells of a line up to the last filled one, or to one past
// MaxColumns. The separator ' ' stands for any run of blanks.
//
// encoding/csv does not serve: it has no such separator, and one stray quote in
// a title would swallow the rows below it.
func split(cells []cell, line string, separator byte) []cell {
	line = text.Plain(line)
	if separator == ' ' {
		line = strings.ReplaceAll(line, "\t", " ")
	}
	used := 0
	for at := 0; at < len(line) && len(cells) <= MaxColumns; {
		start := len(line) - len(strings.TrimLeft(line[at:], " "))
		end := start + quotedLength(line[start:])
		if next := strings.IndexByte(line[end:], separator); next >= 0 {
			end += next
		} else {
			end = len(line)
		}
		field := strings.TrimSpace(line[start:end])
		if len(field) > 1 && field[0] == '"' && field[len(field)-1] == '"' {
			field = strings.TrimSpace(strings.ReplaceAll(field[1:len(field)-1], `""`, `"`))
		}
		if cells = append(cells, cell{field, start + 1}); field != "" {
			used = len(cells)
		}
		at = end + 1
		if len(cells) > MaxColumns && strings.Trim(line[end:], " \""+string(rune(separator))) != "" {
			// The cell past the limit stands for the rest, so that a row always has a filled one.
			cells[MaxColumns].text = cmp.Or(field, "...")
			return cells
		}
	}
	return cells[:used]
}

// quotedLength returns the length of the quoted text that s starts with, if any.
func quotedLength(s string) int {
	if s == "" || s[0] != '"' {
		return 0
	}
	for i := 1; i < len(s); i++ {
		if s[i] == '"' && !strings.HasPrefix(s[i+1:], `"`) {
			return i + 1
		} else if s[i] == '"' {
			i++
		}
	}
	return 0
}

func (c cell) numeric() bool {
	_, err := text.Number(strings.Replace(c.text, ",", ".", 1))
	return !errors.Is(err, text.ErrNotNumber)
}

// isComment reports whether a row starts with # or %, but not with a spreadsheet's #N/A or #REF!.
func isComment(cells []cell) bool {
	first := cells[0].text
	failed := strings.HasPrefix(first, "#") && (strings.Trim(first, "#") == "" && len(cells) > 1 ||
		!strings.Contains(first, " ") && first == strings.ToUpper(first) && strings.ContainsAny(first, "!?/"))
	return strings.IndexAny(first, "#%") == 0 && !failed
}
