package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"
)

// New files grow in a hidden stage folder, whose owner holds a lock inside it
// for as long as it lives. The names of its subfolders are the journal of a
// commit, from which the next process mends what a kill interrupted.
const (
	stagePattern = ".spacar-*.tmp"
	folderLock   = ".spacar.lock"
	ownerLock    = "owner"
	incoming     = "new"      // the files being written
	leaving      = "old"      // earlier results while they move out: put them back
	replaced     = "replaced" // the same once all are out: bring the new ones in
)

var stageName = regexp.MustCompile(`^\.spacar-[0-9]+\.tmp$`)

// lockFolder keeps other processes from staging or committing in dir. Where the
// file system has no locks, held is false and work goes on without.
func lockFolder(dir string) (unlock func(), held bool) {
	path := filepath.Join(dir, folderLock)
	for refusals := 0; refusals < 5; {
		lock := flock.New(path, flock.SetPermissions(0o666))
		if err := lock.Lock(); err != nil {
			if runtime.GOOS != "windows" {
				_ = os.Remove(path)
				break
			}
			// Windows refuses to open a file while another process deletes it.
			refusals++
			time.Sleep(5 * time.Millisecond)
			continue
		}
		// The last holder removes the file, so ours may no longer be the one at path.
		if ours, err := lock.Stat(); err == nil && isFileAt(ours, path) {
			return func() { removeLock(lock) }, true
		}
		_ = lock.Unlock()
	}
	return func() {}, false
}

func removeLock(lock *flock.Flock) {
	if runtime.GOOS == "windows" {
		// An open file cannot be removed there, which also protects the next holder.
		_ = lock.Unlock()
		_ = os.Remove(lock.Path())
		return
	}
	_ = os.Remove(lock.Path())
	_ = lock.Unlock()
}

func isFileAt(info fs.FileInfo, path string) bool {
	there, err := os.Stat(path)
	return err == nil && os.SameFile(info, there)
}

func stagesIn(dir string) []string {
	entries, _ := os.ReadDir(dir)
	var stages []string
	for _, e := range entries {
		if e.IsDir() && stageName.MatchString(e.Name()) {
			stages = append(stages, filepath.Join(dir, e.Name()))
		}
	}
	return stages
}

// clearDeadStages needs the folder's lock.
func clearDeadStages(dir string) {
	for _, stage := range stagesIn(dir) {
		path := filepath.Join(stage, ownerLock)
		if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
			continue
		}
		owner := flock.New(path)
		if dead, _ := owner.TryLock(); dead {
			_ = owner.Unlock()
			_ = dismantle(stage, dir)
		}
	}
}

// dismantle completes or undoes a half-done commit and removes the stage. If a
// file cannot be moved, the stage stays, so nothing is lost.
func dismantle(stage, dir string) error {
	var err error
	switch {
	case isFolder(filepath.Join(stage, leaving)):
		err = moveAllIn(filepath.Join(stage, leaving), dir)
	case isFolder(filepath.Join(stage, replaced)):
		err = moveAllIn(filepath.Join(stage, incoming), dir)
	}
	if err != nil {
		return err
	}
	return os.RemoveAll(stage)
}

func isFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}

// moveAllIn moves the files of from into dir, but replaces none.
func moveAllIn(from, dir string) error {
	if !isFolder(from) {
		return nil
	}
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	var names []string
	for _, e := range entries {
		if _, err := os.Lstat(filepath.Join(dir, e.Name())); errors.Is(err, fs.ErrNotExist) {
			names = append(names, e.Name())
		}
	}
	for _, name := range arrivalOrder(names) {
		if err := rename(filepath.Join(from, name), filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// arrivalOrder puts the .sbd last. It also leaves first, so a set that has its
// .sbd is whole.
func arrivalOrder(names []string) []string {
	rank := func(name string) int {
		if filepath.Ext(name) == extData {
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return rank(a) - rank(b) })
}

// rename is a variable so that tests can interrupt a commit at every step.
var rename = os.Rename
