package mesh

import (
	"math"
	"slices"

	"spacar/internal/pieces"
	"spacar/model"
)

// Demand is what a run asks of its elements.
type Demand struct {
	// Strain and Stress hold the largest size so far of each deformation and its stress.
	Strain, Stress []float64
	// Yielded is nil, or holds by element the least doubt that its yielding raises.
	Yielded []float64
	// Omega is the highest angular frequency that must be right: 0 for none, and +Inf if even the lowest is unknown.
	Omega float64
	// Factor is the highest multiple of the stresses that must be right; at least 1, and +Inf if no buckling factor was found.
	Factor float64
	// Magnified is by how much the nearness of buckling may magnify an error in the stiffness that the loads take away.
	Magnified float64
	// Stiff says that an answer may depend on the stiff directions of a bent beam.
	Stiff bool
	// Moving says that the run is a motion, so that a doubt is warned of without a second solve.
	Moving bool
}

// Add takes in a state.
func (d *Demand) Add(e, sigma []float64) {
	if d.Strain == nil {
		d.Strain, d.Stress = make([]float64, len(e)), make([]float64, len(e))
	}
	for k := range e {
		if size := math.Abs(e[k]); size > d.Strain[k] {
			d.Strain[k] = size
		}
		if size := math.Abs(sigma[k]); size > d.Stress[k] {
			d.Stress[k] = size
		}
	}
}

// LargestStrain returns about the largest angle through which a beam bends or twists, all its pieces together; or its strain, if that is more.
func (d *Demand) LargestStrain(m *model.Model) (most float64) {
	whole := m.Whole()
	for i := range whole.Elements {
		beam := &whole.Elements[i]
		if description := beam.Describe(); pieces.Divisible(description) {
			row, sum := Row(m, i), 0.0
			for _, piece := range row {
				sum += slices.Max(m.Elements[piece].Of(d.Strain)[:beam.Count-description.Type.Calculable])
			}
			most = max(most, sum*float64(len(row))/description.Length)
		}
	}
	return most
}
