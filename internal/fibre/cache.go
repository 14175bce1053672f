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

// keptSets is how many requests are kept for one solution.
const keptSets = 16

type choice struct {
	// key is the request, without its solution.
	key  string
	once sync.Once
	set  *Set
	err  error
}

// choices ends with the one that was last asked for.
type choices struct {
	sync.Mutex
	kept []*choice
}

// chosen holds the *choices of each solution that is still in use.
var chosen sync.Map

// Choose returns the fewest fibres that it finds to follow the section: a moment within 0.1% up to
// ten times the yield curvature, and a torque within 1%. An error is a clause that stands by itself.
// The same request gives the same Set. It is safe for concurrent use.
func Choose(r Request) (*Set, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	r.generalize()
	c := choicesOf(r.Solution).find(fmt.Sprint(r.Use, r.Materials, r.Residual))
	c.once.Do(func() { c.set, c.err = choose(r) })
	return c.set, c.err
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

func (c *choices) find(key string) *choice {
	c.Lock()
	defer c.Unlock()
	found := &choice{key: key}
	if i := slices.IndexFunc(c.kept, func(k *choice) bool { return k.key == key }); i >= 0 {
		found = c.kept[i]
		c.kept = slices.Delete(c.kept, i, i+1)
	}
	c.kept = append(c.kept[max(0, len(c.kept)+1-keptSets):], found)
	return found
}
