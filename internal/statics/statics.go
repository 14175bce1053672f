// Package statics finds equilibria: by Newton's method, in load steps that are
// cut back as needed, and by arc length past limit points and bifurcations.
//
// Start at loading.go, which holds what a caller asks for. follow.go divides that
// into load steps, and newton.go solves each one, with three parts: convergence.go says when to stop,
// limiter.go how far to step, and watch.go whether the step has left the stable path.
// guess.go may take a driven step first, from the shapes that the kinematics give.
//
// A method that is given a state changes it. After a failure, which is an
// *equations.Failure, the state is the last equilibrium that was found. Each equilibrium on the way is
// committed to the laws with history, and no iterate is; yielding.go chooses the steps for those. Other errors are a callback's or the context's.
package statics

import (
	"spacar/internal/equations"
	"spacar/model"
)

// Solver finds the equilibria of a system. It serves one goroutine.
type Solver struct {
	*equations.System
	// Trace, if not nil, is told the dimensionless size of each Newton step.
	Trace func(iteration int, step float64)

	static   equations.Static
	watch    stabilityWatch
	assembly assemblyWatch
	// saved is the state to which a failed step returns, and start that to which a path that may have jumped does.
	saved, start *equations.State
	fork         *equations.Fork
	// marching holds the states of a path with history.
	marching []*equations.State
	guesser  guesser
}

// New returns the solver of a model.
func New(m *model.Model, callbacks equations.Callbacks) *Solver {
	return over(equations.New(m, callbacks))
}

func over(sys *equations.System) *Solver { return &Solver{System: sys, static: sys.Static()} }

// Hold returns the solver of the model in which some more variables are prescribed.
func (s *Solver) Hold(variables []model.Variable) *Solver {
	if len(variables) == 0 {
		return s
	}
	return over(s.System.Hold(variables))
}
