package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// newton is the storage of the iteration towards equilibrium. The stresses are
// unknowns of their own, updated linearly. The false stress that a step leaves
// in a stiff deformation therefore never reaches the geometric stiffness.
type newton struct {
	shift
	// force is the unbalanced force on the unknowns.
	force []float64
	// saved is the state to which a failed step returns.
	saved *State
	// start is the state to which a path that may have jumped returns.
	start *State
	// firstChange and firstStep are the first iteration's change of stress, and its size.
	firstChange []float64
	firstStep   float64
	// wandered says that an iterate was unstable or took a larger step than that, and loose that one was singular.
	wandered, loose bool
	// endsUnstable says that the step last judged ended in an unstable state.
	endsUnstable bool
}

func (s *System) newtonStorage() *newton {
	if s.newton == nil {
		nx := len(s.still)
		s.newton = &newton{shift: shift{make([]float64, nx), make([]float64, nx)}, force: make([]float64, s.free), saved: NewState(s.m)}
	}
	return s.newton
}

const (
	defaultIterations = 30
	// defaultTolerance bounds the last step, relative to the displacement.
	defaultTolerance = 1e-9
	// A load step may turn a part by loadTurn radians. A driven one stays
	// below driveTurn, so that a linkage keeps to its branch.
	loadTurn, driveTurn = 1.5, 0.5
	// farStep bounds a step along a motion that nothing resists, in sizes of the model.
	farStep = 10
)

// An attempt is the outcome of one run of Newton's method.
type attempt struct {
	iterations int
	// failure is nil after convergence.
	failure *Failure
	// shrink is the factor by which a failed step should be cut.
	shrink float64
}

// A corrector finds one Newton step for a prepared system: it leaves the change
// of position in newton.dx and that of stress in mismatch.
type corrector func(st *State, exactly bool)

// equilibrate runs Newton's method from st, at rest, under its loads and
// targets, or with a corrector that changes them. It gives up on a first step
// that is too large, unless it is patient or the stiffness is singular.
func (s *System) equilibrate(ctx context.Context, st *State, patient bool, correct corrector) (attempt, error) {
	n := s.newtonStorage()
	atGivenLoad := correct == nil
	if atGivenLoad {
		correct = s.correctStatic
	}
	tolerance := defaultTolerance
	if asked := s.m.Settings.Tolerance; asked > 0 {
		tolerance = min(tolerance, max(asked, 1e-12))
	}
	limit := max(defaultIterations, min(s.m.Settings.Iterations, 1000))
	step, previous := math.Inf(1), math.Inf(1)
	var converged, slow, loose bool
	for iterations := 0; ; iterations++ {
		if err := ctx.Err(); err != nil {
			return attempt{}, err
		}
		unbalanced, err := s.staticResidual(st)
		if err != nil {
			return attempt{}, err
		}

		// Stop at round-off, after a negligible step, or where small steps stall on noise.
		moved := s.distance(st.X, s.m.X0)
		stalled := step > previous/2 && step <= 1e-6*moved && unbalanced <= 1e-9
		switch {
		case math.IsNaN(unbalanced):
			return attempt{iterations, &Failure{Cause: NoConvergence}, 0.25}, nil
		case converged || stalled || unbalanced <= 64*roundOff && s.compatible(st):
			return attempt{iterations: iterations, failure: s.distortion(st, farStrain, farAngle), shrink: 0.5}, nil
		case iterations == limit && loose:
			return attempt{iterations, &Failure{Cause: NoStiffness}, 0.01}, nil
		case iterations == limit:
			return attempt{iterations, &Failure{Cause: NoConvergence}, 0.25}, nil
		}

		driven := s.drivesPending(st)
		correct(st, slow || len(st.Moments) > 0)

		// Keep the step within the reach of the linearization.
		loose = s.singular()
		allowed := loadTurn
		if driven || patient || loose {
			allowed = driveTurn
		}
		turn, fraction := s.reachOf(st, allowed)
		restrained := fraction < 1 && (loose || patient) && atGivenLoad
		if restrained {
			if err := s.restrain(st, allowed); err != nil {
				return attempt{}, err
			}
			turn, fraction = s.reachOf(st, allowed)
		}
		previous, step = step, largestOver(n.dx, s.xReach)
		if s.Trace != nil {
			s.Trace(iterations+1, step)
		}
		switch {
		case fraction < 1 && iterations == 0:
			return attempt{1, &Failure{Cause: NoConvergence}, 0.9 * fraction}, nil
		case fraction < 1 && iterations > 3 || math.IsNaN(fraction):
			return attempt{iterations + 1, &Failure{Cause: NoConvergence}, 0.25}, nil
		case restrained && loose && iterations == 0 && !driven:
			// The stresses alone may bring the missing stiffness, as in a pendulum.
			floats.Add(st.Sigma, s.mismatch)
			patient, step, n.loose = true, math.Inf(1), true
			continue
		}
		patient = patient || restrained
		if iterations == 0 {
			n.firstChange, n.firstStep, n.wandered, n.loose = append(n.firstChange[:0], s.mismatch...), step, false, false
		}
		n.wandered, n.loose = n.wandered || s.negatives() > 0 || step > n.firstStep+1e-9, n.loose || loose || patient
		floats.Scale(fraction, n.dx)
		floats.AddScaled(st.Sigma, fraction, s.mismatch)
		s.displace(st.X, n.dx, fraction*turn)
		if fraction == 1 {
			for _, i := range s.driven {
				st.X[i] = st.Target.X[i]
			}
		}

		noise := 8 * roundOff * largestOver(st.X, s.xReach)
		converged = fraction == 1 && !restrained && step <= tolerance*s.distance(st.X, s.m.X0)+noise
		slow = slow || iterations > 4 && step > previous/10 && step < 1e-2*moved
	}
}

// reachOf returns the largest rotation of the step, and the fraction of it that is allowed.
func (s *System) reachOf(st *State, allowed float64) (turn, fraction float64) {
	turn = s.largestTurn(st.X, s.newton.dx)
	if s.singular() || s.spring > 0 {
		return turn, min(1, allowed/turn, farStep/largestOver(s.newton.dx, s.xReach))
	}
	return turn, min(1, allowed/turn)
}

// restrain finds the step anew with a spring on every unknown, the weakest
// that makes it short enough and lets it go downhill (Levenberg, 1944).
func (s *System) restrain(st *State, allowed float64) error {
	defer func() { s.spring = 0 }()
	for range 16 {
		if _, err := s.staticResidual(st); err != nil {
			return err
		}
		if s.spring *= 4; s.spring == 0 {
			for i, force := range s.newton.force {
				s.spring = max(s.spring, math.Abs(force)*s.reach[i]/float64(16*s.free))
			}
			if s.spring == 0 {
				s.spring = 1e-6 * s.typicalDiagonal(s.stiffness)
			}
		}
		s.correctStatic(st, false)
		if _, fraction := s.reachOf(st, allowed); fraction == 1 && s.negatives() == 0 {
			break
		}
	}
	return nil
}
