package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/keywords"
)

// A deck is the text of a model of beams while it is written. Station k has the
// position node 3k + 1, the orientation node 3k + 2 and the warping node 3k + 3.
type deck struct {
	blocks             [2]strings.Builder
	stations, elements int
}

// A station is the number of a position node.
type station int

func (s station) turn() int { return int(s) + 1 }
func (s station) warp() int { return int(s) + 2 }

// kinematics adds a line to the first block, and dynamics to the second.
func (d *deck) kinematics(format string, args ...any) {
	fmt.Fprintf(&d.blocks[0], format+"\n", args...)
}
func (d *deck) dynamics(format string, args ...any) { fmt.Fprintf(&d.blocks[1], format+"\n", args...) }

func (d *deck) station(at r3.Vec) station {
	s := station(3*d.stations + 1)
	d.stations++
	d.kinematics("X %d %s", s, spaced(at.X, at.Y, at.Z))
	return s
}

var origin r3.Vec

func alongX(length float64) r3.Vec { return r3.Vec{X: length} }

func spaced[T int | float64](values ...T) string { return strings.Trim(fmt.Sprint(values), "[]") }

func warps(keyword string) bool {
	return !slices.Contains([]string{"BEAM", "VBEAM", "CBEAM", "ROD", "FBEAM"}, keyword)
}

// beam adds a flexible beam, with what follows its nodes, and returns its number.
func (d *deck) beam(keyword string, p, q station, rest string) int {
	nodes := []int{int(p), p.turn(), int(q), q.turn()}
	if warps(keyword) {
		nodes = []int{int(p), p.turn(), p.warp(), int(q), q.turn(), q.warp()}
	}
	d.elements++
	d.kinematics("%s %d %s %s\nDYNE %[2]d", keyword, d.elements, spaced(nodes...), rest)
	return d.elements
}

// row adds count equal beams between two points. It returns the end stations and the elements.
func (d *deck) row(keyword string, count int, from, to r3.Vec, direction string) (first, last station, elements []int) {
	first = d.station(from)
	last = first
	for i := 1; i <= count; i++ {
		next := d.station(r3.Add(from, r3.Scale(float64(i)/float64(count), r3.Sub(to, from))))
		elements, last = append(elements, d.beam(keyword, last, next, direction)), next
	}
	return first, last, elements
}

// cantilever adds a row along x that is clamped at the origin. Warping is blocked at both ends.
func (d *deck) cantilever(keyword string, count int, length float64) (tip station, elements []int) {
	root, tip, elements := d.row(keyword, count, origin, alongX(length), "0 1 0")
	d.kinematics("FIX %d\nFIX %d", root, root.turn())
	if warps(keyword) {
		d.kinematics("FIX %d\nFIX %d", root.warp(), tip.warp())
	}
	return tip, elements
}

func (d *deck) text() string {
	return d.blocks[0].String() + "END HALT\n" + d.blocks[1].String() + "END END\n"
}

func (d *deck) run(mode int) (*analysis.Result, error) {
	m, err := keywords.Read("case.dat", []byte(d.text()), keywords.Options{})
	if err != nil {
		return nil, err
	}
	return analysis.Run(context.Background(), m, mode, analysis.Options{AutoDOF: true})
}

// atNode returns the entries of a node in a vector that is ordered as x.
func atNode(r *analysis.Result, node int, x []float64) []float64 {
	i, _ := r.Model.NodeIndex(node)
	return r.Model.Nodes[i].Of(x)
}
