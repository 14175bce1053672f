package equations

import (
	"gonum.org/v1/gonum/mat"

	"spacar/internal/rank"
	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// Tangent is the linearization of an equilibrium over the free motions, in
// sparse form. It shares its System's storage, and holds until that is next used.
type Tangent struct {
	s  *System
	st *State
	// static says that the factorization is that of the whole stiffness.
	static bool
	// anchored is nil until Pencil.Anchored has found it.
	anchored *bool
}

// Tangent linearizes the equilibrium st.
func (s *System) Tangent(st *State) *Tangent {
	s.Deform(st)
	s.links = s.linker.find(s.links[:0], st, true)
	s.freeze(st)
	s.assembleMaterial(st, false)
	s.assembleGeometric(st, st.ramp, nil)
	return &Tangent{s: s, st: st}
}

func (t *Tangent) factorStatic() {
	if !t.static {
		t.s.factor(blend{stiffness: 1, geometric: 1})
		t.static = true
	}
}

// Instability counts the directions in which the stiffness is negative.
func (t *Tangent) Instability() int {
	s := t.s
	if !s.mayBeIndefinite() {
		return 0
	}
	t.factorStatic()
	if s.Negatives() > 0 && s.Singular() {
		// Round-off gives a neutral motion either sign; a trace of stiffness settles it.
		s.spring = 1e-11 * s.typicalDiagonal(s.values)
		s.factor(blend{stiffness: 1, geometric: 1})
		s.spring, t.static = 0, false
	}
	return s.Negatives()
}

// mayBeIndefinite reports whether the assembled stiffness has a geometric part, or a negative spring.
func (s *System) mayBeIndefinite() bool {
	for i := range s.elements {
		p := &s.elements[i]
		for k := range p.element.Count {
			if p.stiffness[k*p.element.Count+k] < 0 {
				return true
			}
		}
	}
	return len(s.links) > 0 || vec.AnyNonZero(s.geometric)
}

// Topples reports whether some direction has a negative stiffness, beyond the
// round-off of a motion that is neutral, such as that of a base which is set free.
func Topples(t *Tangent) bool {
	s := t.s
	if !s.mayBeIndefinite() {
		return false
	}
	slenderness := s.scale.Size / s.scale.Pitch
	s.spring = 1e-6*s.stressScale/float64(s.free) + 16*vec.RoundOff*slenderness*slenderness*vec.Largest(s.diagonal(s.r, s.stiffness))
	s.factor(blend{stiffness: 1, geometric: 1})
	s.spring, t.static = 0, false
	return s.Negatives() > 0
}

// Respond writes the displacement dx under a small force, both ordered as x,
// and reports whether it is finite.
func (t *Tangent) Respond(dx, force []float64) bool {
	s := t.s
	t.factorStatic()
	clear(dx)
	s.restrict(s.force, force)
	vec.AddScaled(s.force, -2, s.force)
	return s.respond(dx, s.force, vec.Zeroed(s.mismatch, len(s.mismatch)), nil, true)
}

// Compliances writes each coordinate's displacement under a unit force on
// itself. It reports false, and writes nothing, where Respond must be used:
// under many moments, or if the stiffness is nearly singular.
func (t *Tangent) Compliances(dst []float64) bool {
	s := t.s
	t.factorStatic()
	if s.pivots.Smallest < 1e-10 {
		return false
	}
	update, ok := s.skewUpdate()
	if !ok {
		return false
	}
	clear(dst)
	// Several nodes are taken at once.
	const width = sparse.InverseWidth
	inverse, block := sparse.NewInverse(s.ldl), make([]float64, width*width)
	for nodes := s.nodes; len(nodes) > 0; {
		count := 0
		for count < len(nodes) && nodes[count].first+nodes[count].size <= nodes[0].first+width {
			count++
		}
		batch, first := nodes[:count], nodes[0].first
		nodes = nodes[count:]
		size := batch[count-1].first + batch[count-1].size - first
		inverse.Block(block, first, size)
		for i := range batch {
			batch[i].spreadDiagonal(dst, func(j, k int) float64 { return block[(j-first)*size+k-first] - update.at(j, k) })
		}
	}
	return true
}

// spreadDiagonal adds the diagonal of T F Tᵀ, for the node's block of a matrix F over the unknowns.
func (c *nodeUnknowns) spreadDiagonal(dst []float64, f func(j, k int) float64) {
	for j := range c.size {
		if c.sphere == nil {
			dst[c.Start+c.free[j]] = f(c.first+j, c.first+j)
			continue
		}
		for k := range c.size {
			for i := range c.Of(dst) {
				dst[c.Start+i] += c.sphere.basis[j][i] * f(c.first+j, c.first+k) * c.sphere.basis[k][i]
			}
		}
	}
}

// Shape returns the change of x that a vector of a Pencil stands for.
func (t *Tangent) Shape(u []float64) []float64 {
	dx := make([]float64, len(t.st.X))
	t.s.extend(dx, 1, u)
	return dx
}

// Basis returns independent free motions, as columns of a Pencil's size.
func (t *Tangent) Basis() *mat.Dense {
	s := t.s
	elimination := rank.Eliminate(s.free, s.constraintRows(false))
	free := elimination.FreeColumns()
	basis := mat.NewDense(s.free, len(free), nil)
	for j, col := range free {
		for i, value := range elimination.RightNull(col) {
			basis.Set(i, j, value*s.elementUnit[i])
		}
	}
	return basis
}

// constraintRows returns the frozen Jacobian of the held deformations, and if
// asked of the elastic ones too, without dimension.
func (s *System) constraintRows(elastic bool) []rank.Row {
	rows := make([]rank.Row, 0, s.held)
	for i := range s.elements {
		p := &s.elements[i]
		for k := range p.element.Count {
			if s.multiplier[p.element.Start+k] < 0 && (!elastic || p.stiffness[k*p.element.Count+k] <= 0) {
				continue
			}
			row := rank.Row{Cols: p.unknowns, Values: make([]float64, len(p.unknowns))}
			for j, unknown := range p.unknowns {
				row.Values[j] = p.tangent[k*len(p.unknowns)+j] * s.elementUnit[unknown]
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// Anchored reports whether every free motion strains an elastic deformation.
func (p *Pencil) Anchored() bool {
	if t := p.t; t.anchored == nil {
		full := rank.Eliminate(t.s.free, t.s.constraintRows(true)).Rank() == t.s.free
		t.anchored = &full
	}
	return *p.t.anchored
}
