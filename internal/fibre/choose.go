package fibre

import (
	"fmt"
	"math"
	"slices"
)

// The errors that the fibres may have where they are checked. They leave room for what lies between the checks.
const (
	momentTolerance = 0.85e-3
	torqueTolerance = 0.7e-2
)

const (
	mostFibres = 4000
	// growth is the ratio of two counts that are tried.
	growth = 1.05
)

var wT, wV, wB, wP = 0.05, 0.005, 0.05, 0.005

// metric weighs each strain by the accuracy that its force needs.
func (s *section) metric() (weights metric) {
	weights[stretch], weights[curveZ], weights[curveY], weights[warp] = 1, 1, 1, wB
	for j := range s.Shears {
		weight := wV
		if j == 0 && s.Use >= Spatial {
			weight = wT
		} else if j == len(s.sheared) {
			weight = wP
		}
		if s.Normals == 2 {
			weight = wV / 10
		}
		weights[shearY+j], weights[shearZ+j] = weight, weight
	}
	// The residual strain is set against that of a moment of about twice the yield curvature.
	energy := 0.0
	for i := range s.cloud {
		if m := &s.Materials[s.cloud[i].material]; m.yields() {
			energy += s.cloud[i].stiffness * m.Yield / m.E * m.Yield / m.E
		}
	}
	if energy > 0 {
		weights[residual] = 1 / energy
	}
	return weights
}

// A check compares fibres with the cloud.
type check struct {
	*section
	bends []*bend
	rays  []*ray
}

// bending returns the largest error of a moment, or the first that is too large. That bend is tried first the next time.
func (c *check) bending(fibres []grain) (worst float64) {
	strands := c.strands(fibres)
	for i, b := range c.bends {
		if worst = max(worst, b.misfit(strands)); !(worst <= momentTolerance) {
			c.bends = slices.Insert(slices.Delete(c.bends, i, i+1), 0, b)
			break
		}
	}
	return worst
}

// twisting returns the largest error along a ray, over its tolerance.
func (c *check) twisting(fibres []grain) (worst float64) {
	for _, r := range c.rays {
		worst = max(worst, c.rayMisfit(r, fibres))
	}
	return worst
}

var trace func(n int, b, t float64)

func choose(r Request) (*Set, error) {
	s, err := newSection(r)
	if err != nil {
		return nil, err
	}
	c := &check{section: s}
	if slices.ContainsFunc(s.cloud, func(g grain) bool { return s.Materials[g.material].yields() }) {
		c.bends, c.rays = s.bends(), s.rays()
	}
	p, images := s.newPartition(s.metric()), len(s.unfolds.subsets())
	var blocks []*block
	for m, whole := range p.clusters {
		if whole == nil {
			continue
		}
		own, err := s.blocks(whole[0], &p.weights)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, own...)
		// Each material needs more fibres than coordinates to have its stiffness.
		for len(p.clusters[m]) < (s.Normals-1)*(s.Normals-1)+min(s.Normals, 2) && p.divide(m) {
		}
	}
	for p.count*images <= mostFibres {
		fibres, err := p.fibres(blocks)
		if err != nil {
			return nil, err
		}
		bent, twisted := c.bending(fibres), c.twisting(fibres)
		if trace != nil {
			trace(p.count*images, bent, twisted)
		}
		if bent <= momentTolerance && twisted <= 1 {
			set := s.Set
			set.Error = max(set.Error, bent)
			set.Fibres, set.Gauges = s.exported(s.unfolded(fibres)), s.exported(s.gauges())
			return &set, nil
		}
		if !p.grow(int(math.Ceil(growth * float64(p.count)))) {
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
