package element

import (
	"math"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// rodShape places the sections of a rod of unit length. The one at s, from −½ to ½, departs by a small δ from the
// helix of the constant strain Ω through both ends. For strains that differ by ε(s) from their mean,
//
//	δ′ + [Ω, δ] = ε + constant,  δ(±½) = 0,
//
// which is solved as a series in [Ω, ·]. That is exact for a straight rod in linear theory, and favours neither end.
type rodShape struct {
	// slope gives the ξ₁ of ε = s ξ₁, from the components of Ω less their values at rest.
	slope [resultantCount]loading
	// layers is nil without warping nodes.
	layers *layers
}

// slopeWeights returns the shares of ξ₁, [Ω, ξ₁] and [Ω, [Ω, ξ₁]] in δ.
func slopeWeights(s float64) [3]float64 {
	bubble := s*s - 0.25
	return [3]float64{bubble / 2, -s * bubble / 6, bubble * bubble / 24}
}

// departure returns δ, with what the law's inner amplitudes add to it.
func (h *rodShape) departure(state *rodState, s float64) (delta twistVector) {
	var slope [resultantCount]float64
	for i := range slope {
		slope[i] = vec.Dot(h.slope[i][:], state.deformed[:])
	}
	term := twistOf(slope[:]).plus(1, state.inner)
	for _, weight := range slopeWeights(s) {
		delta, term = delta.plus(weight, term), state.whole.bracket(term)
	}
	if y := h.layers; y != nil {
		even, odd := vec.Dot(y.bimoments[0][:], state.deformed[:]), vec.Dot(y.bimoments[1][:], state.deformed[:])
		term = y.relief
		for _, weights := range y.weights(s) {
			delta, term = delta.plus(weights[0]*even+weights[1]*odd, term), state.whole.bracket(term)
		}
	}
	return delta
}

// rounded returns a shape whose line answers alike in all directions across the rod: as it does in the
// one that shears least. It reports false if the section couples the line to stretch or twist.
func (h *rodShape) rounded() (round rodShape, ok bool) {
	const tolerance = 1e-9
	others := h.slope
	most := min(others[profile.Mz][profile.Vy], -others[profile.My][profile.Vz])
	round.slope[profile.Mz][profile.Vy], round.slope[profile.My][profile.Vz] = most, -most
	others[profile.Mz][profile.Vy], others[profile.My][profile.Vz] = 0, 0
	for _, row := range others {
		if vec.Largest(row[:]) > tolerance {
			return round, false
		}
	}
	y := h.layers
	return round, y == nil || vec.Length(y.relief.shift)+math.Hypot(y.relief.turn.Y, y.relief.turn.Z) <= tolerance*y.relief.turn.X
}

// layers are those at the ends, in which a bimoment Q dies out at the rate λ. They add relief·Q′ to the strains.
type layers struct {
	relief twistVector
	lambda float64
	// bimoments give the even and the odd part of Q at q, and warping gives l α as multiples of
	// 1, 2s and the two bubbles. Both take the components of Ω.
	bimoments [2]loading
	warping   [4]loading
}

func newLayers(c *coupled, relief twistVector) *layers {
	r := c.restraint
	y := &layers{relief: relief, lambda: r.lambda}
	// Without EIw, the layers are only a stand-in, which must not give the warping nodes a trace of mass.
	if r.lambda > steepestDecay/2 {
		y.warping[0], y.warping[1] = c.byComponents(r.free[1].plus(1, r.free[0])).half(), c.byComponents(r.free[1].plus(-1, r.free[0])).half()
		return y
	}
	even, odd := c.byComponents(r.ends[1].plus(1, r.ends[0])).half(), c.byComponents(r.ends[1].plus(-1, r.ends[0])).half()
	y.bimoments = [2]loading{even, odd}
	// α is that of free warping, plus Q′/(λ² EIw).
	tanh, compliance := math.Tanh(r.lambda/2), 1/(r.lambda*r.rigidity)
	y.warping = [4]loading{{6: 0.5, 7: 0.5}, {6: -0.5, 7: 0.5}, loading{}.plus(compliance/tanh, odd), loading{}.plus(compliance*tanh, even)}
	return y
}

func (a loading) half() loading { return loading{}.plus(0.5, a) }

// byComponents takes a quantity that is given by the end loads, and gives it by the components of Ω.
func (c *coupled) byComponents(byLoads loading) (row loading) {
	for k, measure := range measuresOfComponents {
		byMeasure := vec.Dot(byLoads[:], c.stiffness[k][:])
		for _, t := range measure {
			row[t.factors[0]-1] += t.c * byMeasure
		}
	}
	return row
}

var measuresOfComponents = func() [maxMeasures]terms {
	omega, warping := rodLayouts[maxMeasures].omega()
	return omega.measures(warping)
}()

// bubbles returns cosh λs / cosh ½λ − 1 and sinh λs / sinh ½λ − 2s, which vanish at both ends.
func (y *layers) bubbles(s float64) (even, odd float64) {
	fromP, fromQ := math.Expm1(-y.lambda*(0.5+s)), math.Expm1(-y.lambda*(0.5-s))
	return -fromP * fromQ / (1 + math.Exp(-y.lambda)), (fromP-fromQ)/math.Expm1(-y.lambda) - 2*s
}

// weights returns the shares of the relief and of [Ω, relief] in δ, for a unit of each of the bimoments.
func (y *layers) weights(s float64) [2][2]float64 {
	even, odd := y.bubbles(s)
	tanh := math.Tanh(y.lambda / 2)
	return [2][2]float64{{even, odd}, {-odd * tanh / y.lambda, s*s - 0.25 - even/(y.lambda*tanh)}}
}

// warpingModes returns l α as multiples of four orthonormal functions, so that its mean square is the sum of theirs.
func (y *layers) warpingModes() [4]loading {
	g := grids[len(grids)-1]()
	functions, rows := [4]field{g.line(1, 1), g.line(-1, 1), g.line(0, 0), g.line(0, 0)}, y.warping
	for i, xi := range g.xi {
		functions[2][i], functions[3][i] = y.bubbles(xi - 0.5)
	}
	// Each bubble is orthogonal to all but the line of its own parity.
	for i, line := range functions[:2] {
		share := g.total(line, functions[2+i]) / g.total(line, line)
		rows[i], functions[2+i] = rows[i].plus(share, rows[2+i]), functions[2+i].plus(-share, line)
	}
	for i, f := range functions {
		rows[i] = loading{}.plus(math.Sqrt(g.total(f, f)), rows[i])
	}
	return rows
}
