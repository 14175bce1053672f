package rank

import "math"

const (
	// threshold is the least ratio of a pivot to the largest entry of its row.
	threshold = 0.4
	// columnThreshold is the same for its column within the class, with weighted
	// rows. From about 0.3 on, redundant frames fill heavily.
	columnThreshold = 0.05
	// searched is the number of short rows among which the cheapest pivot is sought.
	searched = 4
	// weak is the relative size under which a row waits for all larger ones.
	weak = 1e-6
	// buckets is the number of priorities; the last is for weak rows.
	buckets = 512
)

// priority puts short rows first, and counts each halving of a row's weighted
// size as two more entries.
func (r *activeRow) priority() int32 {
	if r.places != nil {
		return buckets - 2
	}
	if r.largest < weak*r.growth {
		return buckets - 1
	}
	_, exponent := math.Frexp(r.largest * float64(r.weight))
	return int32(min(len(r.entries)+2*max(0, -exponent), buckets-2))
}

// link places a row in the queue. Its fields count from 1, with 0 for none.
type link struct{ previous, next, bucket int32 }

// queue holds the candidate rows by priority. Equals leave in the order of their
// arrival, so that the elimination spreads breadth first, along short paths.
type queue struct {
	heads, tails [buckets]int32
	links        []link
	lowest       int32 // no bucket before this one holds a row
	size         int
}

func (q *queue) push(i, bucket int32) {
	tail := q.tails[bucket]
	q.links[i] = link{previous: tail, bucket: bucket}
	if tail != 0 {
		q.links[tail-1].next = i + 1
	} else {
		q.heads[bucket] = i + 1
	}
	q.tails[bucket] = i + 1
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
	} else {
		q.tails[l.bucket] = l.previous
	}
	q.links[i] = link{}
	q.size--
}

// choosePivot returns the row and the position in it of the next pivot: the one
// of least Markowitz cost in a few short rows, or a much larger one nearby.
// If it comes upon a row with places, whose size is unknown, it returns that row.
func (a *active) choosePivot() (row int32, position int) {
	q := &a.queue
	for q.heads[q.lowest] == 0 {
		q.lowest++
	}
	least := math.MaxInt
	next := q.heads[q.lowest]
	for n := 0; n < searched && next != 0 && least > 0; n++ {
		if a.rows[next-1].places != nil {
			return next - 1, 0
		}
		if k, cost := a.cheapest(next - 1); cost < least {
			row, position, least = next-1, k, cost
		}
		next = q.links[next-1].next
	}

	// Each move of the rook is to a larger weighted entry, so the walk ends.
	for {
		e := a.rows[row].entries[position]
		other, k, size := a.largestInColumn(e.index)
		if math.Abs(e.value)*float64(a.rows[row].weight) >= columnThreshold*size {
			return row, position
		}
		row, position = other, k
		if a.rows[row].places != nil {
			return row, position
		}
		if r := &a.rows[row]; math.Abs(r.entries[k].value) < threshold*r.largest {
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

// largestInColumn finds the largest weighted entry of column j in a candidate row, and
// on the way forgets the rows that have left the column.
func (a *active) largestInColumn(j int) (row int32, position int, size float64) {
	c := &a.cols[j]
	kept := c.rows[:0]
	for _, i := range c.rows {
		r := &a.rows[i]
		if r.state == waiting {
			kept = append(kept, i)
			continue
		}
		k := r.find(j)
		if k < 0 {
			continue
		}
		kept = append(kept, i)
		if v := math.Abs(r.entries[k].value) * float64(r.weight); v > size {
			row, position, size = i, k, v
		}
	}
	c.rows = kept
	return row, position, size
}
