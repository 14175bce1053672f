package statics

import (
	"context"
	"errors"
	"math"

	"spacar/internal/equations"

	"gonum.org/v1/gonum/floats"
)

// Path follows the equilibria of a model under its added load by their arc
// length, so that the load may fall as well as rise (Riks, 1979). Each step is
// corrected in the plane normal to the tangent.
type Path struct {
	s *Solver
	// here is the last point found, and trial the one being sought. spare serves corner.go.
	here, trial, spare station
	// unit is the dimensionless displacement that counts as much as the whole added load.
	unit float64
	// longest is the nominal step, and step the next one.
	longest, step float64
	stay          bool
	// onCritical says that here is a critical point, whose count of negatives means nothing.
	onCritical bool
	// symmetric says that the branch is one of a family, as that of a round column is.
	symmetric bool
	// response is that to a unit of load.
	response equations.Step
	Effort   Effort
}

// A station is a point of the path.
type station struct {
	*equations.State
	// dx and dLoad are the unit tangent.
	dx        []float64
	dLoad     float64
	negatives int
}

// NewPath starts from the equilibrium st, which it takes over. The first step
// adds about the fraction first of the load. With stay, it does not take a
// buckled branch.
func (s *Solver) NewPath(st *equations.State, first float64, stay bool) (*Path, error) {
	nx := len(st.X)
	p := &Path{
		s: s, stay: stay, unit: 1, longest: first * math.Sqrt2, step: first * math.Sqrt2,
		here: station{State: st, dx: make([]float64, nx), dLoad: 1}, trial: station{State: equations.NewState(s.Model()), dx: make([]float64, nx)},
		response: equations.Step{DX: make([]float64, nx), DSigma: make([]float64, len(st.E))},
	}
	if s.HasHistory() {
		p.spare = station{State: equations.NewState(s.Model()), dx: make([]float64, nx)}
	}
	if err := p.survey(&p.here, &p.here); err != nil {
		return nil, err
	}
	if s.Singular() {
		return nil, &equations.Failure{Cause: equations.NoStiffness}
	}
	p.unit = min(max(s.Extent(p.response.DX), 1e-9), 1)
	copy(p.here.dx, p.response.DX)
	p.here.dLoad = 1
	p.normalize(&p.here)
	return p, nil
}

// inner is the product in which arc length is measured: load, and mean displacement over unit.
func (p *Path) inner(a []float64, aLoad float64, b []float64, bLoad float64) float64 {
	sum := 0.0
	for i, unit := range p.s.Units() {
		sum += a[i] * b[i] / (unit * unit)
	}
	return aLoad*bLoad + sum/(p.unit*p.unit*max(1, float64(len(p.s.Model().Nodes))/4))
}

func (p *Path) normalize(at *station) {
	size := math.Sqrt(p.inner(at.dx, at.dLoad, at.dx, at.dLoad))
	floats.Scale(1/size, at.dx)
	at.dLoad /= size
}

// survey finds a station's tangent, in the sense of the one before, and its count of unstable directions.
func (p *Path) survey(at, before *station) error {
	if _, err := p.s.static.Residual(at.State); err != nil {
		return err
	}
	p.s.static.RespondToLoad(at.State, p.response)
	sense := math.Copysign(1, p.inner(p.response.DX, 1, before.dx, before.dLoad))
	floats.ScaleTo(at.dx, sense, p.response.DX)
	if p.symmetric {
		// The motion along the family is neutral, and must not count either way.
		p.s.static.IgnoreNeutral()
	}
	at.dLoad, at.negatives = sense, p.s.Negatives()
	p.normalize(at)
	return nil
}

// try seeks the station at the distance step along the tangent, and reports whether it was found.
func (p *Path) try(ctx context.Context, step float64) (*equations.Failure, error) {
	s, st := p.s, p.trial.State
	st.CopyFrom(p.here.State)
	if !p.predict(st, &p.here, step) {
		return &equations.Failure{Cause: equations.NoConvergence}, nil
	}
	dx := s.static.DX
	outcome, err := s.equilibrate(ctx, st, func(st *equations.State, exactly bool) {
		s.static.RespondToLoad(st, p.response)
		s.static.SolveAgain(exactly)
		load := -p.inner(p.here.dx, 0, dx, 0) / p.inner(p.here.dx, p.here.dLoad, p.response.DX, 1)
		floats.AddScaled(dx, load, p.response.DX)
		floats.AddScaled(s.static.DSigma, load, p.response.DSigma)
		p.raise(st, load)
	}, limiter{onPath: true})
	p.Effort.Iterations += outcome.iterations
	if err != nil || outcome.failure != nil {
		return outcome.failure, err
	}
	return nil, p.survey(&p.trial, &p.here)
}

// predict moves a state a step along the tangent of a station, unless that turns something too far.
func (p *Path) predict(st *equations.State, along *station, step float64) bool {
	s := p.s
	dx := floats.ScaleTo(s.static.DX, step, along.dx)
	turn := s.LargestTurn(st.X, dx)
	if turn > driveTurn {
		return false
	}
	s.static.Carry(st, dx)
	s.Displace(st.X, dx, turn)
	p.raise(st, step*along.dLoad)
	s.ReachTargets(st)
	return true
}

