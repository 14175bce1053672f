package model

import (
	"fmt"
	"math"
	"slices"

	"spacar/element"
	"spacar/internal/vec"
)

// The limits of a model.
const (
	MaxNodeNumber    = 1_000_000
	MaxElementNumber = 200_000
	MaxElements      = 100_000
	// MaxSteps bounds the time steps, and the load steps.
	MaxSteps = 10_000_000
	// MaxMagnitude bounds every value, so that products of a few stay finite.
	MaxMagnitude = 1e60
)

// Build checks a definition and returns its model, or an error of type
// Problems. It judges neither the count of DOFs nor anything that depends on
// the analysis. The model shares the definition's slices.
func Build(def Definition) (*Model, error) {
	b := builder{def: &def, unread: map[int]bool{}, failed: len(def.Unread) > 0}
	b.m = &Model{Origin: def.Origin, Gravity: def.Gravity, Settings: def.Settings, Drawing: def.Drawing}
	for _, number := range def.Unread {
		b.unread[number] = true
	}
	if b.connect() {
		b.placeNodes()
		b.buildElements()
		b.placeSlopes()
		b.addInnerNodes()
		b.classify()
		b.checkLooseNodes()
		b.addMasses()
		b.addLoads()
		b.addMotions()
		b.addExcitations()
		b.addTrajectory()
		b.addPorts()
		b.checkSettings()
		b.checkANCF()
		if !b.failed {
			b.m.chooseANCFDOFs()
		}
		b.checkStiffness()
		b.checkLeaves()
		b.checkRods()
		b.checkFibreBeams()
		b.noteCuts()
		if b.rankHinges(); def.Divisions == nil {
			b.checkHinges()
		}
		b.notePlates()
		b.checkInertias()
		b.noteDefaultDirections()
		b.addContact()
	}
	if b.failed {
		return nil, b.errors.Capped()
	}
	b.m.Warnings, b.m.Notes = b.warnings.Capped(), b.notes.Capped()
	if def.Divisions != nil {
		return b.m.Divided(def.Divisions...)
	}
	return b.m, nil
}

// builder carries on after a fault, so that one pass finds them all.
type builder struct {
	def *Definition
	m   *Model

	// nodeAt and elementAt give, by number, the index in the model plus one.
	nodeAt, elementAt []int32
	// nodes and elements run beside those of the model.
	nodes    []nodeFacts
	elements []*ElementDef

	unread                  map[int]bool
	errors, warnings, notes Problems
	failed                  bool
}

type nodeFacts struct {
	// first is where the node first occurs.
	first Source
	// point is its X, or nil.
	point    *Values
	attached bool
}

// collected bounds the problems that are kept before they are sorted and capped.
const collected = 10 * MaxProblems

func (b *builder) fail(at Source, advice, format string, args ...any) {
	b.failed = true
	b.collect(&b.errors, at, advice, format, args...)
}

func (b *builder) warn(at Source, advice, format string, args ...any) {
	b.collect(&b.warnings, at, advice, format, args...)
}

func (b *builder) note(at Source, advice, format string, args ...any) {
	b.collect(&b.notes, at, advice, format, args...)
}

func (b *builder) collect(list *Problems, at Source, advice, format string, args ...any) {
	if len(*list) < collected {
		*list = append(*list, b.def.Origin.Problem(at, fmt.Sprintf(format, args...), advice))
	}
}

// before names an earlier place in a message.
func before(at Source) string {
	if at.Line == 0 {
		return "before"
	}
	return fmt.Sprintf("at line %d", at.Line)
}

func indexOf(table []int32, number int) (int, bool) {
	if number < 0 || number >= len(table) {
		return -1, false
	}
	return int(table[number]) - 1, table[number] > 0
}

// node returns the index of a node, or reports that there is none.
func (b *builder) node(at Source, number int) (int, bool) {
	i, ok := indexOf(b.nodeAt, number)
	if !ok && !b.unread[number] {
		b.fail(at, "A node exists once an element or an X names it. Check the number.", "node %d is not defined", number)
	}
	return i, ok
}

