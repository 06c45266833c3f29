package table

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
	"github.com/quadl/quadl/internal/value"
)

// A Function is what a table lists.
type Function int

// The functions.
const (
	LValues Function = iota // L(χ_D, 1−k)
	Zeta                    // ζ_K(1−k) = ζ(1−k)·L(χ_D, 1−k), for K = Q(√D)
	Cohen                   // H(k, n), for every n ≥ 0 of the range; D stands for n
)

// Range is a table: for each k from KFrom to KTo, the fundamental D from From to To whose sign fits k.
type Range struct {
	Of            Function
	From, To      arith.Discriminant
	KFrom, KTo    arith.Weight
	Shard, Shards int   // the part to make, from 0, and the number of parts
	Memory        int64 // the most bytes for working arrays, or 0 for a share of job.Memory

	// MayRound lets a row come rounded to the request's Digits, wherever that is cheaper than its exact value.
	MayRound bool

	// Keep, if not nil, picks the D that get a row. It is called from several goroutines at once.
	Keep func(arith.Discriminant) bool
	// LeftOut, if not nil, is told of each row that has no value, in order, on the goroutine of Run.
	LeftOut func(row Row, cause error)
}

// Row is one line of a table.
type Row struct {
	D       arith.Discriminant
	K       arith.Weight
	Value   *big.Rat
	Rounded *decimal.Decimal // stands in for a Value that is nil; see Range.MayRound
}

// A Batch holds consecutive rows. Several are filled at once, each by one goroutine.
type Batch interface {
	// Add takes a row whose value is valid only during the call, and reports whether to flush now.
	Add(row Row) (full bool)
	// Flush delivers the rows and forgets them. It is called in order, on the goroutine of Run.
	Flush() error
}

// BatchBytes is about what a full Batch may hold, beside its last row.
const BatchBytes = 1 << 20

// Validate refuses a range that is reversed or beyond the limits.
func Validate(request value.Request, r Range) error {
	for _, k := range [...]arith.Weight{r.KFrom, r.KTo} {
		if err := r.validateWeight(request, k); err != nil {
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
	case r.Of == Cohen && r.From < 0:
		_, _, err := value.CohenIndex(r.KFrom, int64(r.From)) // which says why not
		return err
	case r.weightsWithRows() > arith.MaxWeight+1:
		return fault.Input("a table has rows for at most 10^6 values of k: cut the range from %d to %d into several", r.KFrom, r.KTo)
	case r.Shard < 0 || r.Shard >= r.Shards:
		return fault.Input("there is no shard %d of %d: they count from 0", r.Shard, r.Shards)
	case r.Memory != 0 && r.Memory < minMemory:
		return fault.Input("Range.Memory is %d bytes, and a table needs at least %s", r.Memory, job.Size(minMemory))
	}
	return nil
}

// weightsWithRows counts the k of the range, or every other k if only one parity has rows. It is
// exact only where that matters, above the limit.
func (r Range) weightsWithRows() arith.Weight {
	count := r.KTo - r.KFrom + 1
	if r.Of == Cohen || count <= arith.MaxWeight {
		return count
	}
	positive, _ := r.span(0).Census()
	negative, _ := r.span(1).Census()
	if positive == 0 || negative == 0 {
		return (count + 1) / 2
	}
	return count
}

// A run is one table being made.
type run struct {
	value.Request
	table  Range
	limits sums.Limits
	only   route.Name // tests set it, to take that route wherever it applies

	// While other jobs keep the table short of memory: its layout in the full budget, and the bytes of that.
	full      layout
	fullBytes float64

	total   float64 // the cost by which shards are cut; progress is the part of it that is done
	arena   route.Arena
	workers []worker
	pending pending
	refused refusals
}

// Run delivers the rows in order. A value that the request cannot give, such as a residue of a
// fraction whose denominator is not invertible, is left out. Unless Range.LeftOut is set, the table
// then ends with a fault.ErrInput.
func Run(request value.Request, table Range, newBatch func() Batch) error {
	if err := Validate(request, table); err != nil {
		return err
	}
	return newRun(request, table).all(newBatch)
}

// Cost estimates Run, without printing. It is 0 for a range that Run would refuse.
func Cost(request value.Request, table Range) job.Cost {
	if Validate(request, table) != nil {
		return job.Cost{}
	}
	_, cost := newRun(request, table).schedule(table.part())
	return cost
}

func newRun(request value.Request, table Range) *run {
	return &run{Request: request, table: table, limits: sums.Within(table.budget())}
}

func (r *run) all(newBatch func() Batch) error {
	whole := r.table.part()
	stages, err := r.admit(whole)
	if err != nil {
		return err
	}
	r.Explain("%s; working arrays within %s", r.Means(), job.Size(r.limits.Bytes))
	r.total = whole.cost()
	r.workers = make([]worker, r.Threads)
	for i := range r.workers {
		r.workers[i].newBatch = newBatch
	}
	for i, s := range stages {
		if err := r.stage(s, i == 0); err != nil {
			return err
		}
	}
	r.Reach(1)
	return r.leftOutError()
}

// stage delivers some weights. If it opens the table, its first piece may be cut short to show rows soon.
func (r *run) stage(s stage, opens bool) error {
	if s.columns.Run != nil {
		return r.byColumns(s)
	}
	for k := s.first.k; k <= s.last.k; k++ {
		var err error
		if r.table.Of == Cohen {
			err = r.cohen(k, s.span(k))
		} else {
			err = r.pieces(s.span(k), opens && k == s.first.k)
		}
		if err != nil {
			return err
		}
	}
	return r.flushPending()
}

// pieces delivers the span of one weight, piece by piece.
func (r *run) pieces(rest route.Span, opens bool) error {
	if rest.Empty() {
		return r.Err()
	}
	p := r.planner(rest.K)
	if p.riemann != nil && !p.vanishes() {
		r.Explain("zeta: each value for k = %d is multiplied by ζ(1−k)", rest.K)
	}
	for !rest.Empty() {
		if r.regains() {
			p = r.planner(rest.K)
		}
		plan := p.next(rest)
		if opens {
			plan = p.opening(plan)
		}
		if !goesSingly(plan) {
			if err := r.flushPending(); err != nil {
				return err
			}
		}
		if plan.Prepare != nil {
			if err := plan.Prepare(r.Part(0)); err != nil {
				return err
			}
			continue
		}
		if r.Explains() && plan.Seconds > 0 {
			r.Explain("k = %d, D from %d to %d: %s; %s", plan.K, plan.At(0), plan.At(plan.Width()-1), plan.Name, plan.Details())
		}
		deliver := r.piece
		if goesSingly(plan) {
			deliver = r.singly
		}
		if err := deliver(p.weight, plan); err != nil {
			return err
		}
		rest, opens = rest.After(plan.Width()), false
	}
	return r.Err()
}

// share is the part of the table's progress that a span makes up.
func (r *run) share(k arith.Weight, s route.Span) float64 {
	if !r.Watched() {
		return 0
	}
	cost, _ := shardCost(k, s).Float64()
	return cost / r.total
}

func (r *run) keeps(d arith.Discriminant) bool { return r.table.Keep == nil || r.table.Keep(d) }
