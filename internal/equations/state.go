package equations

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
	"spacar/model"
)

// Motion holds coordinates and deformations with their first and second time
// derivatives, in the order of the model's x and e.
type Motion struct {
	X, V, A    []float64
	E, ED, EDD []float64
}

// NewMotion returns the initial configuration, at rest.
func NewMotion(m *model.Model) Motion {
	nx, ne := len(m.XClass), len(m.EClass)
	return Motion{
		slices.Clone(m.X0), make([]float64, nx), make([]float64, nx),
		make([]float64, ne), make([]float64, ne), make([]float64, ne),
	}
}

// Set gives a variable its value, rate and acceleration.
func (mo *Motion) Set(v model.Variable, value, rate, acceleration float64) {
	if v.Deformation {
		mo.E[v.Index], mo.ED[v.Index], mo.EDD[v.Index] = value, rate, acceleration
	} else {
		mo.X[v.Index], mo.V[v.Index], mo.A[v.Index] = value, rate, acceleration
	}
}

// Get returns the value, rate and acceleration of a variable.
func (mo *Motion) Get(v model.Variable) (value, rate, acceleration float64) {
	return v.Pick(mo.X, mo.E), v.Pick(mo.V, mo.ED), v.Pick(mo.A, mo.EDD)
}

// CopyFrom copies a motion of the same model.
func (mo *Motion) CopyFrom(src *Motion) {
	copy(mo.X, src.X)
	copy(mo.V, src.V)
	copy(mo.A, src.A)
	copy(mo.E, src.E)
	copy(mo.ED, src.ED)
	copy(mo.EDD, src.EDD)
}

// Moving reports whether any coordinate has a velocity or an acceleration.
func (mo *Motion) Moving() bool { return vec.AnyNonZero(mo.V) || vec.AnyNonZero(mo.A) }

// State is a model at one moment.
type State struct {
	// Load is the fraction of the added load.
	Time, Load float64
	Motion
	// Sigma holds every stress: by the element's law where the deformation is
	// free, and as a reaction where it is fixed or prescribed.
	Sigma []float64
	// Force and Stress are what is applied from outside, weight apart.
	Force, Stress []float64
	// Moments are the parts of Force that change as their nodes turn.
	Moments []Moment
	// Target says where the fixed and prescribed variables must be. Its other entries mean nothing.
	Target Motion

	// ramp is the fraction of the initial load: forces, weight and preload.
	ramp float64
	past
	// across is the shift to a flank, in x and then in e, and empty unless the state straddles a singular position.
	across []float64
}

// Moment is a moment on the spatial orientation node whose coordinates start at Start.
type Moment struct {
	Start int
	// Fixed keeps its direction in space, and Body turns with the node.
	Fixed, Body r3.Vec
}

// Dual adds to force the four forces 2 (0, Fixed)∘λ + 2 λ∘(0, Body) on the Euler
// parameters. They are linear in lambda, through a skew-symmetric matrix.
func (mo Moment) Dual(lambda, force []float64) {
	l := r3.Vec{X: lambda[1], Y: lambda[2], Z: lambda[3]}
	sum := r3.Add(mo.Fixed, mo.Body)
	f := r3.Add(r3.Scale(lambda[0], sum), r3.Cross(r3.Sub(mo.Fixed, mo.Body), l))
	force[0] -= 2 * r3.Dot(sum, l)
	force[1] += 2 * f.X
	force[2] += 2 * f.Y
	force[3] += 2 * f.Z
}

// Rotation returns the small rotation, in global axes, that the change delta
// of the Euler parameters lambda stands for.
func Rotation(lambda, delta []float64) r3.Vec {
	l, d := r3.Vec{X: lambda[1], Y: lambda[2], Z: lambda[3]}, r3.Vec{X: delta[1], Y: delta[2], Z: delta[3]}
	return r3.Scale(2, r3.Add(r3.Sub(r3.Scale(lambda[0], d), r3.Scale(delta[0], l)), r3.Cross(l, d)))
}

// NewState returns the model in its initial configuration, at rest, at its start time.
func NewState(m *model.Model) *State {
	nx, ne := len(m.XClass), len(m.EClass)
	return &State{
		Time: m.Settings.StartTime, Motion: NewMotion(m), Target: NewMotion(m), ramp: 1, past: past{committed: Onset{Time: m.Settings.StartTime}},
		Sigma: make([]float64, ne), Force: make([]float64, nx), Stress: make([]float64, ne),
	}
}

// CopyFrom copies a state of the same model.
func (st *State) CopyFrom(src *State) {
	st.Time, st.Load, st.ramp = src.Time, src.Load, src.ramp
	st.Motion.CopyFrom(&src.Motion)
	st.Target.CopyFrom(&src.Target)
	copy(st.Sigma, src.Sigma)
	copy(st.Force, src.Force)
	copy(st.Stress, src.Stress)
	st.Moments = append(st.Moments[:0], src.Moments...)
	st.copyPast(&src.past)
	StraddleAs(st, src)
}

// Callbacks let a program supply motions and loads. Either may be nil.
type Callbacks struct {
	// Motion sets prescribed variables of target for time t, over what the model says.
	Motion func(t float64, target *Motion) error
	// Load adds to the applied forces and stresses, given the time, positions,
	// deformations and rates of st, which it must not modify.
	Load func(st *State, force, stress []float64) error
}

// Ramp returns the multiple of the initial load that a state carries: 1, except on the way to an equilibrium.
// It is no field, so that the State of the public API does not show it.
func Ramp(st *State) float64 { return st.ramp }

// SetRamp sets that multiple.
func SetRamp(st *State, ramp float64) { st.ramp = ramp }
