// Package cell describes the cells of a solid mesh: their nodes in Gmsh's order, their shape functions and
// quadrature rules, and the mesh that they make.
package cell

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// A Shape is a kind of cell, or of a cell's side.
type Shape struct {
	Nodes, Corners int
	// Sides have their normals outward.
	Sides []Side
	// Stiffness and Mass are the quadrature rules for those matrices.
	Stiffness, Mass []Point
	// ToNodes extrapolates values at the points of Stiffness; it has a row for each node.
	ToNodes []float64
	// Triangles cover a side, by its nodes.
	Triangles [][3]int
}

// A Side lists nodes of a cell, in the order of its own shape.
type Side struct {
	*Shape
	Of []int
}

// A Point of a rule has the shape functions there, and their derivatives by the natural coordinates.
type Point struct {
	Weight float64
	N      []float64
	DN     [][3]float64
}

// IsLinear reports whether the shape has corner nodes only.
func (s *Shape) IsLinear() bool { return s.Nodes == s.Corners }

// OfGmshType returns the shape of a volume element by Gmsh's number, or nil.
func OfGmshType(number int) *Shape { return volumes()[number] }

type natural = [3]float64

// A family is the shapes with the same corners.
type family struct {
	corners []natural
	// between lists, for each further node, the corners amid which it lies.
	between         [][]int
	sides           [][]int
	stiffness, mass rule
}

// powers tells whether ξ^i η^j ζ^k is among a shape's polynomials.
type powers func(i, j, k int) bool

func multilinear(i, j, k int) bool { return max(i, j, k) <= 1 }
func serendipity(i, j, k int) bool { return i/2+j/2+k/2 <= 1 }
func lagrange(_, _, _ int) bool    { return true }
func linear(i, j, k int) bool      { return i+j+k <= 1 }
func quadratic(i, j, k int) bool   { return i+j+k <= 2 }

func flat(has powers) powers { return func(i, j, k int) bool { return k == 0 && has(i, j, 0) } }

var (
	triangles = family{corners: []natural{{}, {1}, {0, 1}}, between: [][]int{{0, 1}, {1, 2}, {2, 0}}, stiffness: triangleRule(), mass: triangleRule()}
	quads     = family{
		corners: []natural{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}, between: [][]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 1, 2, 3}},
		stiffness: squareRule(), mass: squareRule(),
	}
	tetrahedra = family{
		corners: []natural{{}, {1}, {0, 1}, {0, 0, 1}}, between: [][]int{{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
		sides: [][]int{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}, stiffness: tetrahedronRule(), mass: fineTetrahedronRule(),
	}
	hexahedra = family{
		corners: []natural{{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, 1}},
		between: [][]int{
			{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7},
			{0, 1, 2, 3}, {0, 1, 5, 4}, {0, 3, 7, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}, {0, 1, 2, 3, 4, 5, 6, 7},
		},
		sides:     [][]int{{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}},
		stiffness: squareRule().along(2), mass: squareRule().along(2),
	}
	prisms = family{
		corners:   []natural{{0, 0, -1}, {1, 0, -1}, {0, 1, -1}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
		between:   [][]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}, {0, 1, 4, 3}, {0, 2, 5, 3}, {1, 2, 5, 4}},
		sides:     [][]int{{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}},
		stiffness: triangleRule().along(2), mass: triangleRule().along(2),
	}
)

