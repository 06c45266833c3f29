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

	"github.com/quadl/quadl/internal/derived"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// listBatch is full after a few rows, so that tasks hand over many parcels.
type listBatch struct {
	rows  []Row
	flush func([]Row) error
}

func (b *listBatch) Add(row Row) bool {
	b.rows = append(b.rows, Row{row.D, row.K, new(big.Rat).Set(row.Value)})
	return len(b.rows) == 50
}

func (b *listBatch) Flush() error {
	rows := b.rows
	b.rows = nil
	return b.flush(rows)
}

func collect(ctx context.Context, request derived.Request, limits limits, table Range) (all []Row, err error) {
	table.Shards = max(table.Shards, 1)
	keep := func(rows []Row) error { all = append(all, rows...); return nil }
	request.Context = ctx
	err = newRun(request, limits, func() Batch { return &listBatch{flush: keep} }).all(ctx, table)
	return all, err
}

func sharing() limits {
	l := defaultLimits()
	l.always = true
	return l
}

func plainPairs(table Range) (pairs []pair) {
	for k := table.KFrom; k <= table.KTo; k++ {
		for d := table.From; d <= table.To; d++ {
			if d.Fits(k) && d.IsFundamental() {
				pairs = append(pairs, pair{d, k})
			}
		}
	}
	return pairs
}

// compare checks which rows a table has, and about so many of their values against single queries.
func compare(t *testing.T, request derived.Request, limits limits, table Range, samples int) {
	t.Helper()
	name := fmt.Sprintf("%+v, %v, mod %v", table, request.Kernel, request.Modulus)
	rows, err := collect(t.Context(), request, limits, table)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if !slices.EqualFunc(rows, plainPairs(table), func(row Row, p pair) bool { return row.D == p.d && row.K == p.k }) {
		t.Fatalf("%s: the %d rows are not those of the range", name, len(rows))
	}
	request.Request = request.Evaluator.Request(job.New(t.Context()).WithThreads(1))
	for i, row := range rows {
		if i%ceilDiv(len(rows), samples) != 0 && i != len(rows)-1 {
			continue
		}
		if want, err := request.Fundamental(row.D, row.K); err != nil || want.Cmp(row.Value) != 0 {
			t.Fatalf("%s: D = %d, k = %d is %v, want %v, %v", name, row.D, row.K, row.Value, want, err)
		}
	}
}

func newRequest(kernel job.Kernel) derived.Request {
	return derived.Request{Request: eval.New(nil).Request(job.New(context.Background()).WithKernel(kernel).WithThreads(3))}
}

func TestEverySmallValue(t *testing.T) {
	for _, kernel := range job.Kernels() {
		compare(t, newRequest(kernel), sharing(), Range{From: -130, To: 130, KFrom: 1, KTo: 26}, 1e6)
	}
}

