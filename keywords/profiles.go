package keywords

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"spacar/internal/profile"
	shapes "spacar/internal/profile/shape"
	"spacar/internal/section"
	"spacar/internal/text"
	"spacar/model"
)

// The limits on the profiles of one file together.
const (
	maxProfiles       = 500
	maxProfileCorners = 1_000_000
)

// profileBook collects the materials and the profiles, which may name each other in any order.
type profileBook struct {
	materials map[int]*material
	// dampings hold the time τ, by material.
	dampings  []model.Values
	laws      []law
	residuals []residualLine
	laminates map[int][]ply
	// pieces are by profile, and uses gives the profile of each of the definition's.
	pieces map[int][]piece
	uses   []int
	// corners counts those of all regions so far.
	corners int
	// solved has each profile at its first line, by ascending number.
	solved []model.ProfileDef
}

type material struct {
	profile.Material
	at    model.Source
	sound bool
}

type ply struct {
	at               model.Source
	material         int
	thickness, fibre float64
	sound            bool
}

// A piece is an outline or a wall.
type piece struct {
	at, fillAt model.Source
	// shape holds the centre line of a wall. It is empty if a fault has been reported.
	shape        shapes.Shape
	wall, closed bool
	// fill is the material, or a wall's laminate.
	fill  int
	turn  float64
	shift profile.Point
}

func (r *reader) book() *profileBook {
	if r.profiles == nil {
		r.profiles = &profileBook{materials: map[int]*material{}, laminates: map[int][]ply{}, pieces: map[int][]piece{}}
		r.deferred = append(r.deferred, r.solveProfiles)
	}
	return r.profiles
}

// Profiles solves the file's profiles, and reads nothing else of it: it needs no elements, and no blocks.
// They come by ascending number, without their elements. Its error is of type model.Problems.
func (f *File) Profiles(o Options) (profiles []model.ProfileDef, warnings model.Problems, err error) {
	r, rows := newReader(f, o, false), profileRows()
	// What is doubted of the file as a model, such as its dialect or its END, does not bear on them.
	r.warnings = nil
	book := r.book()
	for _, own := range f.commands {
		name := own.keyword.name
		if own.block != drawing && (name == "PARAM" || name == "YIELD" || name != "PROFILE" && slices.ContainsFunc(rows, func(k keyword) bool { return k.name == name })) {
			own.block = dynamics
			(&call{reader: r, command: &own}).apply()
		}
	}
	r.solveProfiles()
	// A parameter that no profile uses may serve the rest of the file, so only its errors count.
	warnings = r.warnings.Capped()
	if r.checkParametersUsed(); r.errors != nil {
		return nil, nil, r.errors.Capped()
	}
	return book.solved, warnings, nil
}

// wasUnread reports whether a number stands in a statement that was refused, so that its absence is no news.
func (r *reader) wasUnread(number int) bool {
	return r.errors != nil && slices.Contains(r.def.Unread, number)
}

func (r *reader) solveProfiles() {
	book := r.profiles
	damped := map[int]model.Source{}
	for _, d := range book.dampings {
		if earlier, twice := damped[d.Number]; twice {
			r.warn(d.Source, "Keep one of the two.", "the damping of material %d is given twice; this replaces the one at line %d", d.Number, earlier.Line)
		}
		if m := r.material(d.Source, d.Number); m != nil {
			m.Damping, damped[d.Number] = d.Values[0], d.Source
		}
	}
	sections, laws := map[int]*section.Coupled{}, r.materialLaws()
	for i, number := range slices.Sorted(maps.Keys(book.pieces)) {
		at := book.pieces[number][0].at
		if i == maxProfiles {
			r.fail(at, "Let beams share profiles.", "the file has more than the limit of %d profiles", maxProfiles)
			break
		}
		if sections[number] = r.solveProfile(number); sections[number] != nil {
			r.addPlasticity(sections[number], laws)
		}
		book.solved = append(book.solved, model.ProfileDef{Source: at, Section: sections[number]})
	}
	for k, number := range book.uses {
		use := &r.def.Beams.Profiles[k]
		if use.Section = sections[number]; book.pieces[number] == nil && !r.wasUnread(number) {
			r.fail(use.Source, "Give it an OUTLINE, a SHAPE or a WALL, or check the number.", "profile %d is not defined", number)
		}
	}
}

// material returns nil after a fault.
func (r *reader) material(at model.Source, number int) *profile.Material {
	m := r.profiles.materials[number]
	if m == nil && !r.wasUnread(number) {
		r.failOnce(r.file.origin.Problem(at, fmt.Sprintf("material %d is not defined", number), "Define it with MATERIAL, LAMINA or ORTHOTROPIC, or check the number."))
	}
	if m == nil || !m.sound {
		return nil
	}
	return &m.Material
}

