// Package fibre stands in for a cross-section by a few hundred fibres, each with one normal and two shear strains.
//
// The section's strain has coordinates in which its elastic stiffness is the identity. They come in two
// groups: those that stretch the fibres, and those that shear them.
//
// Read in the order of the work, which choose.go leads. section.go turns the profile's fine cloud into those
// coordinates, with symmetry.go, residual.go and warping.go. cluster.go divides it, and restore.go gives the
// clusters' means its stiffness. bend.go and ray.go compare them with it, at the curvatures
// of curvatures.go, and fit.go lessens their errors.
package fibre

import "spacar/internal/profile"

// The most coordinates in each group: N, My, Mz and the bimoment; and Vy, Vz, both torques and the plastic warping.
const (
	MaxNormal = 4
	MaxShear  = 5
)

// A Fibre is a part of the section, of one material, that is strained evenly.
type Fibre struct {
	// Normal and Shear give its strains ε, γxy and γxz from the coordinates of each group. Those that are not in use are zero.
	Normal [MaxNormal]float64
	Shear  [2][MaxShear]float64
	// Area is zero for a gauge. An anisotropic material has the area and shear that give its stiffness with its Material's E and G.
	Area float64
	// Residual is its normal stress before any load.
	Residual float64
	// At counts from the centroid. Over the fibres 1, y and z are combinations of Normal, as far as their Use strains them.
	At profile.Point
	// Material is an index of Request.Materials.
	Material int
}

// A Set is shared by all who ask for the same: change nothing in it.
type Set struct {
	// Fibres have Σ Area (E Normal Normalᵀ) = I and Σ Area (G ShearᵀShear) = I, and Σ Area Residual Normal = 0, to round-off.
	// Each material has its own share of those sums. The fibres of a symmetric section come with their mirror images.
	Fibres []Fibre
	// Gauges carry nothing. They lie where elastic stress peaks in each material, so they yield first and most.
	Gauges []Fibre
	// Normals and Shears count the coordinates in use.
	Normals, Shears int
	// NormalLoad and ShearLoad have a row for each: its force, for a unit of each of the profile's resultants.
	// That of the plastic warping is zero.
	NormalLoad [MaxNormal]profile.Resultants
	ShearLoad  [MaxShear]profile.Resultants
	// Error is the largest relative error of a moment that was found, up to ten times the yield curvature. That is the moment
	// about the axis of bending, at a given normal force, over the one without. That across the axis may err 2.5 times as much.
	// It is above 0.1% only where unlike Poisson's ratios stiffen the profile by more, which fibres leave out.
	Error float64
	// Unbalanced is the largest stress that was taken out of the residual ones, so that they have no resultant.
	Unbalanced float64
}

// A Use says which resultants load the section.
type Use int

// The uses.
const (
	Bar     Use = iota // N
	Planar             // N, Vy and Mz; the section is free in the others
	Spatial            // all but the bimoment and the warping torque
	Warping            // all
)

// A Material is what the choice of fibres needs to know of one.
type Material struct {
	// Number is that of the profile's material.
	Number int
	E, G   float64
	// Yield is +Inf for one that stays elastic. Hardening is about dσ/dε_plastic.
	Yield, Hardening float64
}

// A Line gives a residual stress that runs straight between its points, which are in the outlines' coordinates.
// Each place of the section takes the stress of the nearest point of any line.
type Line struct {
	Points []profile.Point
	Stress []float64
}

// A Request asks for the fibres of a solved profile.
type Request struct {
	Solution  *profile.Solution
	Use       Use
	Materials []Material
	Residual  []Line
}
