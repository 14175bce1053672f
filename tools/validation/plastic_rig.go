package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/equations"
	"spacar/keywords"
	"spacar/output"
	"spacar/solver"
)

// The steel of the cases that yield, in N and mm.
const (
	mildE, mildG, mildYield = 200e3, 80e3, 250.0
	mildShearYield          = mildYield / 1.7320508075688772
	mildSteel               = "MATERIAL 1 200e3 80e3 7.8e-9\n"
)

// A piece is a cantilever of fibre beams along x, whose tip is moved or loaded.
type piece struct {
	deck
	tip station
}

// newPiece takes the lines that describe profile 1.
func newPiece(keyword string, count int, length float64, profile string) *piece {
	p := new(piece)
	tip, elements := p.cantilever(keyword, count, length)
	p.tip = tip
	p.dynamics("%s\nPROFILE 1 %s", profile, spaced(elements...))
	return p
}

// turn drives the tip about an axis, from 1 to 3, through a hinge from the ground. Its other motions stay free if the load leaves them alone.
func (p *piece) turn(axis int, angle float64) {
	p.kinematics("INPUTX %d %d", p.tip.turn(), 1+axis)
	p.dynamics("DELINPX %d %d %.17g", p.tip.turn(), 1+axis, math.Sin(angle/2))
}

// A reading is one stored state of a piece: the angle of its tip about an axis, and the force and the moment on its clamp.
type reading struct{ angle, force, moment float64 }

// follow returns them along a path of some steps a leg.
func (p *piece) follow(axis, steps int, path ...float64) (readings []reading, onset *equations.Onset, err error) {
	p.dynamics("ITERSTEP 10 %d\nLOADPATH %s", steps, spaced(path...))
	_, err = p.watch(10, func(r *analysis.Result, f *output.Frame) {
		lambda := atNode(r, p.tip.turn(), f.X)
		readings = append(readings, reading{
			2 * math.Atan2(lambda[axis], lambda[0]), -atNode(r, 1, f.Balance.Reaction)[0], -atNode(r, 2, f.Balance.Reaction)[axis] / 2,
		})
		onset = equations.FirstYield(f.State)
	})
	return readings, onset, err
}

// bent returns the moment that turns the tip about an axis by an angle.
func (p *piece) bent(axis int, angle float64) (float64, error) {
	p.turn(axis, angle)
	readings, _, err := p.follow(axis, 1, 1)
	if err != nil {
		return 0, err
	}
	return readings[1].moment, nil
}

// collapse returns the fraction of the added load at which a model does.
func (d *deck) collapse() (float64, error) {
	m, err := keywords.Read("case.dat", []byte(d.text()), keywords.Options{})
	if err != nil {
		return 0, err
	}
	sys, st := solver.NewSystem(solver.ChooseDOFs(m), solver.Callbacks{}), solver.NewState(m)
	if _, err = sys.Equilibrium(context.Background(), st); err == nil {
		_, err = sys.LoadTo(context.Background(), st, 1, true)
	}
	if f, ok := errors.AsType[*solver.Failure](err); ok && f.Cause == solver.Collapse {
		return st.Load, nil
	}
	return 0, fmt.Errorf("no collapse, but: %w", err)
}

// planarFrame joins some points in the plane by one PLFBEAM each, on profile 1.
func (d *deck) planarFrame(points ...r3.Vec) (stations []station) {
	var elements []int
	for i, at := range points {
		s := station(3*d.stations + 1)
		d.stations, stations = d.stations+1, append(stations, s)
		if d.kinematics("X %d %s", s, spaced(at.X, at.Y)); i > 0 {
			d.elements++
			d.kinematics("PLFBEAM %d %d %d %d %d\nRLSE %[1]d", d.elements, stations[i-1], stations[i-1].turn(), s, s.turn())
			elements = append(elements, d.elements)
		}
	}
	d.dynamics("PROFILE 1 %s", spaced(elements...))
	return stations
}

// nadaiTorque returns the elastoplastic torque of a rectangle without hardening, for unit yield stress in shear and a twist Gθ.
// Prandtl's membrane, ∇²φ = −2Gθ, is held below the roof of the sand heap, on a quarter's grid of n cells across the short side b.
func nadaiTorque(b, h, twist float64, n int) float64 {
	step := b / 2 / float64(n)
	m := int(math.Round(h / 2 / step))
	phi := make([][]float64, n+1)
	for i := range phi {
		phi[i] = make([]float64, m+1)
	}
	for range 20 * m {
		for i := range n {
			for j := range m {
				free := (phi[i+1][j] + phi[max(i-1, 1-i)][j] + phi[i][j+1] + phi[i][max(j-1, 1-j)] + 2*twist*step*step) / 4
				phi[i][j] = min(phi[i][j]+1.8*(free-phi[i][j]), step*float64(min(n-i, m-j)))
			}
		}
	}
	sum := 0.0
	for i := range n {
		for j := range m {
			sum += phi[i][j] * float64(min(i+1, 2)*min(j+1, 2))
		}
	}
	return 2 * sum * step * step
}
