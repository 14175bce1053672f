// Package kernel holds the dense row-major kernels under the sparse factorization and the eigensolver.
package kernel

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
)

// Gemm sets the m x n matrix C to alpha op(A) op(B) + beta C.
func Gemm(transA, transB bool, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if m == 0 || n == 0 {
		return
	}
	op := map[bool]blas.Transpose{false: blas.NoTrans, true: blas.Trans}
	if k == 0 {
		gonum.Implementation{}.Dgemm(blas.NoTrans, blas.NoTrans, m, n, 1, 0, make([]float64, m), 1, make([]float64, n), n, beta, c, ldc)
		return
	}
	gonum.Implementation{}.Dgemm(op[transA], op[transB], m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
}
