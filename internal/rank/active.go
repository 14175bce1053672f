package rank

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// negligible is the size, relative to its growth, at which a row has vanished.
	negligible = 1e-9
	// inherited bounds the round-off of a pivot row, which a large multiplier passes on.
	inherited = 1e-13
	// roundOff is the size, relative to the row's growth, at which an entry is dropped.
	roundOff = 2e-15
	// longRow is the least length at which a row is indexed by column.
	longRow = 200
)

type activeColumn struct {
	rows    []int32 // may also list rows that are finished or have lost the entry
	count   int32   // of the unfinished rows with an entry
	place   int32   // scratch: 1 + position in the row at hand, else 0
	pivoted bool
}

// active is the part of the scaled matrix that is still to be eliminated.
type active struct {
	rows     []activeRow
	cols     []activeColumn
	queue    queue
	scale    []float64
	pivots   []pivot
	smallest float64
	random   rand.PCG
	spare    []entry // storage for rows that fill and for multipliers
	matched  []bool  // scratch: entries of the pivot row that the updated row has too
}

// classes groups the row numbers by ascending class.
func classes(rows []Row) [][]int32 {
	members := map[int][]int32{}
	for i := 0; i < len(rows); {
		class := rows[i].Class
		group := members[class]
		for ; i < len(rows) && rows[i].Class == class; i++ {
			group = append(group, int32(i))
		}
		members[class] = group
	}
	var groups [][]int32
	for _, class := range slices.Sorted(maps.Keys(members)) {
		groups = append(groups, members[class])
	}
	return groups
}

func newActive(cols int, rows []Row) *active {
	a := &active{
		rows:     make([]activeRow, len(rows)),
		cols:     make([]activeColumn, cols),
		queue:    queue{links: make([]link, len(rows))},
		scale:    make([]float64, len(rows)),
		pivots:   make([]pivot, 0, min(cols, len(rows))),
		smallest: 1,
	}
	total := 0
	for i := range rows {
		total += len(rows[i].Cols)
	}
	a.spare = make([]entry, total)
	for i := range rows {
		a.load(i, rows[i])
	}
	lists := make([]int32, total)
	for j := range a.cols {
		n := a.cols[j].count
		a.cols[j].rows, lists = lists[:0:n], lists[n:]
	}
	for i := range a.rows {
		for _, e := range a.rows[i].entries {
			a.cols[e.index].rows = append(a.cols[e.index].rows, int32(i))
		}
	}
	return a
}

// load copies a row with its duplicates summed, its zeros dropped and its size made 1.
func (a *active) load(i int, row Row) {
	entries := a.allocate(len(row.Cols))
	for k, j := range row.Cols {
		if c := &a.cols[j]; c.place == 0 {
			entries = append(entries, entry{j, row.Values[k]})
			c.place = int32(len(entries))
		} else {
			entries[c.place-1].value += row.Values[k]
		}
	}
	largest := 0.0
	for _, e := range entries {
		a.cols[e.index].place = 0
		largest = max(largest, math.Abs(e.value))
	}
	r := &a.rows[i]
	*r = activeRow{entries: entries[:0], growth: 1, floor: negligible, weight: 1}
	bits := a.random.Uint64()
	for k := range r.errors {
		r.errors[k] = float32(int16(bits>>(16*k))) / (1 << 14)
	}
	a.scale[i] = 1
	if usable := largest > 0x1p-1022 && largest <= math.MaxFloat64; !usable {
		return
	}
	a.scale[i], r.largest = 1/largest, 1
	for _, e := range entries {
		if e.value /= largest; math.Abs(e.value) > roundOff {
			r.entries = append(r.entries, e)
			a.cols[e.index].count++
		}
	}
}

// allocate returns an empty slice with room for n entries.
func (a *active) allocate(n int) []entry {
	if n > len(a.spare) {
		a.spare = make([]entry, max(n, min(4*len(a.rows), 1<<14)))
	}
	s := a.spare[:0:n]
	a.spare = a.spare[n:]
	return s
}

func (a *active) eliminateClass(class []int32) {
	for _, i := range class {
		r := &a.rows[i]
		if r.state == dependent {
			continue
		}
		r.state = candidate
		r.dropPlaces()
	}
	// A unit row can be bettered by no other pivot and causes no fill.
	for _, i := range class {
		r := &a.rows[i]
		if r.state == candidate && len(r.entries) == 1 && r.largest == 1 && r.growth == 1 {
			a.eliminate(i, 0)
		}
	}
	for _, i := range class {
		if a.rows[i].state == candidate && a.queue.links[i].bucket == 0 {
			a.review(i)
		}
	}
	for a.queue.size > 0 {
		i, k := a.choosePivot()
		if r := &a.rows[i]; r.places != nil {
			r.dropPlaces()
			a.review(i)
			continue
		}
		a.eliminate(i, k)
	}
}

