package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/linearize"
	"spacar/output"
	"spacar/solver"
)

// wantsTransfer reports whether DX and DE are stored.
func (r *run) wantsTransfer() bool {
	return r.dense && (r.mode >= 8 || r.m.Settings.FileDetail > 0)
}

func firstN(n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	return indices
}

// addTransfer gives a frame DX and DE, and the second-order functions if they are wanted.
func (r *run) addTransfer(f *output.Frame, g *linearize.Geometry) error {
	if !r.wantsTransfer() {
		return nil
	}
	if r.loop.passing && g == nil {
		return solver.ErrSingularDOFs
	}
	dofs := r.m.DOFs()
	if g == nil || r.m.Settings.FileDetail > 1 && g.DX.Cols > len(dofs) {
		var err error
		if g, err = linearize.NewGeometry(r.m, f.State, dofs); err != nil {
			return err
		}
	}
	f.DX, f.DE = g.DX, g.DE
	if g.DX.Cols > len(dofs) {
		f.DX, f.DE = g.DX.Select(nil, firstN(len(dofs))), g.DE.Select(nil, firstN(len(dofs)))
	}
	if r.m.Settings.FileDetail > 1 {
		f.D2X, f.D2E = g.SecondOrder()
	}
	return nil
}

// addMatrices gives a frame the dense results of its linearization.
func (r *run) addMatrices(f *output.Frame, q *linearize.Equations) error {
	return r.addMatricesBy(f, q, func(a linearize.Matrix, span []int) linearize.Matrix { return a.Select(span, span) })
}

// shrink returns some rows of a square matrix, ascending, and the same columns, in its own storage.
func shrink(a linearize.Matrix, span []int) linearize.Matrix {
	kept := a.Data[:0]
	adjoining := len(span) > 0 && span[len(span)-1]-span[0] == len(span)-1
	for _, i := range span {
		if adjoining {
			kept = append(kept, a.Row(i)[span[0]:][:len(span)]...)
			continue
		}
		for _, j := range span {
			kept = append(kept, a.At(i, j))
		}
	}
	return linearize.Matrix{Rows: len(span), Cols: len(span), Data: kept}
}

// addMatricesBy is addMatrices with a way to cut a matrix down to the DOFs that are stored.
func (r *run) addMatricesBy(f *output.Frame, q *linearize.Equations, cut func(linearize.Matrix, []int) linearize.Matrix) error {
	if !r.dense {
		return nil
	}
	span := q.Dynamic()
	if output.HasInputMatrix(r.mode) {
		span = firstN(r.m.Counts().NDOF())
	}
	m := &output.Matrices{M0: q.M0, C0: q.C0, D0: q.D0, K0: q.K0, N0: q.N0, G0: q.G0}
	if f.Matrices = m; len(span) < q.M0.Rows {
		for _, a := range []*linearize.Matrix{&m.M0, &m.C0, &m.D0, &m.K0, &m.N0, &m.G0} {
			*a = cut(*a, span)
		}
	}
	if output.HasInputMatrix(r.mode) {
		f.Matrices.B0 = q.InputMatrix(r.m.Inputs).Select(span, nil)
	}
	return r.addTransfer(f, q.Geometry)
}

