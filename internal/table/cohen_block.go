package table

import (
	"math/big"
	"sync/atomic"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/value"
)

// Up to this f, a block keeps the sums that turn an L-value into H(k, n).
const mostKeptF = 128

// A cohenBlock holds H(k, n) for n from first to last.
type cohenBlock struct {
	request     value.Request
	k           arith.Weight
	first, last int64

	slotWords int
	words     []big.Word // the slots, with no pointer for the collector to follow
	lengths   []int32    // for each slot, 1 + its number of words, with the value's sign; 0 if it is empty

	// The sum for f depends only on D mod 4f. Those of f start at 2f(f − 1).
	sums []atomic.Pointer[big.Int]
}

func newCohenBlock(request value.Request, k arith.Weight, length int64, slotWords int) *cohenBlock {
	slots, keptF := int(length)/2+4, min(arith.Isqrt(uint64(length))/4, mostKeptF)
	return &cohenBlock{
		request: request, k: k, slotWords: slotWords,
		words: make([]big.Word, slots*slotWords), lengths: make([]int32, slots),
		sums: make([]atomic.Pointer[big.Int], 2*keptF*(keptF+1)),
	}
}

func (b *cohenBlock) reset(first, last int64) {
	b.first, b.last = first, last
	clear(b.lengths)
	clear(b.sums)
}

func (b *cohenBlock) length() int64 { return b.last - b.first + 1 }

// slot is the place of an n with (−1)^k·n ≡ 0 or 1 mod 4. Any other n has none, as H(k, n) = 0.
func (b *cohenBlock) slot(n int64) (i int, ok bool) {
	return int(n/4-b.first/4)*2 + int(n&1), n&3 == 0 || n&3 == 1+2*int64(b.k&1)
}

// put fills the slot of n, unless the value is too long for it.
func (b *cohenBlock) put(n int64, h *big.Int) {
	i, _ := b.slot(n)
	if words := h.Bits(); len(words) <= b.slotWords {
		copy(b.words[i*b.slotWords:], words)
		b.lengths[i] = int32((len(words) + 1) * (h.Sign() | 1))
	}
}

// get sets h to H(k, n), or reports that the slot of n is empty.
func (b *cohenBlock) get(n int64, h *big.Int) bool {
	i, ok := b.slot(n)
	if !ok {
		h.SetInt64(0)
		return true
	}
	length := int(b.lengths[i])
	if length == 0 {
		return false
	}
	h.SetBits(append(h.Bits()[:0], b.words[i*b.slotWords:][:max(length, -length)-1]...))
	if length < 0 {
		h.Neg(h)
	}
	return true
}

// sum is value.Request.ConductorFactor.
func (b *cohenBlock) sum(d arith.Discriminant, f uint64) *big.Int {
	period := 4 * int64(f)
	i := 2*f*(f-1) + uint64((int64(d)%period+period)%period)
	if i >= uint64(len(b.sums)) {
		return b.request.ConductorFactor(d, b.k, f)
	}
	sum := b.sums[i].Load()
	if sum == nil {
		sum = b.request.ConductorFactor(d, b.k, f)
		b.sums[i].Store(sum)
	}
	return sum
}

// A placer is a batch that needs no order: it takes L(χ_D, 1−k) to the slot of each n = |D|·f² in the block,
// for f from least to most. It passes over a fraction, whose n are then computed singly.
type placer struct {
	block       *cohenBlock
	least, most uint64
	finisher    *value.Finisher
	long        bigmath.Engine
	product     big.Int
	_           [64]byte // keeps the workers' batches in different cache lines
}

func (b *cohenBlock) newPlacer(least, most uint64) *placer {
	return &placer{block: b, least: least, most: most, finisher: b.request.NewFinisher(b.k), long: bigmath.Engine{Kernel: b.request.Kernel}}
}

func (p *placer) Add(row Row) (full bool) {
	b, size := p.block, row.D.Abs()
	for f := p.least; f <= p.most && size*f*f <= uint64(b.last) && row.Value.IsInt(); f++ {
		switch n := int64(size * f * f); {
		case n < b.first:
		case f == 1:
			b.put(n, row.Value.Num())
		default:
			p.long.Mul(&p.product, row.Value.Num(), b.sum(row.D, f))
			p.finisher.Apply(&p.product)
			b.put(n, &p.product)
		}
	}
	return false
}

func (*placer) Flush() error { return nil }
