// Package figure draws Bode plots, mode shapes and load paths for reports.
//
// It draws on the canvases of gonum/plot, and lays out its own axes: that
// library's root package parses twelve fonts at every start of the program.
package figure

import (
	"image/color"
	"io"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure draws itself on a canvas of the standard size.
type Figure func(c draw.Canvas)

const (
	width, height = 16 * vg.Centimeter, 12 * vg.Centimeter
	dotsPerInch   = 200
)

var (
	ink    = color.RGBA{0x1d, 0x27, 0x33, 0xff}
	soft   = color.RGBA{0x5c, 0x68, 0x77, 0xff}
	faint  = color.RGBA{0xe2, 0xe6, 0xeb, 0xff}
	accent = color.RGBA{0x1f, 0x62, 0xc4, 0xff}
	alarm  = color.RGBA{0xd6, 0x33, 0x6c, 0xff}

	sans = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

var fonts = sync.OnceValue(func() *font.Cache {
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return font.NewCache(font.Collection{{Font: sans, Face: face}})
})

// WriteSVG writes the figure as vectors.
func (f Figure) WriteSVG(w io.Writer) error { return f.writeTo(vgsvg.New(width, height), w) }

// WritePNG writes the figure as pixels.
func (f Figure) WritePNG(w io.Writer) error {
	return f.writeTo(vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}, w)
}

func (f Figure) writeTo(canvas vg.CanvasWriterTo, w io.Writer) error {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	f(c)
	_, err := canvas.WriteTo(w)
	return err
}

func lettering(size vg.Length, shade color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: shade, Font: font.From(sans, size), XAlign: x, YAlign: y, Handler: text.Plain{Fonts: fonts()}}
}

// titled writes a title, and returns the canvas below it.
func titled(c draw.Canvas, title string) draw.Canvas {
	style := lettering(11, ink, text.XCenter, text.YTop)
	if room := c.Size().X - 20; style.Width(title) > room {
		style.Font.Size *= room / style.Width(title)
	}
	c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y - 8}, title)
	return draw.Crop(c, 0, 0, 0, -28)
}
