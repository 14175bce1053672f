// Package bench writes the models on which speed is measured.
package bench

import (
	"cmp"
	"fmt"
	"strings"
)

// Steel, in SI units.
const (
	Young, Poisson, Density = 210e9, 0.3, 7800.0
	shearModulus            = Young / (2 * (1 + Poisson))
)

// The members of a Frame.
const Side, Pitch = 0.004, 0.1

// deck is an input file while it is written. Point i, from 0, has the position
// node 2i + 1 and the orientation node 2i + 2.
type deck struct {
	kinematics, dynamics strings.Builder
	points, beams        int
}

func (d *deck) point(x, y, z float64) int {
	fmt.Fprintf(&d.kinematics, "X %d %.10g %.10g %.10g\n", 2*d.points+1, x, y, z)
	d.points++
	return d.points - 1
}

// classify writes a line such as FIX for both nodes of a point.
func (d *deck) classify(keyword string, point int) {
	fmt.Fprintf(&d.kinematics, "%s %d\n%[1]s %[3]d\n", keyword, 2*point+1, 2*point+2)
}

// beam adds a beam between two points. Its class is a line such as "RLSE %d"; without one it is rigid.
func (d *deck) beam(p, q int, direction, class, stiffness, mass string) {
	d.beams++
	fmt.Fprintf(&d.kinematics, "BEAM %d %d %d %d %d %s\n", d.beams, 2*p+1, 2*p+2, 2*q+1, 2*q+2, direction)
	if class != "" {
		fmt.Fprintf(&d.kinematics, class+"\n", d.beams)
		fmt.Fprintf(&d.dynamics, "ESTIFF %d %s\n", d.beams, stiffness)
	}
	fmt.Fprintf(&d.dynamics, "EM %d %s\n", d.beams, mass)
}

func (d *deck) text(settings string) string {
	return d.kinematics.String() + "END\nHALT\n" + d.dynamics.String() + settings + "\nEND\nEND\n"
}

// rectangle returns the values of ESTIFF and EM for the sizes y and z, given It over long·short³
// and a divisor of the moduli.
func rectangle(y, z, torsion, softening float64) (stiffness, mass string) {
	area, iy, iz := y*z, y*z*z*z/12, z*y*y*y/12
	it := torsion * area * min(y, z) * min(y, z)
	e, g := Young/softening, shearModulus/softening
	return fmt.Sprintf("%.10g %.10g %.10g %.10g", e*area, g*it, e*iy, e*iz),
		fmt.Sprintf("%.10g %.10g %.10g %.10g", Density*area, Density*(iy+iz), Density*iy, Density*iz)
}

const squareTorsion = 0.140577

// Frame is a cubic grid of points, joined by square members and clamped at z = 0.
type Frame struct{ X, Y, Z int }

// The two frames of the comparison.
var (
	Tower = Frame{4, 4, 100}
	Cube  = Frame{12, 12, 12}
)

// Points returns the grid indices of the points, the clamped ones first.
func (f Frame) Points() (points [][3]int) {
	for i := range f.X * f.Y * f.Z {
		points = append(points, [3]int{i % f.X, i / f.X % f.Y, i / (f.X * f.Y)})
	}
	return points
}

// Members returns the pairs of points that are joined along an axis, from 0 to 2.
func (f Frame) Members(axis int) (pairs [][2]int) {
	stride := [3]int{1, f.X, f.X * f.Y}[axis]
	for i, p := range f.Points() {
		if p[axis] > 0 && p[2] > 0 {
			pairs = append(pairs, [2]int{i - stride, i})
		}
	}
	return pairs
}

// Text returns the frame's input file.
func (f Frame) Text() string {
	var d deck
	for _, p := range f.Points() {
		class := "DYNX"
		if p[2] == 0 {
			class = "FIX"
		}
		d.classify(class, d.point(Pitch*float64(p[0]), Pitch*float64(p[1]), Pitch*float64(p[2])))
	}
	stiffness, mass := rectangle(Side, Side, squareTorsion, 1)
	for axis := range 3 {
		for _, pair := range f.Members(axis) {
			d.beam(pair[0], pair[1], "", "RLSE %d", stiffness, mass)
		}
	}
	return d.text("")
}