func TestRandomRangesAndSeams(t *testing.T) {
	random, trials := rand.New(rand.NewPCG(5, 6)), 24
	if testing.Short() {
		trials = 4
	}
	moduli := []uint64{0, 0, 0, 0, 1009, 1e9 + 7, 1<<50 - 27, 1<<61 - 1, 1<<64 - 59, 1e6 + 1}
	for _, kernel := range job.Kernels() {
		for range trials {
			k := arith.Weight(1 + random.IntN(2<<random.IntN(5)))
			size := 100 + random.IntN(300_000/int(k))
			s := span{k, uint64(size), uint64(size + random.IntN(size/2))}
			request, l := newRequest(kernel), sharing()
			request.Bernoulli = random.IntN(4) == 0
			if m := moduli[random.IntN(len(moduli))]; m != 0 {
				request.Modulus = new(big.Int).SetUint64(m)
			}
			l.chunkRows, l.sumBytes, l.sumBits = 64<<random.IntN(6), 100_000<<random.IntN(6), 58+random.IntN(7)
			compare(t, request, l, Range{From: s.at(0), To: s.at(s.width() - 1), KFrom: k, KTo: k}, 40)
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
	} {
		compare(t, newRequest(job.Auto), sharing(), table, 30)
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
		compare(t, derived.Request{Request: options}, defaultLimits(), *table, 20)
	}
}

func TestRouteFollowsCost(t *testing.T) {
	for s, want := range map[span]route{
		{4, 1, 1e6}: sharedSums, {51, 1, 1e5}: sharedSums, {1, 1, 1e6}: reducedForms,
		{4, 1e10, 1e10 + 100}: singly, {1, 1e11, 1e11 + 100}: singly, {4, 1e15, 1e15 + 1e9}: singly, {1002, 1, 1e4}: singly,
	} {
		r := newRun(newRequest(job.Auto), defaultLimits(), nil)
		if got := r.nextPiece(r.newFormula(s.k), s, false); got.route != want {
			t.Errorf("%+v takes route %d, want %d", s, got.route, want)
		}
	}
}

func TestALongTableOpensWithAShortPiece(t *testing.T) {
	for _, s := range []span{{200, 1, 1e6}, {201, 1, 1e6}, {5, 1, 1e8}} {
		r := newRun(newRequest(job.Auto), defaultLimits(), nil)
		w := r.newFormula(s.k)
		if first, usual := r.nextPiece(w, s, true), r.nextPiece(w, s, false); first.seconds > usual.seconds/6 || first.empty() || first.at(0) != s.at(0) {
			t.Errorf("%+v opens with %+v in place of %+v", s, first, usual)
		}
	}
}

func TestValuesWithoutAResidueAreLeftOut(t *testing.T) {
	request := newRequest(job.Auto)
	request.Modulus = big.NewInt(5)
	table := Range{From: 1, To: 3000, KFrom: 2, KTo: 2}
	rows, err := collect(t.Context(), request, sharing(), table)
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "(5, 2)") || len(rows) != len(plainPairs(table))-1 {
		t.Errorf("%d rows, %v", len(rows), err)
	}
}

func TestWrongCoefficientsAreCaught(t *testing.T) {
	for _, modulus := range []*big.Int{nil, big.NewInt(1e9 + 7)} {
		request := newRequest(job.Auto)
		request.Modulus = modulus
		r := newRun(request, sharing(), func() Batch {
			return &listBatch{flush: func(rows []Row) error {
				if len(rows) > 0 {
					t.Errorf("D = %d was delivered", rows[0].D)
				}
				return nil
			}}
		})
		w := r.newFormula(12)
		if err := r.load(t.Context(), w); err != nil {
			t.Fatal(err)
		}
		wrong := slices.Clone(w.coefficients.Numerators)
		wrong[2] = new(big.Int).Add(wrong[2], big.NewInt(1))
		w.numerators = residue.NewIntegers(wrong)
		if err := r.shared(t.Context(), w, span{12, 100, 20_000}); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("modulo %v: %v", modulus, err)
		}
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
		{From: 1, To: 1e8, KFrom: 1000, KTo: 1000}:              fault.ErrTooLong,
	} {
		if rows, err := collect(t.Context(), newRequest(job.Auto), defaultLimits(), *table); len(rows) > 0 || !errors.Is(err, want) {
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
		if _, err := collect(t.Context(), request, sharing(), table); err != nil || reached < 1-1e-9 {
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

func BenchmarkShared(b *testing.B) {
	for _, s := range []span{{4, 1, 1e6}, {5, 1, 1e6}, {4, 1e7, 1.1e7}, {2, 1e8, 1e8 + 1e4}, {20, 1, 3e5}, {51, 1, 1e5}, {300, 1, 5000}, {1, 1, 1e6}} {
		for _, kernel := range job.Kernels() {
			b.Run(fmt.Sprint(s, kernel), func(b *testing.B) {
				table := Range{From: s.at(0), To: s.at(s.width() - 1), KFrom: s.k, KTo: s.k, Shards: 1}
				request := newRequest(kernel)
				request.Threads = 1
				for b.Loop() {
					if err := newRun(request, sharing(), func() Batch { return nullBatch{} }).all(b.Context(), table); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(1e9*newRun(request, sharing(), nil).estimate(table.part()), "estimated-ns/op")
			})
		}
	}
}
