package plastic

import "math"

// A flow is backward Euler's step of a point that yields. With the trial stresses σ and τ counted from the
// centre of the elastic range, the equivalent plastic strain grows by the Δ at which
//
//	σ²/(q + AΔ)² + 3τ²/(q + BΔ)² = 1,  A = E + H,  B = 3G + H,
//
// for the resistance q(Δ) and the kinematic modulus H. Then Δε = Δ σ/(q + AΔ), and Δγ = 3Δ τ/(q + BΔ).
type flow struct {
	delta float64
	// normal and shear are 1/(q + AΔ) and 1/(q + BΔ).
	normal, shear float64
	// resistance is q, and coupling is (q − q′Δ) over minus half the equation's derivative by Δ.
	resistance, coupling float64
}

// returnMap solves for the squares σ² and 3τ², whose sum exceeds that of the strength.
func (c *condition) returnMap(normalSquare, shearSquare, kappa, strength float64) (f flow) {
	a, b, square := c.e+c.back, 3*c.g+c.back, normalSquare+shearSquare
	trial := math.Sqrt(square)
	if !c.isLinear {
		return c.bracketedReturn(normalSquare, shearSquare, kappa, (trial-strength)/min(a, b))
	}
	// This start is exact for one stress alone, and the equation's −½ power is nearly linear.
	a, b = a+c.slope, b+c.slope
	f.delta = (trial - strength) * square / (a*normalSquare + b*shearSquare)
	for range 30 {
		u, v := strength+a*f.delta, strength+b*f.delta
		inverse := 1 / (u * v)
		f.normal, f.shear = v*inverse, u*inverse
		x, y := normalSquare*f.normal*f.normal, shearSquare*f.shear*f.shear
		sum, compliance := x+y, 1/(x*a*f.normal+y*b*f.shear)
		excess := sum - 1
		if math.Abs(excess) < 1e-7 {
			// One more step of Newton's method leaves round-off.
			step := excess * compliance / 2
			f.delta, f.normal, f.shear = f.delta+step, f.normal*(1-a*step*f.normal), f.shear*(1-b*step*f.shear)
			f.resistance, f.coupling = strength+c.slope*f.delta, strength*compliance
			break
		}
		f.delta += sum * (math.Sqrt(sum) - 1) * compliance
	}
	return f
}

// bracketedReturn serves any resistance, for a Δ below high. Its slope may be infinite at the start, so a step towards that is taken in log Δ.
func (c *condition) bracketedReturn(normalSquare, shearSquare, kappa, high float64) (f flow) {
	a, b, low := c.e+c.back, 3*c.g+c.back, 0.0
	f.delta = high
	for range 200 {
		q, slope := c.resistance(kappa, f.delta)
		f.normal, f.shear = 1/(q+a*f.delta), 1/(q+b*f.delta)
		x, y := normalSquare*f.normal*f.normal, shearSquare*f.shear*f.shear
		sum, compliance := x+y, 1/(x*(a+slope)*f.normal+y*(b+slope)*f.shear)
		f.resistance, f.coupling = q, (q-slope*f.delta)*compliance
		if sum > 1 {
			low = f.delta
		} else {
			high = f.delta
		}
		if math.Abs(sum-1) < 1e-14 || high-low < 1e-15*high || high < 1e-200 {
			break
		}
		step := sum * (math.Sqrt(sum) - 1) * compliance
		next := f.delta + step
		if low == 0 && next <= 0 {
			next = f.delta * math.Exp(max(step/f.delta, -50))
		}
		if f.delta = next; !(low < next && next < high) {
			f.delta = (low + high) / 2
		}
	}
	return f
}

// work returns the plastic work of a flow from κ on, but for that which moves the centre of the elastic range.
func (c *condition) work(kappa float64, f *flow) float64 {
	sum := c.weakened * (c.hardening.Work(kappa+f.delta) - c.hardening.Work(kappa))
	if c.viscous {
		static, _ := c.hardening.At(kappa + f.delta)
		sum += (f.resistance - c.weakened*static) * f.delta
	}
	return sum
}
