package output

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/eigen"
	"spacar/internal/vec"
)

// bucklingCompared is how many of the lowest factors are compared. The highest
// are set by the noise in G0.
const bucklingCompared = 3

// A spectrumError says that matrices were read and have no eigenvalues to compare.
type spectrumError struct{ error }

// compareDerived compares what follows from the matrices of the .sbm files. A
// soft mode can be far off while K0 agrees to its largest entry.
func (c *comparison) compareDerived(a, b *File, states int, comparable []string) error {
	for _, name := range []string{"M0", "K0", "N0", "G0"} {
		if !slices.Contains(comparable, name) {
			return nil
		}
	}
	stiffness := []string{"K0", "G0"}
	if c.rules.mode == 3 {
		if err := c.compare(extMatrix, "N0+G0", states, sumsOf(a, b, "N0", "G0")); err != nil {
			return err
		}
		if len(c.rules.warping) == 0 {
			stiffness = append(stiffness, "N0")
		}
	}
	err := c.compareSpectra("frequencies", states, sumsOf(a, b, stiffness...), sumsOf(a, b, "M0"), frequenciesOf)
	if err != nil || c.rules.mode != 8 {
		return err
	}
	return c.compareSpectra("buckling", states, sumsOf(a, b, "K0"), sumsOf(a, b, "G0"), bucklingFactorsOf)
}

func (c *comparison) compareSpectra(name string, states int, left, right pairReader, solve func(k, b *mat.Dense) ([]float64, error)) error {
	spectrum := func(k, b Record) (Record, error) {
		switch {
		case k.Type != TypeReal || !k.sameShape(b) || k.Rows != k.Cols:
			return Record{}, errors.New("the matrices are not square and alike")
		case !vec.Finite(k.Reals...) || !vec.Finite(b.Reals...):
			return Record{}, errors.New("the matrices hold NaN or infinity")
		case k.Rows == 0:
			return Reals(name, 0, 1, nil), nil
		}
		values, err := solve(mat.NewDense(k.Rows, k.Cols, k.Reals), mat.NewDense(b.Rows, b.Cols, b.Reals))
		return Reals(name, len(values), 1, values), err
	}
	err := c.compare(extMatrix, name, states, func(state int) (a, b Record, err error) {
		leftA, leftB, errLeft := left(state)
		rightA, rightB, errRight := right(state)
		if err = errors.Join(errLeft, errRight); err != nil {
			return a, b, err
		}
		if a, err = spectrum(leftA, rightA); err == nil {
			b, err = spectrum(leftB, rightB)
		}
		if err != nil {
			err = spectrumError{err}
		}
		return a, b, err
	})
	if none := (spectrumError{}); errors.As(err, &none) {
		c.leaveOut(extMatrix, name, none.Error())
		return nil
	}
	return err
}

// frequenciesOf gives them in Hz, negative for an unstable mode.
func frequenciesOf(k, m *mat.Dense) ([]float64, error) {
	modes, err := eigen.Matrices(k, m)
	hz := make([]float64, len(modes.Values))
	for i, v := range modes.Values {
		hz[i] = math.Copysign(math.Sqrt(cmplx.Abs(v)), real(v)) / (2 * math.Pi)
	}
	return hz, err
}

func bucklingFactorsOf(k, g *mat.Dense) ([]float64, error) {
	g.Scale(-1, g)
	modes, err := eigen.MatricesBuckling(k, g)
	least := math.Inf(1)
	for _, v := range modes.Values {
		least = min(least, cmplx.Abs(v))
	}
	var factors []float64
	for _, v := range modes.Values {
		// Far above the least, a factor may be the inverse of round-off.
		if size := cmplx.Abs(v); size <= 1e8*least && len(factors) < bucklingCompared {
			factors = append(factors, math.Copysign(size, real(v)))
		}
	}
	return factors, err
}
