// Package fem solves Saint-Venant's problems of a prismatic bar, of any linear
// materials, by finite elements in its cross-section.
//
// The section warps in all three directions, as in Giavotto et al. (1983). Where all
// materials are isotropic with one Poisson's ratio, the warping in the plane is a
// known polynomial, and only that along the bar is solved for.
//
// basis.go has the polynomials, space.go the stiffness on a mesh, and relax.go the warping.
// states.go finds the stress for a unit of each resultant, integrals.go the constants from that, and
// adapt.go refines until two degrees agree. secant.go finds the warping where the moduli vary from point to point.
package fem

import (
	"math"

	"spacar/internal/profile/mesh"
)

// A Material acts on the strains xx, xy, xz, yy, zz, yz, with engineering shear.
type Material struct {
	// Root is the lower triangular L of the stiffness L Lᵀ.
	Root [6][6]float64
	// Modulus is that of a stress along x alone.
	Modulus          float64
	Density, Damping float64
}

// A Section is a mesh with the material of each class.
type Section struct {
	Mesh      *mesh.Mesh
	Materials []Material
	// Isotropic puts the centroid where the moduli balance.
	Isotropic bool
	// Scalar says that all materials are isotropic with the ratio Poisson. Their Root
	// then holds the roots of E, G and G, for the first three strains alone.
	Scalar  bool
	Poisson float64
}

// sizes returns how many displacements and strains a point has.
func (s *Section) sizes() (displacements, strains int) {
	if s.Scalar {
		return 1, 3
	}
	return 3, 6
}

// The powers of the coordinates that an element holds.
const (
	one = iota
	y1
	z1
	y2
	z2
	yz
)

type element struct {
	*Material
	area, rootArea float64
	// corners count from the origin of the geometry.
	corners [3]mesh.Point
	// strain[i][α] is the field for a unit derivative of displacement i to ξ or η.
	strain [3][2][6]float64
	// powers holds the modes of 1, y, z, y², z² and yz.
	powers [6][6]float64
}

func (e *element) at(p Place) mesh.Point {
	return e.corners[0].Towards(e.corners[1], p.Xi).Add(e.corners[2].Sub(e.corners[0]).Scale(p.Eta))
}

// A geometry is what all degrees share of a section.
type geometry struct {
	*Section
	elements []element
	// origin is where the moduli balance.
	origin mesh.Point
	// plain leaves Poisson's effect out of the fields of the shear forces.
	plain bool
}

func newGeometry(s *Section) *geometry {
	m := s.Mesh
	g := &geometry{Section: s, elements: make([]element, len(m.Class))}
	total := 0.0
	for t, class := range m.Class {
		e := &g.elements[t]
		e.Material, e.area, e.corners = &s.Materials[class], m.Area(t), m.Triangle(t)
		g.origin = g.origin.Add(e.at(Place{1.0 / 3, 1.0 / 3}).Scale(e.Modulus * e.area))
		total += e.Modulus * e.area
	}
	g.origin = g.origin.Scale(1 / total)
	quadratic := bases()[2]
	for t := range g.elements {
		e := &g.elements[t]
		e.rootArea = math.Sqrt(e.area)
		u, v := e.corners[1].Sub(e.corners[0]), e.corners[2].Sub(e.corners[0])
		for α, gradient := range [2]mesh.Point{{Y: v.Z, Z: -v.Y}, {Y: -u.Z, Z: u.Y}} {
			gradient = gradient.Scale(1 / (2 * e.rootArea))
			for i, strains := range [3][2]int{{1, 2}, {3, 5}, {5, 4}} {
				axpy(e.strain[i][α][:], gradient.Y, e.Root[strains[0]][:])
				axpy(e.strain[i][α][:], gradient.Z, e.Root[strains[1]][:])
			}
		}
		for k := range e.corners {
			e.corners[k] = e.corners[k].Sub(g.origin)
		}
		for a, node := range quadratic.nodes {
			p := e.at(node)
			for k, power := range [6]float64{1, p.Y, p.Z, p.Y * p.Y, p.Z * p.Z, p.Y * p.Z} {
				axpy(e.powers[k][:], power, quadratic.shape[a][0][:])
			}
		}
	}
	return g
}
