// Package history is the seam between the engine and the laws whose stress depends on the path.
//
// What a law has committed is a Record, which is never changed. A state holds one pointer for each element, so
// copying it is cheap however many fibres there are, and a failed step is rolled back by dropping its state.
package history

// A Law is an element with a history. Its plain law is that of its first, elastic response, with all its damping.
type Law interface {
	NewTracker() Tracker
}

// A Tracker solves one element's law, for one goroutine at a time. It keeps its last
// solution, as an answer to the same question and as the first guess for the next.
type Tracker interface {
	// Advance writes the stress at the end of a step, or NaN if it finds none. The other methods speak of that solution.
	// A step that changes nothing gives the stress that was committed, and the tangent of unloading.
	Advance(w *Scratch, step Step, sigma []float64) Status
	// Tangent writes the symmetric matrices ∂σ/∂e and, unless that is nil, ∂σ/∂ė.
	Tangent(stiffness, damping []float64)
	// Firmness returns the second-order work of the material for a change of the deformations, and what that is in an elastic one.
	Firmness(w *Scratch, change []float64) (actual, elastic float64)
	// Usage returns the largest ratio of an elastic trial stress to the strength, and the fraction of the length at which that is.
	Usage() (ratio, along float64)
	// Commit returns the record from which the next step starts. That of an element which is as new may be nil.
	Commit(w *Scratch) *Record
}

// A Step is the straight way from a record to a trial state. Its slices are not modified, nor kept.
type Step struct {
	From *Record
	// E and Rate are the deformations and their rates at the end.
	E, Rate []float64
	// Duration is the time since the record was committed. It is +Inf in statics.
	Duration float64
	// Ramp and Load are the multiples of the initial and of the added load.
	Ramp, Load float64
	Care       Care
	// Level asks for a tangent in which no hinge softens.
	Level bool
}

// Care says what kind of answer is wanted.
type Care int

// The kinds of answer.
const (
	Exact Care = iota
	// Rough may be one step of Newton's method short, for a caller that iterates too.
	Rough
	// Elastic forbids flow, for a caller that looks for the first yield. A law without a Usage ignores that.
	Elastic
)

// Status says what an element does at the end of a step.
type Status struct {
	// Flows says that its history changes, and Unstable that it would buckle or snap between its held ends.
	Flows, Unstable bool
	// Hardens says that it may gain strength as it flows, and Heated that it has a temperature, which changes with the loads.
	Hardens, Heated bool
	// Rough says that the answer is.
	Rough bool
	// Opening is the most that a softening hinge opens in the step, as a part of its way to breaking. Stride is
	// that over what it may: a longer step could pass the moment at which one hinge opens and relieves the others.
	Opening, Stride float64
	// Poised says that a hinge opens, but has yet to lose strength, or has next to none left.
	Poised bool
}

// Scratch is working storage. The zero value is ready for use.
type Scratch struct {
	Reals []float64
	Ints  []int
}

// A Record is an element's past, with what users want to know of it.
type Record struct {
	// E holds the deformations.
	E []float64
	// Own and Blocks are the law's. Blocks that do not change are shared with the record before.
	Own    []float64
	Blocks [][]float64
	// Work is the energy that is stored, plus Dissipated.
	Work float64
	// Dissipated is the plastic work, hardening included, and that of fracture. Spots divides it along the element.
	Dissipated float64
	Spots      []Spot
	// Set holds the deformations that remain without stress.
	Set []float64
	// Strain is the largest equivalent plastic strain, summed over the path, of any fibre.
	Strain float64
	// Peak is the highest stress. It is nil for a law without fibres.
	Peak *Peak
}

// A Spot is a section, at a fraction of the length from p.
type Spot struct {
	Along, Dissipated float64
	// Strain and VonMises are the largest of its fibres.
	Strain, VonMises float64
	// Hinge says that the section has no length, and Broken that it has lost all strength.
	Hinge, Broken bool
}

// A Peak is a von Mises stress with its place, from the centroid, and its material's number.
type Peak struct {
	VonMises, Along, Y, Z float64
	Material              int
	// Stress holds σxx, τxy and τxz.
	Stress [3]float64
}
