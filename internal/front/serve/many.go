package serve

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
)

// many applies the op that is its first argument to each list of arguments that follows. The
// results are its rows, in order. It ends with the first error, after the rows before it.
func many(c *call, opts quadl.Options, values []value) (value, error) {
	var name string
	if len(values) == 0 || json.Unmarshal(values[0], &name) != nil {
		return nil, fault.Input(`many takes an op and then a list of args for each value, as in ["L",[5,2],[-23,3]]`)
	}
	op, found := operations[name]
	if !found || op.streams {
		return nil, fault.Input("many needs an op that has one result, such as L, and not %.40q", name)
	}
	items, threads := values[1:], job.Threads(opts.Threads)
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	out := &inOrder{call: c, abandon: cancel, outcomes: make([]outcome, len(items)), progress: opts.Progress}
	err := job.For(ctx, threads, len(items), func(_, i int) error {
		var args []value
		if json.Unmarshal(items[i], &args) != nil {
			return out.put(i, nil, fault.Input("expected a list of args, but got %.40s", items[i]))
		}
		own := opts
		own.Threads = max(1, threads/(len(items)-i)) // whole values divide best among threads
		if opts.Progress != nil {
			own.Progress = func(fraction float64) { out.reach(i, fraction) }
		}
		result, err := op.apply(ctx, name, c, own, args)
		if errors.Is(err, quadl.ErrTooLong) && own.Threads < threads { // a refusal must not depend on the place in the list
			own.Threads = threads
			result, err = op.apply(ctx, name, c, own, args)
		}
		if err != nil {
			err = fmt.Errorf("%s%.80s: %w", name, items[i], err)
		}
		return out.put(i, result, err)
	})
	return null, cmp.Or(out.err, err)
}

type outcome struct {
	row value // nil while it is unknown
	err error
}

// inOrder writes rows in the order of their places, whatever order they come in.
type inOrder struct {
	*call
	abandon  func()                 // stops the work on later places
	progress func(fraction float64) // may be nil

	mu       sync.Mutex
	outcomes []outcome
	next     int   // the first place not written
	err      error // why it never will be
}

// put fills a place. An error means that no later place need be started.
func (o *inOrder) put(place int, row value, err error) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.outcomes[place] = outcome{row, err}
	for ; o.next < len(o.outcomes) && o.err == nil; o.next++ {
		next := o.outcomes[o.next]
		if o.err = next.err; next.row == nil || o.err != nil {
			break
		}
		o.err, o.outcomes[o.next] = o.writeRow(next.row), outcome{}
	}
	if o.err != nil {
		o.abandon()
	}
	return cmp.Or(err, o.err)
}

// reach reports the progress of a place, if the rows wait for that one.
func (o *inOrder) reach(place int, fraction float64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if place == o.next {
		o.progress((float64(place) + fraction) / float64(len(o.outcomes)))
	}
}
