package keywords

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"spacar/internal/text"
)

// List returns every keyword with its arguments, by group, for a terminal.
func List() string {
	var out strings.Builder
	for _, g := range table().groups {
		fmt.Fprintf(&out, "%s (%s)\n", g.title, g.where(g.blocks))
		for i := range g.rows {
			if k := &g.rows[i]; k.unsupported {
				fmt.Fprintf(&out, "  %s (not supported)\n", k.name)
			} else {
				fmt.Fprintf(&out, "  %s\n", k.usage())
			}
		}
		out.WriteString("\n")
	}
	return out.String() + "'spacar keywords WORD' explains one.\n"
}

// Help explains a keyword, for a terminal. For an unknown one the error names the nearest.
func Help(word string) (string, error) {
	t := table()
	found := t.find(word, kinematics)
	if found == nil {
		if near := t.nearest(word, anyBlock); near != "" {
			return "", fmt.Errorf("unknown keyword %s; did you mean %s?", text.Quote(word), near)
		}
		return "", fmt.Errorf("unknown keyword %s; 'spacar keywords' lists them", text.Quote(word))
	}
	var parts []string
	for _, g := range t.groups {
		for i := range g.rows {
			if k := &g.rows[i]; k.name == found.name {
				parts = append(parts, k.explain(g))
			}
		}
	}
	return strings.Join(parts, "\n"), nil
}

var certaintyMeanings = [...]string{
	checked: "it reproduces output of the original",
	seen:    "it is in users' files, scripts or a manual",
	ours:    "there is no public source, so the definition is our own",
}

func (k *keyword) explain(g group) string {
	out := k.usage() + "\n" + wrap(k.description())
	for i := range k.forms {
		out += wrap("... " + k.forms[i].usage() + ": " + k.forms[i].help)
	}
	if k.unsupported {
		return out
	}
	if g.intro != "" {
		out += "\n" + wrap(g.intro)
	}
	return out + "\n" + wrap(fmt.Sprintf("Place: %s. How sure: %v; %s.", g.where(k.blocks), k.sure, certaintyMeanings[k.sure]))
}

func (k *keyword) description() string {
	switch {
	case k.unsupported:
		return "Not supported. " + k.help
	case k.also != "":
		return k.help + " Also spelled " + strings.ReplaceAll(k.also, " ", ", ") + "."
	}
	return k.help
}

func (g group) where(b blocks) string {
	if g.delft {
		return "the one block of a Delft file"
	}
	return b.String()
}

// wrap indents a paragraph and breaks it into lines.
func wrap(paragraph string) string {
	const width = 88
	var out strings.Builder
	length := 0
	for word := range strings.FieldsSeq(strings.ReplaceAll(paragraph, "`", "")) {
		size := 1 + utf8.RuneCountInString(word)
		if length > 0 && length+size > width {
			out.WriteString("\n")
			length = 0
		}
		if length == 0 {
			out.WriteString("   ")
		}
		out.WriteString(" " + word)
		length += size
	}
	return out.String() + "\n"
}
