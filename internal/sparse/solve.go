package sparse

import (
	"runtime"
	"slices"

	"spacar/internal/kernel"
)

// smallPanel is the number of entries up to which plain loops beat the kernels on one vector.
const smallPanel = 100

// Solve replaces x, row-major Size x k, by A^-1 x for the matrix factored last. The result does not
// depend on the number of threads.
func (f *LDL[T]) Solve(x []T, k int) {
	switch {
	case k == 0 || f.pattern.Size() == 0:
	case partsOf[T]() == 1:
		f.solveColumns(x, k, k)
	default:
		for column := range k {
			f.solveColumns(x[column:], k, 1)
		}
	}
}

// solveColumns solves for the first columns of x, whose rows are ldx apart.
func (f *LDL[T]) solveColumns(x []T, ldx, columns int) {
	_ = x[(f.pattern.Size()-1)*ldx+columns-1] // fail here rather than on another goroutine
	trunk, main, side := f.pattern.trunk, &f.sweepers[0], &f.sweepers[1]
	main.prepare(f, 0, x, ldx, columns)
	main.load(trunk)
	branched := f.pattern.branches[1] != nil
	if branched {
		// The second branch sums its updates of the trunk apart from the first.
		side.prepare(f, 1, x, ldx, columns)
		for _, s := range trunk {
			clear(side.rows(s))
		}
		f.onBothBranches(main.startBranch, side.startBranch)
		for _, s := range trunk {
			sum := main.rows(s)
			for i, v := range side.rows(s) {
				sum[i] += v
			}
		}
	}
	main.sweepForward(trunk)
	main.sweepBackward(trunk)
	if branched {
		for _, s := range trunk {
			copy(side.rows(s), main.rows(s))
		}
		f.onBothBranches(main.finishBranch, side.finishBranch)
	}
	main.store(trunk)
	main.x, side.x = nil, nil
}

func (f *LDL[T]) onBothBranches(first, second func()) {
	f.sweeping.Add(2)
	if runtime.GOMAXPROCS(0) == 1 {
		first()
		second()
		return
	}
	// The newest goroutine is kept for this thread; only an older one is free for another at once.
	go second()
	go first()
	f.sweeping.Wait()
}

// sweeper substitutes through a part of the panels.
type sweeper[T Scalar] struct {
	factor       *LDL[T]
	x            []T // the caller's
	ldx, columns int
	y            []T       // x in elimination order
	stride       int       // of y: 1, or columns padded to whole lanes
	gathered     []float64 // the rows of y under one panel
	product      kernel.Product

	// The two sweeps of a branch are bound once, so that starting them allocates nothing.
	startBranch, finishBranch func()
}

func (s *sweeper[T]) prepare(f *LDL[T], branch int, x []T, ldx, columns int) {
	if s.factor == nil {
		s.bind(f, f.pattern.branches[branch])
	}
	s.x, s.ldx, s.columns, s.stride = x, ldx, columns, 1
	if columns > 1 {
		s.stride = (columns + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes
	}
	if n := f.pattern.Size() * s.stride; len(s.y) < n {
		s.y, s.gathered = make([]T, n), make([]float64, f.pattern.maxHeight*s.stride)
	}
}

func (s *sweeper[T]) bind(f *LDL[T], branch []span) {
	s.factor = f
	s.startBranch = func() {
		s.load(branch)
		s.sweepForward(branch)
		f.sweeping.Done()
	}
	s.finishBranch = func() {
		s.sweepBackward(branch)
		s.store(branch)
		f.sweeping.Done()
	}
}

func (l *layout) columnsOf(s span) (from, to int) {
	last := &l.panels[s.to-1]
	return l.panels[s.from].first, last.first + last.width
}

func (s *sweeper[T]) rows(panels span) []T {
	from, to := s.factor.pattern.columnsOf(panels)
	return s.y[from*s.stride : to*s.stride]
}

func (s *sweeper[T]) load(spans []span) {
	for _, panels := range spans {
		from, to := s.factor.pattern.columnsOf(panels)
		x, y, unknowns := s.x, s.rows(panels), s.factor.pattern.unknown[from:to]
		if s.stride == 1 {
			for i, u := range unknowns {
				y[i] = x[int(u)*s.ldx]
			}
			continue
		}
		if s.stride > s.columns {
			clear(y)
		}
		for i, u := range unknowns {
			copy(y[i*s.stride:], x[int(u)*s.ldx:][:s.columns])
		}
	}
}

func (s *sweeper[T]) store(spans []span) {
	for _, panels := range spans {
		from, to := s.factor.pattern.columnsOf(panels)
		x, y, unknowns := s.x, s.rows(panels), s.factor.pattern.unknown[from:to]
		if s.stride == 1 {
			for i, u := range unknowns {
				x[int(u)*s.ldx] = y[i]
			}
			continue
		}
		for i, u := range unknowns {
			copy(x[int(u)*s.ldx:][:s.columns], y[i*s.stride:])
		}
	}
}

func (s *sweeper[T]) usesKernels(l []T) bool {
	return partsOf[T]() == 1 && (s.stride > 1 || len(l) > smallPanel)
}

// sweepForward applies (L D)^-1 for the given panels.
func (s *sweeper[T]) sweepForward(spans []span) {
	f := s.factor
	for _, panels := range spans {
		for i := panels.from; i < panels.to; i++ {
			panel := &f.pattern.panels[i]
			if l := f.l[panel.offset:panel.end()]; s.usesKernels(l) {
				s.forward(panel, asFloats(l), asFloats(s.y), s.stride)
			} else {
				forwardTriangle(panel.width, l, panel.width, s.y[panel.first:])
				forwardBelow(panel, l, s.y)
			}
			scaleRows(s.y[panel.first*s.stride:], f.inverseD[panel.first:][:panel.width], s.stride)
		}
	}
}

// sweepBackward applies L^-T for the given panels.
func (s *sweeper[T]) sweepBackward(spans []span) {
	f := s.factor
	for _, panels := range slices.Backward(spans) {
		for i := panels.to - 1; i >= panels.from; i-- {
			panel := &f.pattern.panels[i]
			if l := f.l[panel.offset:panel.end()]; s.usesKernels(l) {
				s.backward(panel, asFloats(l), asFloats(s.y), s.stride)
			} else {
				backwardBelow(panel, l, s.y)
				backwardTriangle(panel.width, l, panel.width, s.y[panel.first:])
			}
		}
	}
}

func scaleRows[T Scalar](y, factors []T, stride int) {
	if stride == 1 {
		for i, factor := range factors {
			y[i] *= factor
		}
		return
	}
	for i, factor := range factors {
		for j := i * stride; j < (i+1)*stride; j += kernel.Lanes {
			v := (*[kernel.Lanes]T)(y[j:])
			v[0], v[1], v[2], v[3] = v[0]*factor, v[1]*factor, v[2]*factor, v[3]*factor
		}
	}
}
