package cell

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/text"
)

// A Mesh is a solid. Every node belongs to a cell.
type Mesh struct {
	Nodes []r3.Vec
	// Tags are the nodes' numbers in their file.
	Tags     []int
	Cells    []Cell
	Surfaces []Surface
}

// A Cell is an element of a mesh, or a side of one.
type Cell struct {
	*Shape
	// Tag is the element's number in its file.
	Tag int
	At  []int
}

// A Surface is a group of sides, which may lie inside the solid.
type Surface struct {
	// Name may be empty.
	Name   string
	Number int
	Sides  []Key
}

// A Key tells a side by its corners.
type Key [4]int32

// KeyOf returns the key of three or four corners.
func KeyOf(corners []int) Key {
	key := Key{3: -1}
	for i, node := range corners {
		key[i] = int32(node)
	}
	slices.Sort(key[:])
	return key
}

// Side returns side k of a cell.
func (c Cell) Side(k int) Cell {
	side := Cell{c.Sides[k].Shape, c.Tag, make([]int, len(c.Sides[k].Of))}
	for i, node := range c.Sides[k].Of {
		side.At[i] = c.At[node]
	}
	return side
}

// Tangents returns the derivatives of the position by the natural coordinates.
func (m *Mesh) Tangents(c Cell, p *Point) (t [3]r3.Vec) {
	for i, node := range c.At {
		x, d := r3.Sub(m.Nodes[node], m.Nodes[c.At[0]]), &p.DN[i]
		t[0], t[1], t[2] = r3.Add(t[0], r3.Scale(d[0], x)), r3.Add(t[1], r3.Scale(d[1], x)), r3.Add(t[2], r3.Scale(d[2], x))
	}
	return t
}

// Measure returns the volume, or the area of a side, that a point stands for. Unless gradients is nil,
// it writes those of the shape functions there.
func (m *Mesh) Measure(c Cell, p *Point, gradients []r3.Vec) float64 {
	t := m.Tangents(c, p)
	if c.Sides == nil {
		t[2] = r3.Unit(r3.Cross(t[0], t[1]))
	}
	u, v, w := r3.Cross(t[1], t[2]), r3.Cross(t[2], t[0]), r3.Cross(t[0], t[1])
	det := r3.Dot(t[0], u)
	for i := range gradients {
		d := &p.DN[i]
		gradients[i] = r3.Scale(1/det, r3.Add(r3.Add(r3.Scale(d[0], u), r3.Scale(d[1], v)), r3.Scale(d[2], w)))
	}
	return det * p.Weight
}

func (m *Mesh) place(c Cell) string {
	p := m.Nodes[c.At[0]]
	return fmt.Sprintf("element %d at (%.4g, %.4g, %.4g)", c.Tag, p.X, p.Y, p.Z)
}

// Topology tells how the cells of a sound mesh meet.
type Topology struct {
	mesh  *Mesh
	sides map[Key]sideUse
	// neighbours has the cell behind each side, or −1.
	neighbours [][mostSides]int32
}

const mostSides = 6

// sideUse names the first cell that has a side.
type sideUse struct {
	cell       int32
	side, uses int8
}

