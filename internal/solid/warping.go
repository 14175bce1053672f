package solid

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/cell"
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// warping returns the displacement nω of each node for a unit rate of twist, and the mean of ω². It is
// Saint-Venant's for a bar with this face as its section, without any mean shift or tilt. Reversing n reverses ω too.
func (p *patch) warping(centre r3.Vec) ([]r3.Vec, float64, error) {
	t := p.Tangents(p.Cells[0], &p.Cells[0].Mass[0])
	normal, along := r3.Unit(r3.Cross(t[0], t[1])), r3.Unit(t[0])
	plane, radius, rise := mat.NewDense(len(p.Nodes), 3, nil), 0.0, 0.0
	for i, x := range p.Nodes {
		d := r3.Sub(x, centre)
		plane.SetRow(i, []float64{1, r3.Dot(d, along), r3.Dot(d, r3.Cross(normal, along))})
		radius, rise = max(radius, r3.Norm(d)), max(rise, math.Abs(r3.Dot(d, normal)))
	}
	if rise > 1e-4*radius {
		return nil, 0, errors.New("it is not flat")
	}
	cliques, pieces := make([][]int, len(p.Cells)), cell.NewGroups(len(p.Nodes))
	for i, side := range p.Cells {
		cliques[i] = side.At
		for _, node := range side.At {
			pieces.Join(node, side.At[0])
		}
	}
	if len(pieces.Sizes()) > 1 {
		return nil, 0, errors.New("it is not in one piece")
	}

	omega := mat.NewDense(len(p.Nodes), 1, p.solveTorsion(cliques, normal, centre))
	weighed := p.weigh(plane)
	inverse, _ := invert(symmetric(inner(plane, weighed))) // a face has an area
	var tilt mat.Dense
	tilt.Mul(inverse, inner(weighed, omega))
	addProduct(omega, -1, plane, &tilt)

	// That of a leaf is the product of the two moments of area over the area.
	square, moments := inner(omega, p.weigh(omega)).At(0, 0)/p.area, inner(plane, weighed)
	if square < 1e-4*mat.Det(moments)/(p.area*p.area*p.area) {
		return nil, 0, errors.New("it does not warp, being round")
	}
	field := make([]r3.Vec, len(p.Nodes))
	for i := range field {
		field[i] = r3.Scale(omega.At(i, 0), normal)
	}
	return field, square, nil
}

// solveTorsion solves ∫ ∇v·(∇ω + n × d) dA = 0 for all v.
func (p *patch) solveTorsion(cliques [][]int, normal, centre r3.Vec) []float64 {
	pattern := sparse.Analyze(slices.Repeat([]int{1}, len(p.Nodes)), cliques, nil)
	values, omega := make([]float64, pattern.Len()), make([]float64, len(p.Nodes))
	var gradients [mostNodes]r3.Vec
	for _, side := range p.Cells {
		for q := range side.Mass {
			area := p.Measure(side, &side.Mass[q], gradients[:side.Nodes])
			var d r3.Vec
			for i, node := range side.At {
				d = r3.Add(d, r3.Scale(side.Mass[q].N[i], r3.Sub(p.Nodes[node], centre)))
			}
			for a, row := range side.At {
				omega[row] -= area * r3.Dot(gradients[a], r3.Cross(normal, d))
				for b, col := range side.At {
					if row >= col {
						values[pattern.Offset(row, col)] += area * r3.Dot(gradients[a], gradients[b])
					}
				}
			}
		}
	}
	// The loads sum to zero, so a spring at one node only fixes the constant.
	values[pattern.Offset(0, 0)] *= 2
	factor := sparse.NewLDL[float64](pattern)
	factor.Factor(values)
	factor.Solve(omega, 1)
	return omega
}

// spread returns the rows of the mean of ddᵀ, for the arm d from the centre.
func (p *patch) spread(centre r3.Vec) (rows [3]r3.Vec) {
	arms := mat.NewDense(len(p.Nodes), 3, nil)
	for i, x := range p.Nodes {
		d := r3.Sub(x, centre)
		arms.SetRow(i, []float64{d.X, d.Y, d.Z})
	}
	moments := inner(arms, p.weigh(arms))
	for i := range rows {
		rows[i] = r3.Scale(1/p.area, vec.Point(moments.RawRowView(i)))
	}
	return rows
}

// MeanSquare returns that of the distance from the centre along a unit vector, over a face that warps.
func (f Interface) MeanSquare(along r3.Vec) float64 {
	return r3.Dot(along, r3.Vec{X: r3.Dot(f.Spread[0], along), Y: r3.Dot(f.Spread[1], along), Z: r3.Dot(f.Spread[2], along)})
}
