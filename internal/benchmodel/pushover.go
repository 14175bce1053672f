package benchmodel

import (
	"fmt"
	"strings"
)

// A PushOver is a steel building of box columns and I-girders, with one beam for each member. It carries its
// floors, and is pushed askew by forces that grow with the height, in 50 stored steps, until most girders have hinges.
type PushOver struct {
	// Keyword is FBEAM, or BEAM for the elastic run.
	Keyword string
	// Columns counts those along each side.
	Columns, Storeys int
}

// Text returns the input file.
func (p PushOver) Text() string {
	const bay, storey = 5.0, 3.5
	var d Deck
	var members [2]strings.Builder
	count := 0
	join := func(from, to, profile int, direction string) {
		count++
		fmt.Fprintf(&d.Kinematics, "%s %d %d %d %d %d %s\nRLSE %[2]d\n", p.Keyword, count, 2*from+1, 2*from+2, 2*to+1, 2*to+2, direction)
		fmt.Fprintf(&members[profile], " %d", count)
	}
	n := p.Columns
	for i := range n * n * (p.Storeys + 1) {
		x, y, z := i%n, i/n%n, i/(n*n)
		d.Point(bay*float64(x), bay*float64(y), storey*float64(z))
		if z == 0 {
			d.Classify("FIX", i)
			continue
		}
		fmt.Fprintf(&d.Kinematics, "DYNX %d\nDYNX %d 2 3 4\n", 2*i+1, 2*i+2)
		if join(i-n*n, i, 0, "1 0 0"); x > 0 {
			join(i-1, i, 1, "0 1 0")
		}
		if y > 0 {
			join(i-n, i, 1, "1 0 0")
		}
		push := 4e5 * float64(z) / float64(p.Storeys*p.Storeys)
		fmt.Fprintf(&d.Dynamics, "XF %d 0 0 -2e4\nDELXF %[1]d %g %g\n", 2*i+1, push, 0.7*push)
	}
	return d.Text(fmt.Sprintf(`MATERIAL 1 210e9 81e9 7850
YIELD 1 235e6 0 2.1e9
SHAPE 1 1 BOX 0.4 0.4 0.02 0.02
SHAPE 2 1 I 0.3 0.29 0.0085 0.014 0.027
PROFILE 1%s
PROFILE 2%s
ITERSTEP 10 50`, &members[0], &members[1]))
}