// Check returns the topology, or says why the mesh is no single solid.
func (m *Mesh) Check() (*Topology, error) {
	if len(m.Cells) == 0 {
		return nil, errors.New("it has no volume elements: mesh it with gmsh -3, and put the volume in a Physical Volume")
	}
	if err := m.checkVolumes(); err != nil {
		return nil, err
	}
	t, pieces := &Topology{m, make(map[Key]sideUse, 5*len(m.Cells)/2), slices.Repeat([][mostSides]int32{{-1, -1, -1, -1, -1, -1}}, len(m.Cells))}, NewGroups(len(m.Cells))
	for i, c := range m.Cells {
		for k := range c.Sides {
			key := c.key(k)
			use, met := t.sides[key]
			if !met {
				use = sideUse{cell: int32(i), side: int8(k)}
			} else if other := m.Cells[use.cell]; use.uses > 1 {
				return nil, fmt.Errorf("%s overlaps element %d", m.place(c), other.Tag)
			} else if !sameNodes(c, k, other, int(use.side)) {
				return nil, fmt.Errorf("%s and element %d share the corners of a side, but not its other nodes", m.place(c), other.Tag)
			} else if !slices.Contains(t.neighbours[i][:], use.cell) {
				t.neighbours[i][k], t.neighbours[use.cell][use.side] = use.cell, int32(i)
			}
			use.uses++
			t.sides[key] = use
			pieces.Join(i, int(use.cell))
		}
	}
	if sizes := pieces.Sizes(); len(sizes) > 1 {
		smallest := pieces.Find(len(m.Cells) - 1)
		for i := range m.Cells {
			if sizes[i] > 0 && sizes[i] < sizes[smallest] {
				smallest = i
			}
		}
		return nil, fmt.Errorf("it is in %d pieces that share no side; a loose piece of %d elements holds %s: fuse the volumes with BooleanUnion or BooleanFragments",
			len(sizes), sizes[smallest], m.place(m.Cells[smallest]))
	}
	return t, nil
}

func (c Cell) key(side int) Key {
	var corners [4]int
	s := c.Sides[side]
	for i, node := range s.Of[:s.Corners] {
		corners[i] = c.At[node]
	}
	return KeyOf(corners[:s.Corners])
}

func sameNodes(a Cell, i int, b Cell, j int) bool {
	for _, node := range a.Sides[i].Of {
		if !slices.Contains(b.At, a.At[node]) {
			return false
		}
	}
	return a.Sides[i].Shape == b.Sides[j].Shape
}

func (m *Mesh) checkVolumes() error {
	var inverted []Cell
	for _, c := range m.Cells {
		// Below this part of the cube on an edge, a volume is round-off.
		edge := r3.Norm(r3.Sub(m.Nodes[c.At[1]], m.Nodes[c.At[0]]))
		flat := func(p Point) bool { return !(m.Measure(c, &p, nil) > 1e-12*p.Weight*edge*edge*edge) }
		if slices.ContainsFunc(c.Stiffness, flat) || slices.ContainsFunc(c.Mass, flat) {
			inverted = append(inverted, c)
		}
	}
	if inverted == nil {
		return nil
	}
	return fmt.Errorf("%s is inverted or flat (%d in all): mesh more finely there, or add -optimize_ho to gmsh", m.place(inverted[0]), len(inverted))
}

// Skin returns the sides that only one cell has.
func (t *Topology) Skin() (skin []Cell) {
	for _, c := range t.mesh.Cells {
		for k := range c.Sides {
			if t.sides[c.key(k)].uses == 1 {
				skin = append(skin, c.Side(k))
			}
		}
	}
	return skin
}

// SidesOf returns the sides of some surfaces, each once.
func (t *Topology) SidesOf(surfaces []Surface) (sides []Cell, _ error) {
	seen := map[Key]bool{}
	for _, s := range surfaces {
		for _, key := range s.Sides {
			use, ok := t.sides[key]
			if !ok {
				return nil, fmt.Errorf("surface %s does not lie on the volume's elements: imprint it with BooleanFragments", s.Label())
			}
			if !seen[key] {
				seen[key], sides = true, append(sides, t.mesh.Cells[use.cell].Side(int(use.side)))
			}
		}
	}
	return sides, nil
}

// Label names a surface in a message.
func (s Surface) Label() string {
	if s.Name == "" {
		return fmt.Sprint(s.Number)
	}
	return text.Quote(s.Name)
}

// Groups are disjoint sets of numbers.
type Groups []int

// NewGroups has each number below n in a group of its own.
func NewGroups(n int) Groups {
	g := make(Groups, n)
	for i := range g {
		g[i] = i
	}
	return g
}

// Find returns the number that stands for the group of i.
func (g Groups) Find(i int) int {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// Join unites the groups of two numbers.
func (g Groups) Join(i, j int) { g[g.Find(i)] = g.Find(j) }

// Sizes counts the members of each group, by the number that stands for it.
func (g Groups) Sizes() map[int]int {
	sizes := map[int]int{}
	for i := range g {
		sizes[g.Find(i)]++
	}
	return sizes
}
