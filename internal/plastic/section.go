package plastic

import (
	"spacar/internal/history"
	"spacar/internal/profile"
)

// A Section is the inelastic law of a unit length of a member. Any number of members and goroutines share one.
//
// It has coordinates of its own, for strain d and force Q alike, such that Q = d − p for the inelastic strain p.
// Where its elastic stiffness is the identity in them, d is the true strain. But only p leaves the section,
// and a member has its own elasticity, so a rigid-plastic law may choose any scale.
type Section interface {
	// Loads has a row for each coordinate: its force for a unit of each resultant, with the shear forces at the shear centre.
	Loads() []profile.Resultants
	// Flow writes p. Unless that stays as it was, it reports true and writes the symmetric matrix ∂p/∂d.
	Flow(in *Trial, p, tangent []float64) bool
	// Usage returns the largest ratio of an elastic trial stress to the strength.
	Usage(in *Trial) float64
	// Exceeds reports whether that is above 1, which may be quicker to tell.
	Exceeds(in *Trial) bool
	// Commit returns the past for the next step, which starts with p, and says what it found.
	// It does not modify in.Past, and returns that if nothing has changed.
	Commit(in *Trial, found *Findings) []float64
	Traits() Traits
}

// Traits say whether a section starts under stress, whether its law depends on time, and whether it gains or loses strength as it flows.
type Traits struct{ Stressed, Viscous, Hardens, Softens bool }

// A Trial is the end of a step, as one section sees it.
type Trial struct {
	// Past is nil until the section has one.
	Past   []float64
	Strain []float64
	// Duration is +Inf in statics.
	Duration float64
	// Still forbids flow, for the law of unloading.
	Still bool
	// Heat is nil in a member without a temperature.
	Heat *Heat
	// spare is working storage of the section.
	spare [maxCoordinates]float64
	// Elastic is set by a Flow whose p changes by heat alone.
	Elastic bool
	// Opening, Stride and Poised are set by the Flow of a hinge, as in history.Status. Level asks it for a tangent that does not soften.
	Opening, Stride float64
	Poised, Level   bool
}

// Heat is a rise of temperature: that at the centroid, and its slopes along y′ and z′.
type Heat [3]float64

// Findings are those of a unit length.
type Findings struct {
	// Locked is the elastic energy beyond ½ Q·Q, counted from the start.
	Locked, Dissipated float64
	// Strain is the largest equivalent plastic strain, and Peak the highest stress, if HasFibres.
	Strain    float64
	Peak      history.Peak
	HasFibres bool
	// Broken says that no strength is left.
	Broken bool
}
