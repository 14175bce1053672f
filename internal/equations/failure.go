package equations

import "errors"

// Failure is the error of a model whose next state cannot be found.
type Failure struct {
	Cause Cause
	// Detail names the place, where there is one.
	Detail string
}

// Cause is the likely reason for a Failure.
type Cause int

// The causes of failure.
const (
	NoConvergence Cause = iota
	Instability
	NoStiffness
	LockUp
	SingularPosition
	BeyondTheory
	StepTooSmall
	Stall
	Collapse
	Blocked
)

var causeTexts = [...]string{
	NoConvergence:    "Newton's method does not converge, even in small steps",
	Instability:      "instability: the structure buckles or snaps through (ARCLENGTH follows the path beyond such a point)",
	NoStiffness:      "a load drives a motion that no stiffness resists, so there is no equilibrium (or stiffnesses differ by more than 1e15: make the stiffest deformations rigid)",
	LockUp:           "lock-up: the mechanism cannot follow its drive any further",
	SingularPosition: "singular position: the constraints no longer determine the motion",
	BeyondTheory:     "strain far outside beam theory",
	StepTooSmall:     "step too small: the motion changes faster than the integrator can follow",
	Stall:            "the run stalls",
	Collapse:         "collapse: the structure yields, and carries no more load (a prescribed displacement or ARCLENGTH follows it further)",
	Blocked:          "a prescribed motion or a start value forces a part through its contact",
}

func (f *Failure) Error() string {
	if f.Detail == "" {
		return causeTexts[f.Cause]
	}
	return causeTexts[f.Cause] + ": " + f.Detail
}

// ErrStartValues marks a failure to reach the start values, before any load.
var ErrStartValues = errors.New("the start values cannot be reached")

// AtStart marks a Failure as one to reach the start values. Other errors, such as a callback's, stay as they are.
func AtStart(err error) error {
	if errors.As(err, new(*Failure)) {
		return errors.Join(ErrStartValues, err)
	}
	return err
}
