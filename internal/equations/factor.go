package equations

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"spacar/internal/sparse"
	"spacar/internal/vec"
)

// factored is the factorization of [H + κ CᵀWC, Cᵀ; C, 0]. The term in κ changes
// no solution, and lets the elimination go without pivoting.
type factored struct {
	values []float64
	ldl    *sparse.LDL[float64]
	pivots sparse.Pivots
	kappa  float64
	// spring, a stiffness to the ground in units of energy, is added to H where that is not enough by itself.
	spring float64
	// stressScale is the size of the geometric stiffness, in units of energy.
	stressScale float64
	krylov      *krylov
}

// blend gives the weight of each matrix in H.
type blend struct{ mass, damping, stiffness, geometric float64 }

// singularPivot is the relative pivot below which a matrix may be singular.
const singularPivot = 1e-13

// combine writes H.
func (s *System) combine(values []float64, b blend) {
	clear(values)
	if !s.damped {
		b.damping = 0
	}
	for i, matrix := range [...][]float64{s.mass, s.damping, s.stiffness, s.geometric} {
		if weight := [...]float64{b.mass, b.damping, b.stiffness, b.geometric}[i]; weight != 0 {
			floats.AddScaled(values, weight, matrix)
		}
	}
}

// factor factors the blend, with the constraints.
func (s *System) factor(b blend) {
	if s.ldl == nil {
		s.ldl, s.values = sparse.NewLDL[float64](s.pattern), make([]float64, s.pattern.Len())
	}
	s.combine(s.values, b)
	if s.spring > 0 {
		for i := range s.nodes {
			c := &s.nodes[i]
			for k := range c.size {
				s.values[c.diagonal+k*c.size+k] += s.spring / (s.modelUnit[c.first+k] * s.modelUnit[c.first+k])
			}
		}
	}
	if s.held > 0 {
		// An odd factor keeps κ from cancelling a negative entry exactly.
		// The geometric stiffness may lie wholly off the diagonal.
		s.kappa = 2 * math.Pi * max(s.typicalDiagonal(s.values), math.Abs(b.geometric)*s.stressScale)
		if s.Freedom() == 0 && b.stiffness > 0 {
			// H is mere round-off if the free deformations depend on held coordinates only, and so small a κ would magnify that of their forces.
			s.kappa = max(s.kappa, 1e-9*b.stiffness*s.largestStiffness())
		}
		s.constrain(s.values)
	}
	s.pivots = s.ldl.Factor(s.values)
}

// largestStiffness returns that of the stiffest free deformation, in units of energy.
func (s *System) largestStiffness() (most float64) {
	for i := range s.elements {
		p := &s.elements[i]
		count, n := p.element.Count, len(p.coordinates)
		for k := 0; k < count && len(p.held) < count; k++ {
			size := s.rowSize(p, p.jacobian[k*n:(k+1)*n])
			most = max(most, p.stiffness[k*count+k]*size*size)
		}
	}
	return most
}

func (s *System) constrain(values []float64) {
	floats.AddScaled(values, s.kappa, s.gram)
	floats.Add(values, s.border)
}

// diagonal writes a matrix's diagonal, in units of energy.
func (s *System) diagonal(dst, values []float64) []float64 {
	for i := range s.nodes {
		c := &s.nodes[i]
		for k := range c.size {
			dst[c.first+k] = values[c.diagonal+k*c.size+k] * s.elementUnit[c.first+k] * s.elementUnit[c.first+k]
		}
	}
	return dst[:s.free]
}

// typicalDiagonal returns the geometric mean of the diagonal's significant entries, or 1.
func (s *System) typicalDiagonal(values []float64) float64 {
	diagonal := s.diagonal(s.r, values)
	floor, sum, count := 1e-12*vec.Largest(diagonal), 0, 0
	for _, d := range diagonal {
		if math.Abs(d) > floor {
			_, exponent := math.Frexp(d)
			sum, count = sum+exponent, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return math.Ldexp(1, sum/count)
}

// Singular reports whether the matrix last factored may be singular.
func (s *System) Singular() bool { return s.pivots.Tiny > 0 || s.pivots.Smallest < singularPivot }

// Negatives counts the factored H's negative eigenvalues among the free motions.
func (s *System) Negatives() int { return max(s.pivots.Negative-s.held, 0) }

// condense writes the right-hand side that removes an unbalanced force, already
// restricted to the unknowns, and a mismatch. A nil force is zero.
func (s *System) condense(u, force, mismatch []float64) {
	clear(u)
	if force != nil {
		floats.Sub(u[:s.free], force[:s.free])
	}
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		lacks, weights := el.Of(mismatch), s.e[:el.Count]
		for k, lack := range lacks {
			weights[k] = -lack
		}
		for _, k := range p.held {
			unknown := s.multiplier[el.Start+k]
			u[unknown], weights[k] = lacks[k], s.kappa*s.rowWeight[unknown-s.free]*lacks[k]
		}
		s.addLocal(u, p.tangent, weights, p.unknowns)
	}
}

// recoverStress turns the mismatch into the change of stress that goes with
// the solution u. The damping acts on the rates du, if they are not nil.
func (s *System) recoverStress(mismatch, u, du []float64) {
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		change := el.Of(mismatch)
		if len(p.held) < el.Count {
			s.addModuli(change, p, p.stiffness, u)
			if du != nil && len(p.damping) > 0 {
				s.addModuli(change, p, p.damping, du)
			}
		}
		for _, k := range p.held {
			change[k] = u[s.multiplier[el.Start+k]]
		}
	}
}

// addModuli adds S·J·u to an element's stresses.
func (s *System) addModuli(sigma []float64, p *part, moduli, u []float64) {
	count := len(sigma)
	e := s.e[:count]
	mulLocal(e, p.tangent, u, p.unknowns)
	if count == 3 {
		m := (*[9]float64)(moduli)
		sigma[0] += e[0]*m[0] + e[1]*m[1] + e[2]*m[2]
		sigma[1] += e[0]*m[3] + e[1]*m[4] + e[2]*m[5]
		sigma[2] += e[0]*m[6] + e[1]*m[7] + e[2]*m[8]
		return
	}
	for k := range sigma {
		sigma[k] += vec.Dot(e, moduli[k*count:])
	}
}

// addMaterial adds JᵀSJu, element by element. That keeps the digits which the
// assembled matrix loses where stiff and soft deformations meet.
func (s *System) addMaterial(dst, u []float64) {
	s.addLinkStiffness(dst, u, 1)
	for i := range s.elements {
		p := &s.elements[i]
		count := p.element.Count
		if len(p.held) == count {
			continue
		}
		sigma := vec.Zeroed(s.rate, count)
		s.addModuli(sigma, p, p.stiffness, u)
		s.addLocal(dst, p.tangent, sigma, p.unknowns)
	}
}

// addSkew adds the stiffness of the moments times u.
func (s *System) addSkew(dst, u []float64) {
	for _, moment := range s.moments {
		c := &s.nodes[s.m.Owner(coordinate(moment.Start))]
		var delta, force [4]float64
		for k := range c.size {
			vec.AddScaled(delta[:], u[c.first+k], c.sphere.basis[k][:])
		}
		moment.Dual(delta[:], force[:])
		for k := range c.size {
			dst[c.first+k] -= vec.Dot(force[:], c.sphere.basis[k][:])
		}
	}
}
