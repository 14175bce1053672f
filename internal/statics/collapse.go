package statics

import (
	"math"
	"slices"

	"spacar/internal/equations"
	"spacar/internal/history"
)

// At large rotation a mechanism may carry any load, as its arms shorten. So a collapse is told by the stiffness of the material.
const (
	// A structure under forces is a mechanism once its material has less than noFirmness of its
	// stiffness left, or less than littleFirmness while its change of shape carries more than that.
	// Without hardening, hingeFirmness stands for little: what is left then is the elastic core of its hinges.
	noFirmness, littleFirmness, hingeFirmness = 1e-4, 1e-3, 2e-2
)

// A ceiling is the least fraction of the way at which a march has met a mechanism. The stiffness
// of a few fibres comes and goes, so a later step that finds some left must not pass it.
type ceiling struct {
	at     float64
	hinges []equations.Hinge
}

// Buckles reports whether a collapse is a limit point, at which the structure is no mechanism yet.
func Buckles(e Effort) bool { return e.buckles }

// commitFirm commits the equilibrium at a fraction of the way, and returns the material's firmness on the step to it, or 0 for a mechanism.
func (m *march) commitFirm(from *equations.State, fraction float64, status history.Status) float64 {
	s := m.s
	f := s.static.Firmness(from, m.end)
	s.Commit(m.end)
	firmness, little := f.Tangent, littleFirmness
	if !status.Hardens {
		if little = hingeFirmness; firmness < little {
			firmness = min(firmness, f.Secant)
		}
	}
	// An elastic part that the same load bends elsewhere counts in those. The flow's own stiffness does not have it: by
	// virtual work, its second-order work is the plastic work times the relative rise of the load.
	own := relativeRise(from, m.end) * (equations.Dissipation(m.end) - equations.Dissipation(from)) / f.Work
	hidden := !status.Heated && own > 0 && max(f.Flowing, own/f.Share) < little && own < 2*f.Geometric
	if firmness < noFirmness || firmness < min(little, f.Geometric) || hidden {
		m.ceiling = ceiling{fraction, s.Mechanism(from, m.end)}
		return 0
	}
	return firmness
}

// relativeRise returns that of the added load between two states or, if that stays, of the initial one.
func relativeRise(from, to *equations.State) float64 {
	if to.Load != from.Load {
		return 1 - from.Load/to.Load
	}
	return 1 - equations.Ramp(from)/equations.Ramp(to)
}

// giveUp puts the state back, and explains the failure to get beyond it. That is a collapse if the structure is yielding under forces.
func (m *march) giveUp(f *equations.Failure) *equations.Failure {
	s, driven := m.s, m.isDriven()
	var hinges []equations.Hinge
	switch {
	case f.Cause == equations.Collapse:
		hinges = m.ceiling.hinges
	case f.Cause == equations.SingularPosition || f.Cause == equations.BeyondTheory && (driven || m.firmness > hingeFirmness):
	case m.flowing:
		hinges = s.Mechanism(m.before, m.start)
	}
	m.end.CopyFrom(m.start)
	if hinges == nil && (f.Cause != equations.BeyondTheory || !driven) {
		// A law that softens, or a whole beam without hardening, ends the path as soon as its strength is reached.
		s.Deform(m.end)
		if usage, at := s.Usage(m.end); usage > 1-10*yieldMargin && !m.flowing {
			hinged := s.Model().Elements[at.Element].Describe().Spec.Inelastic.HasHinges()
			hinges = []equations.Hinge{{Element: at.Element, Along: at.Along, Share: 1, Spread: (at.Along == 0.5 || f.Cause == equations.BeyondTheory) && !hinged}}
		}
	}
	if hinges == nil && f.Cause != equations.Collapse {
		return s.explain(m.end, f)
	}
	if driven && f.Cause != equations.Collapse {
		why := "it buckles or snaps as it yields: "
		if m.opening {
			why = "it snaps back, as it gives up more elastic energy than its softening takes: "
			hinges = slices.DeleteFunc(hinges, func(h equations.Hinge) bool { return !softens(m.start, h) })
		}
		return &equations.Failure{Cause: equations.Instability, Detail: why + s.DescribeMechanism(hinges)}
	}
	m.effort.mechanism = &hinges
	m.effort.buckles = f.Cause != equations.Collapse && m.flowing && !m.opening && m.firmness > hingeFirmness
	return &equations.Failure{Cause: equations.Collapse, Detail: s.DescribeMechanism(hinges)}
}

// softens reports whether a softening hinge has opened at a place that flows.
func softens(st *equations.State, at equations.Hinge) bool {
	record := equations.RecordOf(st, at.Element)
	return record != nil && slices.ContainsFunc(record.Spots, func(s history.Spot) bool {
		return s.Hinge && s.Dissipated > 0 && math.Abs(s.Along-at.Along) < 0.25
	})
}
