package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/equations"
	"spacar/internal/history"
	"spacar/internal/inelastic"
	"spacar/internal/plastic"
	"spacar/internal/profile"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/output"
	"spacar/solver"
	"spacar/stress"
)

const (
	// largeStrain is the plastic strain at which a section has changed its size by about a tenth.
	largeStrain = 0.2
	// noticeableDamping is the part that damping may add to the stress of an element while it flows.
	noticeableDamping = 0.05
)

// qualifyYielding says what the results of a model that has yielded mean, and leave in doubt.
func (r *run) qualifyYielding(p *output.Plasticity) {
	r.warnOfUnfeltWeight(p)
	if p.FirstYield == nil {
		r.warnOfUnfeltStress()
		return
	}
	if r.mode == 4 || r.mode >= 7 && (p.Collapse == nil || r.m.Probes != nil) {
		r.note("from the first yield on, frequencies, compliances and matrices are those of elastic unloading; a further load meets far less stiffness")
	}
	if settings := r.m.Settings; r.mode < 7 && !settings.Settled && p.FirstYield.Time == settings.StartTime {
		r.warn("something has yielded in the first state: start values are reached by bending the model there, and a preload or a temperature " +
			"acts at once, against the inertia. SETTLED starts from the equilibrium instead")
	}
	r.noteLooseJoint(p)
	if p.StrainDependsOnMesh {
		r.note("the largest plastic strain lies in a hinge without hardening, where it depends on the mesh: it can grow without limit as the elements get shorter. " +
			"Give the material its hardening to get a strain that converges")
	}
	if u := p.Unloaded; u != nil && u.Stress != nil && slices.ContainsFunc(r.yielding.last, func(own *inelastic.Element) bool {
		return own.Dissipated() > 0 && own.Peak != nil && len(own.Sections) > 1
	}) {
		r.note("the residual stress is the highest of any fibre; a sharp peak between two, at the edge of an elastic core, can be some 8% higher")
	}
	if p.Strain > largeStrain {
		r.warn(fmt.Sprintf("the plastic strain reaches %.0f%% in element %d, which is beyond the theory of small strains: no section thins, necks, buckles locally or tears",
			100*p.Strain, p.StrainAt.Element))
	}
	if r.mode >= 7 && slices.ContainsFunc(r.m.Elements, isViscous) {
		r.note("PERZYNA has no effect in statics, whose loading is infinitely slow")
	}
	if slices.ContainsFunc(r.m.Elements, func(el model.Element) bool { return el.Describe().Type == element.WarpingFibreBeam }) && len(r.m.Elements) > 1 {
		r.note("beside an FBEAMW that has yielded, the stress of warping in an elastic one is found as if both were elastic")
	}
	r.warnOfDampedFlow(p.Dissipated)
}

// warnOfUnfeltStress is for a run in which nothing has yielded, although the stress of an element that can has passed its YIELD.
func (r *run) warnOfUnfeltStress() {
	const margin = 1.01
	for _, p := range r.result.PartPeaks {
		if i, _ := r.m.ElementIndex(p.Element); inelastic.HasFibres(&r.m.Elements[i]) && r.yielding.last.At(i) == nil && p.VonMises > margin*r.strengthAt(p) {
			r.warn(fmt.Sprintf("the stress in element %d reaches %.3g times the YIELD of material %d, and yet its fibres stay elastic: they feel no damping, "+
				"and no weight or inertia between its nodes. Divide it", r.inBeam(p.Peak).Element, p.VonMises/r.strengthAt(p), p.Material))
		}
	}
}

