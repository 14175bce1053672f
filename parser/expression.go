package parser

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"spacar/internal/text"
	"spacar/internal/vec"
)

// The limits of formulas.
const (
	maxFormulaLength = 1000
	maxFormulaDepth  = 32
	maxFormulaBytes  = 1_000_000 // of all different ones together
)

// Expression is the arithmetic of a formula. Goroutines may share it.
type Expression struct{ root *sum }

// The grammar of a formula. A sign binds less than a power, so -2^2 is -4. MATLAB
// and Fortran disagree on a^b^c, which therefore needs parentheses.
type (
	sum struct {
		First product   `parser:"@@"`
		Rest  []summand `parser:"@@*"`
	}
	summand struct {
		Operator string  `parser:"@('+' | '-')"`
		Operand  product `parser:"@@"`
	}
	product struct {
		First power    `parser:"@@"`
		Rest  []factor `parser:"@@*"`
	}
	factor struct {
		Operator string `parser:"@('*' | '/')"`
		Operand  power  `parser:"@@"`
	}
	power struct {
		Negative         bool     `parser:"(@'-' | '+')?"`
		Base             operand  `parser:"@@"`
		NegativeExponent bool     `parser:"(('^' | '**') (@'-' | '+')?"`
		Exponent         *operand `parser:"@@)?"`
	}
	operand struct {
		Number    literal `parser:"@Number"`
		Name      name    `parser:"| @Name"`
		Arguments []*sum  `parser:"('(' @@ (',' @@)* ')')?"`
		Group     *sum    `parser:"| '(' @@ ')'"`
	}
)

type literal float64

// Capture implements participle.Capture.
func (l *literal) Capture(tokens []string) error {
	value, err := text.Number(tokens[0])
	*l = literal(value)
	return err
}

type name string

// Capture implements participle.Capture.
func (n *name) Capture(tokens []string) error {
	*n = name(strings.ToLower(tokens[0]))
	return nil
}

// Most files hold no formula, and need not wait for this parser to be built.
var formulaParser = sync.OnceValue(func() *participle.Parser[sum] {
	return participle.MustBuild[sum](participle.UseLookahead(0), participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Operator", Pattern: `\*\*|[-+*/^(),]`},
		{Name: "Name", Pattern: `[A-Za-z][A-Za-z0-9_]*`},
		{Name: "Number", Pattern: `(\d+\.?\d*|\.\d+)([EeDd][-+]?\d+)?`},
		{Name: "blank", Pattern: `[ \t]+`},
	})))
})

// parseFormula reads a formula with its braces. An error continues a sentence about it.
func parseFormula(formula string) (*Expression, error) {
	inner, closed := strings.CutSuffix(formula[1:], "}")
	switch {
	case !closed:
		return nil, errors.New("does not end with a brace")
	case len(formula) > maxFormulaLength:
		return nil, fmt.Errorf("is longer than the limit of %d characters", maxFormulaLength)
	case depth(inner) > maxFormulaDepth:
		return nil, fmt.Errorf("is nested deeper than the limit of %d parentheses", maxFormulaDepth)
	}
	root, err := formulaParser().ParseString("", inner)
	if err == nil {
		return &Expression{root}, nil
	}
	if placed, ok := errors.AsType[participle.Error](err); ok && placed.Position().Offset < len(inner) {
		return nil, fmt.Errorf("cannot be read from %s on", text.Quote(inner[placed.Position().Offset:]))
	}
	return nil, errors.New("is not complete")
}

func depth(s string) (deepest int) {
	level := 0
	for _, r := range s {
		switch r {
		case '(':
			level++
			deepest = max(deepest, level)
		case ')':
			level--
		}
	}
	return deepest
}

// UnknownNameError is the error of an expression that uses a name without a value.
type UnknownNameError struct{ Name string }

func (e UnknownNameError) Error() string { return "unknown parameter " + text.Quote(e.Name) }

// Evaluate returns the value. It calls lookup with each name but pi, in lower
// case, and fails if any step is not finite.
func (e *Expression) Evaluate(lookup func(name string) (float64, bool)) (float64, error) {
	v := evaluator{lookup: lookup}
	value := v.sum(e.root)
	return value, v.err
}

// evaluator keeps the first error.
type evaluator struct {
	lookup func(name string) (float64, bool)
	err    error
}

func (v *evaluator) fail(err error) float64 {
	if v.err == nil {
		v.err = err
	}
	return 0
}

func (v *evaluator) finite(x float64, step string) float64 {
	if !vec.Finite(x) {
		return v.fail(fmt.Errorf("%s has no finite value", step))
	}
	return x
}

func negatedIf(negative bool, x float64) float64 {
	if negative {
		return -x
	}
	return x
}

func (v *evaluator) sum(s *sum) float64 {
	x := v.product(&s.First)
	for i := range s.Rest {
		x = v.finite(x+negatedIf(s.Rest[i].Operator == "-", v.product(&s.Rest[i].Operand)), "a sum")
	}
	return x
}

func (v *evaluator) product(p *product) float64 {
	x := v.power(&p.First)
	for i := range p.Rest {
		if y := v.power(&p.Rest[i].Operand); p.Rest[i].Operator == "*" {
			x = v.finite(x*y, "a product")
		} else {
			x = v.finite(x/y, "a division")
		}
	}
	return x
}

func (v *evaluator) power(p *power) float64 {
	x := v.operand(&p.Base)
	if p.Exponent != nil {
		x = v.finite(math.Pow(x, negatedIf(p.NegativeExponent, v.operand(p.Exponent))), "a power")
	}
	return negatedIf(p.Negative, x)
}

func (v *evaluator) operand(o *operand) float64 {
	switch {
	case o.Group != nil:
		return v.sum(o.Group)
	case o.Arguments != nil:
		return v.call(string(o.Name), o.Arguments)
	case o.Name == "":
		return float64(o.Number)
	case o.Name == "pi":
		return math.Pi
	}
	x, ok := v.lookup(string(o.Name))
	if !ok {
		return v.fail(UnknownNameError{string(o.Name)})
	}
	return x
}

var (
	unaryFunctions = map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"abs": math.Abs, "round": math.Round, "floor": math.Floor, "ceil": math.Ceil,
	}
	binaryFunctions = map[string]func(float64, float64) float64{
		"atan2": math.Atan2, "hypot": math.Hypot, "min": math.Min, "max": math.Max,
	}
)

func (v *evaluator) call(function string, arguments []*sum) float64 {
	unary, binary := unaryFunctions[function], binaryFunctions[function]
	switch {
	case unary != nil && len(arguments) == 1:
		return v.finite(unary(v.sum(arguments[0])), function)
	case binary != nil && len(arguments) == 2:
		return v.finite(binary(v.sum(arguments[0]), v.sum(arguments[1])), function)
	case unary != nil:
		return v.fail(fmt.Errorf("%s takes one argument", function))
	case binary != nil:
		return v.fail(fmt.Errorf("%s takes two arguments", function))
	}
	return v.fail(fmt.Errorf("unknown function %s", text.Quote(function)))
}
