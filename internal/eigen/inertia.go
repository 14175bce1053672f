package eigen

import "math"

// margin is how far a shift must keep from a mode for the inertia count to be sure of its side.
func (s *search) margin(m mode) float64 {
	if m.value == 0 { // it may strain nothing, but the factorization has round-off all the same
		m.terms = max(m.terms, s.typical)
	}
	return 1e-8*m.raw + stiffnessNoise*m.terms + leak*math.Abs(s.start)
}

// unfound returns the number of values below a shift that have not been found, by
// Sylvester's law of inertia. If the factorization breaks down it tries shift + leeway.
func (s *search) unfound(shift, leeway float64) int {
	below, smallest := s.factor(shift)
	if !(smallest >= singularPivot) && !s.dead {
		below, _ = s.factor(shift + leeway)
	}
	for _, m := range s.found {
		if real(m.value) < s.factored {
			below--
		}
	}
	return below - s.base
}

// sidestep moves a shift in the given direction (±1) until it is slack margins from every found value.
func (s *search) sidestep(shift, direction, slack float64) float64 {
	for moved := true; moved; {
		moved = false
		for _, m := range s.found {
			if margin := slack * s.margin(m); math.Abs(shift-real(m.value)) < margin {
				shift, moved = real(m.value)+1.5*direction*margin, true
			}
		}
	}
	return shift
}

// missing returns how many values up to the n-th found are yet to be found; 0 is proof of none.
func (s *search) missing(n int) (int, error) {
	last := s.found[n-1]
	value := real(last.value)
	for slack := 1.0; slack <= 1e4; slack *= 100 {
		margin := slack * s.margin(last)
		missed := s.unfound(s.sidestep(value+max(margin, 1e-5*last.raw), 1, slack), margin/4)
		if missed < 0 { // the factorization is less accurate than assumed
			continue
		}

		// More copies of the last value do not matter, so long as nothing lies beneath it.
		if missed > 0 {
			beneath := s.sidestep(value, -1, slack)
			if (value == 0 || value-beneath <= 1e-7*last.raw) && s.unfound(beneath, -margin/4) == 0 {
				return 0, nil
			}
		}
		return missed, nil
	}
	return 0, errUnproved
}

// advance moves the shift up to near the lowest value not yet found, of which above
// is an upper bound or +Inf. It reports false if no value is left below the limit.
func (s *search) advance(above float64) (more bool, err error) {
	low, unit, distance := s.shift, 1e-3*math.Abs(s.shift), above-s.shift
	if unit == 0 {
		unit = s.unit
	}
	trial := above - min(0.05*distance, 0.2*max(math.Abs(above), unit))
	// Bisection is geometric for either sign, and arithmetic through zero.
	middle := func() float64 { return unit * math.Sinh((math.Asinh(low/unit)+math.Asinh(above/unit))/2) }
	if math.IsInf(above, 1) {
		if n := len(s.found); n > 0 && !s.buckling {
			s.limit = max(s.limit, 1e3*s.found[n-1].raw)
		}
		left := s.unfound(s.limit, -0.1*s.limit)
		if left < 0 {
			return false, errUnproved
		}
		if left == 0 {
			return false, nil
		}
		above = s.limit
		trial = middle()
	}
	for range 16 {
		if err := s.ctx.Err(); err != nil {
			return false, err
		}
		if trial = s.sidestep(trial, -1, 100); trial <= low {
			break
		}
		if s.unfound(trial, (low-trial)/16) == 0 {
			low = s.factored
		} else {
			above = s.factored
		}
		if above-low <= 0.3*min(above-s.shift, max(math.Abs(low), math.Abs(above), unit)) {
			break
		}
		trial = middle()
	}
	s.shift = low
	return true, nil
}
