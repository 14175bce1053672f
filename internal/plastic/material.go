package plastic

import "math"

// A Material yields by von Mises's criterion in one normal and two shear stresses, √(σ² + 3τ²).
type Material struct {
	Number int
	E, G   float64
	// Hardening is nil for one that stays elastic. Kinematic is the modulus by which the centre of its elastic range moves.
	Hardening Hardening
	Kinematic float64
	// Fluidity γ, unless zero, and Power p give Perzyna's law, κ̇ = γ (stress/strength − 1)^p.
	Fluidity, Power float64
	// Expansion is the thermal strain for a unit rise of temperature.
	Expansion float64
	// Stiffness and Strength, unless empty, give factors on the moduli and on the Hardening from that rise.
	Stiffness, Strength Curve
}

// leastHardening, times E, is added to the kinematic modulus. It makes the plastic strain unique
// where a load could spread it in any way, and adds a ten-millionth to the stress for each yield strain.
const leastHardening = 1e-7

// Yield returns the stress at which the material first yields when it is cold, or +Inf.
func (m *Material) Yield() float64 {
	if m.Hardening == nil {
		return math.Inf(1)
	}
	stress, _ := m.Hardening.At(0)
	return stress
}

// A condition is a material at one temperature, during one step.
type condition struct {
	hardening Hardening
	// back is the kinematic modulus, and thermal the free strain.
	e, g, back, thermal float64
	// stiffened and weakened are the factors on the moduli and on the strength.
	stiffened, weakened float64
	// A viscous flow has reach = γ Δt.
	viscous      bool
	reach, power float64
	// isLinear says that the strength grows by slope·κ.
	isLinear bool
	slope    float64
}

// during sets the condition at a rise of temperature, in a step of some duration.
func (c *condition) during(m *Material, rise, duration float64) {
	*c = condition{hardening: m.Hardening, e: m.E, g: m.G, back: m.Kinematic + leastHardening*m.E, stiffened: 1, weakened: 1, thermal: m.Expansion * rise}
	if m.Stiffness.X != nil {
		c.stiffened, _ = m.Stiffness.At(rise)
		c.e, c.g = c.stiffened*c.e, c.stiffened*c.g
	}
	if m.Strength.X != nil {
		c.weakened, _ = m.Strength.At(rise)
		c.back *= c.weakened
	}
	if c.viscous = m.Fluidity > 0 && !math.IsInf(duration, 1); c.viscous {
		c.reach, c.power = m.Fluidity*duration, m.Power
	} else if linear, ok := m.Hardening.(Linear); ok {
		c.isLinear, c.slope = true, c.weakened*linear.Modulus
	}
}

// resistance returns the equivalent stress that goes with a flow from κ on, and its derivative.
func (c *condition) resistance(kappa, flow float64) (stress, slope float64) {
	stress, slope = c.hardening.At(kappa + flow)
	if c.viscous {
		over := math.Pow(flow/c.reach, 1/c.power)
		stress, slope = stress*(1+over), slope*(1+over)+stress*over/(c.power*flow)
	}
	return c.weakened * stress, c.weakened * slope
}
