package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plain replaces the characters that come with text pasted from a PDF or a
// word processor: minus signs, dashes, ligatures, spaces and invisible marks.
func Plain(s string) string {
	if strings.IndexFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) < 0 {
		return s
	}
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("−‐‑‒–﹣", r):
			return '-'
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		case unicode.IsSpace(r):
			return ' '
		case IsInvisible(r):
			return -1
		}
		return r
	}, ligatures.Replace(s))
}

var ligatures = strings.NewReplacer("ﬀ", "ff", "ﬁ", "fi", "ﬂ", "fl")

// IsInvisible reports whether r is a mark without width. A soft hyphen is not
// counted: some PDFs use it for a minus sign, so it cannot be dropped.
func IsInvisible(r rune) bool { return r != '\u00AD' && unicode.Is(unicode.Cf, r) }

// Excerpt returns a short, printable part of a line around a column, counted from 1.
func Excerpt(line string, column int) string {
	const width = 100
	skip := 0
	if column > width-20 {
		skip = column - width/2
	}
	var out strings.Builder
	if skip > 0 {
		out.WriteString("... ")
	}
	count := 0
	for _, r := range line {
		count++
		switch {
		case count <= skip:
		case count > skip+width:
			return out.String() + " ..."
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		case unicode.IsPrint(r):
			out.WriteRune(r)
		default:
			out.WriteByte('?')
		}
	}
	return out.String()
}

// Quote returns a user's word, short and printable, in quotes.
func Quote(word string) string {
	const width = 40
	short := []rune(Excerpt(word, 1))
	if len(short) > width {
		return `"` + string(short[:width]) + `..."`
	}
	return `"` + string(short) + `"`
}
