package main

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

func init() {
	const source = "CalculiX 2.20 with NLGEOM, as `go run ./tools/contactsolids %s` runs it: %s. Beside it Jung, contact between beams of arbitrary section, %s."
	const placement = "The placement is only in a figure, so we assume that the upper cantilever runs along y and the lower along x, and that they cross at their middles, corner on corner. " +
		"Both are 100 long, there is no friction, and the upper tip is driven by −30 along z. "
	register(Case{
		Title:  "Contact: crossed squares against solids",
		Source: fmt.Sprintf(source, "diamonds", "168 C3D20R bricks, four in a section", "tables 5.2 and 5.3, with the figures of Litewka and Wriggers that it quotes"),
		Method: placement + "The upper square has sides of 5, E = 20e3 and ν = 0.3; the lower 10, 30e3 and 0.17. The gap is 1.393, and each has 16 `BEAM`. " +
			"The solids are tied across both edges at the point where those cross, which is moved until it settles. " +
			"The upper tip's slide along x depends on where that point lies in its element: other meshes, of up to 46 beams, give up to 3.03. 1% is allowed for the coarse bricks.",
		Run: diamondFigures,
	}, Case{
		Title:  "Contact: crossed octagons against solids",
		Source: fmt.Sprintf(source, "octagons", "168 C3D20R bricks, four in a section", "tables 5.4 and 5.5, at 100 steps"),
		Method: placement + "Each is 10 `BEAM` on an `OUTLINE` with its corners at a radius of 2.5, E = 20e3 and ν = 0.3. The gap is 1. The solids are tied as the crossed squares are.",
		Run:    octagonFigures,
	}, Case{
		Title:  "Contact: a bar in a tube against solids",
		Source: fmt.Sprintf(source, "tube", "260 C3D20R bricks, one through the wall, with frictionless contact between faces", "tables 5.6 and 5.7, at 100 steps"),
		Method: "A square bar of 2, 100 long, lies in a `BOX` of 10 with walls of 2, 70 long, with E = 20e3 and ν = 0.3. Each has 10 `BEAM`, and the bar's tip is driven by −7.5 along y and 7.5 along z. " +
			"We assume that both are clamped at x = 0 on one axis. The exponent of the bar's E is lost in our copy, and we take the 20e5 of the thesis's first example. " +
			"The tube's y is minus its z. The solid's tip is the mean over its end face.",
		Run: barInTubeFigures,
	})
}

// A tipShift is a displacement of one beam's tip along an axis, as each source of a case has it.
type tipShift struct {
	name       string
	beam, axis int
	values     []float64
	// pinned is, for each source that is not reproduced, the difference that was measured. The others are held to 1%.
	pinned []float64
}

// A witness is a source, and the cause where we differ from it.
type witness struct{ name, cause string }

const unknownPlacement = "The thesis gives its placement only in figures that we lack, and its own sources disagree. CalculiX, on the geometry that we assume, is the referee."

func (p *touchingPair) figures(sources []witness, shifts []tipShift) (figures []Figure, _ error) {
	moved, err := p.solve()
	if err != nil {
		return nil, err
	}
	for k, source := range sources {
		for _, shift := range shifts {
			f := Figure{Name: shift.name + ", " + source.name, Published: shift.values[k], Ours: moved[shift.beam][shift.axis], Tolerance: 0.01}
			if shift.pinned[k] > 0 {
				f.Tolerance, f.Note = shift.pinned[k], source.cause
			}
			figures = append(figures, f)
		}
	}
	return figures, nil
}

func diamondFigures() ([]Figure, error) {
	return crossedDiamonds().figures([]witness{{"CalculiX", ""}, {"Litewka and Wriggers", unknownPlacement}, {"ANSYS", unknownPlacement}, {"thesis", unknownPlacement}}, []tipShift{
		{"Upper tip, x", 0, 0, []float64{2.9608, 3.261, 2.1561, 2.314}, []float64{0, 0.095, 0.38, 0.285}},
		{"Upper tip, y", 0, 1, []float64{-8.7518, -8.26, -8.3781, -8.67}, []float64{0, 0.065, 0.05, 0}},
		{"Lower tip, x", 1, 0, []float64{-0.086781, -0.103, -0.0968, -0.07}, []float64{0, 0.17, 0.115, 0.235}},
		{"Lower tip, y", 1, 1, []float64{-1.1987, -1.331, -2.2207, -0.67}, []float64{0, 0.1, 0.465, 0.8}},
		{"Lower tip, z", 1, 2, []float64{-3.7708, -4.147, -3.5772, -3.59}, []float64{0, 0.095, 0.055, 0.055}},
	})
}

