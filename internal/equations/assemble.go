package equations

import (
	"slices"

	"spacar/internal/kernel"
	"spacar/internal/vec"
)

// matrices are the symmetric sparse matrices over the unknowns, as value arrays
// of one pattern. Each is nil until first needed.
type matrices struct {
	mass, damping, stiffness []float64
	// geometric is the stiffness that stresses, loads and weight bring.
	geometric []float64
	// border holds C, the Jacobian of the held deformations, and gram holds CᵀWC.
	border, gram []float64
	// rowWeight is the diagonal of W, which gives each deformation's whole gradient unit length.
	rowWeight []float64
	// moments bring a skew-symmetric stiffness that these matrices leave out.
	moments []Moment
	damped  bool

	factored
}

// fresh returns a cleared value array, in the storage of the old one.
func (s *System) fresh(values []float64) []float64 {
	if values == nil {
		return make([]float64, s.pattern.Len())
	}
	clear(values)
	return values
}

// projectRows turns rows over a part's coordinates into rows over its unknowns.
func (p *part) projectRows(dst, src []float64, rows int) {
	n, m := len(p.coordinates), len(p.columns)
	if p.direct {
		copy(dst[:rows*n], src)
		return
	}
	for i := range rows {
		from, to := src[i*n:(i+1)*n], dst[i*m:(i+1)*m]
		for j, col := range p.columns {
			if b := col.basis; b != nil {
				part := from[col.at : col.at+4]
				to[j] = b[0]*part[0] + b[1]*part[1] + b[2]*part[2] + b[3]*part[3]
			} else {
				to[j] = from[col.at]
			}
		}
	}
}

// addProjected adds TᵀAT to values, for a symmetric matrix A over a part's coordinates.
func (s *System) addProjected(values []float64, p *part, a []float64) {
	if p.direct {
		p.addBlocks(values, a)
		return
	}
	n, m := len(p.coordinates), len(p.columns)
	p.projectRows(s.half, a, n)
	for i, col := range p.columns {
		row := s.small[i*m : (i+1)*m]
		if col.basis == nil {
			copy(row, s.half[col.at*m:])
			continue
		}
		b, from := col.basis, s.half[col.at*m:]
		r0, r1, r2, r3 := from[:len(row)], from[m:][:len(row)], from[2*m:][:len(row)], from[3*m:][:len(row)]
		for j := range row {
			row[j] = b[0]*r0[j] + b[1]*r1[j] + b[2]*r2[j] + b[3]*r3[j]
		}
	}
	p.addBlocks(values, s.small)
}

// addBlocks adds a symmetric matrix over a part's unknowns to values.
func (p *part) addBlocks(values, a []float64) {
	m := len(p.columns)
	for i, rows := range p.blocks {
		for j, cols := range p.blocks {
			at := p.offsets[i*len(p.blocks)+j]
			if at < 0 {
				continue
			}
			from := a[rows.first*m+cols.first:]
			switch to := values[at:][:rows.size*cols.size]; cols.size {
			case 1:
				for k := range to {
					to[k] += from[k*m]
				}
			case 2:
				for k := 0; len(to) >= 2; k, to = k+m, to[2:] {
					to[0], to[1] = to[0]+from[k], to[1]+from[k+1]
				}
			case 3:
				for k := 0; len(to) >= 3; k, to = k+m, to[3:] {
					to[0], to[1], to[2] = to[0]+from[k], to[1]+from[k+1], to[2]+from[k+2]
				}
			default:
				for k := range rows.size {
					vec.AddScaled(to[k*cols.size:][:cols.size], 1, from[k*m:])
				}
			}
		}
	}
}

// addCongruent adds JᵀSJ to values, for the frozen tangent J of an element.
func (s *System) addCongruent(values []float64, p *part, moduli []float64) {
	count, m := p.element.Count, len(p.columns)
	half, whole := vec.Zeroed(s.half, count*m), vec.Zeroed(s.small, m*m)
	product := kernel.Product{M: count, N: m, K: count, Alpha: 1, A: moduli, ARow: count, ACol: 1, B: p.tangent, Ldb: m, C: half, Ldc: m}
	product.Add()
	product.M, product.A, product.ARow, product.ACol, product.B, product.C = m, p.tangent, 1, m, half, whole
	product.Add()
	p.addBlocks(values, whole)
}

