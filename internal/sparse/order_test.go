package sparse

import (
	"slices"
	"testing"
)

func TestLateBlocksFollowTheirCliques(t *testing.T) {
	for index, m := range append(testModels(), grid(7, 7, 7, 2), grid(3, 3, 120, 1)) {
		p := m.analyze()
		column := inverse(p.unknown)
		for u, c := range column {
			if int(p.unknown[c]) != u || len(column) != p.Size() {
				t.Fatalf("model %d: the order is no permutation", index)
			}
		}
		for _, clique := range m.cliques {
			lastOrdinary, firstLate := int32(-1), int32(p.Size())
			for _, b := range clique {
				for _, c := range column[p.Start(b):][:m.sizes[b]] {
					if m.late[b] {
						firstLate = min(firstLate, c)
					} else {
						lastOrdinary = max(lastOrdinary, c)
					}
				}
			}
			if firstLate < lastOrdinary {
				t.Fatalf("model %d: a late block of clique %v comes early", index, clique)
			}
		}
	}
}

func TestChainIsEliminatedFromOneEnd(t *testing.T) {
	p := grid(1, 1, 24, 0).analyze()
	if !slices.IsSorted(p.unknown) {
		t.Errorf("the order is %v", p.unknown)
	}
}

func TestHubCausesNoFill(t *testing.T) {
	const spokes = 50000
	m := &model{}
	hub := m.addBlock(3, false)
	for range spokes {
		spoke := m.addBlock(3, false)
		m.cliques = append(m.cliques, []int{hub, spoke}, []int{spoke, m.addBlock(1, true)})
	}
	// A spoke has 4 columns of 7 rows.
	if p := m.analyze(); p.storage > 30*spokes {
		t.Errorf("the factor has %d entries", p.storage)
	}
}

func TestGridsTakeLessWorkThanTheirBands(t *testing.T) {
	for _, c := range []struct {
		side, height int
		share        float64
	}{{4, 100, 0.9}, {12, 12, 0.2}} {
		p := grid(c.side, c.side, c.height, 0).analyze()
		band := float64(6 * c.side * c.side)
		if share := factorWork(p) / (float64(p.Size()) * band * band / 2); share > c.share {
			t.Errorf("%+v takes %.2f of the work of a band factorization", c, share)
		}
	}
}

func TestDissectionSeparates(t *testing.T) {
	for seed := range 30 {
		m := randomModel(seeded(seed), 50+10*seed)
		blocks := cliqueGraph(m.sizes, m.cliques)
		g, _ := blocks.compress(m.late)
		side := bisect(g)
		if !slices.Contains(side, left) || !slices.Contains(side, right) {
			t.Fatalf("seed %d: no cut", seed)
		}
		for v := range int32(g.len()) {
			if side[v] == left && slices.ContainsFunc(g.of(v), func(u int32) bool { return side[u] == right }) {
				t.Fatalf("seed %d: an edge crosses the cut", seed)
			}
		}
	}
}
