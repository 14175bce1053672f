package element

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// spatialScrew takes the logarithm of a dual quaternion. With the sections' orientations P and Q,
// and the chord D over the length, (c, v) = P* Q and (s, w) = P* D Q, and
//
//	θ = f(c) v,  u = ½ (f w + f′ s v).
type spatialScrew struct {
	// byP and byQ are the derivatives of P and Q by their Euler parameters.
	byP, byQ [4]quaternion
	length   float64
	// q is the offset of the coordinates of that end.
	q int
}

func newSpatialScrew(d *Description, bend r3.Vec) *spatialScrew {
	k := &spatialScrew{length: d.Length, q: d.Type.Coordinates() / 2}
	atP := quaternionOf(d.Axes)
	_, turn := twistVector{turn: bend}.exp()
	for i, unit := range unitQuaternions {
		k.byP[i], k.byQ[i] = unit.times(atP), unit.times(atP).times(turn)
	}
	return k
}

// ends returns P, D and Q, which are linear in x.
func (k *spatialScrew) ends(x []float64) (p, d, q quaternion) {
	chord := r3.Scale(1/k.length, r3.Sub(position(x, k.q, 3), position(x, 0, 3)))
	return quaternionAt(x[3:]).times(k.byP[0]), pure(chord), quaternionAt(x[k.q+3:]).times(k.byQ[0])
}

// A relativePose is P* Q and P* D Q, a change of those, or the weights on such a change.
type relativePose struct{ real, dual quaternion }

// directions counts the Euler parameters of p and of q, and the components of the chord, in that order.
const directions = 11

// columns writes the derivatives of the relative pose.
func (k *spatialScrew) columns(p, d, q quaternion, out *[directions]relativePose) {
	back := p.conjugate()
	dq, pd, short := d.times(q), back.times(d), back.scale(1/k.length)
	for i := range 4 {
		e := k.byP[i].conjugate()
		out[i] = relativePose{e.times(q), e.times(dq)}
		out[4+i] = relativePose{back.times(k.byQ[i]), pd.times(k.byQ[i])}
	}
	for i := range globalAxes {
		out[8+i] = relativePose{dual: short.fromBody(globalAxes[i]).times(q)}
	}
}

// scatter adds a value for each direction to a row over the coordinates.
func (k *spatialScrew) scatter(c float64, values *[directions]float64, row []float64) {
	p, q := row[:plainEnd], row[k.q:][:plainEnd]
	for i := range 4 {
		p[3+i] += c * values[i]
		q[3+i] += c * values[4+i]
	}
	for i := range 3 {
		p[i] -= c * values[8+i]
		q[i] += c * values[8+i]
	}
}

func (k *spatialScrew) measure(x, m, jacobian []float64) {
	p, d, q := k.ends(x)
	real, dual := p.conjugate().times(q), p.conjugate().times(d.times(q))
	f, v, s, w := logFactor(real.s, 3), real.vector(), dual.s, dual.vector()
	u := vec.Plus(r3.Scale(f[0]/2, w), f[1]*s/2, v)
	m[0], m[1], m[2], m[3], m[4], m[5] = u.X, u.Y, u.Z, f[0]*v.X, f[0]*v.Y, f[0]*v.Z
	if k.q == warpingEnd {
		m[6], m[7] = k.length*x[7], k.length*x[15]
	}
	if jacobian == nil {
		return
	}
	var columns [directions]relativePose
	var rows [resultantCount][directions]float64
	k.columns(p, d, q, &columns)
	for j := range columns {
		dc, dv, change := columns[j].real.s, columns[j].real.vector(), &columns[j].dual
		du := vec.Plus(vec.Plus(vec.Plus(r3.Scale(f[0], change.vector()), f[1]*dc, w), f[1]*s, dv), f[2]*dc*s+f[1]*change.s, v)
		turn := vec.Plus(r3.Scale(f[0], dv), f[1]*dc, v)
		rows[0][j], rows[1][j], rows[2][j], rows[3][j], rows[4][j], rows[5][j] = du.X/2, du.Y/2, du.Z/2, turn.X, turn.Y, turn.Z
	}
	n := len(x)
	for i := range rows {
		k.scatter(1, &rows[i], jacobian[i*n:])
	}
	if k.q == warpingEnd {
		jacobian[6*n+7], jacobian[7*n+15] = k.length, k.length
	}
}

