package eigen

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	blockWidth = 4
	// singularPivot is the relative pivot under which a factorization may be singular.
	singularPivot = 1e-13
	// firstShift, times the typical value, lies under the zero values of a free
	// body, yet near enough for the lowest values of a slender one.
	firstShift = -1e-10
	// massRange is how far beyond the typical value frequencies are sought.
	massRange = 1e8
	// searchRange is how far beyond the least buckling factor others are sought.
	searchRange = 1e9
	// maxIdle is the number of rounds in a row that may find nothing.
	maxIdle = 10
	// denseFallback is the freedom up to which all values take a few seconds.
	denseFallback = 1000
)

var errUnproved = errors.New("the count of eigenvalues does not confirm those found, so some may be missing; the model has negative mass or a free motion almost without mass, or is too ill-conditioned: ask for fewer modes, or use fewer elements in a row")

// search finds the lowest values by walking a shift up the spectrum.
type search struct {
	problem
	ctx    context.Context
	pencil Pencil
	random *rand.Rand

	metric     operator // in which the Lanczos operator is symmetric
	massMetric bool
	definite   bool
	typical    float64
	start      float64 // a shift below all values
	base       int     // the negative eigenvalues of the matrix there, which belong to no value
	dead       bool    // some direction has neither mass nor stiffness, so every factorization is singular
	limit      float64 // values beyond it count as infinite
	unit       float64 // in buckling, a shift well under the least factor

	shift    float64 // every value below it has been found
	factored float64 // the shift of the pencil's factorization
	found    []mode  // ascending
	negative []mode  // in buckling
}

// Lowest returns the n algebraically lowest vibration modes, ascending, or as many
// as have mass. Values that are round-off are exactly 0. An inertia count proves
// that no value of the symmetric part was missed; without that proof it takes
// them from All, if the pencil is Spanned and small, and else fails.
func Lowest(ctx context.Context, p Pencil, n int) (Modes, error) {
	if n = min(n, p.Freedom()); n <= 0 {
		return Modes{}, nil
	}
	modes, err := searchLowest(ctx, p, n)
	spanned, ok := p.(Spanned)
	if !ok || p.Freedom() > denseFallback || !errors.Is(err, errUnproved) && !errors.Is(err, errUnsettled) {
		return modes, err
	}
	modes, err = All(p, spanned.Basis())
	n = min(n, len(modes.Values))
	modes.Values, modes.Vectors = modes.Values[:n], modes.Vectors[:n]
	return modes, err
}

func searchLowest(ctx context.Context, p Pencil, n int) (Modes, error) {
	s := newSearch(ctx, p, false)
	// A stiffness so slight takes thousands of elements in a row. In a small model it comes of rounded input.
	if e, ok := p.(Elastic); ok && e.WhollyFactored() && p.Freedom() > denseFallback {
		s.noise = factoredNoise
	}
	s.metric, s.massMetric = s.b, true
	s.limit = massRange * s.typical
	if err := s.startBelow(); err != nil || p.Freedom() == 0 {
		return Modes{}, err
	}
	modes, err := s.lowest(n)
	if err != nil {
		return Modes{}, err
	}
	negativeMass := 0
	if !s.massMetric {
		negativeMass, _ = s.factor(-s.limit)
	}
	return export(modes, negativeMass), nil
}

// Buckling returns the n lowest positive buckling factors, ascending, or as many
// as lie within 1e9 times the least magnitude, with the proof that Lowest gives.
// The first negative factor follows, without that proof, if it converges on the way.
func Buckling(ctx context.Context, p Pencil, n int) (Modes, error) {
	if n = min(n, p.Freedom()); n <= 0 {
		return Modes{}, nil
	}
	s := newSearch(ctx, p, true)
	s.metric, s.limit, s.unit = s.k, factorRange*s.typical, s.typical
	if below, smallest := s.factor(0); below != 0 || !(smallest >= singularPivot) {
		return Modes{}, ErrSingular
	}
	modes, err := s.lowest(n)
	if err != nil {
		return Modes{}, err
	}
	return export(append(modes, s.negative...), 0), nil
}

func newSearch(ctx context.Context, p Pencil, buckling bool) *search {
	s := &search{problem: newProblem(p, buckling), ctx: ctx, pencil: p, random: rand.New(rand.NewPCG(1, 2)), typical: p.Typical()}
	if !(s.typical > 0) || math.IsInf(s.typical, 0) {
		probe := block{p.Size(), 1, irregular(p.Size())}
		if s.typical = s.terms(s.k, probe)[0] / s.terms(s.b, probe)[0]; !(s.typical > 0) || math.IsInf(s.typical, 0) {
			s.typical = 1
		}
	}
	return s
}

func (s *search) factor(shift float64) (below int, smallest float64) {
	s.factored = shift
	return s.pencil.Factor(shift)
}

// solve applies the inverse of K - shift*B to x, in place.
func (s *search) solve(x block) block {
	if x.cols == 0 {
		return x
	}
	if s.factored != s.shift {
		s.factor(s.shift)
	}
	s.pencil.Solve(x.data, x.cols)
	return x
}

// constrain returns x projected on the constrained space, and releases x.
func (s *search) constrain(x block) block {
	if s.pencil.Freedom() == s.pencil.Size() && !s.dead {
		return x
	}
	force := s.apply(s.k, x)
	if s.shift != 0 {
		inertia := s.apply(s.b, x)
		floats.AddScaled(force.data, -s.shift, inertia.data)
		s.release(inertia)
	}
	s.release(x)
	return s.solve(force)
}

