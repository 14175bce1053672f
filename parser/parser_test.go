package parser

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

func mustParse(t *testing.T, input string) *File {
	t.Helper()
	f, err := Parse([]byte(input))
	if err != nil {
		t.Fatalf("%q: %v", input, err)
	}
	return f
}

// render writes statements as word(values), with a sign for the kind of each spelled value.
func render(f *File) string {
	var out []string
	for _, s := range f.Statements {
		var values []string
		for _, v := range s.Values {
			if v.Spelled == nil {
				values = append(values, fmt.Sprint(v.Number))
			} else {
				values = append(values, [...]string{Name: "$", Formula: "=", Malformed: "!"}[v.Spelled.Kind]+v.Spelled.Text)
			}
		}
		out = append(out, s.Word+"("+strings.Join(values, " ")+")")
	}
	return strings.Join(out, " ")
}

func TestStatements(t *testing.T) {
	for input, want := range map[string]string{
		"":                            "",
		"x 1 1. .5\n\t-1D-3 fix 2":    "x(1 1 0.5 -0.001) fix(2)",
		"A 1#2\nB 3%4\nC;5\n*D\n *":   "A(1) B(3) C() *()",
		"7 8 A":                       "(7 8) A()",
		`A "b #c" “d–e” {1 + 2} 4`:    "A($b #c $d–e ={1 + 2} 4)",
		"A 0,5 1.2.3 NaN -inf 1e999":  "A(!0,5 !1.2.3 !NaN !-inf !1e999)",
		"A 0x10 1_0 1-2 - 2mm {1}2":   "A(!0x10 !1_0 !1-2 !- !2mm !{1}2)",
		"A {1+ # c\nB \"open\nC":      `A(!{1+ # c) B(!"open) C()`,
		"ﬁx\u00a01\u200b −2 1e–3 ３":   "fix(1 -2 0.001 3)",
		"A 12\u2009000 1\u20092":      "A(!12 000 1 2)",
		"A \u00ad1":                   "A() \u00ad1()",
		"INPUTX 1 NOMS 2 info Nanook": "INPUTX(1) NOMS(2) info() Nanook()",
	} {
		if got := render(mustParse(t, input)); got != want {
			t.Errorf("%q gives %s, want %s", input, got, want)
		}
	}
}

func TestColumnsCountCharacters(t *testing.T) {
	s := mustParse(t, "# é\r\n\u00a0X −1\t2").Statements[0]
	if got := fmt.Sprint(s.Position, s.Values[0].Position, s.Values[1].Position); got != "{2 2} {2 4} {2 7}" {
		t.Errorf("the positions are %s", got)
	}
}

func TestLongFilesKeepEveryValue(t *testing.T) {
	var input strings.Builder
	const count = 3 * batchSize
	for i := range count {
		fmt.Fprintf(&input, "W%d%s\n", i, strings.Repeat(fmt.Sprint(" ", i), i%37))
		if i%7 == 0 {
			input.WriteString("{1}\n")
		}
	}
	f := mustParse(t, input.String())
	if len(f.Statements) != count {
		t.Fatalf("%d statements, want %d", len(f.Statements), count)
	}
	for i, s := range f.Statements {
		if i%7 == 0 {
			s.Values = s.Values[:len(s.Values)-1]
		}
		if s.Word != fmt.Sprint("W", i) || len(s.Values) != i%37 {
			t.Fatalf("statement %d is %v", i, s)
		}
		for _, v := range s.Values {
			if v.Number != float64(i) {
				t.Fatalf("statement %d has the value %g", i, v.Number)
			}
		}
	}
}

func TestGrammarReadsFromItsOwnLexer(t *testing.T) {
	doc, err := documentParser.ParseString("", "1 A 2 3 B C {4} D")
	if err != nil || doc.Leading.Type != valuesToken || len(doc.Parts) != 3 || doc.Parts[1].Word.Value != "C" {
		t.Errorf("got %v, %v", doc, err)
	}
}

func TestLimits(t *testing.T) {
	for want, input := range map[string]string{
		"words":  strings.Repeat("X ", maxStatements+1),
		"values": strings.Repeat("1 ", maxValues+1),
	} {
		if _, err := Parse([]byte(input)); err == nil || !strings.Contains(err.Error(), "limit") || !strings.Contains(err.Error(), want) {
			t.Errorf("too many %s: %v", want, err)
		}
	}
}

func evaluate(t *testing.T, formula string) (float64, error) {
	t.Helper()
	spelled := mustParse(t, formula).Statements[0].Values[0].Spelled
	if spelled.Kind != Formula {
		return 0, errors.New(spelled.Fault)
	}
	return spelled.Expression.Evaluate(func(name string) (float64, bool) {
		value, ok := map[string]float64{"t": 3, "e_2": 0.5}[name]
		return value, ok
	})
}

func TestFormulas(t *testing.T) {
	for formula, want := range map[string]float64{
		"{1+2*3}": 7, "{(1+2)*3}": 9, "{8/4/2}": 1, "{8-4-2}": 2, "{-2^2}": -4, "{2**-1}": 0.5, "{2*-T}": -6, "{1 - -1}": 2,
		"{(2^3)^2}": 64, "{1D1*E_2}": 5, "{+.5e1}": 5, "{4*atan2(1, 1)}": math.Pi, "{Sqrt(t^2+16)}": 5, "{cos(PI)}": -1,
		"{max(t,1)−min(t,1)}": 2, "{t^3/12}": 2.25,
	} {
		if got, err := evaluate(t, formula); err != nil || math.Abs(got-want) > 1e-15 {
			t.Errorf("%s = %g, %v; want %g", formula, got, err, want)
		}
	}
}

func TestWrongFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		"{}": "not complete", "{1+}": "not complete", "{(1}": "not complete", "{1 2}": `from "2"`, "{2t}": `from "t"`, "{2^3^2}": `from "^2"`,
		"{0,5}": `from ",5"`, "{1 $ 2}": `from "$ 2"`, "{1": "brace", "{u}": `unknown parameter "u"`, "{f(1)}": "unknown function",
		"{sin(1,2)}": "one argument", "{max(1)}": "two arguments", "{1/(1/0)}": "division", "{sqrt(-1)}": "sqrt", "{(-8)^0.5}": "power", "{1e999}": "cannot be read",
		"{" + strings.Repeat("(", 33) + "1" + strings.Repeat(")", 33) + "}": "nested deeper",
		"{" + strings.Repeat("1+", 500) + "1}":                              "longer",
	} {
		if got, err := evaluate(t, formula); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s = %g, %v; want an error with %q", formula, got, err, want)
		}
	}
}
