package plastic

import (
	"slices"

	"spacar/internal/fibre"
)

// Fibres and their points are stored by fours, so that a processor can take four at a time.

const lanes = 4

type four = [lanes]float64

// A quad holds four fibres of one material.
type quad struct {
	normal         [fibre.MaxNormal]four
	shear          [2][fibre.MaxShear]four
	area, residual four
}

// byMaterial returns the fibres of each material in turn, filled up to whole quads with fibres that nothing strains.
func byMaterial(fibres []fibre.Fibre, materials int) (padded []fibre.Fibre, ends []int) {
	for m := range materials {
		for _, f := range fibres {
			if f.Material == m {
				padded = append(padded, f)
			}
		}
		for len(padded)%lanes != 0 {
			padded = append(padded, fibre.Fibre{Material: m})
		}
		ends = append(ends, len(padded))
	}
	return padded, ends
}

func quadsOf(fibres []fibre.Fibre) (quads []quad) {
	for own := range slices.Chunk(fibres, lanes) {
		var q quad
		for lane, f := range own {
			for j, strain := range f.Normal {
				q.normal[j][lane] = strain
			}
			for j := range f.Shear[0] {
				q.shear[0][j][lane], q.shear[1][j][lane] = f.Shear[0][j], f.Shear[1][j]
			}
			q.area[lane], q.residual[lane] = f.Area, f.Residual
		}
		quads = append(quads, q)
	}
	return quads
}

// A point holds the plastic strains ε, γxy and γxz, their equivalent κ, and the strength at κ when cold.
type point [5]float64

const (
	kappaAt, strengthAt = 3, 4
	pointSize           = len(point{})
)

// laneOf returns the storage from point i on, in which its entries lie a four apart.
func laneOf(points []float64, i int) *[(pointSize-1)*lanes + 1]float64 {
	return (*[(pointSize-1)*lanes + 1]float64)(points[i/lanes*lanes*pointSize+i%lanes:])
}

func (p *point) load(points []float64, i int) {
	from := laneOf(points, i)
	p[0], p[1], p[2], p[3], p[4] = from[0], from[lanes], from[2*lanes], from[3*lanes], from[4*lanes]
}

func (p *point) store(points []float64, i int) {
	to := laneOf(points, i)
	to[0], to[lanes], to[2*lanes], to[3*lanes], to[4*lanes] = p[0], p[1], p[2], p[3], p[4]
}
