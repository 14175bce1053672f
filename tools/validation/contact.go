package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/keywords"
	"spacar/output"
)

func init() {
	register(Case{
		Title: "Contact: cantilevers", Source: "closed forms of linear beam theory.",
		Method: "Steel cantilevers of 1 m and 10 mm. One under a tip force of 2 N meets a pin at 0.6 m, a gap of 0.5 mm away, between two nodes. " +
			"One lies down on a cylinder of 50 m: its free length is EI/FR. Two cross at right angles, 0.5 mm apart, with a force of 4 N on the upper one's tip; " +
			"the square ones stand on edge. On a plane under its tip, a cantilever has the frequency of a propped one.",
		Run: cantileversInContact,
	}, Case{
		Title: "Contact: friction", Source: "Euler's capstan law, and closed forms.",
		Method: "A thin strip is pulled over a quarter of a drum, with μ = 0.3. A block on a slope sticks at 15° and slides at 30°, with μ = 0.4. " +
			"A mass of 1 kg on a spring of 100 N/m starts at 1.1 m and rubs with 3 N: each half swing is 0.06 m shorter, until it sticks.",
		Run: frictions,
	}, Case{
		Title: "Contact: a bar's impact", Source: "the theory of waves in a bar.",
		Method: "A steel bar of 1 m in 20 elements meets a wall end on at 1 m/s. It stays for 2L/c, and leaves with its energy.",
		Run:    barImpact,
	})
}

const (
	contactSteel  = " 200e9 80e9 8000 "
	squareBending = 200e9 * 1e-8 / 12
)

// runAll runs decks in turn, and joins their errors.
type runAll struct{ err error }

func (all *runAll) run(d *deck, mode int) *analysis.Result {
	r, err := d.observe(mode, func(_, _ float64) {})
	if err != nil {
		all.err = errors.Join(all.err, fmt.Errorf("%w in\n%s", err, d.text()))
		return nil
	}
	return r
}

func squareCantilever(keyword string, count int) (*deck, station, string) {
	d := new(deck)
	tip, elements := d.cantilever(keyword, count, 1)
	d.dynamics("SECTION RECT 0.01 0.01%s%s", contactSteel, spaced(elements...))
	return d, tip, spaced(elements...)
}

// under returns the deflection at a of a cantilever of unit rigidity, for a unit force at b beyond it.
func under(a, b float64) float64 { return a * a * (3*b - a) / 6 }

func cantileversInContact() (figures []Figure, _ error) {
	var all runAll
	for _, keyword := range []string{"BEAM", "ROD"} {
		d, tip, beams := squareCantilever(keyword, 8)
		d.dynamics("OBSTACLE 1 CYLINDER 0.6 0 -0.0155 0 1 0 0.01\nCONTACT 1 0 %s\nDELXF %d 0 0 -2", beams, tip)
		if r := all.run(d, 10); r != nil {
			figures = append(figures, Figure{Name: keyword + ", force on the pin", Published: (2*under(0.6, 1) - 5e-4*squareBending) / under(0.6, 0.6), Ours: r.Contacts[0].Normal, Tolerance: 2e-3},
				Figure{Name: keyword + ", penetration over size", Published: 1e-3, Ours: -r.Contacts[0].Gap / 0.01, AtMost: true})
		}
	}

	d, tip, beams := squareCantilever("BEAM", 20)
	d.dynamics("OBSTACLE 1 CYLINDER 0 0 -50.005 0 1 0 50\nCONTACT 1 0 %s\nDELXF %d 0 0 -8", beams, tip)
	if r, free := all.run(d, 10), squareBending/(8*50); r != nil {
		figures = append(figures, Figure{Name: "on a curved support, tip deflection", Published: (1 - free*free/3) / 100, Ours: -atNode(r, int(tip), r.Last.X)[2], Tolerance: 2e-3})
	}

	d, tip, beams = squareCantilever("BEAM", 8)
	d.dynamics("OBSTACLE 1 PLANE 0 0 -0.0051 0 0 1\nCONTACT 1 0 %s\nXF %d 0 0 -1", beams, tip)
	if r := all.run(d, 7); r != nil {
		figures = append(figures, Figure{Name: "on a plane, frequency", Published: 3.926602 * 3.926602 / (2 * math.Pi) * math.Sqrt(squareBending/0.8), Ours: r.Frequencies[1], Tolerance: 2e-3})
	}

	for _, c := range []struct {
		name, section, upper, lower string
		height, bending             float64
	}{
		{"round", "CIRC 0.01", "0 1 0", "1 0 0", 0.01, 200e9 * math.Pi * 1e-8 / 64},
		{"square", "RECT 0.01 0.01", "0 1 1", "1 0 1", 0.01 * math.Sqrt2, squareBending},
	} {
		d := new(deck)
		root, tip, upper := d.row("BEAM", 8, origin, alongX(1), c.upper)
		base, _, lower := d.row("BEAM", 8, r3.Vec{X: 0.75, Y: -0.55, Z: -c.height - 5e-4}, r3.Vec{X: 0.75, Y: 0.45, Z: -c.height - 5e-4}, c.lower)
		beams := spaced(append(upper, lower...)...)
		d.kinematics("FIX %d\nFIX %d\nFIX %d\nFIX %d", root, root.turn(), base, base.turn())
		d.dynamics("SECTION %s%s%s\nTOUCH 0 %[3]s\nDELXF %d 0 0 -4", c.section, contactSteel, beams, tip)
		if r := all.run(d, 10); r != nil {
			figures = append(figures, Figure{Name: "crossed, " + c.name + ", force", Published: (4*under(0.75, 1) - 5e-4*c.bending) / (under(0.75, 0.75) + under(0.55, 0.55)), Ours: r.Contacts[0].Normal, Tolerance: 2e-3})
		}
	}
	return figures, all.err
}

