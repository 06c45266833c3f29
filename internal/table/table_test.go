package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/hurwitz"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
	"github.com/quadl/quadl/internal/table/walk"
	"github.com/quadl/quadl/internal/table/weights"
	"github.com/quadl/quadl/internal/value"
)

// listBatch is full after a few rows, so that tasks hand over many parcels.
type listBatch struct {
	rows  []Row
	flush func([]Row) error
}

func (b *listBatch) Add(row Row) bool {
	b.rows = append(b.rows, Row{D: row.D, K: row.K, Value: new(big.Rat).Set(row.Value)})
	return len(b.rows) == 50
}

func (b *listBatch) Flush() error {
	rows := b.rows
	b.rows = nil
	return b.flush(rows)
}

// A setting changes a run before it starts.
type setting func(*run)

func usual(*run) {}

// by takes a route wherever it applies.
func by(name route.Name) setting { return func(r *run) { r.only = name } }

// routesOf is the two routes that share work at a weight.
func routesOf(k arith.Weight) []route.Name {
	if k == 1 {
		return []route.Name{walk.Name, hurwitz.Name}
	}
	return []route.Name{sums.Additions, sums.Transforms}
}

func rangeOf(s route.Span) Range {
	return Range{From: s.At(0), To: s.At(s.Width() - 1), KFrom: s.K, KTo: s.K, Shards: 1}
}

func collect(request value.Request, set setting, table Range) (all []Row, err error) {
	table.Shards = max(table.Shards, 1)
	if err := Validate(request, table); err != nil {
		return nil, err
	}
	keep := func(rows []Row) error { all = append(all, rows...); return nil }
	r := newRun(request, table)
	set(r)
	err = r.all(func() Batch { return &listBatch{flush: keep} })
	return all, err
}

func plainPairs(table Range) (pairs []pair) {
	for k := table.KFrom; k <= table.KTo; k++ {
		for d := table.From; d <= table.To; d++ {
			if d.Fits(k) && d.IsFundamental() && (table.Keep == nil || table.Keep(d)) {
				pairs = append(pairs, pair{d, k})
			}
		}
	}
	return pairs
}

// compare checks which rows a table has, and about so many of their values against single queries.
func compare(t *testing.T, request value.Request, set setting, table Range, samples int) []Row {
	t.Helper()
	name := fmt.Sprintf("%+v, %v, mod %v", table, request.Kernel, request.Modulus)
	rows, err := collect(request, set, table)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if !slices.EqualFunc(rows, plainPairs(table), func(row Row, p pair) bool { return row.D == p.d && row.K == p.k }) {
		t.Fatalf("%s: the %d rows are not those of the range", name, len(rows))
	}
	request.Request = request.Evaluator.Request(job.New(t.Context()).WithThreads(1))
	for i, row := range rows {
		if i%route.CeilDiv(len(rows), samples) != 0 && i != len(rows)-1 {
			continue
		}
		if want, err := request.Fundamental(row.D, row.K); err != nil || want.Cmp(row.Value) != 0 {
			t.Fatalf("%s: D = %d, k = %d is %v, want %v, %v", name, row.D, row.K, row.Value, want, err)
		}
	}
	return rows
}

func newRequest(kernel job.Kernel) value.Request {
	return value.Request{Request: eval.New(nil).Request(job.New(context.Background()).WithKernel(kernel).WithThreads(3))}
}

func TestEverySmallValue(t *testing.T) {
	for _, kernel := range job.Kernels() {
		for i := range 2 {
			compare(t, newRequest(kernel), by(routesOf(1)[i]), Range{From: -130, To: 130, KFrom: 1, KTo: 1}, 1e6)
			compare(t, newRequest(kernel), by(routesOf(2)[i]), Range{From: -130, To: 130, KFrom: 2, KTo: 26}, 1e6)
		}
	}
}

func sameRow(a, b Row) bool { return a.D == b.D && a.K == b.K && a.Value.Cmp(b.Value) == 0 }

