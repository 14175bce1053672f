package main

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/output"
)

func init() {
	register(Case{
		Title: "Plasticity: collapse", Source: "plastic limit analysis.",
		Method: "One `PLFBEAM` between loads and corners, on the rectangle of 20 × 10 mm without hardening, under twice the load that the theory of hinges gives. " +
			"A propped beam of 1 m with a force at midspan has 6Mp/L. A portal of 0.6 × 0.3 m with clamped feet, under equal forces down at midspan and sideways at a corner, has 3Mp/h by the combined mechanism. " +
			"That theory leaves out the sway, which lowers the load of this portal; with a hundredth of the yield stress it hardly sways.",
		Run: collapses,
	}, Case{
		Title: "Plasticity: the shallow dome", Source: "Kouhia, nonlinear analysis of space frames, table 9.2.",
		Method: "Six ribs and a hexagonal ring of side 24 in, with a rise of 1.75 in, on sliding supports; a square of 0.494 in², E = 439,800 psi and G = 159,000 psi. " +
			"The paper gives those in a figure only, so they are the benchmark's usual ones, recalled and not confirmed. Each member has four `FBEAM`, which stay elastic, and `ARCLENGTH` finds the limit load at the apex.",
		Run: shallowDome,
	}, Case{
		Title: "Plasticity: before yield", Source: "the elastic beams, which have their own cases.",
		Method: "A cantilever of a channel, in three elements, under its weight and a skew force that turns its tip by over half a radian, with a yield stress that it does not reach. " +
			"The difference is the largest of any coordinate, and of the lowest frequency, relative.",
		Run: beforeYield,
	}, Case{
		Title: "Plasticity: a mass that strikes", Source: "the balance of energy, and a closed form.",
		Method: "A mass of 10 kg at 2 m/s stretches a massless bar of 1 m and 100 mm², without hardening, and keeps the elastic energy F²L/2EA. " +
			"A cantilever of four `PLFBEAM` with kinematic hardening is shaken beyond yield for 0.2 s by a force on a mass at its tip. Its imbalance is the work less the energy and the plastic work, over the work.",
		Run: plasticMotions,
	})
}

func collapses() ([]Figure, error) {
	const plastic = 1.5 * flatMoment
	propped := new(deck)
	s := propped.planarFrame(origin, alongX(500), alongX(1000))
	propped.kinematics("FIX %d\nFIX %d\nFIX %d 2", s[0], s[0].turn(), s[2])
	propped.dynamics("%sDELXF %d 0 %v", flatBar+perfect, s[1], -2*6*plastic/1000)
	first, err := propped.collapse()

	figures := []Figure{{Name: "Propped beam, PL/Mp", Published: 6, Ours: 12 * first, Tolerance: 5e-3}}
	for _, c := range []struct {
		name                string
		strength, tolerance float64
	}{{"Portal frame that hardly sways, Ph/Mp", 0.01, 0.01}, {"Portal frame of steel, Ph/Mp", 1, 0.05}} {
		portal := new(deck)
		s = portal.planarFrame(origin, r3.Vec{Y: 300}, r3.Vec{X: 300, Y: 300}, r3.Vec{X: 600, Y: 300}, alongX(600))
		portal.kinematics("FIX %d\nFIX %d\nFIX %d\nFIX %d", s[0], s[0].turn(), s[4], s[4].turn())
		portal.dynamics("%sYIELD 1 %v\nDELXF %d %v\nDELXF %d 0 -%[4]v", flatBar, c.strength*mildYield, s[1], c.strength*2*3*plastic/300, s[2])
		load, errPortal := portal.collapse()
		figures, err = append(figures, Figure{Name: c.name, Published: 3, Ours: 6 * load, Tolerance: c.tolerance}), errors.Join(err, errPortal)
	}
	return figures, err
}