// element returns the index of an element, or reports that there is none.
func (b *builder) element(at Source, number int) (int, bool) {
	i, ok := indexOf(b.elementAt, number)
	if !ok && !b.unread[number] {
		b.fail(at, "Define the element, or check the number.", "element %d is not defined", number)
	}
	return i, ok
}

// span returns the entries of x or e that belong to a quantity's node or element.
func (b *builder) span(at Source, q Quantity) (start, count int, ok bool) {
	if q.Deformation {
		if i, ok := b.element(at, q.Number); ok {
			return b.m.Elements[i].Start, b.m.Elements[i].Count, true
		}
	} else if i, ok := b.node(at, q.Number); ok {
		return b.m.Nodes[i].Start, b.m.Nodes[i].Kind.Size(), true
	}
	return 0, 0, false
}

// variable finds a quantity, or reports why there is none.
func (b *builder) variable(at Source, q Quantity) (Variable, bool) {
	start, count, ok := b.span(at, q)
	if ok && (q.Index < 1 || q.Index > count) {
		b.fail(at, fmt.Sprintf("Use an index from 1 to %d.", count), "there is no %v", q)
		ok = false
	}
	return Variable{q.Deformation, start + q.Index - 1}, ok
}

// kindOf returns the kind of a node that exists.
func (b *builder) kindOf(number int) element.NodeKind { return b.m.Nodes[b.nodeAt[number]-1].Kind }

// finite reports values that are not numbers, or beyond all use.
func (b *builder) finite(at Source, values ...float64) bool {
	for _, v := range values {
		if !(math.Abs(v) <= MaxMagnitude) {
			b.fail(at, "Check the value and its unit.", "%g is not a finite number within the limit of ±%g", v, MaxMagnitude)
			return false
		}
	}
	return true
}

// fit returns n values, filled with zeros, and reports any further one that is not zero.
func (b *builder) fit(v Values, n int, what string) []float64 {
	if b.finite(v.Source, v.Values...) && len(v.Values) > n && vec.AnyNonZero(v.Values[n:]) {
		b.fail(v.Source, "Remove the extra values, or check the node number.",
			"the %s of %v node %d has %d values, and takes at most %d", what, b.kindOf(v.Number), v.Number, len(v.Values), n)
	}
	fitted := make([]float64, n)
	copy(fitted, v.Values)
	return fitted
}

func (b *builder) checkSettings() {
	s, g := &b.m.Settings, b.m.Gravity
	b.finite(Source{}, slices.Concat(s.IntegratorParameters, []float64{g.X, g.Y, g.Z, s.StartTime}, s.LoadPath)...)
	amounts := []float64{s.Duration, s.Step, s.AbsoluteError, s.RelativeError, s.Tolerance}
	counts := []int{s.TimeSteps, s.LoadSteps, s.InitialSteps, s.Iterations}
	if s.ArcLength != nil {
		amounts, counts = append(amounts, s.ArcLength.FirstStep), append(counts, s.ArcLength.Steps)
	}
	if b.finite(Source{}, amounts...) && slices.Min(amounts) < 0 {
		b.fail(Source{}, "", "a duration, step or tolerance in the settings is negative")
	}
	if slices.Min(counts) < 0 || slices.Max(counts) > MaxSteps || s.LoadSteps*len(s.LoadPath) > MaxSteps {
		b.fail(Source{}, "", "a number of steps in the settings lies outside 0 to %d", MaxSteps)
	}
	if s.Integrator < Radau || s.Integrator > Bathe {
		b.fail(Source{}, "", "there is no integrator %d", int(s.Integrator))
	}
	if s.KinematicStart < KinematicStartAuto || s.KinematicStart > KinematicStartOff {
		b.fail(Source{}, "", "there is no choice %d of the kinematic start", int(s.KinematicStart))
	}
}
