//go:build unix

// Command bench measures the program against its peers and an earlier commit, and prints
// the tables of docs/performance.md and docs/rods.md. It takes a few minutes, on an idle machine.
// The tests beside it hold the Go benchmarks, and check the answers and the memory
// of the same large models.
package main

import (
	"flag"
	"fmt"
	"os"
	"strings"

	"spacar/internal/testenv"
)

func main() {
	repeats := flag.Int("n", 7, "take the best of `N` runs; of quick ones more, and of slow ones fewer")
	earlierOnly := flag.Bool("earlier", false, "only run beside an earlier commit, and time the steps of a longer chain")
	elementsOnly := flag.Bool("elements", false, "only set the accuracy of beams, rods and ANCF beams against their solving time")
	solidsOnly := flag.Bool("solids", false, "only reduce two large meshes, beside CalculiX")
	guessOnly := flag.Bool("kinstart", false, "only set the kinematic start against load stepping")
	flag.Parse()
	run := func() error { return compare(max(*repeats, 1), *earlierOnly, *solidsOnly) }
	if *elementsOnly || *guessOnly {
		run = func() error {
			r := &rig{repeats: max(*repeats, 1)}
			if *elementsOnly {
				r.elements()
			}
			if *guessOnly {
				r.kinematicStart()
			}
			return r.err
		}
	}
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compare(repeats int, earlierOnly, solidsOnly bool) error {
	dir, err := os.MkdirTemp("", "spacar-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	r := &rig{dir: dir, repeats: repeats}
	if r.program, err = testenv.Program(dir); err != nil {
		return err
	}
	// A child's peak memory starts from that of its parent, so what takes memory here comes last.
	sections := []func(){r.againstEarlier, r.longerChain}
	if solidsOnly {
		sections = []func(){r.solids}
	} else if !earlierOnly {
		sections = append([]func(){r.smallModels, r.cantilevers, r.frames, r.stage, r.meshCheck, r.eigs}, append(sections, r.kinematicStart, r.elements)...)
	}
	for _, section := range sections {
		if section(); r.err != nil {
			return r.err
		}
	}
	return nil
}

// table prints a heading and the head of a Markdown table.
func table(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func seconds(t float64) string {
	if t < 0.9995 {
		return fmt.Sprintf("%.3g ms", 1000*t)
	}
	return fmt.Sprintf("%.2f s", t)
}

func megabytes(size float64) string { return fmt.Sprintf("%.0f MB", size) }

func ratio(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}
