package figure

import (
	"image/color"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// heightAt returns z where the facet, seen along z, covers a point.
func heightAt(f facet, x, y float64) (z float64, covers bool) {
	for k, a := range f.corners {
		if b := f.corners[(k+1)%len(f.corners)]; (b.X-a.X)*(y-a.Y) < (b.Y-a.Y)*(x-a.X) {
			return 0, false
		}
	}
	return -f.heightOf(corner{Vec: r3.Vec{X: x, Y: y}}) / f.normal.Z, true
}

func TestTheNearestOfCrossingFacetsIsPaintedLast(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	point := func() corner {
		return corner{Vec: r3.Vec{X: random.Float64(), Y: random.Float64(), Z: random.Float64()}}
	}
	var facets []facet
	for len(facets) < 40 {
		a, b, c := point(), point(), point()
		if normal := r3.Unit(r3.Cross(r3.Sub(b.Vec, a.Vec), r3.Sub(c.Vec, a.Vec))); normal.Z > 0 {
			facets = append(facets, facet{[]corner{a, b, c}, normal, color.NRGBA{R: uint8(len(facets) + 1)}})
		}
	}
	ordered := backToFront(facets, r3.Vec{Z: 1}, 1e-12)
	for range 500 {
		x, y, top := random.Float64(), random.Float64(), -1.0
		var nearest, painted uint8
		for _, f := range facets {
			if z, covers := heightAt(f, x, y); covers && z > top {
				top, nearest = z, f.shade.R
			}
		}
		for _, f := range ordered {
			if _, covers := heightAt(f, x, y); covers {
				painted = f.shade.R
			}
		}
		if painted != nearest {
			t.Fatalf("at (%v, %v) facet %d shows, but %d is nearest", x, y, painted, nearest)
		}
	}
}
