package benchmodel

import (
	"fmt"
	"math"
)

// FourBar is a linkage in the plane z = 0, of rigid links and four cross hinges. Each hinge has a leaf between two of half
// its width, which cross it at right angles in their middles. The middle of the coupler is node 1, and is driven along x.
type FourBar struct {
	// Pivots are the centres of the hinges: on the ground, at both ends of the coupler, and on the ground again.
	Pivots [4][2]float64
	// Length, Width and Thickness are those of a middle leaf, and each leaf has Pieces beams.
	Length, Width, Thickness float64
	Pieces                   int
	// With Crank, the first link is driven instead, and Stroke is its angle.
	Crank  bool
	Stroke float64
}

// CrossHingeFourBar is a parallelogram of 0.4 by 0.3 m, with the hinges of Table 2.1 of Dwarshuis's thesis (Twente, 2022).
// Its stroke of 0.29 m turns them by about 70°.
func CrossHingeFourBar() FourBar {
	return FourBar{Pivots: [4][2]float64{{0, 0}, {0, 0.3}, {0.4, 0.3}, {0.4, 0}}, Length: 0.1, Width: 0.04, Thickness: 0.001, Pieces: 4, Stroke: 0.29}
}

// Text returns the input file, with settings at the end of its second block.
func (f FourBar) Text(settings string) string {
	var d Deck
	middle := func(link int) int {
		a, b := f.Pivots[link-1], f.Pivots[link]
		return d.Point((a[0]+b[0])/2, (a[1]+b[1])/2, 0)
	}
	const ground = -1
	coupler := middle(2)
	links := [...]int{ground, middle(1), coupler, middle(3), ground}
	_, solid := Rectangle(0.005, 0.005, SquareTorsion, 1)
	for hinge, centre := range f.Pivots {
		for leaf := range 3 {
			// The leaves run from the lower body to the upper one, at 45° to the y axis.
			z, width, lean := 0.75*f.Width*float64(leaf-1), f.Width/2, -1.0
			if leaf == 1 {
				width, lean = f.Width, 1
			}
			stiffness, mass := Rectangle(width, f.Thickness, 0.33, 1)
			first := d.points
			for i := range f.Pieces + 1 {
				along := f.Length * (float64(i)/float64(f.Pieces) - 0.5) / math.Sqrt2
				if point := d.Point(centre[0]+lean*along, centre[1]+along, z); i > 0 {
					d.Beam(point-1, point, "0 0 1", "RLSE %d", stiffness, mass)
					if i < f.Pieces {
						d.Classify("DYNX", point)
					}
				}
			}
			bodies := [2]int{links[hinge], links[hinge+1]}
			if hinge >= 2 {
				bodies[0], bodies[1] = bodies[1], bodies[0]
			}
			for side, body := range bodies {
				if point := first + side*f.Pieces; body == ground {
					d.Classify("FIX", point)
				} else {
					d.Beam(body, point, "", "", "", solid)
				}
			}
		}
	}
	d.Classify("DYNX", links[3])
	if f.Crank {
		d.Classify("DYNX", coupler)
		d.Kinematics.WriteString("DYNX 3\nDYNX 4 2 3\nINPUTX 4 4\n")
		return d.Text(fmt.Sprintf("DELINPX 4 4 %.10g\n%s", math.Sin(f.Stroke/2), settings))
	}
	d.Classify("DYNX", links[1])
	d.Kinematics.WriteString("INPUTX 1 1\nDYNX 1 2 3\nDYNX 2\n")
	return d.Text(fmt.Sprintf("DELINPX 1 1 %.10g\n%s", f.Stroke, settings))
}
