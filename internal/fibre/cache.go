package fibre

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"weak"

	"spacar/internal/profile"
	"spacar/internal/vec"
)

// keptSets is how many requests are kept for one solution, before all are dropped.
const keptSets = 64

// choices are those of one solution, by the rest of the request. One that has run holds the solution no longer.
type choices struct {
	sync.Mutex
	kept map[string]func() (*Set, error)
}

// chosen holds the *choices of each solution that is still in use.
var chosen sync.Map

// Choose returns the fewest fibres that it finds to follow the section: a moment within 0.1% up to
// ten times the yield curvature, and a torque within about 1%. Its one plastic warping is that near the limit, so
// the torque is higher while only one of two very unlike materials yields. An error is a clause that stands by itself.
// The same request gives the same Set. It is safe for concurrent use.
func Choose(r Request) (*Set, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	r.generalize()
	return choicesOf(r.Solution).find(r)()
}

func (r *Request) check() error {
	for _, m := range r.Materials {
		if !(m.E > 0 && m.G > 0 && m.Yield > 0 && vec.Finite(m.E, m.G)) {
			return fmt.Errorf("the moduli and the yield stress of material %d must be positive", m.Number)
		}
	}
	for _, line := range r.Residual {
		finite := vec.Finite(line.Stress...) && !slices.ContainsFunc(line.Points, func(p profile.Point) bool { return !vec.Finite(p.Y, p.Z) })
		if len(line.Points) == 0 || len(line.Points) != len(line.Stress) || !finite {
			return errors.New("a line of residual stress needs points, each with a finite place and stress")
		}
	}
	return nil
}

// generalize replaces what does not bear on the choice, so that the designs of a sweep share it.
func (r *Request) generalize() {
	r.Materials = slices.Clone(r.Materials)
	for i := range r.Materials {
		m := &r.Materials[i]
		if !(m.Hardening > 0) || len(r.Materials) == 1 || r.Use < Spatial {
			m.Hardening = 0
		}
		m.Hardening = math.Min(m.Hardening, m.E)
		if len(r.Materials) == 1 && len(r.Residual) == 0 && m.yields() {
			m.Yield = m.E / 1024
		}
	}
}

func choicesOf(s *profile.Solution) *choices {
	key := weak.Make(s)
	kept, known := chosen.LoadOrStore(key, new(choices))
	if !known {
		runtime.AddCleanup(s, func(key weak.Pointer[profile.Solution]) { chosen.Delete(key) }, key)
	}
	return kept.(*choices)
}

func (c *choices) find(r Request) func() (*Set, error) {
	key := fmt.Sprint(r.Use, r.Materials, r.Residual)
	c.Lock()
	defer c.Unlock()
	if c.kept[key] == nil {
		if c.kept == nil || len(c.kept) == keptSets {
			c.kept = map[string]func() (*Set, error){}
		}
		c.kept[key] = sync.OnceValues(func() (*Set, error) { return choose(r) })
	}
	return c.kept[key]
}
