package contact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/vec"
)

// An Audit judges states by their geometry alone, whatever way led to them.
type Audit struct{ look search }

// NewAudit returns one for one goroutine.
func (s *Scene) NewAudit() *Audit { return &Audit{newSearch(s)} }

// Missed returns an overlap at x that is deeper than any contact allows. A soft wall allows any.
func (a *Audit) Missed(x []float64) (Overlap, bool) {
	all := a.look.overlaps(x, 4*deep)
	at := slices.IndexFunc(all, func(o Overlap) bool {
		obstacle := a.look.Groups[o.Group].Obstacle
		return obstacle == nil || obstacle.Wall == 0
	})
	if at < 0 {
		return Overlap{}, false
	}
	return all[at], true
}

// Coarsest returns the beam whose surface at x is furthest off the true one beside what is allowed, that ratio, and the distance.
// A twist φ narrows the middle by 1 − cos(φ/2), which may be 1%; a bend θ moves it by lθ³/384, which may be a twentieth of the section.
func (a *Audit) Coarsest(x []float64) (number int, ratio, distance float64) {
	for i := range a.look.bodies {
		b, p := &a.look.bodies[i], &a.look.now[i]
		if b.beam == nil {
			continue
		}
		b.put(p, x)
		bend := vec.Angle(p.axes[0][0], p.axes[1][0])
		errors := [2][2]float64{{b.beam.Length * bend * bend * bend / 384, b.size / 20}, {0, b.outer / 100}}
		if middle := vec.Unit(r3.Add(p.axes[0][0], p.axes[1][0])); b.beam.Section.Radius == 0 && !a.look.planar {
			twist := min(vec.Angle(flat(p.axes[0][1], middle), flat(p.axes[1][1], middle)), vec.Angle(flat(p.axes[0][2], middle), flat(p.axes[1][2], middle)))
			errors[1][0] = b.outer * (1 - math.Cos(twist/2))
		}
		for _, e := range errors {
			if e[0] > ratio*e[1] {
				number, ratio, distance = b.beam.Number, e[0]/e[1], e[0]
			}
		}
	}
	return number, ratio, distance
}
