package sparse

import (
	"math"
	"runtime"
	"sync"
)

const (
	// tinyRatio is the size, relative to its terms, below which a pivot is rounding error.
	tinyRatio = 4e-15
	// replacementRatio is the relative size of the pivot that stands in for a tiny one.
	replacementRatio = 1e-10
	// leastInvertible is no tolerance but the end of the floating-point range: 1/x overflows not far below.
	leastInvertible = 0x1p-1022
)

// Pivots sums up the diagonal D of a factorization.
type Pivots struct {
	// Negative counts the pivots with a negative real part, and Tiny those that were lost in rounding
	// (or NaN) and replaced. No pivot counts in both.
	Negative, Tiny int
	// Smallest is the least |d_j| / (|a_jj| + sum_k l_jk^2 |d_k|), which no diagonal scaling of the
	// matrix changes. It is 0 after a NaN, and 1 for an empty matrix.
	Smallest float64
}

// LDL is the factorization L D L^T of a matrix, in the static order of its pattern. Its methods
// share work space, so only one may run at a time.
type LDL[T Scalar] struct {
	pattern  *Pattern
	l        []T // the panels; their upper triangles and diagonals mean nothing
	d        []T
	inverseD []T
	workers  []*worker[T]
	sweepers [2]sweeper[T] // one for each branch; the first does the trunk too
	sweeping sync.WaitGroup
}

// NewLDL makes room for factorizations of matrices with the given pattern.
func NewLDL[T Scalar](p *Pattern) *LDL[T] {
	return &LDL[T]{pattern: p, l: make([]T, p.storage), d: make([]T, p.Size()), inverseD: make([]T, p.Size())}
}

// Factor factors a matrix without pivoting, and leaves values as they are. A tiny pivot is replaced
// by 1e-10 of the magnitude of its terms, positive in an ordinary block and negative in a late one.
// The result does not depend on the number of threads.
func (f *LDL[T]) Factor(values []T) Pivots {
	count := 1
	if len(f.pattern.tasks) > 1 {
		count = min(runtime.GOMAXPROCS(0), f.pattern.usefulWorkers)
	}
	for len(f.workers) < count {
		f.workers = append(f.workers, newWorker(f))
	}
	workers := f.workers[:count]
	for _, w := range workers {
		w.values, w.pivots, w.typical = values, Pivots{Smallest: 1}, 0
	}
	if count > 1 {
		factorInParallel(f.pattern, workers)
	} else {
		for i := range f.pattern.panels {
			workers[0].factorPanel(&f.pattern.panels[i], nil)
		}
	}
	total := Pivots{Smallest: 1}
	for _, w := range workers {
		total.Negative += w.pivots.Negative
		total.Tiny += w.pivots.Tiny
		total.Smallest = min(total.Smallest, w.pivots.Smallest)
		w.values = nil
	}
	return total
}

// replacePivot counts a tiny pivot and returns the one to use in its place.
func (w *worker[T]) replacePivot(column int, ratio, terms float64) T {
	w.pivots.Tiny++
	if math.IsNaN(ratio) {
		ratio = 0
	}
	w.pivots.Smallest = min(w.pivots.Smallest, ratio)
	if !usableScale(terms) {
		if w.typical == 0 {
			w.typical = typicalDiagonal(w.pattern, w.values)
		}
		terms = w.typical
	}
	if w.pattern.late[column] {
		terms = -terms
	}
	return fromReal[T](replacementRatio * terms)
}

func usableScale(x float64) bool {
	return replacementRatio*x >= leastInvertible && x <= math.MaxFloat64
}

// typicalDiagonal is the geometric mean of the nonzero diagonal entries, or 1 if there are none.
func typicalDiagonal[T Scalar](p *Pattern, values []T) float64 {
	logs, count := 0.0, 0
	for block := range p.lower.len() {
		offset, n := p.Offset(block, block), p.width(int32(block))
		for i := range n {
			if size := magnitude(values[offset+i*n+i]); usableScale(size) {
				logs += math.Log(size)
				count++
			}
		}
	}
	return math.Exp(logs / float64(max(count, 1)))
}