// startBelow finds a shift below all values. Massless directions of negative
// stiffness are negative at every shift, so the least count will have to do.
func (s *search) startBelow() error {
	if p, ok := s.pencil.(Definite); ok && p.Definite() {
		s.definite = true
		s.factor(0)
		return nil
	}
	s.base, s.dead = math.MaxInt, true
	shift := firstShift * s.typical
	below, smallest := s.factor(shift)
	if !(smallest >= suspectPivot) {
		if err := s.pinIdleMotions(); err != nil {
			return err
		}
	}
	for clean := 0; shift >= -1e10*s.limit; shift *= 100 {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if s.factored != shift {
			below, smallest = s.factor(shift)
		}
		regular := smallest >= singularPivot
		if !regular && !s.dead && shift < -s.limit { // round-off in B has drowned the massless directions
			break
		}
		if below < s.base || below == s.base && regular && s.dead {
			s.start, s.base, s.dead = shift, below, !regular
		}
		if below == 0 {
			if clean++; regular || clean == 3 {
				break
			}
		}
	}
	if s.base < 0 {
		return errUnproved
	}
	s.shift = s.start
	return nil
}

// lowest returns the first n modes, with the skew part if there is one.
func (s *search) lowest(n int) ([]mode, error) {
	if s.skewK == nil {
		err := s.findAll(n)
		return s.found[:min(n, len(s.found))], err
	}
	// The skew part moves values, so start from more than are wanted.
	if err := s.findAll(min(n+max(4, n/2), s.pencil.Freedom())); err != nil {
		return nil, err
	}
	modes, err := s.refine(s.problem, s.found, n, 1, maxRefinements)
	if err != nil {
		return nil, err
	}
	if s.negative, err = s.refine(s.problem, s.negative, 1, -1, maxRefinements); errors.Is(err, errUnsettled) {
		err = nil
	}
	return modes[:min(n, len(modes))], err
}

// findAll is find, followed where that runs out of values by a search for those of
// masses far below the typical. That far up the count may be one of round-off in
// B, so a search that fails there has found nothing.
func (s *search) findAll(n int) error {
	if err := s.find(n); err != nil || len(s.found) >= n || s.buckling {
		return err
	}
	probe := block{s.pencil.Size(), 1, irregular(s.pencil.Size())}
	force, top := s.k.apply(probe).data, 0.0
	for i, inertia := range s.b.apply(probe).data {
		if inertia != 0 {
			top = max(top, math.Abs(force[i]/inertia))
		}
	}
	if top = min(1e3*top, massRange*massRange*massRange*s.typical); top <= s.limit {
		return nil
	}
	proved, limit := s.found, s.limit
	s.limit = top
	err := s.find(n)
	s.limit = limit
	if err != nil && s.ctx.Err() == nil {
		s.found, err = proved, nil
	}
	return err
}

// find leaves the n lowest modes of the symmetric problem, or all there are, at the head of found.
func (s *search) find(n int) error {
	want, width, asked := n, blockWidth, n
	for round, idle := 0, 0; idle < maxIdle; round++ {
		before := len(s.found)
		h, err := s.gather(want, width, round == 0)
		if err != nil {
			return err
		}
		if idle++; len(s.found) > before {
			idle = 0
		}
		if len(s.found) >= s.pencil.Freedom() {
			return nil
		}
		if len(s.found) >= n && n < asked+batch && s.doubtful() {
			n = len(s.found) + 1
		}
		want = n - len(s.found)
		if want <= 0 {
			if want, err = s.missing(min(asked, len(s.found))); want == 0 || err != nil {
				return err
			}
			want = min(want, max(n, 4*blockWidth))
			width = min((want+blockWidth-1)/blockWidth, 4) * blockWidth
			if idle == 0 {
				continue
			}
		}
		if more, err := s.advance(h.next); !more || err != nil {
			return err
		}
	}
	return errUnproved
}

// doubtful reports whether the values found may be zeros or not, for want of a sure one to compare with.
func (s *search) doubtful() bool {
	return !s.buckling && !slices.ContainsFunc(s.found, s.sure) &&
		slices.ContainsFunc(s.found, func(m mode) bool { return m.raw > surelyZero*m.terms })
}

// adopt adds Ritz pairs to those found, as they are, and releases their vectors.
func (s *search) adopt(values []float64, vectors block) {
	defer s.release(vectors)
	for j, x := range vectors.columns() {
		s.found = append(s.found, mode{value: complex(values[j], 0), re: x, terms: s.typical, raw: values[j]})
	}
	slices.SortStableFunc(s.found, func(a, b mode) int { return cmp.Compare(a.raw, b.raw) })
}

// gather adds to found the modes that converge at the present shift.
func (s *search) gather(want, width int, first bool) (harvest, error) {
	h, err := s.iterate(want, width, first && s.buckling)
	if errors.Is(err, errIndefinite) && s.massMetric && s.base == 0 {
		s.metric, s.massMetric = s.k.plus(-s.start, s.b), false
		h, err = s.iterate(want, width, false)
	}
	if errors.Is(err, errIndefinite) && s.buckling {
		err = ErrSingular
	}
	if err != nil {
		return h, err
	}
	if first && s.buckling {
		if h.dominant > 0 {
			s.limit, s.unit = min(s.limit, searchRange/h.dominant), 0.1/h.dominant
		}
		if s.negative, _, err = s.polish(nil, h.negativeValue, h.negativeVector, -1); err != nil && !errors.Is(err, errUnsettled) {
			return h, err
		}
	}
	if s.definite {
		return h, nil
	}
	var next float64
	if s.found, next, err = s.polish(s.found, h.values, h.vectors, 1); !math.IsInf(next, 1) {
		h.next = next
	}
	return h, err
}
