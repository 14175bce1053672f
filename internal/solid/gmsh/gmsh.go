// Package gmsh reads the volume elements and the physical surfaces of a Gmsh mesh, in the formats 2.2 and 4.1, text or binary.
package gmsh

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/cell"
	"spacar/internal/text"
)

// The limits of a mesh.
const (
	MaxNodes = 500_000
	// MaxElements counts the volume elements, and the sides in each physical surface.
	MaxElements = 2_000_000
	// maxCoordinate keeps the sixth power of a length finite, which a warping constant has.
	maxCoordinate = 1e30
)

// The elements that are no volumes, by Gmsh's number: their nodes, and the corners of those that are sides.
var lesser = map[int]struct{ nodes, corners int }{
	15: {1, 0}, 1: {2, 0}, 8: {3, 0}, 2: {3, 3}, 9: {6, 3}, 3: {4, 4}, 16: {8, 4}, 10: {9, 4},
}

type reader struct {
	scanner
	mesh cell.Mesh
	// index gives a node's place by its tag.
	index map[int]int
	names map[int]string
	// groups lists the physical surfaces of each geometrical one.
	groups map[int][]int
	// sides holds the corners of the sides of each physical surface.
	sides    map[int][][]int
	elements int
}

// Read parses a file. Nodes that no volume element has are left out.
func Read(data []byte) (*cell.Mesh, error) {
	r := &reader{scanner: scanner{data: data, section: "MeshFormat"}, index: map[int]int{}, names: map[int]string{}, groups: map[int][]int{}, sides: map[int][][]int{}}
	if r.skipSpace(); r.line() != "$MeshFormat" {
		return nil, errors.New("it is no Gmsh mesh, as it does not start with $MeshFormat: write one with gmsh -3 -order 2")
	}
	sections := r.format()
	for r.end(); r.err == nil && r.at < len(data); r.end() {
		name, isHeader := strings.CutPrefix(r.line(), "$")
		r.section = name
		if !isHeader {
			r.fail("%s stands outside a section", text.Quote(name))
		} else if read := sections[name]; read != nil {
			read()
		} else if length := bytes.Index(data[r.at:], []byte("$End"+name)); length >= 0 {
			r.at += length
		} else {
			r.fail("section %s has no end", text.Quote(name))
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.finish(), nil
}

func (r *reader) end() {
	if r.skipSpace(); r.at == len(r.data) {
		r.failAtEnd()
	} else if start := r.at; r.line() != "$End"+r.section {
		r.at = start
		r.fail("$End%s is expected here: the section holds more than it counts", r.section)
	}
	r.skipSpace()
}

// format reads the header, and returns the readers of that version's sections.
func (r *reader) format() map[string]func() {
	version, isBinary, size := string(r.word()), r.spelled() != 0, r.spelled()
	sections := map[string]func(){"PhysicalNames": r.physicalNames}
	switch r.sizeBytes = size; version {
	case "2", "2.0", "2.1", "2.2":
		r.sizeBytes, sections["Nodes"], sections["Elements"] = 4, r.oldNodes, r.oldElements
	case "4.1":
		sections["Entities"], sections["Nodes"], sections["Elements"] = r.entities, r.nodes, r.blocksOfElements
		sections["PartitionedEntities"] = func() { r.fail("the mesh is partitioned: save it whole") }
	default:
		r.fail("its format %s is not read: save it with -format msh41 or msh22", text.Quote(version))
	}
	if r.line(); isBinary {
		if r.order = binary.LittleEndian; r.take(4)[0] == 0 {
			r.order = binary.BigEndian
		}
		if size != 8 && r.sizeBytes != 4 {
			r.fail("its numbers have %d bytes", size)
		}
	}
	return sections
}

func (r *reader) physicalNames() {
	r.times(r.spelled(), func() {
		if dimension, number, name := r.spelled(), r.spelled(), r.line(); dimension == 2 {
			r.names[number] = strings.Trim(name, `"`)
		}
	})
}

func (r *reader) entities() {
	for dimension, count := range [4]int{r.size(), r.size(), r.size(), r.size()} {
		r.times(count, func() {
			tag := r.whole()
			for range 3 * min(dimension+1, 2) {
				r.real()
			}
			r.times(r.size(), func() {
				// The sign tells how the surface is oriented in its group.
				if group := r.whole(); dimension == 2 {
					r.groups[tag] = append(r.groups[tag], max(group, -group))
				}
			})
			if dimension > 0 {
				r.times(r.size(), func() { r.whole() })
			}
		})
	}
}

func (r *reader) addTag() {
	tag := r.size()
	if _, twice := r.index[tag]; twice {
		r.fail("node %d is defined twice", tag)
	} else if len(r.mesh.Tags) == MaxNodes {
		r.fail("the mesh has more than the limit of %d nodes", MaxNodes)
	}
	r.index[tag], r.mesh.Tags = len(r.mesh.Tags), append(r.mesh.Tags, tag)
}

func (r *reader) addPoint() {
	p := r3.Vec{X: r.real(), Y: r.real(), Z: r.real()}
	if !(math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) < maxCoordinate) {
		r.fail("node %d has a coordinate that is no number below %g", r.mesh.Tags[len(r.mesh.Nodes)], maxCoordinate)
	}
	r.mesh.Nodes = append(r.mesh.Nodes, p)
}

// oldCount reads the line that starts a section of format 2.
func (r *reader) oldCount() int {
	defer r.line()
	return r.spelled()
}

func (r *reader) oldNodes() {
	r.times(r.oldCount(), func() {
		r.addTag()
		r.addPoint()
	})
}

// blocks reads the line that starts a section of format 4.
func (r *reader) blocks() int { return [4]int{r.size(), r.size(), r.size(), r.size()}[0] }

func (r *reader) nodes() {
	r.times(r.blocks(), func() {
		dimension, _, parametric, count := r.whole(), r.whole(), r.whole() != 0, r.size()
		r.times(count, r.addTag)
		r.times(count, func() {
			if r.addPoint(); parametric {
				r.times(dimension, func() { r.real() })
			}
		})
	})
}

func (r *reader) oldElements() {
	one := func(tag, kind, tags int) {
		var groups []int
		r.times(tags, func() { groups = append(groups, r.whole()) })
		r.addElement(tag, kind, groups[:min(1, len(groups))])
	}
	total := r.count(r.oldCount())
	for total > 0 && r.err == nil {
		if total--; r.order == nil {
			one(r.whole(), r.whole(), r.whole())
			continue
		}
		kind, count, tags := r.whole(), r.whole(), r.whole()
		r.times(count, func() { one(r.whole(), kind, tags) })
		total -= count - 1
	}
}

func (r *reader) blocksOfElements() {
	r.times(r.blocks(), func() {
		_, entity, kind := r.whole(), r.whole(), r.whole()
		r.times(r.size(), func() { r.addElement(r.size(), kind, r.groups[entity]) })
	})
}

// addElement reads the nodes of an element.
func (r *reader) addElement(tag, kind int, groups []int) {
	shape := cell.OfGmshType(kind)
	other, known := lesser[kind]
	if shape != nil {
		other.nodes = shape.Nodes
	} else if !known {
		r.fail("element %d is %s; tetrahedra, hexahedra and prisms of order 1 or 2 are read", tag, unknownKind(kind))
	}
	nodes := make([]int, other.nodes)
	for i := range nodes {
		node := r.size()
		if nodes[i], known = r.index[node]; !known {
			r.fail("element %d has node %d, which is not defined", tag, node)
		}
	}
	if shape != nil {
		r.mesh.Cells = append(r.mesh.Cells, cell.Cell{Shape: shape, Tag: tag, At: nodes})
		r.elements++
	}
	for i := 0; other.corners > 0 && i < len(groups); i++ {
		r.sides[groups[i]] = append(r.sides[groups[i]], nodes[:other.corners])
		r.elements++
	}
	if r.elements > MaxElements {
		r.fail("the mesh has more than the limit of %d elements", MaxElements)
	}
}

func unknownKind(kind int) string {
	if kind == 7 || kind == 14 || kind == 19 {
		return "a pyramid"
	}
	return fmt.Sprintf("of type %d", kind)
}

func (r *reader) finish() *cell.Mesh {
	// Format 2 repeats an element for each physical volume that it is in.
	seen := make(map[[8]int32]bool, len(r.mesh.Cells))
	m := &cell.Mesh{Cells: slices.DeleteFunc(r.mesh.Cells, func(c cell.Cell) bool {
		var corners [8]int32
		for i, node := range c.At[:c.Corners] {
			corners[i] = int32(node + 1)
		}
		slices.Sort(corners[:])
		repeated := seen[corners]
		seen[corners] = true
		return repeated
	})}
	place := slices.Repeat([]int{-2}, len(r.mesh.Nodes))
	for _, c := range m.Cells {
		for i, node := range c.At {
			if place[node] < 0 {
				place[node], m.Nodes, m.Tags = len(m.Nodes), append(m.Nodes, r.mesh.Nodes[node]), append(m.Tags, r.mesh.Tags[node])
			}
			c.At[i] = place[node]
		}
	}
	// Group 0 stands for none.
	delete(r.sides, 0)
	for _, number := range slices.Sorted(maps.Keys(r.sides)) {
		s := cell.Surface{Name: r.names[number], Number: number}
		for _, corners := range r.sides[number] {
			var placed [4]int
			for i, node := range corners {
				placed[i] = place[node]
			}
			s.Sides = append(s.Sides, cell.KeyOf(placed[:len(corners)]))
		}
		m.Surfaces = append(m.Surfaces, s)
	}
	return m
}
