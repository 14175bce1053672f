package fibre

import (
	"fmt"
	"math"
	"slices"
)

// The errors that the fibres may have where they are checked. They leave room for what lies between the checks.
const (
	momentTolerance = 0.85e-3
	torqueTolerance = 0.5e-2
	shearTolerance  = 3e-2
)

const (
	mostFibres = 4000
	// growth is the least ratio of two counts that are tried.
	growth = 1.05
	// A fit is tried once the errors of the clusters' means are within so many tolerances.
	leverReach, twistReach = 3.0, 8.0
	nearMiss               = 1.5
)

// metric weighs each strain by the accuracy that its force needs.
func (s *section) metric() (weights metric) {
	weights[stretch], weights[curveZ], weights[curveY], weights[warp] = 1, 1, 1, 0.05
	for j := range s.Shears {
		weights[shearY+j], weights[shearZ+j] = 0.002, 0.002
	}
	if s.Use >= Spatial {
		weights[shearY], weights[shearZ] = 0.02, 0.02
	}
	// The residual strain counts in yield strains, as the others do at about the yield curvature.
	if s.yieldForce > 0 {
		weights[residual] = 1 / (s.yieldForce * s.yieldForce)
		if s.Normals < 3 {
			weights[residual] *= 3
		}
	}
	return weights
}

// A check compares folded fibres with the cloud. Its errors are over their tolerances.
type check struct {
	*section
	bends  []*bend
	rays   []*ray
	blocks []*block
	// limit is the cloud's ray to the limit torque, if that counts.
	limit *ray
}

// bending returns the largest error of a moment, or the first above a limit. That bend is tried first the next time.
func (c *check) bending(fibres []grain, limit float64) (worst float64) {
	strands := c.strands(fibres)
	for i, b := range c.bends {
		if worst = max(worst, b.misfit(strands)/momentTolerance); !(worst <= limit) {
			c.bends = slices.Insert(slices.Delete(c.bends, i, i+1), 0, b)
			break
		}
	}
	return worst
}

// along returns the largest error along the rays that have a twist, or along the others.
func (c *check) along(fibres []grain, twisted bool) (worst float64) {
	for _, r := range c.rays {
		if r.twisted == twisted {
			worst = max(worst, c.rayMisfit(r, fibres))
		}
	}
	return worst
}

// limitMisfit returns the error of the limit torque, for which the fibres find their own warping.
func (c *check) limitMisfit(fibres []grain) float64 {
	if c.limit == nil {
		return 0
	}
	own := *c.limit
	own.shear = c.freeTwist(fibres, own.sizes[len(own.sizes)-1], 60)
	own.sizes, own.exact = own.sizes[len(own.sizes)-1:], own.exact[len(own.exact)-1:]
	return c.rayMisfit(&own, fibres)
}

// try turns the clusters' means into fibres. It returns their error in bending, and
// the factor by which their count should grow, which is 1 if they pass.
func (c *check) try(fibres []grain) (bent, factor float64, err error) {
	if err := c.restore(fibres, c.blocks); err != nil {
		return 0, 0, err
	}
	reach := leverReach
	if c.Normals < 3 {
		// Along one axis the errors have sharp peaks, which may lie between the checks. There is no fit.
		reach = 0.85
	}
	bent = c.bending(fibres, reach)
	if !(bent <= reach && c.along(fibres, true) <= twistReach && c.along(fibres, false) <= 1) {
		return bent, growth, nil
	}
	// A near miss gets a second fit, which also has the bends that failed.
	for round, limit := 0, reach; round < 2 && 1 < bent && bent <= limit; round, limit = round+1, nearMiss {
		if err := c.leverFit().apply(fibres); err != nil {
			return 0, 0, err
		}
		bent = 0
		strands := c.strands(fibres)
		for _, b := range c.bends {
			own := b.misfit(strands) / momentTolerance
			bent, b.fitted = max(bent, own), b.fitted || own > 1
		}
	}
	if c.along(fibres, true) > 1 {
		if err := c.twistFit().apply(fibres); err != nil {
			return 0, 0, err
		}
	}
	bent = c.bending(fibres, math.Inf(1))
	if worst := max(bent, c.along(fibres, true), c.along(fibres, false), c.limitMisfit(fibres)); !(worst <= 1) {
		// A fit takes long, so aim beyond the count at which the error should pass.
		return bent, min(1.5, 1.1*worst), nil
	}
	return bent, 1, nil
}

// seed gives each material more fibres than coordinates, so that it can have its stiffness, and returns its blocks.
func (p *partition) seed() (blocks []*block, err error) {
	least := [...]int{1: 1, 2: 4, 3: 6, 4: 8}[p.Normals]
	for m, whole := range p.clusters {
		if whole == nil {
			continue
		}
		own, err := p.blocks(whole[0], &p.weights)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, own...)
		for len(p.clusters[m]) < least && p.divide(m) {
		}
	}
	return blocks, nil
}

func choose(r Request) (*Set, error) {
	s, err := newSection(r)
	if err != nil {
		return nil, err
	}
	c, p, gauges := &check{section: s}, s.newPartition(s.metric()), s.gauges()
	if s.yieldForce > 0 {
		c.bends = s.bends(s.strands(gauges))
		c.rays, c.limit = s.rays()
	}
	if c.blocks, err = p.seed(); err != nil {
		return nil, err
	}
	for p.count*len(s.unfolds.subsets()) <= mostFibres {
		fibres := p.means()
		bent, factor, err := c.try(fibres)
		if err != nil {
			return nil, err
		}
		if factor == 1 {
			set := s.Set
			set.Error = max(set.Error, bent*momentTolerance)
			set.Fibres, set.Gauges = s.exported(s.unfolded(fibres)), s.exported(gauges)
			return &set, nil
		}
		if math.IsNaN(factor) || !p.grow(int(math.Ceil(factor*float64(p.count)))) {
			break
		}
	}
	return nil, fmt.Errorf("the profile needs more than %d fibres: give it fewer materials, or a smoother residual stress", mostFibres)
}

func (s *section) exported(grains []grain) []Fibre {
	fibres := make([]Fibre, len(grains))
	for i, g := range grains {
		f, m := &fibres[i], &s.Materials[g.material]
		*f = Fibre{Area: g.stiffness / m.E, Residual: m.E * g.strain[residual], At: g.at, Material: g.material}
		copy(f.Normal[:], g.strain[:])
		for j := range s.Shears {
			γ := g.shear(j).Scale(math.Sqrt(m.E / m.G))
			f.Shear[0][j], f.Shear[1][j] = γ.Y, γ.Z
		}
	}
	return fibres
}