// solveProfile returns nil after a fault.
func (r *reader) solveProfile(number int) *section.Coupled {
	pieces, sound := r.profiles.pieces[number], !r.wasUnread(number)
	var regions []profile.Region
	for tag, p := range pieces {
		own := r.regions(number, tag, &p)
		regions, sound = append(regions, shapes.Place(own, p.turn, p.shift)...), sound && own != nil
	}
	if !sound {
		return nil
	}
	s, err := profile.Solve(regions)
	if err != nil {
		at, cause := pieces[0].at, err.Error()
		if fault, placed := errors.AsType[*profile.Error](err); placed {
			at, cause = pieces[fault.Tag].at, fault.Cause
		}
		r.fail(at, "Check its corners and sizes. A later outline replaces what it overlaps, and all that remains must hang together.", "profile %d: %s", number, cause)
		return nil
	}
	if s.Error > profile.Tolerance {
		r.warn(pieces[0].at, "Leave out its smallest details, or round its sharp corners.",
			"profile %d: the mesh has met its limit, so its constants may be off by %.2g%%", number, 100*s.Error)
	}
	r.warnOfIdlePieces(number, regions, s)
	return section.OfProfile(number, regions, s)
}

// warnOfIdlePieces names those that leave no trace, as a hole does that comes before its solid.
func (r *reader) warnOfIdlePieces(number int, regions []profile.Region, s *profile.Solution) {
	pieces := r.profiles.pieces[number]
	shows := make([]bool, len(pieces))
	for i, region := range regions {
		shows[region.Tag] = shows[region.Tag] || s.Shows[i]
	}
	for tag, p := range pieces {
		if !shows[tag] {
			r.warn(p.at, "A later piece replaces what it overlaps, and the inside of a hollow shape is a hole: check their order and places.",
				"profile %d is the same without this piece", number)
		}
	}
}

// regions returns those of a piece, or nil after a fault.
func (r *reader) regions(number, tag int, p *piece) []profile.Region {
	book := r.profiles
	corners := len(p.shape.Outer) + len(p.shape.Inner)
	if p.wall {
		corners *= 4 * len(book.laminates[p.fill])
	}
	if book.corners += corners; book.corners > maxProfileCorners {
		if book.corners-corners <= maxProfileCorners {
			r.fail(p.at, "Use fewer corners or plies.", "the profiles together pass the limit of %d corners", maxProfileCorners)
		}
		return nil
	}
	switch {
	case p.shape.Outer == nil:
		return nil
	case p.wall:
		return r.wallRegions(number, tag, p)
	case p.fill == 0 && p.shape.Inner != nil:
		r.fail(p.fillAt, "Cut the hole with a solid shape, and then fill its middle.", "profile %d: a hollow shape cannot be a hole", number)
		return nil
	case p.fill == 0:
		return p.shape.Regions(nil, tag)
	}
	if m := r.material(p.fillAt, p.fill); m != nil {
		return p.shape.Regions(m, tag)
	}
	return nil
}

func (r *reader) wallRegions(number, tag int, p *piece) []profile.Region {
	var plies []shapes.Ply
	for _, own := range r.profiles.laminates[p.fill] {
		m := r.material(own.at, own.material)
		if m == nil || !own.sound {
			return nil
		}
		plies = append(plies, shapes.Ply{Material: m, Thickness: own.thickness, Fibre: own.fibre})
	}
	if plies == nil {
		if !r.wasUnread(p.fill) {
			r.fail(p.fillAt, "Define it with PLIES, or check the number.", "laminate %d is not defined", p.fill)
		}
		return nil
	}
	regions, err := shapes.Wall(p.shape.Outer, p.closed, plies, tag)
	if err != nil {
		r.fail(p.at, "Check the centre line, and the thickness of the plies.", "profile %d: %v", number, err)
	}
	return regions
}

// tablePolygon returns the points in the file at argument i, times the scale after it, or nil after a fault.
func (c *call) tablePolygon(i int) []profile.Point {
	t, path, ok := c.table(i)
	if !ok || !c.positive(i+1) {
		return nil
	}
	ys, zs := axisColumns(t.Header, 'y'), axisColumns(t.Header, 'z')
	columns := slices.Concat(ys, zs)
	if named := len(ys) == 1 && len(zs) == 1; !named {
		if columns = []int{0, 1}; len(t.Rows[0]) != 2 {
			c.refuse(i, "Give it two columns, or head those that hold the corners y and z.", "table %s does not tell which of its columns are y and z", text.Quote(c.word(i)))
			return nil
		}
	}
	if !c.useColumns(t, path, columns...) {
		return nil
	}
	for k := 2; k < len(t.Lines); k++ {
		if gap := t.Lines[k] - t.Lines[k-1]; gap > t.Lines[1]-t.Lines[0] {
			c.warn(c.at, "Give a hole or a second outline a table of its own.", "table %s has a break before its line %d, and its rows are read as one outline all the same", text.Quote(c.word(i)), t.Lines[k])
			break
		}
	}
	scale := 1.0
	if c.has(i + 1) {
		scale = c.real(i + 1)
	}
	points := make([]profile.Point, len(t.Rows))
	for k, row := range t.Rows {
		points[k] = profile.Point{Y: row[columns[0]], Z: row[columns[1]]}.Scale(scale)
	}
	return points
}

// axisColumns returns those that are headed by an axis: y, y', y_mm or Y [m].
func axisColumns(header []string, axis rune) (columns []int) {
	for i, name := range header {
		if letters := []rune(strings.ToLower(name) + " "); letters[0] == axis && !unicode.IsLetter(letters[1]) {
			columns = append(columns, i)
		}
	}
	return columns
}
