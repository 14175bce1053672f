package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"spacar/internal/mesh"
	"spacar/model"
	"spacar/solver"
)

// Indicators clear most meshes for next to nothing. The beams that they doubt are divided, and the model is solved again.
const (
	// tooCoarse is the estimated error that is warned of, and aimedAt the one that the advice leaves.
	tooCoarse, aimedAt = 0.06, 0.005
	// An indicator above doubtful asks for the second solve, which divides the beams above involved.
	doubtful, involved = 0.02, 0.005
	// A run with files and up to this many flexible beams is solved again in any case, as nobody notices the time.
	alwaysCheckedUpTo = 48
	// doubtfulMotion is the indicator from which a motion, which is not solved again, is warned of.
	doubtfulMotion = 0.15
	// A buckling factor above ampleFactor misleads nobody where it is listed in passing.
	ampleFactor = 100
)

// checkMesh warns if the mesh of a finished run spoils its answers. Only an interruption is an error.
func (r *run) checkMesh() error {
	if r.gauge == nil {
		return nil
	}
	r.concludeGauge(1)
	var err error
	switch {
	case r.mode < 7:
		err = r.checkMeshOfMotion()
	case r.options.Callbacks.Load != nil || r.options.Callbacks.Motion != nil:
		r.warnOfDoubts("these loads")
	default:
		r.result.MeshError, err = r.compareWithFiner(r, "")
	}
	r.warnOfShortHinges()
	switch {
	case err == nil || r.ctx.Err() != nil:
	case mesh.Worst(r.doubts()).Size > doubtful:
		r.warn("the mesh may be too coarse, and that could not be tested, as a finer one failed: " + firstLine(err))
	default:
		r.note("the mesh error is not known, as a finer mesh failed: " + firstLine(err))
	}
	return r.ctx.Err()
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

// compareWithFiner warns in r of the mesh of a static run, and returns its errors if it had to find them.
func (r *run) compareWithFiner(coarse *run, when string) (*mesh.Errors, error) {
	doubts := coarse.doubts()
	always := (coarse.set != nil || coarse.steady()) && len(coarse.m.Elements) <= alwaysCheckedUpTo && coarse.yieldedQuickly()
	if !always && mesh.Worst(doubts).Size <= doubtful {
		coarse.noteUntestedYielding()
		return nil, nil
	}
	plan, ratio := mesh.Plan{}, mesh.Worst(doubts).Factor()
	for _, d := range doubts {
		if always || d.Size > involved {
			plan[d.Number] = d.Factor() * mesh.Pieces(coarse.posed, d.Number)
		}
	}
	fine, change, err := coarse.solveFiner(plan, always)
	if err != nil {
		return nil, err
	}
	if fine.symmetricOnly != coarse.symmetricOnly {
		r.note("the mesh error of the buckling factors is not known, as a finer mesh would be too large for them to include the moments in full")
	}
	// At second order, the finer mesh still has 1/ratio² of the error.
	errors := mesh.Scaled(change.Errors, 1/(1-1/float64(ratio*ratio)))
	judged := errors
	if coarse.result.Unstable {
		judged.Frequency = 0 // near zero, where it changes its sign, any error is large
	}
	if errors.Buckling > tooCoarse && coarse.isRemote(fine) {
		judged.Buckling = 0
		r.note("the buckling factors depend on the mesh, and mean little, as a beam would bend too far before they are reached")
	}
	faults, worst := describeYieldingFaults(coarse.gauge.answers, fine.gauge.answers, change)
	if faults = append(describeFaults(coarse, fine, change, judged), faults...); faults != nil {
		r.gauge.warned = true
		worst = mesh.Largest(worst, judged.Frequency, judged.Buckling, judged.Stiffness, judged.Displacement)
		if change.Verdict {
			worst = max(worst, 0.5)
		}
		r.warn(fmt.Sprintf("the mesh is too coarse: %s%s. %s", when, strings.Join(faults, "; "), r.advise(doubts, worst)))
	}
	if fine.symmetricOnly == coarse.symmetricOnly {
		r.noteUntestedFactors(coarse, change.Errors)
	}
	if fine.expects != nil {
		return nil, nil // its modes were only bracketed
	}
	return &errors, nil
}

// solveFiner returns a trial on a finer mesh, and how this run differs from it. Unless inFull, that finds only what a warning needs.
func (r *run) solveFiner(plan mesh.Plan, inFull bool) (fine *run, change mesh.Change, err error) {
	// Statics has no use for actuators and trajectories, which keep their beams whole.
	posed := *r.posed
	posed.Nominals, posed.Trajectory = nil, nil
	finer, err := mesh.Finer(&posed, plan)
	if err != nil {
		return nil, change, err
	}
	// One long step may end on another branch, so a failure or a gross difference is tested in the author's steps.
	const gross = 0.3
	for _, m := range slices.Compact([]*model.Model{r.inOneStep(finer), finer}) {
		fine = r.newTrial(m, 1+freeMotions(r.result.Frequencies))
		if fine.isSound, fine.options.AutoDOF = !r.steady(), false; !inFull {
			fine.expects, fine.isBare = r, true
		}
		if err = fine.try(1); err != nil {
			continue
		}
		if fine.symmetricOnly != r.symmetricOnly {
			fine.gauge.answers.Factors = nil
		}
		if change = mesh.Compare(r.gauge.answers, fine.gauge.answers, 1); !change.Verdict && !(change.Displacement > gross) {
			break
		}
	}
	return fine, change, err
}

// noteUntestedFactors says so if a run lists buckling factors that no other mesh was compared in.
func (r *run) noteUntestedFactors(listing *run, errors mesh.Errors) {
	if len(listing.result.BucklingFactors) > 0 && math.IsNaN(errors.Buckling) {
		r.note("the buckling factors mean little here, and depend on the mesh: the model is free of stress, or is unstable under moments, or would bend through many turns first")
	}
}

// isRemote reports whether the lowest buckling factor would bend a beam so far that its error can mislead nobody:
// if it is too low, or if mode 10 lists it in passing and it is ample and at most twice too high.
func (r *run) isRemote(fine *run) bool {
	was, is := r.gauge.answers, fine.gauge.answers
	listed, finer, perRadian := last(was.Factors, 1), last(is.Factors, 1), is.FactorLimit/absurdAngle
	switch {
	case was.Critical != nil || is.Critical != nil:
		return false
	case listed < finer && listed > max(ampleFactor/10, math.Pi*perRadian):
		return true
	}
	return r.mode == 10 && listed <= 2*finer && min(listed, finer) > max(ampleFactor, perRadian)
}

// confirms reports whether the last equilibrium of a trial is stable, with its lowest modes too near the expected ones to warn of.
// Counting the eigenvalues below two shifts costs far less than finding one. If not, the trial has to find them, and expects nothing.
func (r *run) confirms(tangent *solver.Tangent, st *solver.State) bool {
	coarse := r.expects
	if r.expects = nil; coarse == nil || coarse.result.Unstable || len(st.Moments) > 0 || tangent.Instability() > 0 {
		return false
	}
	const band, singular = 0.75 * tooCoarse, 1e-13
	brackets := func(pencil *solver.Pencil, zeros int, low, high float64) bool {
		belowLow, pivotLow := pencil.Factor(low)
		belowHigh, pivotHigh := pencil.Factor(high)
		return belowLow == zeros && belowHigh > zeros && min(pivotLow, pivotHigh) > singular
	}
	if f := coarse.gauge.answers.Frequencies; f != nil {
		omega := 2 * math.Pi * last(f, 1)
		low, high := omega/(1+band), omega/(1-band)
		if len(f) == 0 || !brackets(tangent.Vibration(), freeMotions(coarse.result.Frequencies), low*low, high*high) {
			return false
		}
	}
	if f := coarse.gauge.answers.Factors; f != nil && (len(f) == 0 || !brackets(tangent.Buckling(), 0, f[0]/(1+band), f[0]/(1-band))) {
		return false
	}
	r.expects, r.result.Frequencies, r.result.BucklingFactors = coarse, coarse.result.Frequencies, coarse.result.BucklingFactors
	return true
}

// inOneStep returns a model that takes its added load at once, unless the way there may decide where this run ended.
// One that can yield chooses its own steps.
func (r *run) inOneStep(m *model.Model) *model.Model {
	if r.stability.warnedOnTheWay || r.result.Unstable || r.snapped || !r.hasAddedLoad() || r.yielding != nil {
		return m
	}
	hasty := *m
	hasty.Settings.LoadSteps, hasty.Settings.InitialSteps = 1, 0
	return &hasty
}
