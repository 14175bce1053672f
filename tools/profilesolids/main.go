// Command profilesolids prints the CalculiX input of the solid cantilevers whose results tools/validation keeps:
//
//	go run ./tools/profilesolids channel > job.inp && ccx job
//
// The file job.dat then has, for a unit force along x, y and z and a unit torque in turn, the displacement of the
// tip (node 1) and its rotation (node 2), and the displacements of three nodes in a row along x, for a strain; then the frequencies.
// For the bar that yields it has the torque (node 2) at each twist.
package main

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"
)

// A solid is a prism along x of 20-node bricks, clamped at x = 0 and with a rigid plate at its tip. Units are N, mm and s.
type solid struct {
	length float64
	// ys and zs are the grid lines of the section, and fill names the material of a cell by its middle, or "".
	ys, zs []float64
	fill   func(y, z float64) string
	// materials defines those names.
	materials func(w io.Writer)
	// tip is the elastic centroid, and gauge a crossing of grid lines.
	tip, gauge [2]float64
	// twists, if any, are the angles through which the plate is turned, in place of the unit loads.
	twists []float64
}

// lines divides the spans between some places into so many parts each, which shrink towards the places.
func lines(places []float64, parts ...int) []float64 {
	out := places[:1:1]
	for k, n := range parts {
		n *= *refine
		for i := 1; i < n; i++ {
			out = append(out, places[k]+(places[k+1]-places[k])*(1-math.Cos(math.Pi*float64(i)/float64(n)))/2)
		}
		out = append(out, places[k+1])
	}
	return out
}

// channel has an aluminium web and short flange, and a long flange of steel.
func channel() solid {
	// The modulus over that of aluminium times the area, and the middle, of the web and the two flanges.
	var sum [3]float64
	for _, part := range [][3]float64{{4 * 60, 2, 30}, {21 * 4, 14.5, 2}, {3 * 36 * 4, 22, 58}} {
		sum = [3]float64{sum[0] + part[0], sum[1] + part[0]*part[1], sum[2] + part[0]*part[2]}
	}
	return solid{
		length: 1000, ys: lines([]float64{0, 4, 25, 40}, 2, 4, 3), zs: lines([]float64{0, 4, 56, 60}, 2, 6, 2),
		tip: [2]float64{sum[1] / sum[0], sum[2] / sum[0]}, gauge: [2]float64{25, 0},
		fill: func(y, z float64) string {
			switch {
			case y < 4 || z < 4 && y < 25:
				return "ALUMINIUM"
			case z > 56:
				return "STEEL"
			}
			return ""
		},
		materials: func(w io.Writer) {
			const material = "*MATERIAL,NAME=%s\n*ELASTIC\n%g,0.3\n*DENSITY\n%g\n*SOLID SECTION,ELSET=%[1]s,MATERIAL=%[1]s\n"
			fmt.Fprintf(w, material, "ALUMINIUM", 70e3, 2.7e-9)
			fmt.Fprintf(w, material, "STEEL", 210e3, 7.85e-9)
		},
	}
}

// strip is 20 wide, with four plies of 1 from −z up, at these degrees from x towards y.
func strip(degrees ...float64) solid {
	return solid{
		length: 800, ys: lines([]float64{-10, 0, 10}, 4, 4), zs: lines([]float64{-2, -1, 0, 1, 2}, 1, 1, 1, 1), gauge: [2]float64{0, 2},
		fill: func(_, z float64) string { return fmt.Sprint("PLY", int(z+2)) },
		materials: func(w io.Writer) {
			fmt.Fprint(w, "*MATERIAL,NAME=CARBON\n*ELASTIC,TYPE=ENGINEERING CONSTANTS\n140e3,10e3,10e3,0.3,0.3,0.25,5e3,5e3\n4e3\n*DENSITY\n1.6e-9\n")
			for k, angle := range degrees {
				sin, cos := math.Sincos(angle * math.Pi / 180)
				fmt.Fprintf(w, "*ORIENTATION,NAME=O%d\n%.9f,%.9f,0,%.9f,%.9f,0\n*SOLID SECTION,ELSET=PLY%[1]d,MATERIAL=CARBON,ORIENTATION=O%[1]d\n", k, cos, sin, -sin, cos)
			}
		},
	}
}

// sandwich is that of Lezgy-Nazargah, Vidal and Polit.
func sandwich() solid {
	return solid{
		length: 1000, ys: lines([]float64{-200, 0, 200}, 5, 5), zs: lines([]float64{-50, -40, 40, 50}, 1, 3, 1), gauge: [2]float64{200, 50},
		fill: func(_, z float64) string { return map[bool]string{true: "CORE", false: "SKIN"}[math.Abs(z) < 40] },
		materials: func(w io.Writer) {
			const rest = "*DENSITY\n1e-9\n*SOLID SECTION,ELSET=%[1]s,MATERIAL=%[1]s\n"
			fmt.Fprintf(w, "*MATERIAL,NAME=%s\n*ELASTIC,TYPE=ENGINEERING CONSTANTS\n3000,800,800,0.31,0.31,0.31,1050,1050\n1050\n"+rest, "SKIN")
			fmt.Fprintf(w, "*MATERIAL,NAME=%s\n*ELASTIC\n60,0.4285714\n"+rest, "CORE")
		},
	}
}

