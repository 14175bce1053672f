package callback

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"
)

// mailbox is the link for MATLAB and for Windows, where an interpreter inherits
// no pipes: two plain files that both sides poll. A reply is [serial, message],
// and a request [serial of the reply before it, heartbeat, message]. The serial
// is written last.
type mailbox struct {
	codec
	requests, replies *os.File
	serial            float64
}

func newMailbox(cmd *exec.Cmd, dir string) (*mailbox, error) {
	prefix := filepath.Join(dir, "mailbox-")
	create := func(name string) (*os.File, error) {
		if err := os.WriteFile(prefix+name, make([]byte, 24), 0o600); err != nil {
			return nil, err
		}
		return os.OpenFile(prefix+name, os.O_RDWR, 0)
	}
	requests, errRequests := create("request")
	replies, errReplies := create("reply")
	m := &mailbox{requests: requests, replies: replies}
	if err := errors.Join(errRequests, errReplies); err != nil {
		m.close()
		return nil, err
	}
	cmd.Env = append(cmd.Env, "SPACAR_MAILBOX="+prefix)
	go m.beat()
	return m, nil
}

// beat tells the interpreter that this process lives, until the files close.
func (m *mailbox) beat() {
	for n := 1.0; ; n++ {
		if _, err := m.requests.WriteAt(appendDoubles(nil, n), 8); err != nil {
			return
		}
		time.Sleep(time.Second)
	}
}

func (m *mailbox) send(message []float64) error {
	if _, err := m.requests.WriteAt(m.encode(message), 16); err != nil {
		return err
	}
	_, err := m.requests.WriteAt(appendDoubles(nil, m.serial), 0)
	return err
}

func (m *mailbox) receive() ([]float64, error) {
	// Most replies come sooner than the shortest sleep.
	const spinFor = 2 * time.Millisecond
	var head [8]byte
	for start := time.Now(); ; {
		if _, err := m.replies.ReadAt(head[:], 0); err != nil {
			return nil, err
		}
		if doubleAt(head[:]) == m.serial+1 {
			break
		}
		if time.Since(start) > spinFor {
			time.Sleep(200 * time.Microsecond)
		}
		runtime.Gosched()
	}
	m.serial++
	at := int64(len(head))
	return m.decode(func(b []byte) error {
		n, err := m.replies.ReadAt(b, at)
		at += int64(n)
		return err
	})
}

func (m *mailbox) close() { closeAll(m.requests, m.replies) }
