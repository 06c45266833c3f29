package table

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// A cohenRows is Cohen's H(k, n) at one weight, for n from first to last.
//
// H(k, n) is L(χ_D, 1−k) times a short sum, where (−1)^k·n = D·f². So each small f takes its L-values
// from a table of D. The few n with a larger f have a small D, and are computed singly. For odd k a
// table of D runs against the order of n, so the L-values are gathered for a block of n at a time.
type cohenRows struct {
	*run
	k           arith.Weight
	first, last int64
}

const (
	mostTabledF   = 32        // about 0.3/f of the n have a larger f
	maxBlockBytes = 128 << 20 // of L-values
)

// cohenRows is the rows of a span, which holds n + 1 for each n: see Range.span.
func (r *run) cohenRows(k arith.Weight, s route.Span) cohenRows {
	return cohenRows{r, k, int64(s.Low) - 1, int64(s.High) - 1}
}

func (c cohenRows) count() int64 { return c.last - c.first + 1 }

// bits is the size of a value as it is held: H(k, n) grows with n as L(χ_D, 1−k) does with |D|.
func (c cohenRows) bits() float64 {
	if c.Modulus != nil {
		return float64(c.Modulus.BitLen())
	}
	return valueBits(uint64(max(c.last, 1)), c.k)
}

// slotBytes is the room of an n in a block. Half of the n have an L-value.
func (c cohenRows) slotBytes() float64 { return 80 + c.bits()/16 }

func (c cohenRows) blockLength() int64 {
	return min(c.count(), max(int64(c.blockBytes()/c.slotBytes()), int64(c.Threads)))
}

func (c cohenRows) blockBytes() float64 { return min(maxBlockBytes, c.limits.Bytes/4) }

// tables is the table of D for each f = 1, 2, … that is worth a table, for a block of n.
func (c cohenRows) tables(first, length int64) (tables []Range) {
	for f := int64(1); f == 1 || f <= mostTabledF && length >= 64*f*f; f++ {
		from, to := arith.Discriminant((first+f*f-1)/(f*f)), arith.Discriminant((first+length-1)/(f*f))
		if c.k.Odd() {
			from, to = -to, -from
		}
		tables = append(tables, Range{
			From: from, To: to, KFrom: c.k, KTo: c.k, Shards: 1,
			Memory:  int64(max(c.limits.Bytes-float64(length)*c.slotBytes(), minMemory)),
			LeftOut: func(Row, error) {}, // such an n is computed singly, as the sum may cancel the denominator
		})
	}
	return tables
}

// cost takes every block to be as dear as the last. It leaves out the printing.
func (c cohenRows) cost() (total job.Cost) {
	rows, length := float64(c.count()), c.blockLength()
	if length <= 0 {
		return total
	}
	tables := c.tables(c.last-length+1, length)
	for _, values := range tables {
		total = total.Then(Cost(c.Request, values))
	}
	total.Seconds *= rows / float64(length)

	f := int64(len(tables) + 1)
	d := arith.Discriminant(max(c.last/(f*f), 5)) // the largest that is computed singly
	if c.k.Odd() {
		d = -d
	}
	for !d.IsFundamental() {
		d++
	}
	singly := c.FundamentalCost(d, c.k)
	singly.Seconds = (singly.Seconds + perCohenFactors) * rows * arith.FundamentalDensity / float64(f)
	if c.first == 0 {
		singly = singly.Then(c.FundamentalCost(1, 2*c.k))
	}
	singly.Bytes *= float64(c.Threads)
	return total.Then(singly).Plus(job.Cost{Bytes: float64(length) * c.slotBytes()})
}

func (c cohenRows) deliver(j job.Job) error {
	if c.count() <= 0 {
		return nil
	}
	c.regains()
	block := make([]Row, c.blockLength())
	c.Explain("cohen: (−1)^k·n = D·f² takes L(χ_D, 1−k) from a table for each f ≤ %d, and singly for a larger f",
		len(c.tables(c.first, c.blockLength())))
	for first := c.first; first <= c.last; first += int64(len(block)) {
		block = block[:min(int64(len(block)), c.last-first+1)]
		clear(block)
		half := 0.5 * float64(len(block)) / float64(c.count())
		if err := c.gather(j.Part(half), block, first); err != nil {
			return err
		}
		if err := c.multiply(j.Part(half), block, first); err != nil {
			return err
		}
	}
	return nil
}

// gather puts D and L(χ_D, 1−k) in the place of each n = |D|·f² that has a small f.
func (c cohenRows) gather(j job.Job, block []Row, first int64) error {
	request := c.Request
	request.Job = j
	for i, values := range c.tables(first, int64(len(block))) {
		if values.From > values.To {
			continue
		}
		if err := Run(request, values, func() Batch { return placer{block, first, int64(i + 1)} }); err != nil {
			return err
		}
		request.Job = j.Quiet() // f = 1 has most of the work
	}
	return nil
}

// A placer is a batch that needs no order, as each row has its own place.
type placer struct {
	block    []Row
	first, f int64
}

func (p placer) Add(row Row) (full bool) {
	p.block[int64(row.D.Abs())*p.f*p.f-p.first] = Row{D: row.D, Value: new(big.Rat).Set(row.Value)}
	return false
}

func (placer) Flush() error { return nil }

// multiply turns the L-values of a block into rows, and computes singly each n that has no L-value.
func (c cohenRows) multiply(j job.Job, block []Row, first int64) error {
	rowBytes := 50 + max(c.bits()/3, float64(c.Digits))
	size := max(min(len(block)/(8*j.Threads), int(BatchBytes/rowBytes)), 1)
	return c.inOrder(j, route.CeilDiv(len(block), size), delivering(func(j job.Job, task int, out *outlet) error {
		request := c.Request
		request.Job = j.Quiet()
		finisher := request.NewFinisher(c.k)
		for i := task * size; i < min((task+1)*size, len(block)); i++ {
			n, d, h := first+int64(i), block[i].D, block[i].Value
			var err error
			if h == nil {
				h, err = request.Cohen(c.k, n)
			} else if f := arith.Isqrt(uint64(n) / d.Abs()); f > 1 {
				h, err = finisher.Product(h, new(big.Rat).SetInt(request.ConductorFactor(d, c.k, f)))
			}
			if err := out.result(pair{arith.Discriminant(n), c.k}, h, err); err != nil {
				return err
			}
		}
		return nil
	}))
}
