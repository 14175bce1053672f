package parser

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"spacar/internal/text"
)

// scanner splits lines into words and runs of values.
type scanner struct {
	lines []string
	// rest is the unread part of the current line, and at its position.
	rest string
	at   Position
	// next has the word that ended the last run of values; done tells that none did.
	next Statement
	done bool

	// store is the block in which runs are kept, so that they need no allocation each.
	store   []Value
	spelled map[string]*Spelled

	words, values, formulaBytes int
	starComments                bool
}

func newScanner(lines []string) *scanner {
	return &scanner{lines: lines, spelled: map[string]*Spelled{}}
}

// scanStatement returns the next word with its values. The first call returns
// no word, but any values that come before one.
func (s *scanner) scanStatement() (Statement, error) {
	statement, first := s.next, len(s.store)
	s.done = true
	for s.skipBlanks() {
		at := s.at
		atom := s.takeAtom()
		if isWord(atom) {
			s.next, s.done = Statement{Position: at, Word: atom}, false
			s.words++
			break
		}
		if len(s.store) == cap(s.store) {
			run := s.store[first:]
			s.store, first = append(make([]Value, 0, 2*len(run)+min(4*len(s.lines), 4096)), run...), 0
		}
		s.store = append(s.store, s.value(at, atom))
		if s.values++; s.values > maxValues || len(s.spelled) > maxSpelled || s.formulaBytes > maxFormulaBytes {
			break
		}
	}
	statement.Values = s.store[first:len(s.store):len(s.store)]
	return statement, s.pastLimit()
}

func (s *scanner) pastLimit() error {
	var limit int
	var what string
	switch {
	case s.words > maxStatements:
		limit, what = maxStatements, "words"
	case s.values > maxValues:
		limit, what = maxValues, "values"
	case len(s.spelled) > maxSpelled:
		limit, what = maxSpelled, "different values that are not numbers"
	case s.formulaBytes > maxFormulaBytes:
		limit, what = maxFormulaBytes, "characters in different formulas"
	default:
		return nil
	}
	return fmt.Errorf("at line %d the file passes the limit of %d %s", s.at.Line, limit, what)
}

// The classes of bytes.
const (
	ordinary = iota
	blank
	comment
	wide
)

var classes = func() (c [256]uint8) {
	for _, b := range " \t\f\v" {
		c[b] = blank
	}
	for _, b := range "#%;" {
		c[b] = comment
	}
	for b := utf8.RuneSelf; b < len(c); b++ {
		c[b] = wide
	}
	return c
}()

// skipBlanks moves to the next atom, and reports whether there is one.
func (s *scanner) skipBlanks() bool {
	for {
		n := 0
		for n < len(s.rest) && classes[s.rest[n]] == blank {
			n++
		}
		s.advance(n, n)
		if s.rest == "" || classes[s.rest[0]] == comment {
			if !s.nextLine() {
				return false
			}
			continue
		}
		if classes[s.rest[0]] == ordinary {
			return true
		}
		r, size := utf8.DecodeRuneInString(s.rest)
		if !unicode.IsSpace(r) && !text.IsInvisible(r) {
			return true
		}
		s.advance(size, 1)
	}
}

func (s *scanner) nextLine() bool {
	s.rest = ""
	if int(s.at.Line) == len(s.lines) {
		return false
	}
	s.rest, s.at = s.lines[s.at.Line], Position{s.at.Line + 1, 1}
	if strings.HasPrefix(s.rest, "*") {
		s.rest, s.starComments = "", true
	}
	return true
}

func (s *scanner) advance(bytes, characters int) {
	s.rest = s.rest[bytes:]
	s.at.Column += int32(characters)
}

// takeAtom returns the characters up to a blank or a comment. Blanks between
// braces or quotes do not count.
func (s *scanner) takeAtom() string {
	n := enclosedLength(s.rest)
	enclosed, pasted := n > 0, false
scan:
	for n < len(s.rest) {
		switch classes[s.rest[n]] {
		case ordinary:
			n++
		case wide:
			r, size := utf8.DecodeRuneInString(s.rest[n:])
			if unicode.IsSpace(r) && !groupsThousands(s.rest[:n], r, s.rest[n+size:]) {
				break scan
			}
			n, pasted = n+size, true
		default:
			break scan
		}
	}
	atom := s.rest[:n]
	if !enclosed && !pasted {
		s.advance(n, n)
		return atom
	}
	s.advance(n, utf8.RuneCountInString(atom))
	if isQuote(atom) {
		return atom
	}
	return text.Plain(atom)
}

