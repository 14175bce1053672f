package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

// flagSet is the standard one, with flags allowed among the operands and lists
// as values. The usual library for that imports net, which links the C library.
type flagSet struct {
	*flag.FlagSet
}

func newFlagSet(name string) *flagSet {
	f := &flagSet{flag.NewFlagSet(name, flag.ContinueOnError)}
	f.SetOutput(io.Discard)
	return f
}

// parse sets the flags and returns the operands. All after "--" are operands.
func (f *flagSet) parse(args []string) (operands []string, err error) {
	for len(args) > 0 {
		if err := f.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			text := strings.NewReplacer("flag provided but not defined: -", "unknown flag --", ": -", ": --", "flag -", "flag --", "for -", "for --")
			return nil, errors.New(text.Replace(err.Error()))
		}
		rest := f.Args()
		if read := len(args) - len(rest); len(rest) == 0 || read > 0 && args[read-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
	return operands, nil
}

// Changed reports whether a flag was given.
func (f *flagSet) Changed(name string) (given bool) {
	f.Visit(func(set *flag.Flag) { given = given || set.Name == name })
	return given
}

// usages lists the flags, a line each.
func (f *flagSet) usages() string {
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	f.VisitAll(func(each *flag.Flag) {
		value, usage := flag.UnquoteUsage(each)
		if !slices.Contains([]string{"", "0", "false"}, each.DefValue) {
			usage += " (default " + each.DefValue + ")"
		}
		fmt.Fprintf(table, "  --%s %s\t%s\n", each.Name, value, strings.ReplaceAll(usage, "\n", "\n\t"))
	})
	_ = table.Flush() // a strings.Builder cannot fail
	return b.String()
}

// repeated is a flag that may be given several times.
type repeated struct {
	// given holds the values as they were typed.
	given []string
	add   func(text string) error
}

func (r *repeated) String() string { return strings.Join(r.given, ",") }

func (r *repeated) Set(text string) error {
	r.given = append(r.given, text)
	return r.add(text)
}

// repeatedVar declares a flag whose every occurrence adds one text.
func (f *flagSet) repeatedVar(texts *[]string, name, usage string) {
	f.Var(&repeated{add: func(text string) error {
		*texts = append(*texts, text)
		return nil
	}}, name, usage)
}

// listVar declares a flag whose every occurrence adds values that commas separate.
func listVar[T string | int | float64](f *flagSet, values *[]T, parse func(string) (T, error), name, usage string) {
	f.Var(&repeated{add: func(text string) error {
		for item := range strings.SplitSeq(text, ",") {
			value, err := parse(strings.TrimSpace(item))
			if err != nil {
				return fmt.Errorf("cannot read %q", item)
			}
			*values = append(*values, value)
		}
		return nil
	}}, name, usage)
}

func parseText(text string) (string, error) { return text, nil }

func parseReal(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