// The two routes of a weight must agree in every row, and with single queries in some.
func TestRandomRangesAndSeams(t *testing.T) {
	random, trials := rand.New(rand.NewPCG(5, 6)), 24
	if testing.Short() {
		trials = 4
	}
	moduli := []uint64{0, 0, 0, 0, 1009, 1e9 + 7, 1<<40 - 87, 1<<50 - 27, 1<<61 - 1, 1<<64 - 59, 1e6 + 1}
	for _, kernel := range job.Kernels() {
		for range trials {
			k := arith.Weight(1 + random.IntN(2<<random.IntN(5)))
			size := 100 + random.IntN(100_000/int(k))
			table := rangeOf(route.Span{K: k, Low: uint64(size >> random.IntN(3)), High: uint64(size + random.IntN(size/2))})
			request := newRequest(kernel)
			request.Bernoulli = random.IntN(4) == 0
			if m := moduli[random.IntN(len(moduli))]; m != 0 {
				request.Modulus = new(big.Int).SetUint64(m)
			}
			limits := sums.Within(1e9)
			limits.ChunkRows, limits.SumBytes, limits.SumBits = 64<<random.IntN(6), 100_000<<random.IntN(6), 58+random.IntN(7)
			want := compare(t, request, func(r *run) { r.only, r.limits = routesOf(k)[0], limits }, table, 40)

			// The least budget that is enough cuts the range into the most pieces and chunks.
			r := newRun(request, table)
			for r.limits.Bytes = 1e4; r.planner(k).wide(table.span(k)).Run == nil; {
				r.limits.Bytes *= 1.2
			}
			limits.Bytes = r.limits.Bytes * (1 + 4*random.Float64()*random.Float64())
			got, err := collect(request, func(r *run) { r.only, r.limits = routesOf(k)[1], limits }, table)
			if err != nil || !slices.EqualFunc(got, want, sameRow) {
				t.Fatalf("%+v, %v, mod %v, in %v bytes: the routes differ: %v", table, kernel, request.Modulus, limits.Bytes, err)
			}
		}
	}
}

// Arrays overlap in ways that depend on how much of a transform's buffer the rows fill.
func TestTransformsOfEveryLength(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	request := newRequest(job.Auto)
	// These are long enough for threads to share a transform. The table's own check judges them.
	for _, high := range []arith.Discriminant{1.1e6, 2.5e6} {
		if err := Run(request, Range{From: 1, To: high, KFrom: 4, KTo: 4, Shards: 1}, func() Batch { return nullBatch{} }); err != nil {
			t.Fatal(err)
		}
	}
	for _, k := range []arith.Weight{4, 5} {
		whole := route.Span{K: k, Low: 1, High: 70_000}
		all := compare(t, request, by(sums.Additions), rangeOf(whole), 5)
		for high := uint64(33_000); high < whole.High; high += high / 7 {
			for _, low := range []uint64{1, high / 2, high - 100} {
				want := slices.DeleteFunc(slices.Clone(all), func(row Row) bool { return row.D.Abs() < low || row.D.Abs() > high })
				got, err := collect(request, by(sums.Transforms), rangeOf(route.Span{K: k, Low: low, High: high}))
				if err != nil || !slices.EqualFunc(got, want, sameRow) {
					t.Fatalf("k = %d, |D| from %d to %d: the routes differ: %v", k, low, high, err)
				}
			}
		}
	}
}

func TestManyWeights(t *testing.T) {
	for _, modulus := range []uint64{0, 10, 3, 5, 7, 13, 23, 1e9 + 7, 1<<64 - 59} {
		for _, table := range []Range{{From: -40, To: 40, KFrom: 1, KTo: 30}, {From: -3, To: 1, KFrom: 19, KTo: 28}} {
			request := newRequest(job.Auto)
			if request.Bernoulli = table.To == 1; modulus != 0 {
				request.Modulus = new(big.Int).SetUint64(modulus)
			}
			want, wantErr := collect(request, func(r *run) { r.Method = eval.Bernoulli }, table)
			got, err := collect(request, by(weights.Name), table)
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || !slices.EqualFunc(got, want, sameRow) {
				t.Errorf("%+v modulo %d: %d rows and %v, want %d rows and %v", table, modulus, len(got), err, len(want), wantErr)
			}
		}
	}
}

func TestEveryWeightModuloAPrime(t *testing.T) {
	request := newRequest(job.Auto)
	request.Modulus = big.NewInt(2003)
	compare(t, request, usual, Range{From: 5, To: 5, KFrom: 2, KTo: 2002}, 10)
	compare(t, request, usual, Range{From: -8, To: -7, KFrom: 1e15, KTo: 1e15 + 5000}, 10)
}

func TestKeepPicksRows(t *testing.T) {
	table := Range{From: -300, To: 300, KFrom: 1, KTo: 9, Keep: func(d arith.Discriminant) bool { return d%3 == 0 }}
	request := newRequest(job.Auto)
	request.Modulus = big.NewInt(101)
	for _, name := range []route.Name{sums.Transforms, weights.Name, singly} {
		compare(t, request, by(name), table, 20)
	}
}

