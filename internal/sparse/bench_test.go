package sparse

import (
	"fmt"
	"testing"
)

func onEachRegime(b *testing.B, run func(b *testing.B, m *model)) {
	for _, regime := range []struct {
		name                    string
		nx, ny, nz, multipliers int
	}{
		{"chain", 1, 1, 24, 0}, {"chain+1", 1, 1, 24, 1}, {"chain+6", 1, 1, 24, 6},
		{"tower", 4, 4, 100, 0}, {"tall", 4, 4, 1000, 0}, {"cube", 12, 12, 12, 0},
	} {
		b.Run(regime.name, func(b *testing.B) { run(b, grid(regime.nx, regime.ny, regime.nz, regime.multipliers)) })
	}
}

func factorWork(p *Pattern) (work float64) {
	for _, panel := range p.panels {
		work += panel.work()
	}
	return work
}

func BenchmarkAnalyze(b *testing.B) {
	onEachRegime(b, func(b *testing.B, m *model) {
		var p *Pattern
		for b.Loop() {
			p = m.analyze()
		}
		b.ReportMetric(float64(len(p.panels)), "panels")
		b.ReportMetric(8e-6*float64(p.storage), "MB")
		b.ReportMetric(2e-6*factorWork(p), "MFLOP")
	})
}

func benchmarkFactor[T Scalar](b *testing.B, p *Pattern, values []T) {
	f := NewLDL[T](p)
	f.Factor(values)
	for b.Loop() {
		f.Factor(values)
	}
}

func benchmarkSolve[T Scalar](b *testing.B, p *Pattern, values, rhs []T) {
	f, x := NewLDL[T](p), make([]T, len(rhs))
	f.Factor(values)
	f.Solve(x, len(x)/p.Size())
	for b.Loop() {
		copy(x, rhs)
		f.Solve(x, len(x)/p.Size())
	}
}

func BenchmarkFactor(b *testing.B) {
	onEachRegime(b, func(b *testing.B, m *model) {
		p := m.analyze()
		benchmarkFactor(b, p, m.values(p, seeded(1), 0))
	})
}

func onEachWidth(b *testing.B, run func(b *testing.B, p *Pattern, values, x []float64)) {
	onEachRegime(b, func(b *testing.B, m *model) {
		p := m.analyze()
		values := m.values(p, seeded(1), 0)
		for _, k := range []int{1, 4, 8} {
			b.Run(fmt.Sprint("k=", k), func(b *testing.B) { run(b, p, values, randomVector(seeded(2), p.Size()*k)) })
		}
	})
}

func BenchmarkSolve(b *testing.B) { onEachWidth(b, benchmarkSolve[float64]) }

func BenchmarkMul(b *testing.B) {
	onEachWidth(b, func(b *testing.B, p *Pattern, values, x []float64) {
		y := make([]float64, len(x))
		for b.Loop() {
			p.Mul(y, values, x, len(x)/p.Size())
		}
	})
}

func BenchmarkComplexChain(b *testing.B) {
	for _, multipliers := range []int{0, 1, 6} {
		m := grid(1, 1, 24, multipliers)
		p, rng := m.analyze(), seeded(1)
		values := toComplex(m.values(p, rng, 0), m.values(p, rng, 0))
		rhs := toComplex(randomVector(rng, p.Size()), randomVector(rng, p.Size()))
		b.Run(fmt.Sprint("factor+", multipliers), func(b *testing.B) { benchmarkFactor(b, p, values) })
		b.Run(fmt.Sprint("solve+", multipliers), func(b *testing.B) { benchmarkSolve(b, p, values, rhs) })
	}
}
