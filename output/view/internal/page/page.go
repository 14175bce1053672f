// Package page writes a run as one HTML file that needs nothing else.
package page

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/model"
	"spacar/output/view/internal/bode"
	"spacar/output/view/internal/results"
	"spacar/output/view/internal/scene"
	"spacar/stress"
)

//go:embed web/*.* web/lib/bundle.min.* web/lib/LICENSES.txt
var web embed.FS

// scripts are in the order in which they need each other.
var scripts = []string{"common.js", "mechanism.js", "stage.js", "overlay.js", "plot.js", "charts.js", "viewer.js"}

// Page is the data that the scripts read. A []byte becomes base64, and holds little-endian numbers.
type Page struct {
	Name    string   `json:"name"`
	Summary string   `json:"summary"`
	Notices []notice `json:"notices"`
	Solved  bool     `json:"solved"`
	Timed   bool     `json:"timed"`
	RunName string   `json:"runName"`
	States  int      `json:"states"`

	Size          float64     `json:"size"`
	Up            [3]float64  `json:"up"`
	Eye           [3]float64  `json:"eye"`
	Gravity       *[3]float64 `json:"gravity"`
	Mesh          mesh        `json:"mesh"`
	NodeLabels    []label     `json:"nodeLabels"`
	ElementLabels []label     `json:"elementLabels"`
	Drawing       drawing     `json:"drawing"`

	Loads  []arrow `json:"loads"`
	Frames []frame `json:"frames"`
	// MostGain is the exaggeration that makes the largest displacement plain to see.
	MostGain float64   `json:"mostGain"`
	Subjects []subject `json:"subjects"`
	// FirstSubject is the one that the page opens with, or -1 for the states.
	FirstSubject int `json:"firstSubject"`

	History  *history   `json:"history"`
	Critical []critical `json:"critical"`
	Bode     *bodePlots `json:"bode"`

	run   *results.Run
	scene *scene.Scene
	// bySection says that some element is coloured by the highest stress of its sections.
	bySection bool
}

type notice struct {
	Level string `json:"level"` // error, warning or note
	Text  string `json:"text"`
}

type drawing struct {
	Undeformed   bool    `json:"undeformed"`
	Joints       bool    `json:"joints"`
	Light        bool    `json:"light"`
	InitialColor string  `json:"initialColor"`
	ShowPaths    bool    `json:"showPaths"`
	Paths        []int   `json:"paths"` // stations
	VibrationEnd float64 `json:"vibrationEnd"`
	PhaseRate    float64 `json:"phaseRate"` // radians a second
	MovieName    string  `json:"movieName"`
}

// New gathers what the page shows. Doubts about the run end up in its Warnings.
func New(ctx context.Context, run *results.Run, theory stress.Options, band bode.Band) (*Page, error) {
	s := scene.New(run.Model)
	p := &Page{
		Name: run.Name, Solved: run.Solved, Timed: run.Timed(), States: run.States,
		Size: s.Size, Up: triple(s.Up), Eye: triple(s.Eye), Notices: []notice{}, run: run, scene: s,
	}
	if g := run.Model.Gravity; g != (r3.Vec{}) {
		down := triple(r3.Unit(g))
		p.Gravity = &down
	}
	p.describe()
	p.setDrawing()
	if err := p.addFrames(ctx, theory); err != nil {
		return nil, err
	}
	if err := p.addSubjects(); err != nil {
		return nil, err
	}
	if err := p.addHistory(ctx); err != nil {
		return nil, err
	}
	if err := p.addBode(ctx, band); err != nil {
		return nil, err
	}
	var urgent []notice
	if run.Stop != "" {
		urgent = append(urgent, notice{"error", "The run ended early: " + run.Stop})
	}
	for _, warning := range run.Warnings {
		urgent = append(urgent, notice{"warning", "Warning: " + warning})
	}
	p.Notices = append(append([]notice{}, urgent...), p.Notices...)
	return p, nil
}

func (p *Page) note(format string, values ...any) {
	p.Notices = append(p.Notices, notice{"note", fmt.Sprintf(format, values...)})
}

var modeNames = [...]string{
	"constraint analysis", "forward dynamics", "inverse dynamics", "linearization along a run", "linearized dynamics",
	"vibration on a rigid motion", "modal vibration on a rigid motion", "frequencies", "buckling", "state space", "static load steps",
}

