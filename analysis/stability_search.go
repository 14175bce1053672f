package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"spacar/internal/diagnosis"
	"spacar/internal/eigen"
	"spacar/internal/equations"
	"spacar/internal/statics"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/solver"
)

// A buckling factor extends the stresses of one state linearly, and sees no flutter.
// So the loads are really raised, to just below the lowest factor, and each equilibrium is judged.
const (
	// shortOfFactor is the part of the lowest factor up to which the model must be stable.
	shortOfFactor = 0.98
	// The search ends after maxTrials loads, at the factor farthestFactor, or at a dimensionless motion of farthestMotion.
	maxTrials, farthestFactor, farthestMotion = 40, 1e9, 2
)

// A search raises the loads on an equilibrium.
type search struct {
	*run
	sys *statics.Solver
	// last is the equilibrium at the highest factor known to be stable, and trial the one beyond.
	last, trial *solver.State
	factor      float64
	// overstrained is the least factor at which the elements were found not to hold.
	overstrained float64
	// stroke is nil where the drives stay.
	stroke *solver.Motion
}

func isLoaded(m *model.Model, st *solver.State) bool {
	return vec.AnyNonZero(st.Force) || vec.AnyNonZero(st.Stress) || solver.FreeFall(m) != nil ||
		slices.ContainsFunc(m.Elements, func(el model.Element) bool { return vec.AnyNonZero(el.Describe().Spec.Preload) })
}

// strokes returns what is raised with the loads in each search: nothing, and the drives of a flexure, whose stresses the factors multiply too.
func (r *run) strokes(st *solver.State) (strokes []*solver.Motion) {
	if isLoaded(r.m, st) {
		strokes = append(strokes, nil)
	}
	moved := slices.ContainsFunc(drivesOf(r.m), func(v model.Variable) bool {
		return isDisplaced(r.m, model.Motion{Variable: v, Start: v.Pick(st.Target.X, st.Target.E)})
	})
	if moved && diagnosis.IsFlexure(r.m) {
		strokes = append(strokes, &st.Target)
	}
	return strokes
}

// verifyBuckling warns if the model turns unstable below its lowest buckling factor. A complex factor, if any, hints at where.
func (r *run) verifyBuckling(sys *statics.Solver, st *solver.State, complexFactor complex128) error {
	result := r.result
	factors := result.BucklingFactors
	if factors == nil && !r.stability.unlisted || result.Unstable || sys.Freedom() == 0 || r.options.Callbacks.Load != nil {
		r.warnNoBuckling()
		return nil
	}
	if sys.HasContact() {
		r.note("with contact the buckling factors are linear estimates, and are not verified: raise the loads to see what opens, closes or slips before them")
		return nil
	}
	top, listed := float64(farthestFactor), "although it has no buckling factor"
	if r.stability.unlisted {
		// That far the factor of the symmetric stiffness would have been verified.
		symmetric, err := eigen.Buckling(r.ctx, sys.Tangent(st).Buckling(), 1)
		if err != nil || len(symmetric.Values) == 0 {
			return r.ctx.Err()
		}
		top, listed = min(top, shortOfFactor*real(symmetric.Values[0])), "which takes the place of its buckling factor"
	} else if len(factors) > 0 {
		top, listed = min(top, shortOfFactor*factors[0]), fmt.Sprintf("so the buckling factor %.4g, a linear estimate, is too high", factors[0])
	}
	if r.yieldsBefore(st, top) {
		return nil
	}
	sys.Trace = nil
	for _, stroke := range r.strokes(st) {
		s := &search{run: r, sys: sys, last: solver.NewState(r.m), trial: solver.NewState(r.m), factor: 1, overstrained: math.Inf(1), stroke: stroke}
		s.last.CopyFrom(st)
		raised := map[bool]string{false: "loads", true: "loads and the strokes of its drives"}[stroke != nil]
		switch found, err := s.climb(top, cmplx.Abs(complexFactor)); {
		case err != nil:
			return err
		case found != stable:
			result.UnstableFrom, top = s.factor, shortOfFactor*s.factor
			r.warn(fmt.Sprintf("the model %v when its %s are raised by a factor of %.3g, %s", found, raised, s.factor, listed))
		case s.factor < top && len(factors) > 0:
			r.note(fmt.Sprintf("the model is stable with its %s raised by a factor of %.3g; beyond that it deforms too far to verify the buckling factors, which are linear estimates", raised, s.factor))
		}
	}
	r.warnNoBuckling()
	return nil
}

