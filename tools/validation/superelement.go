package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/element"
	"spacar/internal/disk"
	"spacar/internal/eigen"
	"spacar/internal/solid"
	"spacar/internal/solid/bricks"
	"spacar/internal/vec"
	"spacar/keywords"
	"spacar/model"
	"spacar/output"
)

const thesis = "Dwarshuis, beam-based analysis of flexure mechanisms, "

func init() {
	register(Case{
		Title: "Solid: the rigid rotating beam", Source: thesis + "tables 7.2 and 7.3.",
		Method: "A bar of bricks with ν = 0 turns about its end A, which moves along the bar. It has a face at A, and perhaps one at its middle B or its end C. " +
			"The figures are the forces along the bar over −mLω²: M ẍ, and the convective h of the full inertia. The rest are all entries that the table has as zero.",
		Run: rotatingBar,
	}, Case{
		Title: "Solid: an averaged face that turns", Source: thesis + "table 8.1.",
		Method: "A block whose only face is tied on `AVERAGE`, and is b times as wide as it is high. The figure is the face's rotation over that of its node. The older formula there gives 1/(b² + 1).",
		Run:    turnedFaces,
	}, Case{
		Title: "Solid: the slider-crank", Source: thesis + "section 7.5.2 and table 7.4, which has curves only; the reference is its own, ten `BEAM`.",
		Method: "The connector is two `SOLID` of bricks with ν = 0 and two modes each, with the density of 7870 that the slider's mass implies. " +
			"The figures are the extremes of its middle's deflection over its length, in the first turn.",
		Run: sliderCranks,
	}, Case{
		Title: "Solid: the tube cantilever", Source: thesis + "section 7.5.3, which has curves only; the reference is ten `ROD`.",
		Method: "The tube is three `SOLID` of bricks with ν = 0, without modes. At 10000 N the source's three do not converge, and it is ten here.",
		Run:    tubeCantilevers,
	}, Case{
		Title: "Solid: the clamped leaf", Source: thesis + "section 8.5.2.",
		Method: "A leaf of 12 × 10 × 0.5 mm under a small torque at its tip, where it warps freely. Its last 10 mm are five `BEAMW`. The first 2 mm are a sixth (a and b), " +
			"or a `SOLID` whose face shares their warping node, alone (c) or with a block (e). The source does not give the block's size; ours is 4 × 14 × 4.5 mm, held at its back. " +
			"It gives the ratios of the rotations roughly, in words. The leaf that is all solid has the same bricks, and its tip warps as the beams' does: the source finds that a freely deforming tip gives more, and compensates for that.",
		Run: clampedLeaves,
	}, Case{
		Title: "Solid: geometric stiffness of one element", Source: "the closed forms of Euler and Greenhill; for the spinning blade, its differential equation, solved in polynomials.",
		Method: "A strip of 200 × 4 × 1 in 40 bricks with ν = 0 is one `SOLID` with 12 modes. Spinning, it has one face only, and the figure is its lowest frequency out of the plane, like the speed over √(EI/mL⁴).",
		Run:    strips,
	})
}

// withMeshes reads a deck beside its meshes 1.msh, 2.msh and so on.
func (d *deck) withMeshes(grids ...bricks.Grid) (*model.Model, error) {
	dir, err := os.MkdirTemp("", "solids")
	if err != nil {
		return nil, err
	}
	defer func() { _ = disk.RemoveAll(dir) }()
	err = os.Setenv(solid.CacheVariable, "off")
	for i := 0; i < len(grids) && err == nil; i++ {
		err = os.WriteFile(filepath.Join(dir, fmt.Sprint(i+1, ".msh")), []byte(grids[i].Text()), 0o644)
	}
	if err != nil {
		return nil, err
	}
	return keywords.Read(filepath.Join(dir, "case.dat"), []byte(d.text()), keywords.Options{})
}

