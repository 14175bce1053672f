package eigen

import (
	"math"
	"slices"

	"spacar/internal/vec"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

const (
	// level is the range of sizes accepted from one projected matrix. Smaller
	// directions are projected anew, where larger ones no longer drown them.
	level = 1e-5
	// stiffnessNoise and massNoise are the round-off in xᵀKx and xᵀBx, relative to their terms.
	stiffnessNoise = 4e-15
	massNoise      = 1e-13
	// factoredNoise takes the place of stiffnessNoise where no part of K is assembled.
	factoredNoise = 1e-19
	// leak is the share of a squared norm that round-off in a vector can carry.
	leak = 1e-28
)

// form is the quadratic form xᵀAx on the vectors x = basis y.
type form struct {
	*workspace
	mul   operator
	basis block
	noise float64
	// origin is the size of the form on each basis vector. A combination in which
	// they cancel keeps a leak of it.
	origin []float64
	peak   float64 // the greatest origin of a basis vector scaled to length 1
}

func newForm(w *workspace, mul operator, basis block, lengths []float64, noise float64) *form {
	f := &form{workspace: w, mul: mul, basis: basis, noise: noise, origin: w.terms(mul, basis)}
	for j, size := range f.origin {
		if lengths[j] > 0 {
			f.peak = max(f.peak, size/lengths[j])
		}
	}
	return f
}

// sizes returns for each column of x = basis y the size that noise is relative to.
func (f *form) sizes(x, y block) []float64 {
	return f.addLeaks(f.terms(f.mul, x), y)
}

func (f *form) addLeaks(sizes []float64, y block) []float64 {
	for i, origin := range f.origin {
		for j, v := range y.row(i) {
			sizes[j] += leak / f.noise * origin * v * v
		}
	}
	return sizes
}

// between returns the matrix of an operator between two sets of combinations.
func (f *form) between(left block, mul operator, right block) block {
	x := f.times(f.basis, right)
	defer f.release(x)
	return left.inner(f.bilinear(f.basis, mul, x))
}

// project returns xᵀAx.
func (f *form) project(x block) block {
	gram := f.bilinear(x, f.mul, x)
	gram.symmetrize()
	return gram
}

// measure returns the form on the combinations y, and their sizes. With whole, y is the identity.
func (f *form) measure(y block, whole bool) (gram block, sizes []float64) {
	if whole {
		return f.project(f.basis), f.addLeaks(slices.Clone(f.origin), y)
	}
	x := f.times(f.basis, y)
	defer f.release(x)
	return f.project(x), f.sizes(x, y)
}

// split recombines the columns of y into ones that are orthogonal in the form,
// with the value signs[j] = ±1 in it, and ones on which it vanishes.
func (f *form) split(y block) (unit block, signs []float64, null block, err error) {
	unit = newBlock(y.rows, 0)
	for whole := slices.Equal(y.data, identity(y.rows).data); y.cols > 0; whole = false {
		if unit.cols > 0 {
			overlap := f.between(unit, f.mul, y)
			overlap.scaleRows(signs)
			y.addProduct(-1, unit, overlap)
		}
		gram, sizes := f.measure(y, whole)
		scale := inverseRoots(sizes)
		gram.scaleRows(scale)
		gram.scaleColumns(scale)
		if !vec.Finite(gram.data...) {
			return unit, signs, y, errNotFinite
		}
		top := vec.Largest(gram.data)
		if top <= f.noise {
			break
		}
		least := max(level*top, f.noise)
		large, small, ok := splitDefinite(gram, least)
		for range large.cols {
			signs = append(signs, 1)
		}
		if !ok {
			values, vectors, err := symmetricEigen(gram)
			if err != nil {
				return unit, signs, y, err
			}
			pass, fail := partition(len(values), func(j int) bool { return math.Abs(values[j]) >= least/2 })
			small = vectors.pick(fail)
			vectors.scaleColumns(inverseRoots(values))
			large = vectors.pick(pass)
			for _, j := range pass {
				signs = append(signs, math.Copysign(1, values[j]))
			}
		}
		large.scaleRows(scale)
		small.scaleRows(scale)
		unit, y = unit.join(y.times(large)), y.times(small)
	}
	return unit, signs, y, nil
}

// splitDefinite is one level of split by Cholesky's method with pivots over
// least. It fails where the matrix is too indefinite for that to be stable.
func splitDefinite(gram block, least float64) (large, small block, ok bool) {
	var impl gonum.Implementation
	n, u := gram.rows, gram.clone()
	order := make([]int, n)
	rank, _ := impl.Dpstrf(blas.Upper, n, u.data, n, order, least, make([]float64, 2*n))
	if rank == 0 || u.data[0]*u.data[0] < least {
		return large, small, false
	}
	for i := range n {
		row := u.row(i)
		clear(row[:i])
		if i >= rank {
			clear(row)
			row[i] = 1
		} else if vec.Largest(row) > 2*row[i] {
			return large, small, false
		}
	}
	impl.Dtrtri(blas.Upper, blas.NonUnit, n, u.data, n)
	inverse := newBlock(n, n)
	for i, to := range order {
		copy(inverse.row(to), u.row(i))
	}
	first, rest := partition(n, func(j int) bool { return j < rank })
	return inverse.pick(first), inverse.pick(rest), true
}

// diagonalize rotates the columns of y until they are orthogonal in the form.
// Each value of the form is then accurate relative to itself, not to the greatest.
func (f *form) diagonalize(y block) (block, error) {
	done := newBlock(y.rows, 0)
	var inverses []float64
	for y.cols > 0 {
		if done.cols > 0 {
			// Remove the traces of larger modes. A large overlap is one of round-off with round-off.
			overlap := f.between(done, f.mul, y)
			overlap.scaleRows(inverses)
			for i, v := range overlap.data {
				if !(math.Abs(v) < 1e-6) {
					overlap.data[i] = 0
				}
			}
			y.addProduct(-1, done, overlap)
		}
		x := f.times(f.basis, y)
		values, vectors, err := symmetricEigen(f.project(x))
		f.release(x)
		if err != nil {
			return done, err
		}
		least := level * vec.Largest(values)
		pass, fail := partition(len(values), func(j int) bool { return math.Abs(values[j]) >= least })
		for _, j := range pass {
			inverses = append(inverses, 1/values[j])
		}
		done, y = done.join(y.times(vectors.pick(pass))), y.times(vectors.pick(fail))
	}
	return done, nil
}
