package model

// Drawing holds the settings that follow VISUALIZATION. A zero value takes the default.
type Drawing struct {
	// Section is that of every beam without one of its own.
	Section *Section
	// Elements holds what is said of single elements, by their numbers.
	Elements map[int]Appearance

	HideTrusses, HideUndeformed, HideJoints bool
	Light, RecordMovie                      bool
	// Opacity, from 0 to 1, is that of every element without one of its own.
	Opacity *float64
	// InitialColor is that of the undeformed mechanism.
	InitialColor *Color
	// VibrationModes and BucklingModes are the modes to show, from 1.
	VibrationModes, BucklingModes []int
	// Enlargement scales the modes.
	Enlargement float64
	// VibrationEnd and VibrationStep are the last phase of a mode's animation and its step.
	VibrationEnd, VibrationStep float64
	// LineStep is the fraction of a beam's length that is drawn straight.
	LineStep float64
	// ShowPath draws the paths of the position nodes PathNodes.
	ShowPath  bool
	PathNodes []int
	MovieName string
}

// Appearance is how one element is drawn.
type Appearance struct {
	Section *Section
	// EndSection is the section at q of a beam that tapers; Section is then that at p.
	EndSection               *Section
	Color                    *Color
	Opacity                  *float64
	Hidden                   bool
	HingeLength, HingeRadius float64
}

// Color is red, green and blue, from 0 to 1.
type Color [3]float64

// Section is a beam's cross-section, for drawing and for stresses.
type Section struct {
	Shape SectionShape
	// Y and Z are the sizes along y′ and z′: both the diameter for a round section.
	Y, Z float64
	// Wall is the thickness of a tube.
	Wall float64
}

// SectionShape is the outline of a section.
type SectionShape int

// The shapes of section.
const (
	Rectangle SectionShape = iota
	Circle
	Tube
)

// SectionOf returns the section of an element, or nil if the input gives none.
func (d *Drawing) SectionOf(element int) *Section {
	if own := d.Elements[element].Section; own != nil {
		return own
	}
	return d.Section
}
