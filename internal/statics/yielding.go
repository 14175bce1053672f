package statics

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/equations"
	"spacar/internal/history"
	"spacar/internal/vec"
)

// Laws with history make a state depend on the steps that led to it. So their path is taken in pairs of
// half steps, as short as its error asks, and one of which ends where the first fibre yields. States that a
// caller wants on the way are side steps from it, and so change nothing in what follows.

const (
	// pathTolerance bounds a pair's equations.PathError.
	pathTolerance = 1e-3
	// A step may pass the first yield by this part of the strength.
	yieldMargin = 1e-4
	// A pair whose middle lies off that of its ends by this part of their distance may hold a jump.
	lopsided = 0.35
	// No step is cut below contactStep for friction or for its stride, as a part that only a contact holds jumps to it under any load.
	contactStep = 1e-4
	// A hinge that opens by this part of its whole way in one half step may have snapped.
	suddenOpening = 0.05
)

// A march is a path with history in progress. It does not hold its loadPath, which would then be allocated for all models.
type march struct {
	s      *Solver
	how    pathOptions
	effort Effort
	// start, middle and end are the states of the pair at hand, and before is the middle of the last, lastHalf earlier.
	before, start, middle, end, side *equations.State
	lastHalf                         float64
	// flowing and stable describe start, and firmness is the material's on the way to it.
	flowing, stable bool
	firmness        float64
	// opening says that a softening hinge opens on the way to start.
	opening bool
	// shortest says that the pair at hand cannot be cut, and ideal is the length that the last one's error asked for.
	shortest bool
	ideal    float64
	ceiling  ceiling
	// visited counts the stops that are done, and reported is the effort up to the last.
	visited  int
	reported Effort
}

// A verdict on a pair says how long the next should be beside it, or why it failed and how much shorter to try.
type verdict struct {
	factor  float64
	failure *equations.Failure
}

func refused(cause equations.Cause, factor float64) verdict {
	return verdict{factor, &equations.Failure{Cause: cause}}
}

// march is follow for a model with history.
func (s *Solver) march(ctx context.Context, st *equations.State, along loadPath, how pathOptions) (Effort, error) {
	for len(s.marching) < 4 {
		s.marching = append(s.marching, equations.NewState(s.Model()))
	}
	m := &march{s: s, how: how, end: st, before: s.marching[0], start: s.marching[1], middle: s.marching[2], side: s.marching[3], stable: true, firmness: 1}
	m.ceiling.at = math.Inf(1)
	effort, step, toYield, grow := &m.effort, 1.0, math.Inf(1), true
	if equations.FirstYield(st) != nil && how.watch {
		step = 0.25
	}
	for effort.Reached < 1 {
		m.start.CopyFrom(st)
		least := relativeStep * max(effort.Reached, smallestStep)
		room := m.ceiling.at - effort.Reached
		if room < 4*least {
			failure := m.giveUp(&equations.Failure{Cause: equations.Collapse})
			return m.sinceReport(), failure
		}
		next := effort.Reached + min(step, max(toYield, least), 0.7*room)
		if next > 1-1e-12 {
			next = 1
		}
		length := next - effort.Reached
		m.shortest = length < 4*least
		v, err := m.pair(ctx, along, next)
		if err == nil && v.failure == nil {
			v, err = m.visitStops(ctx, along, next, v)
		}
		if err == nil && v.failure == nil {
			if equations.FirstYield(m.start) == nil && equations.FirstYield(st) != nil {
				step = min(step, max(next/4, branchStep))
			}
			toYield = m.accept(next)
			if !grow {
				v.factor = min(v.factor, 1)
			}
			step, grow = max(length*v.factor, min(step, step*v.factor)), true
			continue
		}
		if err == nil {
			effort.Cuts++
			step, grow = length*max(v.factor, 1e-3), false
			if !m.shortest {
				step = max(step, 2*least)
			}
			if step < least || effort.Steps+effort.Cuts > maxAttempts {
				failure := m.giveUp(v.failure)
				return m.sinceReport(), failure
			}
		}
		if st.CopyFrom(m.start); err != nil {
			return m.effort, err
		}
	}
	return m.sinceReport(), nil
}

