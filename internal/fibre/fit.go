package fibre

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

const fitSteps = 60

// A fit moves some strains of the fibres a little, so that they err less than the clusters' means do.
type fit struct {
	*section
	// places are those of the strains that move.
	places []int
	// blocks keep their stiffness within the tolerance, so that restoring it undoes little.
	blocks    []*block
	tolerance float64
	// cost adds its slopes to the strains of each fibre.
	cost func(fibres []grain, slopes [][strains]float64) float64
}

// apply takes a fixed number of steps of L-BFGS, and restores the stiffness.
func (f *fit) apply(fibres []grain) error {
	start, slopes := slices.Clone(fibres), make([][strains]float64, len(fibres))
	// The first step, of unit length, must stay well within a cluster.
	unit := func(i, place int) float64 {
		if place == residual {
			return 0.01 * f.yieldForce / math.Sqrt(start[i].stiffness)
		}
		return 0.01 / math.Sqrt(start[i].stiffness)
	}
	move := func(x []float64) {
		for i := range fibres {
			for k, place := range f.places {
				fibres[i].strain[place] = start[i].strain[place] + x[i*len(f.places)+k]*unit(i, place)
			}
		}
	}
	var at []float64
	var cost float64
	evaluate := func(x []float64) float64 {
		if !slices.Equal(x, at) {
			at = append(at[:0], x...)
			move(x)
			clear(slopes)
			cost = f.cost(fibres, slopes)
			for _, b := range f.blocks {
				cost += b.drift(fibres, f.tolerance, slopes)
			}
		}
		return cost
	}
	problem := optimize.Problem{Func: evaluate, Grad: func(gradient, x []float64) {
		evaluate(x)
		for i := range fibres {
			for k, place := range f.places {
				gradient[i*len(f.places)+k] = slopes[i][place] * unit(i, place)
			}
		}
	}}
	// A search that ends early has still gained, and the check judges its result.
	best := make([]float64, len(fibres)*len(f.places))
	if result, _ := optimize.Minimize(problem, best, &optimize.Settings{FuncEvaluations: fitSteps}, &optimize.LBFGS{Linesearcher: &optimize.Backtracking{}}); result != nil {
		best = result.X
	}
	move(best)
	return f.restore(fibres, f.blocks)
}

// drift returns the squares of the errors of a block's stiffness over a tolerance, and adds their slopes.
func (b *block) drift(fibres []grain, tolerance float64, slopes [][strains]float64) (cost float64) {
	for k, i := range b.coordinates {
		for l, j := range b.coordinates[:k+1] {
			gap := -b.stiffness[k][l]
			for n := range fibres {
				for _, start := range b.starts {
					if g := &fibres[n]; g.material == b.material {
						gap += g.stiffness * g.strain[start+i] * g.strain[start+j]
					}
				}
			}
			weight := 1 / (tolerance * tolerance)
			cost += weight * gap * gap
			for n := range fibres {
				for _, start := range b.starts {
					if g := &fibres[n]; g.material == b.material {
						slopes[n][start+i] += 2 * weight * gap * g.stiffness * g.strain[start+j]
						slopes[n][start+j] += 2 * weight * gap * g.stiffness * g.strain[start+i]
					}
				}
			}
		}
	}
	return cost
}

// leverFit moves the fibres in the section, to follow the bends.
func (c *check) leverFit() *fit {
	images := c.unfolds.subsets()
	f := &fit{section: c.section, places: []int{curveZ, curveY}, blocks: c.blocksOf(&c.normal), tolerance: momentTolerance / 3}
	if len(c.Residual) > 0 {
		f.places = append(f.places, residual)
	}
	f.cost = func(fibres []grain, slopes [][strains]float64) (cost float64) {
		strands := c.strands(fibres)
		ofStrand := make([]forces, len(strands))
		for _, b := range c.bends {
			if b.fitted {
				cost += b.cost(strands, ofStrand)
			}
		}
		for i, slope := range ofStrand {
			into, lever := &slopes[i/len(images)], images[i%len(images)].apply(slope.moment)
			into[curveZ], into[curveY], into[residual] = into[curveZ]+lever.Y, into[curveY]+lever.Z, into[residual]+slope.normal
		}
		return cost
	}
	return f
}

// twistFit changes the fibres' shear in twist, to follow the rays.
func (c *check) twistFit() *fit {
	f := &fit{section: c.section, places: []int{shearY, shearZ}, blocks: c.blocksOf(&c.shear), tolerance: torqueTolerance}
	f.cost = func(fibres []grain, slopes [][strains]float64) (cost float64) {
		for _, r := range c.rays {
			if r.twisted {
				cost += c.rayCost(r, fibres, slopes)
			}
		}
		return cost
	}
	return f
}

func (c *check) blocksOf(p *group) []*block {
	return slices.DeleteFunc(slices.Clone(c.blocks), func(b *block) bool { return b.group != p })
}
