// Package parser turns the bytes of a .dat file into statements. It knows no
// keyword: a statement is any word with the values that follow it.
//
// What cannot be read as a value is kept as a Malformed one, not refused,
// because only the keywords tell whether it matters.
package parser

import (
	"fmt"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"spacar/internal/text"
)

// The limits of a file, which bound the memory that reading takes.
const (
	maxStatements = 1_000_000
	maxValues     = 6_000_000
	maxSpelled    = 500_000 // different values that are not plain numbers
)

// File is a parsed file.
type File struct {
	// Lines are the decoded lines.
	Lines []string
	// Statements are in the order of the file. Values before the first word
	// make a statement with an empty Word.
	Statements []Statement
	// StarComments tells whether a line is a comment by a * in its first column.
	StarComments bool
}

// Position is a place in a file. Both count from 1, the column in characters.
type Position struct{ Line, Column int32 }

// Statement is a word, as it was written, and the values up to the next word.
type Statement struct {
	Position
	Word   string
	Values []Value
}

// Value is an argument of a statement.
type Value struct {
	Position
	Number float64
	// Spelled is nil for a plain number.
	Spelled *Spelled
}

// Spelled is a value that is not a plain number. Values that are written alike share one.
type Spelled struct {
	Kind Kind
	// Text is the value as it was written, without quotes.
	Text string
	// Expression is set for a Formula.
	Expression *Expression
	// Fault and Advice say what is wrong with a Malformed value, and what to do.
	Fault, Advice string
}

// Kind says what a Spelled value is.
type Kind int

// The kinds of spelled value.
const (
	Name      Kind = iota // text in double quotes
	Formula               // arithmetic in braces
	Malformed             // it starts as a number, a name or a formula, and is none
)

// document is the grammar of a file:
//
//	document  = Values? statement*
//	statement = Word Values?
type document struct {
	Leading    lexer.Token `parser:"@Values?"`
	Statements statements  `parser:"@@"`
}

// statements matches statement* through participle's hook, because reflection
// for each token would take several times as long as all the rest of reading.
type statements struct{ tokens []lexer.Token }

// Parse implements participle.Parseable.
func (s *statements) Parse(tokens *lexer.PeekingLexer) error {
	first := tokens.RawCursor()
	for tokens.Peek().Type == wordToken {
		tokens.Next()
		if tokens.Peek().Type == valuesToken {
			tokens.Next()
		}
	}
	s.tokens = tokens.Range(first, tokens.RawCursor())
	return nil
}

var documentParser = participle.MustBuild[document](participle.Lexer(definition{}))

// Parse decodes and parses a file. It fails only for one that is not text, or is past a limit.
func Parse(data []byte) (*File, error) {
	lines, err := text.Lines(data)
	if err != nil {
		return nil, err
	}
	s := newScanner(lines)
	file := &File{Lines: lines, Statements: make([]Statement, 0, min(len(lines), maxStatements))}
	for s.startBatch() {
		tokens, err := lexer.Upgrade(s)
		if err != nil {
			return nil, err
		}
		doc, err := documentParser.ParseFromLexer(tokens)
		if err != nil {
			return nil, fmt.Errorf("the file cannot be parsed: %w", err)
		}
		file.add(doc, s.runs)
	}
	file.StarComments = s.starComments
	return file, nil
}

func (f *File) add(doc *document, runs [][]Value) {
	if doc.Leading.Type == valuesToken {
		values := runs[doc.Leading.Pos.Offset]
		f.Statements = append(f.Statements, Statement{Position: values[0].Position, Values: values})
	}
	for i := range doc.Statements.tokens {
		if t := &doc.Statements.tokens[i]; t.Type == valuesToken {
			f.Statements[len(f.Statements)-1].Values = runs[t.Pos.Offset]
		} else {
			f.Statements = append(f.Statements, Statement{Position: Position{int32(t.Pos.Line), int32(t.Pos.Column)}, Word: t.Value})
		}
	}
}
