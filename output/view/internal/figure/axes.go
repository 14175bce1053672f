package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type tick struct {
	value float64
	label string
}

type axis struct {
	label       string
	low, high   float64
	logarithmic bool
	ticks       []tick
}

func (a axis) fraction(v float64) vg.Length {
	if a.logarithmic {
		return vg.Length(math.Log(v/a.low) / math.Log(a.high/a.low))
	}
	return vg.Length((v - a.low) / (a.high - a.low))
}

// roundStep returns 1, 2 or 5 times a power of ten that cuts a span into at most 8 parts.
func roundStep(span float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/8)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= span/8 {
			return factor * power
		}
	}
	return 10 * power
}

// quarterTurns returns a step for degrees.
func quarterTurns(span float64) float64 {
	return 45 * math.Pow(2, max(math.Ceil(math.Log2(span/270)), 0))
}

// linearAxis holds all values that are numbers, over at least leastSpan.
func linearAxis(label string, values []float64, leastSpan float64, stepFor func(span float64) float64) axis {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	low, high := slices.Min(values), slices.Max(values)
	size := max(math.Abs(low), math.Abs(high))
	pad := max(0.05*(high-low), (leastSpan-(high-low))/2)
	if pad <= 1e-12*size {
		pad = max(0.1*size, 1e-300)
	}
	a := axis{label: label, low: low - pad, high: high + pad}
	a.ticks = evenTicks(a.low, a.high, stepFor(a.high-a.low))
	return a
}

func evenTicks(low, high, step float64) (ticks []tick) {
	digits := max(int(math.Ceil(math.Log10(max(-low, high)/step)))+1, 4)
	for k := math.Ceil(low / step); k*step <= high; k++ {
		value := k * step
		ticks = append(ticks, tick{value, number(value, digits)})
	}
	return ticks
}

func logAxis(label string, low, high float64) axis {
	a := axis{label: label, low: low, high: high, logarithmic: true}
	if high/low < 20 {
		a.ticks = evenTicks(low, high, roundStep(high-low))
		return a
	}
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high)+1e-9; power++ {
		for factor := 1.0; factor < 10; factor++ {
			t := tick{value: factor * math.Pow(10, power)}
			if factor == 1 {
				t.label = number(t.value, 6)
			}
			if low*(1-1e-9) <= t.value && t.value <= high*(1+1e-9) {
				a.ticks = append(a.ticks, t)
			}
		}
	}
	return a
}

func number(v float64, digits int) string {
	if v == 0 {
		return "0"
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(strconv.FormatFloat(v, 'g', digits, 64))
}

// A chart is a framed area with two axes.
type chart struct {
	draw.Canvas
	x, y axis
}

// newChart draws the grid and the labels within c. Without a label, the x axis has no numbers either.
func newChart(c draw.Canvas, x, y axis) chart {
	bottom := vg.Length(8)
	if x.label != "" {
		bottom = 36
	}
	ch := chart{draw.Crop(c, 58, -22, bottom, 0), x, y}
	grid := draw.LineStyle{Color: faint, Width: 0.5}
	for _, t := range x.ticks {
		at := ch.at(t.value, y.low)
		ch.StrokeLine2(grid, at.X, ch.Min.Y, at.X, ch.Max.Y)
		if x.label != "" {
			ch.FillText(lettering(8.5, soft, text.XCenter, text.YTop), vg.Point{X: at.X, Y: at.Y - 4}, t.label)
		}
	}
	for _, t := range y.ticks {
		at := ch.at(x.low, t.value)
		ch.StrokeLine2(grid, ch.Min.X, at.Y, ch.Max.X, at.Y)
		ch.FillText(lettering(8.5, soft, text.XRight, text.YCenter), vg.Point{X: at.X - 4, Y: at.Y}, t.label)
	}
	ch.SetLineStyle(draw.LineStyle{Color: soft, Width: 0.6})
	ch.Stroke(ch.Path())
	ch.FillText(lettering(9.5, ink, text.XCenter, text.YBottom), vg.Point{X: ch.Center().X, Y: c.Min.Y + 6}, x.label)
	upright := lettering(9.5, ink, text.XCenter, text.YTop)
	upright.Rotation = math.Pi / 2
	ch.FillText(upright, vg.Point{X: c.Min.X + 8, Y: ch.Center().Y}, y.label)
	return ch
}

func (ch chart) at(x, y float64) vg.Point {
	size := ch.Size()
	return vg.Point{X: ch.Min.X + ch.x.fraction(x)*size.X, Y: ch.Min.Y + ch.y.fraction(y)*size.Y}
}

func (ch chart) curve(xs, ys []float64) {
	var points []vg.Point
	for i, x := range xs {
		if !math.IsNaN(ys[i]) {
			points = append(points, ch.at(x, ys[i]))
		}
	}
	ch.StrokeLines(draw.LineStyle{Color: accent, Width: 1.1}, points)
}
