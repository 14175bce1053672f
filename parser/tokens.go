package parser

import (
	"io"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"spacar/internal/text"
)

// The Offset of a Values or Plain token is an index into its batch's runs.
const (
	wordToken   lexer.TokenType = lexer.EOF - 1 - iota
	valuesToken                 // a run of values
	plainToken                  // a run of statements whose values are all plain numbers
)

// definition presents the scanner to participle.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Word": wordToken, "Values": valuesToken, "Plain": plainToken}
}

func (definition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	lines, err := text.Lines(data)
	if err != nil {
		return nil, err
	}
	b := new(batch)
	return b, b.fill(newScanner(lines), maxStatements+1)
}

// batch holds the tokens of some statements. Its storage serves the next batch again.
type batch struct {
	tokens []lexer.Token
	taken  int

	valueRuns [][]Value
	// plainRuns are parts of plain.
	plainRuns [][]Statement
	plain     []Statement
}

// fill scans up to size statements.
func (b *batch) fill(s *scanner, size int) error {
	*b = batch{tokens: b.tokens[:0], valueRuns: b.valueRuns[:0], plainRuns: b.plainRuns[:0], plain: b.plain[:0]}
	for n := 0; n < size && !s.done; n++ {
		statement, err := s.scanStatement()
		switch {
		case err != nil:
			return err
		case statement.Word == "":
			b.addValues(statement.Values)
		case slices.ContainsFunc(statement.Values, func(v Value) bool { return v.Spelled != nil }):
			at := lexer.Position{Line: int(statement.Line), Column: int(statement.Column)}
			b.tokens = append(b.tokens, lexer.Token{Type: wordToken, Value: statement.Word, Pos: at})
			b.addValues(statement.Values)
		default:
			b.addPlain(statement)
		}
	}
	return nil
}

func (b *batch) addValues(values []Value) {
	if len(values) > 0 {
		b.tokens = append(b.tokens, lexer.Token{Type: valuesToken, Pos: lexer.Position{Offset: len(b.valueRuns)}})
		b.valueRuns = append(b.valueRuns, values)
	}
}

func (b *batch) addPlain(statement Statement) {
	if len(b.tokens) == 0 || b.tokens[len(b.tokens)-1].Type != plainToken {
		b.tokens = append(b.tokens, lexer.Token{Type: plainToken, Pos: lexer.Position{Offset: len(b.plainRuns)}})
		b.plainRuns = append(b.plainRuns, nil)
	}
	run := &b.plainRuns[len(b.plainRuns)-1]
	b.plain = append(b.plain, statement)
	*run = b.plain[len(b.plain)-len(*run)-1:]
}

// Next implements lexer.Lexer.
func (b *batch) Next() (lexer.Token, error) {
	if b.taken == len(b.tokens) {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	b.taken++
	return b.tokens[b.taken-1], nil
}

func (b *batch) parse() (*document, error) {
	if len(b.tokens) == 0 {
		return new(document), nil
	}
	tokens, err := lexer.Upgrade(b)
	if err != nil {
		return nil, err
	}
	return documentParser.ParseFromLexer(tokens)
}

// values returns the run of a token, or nil for a token that was not matched.
func (b *batch) values(t lexer.Token) []Value {
	if t.Type != valuesToken {
		return nil
	}
	return b.valueRuns[t.Pos.Offset]
}
