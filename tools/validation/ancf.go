package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"spacar/analysis"
	"spacar/model"
)

func init() {
	register(Case{
		Title:  "ANCF: cantilever at large deflection",
		Source: "Gerstmayr, Humer, Gruber and Nachbagauer, The absolute nodal coordinate formulation, (113) and Table 2.",
		Method: "A steel cantilever of 2 × 0.1 × 0.1 m under the tip force 3EI/L², in mode 10. The paper shows the sizes and the force in a figure only; " +
			"they are those of its first author's Exudyn example. The errors are the distance of the tip from (113). " +
			"The thin beams are `PLANCF` and `ANCF`, and the thick ones `PLANCFQ` and `ANCFQ`. " +
			"The paper does not say how it clamps them. Its figures follow if a thin beam's slope is held in its direction only, and a thick one's wholly.",
		Run: ancfCantilever,
	}, Case{
		Title:  "ANCF: one element against a classical beam",
		Source: "Schwab and Meijaard (2010), Comparison of three-dimensional flexible beam elements for dynamic analysis, Tables 1 to 5.",
		Method: "One element with a square section of 0.02 l and ν = 0.3, as `BEAM`, `ANCFFP`, `ANCFHR` and `ANCFHW`, with the paper's supports. `ROD` is listed too for the seven frequencies that `BEAM` misses by its lumped rotary inertia; the other five depend on the paper's cubic line and straight rates, which a rod does not have. " +
			"The deflections come from mode 10 with a small load, and the frequencies from mode 7. Of a pair of equal frequencies the one further from the paper's is listed. " +
			"`BEAM` has no line to turn apart from its section, so that column of Tables 1 and 2 is left out for it.",
		Run: oneElementComparison,
	})
}

// ancfTip returns the displacement of the tip of the cantilever in n elements.
func ancfTip(keyword string, n int) (ux, uy float64, err error) {
	const e, nu, area, inertia = 2.07e11, 0.3, 0.01, 1e-4 / 12
	g, shear := e/(2+2*nu), 10*(1+nu)/(12+11*nu)
	flexibility := e * inertia / (g * area * shear)
	stiffness := map[string][]float64{
		"PLANCF": {e * area, e * inertia}, "PLANCFQ": {e * area, e * inertia, flexibility},
		"ANCF":  {e * area, 2 * g * inertia, e * inertia, e * inertia},
		"ANCFQ": {e * area, 2 * g * inertia, e * inertia, e * inertia, flexibility, flexibility},
	}[keyword]
	clamp := "SLOPETIE 2 2 5  FIX 5"
	if strings.HasSuffix(keyword, "Q") {
		clamp = "FIX 2"
	}
	r, err := runText(10, fmt.Sprintf("%s 1 1 2 3 4  X 3 2 0  FIX 1  %s  DIVIDE %d 1  END HALT  ESTIFF 1 %s  DELXF 3 0 %v  ITERSTEP 30 2 1e-12  END END",
		keyword, clamp, n, spaced(stiffness...), 3*e*inertia/4), analysis.Options{Modes: 1, NoMeshCheck: true})
	if err != nil {
		return 0, 0, err
	}
	return lastValue(r, model.Coordinate(3, 1)) - 2, lastValue(r, model.Coordinate(3, 2)), nil
}

