package table

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/quadl/quadl/internal/derived"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// Range is a table: for each k from KFrom to KTo, the fundamental D from From to To whose sign fits k.
type Range struct {
	From, To      arith.Discriminant
	KFrom, KTo    arith.Weight
	Shard, Shards int   // the part to make, from 0, and the number of parts
	Memory        int64 // the most bytes for working arrays, or 0 for a share of job.Memory

	// Keep, if not nil, picks the D that get a row. It is called from several goroutines at once.
	Keep func(arith.Discriminant) bool
}

// Row is one line of a table.
type Row struct {
	D     arith.Discriminant
	K     arith.Weight
	Value *big.Rat
}

// A Batch holds consecutive rows. Several are filled at once, each by one goroutine.
type Batch interface {
	// Add takes a row whose value is valid only during the call, and reports whether to flush now.
	Add(row Row) (full bool)
	// Flush delivers the rows and forgets them. It is called in order, on the goroutine of Run.
	Flush() error
}

// Validate refuses a range that is reversed or beyond the limits.
func (r Range) Validate() error {
	for _, k := range [...]arith.Weight{r.KFrom, r.KTo} {
		if err := lvalue.ValidateWeight(k); err != nil {
			return err
		}
	}
	switch {
	case max(r.From.Abs(), r.To.Abs()) > arith.MaxDiscriminant.Abs():
		return fault.Input("the range from %d to %d is beyond the limit |D| ≤ 10^18", r.From, r.To)
	case r.From > r.To:
		return fault.Input("a table rises, and %d is above %d: give Range.From %d Range.To %d", r.From, r.To, r.To, r.From)
	case r.KFrom > r.KTo:
		return fault.Input("a range of k rises: give k from %d to %d", r.KTo, r.KFrom)
	case r.Shard < 0 || r.Shard >= r.Shards:
		return fault.Input("there is no shard %d of %d: they count from 0", r.Shard, r.Shards)
	}
	return nil
}

// A run is one table being made.
type run struct {
	derived.Request // with no Progress or Explain: they are not for single values
	limits          limits
	threads         int
	job             job.Job // with them
	meter           meter
	lanes           []lane
	pending         pending
	memory          memory
	refused         refusals
	keep            func(arith.Discriminant) bool
}

// Run delivers the rows in order. A value that the request cannot give, such as a residue of a
// fraction whose denominator is not invertible, is left out, and ends the table with a fault.Input.
func Run(request derived.Request, table Range, newBatch func() Batch) error {
	return newRun(request, defaultLimits(), newBatch).all(request.Context, table)
}

// Cost estimates Run on a valid range, without printing.
func Cost(request derived.Request, table Range) job.Cost {
	return job.Cost{Seconds: newRun(request, defaultLimits(), nil).estimate(table.part())}
}

func newRun(request derived.Request, limits limits, newBatch func() Batch) *run {
	r := &run{Request: request, limits: limits, job: request.Job}
	r.threads, r.meter.report, r.Job = r.Threads, r.job.Reach, r.Quiet()
	r.lanes = newLanes(r.threads, newBatch)
	return r
}

func (r *run) all(ctx context.Context, table Range) error {
	if err := table.Validate(); err != nil {
		return err
	}
	part := table.part()
	r.keep = table.Keep
	seconds := r.estimate(part)
	if err := r.Admit(job.Cost{Seconds: seconds}); err != nil {
		return fmt.Errorf("%w, or split it with Range.Shards", err)
	}
	r.meter.total = part.cost()
	r.say("estimate: %s on one thread; kernel: %v; threads: %d", job.Duration(seconds), r.Kernel, r.threads)
	for k := part.first.k; k <= part.last.k; k++ {
		if err := r.weight(ctx, part.span(k), k == part.first.k); err != nil {
			return err
		}
	}
	if err := r.flushPending(ctx); err != nil {
		return err
	}
	return r.refused.err()
}

// weight delivers one span. If it opens the table, its first piece may be cut short to show rows soon.
func (r *run) weight(ctx context.Context, rest span, opens bool) error {
	w := r.newFormula(rest.k)
	for !rest.empty() {
		p := r.nextPiece(w, rest, opens)
		if p.route != singly {
			if err := r.flushPending(ctx); err != nil {
				return err
			}
		}
		if p.route == sharedSums && w.coefficients == nil {
			if err := r.load(ctx, w); err != nil {
				return err
			}
			continue // the plan depends on the denominator, and on the coefficients being at hand
		}
		var err error
		switch r.describe(w, p); p.route {
		case singly:
			err = r.singly(ctx, p)
		case reducedForms:
			err = r.classNumbers(ctx, p.span)
		case sharedSums:
			err = r.shared(ctx, w, p.span)
		}
		if err != nil {
			return err
		}
		rest, opens = rest.after(p.width()), false
	}
	return ctx.Err()
}

func (r *run) say(format string, args ...any) {
	r.job.Explain(format, args...)
}

func (r *run) describe(w *formula, p piece) {
	if !r.job.Explains() || p.seconds == 0 {
		return
	}
	how := "a value at a time"
	switch {
	case p.route == reducedForms:
		how = "one walk over the reduced forms; each count is checked in the class group"
	case p.route == sharedSums && w.alone != 0:
		how = fmt.Sprintf("shared sums of the family %v, modulo %d alone; two values are checked in full", w.family, w.alone)
	case p.route == sharedSums:
		how = fmt.Sprintf("shared sums of the family %v, modulo %d primes; each value is checked by a spare prime and an Euler product",
			w.family, w.primeCount(p.high))
	}
	r.say("k = %d, D from %d to %d: %s", p.k, p.at(0), p.at(p.width()-1), how)
}

// A meter turns the cost of what is delivered into a fraction of the whole.
type meter struct {
	report      func(float64)
	done, total float64
}

// show reports that a fraction of some work, which is not yet counted, is done.
func (m *meter) show(cost, fraction float64) {
	if m.report != nil && m.total > 0 {
		m.report(min((m.done+cost*fraction)/m.total, 1))
	}
}

func (m *meter) count(cost float64) {
	m.done += cost
	m.show(0, 0)
}

// refusals is the rows that were left out.
type refusals struct {
	count int
	names []string // of the first few
	cause error    // of the first
}

func (f *refusals) add(row refusal) {
	if f.count++; f.count == 1 {
		f.cause = row.cause
	}
	if len(f.names) < 8 {
		f.names = append(f.names, fmt.Sprintf("(%d, %d)", row.d, row.k))
	}
}

func (f *refusals) err() error {
	switch {
	case f.count == 0:
		return nil
	case f.count == 1:
		return fmt.Errorf("the row (D, k) = %s was left out: %w", f.names[0], f.cause)
	case f.count > len(f.names):
		f.names = append(f.names, "…")
	}
	return fmt.Errorf("%d rows were left out, at (D, k) = %s; for the first, %w", f.count, strings.Join(f.names, ", "), f.cause)
}
