package callback

import (
	"bufio"
	"io"
	"os"
	"os/exec"
)

// pipes is the quick link: the interpreter inherits descriptors 3 and 4, which
// nothing that a user prints can reach.
type pipes struct {
	codec
	requests, replies *os.File
	inherited         []*os.File
	reader            *bufio.Reader
}

func newPipes(cmd *exec.Cmd) (*pipes, error) {
	in, requests, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	replies, out, err := os.Pipe()
	if err != nil {
		closeAll(in, requests)
		return nil, err
	}
	cmd.ExtraFiles = []*os.File{in, out}
	return &pipes{requests: requests, replies: replies, inherited: cmd.ExtraFiles, reader: bufio.NewReader(replies)}, nil
}

func (p *pipes) send(message []float64) error {
	_, err := p.requests.Write(p.encode(message))
	return err
}

func (p *pipes) receive() ([]float64, error) {
	return p.decode(func(b []byte) error {
		_, err := io.ReadFull(p.reader, b)
		return err
	})
}

func (p *pipes) close() {
	closeAll(p.requests, p.replies)
	closeAll(p.inherited...)
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}
