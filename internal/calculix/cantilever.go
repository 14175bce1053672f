package calculix

import (
	"fmt"
	"math"
	"strings"
)

// A Cantilever is a block of quadratic bricks. Its first face along x is clamped, and its last is rigid.
type Cantilever struct {
	// X, Y and Z are the rising coordinates of the bricks' faces.
	X, Y, Z        []float64
	Young, Poisson float64
}

// The nodes of the set TIP stand for the rigid face. TipPoint moves with it on the
// x axis, and the three displacements of TipTurn are its rotation vector.
const TipPoint, TipTurn = 1, 2

// Graded divides a span into parts that shrink towards both ends, where boundary layers are.
func Graded(from, to float64, parts int) []float64 {
	faces := make([]float64, parts+1)
	for i := range faces {
		faces[i] = from + (to-from)*(1-math.Cos(math.Pi*float64(i)/float64(parts)))/2
	}
	return faces
}

// Brick lists the nodes of a C3D20R in half steps from its first corner.
var Brick = [20][3]int{
	{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, 0, 2}, {2, 0, 2}, {2, 2, 2}, {0, 2, 2},
	{1, 0, 0}, {2, 1, 0}, {1, 2, 0}, {0, 1, 0}, {1, 0, 2}, {2, 1, 2}, {1, 2, 2}, {0, 1, 2},
	{0, 0, 1}, {2, 0, 1}, {2, 2, 1}, {0, 2, 1},
}

// Model returns the input up to the first step.
func (c Cantilever) Model() string {
	var nodes, bricks, root, face strings.Builder
	numbers := map[[3]int]int{}
	node := func(at [3]int) int {
		if numbers[at] == 0 {
			numbers[at] = TipTurn + 1 + len(numbers)
			fmt.Fprintf(&nodes, "%d,%.12g,%.12g,%.12g\n", numbers[at], halfStep(c.X, at[0]), halfStep(c.Y, at[1]), halfStep(c.Z, at[2]))
			switch at[0] {
			case 0:
				fmt.Fprintln(&root, numbers[at])
			case 2 * (len(c.X) - 1):
				fmt.Fprintln(&face, numbers[at])
			}
		}
		return numbers[at]
	}
	nx, ny, nz := len(c.X)-1, len(c.Y)-1, len(c.Z)-1
	for i := range nx * ny * nz {
		fmt.Fprint(&bricks, i+1)
		for k, step := range Brick {
			if bricks.WriteByte(','); k == 15 {
				bricks.WriteByte('\n') // a line holds sixteen entries
			}
			fmt.Fprint(&bricks, node([3]int{2*(i/nz/ny) + step[0], 2*(i/nz%ny) + step[1], 2*(i%nz) + step[2]}))
		}
		bricks.WriteByte('\n')
	}
	return fmt.Sprintf("*NODE,NSET=TIP\n%d,%.12g,0,0\n%d,%.12[2]g,0,0\n", TipPoint, c.X[nx], TipTurn) +
		fmt.Sprintf("*NODE\n%s*ELEMENT,TYPE=C3D20R,ELSET=BLOCK\n%s*NSET,NSET=ROOT\n%s*NSET,NSET=FACE\n%s", &nodes, &bricks, &root, &face) +
		fmt.Sprintf("*MATERIAL,NAME=ELASTIC\n*ELASTIC\n%.12g,%.12g\n*SOLID SECTION,ELSET=BLOCK,MATERIAL=ELASTIC\n", c.Young, c.Poisson) +
		fmt.Sprintf("*RIGID BODY,NSET=FACE,REF NODE=%d,ROT NODE=%d\n*BOUNDARY\nROOT,1,3\n", TipPoint, TipTurn)
}

func halfStep(faces []float64, i int) float64 { return (faces[i/2] + faces[(i+1)/2]) / 2 }
