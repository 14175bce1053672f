// Package vtk writes a run as VTK PolyData files, for ParaView.
package vtk

import (
	"context"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"spacar/internal/disk"
	"spacar/internal/inelastic"
	"spacar/output"
	"spacar/output/view/internal/results"
	"spacar/output/view/internal/scene"
	"spacar/stress"
)

const (
	seriesFile = "states.pvd"
	modesFile  = "modes.vtp"
)

// surface is the mesh of the elements, without the symbols.
type surface struct {
	*scene.Scene
	rest []r3.Vec
	// cells is the XML of the faces, which no state changes.
	cells string
	faces int
}

// Write fills dir with a file for each of about limit states, the series that
// lists them, and the modes. It returns the paths to open in ParaView.
func Write(ctx context.Context, run *results.Run, theory stress.Options, dir string, limit int) ([]string, error) {
	s, recovery, states := newSurface(scene.New(run.Model)), run.Recovery(theory), run.Sample(limit)
	if len(states) < run.States {
		run.Warn("the series holds %d of the %d states; --states asks for more", len(states), run.States)
	}
	if s.Boxed {
		run.Warn(scene.BoxedWarning)
	}
	if recovery != nil {
		run.WarnOfDoubts(recovery)
	}
	vibration, buckling, err := run.Modes()
	if err != nil {
		return nil, err
	}
	var (
		series  strings.Builder
		written []string
		state   stress.State
	)
	for _, number := range states {
		if state, err = run.State(number); err != nil {
			return nil, err
		}
		points := s.Place(s.MotionOf(state))
		arrays := s.difference("displacement", points, s.rest)
		if recovery != nil {
			arrays += array("von_mises", "Float64", 1, s.VonMises(recovery.Field(state))[:len(s.rest)])
		}
		if run.CanYield() {
			stresses, strains := s.BySection(state.Inelastic)
			arrays += array("section_von_mises", "Float64", 1, stresses[:len(s.rest)]) + array("plastic_strain", "Float64", 1, strains[:len(s.rest)])
			if recovery != nil && slices.ContainsFunc(state.Inelastic, func(own *inelastic.Element) bool { return own != nil }) {
				run.Warn("von_mises is NaN in a beam that has yielded, or has residual stress or heat; section_von_mises holds the highest of each section there")
			}
		}
		fields := field("time", run.Time(number))
		if run.States > 1 && !run.Timed() {
			fields = field("load_factor", run.Load(number))
		}
		name := fmt.Sprintf("state_%06d.vtp", number+1)
		if err := s.write(ctx, filepath.Join(dir, name), points, arrays, fields); err != nil {
			return nil, err
		}
		written = append(written, name)
		fmt.Fprintf(&series, "<DataSet timestep=\"%v\" file=\"%s\"/>\n", run.Abscissa(number), name)
	}
	paths := []string{filepath.Join(dir, seriesFile)}
	if err := writeXML(paths[0], "Collection", series.String()); err != nil {
		return nil, err
	}
	if len(vibration)+len(buckling) > 0 {
		paths, written = append(paths, filepath.Join(dir, modesFile)), append(written, modesFile)
		if err := s.writeModes(ctx, paths[1], state.X, vibration, buckling); err != nil {
			return nil, err
		}
	}
	return paths, removeEarlier(dir, written)
}

func newSurface(s *scene.Scene) *surface {
	var connectivity, ends, elements []int32
	count := 0
	for _, part := range s.Parts {
		if part.Element == 0 {
			break // the symbols come last
		}
		count = part.End
		for _, face := range part.Faces {
			for _, v := range face {
				connectivity = append(connectivity, int32(v))
			}
			ends, elements = append(ends, int32(len(connectivity))), append(elements, int32(part.Element))
		}
	}
	cells := "<CellData>\n" + array("element", "Int32", 1, elements) + "</CellData>\n<Polys>\n" +
		array("connectivity", "Int32", 1, connectivity) + array("offsets", "Int32", 1, ends) + "</Polys>\n"
	return &surface{s, s.Place()[:count], cells, len(ends)}
}

func (s *surface) writeModes(ctx context.Context, path string, x []float64, vibration, buckling []results.Mode) error {
	state := s.Motion(x)
	var arrays, fields string
	for _, set := range []struct {
		name, value string
		modes       []results.Mode
	}{{"vibration", "frequency", vibration}, {"buckling", "buckling_factor", buckling}} {
		var values []float64
		for _, mode := range set.modes {
			arrays += vectors(fmt.Sprintf("%s_%d", set.name, mode.Number), s.Sway(state, s.Mode(x, mode.Shape))[:len(s.rest)])
			values = append(values, mode.Value)
		}
		if len(values) > 0 {
			fields += field(set.value, values...)
		}
	}
	return s.write(ctx, path, s.Place(state), arrays, fields)
}

func (s *surface) write(ctx context.Context, path string, points []r3.Vec, arrays, fields string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return writeXML(path, "PolyData", fmt.Sprintf(
		"<FieldData>\n%s</FieldData>\n<Piece NumberOfPoints=\"%d\" NumberOfPolys=\"%d\">\n<PointData>\n%s</PointData>\n<Points>\n%s</Points>\n%s</Piece>\n",
		fields, len(s.rest), s.faces, arrays, vectors("points", points[:len(s.rest)]), s.cells))
}

func (s *surface) difference(name string, to, from []r3.Vec) string {
	moves := make([]r3.Vec, len(s.rest))
	for i := range moves {
		moves[i] = r3.Sub(to[i], from[i])
	}
	return vectors(name, moves)
}

func writeXML(path, kind, content string) error {
	err := output.WriteFile(path, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "<?xml version=\"1.0\"?>\n<VTKFile type=\"%[1]s\" version=\"0.1\" byte_order=\"LittleEndian\">\n<%[1]s>\n%[2]s</%[1]s>\n</VTKFile>\n", kind, content)
		return err
	})
	if err != nil {
		return output.WriteError{Err: err}
	}
	return nil
}

func field(name string, values ...float64) string { return array(name, "Float64", 1, values) }

func vectors(name string, values []r3.Vec) string {
	flat := make([]float64, 0, 3*len(values))
	for _, v := range values {
		flat = append(flat, v.X, v.Y, v.Z)
	}
	return array(name, "Float64", 3, flat)
}

// array returns a DataArray: in base64, the count of bytes and then the bytes.
func array[T int32 | float64](name, kind string, components int, values []T) string {
	data := binary.LittleEndian.AppendUint32(nil, uint32(binary.Size(values)))
	data, _ = binary.Append(data, binary.LittleEndian, values) // cannot fail for numbers
	return fmt.Sprintf("<DataArray Name=\"%s\" type=\"%s\" NumberOfComponents=\"%d\" NumberOfTuples=\"%d\" format=\"binary\">%s</DataArray>\n",
		name, kind, components, len(values)/components, base64.StdEncoding.EncodeToString(data))
}

// removeEarlier removes the files of an earlier export that this one has not replaced.
func removeEarlier(dir string, written []string) error {
	ours := regexp.MustCompile(`^(state_\d{6,}|modes)\.vtp$`)
	slices.Sort(written)
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if _, fresh := slices.BinarySearch(written, entry.Name()); err == nil && !fresh && ours.MatchString(entry.Name()) {
			err = disk.Remove(filepath.Join(dir, entry.Name()))
		}
	}
	if err != nil {
		return output.WriteError{Err: err}
	}
	return nil
}