// row returns a square bar of 1 m along x in n beams. Its DOFs are the given
// deformations of each beam, or else the coordinates.
func row(n int, deformations string, softening float64) *deck {
	d := new(deck)
	stiffness, mass := rectangle(Side, Side, squareTorsion, softening)
	d.point(0, 0, 0)
	for i := range n {
		d.point(float64(i+1)/float64(n), 0, 0)
		if deformations == "" {
			d.beam(i, i+1, "0 1 0", "RLSE %d", stiffness, mass)
			d.classify("DYNX", i+1)
		} else {
			d.beam(i, i+1, "0 1 0", "DYNE %d "+deformations, stiffness, mass)
		}
	}
	return d
}

const allSix = "1 2 3 4 5 6"

// Cantilever returns a clamped bar whose tip load deflects it by half its length.
func Cantilever(n int, deformationDOFs bool) string {
	d := row(n, map[bool]string{true: allSix}[deformationDOFs], 1)
	d.classify("FIX", 0)
	return d.text(fmt.Sprintf("XF %d 0 8 4", 2*n+1))
}

// Chain is a bar of 24 beams, released level, which falls and swings for one second.
// The zero value hangs on a ball joint, and has frequencies from 14 Hz to 70 kHz.
type Chain struct {
	Clamped, Inextensible bool
	// Softening divides the moduli, and Steps is the number stored; 0 is 1 and 100.
	Softening float64
	Steps     int
}

// Text returns the chain's input file.
func (c Chain) Text() string {
	deformations, root := allSix, "DYNX"
	if c.Inextensible {
		deformations = allSix[2:]
	}
	if c.Clamped {
		root = "FIX"
	}
	d := row(24, deformations, cmp.Or(c.Softening, 1))
	fmt.Fprintf(&d.kinematics, "FIX 1\n%s 2\n", root)
	return d.text(fmt.Sprint("GRAVITY 0 -2 -9.6\nTIMESTEP 1 ", cmp.Or(c.Steps, 100)))
}

// Stage returns a shuttle that hangs in 36 meanders of four leaf springs each,
// under its weight. It is driven 8 mm in 11 load steps, and has 654 DOFs.
func Stage() string {
	const stations, leaves, length, gap, halfWidth = 18, 4, 0.05, 0.004, 0.02
	var d deck
	stiffness, mass := rectangle(0.02, 0.0003, 0.33, 1)
	_, solid := rectangle(0.02, 0.003, 0.3, 1)
	spine := 0
	for station := range stations {
		x := 6 * gap * float64(station)
		centre := d.point(x, 0, 0)
		if station > 0 {
			d.beam(spine, centre, "0 0 1", "", "", solid)
		}
		spine = centre
		for _, side := range []float64{1, -1} {
			last := centre
			for leaf := range leaves {
				from, to := halfWidth, halfWidth+length
				if leaf%2 == 1 {
					from, to = to, from
				}
				root := d.point(x+gap*float64(leaf), side*from, 0)
				d.beam(last, root, "0 0 1", "", "", solid)
				last = d.point(x+gap*float64(leaf), side*to, 0)
				d.beam(root, last, "0 0 1", "RLSE %d", stiffness, mass)
				if leaf < leaves-1 {
					d.classify("DYNX", last)
				}
			}
			d.classify("FIX", last)
		}
	}
	d.kinematics.WriteString("INPUTX 1 1\nDYNX 1 2 3\nDYNX 2\n")
	return d.text("GRAVITY 0 0 -9.81\nDELINPX 1 1 0.008\nITERSTEP 10 11\nCOMPLIANCE 1 2")
}