func shallowDome() ([]Figure, error) {
	const side, rise, newtons, load = 24.0, 1.75, 4.448222, 70.0
	d := new(deck)
	apex := d.station(r3.Vec{Z: rise})
	var ring [6]station
	var places [6]r3.Vec
	for i := range ring {
		sin, cos := math.Sincos(float64(i) * math.Pi / 3)
		places[i] = r3.Vec{X: side * cos, Y: side * sin}
		ring[i] = d.station(places[i])
		d.kinematics("FIX %d 3", ring[i])
	}
	var elements []int
	for i, s := range ring {
		elements = append(elements, d.beam("FBEAM", apex, s, "0 0 1"), d.beam("FBEAM", s, ring[(i+1)%6], "0 0 1"))
	}
	d.kinematics("FIX %d 1 2\nFIX %d 2\nDIVIDE 4 %s", apex, ring[0], spaced(elements...))
	d.dynamics("MATERIAL 1 439800 159000 0\nYIELD 1 1e4\nSHAPE 1 1 RECT %v %[1]v\nPROFILE 1 %s\nDELXF %d 0 0 -%v\nARCLENGTH 12 0.2",
		math.Sqrt(0.494), spaced(elements...), apex, load)
	r, err := d.watch(10, nil)
	if err != nil || len(r.CriticalPoints) == 0 {
		return nil, errors.Join(err, errors.New("no limit point"))
	}
	limit := r.CriticalPoints[0].Load * load * newtons
	return []Figure{
		{Name: "Limit load against the experiment, N", Published: 251, Ours: limit, Tolerance: 0.02},
		{Name: "Against four cubic elements a member, N", Published: 253, Ours: limit, Tolerance: 0.02},
	}, nil
}

func beforeYield() (figures []Figure, err error) {
	for _, keyword := range []string{"BEAM", "BEAMW"} {
		var results [2]*analysis.Result
		for i, own := range []string{keyword, "F" + keyword} {
			p := newPiece(own, 3, 1000, mildSteel+"YIELD 1 1e4\nSHAPE 1 1 CHANNEL 20 20 3 3")
			p.dynamics("GRAVITY 0 0 -9810\nDELXF %d 100 1400 300", p.tip)
			if results[i], err = p.watch(7, nil); err != nil {
				return nil, err
			}
		}
		elastic, fibres := results[0], results[1]
		apart := max(floats.Distance(elastic.Last.X, fibres.Last.X, math.Inf(1))/1000, math.Abs(fibres.Frequencies[0]/elastic.Frequencies[0]-1))
		figures = append(figures, Figure{Name: fmt.Sprintf("`F%s` against `%[1]s`", keyword), Published: 1e-9, Ours: max(apart, 1e-12), AtMost: true})
	}
	return figures, nil
}

func plasticMotions() (figures []Figure, err error) {
	const force, stiffness, mass, speed = mildYield * 100, mildE * 100 / 1000, 0.01, 2000.0
	bar := new(deck)
	bar.kinematics("PLTRUSS 1 1 2\nX 2 1000 0\nFIX 1\nFIX 2 2\nDYNE 1")
	bar.dynamics("MATERIAL 1 200e3 80e3 0\nYIELD 1 250\nSHAPE 1 1 RECT 10 10\nPROFILE 1 1\nXM 2 %v\nSTARTDE 1 1 0 %v\nTIMESTEP 0.004 2", mass, speed)
	r, err := bar.watch(1, nil)
	if err != nil {
		return nil, err
	}
	work, record := mass*speed*speed/2-force*force/(2*stiffness), equations.RecordOf(r.Last.State, 0)
	figures = []Figure{
		{Name: "Plastic work in the bar, J", Published: work / 1e3, Ours: record.Dissipated / 1e3, Tolerance: 1e-5},
		{Name: "Its set, mm", Published: work / force, Ours: record.Set[0], Tolerance: 1e-5},
	}
	for _, integrator := range []string{"RADAU", "ALPHA 1e-4", "BATHE 2e-4"} {
		d := new(deck)
		s := d.planarFrame(origin, alongX(125), alongX(250), alongX(375), alongX(500))
		d.kinematics("FIX %d\nFIX %d", s[0], s[0].turn())
		d.dynamics("%sYIELD 1 250 0 1e3\nXM %d 0.005\nSIGNAL FORCE %[2]d 2 FORMULA {400*sin(40*t)}\nTIMESTEP 0.2 1\nINTEGRAT %s", flatBar, s[4], integrator)
		r, err := d.watch(1, func(*analysis.Result, *output.Frame) {})
		if err != nil {
			return nil, err
		}
		figures = append(figures, Figure{Name: "Imbalance of the cantilever with " + r.Model.Settings.Integrator.String(), Published: 1e-4,
			Ours: math.Abs(r.Account.Imbalance() / r.Account.Work), AtMost: true})
	}
	return figures, nil
}
