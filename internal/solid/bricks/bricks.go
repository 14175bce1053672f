// Package bricks writes Gmsh meshes of 20-node bricks on a grid, for tests and tools that must do without Gmsh.
package bricks

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Grid has a brick between each two of its rising coordinates.
type Grid struct {
	X, Y, Z []float64
	// Fills, unless nil, picks the bricks by their middle.
	Fills func(middle r3.Vec) bool
	// Bend, unless nil, moves the nodes. Those that then coincide are one.
	Bend func(p r3.Vec) r3.Vec
	// Surfaces are numbered from 1.
	Surfaces []Surface
}

// A Surface has the sides whose middle, before bending, passes a test.
type Surface struct {
	Name string
	Has  func(middle r3.Vec) bool
}

// AtX is the surface in a plane across x.
func AtX(name string, x float64) Surface {
	return Surface{name, func(p r3.Vec) bool { return math.Abs(p.X-x) <= 1e-9*math.Abs(x) }}
}

// Even divides a span into equal parts.
func Even(from, to float64, parts int) []float64 {
	lines := make([]float64, parts+1)
	for i := range lines {
		lines[i] = from + (to-from)*float64(i)/float64(parts)
	}
	return lines
}

// Bar lies around the x axis from the origin on, and has the surfaces "left" and "right".
func Bar(size r3.Vec, along, inY, inZ int) Grid {
	return Grid{
		X: Even(0, size.X, along), Y: Even(-size.Y/2, size.Y/2, inY), Z: Even(-size.Z/2, size.Z/2, inZ),
		Surfaces: []Surface{AtX("left", 0), AtX("right", size.X)},
	}
}

// steps lists the nodes of a brick in half steps from its first corner, and sides the corners of its sides.
var (
	steps = [20][3]int{
		{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2}, {1, 0, 0}, {0, 1, 0},
		{0, 0, 1}, {2, 1, 0}, {2, 0, 1}, {1, 2, 0}, {2, 2, 1}, {0, 2, 1}, {1, 0, 2}, {0, 1, 2}, {2, 1, 2}, {1, 2, 2},
	}
	sides = [6][4]int{{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}
)

// Text returns the mesh in format 2.2.
func (g Grid) Text() string {
	var names, nodes, elements []string
	numbers, grain := map[[3]int]int{}, 1e-9*(slices.Max(g.X)-g.X[0])
	number := func(p r3.Vec) int {
		if g.Bend != nil {
			p = g.Bend(p)
		}
		key := [3]int{int(math.Round(p.X / grain)), int(math.Round(p.Y / grain)), int(math.Round(p.Z / grain))}
		if numbers[key] == 0 {
			numbers[key] = len(nodes) + 1
			nodes = append(nodes, fmt.Sprintln(len(nodes)+1, p.X, p.Y, p.Z))
		}
		return numbers[key]
	}
	add := func(kind, group int, points ...r3.Vec) {
		line := fmt.Sprint(len(elements)+1, kind, 1, group)
		for _, p := range points {
			line += fmt.Sprint(" ", number(p))
		}
		elements = append(elements, line+"\n")
	}
	half := func(lines []float64, i int) float64 { return (lines[i/2] + lines[(i+1)/2]) / 2 }
	middle := func(a, b r3.Vec) r3.Vec { return r3.Scale(0.5, r3.Add(a, b)) }
	ny, nz := len(g.Y)-1, len(g.Z)-1
	for i := range (len(g.X) - 1) * ny * nz {
		var p [20]r3.Vec
		for k, step := range steps {
			p[k] = r3.Vec{X: half(g.X, 2*(i/nz/ny)+step[0]), Y: half(g.Y, 2*(i/nz%ny)+step[1]), Z: half(g.Z, 2*(i%nz)+step[2])}
		}
		if g.Fills != nil && !g.Fills(middle(p[0], p[6])) {
			continue
		}
		add(17, 1, p[:]...)
		for k, surface := range g.Surfaces {
			for _, s := range sides {
				if surface.Has(middle(p[s[0]], p[s[2]])) {
					add(3, k+1, p[s[0]], p[s[1]], p[s[2]], p[s[3]])
				}
			}
		}
	}
	for k, surface := range g.Surfaces {
		names = append(names, fmt.Sprintf("2 %d %q\n", k+1, surface.Name))
	}
	section := func(name string, lines []string) string {
		return fmt.Sprintf("$%s\n%d\n%s$End%[1]s\n", name, len(lines), strings.Join(lines, ""))
	}
	return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + section("PhysicalNames", names) + section("Nodes", nodes) + section("Elements", elements)
}
