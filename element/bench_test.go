package element

import "testing"

func BenchmarkElements(b *testing.B) {
	for _, kind := range allTypes {
		s := newSample(b, kind, 0)
		e, _ := s.deform(s.x)
		sigma, inertia := between(s.Rand, s.ne, -1, 1), s.Inertia()
		first, second := make([]float64, s.n*s.n), make([]float64, s.n*s.n)
		run := func(name string, f func()) {
			b.Run(kind.Name+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					f()
				}
			})
		}
		run("Build", func() { _, _ = kind.Build(s.Describe().Spec) })
		run("Deform", func() { s.Deform(s.scratch, s.x, e, first[:s.ne*s.n]) })
		run("AddHessian", func() { s.AddHessian(s.scratch, s.x, sigma, first) })
		run("JacobianRates", func() { s.JacobianRates(s.scratch, s.x, s.v, s.a, first, second) })
		run("Stress", func() { s.Stress(e, e, sigma) })
		run("Moduli", func() { s.Moduli(e, first, second) })
		if inertia != nil {
			run("AddForce", func() { inertia.AddForce(s.scratch, s.x, s.v, s.a, first[:s.n]) })
			run("AddMass", func() { inertia.AddMass(s.scratch, s.x, first) })
			run("AddSensitivity", func() { inertia.AddSensitivity(s.scratch, s.x, s.v, s.a, first, second) })
		}
	}
}