func (d *deck) runSolids(mode int, observe func(*output.Frame) error, grids ...bricks.Grid) (*analysis.Result, error) {
	m, err := d.withMeshes(grids...)
	if err != nil {
		return nil, err
	}
	return analysis.Run(context.Background(), m, mode, analysis.Options{AutoDOF: true, NoMeshCheck: true, Observe: observe})
}

// solid adds a released one of material 1, whose mesh has its number, and ties its left and right.
func (d *deck) solid(modes int, left, right station) {
	d.elements++
	d.kinematics("SOLID %d %[1]d.msh 1 %d\nDYNE %[1]d\nATTACH %[1]d left %[3]d %d", d.elements, modes, left, left.turn())
	if right != 0 {
		d.kinematics("ATTACH %d right %d %d", d.elements, right, right.turn())
	}
}

// solidRow adds equal solids along x, each the grid of a bar with its own span.
func (d *deck) solidRow(count, modes, along int, from, to float64, section bricks.Grid) (stations []station, grids []bricks.Grid) {
	ends := bricks.Even(from, to, count)
	for i, x := range ends {
		if stations = append(stations, d.station(alongX(x))); i > 0 {
			d.solid(modes, stations[i-1], stations[i])
			section.X, section.Surfaces = bricks.Even(ends[i-1], x, along), []bricks.Surface{bricks.AtX("left", ends[i-1]), bricks.AtX("right", x)}
			grids = append(grids, section)
		}
	}
	return stations, grids
}

func (d *deck) clamp(s station) { d.kinematics("FIX %d\nFIX %d", s, s.turn()) }

func rotatingBar() (figures []Figure, _ error) {
	const length, mass, spin, drift = 2, 2 * 0.01, 3, 5
	rest := 0.0
	for _, c := range []struct {
		name      string
		at        float64
		direct, h [2]float64
	}{{"A alone", 0, [2]float64{}, [2]float64{0.5}}, {"A and B", 1, [2]float64{1.0 / 24, 1.0 / 3}, [2]float64{0, 1.0 / 8}}, {"A and C", 2, [2]float64{1.0 / 6, 1.0 / 3}, [2]float64{}}} {
		var d deck
		grid, second := bricks.Bar(r3.Vec{X: length, Y: 0.1, Z: 0.1}, 2, 1, 1), station(0)
		first := d.station(origin)
		if grid.Surfaces[1] = bricks.AtX("right", c.at); c.at > 0 {
			second = d.station(alongX(c.at))
		}
		d.solid(0, first, second)
		d.dynamics("MATERIAL 1 2 1 1")
		m, err := d.withMeshes(grid)
		if err != nil {
			return nil, err
		}
		n := len(m.X0)
		v, a, direct, h := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		for at := 0; at < n; at += 7 {
			v[at], v[at+1], v[at+6], a[at], a[at+3] = drift, spin*m.X0[at], spin/2.0, -spin*spin*m.X0[at], -spin*spin/4.0
		}
		m.Elements[0].Inertia().AddForce(new(element.Scratch), m.X0, make([]float64, n), a, direct)
		m.Elements[0].Inertia().AddForce(new(element.Scratch), m.X0, v, make([]float64, n), h)
		total := 0.0
		for i := range n {
			for k, term := range [2]struct{ ours, table []float64 }{{direct, c.direct[:]}, {h, c.h[:]}} {
				value := term.ours[i] / (-mass * length * spin * spin)
				if i%7 == 0 && term.table[i/7] != 0 {
					total += value
					figures = append(figures, Figure{Name: fmt.Sprintf("%s: %s at node %d", c.name, [2]string{"M ẍ", "h"}[k], i/7+1), Published: term.table[i/7], Ours: value, Tolerance: 1e-9})
				} else if i%7 != 3 { // that Euler parameter is no rotation
					rest = max(rest, math.Abs(value))
				}
			}
		}
		figures = append(figures, Figure{Name: c.name + ": the whole force", Published: 0.5, Ours: total, Tolerance: 1e-9})
	}
	return append(figures, Figure{Name: "the rest", Published: 1e-9, Ours: max(rest, 1e-12), AtMost: true}), nil
}

