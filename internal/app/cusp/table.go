package cusp

import (
	"cmp"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
	"github.com/quadl/quadl/internal/value"
)

// A selection says which n of a range have a row.
type selection int

const (
	every       selection = iota // even those that are not admissible
	fundamental                  // the |D|; the range is one of D
	squarefree                   // those that are admissible, which are the odd |D|
)

// classes holds every admissible n of the selection. With n it holds 9n, so the relations of T_3 apply.
func (s *space) classes(rows selection) (classes sums.Classes) {
	for n := range uint64(16) {
		if s.admissible(n) && (rows == every || s.discriminant(n).FundamentalAtTwo() && (rows == fundamental || n%2 == 1)) {
			classes |= 1 << n
		}
	}
	return classes
}

// A Batch holds consecutive rows. Several are filled at once, each by one goroutine.
type Batch[T any] interface {
	// Add takes the result at n, or at D for Central. The result is valid only during the call.
	Add(argument int64, result T)
	// Flush delivers the rows and forgets them. It is called in order, on the goroutine of Table.
	Flush() error
}

// Table delivers a view's results over a range of one weight, in order. The range is one of n, each of
// which has a row; for Central it is one of D, and has the rows of a table of L.
func Table[T any](r value.Request, over table.Range, view View[T], newBatch func() Batch[T]) error {
	return tableBy("", r, over, view, newBatch)
}

// tableBy is Table by the given route, if that is named. Only tests name one.
func tableBy[T any](only route.Name, r value.Request, over table.Range, view View[T], newBatch func() Batch[T]) error {
	l, err := newListing(r, over, view.rows)
	if err != nil {
		return err
	}
	plan, err := view.plan(r, l.space, float64(l.mostBits(l.span.High)))
	if err != nil {
		return err
	}
	l.only, l.view = only, plan.viewCost
	cost, err := l.admit(over.Budget())
	if err != nil {
		return err
	}
	opening := plan.once.Seconds / cost.Seconds
	newConverter, err := plan.open(l.Part(opening))
	if err != nil {
		return err
	}
	zero, err := newConverter()(0, l.known[0])
	if err != nil {
		return err
	}
	l.newSink = func() sink { return &converting[T]{newBatch(), newConverter(), zero, l.span} }
	if view.rows == every && over.From == 0 && over.Shard == 0 { // a span starts at 1
		first := l.newSink()
		first.addZero(0)
		if err := l.Deliver(first.Flush); err != nil {
			return err
		}
	}
	return l.run(l.Part(1 - opening))
}

func newListing(r value.Request, over table.Range, rows selection) (*listing, error) {
	if over.KFrom != over.KTo {
		return nil, fault.Input("a table of cusp forms has one weight, not k from %d to %d", over.KFrom, over.KTo)
	}
	s, err := spaceFor(r, over.KFrom)
	if err != nil {
		return nil, err
	}
	if rows != fundamental { // n rises as D does at an even weight
		over.KFrom, over.KTo = 2, 2
		err = cmp.Or(validateIndex(int64(over.From)), validateIndex(int64(over.To)))
	}
	if err = cmp.Or(err, table.Validate(r, over)); err != nil {
		return nil, err
	}
	return &listing{Job: r.Job, space: s, doubleCheck: r.DoubleCheck, rows: rows, classes: s.classes(rows), span: over.Span()}, nil
}

// A sink is a Batch that takes e(n).
type sink interface {
	add(n uint64, e row) error
	addZero(n uint64)
	Flush() error
}

type converting[T any] struct {
	Batch[T]
	convert converter[T]
	zero    T // the result where e(n) = 0, which all sinks share
	span    route.Span
}

func (c *converting[T]) addZero(n uint64) { c.Add(int64(n), c.zero) }

func (c *converting[T]) add(n uint64, e row) error {
	result, err := c.convert(n, e)
	if err == nil {
		c.Add(int64(c.span.Discriminant(n)), result)
	}
	return err
}

// selects reports whether n has a row. The pieces use a sieve instead.
func (l *listing) selects(n uint64) bool {
	return l.rows == every || l.classes.Has(n) && l.discriminant(n).IsFundamental()
}

// singly delivers a span a value at a time.
func (l *listing) singly(j job.Job, rest route.Span) error {
	j.Explain("n from %d to %d: a value at a time; each is found and checked as by a single query", rest.Low, rest.High)
	seconds := l.singleCost(j, rest.High, l.doubleCheck).Seconds
	if seconds > heavySeconds {
		return l.inOrder(j, 1, rest, 1, l.fillSingly)
	}
	return l.inOrder(j, j.Threads, rest, l.grain(seconds), l.fillSingly)
}

func (l *listing) fillSingly(j job.Job, _ int, part route.Span, to sink) error {
	for i := range part.Width() {
		n := part.At(i).Abs()
		if !l.selects(n) {
			continue
		}
		e, err := l.at(j, n, l.doubleCheck)
		if err == nil {
			err = to.add(n, e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