// addHessian differentiates τ·θ + 2μ·u twice: first through the relative pose, then that pose itself.
func (k *spatialScrew) addHessian(x, weights, hessian []float64) {
	p, d, q := k.ends(x)
	real, dual := p.conjugate().times(q), p.conjugate().times(d.times(q))
	f, v, s := logFactor(real.s, 4), real.vector(), dual.s
	mu, tau := r3.Scale(0.5, position(weights, 0, 3)), position(weights, 3, 3)
	muV, along := r3.Dot(mu, v), r3.Dot(tau, v)+r3.Dot(mu, dual.vector())

	var columns [directions]relativePose
	var h [directions][directions]float64
	k.columns(p, d, q, &columns)
	for i := range columns {
		dc, dv, ds := columns[i].real.s, columns[i].real.vector(), columns[i].dual.s
		dMuV, dAlong, dfs := r3.Dot(mu, dv), r3.Dot(tau, dv)+r3.Dot(mu, columns[i].dual.vector()), f[2]*dc*s+f[1]*ds
		onReal, onDual := pure(vec.Plus(r3.Scale(f[1]*dc, tau), dfs, mu)), pure(r3.Scale(f[1]*dc, mu))
		onReal.s = f[2]*(dc*along+ds*muV+s*dMuV) + f[1]*dAlong + f[3]*dc*s*muV
		onDual.s = f[2]*dc*muV + f[1]*dMuV
		for j := i; j < directions; j++ {
			h[i][j] = onReal.dot(columns[j].real) + onDual.dot(columns[j].dual)
		}
	}

	onReal, onDual := pure(vec.Plus(r3.Scale(f[0], tau), f[1]*s, mu)), pure(r3.Scale(f[0], mu))
	onReal.s, onDual.s = f[1]*along+f[2]*s*muV, f[1]*muV
	for i := range 4 {
		turned := k.byP[i].times(onDual)
		withQ := k.byP[i].times(onReal).plus(-1, d.times(turned))
		for j := range 4 {
			h[i][4+j] += withQ.dot(k.byQ[j])
		}
		atP, atQ := vec.Components(turned.times(q.conjugate()).vector()), vec.Components(p.times(onDual).times(k.byQ[i].conjugate()).vector())
		for j := range 3 {
			h[i][8+j] += atP[j] / k.length
			h[4+i][8+j] += atQ[j] / k.length
		}
	}

	for i := range h {
		for j := range i {
			h[i][j] = h[j][i]
		}
	}
	n := len(x)
	for i := range 4 {
		k.scatter(1, &h[i], hessian[(3+i)*n:])
		k.scatter(1, &h[4+i], hessian[(k.q+3+i)*n:])
	}
	for i := range 3 {
		k.scatter(-1, &h[8+i], hessian[i*n:])
		k.scatter(1, &h[8+i], hessian[(k.q+i)*n:])
	}
}

// A quaternionJet is a quaternion with its first and second time derivative.
type quaternionJet struct{ v, d, dd quaternion }

func (a quaternionJet) conjugate() quaternionJet {
	return quaternionJet{a.v.conjugate(), a.d.conjugate(), a.dd.conjugate()}
}

func (a quaternionJet) times(b quaternionJet) quaternionJet {
	return quaternionJet{a.v.times(b.v), a.d.times(b.v).plus(1, a.v.times(b.d)), a.dd.times(b.v).plus(2, a.d.times(b.d)).plus(1, a.v.times(b.dd))}
}

