package stress

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/model"
)

func TestQuarterCircleUnderAForceOutOfItsPlane(t *testing.T) {
	const n, step = 6, math.Pi / 12
	for radius, deep := range map[float64]bool{0.2: false, 0.02: true} {
		r := rig{kind: element.CurvedBeam, section: model.Section{Shape: model.Circle, Y: 0.01, Z: 0.01}, elements: n, tip: [6]float64{2: 1}}
		def := r.definition()
		for i := range n {
			sin, cos := math.Sincos(float64(i) * step)
			def.Elements[i].Tangent, def.Elements[i].Direction = &r3.Vec{X: cos, Y: sin}, &r3.Vec{X: -sin, Y: cos}
			sin, cos = math.Sincos(float64(i+1) * step)
			def.Points[i].Values = []float64{radius * sin, radius * (1 - cos), 0}
		}
		m := build(t, def)
		recovery := New(m, Options{})
		got, beyond := recovery.Field(r.state(t, m)).Forces(2, 0.25), 3.75*step
		near(t, "torque", got.Torque, radius*(1-math.Cos(beyond)), 2e-4)
		near(t, "bending moment", got.MomentY, -radius*math.Sin(beyond), 2e-4)
		if doubts := strings.Join(recovery.Doubts(), "\n"); strings.Contains(doubts, "inner fibre") != deep {
			t.Errorf("radius %g: doubts %q", radius, doubts)
		}
	}
}

func TestBeamWithoutASectionHasForcesButNoBimoment(t *testing.T) {
	r := rig{kind: element.ThinWalledBeam, section: leaf, elements: 2, length: 0.1, tip: [6]float64{3: 0.01}, held: []int{0}}
	def := r.definition()
	delete(def.Drawing.Elements, 1)
	m := build(t, def)
	got := New(m, Options{}).Field(r.state(t, m)).Forces(0, 0.5)
	near(t, "torque", got.Torque, 0.01, 1e-8)
	if !math.IsNaN(got.Bimoment) || !math.IsNaN(got.SaintVenant) {
		t.Errorf("got %+v", got)
	}
}

func TestAxisOfStraightElementsTurnsWithThem(t *testing.T) {
	for kind, nodes := range map[*element.Type][]int{element.Truss: {1, 3}, element.RigidBeam: {1, 2, 3}} {
		m := build(t, model.Definition{
			Elements: []model.ElementDef{{Number: 1, Type: kind, Nodes: nodes}},
			Points:   []model.Values{{Number: 3, Values: []float64{2, 0, 0}}},
		})
		x := slices.Clone(m.X0)
		copy(x[len(x)-3:], []float64{0, 2, 0})
		if len(nodes) == 3 {
			copy(x[3:], []float64{math.Sqrt2 / 2, 0, 0, math.Sqrt2 / 2})
		}
		point, axes := Axis(m, 0, x, 0.25)
		if point != (r3.Vec{Y: 0.5}) || r3.Norm(r3.Sub(axes[0], r3.Vec{Y: 1})) > 1e-12 || r3.Norm(r3.Sub(r3.Cross(axes[1], axes[2]), axes[0])) > 1e-12 {
			t.Errorf("%s: %v with axes %v", kind.Name, point, axes)
		}
	}
}