// accept goes on from the pair at hand, and returns how far off the first yield seems.
func (m *march) accept(next float64) float64 {
	m.lastHalf = (next - m.effort.Reached) / 2
	m.effort.Steps, m.effort.Reached = m.effort.Steps+2, next
	m.before.CopyFrom(m.middle)
	usage := equations.CommittedUsage(m.end)
	if rise := usage - equations.CommittedUsage(m.middle); equations.FirstYield(m.end) == nil && rise > 0 {
		return m.lastHalf * (1 + yieldMargin/2 - usage) / rise
	}
	return math.Inf(1)
}

// pair takes both half steps to the fraction next. If it is the shortest, only a failure to find an equilibrium, or a mechanism, refuses it.
func (m *march) pair(ctx context.Context, along loadPath, next float64) (verdict, error) {
	s, st, shortest := m.s, m.end, m.shortest
	length := next - m.effort.Reached
	half := length / 2
	if m.flowing {
		m.guess(st, m.before, -half/m.lastHalf)
	}
	var flowing, stable bool
	var status history.Status
	firmness := 1.0
	for i, from := range [2]*equations.State{m.start, m.middle} {
		elastic, usage := equations.FirstYield(st) == nil && !shortest, 0.0
		equations.KeepElastic(st, elastic)
		fraction := next - float64(1-i)*half
		try, err := m.solve(ctx, along, st, from, fraction)
		if err == nil && try.failure != nil && m.opening {
			st.CopyFrom(from)
			s.static.Level(true)
			try, err = m.solve(ctx, along, st, from, fraction)
			s.static.Level(false)
		}
		// A descent would share an opening among hinges in series.
		if err == nil && !elastic && !m.opening && m.stable && s.Negatives() > 0 && s.Status().Flows && s.Status().Opening == 0 {
			try, err = m.descend(ctx, along, from, fraction, try)
		}
		if elastic && err == nil && try.failure == nil {
			usage, _ = s.Usage(st)
		}
		if equations.KeepElastic(st, false); err != nil || try.failure != nil {
			return verdict{try.shrink, try.failure}, err
		}
		if last := equations.CommittedUsage(from); usage > 1+yieldMargin {
			return refused(equations.NoConvergence, min(0.99, (float64(i)+(1+yieldMargin/2-last)/(usage-last))/2)), nil
		}
		if stride := s.Stride(st); stride > 1 && length > contactStep {
			return refused(equations.NoConvergence, 0.8/stride), nil
		}
		status = s.Status()
		flowing, stable = status.Flows, !status.Unstable && (s.Negatives() == 0 || s.Singular())
		if m.stable && !stable && !shortest {
			return refused(equations.Instability, 0.5), nil
		}
		if status.Opening > suddenOpening && status.Stride > 1 && m.isDriven() {
			return refused(equations.Instability, 0.5), nil
		}
		if firmness = 1; !flowing || try.iterations == 0 || m.isDriven() {
			s.Commit(st)
		} else if firmness = m.commitFirm(from, fraction, status); firmness == 0 {
			return refused(equations.Collapse, 0.4), nil
		}
		if i == 0 {
			if m.middle.CopyFrom(st); flowing {
				m.guess(st, m.start, -1)
			}
		}
	}

	v := verdict{factor: min(2, 0.8*math.Sqrt(pathTolerance/s.PathError(m.start, m.middle, st)))}
	if length > contactStep {
		v.factor = min(v.factor, max(0.4, 0.85/max(s.FrictionError(m.start, m.middle), s.FrictionError(m.middle, st))))
	}
	jumps := m.isLopsided()
	switch {
	case shortest:
		v.factor = max(v.factor, 1)
		if jumps && s.Distance(st.X, m.start.X) > snapStep*s.Distance(m.start.X, s.Model().X0) && m.effort.Reached > 0 {
			m.effort.Snapped, m.effort.SnappedAt = true, m.effort.Reached
		}
	case !(v.factor >= 0.7):
		return refused(equations.NoConvergence, max(0.2, v.factor)), nil
	case jumps && m.how.watch && !m.how.farStart && m.effort.Reached+next > 2*branchStep:
		return refused(equations.Instability, 0.5), nil
	}
	if m.stable && !stable && flowing && m.effort.buckledAt == 0 && (len(st.Moments) == 0 || status.Unstable) {
		m.effort.buckledAt = next
	}
	// An error that has been growing goes on to.
	ideal := 2 * half * v.factor
	if v.factor < 2 && ideal < m.ideal {
		v.factor *= max(0.6, ideal/m.ideal)
	}
	m.flowing, m.stable, m.firmness, m.ideal, m.opening = flowing, stable, firmness, ideal, status.Opening > 0
	return v, nil
}

