package main

import (
	"errors"
	"fmt"
	"math"
)

func init() {
	register(Case{
		Title: "Plasticity: moment against curvature", Source: "closed forms.",
		Method: "One `FBEAM` of 100 mm, on a rectangle 20 deep and 10 wide, with E = 200 GPa and a yield stress of 250 MPa. Its tip is turned to k times the curvature of first yield, and moments are over that of first yield. " +
			"Without hardening they are 3/2 − 1/2k², and Masing's rule gives the way back. With kinematic hardening of slope Et = E/20 a part Et/E of the section stays elastic, and the loop closes.",
		Run: bendingCycles,
	}, Case{
		Title: "Plasticity: force and moment, and the neutral axis", Source: "closed forms; Code_Aster's multifibre beam, section 4.5.3, for the reference axis.",
		Method: "That rectangle under a part n of its squash load, bent to 20 times the yield curvature, has M/Mp = 1 − n² − 1/1200. The element is 1 mm long, so that force has no arm. " +
			"A T of 60 × 60 × 8 × 8 mm is bent to 30 times its yield curvature, and its neutral axis moves from the centroid to where it halves the area; " +
			"the reference integrates the stress over 6,000 layers. It is then drawn 500 mm off the origin of its outline.",
		Run: interaction,
	}, Case{
		Title: "Plasticity: torsion", Source: "closed forms, and Nadai's sand heap; Kouhia, nonlinear analysis of space frames, section 9.1.",
		Method: "One `FBEAM` without hardening, which warps freely. A shaft at k times the twist of first yield carries (4 − 1/k³)/3 of that torque. " +
			"The rectangles are twisted to about 40 times their first yield, against the sand heap. " +
			"Kouhia's square yields at 0.208 τ b³; he twists a rectangle of 2 : 1 to 2Mp/GIt, for which the reference is Prandtl's membrane under the sand heap's roof, by finite differences on 80 × 160 cells.",
		Run: plasticTorsion,
	}, Case{
		Title: "Plasticity: the tangents of one point", Source: "Rutman and Meleshko, the flexibility method for elastoplastic rods, equation 9; Yoon, Lee and Kim, equations 18 and 21.",
		Method: "With a plastic modulus H = 10 GPa, a bar in tension has the tangent EH/(E + H), and a tube in torsion GH/(3G + H) once its whole wall has yielded. Both are over the elastic ones.",
		Run:    pointTangents,
	}, Case{
		Title: "Plasticity: two materials in torsion, against solids",
		Source: "CalculiX 2.20, on the input that `go run ./tools/profilesolids yielding` prints: 576 C3D20R bricks. The materials are those of Yoon, Lee and Kim, section 5.1, " +
			"who give their sizes and results in figures only.",
		Method: "A bar of 200 × 40 × 20 mm in two layers, with E, yield stress and isotropic hardening of 200 GPa, 200 MPa and 2 GPa, and of 70 GPa, 100 MPa and 20 GPa. " +
			"Both ends block warping. It is twisted to 0.2 rad and back to 0.15, in two `FBEAMW`. The torques are in N m.",
		Run: twoMaterialTorsion,
	})
}

const (
	flatBar = mildSteel + "SHAPE 1 1 RECT 20 10\n"
	perfect = "YIELD 1 250\n"
	// The moment and the curvature at which that first yields about z′.
	flatMoment, flatCurvature = mildYield * 10 * 20 * 20 / 6, mildYield / mildE / 10
)

func rectangleMoment(k float64) float64 {
	if math.Abs(k) <= 1 {
		return k
	}
	return math.Copysign(1.5-0.5/(k*k), k)
}