// warnOfUnfeltWeight names the beam whose weight matters most between its nodes. The stations feel
// it as if it hung at those, which leaves out the moments of a clamped span, up to wl²/12.
func (r *run) warnOfUnfeltWeight(p *output.Plasticity) {
	const noticeable = 0.01
	if p.FirstYield == nil || r.m.Gravity == (r3.Vec{}) {
		return
	}
	worst, index, carried := noticeable, -1, 1.0
	if p.Collapse != nil {
		carried = p.Collapse.Initial
	}
	for i := range r.m.Elements {
		d := r.m.Elements[i].Describe()
		law, yields := r.m.Elements[i].Element.(history.Law)
		if !yields || d.Rigidity == nil || len(d.Spec.Mass) == 0 {
			continue
		}
		moment := carried * d.Spec.Mass[0] * d.Length * d.Length / 12
		ends := profile.Resultants{profile.My: -moment * r3.Dot(r.m.Gravity, d.Axes[2]), profile.Mz: moment * r3.Dot(r.m.Gravity, d.Axes[1])}
		if part := law.NewTracker().(plastic.Survey).UsageOf(ends); part > worst {
			worst, index = part, i
		}
	}
	if index >= 0 {
		r.warn(fmt.Sprintf("element %d yields as if its weight hung at its nodes, which leaves out %.2g%% of its yield moment, and any hinge between them; "+
			"DIVIDE the beams that carry weight %d times as finely", r.placeOf(index, 0).Element, 100*worst, int(math.Ceil(math.Sqrt(worst/noticeable)))))
	}
}

// noteLooseJoint names a node between two hinges that do not harden: they may share their angle in any way.
func (r *run) noteLooseJoint(p *output.Plasticity) {
	hinged := map[int]int{}
	for i := 0; p.Unloaded != nil && i < len(r.m.Elements); i++ {
		el, record := &r.m.Elements[i], equations.RecordOf(r.state, i)
		if record == nil || el.Describe().Spec.Inelastic == nil || el.Describe().Spec.Inelastic.Capacity == nil {
			continue
		}
		for _, spot := range record.Spots {
			if spot.Dissipated == 0 || spot.Hinge || spot.Along != 0 && spot.Along != 1 || el.Element.(history.Law).NewTracker().(plastic.Survey).Hardens() {
				continue
			}
			node := el.Nodes[1+int(spot.Along)*len(el.Nodes)/2]
			if hinged[node]++; hinged[node] == 2 {
				r.note(fmt.Sprintf("node %d lies between two hinges without hardening, which may share their angle in any way: "+
					"its rotation is arbitrary, and so may the permanent rotation be", r.m.Nodes[node].Number))
				return
			}
		}
	}
}

func isViscous(el model.Element) bool {
	s := el.Describe().Spec.Section
	return inelastic.CanYield(&el) && s != nil && s.Plasticity != nil &&
		slices.ContainsFunc(s.Plasticity.Materials, func(m plastic.Material) bool { return m.Fluidity > 0 })
}

// addDampedFlow books the work of damping against the flow between two stored states. The flow is
// at least as fast as its mean over that time, and may be as fast as the deformation at either end.
func (r *run) addDampedFlow(from, to *solver.State) {
	y := r.yielding
	for i := range r.m.Elements {
		el, was, is := &r.m.Elements[i], equations.RecordOf(from, i), equations.RecordOf(to, i)
		if is == nil || is == was || len(is.Set) != el.Count || !(to.Time > from.Time) {
			continue
		}
		n, flow := el.Count, slices.Clone(is.Set)
		if was != nil {
			vec.AddScaled(flow, -1, was.Set)
		}
		damping, resisting := make([]float64, n*n), make([]float64, n)
		el.Moduli(el.Of(to.E), make([]float64, n*n), damping)
		for k := range n {
			resisting[k] = vec.Dot(flow, damping[k*n:])
		}
		if y.damped == nil {
			y.damped = make([]float64, len(r.m.Elements))
		}
		y.damped[i] += max(vec.Dot(resisting, flow)/(to.Time-from.Time), (vec.Dot(resisting, el.Of(from.ED))+vec.Dot(resisting, el.Of(to.ED)))/2)
	}
}

func (r *run) warnOfDampedFlow(dissipated float64) {
	y, worst, number := r.yielding, noticeableDamping, 0
	for i, work := range y.damped {
		// An element that has hardly flowed decides nothing.
		if own := y.last.At(i).Dissipated(); own > 0.01*max(dissipated, y.energy) && work > worst*own {
			worst, number = work/own, r.placeOf(i, 0).Element
		}
	}
	if number != 0 {
		r.warn(fmt.Sprintf("damping adds about %.0f%% to the stress of element %d while it flows, and so lessens its set: EDAMP and MATDAMP act on the whole rate "+
			"of deformation, plastic flow included. Lower them, and give a true dependence on the rate with PERZYNA", 100*worst, number))
	}
}

