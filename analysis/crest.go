package analysis

import (
	"fmt"
	"math"

	"spacar/internal/dynamics"
	"spacar/internal/inelastic"
	"spacar/solver"
	"spacar/stress"
)

// missedCrest is the ratio to the peak of the stored states from which a stress between them gets a warning.
const missedCrest = 1.1

// watchCrest has a motion that reports a peak stress look for a higher one between its stored states.
func (r *run) watchCrest(sim *solver.Simulation) {
	if r.recovery == nil || r.isTrial {
		return
	}
	// The run's own recovery may be busy with a stored state at the same time.
	m := r.m
	recovery := stress.New(m, stress.Options{Refined: r.options.RefinedStress})
	dynamics.WatchCrest(sim, func(st *solver.State) (float64, int) {
		peak := recovery.Peak(stress.State{X: st.X, V: st.V, A: st.A, E: st.E, Sigma: st.Sigma, Inelastic: inelastic.Of(m, st)})
		return peak.VonMises, peak.Element
	}, r.stressWeights(recovery))
}

// stressWeights returns the von Mises stress that a unit of each stress causes in its element, in the initial position.
func (r *run) stressWeights(recovery *stress.Recovery) []float64 {
	ne, elements := len(r.m.EClass), r.m.Elements
	unit := stress.State{X: r.m.X0, E: make([]float64, ne), Sigma: make([]float64, ne)}
	weights, peaks := make([]float64, ne), make([]float64, len(elements))
	// So large a probe drowns the element's weight and preload.
	const probe = 1e9
	for k, found := 0, true; found; k++ {
		clear(unit.Sigma)
		found = false
		for i := range elements {
			if el := &elements[i]; k < el.Count {
				unit.Sigma[el.Start+k], found = probe, true
			}
		}
		recovery.PeakByElement(unit, peaks)
		for i := range elements {
			if el := &elements[i]; k < el.Count && peaks[i] > 0 {
				weights[el.Start+k] = peaks[i] / probe
			}
		}
	}
	return weights
}

// warnCrest says so if the stored states of a whole run miss its highest stress.
func (r *run) warnCrest(sim *solver.Simulation) {
	crest, stored := dynamics.CrestOf(sim), r.result.Peak
	if stored == nil || r.result.States < r.expected || !(crest.Stress > missedCrest*stored.VonMises) {
		return
	}
	element, ratio := r.inBeam(stress.Peak{Element: crest.Element}).Element, "far above"
	if crest.Stress < 1e6*stored.VonMises {
		ratio = fmt.Sprintf("%.3g times", crest.Stress/stored.VonMises)
	}
	if r.touching != nil {
		// The instant of an impact gives a spike that no number of states makes true.
		r.warn(fmt.Sprintf("between the stored states the stress reaches %.3g in element %d at t = %.5g, which is %s the peak that is reported. "+
			"In the instant of an impact it can be far too high, which DIVIDE lessens; more states show the rest", crest.Stress, element, crest.Time, ratio))
		return
	}
	settings := r.m.Settings
	// Two digits, rounded up.
	states := max(settings.Duration/max(crest.Width, 1e-9*settings.Duration), 2*float64(settings.TimeSteps))
	unit := math.Pow(10, max(0, math.Floor(math.Log10(states))-1))
	r.warn(fmt.Sprintf("the stored states miss the peak stress: between them it reaches %.3g in element %d at t = %.5g, which is %s the peak that is reported. "+
		"Store enough states to show it, with TIMESTEP %g %.0f", crest.Stress, element, crest.Time, ratio,
		settings.Duration, unit*math.Ceil(states/unit)))
}
