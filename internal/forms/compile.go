package forms

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// A compiler turns a sieved block into batches. Whether a factor goes here or there is a coin
// toss, so its loops write each candidate and then keep it or not, rather than branch.
type compiler struct {
	packed []uint32       // for each term, a product of its small prime powers, up to the table's bound
	full   []residue.Pair // terms and the packed products that could take no more
	large  []largeFactor
	rare   []sieve.Hit // higher powers beyond the bound
	next   [2*sieve.BlockLen/(maxBatchLen/2) + 1]uint32
}

type largeFactor struct {
	prime uint64
	term  uint32
	group uint32 // twice the batch, and 1 more for χ(p) = −1
}

var compilers = sync.Pool{New: func() any { return new(compiler) }}

// extend lengthens a list by n elements, whose contents are arbitrary, and returns them.
func extend[T uint32 | uint64 | residue.Pair | largeFactor | sieve.Hit | batch](list *[]T, n int) []T {
	from := len(*list)
	*list = slices.Grow(*list, n)[:from+n]
	return (*list)[from:]
}

// add appends the terms of a block of seq, which belong to the given row. It spoils the block.
func (p *program) add(row int, seq sieve.Sequence, block *sieve.Block) {
	c := compilers.Get().(*compiler)
	defer compilers.Put(c)
	c.packed, c.full, c.large, c.rare = c.packed[:0], c.full[:0], c.large[:0], c.rare[:0]
	values, bound := block.Values, uint64(p.table.bound)
	if seq.Greatest() <= bound*bound { // the sieve stopped short of the table's bound
		for term, rest := range block.Rest {
			if rest > 1 && rest <= bound {
				block.Hits, block.Rest[term] = append(block.Hits, sieve.Hit{P: uint32(rest), Term: uint16(term), E: 1}), 1
			}
		}
	}
	c.start(values, p.shape.Function, bound)
	c.pack(block.Hits, bound)
	c.addRest(block.Rest)

	batches := extend(&p.batches, (len(values)+p.batchLen-1)/p.batchLen)
	for i := range batches {
		from, to := i*p.batchLen, min((i+1)*p.batchLen, len(values))
		batches[i] = batch{row: row, m: uint64(seq.M), hasZero: seq.S(block.First+from) == 0, terms: span{len(p.gaps) + from, len(p.gaps) + to}}
	}
	gaps, last := extend(&p.gaps, len(values)), extend(&p.last, len(values))
	for i, n := range values {
		gaps[i], last[i] = n*seq.N, p.table.value(c.packed[i])
	}
	for i, pair := range c.full {
		c.full[i].Src = p.table.value(pair.Src)
	}
	for _, hit := range c.rare {
		c.full = append(c.full, residue.Pair{Dst: uint32(hit.Term), Src: p.table.power(uint64(hit.P), int(hit.E), divisorSum)})
	}
	if p.shape.Function == Rho {
		c.full = p.appendTwos(c.full, values, oneMinusPower, onePlusPower)
	}
	p.sortPairs(c, batches, func(b *batch) *span { return &b.others })
	if p.shape.Function == SigmaPair {
		c.full = p.appendTwos(c.full[:0], values, barePower, minusPower)
		p.sortPairs(c, batches, func(b *batch) *span { return &b.second })
	}
	p.sortLarge(c, batches)
}

// start begins each packed product; for σ it takes in the power of 2.
func (c *compiler) start(values []uint64, function Function, bound uint64) {
	packed := extend(&c.packed, len(values))
	for i, n := range values {
		packed[i] = 1
		if function != Sigma {
			continue
		}
		if n&-n <= bound {
			packed[i] = uint32(n & -n)
		} else {
			c.rare = append(c.rare, sieve.Hit{P: 2, Term: uint16(i), E: uint16(bits.TrailingZeros64(n))})
		}
	}
}

