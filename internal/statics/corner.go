package statics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/equations"
	"spacar/internal/history"
	"spacar/model"
)

// The path of a model with history has corners, where something starts or stops to flow. It may even
// turn back there, as when a hinge softens. And its steps must be short enough for the history.

const (
	// smoothTurn and straightTurn are cosines of the tangent's turn in a step. Half of a step that is not smooth, on a curve, is not straight.
	smoothTurn, straightTurn = 0.96, 0.995
	// A corner is located to this part of the step that met it.
	cornerWidth = 1e-7
	// The step from a corner may open a hinge by this part of its whole way.
	openingAtCorner = 0.01
)

// turn returns that cosine for the trial.
func (p *Path) turn() float64 { return p.inner(p.here.dx, p.here.dLoad, p.trial.dx, p.trial.dLoad) }

// seekCorner looks between the trial, which is straight ahead, and twice as far, which was not found or not smooth.
// It leaves the trial just before the corner, or at a smooth station if there is none, and returns the step that passes the corner.
func (p *Path) seekCorner(ctx context.Context) (beyond float64, err error) {
	low, high := p.step, 2*p.step
	for high-low > cornerWidth*p.step {
		middle := (low + high) / 2
		failure, err := p.try(ctx, middle)
		switch {
		case err != nil:
			return 0, err
		case failure != nil || p.turn() <= smoothTurn:
			high = middle
		case p.turn() <= straightTurn:
			p.step = middle
			return 0, nil
		default:
			low = middle
		}
	}
	p.step = low
	_, err = p.try(ctx, low)
	return 4 * (high - low), err
}

// roundCorner gives a committed station the tangent of the laws a little beyond it, in the sense in which they go on to flow.
func (p *Path) roundCorner(at *station, beyond float64) (Critical, error) {
	s, before := p.s, at.dLoad
	if s.Status().Opening > 0 {
		beyond = max(beyond, 10*cornerWidth*p.longest)
	}
	err := p.lookBeyond(at, beyond)
	// What flowed up to the corner may stop as a hinge softens. That shows along the new tangent, in the sense that opens the hinge.
	for try := 0; err == nil && s.Status().Opening > 0 && try < 3; try++ {
		if err = p.probe(at, beyond); err == nil && s.Status().Opening == 0 {
			floats.Scale(-1, at.dx)
			at.dLoad = -at.dLoad
			err = p.probe(at, beyond)
		}
		// The very short ways at both ends of its softening belong to the corner.
		for err == nil && s.Status().Poised && beyond < p.longest {
			beyond *= 2
			err = p.probe(at, beyond)
		}
		if err == nil {
			err = p.lookBeyond(at, beyond)
		}
	}
	if at.dLoad*before < 0 {
		return LimitPoint, err
	}
	return Regular, err
}

// probe surveys the spare station some way along a tangent, without finding its equilibrium.
func (p *Path) probe(at *station, beyond float64) error {
	p.spare.CopyFrom(at.State)
	p.predict(p.spare.State, at, beyond)
	return p.survey(&p.spare, at)
}

func (p *Path) lookBeyond(at *station, beyond float64) error {
	s, probe := p.s, &p.spare
	if err := p.probe(at, beyond); err != nil {
		return err
	}
	if s.static.Flow(at.dx, probe.dx) < 0 {
		floats.Scale(-1, probe.dx)
		probe.dLoad = -probe.dLoad
	}
	copy(at.dx, probe.dx)
	at.dLoad, at.negatives = probe.dLoad, probe.negatives
	return nil
}

// landOnYield shortens the step to end where the first fibre yields, if the trial lies beyond that.
func (p *Path) landOnYield(ctx context.Context) error {
	low, lowUsage := 0.0, equations.CommittedUsage(p.here.State)
	if equations.FirstYield(p.here.State) != nil || lowUsage > 1-yieldMargin {
		return nil
	}
	high := p.step
	highUsage, _ := p.s.Usage(p.trial.State)
	for try := 0; try < 30 && highUsage > 1+yieldMargin; try++ {
		if p.step = low + (high-low)*(1-yieldMargin/2-lowUsage)/(highUsage-lowUsage); try%3 == 2 {
			p.step = (low + high) / 2
		}
		if failure, err := p.try(ctx, p.step); err != nil || failure != nil {
			p.step = high
			_, err = p.try(ctx, high)
			return err
		}
		switch usage, _ := p.s.Usage(p.trial.State); {
		case math.Abs(usage-1) < yieldMargin:
			return nil
		case usage < 1:
			low, lowUsage = p.step, usage
		default:
			high, highUsage = p.step, usage
		}
	}
	return nil
}

// missesHistory reports whether the step to the trial is too long for the laws that flow in it.
func (p *Path) missesHistory(ctx context.Context) (bool, error) {
	if status := p.s.Status(); status.Stride > 1 && !(p.onCritical && status.Opening < openingAtCorner && p.trial.negatives == p.here.negatives) {
		return true, nil
	}
	if !p.s.Status().Flows || p.step < 1e-4*p.longest {
		return false, nil
	}
	p.trial, p.spare = p.spare, p.trial
	failure, err := p.try(ctx, p.step/2)
	p.trial, p.spare = p.spare, p.trial
	if err != nil || failure != nil {
		return true, err
	}
	p.s.Commit(p.spare.State)
	return !(p.s.PathError(p.here.State, p.spare.State, p.trial.State) <= pathTolerance), nil
}

// IsSpent reports whether broken hinges have left a mechanism, in which the path would go on for ever without load.
func IsSpent(p *Path) bool {
	// The trial holds the station before.
	const nothing = 1e-8
	return math.Abs(p.here.Load) <= nothing && math.Abs(p.trial.Load) <= nothing && HasBroken(p.s.Model(), p.here.State)
}

// HasBroken reports whether a hinge has lost all its strength.
func HasBroken(m *model.Model, st *equations.State) bool {
	for i := range m.Elements {
		if record := equations.RecordOf(st, i); record != nil && slices.ContainsFunc(record.Spots, func(s history.Spot) bool { return s.Broken }) {
			return true
		}
	}
	return false
}
