package solver

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Path follows the equilibria of a model under its added load by their arc
// length, so that the load may fall as well as rise (Riks, 1979). Each step is
// corrected in the plane normal to the tangent.
type Path struct {
	s *System
	// here is the last point found, and trial the one being sought.
	here, trial station
	// reach is the dimensionless displacement that counts as much as the whole added load.
	reach float64
	// longest is the nominal step, and step the next one.
	longest, step float64
	stay          bool
	// onCritical says that here is a critical point, whose count of negatives means nothing.
	onCritical bool
	// symmetric says that the branch is one of a family, as that of a round column is.
	symmetric bool
	// dx, dSigma and force are the response to a unit of load.
	dx, dSigma, force []float64
	Effort            Effort
}

// A station is a point of the path.
type station struct {
	*State
	// dx and dLoad are the unit tangent.
	dx        []float64
	dLoad     float64
	negatives int
}

// NewPath starts from the equilibrium st, which it takes over. The first step
// adds about the fraction first of the load. With stay, it does not take a
// buckled branch.
func (s *System) NewPath(st *State, first float64, stay bool) (*Path, error) {
	s.newtonStorage()
	nx := len(st.X)
	p := &Path{
		s: s, stay: stay, reach: 1, longest: first * math.Sqrt2, step: first * math.Sqrt2,
		here: station{State: st, dx: make([]float64, nx), dLoad: 1}, trial: station{State: NewState(s.m), dx: make([]float64, nx)},
		dx: make([]float64, nx), dSigma: make([]float64, len(st.E)), force: make([]float64, s.free),
	}
	if err := p.survey(&p.here, &p.here); err != nil {
		return nil, err
	}
	if s.singular() {
		return nil, &Failure{Cause: NoStiffness}
	}
	p.reach = min(max(largestOver(p.dx, s.xReach), 1e-9), 1)
	copy(p.here.dx, p.dx)
	p.here.dLoad = 1
	p.normalize(&p.here)
	return p, nil
}

// inner is the product in which arc length is measured: load, and mean displacement over reach.
func (p *Path) inner(a []float64, aLoad float64, b []float64, bLoad float64) float64 {
	sum := 0.0
	for i, unit := range p.s.xReach {
		sum += a[i] * b[i] / (unit * unit)
	}
	return aLoad*bLoad + sum/(p.reach*p.reach*max(1, float64(len(p.s.charts))/4))
}

func (p *Path) normalize(at *station) {
	size := math.Sqrt(p.inner(at.dx, at.dLoad, at.dx, at.dLoad))
	floats.Scale(1/size, at.dx)
	at.dLoad /= size
}

// respondToLoad factors the stiffness at st, and finds the response to a unit of added load.
func (p *Path) respondToLoad(st *State) {
	s := p.s
	increments := p.dx
	clear(increments)
	clear(p.dSigma)
	for _, mo := range s.m.Motions {
		switch {
		case mo.Increment == 0:
		case mo.Deformation:
			p.dSigma[mo.Index] = mo.Increment
			s.addCoupling(p.dSigma, st, mo.Index, mo.Increment)
		default:
			increments[mo.Index] = mo.Increment
		}
	}
	sh := s.setShift(st.X, func(i int) float64 { return increments[i] })
	s.factorStatic(st, sh)
	copy(p.dx, s.newton.dx)
	clear(s.r)
	addMoments(s.r, s.addNodeLoads(s.r, nil, 0, -1), st.X)
	s.restrict(p.force, s.r)
	s.respond(p.dx, p.force, p.dSigma, sh, len(st.Moments) > 0)
}

// survey finds a station's tangent, in the sense of the one before, and its count of unstable directions.
func (p *Path) survey(at, before *station) error {
	if _, err := p.s.staticResidual(at.State); err != nil {
		return err
	}
	p.respondToLoad(at.State)
	sense := math.Copysign(1, p.inner(p.dx, 1, before.dx, before.dLoad))
	floats.ScaleTo(at.dx, sense, p.dx)
	if s := p.s; p.symmetric {
		// The motion along the family is neutral, and must not count either way.
		s.spring = 1e-2 * s.stressScale * s.scale.Size / s.scale.Pitch / float64(s.free)
		s.factor(blend{stiffness: 1, geometric: 1})
		s.spring = 0
	}
	at.dLoad, at.negatives = sense, p.s.negatives()
	p.normalize(at)
	return nil
}

