package fibre

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"spacar/internal/profile"

	"gonum.org/v1/gonum/mat"
)

// mostMismatch is how far the flexibility of fibres may be from the profile's.
const mostMismatch = 0.01

var errCoupled = errors.New("the profile's materials couple stretch or bending with shear or twist, as angle plies do, and fibres cannot")

// A section is a request with its cloud and probes, which are folded and in the coordinates of the Set.
type section struct {
	Request
	Set
	cloud, probes []grain
	normal, shear group
	// sheared lists the resultants of the shear coordinates. The plastic warping comes after them.
	sheared []int
	// symmetry holds the section's mirrors, and unfolds those in which the fibres have images.
	symmetry, unfolds mirrors
	// yieldForce is the size of the coordinates at which the materials yield, or 0 if none does.
	yieldForce float64
	// levers give y and z from the normal coordinates.
	levers [MaxNormal]profile.Point
}

func newSection(r Request) (*section, error) {
	s := &section{Request: r}
	cloud, err := r.Solution.Cloud()
	if err != nil {
		return nil, err
	}
	if isCoupled(&cloud.Flexibility) {
		return nil, errCoupled
	}
	var peaks []profile.Point
	for _, line := range r.Residual {
		peaks = append(peaks, line.Points...)
	}
	if s.cloud, err = s.placed(cloud.Grains); err != nil {
		return nil, err
	}
	probes := cloud.Probes(peaks)
	if s.probes, err = s.placed(probes); err != nil {
		return nil, err
	}
	for i := range s.cloud {
		if m := &r.Materials[s.cloud[i].material]; m.yields() {
			s.yieldForce += s.cloud[i].stiffness * m.Yield / m.E * m.Yield / m.E
		}
	}
	s.yieldForce = math.Sqrt(s.yieldForce)
	s.chooseCoordinates()
	s.setStrains(s.cloud, cloud.Grains)
	s.setStrains(s.probes, probes)
	if r.Use >= Spatial {
		s.addPlasticWarping(cloud)
	}
	s.fold(s.cloud)
	s.fold(s.probes)
	if err := s.setNormalLoad(&cloud.Flexibility); err != nil {
		return nil, err
	}
	return s, s.setShearLoad(&cloud.Flexibility)
}

func isCoupled(f *[8][8]float64) bool {
	for _, i := range []int{profile.N, profile.My, profile.Mz} {
		for _, j := range []int{profile.Vy, profile.Vz, profile.Torque} {
			if math.Abs(f[i][j]) > profile.Tolerance*math.Sqrt(f[i][i])*math.Sqrt(f[j][j]) {
				return true
			}
		}
	}
	return false
}

// placed returns grains that have no strains yet.
func (s *section) placed(from []profile.Grain) ([]grain, error) {
	materials := make([]int, len(s.Solution.Parts))
	for i, part := range s.Solution.Parts {
		if materials[i] = slices.IndexFunc(s.Materials, func(m Material) bool { return m.Number == part.Material }); materials[i] < 0 {
			return nil, fmt.Errorf("the profile's material %d has no law", part.Material)
		}
	}
	grains := make([]grain, len(from))
	for i := range from {
		g := &from[i]
		grains[i] = grain{stiffness: g.Modulus * g.Area, at: g.At.Sub(s.Solution.Centroid), material: materials[g.Part]}
		if m := &s.Materials[materials[g.Part]]; m.yields() && !s.Solution.Parts[g.Part].Isotropic {
			return nil, fmt.Errorf("material %d yields, so it must be isotropic", m.Number)
		}
	}
	return grains, nil
}

func (m *Material) yields() bool { return !math.IsInf(m.Yield, 1) }

// chooseCoordinates starts with those of both moments for any Use, as the residual stress has neither.
func (s *section) chooseCoordinates() {
	for _, m := range []mirrors{flipY, flipZ} {
		if m.keepsOutlines(s.Solution) && s.keepsResidual(m) {
			s.symmetry |= m
		}
	}
	s.Normals, s.unfolds, s.sheared = 3, s.symmetry, []int{profile.Torque, profile.Vy, profile.Vz}
	switch {
	case s.Use == Bar:
		s.Normals, s.unfolds, s.sheared = 1, 0, nil
	case s.Use == Planar && s.symmetry&flipZ != 0:
		s.Normals, s.unfolds, s.sheared = 2, s.symmetry&flipY, []int{profile.Vy}
	case s.Use == Warping && s.Solution.EIw > 0:
		s.Normals, s.sheared = 4, append(s.sheared, profile.WarpingTorque)
	}
	s.normal = group{starts: []int{0}, odd: []mirrors{0, s.symmetry & flipY, s.symmetry & flipZ, s.symmetry}[:max(3, s.Normals)]}
	s.shear = group{starts: []int{shearY, shearZ}}
	odd := [8]mirrors{profile.Vy: flipY, profile.Vz: flipZ, profile.Torque: flipY | flipZ, profile.WarpingTorque: flipY | flipZ}
	for _, resultant := range s.sheared {
		s.shear.odd = append(s.shear.odd, s.symmetry&odd[resultant])
	}
}

