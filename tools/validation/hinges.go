package main

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/output"
	"spacar/solver"
)

func init() {
	register(Case{
		Title: "Hinges: a cantilever rolled through half a turn", Source: "Imamovic, Ibrahimbegovic and Mesic, on Reissner's beam with hardening and softening, table 1.",
		Method: "E = 2e4 kN/cm², I = 1940 cm⁴, A = 28.5 cm² and My = 3100 kN cm are printed. Three inputs are inferred, as only they give both of the table's exact values: " +
			"L = 100 cm, a turn of 3.14, and K = 0.005 E where the text has 0.05 E. The elastic column is in `PLROD`, which like the paper's element is exact for an arc; " +
			"an elastic `PLFBEAM` is a `PLBEAM`, which is not. The other is in `PLFBEAM` with `CAPACITY RECT`. The moments are in kN cm.",
		Run: rolledCantilever,
	}, Case{
		Title: "Hinges: collapse loads", Source: "closed forms of limit analysis.",
		Method: "`PLFBEAM` with a `CAPACITY` in bending only, without hardening, one between each two loads or joints. The beam is clamped and propped, with a force at midspan. " +
			"The portal has clamped feet, a height h and a span 2h, with equal forces sideways at its top and down at midspan. " +
			"The beams are so stiff that the change of shape, which limit analysis leaves out, is slight. The load is that which the run reports as it stops.",
		Run: limitLoads,
	}, Case{
		Title: "Hinges: interaction of the section forces", Source: "Kouhia, nonlinear analysis of space frames, equations 6.30 and 6.31; Imamovic, Ibrahimbegovic and Mesic, equation 27.",
		Method: "A stiff cantilever under forces at its tip that rise in proportion. At the clamp they are n = 0.5, v = 0.4 and m = 0.6 of the capacities, " +
			"and in space there is also a torque of 0.3. The figure is the multiple of them at which it collapses.",
		Run: interactions,
	}, Case{
		Title: "Hinges: fracture energy", Source: "the definition of the law.",
		Method: "A cantilever with `SOFTHINGE` in all its elements, whose tip is turned, shifted or pulled until it breaks, so that every hinge has the same force. " +
			"The figure is the work of the drive, summed over 200 load steps, over the fracture energy. In the motion, which pulls for some thousand periods, " +
			"it is what all hinges have dissipated; the excess is that of neighbours which open before a wave has relieved them.",
		Run: fractureEnergies,
	})
}

// planarRow adds count planar beams from a station to a point.
func (d *deck) planarRow(keyword string, count int, first station, from, to r3.Vec) (last station, elements []int) {
	last = first
	for i := 1; i <= count; i++ {
		next := d.planarStation(r3.Add(from, r3.Scale(float64(i)/float64(count), r3.Sub(to, from))))
		d.elements++
		d.kinematics("%s %d %d %d %d %d\nRLSE %[2]d", keyword, d.elements, last, last.turn(), next, next.turn())
		elements, last = append(elements, d.elements), next
	}
	return last, elements
}

func (d *deck) planarStation(at r3.Vec) station {
	s := station(3*d.stations + 1)
	d.stations++
	d.kinematics("X %d %s", s, spaced(at.X, at.Y))
	return s
}

func (d *deck) planarCantilever(keyword string, count int, length float64) (tip station, elements []int) {
	root := d.planarStation(origin)
	d.kinematics("FIX %d\nFIX %d", root, root.turn())
	return d.planarRow(keyword, count, root, origin, alongX(length))
}

// drive moves a coordinate, and returns its last force and its work.
func (d *deck) drive(node, coordinate int, by float64) (force, work float64, err error) {
	d.kinematics("INPUTX %d %d", node, coordinate)
	d.dynamics("DELINPX %d %d %g", node, coordinate, by)
	var sys *solver.System
	var balance solver.Balance
	load := 0.0
	_, err = d.watch(10, func(r *analysis.Result, f *output.Frame) {
		if sys == nil {
			sys = solver.NewSystem(r.Model, solver.Callbacks{})
		}
		sys.Balance(f.State, &balance)
		now := atNode(r, node, balance.Reaction)[coordinate-1]
		force, work, load = now, work+(force+now)/2*by*(f.Load-load), f.Load
	})
	return force, work, err
}

// limitLoad returns the fraction of the added load at which the run stops with a collapse.
func (d *deck) limitLoad() (load float64, err error) {
	_, err = d.watch(10, nil)
	if f, ok := errors.AsType[*solver.Failure](err); !ok || f.Cause != solver.Collapse {
		return 0, errors.Join(errors.New("no collapse"), err)
	}
	_, err = fmt.Sscanf(err.Error(), "stopped at load fraction %g", &load)
	return load, err
}

func rolledCantilever() (figures []Figure, err error) {
	for _, column := range []struct {
		name, keyword    string
		moment, rounding float64
	}{{"Elastic", "PLROD", 1218300, 50}, {"Elastoplastic", "PLFBEAM", 9146, 0.5}} {
		for _, count := range []int{2, 4, 8, 16} {
			var d deck
			tip, elements := d.planarCantilever(column.keyword, count, 100)
			if d.stiffen(elements, 2e4*28.5, 2e4*1940); column.keyword == "PLFBEAM" {
				d.dynamics("CAPACITY RECT 0 0 3100 0.005 %s", spaced(elements...))
			}
			moment, _, err := d.drive(tip.turn(), 1, 3.14)
			if err != nil {
				return nil, err
			}
			figures = append(figures, Figure{Name: fmt.Sprintf("%s, %d elements", column.name, count), Published: column.moment, Ours: moment, Tolerance: column.rounding / column.moment})
		}
	}
	return figures, nil
}

