package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/contact"
	"spacar/internal/equations"
	"spacar/model"
	"spacar/output"
)

// touching is what a run keeps of its contacts.
type touching struct {
	reader equations.ContactReader
	// missed is the largest moment that a force between a beam's ends has beside those at the ends, in element missedIn.
	missed   float64
	missedIn int
	doubts   contactDoubts
}

// checkContact refuses the modes that cannot follow a contact.
func (r *run) checkContact() error {
	scene := r.m.Contact
	if scene == nil || r.mode == 0 {
		return nil
	}
	at := model.Source{Line: scene.Groups[0].Line, Column: 1}
	switch {
	case slices.Contains([]int{2, 3, 5, 6}, r.mode):
		return r.wrong(at, fmt.Sprintf("mode %d cannot follow contact, stops or friction", r.mode), "Use mode 1 or 4 for a motion, and 7 to 10 for an equilibrium")
	case r.mode >= 7 && r.steady():
		return r.wrong(at, "a steady motion cannot have contact, stops or friction", "Follow it with mode 1 or 4")
	case r.mode < 7 && r.m.Settings.Integrator != model.Radau:
		r.warn("a model with contact has an integrator of its own, so of INTEGRAT only the step counts, as the longest")
	}
	r.touching = &touching{reader: equations.NewContactReader(r.m)}
	return nil
}

// addContacts gives a frame its readings, and raises those of the run.
func (r *run) addContacts(f *output.Frame) {
	if r.touching == nil {
		return
	}
	f.Contact.Readings, f.Contact.Loads = r.touching.reader.Read(f.State)
	r.auditContacts(f)
	if r.result.Contacts == nil {
		for _, g := range r.m.Contact.Groups {
			r.result.Contacts = append(r.result.Contacts, output.Contact{Name: g.Name, LeastGap: math.NaN()})
		}
	}
	for i, now := range f.Contact.Readings {
		c := &r.result.Contacts[i]
		c.Gap, c.Normal, c.Friction, c.Force, c.Slips = now.Gap, now.Normal, now.Friction, now.Force, now.Slips
		if c.PeakNormal = max(c.PeakNormal, now.Normal); !(now.Gap >= c.LeastGap) && !math.IsNaN(now.Gap) {
			c.LeastGap = now.Gap
		}
	}
	for _, load := range f.Contact.Loads {
		el := &r.m.Elements[load.Element]
		if moment := r3.Norm(load.Force) * el.Describe().Length * load.Along * (1 - load.Along); moment > r.touching.missed && el.Describe().Rigidity != nil && min(load.Along, 1-load.Along) > 0.01 {
			r.touching.missed, r.touching.missedIn = moment, el.Number
		}
	}
}

// qualifyContacts says what the results of a model with contact mean.
func (r *run) qualifyContacts() {
	if r.touching == nil || r.result.States == 0 {
		return
	}
	r.warnOfContacts()
	var closed []string
	rubs := false
	r.log.Printf("\n Contacts in the last state: gap, normal force, friction\n")
	for i, c := range r.result.Contacts {
		r.log.Printf("  %-12s %14.7E %14.7E %14.7E\n", c.Name, c.Gap, c.Normal, c.Friction)
		g := &r.m.Contact.Groups[i]
		if grips := g.Joint != nil && g.Joint.Friction > 0; c.Normal > 0 || c.Gap <= 0 || grips {
			closed = append(closed, c.Name)
			rubs = rubs || grips || slices.ContainsFunc(g.Beams, func(b contact.Beam) bool { return b.Friction > 0 })
		}
	}
	switch linear := "frequencies, compliances, buckling factors and the state space are those "; {
	case r.mode < 4:
	case closed == nil:
		r.note(linear + "with every contact open, and hold only until one closes")
	case rubs:
		r.note(linear + "with the closed contacts (" + strings.Join(closed, ", ") + "), which neither open nor slip")
	default:
		r.note(linear + "with the closed contacts (" + strings.Join(closed, ", ") + "), which do not open")
	}
	if r.mode < 7 {
		r.note("contact forces are those of the stored states, and an impact between two of those is in none. They are less exact than the motion: check them with more states")
	}
	if t := r.touching; t.missed > 0 && r.result.Peak != nil {
		r.note(fmt.Sprintf("the stresses leave out the pressure of a contact, and take its force as if on the ends of its element: "+
			"the bending moment under it can be off by %.3g, in element %d. DIVIDE lessens that", t.missed, t.missedIn))
	}
}
