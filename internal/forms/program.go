package forms

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/residue"
	"github.com/quadl/quadl/internal/sieve"
)

// A program is a list of factored terms, arranged so that every ring runs it without a branch.
// Each f_r(n) is a product of table entries and of factors 1 ± p^r for primes too large to table.
type program struct {
	shape    Shape
	table    table
	batches  []batch
	batchLen int      // a power of 2
	packed   []uint32 // for each term of a block, a product of its small prime powers
}

// A batch is a few terms of one row, whose running values fit the first-level cache.
type batch struct {
	row     int
	m       uint64
	hasZero bool     // the first term is s = 0, which has no partner −s
	gaps    []uint64 // m − s² = N·n
	last    []uint32 // one table entry of each term
	others  []residue.Pair
	large   [2]largePrimes // by the sign in 1 + p^r and 1 − p^r
	second  []residue.Pair // the factor 2^(v·r)·χ4(n′) that turns σ¹ into σ²
}

type largePrimes struct {
	primes []uint64
	terms  []uint32
}

// reset empties the program, to take about the given number of terms.
func (p *program) reset(shape Shape, terms int) {
	p.shape, p.batches, p.batchLen = shape, p.batches[:0], 64
	brackets := shape.Brackets()
	if brackets > 100 {
		p.batchLen = 32
	}
	// An entry must be used a few times to pay, and about a quarter of the numbers up to the bound
	// get one: the table should stay in the second-level cache. Set with BenchmarkSums.
	p.table.reset(shape.Function != Sigma, max(min(terms/4, max(24000/brackets, 256), 4096), 3))
}

func (p *program) newBatch(row int, m uint64, length int) *batch {
	p.batches = slices.Grow(p.batches, 1)[:len(p.batches)+1]
	b := &p.batches[len(p.batches)-1]
	b.row, b.m, b.hasZero = row, m, false
	b.gaps, b.last = slices.Grow(b.gaps[:0], length)[:length], slices.Grow(b.last[:0], length)[:length]
	b.others, b.second = slices.Grow(b.others[:0], 2*length), b.second[:0]
	for sign := range b.large {
		l, room := &b.large[sign], 2*length
		if p.table.twisted {
			room = length + length/4
		} else if sign == 1 {
			room = 0
		}
		l.primes, l.terms = slices.Grow(l.primes[:0], room), slices.Grow(l.terms[:0], room)
	}
	return b
}

// add appends the terms of a block of seq, which belong to the given row.
func (p *program) add(row int, seq sieve.Sequence, block *sieve.Block) {
	from := len(p.batches)
	p.packed = slices.Grow(p.packed[:0], len(block.Values))[:len(block.Values)]
	for first := 0; first < len(block.Values); first += p.batchLen {
		values := block.Values[first:min(first+p.batchLen, len(block.Values))]
		b := p.newBatch(row, uint64(seq.M), len(values))
		b.hasZero = seq.S(block.First+first) == 0
		for i, n := range values {
			b.gaps[i] = n * seq.N
		}
		p.addTwos(b, values, p.packed[first:])
	}
	batches := p.batches[from:]
	p.addHits(batches, block.Hits)
	for i := range batches {
		b, first := &batches[i], i*p.batchLen
		packed := p.packed[first:][:len(b.last)]
		for term, rest := range block.Rest[first:][:len(packed)] {
			if rest > uint64(p.table.bound) {
				p.addLarge(b, uint32(term), rest)
			} else if rest > 1 {
				p.pack(b, uint32(term), &packed[term], uint32(rest))
			}
			b.last[term] = p.table.value(packed[term])
		}
	}
}

// addTwos accounts for the 2^v in each n = 2^v·n′, and starts its packed product.
func (p *program) addTwos(b *batch, values []uint64, packed []uint32) {
	var known [128]uint32 // entries, by v and χ4(n′)
	entry := func(n uint64, ifPlus, ifMinus powerKind) uint32 {
		v := bits.TrailingZeros64(n) & 63
		minus := int(n >> v >> 1 & 1)
		if known[2*v+minus] == 0 {
			known[2*v+minus] = p.table.power(2, v, [2]powerKind{ifPlus, ifMinus}[minus])
		}
		return known[2*v+minus]
	}
	for i, n := range values {
		packed[i] = 1
		switch function := p.shape.Function; {
		case function == Sigma && n&-n <= uint64(p.table.bound):
			packed[i] = uint32(n & -n)
		case function == Sigma:
			b.others = append(b.others, residue.Pair{Dst: uint32(i), Src: entry(n, divisorSum, divisorSum)})
		case function == Rho && n&1 == 0:
			b.others = append(b.others, residue.Pair{Dst: uint32(i), Src: entry(n, oneMinusPower, onePlusPower)})
		case function == SigmaPair && n&3 != 1:
			b.second = append(b.second, residue.Pair{Dst: uint32(i), Src: entry(n, barePower, minusPower)})
		}
	}
}

func (p *program) addHits(batches []batch, hits []sieve.Hit) {
	shift, mask := uint(bits.TrailingZeros(uint(p.batchLen)))&15, uint32(p.batchLen-1)
	bound, packed := p.table.bound, p.packed
	for _, hit := range hits {
		b, term := &batches[hit.Term>>shift], uint32(hit.Term)&mask
		q := uint64(hit.P)
		for e := hit.E; e > 1; e-- {
			q *= uint64(hit.P)
		}
		switch {
		case q <= uint64(bound):
			p.pack(b, term, &packed[hit.Term], uint32(q))
		case hit.E == 1:
			p.addLarge(b, term, q)
		default:
			b.others = append(b.others, residue.Pair{Dst: term, Src: p.table.power(uint64(hit.P), int(hit.E), divisorSum)})
		}
	}
}

// pack multiplies a term's packed product by the prime power q, or emits it and starts anew.
func (p *program) pack(b *batch, term uint32, packed *uint32, q uint32) {
	old := *packed
	product, emitted := old*q, 0
	if product > p.table.bound {
		product, emitted = q, 1
	}
	*packed = product
	// Whether to emit is a coin toss, so write the pair anyway and keep it or not.
	b.others = append(b.others, residue.Pair{Dst: term, Src: p.table.value(old)})
	b.others = b.others[:len(b.others)-1+emitted]
}

func (p *program) addLarge(b *batch, term uint32, prime uint64) {
	var sign uint64
	if p.table.twisted {
		sign = prime >> 1
	}
	l := &b.large[sign&1]
	l.primes, l.terms = append(l.primes, prime), append(l.terms, term)
}
