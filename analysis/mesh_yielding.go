package analysis

import (
	"fmt"
	"math"
	"slices"

	"spacar/internal/mesh"
	"spacar/internal/text"
)

const (
	// coarseCollapse is the change of a collapse load that is warned of.
	coarseCollapse = 0.02
	// nearCollapse is the part of that load within which no displacement is compared.
	nearCollapse = 0.05
	// unresolvedShare is the part of the plastic work from which hinges that are too short for their elements are warned of.
	unresolvedShare = 0.2
	// yieldedDoubt is the indicator of an element that has yielded: it takes part in a second solve, and asks for none.
	yieldedDoubt = (involved + doubtful) / 2
)

// gaugeYielding completes the answers and the demand of a model that can yield.
func (r *run) gaugeYielding() {
	p, g, nan := r.result.Plasticity, r.gauge, math.NaN()
	if p == nil {
		return
	}
	if r.yielding.last.HasUnknown() {
		g.answers.Stress = nan // it covers other parts on another mesh
	}
	// Just beyond the first yield these are traces, of which a relative error says nothing.
	const trace, traceStrain = 0.02, 1e-4
	y := &mesh.Yielding{Values: [...]float64{nan, math.Inf(1), nan, nan, nan}, Least: [...]float64{0, 0, traceStrain, trace * g.answers.Reach(), trace * r.yielding.energy}}
	if first := p.FirstYield; first != nil && r.mode >= 7 {
		y.Values[mesh.FirstYield] = math.Abs(fractionOf(first.Loading))
	}
	if y.Until = math.Inf(1); p.Collapse != nil {
		// The rest grows without bound there.
		y.Until = r.leg.travelTo(p.Collapse.Added) - nearCollapse*math.Abs(p.Collapse.Added)
		y.Values[mesh.Collapse] = math.Abs(fractionOf(p.Collapse.Loading))
	} else {
		if y.Values[mesh.Dissipated] = p.Dissipated; !p.StrainDependsOnMesh {
			y.Values[mesh.Strain] = p.Strain
		}
		if p.Unloaded != nil {
			y.Values[mesh.Set] = p.Unloaded.Displacement
		}
	}
	g.answers.Yielding, g.demand.Yielded = y, make([]float64, len(r.m.Elements))
	y.Loose = map[int]bool{}
	flowing := map[int]int{}
	for i, own := range r.yielding.last {
		if own.Dissipated() == 0 {
			continue
		}
		g.demand.Yielded[i] = yieldedDoubt
		for _, node := range own.FreeHinges(&r.m.Elements[i]) {
			flowing[node]++
			y.Loose[node] = flowing[node] > 1
		}
	}
}

// yieldedQuickly reports whether a run has spent so little on its fibres that a finer mesh goes unnoticed too.
func (r *run) yieldedQuickly() bool {
	const mostWork = 4000
	iterations := 0
	for _, step := range r.result.Steps {
		iterations += step.Iterations
	}
	return !r.hasYielded() || iterations*len(r.m.Elements) <= mostWork
}

func (r *run) hasYielded() bool {
	return r.result.Plasticity != nil && r.result.Plasticity.FirstYield != nil
}

func (r *run) noteUntestedYielding() {
	if r.hasYielded() {
		r.note("the results of yielding were not compared with those of a finer mesh; --converge does that")
	}
}

// describeYieldingFaults words the results of yielding that a finer mesh changes too much, and returns the largest change of those.
func describeYieldingFaults(was, is *mesh.Answers, change mesh.Change) (faults []string, worst float64) {
	word := func(value float64) string {
		if math.IsInf(value, 0) {
			return "not reached"
		}
		return fmt.Sprintf("%.4g", value)
	}
	for i, size := range change.Yielding {
		if size > tooCoarse || i == mesh.Collapse && size > coarseCollapse {
			worst = max(worst, min(size, 0.5))
			faults = append(faults, fmt.Sprintf("the %s is %s, and %s with shorter elements", mesh.YieldingNames[i], word(was.Yielding.Values[i]), word(is.Yielding.Values[i])))
		}
	}
	return faults, worst
}

// warnOfShortHinges needs no second solve. One that has found the mesh too coarse has said enough.
func (r *run) warnOfShortHinges() {
	p := r.result.Plasticity
	if p == nil || r.gauge.warned || r.collapsed() {
		return
	}
	plan, unresolved := mesh.Plan{}, 0.0
	var numbers []int
	for i, own := range r.yielding.last {
		if own == nil {
			continue
		}
		if work, number := own.UnresolvedWork(&r.m.Elements[i]), r.placeOf(i, 0).Element; work > 0 {
			unresolved, plan[number], numbers = unresolved+work, 4*mesh.Pieces(r.posed, number), append(numbers, number)
		}
	}
	if slices.Sort(numbers); unresolved > unresolvedShare*p.Dissipated {
		r.warn(fmt.Sprintf("the mesh may be too coarse: the plastic hinges of %s harden, and are shorter than a fifth of their element, so the plastic strain and the set can be off "+
			"by tens of percent. Use %s in block 1, or run with --converge 0.01", text.Numbered("element", slices.Compact(numbers)), r.quote(plan)))
	}
}
