package solid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// held is a system with its interfaces held, as an eigen.Pencil.
//
// The nodes of a rigid face keep their place, with a unit row. The constraints of an averaged face border the matrix, and
// are eliminated densely. Where all faces are averaged, springs at three nodes make the matrix definite, and further border rows take them away again.
type held struct {
	*system
	// fixed lists the unknowns of the rigid faces, and cut the blocks that they have a part in.
	fixed, cut []int
	springs    []int
	// border holds the rows of the constraints, and then those of the springs.
	border      []borderRow
	constraints int

	factor *sparse.LDL[float64]
	// The rest belongs to the last factorization: the responses to the border, and the inverse of their Schur complement.
	shift, smallest    float64
	below              int
	response, coupling *mat.Dense
}

type borderRow struct {
	unknowns []int
	weights  []float64
	diagonal float64
}

func unknownsOf(nodes []int) (unknowns []int) {
	for _, node := range nodes {
		unknowns = append(unknowns, 3*node, 3*node+1, 3*node+2)
	}
	return unknowns
}

func hold(s *system, faces []*face) *held {
	s.tidy()
	h := &held{system: s, factor: sparse.NewLDL[float64](s.pattern), shift: math.NaN()}
	isFixed := make([]bool, len(s.nodes))
	for _, f := range faces {
		unknowns := unknownsOf(f.nodes)
		if f.Averaged {
			for j := range f.fields {
				h.border = append(h.border, borderRow{unknowns: unknowns, weights: mat.Col(nil, j, f.fit)})
			}
			continue
		}
		h.fixed = append(h.fixed, unknowns...)
		for _, node := range f.nodes {
			isFixed[node] = true
		}
	}
	for _, clique := range s.cliques {
		for _, a := range clique {
			for i := 0; isFixed[a] && i < len(clique); i++ {
				h.cut = append(h.cut, s.pattern.Offset(max(a, clique[i]), min(a, clique[i])))
			}
		}
	}
	slices.Sort(h.cut)
	h.cut = slices.Compact(h.cut)
	if h.constraints = len(h.border); h.fixed == nil {
		h.springs = unknownsOf(tripod(s.nodes))
		for _, at := range h.springs {
			h.border = append(h.border, borderRow{[]int{at}, []float64{1}, 1 / s.stiffness[s.diagonal(at)]})
		}
	}
	return h
}

// diagonal returns the place of an unknown's own entry.
func (s *system) diagonal(unknown int) int {
	return s.pattern.Offset(unknown/3, unknown/3) + 4*(unknown%3)
}

// tripod returns three points that lie far apart, and far from a line.
func tripod(points []r3.Vec) []int {
	farthest := func(distance func(p r3.Vec) r3.Vec) (best int) {
		for i, p := range points {
			if r3.Norm2(distance(p)) > r3.Norm2(distance(points[best])) {
				best = i
			}
		}
		return best
	}
	a := farthest(func(p r3.Vec) r3.Vec { return r3.Sub(p, points[0]) })
	b := farthest(func(p r3.Vec) r3.Vec { return r3.Sub(p, points[a]) })
	return []int{a, b, farthest(func(p r3.Vec) r3.Vec { return r3.Cross(r3.Sub(p, points[a]), r3.Sub(points[b], points[a])) })}
}

func (h *held) Size() int    { return h.pattern.Size() }
func (h *held) Freedom() int { return h.Size() - len(h.fixed) - h.constraints }

// Definite lets the search for modes start from the factorization that the static fields have used.
func (h *held) Definite() bool { return true }

func (h *held) Typical() float64 {
	var stiffness, mass float64
	for unknown := range h.Size() {
		stiffness, mass = stiffness+h.stiffness[h.diagonal(unknown)], mass+h.mass[h.diagonal(unknown)/9]
	}
	return stiffness / mass
}

func (h *held) Factor(shift float64) (below int, smallest float64) {
	if shift == h.shift {
		return h.below, h.smallest
	}
	pivots := h.factorInPlace(shift)
	h.shift, h.below, h.smallest = shift, pivots.Negative, pivots.Smallest
	if h.border != nil {
		h.factorBorder()
	}
	return h.below, h.smallest
}

