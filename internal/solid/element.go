package solid

import "gonum.org/v1/gonum/spatial/r3"

// Superelement is what the element of a part can tell, beside its mechanics. Its vectors are ordered as its coordinates.
type Superelement interface {
	Part() Part
	// Pose returns where the body is at the coordinates x.
	Pose(x []float64) Pose
	// Loads returns what Skin.VonMises takes: the stresses sigma, and the forces on the corrections.
	// The acceleration a is counted from free fall.
	Loads(x, v, a, sigma []float64) []float64
	// Omission returns uᵀ Omitted u for the part's material, where u is how the interfaces move in a small motion dx.
	Omission(x, dx []float64) float64
}

// A Pose places a body: the point that started at an arm d from the first interface is at Origin + Axes (d + Σ field · amplitude).
type Pose struct {
	Origin     r3.Vec
	Axes       [3]r3.Vec
	Amplitudes []float64
}

// Turn takes a vector from the body's axes to the global ones.
func (p *Pose) Turn(v r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(v.X, p.Axes[0]), r3.Scale(v.Y, p.Axes[1])), r3.Scale(v.Z, p.Axes[2]))
}

// Place returns where a node of the skin is in a pose.
func (b *Body) Place(p *Pose, node int) r3.Vec {
	arm := r3.Sub(b.Skin.Nodes[node], b.Interfaces[0].Node)
	return r3.Add(p.Origin, p.Turn(r3.Add(arm, b.Skin.Displacement(node, p.Amplitudes))))
}
