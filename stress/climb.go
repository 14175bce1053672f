package stress

import "math"

const (
	// flat is the relative gain, in a squared stress, that is not worth a further step.
	flat = 1e-8
	// rival is the part of the best squared stress that a sample must reach
	// for the summit beside it to be climbed.
	rival = 0.85
	// maxKnots bounds the samples of one search.
	maxKnots = 48
)

// sample is an argument with its value.
type sample struct{ at, value float64 }

// summit returns the maximum of f, given its values at ascending knots that are
// close enough to show every hill. Hills that cannot reach floor are not climbed.
func summit(f func(float64) float64, knots, values []float64, floor float64) sample {
	best := sample{knots[0], values[0]}
	for i, v := range values {
		if v > best.value {
			best = sample{knots[i], v}
		}
	}
	last := len(knots) - 1
	for i, v := range values {
		before, after := max(i-1, 0), min(i+1, last)
		left, middle, right := sample{knots[before], values[before]}, sample{knots[i], v}, sample{knots[after], values[after]}
		if v < rival*max(best.value, floor) || v < left.value || v < right.value || v-min(left.value, right.value) <= flat*v {
			continue
		}
		if i == 0 || i == last {
			// An end is the top, unless f rises just inside it.
			inward := (right.at - left.at) / 256
			if i == last {
				inward = -inward
			}
			middle.at += inward
			if middle.value = f(middle.at); middle.value <= v {
				continue
			}
		}
		if top := climb(f, left, middle, right); top.value > best.value {
			best = top
		}
	}
	return best
}

// climb narrows a bracket whose middle b is highest, by parabolas where they
// make progress and by golden sections where they do not.
func climb(f func(float64) float64, a, b, c sample) sample {
	const steps, golden = 40, 0.381966
	for step := range steps {
		left, right := b.at-a.at, c.at-b.at
		rise, fall := (b.value-a.value)/left, (b.value-c.value)/right
		// A concave f stays below both secants.
		if !(max(rise*right, fall*left) > flat*b.value) {
			break
		}
		move := (rise*right - fall*left) / (2 * (rise + fall))
		wide := right
		if left > right {
			wide = -left
		}
		// Within this distance of the top the parabola is flat; stepping by it closes the bracket.
		near := math.Sqrt(flat*b.value*(left+right)/(rise+fall)) / 2
		switch {
		case math.Abs(move) < near:
			move = math.Copysign(min(near, math.Abs(wide)/2), wide)
		case step%4 == 3:
			move = golden * wide
		}
		trial := sample{b.at + move, f(b.at + move)}
		switch {
		case trial.value > b.value && move > 0:
			a, b = b, trial
		case trial.value > b.value:
			b, c = trial, b
		case move > 0:
			c = trial
		default:
			a = trial
		}
	}
	return b
}
