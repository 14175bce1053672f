package fibre_test

import (
	"math"
	"testing"

	"spacar/internal/fibre"
	"spacar/internal/profile"
	"spacar/internal/profile/shape"
	"spacar/internal/testenv"
)

type point = profile.Point

// The two metals have one Poisson's ratio, so that plane sections are exact.
var (
	steel     = fibre.Material{Number: 1, E: 200e9, G: 80e9, Yield: 250e6}
	aluminium = fibre.Material{Number: 2, E: 70e9, G: 28e9, Yield: 150e6}
	elastic   = fibre.Material{Number: 2, E: 70e9, G: 28e9, Yield: math.Inf(1)}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A piece is a polygon of a material, or with the sign −1 a hole in it. Pieces do not overlap otherwise.
type piece struct {
	polygon  []point
	material int
	sign     float64
}

type sample struct {
	name      string
	pieces    []piece
	materials []fibre.Material
	residual  []fibre.Line
}

func inSteel(name string, s shape.Shape) sample {
	pieces := []piece{{s.Outer, 0, 1}}
	if s.Inner != nil {
		pieces = append(pieces, piece{s.Inner, 0, -1})
	}
	return sample{name: name, pieces: pieces, materials: []fibre.Material{steel}}
}

func block(y0, z0, y1, z1 float64) []point {
	return []point{{Y: y0, Z: z0}, {Y: y1, Z: z0}, {Y: y1, Z: z1}, {Y: y0, Z: z1}}
}

func bar(name string, width, height float64) sample {
	return inSteel(name, must(shape.Rectangle(width, height, 0)))
}

func layered(name string, top fibre.Material) sample {
	return sample{name: name, pieces: []piece{{block(0, 0, 0.01, 0.02), 0, 1}, {block(0.01, 0, 0.03, 0.02), 1, 1}}, materials: []fibre.Material{steel, top}}
}

// stressed gives a sample a residual stress that runs straight along y, between evenly spaced values over the yield stress.
func (s sample) stressed(width, z float64, shares ...float64) sample {
	var line fibre.Line
	for i, share := range shares {
		line.Points = append(line.Points, point{Y: width * (float64(i)/float64(len(shares)-1) - 0.5), Z: z})
		line.Stress = append(line.Stress, share*steel.Yield)
	}
	s.name, s.residual = s.name+" with residual stress", []fibre.Line{line}
	return s
}

var (
	rectangle = bar("rectangle", 0.02, 0.01)
	leaf      = bar("leaf", 0.02, 0.0002)
	circle    = inSteel("circle", must(shape.Ellipse(0.02, 0.02)))
	tube      = inSteel("tube", must(shape.HollowEllipse(0.1, 0.1, 0.005)))
	rolledI   = inSteel("rolled I", must(shape.I(0.1, 0.2, 0.0056, 0.0085, 0.012, 0)))
	tee       = inSteel("T", must(shape.T(0.1, 0.1, 0.008, 0.01, 0, 0)))
	angle     = inSteel("angle", must(shape.Angle(0.05, 0.1, 0.006, 0.006, 0.008, 0.004)))
	box       = inSteel("box", must(shape.Box(0.05, 0.1, 0.002, 0.003, 0, 0)))
	twoMetals = layered("two metals", aluminium)
	rolledBar = rectangle.stressed(0.02, 0, -0.5, 0.5, -0.5)
)

func (s sample) request(use fibre.Use) fibre.Request {
	var regions []profile.Region
	for _, p := range s.pieces {
		region := profile.Region{Polygon: p.polygon}
		if m := s.materials[p.material]; p.sign > 0 {
			region.Material = new(profile.Isotropic(m.Number, m.E, m.G, 0))
		}
		regions = append(regions, region)
	}
	return fibre.Request{Solution: must(profile.Solve(regions)), Use: use, Materials: s.materials, Residual: s.residual}
}

// A specimen is a sample with its fibres.
type specimen struct {
	sample
	*fibre.Set
	solution *profile.Solution
}

// quick names the samples whose spatial fibres are chosen in every run.
var quick = map[string]bool{rectangle.name: true, circle.name: true, rolledI.name: true, tee.name: true, "polygon 1": true}

func (s sample) chosen(t testing.TB, use fibre.Use) specimen {
	t.Helper()
	if use >= fibre.Spatial && !quick[s.name] {
		testenv.Slow(t)
	}
	r := s.request(use)
	set, err := fibre.Choose(r)
	if err != nil {
		t.Fatalf("%s: %v", s.name, err)
	}
	return specimen{s, set, r.Solution}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8g, not %.8g within %.2g", what, got, want, tolerance)
	}
}

func BenchmarkChoose(b *testing.B) {
	for _, s := range []sample{rectangle, leaf, circle, tube, rolledI, tee, angle, box, twoMetals, rolledBar} {
		for use, name := range []string{fibre.Planar: "planar", fibre.Spatial: "spatial", fibre.Warping: "warping"} {
			if name == "" {
				continue
			}
			b.Run(s.name+"/"+name, func(b *testing.B) {
				r := s.request(fibre.Use(use))
				var set *fibre.Set
				for b.Loop() {
					set = must(fibre.ChooseAnew(r))
				}
				b.ReportMetric(float64(len(set.Fibres)), "fibres")
				b.ReportMetric(float64(len(set.Gauges)), "gauges")
			})
		}
	}
}
