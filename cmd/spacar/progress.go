package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"
)

// progressBar shows on a terminal how far a long run has come. A nil one shows nothing.
type progressBar struct {
	w     io.Writer
	next  time.Time
	drawn bool
}

const (
	barWidth    = 40
	barInterval = 200 * time.Millisecond
)

func newProgressBar(w io.Writer, quiet bool) *progressBar {
	if file, ok := w.(*os.File); quiet || !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return &progressBar{w: w, next: time.Now().Add(barInterval)}
}

func (b *progressBar) show(fraction float64) {
	if b == nil || time.Now().Before(b.next) {
		return
	}
	b.next, b.drawn = time.Now().Add(barInterval), true
	done := int(fraction * barWidth)
	fmt.Fprintf(b.w, "\r[%s%s] %3.0f%%", strings.Repeat("#", done), strings.Repeat(".", barWidth-done), 100*fraction)
}

func (b *progressBar) clear() {
	if b != nil && b.drawn {
		fmt.Fprintf(b.w, "\r%s\r", strings.Repeat(" ", barWidth+8))
	}
}
