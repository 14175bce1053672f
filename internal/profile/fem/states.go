package fem

import (
	"errors"
	"slices"

	"spacar/internal/profile/mesh"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The resultants, in the order of package profile.
const (
	normal = iota
	shearY
	shearZ
	torque
	momentY
	momentZ
	bimoment
	warpingTorque
	resultants
)

// uniform lists the resultants whose stress is the same all along the bar.
var uniform = [4]int{normal, torque, momentY, momentZ}

// leastWarping is the EIw, over GIt Ip/A, below which a section does not warp. A clamp
// then restrains it over a three-hundredth of its radius of gyration.
const leastWarping = 1e-5

// ErrRounding says that the equations have no digits left.
var ErrRounding = errors.New("the profile cannot be solved, as its stiffnesses differ too much for the digits of the computer")

// A Result holds the stress for a unit of each resultant, in the mesh's coordinates.
// The normal force acts at the centroid, and the shear forces at the shear centre.
type Result struct {
	Centroid, ShearCentre mesh.Point
	// EIw is 0 for a section that does not warp.
	EIw float64
	// PlainShear is the flexibility for the two shear forces without Poisson's effect.
	PlainShear [2][2]float64
	// Error estimates the largest relative error of the constants.
	Error float64

	*space
	unit    [resultants]field
	warping motion
	// twisting is GIt Ip/A, the scale of EIw.
	twisting float64
}

// A bar holds the states of stretch, twist and bending, from which the others follow.
type bar struct {
	*space
	// plane holds the unit strains of a section that does not warp. Its product with a field is a resultant.
	plane [4]field
	// unit and warping are for unit resultants about the origin, and flexibility holds their strains.
	unit        [4]field
	warping     [4]motion
	flexibility mat.SymDense
}

// A term adds a power of the coordinates to a component of a strain or a displacement.
type term struct {
	component, power int
	factor           float64
}

var (
	planeStrains = [4][]term{{{0, one, 1}}, {{1, z1, -1}, {2, y1, 1}}, {{0, z1, 1}}, {{0, y1, -1}}}
	// contractions are the warping in the plane for those strains, over Poisson's ratio.
	contractions = [4][]term{{{1, y1, -1}, {2, z1, -1}}, nil, {{1, yz, -1}, {2, y2, 0.5}, {2, z2, -0.5}}, {{1, y2, 0.5}, {1, z2, -0.5}, {2, yz, 1}}}
)

func (s *space) polynomial(terms ...term) field {
	f := s.newField()
	for t := range s.elements {
		for _, term := range terms {
			s.addStrain(f, t, term.component, term.factor, s.elements[t].powers[term.power][:])
		}
	}
	return f
}

func newBar(s *space) (*bar, error) {
	b := &bar{space: s}
	var strained [4]problem
	for j, terms := range planeStrains {
		b.plane[j] = s.polynomial(terms...)
		strained[j] = problem{field: slices.Clone(b.plane[j]), warping: s.newMotion()}
	}
	if s.Scalar {
		s.relax(strained[1])
		for t := range s.elements {
			for j, terms := range contractions {
				for _, term := range terms {
					axpy(s.along(strained[j].warping, t, term.component)[:6], s.Poisson*term.factor, s.elements[t].powers[term.power][:])
				}
			}
		}
	} else {
		s.relax(strained[:]...)
	}
	stiffness := mat.NewSymDense(4, nil)
	for i := range 4 {
		for j := range i + 1 {
			stiffness.SetSym(i, j, floats.Dot(strained[i].field, strained[j].field))
		}
	}
	if err := Invert(&b.flexibility, stiffness); err != nil {
		return nil, err
	}
	for i := range 4 {
		b.unit[i], b.warping[i] = s.newField(), s.newMotion()
		for j, state := range strained {
			if f := b.flexibility.At(i, j); f != 0 {
				floats.AddScaled(b.unit[i], f, state.field)
				floats.AddScaled(b.warping[i], f, state.warping)
			}
		}
	}
	return b, nil
}

// Invert inverts a positive definite matrix, whose rows may be of any scales.
func Invert(dst *mat.SymDense, m mat.Symmetric) error {
	var factor mat.Cholesky
	var badlyScaled mat.Condition
	if !factor.Factorize(m) {
		return ErrRounding
	}
	if err := factor.InverseTo(dst); err != nil && !errors.As(err, &badlyScaled) {
		return ErrRounding
	}
	return nil
}

// unload takes the uniform resultants out of a field, and returns them.
func (b *bar) unload(f field) (removed [4]float64) {
	for j := range removed {
		removed[j] = floats.Dot(b.plane[j], f)
	}
	for j, resultant := range removed {
		floats.AddScaled(f, -resultant, b.unit[j])
	}
	return removed
}

// growing returns the strain of a warping that grows along x at some rate, in its first directions.
func (b *bar) growing(u motion, rate float64, directions int) field {
	f := b.newField()
	for t := range b.elements {
		for i := range directions {
			b.addStrain(f, t, i, rate, b.along(u, t, i))
		}
	}
	return f
}

// restrained returns the field of a unit derivative of the rate of twist, and the warping ω that
// belongs to it. That has no plane part, so it is about the shear centre.
func (b *bar) restrained() (field, motion) {
	warping := floats.ScaleTo(b.newMotion(), 1/b.flexibility.At(1, 1), b.warping[1])
	f := b.growing(warping, 1, 1)
	if !b.Scalar {
		b.relax(problem{field: f})
	}
	removed := b.unload(f)
	var strains mat.VecDense
	strains.MulVec(&b.flexibility, mat.NewVecDense(4, removed[:]))
	for t := range b.elements {
		for _, j := range [...]int{0, 2, 3} {
			term := planeStrains[j][0]
			axpy(b.along(warping, t, 0)[:6], -strains.AtVec(j)*term.factor, b.elements[t].powers[term.power][:])
		}
	}
	return f, warping
}

func solve(g *geometry, degree int) (*Result, error) {
	b, err := newBar(newSpace(g, degree))
	if err != nil {
		return nil, err
	}
	r := &Result{space: b.space, Centroid: g.origin}
	for j, resultant := range uniform {
		r.unit[resultant] = b.unit[j]
	}
	r.twisting = (floats.Dot(b.plane[2], b.plane[2]) + floats.Dot(b.plane[3], b.plane[3])) / floats.Dot(b.plane[0], b.plane[0]) / b.flexibility.At(1, 1)
	r.unit[bimoment], r.warping = b.restrained()
	if r.EIw = floats.Dot(r.unit[bimoment], r.unit[bimoment]); r.EIw > leastWarping*r.twisting {
		floats.Scale(1/r.EIw, r.unit[bimoment])
	} else {
		r.EIw = 0
		clear(r.unit[bimoment])
		clear(r.warping)
	}
	b.setShear(r)
	b.factor = nil
	if !g.Isotropic {
		b.setCentroid(r)
	}
	return r, nil
}

// setShear finds the fields of Vy = −Mz′, of Vz = My′, and of the warping torque, which is minus
// the bimoment's derivative. A force's field has two orthogonal parts: the least that balances
// the growing moment, and one without a load, from the warping that grows with that moment.
func (b *bar) setShear(r *Result) {
	negated := func(f field) field { return floats.ScaleTo(b.newField(), -1, f) }
	parts := []problem{
		{field: b.newField(), rate: negated(b.unit[3])}, {field: b.newField(), rate: b.unit[2]},
		{field: b.growing(b.warping[3], -1, 3)}, {field: b.growing(b.warping[2], 1, 3)},
	}
	r.unit[shearY], r.unit[shearZ], r.unit[warpingTorque] = parts[0].field, parts[1].field, b.newField()
	if r.EIw > 0 {
		parts = append(parts, problem{field: r.unit[warpingTorque], rate: negated(r.unit[bimoment])})
	}
	b.relax(parts...)
	for _, p := range parts {
		b.unload(p.field)
	}
	if r.EIw > 0 {
		floats.Add(r.unit[warpingTorque], b.unit[1])
	}

	// A force at the shear centre does no work on the strain of a torque.
	var torques [2]float64
	for j, p := range parts[:2] {
		torques[j] = -floats.Dot(p.field, b.unit[1]) / b.flexibility.At(1, 1)
		floats.AddScaled(p.field, torques[j], b.unit[1])
	}
	r.ShearCentre = b.origin.Add(mesh.Point{Y: torques[1], Z: -torques[0]})
	for k := range 4 {
		r.PlainShear[k/2][k%2] = floats.Dot(parts[k/2].field, parts[k%2].field)
	}
	if !b.plain {
		floats.Add(parts[0].field, parts[2].field)
		floats.Add(parts[1].field, parts[3].field)
	}
}

// Plain solves once more, for a result whose shear forces have the fields behind PlainShear.
func (r *Result) Plain() (*Result, error) {
	g := *r.geometry
	g.plain = true
	return solve(&g, r.degree)
}

// setCentroid moves the normal force to where it keeps the bar straight.
func (b *bar) setCentroid(r *Result) {
	f := b.flexibility.At
	det := f(2, 2)*f(3, 3) - f(2, 3)*f(2, 3)
	arm := mesh.Point{Y: f(2, 2)*f(0, 3) - f(2, 3)*f(0, 2), Z: f(2, 3)*f(0, 3) - f(3, 3)*f(0, 2)}.Scale(1 / det)
	// A shorter arm is the mesh's lack of symmetry.
	if arm.Y*arm.Y*f(3, 3)+arm.Z*arm.Z*f(2, 2) > 1e-12*f(0, 0) {
		floats.AddScaled(r.unit[normal], arm.Z, r.unit[momentY])
		floats.AddScaled(r.unit[normal], -arm.Y, r.unit[momentZ])
		r.Centroid = b.origin.Add(arm)
	}
}