// pack multiplies the small prime powers into the packed products, and lists the others.
func (c *compiler) pack(hits []sieve.Hit, bound uint64) {
	packed, full, fulls := c.packed, extend(&c.full, len(hits)), 0
	for _, hit := range hits {
		p, second := uint64(hit.P), uint64(1)
		if hit.E > 1 {
			second = p
		}
		q := p * second
		for e := hit.E; e > 2; e-- {
			q *= p
		}
		if q > bound {
			if hit.E == 1 {
				c.large = append(c.large, largeFactor{prime: p, term: uint32(hit.Term)})
			} else {
				c.rare = append(c.rare, hit)
			}
			continue
		}
		old := packed[hit.Term]
		product := uint64(old) * q
		over := (bound - product) >> 63
		packed[hit.Term] = uint32(product ^ (product^q)&-over)
		full[fulls] = residue.Pair{Dst: uint32(hit.Term), Src: old}
		fulls += int(over)
	}
	c.full = full[:fulls]
}

func (c *compiler) addRest(rests []uint64) {
	count := len(c.large)
	extend(&c.large, len(rests))
	large := c.large
	for term, rest := range rests {
		large[count] = largeFactor{prime: rest, term: uint32(term)}
		count += int((1 - rest) >> 63)
	}
	c.large = large[:count]
}

// appendTwos lists for each n = 2^v·n′ a polynomial in 2^r that depends on χ4(n′), unless it is 1.
func (p *program) appendTwos(pairs []residue.Pair, values []uint64, ifPlus, ifMinus powerKind) []residue.Pair {
	known := [128]uint32{oneEntry} // by 2v, and 1 more for χ4(n′) = −1
	if p.shape.Function == Rho {
		known[1] = oneEntry
	}
	count := len(pairs)
	extend(&pairs, len(values))
	for term, n := range values {
		v := bits.TrailingZeros64(n) & 63
		minus := int(n >> v >> 1 & 1)
		if known[2*v+minus] == 0 {
			known[2*v+minus] = p.table.power(2, v, [2]powerKind{ifPlus, ifMinus}[minus])
		}
		entry := known[2*v+minus]
		pairs[count] = residue.Pair{Dst: uint32(term), Src: entry}
		count += int((oneEntry - entry) >> 31)
	}
	return pairs[:count]
}

func (p *program) batchShift() uint { return uint(bits.TrailingZeros(uint(p.batchLen))) & 31 }

// starts turns the sizes of the groups, held one place on, into their first places in a list.
func starts(next []uint32, first int) {
	next[0] = uint32(first)
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
}

// sortPairs deals c.full out to the batches, by counting.
func (p *program) sortPairs(c *compiler, batches []batch, field func(*batch) *span) {
	shift, mask, next := p.batchShift(), uint32(p.batchLen-1), c.next[:len(batches)+1]
	clear(next)
	for _, pair := range c.full {
		next[pair.Dst>>shift+1]++
	}
	starts(next, len(p.pairs))
	for i := range batches {
		*field(&batches[i]) = span{int(next[i]), int(next[i+1])}
	}
	extend(&p.pairs, len(c.full))
	pairs := p.pairs
	for _, pair := range c.full {
		at := &next[pair.Dst>>shift]
		pairs[*at] = residue.Pair{Dst: pair.Dst & mask, Src: pair.Src}
		*at++
	}
}

// sortLarge deals c.large out to the batches, and by sign within each.
func (p *program) sortLarge(c *compiler, batches []batch) {
	shift, mask, next := p.batchShift(), uint32(p.batchLen-1), c.next[:2*len(batches)+1]
	var twisted uint32
	if p.table.twisted {
		twisted = 1
	}
	clear(next)
	for i, f := range c.large {
		group := f.term>>shift*2 + uint32(f.prime)>>1&twisted
		c.large[i].group = group
		next[group+1]++
	}
	starts(next, len(p.primes))
	for i := range batches {
		batches[i].large, batches[i].plus = span{int(next[2*i]), int(next[2*i+2])}, int(next[2*i+1]-next[2*i])
	}
	extend(&p.primes, len(c.large))
	extend(&p.places, len(c.large))
	primes, places := p.primes, p.places
	for _, f := range c.large {
		at := next[f.group]
		primes[at], places[at], next[f.group] = f.prime, f.term&mask, at+1
	}
}
