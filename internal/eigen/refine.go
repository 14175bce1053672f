package eigen

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

const (
	// agreement between a value of the factored matrix and the Rayleigh quotient of
	// its vector, which has about the square of that for its error.
	agreement = 1e-7
	// settled is the relative change of a value at which refinement ends.
	settled        = 1e-10
	maxRefinements = 40
	// farShift is the distance to the shift, relative to a value, at which the shift has
	// too few of its digits left. Refinement may yet supply them, but is soon given up.
	farShift       = 100
	farRefinements = 6
)

var errUnsettled = errors.New("the eigenvalues do not settle, because the model is too ill-conditioned; use fewer elements, or make the stiffest deformations rigid")

// ritzModes returns the first n modes in the span of a basis; in buckling, of the given sign.
func (s *search) ritzModes(p problem, basis block, n int, sign float64) ([]mode, error) {
	if basis.cols == 0 {
		return nil, nil
	}
	modes, _, err := p.solve(basis)
	if s.buckling {
		modes = slices.DeleteFunc(modes, func(m mode) bool { return real(m.value)*sign <= 0 })
	}
	return modes[:min(n, len(modes))], err
}

// polish merges modes with new Ritz pairs of the factored matrix, by Rayleigh-Ritz
// with the accurate K. It refines them if the two matrices disagree. If they need
// a nearer shift it leaves them out, and next is an upper bound on the lowest; else +Inf.
func (s *search) polish(known []mode, values []float64, x block, sign float64) (modes []mode, next float64, err error) {
	next = math.Inf(1)
	if len(values) == 0 {
		return known, next, nil
	}
	expected := slices.Clone(values)
	for _, m := range known {
		expected = append(expected, real(m.value))
	}
	slices.Sort(expected)
	symmetric := s.problem
	symmetric.skewK = nil
	basis := s.join(s.vectors(x.rows, known), x)
	modes, err = s.ritzModes(symmetric, basis, len(expected), sign)
	s.release(basis)
	if err != nil {
		return nil, next, err
	}
	agree := len(modes) == len(expected)
	for j, m := range modes {
		tolerance := agreement * m.raw
		if m.value == 0 {
			tolerance = max(agreement*cmplx.Abs(modes[len(modes)-1].value), 1e-13*m.terms)
		}
		agree = agree && math.Abs(real(m.value)-expected[j]) <= tolerance
	}
	far := slices.IndexFunc(modes, func(m mode) bool { return m.value != 0 && real(m.value)-s.shift > farShift*m.raw })
	if far < 0 {
		if !agree {
			modes, err = s.refine(symmetric, modes, len(modes), sign, maxRefinements)
		}
		return modes, next, err
	}
	refined, err := s.refine(symmetric, modes, len(modes), sign, farRefinements)
	if !errors.Is(err, errUnsettled) {
		return refined, next, err
	}
	for j, m := range modes {
		if j >= len(known) || real(m.value) < real(known[j].value)-s.margin(known[j]) {
			return known, real(m.value), nil
		}
	}
	return known, next, nil
}

// refine widens the span of the modes by their residuals, solved with the present
// factorization (Davidson, 1975), until the first n values settle.
func (s *search) refine(p problem, modes []mode, n int, sign float64, rounds int) ([]mode, error) {
	if len(modes) == 0 {
		return nil, nil
	}
	size, count := s.pencil.Size(), len(modes)
	span := &krylov{workspace: s.workspace}
	var basis block
	defer func() {
		span.truncate(0)
		s.release(basis)
	}()
	previous, calm := 0.0, 0
	for range rounds {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		x, residual := p.residuals(size, modes)
		if span.count == 0 || span.count+x.cols > 5*(count+1) {
			span.truncate(0)
			s.release(basis)
			basis = s.copyOf(x)
			e, err := span.extend(s.copyOf(x), 0, 1e-13)
			if err != nil {
				return nil, err
			}
			span.push(e.w, e.mw)
		}
		s.release(x)
		e, err := span.extend(s.solve(residual), 0, 1e-7)
		if err != nil {
			return nil, err
		}

		// Normalizing magnifies errors in the constraints, which Rayleigh-Ritz would
		// exploit.
		if e, err = span.extend(s.constrain(e.w), 0, 1e-3); err != nil {
			return nil, err
		}
		span.push(e.w, e.mw)
		basis = s.join(basis, s.copyOf(e.w))

		better, err := s.ritzModes(p, basis, count, sign)
		if err != nil {
			return nil, err
		}
		// A small step may be a slow crawl, unless it is much less than the one before,
		// or stays at the level of the noise in the products.
		step := change(modes, better, n)
		if calm++; step > settled {
			calm = 0
		}
		if step <= settled/100 || calm > 0 && step <= previous/3 || calm == 4 {
			return better, nil
		}
		modes, previous = better, step
	}
	return nil, errUnsettled
}

// residuals returns real vectors that span the modes, and K x - value * B x for them.
func (p problem) residuals(size int, modes []mode) (x, residual block) {
	var columns [][]float64
	var owners []mode
	for j, m := range modes {
		if m.im == nil {
			columns, owners = append(columns, m.re), append(owners, m)
		} else if j == 0 || modes[j-1].value != cmplx.Conj(m.value) {
			columns, owners = append(columns, m.re, m.im), append(owners, m)
		}
	}
	values, j := newBlock(len(columns), len(columns)), 0
	for _, m := range owners {
		values.row(j)[j] = real(m.value)
		if j++; m.im != nil {
			values.row(j)[j], values.row(j)[j-1], values.row(j - 1)[j] = real(m.value), -imag(m.value), imag(m.value)
			j++
		}
	}
	x = p.take(size, len(columns)).setColumns(columns)
	residual = p.apply(p.k.plus(1, p.skewK), x)
	inertia := p.apply(p.b, x)
	residual.addProduct(-1, inertia, values)
	p.release(inertia)
	return x, residual
}

// change returns the greatest relative change among the first n values.
func change(before, after []mode, n int) float64 {
	if len(before) != len(after) || len(after) == 0 {
		return math.Inf(1)
	}
	worst := 0.0
	for j, m := range after[:min(n, len(after))] {
		if m.value == 0 && before[j].value == 0 {
			continue
		}
		// Conjugates may swap places. Near a critical load a value is the small
		// difference of two stiffnesses of the size of its neighbours.
		old := before[j].value
		step := math.Hypot(real(m.value)-real(old), math.Abs(imag(m.value))-math.Abs(imag(old)))
		worst = max(worst, step/(m.raw+1e-4*after[min(j+1, len(after)-1)].raw))
	}
	return worst
}