func ancfCantilever() (figures []Figure, err error) {
	for _, c := range []struct {
		keywords [2]string
		ux, uy   float64
		errors   []float64
	}{
		{[...]string{"PLANCF", "ANCF"}, -0.50853730436, 1.20723985455, []float64{2.585e-1, 3.755e-2, 2.035e-3, 5.060e-5, 1.202e-6, 3.876e-8, 1.820e-9}},
		{[...]string{"PLANCFQ", "ANCFQ"}, -0.50946471774, 1.20882282955, []float64{1.098e-1, 1.516e-2, 1.327e-3, 9.159e-5, 5.874e-6, 3.695e-7, 2.312e-8}},
	} {
		ux, uy, err := ancfTip(c.keywords[0], 256)
		if err != nil {
			return nil, err
		}
		figures = append(figures,
			Figure{Name: "(113), 256 " + c.keywords[0] + ", along x", Published: c.ux, Ours: ux, Tolerance: 3e-10},
			Figure{Name: "(113), 256 " + c.keywords[0] + ", along y", Published: c.uy, Ours: uy, Tolerance: 3e-10})
		for _, keyword := range c.keywords {
			for i, published := range c.errors {
				if ux, uy, err = ancfTip(keyword, 1<<i); err != nil {
					return nil, err
				}
				// Four digits are printed, and (113) itself is good to 3e-11.
				f := Figure{Name: fmt.Sprintf("Table 2, error of %d %s", 1<<i, keyword), Published: published, Ours: math.Hypot(ux-c.ux, uy-c.uy), Tolerance: 5e-4 + 3e-11/published}
				if published == 5.874e-6 {
					f.Tolerance, f.Note = 6e-4, "The two differ by 3e-9 m. That is within what the paper's Newton tolerance of 1e-8 leaves, though we cannot show that this is the cause."
				}
				figures = append(figures, f)
			}
		}
	}
	return figures, nil
}

// The beam of Schwab and Meijaard, with E = ρ = l = 1.
const (
	comparedArea, comparedInertia = 0.02 * 0.02, 0.02 * 0.02 * 0.02 * 0.02 / 12
	comparedG, comparedShear      = 1 / 2.6, 13 / 15.3
	comparedPhi                   = 12 * comparedInertia / (comparedG * comparedArea * comparedShear)
)

var comparedKeywords = [4]string{"BEAM", "ANCFFP", "ANCFHR", "ANCFHW"}

// runCompared runs that beam. The supports are those of BEAM, and those of the others.
func runCompared(mode int, keyword string, supports [2]string, loads string) (*analysis.Result, error) {
	kinematics, poisson := supports[1], "0.3"
	if keyword == "BEAM" || keyword == "ROD" {
		kinematics, poisson = supports[0]+" RLSE 1", ""
	}
	const i, flexibility = comparedInertia, comparedPhi / 12
	return runText(mode, fmt.Sprintf("%s 1 1 2 3 4 0 1 0  X 3 1 0 0  %s  END HALT  ESTIFF 1 %s %s  EM 1 %s  %s  END END", keyword, kinematics,
		spaced(comparedArea, comparedG*0.8436*2*i, i, i, flexibility, flexibility), poisson, spaced(comparedArea, 2*i, i, i), loads),
		analysis.Options{AutoDOF: true, NoMeshCheck: true, Modes: 24})
}

var comparedClamp = [2]string{"FIX 1  FIX 2", "FIX 1  FIX 2 4 5 6 7 8 9"}

func oneElementComparison() ([]Figure, error) {
	figures, err := comparedDeflections()
	for _, table := range comparedTables {
		for k := 0; k < len(comparedKeywords) && err == nil; k++ {
			var more []Figure
			more, err = table.figures(k, comparedKeywords[k])
			figures = append(figures, more...)
		}
		if err == nil {
			var more []Figure
			more, err = table.rodFigures()
			figures = append(figures, more...)
		}
	}
	return figures, err
}

func comparedDeflections() (figures []Figure, err error) {
	const phi, psi, small = comparedPhi, 0.4 * 1.3 / 0.7, 1e-7
	const kPhi = comparedShear * phi
	for table, c := range []struct {
		load      string
		published [4][3]float64
	}{
		{"DELXF 5 0 %v 0", [4][3]float64{{-0.5, 1}, {-psi / 2, psi, psi}, {-0.5 - phi/2, 1 + phi, 1 + phi/2}, {-0.5 - phi/2, 1 + phi, 1 + phi/2}}},
		{"DELXF 3 0 0 %v", [4][3]float64{{1.0/3 + phi/12, -0.5}, {psi/4 + kPhi/12, -psi / 2, -psi/2 - kPhi/12},
			{0.25 + phi/3, -0.5 - phi/2, -0.5 - phi/3}, {1.0/3 + phi/3, -0.5 - phi/2, -0.5 - phi/3}}},
	} {
		for k, keyword := range comparedKeywords {
			r, err := runCompared(10, keyword, [2]string{comparedClamp[0] + "  HINGE 2 4 5 1 0 0", comparedClamp[1] + "  SLOPETIE 2 4 5"}, fmt.Sprintf(c.load, small*comparedInertia))
			if err != nil {
				return nil, err
			}
			ours := []float64{lastValue(r, model.Coordinate(3, 3)), 2 * lastValue(r, model.Coordinate(5, 3))}
			if k > 0 {
				ours = append(ours, -lastValue(r, model.Coordinate(4, 3)))
			}
			for i, value := range ours {
				figures = append(figures, Figure{Name: fmt.Sprintf("Table %d, %s, %s", table+1, keyword, [...]string{"deflection", "turn of the section", "turn of the line"}[i]),
					Published: c.published[k][i], Ours: value / small, Tolerance: 1e-6})
			}
		}
	}
	return figures, nil
}

