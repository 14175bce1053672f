package text

import (
	"errors"
	"strconv"
	"strings"
)

// The faults of a number.
var (
	ErrNotNumber = errors.New("not a number")
	ErrNotFinite = errors.New("not a finite number")
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number reads a decimal number as Fortran does: 1, 1., .5, -1E3 or 1D-3.
func Number(s string) (float64, error) {
	unsigned := s
	if s != "" && (s[0] == '-' || s[0] == '+') {
		unsigned = s[1:]
	}
	var mantissa uint64
	digits, point := 0, -1
	for i := range len(unsigned) {
		switch c := unsigned[i]; {
		case '0' <= c && c <= '9' && digits < len(powersOfTen)-1:
			mantissa = 10*mantissa + uint64(c-'0')
			digits++
		case c == '.' && point < 0:
			point = digits
		default:
			return generalNumber(s, unsigned)
		}
	}
	if digits == 0 {
		return 0, ErrNotNumber
	}
	// Both operands are exact, so the quotient is correctly rounded.
	value := float64(mantissa)
	if point >= 0 {
		value /= powersOfTen[digits-point]
	}
	if s[0] == '-' {
		value = -value
	}
	return value, nil
}

func generalNumber(s, unsigned string) (float64, error) {
	fortran := false
	for i := range len(s) {
		switch c := s[i]; {
		case '0' <= c && c <= '9', c == '.', c == '-', c == '+', c == 'e', c == 'E':
		case c == 'd' || c == 'D':
			fortran = true
		case strings.EqualFold(unsigned, "nan"), strings.EqualFold(unsigned, "inf"), strings.EqualFold(unsigned, "infinity"):
			return 0, ErrNotFinite
		default:
			return 0, ErrNotNumber
		}
	}
	if fortran {
		s = strings.Replace(strings.ToLower(s), "d", "e", 1)
	}
	value, err := strconv.ParseFloat(s, 64)
	switch {
	case err == nil:
		return value, nil
	case errors.Is(err, strconv.ErrRange):
		return 0, ErrNotFinite
	}
	return 0, ErrNotNumber
}