func (a quaternionJet) components() [4]jet {
	return [4]jet{{a.v.s, a.d.s, a.dd.s}, {a.v.x, a.d.x, a.dd.x}, {a.v.y, a.d.y, a.dd.y}, {a.v.z, a.d.z, a.dd.z}}
}

// moving returns P*, D and Q along a motion. A nil acceleration is zero.
func (k *spatialScrew) moving(x, v, a []float64) (back, d, q quaternionJet) {
	back.v, d.v, q.v = k.ends(x)
	back.d, d.d, q.d = k.ends(v)
	if a != nil {
		back.dd, d.dd, q.dd = k.ends(a)
	}
	return back.conjugate(), d, q
}

func (k *spatialScrew) path(x, v []float64, m []jet) {
	back, d, q := k.moving(x, v, nil)
	real, dual := back.times(q).components(), back.times(d.times(q)).components()
	f := logFactor(real[0].v, 4)
	f0, f1s := real[0].through(f[0], f[1], f[2]), real[0].through(f[1], f[2], f[3]).mul(dual[0])
	for i := range 3 {
		m[i], m[3+i] = f0.mul(dual[1+i]).add(f1s.mul(real[1+i])).scale(0.5), f0.mul(real[1+i])
	}
	if k.q == warpingEnd {
		m[6], m[7] = jet{x[7], v[7], 0}.scale(k.length), jet{x[15], v[15], 0}.scale(k.length)
	}
}

// rates repeats the Jacobian of measure in jets.
func (k *spatialScrew) rates(x, v, a, first, second []float64) {
	back, d, q := k.moving(x, v, a)
	dq, pd := d.times(q), back.times(d)
	real, dual := back.times(q).components(), back.times(dq).components()
	f := logFactor(real[0].v, 5)
	f0, f1, f2 := real[0].through(f[0], f[1], f[2]), real[0].through(f[1], f[2], f[3]), real[0].through(f[2], f[3], f[4])

	var rates, accelerations [resultantCount][directions]float64
	set := func(j int, ofReal, ofDual quaternionJet) {
		dReal, dDual := ofReal.components(), ofDual.components()
		df, f1s := f1.mul(dReal[0]), f1.mul(dual[0])
		dfs := f2.mul(dReal[0]).mul(dual[0]).add(f1.mul(dDual[0]))
		for i := range 3 {
			du := f0.mul(dDual[1+i]).add(df.mul(dual[1+i])).add(f1s.mul(dReal[1+i])).add(dfs.mul(real[1+i])).scale(0.5)
			turn := f0.mul(dReal[1+i]).add(df.mul(real[1+i]))
			rates[i][j], accelerations[i][j], rates[3+i][j], accelerations[3+i][j] = du.d, du.dd, turn.d, turn.dd
		}
	}
	for i := range 4 {
		atP, atQ := quaternionJet{v: k.byP[i].conjugate()}, quaternionJet{v: k.byQ[i]}
		set(i, atP.times(q), atP.times(dq))
		set(4+i, back.times(atQ), pd.times(atQ))
	}
	for i, axis := range globalAxes {
		set(8+i, quaternionJet{}, back.times(quaternionJet{v: pure(axis).scale(1 / k.length)}).times(q))
	}
	for i := range rates {
		k.scatter(1, &rates[i], first[i*len(x):])
		k.scatter(1, &accelerations[i], second[i*len(x):])
	}
}

func (k *spatialScrew) start(x []float64) (r3.Vec, quaternion) {
	for _, at := range [2]int{3, k.q + 3} {
		lambda := quaternionAt(x[at:])
		unit := lambda.scale(1 / math.Sqrt(lambda.dot(lambda))).array()
		copy(x[at:], unit[:])
	}
	return position(x, 0, 3), quaternionAt(x[3:])
}