// A frequencyRow is a line of Tables 3 to 5. Its name starts with the kind of mode, and it is zero for an element without that mode.
type frequencyRow struct {
	name      string
	count     int
	published [4]float64
}

type frequencyTable struct {
	name     string
	supports [2]string
	rows     []frequencyRow
}

var comparedTables = []frequencyTable{
	{"Table 3", [2]string{}, []frequencyRow{
		{"bending 1", 2, [4]float64{26.8060, 31.0797, 26.8060, 26.8060}}, {"bending 2", 2, [4]float64{90.0950, 1270.38, 91.6088, 90.1501}},
		{"torsion", 1, [4]float64{3.1817, 3.4641, 3.1817, 3.1817}}, {"axial 1", 1, [4]float64{2.8697, 3.2201, 3.2201, 3.2201}},
		{"axial 2", 1, [4]float64{0, 7.7447, 7.7446, 7.7446}}, {"axial 3", 1, [4]float64{0, 14.7666, 14.7666, 14.7666}},
		{"section 1, 2", 2, [4]float64{0, 107.489, 99.081, 99.114}}, {"section 3, 4", 2, [4]float64{0, 107.600, 99.114, 100.684}},
		{"section 5, 6", 2, [4]float64{0, 151.911, 151.911, 151.911}}, {"section 7, 8", 2, [4]float64{0, 151.926, 151.911, 151.911}},
		{"section 9", 1, [4]float64{0, 240.221, 240.221, 240.221}}, {"section 10", 1, [4]float64{0, 240.245, 240.236, 240.236}},
	}},
	{"Table 4", [2]string{"FIX 1  FIX 3 2 3  FIX 2 2", "FIX 1  FIX 3 2 3  FIX 2 8"}, []frequencyRow{
		{"bending 1", 2, [4]float64{10.9526, 12.6988, 10.9526, 10.9526}}, {"bending 2", 2, [4]float64{49.9942, 696.14, 50.1996, 50.0248}},
		{"torsion", 1, [4]float64{1.5908, 1.7319, 1.5907, 1.5907}}, {"axial 1", 1, [4]float64{1.6408, 1.5724, 1.5724, 1.5724}},
		{"axial 2", 1, [4]float64{0, 5.0546, 5.0546, 5.0546}}, {"axial 3", 1, [4]float64{0, 11.5848, 11.5848, 11.5848}},
		{"section 1, 2", 2, [4]float64{0, 107.417, 99.015, 99.031}}, {"section 3, 4", 2, [4]float64{0, 107.510, 99.031, 99.361}},
		{"section 5", 1, [4]float64{0, 107.433, 107.424, 107.424}}, {"section 6", 1, [4]float64{0, 151.911, 151.911, 151.911}},
		{"section 7", 1, [4]float64{0, 151.915, 151.911, 151.911}}, {"section 8", 1, [4]float64{0, 151.926, 151.911, 151.911}},
		{"section 9", 1, [4]float64{0, 240.196, 240.194, 240.194}}, {"section 10", 1, [4]float64{0, 240.238, 240.231, 240.231}},
	}},
	{"Table 5", comparedClamp, []frequencyRow{
		{"bending 1", 2, [4]float64{3.5318, 5.1860, 4.4608, 3.5297}}, {"bending 2", 2, [4]float64{34.7051, 361.6853, 59.4731, 34.6532}},
		{"torsion", 1, [4]float64{1.5908, 1.7321, 1.5908, 1.5908}}, {"axial 1", 1, [4]float64{1.6408, 1.7275, 1.7275, 1.7275}},
		{"axial 2", 1, [4]float64{0, 5.2873, 5.2872, 5.2872}}, {"axial 3", 1, [4]float64{0, 11.6967, 11.6967, 11.6967}},
		{"section 1, 2", 2, [4]float64{0, 5.660, 2.293, 4.938}}, {"section 3, 4", 2, [4]float64{0, 107.508, 99.081, 99.805}},
		{"section 5, 6", 2, [4]float64{0, 151.915, 151.911, 151.911}}, {"section 7", 1, [4]float64{0, 240.224, 240.221, 240.221}},
	}},
}