// try seeks the station at the distance step along the tangent, and reports whether it was found.
func (p *Path) try(ctx context.Context, step float64) (*Failure, error) {
	s, st := p.s, p.trial.State
	st.CopyFrom(p.here.State)
	move := func(load float64) {
		st.Load += load
		// No callback can fail here that has not failed at the station before.
		_ = s.Prescribe(st)
	}
	dx := s.newton.dx
	floats.ScaleTo(dx, step, p.here.dx)
	turn := s.largestTurn(st.X, dx)
	if turn > driveTurn {
		return &Failure{Cause: NoConvergence}, nil
	}
	s.displace(st.X, dx, turn)
	move(step * p.here.dLoad)
	for _, i := range s.driven {
		st.X[i] = st.Target.X[i]
	}

	outcome, err := s.equilibrate(ctx, st, false, func(st *State, exactly bool) {
		p.respondToLoad(st)
		clear(dx)
		s.respond(dx, s.newton.force, s.mismatch, nil, exactly)
		load := -p.inner(p.here.dx, 0, dx, 0) / p.inner(p.here.dx, p.here.dLoad, p.dx, 1)
		floats.AddScaled(dx, load, p.dx)
		floats.AddScaled(s.mismatch, load, p.dSigma)
		move(load)
	})
	p.Effort.Iterations += outcome.iterations
	if err != nil || outcome.failure != nil {
		return outcome.failure, err
	}
	return nil, p.survey(&p.trial, &p.here)
}

// ErrPathEnd is what Next returns once the whole added load has been reached.
var ErrPathEnd = errors.New("the path has reached the full load")

// Next returns the next state of the path, valid until the next call, and what kind of point it is.
func (p *Path) Next(ctx context.Context) (*State, Critical, error) {
	if p.here.Load >= 1 {
		return nil, Regular, ErrPathEnd
	}
	p.Effort = Effort{Steps: 1}
	for {
		failure, err := p.try(ctx, p.step)
		if err != nil {
			return nil, Regular, err
		}
		// A sharp turn of the tangent may be a jump to another branch.
		smooth := failure == nil && (p.onCritical || p.inner(p.here.dx, p.here.dLoad, p.trial.dx, p.trial.dLoad) > 0.96)
		if smooth {
			break
		}
		p.Effort.Cuts++
		if p.step /= 2; p.step < 1e-9*p.longest {
			if failure == nil {
				failure = &Failure{Cause: NoConvergence}
			}
			return nil, Regular, failure
		}
	}

	kind, crossing := Regular, p.trial.negatives-p.here.negatives
	stride := p.step
	if p.trial.negatives != p.here.negatives && !p.onCritical {
		var err error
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
	p.here, p.trial, p.onCritical = p.trial, p.here, kind != Regular
	if kind == Regular {
		// A displacement that is still small, and grows at a steady load, may grow faster.
		longest := p.longest
		if p.reach < 0.05 && math.Abs(p.here.dLoad) < 0.1 {
			longest = max(longest, 0.5)
		}
		p.step = min(1.5*p.step, longest)
	}
	// The steps grow with the displacement.
	p.reach = min(max(p.reach, p.s.distance(p.here.X, p.s.m.X0)), 1)
	p.normalize(&p.here)
	return p.here.State, kind, nil
}

// land ends the path at exactly the full load, which lies within p.step of here.
func (p *Path) land(ctx context.Context) (*State, Critical, error) {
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
	effort, err := p.s.LoadTo(ctx, st, 1, false)
	p.Effort.Iterations += effort.Iterations
	p.here, p.trial = p.trial, p.here
	return st, Regular, err
}