// freeze fixes the tangent planes and the elements' tangents at the state last
// deformed, and assembles the constraints. Every other assembly follows it.
func (s *System) freeze(st *State) {
	s.admitLinks()
	s.centrePlanes(st.X)
	s.moments = s.moments[:0]
	if s.held > 0 {
		s.border, s.gram = s.fresh(s.border), s.fresh(s.gram)
		s.rowWeight = slices.Grow(s.rowWeight[:0], s.held)
	}
	for i := range s.elements {
		p := &s.elements[i]
		count, m := p.element.Count, len(p.columns)
		p.projectRows(p.tangent, p.jacobian, count)
		if len(p.held) == 0 {
			continue
		}
		weights := vec.Zeroed(s.square, count*count)
		for place, k := range p.held {
			row, square := p.tangent[k*m:(k+1)*m], 0.0
			for j, at := range p.coordinates {
				value := p.jacobian[k*len(p.coordinates)+j] * s.xElementUnit[at]
				square += value * value
			}
			if square > 0 {
				weights[k*count+k] = 1 / square
			}
			s.rowWeight = append(s.rowWeight, weights[k*count+k])
			for _, b := range p.blocks {
				vec.AddScaled(s.border[b.border+place*b.size:][:b.size], 1, row[b.first:])
			}
		}
		s.addCongruent(s.gram, p, weights)
	}
}

// assembleMass assembles TᵀMT.
func (s *System) assembleMass(st *State) {
	s.mass = s.fresh(s.mass)
	for i := range s.parts {
		p := &s.parts[i]
		if p.inertia == nil || len(p.columns) == 0 {
			continue
		}
		n := len(p.coordinates)
		local := vec.Zeroed(s.square, n*n)
		p.inertia.AddMass(&s.scratch, vec.Gather(s.x, st.X, p.coordinates), local)
		s.addProjected(s.mass, p, local)
	}
}

// assembleMaterial assembles the stiffness of the free deformations and, if asked, their damping.
func (s *System) assembleMaterial(st *State, withDamping bool) {
	s.stiffness = s.fresh(s.stiffness)
	s.damped = false
	s.assembleLinks()
	s.advanceAll(st)
	for i := range s.elements {
		p := &s.elements[i]
		el := p.element
		if len(p.held) == el.Count {
			continue
		}
		damping := s.square[:el.Count*el.Count]
		s.moduli(p, st, p.stiffness, damping)
		for _, k := range p.held {
			for l := range el.Count {
				p.stiffness[k*el.Count+l], p.stiffness[l*el.Count+k] = 0, 0
				damping[k*el.Count+l], damping[l*el.Count+k] = 0, 0
			}
		}
		s.addCongruent(s.stiffness, p, p.stiffness)
		p.damping = p.damping[:0]
		if withDamping && vec.AnyNonZero(damping) {
			if !s.damped {
				s.damping, s.damped = s.fresh(s.damping), true
			}
			p.damping = append(p.damping, damping...)
			s.addCongruent(s.damping, p, damping)
		}
	}
}

// A shift is a known change dx of the coordinates, and the change of the
// unbalanced force that the geometric stiffness makes of it.
type shift struct{ dx, force []float64 }

// assembleGeometric assembles the change of Dᵀσ − f − weight·Mg with position,
// and sets the force of a shift, if there is one.
func (s *System) assembleGeometric(st *State, weight float64, sh *shift) {
	s.geometric = s.fresh(s.geometric)
	s.moments = append(s.moments[:0], st.Moments...)
	s.stressScale = s.largestStressForce(st)
	heavy := s.gravity != nil && weight != 0
	if sh != nil {
		clear(sh.force)
		addMoments(sh.force, st.Moments, sh.dx)
		vec.AddScaled(sh.force, -2, sh.force)
		s.addLinkShift(sh)
	}
	s.addSpotGeometry(sh)
	for i := range s.parts {
		p := &s.parts[i]
		stressed := p.element != nil && vec.AnyNonZero(p.element.Of(st.Sigma))
		if len(p.columns) == 0 || !stressed && (!heavy || p.inertia == nil) {
			continue
		}
		n := len(p.coordinates)
		x, hessian := vec.Gather(s.x, st.X, p.coordinates), vec.Zeroed(s.square, n*n)
		if stressed {
			p.element.AddHessian(&s.scratch, x, p.element.Of(st.Sigma), hessian)
		}
		if heavy && p.inertia != nil {
			p.inertia.AddSensitivity(&s.scratch, x, s.still[:n], s.lessGravity(p, s.still, weight), vec.Zeroed(s.spare, n*n), hessian)
		}
		s.addProjected(s.geometric, p, hessian)
		if sh != nil {
			dx := vec.Gather(s.v, sh.dx, p.coordinates)
			for j, at := range p.coordinates {
				sh.force[at] += vec.Dot(dx, hessian[j*n:])
			}
		}
	}

	// The curvature of each sphere: 2μ I, of which the halved basis takes a quarter.
	if len(s.spheres) == 0 {
		return
	}
	clear(s.r)
	vec.AddScaled(s.r, -1, st.Force)
	s.addStressForces(s.r, st.Sigma)
	s.addLinkForces(s.r)
	if heavy {
		s.addInertiaForces(s.r, st.X, s.still, s.still, weight)
	}
	for _, c := range s.spheres {
		mu := c.normMultiplier(st.X, s.r)
		for k := range c.size {
			s.geometric[c.diagonal+k*c.size+k] += mu / 2
		}
		if sh != nil {
			vec.AddScaled(c.Of(sh.force), 2*mu, c.Of(sh.dx))
		}
	}
}
