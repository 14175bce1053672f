package solid

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/solid/matrixfile"
	"spacar/internal/text"
)

// Assembled holds the matrices of a free solid, as CalculiX writes them.
type Assembled struct {
	*matrixfile.Deck
	Unknowns        []matrixfile.Unknown
	Stiffness, Mass []matrixfile.Entry
}

// ReduceAssembled reduces matrices whose node sets are tied rigidly. The body has no skin and no second-order terms.
func ReduceAssembled(in Assembled, r Request) (*Body, error) {
	place, tags, err := in.placeNodes()
	if err != nil {
		return nil, err
	}
	nodes := make([]r3.Vec, len(tags))
	for i, tag := range tags {
		nodes[i] = in.Nodes[tag]
	}
	b, faces := &Body{Length: diagonalOf(nodes), Nodes: len(nodes)}, make([]*face, len(r.Attachments))
	for k, a := range r.Attachments {
		if faces[k], err = in.face(place, k, a, b.Length); err != nil {
			return nil, err
		}
	}
	if err := numberFields(faces, tags); err != nil {
		return nil, err
	}
	s, err := in.system(nodes, place, r.mostFields())
	if err != nil {
		return nil, err
	}
	if !s.isFree(b.Length) {
		return nil, errors.New("rigid motion strains it: write the matrices without supports, springs or preload, and for these very nodes")
	}
	_, err = b.reduce(s, faces, r, func(*held, *mat.Dense, *mat.Dense) {})
	return b, err
}

func (in *Assembled) placeNodes() (place map[int]int, tags []int, _ error) {
	place = map[int]int{}
	var axes []int
	for _, u := range in.Unknowns {
		if _, known := in.Nodes[u.Node]; !known {
			return nil, nil, fmt.Errorf("the matrices have node %d, which is not among the nodes: only solid elements will do, no shells or beams", u.Node)
		}
		if _, seen := place[u.Node]; !seen {
			place[u.Node], tags, axes = len(tags), append(tags, u.Node), append(axes, 0)
		}
		axes[place[u.Node]] += 1 << u.Axis
	}
	if i := slices.IndexFunc(axes, func(set int) bool { return set != 7 }); i >= 0 {
		return nil, nil, fmt.Errorf("node %d does not have its three unknowns: write the matrices without *BOUNDARY or constraints", tags[i])
	}
	return place, tags, nil
}

func (in *Assembled) face(place map[int]int, index int, a Attachment, length float64) (*face, error) {
	if a.Averaged || a.Warps {
		return nil, attachError(index, "a node set has no area, so it is tied rigidly and without warping only: use SOLID for the others")
	}
	var tags []int
	for k, name := range a.Surfaces {
		set, ok := in.Sets[strings.ToUpper(name)]
		if tags = append(tags, set...); !ok {
			names := slices.Sorted(maps.Keys(in.Sets))
			for i := range names {
				names[i] = text.Quote(names[i])
			}
			return nil, &AttachError{index, k, unknownSurface(name, names, "*NSET")}
		}
	}
	slices.Sort(tags)
	tags = slices.Compact(tags)
	f, points := &face{Interface: Interface{Attachment: a}}, make([]r3.Vec, len(tags))
	for i, tag := range tags {
		at, ok := place[tag]
		if !ok {
			return nil, attachError(index, "node %d of surface %s is not in the matrices: write them without *BOUNDARY or constraints", tag, a.label())
		}
		f.nodes, points[i] = append(f.nodes, at), in.Nodes[tag]
		f.Centre = r3.Add(f.Centre, r3.Scale(1/float64(len(tags)), points[i]))
	}
	legs := tripod(points)
	if corners := (r3.Triangle{points[legs[0]], points[legs[1]], points[legs[2]]}); !(r3.Norm(corners.Normal()) > 1e-6*r3.Norm2(r3.Sub(corners[1], corners[0]))) {
		return nil, attachError(index, "the nodes of surface %s lie on one line", a.label())
	}
	if err := f.place(points, nil, length); err != nil {
		return nil, &AttachError{Index: index, Cause: err}
	}
	return f, nil
}

func (in *Assembled) system(nodes []r3.Vec, place map[int]int, fields int) (*system, error) {
	nodeOf := make([]int, len(in.Unknowns))
	for i, u := range in.Unknowns {
		nodeOf[i] = place[u.Node]
	}
	var cliques [][]int
	seen := map[[2]int]bool{}
	for _, entries := range [][]matrixfile.Entry{in.Stiffness, in.Mass} {
		for _, e := range entries {
			if pair := [2]int{nodeOf[e.Row], nodeOf[e.Col]}; !seen[pair] {
				seen[pair], cliques = true, append(cliques, []int{pair[0], pair[1]})
			}
		}
	}
	s, err := newSystem(nodes, cliques, nil, fields)
	if err != nil {
		return nil, err
	}
	for _, e := range in.Stiffness {
		for _, at := range [2][2]int{{e.Row, e.Col}, {e.Col, e.Row}} {
			if row, col := nodeOf[at[0]], nodeOf[at[1]]; row >= col {
				s.stiffness[s.pattern.Offset(row, col)+3*in.Unknowns[at[0]].Axis+in.Unknowns[at[1]].Axis] = e.Value
			}
		}
	}
	for _, e := range in.Mass {
		row, col := nodeOf[e.Row], nodeOf[e.Col]
		if in.Unknowns[e.Row].Axis == in.Unknowns[e.Col].Axis {
			s.mass[s.pattern.Offset(max(row, col), min(row, col))/9] += e.Value / 3
		} else if e.Value != 0 {
			return nil, errors.New("its mass couples two axes, which that of a solid does not: are the .sti and .mas files swapped?")
		}
	}
	return s, nil
}

// isFree reports whether rigid motion takes no force, to the digits that CalculiX writes.
func (s *system) isFree(length float64) bool {
	rigid := mat.NewDense(s.pattern.Size(), 6, nil)
	for g, x := range s.nodes {
		for i, row := range rigidFields(r3.Sub(x, s.nodes[0]), length) {
			rigid.SetRow(3*g+i, row[:])
		}
	}
	for i, force := range times(s.MulK, rigid).RawMatrix().Data {
		if !(math.Abs(force) <= 1e-7*s.stiffness[s.diagonal(i/6)]) {
			return false
		}
	}
	return true
}
