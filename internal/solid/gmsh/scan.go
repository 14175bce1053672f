package gmsh

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"spacar/internal/text"
)

// scanner reads numbers as text or as bytes. After its first fault it gives zeros.
type scanner struct {
	data []byte
	at   int
	// order is nil in text. sizeBytes is the width of a count or a tag in binary.
	order     binary.ByteOrder
	sizeBytes int
	section   string
	err       error
}

func (s *scanner) fail(format string, args ...any) {
	if s.err != nil {
		return
	}
	place := fmt.Sprintf("line %d", 1+bytes.Count(s.data[:s.at], []byte("\n")))
	if s.order != nil {
		place = fmt.Sprintf("byte %d", s.at)
	}
	s.err = fmt.Errorf("%s: %s", place, fmt.Sprintf(format, args...))
	s.at = len(s.data)
}

func (s *scanner) failAtEnd() { s.fail("the file ends within $%s", s.section) }

func (s *scanner) skipSpace() {
	for s.at < len(s.data) && s.data[s.at] <= ' ' {
		s.at++
	}
}

// line returns the rest of the line, without the space around it.
func (s *scanner) line() string {
	line, _, _ := bytes.Cut(s.data[s.at:], []byte("\n"))
	s.at = min(s.at+len(line)+1, len(s.data))
	return string(bytes.TrimSpace(line))
}

func (s *scanner) word() []byte {
	s.skipSpace()
	start := s.at
	for s.at < len(s.data) && s.data[s.at] > ' ' {
		s.at++
	}
	if start == s.at {
		s.failAtEnd()
	}
	return s.data[start:s.at]
}

func (s *scanner) take(n int) []byte {
	if len(s.data)-s.at < n {
		s.failAtEnd()
		return make([]byte, n)
	}
	s.at += n
	return s.data[s.at-n : s.at]
}

// spelled reads a whole number that is text in either kind of file.
func (s *scanner) spelled() int {
	word := s.word()
	n, err := strconv.Atoi(string(word))
	if err != nil {
		s.fail("%s in $%s is no whole number", text.Quote(string(word)), s.section)
		return 0
	}
	return n
}

func (s *scanner) whole() int {
	if s.order == nil {
		return s.spelled()
	}
	return int(int32(s.order.Uint32(s.take(4))))
}

func (s *scanner) size() int {
	if s.order == nil || s.sizeBytes == 4 {
		return s.whole()
	}
	return int(s.order.Uint64(s.take(8)))
}

// count checks that the rest of the file can hold n items.
func (s *scanner) count(n int) int {
	if n < 0 || n > len(s.data)-s.at {
		s.fail("$%s counts %d items, which the rest of the file cannot hold", s.section, n)
		return 0
	}
	return n
}

// times calls read n times, or up to a fault.
func (s *scanner) times(n int, read func()) {
	for n = s.count(n); n > 0 && s.err == nil; n-- {
		read()
	}
}

func (s *scanner) real() float64 {
	if s.order != nil {
		return math.Float64frombits(s.order.Uint64(s.take(8)))
	}
	word := s.word()
	v, err := strconv.ParseFloat(string(word), 64)
	if err != nil {
		s.fail("%s in $%s is no number", text.Quote(string(word)), s.section)
		return 0
	}
	return v
}