func turnedFaces() (figures []Figure, _ error) {
	for _, b := range []float64{1, 3} {
		var d deck
		d.kinematics("SOLID 1 1.msh 1 0\nATTACH 1 left 1 2 AVERAGE")
		d.dynamics("MATERIAL 1 2.6 1 1")
		m, err := d.withMeshes(bricks.Bar(r3.Vec{X: 1, Y: 1, Z: b}, 1, 1, 2))
		if err != nil {
			return nil, err
		}
		part := m.Elements[0].Element.(solid.Superelement).Part()
		amplitudes := make([]float64, part.Fields()+part.Corrections)
		amplitudes[5] = part.Length
		corner := slices.Index(part.Skin.Nodes, r3.Vec{Y: -0.5, Z: b / 2})
		figures = append(figures, Figure{Name: fmt.Sprintf("b = %g", b), Published: 1, Ours: 2 * part.Skin.Displacement(corner, amplitudes).X, Tolerance: 1e-6})
	}
	return figures, nil
}

func sliderCranks() ([]Figure, error) {
	const crank, length, radius, young, density = 0.15, 0.3, 0.003, 200e9, 7870
	var extremes [2][2]float64
	for k := range extremes {
		var d deck
		var grids []bricks.Grid
		var pin, middle, slider station
		if k == 0 {
			var beams []int
			pin, slider, beams = d.row("BEAM", 10, alongX(crank), alongX(crank+length), "0 1 0")
			middle = pin + 15
			area, moment := math.Pi*radius*radius, math.Pi*math.Pow(radius, 4)/4
			d.stiffen(beams, young*area, young*moment, young*moment, young*moment)
			for _, number := range beams {
				d.dynamics("EM %d %s", number, spaced(density*area, 2*density*moment, density*moment, density*moment))
			}
		} else {
			// The square becomes a disc.
			disc := bricks.Grid{Y: bricks.Even(-1, 1, 2), Z: bricks.Even(-1, 1, 2), Bend: func(p r3.Vec) r3.Vec {
				return r3.Vec{X: p.X, Y: radius * p.Y * math.Sqrt(1-p.Z*p.Z/2), Z: radius * p.Z * math.Sqrt(1-p.Y*p.Y/2)}
			}}
			var stations []station
			stations, grids = d.solidRow(2, 2, 8, crank, crank+length, disc)
			pin, middle, slider = stations[0], stations[1], stations[2]
			d.dynamics("MATERIAL 1 %g %g %v", young, young/2, density)
		}
		d.kinematics("HINGE 90 91 92 0 0 1\nRBEAM 91 90 92 %d\nFIX 90\nFIX 91\nINPUTE 90 1\nFIX %d 2 3\nFIX %d 2", pin, slider, pin.turn())
		d.dynamics("XM %d 0.0334\nINPUTE 90 1 0 150\nTIMESTEP %v 100\nERROR 1e-5 1e-4", slider, 2*math.Pi/150)
		var frames [][]float64
		r, err := d.runSolids(1, func(f *output.Frame) error { frames = append(frames, slices.Clone(f.X)); return nil }, grids...)
		if err != nil {
			return nil, err
		}
		for _, x := range frames {
			at := func(s station) r3.Vec { return vec.Point(atNode(r, int(s), x)) }
			sag := r3.Cross(r3.Unit(r3.Sub(at(slider), at(pin))), r3.Sub(at(middle), at(pin))).Z / length
			extremes[k] = [2]float64{min(extremes[k][0], sag), max(extremes[k][1], sag)}
		}
	}
	return []Figure{
		{Name: "lowest", Published: extremes[0][0], Ours: extremes[1][0], Tolerance: 0.01},
		{Name: "highest", Published: extremes[0][1], Ours: extremes[1][1], Tolerance: 0.01},
	}, nil
}

