package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"spacar/internal/text"
)

// axis is one parameter of a grid. Its values are made only once the sweep's size is accepted.
type axis struct {
	name  string
	count int
	value func(i int) float64
}

// parseAxis reads name=a,b,c or name=from:to:count or name=from:to:count:log.
func parseAxis(grid string) (axis, error) {
	name, values, found := strings.Cut(text.Plain(grid), "=")
	parse := parseList
	if strings.Contains(values, ":") {
		parse = parseRange
	}
	a, err := parse(values)
	if !found {
		err = errors.New("it has no =")
	}
	if err != nil {
		return a, fmt.Errorf("the grid %s: %w\nWrite name=a,b,c or name=from:to:count or name=from:to:count:log", text.Quote(grid), err)
	}
	a.name = strings.TrimSpace(name)
	return a, nil
}

func parseNumber(word string) (float64, error) {
	x, err := text.Number(strings.TrimSpace(word))
	if err != nil || math.IsNaN(x-x) {
		return 0, fmt.Errorf("%s is not a finite number", text.Quote(word))
	}
	return x, nil
}

// decimalComma finds the 02 of 0,02, which nobody writes as an entry of a list.
var decimalComma = regexp.MustCompile(`,0\d`)

func parseList(list string) (axis, error) {
	if decimalComma.MatchString(list) {
		return axis{}, errors.New("a comma separates values here, so write decimals with a point")
	}
	var values []float64
	for word := range strings.SplitSeq(list, ",") {
		x, err := parseNumber(word)
		if err != nil {
			return axis{}, err
		}
		values = append(values, x)
	}
	return axis{count: len(values), value: func(i int) float64 { return values[i] }}, nil
}

func parseRange(words string) (axis, error) {
	words, logarithmic := strings.CutSuffix(strings.ToLower(strings.TrimSpace(words)), ":log")
	parts := strings.Split(words, ":")
	if len(parts) != 3 {
		return axis{}, errors.New("a range has three numbers")
	}
	var numbers [3]float64
	for i, part := range parts {
		var err error
		if numbers[i], err = parseNumber(part); err != nil {
			return axis{}, err
		}
	}
	from, to, count := numbers[0], numbers[1], numbers[2]
	switch {
	case count < 2 || count != math.Trunc(count):
		return axis{}, errors.New("the third number counts the values, so it is whole and at least 2; the order is not MATLAB's from:step:to")
	case count > MaxDesigns:
		return axis{}, fmt.Errorf("it passes the limit of %d designs", MaxDesigns)
	case !logarithmic:
		return evenSteps(from, to, int(count)), nil
	case from == 0 || to == 0 || from < 0 != (to < 0):
		return axis{}, errors.New("a logarithmic range cannot include zero")
	}
	return evenRatios(from, to, int(count)), nil
}

// evenSteps divides the decimals exactly, so that 0.1:0.4:4 holds the 0.3 that one would type.
func evenSteps(from, to float64, count int) axis {
	decimal := func(x float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64)) // x is finite
		return r
	}
	start, span := decimal(from), decimal(to)
	span.Sub(span, start)
	return axis{count: count, value: func(i int) float64 {
		r := big.NewRat(int64(i), int64(count-1))
		x, _ := r.Add(start, r.Mul(r, span)).Float64()
		return x
	}}
}

// evenRatios keeps twelve digits, for the same reason.
func evenRatios(from, to float64, count int) axis {
	low, high := math.Log(math.Abs(from)), math.Log(math.Abs(to))
	return axis{count: count, value: func(i int) float64 {
		x := math.Copysign(math.Exp(low+(high-low)*float64(i)/float64(count-1)), from)
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
		return x
	}}
}