func (p *Path) raise(st *equations.State, load float64) {
	st.Load += load
	// No callback can fail here that has not failed at the station before.
	_ = p.s.Prescribe(st)
}

// find shortens the step until it ends in a trial that continues the path. If that lies at a corner, it returns the step that passes it.
func (p *Path) find(ctx context.Context) (beyond float64, err error) {
	for rough := false; ; {
		failure, err := p.try(ctx, p.step)
		if err != nil {
			return 0, err
		}
		// A sharp turn of the tangent may be a jump to another branch.
		smooth, missed := failure == nil && (p.onCritical || p.turn() > smoothTurn), false
		if missed = smooth && p.s.Stride(p.trial.State) > 1; smooth && !missed && p.s.HasHistory() {
			if rough && p.turn() > straightTurn && p.trial.negatives == p.here.negatives {
				beyond, err = p.seekCorner(ctx)
			}
			if err == nil {
				missed, err = p.missesHistory(ctx)
			}
		}
		if err != nil || smooth && !missed {
			return beyond, err
		}
		p.Effort.Cuts++
		if p.step, rough, beyond = p.step/2, !smooth, 0; p.step >= 1e-9*p.longest {
			continue
		}
		if p.s.HasHistory() && !p.onCritical {
			// The corner lies right here.
			if _, err := p.roundCorner(&p.here, 1e-7*p.longest); err != nil {
				return 0, err
			}
			p.step, p.onCritical = p.longest/16, true
			continue
		}
		if failure == nil {
			failure = &equations.Failure{Cause: equations.NoConvergence}
		}
		return 0, failure
	}
}

// ErrPathEnd is what Next returns once the whole added load has been reached.
var ErrPathEnd = errors.New("the path has reached the full load")

// Next returns the next state of the path, valid until the next call, and what kind of point it is.
func (p *Path) Next(ctx context.Context) (*equations.State, Critical, error) {
	if p.here.Load >= 1 {
		return nil, Regular, ErrPathEnd
	}
	p.Effort = Effort{Steps: 1}
	beyond, err := p.find(ctx)
	stride := p.step
	if err == nil && p.s.HasHistory() {
		err = p.landOnYield(ctx)
	}
	if err != nil {
		return nil, Regular, err
	}
	if p.step != stride {
		beyond = 0
	}

	kind, crossing := Regular, p.trial.negatives-p.here.negatives
	if p.trial.negatives != p.here.negatives && !p.onCritical && beyond == 0 {
		if kind, err = p.locate(ctx); err != nil {
			return nil, Regular, err
		}
	}
	if p.trial.Load > 1 {
		return p.land(ctx)
	}
	p.step = stride
	switch {
	case kind == Bifurcation && !p.stay && p.here.negatives == 0:
		p.symmetric = p.symmetric || crossing > 1
		p.branch()
	case kind == Bifurcation:
		// The tangent is undetermined here, so the one before serves.
		copy(p.trial.dx, p.here.dx)
		p.trial.dLoad = p.here.dLoad
	}
	// At a corner the stiffness turns negative without passing zero, so no critical point shows that.
	if p.s.Status().Flows && p.trial.negatives > 0 && p.trial.dLoad*p.trial.Load > 0 && kind == Regular && len(p.trial.Moments) == 0 && !p.onCritical {
		p.Effort.buckledAt = p.here.Load
	}
	p.s.Commit(p.trial.State)
	if beyond > 0 {
		if kind, err = p.roundCorner(&p.trial, beyond); err != nil {
			return nil, Regular, err
		}
		p.step = min(p.step, p.longest/4)
	}
	p.here, p.trial, p.onCritical = p.trial, p.here, kind != Regular || beyond > 0
	if kind == Regular {
		// A displacement that is still small, and grows at a steady load, may grow faster.
		longest := p.longest
		if p.unit < 0.05 && math.Abs(p.here.dLoad) < 0.1 {
			longest = max(longest, 0.5)
		}
		p.step = min(1.5*p.step, longest)
	}
	// The steps grow with the displacement.
	p.unit = min(max(p.unit, p.s.Distance(p.here.X, p.s.Model().X0)), 1)
	p.normalize(&p.here)
	return p.here.State, kind, nil
}

// land ends the path at exactly the full load, which lies within p.step of here.
func (p *Path) land(ctx context.Context) (*equations.State, Critical, error) {
	for low, high := 0.0, p.step; math.Abs(p.trial.Load-1) > 1e-7 && high-low > 1e-12*p.step; {
		middle := (low + high) / 2
		if failure, err := p.try(ctx, middle); err != nil {
			return nil, Regular, err
		} else if failure != nil {
			return nil, Regular, failure
		}
		if p.trial.Load < 1 {
			low = middle
		} else {
			high = middle
		}
	}
	st := p.trial.State
	if p.s.HasHistory() {
		// So short a load step might pass for a collapse.
		p.raise(st, 1-st.Load)
		st.Load = 1
		try, err := p.s.equilibrate(ctx, st, p.s.static.Solve, limiter{})
		if err == nil && try.failure != nil {
			err = try.failure
		}
		p.s.Commit(st)
		p.here, p.trial = p.trial, p.here
		return st, Regular, err
	}
	effort, err := p.s.LoadTo(ctx, st, 1, false)
	p.Effort.Iterations += effort.Iterations
	p.here, p.trial = p.trial, p.here
	return st, Regular, err
}
