package sizing

import "math"

// These closed forms cancel badly for λ below 1. The limit on the width keeps λ above 1.8.

// warpingIntegrals returns w₁ to w₁₁ of equation (A.13), by their numbers.
func warpingIntegrals(l float64) (w [12]float64) {
	half, coth, csch := math.Tanh(l/2), 1/math.Tanh(l), 1/math.Sinh(l)
	// In powers of s = 1/λ, which cannot overflow.
	s := 1 / l
	s2 := s * s
	s3, s4 := s2*s, s2*s2
	s5, s6 := s4*s, s4*s2
	w[1] = 1 + 30*s2 + 270*s4 + 90*(s3+6*s5)*csch - 7.5*(s+12*s3+72*s5)*coth
	w[2] = 1 + 720*s4 - 120*(s3+12*s5)*half
	w[3] = 1 - 10*s2 + 120*s4 - 240*s5*half
	w[4] = 1 - 6*s2 + (s+12*s3)*half
	w[5] = 1 - 12*s2 + 24*s3*half
	w[6] = 1 - 2*s*half
	w[7] = 1 - 30*s2 + 120*(s3-6*s5)*coth + 240*(s3+3*s5)*csch
	w[8] = 1 - 10*s2 + 180*s4 + 5*(s+24*s3+120*s5)*csch - 600*s5*coth
	w[9] = 1 - 14*s2 + 420*s4 + 3780*s6 - 420*s5*(5*coth+4*csch)
	w[10] = 1 + 63*s2 + 5040*s4 + 30240*s6 - 420*((s3+30*s5)*csch+2*(s3+21*s5)*coth)
	w[11] = 1 + 84*s2 + 1540*s4 + 6720*s6 - 140*(s3+18*s5)*csch - 35.0/3*(s+36*s3+360*s5)*coth
	return w
}

// warpingCoefficients returns c₁ to c₂₀ of equation (A.14), by their numbers.
// Reciprocity with the drive loads gives c₉ the sign opposite to that of c₄.
func warpingCoefficients(lambda float64) [21]float64 {
	w := warpingIntegrals(lambda)
	a, b := (w[4]-1)/w[6], w[5]/w[6]
	aa, ab, bb := a*a*w[6], a*b*w[6], b*b*w[6]
	return [21]float64{
		1: 1 / w[6], 2: 2*b - 1.2, 3: -b, 4: a, 5: a, 6: -b / 6, 7: 0.6 - b, 8: b, 9: -a, 10: b / 6,
		11: 1.2*w[3] - bb, 12: 2*w[1]/15 - aa, 13: ab - w[2]/10, 14: 1.2*w[3] - bb,
		15: 4*w[9]/105 - bb/36, 16: ab/6 - w[10]/105, 17: 3*w[11]/35 - aa,
		18: bb/6 - w[3]/5, 19: ab/6 - w[7]/30, 20: w[8]/10 - aa/2 - bb/12,
	}
}

// assemblyCoefficients returns p₁ to p₃ of equations (A.15), (A.16) and (64).
// The term 588/(5λ²) of p₁ is the one that agrees with the paper's fit (53).
func assemblyCoefficients(lambda float64) (p1, p2, p3 float64) {
	s, half := 1/lambda, math.Tanh(lambda/2)
	s2 := s * s
	p1 = 1 + s2*(588.0/5+s2*(2688+s2*16128)) - s*(14+s2*(672+s2*8064))/half
	p2 = (1 + 60*s2 - s*(12+120*s2)*half) / (1 - 2*s*half)
	p3 = 1 + 12*s2 - 6*s/half
	return p1, p2, p3
}
