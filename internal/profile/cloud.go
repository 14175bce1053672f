package profile

import (
	"math"

	"spacar/internal/profile/fem"
)

// A Grain holds what a fibre needs of the fields at one place.
type Grain struct {
	// At is in the outlines' coordinates, and Part is an index of Solution.Parts.
	At   Point
	Part int
	// Modulus is that of a stress along x alone, and Warping the strain along x for a unit bimoment.
	Area, Modulus, Warping float64
	// Shear is τ/√G for a unit of each resultant, so its square is twice the energy's density.
	// An anisotropic material has the root of its two shear moduli for √G.
	Shear [8]Point
}

// A Cloud is a fine quadrature of a section. Its shear forces are without Poisson's effect, as in PlainFlexibility.
type Cloud struct {
	// Grains integrate a quadratic exactly.
	Grains []Grain
	// Flexibility holds the finite elements' mutual energies of unit Resultants.
	Flexibility [8][8]float64

	reader *reader
	parts  int
	sites  []fem.Site
}

// Cloud returns a new one, with at least 12 grains in each triangle.
func (s *Solution) Cloud() (*Cloud, error) {
	plain := *s.solver
	var err error
	if plain.result, err = plain.result.Plain(); err != nil {
		return nil, err
	}
	r, m := plain.newReader(), plain.mesh
	c := &Cloud{reader: r, parts: len(s.Parts)}
	c.Flexibility, _ = plain.energies()
	for t, n := range s.divisions() {
		c.divide(t, n)
	}
	c.Grains = make([]Grain, len(c.sites))
	for i, site := range c.sites {
		t, corners := site.Triangle, m.Triangle(site.Triangle)
		sample := r.raw(t, corners[0].Towards(corners[1], site.Xi).Add(corners[2].Sub(corners[0]).Scale(site.Eta)))
		c.Grains[i] = r.grain(&sample, m.Class[t])
		c.Grains[i].Area = site.Share * m.Area(t) * m.Unit * m.Unit
	}
	return c, nil
}

// divisions says in how many parts to cut each triangle's edges. Where stress has a kink, a triangle errs
// by its share of the section times (d/n)², with its size d in radii of gyration. So n follows the fourth root.
func (s *Solution) divisions() []int {
	// With this sum of those terms, the plastic moment of a leaf or a rectangle errs by 0.02% or less.
	const coarseness, leastGrains, mostGrains = 0.06, 9000, 25_000
	m := s.solver.mesh
	roots, sum := make([]float64, len(m.Class)), 0.0
	for t, class := range m.Class {
		// Half of the weight follows the stiffness, and half is spread evenly over the parts.
		area := m.Area(t) * m.Unit * m.Unit
		ofPart := area / s.Parts[s.solver.part(t)].Area
		share := (s.solver.result.Materials[class].Modulus*s.solver.modulus*area/s.EA + ofPart/float64(len(s.Parts))) / 2
		square, corners := 24*ofPart, m.Triangle(t)
		for k, p := range corners {
			d := p.Sub(corners[(k+1)%3]).Scale(m.Unit)
			square = max(square, s.EA*(s.EIy*d.Y*d.Y-2*s.EIyz*d.Y*d.Z+s.EIz*d.Z*d.Z)/(s.EIy*s.EIz-s.EIyz*s.EIyz))
		}
		roots[t] = math.Sqrt(share * square)
		sum += roots[t]
	}
	grains, divisions := min(mostGrains, max(leastGrains, 3*sum*sum/coarseness)), make([]int, len(roots))
	for t, root := range roots {
		divisions[t] = max(2, int(math.Round(math.Sqrt(grains/3*root/sum))))
	}
	return divisions
}

// divide cuts a triangle in n² like ones, and gives each the three sites of a rule of degree 2.
func (c *Cloud) divide(t, n int) {
	size := float64(n)
	add := func(i, j int, sense float64) {
		// Any three that are evenly spaced on the inscribed ellipse will do. Turning them keeps them out of line.
		turn := float64(len(c.sites)) * math.Phi
		for k := range 3 {
			angle := 2 * math.Pi / 3 * (turn + float64(k))
			ξ, η := (1+math.Cos(angle))/3, (1+math.Cos(angle+2*math.Pi/3))/3
			place := fem.Place{Xi: (float64(i) + sense*ξ) / size, Eta: (float64(j) + sense*η) / size}
			c.sites = append(c.sites, fem.Site{Triangle: t, Place: place, Share: 1 / (3 * size * size)})
		}
	}
	for j := range n {
		for i := range n - j {
			if add(i, j, 1); i > 0 {
				add(i, j+1, -1)
			}
		}
	}
}

func (s *solver) grain(sample *Sample, class int) Grain {
	m, unit := &s.result.Materials[class], math.Sqrt(s.modulus)
	g := Grain{At: sample.At, Part: sample.Part, Modulus: m.Modulus * s.modulus}
	g.Warping = sample.Unit[Bimoment][0] / g.Modulus
	for j := range g.Shear {
		y := sample.Unit[j][1] / m.Root[1][1]
		g.Shear[j] = Point{Y: y, Z: (sample.Unit[j][2] - m.Root[2][1]*y) / m.Root[2][2]}.Scale(1 / unit)
	}
	return g
}

// Probes returns grains without area: where Peak looks for the highest stress, and in each part nearest to some places.
func (c *Cloud) Probes(places []Point) (probes []Grain) {
	r := c.reader
	for part, candidates := range r.candidates(c.parts) {
		for _, candidate := range candidates {
			probes = append(probes, r.grain(&candidate.Sample, candidate.class))
		}
		for _, p := range places {
			t, at := r.nearest(part, p)
			sample := r.read(t, at)
			probes = append(probes, r.grain(&sample, r.mesh.Class[t]))
		}
	}
	return probes
}

// Relaxer returns a function that adds to a Shear of each grain that of the warping along x which
// gives the least energy, if each grain has some fraction of its moduli.
func (c *Cloud) Relaxer() func(shear []Point, fractions []float64) {
	return c.reader.result.NewSecant(c.sites).Relax
}