func bendingCycles() (figures []Figure, err error) {
	const length = 100.0
	for _, part := range []float64{0, 0.05} {
		p := newPiece("FBEAM", 1, length, fmt.Sprintf("%sYIELD 1 250 0 %v", flatBar, part*mildE/(1-part)))
		p.turn(3, 10*flatCurvature*length)
		names, path := []string{"k = 1.5", "k = 2", "k = 5", "k = 10", "unloaded to k = 9", "back to k = 5"}, []float64{0.15, 0.2, 0.5, 1, 0.9, 0.5}
		if part > 0 {
			names, path = []string{"hardening: k = 10", "hardening: back to k = −10", "hardening: on to k = −4", "hardening: k = 10 again"}, []float64{1, -1, -0.4, 1}
		}
		readings, _, err := p.follow(3, 1, path...)
		if err != nil {
			return nil, err
		}
		first := func(k float64) float64 { return part*k + (1-part)*rectangleMoment(k) }
		turned, sense := 0.0, 1.0
		for i, r := range readings[1:] {
			k, last := r.angle/(flatCurvature*length), readings[i].angle/(flatCurvature*length)
			if (k-last)*sense < 0 {
				turned, sense = last, -sense
			}
			want := first(k)
			if turned != 0 {
				want = first(turned) + 2*first((k-turned)/2)
			}
			// The promise of 0.1% holds of the moment at the turn, and of its change since.
			figures = append(figures, Figure{Name: names[i], Published: want, Ours: r.moment / flatMoment,
				Tolerance: 1e-3 * (math.Abs(first(turned)) + math.Abs(want-first(turned))) / math.Abs(want)})
		}
	}
	return figures, nil
}

// layeredMoment returns that of a section without hardening or normal force, whose width is a function of z from 0 to its depth.
func layeredMoment(width func(z float64) float64, depth, curvature float64) (moment float64) {
	const layers = 6000
	for low, high := 0.0, depth; high-low > 1e-10; {
		axis, force := (low+high)/2, 0.0
		moment = 0
		for i := range layers {
			z := depth * (float64(i) + 0.5) / layers
			own := min(max(mildE*curvature*(z-axis), -mildYield), mildYield) * width(z) * depth / layers
			force, moment = force+own, moment+own*z
		}
		if force > 0 {
			low = axis
		} else {
			high = axis
		}
	}
	return moment
}

func interaction() (figures []Figure, err error) {
	for _, n := range []float64{0.25, 0.5, -0.75} {
		const length = 1.0
		p := newPiece("FBEAM", 1, length, flatBar+perfect)
		p.dynamics("XF %d %v", p.tip, n*mildYield*200)
		moment, err := p.bent(3, 20*flatCurvature*length)
		if err != nil {
			return nil, err
		}
		figures = append(figures, Figure{Name: fmt.Sprintf("M/Mp at n = %v", n), Published: 1 - n*n - 1.0/1200, Ours: moment / (1.5 * flatMoment), Tolerance: 2e-3 / (1 - n*n)})
	}
	const curvature, tee = 30 * mildYield / mildE / 41.9, mildSteel + perfect + "SHAPE 1 1 T 60 60 8 8\n"
	want := layeredMoment(func(z float64) float64 { return map[bool]float64{false: 8, true: 60}[z > 52] }, 60, curvature)
	centred, err := newPiece("FBEAM", 1, 100, tee).bent(2, 100*curvature)
	shifted, errShifted := newPiece("FBEAM", 1, 100, tee+"PLACE 1 300 400").bent(2, 100*curvature)
	return append(figures, Figure{Name: "Moment of the T, N m", Published: want / 1e3, Ours: centred / 1e3, Tolerance: 1e-3},
		Figure{Name: "The same, off the origin", Published: want / 1e3, Ours: shifted / 1e3, Tolerance: 1e-3}), errors.Join(err, errShifted)
}

