package plastic

import "spacar/internal/fibre"

// lostStiffness sums the stiffness that fibres lose, in the lower triangle over both groups of coordinates.
type lostStiffness [fibre.MaxNormal + fibre.MaxShear][fibre.MaxNormal + fibre.MaxShear]float64

// addModuli adds the loss of a fibre's moduli E and G.
func (s *lostStiffness) addModuli(f *fibre.Fibre, e, g float64) {
	e, g = f.Area*e, f.Area*g
	for i, normal := range f.Normal {
		for j := range i + 1 {
			s[i][j] += e * normal * f.Normal[j]
		}
	}
	y, z := &f.Shear[0], &f.Shear[1]
	for i := range y {
		for j := range i + 1 {
			s[fibre.MaxNormal+i][fibre.MaxNormal+j] += g * (y[i]*y[j] + z[i]*z[j])
		}
	}
}

// addDyad adds the loss c w wᵀ of a fibre's moduli.
func (s *lostStiffness) addDyad(f *fibre.Fibre, c, w0, w1, w2 float64) {
	var row [len(s)]float64
	for j, normal := range f.Normal {
		row[j] = w0 * normal
	}
	for j := range f.Shear[0] {
		row[fibre.MaxNormal+j] = w1*f.Shear[0][j] + w2*f.Shear[1][j]
	}
	for i, value := range row {
		value *= c * f.Area
		for j := range i + 1 {
			s[i][j] += value * row[j]
		}
	}
}

// write gives the square matrix over the coordinates that are in use.
func (s *lostStiffness) write(matrix []float64, normals, shears int) {
	n := normals + shears
	place := func(i int) int {
		if i < normals {
			return i
		}
		return i - normals + fibre.MaxNormal
	}
	for i := range n {
		for j := range i + 1 {
			matrix[i*n+j], matrix[j*n+i] = s[place(i)][place(j)], s[place(i)][place(j)]
		}
	}
}
