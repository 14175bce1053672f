package keywords

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"spacar/element"
	"spacar/internal/profile"
	"spacar/internal/solid"
	"spacar/internal/text"
	"spacar/internal/vec"
	"spacar/model"
)

// maxSolids is the limit on those of one file.
const maxSolids = 200

// solidBook collects the solids and what is said of them, by element number.
type solidBook struct {
	parts  []part
	ties   map[int][]tie
	scales map[int]scaling
}

type partSource int

const (
	fromMesh partSource = iota
	fromReduced
	fromCalculiX
)

type part struct {
	at, fileAt, materialAt model.Source
	keyword                string
	from                   partSource
	files                  []string
	// modes is −1 if the author leaves it open.
	number, material, modes int
	sound                   bool
}

type tie struct {
	at       model.Source
	surface  string
	nodes    []int
	averaged bool
}

type scaling struct {
	at     model.Source
	factor float64
}

// placeSolids reduces the parts, and adds their elements. It needs the positions and the materials, so it follows all commands.
func (r *reader) placeSolids() {
	book := r.solids
	if book == nil {
		return
	}
	if len(book.parts) > maxSolids {
		r.fail(book.parts[maxSolids].at, "Join parts in one mesh.", "the file has more than the limit of %d solids", maxSolids)
		return
	}
	sources := map[int]partSource{}
	for _, p := range book.parts {
		if sources[p.number] = p.from; !p.sound || !r.placeSolid(&p) {
			r.def.Unread = append(r.def.Unread, p.number)
			for _, t := range book.ties[p.number] {
				r.def.Unread = append(r.def.Unread, t.nodes...)
			}
		}
	}
	for _, number := range slices.Sorted(maps.Keys(book.ties)) {
		if _, isSolid := sources[number]; !isSolid && !r.wasUnread(number) {
			r.fail(book.ties[number][0].at, "Define it with SOLID, REDUCED or CALCULIX, or check the number.", "element %d is no solid, so nothing can be attached to it", number)
		}
	}
	for _, number := range slices.Sorted(maps.Keys(book.scales)) {
		if from, isSolid := sources[number]; (!isSolid || from != fromMesh) && !r.wasUnread(number) {
			r.fail(book.scales[number].at, "Check the number.", "element %d is no SOLID, so it has no mesh to scale", number)
		}
	}
}

// placeSolid reports whether it could.
func (r *reader) placeSolid(p *part) bool {
	faces := r.facesOf(p)
	if faces == nil {
		return false
	}
	request, made := solid.Request{Modes: p.modes}, solid.Part{Modulus: 1, Density: 1}
	d := model.ElementDef{Source: p.at, Number: p.number}
	for _, ties := range faces {
		request.Attachments, d.Nodes = append(request.Attachments, r.attachment(ties)), append(d.Nodes, ties[0].nodes...)
	}
	if p.from == fromMesh {
		m := r.solidMaterial(p)
		if m == nil {
			return false
		}
		made.Modulus, made.Density, made.Damping = m.E1, m.Density, m.Damping
		request.Elasticity = solid.Orthotropic([3]float64{m.E1, m.E2, m.E3}, [3]float64{m.G12, m.G13, m.G23}, [3]float64{m.Nu12, m.Nu13, m.Nu23})
		request.Scale = cmp.Or(r.solids.scales[p.number].factor, 1)
	}
	if request.Enough = p.modes < 0; request.Enough {
		if request.Modes = 0; made.Density > 0 && r.isReleased(p.number) {
			request.Modes = solid.DefaultModes
		}
	}
	var err error
	if made.Body, err = r.reduce(p, request); err != nil {
		at := p.fileAt
		if fault, ok := errors.AsType[*solid.AttachError](err); ok {
			at = faces[fault.Index][fault.Surface].at
		}
		r.fail(at, "", "element %d: %v", p.number, err)
		return false
	}
	r.commentOnSolid(p, made, faces)
	d.Type = element.Solid(made)
	if _, twice := r.elementAt[d.Number]; !twice {
		r.elementAt[d.Number] = len(r.kinds)
	}
	r.def.Elements, r.kinds = append(r.def.Elements, d), append(r.kinds, &elementKind{of: d.Type, damping: "tau", name: p.keyword})
	return true
}

