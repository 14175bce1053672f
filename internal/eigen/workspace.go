package eigen

import (
	"math"
	"slices"
)

// workspace recycles the storage of long vectors, as fresh memory costs more than
// the arithmetic on it. A block that is never released is merely collected.
type workspace struct {
	free      [][]float64
	irregular []float64
}

// take returns a block with any contents.
func (w *workspace) take(rows, cols int) block {
	n, best := rows*cols, -1
	if n == 0 {
		return block{rows: rows, cols: cols}
	}
	for i, data := range w.free {
		if n <= cap(data) && cap(data) <= 3*n && (best < 0 || cap(data) < cap(w.free[best])) {
			best = i
		}
	}
	if best < 0 {
		// What is too small now is mostly done with.
		w.free = slices.DeleteFunc(w.free, func(data []float64) bool { return cap(data) < n })
		return newBlock(rows, cols)
	}
	data := w.free[best]
	w.free = slices.Delete(w.free, best, best+1)
	return block{rows, cols, data[:n]}
}

// release hands back a block that nothing refers to any more.
func (w *workspace) release(a block) {
	if cap(a.data) > 0 {
		w.free = append(w.free, a.data)
	}
}

func (w *workspace) copyOf(a block) block {
	b := w.take(a.rows, a.cols)
	copy(b.data, a.data)
	return b
}

// join returns the columns of a, then those of b, and releases both.
func (w *workspace) join(a, b block) block {
	if a.cols == 0 {
		return b
	}
	defer w.release(a)
	defer w.release(b)
	return w.take(a.rows, a.cols+b.cols).setJoined(a, b)
}

// times returns a b.
func (w *workspace) times(a, b block) block {
	c := w.take(a.rows, b.cols)
	clear(c.data)
	c.addProduct(1, a, b)
	return c
}

func (w *workspace) apply(f operator, x block) block { return f.into(w.take(x.rows, x.cols), x) }

// bilinear returns xᵀFy.
func (w *workspace) bilinear(x block, f operator, y block) block {
	fy := w.apply(f, y)
	defer w.release(fy)
	return x.inner(fy)
}

// quadratic returns the diagonal of xᵀFx.
func (w *workspace) quadratic(f operator, x block) []float64 {
	fx := w.apply(f, x)
	defer w.release(fx)
	return x.dots(fx)
}

// terms estimates, for each column x, the size of the terms that xᵀFx is the sum
// of, and so its round-off. Irregular factors on the elements of x undo the
// cancellation, and no choice of units changes the result.
func (w *workspace) terms(f operator, x block) []float64 {
	if len(w.irregular) != x.rows {
		w.irregular = irregular(x.rows)
	}
	z := w.copyOf(x)
	z.scaleRows(w.irregular)
	fz := w.apply(f, z)
	sums := make([]float64, x.cols)
	for i := range z.rows {
		force := fz.row(i)[:len(sums)]
		for j, v := range z.row(i)[:len(sums)] {
			sums[j] += math.Abs(v * force[j])
		}
	}
	w.release(z)
	w.release(fz)
	return sums
}
