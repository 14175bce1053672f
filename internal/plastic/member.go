package plastic

import (
	"math"

	"spacar/internal/history"
	"spacar/internal/profile"
	"spacar/internal/vec"
)

// A Spec says how an element yields.
type Spec struct {
	// Section is that of its fibres. Capacity takes their place, and both are nil in an element that has hinges only.
	Section   Section
	Capacity  *Capacity
	Fractures [Modes]Fracture
	// Surplus is the part by which its hinges are stronger than Fractures says.
	Surplus struct {
		Ends   [2]float64
		Middle [1]float64
	}
	// Inextensible says that the beam's elongation is rigid. Its law then has no normal force, so its neutral axis stays free.
	Inextensible bool
	// Heating is nil without a temperature.
	Heating *Heating
}

// HasHinges reports whether it softens. A nil Spec does not.
func (s *Spec) HasHinges() bool { return s != nil && s.Fractures != [Modes]Fracture{} }

// Slips returns the shear forces that have a capacity or a hinge.
func (s *Spec) Slips() (forces []int) {
	for _, force := range [...]int{profile.Vy, profile.Vz} {
		if s.Fractures[Shear].Ultimate[force] > 0 || s.Capacity != nil && s.Capacity.Limits[force] > 0 {
			forces = append(forces, force)
		}
	}
	return forces
}

// HasAddedHeat reports whether the added load changes the temperature. A nil Spec has none.
func (s *Spec) HasAddedHeat() bool { return s != nil && s.Heating != nil && s.Heating.Added != Heat{} }

// Heating is the rise of temperature that belongs to the initial load, and that which the added load brings.
type Heating struct{ Initial, Added Heat }

// A Member is the constant part of an element's law.
//
// Its generalized stresses are those of its deformations; then bubbles, which load no node and so have no deformation;
// and then the duals of shapes, which are parts of the inelastic curvature that leave the ends where they are.
// The inelastic strains y of all stations relieve each by u = Σ rowsᵀ y. All are scaled as the element's deformations.
type Member struct {
	Length                        float64
	Deformations, Bubbles, Shapes int
	// Stiffness is over the deformations and the bubbles. Damping, which may be nil, and Preload are over the deformations.
	Stiffness, Damping, Preload []float64
	// Sines lists the deformations that are the length times the sine of an angle.
	Sines []int
	// Terms say how the shapes change the second-order parts of the deformations.
	Terms   []Term
	Heating *Heating

	stations []station
	// size counts the coordinates of all stations.
	size int
	// traits are those that any station has.
	traits Traits
}

// A Term adds C·a·b/Length to a deformation. A and B count through the deformations, and then through the reliefs u.
type Term struct {
	Deformation, A, B int
	C                 float64
}

type station struct {
	Section
	along float64
	hinge bool
	// root is that of the length for which it stands. Times root, strains and forces give energies.
	root float64
	// first and size place its coordinates among all, and rows has one for each, over the generalized stresses.
	first, size int
	rows        []float64
}

// A Place is where a section acts.
type Place struct {
	// Along is the fraction of the length from p, and Share that for which the section stands. That of a hinge is 0,
	// and its section's strains are then rotations and jumps.
	Along, Share float64
	// Resultants holds those for a unit of each generalized stress.
	Resultants []profile.Resultants
}

func (m *Member) stresses() int    { return m.Deformations + m.Bubbles }
func (m *Member) generalized() int { return m.stresses() + m.Shapes }

// Add gives the member a station.
func (m *Member) Add(section Section, at Place) {
	loads := section.Loads()
	s := station{Section: section, along: at.Along, hinge: at.Share == 0, root: 1, first: m.size, size: len(loads)}
	if !s.hinge {
		s.root = math.Sqrt(at.Share * m.Length)
	}
	s.rows = make([]float64, 0, len(loads)*len(at.Resultants))
	for i := range loads {
		for j := range at.Resultants {
			s.rows = append(s.rows, s.root*vec.Dot(loads[i][:], at.Resultants[j][:]))
		}
	}
	own, others := section.Traits(), m.traits
	m.traits = Traits{own.Stressed || others.Stressed || m.Heating != nil, own.Viscous || others.Viscous, own.Hardens || others.Hardens, own.Softens || others.Softens}
	m.stations, m.size = append(m.stations, s), m.size+s.size
}

// NewTracker implements history.Law.
func (m *Member) NewTracker() history.Tracker {
	return newTracker(m)
}
