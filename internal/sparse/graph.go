package sparse

import "slices"

// none stands for a missing vertex, parent or panel.
const none = -1

// lists packs numbered lists into one array.
type lists struct {
	first []int32
	items []int32
}

func newLists(count, items int) lists {
	return lists{first: make([]int32, 1, count+1), items: make([]int32, 0, items)}
}

func (l *lists) len() int           { return len(l.first) - 1 }
func (l *lists) of(i int32) []int32 { return l.items[l.first[i]:l.first[i+1]:l.first[i+1]] }
func (l *lists) endList()           { l.first = append(l.first, int32(len(l.items))) }

// bucket sorts items into count lists and keeps their order within each. It runs each twice.
func bucket[T any](count int, each func(put func(list int32, item T))) (first []int32, items []T) {
	first = make([]int32, count+2)
	each(func(list int32, _ T) { first[list+2]++ })
	for i := 2; i < len(first); i++ {
		first[i] += first[i-1]
	}
	items = make([]T, first[count+1])
	each(func(list int32, item T) {
		items[first[list+1]] = item
		first[list+1]++
	})
	return first[:count+1], items
}

// groupBy lists, for each key, the indices that have it. Indices with the key none are left out.
func groupBy(count int, key []int32) lists {
	first, items := bucket(count, func(put func(int32, int32)) {
		for i, k := range key {
			if k != none {
				put(k, int32(i))
			}
		}
	})
	return lists{first, items}
}

func filled(n int, value int32) []int32 { return slices.Repeat([]int32{value}, n) }

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for i, v := range order {
		position[v] = int32(i)
	}
	return position
}

// graph is undirected and has no loops. A vertex weighs as much as it has unknowns.
type graph struct {
	lists
	weight []int32
}

// cliqueGraph joins the blocks that share a clique. Neighbours are in rising order.
func cliqueGraph(blockSize []int, cliques [][]int) graph {
	n := len(blockSize)
	var cliquesOf lists
	cliquesOf.first, cliquesOf.items = bucket(n, func(put func(int32, int32)) {
		for c, clique := range cliques {
			for _, b := range clique {
				put(int32(b), int32(c))
			}
		}
	})
	g := graph{newLists(n, 2*len(cliquesOf.items)), make([]int32, n)}
	seenBy := filled(n, none)
	for v := range int32(n) {
		g.weight[v] = int32(blockSize[v])
		seenBy[v] = v
		for _, c := range cliquesOf.of(v) {
			for _, u := range cliques[c] {
				if seenBy[u] != v {
					seenBy[u] = v
					g.items = append(g.items, int32(u))
				}
			}
		}
		g.endList()
		slices.Sort(g.of(v))
	}
	return g
}

// compress drops empty vertices and merges those with the same lateness and the same closed
// neighbourhood (Ashcraft 1995). It also returns the members of each new vertex.
func (g *graph) compress(late []bool) (graph, lists) {
	n := g.len()
	hash := make([]uint64, n)
	for v := range int32(n) {
		hash[v] = scramble(v)
		for _, u := range g.of(v) {
			hash[v] += scramble(u)
		}
	}
	group := filled(n, none)
	count := 0
	for v := range int32(n) {
		if group[v] != none || g.weight[v] == 0 {
			continue
		}
		group[v] = int32(count)
		for _, u := range g.of(v) {
			if u > v && hash[u] == hash[v] && late[u] == late[v] && g.weight[u] > 0 && g.twins(v, u) {
				group[u] = group[v]
			}
		}
		count++
	}
	members := groupBy(count, group)
	return g.quotient(group, members), members
}

func scramble(v int32) uint64 {
	h := uint64(v+1) * 0x9e3779b97f4a7c15
	return (h ^ h>>29) * h
}

// twins reports whether the neighbours u and v have all their other neighbours in common.
func (g *graph) twins(u, v int32) bool {
	if len(g.of(u)) != len(g.of(v)) {
		return false
	}
	for _, w := range g.of(u) {
		if _, found := slices.BinarySearch(g.of(v), w); !found && w != v {
			return false
		}
	}
	return true
}

// quotient is the graph on groups of twins; vertices in the group none disappear.
func (g *graph) quotient(group []int32, members lists) graph {
	n := members.len()
	q := graph{newLists(n, 4*n), make([]int32, n)}
	for v := range int32(n) {
		for _, m := range members.of(v) {
			q.weight[v] += g.weight[m]
		}
		for _, u := range g.of(members.of(v)[0]) {
			if w := group[u]; w != none && w != v && members.of(w)[0] == u {
				q.items = append(q.items, w)
			}
		}
		q.endList()
	}
	return q
}

// subgraph keeps the vertices that pass the test, and returns their old numbers too.
func (g *graph) subgraph(keep func(v int32) bool) (graph, []int32) {
	number := filled(g.len(), none)
	count := 0
	for v := range int32(g.len()) {
		if keep(v) {
			number[v] = int32(count)
			count++
		}
	}
	members := groupBy(count, number)
	return g.quotient(number, members), members.items
}
