package element

// A polynomial is a blend of monomials.
type polynomial []monomial

// A monomial adds c times the product of some measures to a deformation.
type monomial struct {
	deformation int
	c           float64
	factors     []int
}

// mono builds a monomial from indices counted from 1, as the literature does.
func mono(deformation int, c float64, factors ...int) monomial {
	for i := range factors {
		factors[i]--
	}
	return monomial{deformation - 1, c, factors}
}

// identity returns the polynomial e = m, followed by further terms.
func identity(n int, more ...monomial) polynomial {
	var p polynomial
	for i := 1; i <= n; i++ {
		p = append(p, mono(i, 1, i))
	}
	return append(p, more...)
}

// without returns c times the product of all factors but those at places i and j.
func (t *monomial) without(m []float64, i, j int) float64 {
	product := t.c
	for place, factor := range t.factors {
		if place != i && place != j {
			product *= m[factor]
		}
	}
	return product
}

func (p polynomial) evaluate(m, e, gradient []float64) {
	clear(e)
	for k := range p {
		t := &p[k]
		row := gradient[t.deformation*len(m):]
		// The two common degrees are spelled out: this is the innermost loop of every run.
		switch f := t.factors; len(f) {
		case 1:
			e[t.deformation] += t.c * m[f[0]]
			row[f[0]] += t.c
		case 2:
			a, b := t.c*m[f[0]], m[f[1]]
			e[t.deformation] += a * b
			row[f[0]] += t.c * b
			row[f[1]] += a
		default:
			e[t.deformation] += t.without(m, -1, -1)
			for i, factor := range f {
				row[factor] += t.without(m, i, -1)
			}
		}
	}
}

func (p polynomial) addHessian(m, sigma, h []float64) {
	for k := range p {
		t := &p[k]
		for i, a := range t.factors {
			for j, b := range t.factors[:i] {
				value := sigma[t.deformation] * t.without(m, i, j)
				h[a*len(m)+b] += value
				h[b*len(m)+a] += value
			}
		}
	}
}

func (p polynomial) addGradientRates(m, gradient []jet) {
	for _, t := range p {
		for i, a := range t.factors {
			product := jet{v: t.c}
			for j, b := range t.factors {
				if j != i {
					product = product.mul(m[b])
				}
			}
			entry := &gradient[t.deformation*len(m)+a]
			*entry = entry.add(product)
		}
	}
}