func tubeCantilevers() (figures []Figure, _ error) {
	const outer, inner, young = 0.01, 0.009, 70e9
	tube := bricks.Grid{Y: []float64{inner, outer}, Z: bricks.Even(0, 2*math.Pi, 8), Bend: func(p r3.Vec) r3.Vec {
		return r3.Vec{X: p.X, Y: p.Y * math.Cos(p.Z), Z: p.Y * math.Sin(p.Z)}
	}}
	for _, c := range []struct {
		force         float64
		solids, along int
	}{{100, 3, 8}, {1000, 3, 8}, {10000, 10, 3}} {
		var rods, solids deck
		tip, elements := rods.cantilever("ROD", 10, 1)
		moment := young * math.Pi * (math.Pow(outer, 4) - math.Pow(inner, 4)) / 4
		rods.stiffen(elements, young*math.Pi*(outer*outer-inner*inner), moment, moment, moment)
		rods.dynamics("DELXF %d 0 %g 0", tip, c.force)
		want, err := rods.run(10)
		if err != nil {
			return nil, err
		}
		stations, grids := solids.solidRow(c.solids, 0, c.along, 0, 1, tube)
		solids.clamp(stations[0])
		solids.dynamics("MATERIAL 1 %g %g 2700\nDELXF %d 0 %g 0", young, young/2, stations[c.solids], c.force)
		got, err := solids.runSolids(10, nil, grids...)
		if err != nil {
			return nil, err
		}
		for axis, name := range []string{"x", "y"} {
			figures = append(figures, Figure{
				Name: fmt.Sprintf("%g N: the tip's %s", c.force, name), Tolerance: 0.005,
				Published: atNode(want, int(tip), want.Last.X)[axis], Ours: atNode(got, int(stations[c.solids]), got.Last.X)[axis],
			})
		}
	}
	return figures, nil
}

// leafTwist returns the tip's rotation per torque, in mm and N, for one of the source's letters, or g for the leaf that is all solid.
func leafTwist(variant rune) (float64, error) {
	var d deck
	grid := bricks.Grid{X: []float64{0, 0.25, 1, 2}, Y: []float64{-0.25, 0.25}, Z: []float64{-5, -4.5, -3, 0, 3, 4.5, 5}, Surfaces: []bricks.Surface{bricks.AtX("left", 0), bricks.AtX("right", 2)}}
	root, tip := d.station(origin), station(0)
	switch variant {
	case 'e':
		grid.X, grid.Y, grid.Z = slices.Concat([]float64{-4, -1, -0.25}, grid.X), []float64{-2.25, -0.6, -0.25, 0.25, 0.6, 2.25}, slices.Concat([]float64{-7}, grid.Z, []float64{7})
		grid.Fills, grid.Surfaces[0] = func(p r3.Vec) bool { return p.X < 0 || math.Abs(p.Y) < 0.25 && math.Abs(p.Z) < 5 }, bricks.AtX("left", -4)
	case 'g':
		grid.X, grid.Surfaces[1], tip = append(grid.X, 4, 6, 8, 10, 11, 12), bricks.AtX("right", 12), d.station(alongX(12))
		d.solid(0, root, 0)
		d.kinematics("ATTACH 1 right %d %d %d", tip, tip.turn(), tip.warp())
	}
	if variant != 'g' {
		if variant > 'b' {
			d.solid(0, root, 0)
		}
		joint, end, beams := d.row("BEAMW", 5, alongX(2), alongX(12), "0 1 0")
		if tip = end; variant > 'b' {
			d.kinematics("ATTACH 1 right %d %d %d", joint, joint.turn(), joint.warp())
		} else if beams = append(beams, d.beam("BEAMW", root, joint, "0 1 0")); variant == 'b' {
			d.kinematics("FIX %d", root.warp())
		}
		d.dynamics("SECTION RECT 0.5 10 2e5 {2e5/2.6} 1 %s", spaced(beams...))
	}
	d.clamp(root)
	d.dynamics("MATERIAL 1 2e5 {2e5/2.6} 1\nCOMPLIANCE %d %d", tip, tip.turn())
	r, err := d.runSolids(7, nil, grid)
	if err != nil {
		return 0, err
	}
	return r.Last.Supports[0].Compliance.At(3, 3), nil
}

