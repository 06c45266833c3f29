package quadl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table"
	"github.com/quadl/quadl/internal/value"
)

// WriteCohenTable is [Evaluator.WriteTable] for Cohen's H(k, n): for each k in turn, a row for every n
// from r.From to r.To, zeros included. The row's D holds n. The range has no shards.
//
// H(k, n) is L(χ_D, 1−k) times a short sum, where (−1)^k·n = D·f². So each small f takes its values
// from a table of D. The few n with a larger f have a small D, and are computed singly.
func (e *Evaluator) WriteCohenTable(ctx context.Context, w io.Writer, r Range, opts Options, appendRow func(dst []byte, row Row) []byte) error {
	request, err := e.request(ctx, opts, "WriteCohenTable", 0)
	if err == nil && r.From < 0 {
		_, err = request.Cohen(1, r.From) // which says why not
	}
	if err != nil {
		return err
	}
	var left leftOut
	weight := func(request value.Request, k arith.Weight) cohenTable {
		return cohenTable{request, r, k, w, appendRow, &left}
	}
	err = r.eachWeight(request, func(k arith.Weight) job.Cost { return weight(request, k).cost() },
		func(part value.Request, k arith.Weight) error { return weight(part, k).write() })
	return left.after(err)
}

// A cohenTable writes the rows of one weight. For odd k a table runs against the order of n, so the
// L-values are gathered for a block of n at a time.
type cohenTable struct {
	value.Request
	n         Range
	k         arith.Weight
	w         io.Writer
	appendRow func([]byte, Row) []byte
	left      *leftOut
}

const (
	mostTabledF   = 32        // about 0.3/f of the n have a larger one
	maxBlockBytes = 128 << 20 // of L-values
	maxTextBytes  = 8 << 20   // of rows that wait to be written
)

// bits bounds the size of a value: H(k, n) grows with n as L(χ_D, 1−k) does with |D|.
func (t cohenTable) bits() float64 {
	return max(lvalue.Log2Bound(arith.Discriminant(max(t.n.To, 1)), t.k), 1)
}

// valueBytes is the room of an n in a block. Half of them have an L-value.
func (t cohenTable) valueBytes() float64 { return 80 + t.bits()/16 }

func (t cohenTable) blockLength() int64 {
	room := min(maxBlockBytes, cmp.Or(t.n.Memory, job.Memory())/8)
	return min(t.n.To-t.n.From+1, max(int64(float64(room)/t.valueBytes()), int64(t.Threads)))
}

// tables is the table of D for each f = 1, 2, … that is worth one, for a block of n.
func (t cohenTable) tables(first, length int64) (tables []table.Range) {
	for f := int64(1); f == 1 || f <= mostTabledF && length >= 64*f*f; f++ {
		from, to := (first+f*f-1)/(f*f), (first+length-1)/(f*f)
		if t.k.Odd() {
			from, to = -to, -from
		}
		tables = append(tables, t.n.at(t.k, from, to))
	}
	return tables
}

// cost takes every block to be as dear as the last.
func (t cohenTable) cost() (total job.Cost) {
	rows, length := float64(t.n.To-t.n.From+1), t.blockLength()
	tables := t.tables(t.n.To-length+1, length)
	for _, values := range tables {
		total = total.Then(table.Cost(t.Request, values))
	}
	total.Seconds *= rows / float64(length)

	f := int64(len(tables) + 1)
	d := arith.Discriminant(max(t.n.To/(f*f), 5)) // the largest that is computed singly
	if t.k.Odd() {
		d = -d
	}
	for !d.IsFundamental() {
		d++
	}
	singly := t.Cost(d, t.k)
	singly.Seconds = (singly.Seconds + 30e-6) * rows * 0.3 / float64(f)
	if t.n.From == 0 {
		singly = singly.Then(t.Cost(1, 2*t.k))
	}
	singly.Bytes *= float64(t.Threads)
	held := job.Cost{Bytes: float64(length)*t.valueBytes() + min(rows*t.textBytes(), maxTextBytes)}
	return total.Then(singly).Plus(held).Plus(rowsCost(t.Request, rows, t.bits()))
}

func (t cohenTable) textBytes() float64 { return 50 + max(t.bits()/3, float64(t.Digits)) }

func (t cohenTable) write() error {
	block, rows := make([]Row, t.blockLength()), float64(t.n.To-t.n.From+1)
	t.Explain("cohen: (−1)^k·n = D·f² takes L(χ_D, 1−k) from a table for each f ≤ %d, and singly for a larger f",
		len(t.tables(t.n.From, t.blockLength())))
	for first := t.n.From; first <= t.n.To; first += int64(len(block)) {
		block = block[:min(int64(len(block)), t.n.To-first+1)]
		clear(block)
		half := 0.5 * float64(len(block)) / rows
		if err := t.gather(t.Part(half), block, first); err != nil {
			return err
		}
		writing, n := t.Part(half), first
		for part := range slices.Chunk(block, max(int(maxTextBytes/t.textBytes()), t.Threads)) {
			if err := t.writeRows(part, n); err != nil {
				return err
			}
			n += int64(len(part))
			writing.Reach(float64(n-first) / float64(len(block)))
		}
	}
	return nil
}

// gather puts D and L(χ_D, 1−k) in the place of each n = |D|·f² that has a small f.
func (t cohenTable) gather(j job.Job, block []Row, first int64) error {
	for i, values := range t.tables(first, int64(len(block))) {
		request, f := t.Request, int64(i+1)
		if request.Job = j.Quiet(); f == 1 {
			request.Job = j
		}
		err := table.Run(request, values, func() table.Batch { return placer{block, first, f} })
		if err != nil && !errors.Is(err, ErrInput) { // a row that a table leaves out is computed singly
			return err
		}
	}
	return nil
}

// A placer is a batch that needs no order, as each row has its own place.
type placer struct {
	block    []Row
	first, f int64
}

func (p placer) Add(row table.Row) (full bool) {
	p.block[int64(row.D.Abs())*p.f*p.f-p.first] = Row{D: int64(row.D), Value: new(big.Rat).Set(row.Value)}
	return false
}

func (placer) Flush() error { return nil }

// writeRows turns the L-values of consecutive n into rows, on all threads, and computes those it lacks.
func (t cohenTable) writeRows(block []Row, first int64) error {
	singly := t.Request
	singly.Job = t.Quiet().WithThreads(max(t.Threads/len(block), 1))
	texts := make([][]byte, min(len(block), 8*t.Threads))
	err := t.For(len(texts), func(_, part int) error {
		finisher := t.NewFinisher(t.k)
		for i := part * len(block) / len(texts); i < (part+1)*len(block)/len(texts); i++ {
			n, d, h := first+int64(i), arith.Discriminant(block[i].D), block[i].Value
			var err error
			if h == nil {
				h, err = singly.Cohen(t.k, n)
			} else if f := arith.Isqrt(uint64(n) / d.Abs()); f > 1 {
				h, err = finisher.Product(h, new(big.Rat).SetInt(value.ConductorFactor(d, t.k, f, t.Modulus)))
			}
			if err == nil {
				texts[part] = t.appendRow(texts[part], Row{n, int(t.k), h})
			} else if err := t.left.add(fmt.Errorf("the row (k, n) = (%d, %d) was left out: %w", t.k, n, err)); err != nil {
				return err
			}
		}
		return nil
	})
	for _, text := range texts {
		if err == nil && len(text) > 0 {
			_, err = t.w.Write(text)
		}
	}
	return err
}
