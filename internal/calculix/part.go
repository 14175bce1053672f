package calculix

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/cell"
)

// A Part is a mesh of quadratic tetrahedra or 20-node bricks, of one material.
type Part struct {
	*cell.Mesh
	Young, Poisson, Density float64
}

// The cells by their number of nodes: CalculiX's name, and its order of Gmsh's nodes.
var cellKinds = map[int]struct {
	name  string
	order []int
}{
	10: {"C3D10", []int{0, 1, 2, 3, 4, 5, 6, 7, 9, 8}},
	20: {"C3D20", []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}},
}

// firstNode leaves room for TipPoint and TipTurn.
const firstNode = TipTurn + 1

// Free returns the input up to the first step, with a node set for each surface, and nothing held.
func (p Part) Free() (string, error) {
	topology, err := p.Check()
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString("*NODE\n")
	for i, x := range p.Nodes {
		fmt.Fprintf(&b, "%d,%.13g,%.13g,%.13g\n", firstNode+i, x.X, x.Y, x.Z)
	}
	kind := cellKinds[p.Cells[0].Nodes]
	fmt.Fprintf(&b, "*ELEMENT,TYPE=%s,ELSET=PART\n", kind.name)
	for i, c := range p.Cells {
		fmt.Fprint(&b, i+1)
		for k, node := range kind.order {
			if b.WriteByte(','); k == 15 {
				b.WriteByte('\n')
			}
			fmt.Fprint(&b, firstNode+c.At[node])
		}
		b.WriteByte('\n')
	}
	for i, s := range p.Surfaces {
		sides, err := topology.SidesOf(p.Surfaces[i : i+1])
		if err != nil {
			return "", err
		}
		var nodes []int
		for _, side := range sides {
			nodes = append(nodes, side.At...)
		}
		slices.Sort(nodes)
		fmt.Fprintf(&b, "*NSET,NSET=%s\n", s.Name)
		for _, node := range slices.Compact(nodes) {
			fmt.Fprintln(&b, firstNode+node)
		}
	}
	fmt.Fprintf(&b, "*MATERIAL,NAME=M\n*ELASTIC\n%.9e,%.9e\n*DENSITY\n%.9e\n*SOLID SECTION,ELSET=PART,MATERIAL=M\n", p.Young, p.Poisson, p.Density)
	return b.String(), nil
}

// Clamped is Free with one surface held, and another tied rigidly to the set TIP at a point.
func (p Part) Clamped(base, tip string, at r3.Vec) (string, error) {
	free, err := p.Free()
	return fmt.Sprintf("*NODE,NSET=TIP\n%d,%.12[3]g,%.12g,%.12g\n%[2]d,%.12g,%.12g,%.12g\n", TipPoint, TipTurn, at.X, at.Y, at.Z) + free +
		fmt.Sprintf("*RIGID BODY,NSET=%s,REF NODE=%d,ROT NODE=%d\n*BOUNDARY\n%s,1,3\n", tip, TipPoint, TipTurn, base), err
}

// Column returns a column, from 0, of the first table after a heading such as "E I G E N V A L U E".
func (o Output) Column(heading string, column int) (values []float64) {
	_, rest, _ := strings.Cut(string(o), heading)
	for line := range strings.Lines(rest) {
		var mode int
		var value float64
		fields := strings.Fields(line)
		if len(fields) > column {
			if _, err := fmt.Sscan(fields[0]+" "+fields[column], &mode, &value); err == nil {
				values = append(values, value)
				continue
			}
		}
		if values != nil {
			break
		}
	}
	return values
}
