package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/internal/mesh"
	"spacar/internal/text"
	"spacar/model"
)

const (
	// convergedModes is how many frequencies and buckling factors converge, unless Options.Modes says.
	convergedModes = 10
	// The mesh grows up to these numbers of pieces in a beam, and of elements in all.
	mostPieces, mostPiecesInMotion, mostElements = 1024, 128, 40_000
	// A run that fails may merely lack elements, so it is tried with up to this many times as many.
	mostBlindPieces = 32
)

// A level is a solved mesh.
type level struct {
	*run
	// change is that from the level before, and previous is that level's own, if any.
	change   mesh.Change
	previous *mesh.Change
}

// chooseMesh applies Options.Converge.
func (r *run) chooseMesh() error {
	o := r.options
	switch {
	case o.Converge == 0:
		return nil
	case !mesh.IsTolerance(o.Converge):
		return mesh.ErrTolerance
	case r.mode == 0 || r.mode == 3:
		return fmt.Errorf("--converge has no meaning in mode %d, which keeps the mesh that it is given; write DIVIDE in the file", r.mode)
	case o.Callbacks.Load != nil || o.Callbacks.Motion != nil:
		return errors.New("--converge cannot be used with callbacks, which know one mesh only; write DIVIDE in the file")
	}
	if err := r.addProbes(); err != nil {
		return err
	}
	if len(r.m.Whole().Probes) < len(r.m.Probes) {
		return r.wrong(model.Source{}, "compliance is asked between the pieces of a beam, and --converge moves and renumbers those nodes", "Make that place a node of the file")
	}
	r.options.NoMeshCheck = true
	return stop(r.converge(), "", 0)
}

// converge gives the run the mesh whose answers differ from those of half as fine a one by less than the tolerance.
func (r *run) converge() error {
	tolerance, modes := r.options.Converge, cmp.Or(r.options.Modes, convergedModes)
	now, err := r.firstLevel(modes)
	switch {
	case errors.As(err, new(model.Problems)) || r.ctx.Err() != nil:
		return cmp.Or(err, r.ctx.Err())
	case err != nil:
		r.warn("--converge left the mesh as it is, since finer ones fail too")
		return nil
	case now.gauge == nil:
		r.note("--converge has nothing to refine: no beam is both elastic and released alike at its two ends")
		r.result.MeshError = new(mesh.Scaled(mesh.Errors{}, math.NaN()))
		return nil
	}
	// The first step divides every beam. Later ones follow the indicators, and a last one tests the beams that they left alone.
	doubled, solved, limit := func(mesh.Doubt) bool { return true }, false, ""
	for trustsIndicators := true; ; {
		plan, rest := now.plan(doubled)
		next, why := r.nextLevel(now, plan, modes)
		if limit = why; next == nil {
			break
		}
		stalls := now.previous != nil && next.size() > 0.8*now.size() && now.size() > 0.8*size(*now.previous) && next.size() < 0.1
		if solved {
			next.previous = &now.change
		}
		// One element and two can agree by symmetry.
		tooFew := !solved && slices.ContainsFunc(now.doubts(), func(d mesh.Doubt) bool { return d.Size > tolerance/16 && mesh.Pieces(now.posed, d.Number) == 1 })
		if now, solved = next, true; now.size() < tolerance && len(rest) > 0 {
			tested, _ := r.nextLevel(now, rest, modes)
			if tested != nil && tested.size() >= tolerance {
				trustsIndicators, now = false, tested
			}
		}
		if now.size() < tolerance && !tooFew {
			break
		}
		if stalls {
			limit = "they no longer settle, which round-off or the tolerance of ERROR can cause"
			break
		}
		doubled = now.matters(tolerance, trustsIndicators)
	}
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	r.adopt(now, solved, modes, limit)
	return nil
}

// firstLevel solves the author's mesh, or the first finer one that can be solved.
func (r *run) firstLevel(modes int) (*level, error) {
	m := r.m
	for pieces := 1; ; pieces *= 2 {
		first, err := r.solveLevel(m, modes)
		if !errors.As(err, new(*Failure)) || r.ctx.Err() != nil || pieces == mostBlindPieces {
			return first, err
		}
		plan, whole := mesh.Plan{}, m.Whole()
		for i := range whole.Elements {
			if beam := &whole.Elements[i]; mesh.Refinable(whole, beam) {
				plan[beam.Number] = 2 * mesh.Pieces(m, beam.Number)
			}
		}
		finer, refused := plan.Apply(m)
		if refused != nil || len(plan) == 0 || len(finer.Elements) > mostElements {
			return nil, err
		}
		m = finer
	}
}

func (r *run) solveLevel(m *model.Model, modes int) (*level, error) {
	// A body that is free has six frequencies that do not count.
	const spare = 6
	sought := modes
	if r.options.Modes == 0 {
		sought += spare
	}
	t := r.newTrial(m, sought)
	t.converges = true
	return &level{run: t}, stop(t.try(modes), "", 0)
}

