package equations

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/element"
	"spacar/internal/solid"
	"spacar/internal/vec"
	"spacar/model"
)

// Scale holds a model's own units of length, which make every threshold
// independent of the units of the input.
type Scale struct {
	// Size is the diagonal of the box around the model, and Pitch a typical element length.
	Size, Pitch float64
}

// ScaleOf measures a model. One without extent has the scale 1.
func ScaleOf(m *model.Model) Scale {
	inf := math.Inf(1)
	low, high := r3.Vec{X: inf, Y: inf, Z: inf}, r3.Vec{X: -inf, Y: -inf, Z: -inf}
	for _, node := range m.Nodes {
		if node.Kind.IsPosition() {
			p := vec.Point(node.Of(m.X0))
			low = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
			high = r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
		}
	}
	sum, count, size := 0.0, 0, r3.Norm(r3.Sub(high, low))
	for i := range m.Elements {
		if l := m.Elements[i].Describe().Length; l > 0 {
			sum, count = sum+math.Log(l), count+1
		}
		if body, ok := m.Elements[i].Element.(solid.Superelement); ok {
			size = max(size, body.Part().Length)
		}
	}
	if count == 0 {
		return Scale{1, 1}
	}
	return Scale{size, math.Exp(sum / float64(count))}
}

// unitOf returns the change of a node's coordinates that compares to one radian, for a given length.
func unitOf(kind element.NodeKind, length float64) float64 {
	switch kind.LengthPower() {
	case 1:
		return length
	case -1:
		return 1 / length
	}
	return 1
}

// Units returns, for each coordinate, the change that compares to one radian over a given length.
func Units(m *model.Model, length float64) []float64 {
	units := make([]float64, len(m.XClass))
	for _, node := range m.Nodes {
		for i := range node.Kind.Size() {
			units[node.Start+i] = unitOf(node.Kind, length)
		}
	}
	return units
}

// FreeFall returns the acceleration of gravity, ordered as x, or nil without gravity.
func FreeFall(m *model.Model) []float64 {
	g := vec.Components(m.Gravity)
	if !vec.AnyNonZero(g[:]) {
		return nil
	}
	fall := make([]float64, len(m.XClass))
	for _, node := range m.Nodes {
		if node.Kind.IsPosition() {
			copy(node.Of(fall), g[:])
		}
	}
	return fall
}
