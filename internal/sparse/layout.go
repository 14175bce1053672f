package sparse

import "slices"

// maxPanelWidth keeps a tile of an update in the first-level cache and the unused upper triangle of
// a panel small. It is a multiple of the kernels' tile widths.
const maxPanelWidth = 96

// layout is the structure of the factor. Rows and columns are numbered in elimination order.
type layout struct {
	unknown   []int32 // the caller's unknown in each column
	late      []bool  // by column
	panels    []panel
	storage   int // length of all panels together
	maxWidth  int
	maxHeight int

	tasks         []span // of a parallel factorization; none if the matrix is too small
	usefulWorkers int
	branches      [2][]span // subtrees that a solve handles side by side; none if that does not pay
	trunk         []span    // the other panels
}

// panel is a run of columns of L with the same rows: a supernode, or a slice of a wide one. It is
// stored as a dense row-major matrix, its square diagonal block on top.
type panel struct {
	first, width int
	offset       int
	rows         []int32 // rising, the panel's own columns first
	updates      []update
	loads        []load
}

func (p *panel) end() int { return p.offset + len(p.rows)*p.width }

func (p *panel) work() float64 { return eliminationWork(p.width, len(p.rows)-p.width) }

// update says that rows[from:to] of an earlier panel are columns of this one.
type update struct{ source, from, to int32 }

// load copies one block of a value array into a panel.
type load struct {
	from       int
	to         int32
	rows, cols int32 // of the block in the value array
	transposed bool
}

// supernode is a run of steps of the elimination tree that is stored as dense.
type supernode struct {
	from, to     int32
	width, below int
	zeros        int // stored entries that the elimination does not fill
}

// findSupernodes merges each step with the children just before it while that stores few zeros
// (Ashcraft and Grimes 1989).
func findSupernodes(g graph, t eliminationTree) []supernode {
	nodes := make([]supernode, 0, len(t.order))
	for i, v := range t.order {
		s := supernode{from: int32(i), to: int32(i + 1), width: int(g.weight[v]), below: int(t.below[i])}
		for len(nodes) > 0 {
			child := nodes[len(nodes)-1]
			if parent := t.parent[child.to-1]; parent == none || parent >= s.to {
				break
			}
			added := child.width * (s.width + s.below - child.below)
			merged := supernode{child.from, s.to, child.width + s.width, s.below, child.zeros + s.zeros + added}
			if added > 0 && !merged.denseEnough() {
				break
			}
			s, nodes = merged, nodes[:len(nodes)-1]
		}
		nodes = append(nodes, s)
	}
	return nodes
}

// denseEnough allows narrow supernodes more zeros, because their cost is mostly overhead.
func (s supernode) denseEnough() bool {
	entries := s.width*(s.width+1)/2 + s.width*s.below
	switch {
	case s.width <= 4:
		return true
	case s.width <= 24:
		return s.zeros*6 <= entries
	default:
		return s.zeros*25 <= entries
	}
}

// layOut numbers the columns and builds the panels. The members of a vertex of g are blocks.
func (p *Pattern) layOut(g graph, members lists, t eliminationTree, late []bool) {
	p.unknown = make([]int32, 0, p.Size())
	p.late = make([]bool, 0, p.Size())
	blockColumn := make([]int32, len(late))
	stepColumn := make([]int32, len(t.order)+1)
	startsBlock := make([]bool, p.Size()+1)
	for i, v := range t.order {
		for _, b := range members.of(v) {
			blockColumn[b] = int32(len(p.unknown))
			for u := p.start[b]; u < p.start[b+1]; u++ {
				p.unknown = append(p.unknown, int32(u))
				p.late = append(p.late, late[b])
			}
			startsBlock[len(p.unknown)] = true
		}
		stepColumn[i+1] = int32(len(p.unknown))
	}

	nodes := findSupernodes(g, t)
	stepsOf := supernodeSteps(g, t, nodes)
	height := 0
	for _, s := range nodes {
		height += s.width + s.below
	}
	rows := make([]int32, 0, height)
	p.panels = make([]panel, 0, len(nodes)+p.Size()/maxPanelWidth)
	for i, s := range nodes {
		for _, step := range stepsOf.of(int32(i)) {
			for row := stepColumn[step]; row < stepColumn[step+1]; row++ {
				rows = append(rows, row)
			}
		}
		p.addPanels(rows, s.width, startsBlock)
		rows = rows[len(rows):]
	}

	panelOf := make([]int32, p.Size())
	for i, panel := range p.panels {
		for _, col := range panel.rows[:panel.width] {
			panelOf[col] = int32(i)
		}
	}
	p.listUpdates(panelOf)
	p.listLoads(panelOf, blockColumn)
	p.planFactor()
	p.planSolve()
}

