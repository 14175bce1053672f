// Package model holds the checked description of a mechanism: nodes, elements,
// classes, loads and settings. Build makes one from a Definition, which a Go
// program can fill without any text. A Model must not be modified once built,
// and may then be shared among goroutines.
//
// The vector x lists the coordinates node by node, and e the deformations
// element by element, both by ascending number. Layout gives the order of the files.
package model

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/contact"
)

// Model is a checked mechanism. Its count of DOFs need not be right: that is
// for an analysis to judge, or to explain.
type Model struct {
	Origin   Origin
	Nodes    []Node
	Elements []Element
	// X0 is the initial configuration.
	X0 []float64
	// XClass and EClass give the class of each entry of x and e.
	XClass, EClass []Class

	Masses      []Mass
	Loads       []Load
	Gravity     r3.Vec
	Excitations []Excitation
	// Motions has one entry for each prescribed DOF, and for each dynamic DOF
	// that is given a start value or rate.
	Motions    []Motion
	Trajectory []Segment

	// Ports are in the order of their vectors.
	Inputs, Outputs, Nominals, References []Port
	Probes                                []Probe

	// hingeSources is nil in a model without softening hinges.
	hingeSources map[hingeOf]Source

	// Contact is nil in a model without any. It is opaque.
	Contact     *contact.Scene
	contactData *ContactData

	Settings Settings
	Drawing  Drawing
	// Warnings are about input that runs, but may not mean what its author meant.
	Warnings Problems
	// Notes say what was chosen for the author, or passed over without harm.
	Notes Problems

	// Divisions lists the beams that are computed in pieces, by ascending number.
	Divisions []Division
	// whole is the model before that, or nil. lastNode is the highest node number that its author names.
	whole    *Model
	lastNode int
}

// Node is a group of coordinates.
type Node struct {
	Number int
	Kind   element.NodeKind
	// Start is the place of its first coordinate in x.
	Start int
}

// Of returns the node's part of a vector that is ordered as x.
func (n Node) Of(x []float64) []float64 { return x[n.Start : n.Start+n.Kind.Size()] }

// Element is an element with its connections.
type Element struct {
	element.Element
	Source Source
	Number int
	// Nodes are indices into Model.Nodes, and Coordinates places in x.
	Nodes, Coordinates []int
	// Its deformations are Count entries of e, from Start on.
	Start, Count int
}

// Of returns the element's part of a vector that is ordered as e.
func (el *Element) Of(e []float64) []float64 { return e[el.Start : el.Start+el.Count] }

// Class says what determines a coordinate or a deformation.
type Class uint8

// The classes. A coordinate is calculable and a deformation fixed, unless declared otherwise.
const (
	Fixed      Class = iota // a support, or a rigid deformation
	Calculable              // follows from the DOFs
	Prescribed              // a DOF with a given motion
	Dynamic                 // a DOF that follows from the equations of motion
)

func (c Class) String() string {
	return [...]string{"fixed", "calculable", "prescribed", "dynamic"}[c]
}

// Variable is a place in x, or in e.
type Variable struct {
	Deformation bool
	Index       int
}

// Pick returns the variable's entry of x or of e.
func (v Variable) Pick(x, e []float64) float64 {
	if v.Deformation {
		return e[v.Index]
	}
	return x[v.Index]
}

// Mass is an inertia lumped at a node, an index into Model.Nodes.
type Mass struct {
	element.Inertia
	Node   int
	Values []float64
}

// Load is a force on a node, an index into Model.Nodes. It is Initial at first,
// and Initial + Added after the last load step. Both have the length that Kind says.
type Load struct {
	Node           int
	Kind           LoadKind
	Initial, Added []float64
}

// LoadKind says what the values of a Load are.
type LoadKind int

// The kinds of load.
const (
	DualLoad    LoadKind = iota // one value dual to each coordinate of the node
	FixedMoment                 // three components on a spatial orientation node, fixed in space
	BodyMoment                  // three components that turn with the node
)

