// Package plastic holds the laws of bars and beams that yield.
//
// A Member is an elastic element whose deformations are relieved by the inelastic strains of a few Stations along it.
// Equilibrium gives each station its forces, as in the flexibility method of Rutman and Meleshko, so one element holds a plastic hinge.
//
// Read from the point up: hardening.go and material.go say how a point yields, and return_map.go integrates that.
// section.go has the interface of a station's law, and fibres.go the one of fibres. capacity.go with surfaces.go is that of
// section forces, and hinge.go that of a softening hinge. member.go relates the stations to the
// element, relief.go is its elastic energy, tracker.go finds the inelastic strains, and commit.go keeps them.
package plastic