// supernodeSteps lists the rows of each supernode as rising steps, its own first.
func supernodeSteps(g graph, t eliminationTree, nodes []supernode) lists {
	step := inverse(t.order)
	steps := newLists(len(nodes), 8*len(nodes))
	seenBy := filled(len(step), none)
	var orphans []int32 // supernodes whose parent is still to come
	for i, s := range nodes {
		add := func(row int32) {
			if row >= s.from && seenBy[row] != int32(i) {
				seenBy[row] = int32(i)
				steps.items = append(steps.items, row)
			}
		}
		for own := s.from; own < s.to; own++ {
			add(own)
		}
		for len(orphans) > 0 {
			child := orphans[len(orphans)-1]
			if t.parent[nodes[child].to-1] >= s.to {
				break
			}
			for _, row := range steps.of(child) {
				add(row)
			}
			orphans = orphans[:len(orphans)-1]
		}
		for _, v := range t.order[s.from:s.to] {
			for _, u := range g.of(v) {
				add(step[u])
			}
		}
		steps.endList()
		slices.Sort(steps.of(int32(i)))
		if s.below > 0 {
			orphans = append(orphans, int32(i))
		}
	}
	return steps
}

// addPanels cuts a supernode into panels, between blocks.
func (l *layout) addPanels(rows []int32, columns int, startsBlock []bool) {
	for columns > 0 {
		first, width := int(rows[0]), min(columns, maxPanelWidth)
		for !startsBlock[first+width] {
			width++
		}
		l.panels = append(l.panels, panel{first: first, width: width, offset: l.storage, rows: rows})
		l.storage += width * len(rows)
		l.maxWidth, l.maxHeight = max(l.maxWidth, width), max(l.maxHeight, len(rows))
		rows, columns = rows[width:], columns-width
	}
}

func (l *layout) listUpdates(panelOf []int32) {
	first, updates := bucket(len(l.panels), func(put func(int32, update)) {
		for source, panel := range l.panels {
			for from := panel.width; from < len(panel.rows); {
				target, to := panelOf[panel.rows[from]], from+1
				for to < len(panel.rows) && panelOf[panel.rows[to]] == target {
					to++
				}
				put(target, update{int32(source), int32(from), int32(to)})
				from = to
			}
		}
	})
	for i := range l.panels {
		l.panels[i].updates = updates[first[i]:first[i+1]]
	}
}

func (p *Pattern) listLoads(panelOf, blockColumn []int32) {
	first, loads := bucket(len(p.panels), func(put func(int32, load)) {
		p.storedBlocks(func(row, col int32, offset int) {
			i, j := blockColumn[row], blockColumn[col]
			target := panelOf[min(i, j)]
			panel := &p.panels[target]
			localRow, _ := slices.BinarySearch(panel.rows, max(i, j))
			to := localRow*panel.width + int(min(i, j)) - panel.first
			put(target, load{offset, int32(to), int32(p.width(row)), int32(p.width(col)), i < j})
		})
	})
	for i := range p.panels {
		p.panels[i].loads = loads[first[i]:first[i+1]]
	}
}