func clampedLeaves() (_ []Figure, err error) {
	twist := map[rune]float64{}
	for _, variant := range "abceg" {
		if twist[variant], err = leafTwist(variant); err != nil {
			return nil, err
		}
	}
	return []Figure{
		{Name: "free warping over blocked, a/b", Published: 1.2, Ours: twist['a'] / twist['b'], Tolerance: 0.05},
		{Name: "solid over beam, c/b", Published: 1, Ours: twist['c'] / twist['b'], Tolerance: 0.03},
		{Name: "with the block over without, e/c", Published: 1.02, Ours: twist['e'] / twist['c'], Tolerance: 0.01},
		{Name: "solid and beams over all solid", Published: 1, Ours: twist['c'] / twist['g'], Tolerance: 0.03},
	}, nil
}

// spinningBlade returns the lowest ω of w⁗ − ½Ω²((1 − x²)w′)′ = ω²w, by Ritz's method in the powers 2 to 9 of x.
func spinningBlade(speed float64) float64 {
	const n = 8
	stiffness, mass := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for i := range n * n {
		a, b := float64(2+i/n), float64(2+i%n)
		stiffness.Set(i/n, i%n, a*(a-1)*b*(b-1)/(a+b-3)+speed*speed*a*b/((a+b-1)*(a+b+1)))
		mass.Set(i/n, i%n, 1/(a+b+1))
	}
	modes, err := eigen.Matrices(stiffness, mass)
	if err != nil {
		return math.NaN()
	}
	return math.Sqrt(real(modes.Values[0]))
}

func strips() (figures []Figure, _ error) {
	const length, bending, mass = 200, 12e6 * 4 / 12, 4
	grid := bricks.Bar(r3.Vec{X: length, Y: 4, Z: 1}, 40, 1, 1)
	rate := math.Sqrt(bending / mass / math.Pow(length, 4))
	for _, c := range []struct {
		name, supports, load string
		unit, exact          float64
	}{
		{"a cantilever's buckling load, PL²/EI", "", "XF 4 -1 0 0", length * length / bending, math.Pi * math.Pi / 4},
		{"that between clamps", "FIX 4 2 3\nFIX 5", "XF 4 -1 0 0", length * length / bending, 4 * math.Pi * math.Pi},
		{"buckling under its own weight, mgL³/EI", "", "GRAVITY -1 0 0", mass * length * length * length / bending, 7.8373},
		{"spinning at 3", "", fmt.Sprint("INPUTE 9 1 0 ", 3*rate), 2 * math.Pi / rate, spinningBlade(3)},
		{"spinning at 12", "", fmt.Sprint("INPUTE 9 1 0 ", 12*rate), 2 * math.Pi / rate, spinningBlade(12)},
	} {
		var d deck
		root, spins := d.station(origin), c.load[0] == 'I'
		if spins {
			d.solid(12, root, 0)
			d.kinematics("HINGE 9 9 %d 0 0 1\nFIX %d\nFIX 9\nINPUTE 9 1", root.turn(), root)
		} else {
			d.solid(12, root, d.station(alongX(length)))
			d.clamp(root)
		}
		d.kinematics("%s", c.supports)
		d.dynamics("MATERIAL 1 12e6 6e6 1\n%s", c.load)
		r, err := d.runSolids(map[bool]int{true: 7, false: 8}[spins], nil, grid)
		if err != nil {
			return nil, err
		}
		figures = append(figures, Figure{Name: c.name, Published: c.exact, Ours: c.unit * slices.Concat(r.BucklingFactors, r.Frequencies)[0], Tolerance: 0.005})
	}
	return figures, nil
}
