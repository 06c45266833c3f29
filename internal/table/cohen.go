package table

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/route"
)

// A cohenRows is Cohen's H(k, n) at one weight, for n from first to last.
//
// H(k, n) is L(χ_D, 1−k) times a short sum, where (−1)^k·n = D·f². So each small f takes its L-values
// from a table of D. The few n with a larger f have a small D: they share one more table, or are computed
// singly. For odd k a table of D runs against the order of n, so the values are gathered for a block of
// n at a time.
type cohenRows struct {
	*run
	k           arith.Weight
	first, last int64
}

const (
	mostTabledF   = 32        // about 0.3/f of the n have a larger f
	maxBlockBytes = 256 << 20 // of values
	checkedLength = 1 << 12   // a block of so many n can afford to compute one again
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

func (c cohenRows) slotWords() int { return int(c.bits())/64 + 1 }

// integerBytes is the room of an n in a block. Half of the n have a slot.
func (c cohenRows) integerBytes() float64 { return float64(8*c.slotWords()+4) / 2 }

// blockLength cuts the rows into equal blocks.
func (c cohenRows) blockLength() int64 {
	most := max(uint64(min(maxBlockBytes, c.limits.Bytes/4)/c.integerBytes()), uint64(c.Threads))
	count := uint64(max(c.count(), 1))
	return min(c.count(), int64(route.CeilDiv(count, route.CeilDiv(count, most))))
}

// tables is the table of D for each f = 1, 2, … that is worth a table, for a block of n. If whole, the last
// table starts at |D| = 1, and serves every larger f too.
func (c cohenRows) tables(first, length int64) (tables []Range, whole bool) {
	for f := int64(1); !whole; f++ {
		from, to := (first+f*f-1)/(f*f), (first+length-1)/(f*f)
		worth := f == 1 || f <= mostTabledF && length >= 64*f*f
		// Starting at 1 adds few rows, or saves single values, each of which costs as much as 16 rows.
		whole = from <= length/16 || !worth && to <= 16*length/f
		if whole {
			from = 1
		} else if !worth {
			break
		}
		if c.k.Odd() {
			from, to = -to, -from
		}
		tables = append(tables, Range{
			From: arith.Discriminant(from), To: arith.Discriminant(to), KFrom: c.k, KTo: c.k, Shards: 1,
			Memory:  int64(max(c.limits.Bytes-float64(length)*c.integerBytes(), minMemory)),
			LeftOut: func(Row, error) {}, // such an n is computed singly, as the sum may cancel the denominator
		})
	}
	return tables, whole
}

// cost takes every block to be as dear as the last. It leaves out the printing.
func (c cohenRows) cost() (total job.Cost) {
	rows, length := float64(c.count()), c.blockLength()
	if length <= 0 {
		return total
	}
	tables, whole := c.tables(c.last-length+1, length)
	for _, values := range tables {
		total = total.Then(Cost(c.Request, values))
	}
	total.Seconds *= rows / float64(length)

	var singly job.Cost
	if !whole {
		singly = c.largerFCost(int64(len(tables) + 1))
	}
	if c.first == 0 {
		singly = singly.Then(c.FundamentalCost(1, 2*c.k))
	}
	singly.Bytes *= float64(c.Threads)
	return total.Then(singly).Plus(job.Cost{Bytes: float64(length) * c.integerBytes()})
}

// largerFCost estimates the rows from some f on, which are computed singly.
func (c cohenRows) largerFCost(f int64) job.Cost {
	d := arith.Discriminant(max(c.last/(f*f), 5)) // the largest
	if c.k.Odd() {
		d = -d
	}
	for !d.IsFundamental() {
		d++
	}
	cost := c.FundamentalCost(d, c.k)
	cost.Seconds = (cost.Seconds + perCohenFactors) * float64(c.count()) * arith.FundamentalDensity / float64(f)
	return cost
}

func (c cohenRows) deliver(j job.Job) error {
	if c.count() <= 0 {
		return nil
	}
	c.regains()
	length := c.blockLength()
	c.Explain("cohen: (−1)^k·n = D·f² takes L(χ_D, 1−k) from tables of D, or singly for the few n with a large f")
	block := newCohenBlock(c.Request, c.k, length, c.slotWords())
	for first := c.first; first <= c.last; first += length {
		block.reset(first, min(first+length-1, c.last))
		half := 0.5 * float64(block.length()) / float64(c.count())
		if err := c.gather(j.Part(half), block); err != nil {
			return err
		}
		if err := c.check(j.Quiet(), block); err != nil {
			return err
		}
		if err := c.list(j.Part(half), block); err != nil {
			return err
		}
	}
	return nil
}

// gather fills the slots of a block from the tables.
func (c cohenRows) gather(j job.Job, block *cohenBlock) error {
	request := c.Request
	request.Job = j
	tables, whole := c.tables(block.first, block.length())
	for i, values := range tables {
		if values.From > values.To {
			continue
		}
		least, most := uint64(i+1), uint64(i+1)
		if whole && i == len(tables)-1 {
			most = arith.Isqrt(uint64(block.last))
		}
		if err := Run(request, values, func() Batch { return block.newPlacer(least, most) }); err != nil {
			return err
		}
		request.Job = j.Quiet() // f = 1 has most of the work
	}
	return nil
}

// check compares one row of a long block with a single query. Its n is a multiple of 144, so 6 divides its f.
func (c cohenRows) check(j job.Job, block *cohenBlock) error {
	n := block.last - block.last%144
	var held big.Rat
	if block.length() < checkedLength || !block.get(n, held.Num()) {
		return nil
	}
	request := c.Request
	request.Job = j
	h, err := request.Cohen(c.k, n)
	if err == nil && h.Cmp(&held) != 0 {
		return fault.Check("the table and a single query disagree on H(%d, %d); please report this", c.k, n)
	}
	return err
}

// list delivers the rows of a block, and computes singly each n whose slot is empty.
func (c cohenRows) list(j job.Job, block *cohenBlock) error {
	rowBytes, length := 50+max(c.bits()/3, float64(c.Digits)), int(block.length())
	size := max(min(length/(8*j.Threads), int(BatchBytes/rowBytes)), 1)
	return c.inOrder(j, route.CeilDiv(length, size), delivering(func(j job.Job, task int, out *outlet) (err error) {
		request := c.Request
		request.Job = j.Quiet()
		value := out.value.SetInt64(0).Num()
		for i := task * size; i < min((task+1)*size, length) && err == nil; i++ {
			if n := block.first + int64(i); block.get(n, value) {
				err = out.add(Row{D: arith.Discriminant(n), K: c.k, Value: &out.value})
			} else {
				h, cause := request.Cohen(c.k, n)
				err = out.result(pair{arith.Discriminant(n), c.k}, h, cause)
			}
		}
		return err
	}))
}
