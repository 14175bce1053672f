package profile

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"spacar/internal/profile/fem"
	"spacar/internal/profile/mesh"
)

// maxContrast is the largest ratio of two moduli in one profile.
const maxContrast = 1e9

// A solver holds what a Solution needs to give its stress.
type solver struct {
	mesh *mesh.Mesh
	// layups and partOf are by class. Class 0 is empty.
	layups []layup
	partOf []int
	// modulus is the unit of the finite elements.
	modulus float64
	corners []mesh.Corner
	facets  map[int]bool
	result  *fem.Result
}

// solve returns errors without their Tag, as those are kept for all who ask.
func solve(regions []Region, tolerance float64) (*Solution, *Error) {
	s := &solver{layups: []layup{{}}}
	polygons, fault := s.classify(regions)
	if fault != nil {
		return nil, fault
	}
	var wrong *mesh.Error
	if s.mesh, wrong = mesh.Overlay(polygons); wrong != nil {
		return nil, &Error{Region: wrong.Polygon, Cause: wrong.Cause}
	}
	solution := &Solution{solver: s, Parts: s.parts(), Shows: s.mesh.Shows, Boundary: s.mesh.Loops(func(int) bool { return true })}
	s.corners, s.facets = s.mesh.Corners(s.partOf)
	for _, c := range s.corners {
		if c.Kind == mesh.Reentrant {
			solution.SharpCorners = append(solution.SharpCorners, s.mesh.Outer(s.mesh.Points[c.Vertex]))
		}
	}

	section, err := s.section()
	if err == nil && !s.mesh.Grade(s.corners, section.MaxTriangles()) {
		err = fmt.Errorf("the profile needs more than %d triangles: give it fewer corners or plies", section.MaxTriangles())
	}
	if err == nil {
		s.result, err = fem.Solve(section, tolerance)
	}
	if err == nil {
		solution.Constants, err = s.constants()
	}
	if err != nil {
		return nil, &Error{Cause: err.Error()}
	}
	solution.Error, solution.Triangles, solution.Degree = s.result.Error, len(s.mesh.Class), s.result.Degree()
	solution.reader = sync.OnceValue(s.newReader)
	solution.peaks = sync.OnceValue(func() []*cluster { return clusters(solution.reader().candidates(len(solution.Parts))) })
	return solution, nil
}

// classify checks the materials, and gives each layup a class.
func (s *solver) classify(regions []Region) ([]mesh.Polygon, *Error) {
	polygons, classes := make([]mesh.Polygon, len(regions)), map[layup]int{}
	softest := math.Inf(1)
	for i, r := range regions {
		if polygons[i].Corners = r.Polygon; r.Material == nil {
			continue
		}
		l := layupOf(r)
		m := &l.material
		if err := m.Check(); err != nil {
			return nil, &Error{Region: i, Material: m, Cause: err.Error()}
		}
		if sum := l.tangent + l.fibre; math.IsNaN(sum - sum) {
			return nil, &Error{Region: i, Cause: "an angle of the material is not a finite number"}
		}
		s.modulus, softest = max(s.modulus, m.E1, m.E2, m.E3, m.G12, m.G13, m.G23), min(softest, m.E1, m.E2, m.E3, m.G12, m.G13, m.G23)
		if s.modulus > maxContrast*softest {
			return nil, &Error{Region: i, Cause: fmt.Sprintf("the moduli %g and %g of one profile differ by more than a factor of %g", s.modulus, softest, maxContrast)}
		}
		if classes[l] == 0 {
			classes[l], s.layups = len(s.layups), append(s.layups, l)
		}
		polygons[i].Class = classes[l]
	}
	return polygons, nil
}

// parts sets partOf, which is −1 for a class that later regions have covered.
func (s *solver) parts() (parts []Part) {
	m, areas := s.mesh, make([]float64, len(s.layups))
	for t, class := range m.Class {
		areas[class] += m.Area(t) * m.Unit * m.Unit
	}
	s.partOf = slices.Repeat([]int{-1}, len(s.layups))
	index := map[layup]int{}
	for class, l := range s.layups {
		if areas[class] == 0 {
			continue
		}
		l.tangent = 0
		if _, known := index[l]; !known {
			index[l], parts = len(parts), append(parts, Part{Material: l.material.Number, Ply: l.ply, Fibre: l.fibre, Isotropic: l.material.IsIsotropic()})
		}
		s.partOf[class] = index[l]
		parts[index[l]].Area += areas[class]
	}
	for i := range parts {
		parts[i].Loops = m.Loops(func(t int) bool { return s.part(t) == i })
	}
	return parts
}

// part returns that of a triangle.
func (s *solver) part(t int) int { return s.partOf[s.mesh.Class[t]] }

func (s *solver) section() (*fem.Section, error) {
	section := &fem.Section{
		Mesh: s.mesh, Materials: make([]fem.Material, len(s.layups)),
		Isotropic: true, Scalar: true, Poisson: s.layups[s.mesh.Class[0]].material.Nu12,
	}
	for class, l := range s.layups {
		if s.partOf[class] >= 0 {
			section.Isotropic = section.Isotropic && l.material.IsIsotropic()
			section.Scalar = section.Scalar && section.Isotropic && math.Abs(l.material.Nu12-section.Poisson) < 1e-9
		}
	}
	var err error
	for class := range s.layups {
		if s.partOf[class] >= 0 && err == nil {
			section.Materials[class], err = s.layups[class].elasticity(s.modulus, section.Scalar)
		}
	}
	return section, err
}
