package model

import (
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
)

// Definition is a model as its author states it, unchecked. It uses the
// author's node and element numbers, and counts indices from 1. Build checks it.
type Definition struct {
	Origin   Origin
	Elements []ElementDef
	// Points are the initial positions (X); a position node without one lies at the origin.
	Points  []Values
	Classes []Classification
	// Divisions are made last, so all else is said of the whole beams.
	Divisions []DivisionDef

	// By element: the values of ESTIFF, EDAMP, EM and ESIG.
	Stiffness, Damping, ElementMass, Preload []Values
	// Beams holds sections, and what the newer beams need beside them.
	Beams BeamData
	// By node: the values of XM, XF and DELXF, and moments that turn with their node.
	NodeMass, Forces, AddedForces, BodyMoments []Values
	Gravity                                    r3.Vec
	Contact                                    ContactData

	// Motions give start values and rates to prescribed and dynamic DOFs.
	Motions []MotionDef
	// Excitations are forces and stresses that vary in time.
	Excitations []ExcitationDef
	Trajectory  []Segment

	// Inputs and Outputs are those of the state space. Nominals and References
	// are those of inverse dynamics.
	Inputs, Outputs, Nominals, References []PortDef
	// Probes are the pairs of nodes at which compliance is wanted.
	Probes []ProbeDef

	Settings Settings
	Drawing  Drawing

	// KinematicsOnly says that stiffness was left out on purpose.
	KinematicsOnly bool
	// Unread lists the node and element numbers in statements that a reader had
	// to drop. Build then fails in any case, but leaves out the problems that may
	// merely follow from that, so its list can be empty.
	Unread []int
}

// ElementDef places an element.
type ElementDef struct {
	Source    Source
	Number    int
	Type      *element.Type
	Nodes     []int
	Direction *r3.Vec
	Terms     element.Terms
	// RestLength is zero for an element that is unstretched at the start.
	RestLength float64
	// Tangent and EndTangent are those of a curved beam, as in element.Spec.
	Tangent, EndTangent *r3.Vec
}

// Values are numbers that belong to one node or element.
type Values struct {
	Source Source
	Number int
	Values []float64
}

// Quantity names a coordinate of a node, or a deformation of an element.
type Quantity struct {
	Deformation   bool
	Number, Index int
}

// Coordinate names coordinate index of a node.
func Coordinate(node, index int) Quantity { return Quantity{false, node, index} }

// Deformation names deformation index of an element.
func Deformation(element, index int) Quantity { return Quantity{true, element, index} }

// Classification gives a class to a quantity; Index 0 stands for all the
// independent ones of its node or element.
type Classification struct {
	Source Source
	Quantity
	Class Class
}

// MotionDef says how a prescribed DOF moves, or how a dynamic one starts.
// Several may name one quantity if they set different fields.
type MotionDef struct {
	Source Source
	Quantity
	// Class is what the quantity must be: Prescribed or Dynamic. Fixed accepts either.
	Class Class
	// Start is the value at time zero; nil keeps that of the initial configuration.
	Start              *float64
	Rate, Acceleration float64
	// Increment is added in the course of the load steps.
	Increment float64
	// Signal, if not nil, is added in the course of time.
	Signal Signal
}

// ExcitationDef applies a force to a coordinate or a stress to a deformation.
type ExcitationDef struct {
	Source Source
	Quantity
	// Moment makes Index, 1 to 3, a global axis of a moment on a spatial orientation node.
	Moment bool
	Signal Signal
}

// ProbeDef names a position node and an orientation node.
type ProbeDef struct {
	Source                Source
	Position, Orientation int
}

// Segment is one leg of a trajectory, from rest to rest.
type Segment struct {
	Source   Source
	Duration float64
	Steps    int
	Moves    []Move
	// Masses and Forces, by node, act during this segment only.
	Masses, Forces []Values
}

// Move takes a node or a deformation through a segment.
type Move struct {
	Source Source
	Kind   MoveKind
	// Number is a node, or for Deform an element, whose first deformation moves.
	Number int
	// To is the end position of Translate, and the global axis of a spatial Rotate.
	To r3.Vec
	// Amount is the angle of Rotate and the increment of Deform.
	Amount float64
	// RiseTime is the time taken to reach full speed; zero is half the duration.
	RiseTime float64
	Profile  Profile
}

// MoveKind says what a Move changes.
type MoveKind int

// The kinds of move.
const (
	Translate MoveKind = iota
	Rotate
	Deform
)

// Profile is the shape of the acceleration while a move gains or loses speed.
type Profile int

// The profiles, by their numbers in TRFRONT.
const (
	SineProfile        Profile = iota // half a sine wave
	SquaredSineProfile                // sin², whose jerk is continuous too
	ConstantProfile
)