func (r *reader) isReleased(number int) bool {
	return slices.ContainsFunc(r.def.Classes, func(c model.Classification) bool {
		return c.Deformation && c.Number == number && c.Class != model.Fixed
	})
}

// facesOf groups a part's ties by their nodes. It returns nil after a fault.
func (r *reader) facesOf(p *part) (faces [][]tie) {
	ties := r.solids.ties[p.number]
	if p.from == fromReduced {
		rank := func(t tie) int { n, _ := strconv.Atoi(t.surface); return n }
		slices.SortStableFunc(ties, func(a, b tie) int { return cmp.Compare(rank(a), rank(b)) })
	}
	for i, t := range ties {
		k := slices.IndexFunc(faces, func(f []tie) bool { return slices.Equal(f[0].nodes, t.nodes) })
		switch first := slices.IndexFunc(ties, func(other tie) bool { return other.surface == t.surface }); {
		case first < i:
			r.fail(t.at, "Join the nodes by a rigid beam instead.", "surface %s is attached twice, first at line %d", text.Quote(t.surface), ties[first].at.Line)
		case p.from == fromReduced && (t.surface != strconv.Itoa(i+1) || t.averaged):
			r.fail(t.at, "Number its interfaces from 1 in the order of the rows, and attach each.", "element %d is reduced already, so this must be a plain ATTACH of surface %d", p.number, i+1)
		case k >= 0 && faces[k][0].averaged != t.averaged:
			r.fail(t.at, "Tie both rigidly, or both on AVERAGE.", "this surface and that at line %d are one face, as they have the same nodes", faces[k][0].at.Line)
		case k >= 0 && p.from != fromReduced:
			faces[k] = append(faces[k], t)
			continue
		case len(faces) == solid.MaxInterfaces:
			r.fail(t.at, "Divide the part.", "element %d has more than the limit of %d faces", p.number, solid.MaxInterfaces)
		default:
			faces = append(faces, []tie{t})
			continue
		}
		return nil
	}
	if faces == nil && !r.wasUnread(p.number) {
		r.fail(p.at, fmt.Sprintf("Tie a surface to nodes, as in ATTACH %d base 1 2.", p.number), "element %d is attached to nothing", p.number)
	}
	return faces
}

func (r *reader) attachment(ties []tie) solid.Attachment {
	a := solid.Attachment{Averaged: ties[0].averaged, Warps: len(ties[0].nodes) > 2}
	for _, t := range ties {
		a.Surfaces = append(a.Surfaces, t.surface)
	}
	if i := slices.IndexFunc(r.def.Points, func(v model.Values) bool { return v.Number == ties[0].nodes[0] }); i >= 0 {
		var x [3]float64
		copy(x[:], r.def.Points[i].Values)
		a.Node = vec.Point(x[:])
	}
	return a
}

// solidMaterial returns nil after a fault. Kinematics alone does not depend on it.
func (r *reader) solidMaterial(p *part) *profile.Material {
	if r.kinematicsOnly {
		return new(profile.Isotropic(p.material, 1, 0.4, 1))
	}
	book := r.book()
	own := r.material(p.materialAt, p.material)
	if own == nil {
		return nil
	}
	m := *own
	for _, d := range book.dampings {
		if d.Number == p.material {
			m.Damping = d.Values[0]
		}
	}
	if i := slices.IndexFunc(book.laws, func(l law) bool { return l.material == p.material }); i >= 0 {
		r.warn(p.materialAt, "Compare its peak stress with the yield stress.", "element %d is a solid, which stays elastic: it ignores the %s at line %d", p.number, book.laws[i].keyword, book.laws[i].at.Line)
	}
	return &m
}
