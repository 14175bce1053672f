package element

// ofAngles is a beam's polynomial in the angles of torsion and bending, where
// the measures are their sines (Dwarshuis, 2022, section 2.A).
type ofAngles struct{ polynomial }

// The measures from firstSine up to but not including endSine are sines.
const firstSine, endSine = 1, 6

// arcsine returns the series of asin up to the seventh power, with three
// derivatives. It is within 1e-4 up to half a radian, and unlike the function
// it has a value wherever an iteration strays.
func arcsine(s float64) (f, f1, f2, f3 float64) {
	q := s * s
	return s * (1 + q*(1.0/6+q*(3.0/40+q*5.0/112))), 1 + q*(0.5+q*(3.0/8+q*5.0/16)),
		s * (1 + q*(1.5+q*15.0/8)), 1 + q*(4.5+q*75.0/8)
}

// toAngles returns the angles with their first and second derivatives by the measures.
func toAngles(m []float64) (angles, first, second [maxMeasures]float64) {
	for i, value := range m {
		angles[i], first[i] = value, 1
		if i >= firstSine && i < endSine {
			angles[i], first[i], second[i], _ = arcsine(value)
		}
	}
	return angles, first, second
}

func (p ofAngles) evaluate(m, e, gradient []float64) {
	n := len(m)
	angles, first, _ := toAngles(m)
	p.polynomial.evaluate(angles[:n], e, gradient)
	for i := range n {
		for l := firstSine; l < endSine; l++ {
			gradient[i*n+l] *= first[l]
		}
	}
}

func (p ofAngles) addHessian(m, sigma, h []float64) {
	n := len(m)
	angles, first, second := toAngles(m)
	var e [maxMeasures]float64
	var gradient, curvature [maxMeasures * maxMeasures]float64
	p.polynomial.evaluate(angles[:n], e[:], gradient[:])
	p.polynomial.addHessian(m, sigma, curvature[:])
	for i := range n {
		for l := range n {
			h[i*n+l] += first[i] * curvature[i*n+l] * first[l]
			h[l*n+l] += sigma[i] * gradient[i*n+l] * second[l]
		}
	}
}

func (p ofAngles) gradientRates(m, gradient []jet) {
	n := len(m)
	var angles, first [maxMeasures]jet
	copy(angles[:], m)
	for l := firstSine; l < endSine; l++ {
		f, f1, f2, f3 := arcsine(m[l].v)
		angles[l], first[l] = m[l].through(f, f1, f2), m[l].through(f1, f2, f3)
	}
	p.polynomial.gradientRates(angles[:n], gradient)
	for i := range n {
		for l := firstSine; l < endSine; l++ {
			gradient[i*n+l] = gradient[i*n+l].mul(first[l])
		}
	}
}