// refuseYielded is the error of mode 3 along a run in which something has yielded.
func (r *run) refuseYielded(what string) error {
	return r.wrong(model.Source{}, what+", and mode 3 does not follow that, so its stresses and matrices would be wrong", "Use mode 4, 9 or 10, which linearize as they go")
}

// checkUnfollowed speaks of a state that has yielded in a mode which keeps no history.
func (r *run) checkUnfollowed(st *solver.State) error {
	onset := equations.FirstYield(st)
	if onset == nil || r.followsHistory() {
		return nil
	}
	number := r.placeOf(onset.Element, 0).Element
	if r.mode == 3 {
		return r.refuseYielded(fmt.Sprintf("element %d yields in state %d of the earlier run", number, r.result.States+1))
	}
	if y := r.yielding; !y.warned {
		y.warned = true
		r.warn(fmt.Sprintf("element %d yields by t = %.6g, and from there on the motion and the stresses are wrong: the vibration of mode %d is elastic. Use mode 1", number, st.Time, r.mode))
	}
	return nil
}

// warnBeyondYield names the materials whose YIELD an elastic beam has passed.
func (r *run) warnBeyondYield() {
	peaks, worst := r.result.PartPeaks, map[int]stress.PartPeak{}
	if r.yielding != nil {
		peaks = r.elasticPeaks
	}
	var materials []int
	for _, p := range peaks {
		if p.VonMises > r.strengthAt(p) && p.VonMises > worst[p.Material].VonMises {
			worst[p.Material], materials = p, append(materials, p.Material)
		}
	}
	slices.Sort(materials)
	for _, material := range slices.Compact(materials) {
		p, keyword := worst[material], "FBEAM or FBEAMW"
		if r.m.Planar() {
			keyword = "PLFBEAM"
		}
		r.warn(fmt.Sprintf("the stress in element %d reaches %.4g, which is %.3g times the YIELD of material %d, and that element stays elastic: "+
			"the real one is softer, and keeps a set. Use %s to follow that", r.inBeam(p.Peak).Element, p.VonMises, p.VonMises/r.strengthAt(p), material, keyword))
	}
}

// strengthAt returns the yield stress of a peak's material, or +Inf.
func (r *run) strengthAt(p stress.PartPeak) float64 {
	if i, found := r.m.ElementIndex(p.Element); found {
		if s := r.m.Elements[i].Describe().Spec.Section; s != nil && s.Plasticity.Material(p.Material) != nil {
			return s.Plasticity.Material(p.Material).Yield()
		}
	}
	return math.Inf(1)
}

// raiseElasticPeaks keeps the peaks by part of the elastic beams alone, where others can yield and those have a YIELD.
func (r *run) raiseElasticPeaks(state stress.State) {
	if r.yielding == nil || r.isTrial {
		return
	}
	if r.result.States == 0 && slices.ContainsFunc(r.m.Elements, func(el model.Element) bool {
		s := el.Describe().Spec.Section
		return s != nil && s.Plasticity.Yields() && !inelastic.CanYield(&el)
	}) {
		r.yielding.others = inelastic.Unknown(r.m)
	}
	if state.Inelastic = r.yielding.others; state.Inelastic != nil {
		r.elasticPeaks = r.recovery.RaisePartPeaks(r.elasticPeaks, state, r.result.States+1)
	}
}

// checkLoadPath refuses or names a LOADPATH that a static run does not follow.
func (r *run) checkLoadPath() error {
	switch settings := r.m.Settings; {
	case settings.LoadPath == nil:
	case r.steady():
		r.warn("LOADPATH is left out of a steady motion, which takes the whole added load at once")
	case r.followsPath():
		return r.wrong(model.Source{}, "LOADPATH and ARCLENGTH both choose the load of each step", "Remove one. To unload beyond a limit point, prescribe a displacement with DELINPX")
	case settings.InitialOnly:
		r.warn("LOADPATH is left out, as load type 1 of ITERSTEP leaves out the added load")
	case !r.hasAddedLoad():
		r.warn("LOADPATH is left out, as there is no added load: give DELXF, DELINPX, DELINPE or DELTEMP")
	}
	return nil
}