// yielding has two layers, of the materials in section 5.1 of Yoon, Lee and Kim.
func yielding() solid {
	return solid{
		length: 200, ys: lines([]float64{-20, 0, 20}, 4, 4), zs: lines([]float64{-10, 0, 10}, 3, 3), gauge: [2]float64{0, 0},
		tip: [2]float64{0, 5 * (200 - 70) / 270.0}, twists: []float64{0.01, 0.025, 0.05, 0.1, 0.2, 0.15},
		fill: func(_, z float64) string { return map[bool]string{true: "HARD", false: "SOFT"}[z > 0] },
		materials: func(w io.Writer) {
			const material = "*MATERIAL,NAME=%s\n*ELASTIC\n%g,0\n*PLASTIC\n%g,0\n%g,1\n*SOLID SECTION,ELSET=%[1]s,MATERIAL=%[1]s\n"
			fmt.Fprintf(w, material, "HARD", 200e3, 200.0, 200+2e3)
			fmt.Fprintf(w, material, "SOFT", 70e3, 100.0, 100+20e3)
		},
	}
}

// brickNodes are those of a C3D20R, in half cells.
var brickNodes = [20][3]int{
	{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2}, {1, 0, 0}, {2, 1, 0},
	{1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2}, {0, 1, 2}, {0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1},
}

func (s solid) write(w io.Writer) {
	// The gauge lies across the middle of one brick, at a tenth of the length.
	l := s.length
	xs := slices.Concat(lines([]float64{0, 0.099 * l}, 8), lines([]float64{0.101 * l, l}, 28))
	if s.twists != nil {
		xs = lines([]float64{0, l}, 12)
	}
	grid, gaugeCell := [3][]float64{xs, s.ys, s.zs}, 8**refine
	halfway := func(axis, i int) float64 { return (grid[axis][i/2] + grid[axis][(i+1)/2]) / 2 }
	fmt.Fprintf(w, "*NODE,NSET=TIP\n1,%[1]g,%.12[2]g,%.12[3]g\n2,%[1]g,%.12[2]g,%.12[3]g\n", l, s.tip[0], s.tip[1])
	numbers := map[[3]int]int{}
	node := func(at [3]int) int {
		if numbers[at] == 0 {
			numbers[at] = len(numbers) + 3
			set := map[int]string{0: ",NSET=ROOT", 2*len(xs) - 2: ",NSET=PLATE"}[at[0]]
			fmt.Fprintf(w, "*NODE%s\n%d,%.12g,%.12g,%.12g\n", set, numbers[at], halfway(0, at[0]), halfway(1, at[1]), halfway(2, at[2]))
		}
		return numbers[at]
	}
	ny, nz := len(s.ys)-1, len(s.zs)-1
	for cell := range (len(xs) - 1) * ny * nz {
		i, j, k := cell/(ny*nz), cell/nz%ny, cell%nz
		if name := s.fill(halfway(1, 2*j+1), halfway(2, 2*k+1)); name != "" {
			line := fmt.Sprint(cell + 1)
			for n, step := range brickNodes {
				if line += ","; n == 10 {
					line += "\n"
				}
				line += fmt.Sprint(node([3]int{2*i + step[0], 2*j + step[1], 2*k + step[2]}))
			}
			fmt.Fprintf(w, "*ELEMENT,TYPE=C3D20R,ELSET=%s\n%s\n", name, line)
		}
	}
	for step := range 3 {
		fmt.Fprintf(w, "*NSET,NSET=GAUGE\n%d\n", node([3]int{2*gaugeCell + step, 2 * slices.Index(s.ys, s.gauge[0]), 2 * slices.Index(s.zs, s.gauge[1])}))
	}
	s.materials(w)
	fmt.Fprint(w, "*RIGID BODY,NSET=PLATE,REF NODE=1,ROT NODE=2\n*BOUNDARY\nROOT,1,3\n")
	for _, twist := range s.twists {
		fmt.Fprintf(w, "*STEP,NLGEOM\n*STATIC\n0.25,1,1e-4,0.25\n*BOUNDARY\n2,1,1,%g\n*NODE PRINT,NSET=TIP,FREQUENCY=100\nRF\n*END STEP\n", twist)
	}
	if s.twists != nil {
		return
	}
	for _, load := range []string{"1,1", "1,2", "1,3", "2,1"} {
		fmt.Fprintf(w, "*STEP\n*STATIC\n*CLOAD,OP=NEW\n%s,1\n*NODE PRINT,NSET=TIP\nU\n*NODE PRINT,NSET=GAUGE\nU\n*END STEP\n", load)
	}
	fmt.Fprint(w, "*STEP\n*FREQUENCY\n6\n*END STEP\n")
}

var refine = flag.Int("refine", 1, "divide each brick this many times along each side")

func main() {
	log.SetFlags(0)
	flag.Parse()
	s, known := map[string]solid{"channel": channel(), "sandwich": sandwich(), "yielding": yielding(), "symmetric": strip(30, 0, 0, 30), "antisymmetric": strip(30, 0, 0, -30)}[flag.Arg(0)]
	if !known || *refine < 1 {
		log.Fatal("usage: profilesolids [-refine N] channel|sandwich|symmetric|antisymmetric|yielding")
	}
	w := bufio.NewWriter(os.Stdout)
	s.write(w)
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
}
