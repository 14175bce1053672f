// Package sparse stores and factors sparse symmetric matrices made of small dense blocks.
//
// Analyze finds, once, an elimination order and the structure of the factor; LDL then factors and
// solves any number of matrices with that pattern.
//
// The caller keeps the values in a plain slice, placed by Pattern.Offset. There is no pivoting, so
// a block with a zero diagonal must be marked late, and Pivots says how far to trust the result.
//
// Read in the order of the work: order.go chooses the elimination order, by minimum degree or
// nested dissection; layout.go groups the columns into dense panels; factor.go and solve.go do
// the arithmetic, which schedule.go shares among threads.
package sparse

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Pattern is the block structure of a symmetric matrix and of its factor. It never changes after
// Analyze, so goroutines may share it.
type Pattern struct {
	start  []int // first unknown of each block, then the number of unknowns
	lower  lists // for each block row, its block columns in rising order, the diagonal last
	offset []int // where each block of lower starts in a value array, then the array's length
	layout
}

// Analyze orders and lays out a matrix whose unknowns come in blocks of consecutive indices.
//
// Each clique lists blocks that all couple, and every block has a diagonal entry. A late block
// (multipliers, with a zero diagonal) is eliminated after every ordinary block that it shares a
// clique with. A nil late marks no block. All late blocks that share a clique with one hub thus
// fill in completely.
func Analyze(blockSize []int, cliques [][]int, late []bool) *Pattern {
	return analyze(blockSize, cliques, late, nil)
}

// AnalyzeInStages is Analyze with the caller's own dissection, unless that is nil: all blocks of a lower stage are eliminated first.
func AnalyzeInStages(blockSize []int, cliques [][]int, stage []int32) *Pattern {
	return analyze(blockSize, cliques, nil, stage)
}

func analyze(blockSize []int, cliques [][]int, late []bool, stage []int32) *Pattern {
	n := len(blockSize)
	if late == nil {
		late = make([]bool, n)
	}
	p := &Pattern{start: make([]int, n+1)}
	for b, size := range blockSize {
		p.start[b+1] = p.start[b] + size
	}
	blocks := cliqueGraph(blockSize, cliques)
	p.placeValues(blocks)

	merged, members := blocks.compress(late)
	if stage != nil {
		own := make([]int32, merged.len())
		for v := range own {
			own[v] = stage[members.of(int32(v))[0]]
		}
		p.layOut(merged, members, newEliminationTree(merged, minimumDegree(merged, own)).postordered(), late)
		return p
	}
	lateVertex := make([]bool, merged.len())
	for v := range lateVertex {
		lateVertex[v] = late[members.of(int32(v))[0]]
	}
	p.layOut(merged, members, eliminate(merged, lateVertex), late)
	return p
}

func (p *Pattern) placeValues(blocks graph) {
	stored := len(blocks.items)/2 + blocks.len()
	p.lower = newLists(blocks.len(), stored)
	p.offset = make([]int, 1, stored+1)
	for row := range int32(blocks.len()) {
		neighbours := blocks.of(row)
		below, _ := slices.BinarySearch(neighbours, row)
		p.lower.items = append(append(p.lower.items, neighbours[:below]...), row)
		p.lower.endList()
		for _, col := range p.lower.of(row) {
			p.offset = append(p.offset, p.Len()+p.width(row)*p.width(col))
		}
	}
}

func (p *Pattern) width(block int32) int { return p.start[block+1] - p.start[block] }

// Size is the number of unknowns.
func (p *Pattern) Size() int { return p.start[len(p.start)-1] }

// Len is the length of a value array.
func (p *Pattern) Len() int { return p.offset[len(p.offset)-1] }

// Start is the first unknown of a block.
func (p *Pattern) Start(block int) int { return p.start[block] }

// Offset is where the dense row-major block (row, col), row >= col, starts in a value array.
// Diagonal blocks are stored in full. It panics if the two blocks share no clique.
func (p *Pattern) Offset(row, col int) int {
	i, found := slices.BinarySearch(p.lower.of(int32(row)), int32(col))
	if !found {
		panic(fmt.Sprintf("sparse: block (%d, %d) is not in the lower triangle of the pattern", row, col))
	}
	return p.offset[int(p.lower.first[row])+i]
}

// storedBlocks calls visit for each block of the lower triangle that holds values.
func (p *Pattern) storedBlocks(visit func(row, col int32, offset int)) {
	for row := range int32(p.lower.len()) {
		for e := p.lower.first[row]; e < p.lower.first[row+1]; e++ {
			if p.offset[e+1] > p.offset[e] {
				visit(row, p.lower.items[e], p.offset[e])
			}
		}
	}
}

// Dense expands a value array to a dense matrix.
func (p *Pattern) Dense(values []float64) *mat.SymDense {
	if p.Size() == 0 {
		return &mat.SymDense{}
	}
	dense := mat.NewSymDense(p.Size(), nil)
	p.storedBlocks(func(row, col int32, offset int) {
		for i := p.start[row]; i < p.start[row+1]; i++ {
			for j := p.start[col]; j < p.start[col+1]; j++ {
				if j <= i {
					dense.SetSym(i, j, values[offset])
				}
				offset++
			}
		}
	})
	return dense
}
