package fibre

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"
)

var errRounding = errors.New("the profile's fibres cannot be found, as its stiffnesses differ too much for the digits of the computer")

// A block is the coordinates of a group that have the same symmetry, in one material.
// A cluster's mean lacks the stiffness of the strain's spread within it, and a block gives that back.
type block struct {
	*group
	material    int
	coordinates []int
	// scales say how much a change of each coordinate matters, and centre holds the mean strains that stay.
	scales, centre []float64
	// root is an R for which RᵀR is the cloud's stiffness, in the scaled strains about the centre.
	root mat.Dense
	// stiffness is the cloud's, in the strains as they are.
	stiffness [MaxShear][MaxShear]float64
}

// blocks returns those of the material of a cluster that holds all of it.
func (s *section) blocks(whole *cluster, weights *metric) (blocks []*block, err error) {
	for _, p := range []*group{&s.normal, &s.shear} {
		for _, odd := range s.symmetry.subsets() {
			b := &block{group: p, material: whole.mean.material}
			for j := range p.odd {
				if p.odd[j] != odd {
					continue
				}
				centre := 0.0
				if p == &s.normal && odd == 0 && j != stretch {
					centre = whole.mean.strain[j]
				}
				b.coordinates, b.scales, b.centre = append(b.coordinates, j), append(b.scales, math.Sqrt(weights[p.starts[0]+j])), append(b.centre, centre)
			}
			if b.coordinates == nil {
				continue
			}
			for k, i := range b.coordinates {
				for l, j := range b.coordinates[:k+1] {
					for _, g := range whole.members {
						for _, start := range p.starts {
							b.stiffness[k][l] += g.stiffness * g.strain[start+i] * g.strain[start+j]
						}
					}
				}
			}
			var svd mat.SVD
			if !svd.Factorize(b.scaled(whole.members), mat.SVDThinV) {
				return nil, errRounding
			}
			var v mat.Dense
			svd.VTo(&v)
			values := svd.Values(nil)
			b.root.Mul(mat.NewDiagDense(len(values), values), v.T())
			blocks = append(blocks, b)
		}
	}
	return blocks, nil
}

// scaled has a row for each component of strain of each grain, and a column for each coordinate.
func (b *block) scaled(grains []*grain) *mat.Dense {
	data := make([]float64, 0, len(grains)*len(b.starts)*len(b.coordinates))
	for _, g := range grains {
		root := math.Sqrt(g.stiffness)
		for _, start := range b.starts {
			for k, j := range b.coordinates {
				data = append(data, root*b.scales[k]*(g.strain[start+j]-b.centre[k]))
			}
		}
	}
	return mat.NewDense(len(grains)*len(b.starts), len(b.coordinates), data)
}

// restore changes the strains X of the material's fibres least, so that they have the cloud's stiffness.
// That is Procrustes' problem: with X Rᵀ = U Σ Vᵀ, they become U Vᵀ R.
func (b *block) restore(fibres []*grain) error {
	var product, u, v, restored mat.Dense
	var svd mat.SVD
	if b.starts[0]+b.coordinates[0] == stretch {
		b.recentre(fibres)
	}
	product.Mul(b.scaled(fibres), b.root.T())
	if rows, columns := product.Dims(); rows < columns || !svd.Factorize(&product, mat.SVDThin) {
		return errRounding
	}
	svd.UTo(&u)
	svd.VTo(&v)
	restored.Product(&u, v.T(), &b.root)
	for i, g := range fibres {
		for c, start := range b.starts {
			for k, j := range b.coordinates {
				// A uniform stretch has no spread.
				if start+j != stretch {
					g.strain[start+j] = b.centre[k] + restored.At(i*len(b.starts)+c, k)/(math.Sqrt(g.stiffness)*b.scales[k])
				}
			}
		}
	}
	return nil
}

// recentre shifts the normal strains to the cloud's means. They are then orthogonal to the uniform stretch, which so stays as it is.
func (b *block) recentre(fibres []*grain) {
	for k, j := range b.coordinates[1:] {
		var sum, stiffness float64
		for _, g := range fibres {
			sum, stiffness = sum+g.stiffness*g.strain[j], stiffness+g.stiffness
		}
		for _, g := range fibres {
			g.strain[j] += b.centre[k+1] - sum/stiffness
		}
	}
}

// restore gives folded fibres the cloud's stiffness and balance.
func (s *section) restore(fibres []grain, blocks []*block) error {
	ofMaterial := make([][]*grain, len(s.Materials))
	for i := range fibres {
		ofMaterial[fibres[i].material] = append(ofMaterial[fibres[i].material], &fibres[i])
	}
	for _, b := range blocks {
		if err := b.restore(ofMaterial[b.material]); err != nil {
			return err
		}
	}
	s.release(fibres, s.unbalance(fibres))
	for i := range fibres {
		s.place(&fibres[i])
	}
	return nil
}

// place moves a fibre to where its normal strains say that it is. One without its image lies between both.
func (s *section) place(g *grain) {
	y, z := 0.0, 0.0
	for j, lever := range s.levers {
		y, z = y+lever.Y*g.strain[j], z+lever.Z*g.strain[j]
	}
	if s.Normals > curveZ || s.symmetry&flipY != 0 {
		g.at.Y = y
	}
	if s.Normals > curveY || s.symmetry&flipZ != 0 {
		g.at.Z = z
	}
}
