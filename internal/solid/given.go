package solid

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// givenDigits is the relative error that a matrix may have from being printed.
const givenDigits = 2e-5

// Given makes a body of reduced matrices. Their rows are the shifts and turns of each interface along the global axes, with its
// rate of twist if it warps, and then the internal coordinates.
//
// The matrices do not tell the Moments. So each field counts as its mean rigid motion, whose inertia is exact, and a Residual that is not convected.
func Given(stiffness, mass *mat.Dense, attachments []Attachment) (*Body, error) {
	b, points := new(Body), make([]r3.Vec, len(attachments))
	for k, a := range attachments {
		b.Interfaces, points[k] = append(b.Interfaces, Interface{Attachment: a, Centre: a.Node}), a.Node
	}
	n := stiffness.RawMatrix().Rows
	if b.Modes = n - b.Boundary(); mass.RawMatrix().Rows != n || b.Modes < 0 || b.Modes > MaxModes {
		return nil, fmt.Errorf("its stiffness has %d rows and its mass %d; both need the %d of its interfaces, and at most %d more", n, mass.RawMatrix().Rows, b.Boundary(), MaxModes)
	}
	if b.Length = diagonalOf(points); b.Length == 0 {
		b.Length = math.Sqrt(mat.Trace(mass.Slice(3, 6, 3, 6)) / mass.At(0, 0))
	}
	if !(b.Length > 0) || math.IsInf(b.Length, 0) {
		return nil, errors.New("it has no size: its nodes lie at one point, and the first has no mass or no inertia")
	}
	k, err := b.inFields(stiffness, mass, "stiffness")
	if err != nil {
		return nil, err
	}
	m, err := b.inFields(mass, mass, "mass")
	if err != nil {
		return nil, err
	}
	b.Stiffness = k.RawMatrix().Data
	rigid := mat.NewDense(n, 6, b.RigidMotions())
	if err := b.checkGiven(k, rigid); err != nil {
		return nil, err
	}
	return b, b.splitMass(m, rigid)
}

// inFields orders and scales a matrix as the fields are. An internal coordinate gets the mass that the first interface has.
func (b *Body) inFields(a, mass *mat.Dense, what string) (*mat.Dense, error) {
	n := b.Fields()
	row, unit := make([]int, n), make([]float64, n)
	next, warping := 0, 6*len(b.Interfaces)
	for k, f := range b.Interfaces {
		for i := range 6 {
			row[6*k+i], unit[6*k+i], next = next, math.Pow(b.Length, -float64(i/3)), next+1
		}
		if f.Warps {
			row[warping], unit[warping], next, warping = next, 1/(b.Length*b.Length), next+1, warping+1
		}
	}
	for ; next < n; next++ {
		if row[next], unit[next] = next, 1; mass.At(next, next) > 0 && mass.At(0, 0) > 0 {
			unit[next] = math.Sqrt(mass.At(0, 0) / mass.At(next, next))
		}
	}
	scaled := mat.NewDense(n, n, nil)
	scaled.Apply(func(i, j int, _ float64) float64 { return unit[i] * unit[j] * a.At(row[i], row[j]) }, scaled)
	floor := 1e-12 * vec.Largest(scaled.RawMatrix().Data)
	for i := range n {
		for j := range i {
			if !(math.Abs(scaled.At(i, j)-scaled.At(j, i)) <= floor+givenDigits*math.Sqrt(math.Abs(scaled.At(i, i)*scaled.At(j, j)))) {
				return nil, fmt.Errorf("its %s is not symmetric in row %d and column %d", what, row[i]+1, row[j]+1)
			}
		}
	}
	return mat.DenseCopyOf(symmetric(scaled)), nil
}

func (b *Body) checkGiven(k, rigid *mat.Dense) error {
	n, floor := b.Fields(), 1e-9*vec.Largest(b.Stiffness)
	forces := inner(k, rigid)
	for motion := range 6 {
		size := 0.0
		for j := range n {
			size += math.Sqrt(math.Abs(k.At(j, j))) * math.Abs(rigid.At(j, motion))
		}
		for i := range n {
			// With one interface its rows hold round-off only, which says nothing of their size.
			if force := math.Abs(forces.At(i, motion)); force > givenDigits*size*math.Sqrt(math.Abs(k.At(i, i))) && (len(b.Interfaces) > 1 || force > floor) {
				return fmt.Errorf("a rigid %s %c strains it: the matrices must be those of the free part, with the rows ux uy uz rx ry rz of "+
					"each interface in turn, for nodes at these places and in these units", [...]string{"shift along", "turn about"}[motion/3], 'x'+motion%3)
			}
		}
	}
	if n > 6 {
		if _, err := invert(symmetric(k.Slice(6, n, 6, n))); err != nil {
			return errors.New("its stiffness is not positive definite with its first interface held")
		}
	}
	return nil
}

// splitMass finds Moments and Residual.
func (b *Body) splitMass(m, rigid *mat.Dense) error {
	n, l := b.Fields(), b.Length
	var spectrum mat.EigenSym
	if !spectrum.Factorize(symmetric(m), false) || spectrum.RawValues()[0] < -givenDigits*spectrum.RawValues()[n-1] {
		return errors.New("its mass is not positive")
	}
	coupling := inner(m, rigid)
	whole := inner(rigid, coupling)

	// The moments of 1, x, y and z follow from the mass, its centre and the tensor of inertia.
	moments, half := mat.NewSymDense(4, nil), mat.Trace(whole.Slice(3, 6, 3, 6))/2
	moments.SetSym(0, 0, mat.Trace(whole.Slice(0, 3, 0, 3))/3)
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		moments.SetSym(0, 1+i, l*(whole.At(j, 3+k)-whole.At(k, 3+j))/2)
		moments.SetSym(1+i, 1+i, l*l*(half-whole.At(3+i, 3+i)))
		moments.SetSym(1+i, 1+j, -l*l*whole.At(3+i, 3+j))
	}

	// A bar without rotary inertia has no mean spin.
	var svd mat.SVD
	mean := mat.NewDense(6, n, nil)
	if svd.Factorize(whole, mat.SVDFull) && svd.Rank(1e-12) > 0 {
		svd.SolveTo(mean, coupling.T(), svd.Rank(1e-12))
	}
	functions := mat.NewDense(4, 4+3*n, nil)
	for i := range 4 {
		functions.Set(i, i, 1)
	}
	for field := range n {
		for i := range 3 {
			j, k, col := (i+1)%3, (i+2)%3, 4+3*field+i
			functions.Set(0, col, mean.At(i, field))
			functions.Set(1+k, col, mean.At(3+j, field)/l)
			functions.Set(1+j, col, -mean.At(3+k, field)/l)
		}
	}
	all := inner(functions, inner(mat.DenseCopyOf(moments), functions))
	b.Moments = all.RawMatrix().Data
	residual := mat.DenseCopyOf(m)
	residual.Apply(func(i, j int, v float64) float64 {
		return v - all.At(4+3*i, 4+3*j) - all.At(5+3*i, 5+3*j) - all.At(6+3*i, 6+3*j)
	}, residual)
	b.Residual = residual.RawMatrix().Data
	if vec.Largest(inner(rigid, inner(residual, rigid)).RawMatrix().Data) > 10*givenDigits*moments.At(0, 0) {
		return errors.New("in rigid motion its mass is that of no body: it must be the same along each axis")
	}
	return nil
}
