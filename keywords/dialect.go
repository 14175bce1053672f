package keywords

import (
	"fmt"
	"strings"

	"spacar/internal/text"
	"spacar/model"
)

// Dialect is one of the two languages of SPACAR.
type Dialect int

// The dialects.
const (
	Auto   Dialect = iota // recognized from the file
	Twente                // blocks with END HALT between them
	Delft                 // the single block of SPACAR95
)

var dialectNames = [...]string{"auto", "twente", "delft"}

func (d Dialect) String() string { return dialectNames[d] }

// ParseDialect reads "auto", "twente" or "delft", in any case.
func ParseDialect(name string) (Dialect, error) {
	for d, known := range dialectNames {
		if strings.EqualFold(name, known) {
			return Dialect(d), nil
		}
	}
	return Auto, fmt.Errorf("unknown dialect %s: use auto, twente or delft", text.Quote(name))
}

// shape is what a file's structure and keywords say of its dialect.
type shape struct {
	// halts counts the breaks between blocks, and ends the ENDs that close the model at end.
	halts, ends int
	end         model.Source
	// delft is a Delft keyword or comment, and twente an END END or a VISUALIZATION.
	delft, twente bool
	// mixed is a keyword of a later block in the first.
	mixed bool
}

// chooseDialect settles the dialect, and whether all keywords share one block.
func (r *reader) chooseDialect(asked Dialect) {
	s := r.file.shape
	r.dialect = asked
	if asked == Auto {
		r.dialect = Twente
		if s.halts == 0 && (s.delft || s.mixed && !s.twente) {
			r.dialect = Delft
		}
	}
	r.oneBlock = s.halts == 0 && (r.dialect == Delft || asked == Twente)
	r.doubtful = asked == Auto && s.halts == 0 && !s.delft && !s.twente

	switch {
	case r.doubtful && r.dialect == Delft:
		r.warn(s.end, "Choose with --dialect. A Twente file has END HALT after the kinematics, and END END at its end.",
			"this file could be in either dialect; it is read as Delft, where TIMESTEP takes the count first and BEAM has no second-order terms")
	case r.doubtful:
		r.warn(s.end, "Close a Twente file with END END, or choose with --dialect.",
			"the last END is missing, or this file could be in the Delft dialect; it is read as Twente, where BEAM has second-order terms")
		return
	}
	switch {
	case s.ends == 0:
		r.warn(s.end, "Check that the file is whole, and close it with END END (in the Delft dialect, END).", "the closing END is missing: the file may have been cut short")
	case s.ends == 1 && r.dialect == Twente:
		r.warn(s.end, "Close the file with END END.", "the last END is missing")
	}
}
