package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"spacar/internal/eigen"
	"spacar/linearize"
)

// Without a number of modes, a model up to these sizes gives all, and a larger one the lowest few.
const (
	allFrequenciesUpTo = 600
	allInPassingUpTo   = 200
	fewModes           = 20
)

// modeCount returns how many modes to find; 0 is all.
func (r *run) modeCount() int {
	limit := allInPassingUpTo
	if r.mode == 7 || r.mode == 9 {
		limit = allFrequenciesUpTo
	}
	switch n := r.m.Counts().NDDOF(); {
	case r.options.Modes > 0:
		return r.options.Modes
	case n <= limit:
		return 0
	}
	r.note(fmt.Sprintf("only the lowest %d modes are found above %d DOFs; --modes N asks for another number", fewModes, limit))
	return fewModes
}

// maxModeEntries bounds the modes asked for times the coordinates.
const maxModeEntries = 50_000_000

func (r *run) checkModeCount() error {
	n := r.m.Counts().NDDOF()
	count := min(r.options.Modes, n)
	if count*len(r.m.X0) <= maxModeEntries/4 && (4*count < n || n <= MaxMatrixDOFs) {
		return nil
	}
	return r.wrong(r.m.Origin.KinematicsEnd, fmt.Sprintf("%d modes of %d DOFs take too much memory", count, n), "Ask for fewer with --modes")
}

// setFrequencies keeps the vibration modes of the last state.
func (r *run) setFrequencies(modes linearize.Modes) {
	result := r.result
	result.Frequencies, result.VibrationModes = make([]float64, len(modes.Values)), modes.Shapes
	for i, square := range modes.Values {
		result.Frequencies[i] = linearize.Hertz(square)
	}
	r.judgeSolidModes(modes)
	r.warnOfLongRods()
	if modes.NegativeMass > 0 {
		r.warn(fmt.Sprintf("%d modes have negative mass and give no frequency; check the negative values of XM", modes.NegativeMass))
	}
	if len(modes.Values) == 0 && r.m.Counts().NDDOF() > 0 && r.mode != 10 {
		r.warn("no DOF has mass, so there are no frequencies; give XM or EM")
	}
}

// setBuckling keeps the buckling modes of the last state. Only in mode 8 is it a failure to have none.
func (r *run) setBuckling(modes linearize.Modes, err error) error {
	if errors.Is(err, eigen.ErrSingular) && r.mode != 8 {
		r.note("there are no buckling factors, as some motion has no elastic stiffness")
		return nil
	}
	if err != nil {
		return r.unlessInPassing("buckling factors", err)
	}
	r.symmetricOnly = modes.SymmetricOnly
	if r.stability.unlisted = modes.SymmetricOnly && len(modes.Values) == 0; r.stability.unlisted {
		r.warn("no buckling factors are listed: they depend on the applied moments keeping their direction, which they leave out in a model of this size")
		return nil
	}
	result := r.result
	result.BucklingFactors = []float64{}
	for i, value := range modes.Values {
		if factor := real(value); factor < 0 {
			result.ReversedFactors = append(result.ReversedFactors, factor)
		} else {
			result.BucklingFactors, result.BucklingModes = append(result.BucklingFactors, factor), append(result.BucklingModes, modes.Shapes[i])
		}
	}
	r.warnOfWagnerTerms(r.state)
	r.judgeSolidBuckling()
	if p := modes.Passed; p != 0 {
		r.warn(fmt.Sprintf("under the moments the lowest buckling value is complex, %.5g ± %.3gi, and is not listed; expect flutter or large deflection near it",
			real(p), math.Abs(imag(p))))
	}
	if modes.SymmetricOnly {
		r.warn("in a model of this size the buckling factors leave out that the applied moments keep their direction")
	}
	return nil
}

// setEigenvalues keeps those of a steady motion, and judges its stability.
func (r *run) setEigenvalues(q *linearize.Equations) error {
	ss, err := q.StateSpace(nil, nil)
	if errors.Is(err, linearize.ErrUndetermined) && r.mode == 8 {
		r.result.Momentary = true
		return nil
	}
	if err != nil {
		return err
	}
	poles, err := ss.Poles()
	if err != nil || len(poles) == 0 {
		return err
	}
	// A free motion's double zero splits by the square root of the round-off.
	noise, growth := 1e-7*cmplx.Abs(poles[len(poles)-1]), math.Inf(-1)
	for _, p := range poles {
		if real(p) > min(noise, 1e-7*cmplx.Abs(p)+1e-4*r.speed()) {
			growth = max(growth, real(p))
		}
	}
	if r.result.Eigenvalues = poles; growth > 0 {
		r.result.Unstable = true
		r.warn(fmt.Sprintf("the steady motion is unstable: a disturbance grows as exp(%.6g t)", growth))
	}
	return nil
}

// unlessInPassing turns an error into a warning in a mode whose main answer is another.
func (r *run) unlessInPassing(what string, err error) error {
	if err == nil || r.ctx.Err() != nil || 7 <= r.mode && r.mode <= 9 {
		return err
	}
	r.warn(fmt.Sprintf("there are no %s: %v", what, err))
	return nil
}