// blankSingular lets a run go on through a position in which the declared DOFs
// fail: the results that are expressed in them are not numbers there.
func (r *run) blankSingular(f *output.Frame, err error, withMatrices bool) error {
	if !errors.Is(err, solver.ErrSingularDOFs) {
		return err
	}
	if r.loop.passing {
		r.warn(fmt.Sprintf("within %g rad of a singular position, DX, DE and the matrices over them hold NaN", blankAngle))
	} else if !r.blanked {
		r.blanked = true
		r.warn(fmt.Sprintf("the declared DOFs fail to determine the motion, first in state %d; "+
			"DX, DE and the matrices over them hold NaN there, and all else is right", r.result.States+1))
	}
	blank := func(rows, cols int) linearize.Matrix {
		return linearize.Matrix{Rows: rows, Cols: cols, Data: slices.Repeat([]float64{math.NaN()}, rows*cols)}
	}
	c := r.m.Counts()
	if r.wantsTransfer() {
		f.DX, f.DE = blank(c.NX(), c.NDOF()), blank(c.NE(), c.NDOF())
		if r.m.Settings.FileDetail > 1 {
			f.D2X, f.D2E = blank(c.NX(), c.NDOF()*c.NDOF()), blank(c.NE(), c.NDOF()*c.NDOF())
		}
	}
	if withMatrices && r.dense {
		n := c.NDDOF()
		if output.HasInputMatrix(r.mode) {
			n = c.NDOF()
		}
		a := blank(n, n)
		f.Matrices = &output.Matrices{M0: a, C0: a, D0: a, K0: a, N0: a, G0: a, B0: blank(n, len(r.m.Inputs))}
	}
	if last := r.lastStateSpace; last != nil {
		a := blank(last.Mass.Rows, last.Mass.Rows)
		f.StateSpace = &linearize.StateSpace{
			A: blank(last.A.Rows, last.A.Cols), B: blank(last.B.Rows, last.B.Cols),
			C: blank(last.C.Rows, last.C.Cols), D: blank(last.D.Rows, last.D.Cols), Mass: a, Damping: a, Stiffness: a,
		}
	}
	return nil
}

// addStateSpace gives a frame the state space over the declared DOFs.
func (r *run) addStateSpace(f *output.Frame, q *linearize.Equations) (err error) {
	inputs, outputs := r.ports()
	if len(inputs) == 0 && r.mode != 9 {
		f.StateSpace, err = q.DrivenStateSpace(outputs)
	} else {
		f.StateSpace, err = q.StateSpace(inputs, outputs)
	}
	if err != nil {
		return err
	}
	ss := f.StateSpace
	if last := r.lastStateSpace; last != nil && last.A.Rows != ss.A.Rows {
		return errors.New("a DOF loses or gains its mass on the way, so the state space changes its size")
	}
	if ss.Massless > 0 {
		r.warn(fmt.Sprintf("%d of the %d dynamic DOFs have no mass, so the state space has %d states; "+
			"the rate or acceleration of a massless coordinate leaves out derivatives of the inputs", ss.Massless, ss.Mass.Rows, ss.A.Rows))
	}
	if ss.Massless > 0 && r.mode < 7 && f.Moving() {
		r.warn("along a motion, A leaves out how fast the massless directions change; give them some mass to make it exact")
	}
	r.noteEulerPorts(inputs, outputs)
	r.warnLacking(ss.Lacking)
	r.lastStateSpace = ss
	return nil
}

// addSupports gives a frame the compliance and stiffness at each probe.
func (r *run) addSupports(f *output.Frame, flexibility linearize.Flexibility) {
	for _, probe := range r.m.Probes {
		f.Supports = append(f.Supports, linearize.SupportAt(r.m, f.X, probe, flexibility))
	}
}

// addLinearization is all that modes 3 to 6 store of the linearization about
// st. It returns the equations, or nil where the DOFs fail.
func (r *run) addLinearization(f *output.Frame, st *solver.State) (*linearize.Equations, error) {
	r.addNominals(f)
	r.warnOfDampingDrift(st)
	q, err := linearize.About(r.m, st)
	switch blanks := r.lastStateSpace != nil && len(r.m.Probes) == 0; {
	case blanks && r.loop.passing:
		return nil, r.blankSingular(f, solver.ErrSingularDOFs, true)
	case blanks && err != nil:
		return nil, r.blankSingular(f, err, true)
	case err != nil:
		return nil, err
	case r.loop.near:
		r.warn(fmt.Sprintf("within %g rad of a singular position, round-off may spoil the matrices", blankAngle))
	}
	if len(r.m.Probes) > 0 {
		r.addSupports(f, q.Flexibility())
	}
	return q, errors.Join(r.addMatrices(f, q), r.addStateSpace(f, q))
}