const quotes = `"“”`

func isQuote(s string) bool {
	return s[0] == '"' || s[0] >= utf8.RuneSelf && (strings.HasPrefix(s, "“") || strings.HasPrefix(s, "”"))
}

// enclosedLength returns the length of the formula or quoted name that s
// starts with, if any. One that is not closed takes the rest of the line.
func enclosedLength(s string) int {
	closers := "}"
	if isQuote(s) {
		closers = quotes
	} else if s[0] != '{' {
		return 0
	}
	_, opener := utf8.DecodeRuneInString(s)
	end := strings.IndexAny(s[opener:], closers)
	if end < 0 {
		return len(s)
	}
	_, closer := utf8.DecodeRuneInString(s[opener+end:])
	return opener + end + closer
}

// groupsThousands reports whether a space is the thin one of a typeset 12 000,
// which must not become two numbers.
func groupsThousands(before string, space rune, after string) bool {
	const digits = "0123456789"
	return (space == '\u2009' || space == '\u202F') && before != "" && strings.Contains(digits, before[len(before)-1:]) &&
		len(after)-len(strings.TrimLeft(after, digits)) == 3
}

func isWord(atom string) bool {
	switch c := atom[0]; {
	case '0' <= c && c <= '9', c == '-', c == '+', c == '.', c == ',', c == '{', isQuote(atom):
		return false
	case c|0x20 == 'n' || c|0x20 == 'i':
		_, err := text.Number(atom)
		return !errors.Is(err, text.ErrNotFinite)
	}
	return true
}

func (s *scanner) value(at Position, atom string) Value {
	number, err := text.Number(atom)
	if err == nil {
		return Value{Position: at, Number: number}
	}
	spelled := s.spelled[atom]
	if spelled == nil {
		spelled = spell(atom, err)
		s.spelled[atom] = spelled
		if atom[0] == '{' {
			s.formulaBytes += min(len(atom), maxFormulaLength)
		}
	}
	return Value{Position: at, Spelled: spelled}
}

// spell reads an atom that is no number, for the reason given.
func spell(atom string, reason error) *Spelled {
	malformed := func(fault, advice string) *Spelled {
		return &Spelled{Kind: Malformed, Text: atom, Fault: fault, Advice: advice}
	}
	switch {
	case isQuote(atom):
		_, opener := utf8.DecodeRuneInString(atom)
		last, closer := utf8.DecodeLastRuneInString(atom[opener:])
		if !strings.ContainsRune(quotes, last) {
			return malformed("does not end with a quote", "Close the quotes on the same line, and put a space after them.")
		}
		return &Spelled{Kind: Name, Text: atom[opener : len(atom)-closer]}
	case atom[0] == '{':
		expression, err := parseFormula(atom)
		if err != nil {
			return malformed(err.Error(), "A formula stands in braces on one line, as in {2*pi*sqrt(k/m)}.")
		}
		return &Spelled{Kind: Formula, Text: atom, Expression: expression}
	case errors.Is(reason, text.ErrNotFinite):
		return malformed("is not a finite number", "Check the calculation that wrote it.")
	case strings.Contains(atom, ","):
		return malformed("holds a comma, which could be a decimal comma or stand between two numbers",
			"Write decimals with a point (0.5), and separate numbers by spaces.")
	case strings.Contains(atom, " "):
		return malformed("holds a thin space, which could group thousands or stand between two numbers",
			"Remove it, or replace it by an ordinary space.")
	case len(atom) > 1 && strings.ContainsAny(atom[1:], "*/^("):
		return malformed("is not a number", "Put arithmetic in braces, as in {2*pi/3}.")
	}
	return malformed("is not a number", "Write numbers as 12, -0.5, 1.5E-3 or 1.5D-3, without units, and with spaces between them.")
}
