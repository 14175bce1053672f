// Package eigen solves K x = value * B x on a constrained space, for vibration
// (B is the mass) and buckling (B is minus the geometric stiffness). K and B are
// symmetric, but for an optional skew part of K. Round-off is judged against the
// terms of each sum, so results do not depend on the units.
//
// Start at Pencil, which the caller implements: it gives products and factorizations, and no
// matrix. Lowest and Buckling find a few values by shift-invert block Lanczos; search.go places
// the shifts, and lanczos.go iterates at one. All and AllBuckling find every value by the dense
// solver in dense.go, and Matrices and MatricesBuckling do so for matrices that are at hand.
package eigen

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// Pencil is the pair K, B on a constrained space. Blocks of k vectors are
// row-major, Size x k. The products overwrite dst, and must also accept vectors
// that violate the constraints.
type Pencil interface {
	// Size is the length of a vector.
	Size() int
	// Freedom is the dimension of the constrained space.
	Freedom() int
	// Factor factors K - shift*B. It returns the number of its negative eigenvalues
	// on the constrained space, and the least relative pivot.
	Factor(shift float64) (below int, smallest float64)
	// Solve applies the inverse of the matrix factored last, in place. The result
	// satisfies the constraints to round-off.
	Solve(x []float64, k int)
	// MulK is in factored form, so that xᵀKx is accurate however ill-conditioned K is.
	MulK(dst, x []float64, k int)
	MulB(dst, x []float64, k int)
	// Typical is a typical |K_ii / B_ii|, near the top of the spectrum.
	Typical() float64
}

// Skewed is a Pencil whose K has a skew-symmetric part, which Factor, Solve and
// MulK leave out. Being part of K, it is not multiplied by a buckling factor.
type Skewed interface {
	MulSkew(dst, x []float64, k int)
}

// Elastic is a Pencil that can tell whether all of MulK is in factored form. Only then
// is a frequency known not to be 0 when it is lost in the round-off of the assembled K.
type Elastic interface {
	WhollyFactored() bool
}

// Spanned is a Pencil that can give the basis that All needs.
type Spanned interface {
	Basis() *mat.Dense
}

// Anchored is a Pencil that can tell whether every motion strains something.
type Anchored interface {
	Anchored() bool
}

// Definite is a Pencil that can tell that K is positive definite, is the very matrix that it factors, and that B is cheap,
// as for a meshed solid. The search then starts at the shift 0, keeps no products with B, and does not polish the modes.
type Definite interface {
	Definite() bool
}

// Modes are eigenvalues with their vectors.
type Modes struct {
	// Values are real, except for the conjugate pairs of flutter.
	Values []complex128
	// Vectors have xᵀBx = 1 in vibration and xᵀKx = 1 in buckling, and their largest
	// element is positive. Of a complex vector this is the real part, at its largest.
	Vectors [][]float64
	// NegativeMass counts the directions left out for their negative mass. Lowest
	// counts them only if it comes upon one.
	NegativeMass int
}

// ErrSingular reports a buckling problem whose K is singular or indefinite.
var ErrSingular = errors.New("the stiffness matrix is singular or indefinite to round-off, so no buckling factors are found: look for a motion that nothing resists, or for thousands of elements in a row")

var (
	errNotFinite = errors.New("the matrices of the eigenvalue problem hold values that are not finite")
	errDense     = errors.New("the dense eigenvalue iteration did not converge")
	errCoupled   = errors.New("a motion with neither mass nor stiffness is coupled to the others by the loads; give it a mass or fix it")
)

// All returns every vibration mode, ascending. The columns of basis span the
// constrained space and are well conditioned; nil stands for none. Values that
// are round-off are exactly 0, and massless directions give no value.
func All(p Pencil, basis *mat.Dense) (Modes, error) { return all(p, basis, false) }

// AllBuckling returns every finite buckling factor: the positive ones ascending,
// then the negative ones by ascending magnitude. Factors over 1e11 times the
// least in magnitude count as infinite.
func AllBuckling(p Pencil, basis *mat.Dense) (Modes, error) { return all(p, basis, true) }

// Matrices is All for a dense k, which may be unsymmetric, and a symmetric m.
func Matrices(k, m *mat.Dense) (Modes, error) { return matrices(k, m, false) }

// MatricesBuckling is AllBuckling for dense matrices, which may be unsymmetric.
func MatricesBuckling(k, b *mat.Dense) (Modes, error) { return matrices(k, b, true) }

func all(p Pencil, basis *mat.Dense, buckling bool) (Modes, error) {
	if basis == nil || basis.IsEmpty() {
		return Modes{}, nil
	}
	if rows, _ := basis.Dims(); rows != p.Size() {
		return Modes{}, fmt.Errorf("the basis has %d rows for vectors of length %d", rows, p.Size())
	}
	modes, negative, err := newProblem(p, buckling).solve(fromDense(basis))
	return export(modes, negative), err
}

func matrices(k, b *mat.Dense, buckling bool) (Modes, error) {
	if k == nil || k.IsEmpty() {
		return Modes{}, nil
	}
	n, cols := k.Dims()
	if b == nil || cols != n || b.RawMatrix().Rows != n || b.RawMatrix().Cols != n {
		return Modes{}, errors.New("the matrices of the eigenvalue problem are not square and of one size")
	}
	p := problem{workspace: new(workspace), noise: stiffnessNoise, buckling: buckling, assembled: true}
	p.k, p.skewK = parts(k)
	p.b, p.skewB = parts(b)
	if !buckling {
		p.skewB = nil
	}
	modes, negative, err := p.solve(identity(n))
	return export(modes, negative), err
}

// parts splits a matrix into its symmetric and its skew part; the latter is nil if it is round-off.
func parts(a *mat.Dense) (symmetric, skew operator) {
	even := fromDense(a)
	n := even.rows
	odd := newBlock(n, n)
	for i := range n {
		for j := range i {
			upper, lower := a.At(j, i), a.At(i, j)
			mean, half := (lower+upper)/2, (lower-upper)/2
			even.row(i)[j], even.row(j)[i] = mean, mean
			odd.row(i)[j], odd.row(j)[i] = half, -half
			if math.Abs(half) > 1e-14*(math.Abs(mean)+math.Sqrt(math.Abs(a.At(i, i)*a.At(j, j)))) {
				skew = odd.operator()
			}
		}
	}
	return even.operator(), skew
}

func export(modes []mode, negativeMass int) Modes {
	out := Modes{NegativeMass: negativeMass}
	for _, m := range modes {
		peak := 0.0
		for _, v := range m.re {
			if math.Abs(v) > math.Abs(peak)*(1+1e-6) { // of equal peaks the first decides
				peak = v
			}
		}
		if peak < 0 {
			for i := range m.re {
				m.re[i] = -m.re[i]
			}
		}
		out.Values = append(out.Values, m.value)
		out.Vectors = append(out.Vectors, m.re)
	}
	return out
}
