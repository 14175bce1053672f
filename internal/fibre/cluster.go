package fibre

import (
	"cmp"
	"math"
	"slices"

	"spacar/internal/vec"
)

const (
	// elasticShare scales the spread of a material that does not yield, whose stiffness is exact with few fibres.
	elasticShare = 0.01
	// uneven is the most standard deviations between a cut and the mean.
	uneven = 0.25
)

// A cluster is some grains of one material.
type cluster struct {
	members []*grain
	mean    grain
	// spread is the stiffness that its mean lacks, in each strain.
	spread [strains]float64
}

func newCluster(members []*grain) *cluster {
	c := &cluster{members: members, mean: grain{material: members[0].material}}
	origin := &members[0].strain
	for _, g := range members {
		c.mean.stiffness += g.stiffness
		c.mean.at = c.mean.at.Add(g.at.Scale(g.stiffness))
		for k := range g.strain {
			d := g.strain[k] - origin[k]
			c.mean.strain[k] += g.stiffness * d
			c.spread[k] += g.stiffness * d * d
		}
	}
	c.mean.at = c.mean.at.Scale(1 / c.mean.stiffness)
	for k, sum := range c.mean.strain {
		c.spread[k] -= sum * sum / c.mean.stiffness
		c.mean.strain[k] = origin[k] + sum/c.mean.stiffness
	}
	return c
}

// A metric weighs the square of each strain.
type metric [strains]float64

// principal returns the direction in which a cluster spreads most, by the power method on some of its members.
func (c *cluster) principal(weights *metric) (direction [strains]float64) {
	const sampled, rounds = 100, 6
	for k := range direction {
		direction[k] = weights[k] * math.Sqrt(max(0, c.spread[k])) / float64(k+strains)
	}
	stride := len(c.members)/sampled + 1
	for range rounds {
		var next [strains]float64
		for i := 0; i < len(c.members); i += stride {
			g, offset := c.members[i], c.mean.strain
			for k := range offset {
				offset[k] = g.strain[k] - offset[k]
			}
			vec.AddScaled(next[:], g.stiffness*vec.Dot(offset[:], direction[:]), offset[:])
		}
		for k := range next {
			next[k] *= weights[k]
		}
		size := vec.Largest(next[:])
		if size == 0 {
			break
		}
		for k := range next {
			direction[k] = next[k] / size
		}
	}
	return direction
}

// split cuts across the principal direction, some standard deviations from the mean. It reports whether both sides have members.
func (c *cluster) split(weights *metric, deviations float64) (low, high *cluster, ok bool) {
	direction := c.principal(weights)
	middle, variance := vec.Dot(c.mean.strain[:], direction[:]), 0.0
	along := make([]float64, len(c.members))
	for i, g := range c.members {
		along[i] = vec.Dot(g.strain[:], direction[:]) - middle
		variance += g.stiffness / c.mean.stiffness * along[i] * along[i]
	}
	for _, cut := range []float64{deviations * math.Sqrt(variance), 0} {
		if cut <= slices.Min(along) || cut > slices.Max(along) {
			continue
		}
		n := 0
		for i := range along {
			if along[i] < cut {
				c.members[i], c.members[n] = c.members[n], c.members[i]
				n++
			}
		}
		return newCluster(c.members[:n]), newCluster(c.members[n:]), true
	}
	return nil, nil, false
}

// A partition divides the cloud ever more finely.
type partition struct {
	*section
	// clusters are by material.
	clusters [][]*cluster
	weights  metric
	count    int
}

func (s *section) newPartition(weights metric) *partition {
	p := &partition{section: s, weights: weights, clusters: make([][]*cluster, len(s.Materials))}
	members := make([][]*grain, len(s.Materials))
	for i := range s.cloud {
		g := &s.cloud[i]
		members[g.material] = append(members[g.material], g)
	}
	for m := range members {
		if members[m] != nil {
			p.clusters[m], p.count = []*cluster{newCluster(members[m])}, p.count+1
		}
	}
	return p
}

// widest returns the cluster of a material that lacks most, and how much.
func (p *partition) widest(material int) (index int, lack float64) {
	for i, c := range p.clusters[material] {
		if own := vec.Dot(c.spread[:], p.weights[:]); own > lack {
			index, lack = i, own
		}
	}
	if !p.Materials[material].yields() {
		lack *= elasticShare
	}
	return index, lack
}

// divide splits the widest cluster of a material, and reports whether one could be.
func (p *partition) divide(material int) bool {
	for {
		i, lack := p.widest(material)
		if lack == 0 {
			return false
		}
		// Even cuts would line up with those of the neighbours, and add their errors.
		c := p.clusters[material][i]
		if low, high, ok := c.split(&p.weights, uneven*(2*scattered(p.count)-1)); ok {
			p.clusters[material][i] = low
			p.clusters[material], p.count = append(p.clusters[material], high), p.count+1
			return true
		}
		clear(c.spread[:])
	}
}

// grow divides until there are so many clusters, and reports whether it made any.
func (p *partition) grow(count int) bool {
	before, materials := p.count, make([]int, len(p.clusters))
	for m := range materials {
		materials[m] = m
	}
	lack := func(material int) float64 {
		_, lack := p.widest(material)
		return lack
	}
	for p.count < count && p.divide(slices.MaxFunc(materials, func(a, b int) int { return cmp.Compare(lack(a), lack(b)) })) {
	}
	return p.count > before
}

// scattered is a sequence that fills the range from 0 to 1 evenly, in no regular order.
func scattered(i int) float64 { return math.Mod(float64(i)*math.Phi, 1) }

func (p *partition) means() []grain {
	means := make([]grain, p.count)
	for i, c := range slices.Concat(p.clusters...) {
		means[i] = c.mean
	}
	return means
}
