package model

// Settings steer an analysis. A zero value takes the default.
type Settings struct {
	// StartTime, Duration and TimeSteps give the times at which states are stored.
	StartTime, Duration float64
	TimeSteps           int
	// Settled makes analysis.Run start a motion from the static equilibrium
	// under the initial load. SettledAt is where a file asks for that.
	Settled   bool
	SettledAt Source

	Integrator Integrator
	// Step is the step of a fixed-step integrator, and the largest of an adaptive one.
	Step float64
	// IntegratorParameters are β and γ of Newmark, or the spectral radius at
	// infinity of GeneralizedAlpha.
	IntegratorParameters []float64
	// AbsoluteError and RelativeError are the tolerances of an adaptive integrator.
	AbsoluteError, RelativeError float64

	// LoadSteps divides the added load; LoadSteps + 1 states are stored.
	LoadSteps int
	// LoadPath lists the multiples of the added load that it goes through from 0, each leg in LoadSteps. Nil stands for 1.
	LoadPath []float64
	// InitialOnly leaves the added load out (load type 1 of ITERSTEP).
	InitialOnly bool
	// InitialSteps divides the initial load; these steps are not stored.
	InitialSteps int
	// Iterations and Tolerance bound Newton's method. They can only ask for
	// more than the default: more iterations, or a tighter tolerance.
	Iterations int
	Tolerance  float64
	// ArcLength, if not nil, makes mode 10 follow the path by its length.
	ArcLength *ArcLength
	// KinematicStart says whether a driven step starts from the shape that ideal joints give.
	KinematicStart KinematicStart

	// LogDetail and FileDetail are the two values of OUTLEVEL.
	LogDetail, FileDetail int
	// MotionCallback and StressCallback name the functions of USERINP and USERSIG.
	MotionCallback, StressCallback Callback
}

// KinematicStart chooses the first guess of a driven step.
type KinematicStart int

// The choices.
const (
	KinematicStartAuto KinematicStart = iota // ideal joints where that saves time; the default
	KinematicStartOn                         // ideal joints for every driven step
	KinematicStartOff                        // always the last equilibrium
)

// Integrator is a method of time integration.
type Integrator int

// The integrators.
const (
	Radau            Integrator = iota // adaptive, implicit, order 5; the default
	RungeKutta                         // adaptive, explicit, order 5
	GeneralizedAlpha                   // fixed step, order 2
	Newmark                            // fixed step, order 2 for γ = ½
	Bathe                              // fixed step, order 2
)

func (i Integrator) String() string {
	return [...]string{"Radau IIA", "Dormand-Prince", "generalized-alpha", "Newmark", "Bathe"}[i]
}

// ArcLength steers path following.
type ArcLength struct {
	// Steps is the largest number of steps; the path also ends at the full added load.
	Steps int
	// FirstStep is the fraction of the added load that sets the length of a step.
	FirstStep float64
	// Stay keeps to the original branch at a bifurcation, instead of taking the buckled one.
	Stay bool
}

// Callback names a function of the user's; the name is empty if there is none.
type Callback struct {
	Source Source
	Name   string
}
