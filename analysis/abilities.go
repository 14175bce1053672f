package analysis

import (
	"fmt"

	"spacar/element"
	"spacar/internal/equations"
	"spacar/internal/inelastic"
	"spacar/internal/text"
)

// warnOfAbilities names the elements whose history or links the mode does not follow.
func (r *run) warnOfAbilities() {
	var remembering, linking []int
	for _, el := range r.m.Elements {
		// Of those that can yield, a run speaks only if they do.
		if equations.HasHistory(&el) && !inelastic.CanYield(&el) {
			remembering = append(remembering, el.Number)
		}
		if _, ok := el.Element.(element.Linking); ok {
			linking = append(linking, el.Number)
		}
	}
	superposes := r.mode == 5 || r.mode == 6
	if remembering != nil && r.mode == 3 {
		r.warn(fmt.Sprintf("the history of %s is in no file, so the stresses are those of a first loading to each state; modes 4, 9 and 10 keep it",
			text.Numbered("element", remembering)))
	}
	if remembering != nil && superposes {
		r.warn(fmt.Sprintf("the vibration is linear, and leaves out the history of %s; use mode 1", text.Numbered("element", remembering)))
	}
	if linking != nil && superposes {
		r.warn(fmt.Sprintf("the vibration is linear, and neither opens nor closes the links of %s; use mode 1", text.Numbered("element", linking)))
	}
}