// factorInPlace changes the stiffness into the matrix to factor and back, as a copy would be a tenth of all memory.
// A shift leaves round-off in it, as assembling does.
func (h *held) factorInPlace(shift float64) sparse.Pivots {
	k := h.stiffness
	addMass := func(c float64) {
		for block, mass := range h.mass {
			for i := range 3 {
				k[9*block+4*i] += c * mass
			}
		}
	}
	var changed []int
	for _, at := range h.cut {
		changed = append(changed, at, at+1, at+2, at+3, at+4, at+5, at+6, at+7, at+8)
	}
	for _, at := range h.springs {
		changed = append(changed, h.diagonal(at))
	}
	addMass(-shift)
	saved := vec.Gather(make([]float64, len(changed)), k, changed)
	for _, at := range h.cut {
		clear(k[at : at+9])
	}
	for _, at := range h.fixed {
		k[h.diagonal(at)] = 1
	}
	for i, at := range h.springs {
		k[h.diagonal(at)] += 1 / h.border[h.constraints+i].diagonal
	}
	pivots := h.factor.Factor(k)
	for i, at := range changed {
		k[at] = saved[i]
	}
	addMass(shift)
	return pivots
}

func (h *held) factorBorder() {
	n := len(h.border)
	h.response = mat.NewDense(h.Size(), n, nil)
	for j, row := range h.border {
		for i, at := range row.unknowns {
			h.response.Set(at, j, row.weights[i])
		}
	}
	h.solveFree(h.response)
	schur, scale := h.measure(h.response), make([]float64, n)
	for j, row := range h.border {
		scale[j] = 1 / math.Sqrt(math.Abs(schur.At(j, j))+row.diagonal)
		schur.Set(j, j, schur.At(j, j)-row.diagonal)
	}
	rescale := func(i, j int, v float64) float64 { return v * scale[i] * scale[j] }
	schur.Apply(rescale, schur)
	var spectrum mat.EigenSym
	if h.coupling = mat.NewDense(n, n, nil); !vec.Finite(schur.RawMatrix().Data...) || !spectrum.Factorize(symmetric(schur), false) || h.coupling.Inverse(schur) != nil {
		h.smallest = 0
		return
	}
	h.coupling.Apply(rescale, h.coupling)
	// Each constraint adds a negative eigenvalue to the bordered matrix, whose Schur complement is minus this one.
	h.below -= h.constraints
	for _, value := range spectrum.RawValues() {
		if h.smallest = min(h.smallest, math.Abs(value)); value > 0 {
			h.below++
		}
	}
}

// measure returns the border's rows times some fields.
func (h *held) measure(x *mat.Dense) *mat.Dense {
	measured := mat.NewDense(len(h.border), x.RawMatrix().Cols, nil)
	for j, row := range h.border {
		for i, at := range row.unknowns {
			vec.AddScaled(measured.RawRowView(j), row.weights[i], x.RawRowView(at))
		}
	}
	return measured
}

func (h *held) solveFree(x *mat.Dense) {
	for _, at := range h.fixed {
		clear(x.RawRowView(at))
	}
	rows, cols := x.Dims()
	if cols <= loadCases {
		h.factor.Solve(x.RawMatrix().Data, cols)
		return
	}
	// The factor keeps room for the most columns that it has solved at once.
	storage := make([]float64, rows*loadCases)
	for first := 0; first < cols; first += loadCases {
		width := min(loadCases, cols-first)
		some, part := columns(x, first, first+width), mat.NewDense(rows, width, storage[:rows*width])
		part.Copy(some)
		h.factor.Solve(storage[:rows*width], width)
		some.Copy(part)
	}
}

func (h *held) Solve(x []float64, k int) { h.respond(mat.NewDense(h.Size(), k, x[:h.Size()*k]), nil) }

// respond replaces forces by displacements. The border's rows times those are the targets, or zero for nil.
func (h *held) respond(x, targets *mat.Dense) {
	if h.solveFree(x); h.border == nil {
		return
	}
	var excess, multipliers mat.Dense
	if excess.CloneFrom(h.measure(x)); targets != nil {
		excess.Sub(&excess, targets)
	}
	multipliers.Mul(h.coupling, &excess)
	addProduct(x, -1, h.response, &multipliers)
}

// staticFields returns the response to a unit amplitude of each of the interfaces' fields.
func (h *held) staticFields(faces []*face, count int) *mat.Dense {
	moved := mat.NewDense(h.Size(), count, nil)
	var averaged []int
	for _, f := range faces {
		if f.Averaged {
			averaged = append(averaged, f.fields...)
			continue
		}
		for i, at := range unknownsOf(f.nodes) {
			for j, field := range f.fields {
				moved.Set(at, field, f.shapes.At(i, j))
			}
		}
	}
	// The second round takes out the round-off of the first, which is large in a slender part.
	for range 2 {
		var targets *mat.Dense
		if h.border != nil {
			targets = h.measure(moved)
			for row, field := range averaged {
				targets.Set(row, field, targets.At(row, field)-1)
			}
			clear(targets.RawMatrix().Data[h.constraints*count:])
		}
		excess := times(h.MulK, moved)
		h.respond(excess, targets)
		moved.Sub(moved, excess)
		h.tidy()
	}
	return moved
}