func limitLoads() ([]Figure, error) {
	const applied = 10
	var beam, portal deck
	middle, _ := beam.planarCantilever("PLFBEAM", 1, 0.5)
	prop, _ := beam.planarRow("PLFBEAM", 1, middle, alongX(0.5), alongX(1))
	beam.kinematics("FIX %d 2", prop)
	beam.stiffen([]int{1, 2}, 1e8, 1e4)
	beam.dynamics("CAPACITY CUBE 0 0 0 0 0 1 0 1 2\nDELXF %d 0 -%d", middle, applied)

	corners := []r3.Vec{origin, {Y: 1}, {X: 1, Y: 1}, {X: 2, Y: 1}, {X: 2}}
	joints := []station{portal.planarStation(origin)}
	for i, to := range corners[1:] {
		joint, _ := portal.planarRow("PLFBEAM", 1, joints[i], corners[i], to)
		joints = append(joints, joint)
	}
	portal.kinematics("FIX %d\nFIX %d\nFIX %d\nFIX %d", joints[0], joints[0].turn(), joints[4], joints[4].turn())
	portal.stiffen([]int{1, 2, 3, 4}, 1e8, 1e4)
	portal.dynamics("CAPACITY SPHERE 0 0 0 0 0 1 0 1 2 3 4\nDELXF %d %d\nDELXF %d 0 -%[2]d", joints[1], applied, joints[2])

	propped, err := beam.limitLoad()
	combined, portalErr := portal.limitLoad()
	return []Figure{
		{Name: "Propped beam, FL/Mp", Published: 6, Ours: applied * propped, Tolerance: 1e-3},
		{Name: "Portal in its combined mechanism, Fh/Mp", Published: 3, Ours: applied * combined, Tolerance: 1e-3},
	}, errors.Join(err, portalErr)
}

func interactions() (figures []Figure, err error) {
	const n, v, m, torque, applied = 0.5, 0.4, 0.6, 0.3, 2
	// λm + λ²n²(1 + λ²v²) + λ⁴v⁴ = 1, as a contraction.
	root := 1.0
	for range 100 {
		root -= (root*m + root*root*n*n*(1+root*root*v*v) + math.Pow(root*v, 4) - 1) / 2
	}
	for _, c := range []struct {
		form  string
		exact float64
	}{{"SPHERE", 1 / math.Sqrt(n*n+v*v+m*m+torque*torque)}, {"CUBE", 1 / m}, {"RECT", root}} {
		var d deck
		if c.form == "RECT" {
			tip, elements := d.planarCantilever("PLFBEAM", 1, 1)
			d.stiffen(elements, 1e7, 1e6)
			d.dynamics("CAPACITY RECT %s 0 1\nDELXF %d %d %[3]d", spaced(1/n, 1/v, 1/m), tip, applied)
		} else {
			tip, elements := d.cantilever("FBEAM", 1, 1)
			d.stiffen(elements, 1e7, 1e6, 1e6, 1e6)
			// A torque is half the force on its Euler parameter.
			d.dynamics("CAPACITY %s %s 0 1\nDELXF %d %d 0 %[4]d\nDELXF %d 0 %d 0 0", c.form, spaced(1/n, 1, 1/v, 1/torque, 1/m, 1), tip, applied, tip.turn(), 2*applied)
		}
		load, err := d.limitLoad()
		if err != nil {
			return nil, err
		}
		figures = append(figures, Figure{Name: "`" + c.form + "`", Published: c.exact, Ours: applied * load, Tolerance: 1e-3})
	}
	return figures, nil
}

func fractureEnergies() (figures []Figure, err error) {
	hinged := func(count int, law string, energy float64) (*deck, station) {
		d := new(deck)
		tip, elements := d.planarCantilever("PLFBEAM", count, 1)
		d.stiffen(elements, 4e7, 1000)
		d.dynamics("SOFTHINGE %s %g %s", law, energy, spaced(elements...))
		return d, tip
	}
	for _, c := range []struct {
		name, law        string
		energy, by       float64
		turn, coordinate int
	}{{"Bending", "BENDING 0 50", 5, 0.25, 1, 1}, {"Shear", "SHEAR 20 0", 0.03, 1.0 / 300, 0, 2}, {"Tension", "TENSION 1e4", 5, 0.00125, 0, 1}} {
		for _, count := range []int{1, 5, 24} {
			d, tip := hinged(count, c.law, c.energy)
			if d.dynamics("ITERSTEP 10 200"); c.name == "Shear" {
				d.kinematics("FIX %d", tip.turn())
			}
			_, work, err := d.drive(int(tip)+c.turn, c.coordinate, c.by)
			if err != nil {
				return nil, err
			}
			figures = append(figures, Figure{Name: fmt.Sprintf("%s, a mesh of %d", c.name, count), Published: 1, Ours: work / c.energy, Tolerance: 1e-3})
		}
	}
	for _, count := range []int{1, 5, 24} {
		d, tip := hinged(count, "TENSION 1e4", 5)
		d.kinematics("INPUTX %d 1", tip)
		d.dynamics("INPUTX %d 1 1 0 0.001\nTIMESTEP 1.5 3", tip)
		for i := range count {
			d.dynamics("EM %d 1.5", i+1)
		}
		r, err := d.watch(1, nil)
		if err != nil {
			return nil, err
		}
		dissipated := 0.0
		for i := range count {
			if record := equations.RecordOf(r.Last.State, i); record != nil {
				dissipated += record.Dissipated
			}
		}
		figures = append(figures, Figure{Name: fmt.Sprintf("Tension in a motion, a mesh of %d", count), Published: 1, Ours: dissipated / 5, Tolerance: 1e-3})
	}
	return figures, nil
}
