package analysis

import (
	"fmt"

	"spacar/internal/statics"
	"spacar/linearize"
	"spacar/solver"
)

// A verdict is the stability of one equilibrium. Every static mode gets it from judge.
type verdict int

const (
	stable verdict = iota
	diverges
	flutters
)

func (v verdict) String() string { return [...]string{"is stable", "diverges", "flutters"}[v] }

// stability is what a static run remembers of its verdicts.
type stability struct {
	// indefinite says that the last equilibrium's stiffness has a negative direction.
	indefinite bool
	// These say that a warning was given, so that later states add none.
	warnedOnTheWay, warnedOfDrive, warnedOfYielding bool
	// unlisted says that the buckling factors are not known, though the loads can be raised.
	unlisted bool
	// freed is the model's system with its drives free, once needed.
	freed *statics.Solver
}

// judgedModes is the number of modes that are watched for flutter. In higher ones the least damping ends it.
const judgedModes = 20

// judge returns the verdict on an equilibrium, whose vibration modes may be known.
func (r *run) judge(tangent *solver.Tangent, st *solver.State, known *linearize.Modes) (verdict, error) {
	r.stability.indefinite = tangent.Instability() > 0
	switch {
	case len(st.Moments) == 0 && r.stability.indefinite:
		return diverges, nil
	case len(st.Moments) == 0:
		return stable, nil
	}

	// Moments make the stiffness unsymmetric: negative pivots prove nothing there, and positive ones neither.
	if known == nil || len(known.Values) < min(judgedModes, r.m.Counts().NDDOF()) {
		modes, err := linearize.Vibration(r.ctx, tangent, judgedModes)
		if err != nil && r.ctx.Err() == nil {
			r.warn(fmt.Sprintf("it is not known whether the moments make the model flutter: %v", err))
		}
		known = &modes
	}
	found := worst(known.Values[:min(len(known.Values), judgedModes)])
	// A buckling factor below 1 shows a divergence without mass too.
	if found == stable && r.stability.indefinite && linearize.Buckled(r.ctx, tangent) {
		found = diverges
	}
	return found, r.ctx.Err()
}

// worst returns the verdict of some squared angular frequencies.
func worst(squares []complex128) verdict {
	found := stable
	for _, square := range squares {
		if imag(square) != 0 {
			found = flutters
		} else if real(square) < 0 {
			return diverges
		}
	}
	return found
}

// judgeOnTheWay warns of the first equilibrium before the last that is unstable. A path by arc length is meant to pass those.
func (r *run) judgeOnTheWay(tangent *solver.Tangent, st *solver.State) error {
	if r.stability.warnedOnTheWay || r.mode == 10 && r.m.Settings.ArcLength != nil {
		r.stability.indefinite = tangent.Instability() > 0
		return nil
	}
	found, err := r.judge(tangent, st, nil)
	r.stability.warnedOnTheWay = found != stable
	switch found {
	case stable:
		r.judgeFreeDrives(st)
	case diverges:
		r.warn(fmt.Sprintf("the equilibrium is unstable at load fraction %.4g; ARCLENGTH follows the buckled path", st.Load))
	case flutters:
		r.warn(fmt.Sprintf("the equilibrium is unstable at load fraction %.4g: without damping it flutters under the moments", st.Load))
	}
	return err
}

// judgeLast gives the run its verdict.
func (r *run) judgeLast(tangent *solver.Tangent, st *solver.State, known *linearize.Modes) error {
	found, err := r.judge(tangent, st, known)
	listed := stable
	if known != nil {
		listed = worst(known.Values)
	}
	if listed == diverges {
		found = diverges
	}
	r.result.Unstable = found != stable
	switch {
	case listed == diverges:
		r.warn("the equilibrium is unstable: the frequencies of the modes that diverge are given as negative")
	case found == diverges:
		r.warn("the equilibrium is unstable: it diverges, as a load beyond the buckling load does")
	case found == flutters:
		r.warn("the equilibrium is unstable without damping: under the moments it flutters, whatever the buckling factors say")
	case listed == flutters:
		r.warn(fmt.Sprintf("without damping, the moments make a mode above the lowest %d flutter", judgedModes))
	}
	if found == stable {
		r.judgeFreeDrives(st)
	}
	return err
}
