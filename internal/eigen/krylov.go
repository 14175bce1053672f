package eigen

import (
	"errors"
	"math"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/floats"
)

var errIndefinite = errors.New("the model has negative mass and no stable shift, so its lowest modes cannot be found alone; ask for all modes")

// krylov is a basis Q that is orthonormal in a semidefinite metric M.
type krylov struct {
	*workspace
	metric operator // nil for the identity
	panels []panel
	count  int // of columns
	// lean keeps no M Q, which halves the storage for more products.
	lean bool
}

// panel holds the columns of Q from first on, and mq = M q.
type panel struct {
	q, mq block
	first int
}

// push appends the columns w, with mw = M w, and keeps their storage.
func (k *krylov) push(w, mw block) {
	if k.lean {
		k.release(mw)
		mw = block{}
	}
	k.panels = append(k.panels, panel{w, mw, k.count})
	k.count += w.cols
}

// truncate releases the columns from first on, where a panel must start.
func (k *krylov) truncate(first int) {
	for k.count > first {
		last := k.panels[len(k.panels)-1]
		k.releasePair(last.q, last.mq)
		k.panels, k.count = k.panels[:len(k.panels)-1], last.first
	}
}

func (k *krylov) releasePair(w, mw block) {
	if k.release(w); k.metric != nil {
		k.release(mw)
	}
}

// from returns the panels from the column first on.
func (k *krylov) from(first int) []panel {
	i := len(k.panels)
	for i > 0 && k.panels[i-1].first >= first {
		i--
	}
	return k.panels[i:]
}

// combine returns the combinations s of the columns of Q from first on, or with weighted those of M Q.
func (k *krylov) combine(size, first int, s block, weighted bool) block {
	if weighted && k.lean {
		x := k.combine(size, first, s, false)
		defer k.release(x)
		return k.apply(k.metric, x)
	}
	x := k.take(size, s.cols)
	clear(x.data)
	for _, p := range k.from(first) {
		if weighted {
			p.q = p.mq
		}
		x.addProduct(1, p.q, s.rowsFrom(p.first-first, p.q.cols))
	}
	return x
}

// remove takes the basis vectors from first on out of w, and returns the amounts.
func (k *krylov) remove(w block, first int) block {
	h := newBlock(k.count, w.cols)
	if k.lean {
		mw := k.apply(k.metric, w)
		defer k.release(mw)
		for _, p := range k.from(first) {
			amounts := h.rowsFrom(p.first, p.q.cols)
			amounts.addInner(p.q, mw)
			w.addProduct(-1, p.q, amounts)
		}
		return h
	}
	for _, p := range k.from(first) {
		if w.cols == 1 && p.q.cols == 1 {
			// The kernels are made for wider blocks.
			h.data[p.first] = floats.Dot(p.mq.data, w.data)
			floats.AddScaled(w.data, -h.data[p.first], p.q.data)
			continue
		}
		amounts := h.rowsFrom(p.first, p.q.cols)
		amounts.addInner(p.mq, w)
		w.addProduct(-1, p.q, amounts)
	}
	return h
}

// extension is the decomposition of a block into Q h + w r, with w orthonormal and orthogonal to Q.
type extension struct{ w, mw, h, r block }

// extend decomposes w, which it releases, by repeated Gram-Schmidt against Q and
// an eigendecomposition within the block (Stathopoulos and Wu, 2002). Directions
// under the share drop of their column are left out. Most of w is expected along
// the basis vectors from recent on.
func (k *krylov) extend(w block, recent int, drop float64) (extension, error) {
	e := extension{h: k.remove(w, recent), r: identity(w.cols)}
	var original []float64
	for pass := 0; ; pass++ {
		h := k.remove(w, 0)
		e.h.addProduct(1, h, e.r)
		mw := w
		if k.metric != nil {
			mw = k.apply(k.metric, w)
		}
		gram := w.inner(mw)
		if !vec.Finite(gram.data...) {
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
		e.w, e.r = k.times(w, forward), backward.times(e.r)
		done := clean || pass == 6
		if e.mw = e.w; done && k.metric != nil {
			e.mw = k.times(mw, forward)
		}
		if k.releasePair(w, mw); done {
			return e, nil
		}
		w = e.w
	}
}
