package equations

import (
	"runtime"
	"sync"
	"sync/atomic"

	"spacar/internal/history"
)

// A job works on one element with history. It writes nothing but that element's own, so its result does not depend on the threads.
type job func(s *System, w *history.Scratch, p *part, st *State)

// A crew does a job for all elements with history, on all cores if there are many. It allocates nothing once it has run.
type crew struct {
	// own is the storage of the system's goroutine. Each helper has its own.
	own     history.Scratch
	helpers []func()

	s  *System
	st *State
	// others are further states that the job needs.
	others  [2]*State
	job     job
	next    atomic.Int64
	working sync.WaitGroup
}

const (
	// Fewer elements than this for each thread are not worth waking it.
	elementsAThread = 16
	elementsAtATime = 4
)

func (c *crew) run(s *System, st *State, j job) {
	c.s, c.st, c.job = s, st, j
	c.next.Store(0)
	helpers := 0
	if count := len(s.remembering); count >= 2*elementsAThread {
		helpers = min(runtime.GOMAXPROCS(0), count/elementsAThread) - 1
	}
	for len(c.helpers) < helpers {
		w := new(history.Scratch)
		c.helpers = append(c.helpers, func() {
			defer c.working.Done()
			c.work(w)
		})
	}
	c.working.Add(helpers)
	for _, help := range c.helpers[:helpers] {
		go help()
	}
	c.work(&c.own)
	c.working.Wait()
}

func (c *crew) work(w *history.Scratch) {
	for parts := c.s.remembering; ; {
		first := int(c.next.Add(elementsAtATime)) - elementsAtATime
		if first >= len(parts) {
			return
		}
		for _, p := range parts[first:min(first+elementsAtATime, len(parts))] {
			c.job(c.s, w, p, c.st)
		}
	}
}
