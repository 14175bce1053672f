package element

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/plastic"
	"spacar/internal/profile"
)

// A fibre beam yields at the five points of Lobatto's rule, which has both ends among them.
var (
	stationPlaces = [...]float64{0, 0.5 - math.Sqrt(3.0/28), 0.5, 0.5 + math.Sqrt(3.0/28), 1}
	stationShares = [...]float64{1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180, 1.0 / 20}
)

// plainMember returns a member without stations.
func plainMember(d *Description, law *kelvinVoigt) *plastic.Member {
	return &plastic.Member{
		Length: d.Length, Deformations: len(d.Type.Deformations), Heating: d.Spec.Inelastic.Heating,
		Stiffness: law.stiffness, Damping: law.damping, Preload: law.preload,
	}
}

// newBarMember returns that of a truss, whose one station stands for all of it.
func newBarMember(d *Description, law *kelvinVoigt) *plastic.Member {
	m := plainMember(d, law)
	m.Add(d.Spec.Inelastic.Section, plastic.Place{Along: 0.5, Share: 1, Resultants: []profile.Resultants{{profile.N: 1}}})
	return m
}

// equilibrium gives the resultants along a beam for a unit of each generalized stress of its member.
type equilibrium struct {
	*rodLayout
	length float64
	// centre is the shear centre, and shapes are those of the member.
	centre [2]float64
	shapes []plasticShape
	// slips lists the shear forces whose slip follows those as a shape.
	slips []int
	// restraint is nil unless the beam has a bimoment.
	restraint *restraint
}

func newMember(d *Description, law *kelvinVoigt) (*plastic.Member, error) {
	m, s := plainMember(d, law), d.Spec.Section
	q := equilibrium{rodLayout: rodLayouts[m.Deformations], length: d.Length, shapes: spatialShapes}
	if d.Spec.Inelastic.Inextensible {
		m.Stiffness, m.Preload = slices.Clone(m.Stiffness), slices.Clone(m.Preload)
		for k := range m.Deformations {
			m.Stiffness[k], m.Stiffness[k*m.Deformations], m.Preload[0] = 0, 0, 0
		}
	}
	if d.Type.Nodes[0].IsPlanar() {
		q.shapes = spatialShapes[:2]
	}
	if s != nil {
		q.centre = s.ShearCentre
	}
	if m.Deformations == maxMeasures && s != nil && s.Warping > 0 {
		c, err := newCoupled(s, d.Length, allMeasures)
		if err != nil {
			return nil, err
		}
		q.restraint, m.Bubbles, m.Stiffness = c.restraint, bimomentBubbles, withBubbles(m.Stiffness, d)
	}
	for k, measure := range q.measures {
		if measure > 0 && measure < resultantCount {
			m.Sines = append(m.Sines, k)
		}
	}
	m.Shapes, m.Terms = len(q.shapes), shapeTerms(m.Deformations, m.Bubbles, d.Spec.Terms)
	q.addSlips(m, d.Spec.Inelastic.Slips(), d.Spec.Terms)
	section := d.Spec.Inelastic.Section
	if capacity := d.Spec.Inelastic.Capacity; capacity != nil {
		section = capacity.Section(rigidities(d).OfSections(d.Length))
	}
	for i, xi := range stationPlaces {
		if section != nil {
			m.Add(section, plastic.Place{Along: xi, Share: stationShares[i], Resultants: q.atStation(i)})
		}
	}
	q.addHinges(m, d)
	return m, nil
}

// at returns the resultants at a point, for the deformations and the shapes, as if warping were free.
func (q *equilibrium) at(xi float64) (ofDeformations, ofShapes []profile.Resultants) {
	for k, measure := range q.measures {
		var r profile.Resultants
		for i := range resultantCount {
			if r[i] = q.sign(k) * ((1-xi)*resultantsAt[0][i][measure] + xi*resultantsAt[1][i][measure]); i >= profile.Torque {
				r[i] *= q.length
			}
		}
		r[profile.Torque] += q.centre[1]*r[profile.Vy] - q.centre[0]*r[profile.Vz]
		ofDeformations = append(ofDeformations, r)
	}
	for _, shape := range q.shapes {
		var r profile.Resultants
		r[shape.resultant] = q.length * float64(2*shape.degree+1) * legendreAt(shape.degree, xi)
		ofShapes = append(ofShapes, r)
	}
	for _, force := range q.slips {
		var r profile.Resultants
		r[force] = 1
		ofShapes = append(ofShapes, r)
	}
	return ofDeformations, ofShapes
}