var volumes = sync.OnceValue(func() map[int]*Shape {
	side := func(f *family, has powers, cover ...[3]int) *Shape {
		s := f.shape(flat(has), flat(has), nil)
		s.Triangles = cover
		return s
	}
	tips := [][3]int{{0, 4, 7}, {1, 5, 4}, {2, 6, 5}, {3, 7, 6}}
	sides := map[int]*Shape{
		3: side(&triangles, linear, [3]int{0, 1, 2}),
		6: side(&triangles, quadratic, [][3]int{{0, 3, 5}, {1, 4, 3}, {2, 5, 4}, {3, 4, 5}}...),
		4: side(&quads, multilinear, [][3]int{{0, 1, 2}, {0, 2, 3}}...),
		8: side(&quads, serendipity, slices.Concat(tips, [][3]int{{4, 5, 6}, {4, 6, 7}})...),
		9: side(&quads, lagrange, slices.Concat(tips, [][3]int{{4, 5, 8}, {5, 6, 8}, {6, 7, 8}, {7, 4, 8}})...),
	}
	own := func(f *family, has powers) *Shape { return f.shape(has, has, sides) }
	return map[int]*Shape{
		4: own(&tetrahedra, linear), 11: tetrahedra.shape(quadratic, linear, sides),
		5: own(&hexahedra, multilinear), 17: own(&hexahedra, serendipity), 12: own(&hexahedra, lagrange),
		6:  own(&prisms, func(i, j, k int) bool { return multilinear(i+j, k, 0) }),
		18: own(&prisms, func(i, j, k int) bool { return i+j <= 2 && serendipity(i+j, k, 0) }),
		13: own(&prisms, func(i, j, _ int) bool { return i+j <= 2 }),
	}
})

// monomials lists the exponents of some polynomials.
type monomials [][3]int

func (has powers) list() (list monomials) {
	for n := range 27 {
		if has(n%3, n/3%3, n/9) {
			list = append(list, [3]int{n % 3, n / 3 % 3, n / 9})
		}
	}
	return list
}

// at has a row for each point, of the monomials, or of their derivatives along an axis that is not −1.
func (list monomials) at(points []natural, axis int) *mat.Dense {
	values := mat.NewDense(len(points), len(list), nil)
	values.Apply(func(row, col int, _ float64) float64 {
		value := 1.0
		for k, power := range list[col] {
			if k == axis {
				value, power = value*float64(power), max(power-1, 0)
			}
			value *= math.Pow(points[row][k], float64(power))
		}
		return value
	}, values)
	return values
}

// fitted returns the matrix that takes values at some points to the coefficients that fit them best.
func (list monomials) fitted(points []natural) *mat.Dense {
	var fit mat.Dense
	if err := fit.Solve(list.at(points, -1), mat.NewDiagDense(len(points), slices.Repeat([]float64{1}, len(points)))); err != nil {
		panic(err) // the tables above are constant
	}
	return &fit
}

// places returns those of the first count nodes, for given corners.
func (f *family) places(corners []natural, count int) []natural {
	places := slices.Clone(corners)
	for _, around := range f.between[:count-len(corners)] {
		var mean natural
		for _, corner := range around {
			for k := range mean {
				mean[k] += corners[corner][k] / float64(len(around))
			}
		}
		places = append(places, mean)
	}
	return places
}

// shape interpolates with the polynomials has, and extrapolates stress with the polynomials stress.
func (f *family) shape(has, stress powers, sides map[int]*Shape) *Shape {
	basis := has.list()
	places := f.places(f.corners, len(basis))
	s, coefficients := &Shape{Nodes: len(places), Corners: len(f.corners)}, basis.fitted(places)
	s.Stiffness, s.Mass = basis.tabulate(f.stiffness, coefficients), basis.tabulate(f.mass, coefficients)

	var toNodes mat.Dense
	toNodes.Mul(stress.list().at(places, -1), stress.list().fitted(f.stiffness.points))
	s.ToNodes = toNodes.RawMatrix().Data

	for _, corners := range f.sides {
		kind, at := &triangles, make([]natural, len(corners))
		if len(corners) == 4 {
			kind = &quads
		}
		for i, corner := range corners {
			at[i] = f.corners[corner]
		}
		var of []int
		for _, place := range kind.places(at, len(at)+len(kind.between)) {
			if node := slices.Index(places, place); node >= 0 {
				of = append(of, node)
			}
		}
		s.Sides = append(s.Sides, Side{sides[len(of)], of})
	}
	return s
}

func (list monomials) tabulate(r rule, coefficients *mat.Dense) []Point {
	var values [4]mat.Dense
	for i := range values {
		values[i].Mul(list.at(r.points, i-1), coefficients)
	}
	points := make([]Point, len(r.points))
	for i := range points {
		points[i] = Point{r.weights[i], values[0].RawRowView(i), make([][3]float64, len(list))}
		for node := range list {
			points[i].DN[node] = [3]float64{values[1].At(i, node), values[2].At(i, node), values[3].At(i, node)}
		}
	}
	return points
}
