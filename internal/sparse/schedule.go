package sparse

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// workPerWorker is the number of multiplications that pays for one more goroutine.
	workPerWorker = 5e6
	// subtreeShare is the share of the work above which a subtree is split into tasks.
	subtreeShare = 1.0 / 16
	// majorShare is the share above which a subtree is split even if its panels are small.
	majorShare = 0.6
	// coarsePanel is the number of multiplications that makes a panel worth a task of its own.
	coarsePanel = 5e5
	// branchedStorage is the size of factor from which a solve pays for waking a second thread twice.
	branchedStorage = 400_000
	// spinsBeforeSleep covers the few microseconds that most waits last.
	spinsBeforeSleep = 20000
)

// span is the panels from one index up to another.
type span struct{ from, to int32 }

// panelTree is the elimination tree of the panels, which are in postorder.
type panelTree struct {
	parent []int32
	first  []int32   // of each subtree
	cost   []float64 // of each subtree
	total  float64
}

func newPanelTree(panels []panel, cost func(*panel) float64) panelTree {
	n := len(panels)
	t := panelTree{parent: filled(n, none), first: make([]int32, n), cost: make([]float64, n)}
	for i := range int32(n) {
		t.first[i], t.cost[i] = i, cost(&panels[i])
		t.total += t.cost[i]
		for _, u := range panels[i].updates {
			if t.parent[u.source] == none {
				t.parent[u.source] = i
				t.first[i] = min(t.first[i], t.first[u.source])
				t.cost[i] += t.cost[u.source]
			}
		}
	}
	return t
}

// split cuts the tree into single panels, the trunk, and the subtrees that hang from it, largest first.
// The trunk holds the chosen panels and all above them.
func (t *panelTree) split(chosen func(i int) bool) (subtrees, trunk []span) {
	inTrunk := make([]bool, len(t.parent))
	for i, parent := range t.parent {
		if inTrunk[i] = inTrunk[i] || chosen(i); inTrunk[i] && parent != none {
			inTrunk[parent] = true
		}
	}
	for i, parent := range t.parent {
		if inTrunk[i] {
			trunk = append(trunk, span{int32(i), int32(i + 1)})
		} else if parent == none || inTrunk[parent] {
			subtrees = append(subtrees, span{t.first[i], int32(i + 1)})
		}
	}
	slices.SortStableFunc(subtrees, func(a, b span) int { return cmp.Compare(t.cost[b.to-1], t.cost[a.to-1]) })
	return subtrees, trunk
}

// planFactor lists the tasks of a parallel factorization. A task depends on earlier ones only.
func (l *layout) planFactor() {
	t := newPanelTree(l.panels, (*panel).work)
	l.usefulWorkers = int(min(t.total/workPerWorker, 16))
	if l.usefulWorkers < 2 {
		return
	}
	for _, share := range []float64{subtreeShare, majorShare} {
		subtrees, trunk := t.split(func(i int) bool {
			return t.cost[i] > majorShare*t.total || t.cost[i] > share*t.total && l.panels[i].work() > coarsePanel
		})
		fine := 0.0 // work in panels so small that the workers would mostly wait for each other
		for _, s := range trunk {
			if work := l.panels[s.from].work(); work < coarsePanel {
				fine += work
			}
		}
		if fine < t.total/4 {
			// By rising cost, the panels of separate branches alternate, so fewer wait.
			slices.SortStableFunc(trunk, func(a, b span) int { return cmp.Compare(t.cost[a.from], t.cost[b.from]) })
			l.tasks = slices.Concat(subtrees, trunk)
			return
		}
	}
}

// planSolve looks for two sets of subtrees of about the same size under a small trunk. The plan
// fixes the order of all sums, so it must not depend on the number of threads.
func (l *layout) planSolve() {
	l.trunk = []span{{0, int32(len(l.panels))}}
	if l.storage < branchedStorage {
		return
	}
	t := newPanelTree(l.panels, func(p *panel) float64 { return float64(p.end() - p.offset) })
	bestSaving := t.total / 4
	for _, share := range []float64{majorShare, 0.45, 0.3, 0.15} {
		subtrees, trunk := t.split(func(i int) bool { return t.cost[i] > share*t.total })
		var branches [2][]span
		var cost [2]float64
		for _, s := range subtrees {
			lighter := 0
			if cost[1] < cost[0] {
				lighter = 1
			}
			branches[lighter] = append(branches[lighter], s)
			cost[lighter] += t.cost[s.to-1]
		}
		if saving := min(cost[0], cost[1]); saving > 1.02*bestSaving {
			bestSaving, l.branches, l.trunk = saving, branches, trunk
		}
	}
}

// progress records which panels are factored.
type progress struct {
	done    []atomic.Bool
	mutex   sync.Mutex
	changed sync.Cond
}

func (p *progress) finish(panel int32) {
	p.mutex.Lock()
	p.done[panel].Store(true)
	p.mutex.Unlock()
	p.changed.Broadcast()
}

func (p *progress) await(panel int32) {
	for range spinsBeforeSleep {
		if p.done[panel].Load() {
			return
		}
	}
	p.mutex.Lock()
	for !p.done[panel].Load() {
		p.changed.Wait()
	}
	p.mutex.Unlock()
}

// factorInParallel hands out the tasks in order. A worker may start on a panel whose last sources
// are not ready, which overlaps the panels of one wide supernode.
func factorInParallel[T Scalar](p *Pattern, workers []*worker[T]) {
	state := &progress{done: make([]atomic.Bool, len(p.panels))}
	state.changed.L = &state.mutex
	var taken atomic.Int32
	run := func(w *worker[T]) {
		for next := taken.Add(1); int(next) <= len(p.tasks); next = taken.Add(1) {
			task := p.tasks[next-1]
			for i := task.from; i < task.to; i++ {
				w.factorPanel(&p.panels[i], state)
				state.finish(i)
			}
		}
	}
	var group sync.WaitGroup
	for _, w := range workers {
		group.Go(func() { run(w) })
	}
	group.Wait()
}