// atStation adds the bimoment and its torque. They may fade within a station's share, so each station takes
// their mean, weighted by its Lagrange polynomial.
func (q *equilibrium) atStation(i int) []profile.Resultants {
	resultants, ofShapes := q.at(stationPlaces[i])
	r := q.restraint
	if r == nil {
		return append(resultants, ofShapes...)
	}
	g := grids[len(grids)-1]()
	weight := stationWeights()[i]
	add := func(to *profile.Resultants, size float64, shape field, ends [2]float64) {
		// The slope is integrated by parts, so that a layer counts which the grid does not see.
		torque := q.length * size * (g.total(shape, weight.slope) - ends[1]*weight.ends[1] + ends[0]*weight.ends[0])
		to[profile.Bimoment] += q.length * q.length * size * g.total(shape, weight.value)
		to[profile.WarpingTorque] += torque
		to[profile.Torque] -= torque
	}
	shapes, _ := r.shapes(g)
	for k := range resultants {
		resultants[k][profile.Bimoment] = q.length * q.length * r.settled[k]
		add(&resultants[k], r.ends[0][k], shapes[0], [2]float64{1, 0})
		add(&resultants[k], r.ends[1][k], shapes[1], [2]float64{0, 1})
	}
	for k := range bimomentBubbles {
		resultants = append(resultants, profile.Resultants{})
		add(&resultants[len(resultants)-1], 1, g.integrals[k+1], [2]float64{})
	}
	return append(resultants, ofShapes...)
}

// A stationWeight is a station's Lagrange polynomial over its share, on the finest grid.
type stationWeight struct {
	value, slope field
	ends         [2]float64
}

var stationWeights = sync.OnceValue(func() (weights [len(stationPlaces)]stationWeight) {
	g := grids[len(grids)-1]()
	for i, own := range stationPlaces {
		at := func(xi float64) float64 {
			product := 1 / stationShares[i]
			for _, other := range stationPlaces {
				if other != own {
					product *= (xi - other) / (own - other)
				}
			}
			return product
		}
		w := stationWeight{value: g.sample(at), slope: g.line(0, 0), ends: [2]float64{at(0), at(1)}}
		for k := range stationPlaces {
			w.slope = w.slope.plus(g.coefficient(w.value, k), g.derivatives[k])
		}
		weights[i] = w
	}
	return weights
})

// bimomentBubbles counts the bimoments l² ∫Pₖ that vanish at both ends. Equilibrium leaves
// them open, and they let a yielding beam move its torque between shear and warping.
const bimomentBubbles = 3

// withBubbles extends a warping beam's stiffness. Its own bimoment is exact, and so does no work on theirs.
func withBubbles(stiffness []float64, d *Description) []float64 {
	const n = maxMeasures + bimomentBubbles
	g, s, l := grids[0](), d.Spec.Section, d.Length
	flexibility := mat.NewSymDense(bimomentBubbles, nil)
	for i := 1; i <= bimomentBubbles; i++ {
		for j := 1; j <= i; j++ {
			flexibility.SetSym(i-1, j-1, l*l*l*(l*l/s.Warping*g.total(g.integrals[i], g.integrals[j])+s.TwistFlexibility()*g.total(g.legendre[i], g.legendre[j])))
		}
	}
	// Both parts are Gram matrices with positive factors.
	inverse, _ := invertDefinite(flexibility)
	whole := make([]float64, n*n)
	for i, row := range slices.Collect(slices.Chunk(stiffness, maxMeasures)) {
		copy(whole[i*n:], row)
	}
	for i := range bimomentBubbles {
		mat.Row(whole[(maxMeasures+i)*n+maxMeasures:][:bimomentBubbles], i, inverse)
	}
	return whole
}
