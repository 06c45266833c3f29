// Package serve offers the Go API to another process: JSON requests in, JSON replies out, a line
// each. The Python, Sage and GP packages are its clients, and docs/serve.md is the protocol.
//
// A small value takes less time than waking a thread. So the goroutine that reads a request also
// answers it, and another takes over the reading only if the answer is slow.
package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
)

const (
	// protocol changes only when a client of the last one would break.
	protocol        = 1
	maxRequestBytes = 1 << 20
	maxRunning      = 64               // further requests stay unread until one ends
	slowAnswer      = time.Millisecond // after this long, the next request is read
)

type server struct {
	ctx       context.Context
	stop      context.CancelCauseFunc
	evaluator *quadl.Evaluator
	version   string

	in         *bufio.Reader // used by one goroutine at a time
	inputEnded chan struct{}
	running    chan struct{} // holds a token for each call that is not waiting for its client
	unanswered sync.WaitGroup

	writing sync.Mutex
	out     *bufio.Writer

	mu    sync.Mutex
	calls map[string]*call // by id, until the last reply
}

// Run answers the requests of in until it has ended and all are answered. It returns at once,
// without waiting for a blocked read, if ctx is cancelled or either stream fails.
func Run(ctx context.Context, evaluator *quadl.Evaluator, version string, in io.Reader, out io.Writer) error {
	s := &server{
		evaluator: evaluator, version: version, in: bufio.NewReaderSize(in, maxRequestBytes+1), out: bufio.NewWriter(out),
		inputEnded: make(chan struct{}), running: make(chan struct{}, maxRunning), calls: map[string]*call{},
	}
	s.ctx, s.stop = context.WithCancelCause(ctx)
	go s.read()
	<-s.ctx.Done()
	if err := context.Cause(s.ctx); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// read serves requests until one is slow, which starts another read.
func (s *server) read() {
	for s.ctx.Err() == nil {
		line, err := s.readLine()
		if errors.Is(err, fault.ErrInput) {
			s.reply(noID, "error", failure(err))
			continue
		}
		if err != nil {
			close(s.inputEnded)
			s.unanswered.Wait()
			s.stop(err)
			return
		}
		if c := s.accept(line); c != nil {
			s.running <- struct{}{}
			relief := time.AfterFunc(slowAnswer, s.read)
			c.answer()
			<-s.running
			s.unanswered.Done()
			if !relief.Stop() {
				return
			}
		}
	}
}

// readLine skips a line that is too long, and gives a fault.ErrInput for it.
func (s *server) readLine() ([]byte, error) {
	line, err := s.in.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = s.in.ReadSlice('\n')
		}
		return nil, fault.Input("a request may have %d bytes at most: split it", maxRequestBytes)
	}
	if errors.Is(err, io.EOF) && len(line) > 0 {
		return line, nil
	}
	return line, err
}

// accept returns the call that a line starts, if any. It deals with every other line itself.
func (s *server) accept(line []byte) *call {
	r, err := parseRequest(line)
	if r == nil {
		if err != nil {
			s.reply(noID, "error", failure(err))
		}
		return nil
	}
	s.mu.Lock()
	earlier := s.calls[string(r.ID)]
	s.mu.Unlock()
	switch steers := r.Op == "cancel" || r.Op == "more"; {
	case steers && earlier == nil: // its last reply is on the way
	case r.Op == "cancel":
		earlier.cancel()
	case r.Op == "more":
		earlier.widen()
	case earlier != nil:
		s.reply(noID, "error", failure(fault.Input("the id %s belongs to a request that is still running: choose another", r.ID)))
	default:
		return s.newCall(r, err)
	}
	return nil
}

func (s *server) reply(id value, key string, content ...value) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.ctx.Err() != nil {
		return
	}
	if err := writeReply(s.out, id, key, content...); err != nil {
		s.stop(fmt.Errorf("cannot write a reply: %w", err))
	}
}
