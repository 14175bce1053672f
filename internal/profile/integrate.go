package profile

import (
	"math"

	"spacar/internal/profile/fem"

	"gonum.org/v1/gonum/mat"
)

// arms holds the power of length by which each resultant exceeds a force.
var arms = [8]int{Torque: 1, My: 1, Mz: 1, Bimoment: 2, WarpingTorque: 1}

// ofBeam lists the resultants of a Matrix.
var ofBeam = []int{N, Vy, Vz, Torque, My, Mz}

// length returns a power of the mesh's unit.
func (s *solver) length(power int) float64 { return math.Pow(s.mesh.Unit, float64(power)) }

// energies are the mutual energies of unit Resultants.
type energies [8][8]float64

// among returns the rows and columns of some resultants.
func (e *energies) among(resultants ...int) *mat.SymDense {
	m := mat.NewSymDense(len(resultants), nil)
	for i, a := range resultants {
		for j, b := range resultants {
			m.SetSym(i, j, e[a][b])
		}
	}
	return m
}

// energies returns the result's, in the outlines' units.
func (s *solver) energies() (flexibility, damped energies) {
	flexibility, damped = s.result.Energies()
	for i := range flexibility {
		for j := range flexibility {
			unit := s.modulus * s.length(2+arms[i]+arms[j])
			flexibility[i][j] /= unit
			damped[i][j] /= unit
		}
	}
	return flexibility, damped
}

// constants integrates the result, in the outlines' units.
func (s *solver) constants() (c Constants, err error) {
	r := s.result
	flexibility, damped := s.energies()
	// The mesh of a symmetric section is not symmetric. An offset far below the error is that noise.
	area := r.Moments(func(*fem.Material) float64 { return 1 })
	offset := r.ShearCentre.Sub(r.Centroid)
	offset.Y = denoised(offset.Y, Tolerance/10*math.Sqrt(area.YY/area.One))
	offset.Z = denoised(offset.Z, Tolerance/10*math.Sqrt(area.ZZ/area.One))
	offset = offset.Scale(s.length(1))

	c.Area, c.Centroid = area.One*s.length(2), s.place(r.Centroid)
	c.ShearCentre = c.Centroid.Add(offset)
	c.GIt, c.GAy, c.GAz, c.ShearCoupling = 1/flexibility[Torque][Torque], 1/flexibility[Vy][Vy], 1/flexibility[Vz][Vz], flexibility[Vy][Vz]
	var stiffness, bending, shear mat.SymDense
	sheared := []int{Vy, Vz}
	if r.EIw > 0 {
		sheared = append(sheared, WarpingTorque)
		c.EIw = r.EIw * s.modulus * s.length(6)
		c.WarpingDamping = c.EIw * damped[Bimoment][Bimoment] * c.EIw
	}
	if fem.Invert(&stiffness, flexibility.among(ofBeam...)) != nil ||
		fem.Invert(&bending, flexibility.among(N, My, Mz)) != nil || fem.Invert(&shear, flexibility.among(sheared...)) != nil {
		return c, fem.ErrRounding
	}
	for i := range sheared {
		mat.Row(c.WarpingShear[i][:len(sheared)], i, &shear)
	}
	plain := flexibility
	for k := range 4 {
		plain[Vy+k/2][Vy+k%2] = r.PlainShear[k/2][k%2] / (s.modulus * s.length(2))
	}
	c.setMatrices(flexibility.among(ofBeam...), plain.among(ofBeam...), &stiffness, damped.among(ofBeam...), offset)

	c.EA, c.EIy, c.EIz, c.EIyz = bending.At(0, 0), bending.At(1, 1), bending.At(2, 2), -bending.At(1, 2)
	if r.Isotropic {
		e, unit := r.Moments(func(m *fem.Material) float64 { return m.Modulus }), s.modulus*s.length(4)
		c.EA, c.EIy, c.EIz, c.EIyz = e.One*s.modulus*s.length(2), e.ZZ*unit, e.YY*unit, e.YZ*unit
	}
	c.EIyz = denoised(c.EIyz, 1e-8*math.Sqrt(c.EIy)*math.Sqrt(c.EIz))
	c.Principal = principalAngle(c.EIy, c.EIz, c.EIyz)

	polar, ofMy, ofMz, fourth := r.Wagner()
	c.Polar, c.EIn = polar*s.length(2), c.EA*(fourth-polar*polar)*s.length(4)
	noise := 1e-6 * math.Sqrt(c.Polar)
	c.BetaY, c.BetaZ = denoised(ofMy*s.length(1)-2*offset.Z, noise), denoised(-ofMz*s.length(1)-2*offset.Y, noise)
	s.setMass(&c)
	return c, nil
}

