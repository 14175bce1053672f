package table

import (
	"errors"
	"slices"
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

// isData tells the first row of numbers from the titles above it. A row with a
// fault in it must count, or it would be dropped in silence: so it is enough
// that it starts with a number, or that it has one and no cell starts as a word.
func isData(cells []cell) bool {
	if isComment(cells) {
		return false
	}
	first := cells[slices.IndexFunc(cells, cell.filled)]
	return first.numeric() || slices.ContainsFunc(cells, cell.numeric) && strings.IndexAny(first.text, "0123456789+-.#") == 0 ||
		!slices.ContainsFunc(cells, func(c cell) bool { return c.filled() && !startsAsNumber(c.text) })
}

// startsAsNumber is true of "1.234,5" and "12 N", and false of a date or a sentence.
func startsAsNumber(s string) bool {
	return strings.IndexAny(s, "0123456789+-.") == 0 && strings.ContainsAny(s, "0123456789") &&
		strings.Count(s, " ") < 2 && strings.Count(s, "-") < 2 && !strings.ContainsAny(s, "/:")
}

func isUnits(cells []cell) bool {
	bracketed := func(c cell) bool { return !c.filled() || strings.IndexAny(c.text, "[(") == 0 }
	return !slices.ContainsFunc(cells, func(c cell) bool { return !bracketed(c) })
}

// findSeparator returns the one that Excel's "sep=" line names, or else the one
// that makes most rows into numbers. In a draw the comma loses, as it may be decimal.
func findSeparator(lines []string) byte {
	if named, ok := strings.CutPrefix(strings.Trim(lines[0], `"`), "sep="); ok && len(named) == 1 && strings.Contains(",;\t| ", named) {
		return named[0]
	}
	const sample = 200
	best, bestScore := byte(';'), 0
	var cells []cell
	for _, separator := range []byte(";\t|, ") {
		score, rows, headed := 0, 0, false
		for _, line := range lines {
			cells = split(cells[:0], line, separator)
			if len(cells) < 2 {
				continue
			}
			if !slices.ContainsFunc(cells, func(c cell) bool { return c.filled() && !c.numeric() }) {
				score++
			} else if score == 0 {
				headed = true
			}
			if rows++; rows == sample {
				break
			}
		}
		// "t" above "0,5" is one column with a decimal comma.
		if separator == ',' && !headed && isSingleColumn(lines) {
			continue
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// isSingleColumn reports whether one word heads lines that are each one number.
func isSingleColumn(lines []string) bool {
	headed := false
	for _, line := range lines {
		switch c := (cell{text: strings.TrimSpace(text.Plain(line))}); {
		case !c.filled():
		case c.numeric() && !headed:
			return false
		case !c.numeric() && strings.Contains(c.text, ","):
			return false
		case !c.numeric():
			headed = !strings.ContainsAny(c.text, " #%")
		}
	}
	return headed
}