func octagonFigures() ([]Figure, error) {
	const faces = unknownPlacement + " Contact between faces pushes along a face's normal, and not across both edges: with it (`-faces`) CalculiX gives −4.51 for the lower tip's y."
	return crossedOctagons().figures([]witness{{"CalculiX", ""}, {"ANSYS", faces}, {"thesis", unknownPlacement}}, []tipShift{
		{"Upper tip, x", 0, 0, []float64{2.9813, 3.1307, 3.198}, []float64{0, 0.05, 0.07}},
		{"Upper tip, y", 0, 1, []float64{-6.0185, -5.9954, -6.02}, []float64{0, 0, 0}},
		{"Lower tip, x", 1, 0, []float64{-1.7163, -1.7615, -1.4}, []float64{0, 0.03, 0.23}},
		{"Lower tip, y", 1, 1, []float64{-5.6223, -4.1277, -3.04}, []float64{0, 0.37, 0.855}},
		{"Lower tip, z", 1, 2, []float64{-16.582, -17.047, -15.81}, []float64{0, 0.03, 0.055}},
	})
}

func barInTubeFigures() ([]Figure, error) {
	const mouth = "The solid's mouth distorts under the bar, which a beam's section cannot: its loaded corner moves by 1.616 along z. That accounts for most of the difference in z, and probably for that in x."
	return barInTube().figures([]witness{{"CalculiX", mouth}, {"ANSYS", unknownPlacement}, {"thesis", unknownPlacement}}, []tipShift{
		{"Bar's tip, x", 0, 0, []float64{-0.7679, -1.379, -0.9}, []float64{0, 0.445, 0.15}},
		{"Tube's tip, x", 1, 0, []float64{-0.043377, -0.144, -0.18}, []float64{0.09, 0.68, 0.745}},
		{"Tube's tip, z", 1, 2, []float64{1.593, 1.126, 0.901}, []float64{0.03, 0.455, 0.815}},
	})
}

// A touchingPair is two cantilevers, of which the first has its tip driven.
type touchingPair struct {
	count       int
	roots, tips [2]r3.Vec
	directions  [2]string
	sections    string
	drive       r3.Vec
}

// solve returns the displacements of both tips. The sections name the elements of each beam as %[1]s and %[2]s.
func (p *touchingPair) solve() (moved [2][3]float64, _ error) {
	d := new(deck)
	var tips [2]station
	var beams [2]string
	for k := range tips {
		root, tip, elements := d.row("BEAM", p.count, p.roots[k], p.tips[k], p.directions[k])
		d.kinematics("FIX %d\nFIX %d", root, root.turn())
		tips[k], beams[k] = tip, spaced(elements...)
	}
	d.dynamics(p.sections+"\nTOUCH 0 %[1]s %[2]s", beams[0], beams[1])
	for axis, way := range vec.Components(p.drive) {
		if way != 0 {
			d.kinematics("INPUTX %d %d", tips[0], axis+1)
			d.dynamics("DELINPX %d %d %g", tips[0], axis+1, way)
		}
	}
	r, err := d.observe(10, func(_, _ float64) {})
	if err != nil {
		return moved, err
	}
	for k, tip := range tips {
		moved[k] = vec.Components(r3.Sub(vec.Point(atNode(r, int(tip), r.Last.X)), p.tips[k]))
	}
	return moved, nil
}

// crossedMidway lays the first beam along y over the second along x.
func crossedMidway(count int, height float64, directions [2]string, sections string) *touchingPair {
	return &touchingPair{
		count: count, directions: directions, sections: sections, drive: r3.Vec{Z: -30},
		roots: [2]r3.Vec{{X: 50, Y: -50, Z: height}}, tips: [2]r3.Vec{{X: 50, Y: 50, Z: height}, alongX(100)},
	}
}

func crossedDiamonds() *touchingPair {
	return crossedMidway(16, 12, [2]string{"1 0 1", "0 1 1"}, "SECTION RECT 5 5 20e3 {20e3/2.6} 1 %[1]s\nSECTION RECT 10 10 30e3 {30e3/2.34} 1 %[2]s")
}

func crossedOctagons() *touchingPair {
	outline := "OUTLINE 1 1"
	for k := range 8 {
		sin, cos := math.Sincos(float64(k) * math.Pi / 4)
		outline += fmt.Sprint(" ", 2.5*cos, 2.5*sin)
	}
	return crossedMidway(10, 6, [2]string{"1 0 0", "0 1 0"}, outline+"\nMATERIAL 1 20e3 {20e3/2.6} 1\nPROFILE 1 %[1]s %[2]s")
}

func barInTube() *touchingPair {
	return &touchingPair{
		count: 10, tips: [2]r3.Vec{alongX(100), alongX(70)}, directions: [2]string{"0 1 0", "0 1 0"}, drive: r3.Vec{Y: -7.5, Z: 7.5},
		sections: "SECTION RECT 2 2 20e5 {20e5/2.6} 1 %[1]s\nMATERIAL 1 20e3 {20e3/2.6} 1\nSHAPE 1 1 BOX 10 10 2 2\nPROFILE 1 %[2]s",
	}
}
