package main

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/calculix"
	"spacar/internal/profile"
)

// A quad is a cell of a section, with its corners anticlockwise.
type quad [4]profile.Point

// A prism is a horizontal cantilever of 20-node bricks, whose z′ is z.
type prism struct {
	name           string
	root, along    r3.Vec
	stations       []float64
	section        []quad
	young, poisson float64
	// touches tells the side faces that may make contact, by their middle.
	touches func(x float64, at profile.Point) bool
}

func (p *prism) length() float64 { return p.stations[len(p.stations)-1] }

func (p *prism) place(x float64, at profile.Point) r3.Vec {
	up := r3.Vec{Z: 1}
	return r3.Add(r3.Add(p.root, r3.Scale(x, p.along)), r3.Add(r3.Scale(at.Y, r3.Cross(up, p.along)), r3.Scale(at.Z, up)))
}

// evenly divides the spans between some places into so many parts each, times the refinement.
func evenly(places []float64, parts ...int) []float64 {
	out := places[:1:1]
	for k, n := range parts {
		for i := 1; i <= n**refine; i++ {
			out = append(out, places[k]+(places[k+1]-places[k])*float64(i)/float64(n**refine))
		}
	}
	return out
}

// at returns the point at two fractions of a quad's sides.
func (q quad) at(u, v float64) (p profile.Point) {
	for k, weight := range [4]float64{(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v} {
		p.Y, p.Z = p.Y+weight*q[k].Y, p.Z+weight*q[k].Z
	}
	return p
}

// refined divides each quad along both sides.
func refined(section []quad) (parts []quad) {
	cuts := evenly([]float64{0, 1}, 1)
	for _, q := range section {
		for i, u := range cuts[1:] {
			for k, v := range cuts[1:] {
				parts = append(parts, quad{q.at(cuts[i], cuts[k]), q.at(u, cuts[k]), q.at(u, v), q.at(cuts[i], v)})
			}
		}
	}
	return parts
}

// A mesh is the input of some prisms up to the step. They must not share a place.
type mesh struct {
	strings.Builder
	numbers map[[3]float64]int
	bricks  int
}

// node returns the number of a prism's node, which it writes if it is new.
func (m *mesh) node(p *prism, x float64, at profile.Point) int {
	place := p.place(x, at)
	key := [3]float64{math.Round(1e6 * place.X), math.Round(1e6 * place.Y), math.Round(1e6 * place.Z)}
	if m.numbers[key] == 0 {
		m.numbers[key] = len(m.numbers) + 1
		set := map[float64]string{0: ",NSET=ROOT"}[x]
		fmt.Fprintf(m, "*NODE%s\n%d,%.10f,%.10f,%.10f\n", set, m.numbers[key], place.X, place.Y, place.Z)
	}
	return m.numbers[key]
}

func meshOf(prisms ...*prism) *mesh {
	m := &mesh{numbers: map[[3]float64]int{}}
	for _, p := range prisms {
		faces := ""
		for i, to := range p.stations[1:] {
			xs := [3]float64{p.stations[i], (p.stations[i] + to) / 2, to}
			for _, q := range refined(p.section) {
				m.bricks++
				var nodes [20]string
				for n, step := range calculix.Brick {
					nodes[n] = fmt.Sprint(m.node(p, xs[step[0]], q.at(float64(step[1])/2, float64(step[2])/2)))
				}
				fmt.Fprintf(m, "*ELEMENT,TYPE=C3D20R,ELSET=%s\n%d,%s,\n%s\n", p.name, m.bricks, strings.Join(nodes[:10], ","), strings.Join(nodes[10:], ","))
				for k, middle := range [4]profile.Point{q.at(0.5, 0), q.at(1, 0.5), q.at(0.5, 1), q.at(0, 0.5)} {
					if p.touches != nil && p.touches(xs[1], middle) {
						faces += fmt.Sprintf("%d,S%d\n", m.bricks, [4]int{1, 5, 2, 3}[k])
					}
				}
			}
		}
		fmt.Fprintf(m, "*MATERIAL,NAME=%s\n*ELASTIC\n%g,%g\n*SOLID SECTION,ELSET=%[1]s,MATERIAL=%[1]s\n", p.name, p.young, p.poisson)
		if faces != "" {
			fmt.Fprintf(m, "*SURFACE,NAME=%sFACES\n%s", p.name, faces)
		}
	}
	fmt.Fprintf(m, "*NSET,NSET=EVERY,GENERATE\n1,%d\n*BOUNDARY\nROOT,1,3\n", len(m.numbers))
	return m
}

// A solution has the displacements at the end of a step.
type solution struct {
	*mesh
	out calculix.Output
	err error
}

func (s *solution) last(q calculix.Quantity, node int) r3.Vec {
	values, err := s.out.Vectors(q, node)
	if err != nil {
		s.err = err
		return r3.Vec{}
	}
	return values[len(values)-1]
}

// tip returns the mean displacement of the corners of the cells at a prism's free end.
func (s *solution) tip(p *prism) (mean r3.Vec) {
	for _, q := range p.section {
		for _, corner := range q {
			mean = r3.Add(mean, r3.Scale(0.25/float64(len(p.section)), s.last(calculix.Displacements, s.node(p, p.length(), corner))))
		}
	}
	return mean
}
