package cell

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

const (
	// leafNodes is about the number of nodes below which minimum degree orders as well as dissection.
	leafNodes = 60
	// anchored is the part of the cells at either end of a direction that a cut leaves alone.
	anchored = 0.3
)

// Stages orders the nodes for elimination by nested dissection: those that part two sets of cells have a higher stage than all in these.
// Each cut has the fewest sides of all that part the ends of some direction. A cut that knows the matrix alone is rougher, and fills in more.
func (t *Topology) Stages() []int32 {
	m := t.mesh
	d := &dissector{Topology: t, stage: make([]int32, len(m.Nodes)), seenBy: make([]int32, len(m.Nodes)), cells: make([]cutCell, len(m.Cells))}
	all := make([]int32, len(m.Cells))
	for i, c := range m.Cells {
		all[i] = int32(i)
		for _, node := range c.At[:c.Corners] {
			d.cells[i].centre = vec.Plus(d.cells[i].centre, 1/float64(c.Corners), m.Nodes[node])
		}
	}
	d.leaf = max(2, leafNodes*len(m.Cells)/len(m.Nodes))
	d.dissect(all, int32(math.Log(float64(len(all)))/-math.Log(1-anchored))+2)
	return d.stage
}

type dissector struct {
	*Topology
	stage, seenBy []int32
	cells         []cutCell
	leaf          int
	// round tells the cells of the present cut from all others.
	round int32
	queue []int32
}

// cutCell is a cell in the search for a greatest flow, of which each side carries at most 1 (Dinitz 1970).
type cutCell struct {
	centre       r3.Vec
	height       float64
	round, level int32
	isSink       bool
	tried        int8
	outflow      [mostSides]int8
}

func (d *dissector) dissect(cells []int32, stage int32) {
	if len(cells) <= d.leaf || stage == 0 {
		return
	}
	var best []int32
	split, least := 0, math.Inf(1)
	for _, direction := range d.directions(cells) {
		sides, first := d.cut(cells, direction)
		if cost := float64(sides) / float64(first*(len(cells)-first)); cost < least {
			best, split, least = append(best[:0], cells...), first, cost
		}
	}
	d.round++
	for k, c := range best {
		for _, node := range d.mesh.Cells[c].At {
			if k < split {
				d.seenBy[node] = d.round
			} else if d.seenBy[node] == d.round {
				d.stage[node] = max(d.stage[node], stage)
			}
		}
	}
	d.dissect(best[:split], stage-1)
	d.dissect(best[split:], stage-1)
}

// directions returns the global axes, and the two principal axes along which some cells spread most.
func (d *dissector) directions(cells []int32) []r3.Vec {
	var mean r3.Vec
	for _, c := range cells {
		mean = vec.Plus(mean, 1/float64(len(cells)), d.cells[c].centre)
	}
	var spread [9]float64
	for _, c := range cells {
		arm := vec.Components(r3.Sub(d.cells[c].centre, mean))
		for k := range spread {
			spread[k] += arm[k/3] * arm[k%3]
		}
	}
	directions := []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	var spectrum mat.EigenSym
	var axes mat.Dense
	if !spectrum.Factorize(mat.NewSymDense(3, spread[:]), true) {
		return directions
	}
	spectrum.VectorsTo(&axes)
	return append(directions, vec.Point(mat.Col(nil, 2, &axes)), vec.Point(mat.Col(nil, 1, &axes)))
}

// cut sorts the cells into two sets. It returns the number of sides between them, and the size of the first.
func (d *dissector) cut(cells []int32, direction r3.Vec) (sides, first int) {
	d.round++
	for _, c := range cells {
		d.cells[c].height = r3.Dot(d.cells[c].centre, direction)
	}
	slices.SortFunc(cells, func(a, b int32) int { return cmp.Compare(d.cells[a].height, d.cells[b].height) })
	ends := max(1, int(anchored*float64(len(cells))))
	for k, c := range cells {
		d.cells[c] = cutCell{centre: d.cells[c].centre, isSink: k >= len(cells)-ends}
		if k >= ends {
			d.cells[c].round = d.round
		}
	}
	sources := slices.DeleteFunc(slices.Clone(cells[:ends]), func(c int32) bool {
		return !slices.ContainsFunc(d.neighbours[c][:], func(next int32) bool { return next >= 0 && d.cells[next].round == d.round })
	})
	for d.search(sources, cells[ends:]) {
		for _, c := range sources {
			for d.push(c) {
				sides++
			}
		}
	}
	first = ends
	for k := ends; k < len(cells); k++ {
		if d.cells[cells[k]].level > 0 {
			cells[first], cells[k], first = cells[k], cells[first], first+1
		}
	}
	return sides, first
}

// search numbers the cells by their distance from the sources over sides with room, and reports whether it has reached a sink.
func (d *dissector) search(sources, others []int32) (reached bool) {
	for _, c := range others {
		d.cells[c].level = 0
	}
	d.queue = append(d.queue[:0], sources...)
	for i := 0; i < len(d.queue); i++ {
		c := &d.cells[d.queue[i]]
		if c.tried = 0; c.isSink {
			reached = true
			continue
		}
		for k, next := range d.neighbours[d.queue[i]] {
			if next >= 0 && c.outflow[k] < 1 && d.cells[next].round == d.round && d.cells[next].level == 0 {
				d.cells[next].level, d.queue = c.level+1, append(d.queue, next)
			}
		}
	}
	return reached
}

// push sends a unit from a cell to a sink, along rising distances.
func (d *dissector) push(from int32) bool {
	c := &d.cells[from]
	for ; !c.isSink && c.tried < mostSides; c.tried++ {
		next := d.neighbours[from][c.tried]
		if next >= 0 && c.outflow[c.tried] < 1 && d.cells[next].round == d.round && d.cells[next].level == c.level+1 && d.push(next) {
			c.outflow[c.tried]++
			d.cells[next].outflow[slices.Index(d.neighbours[next][:], from)]--
			return true
		}
	}
	return c.isSink
}
