package plastic

import (
	"math"
	"slices"
)

// A Hardening gives the yield stress from the equivalent plastic strain κ. It is positive, and never falls.
type Hardening interface {
	// At returns the stress and its slope.
	At(kappa float64) (stress, slope float64)
	// Work returns the integral of the stress from 0 to κ.
	Work(kappa float64) float64
}

// Linear is σ = Yield + Modulus κ.
type Linear struct{ Yield, Modulus float64 }

// At implements Hardening.
func (h Linear) At(kappa float64) (stress, slope float64) {
	return h.Yield + h.Modulus*kappa, h.Modulus
}

// Work implements Hardening.
func (h Linear) Work(kappa float64) float64 { return (h.Yield + h.Modulus*kappa/2) * kappa }

// Ludwik is σ = Yield + Strength κ^Exponent.
type Ludwik struct{ Yield, Strength, Exponent float64 }

// At implements Hardening. The slope at zero, which may be infinite, is never used.
func (h Ludwik) At(kappa float64) (stress, slope float64) {
	if kappa == 0 {
		return h.Yield, 0
	}
	gain := h.Strength * math.Pow(kappa, h.Exponent)
	return h.Yield + gain, h.Exponent * gain / kappa
}

// Work implements Hardening.
func (h Ludwik) Work(kappa float64) float64 {
	return (h.Yield + h.Strength*math.Pow(kappa, h.Exponent)/(1+h.Exponent)) * kappa
}

// A Curve runs straight between its points, whose X ascend, and is level beyond its ends.
// As a Hardening it starts at X = 0.
type Curve struct{ X, Y []float64 }

// At implements Hardening.
func (c Curve) At(x float64) (value, slope float64) {
	i, exact := slices.BinarySearch(c.X, x)
	if exact {
		i++
	}
	if i == 0 || i == len(c.X) {
		return c.Y[max(i-1, 0)], 0
	}
	slope = (c.Y[i] - c.Y[i-1]) / (c.X[i] - c.X[i-1])
	return c.Y[i-1] + slope*(x-c.X[i-1]), slope
}

// Work implements Hardening.
func (c Curve) Work(x float64) (sum float64) {
	i := 1
	for ; i < len(c.X) && c.X[i] < x; i++ {
		sum += (c.X[i] - c.X[i-1]) * (c.Y[i] + c.Y[i-1]) / 2
	}
	end, _ := c.At(x)
	return sum + (x-c.X[i-1])*(c.Y[i-1]+end)/2
}
