package eigen

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/kernel"
)

var errIndefinite = errors.New("the model has negative mass and no stable shift, so its lowest modes cannot be found alone; ask for all modes")

// krylov is a basis Q that is orthonormal in a semidefinite metric M.
type krylov struct {
	metric operator
	q, mq  block // the first count columns are in use
	count  int
}

func newKrylov(metric operator, size, capacity int) *krylov {
	return &krylov{metric: metric, q: newBlock(size, capacity), mq: newBlock(size, capacity)}
}

// push appends the columns w, with mw = M w.
func (k *krylov) push(w, mw block) {
	for i := range w.rows {
		copy(k.q.row(i)[k.count:], w.row(i))
		copy(k.mq.row(i)[k.count:], mw.row(i))
	}
	k.count += w.cols
}

// combine returns the combinations s of the columns of a (q or mq) from first on.
func combine(a block, first int, s block) block {
	x := newBlock(a.rows, s.cols)
	kernel.Gemm(false, false, x.rows, x.cols, s.rows, 1, a.data[first:], a.cols, s.data, s.cols, 1, x.data, x.cols)
	return x
}

// remove takes the basis vectors from first on out of w, and returns the amounts.
func (k *krylov) remove(w block, first int) block {
	h := newBlock(k.count, w.cols)
	n, used := k.count-first, h.data[first*w.cols:]
	kernel.Gemm(true, false, n, w.cols, w.rows, 1, k.mq.data[first:], k.mq.cols, w.data, w.cols, 1, used, w.cols)
	kernel.Gemm(false, false, w.rows, w.cols, n, -1, k.q.data[first:], k.q.cols, used, w.cols, 1, w.data, w.cols)
	return h
}

// extension is the decomposition of a block into Q h + w r, with w orthonormal and orthogonal to Q.
type extension struct{ w, mw, h, r block }

// extend decomposes w, which it overwrites, by repeated Gram-Schmidt against Q and
// an eigendecomposition within the block (Stathopoulos and Wu, 2002). Directions
// under the share drop of their column are left out. Most of w is expected along
// the basis vectors from recent on.
func (k *krylov) extend(w block, recent int, drop float64) (extension, error) {
	e := extension{h: k.remove(w, recent), r: identity(w.cols)}
	var original []float64
	for pass := 0; ; pass++ {
		h := k.remove(w, 0)
		e.h.addProduct(1, h, e.r)
		mw := k.metric.apply(w)
		gram := w.inner(mw)
		if !finite(gram.data) {
			return e, errNotFinite
		}
		norms, removed := make([]float64, w.cols), h.dots(h)
		for j := range norms {
			norms[j] = gram.row(j)[j]
		}
		if pass == 0 {
			original = e.h.dots(e.h)
			floats.Add(original, norms)
			original = inverseRoots(original)
		}

		clean := true
		var keep []int
		for j, norm := range norms {
			weight := 0.0
			for c, v := range e.r.row(j) {
				weight = max(weight, math.Abs(v)*original[c]*math.Sqrt(math.Abs(norm)))
			}
			if norm < 0 && weight > 1e-6 {
				return e, errIndefinite
			}
			if norm > 0 && weight > drop && (pass < 4 || removed[j] < norm) {
				keep = append(keep, j)
				clean = clean && removed[j] < norm
			}
		}
		scale := inverseRoots(norms)
		gram.scaleRows(scale)
		gram.scaleColumns(scale)
		values, rotation, err := symmetricEigen(gram.pick(keep).transposed().pick(keep))
		if err != nil {
			return e, err
		}
		for j, v := range values {
			clean = clean && v > 1e-3
			values[j] = max(math.Abs(v), 1e-14)
		}

		// w becomes w forward, and r becomes backward r.
		forward := identity(w.cols).pick(keep).times(rotation)
		forward.scaleRows(scale)
		forward.scaleColumns(inverseRoots(values))
		backward := forward.transposed()
		backward.scaleRows(values)
		backward.scaleColumns(norms)
		w, e.r = w.times(forward), backward.times(e.r)
		if clean || pass == 6 {
			e.w, e.mw = w, mw.times(forward)
			return e, nil
		}
	}
}