func frictions() (figures []Figure, _ error) {
	var all runAll

	// The strip starts free of stress on the drum, with a straight tail at each end.
	const count, radius = 24, 0.1
	d, beams := new(deck), ""
	for i := -1; i <= count+1; i++ {
		sin, cos := math.Sincos(math.Pi / 2 * float64(min(max(i, 0), count)) / count)
		at := r3.Vec{X: radius * sin, Y: radius * cos}
		if i < 0 {
			at.X -= 0.05
		} else if i > count {
			at.Y -= 0.05
		}
		d.kinematics("X %d %s", 2*i+3, spaced(at.X, at.Y))
		if i <= count {
			d.kinematics("PLROD %d %d %d %d %d %s\nDYNE %[1]d", i+2, 2*i+3, 2*i+4, 2*i+5, 2*i+6, spaced(cos, -sin))
			beams += fmt.Sprint(" ", i+2)
		}
	}
	const pulled = 2*count + 5
	d.kinematics("FIX 1 2\nFIX 2\nFIX %d 1\nFIX %d\nINPUTX %[1]d 2", pulled, pulled+1)
	d.dynamics("SECTION RECT 1e-4 0.01 2e9 0.8e9 1000%s\nOBSTACLE 1 CYLINDER 0 0 0 0 0 1 %g\nCONTACT 1 0.3%[1]s\nXF 1 -1 0\nDELINPX %[3]d 2 -0.001", beams, radius-5e-5, pulled)
	if r := all.run(d, 10); r != nil {
		figures = append(figures, Figure{Name: "capstan, ratio of the tensions", Published: math.Exp(0.3 * math.Pi / 2), Ours: -atNode(r, pulled, r.Last.Balance.Reaction)[1], Tolerance: 3e-3})
	}

	for _, degrees := range []float64{15, 30} {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		d := new(deck)
		d.kinematics("PLRBEAM 1 1 2 3\nX 1 0 0\nX 3 0.1 0\nDYNX 1\nDYNX 2")
		d.dynamics("SECTION RECT 0.01 0.01%s1\nOBSTACLE 1 PLANE 0 -0.005 0 0 1 0\nCONTACT 1 0.4 1\nGRAVITY %s\nTIMESTEP 1 10", contactSteel, spaced(10*sin, -10*cos))
		if r := all.run(d, 1); r != nil && degrees == 15 {
			figures = append(figures, Figure{Name: "block that sticks, way in 1 s", Published: 1e-6, Ours: math.Abs(r.Last.X[0]), AtMost: true})
		} else if r != nil {
			figures = append(figures, Figure{Name: "block that slides, way in 1 s", Published: 5 * (sin - 0.4*cos), Ours: r.Last.X[0], Tolerance: 1e-3})
		}
	}

	d = new(deck)
	d.kinematics("PLTRUSS 1 1 2\nX 1 0 0\nX 2 1 0\nFIX 1\nFIX 2 2\nDYNX 2 1\nRLSE 1 1")
	d.dynamics("XM 2 1\nESTIFF 1 100\nSTARTDX 2 1 1.1 0\nFRICTION 1 1 3\nTIMESTEP 2 20")
	if r := all.run(d, 1); r != nil {
		figures = append(figures, Figure{Name: "slider with dry friction, place of rest", Published: 0.98, Ours: atNode(r, 2, r.Last.X)[0], Tolerance: 1e-5})
	}
	return figures, all.err
}

func barImpact() ([]Figure, error) {
	const count, duration = 20, 6e-4
	d, beams := new(deck), ""
	for i := range count + 1 {
		d.kinematics("X %d %g 0\nFIX %[1]d 2\nFIX %[3]d\nDYNX %[1]d 1", 2*i+1, float64(i)/count, 2*i+2)
		d.dynamics("STARTDX %d 1 %g 1", 2*i+1, float64(i)/count)
		if i > 0 {
			d.kinematics("PLBEAM %d %d %d %d %d\nRLSE %[1]d", i, 2*i-1, 2*i, 2*i+1, 2*i+2)
			beams += fmt.Sprint(" ", i)
		}
	}
	d.dynamics("SECTION RECT 0.01 0.01%s%s\nOBSTACLE 1 PLANE 1.00005 0 0 -1 0 0\nCONTACT 1 0%[2]s\nTIMESTEP %g 600", contactSteel, beams, duration)
	first, last := math.Inf(1), 0.0
	r, err := d.observe(1, func(time, force float64) {
		if force > 0 {
			first, last = min(first, time), time
		}
	})
	if err != nil {
		return nil, err
	}
	return []Figure{
		{Name: "contact time", Published: 2 / math.Sqrt(200e9/8000), Ours: last - first, Tolerance: 0.05},
		{Name: "energy after it", Published: 0.4, Ours: r.Account.Energy, Tolerance: 2e-3},
	}, nil
}

// observe is run, and tells the time and the force of the first contact in each state.
func (d *deck) observe(mode int, see func(time, force float64)) (*analysis.Result, error) {
	m, err := keywords.Read("case.dat", []byte(d.text()), keywords.Options{})
	if err != nil {
		return nil, err
	}
	return analysis.Run(context.Background(), m, mode, analysis.Options{AutoDOF: mode > 1, NoMeshCheck: true, Observe: func(f *output.Frame) error {
		see(f.Time, f.Contact.Readings[0].Normal)
		return nil
	}})
}
