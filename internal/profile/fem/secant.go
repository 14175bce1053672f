package fem

import (
	"spacar/internal/profile/mesh"
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// The degree of the warping under secant moduli, with its nodes and the modes of its slope.
const (
	secantDegree = 3
	secantNodes  = (secantDegree + 1) * (secantDegree + 2) / 2
	secantModes  = secantDegree * (secantDegree + 1) / 2
)

// A Site is a point of a quadrature.
type Site struct {
	Triangle int
	Place
	// Share is its part of the triangle's area.
	Share float64
}

// A Secant relaxes shear by warping along x, while each site has its own fraction of its material's moduli.
// Its strains are Lᵀγ, with the L of the two shear strains alone.
type Secant struct {
	sites []Site
	modes [][secantModes]float64
	// slopes holds the modes of each node's two strains, by triangle.
	slopes    [][secantNodes][2][secantModes]float64
	areas     []float64
	nodes     [][maxModes]node
	blockSize []int
	pattern   *sparse.Pattern
	factor    *sparse.LDL[float64]
	held      int
}

// NewSecant takes sites that fix a quadratic in each triangle.
func (r *Result) NewSecant(sites []Site) *Secant {
	scalar := &space{geometry: r.geometry, basis: bases()[secantDegree], displacements: 1}
	nodes, blockSize, cliques := scalar.number()
	s := &Secant{sites: sites, nodes: nodes, blockSize: blockSize, pattern: sparse.Analyze(blockSize, cliques, nil)}
	s.factor = sparse.NewLDL[float64](s.pattern)
	s.held, _, _ = r.supports()
	s.modes = make([][secantModes]float64, len(sites))
	for i, site := range sites {
		modes := gauss().modesAt(site.Place)
		copy(s.modes[i][:], modes[:])
	}
	s.slopes, s.areas = make([][secantNodes][2][secantModes]float64, len(nodes)), make([]float64, len(nodes))
	for t := range nodes {
		e := &r.elements[t]
		s.areas[t] = e.area
		for a := range secantNodes {
			for k := range 4 {
				c, α := k/2, k%2
				axpy(s.slopes[t][a][c][:], e.strain[0][α][1+c]/e.rootArea, scalar.shape[a][1+α][:])
			}
		}
	}
	return s
}

func (s *Secant) unknown(t, a int) int {
	return s.pattern.Start(s.nodes[t][a].block) + s.nodes[t][a].index
}

// Relax adds to the strains at the sites those of the warping that gives them the least energy.
func (s *Secant) Relax(strains []mesh.Point, fractions []float64) {
	moduli, stresses := make([][secantModes][secantModes]float64, len(s.nodes)), make([][2][secantModes]float64, len(s.nodes))
	for i, site := range s.sites {
		t, modes := site.Triangle, &s.modes[i]
		weight := fractions[i] * site.Share * s.areas[t]
		for k, mode := range modes {
			mode *= weight
			vec.AddScaled(moduli[t][k][:], mode, modes[:])
			stresses[t][0][k] += mode * strains[i].Y
			stresses[t][1][k] += mode * strains[i].Z
		}
	}
	values, x := make([]float64, s.pattern.Len()), make([]float64, s.pattern.Size())
	for t := range s.nodes {
		for a, row := range s.nodes[t][:secantNodes] {
			var stress [2][secantModes]float64
			for c := range stress {
				x[s.unknown(t, a)] -= vec.Dot(s.slopes[t][a][c][:], stresses[t][c][:])
				for k := range secantModes {
					stress[c][k] = vec.Dot(moduli[t][k][:], s.slopes[t][a][c][:])
				}
			}
			for b, column := range s.nodes[t][:secantNodes] {
				if row.block >= column.block {
					values[s.pattern.Offset(row.block, column.block)+row.index*s.blockSize[column.block]+column.index] +=
						vec.Dot(stress[0][:], s.slopes[t][b][0][:]) + vec.Dot(stress[1][:], s.slopes[t][b][1][:])
				}
			}
		}
	}
	// The loads are in balance, so the spring that holds the section carries nothing.
	held := s.nodes[s.held][0].block
	values[s.pattern.Offset(held, held)] *= 2
	s.factor.Factor(values)
	s.factor.Solve(x, 1)

	added := make([][2][secantModes]float64, len(s.nodes))
	for t := range added {
		for a := range secantNodes {
			for c := range 2 {
				axpy(added[t][c][:], x[s.unknown(t, a)]-x[s.unknown(t, 0)], s.slopes[t][a][c][:])
			}
		}
	}
	for i, site := range s.sites {
		modes := &added[site.Triangle]
		strains[i] = strains[i].Add(mesh.Point{Y: vec.Dot(modes[0][:], s.modes[i][:]), Z: vec.Dot(modes[1][:], s.modes[i][:])})
	}
}
