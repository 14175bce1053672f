package solver

import "spacar/internal/equations"

// Failure is the error of a model whose next state cannot be found. It has a Cause,
// and a Detail that names the place, where there is one.
type Failure = equations.Failure

// Cause is the likely reason for a Failure.
type Cause = equations.Cause

// The causes of failure.
const (
	NoConvergence    = equations.NoConvergence    // Newton's method fails, even in small steps
	Instability      = equations.Instability      // the structure buckles or snaps through
	NoStiffness      = equations.NoStiffness      // a load drives a motion that nothing resists
	LockUp           = equations.LockUp           // the mechanism cannot follow its drive
	SingularPosition = equations.SingularPosition // the constraints no longer determine the motion
	BeyondTheory     = equations.BeyondTheory     // an element is strained far beyond its theory
	StepTooSmall     = equations.StepTooSmall     // the integrator cannot follow the motion
	Stall            = equations.Stall            // the run makes too little headway to end
	Collapse         = equations.Collapse         // the structure yields, and carries no more load
)

// ErrStartValues marks a failure to reach the start values, before any load.
var ErrStartValues = equations.ErrStartValues
