package section

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/profile"
)

// Coupled is what a beam takes from a profile, per unit length. Places are along y′ and z′
// from the elastic centroid. Beams share one, and do not modify it.
type Coupled struct {
	// Number is the profile's. Solution, which holds its stresses, is that of Regions.
	Number   int
	Regions  []profile.Region
	Solution *profile.Solution

	// Flexibility gives the strains and curvatures from the resultants, where warping is free. It leaves
	// out Poisson's effect in shear, which a clamp holds back, and which would soften a wide leaf.
	Flexibility profile.Matrix
	ShearCentre [2]float64
	// Warping is EIw.
	Warping float64
	// WarpingShear gives the shear strain in warping from Vy, Vz and the warping torque.
	WarpingShear [3]float64
	// Polar, BetaY and BetaZ are those of a thin-walled beam, in any axes.
	Polar, BetaY, BetaZ float64
	// BetaW returns ∫σ(y² + z²)dA for a unit bimoment, which is zero in a section with an axis of symmetry.
	BetaW func() float64
	// MassCentre is the point about which Mass takes the inertias.
	MassCentre [2]float64
	// Faces holds EIy and EIz of the faces of a sandwich, each about its own centroid; zero without a soft core.
	Faces [2]float64
	// Damping is nil if no material has any.
	Damping *Damping
	// Plasticity is nil if no material of the file has any.
	Plasticity *Plasticity
}

// Damping is that of materials whose stress is E (ε + τ ε̇).
type Damping struct {
	// Least is the lowest τ in the section.
	Least float64
	// Excess sums each material's share of the flexibility, times its τ less Least.
	Excess profile.Matrix
	// WarpingExcess is that mean for the normal stress of warping.
	WarpingExcess float64
}

// OfProfile returns what beams take from the solution of some regions.
func OfProfile(number int, regions []profile.Region, s *profile.Solution) *Coupled {
	// A centre that is off by round-off only would cost time in every step.
	roundOff := 1e-9 * math.Sqrt(s.Polar)
	fromCentroid := func(p profile.Point) [2]float64 {
		if p = p.Sub(s.Centroid); p.Length() > roundOff {
			return [2]float64{p.Y, p.Z}
		}
		return [2]float64{}
	}
	c := &Coupled{
		Number: number, Regions: regions, Solution: s, Flexibility: s.PlainFlexibility, ShearCentre: fromCentroid(s.ShearCentre), Warping: s.EIw,
		Polar: s.Polar, BetaY: s.BetaY, BetaZ: s.BetaZ, MassCentre: fromCentroid(s.MassCentre),
	}
	kept := extrasOf(s)
	c.Faces = kept.faces.get(c.faceBending)
	c.BetaW = func() float64 { return kept.betaW.get(func() float64 { return bimomentWagner(s) }) }
	if d := &s.WarpingShear; s.EIw > 0 {
		// The last row of the inverse, by cofactors.
		row := [3]float64{d[0][1]*d[1][2] - d[0][2]*d[1][1], d[0][1]*d[0][2] - d[0][0]*d[1][2], d[0][0]*d[1][1] - d[0][1]*d[0][1]}
		for i, cofactor := range row {
			c.WarpingShear[i] = cofactor / (row[0]*d[2][0] + row[1]*d[2][1] + row[2]*d[2][2])
		}
	}
	least, most := math.Inf(1), 0.0
	for _, r := range regions {
		if r.Material != nil {
			least, most = min(least, r.Material.Damping), max(most, r.Material.Damping)
		}
	}
	if most > 0 {
		c.Damping = &Damping{Least: least}
	}
	if most > least {
		c.Damping.setExcess(s)
	}
	return c
}