func denoised(value, noise float64) float64 {
	if math.Abs(value) <= noise {
		return 0
	}
	return value
}

// place returns a point of the mesh in the outlines' coordinates, with zeros where rounding has left none.
func (s *solver) place(p Point) Point {
	p = s.mesh.Outer(p)
	return Point{Y: denoised(p.Y, 1e-13*s.mesh.Unit), Z: denoised(p.Z, 1e-13*s.mesh.Unit)}
}

// setMatrices takes those whose shear forces and torque are at the shear centre. There
// an open section's small torsional stiffness is not lost in that against shear.
func (c *Constants) setMatrices(flexibility, plain, stiffness, damped mat.Matrix, offset Point) {
	shift := func(sign float64) *mat.Dense {
		m := mat.DenseCopyOf(mat.NewDiagDense(6, []float64{1, 1, 1, 1, 1, 1}))
		m.Set(Torque, Vy, -sign*offset.Z)
		m.Set(Torque, Vz, sign*offset.Y)
		return m
	}
	var loading mat.Dense
	loading.Mul(shift(1), stiffness)
	c.Flexibility, c.PlainFlexibility = congruent(shift(-1).T(), flexibility), congruent(shift(-1).T(), plain)
	c.Stiffness, c.Damping = congruent(shift(1), stiffness), congruent(&loading, damped)
}

// congruent returns A M Aᵀ.
func congruent(a, m mat.Matrix) (out Matrix) {
	var product mat.Dense
	product.Product(a, m, a.T())
	for i := range out {
		for j := range i + 1 {
			out[i][j] = denoised(product.At(i, j), 1e-13*math.Sqrt(product.At(i, i))*math.Sqrt(product.At(j, j)))
			out[j][i] = out[i][j]
		}
	}
	return out
}

func (s *solver) setMass(c *Constants) {
	m := s.result.Moments(func(m *fem.Material) float64 { return m.Density })
	m.Y, m.Z = denoised(m.Y, 1e-12*math.Sqrt(m.One*m.YY)), denoised(m.Z, 1e-12*math.Sqrt(m.One*m.ZZ))
	m.YZ = denoised(m.YZ, 1e-12*math.Sqrt(m.YY*m.ZZ))
	upper := Matrix{
		N:      {N: m.One, My: m.Z, Mz: -m.Y},
		Vy:     {Vy: m.One, Torque: -m.Z},
		Vz:     {Vz: m.One, Torque: m.Y},
		Torque: {Torque: m.YY + m.ZZ},
		My:     {My: m.ZZ, Mz: -m.YZ},
		Mz:     {Mz: m.YY},
	}
	for i := range upper {
		for j := i; j < len(upper); j++ {
			c.Mass[i][j] = denoised(upper[i][j], 0) * s.length(2+arms[i]+arms[j])
			c.Mass[j][i] = c.Mass[i][j]
		}
	}
	c.WarpingInertia, c.MassCentre = m.Warping*s.length(6), c.Centroid
	if m.One > 0 {
		c.MassCentre = s.place(s.result.Centroid.Add(Point{Y: m.Y, Z: m.Z}.Scale(1 / m.One)))
	}
}
