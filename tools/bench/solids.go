//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/calculix"
	"spacar/internal/solid"
	"spacar/internal/solid/bricks"
	"spacar/internal/solid/gmsh"
	"spacar/internal/testenv"
)

// solids reduces meshes of 100,000 DOFs with 20 modes, and lets CalculiX find those modes. Each runs once.
func (r *rig) solids() {
	if !installed("gmsh") || !installed(calculix.Program) {
		return
	}
	table("Solids against CalculiX", "Mesh", "DOFs", "spacar", "CalculiX", "Times faster", "Share of its memory", "From the cache")
	r.fail(os.Setenv(solid.CacheVariable, filepath.Join(r.dir, "cache")))
	r.once("", "gmsh", "-3", "-order", "2", "-clscale", "0.57", filepath.Join(testenv.Root(), "examples", "solid", "bracket.geo"), "-o", "Bracket.msh")
	r.solid("Bracket", "bolt", "60 0 4", "leaf", "4 0 60")
	r.write("Plate.msh", bricks.Bar(r3.Vec{X: 200, Y: 100, Z: 10}, 60, 30, 4).Text())
	r.solid("Plate", "left", "0 0 0", "right", "200 0 0")
}

func (r *rig) solid(name, first, firstAt, second, secondAt string) {
	data, err := os.ReadFile(filepath.Join(r.dir, name+".msh"))
	r.fail(err)
	mesh, err := gmsh.Read(data)
	if r.fail(err); r.err != nil {
		return
	}
	input, err := calculix.Part{Mesh: mesh, Young: 210e3, Poisson: 0.3, Density: 7.8e-9}.Free()
	r.fail(err)
	r.write("ccx/part.inp", input+fmt.Sprintf("*BOUNDARY\n%s,1,3\n%s,1,3\n*STEP\n*FREQUENCY\n20\n*END STEP\n", first, second))
	model := r.write("part.dat", fmt.Sprintf("SOLID 1 %s.msh 1 20\nATTACH 1 %s 1 2\nX 1 %s\nATTACH 1 %s 3 4\nX 3 %s\nFIX 1\nFIX 2\nDYNE 1\nEND HALT\n"+
		"MATERIAL 1 210e3 {210e3/2.6} 7.8e-9\nEND END\n", name, first, firstAt, second, secondAt))
	ours, _ := r.once("", r.program, "7", model)
	again, _ := r.once("", r.program, "7", model)
	theirs, log := r.once("ccx", calculix.Program, "part")
	if r.err == nil && !strings.Contains(log, "Job finished") {
		r.fail(fmt.Errorf("%s gave no modes of %s", calculix.Program, name))
	}
	both := func(c cost) string { return seconds(c.processor) + ", " + megabytes(c.memory) }
	row(name, fmt.Sprint(3*len(mesh.Nodes)), both(ours), both(theirs), ratio(theirs.processor/ours.processor), fmt.Sprintf("%.2f", ours.memory/theirs.memory), seconds(again.processor))
}