func (d *Damping) setExcess(s *profile.Solution) {
	dense := func(m *profile.Matrix) *mat.Dense {
		out := mat.NewDense(len(m), len(m), nil)
		out.Apply(func(i, j int, _ float64) float64 { return m[i][j] }, out)
		return out
	}
	var whole mat.Dense
	whole.Product(dense(&s.Flexibility), dense(&s.Damping), dense(&s.Flexibility))
	plain := func(i int) float64 { return math.Sqrt(s.PlainFlexibility[i][i] / s.Flexibility[i][i]) }
	for i := range d.Excess {
		for j := range d.Excess {
			d.Excess[i][j] = plain(i) * plain(j) * (whole.At(i, j) - d.Least*s.Flexibility[i][j])
		}
	}
	if s.EIw > 0 {
		d.WarpingExcess = s.WarpingDamping/s.EIw - d.Least
	}
}

// Stiffness returns a spatial beam's ESTIFF. Each rigidity is that which its
// resultant meets alone, and that in shear is taken at the shear centre.
func (c *Coupled) Stiffness() []float64 {
	rigidity := func(i int) float64 { return 1 / c.Flexibility[i][i] }
	eiy, eiz := rigidity(profile.My), rigidity(profile.Mz)
	return []float64{rigidity(profile.N), rigidity(profile.Torque), eiy, eiz, eiy * c.WithoutTwist(profile.Vz), eiz * c.WithoutTwist(profile.Vy), c.Warping}
}

// WithoutTwist returns the flexibility for a shear force at the shear centre.
func (c *Coupled) WithoutTwist(shear int) float64 {
	byTorque := &c.Flexibility[profile.Torque]
	return c.Flexibility[shear][shear] - byTorque[shear]/byTorque[profile.Torque]*byTorque[shear]
}

// Viscosity returns the EDAMP that goes with Stiffness, or nil without damping.
func (c *Coupled) Viscosity() (values []float64) {
	if c.Damping == nil {
		return nil
	}
	for _, i := range [...]int{profile.N, profile.Torque, profile.My, profile.Mz} {
		own := c.Flexibility[i][i]
		values = append(values, (c.Damping.Least+c.Damping.Excess[i][i]/own)/own)
	}
	return values
}

// ForStiffness returns the EDAMP that goes with Stiffness, for one that is meant beside the integrals EA, GIt, EIy and EIz.
// Those are higher where the axes are not principal. A planar beam has the first and the last.
func (c *Coupled) ForStiffness(edamp []float64, planar bool) []float64 {
	s, own := c.Solution, c.Stiffness()
	ratios := []float64{own[0] / s.EA, own[1] / s.GIt, own[2] / s.EIy, own[3] / s.EIz}
	if planar {
		ratios[1] = ratios[3]
	}
	scaled := slices.Clone(edamp)
	for i := range min(len(scaled), len(ratios)) {
		scaled[i] *= ratios[i]
	}
	return scaled
}

// Mass returns a spatial beam's EM, with the inertias about the mass centre.
func (c *Coupled) Mass() []float64 {
	whole, y, z := &c.Solution.Mass, c.MassCentre[0], c.MassCentre[1]
	m := whole[profile.N][profile.N]
	jyy, jzz := whole[profile.My][profile.My]-m*z*z, whole[profile.Mz][profile.Mz]-m*y*y
	return []float64{m, jyy + jzz, jyy, jzz, whole[profile.My][profile.Mz] + m*y*z, c.Solution.WarpingInertia}
}

// Coupling returns the part of the flexibility for one resultant that is lost if the strain of another is held.
func (c *Coupled) Coupling(i, j int) float64 {
	f := &c.Flexibility
	return f[i][j] / f[i][i] * f[i][j] / f[j][j]
}

// TwistFlexibility returns the c of Vlasov's equation with shear in warping, α − c EIw α″ = the α of free warping.
func (c *Coupled) TwistFlexibility() float64 {
	return c.Flexibility[profile.Torque][profile.Torque] + c.WarpingShear[2]
}

// Bounds returns the corners of the box around the profile, from its centroid.
func (c *Coupled) Bounds() (low, high profile.Point) {
	for _, loop := range c.Solution.Boundary {
		for _, p := range loop {
			p = p.Sub(c.Solution.Centroid)
			low, high = profile.Point{Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}, profile.Point{Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
		}
	}
	return low, high
}
