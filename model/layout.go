package model

import "spacar/element"

// Counts are the numbers by which the original judges a model. Each spatial
// orientation node counts four coordinates, and one fixed deformation for their norm.
type Counts struct {
	// X and E count coordinates and deformations by Class.
	X, E [4]int
}

// Counts counts the coordinates and deformations of each class.
func (m *Model) Counts() Counts {
	var c Counts
	for _, class := range m.XClass {
		c.X[class]++
	}
	for _, class := range m.EClass {
		c.E[class]++
	}
	for _, node := range m.Nodes {
		if node.Kind == element.Orientation {
			c.E[Fixed]++
		}
	}
	return c
}

// NX returns the number of coordinates.
func (c Counts) NX() int { return c.X[0] + c.X[1] + c.X[2] + c.X[3] }

// NE returns the number of deformations.
func (c Counts) NE() int { return c.E[0] + c.E[1] + c.E[2] + c.E[3] }

// NDDOF returns the number of dynamic DOFs.
func (c Counts) NDDOF() int { return c.X[Dynamic] + c.E[Dynamic] }

// NDOF returns the number of declared DOFs, prescribed and dynamic.
func (c Counts) NDOF() int { return c.NDDOF() + c.X[Prescribed] + c.E[Prescribed] }

// Mobility returns NX − NXO − NEO, which NDOF must equal.
func (c Counts) Mobility() int { return c.NX() - c.X[Fixed] - c.E[Fixed] }

// DOFs returns the declared DOFs in the order of the columns of DX: prescribed
// coordinates, dynamic ones, prescribed deformations, dynamic ones.
func (m *Model) DOFs() []Variable {
	var dofs []Variable
	for side, classes := range [][]Class{m.XClass, m.EClass} {
		for _, wanted := range []Class{Prescribed, Dynamic} {
			for i, class := range classes {
				if class == wanted {
					dofs = append(dofs, Variable{side == 1, i})
				}
			}
		}
	}
	return dofs
}

// Layout is the order of coordinates and deformations in the result files.
type Layout struct {
	// X and E give the place in the files, from 0, of each entry of x and e.
	X, E []int
	// Orientations lists the spatial orientation nodes as indices into
	// Model.Nodes, and Norms the places of their hidden deformations λ·λ − 1.
	Orientations, Norms []int
}

// Layout orders x as fixed, calculable, prescribed, dynamic, and e as fixed,
// norms, prescribed, dynamic, calculable, always calculable.
func (m *Model) Layout() Layout {
	l := Layout{X: make([]int, len(m.XClass)), E: make([]int, len(m.EClass))}
	next := 0
	for _, wanted := range []Class{Fixed, Calculable, Prescribed, Dynamic} {
		for i, class := range m.XClass {
			if class == wanted {
				l.X[i] = next
				next++
			}
		}
	}

	next = 0
	placeDeformations := func(wanted Class, trailing bool) {
		for i := range m.Elements {
			el := &m.Elements[i]
			firstTrailing := el.Count - el.Describe().Type.Calculable
			for k, class := range m.EClass[el.Start : el.Start+el.Count] {
				if class == wanted && trailing == (k >= firstTrailing) {
					l.E[el.Start+k] = next
					next++
				}
			}
		}
	}
	placeDeformations(Fixed, false)
	for i, node := range m.Nodes {
		if node.Kind == element.Orientation {
			l.Orientations, l.Norms = append(l.Orientations, i), append(l.Norms, next)
			next++
		}
	}
	placeDeformations(Prescribed, false)
	placeDeformations(Dynamic, false)
	placeDeformations(Calculable, false)
	placeDeformations(Calculable, true)
	return l
}