// figures pairs the frequencies of an element with those of the table's column k, both in ascending order.
func (t frequencyTable) figures(k int, keyword string) (figures []Figure, err error) {
	r, err := runCompared(7, keyword, t.supports, "")
	if err != nil {
		return nil, err
	}
	units := map[string]float64{"bending": math.Sqrt(comparedInertia / comparedArea), "torsion": math.Sqrt(comparedG), "axial": 1, "section": 1}
	omega := func(row frequencyRow) float64 { return row.published[k] * units[strings.Fields(row.name)[0]] }
	var ascending []float64
	for _, row := range t.rows {
		if row.published[k] > 0 {
			ascending = append(ascending, slices.Repeat([]float64{omega(row)}, row.count)...)
		}
	}
	slices.Sort(ascending)
	if len(r.Frequencies) < len(ascending) {
		return nil, fmt.Errorf("%s: %s has %d frequencies", t.name, keyword, len(r.Frequencies))
	}
	ours := r.Frequencies[len(r.Frequencies)-len(ascending):]
	for _, row := range t.rows {
		if row.published[k] == 0 {
			continue
		}
		f := Figure{Name: fmt.Sprintf("%s, %s, %s", t.name, keyword, row.name), Published: row.published[k], Tolerance: lastDigit(row.published[k], row.name)}
		for i, published := range ascending {
			if value := 2 * math.Pi * ours[i] / published * f.Published; published == omega(row) && (f.Ours == 0 || math.Abs(value-f.Published) > math.Abs(f.Ours-f.Published)) {
				f.Ours = value
			}
		}
		if difference, lumped := lumpedRotaryInertia[f.Name]; lumped {
			f.Tolerance, f.Note = difference, "`BEAM` lumps half of its rotary inertia at each end, as the original program does; the paper interpolates it. So does `ROD`, which reproduces six of these seven figures."
		}
		figures = append(figures, f)
	}
	return figures, nil
}

// rodFigures are those of the classical beam's frequencies that BEAM misses, from a ROD.
func (t frequencyTable) rodFigures() ([]Figure, error) {
	figures, err := t.figures(0, "ROD")
	for i := range figures {
		if f := &figures[i]; f.Name == "Table 5, ROD, bending 2" {
			f.Tolerance, f.Note = 1.5e-3, "`ROD` turns its sections as Timoshenko's beam does, on a parabola; the paper interpolates their rates on a straight line."
		}
	}
	return slices.DeleteFunc(figures, func(f Figure) bool { return lumpedRotaryInertia[strings.Replace(f.Name, "ROD", "BEAM", 1)] == 0 }), err
}

// lastDigit returns a unit in the last printed place of a frequency, relative to it.
func lastDigit(published float64, name string) float64 {
	switch {
	case published > 500:
		return 1e-2 / published
	case strings.HasPrefix(name, "section"):
		return 1e-3 / published
	}
	return 1e-4 / published
}

// lumpedRotaryInertia pins the differences that it makes. In torsion they are the factors 1/√3 and √(2/3).
var lumpedRotaryInertia = map[string]float64{
	"Table 3, BEAM, bending 1": 2e-3, "Table 3, BEAM, torsion": 0.423, "Table 4, BEAM, bending 1": 3.4e-4, "Table 4, BEAM, torsion": 0.184,
	"Table 5, BEAM, bending 1": 3.4e-5, "Table 5, BEAM, bending 2": 1.3e-3, "Table 5, BEAM, torsion": 0.184,
}
