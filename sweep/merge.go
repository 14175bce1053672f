package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Merge writes the table from the o.Shards shards in o.Dir, and removes them. It
// writes nothing unless every design has a row that this very sweep made.
func (w *Sweep) Merge(ctx context.Context, o Options) (Summary, error) {
	if o.Shard = 1; o.Shards == 0 {
		return Summary{}, errors.New("the number of shards to merge must be at least 1")
	}
	if err := w.Check(o); err != nil {
		return Summary{}, err
	}
	rows := newSheet(w.count)
	var paths, faults []string
	for ; o.Shard <= o.Shards; o.Shard++ {
		if err := ctx.Err(); err != nil {
			return Summary{}, &Failure{interrupted{err}}
		}
		path := w.journalPath(o)
		rejected, err := w.readJournal(path, rows.put)
		if err != nil {
			return Summary{}, &Failure{err}
		}
		if lack := len(rows.missing(o.Shard, o.Shards)); lack > 0 {
			faults = append(faults, shardFault(o.Shard, path, lack, rejected))
		}
		paths = append(paths, path)
	}
	if faults != nil {
		return Summary{}, w.refusal(o, faults)
	}
	summary := rows.summary()
	var err error
	summary.Files, err = w.publish(o, rows, paths...)
	return summary, err
}

func shardFault(shard int, path string, lack, rejected int) string {
	if _, err := os.Stat(path); err != nil {
		return fmt.Sprintf("shard %d is missing: there is no %s", shard, path)
	}
	fault := fmt.Sprintf("shard %d lacks %d of its designs", shard, lack)
	if rejected > 0 {
		fault += fmt.Sprintf(": %s has %d lines that are damaged or of another sweep", path, rejected)
	}
	return fault
}

func (w *Sweep) refusal(o Options, faults []string) error {
	const shown = 10
	text := fmt.Sprintf("%d of the %d shards are not complete, so no table was written\n  %s",
		len(faults), o.Shards, strings.Join(faults[:min(len(faults), shown)], "\n  "))
	if len(faults) > shown {
		text += "\n  ..."
	}
	if other := w.foreignShard(o); other != "" {
		text += "\n" + other + " is of another sweep: its file, mode, designs, results, number of shards or program differ"
	}
	return errors.New(text + "\nRun those shards, then merge again")
}

// foreignShard returns the name of a shard that a user could take for one of this sweep.
func (w *Sweep) foreignShard(o Options) string {
	entries, _ := os.ReadDir(filepath.Clean(o.Dir)) // without a listing there is just no hint
	for _, entry := range entries {
		rest, named := strings.CutPrefix(entry.Name(), o.Name+".")
		id, part, _ := strings.Cut(rest, ".")
		if named && strings.HasSuffix(part, journalExt) && (id != w.id || !strings.HasSuffix(part, fmt.Sprintf("of%d%s", o.Shards, journalExt))) {
			return entry.Name()
		}
	}
	return ""
}
