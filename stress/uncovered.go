package stress

import (
	"slices"
	"strings"

	"spacar/internal/solid"
	"spacar/internal/text"
	"spacar/model"
)

// Uncovered returns a sentence that names the flexible elements of whose stress
// the peak says nothing, or "" if there are none.
func (r *Recovery) Uncovered() string {
	var parts []string
	r.groupElements(r.whyUncovered, func(why, elements string) { parts = append(parts, elements+" ("+why+")") })
	if parts == nil {
		return ""
	}
	return "the peak stress does not cover " + strings.Join(parts, "; ")
}

func (r *Recovery) whyUncovered(index int) string {
	el := &r.model.Elements[index]
	if r.unknown[index] {
		return "from its first yield on, as its law has no fibres"
	}
	if body, ok := el.Element.(solid.Superelement); ok {
		if body.Part().Skin == nil {
			return "solid without a mesh"
		}
		return whyDriven(r.model, el)
	}
	if i := r.beamOf[index]; i >= 0 {
		switch b := &r.beams[i]; {
		case b.isOpenProfile():
			return "open profile"
		case !b.counts && !isLink(r.model, el):
			return "beam without a section"
		case b.counts:
			return whyDriven(r.model, el)
		}
		return ""
	}
	switch _, counts := r.trussOf[index]; {
	case counts || !isSpring(r.model, el):
		return ""
	case isTruss(el):
		return "truss or spring without a section; SECTION gives one"
	}
	return "elastic " + strings.ToLower(el.Describe().Type.Name)
}

// whyDriven tells of a prescribed deformation, whose stress is the force of its drive and not that of its strain.
func whyDriven(m *model.Model, el *model.Element) string {
	if slices.Contains(m.EClass[el.Start:][:el.Count], model.Prescribed) {
		return "the strain that INPUTE gives it, as an actuator inside it would; to strain it, drive its nodes with INPUTX"
	}
	return ""
}

// isSpring reports whether an element that is no beam has a stiffness or a preload in a released deformation.
func isSpring(m *model.Model, el *model.Element) bool {
	d := el.Describe()
	for _, values := range [...][]float64{d.Stiffness, d.Spec.Preload} {
		for k, value := range values[:min(len(values), el.Count)] {
			if value != 0 && m.EClass[el.Start+k] != model.Fixed {
				return true
			}
		}
	}
	return false
}

// groupElements reports each reason that is not "", with the elements that have it.
func (r *Recovery) groupElements(reasonOf func(index int) string, report func(reason, elements string)) {
	var order []string
	numbers := map[string][]int{}
	for i := range r.model.Elements {
		reason := reasonOf(i)
		if reason == "" {
			continue
		}
		if numbers[reason] == nil {
			order = append(order, reason)
		}
		numbers[reason] = append(numbers[reason], r.model.Elements[i].Number)
	}
	for _, reason := range order {
		report(reason, text.Numbered("element", numbers[reason]))
	}
}
