// Package profile finds the stiffness, mass and stress of any cross-section of a
// beam, by finite elements in its plane.
//
// Solve takes Regions, which package shape makes for the usual profiles and for
// laminated walls. The axes x, y, z are right-handed, with x along the beam and
// y, z those of the outlines. Angles are in radians, from y towards z. Any
// consistent units will do.
package profile

import (
	"fmt"

	"spacar/internal/profile/mesh"
)

// A Point is a place (Y, Z) in the section.
type Point = mesh.Point

// A Region is a polygon of one material. It replaces what it overlaps of earlier regions.
type Region struct {
	// Polygon runs in either sense, and may repeat corners.
	Polygon []Point
	// Material is nil for a hole.
	Material *Material
	// Tangent is the angle of the direction s that lies in both the section and the ply.
	// The ply's normal, the material's axis 3, is x × s.
	// Fibre is the angle from x towards s of the material's axis 1.
	// An isotropic material ignores both.
	Tangent, Fibre float64
	// Ply counts from 1 in a laminated wall, and is 0 elsewhere.
	Ply int
	// Tag is the caller's, and comes back in an Error.
	Tag int
}

// An Error says what is wrong with a profile.
type Error struct {
	// Region is the index of the region at fault, and Tag is that region's.
	// A fault of the whole profile names its first region.
	Region, Tag int
	// Material is set if the fault is that of the region's material.
	Material *Material
	// Cause is a clause that stands by itself, such as "the outline crosses itself at (1, 2)".
	Cause string
}

func (e *Error) Error() string {
	if e.Material != nil {
		return fmt.Sprintf("material %d: %s", e.Material.Number, e.Cause)
	}
	return fmt.Sprintf("region %d: %s", e.Region+1, e.Cause)
}

// Tolerance is the relative error of the constants to which Solve refines.
const Tolerance = 1e-3

// A Solution is shared by all who ask for the same profile: change nothing in it.
// Its methods are safe for concurrent use.
type Solution struct {
	Constants
	// Error estimates the largest relative error of the constants. If it is above
	// Tolerance the mesh has met its limit, and the run must warn.
	Error float64
	// Triangles counts those of the last mesh, and Degree is that of their polynomials.
	Triangles, Degree int
	// Parts are the materials and plies that remain, in the order of their first regions.
	Parts []Part
	// Shows marks the regions that leave some material in the profile, or cut some out of it.
	Shows []bool
	// Boundary is that of the whole section, in the form of Part.Loops.
	Boundary [][]Point
	// SharpCorners are the re-entrant corners without a fillet, where shear stress is unbounded.
	SharpCorners []Point

	solver *solver
	// Both are made when the first stress is asked for.
	reader func() *reader
	peaks  func() []*cluster
}

// A Part is all of one material in one ply at one fibre angle.
type Part struct {
	// Material is the material's Number.
	Material, Ply int
	Fibre, Area   float64
	Isotropic     bool
	// Loops bound it, in the outlines' coordinates, with the material on their left:
	// outer loops run from y towards z, and holes the other way. No first point is repeated.
	Loops [][]Point
}