// review retires a row that has vanished, and queues a candidate anew.
func (a *active) review(i int32) {
	r := &a.rows[i]
	a.queue.remove(i)
	if r.places == nil && r.largest <= r.floor {
		a.retire(r, dependent)
	} else if r.state == candidate {
		a.queue.push(i, r.priority())
	}
}

func (a *active) retire(r *activeRow, state rowState) {
	for _, e := range r.entries {
		a.cols[e.index].count--
	}
	r.entries, r.places, r.state = nil, nil, state
}

// eliminate pivots on entry k of row i.
func (a *active) eliminate(i int32, k int) {
	r := &a.rows[i]
	entries, last := r.entries, len(r.entries)-1
	entries[k], entries[last] = entries[last], entries[k]
	p := pivot{row: int(i), col: entries[last].index, value: entries[last].value, upper: entries[:last]}
	a.smallest = min(a.smallest, math.Abs(p.value)/r.growth)
	a.queue.remove(i)
	a.retire(r, pivoted)

	rest := 0.0
	for n, e := range p.upper {
		a.cols[e.index].place = int32(n + 1)
		rest = max(rest, math.Abs(e.value))
	}
	a.matched = slices.Grow(a.matched[:0], last)[:last]
	c := &a.cols[p.col]
	p.lower = a.allocate(int(c.count))
	for _, t := range c.rows {
		target := &a.rows[t]
		at := target.find(p.col)
		if at < 0 {
			continue
		}
		multiplier := target.entries[at].value / p.value
		p.lower = append(p.lower, entry{int(t), multiplier})
		target.remove(at)
		if last > 0 {
			size := math.Abs(multiplier)
			target.growth = max(target.growth, size*rest)
			target.floor = max(target.floor, negligible*target.growth, inherited*size*r.growth)
		}
		target.inherit(multiplier, r)
		long := longRow + 8*last
		if target.places != nil {
			long /= 2
		}
		if len(target.entries) > long {
			a.updateLong(t, multiplier, p.upper)
		} else {
			target.places = nil
			a.update(t, multiplier, p.upper)
		}
		a.review(t)
	}
	for _, e := range p.upper {
		a.cols[e.index].place = 0
	}
	*c = activeColumn{pivoted: true}
	a.pivots = append(a.pivots, p)
}

// update subtracts a multiple of the pivot row, whose places are marked, from row t.
func (a *active) update(t int32, multiplier float64, upper []entry) {
	r := &a.rows[t]
	drop, largest, fill := roundOff*r.growth, 0.0, len(upper)
	clear(a.matched)
	kept := r.entries[:0]
	for _, e := range r.entries {
		c := &a.cols[e.index]
		if c.place > 0 {
			e.value -= multiplier * upper[c.place-1].value
			a.matched[c.place-1] = true
			fill--
		}
		size := math.Abs(e.value)
		if size <= drop {
			c.count--
			continue
		}
		if size > largest {
			largest = size
		}
		kept = append(kept, e)
	}
	if need := len(kept) + fill; need > cap(kept) {
		kept = append(a.allocate(need+need/2), kept...)
	}
	for n, e := range upper {
		e.value *= -multiplier
		size := math.Abs(e.value)
		if a.matched[n] || size <= drop {
			continue
		}
		if size > largest {
			largest = size
		}
		kept = append(kept, e)
		c := &a.cols[e.index]
		c.rows = append(c.rows, t)
		c.count++
	}
	r.entries, r.largest = kept, largest
}

// updateLong is update in a time independent of the row's length. A row
// may gather a whole chain, and be updated by every pivot in it.
func (a *active) updateLong(t int32, multiplier float64, upper []entry) {
	r := &a.rows[t]
	if r.places == nil {
		r.places = make(map[int]int32, 2*len(r.entries))
		for k, e := range r.entries {
			r.places[e.index] = int32(k)
		}
	}
	for _, e := range upper {
		c := &a.cols[e.index]
		k := r.find(e.index)
		if k < 0 {
			k = len(r.entries)
			r.places[e.index] = int32(k)
			r.entries = append(r.entries, entry{index: e.index})
			c.rows = append(c.rows, t)
			c.count++
		}
		r.entries[k].value -= multiplier * e.value
		if math.Abs(r.entries[k].value) <= roundOff*r.growth {
			r.remove(k)
			c.count--
		}
	}
}