func (p *Page) describe() {
	m, mode := p.run.Model, p.run.Mode
	analysis := "No results"
	if 0 <= mode && mode < len(modeNames) {
		analysis = fmt.Sprintf("Mode %d, %s", mode, modeNames[mode])
	}
	p.Summary = strings.Join([]string{analysis, counted(len(m.Elements), "element"), counted(m.Counts().NDOF(), "DOF")}, "  ·  ")
	switch {
	case !p.Solved:
		p.RunName = "As defined"
	case p.Timed:
		p.RunName = "Motion"
	case p.States > 1:
		p.RunName = "Load steps"
	default:
		p.RunName = "Solved state"
	}
	for _, note := range p.run.InputNotes() {
		p.note("%s", note)
	}
	if errors := p.run.MeshError(); errors != "" {
		p.note("Estimated mesh error: %s.", errors)
	}
	if p.scene.Boxed {
		p.run.Warn(scene.BoxedWarning)
	}
	if p.scene.Coarse {
		p.note("This model is large, so its beams are drawn with fewer pieces and corners.")
	}
}

func counted(count int, noun string) string {
	switch count {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

func (p *Page) setDrawing() {
	const stepsPerSecond = 15
	m := p.run.Model
	d := &m.Drawing
	p.Drawing = drawing{
		Undeformed: !d.HideUndeformed, Joints: !d.HideJoints, Light: d.Light, ShowPaths: d.ShowPath, Paths: []int{},
		InitialColor: hex(*cmp.Or(d.InitialColor, &model.Color{0.2, 0.25, 0.3})),
		VibrationEnd: math.Abs(d.VibrationEnd),
		PhaseRate:    stepsPerSecond * cmp.Or(math.Abs(d.VibrationStep), math.Pi/10),
		MovieName:    cmp.Or(d.MovieName, p.Name),
	}
	for _, number := range d.PathNodes {
		if node, ok := m.NodeIndex(number); ok {
			p.Drawing.Paths = append(p.Drawing.Paths, node)
		}
	}
	const mostPaths = 200
	for i, node := range m.Nodes {
		if len(d.PathNodes) == 0 && node.Kind.IsPosition() && len(p.Drawing.Paths) < mostPaths {
			p.Drawing.Paths = append(p.Drawing.Paths, i)
		}
	}
}

// Write writes the HTML file.
func (p *Page) Write(w io.Writer) error {
	// Marshal escapes <, > and &, so no text of the user's can end the script element.
	data, err := json.Marshal(p)
	if err != nil {
		return err
	}
	text := func(names ...string) string {
		var all bytes.Buffer
		for _, name := range names {
			content, readErr := web.ReadFile("web/" + name)
			err = cmp.Or(err, readErr)
			all.Write(content)
		}
		return all.String()
	}
	// A Replacer makes one pass: what it puts in is not searched again.
	filler, frame := strings.NewReplacer(
		"{{title}}", html.EscapeString(strings.ToValidUTF8(p.Name, "?")),
		"{{styles}}", text("lib/bundle.min.css", "page.css"),
		"{{licences}}", html.EscapeString(text("lib/LICENSES.txt")),
		"{{data}}", string(data),
		"{{libraries}}", text("lib/bundle.min.js"),
		"{{program}}", "\"use strict\";\n"+text(scripts...),
	), text("page.html")
	if err != nil {
		return err
	}
	_, err = filler.WriteString(w, frame)
	return err
}

func capitalized(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

func triple(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

func hex(c model.Color) string {
	level := func(v float64) int { return int(math.Round(255 * min(max(v, 0), 1))) }
	return fmt.Sprintf("#%02x%02x%02x", level(c[0]), level(c[1]), level(c[2]))
}

func appendSingles(b []byte, values ...float64) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
	}
	return b
}

func appendVectors(b []byte, vectors ...r3.Vec) []byte {
	for _, v := range vectors {
		b = appendSingles(b, v.X, v.Y, v.Z)
	}
	return b
}

func appendDoubles(b []byte, values ...float64) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
	}
	return b
}

func appendIndices(b []byte, indices ...int) []byte {
	for _, i := range indices {
		b = binary.LittleEndian.AppendUint32(b, uint32(i))
	}
	return b
}
