package provenance

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"spacar/internal/disk"
	"spacar/internal/text"
)

// MaxPartBytes is the limit on the size of a Part.
const MaxPartBytes = 512 << 20

// A Part is a mesh or a matrix that the model names. It is too large to copy, so results keep its Digest.
type Part struct{ Name, Digest string }

// CopyPart writes a file to w, and returns its digest. Its errors leave out the path.
func CopyPart(w io.Writer, path string) (digest string, err error) {
	defer func() {
		if plain, ok := errors.AsType[*fs.PathError](err); ok {
			err = plain.Err
		}
	}()
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return "", errors.New("there is no such file")
	case err != nil:
		return "", err
	case !disk.IsOrdinary(info):
		return "", errors.New("it is no ordinary file")
	case info.Size() > MaxPartBytes:
		return "", fmt.Errorf("it is larger than the limit of %d MiB", MaxPartBytes>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(io.MultiWriter(w, sum), io.LimitReader(file, MaxPartBytes))
	return hex.EncodeToString(sum.Sum(nil)), err
}

func (in *Input) changedParts() (warnings []string) {
	for _, part := range in.Parts {
		name := text.Quote(filepath.Base(TablePath(in.File, part.Name)))
		if now, err := CopyPart(io.Discard, TablePath(in.File, part.Name)); err != nil {
			warnings = append(warnings, fmt.Sprintf("%s cannot be compared with what ran: %v", name, err))
		} else if now != part.Digest {
			warnings = append(warnings, name+" has changed since the run: this shows what ran; run the model again to see the change")
		}
	}
	return warnings
}