func TestRouteFollowsCost(t *testing.T) {
	for _, c := range []struct {
		k         arith.Weight
		low, high uint64
		want      route.Name
	}{
		{4, 1, 1e7, sums.Transforms}, {21, 1, 3e6, sums.Transforms}, {4, 1e9, 1e9 + 1e6, sums.Additions},
		{1, 1, 1e6, hurwitz.Name}, {1, 1e9, 1e9 + 3e5, walk.Name},
		{4, 1e10, 1e10 + 100, singly}, {1, 9e9, 9e9 + 6000, walk.Groups}, {1, 1e14, 1e14 + 100, singly}, {4, 1e15, 1e15 + 1e9, singly}, {1002, 1, 1e4, singly},
	} {
		s := route.Span{K: c.k, Low: c.low, High: c.high}
		for _, kernel := range job.Kernels() {
			if c.want == sums.Transforms && kernel > job.AVX2 { // with slower products, transforms pay only later
				continue
			}
			if got := newRun(newRequest(kernel), rangeOf(s)).planner(s.K).next(s); got.Name != c.want {
				t.Errorf("with %v, %+v goes by %s, not by %s", kernel, s, got.Name, c.want)
			}
		}
	}
}

func TestPlansKeepWithinTheBudget(t *testing.T) {
	for _, k := range []arith.Weight{1, 4, 7, 40} {
		for budget := int64(minMemory); budget < 2e9; budget *= 7 {
			table := rangeOf(route.Span{K: k, Low: 1, High: 1e8})
			table.Memory = budget
			p := newRun(newRequest(job.Auto), table).planner(k)
			for rest := table.span(k); !rest.Empty(); rest = rest.After(1e7) {
				if plan := p.next(rest); plan.Prepare != nil && plan.Prepare(p.Job) != nil {
					t.Fatal("no coefficients")
				}
				if plan := p.next(rest); plan.Name != singly && plan.Bytes > float64(budget) {
					t.Errorf("%+v by %s takes %v bytes of %d", plan.Span, plan.Name, plan.Bytes, budget)
				}
			}
		}
	}
}

func TestALongTableOpensWithAShortPiece(t *testing.T) {
	for _, s := range []route.Span{{K: 200, Low: 1, High: 1e6}, {K: 201, Low: 1, High: 1e6}, {K: 5, Low: 1, High: 1e8}} {
		p := newRun(newRequest(job.Auto), rangeOf(s)).planner(s.K)
		if first, usual := p.opening(p.next(s)), p.next(s); first.Seconds > usual.Seconds/6 || first.Empty() || first.At(0) != s.At(0) {
			t.Errorf("%+v opens with %+v in place of %+v", s, first, usual)
		}
	}
}

func TestTheEstimateCountsTheOutput(t *testing.T) {
	rounded, reduced := newRequest(job.Auto), newRequest(job.Auto)
	rounded.Digits, reduced.Modulus = 1e6, new(big.Int).Lsh(big.NewInt(1), 1e6)
	for to, request := range map[arith.Discriminant]value.Request{1e8: rounded, 1e7: reduced} {
		if rows, err := collect(request, usual, Range{From: 1, To: to, KFrom: 2, KTo: 2}); len(rows) > 0 || !errors.Is(err, fault.ErrTooLong) {
			t.Errorf("%d rows, %v", len(rows), err)
		}
	}
}

func TestLargeSizes(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	for _, table := range []Range{
		{From: 2e7, To: 2e7 + 3000, KFrom: 2, KTo: 2}, // three layers
		{From: -5e6, To: -5e6 + 3000, KFrom: 3, KTo: 3},
		{From: -2500, To: 2500, KFrom: 150, KTo: 151},
		{From: -3e6, To: -3e6 + 3000, KFrom: 1, KTo: 1},
	} {
		for _, name := range routesOf(table.KFrom) {
			compare(t, newRequest(job.Auto), by(name), table, 30)
		}
	}
}

func TestValueAtATime(t *testing.T) {
	level := forms.T
	for table, options := range map[*Range]eval.Request{
		{From: 1e10, To: 1e10 + 20, KFrom: 2, KTo: 3}:   {},
		{From: -4, To: 5, KFrom: 999, KTo: 1004}:        {Job: job.Job{Threads: 3}},
		{From: -200, To: 200, KFrom: 4, KTo: 7}:         {Method: eval.Hecke, Job: job.Job{Threads: 1}},
		{From: -200, To: -5, KFrom: 5, KTo: 5}:          {Method: eval.Brackets, Level: &level, DoubleCheck: true},
		{From: -1e11, To: -1e11 + 10, KFrom: 1, KTo: 1}: {},
		{From: 2, To: 4, KFrom: 1, KTo: 50}:             {},
	} {
		options.Job, options.Evaluator, options.Method = job.New(t.Context()).WithThreads(options.Threads), eval.New(nil), cmp.Or(options.Method, eval.Auto)
		compare(t, value.Request{Request: options}, usual, *table, 20)
	}
}