// setStrains gives the normal ones of plane sections, so that the fibres' forces sum to N, My and Mz exactly.
func (s *section) setStrains(grains []grain, from []profile.Grain) {
	for i := range grains {
		g, source := &grains[i], &from[i]
		g.strain[stretch], g.strain[curveZ], g.strain[curveY] = 1, -g.at.Y, g.at.Z
		if s.Normals > warp {
			g.strain[warp] = source.Warping
		}
		g.strain[residual] = residualAt(s.Residual, source.At) / source.Modulus
		for j, resultant := range s.sheared {
			g.setShear(j, source.Shear[resultant].Scale(1/math.Sqrt(source.Modulus)))
		}
	}
}

// whiten makes a coordinate orthonormal to those before it. It returns its former shares in them and in itself.
func (s *section) whiten(p *group, j int) []float64 {
	shares := make([]float64, j+1)
	change := func(i int, keep, add float64) {
		for _, grains := range [][]grain{s.cloud, s.probes} {
			for k := range grains {
				for _, start := range p.starts {
					strain := grains[k].strain[start:]
					strain[j] = keep*strain[j] + add*strain[i]
				}
			}
		}
	}
	for i := range j {
		if shares[i] = p.product(s.cloud, i, j); shares[i] != 0 {
			change(i, 1, -shares[i])
		}
	}
	if shares[j] = math.Sqrt(p.product(s.cloud, j, j)); shares[j] > 0 {
		change(j, 1/shares[j], 0)
	}
	return shares
}

// setNormalLoad whitens the normal coordinates, balances the residual stress, and drops those that are not in use.
func (s *section) setNormalLoad(flexibility *[8][8]float64) error {
	// A resultant is Σ shares·forces, which is solved for the forces from the first on.
	for j, resultant := range []int{profile.N, profile.Mz, profile.My} {
		shares, load := s.whiten(&s.normal, j), &s.NormalLoad[j]
		load[resultant] = 1 / shares[j]
		for i, share := range shares {
			switch j {
			case curveZ:
				s.levers[i].Y = -share
			case curveY:
				s.levers[i].Z = share
			}
			for k := 0; i < j && k < len(load); k++ {
				load[k] -= share / shares[j] * s.NormalLoad[i][k]
			}
		}
	}
	if s.Normals > warp {
		if own := s.whiten(&s.normal, warp)[warp]; !(math.Abs(own*own*s.Solution.EIw-1) <= mostMismatch) {
			return errCoupled
		}
		s.NormalLoad[warp][profile.Bimoment] = 1 / math.Sqrt(s.Solution.EIw)
	}
	for _, resultant := range []int{profile.N, profile.Mz, profile.My}[:min(3, s.Normals)] {
		energy := 0.0
		for _, load := range s.NormalLoad {
			energy += load[resultant] * load[resultant]
		}
		s.Error = max(s.Error, math.Abs(energy/flexibility[resultant][resultant]-1))
	}
	if !(s.Error <= mostMismatch) {
		return fmt.Errorf("the profile's materials restrain each other across the beam, which adds %.2g%% to a stiffness, and fibres do not", 100*s.Error)
	}

	forces := s.unbalance(s.cloud)
	s.Unbalanced = max(s.release(s.cloud, forces), s.release(s.probes, forces))
	s.normal.odd = s.normal.odd[:s.Normals]
	clear(s.NormalLoad[s.Normals:])
	for _, grains := range [][]grain{s.cloud, s.probes} {
		for i := range grains {
			clear(grains[i].strain[s.Normals:MaxNormal])
		}
	}
	return nil
}

// setShearLoad whitens the shear coordinates. The loads are the root of the finite elements'
// flexibility, and not of the cloud's, so that elastic fibres equal the elastic beam.
func (s *section) setShearLoad(flexibility *[8][8]float64) error {
	n := len(s.sheared)
	if n == 0 {
		return nil
	}
	exact := mat.NewSymDense(n, nil)
	for j, b := range s.sheared {
		for i, a := range s.sheared[:j+1] {
			if s.shear.odd[i] == s.shear.odd[j] {
				exact.SetSym(i, j, flexibility[a][b])
			}
		}
	}
	var root mat.Cholesky
	if !root.Factorize(exact) {
		return errCoupled
	}
	for j, resultant := range s.sheared {
		if own := s.whiten(&s.shear, j)[j] / root.RawU().At(j, j); !(math.Abs(own*own-1) <= mostMismatch) {
			return errCoupled
		}
		for i := range j + 1 {
			s.ShearLoad[i][resultant] = root.RawU().At(i, j)
		}
	}
	if len(s.shear.odd) > n {
		s.whiten(&s.shear, n)
	}
	s.Shears = len(s.shear.odd)
	return nil
}
