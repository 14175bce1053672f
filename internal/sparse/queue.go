package sparse

// priorityQueue is a binary heap of vertices whose keys can change. It serves the least key first,
// and of equal keys the one set last.
type priorityQueue struct {
	heap  []queueEntry
	index []int32 // place of each vertex in heap, or none
	clock uint32
}

type queueEntry struct {
	key    int64
	time   uint32
	vertex int32
}

func (a queueEntry) before(b queueEntry) bool {
	return a.key < b.key || a.key == b.key && a.time > b.time
}

func newPriorityQueue(vertices int) priorityQueue {
	return priorityQueue{heap: make([]queueEntry, 0, vertices), index: filled(vertices, none)}
}

func (q *priorityQueue) empty() bool { return len(q.heap) == 0 }

func (q *priorityQueue) set(v int32, key int64) {
	if q.index[v] == none {
		q.index[v] = int32(len(q.heap))
		q.heap = append(q.heap, queueEntry{})
	}
	q.clock++
	q.settle(int(q.index[v]), queueEntry{key, q.clock, v})
}

func (q *priorityQueue) pop() int32 {
	v := q.heap[0].vertex
	q.remove(v)
	return v
}

func (q *priorityQueue) remove(v int32) {
	hole := int(q.index[v])
	if hole == none {
		return
	}
	q.index[v] = none
	last := q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if hole < len(q.heap) {
		q.settle(hole, last)
	}
}

// settle moves the hole up or down to where the entry belongs, and fills it.
func (q *priorityQueue) settle(hole int, entry queueEntry) {
	for hole > 0 && entry.before(q.heap[(hole-1)/2]) {
		q.put(hole, q.heap[(hole-1)/2])
		hole = (hole - 1) / 2
	}
	for child := 2*hole + 1; child < len(q.heap); child = 2*hole + 1 {
		if child+1 < len(q.heap) && q.heap[child+1].before(q.heap[child]) {
			child++
		}
		if !q.heap[child].before(entry) {
			break
		}
		q.put(hole, q.heap[child])
		hole = child
	}
	q.put(hole, entry)
}

func (q *priorityQueue) put(i int, entry queueEntry) {
	q.heap[i] = entry
	q.index[entry.vertex] = int32(i)
}

func (q *priorityQueue) clear() {
	for _, entry := range q.heap {
		q.index[entry.vertex] = none
	}
	q.heap = q.heap[:0]
}
