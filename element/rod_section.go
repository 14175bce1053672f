package element

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"spacar/internal/profile"
	"spacar/internal/section"
)

// rodLayout says which of a warping rod's eight components of Ω, and which of its measures, a type has.
type rodLayout struct {
	components, measures []int
	// bending is the sign of its bending deformations beside a spatial beam's.
	bending float64
}

// rodLayouts goes by the number of deformations.
var rodLayouts = map[int]*rodLayout{
	3: {[]int{0, 1, 5}, []int{0, 4, 5}, -1},
	6: {allMeasures[:6], allMeasures[:6], 1},
	8: {allMeasures, allMeasures, 1},
}

func (y *rodLayout) sign(deformation int) float64 {
	if deformation == 0 {
		return 1
	}
	return y.bending
}

// rodSection is the linear theory of a straight rod of unit length, which is exact for loads at its ends.
type rodSection struct {
	*rodLayout
	law kelvinVoigt
	// mean and variation give the strains' mean, and their change from p to q, from the measures.
	mean, variation [resultantCount]loading
	// inner holds variations of unit energy that leave the ends where they are.
	inner [][resultantCount]float64
	// innerTimes holds their ratios of damping to stiffness.
	innerTimes [resultantCount]float64
	shape      rodShape
}

// resistedBy names the resultant whose rigidity resists each measure.
var resistedBy = [maxMeasures]int{profile.N, profile.Torque, profile.My, profile.My, profile.Mz, profile.Mz, profile.Torque, profile.Torque}

func newRodSection(d *Description, layout *rodLayout) (*rodSection, error) {
	r := d.Rigidity(0)
	rigidities := [resultantCount]float64{r.EA, r.EIz, r.EIy, r.GIt, r.EIy, r.EIz}
	// A unit rigidity stands in for one that is left out, and is then taken out of the law.
	var missing [resultantCount]bool
	for i, rigidity := range rigidities {
		if missing[i] = !(rigidity > 0); missing[i] {
			rigidities[i] = 1
		}
	}
	own, err := *d, error(nil)
	if own.Spec.Section == nil {
		if own.Spec.Section, err = plainSection(r, d.Spec.ThinWall, rigidities, missing); err != nil {
			return nil, err
		}
	}
	c, err := newCoupled(own.Spec.Section, d.Length, layout.measures)
	if err != nil {
		return nil, err
	}

	var viscosities [resultantCount]float64
	if given := padded(d.Spec.Damping, 4); d.Type.Nodes[0].IsPlanar() {
		viscosities = [resultantCount]float64{profile.N: given[0], profile.Mz: given[1]}
	} else {
		viscosities = [resultantCount]float64{profile.N: given[0], profile.Torque: given[1], profile.My: given[2], profile.Mz: given[3]}
	}
	var times loading
	for k, i := range resistedBy {
		times[k] = viscosities[i] / rigidities[i]
	}
	s, n := &rodSection{rodLayout: layout, law: c.law(&own, times)}, len(layout.measures)
	for k := range s.law.stiffness {
		sign := layout.sign(k/n) * layout.sign(k%n)
		if s.law.stiffness[k] *= sign; missing[resistedBy[layout.measures[k/n]]] {
			s.law.stiffness[k] = 0
		}
		if s.law.damping != nil {
			s.law.damping[k] *= sign
		}
	}
	s.findStrains(c, missing)
	return s, nil
}

// plainSection returns the section of ESTIFF and a ThinWall. Its shear forces act through the shear centre.
func plainSection(r Rigidity, wall *ThinWall, rigidities [resultantCount]float64, missing [resultantCount]bool) (*section.Coupled, error) {
	if wall == nil {
		wall = new(ThinWall)
	}
	switch {
	case wall.Polar != 0 || wall.BetaY != 0 || wall.BetaZ != 0 || wall.AsPublished:
		return nil, errors.New("a rod has no Wagner terms: give only ys and zs, or use a thin-walled beam")
	case *wall != ThinWall{} && slices.Contains(missing[1:], true):
		return nil, errors.New("its shear centre and its shear in warping need a positive GIt, EIy and EIz")
	case r.EIw > 0 && missing[profile.Torque]:
		return nil, errors.New("its EIw needs a positive GIt")
	}
	shear, err := shearFlexibility([3]float64{max(r.ShearY, 0) / rigidities[profile.Mz], max(r.ShearZ, 0) / rigidities[profile.My]}, wall)
	if err != nil {
		return nil, err
	}
	s := &section.Coupled{Warping: r.EIw, WarpingShear: shear[2]}
	lever := [resultantCount]float64{profile.Vy: wall.Zs, profile.Vz: -wall.Ys, profile.Torque: 1}
	for i := range lever {
		for j := range lever {
			s.Flexibility[i][j] = lever[i] * lever[j] / rigidities[profile.Torque]
		}
	}
	for _, i := range [...]int{profile.N, profile.My, profile.Mz} {
		s.Flexibility[i][i] = 1 / rigidities[i]
	}
	for i := range 2 {
		floats.Add(s.Flexibility[profile.Vy+i][profile.Vy:profile.Torque], shear[i][:2])
	}
	return s, nil
}

