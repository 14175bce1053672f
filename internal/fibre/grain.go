package fibre

import "spacar/internal/profile"

// The places of a grain's strains: those of the normal coordinates, the residual one, and γxy and γxz of the shear coordinates.
const (
	residual = MaxNormal
	shearY   = residual + 1
	shearZ   = shearY + MaxShear
	strains  = shearZ + MaxShear
)

// The normal coordinates. A Use takes the first few.
const (
	stretch = iota
	curveZ
	curveY
	warp
)

// A grain is a point of the cloud, a cluster of those, or a gauge.
type grain struct {
	// strain has the shear strains times √(G/E), so that stiffness weighs the squares of all.
	strain [strains]float64
	// stiffness is E times the area.
	stiffness float64
	at        profile.Point
	material  int
	// folded holds the mirrors that have brought it from its own place.
	folded mirrors
}

func (g *grain) shear(j int) profile.Point {
	return profile.Point{Y: g.strain[shearY+j], Z: g.strain[shearZ+j]}
}

func (g *grain) setShear(j int, γ profile.Point) {
	g.strain[shearY+j], g.strain[shearZ+j] = γ.Y, γ.Z
}

// A group is the coordinates that stretch, or those that shear.
type group struct {
	// starts holds the place of the first coordinate in each component of strain.
	starts []int
	// odd has, for each coordinate, the mirrors that change the sign of its displacement along x.
	odd []mirrors
}

// product returns the mutual energy of two coordinates in some grains and their mirror images.
func (p *group) product(grains []grain, i, j int) (sum float64) {
	if p.odd[i] != p.odd[j] {
		return 0
	}
	for _, start := range p.starts {
		for k := range grains {
			g := &grains[k]
			sum += g.stiffness * g.strain[start+i] * g.strain[start+j]
		}
	}
	return sum
}