func plasticTorsion() (figures []Figure, err error) {
	const length, shaftTwist = 20.0, mildShearYield / mildG / 10
	shaft := newPiece("FBEAM", 1, length, mildSteel+perfect+"SHAPE 1 1 CIRC 20")
	shaft.turn(1, 10*shaftTwist*length)
	readings, _, err := shaft.follow(1, 1, 0.15, 0.3, 1)
	if err != nil {
		return nil, err
	}
	for _, r := range readings[1:] {
		k := r.angle / (shaftTwist * length)
		figures = append(figures, Figure{Name: fmt.Sprintf("Shaft at k = %.2g", k), Published: (4 - 1/(k*k*k)) / 3, Ours: r.moment / (mildShearYield * math.Pi * 500), Tolerance: 3e-3})
	}
	rectangle := func(h float64) *piece {
		return newPiece("FBEAM", 1, length, fmt.Sprintf("%sSHAPE 1 1 RECT %v 10", mildSteel+perfect, h))
	}
	for _, h := range []float64{10, 20, 100} {
		p := rectangle(h)
		torque, err := p.bent(1, 40*mildShearYield/mildG/10*length)
		if err != nil {
			return nil, err
		}
		figures = append(figures, Figure{Name: fmt.Sprintf("Limit torque of %v : 1, over τb³", h/10), Published: (3*h/10 - 1) / 6, Ours: torque / mildShearYield / 1e3, Tolerance: 0.01})
	}

	square := rectangle(10)
	square.dynamics("DELXF %d 0 %v 0 0", square.tip.turn(), 2*0.25*mildShearYield*1e3)
	_, onset, err := square.follow(1, 1, 1)
	if err != nil {
		return nil, err
	}
	const plastic, torsionConstant = 5.0 / 6, 2 * 0.228682
	torque, err := rectangle(20).bent(1, 2*plastic/torsionConstant*mildShearYield/mildG/10*length)
	ours := torque / (plastic * mildShearYield * 1e3)
	const coarse = "Kouhia's figures show the error of his rules. His 4 × 4 Gauss points miss the middle of the sides, where the square first yields; " +
		"and no section without hardening can pass the sand heap's torque, as his does with a fixed shape of warping."
	return append(figures,
		Figure{Name: "First yield of the square, over τb³", Published: 0.208, Ours: 0.25 * onset.Load, Tolerance: 2.5e-3},
		Figure{Name: "First yield of the square, over the exact one", Published: 1.35, Ours: 0.25 * onset.Load / 0.208, Tolerance: 0.26, Note: coarse},
		Figure{Name: "2 : 1 at the twist 2Mp/GIt, over Mp", Published: nadaiTorque(1, 2, 2*plastic/torsionConstant, 40) / plastic, Ours: ours, Tolerance: 0.01},
		Figure{Name: "The same, as Kouhia has it", Published: 1.03, Ours: ours, Tolerance: 0.08, Note: coarse}), err
}

func pointTangents() ([]Figure, error) {
	const h, hardening = 10e3, mildSteel + "YIELD 1 250 10e3\n"
	bar := newPiece("FBEAM", 1, 10, hardening+"SHAPE 1 1 RECT 20 10")
	bar.kinematics("INPUTX %d 1", bar.tip)
	bar.dynamics("DELINPX %d 1 0.1", bar.tip)
	pulled, _, err := bar.follow(1, 1, 0.05, 0.5, 1)
	tube := newPiece("FBEAM", 1, 10, hardening+"SHAPE 1 1 TUBE 20 1")
	tube.turn(1, 0.01)
	twisted, _, errTube := tube.follow(1, 1, 0.05, 0.5, 1)
	if err = errors.Join(err, errTube); err != nil {
		return nil, err
	}
	return []Figure{
		{Name: "Tension", Published: h / (mildE + h), Ours: (pulled[3].force - pulled[2].force) / (10 * pulled[1].force), Tolerance: 1e-5},
		{Name: "Shear", Published: h / (3*mildG + h), Ours: (twisted[3].moment - twisted[2].moment) / (10 * twisted[1].moment), Tolerance: 1e-3},
	}, nil
}

func twoMaterialTorsion() (figures []Figure, err error) {
	p := newPiece("FBEAMW", 2, 200, "MATERIAL 1 200e3 100e3 0\nMATERIAL 2 70e3 35e3 0\nYIELD 1 200 2e3\nYIELD 2 100 20e3\n"+
		"OUTLINE 1 1 -20 0 20 0 20 10 -20 10\nOUTLINE 1 2 -20 -10 20 -10 20 0 -20 0")
	p.turn(1, 0.2)
	angles, solid := []float64{0.01, 0.025, 0.05, 0.1, 0.2, 0.15}, []float64{215.526, 468.2964, 584.869, 690.5592, 823.6538, -213.5109}
	var path []float64
	for _, angle := range angles {
		path = append(path, math.Sin(angle/2)/math.Sin(0.1))
	}
	readings, _, err := p.follow(1, 1, path...)
	if err != nil {
		return nil, err
	}
	for i, r := range readings[1:] {
		f := Figure{Name: fmt.Sprintf("At %v rad", angles[i]), Published: solid[i], Ours: r.moment / 1e3, Tolerance: 0.02}
		if solid[i] < 0 {
			f.Name, f.Published, f.Ours = "Its fall on the way back", solid[i-1]-solid[i], (readings[i].moment-r.moment)/1e3
		}
		figures = append(figures, f)
	}
	return figures, nil
}
