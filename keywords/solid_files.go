package keywords

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"spacar/internal/provenance"
	"spacar/internal/solid"
	"spacar/internal/solid/gmsh"
	"spacar/internal/solid/matrixfile"
	"spacar/internal/text"
)

// partDigests holds each file's digest by its path, so that all models of a file have the same parts.
type partDigests struct {
	mutex  sync.Mutex
	byPath map[string]string
}

func (d *partDigests) get(path string) (digest string, err error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if digest = d.byPath[path]; digest == "" {
		if digest, err = provenance.CopyPart(io.Discard, path); err == nil {
			d.byPath[path] = digest
		}
	}
	return digest, err
}

// partFile is one that a solid is made of.
type partFile struct {
	provenance.Part
	path string
}

func (f partFile) blame(err error) error {
	if _, placed := errors.AsType[*solid.AttachError](err); err == nil || placed {
		return err
	}
	return fmt.Errorf("%s: %w", text.Quote(f.Name), err)
}

// parsePart refuses contents other than those of the digest, under which the result is kept.
func parsePart[T any](f partFile, parse func(data []byte) (T, error)) (parsed T, _ error) {
	var data bytes.Buffer
	digest, err := provenance.CopyPart(&data, f.path)
	if err == nil && digest != f.Digest {
		err = errors.New("it has changed since the run started: run the model again")
	}
	if err == nil {
		parsed, err = parse(data.Bytes())
	}
	return parsed, f.blame(err)
}

// reduce returns a part's body, and lists its files as read.
func (r *reader) reduce(p *part, request solid.Request) (*solid.Body, error) {
	files, digests := make([]partFile, len(p.files)), []string{p.keyword}
	for i, name := range p.files {
		f := partFile{provenance.Part{Name: name}, provenance.TablePath(r.file.origin.File, name)}
		var err error
		if f.Digest, err = r.file.digests.get(f.path); err != nil {
			return nil, f.blame(err)
		}
		if files[i], digests = f, append(digests, f.Digest); !slices.Contains(r.partFiles, f) {
			r.partFiles = append(r.partFiles, f)
		}
	}
	reduce := [...]func([]partFile, solid.Request) (*solid.Body, error){fromMesh: reduceMesh, fromReduced: takeReduced, fromCalculiX: reduceCalculiX}[p.from]
	return solid.Kept(request.Key(digests...), func() (*solid.Body, error) { return reduce(files, request) })
}

func reduceMesh(files []partFile, request solid.Request) (*solid.Body, error) {
	mesh, err := parsePart(files[0], gmsh.Read)
	if err != nil {
		return nil, err
	}
	body, err := solid.Reduce(mesh, request)
	return body, files[0].blame(err)
}

func takeReduced(files []partFile, request solid.Request) (_ *solid.Body, err error) {
	var matrices [2]*mat.Dense
	for i, name := range [2]string{"K", "M"} {
		if matrices[i], err = parsePart(files[i], func(data []byte) (*mat.Dense, error) { return matrixfile.Read(data, name) }); err != nil {
			return nil, err
		}
	}
	if mat.Equal(matrices[0], matrices[1]) {
		return nil, errors.New("its mass is the same matrix as its stiffness: name a file for each")
	}
	return solid.Given(matrices[0], matrices[1], request.Attachments)
}

func reduceCalculiX(files []partFile, request solid.Request) (_ *solid.Body, err error) {
	var in solid.Assembled
	if in.Deck, err = parsePart(files[0], matrixfile.ReadDeck); err != nil {
		return nil, err
	}
	if in.Unknowns, err = parsePart(files[1], matrixfile.ReadUnknowns); err != nil {
		return nil, err
	}
	triangle := func(data []byte) ([]matrixfile.Entry, error) { return matrixfile.ReadTriangle(data, len(in.Unknowns)) }
	if in.Stiffness, err = parsePart(files[2], triangle); err != nil {
		return nil, err
	}
	if in.Mass, err = parsePart(files[3], triangle); err != nil {
		return nil, err
	}
	return solid.ReduceAssembled(in, request)
}
