package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/calculix"
	"spacar/internal/profile"
)

// A crossing has an upper prism along y, whose tip is driven down, over a lower one along x.
type crossing struct {
	prisms [2]*prism
	// edges are the corners that face each other, and lean is how far a normal may turn from them before a face takes over.
	edges [2]profile.Point
	lean  float64
}

// polygon returns a regular one with corners on both axes, in four cells. It has four or eight sides.
func polygon(sides int, radius float64) (section []quad) {
	corner := func(eighth int) profile.Point {
		sin, cos := math.Sincos(float64(eighth) * math.Pi / 4)
		if sides == 4 && eighth%2 == 1 {
			sin, cos = sin/math.Sqrt2, cos/math.Sqrt2
		}
		return profile.Point{Y: radius * cos, Z: radius * sin}
	}
	for k := 1; k < 8; k += 2 {
		section = append(section, quad{{}, corner(k), corner(k + 1), corner(k + 2)})
	}
	return section
}

// crossed lays two polygons of length 100 over each other, at some distances from their roots.
func crossed(sides int, height float64, at, radius, young, poisson [2]float64) crossing {
	c := crossing{lean: math.Pi / float64(sides), edges: [2]profile.Point{{Z: -radius[0]}, {Z: radius[1]}}}
	for k, p := range [2]prism{{name: "UPPER", root: r3.Vec{X: at[1], Y: -at[0], Z: height}, along: r3.Vec{Y: 1}}, {name: "LOWER", along: r3.Vec{X: 1}}} {
		p.stations, p.section, p.young, p.poisson = evenly([]float64{0, 5, 100}, 2, 19), polygon(sides, radius[k]), young[k], poisson[k]
		p.touches = func(x float64, face profile.Point) bool {
			return math.Abs(x-at[k]) < 20 && face.Z*c.edges[k].Z > 0 && face.Length() > 0.7*radius[k]
		}
		c.prisms[k] = &p
	}
	return c
}

// onEdge returns the three nodes of an edge around x, and their weights.
func (c crossing) onEdge(m *mesh, k int, x float64) (nodes [3]int, weights [3]float64) {
	p := c.prisms[k]
	i, _ := slices.BinarySearch(p.stations, x)
	i = min(max(i, 1), len(p.stations)-1)
	from, to := p.stations[i-1], p.stations[i]
	for n, at := range [3]float64{from, (from + to) / 2, to} {
		nodes[n] = m.node(p, at, c.edges[k])
	}
	u := 2*(x-from)/(to-from) - 1
	return nodes, [3]float64{u * (u - 1) / 2, 1 - u*u, u * (u + 1) / 2}
}

func (c crossing) moved(s *solution, k int, x float64) r3.Vec {
	place := c.prisms[k].place(x, c.edges[k])
	nodes, weights := c.onEdge(s.mesh, k, x)
	for n, node := range nodes {
		place = r3.Add(place, r3.Scale(weights[n], s.last(calculix.Displacements, node)))
	}
	return place
}

func (c crossing) drive(m *mesh) string {
	return fmt.Sprintf("%d,3,3,-30\n", m.node(c.prisms[0], c.prisms[0].length(), profile.Point{}))
}

// tie returns the equation that closes the gap between two points of the edges along a normal, and the line that drives its spare node.
func (c crossing) tie(m *mesh, at [2]float64, normal r3.Vec) (equation, drive string) {
	var terms []string
	for k, x := range at {
		nodes, weights := c.onEdge(m, k, x)
		// CalculiX eliminates the first term, so that is the largest.
		first := slices.Index(weights[:], slices.Max(weights[:]))
		for n := range 3 {
			for axis, part := range [3]float64{normal.Z, normal.Y, normal.X} {
				if factor := float64(1-2*k) * weights[(first+n)%3] * part; math.Abs(factor) > 1e-9 {
					terms = append(terms, fmt.Sprintf("%d,%d,%.10f\n", nodes[(first+n)%3], 3-axis, factor))
				}
			}
		}
	}
	spare := len(m.numbers) + 1
	gap := r3.Dot(normal, r3.Sub(c.prisms[0].place(at[0], c.edges[0]), c.prisms[1].place(at[1], c.edges[1])))
	return fmt.Sprintf("*NODE\n%d,0,0,0\n*EQUATION\n%d\n%s%[1]d,1,1\n", spare, len(terms)+1, strings.Join(terms, "")), fmt.Sprintf("%d,1,1,%.10f\n", spare, gap)
}

// solve ties the edges, and moves the tie until it lies where they cross and acts across both. Without friction, the path does not matter.
func (c crossing) solve() (*solution, error) {
	m := meshOf(c.prisms[:]...)
	if *faces {
		return run(m, surfaceContact(c.prisms[0], c.prisms[1]), c.drive(m), 0.02)
	}
	at, normal := [2]float64{-c.prisms[0].root.Y, c.prisms[0].root.X}, r3.Vec{Z: 1}
	for range 30 {
		equation, drive := c.tie(m, at, normal)
		s, err := run(m, equation, c.drive(m)+drive, 0.5)
		if err != nil {
			return nil, err
		}
		// A chord across the point does not see the dent that the force leaves.
		const reach = 4.0
		var along [2]r3.Vec
		for k, x := range at {
			along[k] = r3.Scale(0.5/reach, r3.Sub(c.moved(s, k, x+reach), c.moved(s, k, x-reach)))
		}
		apart, across := r3.Sub(c.moved(s, 1, at[1]), c.moved(s, 0, at[0])), r3.Cross(along[1], along[0])
		var slid float64
		for k := range at {
			step := -r3.Dot(r3.Cross(apart, along[1-k]), across) / r3.Norm2(across)
			at[k], slid = at[k]+step, slid+math.Abs(step)
		}
		turned := r3.Norm(r3.Sub(r3.Unit(across), normal))
		if normal = r3.Unit(across); slid < 1e-2 && turned < 2e-4 {
			return s, c.checkLean(s, at, normal)
		}
	}
	return nil, errors.New("the point of contact does not settle")
}

// checkLean fails if other edges than the tied ones would touch.
func (c crossing) checkLean(s *solution, at [2]float64, normal r3.Vec) error {
	for k, x := range at {
		opposite := c
		opposite.edges[k].Z *= -1
		if upright := r3.Sub(c.moved(s, k, x), opposite.moved(s, k, x)); math.Abs(r3.Cos(upright, normal)) < math.Cos(c.lean) {
			return fmt.Errorf("the contact has left the edge of %s", c.prisms[k].name)
		}
	}
	return nil
}
