package eigen

import (
	"math"
	"slices"

	"spacar/internal/vec"
)

const (
	// converged is the relative residual of an accepted Ritz pair; its square is the error of the value.
	converged = 1e-7
	// convergedAsBasis serves a Definite pencil, whose modes only span a reduction.
	convergedAsBasis = 1e-5
	// spread is the range of 1/(value - shift) accepted from one shift.
	spread = 1e6
	// breakdown is the share of a new vector under which it is round-off.
	breakdown = 1e-11
	// cycles is the number of times the basis fills before a nearer shift is the cheaper way on.
	cycles = 3
	// batch is the most values sought from one shift.
	batch = 48
)

// harvest is the result of the Lanczos iteration at one shift.
type harvest struct {
	values   []float64 // converged, ascending from the shift
	vectors  block
	next     float64 // an upper bound on the value after them, or +Inf
	dominant float64 // the greatest 1/|value - shift|

	negativeValue  []float64 // in buckling, the first negative value if it converged
	negativeVector block
}

// lanczos is the thick-restart block Lanczos iteration (Wu and Simon, 2000) for
// the greatest eigenvalues theta = 1/(value - shift) of (K - shift*B)⁻¹B, in the
// complement of the modes already found.
type lanczos struct {
	*search
	basis     *krylov
	locked    int   // leading basis vectors that are found modes
	projected block // upper triangle of the operator on the basis vectors after those
	last      extension
	width     int
	tolerance float64
	lockedTop float64 // the greatest |theta| of a found mode

	theta    []float64 // descending
	ritz     block
	residual []float64
}

// iterate seeks the want values next above the shift, with blocks of the given width.
func (s *search) iterate(want, width int, negative bool) (harvest, error) {
	want = min(want, batch)
	room := min(4*want+12*width, s.pencil.Size()+width)
	l := &lanczos{search: s, locked: len(s.found), projected: newBlock(room, room), width: width, tolerance: converged}
	if s.definite {
		l.tolerance = convergedAsBasis
	}
	l.basis = &krylov{workspace: s.workspace, metric: s.metric, lean: s.definite}
	defer l.basis.truncate(0)
	x := s.vectors(s.pencil.Size(), s.found)
	mx := s.apply(s.metric, x)
	scale := inverseRoots(x.dots(mx))
	x.scaleColumns(scale)
	mx.scaleColumns(scale)
	l.basis.push(x, mx)
	for _, m := range s.found {
		l.lockedTop = max(l.lockedTop, 1/math.Abs(real(m.value)-s.shift))
	}

	for cycle, wait, recent := 1, 0, 0; ; wait-- {
		if err := s.ctx.Err(); err != nil {
			return harvest{}, err
		}
		if l.last.w.cols == 0 {
			if err := l.seed(); err != nil {
				return harvest{}, err
			}
		}
		exhausted := l.last.w.cols == 0
		if !exhausted {
			first := l.basis.count
			if err := l.step(recent); err != nil {
				return harvest{}, err
			}
			recent = first
		}
		used := l.basis.count - l.locked
		full := used+width > room
		due := used >= 3*want+2*width && wait <= 0 || l.last.w.cols == 0 && used >= want
		if !exhausted && !full && !due {
			continue
		}
		if err := l.analyse(); err != nil {
			return harvest{}, err
		}
		count, enough := l.accepted(want)
		lowest := used - 1
		pending := negative && used > 0 && l.theta[lowest] < -1e-3*l.theta[0] && !l.isConverged(lowest)
		outOfReach := count < used && l.theta[count] < l.least()
		if exhausted || enough && !pending || full && (cycle == cycles || (outOfReach || l.crowded(count)) && !pending) {
			return l.harvest(count, negative), nil
		}
		// An analysis costs several steps, so one that is far from done is not soon repeated.
		if wait = 2 + want/12; used >= want && l.residual[want-1] > 1e-3*math.Abs(l.theta[want-1]) {
			wait *= 3
		}
		if full {
			l.restart(want+2*width, negative)
			cycle, recent = cycle+1, 0
		}
	}
}

// seed starts a new sequence from random vectors, mapped into the range of the operator.
func (l *lanczos) seed() (err error) {
	w := l.randomBlock(l.width)
	defer l.release(w)
	l.last, err = l.follow(l.apply(l.b, w), 0)
	l.last.r = newBlock(l.last.w.cols, 0)
	return err
}

// step adds the last block to the basis and finds the next.
func (l *lanczos) step(recent int) (err error) {
	first := l.basis.count - l.locked
	var force block
	if l.massMetric {
		force = l.copyOf(l.last.mw)
	} else {
		force = l.apply(l.b, l.last.w)
	}
	l.basis.push(l.last.w, l.last.mw)
	if l.last, err = l.follow(force, recent); err != nil {
		return err
	}
	for i := range l.basis.count - l.locked {
		copy(l.projected.row(i)[first:], l.last.h.row(l.locked+i))
	}
	return nil
}

