package view

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/analysis"
	"spacar/internal/testenv"
	"spacar/output"
	"spacar/output/view/internal/scene"
)

const hingeSteel = "MATERIAL 1 200e9 80e9 7800  YIELD 1 250e6  SHAPE 1 1 RECT 0.02 0.02  PROFILE 1 1  "

// A cantilever of length 1 is pushed aside by 0.4 at its tip, some ten times as far as it bends elastically.
var hinged = map[string]string{
	"planar, at p":  "PLFBEAM 1 1 2 3 4  X 3 1 0  FIX 1  FIX 2  INPUTX 3 2  RLSE 1  END HALT " + hingeSteel + "DELINPX 3 2 0.4  END END",
	"planar, at q":  "PLFBEAM 1 3 4 1 2  X 3 1 0  FIX 1  FIX 2  INPUTX 3 2  RLSE 1  END HALT " + hingeSteel + "DELINPX 3 2 0.4  END END",
	"spatial, at q": "FBEAM 1 3 4 1 2 0 0 1  X 3 1 0 0  FIX 1  FIX 2  FIX 3 3  INPUTX 3 2  RLSE 1  END HALT " + hingeSteel + "DELINPX 3 2 0.4  END END",
}

var unchecked = analysis.Options{AutoDOF: true, NoMeshCheck: true}

func TestAHingeIsDrawnAsAKink(t *testing.T) {
	for name, text := range hinged {
		t.Run(name, func(t *testing.T) {
			if strings.HasPrefix(name, "spatial") {
				testenv.Slow(t)
			}
			v := solve(t, 7, text, unchecked)
			state, err := v.run.State(0)
			check(t, err)
			s := scene.New(v.run.Model)
			motion, row := s.MotionOf(state), s.StationsAlong()[0]
			at := func(k int) r3.Vec { return r3.Add(s.Stations[row[k]].Point, motion[row[k]].Shift) }
			// The plastic moment at one end bows an elastic beam by M l²/16 EI, which is 0.012. A cubic would be off its chord by 0.08.
			bow := r3.Norm(r3.Cross(r3.Sub(at(len(row)/2), at(0)), r3.Unit(r3.Sub(at(len(row)-1), at(0)))))
			if bow < 0.01 || bow > 0.02 {
				t.Errorf("the middle lies %.3g off the chord", bow)
			}
		})
	}
}

func TestStressOfAYieldedBeamComesFromTheFile(t *testing.T) {
	v := solve(t, 7, hinged["planar, at p"], unchecked)
	path := filepath.Join(t.TempDir(), "hinged.stress")
	check(t, v.WriteStresses(t.Context(), path, nil, nil, [][4]float64{{1, 0, 0.01, 0}}))
	file, err := output.Open(path)
	check(t, err)
	defer func() { check(t, file.Close()) }()
	peak, err := file.Read(0, "PEAK")
	check(t, err)
	near(t, "peak", peak.Reals[0], 250e6, 1e-4)
	if at, err := file.Read(0, "STRS"); err != nil || !math.IsNaN(at.Reals[0]) || len(v.Warnings()) == 0 {
		t.Errorf("the stress at a place is %v, with the warnings %q (%v)", at.Reals, v.Warnings(), err)
	}
	data := dataOf(t, v)
	near(t, "peak in the page", data.Frames[0].Peak, 250e6, 1e-4)
	if !data.says("Permanent set") || !data.says("highest stress of each section") {
		t.Errorf("the page says %v", data.Notices)
	}
}

func TestWithoutItsSbxAYieldedRunHasNoStress(t *testing.T) {
	text, options := hinged["planar, at p"], unchecked
	options.Dir, options.Name = t.TempDir(), "hinged"
	_, err := analysis.Run(t.Context(), parse(t, text), 7, options)
	check(t, err)
	base := filepath.Join(options.Dir, options.Name)
	check(t, os.Remove(base+".sbx"))
	v, err := Open(parse(t, text), base, Options{})
	check(t, err)
	defer v.Close()
	if data := dataOf(t, v); data.Frames[0].Peak != 0 || !data.says("no stress is given") {
		t.Errorf("the peak is %g, and the page says %v", data.Frames[0].Peak, data.Notices)
	}
}
