package serve

import (
	"cmp"
	"context"
	"math"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/wire"
)

const (
	tickInterval = 200 * time.Millisecond // between reports of progress
	rowsDelay    = 20 * time.Millisecond  // the longest that a row waits for later ones
	rowsBytes    = 64 << 10               // so many are sent at once
)

// A call is a request that is being answered.
type call struct {
	*server
	*request
	malformed error
	options   options
	ctx       context.Context
	cancel    context.CancelFunc
	window    chan struct{} // holds a token for each reply of rows that the client has yet to take; nil for no limit
	fraction  atomic.Uint64 // the bits of a float64

	noting   sync.Mutex // keeps progress before the last reply
	answered bool

	paused  atomic.Bool // it waits for its client
	sending sync.Mutex
	hasTurn bool   // it holds one of the server's turns
	rows    []byte // not yet sent, each followed by a comma
}

func (s *server) newCall(r *request, malformed error) *call {
	c := &call{server: s, request: r, malformed: malformed}
	c.ctx, c.cancel = context.WithCancel(s.ctx)
	if r.Window > 0 {
		c.window = make(chan struct{}, r.Window)
	}
	s.unanswered.Add(1)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.calls[string(r.ID)] = c
	return c
}

// answer sends all the replies. The last is a result or an error.
func (c *call) answer() {
	defer c.unanswered.Done()
	defer c.cancel()
	result, err := c.compute()
	c.sending.Lock()
	if unsent := c.sendRows(); err == nil {
		err = unsent
	}
	c.rows = nil
	c.endTurn()
	c.sending.Unlock()
	c.noting.Lock()
	c.answered = true
	c.noting.Unlock()
	c.mu.Lock()
	delete(c.calls, string(c.ID))
	c.mu.Unlock()
	if err != nil {
		c.reply(c.ID, "error", failure(err).Value())
	} else {
		c.reply(c.ID, "result", result)
	}
}

func (c *call) compute() (result wire.Value, err error) {
	if err := cmp.Or(c.malformed, c.ctx.Err()); err != nil {
		return nil, err
	}
	if c.options, err = readOptions(c.Options); err != nil {
		return nil, err
	}
	k := catalog.Call{Ctx: c.ctx, Evaluator: c.evaluator, Settings: c.options.Settings, Out: c, Note: func(string) {}}
	if c.options.explain {
		k.Explain = func(line string) { c.reply(c.ID, "explain", wire.Text(respell(line))) }
		k.Note = k.Explain
	}
	if c.options.notes {
		k.Note = func(line string) { c.reply(c.ID, "note", wire.Text(respell(line))) }
	}
	if c.options.progress {
		k.Progress = func(fraction float64) { c.fraction.Store(math.Float64bits(fraction)) }
		defer time.AfterFunc(tickInterval, c.tick).Stop()
	}
	if stream := streams[c.Op]; stream != nil {
		if err := k.Validate(); err != nil { // or each row would be refused for it
			return nil, err
		}
		return wire.Null, stream(c, k, c.Args)
	}
	op, err := findOperation(c.Op, c.options)
	switch {
	case err != nil:
		return nil, err
	case op == nil:
		return nil, unknownOperation(c.Op)
	case c.options.skipRefused:
		return nil, fault.Input("options.skip_refused applies to an op that sends rows, and %s has one result: drop it", c.Op)
	}
	return op(c, k, c.Args)
}

// awaitTurn waits until the call may run, or is cancelled.
func (c *call) awaitTurn() {
	select {
	case c.turns <- struct{}{}:
		c.hasTurn = true
	case <-c.ctx.Done():
	}
}

func (c *call) endTurn() {
	if c.hasTurn {
		c.hasTurn = false
		<-c.turns
	}
}

// tick reports the progress until the call is answered.
func (c *call) tick() {
	c.noting.Lock()
	defer c.noting.Unlock()
	if c.answered {
		return
	}
	if !c.paused.Load() {
		c.reply(c.ID, "progress", strconv.AppendFloat(nil, math.Float64frombits(c.fraction.Load()), 'f', 6, 64))
	}
	time.AfterFunc(tickInterval, c.tick)
}

// Write queues whole rows, each followed by a comma. It blocks while the client is behind.
func (c *call) Write(rows []byte) (int, error) {
	c.sending.Lock()
	defer c.sending.Unlock()
	first := len(c.rows) == 0 && len(rows) > 0
	c.rows = append(c.rows, rows...)
	if len(c.rows) >= rowsBytes {
		return len(rows), c.sendRows()
	}
	if first {
		time.AfterFunc(rowsDelay, func() {
			c.sending.Lock()
			defer c.sending.Unlock()
			_ = c.sendRows() // it keeps the rows if it fails, and so fails again at the end
		})
	}
	return len(rows), c.ctx.Err()
}

// sendRows sends the queued rows once the window has room. The caller holds c.sending.
func (c *call) sendRows() error {
	if len(c.rows) == 0 {
		return nil
	}
	if c.window != nil && c.ctx.Err() == nil {
		c.paused.Store(true)
		c.endTurn() // paused streams must not keep other requests from running
		select {
		case c.window <- struct{}{}:
		case <-c.inputEnded:
		case <-c.ctx.Done():
		}
		c.awaitTurn()
		c.paused.Store(false)
	}
	if err := c.ctx.Err(); err != nil {
		return err
	}
	c.reply(c.ID, "rows", wire.Value("["), c.rows[:len(c.rows)-1], wire.Value("]"))
	c.rows = c.rows[:0]
	return nil
}

// widen notes that the client has taken one reply of rows.
func (c *call) widen() {
	select {
	case <-c.window:
	default:
	}
}