// Excitation is a force on a coordinate, or a stress in a deformation, that
// varies in time. A stress acts as a spring's does: a positive one shortens.
type Excitation struct {
	Variable
	// Axis, unless zero, makes this a moment about a global axis, on the
	// spatial orientation node whose first coordinate is the Variable.
	Axis   r3.Vec
	Signal Signal
}

// Motion is q = Start + Rate t + ½ Acceleration t² + Signal(t) + λ Increment, at
// the fraction λ of the added load. Outside Signal, t counts from Settings.StartTime.
// For a dynamic DOF only Start and Rate count.
type Motion struct {
	Variable
	Start, Rate, Acceleration, Increment float64
	Signal                               Signal
}

// Signal is a function of time.
type Signal interface {
	// At returns the value with its first and second derivative. At a jump it
	// returns the limit from the right.
	At(t float64) (value, rate, acceleration float64)
}

// Piecewise is a Signal that is smooth only between certain times.
type Piecewise interface {
	// Breaks returns the times, ascending, at which an integrator must stop.
	Breaks() []float64
}

// Probe is a position and an orientation node, as indices into Model.Nodes.
type Probe struct{ Position, Orientation int }

// Planar reports whether the model lies in the xy-plane.
func (m *Model) Planar() bool { return m.Nodes[0].Kind.IsPlanar() }

// NodeIndex finds a node by its number.
func (m *Model) NodeIndex(number int) (int, bool) {
	return slices.BinarySearchFunc(m.Nodes, number, func(n Node, number int) int { return n.Number - number })
}

// ElementIndex finds an element by its number.
func (m *Model) ElementIndex(number int) (int, bool) {
	return slices.BinarySearchFunc(m.Elements, number, func(el Element, number int) int { return el.Number - number })
}

// Owner returns the index of the node or the element that holds a variable.
func (m *Model) Owner(v Variable) int {
	var next int
	if v.Deformation {
		next, _ = slices.BinarySearchFunc(m.Elements, v.Index+1, func(el Element, at int) int { return el.Start - at })
	} else {
		next, _ = slices.BinarySearchFunc(m.Nodes, v.Index+1, func(n Node, at int) int { return n.Start - at })
	}
	return next - 1
}

// Find returns the place of a quantity, if the model has it.
func (m *Model) Find(q Quantity) (Variable, bool) {
	start, count := 0, 0
	if q.Deformation {
		if i, ok := m.ElementIndex(q.Number); ok {
			start, count = m.Elements[i].Start, m.Elements[i].Count
		}
	} else if i, ok := m.NodeIndex(q.Number); ok {
		start, count = m.Nodes[i].Start, m.Nodes[i].Kind.Size()
	}
	return Variable{q.Deformation, start + q.Index - 1}, 1 <= q.Index && q.Index <= count
}

// Quantity returns a variable in its author's numbers.
func (m *Model) Quantity(v Variable) Quantity {
	i := m.Owner(v)
	if v.Deformation {
		return Deformation(m.Elements[i].Number, v.Index-m.Elements[i].Start+1)
	}
	return Coordinate(m.Nodes[i].Number, v.Index-m.Nodes[i].Start+1)
}

// Class returns the class of a variable.
func (m *Model) Class(v Variable) Class {
	if v.Deformation {
		return m.EClass[v.Index]
	}
	return m.XClass[v.Index]
}

// WithClasses returns a copy of the model in which some variables have another class.
func (m *Model) WithClasses(classes map[Variable]Class) *Model {
	changed := *m
	changed.XClass, changed.EClass = slices.Clone(m.XClass), slices.Clone(m.EClass)
	for v, class := range classes {
		if v.Deformation {
			changed.EClass[v.Index] = class
		} else {
			changed.XClass[v.Index] = class
		}
	}
	return &changed
}

func (q Quantity) String() string {
	if q.Deformation {
		return fmt.Sprintf("deformation %d of element %d", q.Index, q.Number)
	}
	if q.Number > MaxNodeNumber {
		return fmt.Sprintf("inner unknown %d", q.Number-MaxNodeNumber)
	}
	return fmt.Sprintf("coordinate %d of node %d", q.Index, q.Number)
}
