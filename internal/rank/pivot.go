package rank

import "math"

const (
	// threshold is the least ratio of a pivot to the largest entry of its row,
	// and of its column within the class.
	threshold = 0.4
	// searched is the number of short rows among which the cheapest pivot is sought.
	searched = 4
	// lengths is the number of row lengths that the queue tells apart.
	lengths = 256
)

// tiers are the relative sizes under which a row waits for all larger ones.
var tiers = [...]float64{3e-2, 1e-3, 1e-6}

// link places a row in the queue. Its fields count from 1, with 0 for none.
type link struct{ previous, next, bucket int32 }

// queue holds the candidate rows by tier of size, then by length; among equals
// the one changed last comes first, which keeps the elimination local.
type queue struct {
	heads  [(len(tiers)+1)*lengths + 1]int32
	links  []link
	lowest int32 // no bucket before this one holds a row
	size   int
}

func (q *queue) push(i int32, length int, size float64) {
	bucket := int32(min(length, lengths))
	for _, tier := range tiers {
		if size < tier {
			bucket += lengths
		}
	}
	head := q.heads[bucket]
	q.links[i] = link{next: head, bucket: bucket}
	if head != 0 {
		q.links[head-1].previous = i + 1
	}
	q.heads[bucket] = i + 1
	if q.size == 0 || bucket < q.lowest {
		q.lowest = bucket
	}
	q.size++
}

// remove takes row i out, if it is in.
func (q *queue) remove(i int32) {
	l := q.links[i]
	if l.bucket == 0 {
		return
	}
	if l.previous != 0 {
		q.links[l.previous-1].next = l.next
	} else {
		q.heads[l.bucket] = l.next
	}
	if l.next != 0 {
		q.links[l.next-1].previous = l.previous
	}
	q.links[i] = link{}
	q.size--
}

// choosePivot returns the row and the position in it of the next pivot: the one
// of least Markowitz cost in a few short rows, or a much larger one nearby.
func (a *active) choosePivot() (row int32, position int) {
	q := &a.queue
	for q.heads[q.lowest] == 0 {
		q.lowest++
	}
	least := math.MaxInt
	next := q.heads[q.lowest]
	for n := 0; n < searched && next != 0 && least > 0; n++ {
		if k, cost := a.cheapest(next - 1); cost < least {
			row, position, least = next-1, k, cost
		}
		next = q.links[next-1].next
	}

	// Each move of the rook is to a larger entry, so the walk ends.
	for {
		e := a.rows[row].entries[position]
		other, k, size := a.largestInColumn(e.index)
		if math.Abs(e.value) >= threshold*size {
			return row, position
		}
		row, position = other, k
		if size < threshold*a.rows[row].largest {
			position, _ = a.cheapest(row)
		}
	}
}

// cheapest returns the position and the Markowitz cost of the best large entry of row i.
func (a *active) cheapest(i int32) (position, cost int) {
	r := &a.rows[i]
	count, largest := int32(math.MaxInt32), 0.0
	for k, e := range r.entries {
		size := math.Abs(e.value)
		if size < threshold*r.largest {
			continue
		}
		if n := a.cols[e.index].count; n < count || n == count && size > largest {
			position, count, largest = k, n, size
		}
	}
	return position, (len(r.entries) - 1) * int(count-1)
}

// largestInColumn finds the largest entry of column j in a candidate row, and
// on the way forgets the rows that have left the column.
func (a *active) largestInColumn(j int) (row int32, position int, size float64) {
	c := &a.cols[j]
	kept := c.rows[:0]
	for _, i := range c.rows {
		r := &a.rows[i]
		k := find(r.entries, j)
		if k < 0 {
			continue
		}
		kept = append(kept, i)
		if v := math.Abs(r.entries[k].value); r.state == candidate && v > size {
			row, position, size = i, k, v
		}
	}
	c.rows = kept
	return row, position, size
}
