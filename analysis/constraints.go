package analysis

import (
	"spacar/linearize"
	"spacar/output"
	"spacar/solver"
)

// constraints is mode 0: the Jacobian and the diagnosis of the initial
// configuration. An ill-posed model is an answer here, not an error.
func (r *run) constraints() error {
	m := r.m
	d := solver.Diagnose(m)
	r.result.Diagnosis = &d
	r.log.Section("Constraint analysis")
	r.log.Printf(" %s\n%s", d.Headline(), d.Explain(m))
	if !d.Sound() {
		r.warn(d.Headline())
	}

	nx := len(m.X0)
	f := &output.Frame{State: solver.NewState(m), Balance: &solver.Balance{Weight: make([]float64, nx), Reaction: make([]float64, nx)}}
	if r.dense {
		f.Jacobian = solver.NewJacobian(m, m.X0)
		dofs := m.DOFs()
		f.DX, f.DE = linearize.NewMatrix(nx, len(dofs)), linearize.NewMatrix(f.Jacobian.Rows, len(dofs))
		if g, err := linearize.NewGeometry(m, f.State, dofs); err == nil {
			f.DX, f.DE = g.DX, g.DE
		}
	}
	r.expected = 1
	return r.store(f)
}
