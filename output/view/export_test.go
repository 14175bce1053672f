package view

import (
	"encoding/base64"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func readXML[T any](t *testing.T, path string) (value T) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	check(t, xml.Unmarshal(data, &value))
	return value
}

type dataArrays []struct {
	Name string `xml:"Name,attr"`
	Data string `xml:",chardata"`
}

func (arrays dataArrays) bytes(t *testing.T, name string) []byte {
	t.Helper()
	for _, array := range arrays {
		if data, err := base64.StdEncoding.DecodeString(array.Data); array.Name == name && err == nil && int(numbers[int32](t, data)[0]) == len(data)-4 {
			return data[4:]
		}
	}
	t.Fatalf("no sound array %s", name)
	return nil
}

type polyData struct {
	Fields    dataArrays `xml:"PolyData>FieldData>DataArray"`
	PointData dataArrays `xml:"PolyData>Piece>PointData>DataArray"`
	Points    dataArrays `xml:"PolyData>Piece>Points>DataArray"`
	Polys     dataArrays `xml:"PolyData>Piece>Polys>DataArray"`
}

type collection struct {
	Sets []struct {
		Time float64 `xml:"timestep,attr"`
		File string  `xml:"file,attr"`
	} `xml:"Collection>DataSet"`
}

func TestVTKSeries(t *testing.T) {
	v, dir := snapping(t, "snap"), t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "mine.vtp"), nil, 0o666))
	for _, c := range []struct{ limit, want int }{{500, 21}, {2, 3}} {
		paths, err := v.WriteVTK(t.Context(), dir, c.limit)
		check(t, err)
		sets := readXML[collection](t, paths[0]).Sets
		files, _ := filepath.Glob(filepath.Join(dir, "*.vtp"))
		if len(sets) != c.want || len(files) != c.want+1 || sets[c.want/2].Time != 11 {
			t.Fatalf("limit %d: the series is %v, among %d files", c.limit, sets, len(files))
		}
		last := readXML[polyData](t, filepath.Join(dir, sets[c.want-1].File))
		points := numbers[float64](t, last.Points.bytes(t, "points"))
		near(t, "the end of the bar", slices.Max(points), 1.5, 1e-12)
		near(t, "its displacement", slices.Max(numbers[float64](t, last.PointData.bytes(t, "displacement"))), 0.5, 1e-12)
		corners, ends := numbers[int32](t, last.Polys.bytes(t, "connectivity")), numbers[int32](t, last.Polys.bytes(t, "offsets"))
		if int(slices.Max(corners)) != len(points)/3-1 || int(ends[len(ends)-1]) != len(corners) {
			t.Error("the faces do not fit the points")
		}
	}
}

func TestVTKModesAndStresses(t *testing.T) {
	dir := t.TempDir()
	paths, err := openOriginal(t, "pivot").WriteVTK(t.Context(), dir, 10)
	check(t, err)
	modes := readXML[polyData](t, paths[1])
	near(t, "the first frequency", numbers[float64](t, modes.Fields.bytes(t, "frequency"))[0], 2.502504, 1e-5)
	// The pivot turns about y.
	var largest [3]float64
	for i, v := range numbers[float64](t, modes.PointData.bytes(t, "vibration_1")) {
		largest[i%3] = max(largest[i%3], math.Abs(v))
	}
	if !(largest[1] < 1e-2*largest[0]) {
		t.Errorf("the first mode moves by %v", largest)
	}
	stresses := numbers[float64](t, readXML[polyData](t, filepath.Join(dir, "state_000001.vtp")).PointData.bytes(t, "von_mises"))
	if !(stresses[0] > 0) || !math.IsNaN(stresses[len(stresses)-1]) {
		t.Errorf("a leaf has the stress %v, and a rigid beam %v", stresses[0], stresses[len(stresses)-1])
	}
}

type svg struct {
	Texts []string `xml:"g>text"`
}

func TestFigures(t *testing.T) {
	v, dir := openOriginal(t, "pivot"), t.TempDir()
	paths, err := v.WriteFigures(t.Context(), dir, Figures{SVG: true, PNG: true, Modes: []int{1}, Outputs: []int{2}})
	check(t, err)
	if len(paths) != 4 {
		t.Fatalf("wrote %q", paths)
	}
	for name, want := range map[string]string{"bode_u1_y2": "y2: x(31,1)", "vibration_1": "vibration mode 1, 2.5025 Hz"} {
		if texts := readXML[svg](t, filepath.Join(dir, name+".svg")).Texts; !strings.Contains(texts[0], want) {
			t.Errorf("%s has the texts %q", name, texts)
		}
		if share := colouredShare(t, filepath.Join(dir, name+".png")); share < 0.003 || share > 0.5 {
			t.Errorf("%v of %s is coloured", share, name)
		}
	}
	for want, choice := range map[string]Figures{"no mode 9": {Modes: []int{9}}, "no input 2": {Inputs: []int{2}}, "no output 0": {Outputs: []int{0}}} {
		if _, err := v.WriteFigures(t.Context(), dir, choice); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLoadPathFigure(t *testing.T) {
	paths, err := snapping(t, "R&D").WriteFigures(t.Context(), t.TempDir(), Figures{SVG: true})
	check(t, err)
	texts := readXML[svg](t, paths[0]).Texts
	for _, want := range []string{"R&D: load path", "coordinate 1 of node 2", "limit point, 1"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no %q among %q", want, texts)
		}
	}
}

// colouredShare returns the fraction of an image that is neither white, grey nor black.
func colouredShare(t *testing.T, path string) float64 {
	t.Helper()
	file, err := os.Open(path)
	check(t, err)
	defer func() { check(t, file.Close()) }()
	image, err := png.Decode(file)
	check(t, err)
	size, coloured := image.Bounds().Size(), 0
	for i := range size.X * size.Y {
		if r, g, b, _ := image.At(i%size.X, i/size.X).RGBA(); max(r, g, b)-min(r, g, b) > 0x3000 {
			coloured++
		}
	}
	return float64(coloured) / float64(size.X*size.Y)
}
