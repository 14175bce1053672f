package sparse

import (
	"math"
	"math/rand/v2"
)

// model is the input of Analyze.
type model struct {
	sizes   []int
	cliques [][]int
	late    []bool
}

func (m *model) addBlock(size int, late bool) int {
	m.sizes, m.late = append(m.sizes, size), append(m.late, late)
	return len(m.sizes) - 1
}

func (m *model) analyze() *Pattern { return Analyze(m.sizes, m.cliques, m.late) }

// grid has two blocks of 3 at each point and a clique on each edge, with multipliers if asked.
func grid(nx, ny, nz, multipliers int) *model {
	m := &model{}
	for range 2 * nx * ny * nz {
		m.addBlock(3, false)
	}
	link := func(p, q int) {
		clique := []int{2 * p, 2*p + 1, 2 * q, 2*q + 1}
		if multipliers > 0 {
			clique = append(clique, m.addBlock(multipliers, true))
		}
		m.cliques = append(m.cliques, clique)
	}
	for p := range nx * ny * nz {
		if p%nx > 0 {
			link(p, p-1)
		}
		if p/nx%ny > 0 {
			link(p, p-nx)
		}
		if p >= nx*ny {
			link(p, p-nx*ny)
		}
	}
	return m
}

// randomModel has empty, repeated and lone blocks. Each late block has an ordinary one of its own,
// at least as large, so that the constraints are independent.
func randomModel(rng *rand.Rand, blocks int) *model {
	m := &model{}
	for range blocks {
		m.addBlock(rng.IntN(4), false)
	}
	for range rng.IntN(2*blocks + 1) {
		var clique []int
		for range 1 + rng.IntN(4) {
			clique = append(clique, rng.IntN(blocks))
		}
		if rng.IntN(4) == 0 {
			size := rng.IntN(9)
			clique = append(clique, m.addBlock(size, true), m.addBlock(size+1, false))
		}
		m.cliques = append(m.cliques, clique)
	}
	return m
}

// values draws [H C^T; C 0] with H strictly diagonally dominant. A share of the diagonal of H is negative.
func (m *model) values(p *Pattern, rng *rand.Rand, negativeShare float64) []float64 {
	values := make([]float64, p.Len())
	rowSum := make([]float64, p.Size())
	p.storedBlocks(func(row, col int32, offset int) {
		if m.late[row] && m.late[col] {
			return
		}
		for i := range m.sizes[row] {
			for j := range m.sizes[col] {
				if row == col && j >= i {
					break
				}
				v := rng.NormFloat64()
				values[offset+i*m.sizes[col]+j] = v
				if row == col {
					values[offset+j*m.sizes[col]+i] = v
				}
				rowSum[p.start[row]+i] += math.Abs(v)
				rowSum[p.start[col]+j] += math.Abs(v)
			}
		}
	})
	for b, size := range m.sizes {
		for i := 0; i < size && !m.late[b]; i++ {
			v := 1 + rowSum[p.start[b]+i]
			if rng.Float64() < negativeShare {
				v = -v
			}
			values[p.Offset(b, b)+i*size+i] = v
		}
	}
	return values
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func toComplex(re, im []float64) []complex128 {
	z := make([]complex128, len(re))
	for i := range z {
		z[i] = complex(re[i], im[i])
	}
	return z
}
