package solid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/cell"
)

// cover gives the body its skin, without stress. It returns the place there of each node of the mesh, or −1.
func (b *Body) cover(m *cell.Mesh, sides []cell.Cell, faces []*face, fields *mat.Dense) []int {
	skin, place, count := new(Skin), slices.Repeat([]int{-1}, len(m.Nodes)), fields.RawMatrix().Cols
	for _, side := range sides {
		for _, node := range side.At {
			if place[node] >= 0 {
				continue
			}
			place[node], skin.Nodes = len(skin.Nodes), append(skin.Nodes, m.Nodes[node])
			for _, value := range fields.RawMatrix().Data[3*node*count:][:3*count] {
				skin.Shapes = append(skin.Shapes, float32(value))
			}
		}
		for _, t := range side.Triangles {
			skin.Triangles = append(skin.Triangles, [3]int32{int32(place[side.At[t[0]]]), int32(place[side.At[t[1]]]), int32(place[side.At[t[2]]])})
		}
	}
	skin.markCorners()
	for _, f := range faces {
		for _, node := range f.nodes {
			if place[node] >= 0 {
				skin.Singular[place[node]] = true
			}
		}
	}
	b.Skin = skin
	return place
}

// sharpFold is the angle between neighbouring triangles from which they form a corner, and no coarse fillet.
const sharpFold = 40 * math.Pi / 180

func (s *Skin) markCorners() {
	s.Singular = make([]bool, len(s.Nodes))
	normals := make(map[[2]int32]r3.Vec)
	for _, t := range s.Triangles {
		normal := r3.Unit(r3.Triangle{s.Nodes[t[0]], s.Nodes[t[1]], s.Nodes[t[2]]}.Normal())
		for i, from := range t {
			to := t[(i+1)%3]
			other, met := normals[[2]int32{to, from}]
			if delete(normals, [2]int32{to, from}); !met {
				normals[[2]int32{from, to}] = normal
			} else if r3.Dot(normal, other) < math.Cos(sharpFold) && r3.Dot(other, r3.Sub(s.Nodes[t[(i+2)%3]], s.Nodes[from])) > 0 {
				s.Singular[from], s.Singular[to] = true, true
			}
		}
	}
}

// Displacement returns that of a node, for the amplitudes of all fields.
func (s *Skin) Displacement(node int, amplitudes []float64) r3.Vec {
	n := len(amplitudes)
	row := s.Shapes[3*node*n:]
	return r3.Vec{X: dot(row, amplitudes), Y: dot(row[n:], amplitudes), Z: dot(row[2*n:], amplitudes)}
}

// VonMises returns the stress at a node, for the forces on the deformations and the corrections.
func (s *Skin) VonMises(node int, forces []float64) float64 {
	var xx, yy, zz, xy, yz, zx float64
	n := len(forces)
	row := func(k int) []float32 { return s.Stresses[(6*node+k)*n:][:n] }
	r0, r1, r2, r3, r4, r5 := row(0), row(1), row(2), row(3), row(4), row(5)
	for j, f := range forces {
		xx, yy, zz = xx+f*float64(r0[j]), yy+f*float64(r1[j]), zz+f*float64(r2[j])
		xy, yz, zx = xy+f*float64(r3[j]), yz+f*float64(r4[j]), zx+f*float64(r5[j])
	}
	a, b, c := xx-yy, yy-zz, zz-xx
	return math.Sqrt((a*a+b*b+c*c)/2 + 3*(xy*xy+yz*yz+zx*zx))
}

func dot(a []float32, b []float64) (sum float64) {
	for i, value := range a[:len(b)] {
		sum += float64(value) * b[i]
	}
	return sum
}
