// Command optimize finds the length and thickness of a cross hinge's leaves that
// give the least drive stiffness, under limits on stress and support stiffness.
// The leaves are half as wide as they are long.
//
//	go run ./examples/optimize examples/crosshinge.dat
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"

	"gonum.org/v1/gonum/optimize"

	"spacar/sweep"
)

// The limits hold over the whole stroke.
const (
	maxStress  = 200e6 // Pa
	minSupport = 10e6  // N/m, along x and along y
)

// hinge is a design with its results.
type hinge struct {
	length, thickness      float64
	drive, stress, support float64
}

func open(path string) (*sweep.Study, error) {
	return sweep.Open(path, sweep.Spec{Mode: 10, Results: []string{"drive_stiffness", "stress", "kx_min", "ky_min"}})
}

// analyse reports false for a design that fails, buckles or draws a warning.
func analyse(ctx context.Context, study *sweep.Study, length, thickness float64) (hinge, bool) {
	row := study.Evaluate(ctx, map[string]float64{"L": length, "w": length / 2, "t": thickness})
	v := row.Values
	return hinge{length, thickness, v[0], v[1], min(v[2], v[3])}, row.Status == sweep.OK
}

// excess is zero within the limits, and grows with the ratios by which they are passed.
func (h hinge) excess() float64 {
	return max(0, math.Log(h.stress/maxStress)) + max(0, math.Log(minSupport/h.support))
}

// minimize returns the best design that it met within the limits, and how many it tried.
//
// The variables are logarithms, which keeps the sizes positive and of one scale.
// The penalty is exact: with a weight above the Lagrange multipliers, which are
// near 1 in logarithms, the unconstrained minimum is the constrained one. It has
// a kink there, hence a method without gradients.
func minimize(ctx context.Context, study *sweep.Study, length, thickness float64) (best hinge, tried int, err error) {
	const weight = 5
	best.drive = math.Inf(1)
	problem := optimize.Problem{Func: func(x []float64) float64 {
		h, sound := analyse(ctx, study, math.Exp(x[0]), math.Exp(x[1]))
		if !sound || h.drive <= 0 || h.support <= 0 {
			return math.Inf(1)
		}
		if h.excess() == 0 && h.drive < best.drive {
			best = h
		}
		return math.Log(h.drive) + weight*h.excess()
	}}
	settings := &optimize.Settings{FuncEvaluations: 2000, Converger: &optimize.FunctionConverge{Absolute: 1e-7, Iterations: 30}}
	result, err := optimize.Minimize(problem, []float64{math.Log(length), math.Log(thickness)}, settings, &optimize.NelderMead{SimplexSize: 0.3})
	switch {
	case err != nil:
		return best, 0, err
	case result.Status.Early():
		err = result.Status.Err()
	case math.IsInf(best.drive, 1):
		err = errors.New("no design that was tried meets the limits")
	}
	return best, result.FuncEvaluations, err
}

func run(path string) error {
	study, err := open(path)
	if err != nil {
		return err
	}
	best, tried, err := minimize(context.Background(), study, 0.04, 3e-4)
	if err != nil {
		return err
	}
	fmt.Printf("Best of %d designs: L = %.2f mm, t = %.4f mm\n", tried, 1e3*best.length, 1e3*best.thickness)
	fmt.Printf("drive stiffness    %.4f N m/rad\n", best.drive)
	fmt.Printf("peak stress        %.1f MPa (at most %g)\n", best.stress/1e6, maxStress/1e6)
	fmt.Printf("support stiffness  %.3f N/um (at least %g)\n", best.support/1e6, minSupport/1e6)
	return nil
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "Usage: go run ./examples/optimize examples/crosshinge.dat")
		os.Exit(2)
	}
	if err := run(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