// yieldsBefore says so if a multiple of the loads makes the model yield, which no buckling factor knows of.
func (r *run) yieldsBefore(st *solver.State, factor float64) bool {
	const elastic = "the buckling factors are those of elastic material, and the model "
	const advice = ", so it may fail far below them; raise the added load until it collapses, with an imperfection"
	say, usage := r.note, equations.CommittedUsage(st)
	if r.mode == 8 {
		say = r.warn
	}
	switch {
	case equations.FirstYield(st) != nil:
		say(elastic + "has yielded" + advice)
	case usage*factor >= 1:
		say(fmt.Sprintf("%syields at a factor of about %.3g%s", elastic, 1/usage, advice))
	default:
		return false
	}
	return true
}

func (r *run) warnNoBuckling() {
	if r.mode == 8 && len(r.result.BucklingFactors) == 0 && !r.result.Unstable && r.result.UnstableFrom == 0 && !r.stability.unlisted {
		r.warn("no multiple of this load buckles the model")
	}
}

// climb raises the factor up to top, or to an instability. Flutter can come and go, so moments take short steps.
func (s *search) climb(top, hint float64) (verdict, error) {
	units, start := solver.Units(s.m, solver.ScaleOf(s.m).Size), slices.Clone(s.last.X)
	growth, stride, leap := 2.0, 0.3, top
	if len(s.last.Moments) > 0 {
		growth, stride, leap = 1.25, 0.05, top/8
		if hint > 0 {
			leap = min(top, hint) / 8
		}
	}
	slope := distance(start, s.m.X0, units)
	for trial := 0; trial < maxTrials && s.factor < top && distance(s.last.X, start, units) < farthestMotion; trial++ {
		next := min(top, max(growth*s.factor, min(s.factor+stride/slope, leap)))
		found, at, err := s.try(next)
		switch {
		case err == nil && at == 0 && s.overstrained <= growth*s.factor:
			return stable, nil
		case err == nil && at == 0 && next > growth*s.factor:
			// The elements may yet hold part of the way.
			leap = math.Sqrt(min(next, s.overstrained) * s.factor)
			continue
		case err != nil || at == 0:
			return stable, err
		case found != stable:
			return s.narrow(found, at)
		}
		slope = distance(s.trial.X, s.last.X, units) / (next - s.factor)
		s.last, s.trial, s.factor = s.trial, s.last, next
	}
	return stable, nil
}

// try judges the way to a higher factor, and returns the factor of that verdict: 0 where the elements no longer hold.
func (s *search) try(factor float64) (found verdict, at float64, err error) {
	s.trial.CopyFrom(s.last)
	effort, err := s.sys.Magnify(s.ctx, s.trial, factor, s.stroke)
	var failure *solver.Failure
	switch {
	case effort.Snapped:
		return diverges, s.factor + effort.SnappedAt*(factor-s.factor), nil
	case errors.As(err, &failure) && failure.Cause == solver.Instability && s.sys.Overstrain(s.trial) == "":
		return diverges, s.factor + effort.Reached*(factor-s.factor), nil
	case statics.OverstrainedAt(effort) > 0:
		return stable, 0, s.keepPart(factor, effort)
	case failure != nil:
		return stable, 0, nil
	case err != nil:
		return stable, 0, err
	}
	found, err = s.judge(s.sys.Tangent(s.trial), s.trial, nil)
	if found == stable && s.sys.Overstrain(s.trial) != "" {
		factor = 0
	}
	return found, factor, err
}

// keepPart keeps the stable part of a way to some factor on which an element was overstrained.
func (s *search) keepPart(factor float64, effort solver.Effort) error {
	from := s.factor
	s.overstrained = from + statics.OverstrainedAt(effort)*(factor-from)
	if effort.Reached == 0 {
		return nil
	}
	found, err := s.judge(s.sys.Tangent(s.trial), s.trial, nil)
	if found == stable {
		s.last, s.trial, s.factor = s.trial, s.last, from+effort.Reached*(factor-from)
	}
	return err
}

// narrow bisects to within half a percent of where an instability starts.
func (s *search) narrow(found verdict, high float64) (verdict, error) {
	for high > 1.005*s.factor {
		middle := (s.factor + high) / 2
		between, at, err := s.try(middle)
		switch {
		case err != nil || at == 0:
			return stable, err
		case between == stable:
			s.last, s.trial, s.factor = s.trial, s.last, middle
		default:
			found, high = between, at
		}
	}
	s.factor = high
	return found, nil
}

// distance returns how far two configurations lie apart, in the given units.
func distance(x, y, units []float64) (most float64) {
	for i, unit := range units {
		most = max(most, math.Abs(x[i]-y[i])/unit)
	}
	return most
}