func (r *run) doubts() []mesh.Doubt { return mesh.Doubts(r.posed, &r.gauge.demand) }

// plan returns the doubling of the beams that pass a test, and that of the rest.
func (l *level) plan(doubled func(mesh.Doubt) bool) (plan, rest mesh.Plan) {
	plan, rest = mesh.Plan{}, mesh.Plan{}
	for _, d := range l.doubts() {
		into := rest
		if doubled(d) {
			into = plan
		}
		into[d.Number] = 2 * mesh.Pieces(l.posed, d.Number)
	}
	return plan, rest
}

// matters returns the test for the beams that cause the change: those near the most doubtful one, or near the tolerance.
func (l *level) matters(tolerance float64, trusted bool) func(mesh.Doubt) bool {
	largest := mesh.Worst(l.doubts()).Size
	return func(d mesh.Doubt) bool { return !trusted || d.Size >= min(tolerance, largest)/16 }
}

// nextLevel solves a finer mesh, or says why it cannot.
func (r *run) nextLevel(now *level, plan mesh.Plan, modes int) (next *level, why string) {
	most := map[bool]int{true: mostPieces, false: mostPiecesInMotion}[r.mode >= 7]
	for _, count := range plan {
		if count > most {
			return nil, fmt.Sprintf("a beam would take more than %d pieces", most)
		}
	}
	finer, err := plan.Apply(now.declared)
	if err == nil && len(finer.Elements) > mostElements {
		return nil, fmt.Sprintf("the model would take more than %d elements", mostElements)
	}
	if err == nil {
		next, err = r.solveLevel(finer, modes)
	}
	if err != nil {
		return nil, "a finer mesh failed: " + firstLine(err)
	}
	if next.symmetricOnly && !now.symmetricOnly {
		return nil, "a finer mesh would be too large for its buckling factors to include the moments in full"
	}
	next.change = mesh.Compare(now.gauge.answers, next.gauge.answers, modes)
	return next, ""
}

func (l *level) size() float64 { return size(l.change) }

// size returns the largest change of any answer.
func size(c mesh.Change) float64 {
	if c.Verdict {
		return 1
	}
	list := mesh.List(c.Errors)
	return mesh.Largest(slices.Concat(list[:], c.Yielding[:], []float64{c.Higher, c.Others, c.Onset})...)
}

// errors estimates what a level has left. The elements converge at second order, which leaves a third of the last change.
// An answer that is seen to converge more slowly, as the layer of blocked warping does at first, has up to all of it left.
func (l *level) errors() mesh.Errors {
	left := mesh.List(l.change.Errors)
	for i := range left {
		gain := 4.0
		if l.previous != nil && left[i] > 0 {
			gain = min(max(mesh.List(l.previous.Errors)[i]/left[i], 2), 4)
		}
		if !math.IsNaN(gain) {
			left[i] /= gain - 1
		}
	}
	return mesh.FromList(left)
}

// adopt gives the run the mesh of a level, and says how far that can be trusted.
func (r *run) adopt(l *level, compared bool, modes int, limit string) {
	r.m, r.declared, r.refined = l.declared, l.declared, mesh.PlanOf(l.declared)
	tolerance := r.options.Converge
	if !compared {
		r.warn("--converge could not test the mesh, as " + limit)
		return
	}
	r.result.MeshError = new(l.errors())
	r.noteUntestedFactors(l.run, l.change.Errors)
	if len(l.result.Frequencies) > modes || len(l.result.BucklingFactors) > modes {
		r.note(fmt.Sprintf("--converge has watched the lowest %d modes, and higher ones are less accurate; --modes N asks for another number", modes))
	}
	if l.size() < tolerance {
		return
	}
	var unsettled []string
	for i, change := range mesh.List(l.change.Errors) {
		if change >= tolerance {
			unsettled = append(unsettled, fmt.Sprintf("the %s by %.2g", mesh.Names[i], change))
		}
	}
	for i, change := range []float64{l.change.Higher, l.change.Others, l.change.Onset} {
		if change >= tolerance {
			unsettled = append(unsettled, fmt.Sprintf("%s by %.2g", []string{"the higher modes", "the other results", "the onset of instability"}[i], change))
		}
	}
	for i, change := range l.change.Yielding {
		if change >= tolerance {
			unsettled = append(unsettled, fmt.Sprintf("the %s by %.2g", mesh.YieldingNames[i], change))
		}
	}
	if l.change.Verdict {
		unsettled = slices.Insert(unsettled, 0, "the verdict on stability")
	}
	r.warn(fmt.Sprintf("the mesh has not converged to %g: its last doubling changed %s, and %s", tolerance, text.Few(unsettled), limit))
}

func (r *run) noteRefinement() {
	if len(r.refined) > 0 {
		r.note("--converge chose " + r.quote(r.refined))
	}
}
