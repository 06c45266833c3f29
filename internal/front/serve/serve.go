// Package serve offers the catalog to another process: JSON requests in, JSON replies out, a line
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

	"golang.org/x/sync/semaphore"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/wire"
)

const (
	// protocol changes only when a client of the last one would break.
	protocol        = 1
	maxRequestBytes = 1 << 20
	maxRunning      = 64 // further requests wait for their turn
	// Requests that wait are held, so that a cancel behind them is read. Beyond so many bytes, with
	// waitingBytes more for each, the rest of the input stays unread.
	maxWaitingBytes, waitingBytes = 64 << 20, 4 << 10
	slowAnswer                    = time.Millisecond // after this long, the next request is read
)

type server struct {
	ctx       context.Context
	stop      context.CancelCauseFunc
	evaluator *quadl.Evaluator
	version   string

	in         *bufio.Reader // used by one goroutine at a time
	inputEnded chan struct{}
	turns      chan struct{}       // holds a token for each call that runs
	waiting    *semaphore.Weighted // the bytes of the calls that wait to start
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
		inputEnded: make(chan struct{}), turns: make(chan struct{}, maxRunning), waiting: semaphore.NewWeighted(maxWaitingBytes),
		calls: map[string]*call{},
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
			s.reply(noID, "error", failure(err).Value())
			continue
		}
		if err != nil {
			close(s.inputEnded)
			s.unanswered.Wait()
			s.stop(err)
			return
		}
		c := s.accept(line)
		if c == nil {
			continue
		}
		select {
		case s.turns <- struct{}{}:
			c.hasTurn = true
			relief := time.AfterFunc(slowAnswer, s.read)
			c.answer()
			if !relief.Stop() {
				return
			}
		default:
			s.queue(c, int64(len(line))+waitingBytes)
		}
	}
}

// queue answers a call of so many bytes when it has its turn, or as soon as it is cancelled.
func (s *server) queue(c *call, bytes int64) {
	if s.waiting.Acquire(s.ctx, bytes) != nil {
		return // the server has stopped
	}
	go func() {
		c.awaitTurn()
		s.waiting.Release(bytes)
		c.answer()
	}()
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
			s.reply(noID, "error", failure(err).Value())
		}
		return nil
	}
	s.mu.Lock()
	earlier := s.calls[string(r.ID)]
	s.mu.Unlock()
	steers := r.Op == "cancel" || r.Op == "more"
	switch {
	case steers && earlier == nil: // its last reply is on the way
	case r.Op == "cancel":
		earlier.cancel()
	case r.Op == "more":
		earlier.widen()
	case earlier != nil:
		s.reply(noID, "error", failure(fault.Input("the id %s belongs to a request that is still running: choose another", r.ID)).Value())
	default:
		return s.newCall(r, err)
	}
	return nil
}

func (s *server) reply(id wire.Value, key string, content ...wire.Value) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if s.ctx.Err() != nil {
		return
	}
	if err := writeReply(s.out, id, key, content...); err != nil {
		s.stop(fmt.Errorf("cannot write a reply: %w", err))
	}
}
