// Command contactsolids solves the three contact cases of Jung's thesis as solids in CalculiX, and prints the
// displacements of the tips, which tools/validation keeps:
//
//	go run ./tools/contactsolids diamonds
//
// The bar in the tube has CalculiX's contact between faces. That pushes along the normal of a face, whereas two sharp
// edges push across both, so the crossed beams are tied at the point where their edges meet.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/calculix"
	"spacar/internal/profile"
)

var (
	refine = flag.Int("refine", 1, "divide each brick this many times along each side")
	faces  = flag.Bool("faces", false, "give crossed beams CalculiX's contact between faces too")
)

// run adds some lines to a mesh, and solves one step with some displacements, in increments of at most a given part.
func run(m *mesh, lines, drives string, increment float64) (*solution, error) {
	out, err := calculix.Run(context.Background(), m.String()+lines+
		fmt.Sprintf("*STEP,NLGEOM,INC=400\n*STATIC\n%g,1,1e-4,%[1]g\n*BOUNDARY\n%s*NODE PRINT,NSET=EVERY,FREQUENCY=400\nU\n*END STEP\n", increment, drives))
	return &solution{mesh: m, out: out}, err
}

func surfaceContact(slave, master *prism) string {
	return fmt.Sprintf("*SURFACE INTERACTION,NAME=SMOOTH\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n%g\n"+
		"*CONTACT PAIR,INTERACTION=SMOOTH,TYPE=SURFACE TO SURFACE\n%sFACES,%sFACES\n", 5*slave.young, slave.name, master.name)
}

// squares returns the cells between some lines along both axes, but for those in a bore.
func squares(bore float64, lines ...float64) (section []quad) {
	for i, y := range lines[1:] {
		for k, z := range lines[1:] {
			q := quad{{Y: lines[i], Z: lines[k]}, {Y: y, Z: lines[k]}, {Y: y, Z: z}, {Y: lines[i], Z: z}}
			if middle := q.at(0.5, 0.5); max(math.Abs(middle.Y), math.Abs(middle.Z)) > bore/2 {
				section = append(section, q)
			}
		}
	}
	return section
}

func barInTube() (*solution, [2]*prism, error) {
	// The two walls that the bar is driven towards, near the mouth.
	walls := func(half float64) func(float64, profile.Point) bool {
		return func(x float64, at profile.Point) bool {
			return math.Abs(x-70) < 5 && math.Abs(max(-at.Y, at.Z)-half) < 1e-9 && max(at.Y, -at.Z) < half
		}
	}
	bar := &prism{name: "BAR", along: r3.Vec{X: 1}, stations: evenly([]float64{0, 2, 66, 74, 100}, 1, 12, 3, 5), section: squares(0, -1, 0, 1), young: 20e5, poisson: 0.3, touches: walls(1)}
	tube := &prism{name: "TUBE", along: r3.Vec{X: 1}, stations: evenly([]float64{0, 4, 60, 66, 69, 69.7, 70}, 1, 6, 1, 1, 1, 1), section: squares(6, -5, -3, -1, 1, 3, 5), young: 20e3, poisson: 0.3, touches: walls(3)}
	m := meshOf(bar, tube)
	s, err := run(m, surfaceContact(tube, bar), fmt.Sprintf("%d,2,2,-7.5\n%[1]d,3,3,7.5\n", m.node(bar, bar.length(), profile.Point{})), 0.1)
	return s, [2]*prism{bar, tube}, err
}

func solve(name string) (*solution, [2]*prism, error) {
	c, known := map[string]crossing{
		"diamonds": crossed(4, 12, [2]float64{50, 50}, [2]float64{5 / math.Sqrt2, 10 / math.Sqrt2}, [2]float64{20e3, 30e3}, [2]float64{0.3, 0.17}),
		"octagons": crossed(8, 6, [2]float64{50, 50}, [2]float64{2.5, 2.5}, [2]float64{20e3, 20e3}, [2]float64{0.3, 0.3}),
	}[name]
	if !known {
		return barInTube()
	}
	s, err := c.solve()
	return s, c.prisms, err
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if name := flag.Arg(0); name != "diamonds" && name != "octagons" && name != "tube" || *refine < 1 {
		log.Fatal("usage: contactsolids [-refine N] [-faces] diamonds|octagons|tube")
	}
	s, prisms, err := solve(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	tips := [2]r3.Vec{s.tip(prisms[0]), s.tip(prisms[1])}
	if s.err != nil {
		log.Fatal(s.err)
	}
	fmt.Println(s.bricks, "C3D20R bricks")
	for k, tip := range tips {
		fmt.Printf("%s: %.5g %.5g %.5g\n", strings.ToLower(prisms[k].name), tip.X, tip.Y, tip.Z)
	}
}
