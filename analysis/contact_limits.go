package analysis

import (
	"fmt"

	"spacar/internal/contact"
	"spacar/output"
	"spacar/stress"
)

// contactDoubts holds the warnings that the stored states of a model with contact have earned.
type contactDoubts struct {
	audit                  *contact.Audit
	overlap, surface, blow string
	// coarsest is the ratio that surface speaks of.
	coarsest float64
}

// auditContacts checks the geometry of a state.
func (r *run) auditContacts(f *output.Frame) {
	d, scene := &r.touching.doubts, r.m.Contact
	if d.audit == nil {
		d.audit, d.coarsest = scene.NewAudit(), 1
	}
	if d.overlap == "" {
		if o, found := d.audit.Missed(f.X); found {
			d.overlap = fmt.Sprintf("in state %d, %s: the contact of line %d has been missed, and the results from there on are wrong. Take shorter steps, or DIVIDE the beams",
				r.result.States+1, scene.Describe(o), scene.Groups[o.Group].Line)
		}
	}
	if number, ratio, distance := d.audit.Coarsest(f.X); ratio > d.coarsest {
		d.coarsest, d.surface = ratio, fmt.Sprintf("element %d bends or twists so far that its surface of contact is off by %.2g between its ends. DIVIDE it", number, distance)
	}
}

// doubtPeak judges the highest stress so far, in the state that has it. In the instant of an impact, the
// force meets the inertia of whole elements, where the hardware has a wave that is far shorter.
func (r *run) doubtPeak(f *output.Frame, state stress.State) {
	if r.touching == nil {
		return
	}
	d := &r.touching.doubts
	if d.blow = ""; state.A == nil || len(f.Contact.Loads) == 0 {
		return
	}
	state.A = make([]float64, len(state.A))
	if strained := r.recovery.Peak(state).VonMises; strained < 0.7*r.peak.VonMises {
		d.blow = fmt.Sprintf("the peak stress may be far too high: it is that of a contact force on the inertia of whole elements, and their strain alone gives %.3g. "+
			"DIVIDE the beams until the two agree", strained)
	}
}

func (r *run) warnOfContacts() {
	d := &r.touching.doubts
	for _, text := range []string{d.overlap, d.surface, d.blow} {
		if text != "" {
			r.warn(text)
		}
	}
}
