package inelastic

import (
	"slices"

	"spacar/internal/vec"
	"spacar/model"
)

// HasAddedForce reports whether the added load has a force, or moves a drive.
func HasAddedForce(m *model.Model) bool {
	return slices.ContainsFunc(m.Motions, func(mo model.Motion) bool { return mo.Increment != 0 }) ||
		slices.ContainsFunc(m.Loads, func(load model.Load) bool { return vec.AnyNonZero(load.Added) })
}

// HasAddedHeat reports whether it changes a temperature.
func HasAddedHeat(m *model.Model) bool {
	return slices.ContainsFunc(m.Elements, func(el model.Element) bool { return el.Describe().Spec.Inelastic.HasAddedHeat() })
}