// follow decomposes the response to a force, which it releases, into the basis and a new block.
func (l *lanczos) follow(force block, recent int) (extension, error) {
	e, err := l.basis.extend(l.solve(force), recent, breakdown)
	if err != nil || l.massMetric || l.pencil.Freedom() == l.pencil.Size() {
		return e, err
	}
	// The recurrence magnifies errors in the constraints, and off the constrained
	// space the operator is symmetric in the mass only.
	l.release(e.mw)
	clean, err := l.basis.extend(l.constrain(e.w), l.basis.count, 1e-3)
	if err != nil {
		return e, err
	}
	e.h.addProduct(1, clean.h, e.r)
	return extension{w: clean.w, mw: clean.mw, h: e.h, r: clean.r.times(e.r)}, nil
}

// analyse finds the Ritz pairs and their residuals.
func (l *lanczos) analyse() error {
	n := l.basis.count - l.locked
	t := newBlock(n, n)
	for i := range n {
		for j := i; j < n; j++ {
			t.row(i)[j] = -l.projected.row(i)[j]
		}
	}
	var err error
	if l.theta, l.ritz, err = symmetricEigen(t); err != nil {
		return err
	}
	tail := l.last.r.cols
	r := l.last.r.times(block{tail, n, l.ritz.data[(n-tail)*n:]})
	l.residual = r.dots(r)
	for j := range n {
		l.theta[j], l.residual[j] = -l.theta[j], math.Sqrt(l.residual[j])
	}
	return nil
}

func (l *lanczos) dominant() float64 { return max(l.lockedTop, vec.Largest(l.theta)) }

// floor is the least |theta| that can be accepted.
func (l *lanczos) floor() float64 { return max(l.dominant()/spread, 1/(l.limit-l.shift)) }

// least is the floor for wanted values. Refinement would crawl beside much larger
// negative ones, which a shift nearer the wanted values makes small.
func (l *lanczos) least() float64 {
	if !l.buckling || len(l.theta) == 0 {
		return l.floor()
	}
	return max(l.floor(), -slices.Min(l.theta)/100)
}

func (l *lanczos) isConverged(j int) bool {
	size := math.Abs(l.theta[j])
	return size > l.floor() && l.residual[j] <= l.tolerance*size
}

// accepted counts the leading converged pairs, and reports whether they are the
// wanted ones with their close neighbours, which the inertia count would include.
func (l *lanczos) accepted(want int) (count int, enough bool) {
	least := l.least()
	for count < len(l.theta) && l.theta[count] > least && l.isConverged(count) {
		count++
	}
	if count < want {
		return count, false
	}
	near := func(j int) bool {
		return j < len(l.theta) && j < want+2*l.width && l.theta[j] > (1-1e-3)*l.theta[want-1]
	}
	end := want
	for near(end) {
		end++
	}
	return min(count, end), count >= end
}

// crowded reports whether the values from the j-th on lie so close that a nearer shift parts them sooner.
func (l *lanczos) crowded(j int) bool {
	return j+l.width < len(l.theta) && l.theta[j+l.width] > 0.95*l.theta[j]
}

// restart shrinks the basis to the leading Ritz vectors.
func (l *lanczos) restart(keep int, negative bool) {
	n := len(l.theta)
	keep = min(keep, n-3*l.width)
	kept, _ := partition(n, func(j int) bool { return j < keep || j >= n-l.width && (negative || l.theta[j] < -l.theta[0]) })
	var panels []panel
	for group := range slices.Chunk(kept, l.width) {
		s := l.ritz.pick(group)
		panels = append(panels, panel{q: l.combine(s, false), mq: l.combine(s, true)})
	}
	l.basis.truncate(l.locked)
	for _, p := range panels {
		l.basis.push(p.q, p.mq)
	}
	clear(l.projected.data)
	for i, j := range kept {
		l.projected.row(i)[i] = l.theta[j]
	}
}

func (l *lanczos) combine(s block, weighted bool) block {
	return l.basis.combine(l.pencil.Size(), l.locked, s, weighted)
}

func (l *lanczos) harvest(count int, negative bool) harvest {
	h := harvest{next: math.Inf(1), dominant: l.dominant()}
	n := len(l.theta)
	leading, _ := partition(count, func(int) bool { return true })
	if l.definite {
		// Narrow blocks fit the storage that the iteration has released.
		for group := range slices.Chunk(leading, l.width) {
			l.adopt(l.pairs(group))
		}
	} else {
		h.values, h.vectors = l.pairs(leading)
	}
	if count < n && l.theta[count] > max(breakdown*h.dominant, 1/(l.limit-l.shift)) {
		h.next = l.shift + 1/l.theta[count]
	}
	if negative && n > 0 && slices.Min(l.theta) < 0 && l.isConverged(n-1) {
		h.negativeValue, h.negativeVector = l.pairs([]int{n - 1})
	}
	return h
}

// pairs returns the chosen Ritz pairs. One more application of the operator clears
// the vectors of what the metric does not see: massless motion and broken constraints.
func (l *lanczos) pairs(chosen []int) ([]float64, block) {
	values, s := make([]float64, len(chosen)), l.ritz.pick(chosen)
	for k, j := range chosen {
		values[k] = 1 / l.theta[j]
	}
	s.scaleColumns(values)
	for k := range values {
		values[k] += l.shift
	}
	x := l.combine(s, l.massMetric)
	if l.massMetric {
		return values, l.solve(x)
	}
	defer l.release(x)
	return values, l.solve(l.apply(l.b, x))
}