// shearFlexibility inverts the rigidities against shear along y′, along z′ and in warping. The
// first two are given as flexibilities; where one is zero, the rod is rigid.
func shearFlexibility(own [3]float64, wall *ThinWall) (flexibility [3][3]float64, err error) {
	if wall.GDw != 0 {
		own[2] = 1 / wall.GDw
	}
	// Scaled to a unit diagonal, a rigid direction drops out.
	root := [3]float64{math.Sqrt(own[0]), math.Sqrt(own[1]), math.Sqrt(own[2])}
	yz, yw, zw := wall.GDyz*root[0]*root[1], wall.GDyw*root[0]*root[2], wall.GDzw*root[1]*root[2]
	switch {
	case wall.GDw < 0, yz == 0 && wall.GDyz != 0, yw == 0 && wall.GDyw != 0, zw == 0 && wall.GDzw != 0:
		return flexibility, errShearRigidities
	case yz == 0 && yw == 0 && zw == 0:
		return [3][3]float64{{0: own[0]}, {1: own[1]}, {2: own[2]}}, nil
	}
	inverse, ok := invertDefinite(mat.NewSymDense(3, []float64{1, yz, yw, yz, 1, zw, yw, zw, 1}))
	if !ok {
		return flexibility, errShearRigidities
	}
	for i := range root {
		for j := range root {
			flexibility[i][j] = root[i] * inverse.At(i, j) * root[j]
		}
	}
	return flexibility, nil
}

// findStrains projects the strains on a straight line. What end loads leave of the flexibility for a
// variation is that of the rod between two clamps.
func (s *rodSection) findStrains(c *coupled, missing [resultantCount]bool) {
	var byLoad [resultantCount]loading
	var relief [resultantCount]float64
	warpingFlexibility := 0.0
	for _, i := range s.components[:min(len(s.components), resultantCount)] {
		mean := loading{}.plus(0.5, c.strains[0][i]).plus(0.5, c.strains[1][i])
		byLoad[i] = c.strains[1][i].plus(-1, c.strains[0][i])
		s.shape.slope[i] = c.byComponents(byLoad[i])
		if r := c.restraint; r != nil {
			// The slope of the bimoment takes a part of the torque.
			if relief[i] = c.flexibility[i][profile.Torque]; i == profile.Vy || i == profile.Vz {
				relief[i] -= r.shear[i-profile.Vy]
			}
			lag := tanhLag(r.lambda / 2)
			mean = mean.plus(relief[i], r.ends[1].plus(-1, r.ends[0]))
			byLoad[i] = byLoad[i].plus(6*lag*relief[i], r.ends[1].plus(1, r.ends[0]))
			warpingFlexibility = 144 * r.rigidity * lag
		}
		for k := range c.stiffness {
			s.mean[i][k], s.variation[i][k] = floats.Dot(mean[:], c.stiffness[k][:]), floats.Dot(byLoad[i][:], c.stiffness[k][:])
		}
	}

	if c.restraint != nil {
		s.shape.layers = newLayers(c, twistOf(relief[:]))
	}

	var clamped profile.Matrix
	flexible := func(i int) bool { return !missing[i] && slices.Contains(s.components, i) }
	for i := range clamped {
		for j := range clamped {
			if flexible(i) && flexible(j) {
				clamped[i][j] = 12*c.flexibility[i][j] - warpingFlexibility*relief[i]*relief[j] - floats.Dot(s.variation[i][:], byLoad[j][:])
			}
		}
	}
	// Cholesky's factor, without the columns that are round-off.
	for k := range clamped {
		if !(clamped[k][k] > 1e-8*c.flexibility[k][k]) || c.flexibility[k][k] == 0 {
			continue
		}
		column := clamped[k]
		floats.Scale(1/math.Sqrt(column[k]), column[:])
		for i := range clamped {
			floats.AddScaled(clamped[i][:], -column[i], column[:])
		}
		s.innerTimes[len(s.inner)] = s.dampingTime(k)
		s.inner = append(s.inner, column)
	}
}

// tanhLag returns 1 − tanh(x)/x.
func tanhLag(x float64) float64 {
	if z := x * x; z < 1e-3 {
		return z * (1.0/3 - z*(2.0/15-z*(17.0/315-z*62/2835)))
	}
	return 1 - math.Tanh(x)/x
}
