package table

import (
	"slices"
	"strings"

	"spacar/internal/text"
)

// firstDataLine returns the index of the line where the numbers begin. Rows just
// above the first sound one count if they hold a number: as titles, their faults
// would be passed over in silence.
func (r *reader) firstDataLine() int {
	lines := r.origin.Lines
	candidate := len(lines)
	var cells []cell
	for i, line := range lines {
		switch cells = split(cells[:0], line, r.separator); {
		case len(cells) == 0, isComment(cells):
		case allFilled(cells, cell.numeric), cells[0].numeric() && countNumeric(cells) > 1 && r.separator != ' ':
			return min(candidate, i)
		case r.mayBeData(cells):
			candidate = min(candidate, i)
		default:
			candidate = len(lines)
		}
	}
	return candidate
}

func (r *reader) mayBeData(cells []cell) bool {
	if r.separator == ' ' && len(cells) > 1 && !cells[0].startsAsNumber() {
		return false // a sentence
	}
	return slices.ContainsFunc(cells, cell.numeric) || allFilled(cells, cell.startsAsNumber)
}

func countNumeric(cells []cell) (n int) {
	for _, c := range cells {
		if c.numeric() {
			n++
		}
	}
	return n
}

func allFilled(cells []cell, are func(cell) bool) bool {
	return !slices.ContainsFunc(cells, func(c cell) bool { return c.filled() && !are(c) })
}

// startsAsNumber is true of "1.234,5" and "12 N", and false of a date or a sentence.
func (c cell) startsAsNumber() bool {
	s := c.text
	return strings.IndexAny(s, "0123456789+-.") == 0 && strings.ContainsAny(s, "0123456789") &&
		strings.Count(s, " ") < 2 && strings.Count(s, "-") < 2 && !strings.ContainsAny(s, "/:")
}

// header returns the row above the numbers, or the one above their units.
func (r *reader) header(firstData int) []cell {
	var above [][]cell
	for i := firstData - 1; i >= 0 && len(above) < 2; i-- {
		line := strings.TrimLeft(r.origin.Lines[i], "#%")
		if cells := split(nil, line, r.separator); len(cells) > 0 {
			above = append(above, cells)
		}
	}
	switch {
	case above == nil:
		return nil
	case len(above) == 2 && len(above[1]) >= len(above[0]) && isUnits(above[0]):
		return above[1]
	}
	return above[0]
}

func isUnits(cells []cell) bool {
	return len(cells) > 1 && cells[0].text == "s" || allFilled(cells, func(c cell) bool { return c.text == "-" || strings.IndexAny(c.text, "[(") == 0 })
}

// setColumns takes the columns from the header and the first row of numbers.
func (r *reader) setColumns(header, cells []cell) {
	r.first, r.end = slices.IndexFunc(cells, cell.filled), len(cells)
	firstName := slices.IndexFunc(header, cell.filled)
	oneWord := firstName == len(header)-1 && r.end-r.first > 1
	if header == nil || oneWord || r.separator == ' ' && len(header) != r.end {
		return // a title
	}
	r.first = min(r.first, firstName)
	// Cells that stick out past the header may be halves of decimal numbers.
	if len(header) > r.end || r.separator == ',' {
		r.end = len(header)
	}
	r.table.Header = make([]string, r.end-r.first)
	for k, c := range header[r.first:] {
		r.table.Header[k] = c.text
	}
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
			if allFilled(cells, cell.numeric) {
				score += 2
			} else if countNumeric(cells) > 1 && separator != ' ' {
				score++ // there may be a column of notes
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
	headed, begun := false, false
	for _, line := range lines {
		switch c := (cell{text: strings.TrimSpace(text.Plain(line))}); {
		case c.numeric() && headed:
			begun = true
		case c.numeric(), strings.Contains(c.text, ","):
			return false
		case !begun:
			headed = c.filled() && !strings.ContainsAny(c.text, " #%")
		}
	}
	return begun
}