// guess moves a state by a multiple of its way to another.
func (m *march) guess(st, other *equations.State, multiple float64) {
	dx := m.s.static.DX
	floats.Scale(multiple, floats.SubTo(dx, other.X, st.X))
	if !(m.s.LargestTurn(st.X, dx) < driveTurn) {
		return
	}
	m.s.Displace(st.X, dx, 0)
	for k := range st.E {
		st.E[k] += multiple * (other.E[k] - st.E[k])
		st.Sigma[k] += multiple * (other.Sigma[k] - st.Sigma[k])
	}
}

// solve finds the equilibrium at a fraction of the way, one step beyond from.
func (m *march) solve(ctx context.Context, along loadPath, st, from *equations.State, fraction float64) (attempt, error) {
	s := m.s
	if err := along(st, fraction); err != nil {
		return attempt{}, err
	}
	clear(st.Target.ED)
	try, err := s.equilibrate(ctx, st, s.static.Solve, limiter{farStart: m.how.farStart, brisk: !m.shortest})
	m.effort.Iterations += try.iterations
	if f := s.Collapsed(from.X, st.X); f != nil && err == nil && !m.how.farStart {
		try.failure, try.shrink = f, 0.5
	}
	return try, err
}

// descend seeks a stable equilibrium near from, after an attempt that has met an unstable tangent. If there is none, that attempt stands.
func (m *march) descend(ctx context.Context, along loadPath, from *equations.State, fraction float64, first attempt) (attempt, error) {
	s, st := m.s, m.end
	m.side.CopyFrom(st)
	st.CopyFrom(from)
	s.static.Descend(true)
	try, err := m.solve(ctx, along, st, from, fraction)
	definite := !s.static.Stiffened() && s.Negatives() == 0
	s.static.Descend(false)
	if err != nil || try.failure == nil && definite && s.Distance(st.X, from.X) < snapStep*s.Distance(from.X, s.Model().X0) {
		return try, err
	}
	if st.CopyFrom(m.side); first.failure == nil {
		s.static.Factor(st)
	}
	return first, nil
}

// isDriven reports whether the pair moves a prescribed variable, which holds a mechanism.
func (m *march) isDriven() bool {
	return !slices.Equal(m.start.Target.X, m.end.Target.X) || !slices.Equal(m.start.Target.E, m.end.Target.E)
}

func (m *march) isLopsided() bool {
	mean := floats.AddTo(m.s.static.DX, m.start.X, m.end.X)
	floats.Scale(0.5, mean)
	return m.s.Distance(m.middle.X, mean) > lopsided*m.s.Distance(m.end.X, m.start.X)+1e3*vec.RoundOff*m.s.Extent(mean)+m.s.ContactPlay()
}

// visitStops hands the caller its states within the pair that ends at next. If one is not found, it has the pair end there instead.
func (m *march) visitStops(ctx context.Context, along loadPath, next float64, v verdict) (verdict, error) {
	reached, stops := m.effort.Reached, float64(m.how.stops)
	for ; m.visited+1 < m.how.stops && float64(m.visited+1)/stops <= next+1e-12; m.visited++ {
		stop := float64(m.visited+1) / stops
		from, to, part := m.start, m.middle, 2*(stop-reached)/(next-reached)
		if part > 1 {
			from, to, part = m.middle, m.end, part-1
		}
		m.side.CopyFrom(from)
		m.guess(m.side, to, part)
		if try, err := m.solve(ctx, along, m.side, from, stop); err != nil || try.failure != nil {
			return verdict{min(0.99, (stop-reached)/(next-reached)), try.failure}, err
		}
		m.s.Commit(m.side)
		if err := m.how.visit(m.side, m.sinceReport()); err != nil {
			return v, err
		}
	}
	return v, nil
}

// sinceReport returns the effort, with the work since it was last called.
func (m *march) sinceReport() Effort {
	e, last := m.effort, m.reported
	m.reported = e
	e.Iterations, e.Steps, e.Cuts = e.Iterations-last.Iterations, e.Steps-last.Steps, e.Cuts-last.Cuts
	return e
}
