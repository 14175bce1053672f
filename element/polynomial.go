package element

import "slices"

// maxMeasures is the size of the largest blend, and a power of two.
const maxMeasures = 8

// A polynomial is the blend e = m + quadratic terms; nil is the identity.
type polynomial []monomial

// A monomial adds c·m_a·m_b to a deformation.
type monomial struct {
	deformation, a, b uint8
	c                 float64
}

// mono builds a monomial from indices counted from 1, as the literature does.
func mono(deformation uint8, c float64, a, b uint8) monomial {
	return monomial{deformation - 1, a - 1, b - 1, c}
}

// only returns the terms that a choice keeps.
func (p polynomial) only(terms Terms) polynomial {
	if terms == AllTerms {
		return p
	}
	return slices.DeleteFunc(slices.Clone(p), func(t monomial) bool { return terms == NoTerms || t.deformation != 0 })
}

func (p polynomial) evaluate(m, e, gradient []float64) {
	n := len(m)
	for i, value := range m {
		e[i] = value
		gradient[i*n+i] = 1
	}
	for _, t := range p {
		row, a, b := int(t.deformation)*n, t.c*m[t.a], m[t.b]
		e[t.deformation] += a * b
		gradient[row+int(t.a)] += t.c * b
		gradient[row+int(t.b)] += a
	}
}

func (p polynomial) addHessian(m, sigma, h []float64) {
	for _, t := range p {
		a, b, value := int(t.a), int(t.b), t.c*sigma[t.deformation]
		h[a*len(m)+b] += value
		h[b*len(m)+a] += value
	}
}

func (p polynomial) gradientRates(m, gradient []jet) {
	n := len(m)
	for i := range m {
		gradient[i*n+i].v = 1
	}
	for _, t := range p {
		row := gradient[int(t.deformation)*n:]
		row[t.a] = row[t.a].add(m[t.b].scale(t.c))
		row[t.b] = row[t.b].add(m[t.a].scale(t.c))
	}
}
