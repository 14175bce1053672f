package model

import (
	"fmt"
	"strings"
)

// Source is a place in an input file; zero for a model that a program builds.
type Source struct{ Line, Column int }

// Origin is the file that a model came from, if any.
type Origin struct {
	File  string
	Lines []string
	// KinematicsEnd is where the classes are complete, and a wrong count is reported.
	KinematicsEnd Source
}

// Problem is something wrong or doubtful in a model.
type Problem struct {
	File string
	Source
	// Message says what is wrong, and Advice what to do.
	Message, Advice string
	// Text is the offending line.
	Text string
}

// Problem places a message in the file.
func (o Origin) Problem(at Source, message, advice string) Problem {
	p := Problem{File: o.File, Source: at, Message: message, Advice: advice}
	if 0 < at.Line && at.Line <= len(o.Lines) {
		p.Text = o.Lines[at.Line-1]
	}
	return p
}

// Summary returns "file:line:column: what is wrong".
func (p Problem) Summary() string {
	switch {
	case p.Line > 0:
		return fmt.Sprintf("%s:%d:%d: %s", p.File, p.Line, p.Column, p.Message)
	case p.File != "":
		return p.File + ": " + p.Message
	}
	return p.Message
}

// Error returns the summary, then the line and what to do.
func (p Problem) Error() string {
	text := p.Summary()
	if p.Text != "" {
		text += "\n    " + strings.TrimSpace(p.Text)
	}
	if p.Advice != "" {
		text += "\n  " + p.Advice
	}
	return text
}

// Problems is the error of wrong input: all that one pass found.
type Problems []Problem

func (ps Problems) Error() string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = p.Error()
	}
	return strings.Join(texts, "\n")
}
