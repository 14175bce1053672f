package solid

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"spacar/internal/disk"
	"spacar/internal/version"
)

const (
	// CacheVariable names the folder that keeps reductions, or is "off".
	CacheVariable = "SPACAR_CACHE"
	// revision must rise with each change to what a reduction gives.
	revision = 5
	// The folder is cut down to keptBytes, and the process keeps keptBodies.
	keptBytes  = 2 << 30
	keptBodies = 32
	extension  = ".solid"
)

type entry struct {
	sync.Mutex
	body *Body
}

var recent struct {
	sync.Mutex
	entries map[string]*entry
}

// Key returns the name of a reduction, from its request and the digests of its files.
func (r Request) Key(digests ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %d %q %#v", version.Number, revision, digests, r))
	return hex.EncodeToString(sum[:])
}

// Kept returns the body with a key, and calls reduce only if neither this process nor the cache folder has it.
// Goroutines and processes that ask for one key wait for each other. A folder that cannot be used only costs time.
func Kept(key string, reduce func() (*Body, error)) (_ *Body, err error) {
	e := entryOf(key)
	e.Lock()
	defer e.Unlock()
	if e.body == nil {
		e.body, err = keptIn(cacheFolder(), key, reduce)
	}
	return e.body, err
}

func entryOf(key string) *entry {
	recent.Lock()
	defer recent.Unlock()
	if recent.entries[key] == nil {
		// What is dropped is soon read back from the folder.
		if recent.entries == nil || len(recent.entries) == keptBodies {
			recent.entries = map[string]*entry{}
		}
		recent.entries[key] = new(entry)
	}
	return recent.entries[key]
}

// cacheFolder returns "" for none.
func cacheFolder() string {
	switch folder := os.Getenv(CacheVariable); folder {
	case "off":
		return ""
	case "":
		if base, err := os.UserCacheDir(); err == nil {
			return filepath.Join(base, "spacar")
		}
		return ""
	default:
		return folder
	}
}

func keptIn(folder, key string, reduce func() (*Body, error)) (*Body, error) {
	if folder == "" || os.MkdirAll(folder, 0o700) != nil {
		return reduce()
	}
	path := filepath.Join(folder, key+extension)
	if b := load(path, key); b != nil {
		return b, nil
	}
	unlock, _ := disk.Lock(path + ".lock")
	defer unlock()
	if b := load(path, key); b != nil {
		return b, nil
	}
	b, err := reduce()
	if err == nil {
		prune(folder)
		store(path, key, b)
	}
	return b, err
}

// seal ties contents to their key, so that neither a damaged file nor a renamed one is taken.
func seal(key string, contents []byte) []byte {
	h := sha256.New()
	h.Write([]byte(key))
	h.Write(contents)
	return h.Sum(nil)
}

// load returns nil unless the file is whole.
func load(path, key string) *Body {
	data, err := os.ReadFile(path)
	end, b := len(data)-sha256.Size, new(Body)
	if err != nil || end < 0 || !bytes.Equal(data[end:], seal(key, data[:end])) || gob.NewDecoder(bytes.NewReader(data[:end])).Decode(b) != nil {
		return nil
	}
	_ = os.Chtimes(path, time.Time{}, time.Now()) // at worst it is pruned sooner
	return b
}

func store(path, key string, b *Body) {
	var contents bytes.Buffer
	if gob.NewEncoder(&contents).Encode(b) != nil {
		return
	}
	contents.Write(seal(key, contents.Bytes()))
	partial := fmt.Sprintf("%s.%d", path, os.Getpid())
	if disk.WriteNew(partial, &contents) != nil || disk.Rename(partial, path) != nil {
		_ = disk.Remove(partial)
	}
}

// prune removes the reductions that were used longest ago, and what a crash has left.
func prune(folder string) {
	entries, _ := os.ReadDir(folder)
	var files []fs.FileInfo
	for _, entry := range entries {
		key, rest, ours := strings.Cut(entry.Name(), extension)
		info, err := entry.Info()
		switch {
		case !ours || len(key) != 2*sha256.Size || err != nil:
		case rest == "":
			files = append(files, info)
		case time.Since(info.ModTime()) > 24*time.Hour:
			_ = disk.Remove(filepath.Join(folder, info.Name()))
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for _, info := range files {
		if total += info.Size(); total > keptBytes {
			_ = disk.Remove(filepath.Join(folder, info.Name()))
		}
	}
}
