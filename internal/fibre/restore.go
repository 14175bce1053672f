package fibre

import (
	"errors"
	"math"
	"slices"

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

// fibres returns the clusters' means, with the cloud's stiffness and balance. They are folded.
func (p *partition) fibres(blocks []*block) ([]grain, error) {
	fibres, ofMaterial := make([]grain, p.count), make([][]*grain, len(p.clusters))
	for i, c := range slices.Concat(p.clusters...) {
		fibres[i] = c.mean
		ofMaterial[c.mean.material] = append(ofMaterial[c.mean.material], &fibres[i])
	}
	for _, b := range blocks {
		if err := b.restore(ofMaterial[b.material]); err != nil {
			return nil, err
		}
	}
	p.release(fibres, p.unbalance(fibres))
	for i := range fibres {
		p.place(&fibres[i])
	}
	return fibres, nil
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
