package analysis

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/mesh"
	"spacar/internal/pieces"
	"spacar/internal/vec"
	"spacar/model"
	"spacar/solver"
)

// warnOfWagnerTerms judges the rods at the lowest buckling factor, as one that twists may buckle far below that.
func (r *run) warnOfWagnerTerms(st *solver.State) {
	if r.isTrial || len(r.result.BucklingFactors) == 0 {
		return
	}
	factor, tell := r.result.BucklingFactors[0], r.warn
	if r.mode != 8 && factor > ampleFactor {
		tell = r.note
	}
	for i := range r.m.Elements {
		el := &r.m.Elements[i]
		if !pieces.IsRod(el.Describe().Type) {
			continue
		}
		if why := el.Element.(element.Limited).Overload(floats.ScaleTo(make([]float64, el.Count), factor, el.Of(st.Sigma))); why != "" {
			tell(fmt.Sprintf("the lowest buckling factor may be wrong: at %.4g times the load, element %d %s", factor, el.Number, why))
			return
		}
	}
}

// warnOfLongRods names a flexible rod that starts turned so far that modes beyond the lowest, which the mesh check does not judge, are off.
func (r *run) warnOfLongRods() {
	const widest = 100 * math.Pi / 180
	for i := range r.m.Elements {
		el := &r.m.Elements[i]
		d := el.Describe()
		if !pieces.IsRod(d.Type) || el.Inertia() == nil || r.isTrial {
			continue
		}
		// The trace of the rotation from p to q is 1 + 2 cos θ.
		trace := r3.Dot(d.Axes[0], d.EndAxes[0]) + r3.Dot(d.Axes[1], d.EndAxes[1]) + r3.Dot(d.Axes[2], d.EndAxes[2])
		if trace < 1+2*math.Cos(widest) && mesh.Refinable(r.m, el) {
			r.warn(fmt.Sprintf("element %d curves or twists through more than a quarter turn, so a frequency may be some 15%% off, either way; DIVIDE it", r.placeOf(i, 0).Element))
			return
		}
	}
}

// warnOfDampingDrift says so if the linearization about st lacks a noticeable ∂(S_d ė)/∂e, which Law.Moduli leaves out.
func (r *run) warnOfDampingDrift(st *solver.State) {
	const noticeable = 0.01
	if r.isTrial || r.drifted {
		return
	}
	for i := range r.m.Elements {
		el := &r.m.Elements[i]
		if kind := el.Describe().Type; !pieces.IsRod(kind) && kind != element.ThirdOrderBeam {
			continue
		}
		if part := dampingDrift(r.m, el, st); part > noticeable {
			r.drifted = true
			r.warn(fmt.Sprintf("the linearization leaves out that the damping of a rod or a BEAMT changes as it deforms: in state %d that is %.0f%% of the stiffness of element %d. "+
				"The motion itself has it; with BEAM the matrices have it too", r.result.States+1, 100*part, el.Number))
			return
		}
	}
}

// dampingDrift returns the norm of ∂(S_d ė)/∂e, where the stiffness is the identity. It decides a warning only, so a difference will do.
func dampingDrift(m *model.Model, el *model.Element, st *solver.State) float64 {
	n, e, rate := el.Count, el.Of(st.E), el.Of(st.ED)
	if !vec.AnyNonZero(rate) {
		return 0
	}
	stiffness, damping := make([]float64, n*n), make([]float64, n*n)
	if el.Moduli(e, stiffness, damping); !vec.AnyNonZero(damping) {
		return 0
	}
	var free []int
	for k, class := range m.EClass[el.Start:][:n] {
		if (class == model.Calculable || class == model.Dynamic) && stiffness[k*(n+1)] != 0 {
			free = append(free, k)
		}
	}
	if free == nil {
		return 0
	}

	step, moved, spare := 1e-7*el.Describe().Length, make([]float64, n*n), make([]float64, n*n)
	drift, own := mat.NewDense(len(free), len(free), nil), mat.NewSymDense(len(free), nil)
	for j, col := range free {
		near := slices.Clone(e)
		near[col] += step
		el.Moduli(near, spare, moved)
		floats.Sub(moved, damping)
		for i, row := range free {
			drift.Set(i, j, vec.Dot(rate, moved[row*n:])/step)
			own.SetSym(i, j, stiffness[row*n+col])
		}
	}
	// Under load the stiffness may be indefinite, so its modes are scaled by their size.
	var modes mat.EigenSym
	if !modes.Factorize(own, true) {
		return 0
	}
	var basis, scaled mat.Dense
	modes.VectorsTo(&basis)
	values := modes.Values(nil)
	basis.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(math.Abs(values[j])) }, &basis)
	scaled.Product(basis.T(), drift, &basis)
	return scaled.Norm(2)
}
