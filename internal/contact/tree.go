package contact

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

type box struct{ low, high r3.Vec }

var emptyBox = box{r3.Vec{X: math.MaxFloat64, Y: math.MaxFloat64, Z: math.MaxFloat64}, r3.Vec{X: -math.MaxFloat64, Y: -math.MaxFloat64, Z: -math.MaxFloat64}}

func (a box) with(p r3.Vec) box { return a.join(box{p, p}) }

func (a box) join(b box) box {
	return box{
		r3.Vec{X: min(a.low.X, b.low.X), Y: min(a.low.Y, b.low.Y), Z: min(a.low.Z, b.low.Z)},
		r3.Vec{X: max(a.high.X, b.high.X), Y: max(a.high.Y, b.high.Y), Z: max(a.high.Z, b.high.Z)},
	}
}

func (a box) grown(by float64) box {
	all := r3.Vec{X: by, Y: by, Z: by}
	return box{r3.Sub(a.low, all), r3.Add(a.high, all)}
}

func (a *box) meets(b *box) bool {
	return a.low.X <= b.high.X && b.low.X <= a.high.X && a.low.Y <= b.high.Y && b.low.Y <= a.high.Y && a.low.Z <= b.high.Z && b.low.Z <= a.high.Z
}

// A tree is a hierarchy of boxes. Node i has the children 2i and 2i + 1, and the leaves are halved by place once.
type tree struct {
	order []int
	nodes []box
}

func newTree(boxes []box) *tree {
	t := &tree{order: make([]int, len(boxes)), nodes: make([]box, 4*len(boxes))}
	for i := range t.order {
		t.order[i] = i
	}
	halve(t.order, boxes)
	t.fit(1, t.order, boxes)
	return t
}

func halve(items []int, boxes []box) {
	if len(items) <= 2 {
		return
	}
	all := emptyBox
	for _, i := range items {
		all = all.with(boxes[i].low)
	}
	sizes := vec.Components(r3.Sub(all.high, all.low))
	axis := slices.Index(sizes[:], slices.Max(sizes[:]))
	slices.SortStableFunc(items, func(a, b int) int {
		return cmp.Compare(vec.Components(boxes[a].low)[max(axis, 0)], vec.Components(boxes[b].low)[max(axis, 0)])
	})
	halve(items[:len(items)/2], boxes)
	halve(items[len(items)/2:], boxes)
}

// fit makes a node and those below it hold the boxes of their items.
func (t *tree) fit(node int, items []int, boxes []box) box {
	if half := len(items) / 2; half == 0 {
		t.nodes[node] = boxes[items[0]]
	} else {
		t.nodes[node] = t.fit(2*node, items[:half], boxes).join(t.fit(2*node+1, items[half:], boxes))
	}
	return t.nodes[node]
}

// find appends the items whose boxes meet b.
func (t *tree) find(found []int, b box) []int { return t.descend(found, 1, t.order, &b) }

func (t *tree) descend(found []int, node int, items []int, b *box) []int {
	switch half := len(items) / 2; {
	case !t.nodes[node].meets(b):
		return found
	case half == 0:
		return append(found, items[0])
	default:
		return t.descend(t.descend(found, 2*node, items[:half], b), 2*node+1, items[half:], b)
	}
}
