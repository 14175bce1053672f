package figure

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"spacar/output/view/internal/results"
)

// Bode draws the magnitude and the phase of a response that is not zero throughout.
func Bode(title string, hertz, decibel, degrees []float64) Figure {
	return func(c draw.Canvas) {
		c = titled(c, title)
		split := 0.48 * c.Size().Y
		frequency := logAxis("", hertz[0], hertz[len(hertz)-1])
		newChart(draw.Crop(c, 0, 0, split, 0), frequency, linearAxis("magnitude (dB)", decibel, 2, roundStep)).curve(hertz, decibel)
		frequency.label = "frequency (Hz)"
		newChart(draw.Crop(c, 0, 0, 0, split-c.Size().Y), frequency, linearAxis("phase (°)", degrees, 100, quarterTurns)).curve(hertz, degrees)
	}
}

// ZeroTransfer stands in for the Bode plot of a response that is zero throughout.
func ZeroTransfer(title string) Figure {
	return func(c draw.Canvas) {
		c = titled(c, title)
		c.FillText(lettering(11, soft, text.XCenter, text.YCenter), c.Center(), "The transfer function is zero, to within round-off.")
	}
}

// LoadPath draws the load of each state against a coordinate, and marks the critical points.
func LoadPath(title, coordinate, load string, values, loads []float64, critical []results.CriticalPoint) Figure {
	return func(c draw.Canvas) {
		ch := newChart(titled(c, title), linearAxis(coordinate, values, 0, roundStep), linearAxis(load, loads, 0, roundStep))
		ch.curve(values, loads)
		for _, point := range critical {
			at := ch.at(values[point.State], loads[point.State])
			ch.DrawGlyph(draw.GlyphStyle{Color: alarm, Radius: 3, Shape: draw.CircleGlyph{}}, at)
			side, gap := text.XLeft, vg.Length(7)
			if at.X > ch.Center().X {
				side, gap = text.XRight, -gap
			}
			// The path comes from the middle, so the outer side is free.
			lift := vg.Length(6)
			if at.Y < ch.Center().Y {
				lift = -lift
			}
			ch.FillText(lettering(8.5, alarm, side, text.YCenter), at.Add(vg.Point{X: gap, Y: lift}), point.Kind()+", "+number(point.Load, 5))
		}
	}
}
