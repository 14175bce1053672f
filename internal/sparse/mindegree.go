package sparse

import (
	"cmp"
	"slices"
)

// quotientVertex is a variable until it is eliminated, and from then on an element: the clique of
// fill that its elimination left.
type quotientVertex struct {
	variables []int32 // a variable's direct neighbours, or an element's members
	elements  []int32 // the elements that a variable belongs to
	weight    int32   // 0 once eliminated or merged into a twin
	degree    int32   // bound on a variable's external degree, or the weight of an element's members
	outside   int32   // weight of an element's members outside the newest element
	visited   int32   // last step that reached this vertex
	hash      uint32
	nextTwin  int32 // chain of the variables merged into this one
	lastTwin  int32
	absorbed  bool // the element lies within a newer one
}

// minDegree is the state of an approximate minimum degree ordering (Amestoy, Davis and Duff 1996).
type minDegree struct {
	vertices  []quotientVertex
	stage     []int32
	queue     priorityQueue
	step      int32
	remaining int32 // weight not yet eliminated
	pool      []int32
	front     []int32
	byHash    []int32
	seen      []int
	stamp     int
}

// minimumDegree returns an elimination order in which the stages never decrease.
func minimumDegree(g graph, stage []int32) []int32 {
	n := g.len()
	m := minDegree{
		vertices: make([]quotientVertex, n),
		stage:    stage,
		queue:    newPriorityQueue(n),
		seen:     make([]int, n),
	}
	adjacent := lists{g.first, slices.Clone(g.items)}
	// A variable loses a neighbour or an element for each element that it gains.
	elements := lists{g.first, make([]int32, len(g.items))}
	for v := int32(n) - 1; v >= 0; v-- {
		x := &m.vertices[v]
		*x = quotientVertex{variables: adjacent.of(v), elements: elements.of(v)[:0], weight: g.weight[v], nextTwin: none, lastTwin: v}
		for _, u := range x.variables {
			x.degree += g.weight[u]
		}
		m.remaining += x.weight
		m.enqueue(v)
	}
	order := make([]int32, 0, n)
	for !m.queue.empty() {
		pivot := m.queue.pop()
		for v := pivot; v != none; v = m.vertices[v].nextTwin {
			order = append(order, v)
		}
		m.step++
		m.formElement(pivot)
		m.measureElements()
		m.updateVariables(pivot)
		m.mergeTwins()
		m.finishElement(pivot)
	}
	return order
}

// enqueue ranks by stage, then degree. The queue serves the newest of equals first, so a chain is
// eaten from one end.
func (m *minDegree) enqueue(v int32) {
	m.queue.set(v, int64(m.stage[v])<<32|int64(m.vertices[v].degree))
}

// formElement gathers in front the variables that the pivot reaches.
func (m *minDegree) formElement(pivot int32) {
	p := &m.vertices[pivot]
	m.remaining -= p.weight
	p.weight, p.degree = 0, 0
	m.front = m.front[:0]
	gather := func(variables []int32) {
		for _, v := range variables {
			if x := &m.vertices[v]; x.weight > 0 && x.visited != m.step {
				x.visited = m.step
				p.degree += x.weight
				m.front = append(m.front, v)
			}
		}
	}
	gather(p.variables)
	for _, e := range p.elements {
		if element := &m.vertices[e]; !element.absorbed {
			gather(element.variables)
			element.absorbed = true
		}
	}
}

func (m *minDegree) measureElements() {
	for _, v := range m.front {
		x := &m.vertices[v]
		for _, e := range x.elements {
			element := &m.vertices[e]
			if element.visited != m.step {
				element.visited, element.outside = m.step, element.degree
			}
			element.outside -= x.weight
		}
	}
}

// updateVariables prunes the lists of the front and bounds each degree outside the front.
func (m *minDegree) updateVariables(pivot int32) {
	for _, v := range m.front {
		x := &m.vertices[v]
		degree, hash := 0, uint32(0)
		elements, variables := x.elements[:0], x.variables[:0]
		for _, e := range x.elements {
			if element := &m.vertices[e]; element.absorbed || element.outside == 0 {
				element.absorbed = true
			} else {
				degree += int(element.outside)
				hash += uint32(e)
				elements = append(elements, e)
			}
		}
		for _, u := range x.variables {
			if y := &m.vertices[u]; y.weight > 0 && y.visited != m.step {
				degree += int(y.weight)
				hash += uint32(u)
				variables = append(variables, u)
			}
		}
		x.elements, x.variables = append(elements, pivot), variables
		x.degree, x.hash = int32(min(degree, int(x.degree))), hash
	}
}

// mergeTwins merges the variables of the front that have become indistinguishable.
func (m *minDegree) mergeTwins() {
	m.byHash = append(m.byHash[:0], m.front...)
	slices.SortFunc(m.byHash, func(u, v int32) int {
		return cmp.Or(cmp.Compare(m.vertices[u].hash, m.vertices[v].hash), cmp.Compare(u, v))
	})
	for i, v := range m.byHash {
		x := &m.vertices[v]
		for _, u := range m.byHash[i+1:] {
			y := &m.vertices[u]
			if x.weight == 0 || y.hash != x.hash {
				break
			}
			if y.weight > 0 && m.stage[u] == m.stage[v] && m.sameSet(x.elements, y.elements) && m.sameSet(x.variables, y.variables) {
				x.weight, y.weight = x.weight+y.weight, 0
				m.vertices[x.lastTwin].nextTwin, x.lastTwin = u, y.lastTwin
				m.queue.remove(u)
			}
		}
	}
}

func (m *minDegree) sameSet(a, b []int32) bool {
	if len(a) != len(b) {
		return false
	}
	m.stamp++
	for _, v := range a {
		m.seen[v] = m.stamp
	}
	return !slices.ContainsFunc(b, func(v int32) bool { return m.seen[v] != m.stamp })
}

// finishElement stores the front as the pivot's element and ranks its members anew.
func (m *minDegree) finishElement(pivot int32) {
	p := &m.vertices[pivot]
	if cap(m.pool) < len(m.front) {
		m.pool = make([]int32, 0, 2*len(m.vertices))
	}
	for _, v := range m.front {
		if x := &m.vertices[v]; x.weight > 0 {
			x.degree = min(x.degree+p.degree, m.remaining) - x.weight
			m.enqueue(v)
			m.pool = append(m.pool, v)
		}
	}
	p.variables, m.pool = m.pool, m.pool[len(m.pool):]
}
