package quadl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"sync"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// WriteZetaTable is [Evaluator.WriteTable] for ζ_K(1−k) = ζ(1−k)·L(χ_D, 1−k), K being Q(√D). The
// range has the same rows, and no shards.
func (e *Evaluator) WriteZetaTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, row Row) []byte) error {
	request, err := e.request(ctx, opts, "WriteZetaTable", 0)
	if err != nil {
		return err
	}
	cost := func(k arith.Weight) job.Cost {
		values, rows := r.at(k, r.From, r.To), 0.304*float64(max(r.To, 0)-max(r.From, 0)) // 3/π² of the integers
		if k.Odd() {
			rows = 0.304 * float64(min(r.To, 0)-min(r.From, 0))
		}
		bits := lvalue.Log2Bound(arith.Discriminant(max(r.To, -r.From, 1)), k) + lvalue.Log2Bound(1, k)
		if k.Odd() && k > 1 {
			return rowsCost(request, rows, 1).Plus(job.Cost{Seconds: rows * skipSeconds})
		}
		return table.Cost(zetaFactors(request, k), values).Then(request.Cost(1, k)).Plus(rowsCost(request, rows, bits))
	}
	var left leftOut
	err = r.eachWeight(request, cost, func(request value.Request, k arith.Weight) error {
		return writeZetas(request, w, r.at(k, r.From, r.To), appendRow, &left)
	})
	return left.after(err)
}

// zetaFactors is the request for the two factors. They are residues too, unless the denominator of
// ζ(1−k) has no inverse: then the other factor may still cancel it.
func zetaFactors(r value.Request, k arith.Weight) value.Request {
	if r.Modulus != nil && (k == 1 || new(big.Int).GCD(nil, nil, lvalue.Denominator(1, k), r.Modulus).BitLen() > 1) {
		r.Modulus = nil
	}
	return r
}

// skipSeconds is the time to tell whether a D is fundamental.
const skipSeconds = 5e-6

// writeZetas writes the rows of one weight.
func writeZetas(r value.Request, w io.Writer, rows table.Range, appendRow func([]byte, Row) []byte, left *leftOut) error {
	k := rows.KFrom
	if k.Odd() && k > 1 { // ζ(1−k) = 0
		out := &textBatch{w: w, appendRow: appendRow}
		for d := rows.From; d <= min(rows.To, -1) && r.Err() == nil; d++ {
			if d.IsFundamental() && out.Add(table.Row{D: d, K: k, Value: new(big.Rat)}) {
				if err := out.Flush(); err != nil {
					return err
				}
			}
		}
		return cmp.Or(r.Err(), out.Flush())
	}
	factors := zetaFactors(r, k)
	forRiemann := factors
	forRiemann.Job, forRiemann.Method, forRiemann.Level = r.Quiet(), eval.Auto, nil // few methods apply to D = 1
	riemann, err := forRiemann.Fundamental(1, k)
	if err != nil {
		return err
	}
	r.Explain("zeta: each value for k = %d is multiplied by ζ(1−k)", k)
	return left.add(table.Run(factors, rows, func() table.Batch {
		finisher := r.NewFinisher(k)
		return &textBatch{w: w, appendRow: func(dst []byte, row Row) []byte {
			other := riemann
			if row.D == 1 { // K is Q
				other = big.NewRat(1, 1)
			}
			var err error
			if row.Value, err = finisher.Product(row.Value, other); err != nil {
				_ = left.add(fmt.Errorf("the row (D, k) = (%d, %d) was left out: %w", row.D, k, err))
				return dst
			}
			return appendRow(dst, row)
		}}
	}))
}

// at is the table of one weight and these discriminants.
func (r Range) at(k arith.Weight, from, to int64) table.Range {
	return table.Range{From: arith.Discriminant(from), To: arith.Discriminant(to), KFrom: k, KTo: k, Shards: 1, Memory: r.Memory}
}

// rowsCost is the cost of multiplying and printing so many values, a few at a time.
func rowsCost(r value.Request, rows, bits float64) job.Cost {
	one := r.FinishCost(1, max(bits, 1))
	return job.Cost{Seconds: rows * (300e-9 + 2*one.Seconds), Bytes: float64(r.Threads) * (one.Bytes + 2*table.BatchBytes)}
}

// eachWeight admits the cost of all the weights of a range, and then calls write for each in turn.
func (r Range) eachWeight(request value.Request, cost func(arith.Weight) job.Cost, write func(value.Request, arith.Weight) error) error {
	whole := r.at(arith.Weight(r.KFrom), r.From, r.To)
	whole.KTo = arith.Weight(r.KTo)
	if err := cmp.Or(lvalue.ValidateWeight(whole.KTo), table.Validate(request, whole)); err != nil {
		return err
	}
	if r.Shards > 1 {
		return fault.Input("Range.Shards applies only to a table of L-values")
	}
	// The cost rises smoothly with k of one parity, so one weight stands for a group of them.
	stride := whole.KTo/32*2 + 2
	costs := map[arith.Weight]job.Cost{}
	costOf := func(k arith.Weight) job.Cost {
		k += (whole.KTo - k) % stride &^ 1
		if _, known := costs[k]; !known {
			costs[k] = cost(k)
		}
		return costs[k]
	}
	var total job.Cost
	for k := whole.KFrom; k <= whole.KTo; k++ {
		total = total.Then(costOf(k))
	}
	if err := request.Admit(total); err != nil {
		return err
	}
	for k := whole.KFrom; k <= whole.KTo; k++ {
		part := request
		part.Job = request.Part(costOf(k).Seconds / total.Seconds)
		if err := write(part, k); err != nil {
			return err
		}
		part.Reach(1)
	}
	return nil
}

// leftOut keeps the refusals of single rows, which do not end a table.
type leftOut struct {
	sync.Mutex
	first error
	more  bool
}

// add keeps an [ErrInput], and returns any other error.
func (l *leftOut) add(err error) error {
	if !errors.Is(err, ErrInput) {
		return err
	}
	l.Lock()
	defer l.Unlock()
	l.first, l.more = cmp.Or(l.first, err), l.first != nil
	return nil
}

// after is the error of a table that has ended with err.
func (l *leftOut) after(err error) error {
	if err == nil && l.more {
		return fmt.Errorf("%w; other rows were left out too", l.first)
	}
	return cmp.Or(err, l.first)
}