func TestValuesWithoutAResidueAreLeftOut(t *testing.T) {
	request := newRequest(job.Auto)
	request.Modulus = big.NewInt(5)
	table := Range{From: 1, To: 3000, KFrom: 2, KTo: 2}
	rows, err := collect(request, by(sums.Additions), table)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "(5, 2)") || len(rows) != len(plainPairs(table))-1 {
		t.Errorf("%d rows, %v", len(rows), err)
	}
}

func TestRefusals(t *testing.T) {
	for table, want := range map[*Range]error{
		{From: 9, To: 1, KFrom: 2, KTo: 2}:                      fault.ErrInput,
		{From: 1, To: 9, KFrom: 3, KTo: 2}:                      fault.ErrInput,
		{From: 1, To: 9, KFrom: 0, KTo: 2}:                      fault.ErrInput,
		{From: -1 << 63, To: 9, KFrom: 2, KTo: 2}:               fault.ErrInput,
		{From: 1, To: 9, KFrom: 2, KTo: 2, Shard: 2, Shards: 2}: fault.ErrInput,
		{From: 1, To: 1e12, KFrom: 2, KTo: 2}:                   fault.ErrTooLong,
		{From: -1e18, To: 1e18, KFrom: 1, KTo: 1e6}:             fault.ErrTooLong,
		{From: 1e17, To: 1e18, KFrom: 999, KTo: 999}:            nil, // no D fits
		{From: 1, To: 9, KFrom: 2, KTo: 2, Memory: -1}:          fault.ErrInput,
		{From: 1, To: 1e8, KFrom: 1000, KTo: 1000}:              fault.ErrTooLong,
	} {
		if rows, err := collect(newRequest(job.Auto), usual, *table); len(rows) > 0 || !errors.Is(err, want) {
			t.Errorf("%+v: %d rows, %v", table, len(rows), err)
		}
	}
}

func TestProgressAndStopping(t *testing.T) {
	table := Range{From: -20_000, To: 20_000, KFrom: 1, KTo: 4, Shards: 1}
	for _, threads := range []int{1, 3} {
		request, reached := newRequest(job.Auto), 0.0
		request.Threads = threads
		request.Job = request.WithProgress(func(fraction float64) {
			if fraction < reached-1e-9 {
				t.Errorf("progress fell from %v to %v", reached, fraction)
			}
			reached = fraction
		})
		if _, err := collect(request, by(sums.Additions), table); err != nil || reached < 1-1e-9 {
			t.Errorf("progress ended at %v, %v", reached, err)
		}

		request.Job = request.Quiet()
		for _, failure := range []error{errors.New("disk full"), nil} {
			ctx, cancel := context.WithCancel(t.Context())
			flushes := 0
			request.Context = ctx
			err := Run(request, table, func() Batch {
				return &listBatch{flush: func([]Row) error {
					if flushes++; failure == nil {
						cancel()
					}
					return failure
				}}
			})
			if cancel(); flushes != 1 || !errors.Is(err, failure) && !errors.Is(err, context.Canceled) {
				t.Errorf("%d flushes, %v", flushes, err)
			}
		}
	}
}

type nullBatch struct{}

func (nullBatch) Add(Row) bool { return false }
func (nullBatch) Flush() error { return nil }

// BenchmarkRoutes sets the constants of the estimates.
func BenchmarkRoutes(b *testing.B) {
	for _, c := range [][3]uint64{{4, 1, 1e5}, {4, 1, 1e7}, {5, 1, 1e6}, {7, 1, 5e6}, {4, 1e7, 1.1e7}, {2, 1e7, 1e7 + 1e4}, {20, 1, 1e6}, {51, 1, 1e5}, {300, 1, 5000}, {1, 1, 1e6}} {
		s := route.Span{K: arith.Weight(c[0]), Low: c[1], High: c[2]}
		for _, kernel := range job.Kernels() {
			for i, name := range routesOf(s.K) {
				b.Run(fmt.Sprint(c, kernel, i), func(b *testing.B) {
					request := newRequest(kernel)
					request.Threads = 1
					var r *run
					for b.Loop() {
						r = newRun(request, rangeOf(s))
						r.only = name
						if err := r.all(func() Batch { return nullBatch{} }); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(1e9*r.piecesCost(r.table.part()).Seconds, "estimated-ns/op")
				})
			}
		}
	}
}
