package statics

import (
	"math"

	"spacar/internal/vec"
	"spacar/model"
)

const (
	defaultIterations = 30
	// defaultTolerance bounds the last step, relative to the displacement.
	defaultTolerance = 1e-9
	// historyTolerance does so for a model with history, whose steps cost more, and err more by their length.
	historyTolerance = 1e-7
	// balanced is the relative unbalance that is round-off.
	balanced = 64 * vec.RoundOff
	// contactMisfit bounds that of equations.System.
	contactMisfit = 1e-7
)

// convergence says when Newton's method may stop. Steps and displacements are dimensionless.
type convergence struct {
	tolerance float64
	// limit bounds the iterations.
	limit int
	// step and previous are the sizes of the last two steps.
	step, previous float64
	// negligible says that the last step was, and slow that steps shrink only linearly, which asks for exact solves.
	negligible, slow bool
	// whole says that the last step was not shortened.
	whole bool
	// setbacks counts the steps that were no shorter than the one before.
	setbacks int
}

// newConvergence takes the settings, which can only ask for more than the defaults.
func newConvergence(settings model.Settings, history bool) convergence {
	c := convergence{tolerance: defaultTolerance, limit: max(defaultIterations, min(settings.Iterations, 1000)), step: math.Inf(1), previous: math.Inf(1)}
	if history {
		c.tolerance = historyTolerance
	}
	if settings.Tolerance > 0 {
		c.tolerance = min(c.tolerance, max(settings.Tolerance, 1e-12))
	}
	return c
}

// record notes a step that changed the displacement from before to after, in coordinates with the given round-off.
func (c *convergence) record(iteration int, step stride, before, after, noise float64) {
	c.previous, c.step = c.step, step.size
	c.whole = step.fraction == 1 && !step.restrained
	c.negligible = c.whole && c.step <= c.tolerance*after+noise
	c.slow = c.slow || iteration > 4 && c.step > c.previous/10 && c.step < 1e-2*before
}

// makesNoHeadway notes a step before it is taken, and reports whether too many have grown. One from an unstable iterate counts twice.
func (c *convergence) makesNoHeadway(iteration int, size float64, unstable bool) bool {
	if iteration > 1 && size > c.step {
		if c.setbacks++; unstable {
			c.setbacks++
		}
	}
	return c.setbacks > 3
}

// reached reports whether the last step was negligible, or small steps stall on the noise of a balanced state.
func (c *convergence) reached(unbalance, moved float64) bool {
	return c.negligible || c.step > c.previous/2 && c.step <= 1e-6*moved && unbalance <= 1e-9
}

// dithers reports whether Newton's method is left with spots on the verge of slipping or opening, either of which is as good.
func (c *convergence) dithers(iteration int, misfit, moved float64) bool {
	return iteration > 15 && c.whole && misfit <= 2e-5 && c.step <= 1e-4*moved
}

// settledForVerdict reports whether the steps have shrunk so fast from the first that one more could not change a verdict on stability.
func (c *convergence) settledForVerdict(first float64) bool {
	return c.whole && c.step <= 1e-4*first && c.step < c.previous/100
}
