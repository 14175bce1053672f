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
	// subtreeShare is the largest share of the work that goes to one task.
	subtreeShare = 1.0 / 16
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

// planTasks lists the tasks of a parallel factorization: whole subtrees, largest first, and then the
// panels above them one by one. A task depends on earlier ones only.
func (l *layout) planTasks() {
	t := newPanelTree(l.panels, func(p *panel) float64 { return eliminationWork(p.width, len(p.rows)-p.width) })
	l.usefulWorkers = int(min(t.total/workPerWorker, 16))
	if l.usefulWorkers < 2 {
		return
	}
	var top []span
	for i, parent := range t.parent {
		switch limit := subtreeShare * t.total; {
		case t.cost[i] > limit:
			top = append(top, span{int32(i), int32(i + 1)})
		case parent == none || t.cost[parent] > limit:
			l.tasks = append(l.tasks, span{t.first[i], int32(i + 1)})
		}
	}
	slices.SortStableFunc(l.tasks, func(a, b span) int { return cmp.Compare(t.cost[b.to-1], t.cost[a.to-1]) })
	// By rising cost, the panels of separate branches alternate, so fewer wait for each other.
	slices.SortStableFunc(top, func(a, b span) int { return cmp.Compare(t.cost[a.from], t.cost[b.from]) })
	l.tasks = append(l.tasks, top...)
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
	for _, w := range workers[1:] {
		group.Go(func() { run(w) })
	}
	run(workers[0])
	group.Wait()
}
