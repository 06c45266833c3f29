package forms

import (
	"sync"

	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/num/sieve"
)

// A compiler adds a factored block to a program. Which list a factor belongs in is as good as random, and
// the processor would mispredict a branch on that. So the loops always write the factor to a list, and
// advance the list's end only if the factor belongs there. The loops call no function, so that their
// variables stay in registers; at a factor that needs more work they return to their caller.
type compiler struct {
	*dictionary
	further buckets                // terms and their further entries
	large   buckets                // terms and their large primes, but for those in the block's Rest
	over    [sieve.BlockLen]uint16 // scratch space for shedAll
}

// buckets holds a list of pairs for each batch of a block. Each Dst is a place in the batch.
type buckets struct {
	store    []residue.Pair
	ends     [maxBatches]uint32 // in store
	batchLen uint32
	perTerm  uint32 // BlockLen/batchLen, for a product that is faster than a division or a shift
}

const (
	maxBatches = sieve.BlockLen / minBatchLen
	maxFactors = 15 // a value has at most 14 odd primes, and s = 0 adds the factor 1/2
)

func (b *buckets) start(batch int) int { return batch * (maxFactors*int(b.batchLen) + 8) }

func (b *buckets) reset(batchLen, batches int) {
	b.batchLen, b.perTerm = uint32(batchLen), sieve.BlockLen/uint32(batchLen)
	if len(b.store) < b.start(batches) { // doubling, as a batch of queries meets blocks of every length
		b.store = make([]residue.Pair, max(b.start(batches), min(2*len(b.store), b.start(int(b.perTerm)))))
	}
	for i := range batches {
		b.ends[i] = uint32(b.start(i))
	}
}

// add appends a pair if keep is 1, and not if it is 0.
func (b *buckets) add(term, src, keep uint32) {
	end := &b.ends[term*b.perTerm/sieve.BlockLen%maxBatches]
	b.store[*end] = residue.Pair{Dst: term & (b.batchLen - 1), Src: src}
	*end += keep
}

func (b *buckets) list(batch int) []residue.Pair { return b.store[b.start(batch):b.ends[batch]] }

var compilers = sync.Pool{New: func() any { return new(compiler) }}

// oddSmoothPrimes are those that the sieve multiplies into Block.Smooth, besides 2.
var oddSmoothPrimes = [...]uint64{sieve.MaxSmoothBound, 11, 7, 5, 3}

// sequence lists the values of s for the index m.
func (s Shape) sequence(m uint64) sieve.Sequence {
	seq := sieve.Inside(m, s.N)
	seq.SmoothBound = sieve.MaxSmoothBound
	return seq
}

// add appends the terms of a block of seq, which belong to the given row. It spoils the block.
func (p *program) add(row int, seq sieve.Sequence, block *sieve.Block) {
	c := compilers.Get().(*compiler)
	defer compilers.Put(c)
	n := len(block.Values)
	batches := extend(&p.batches, (n+p.batchLen-1)/p.batchLen)
	c.dictionary = &p.dictionary
	c.further.reset(p.batchLen, len(batches))
	c.large.reset(p.batchLen, len(batches))
	if seq.Greatest() <= c.bound*c.bound { // the sieve stopped short of the dictionary's bound
		for term, rest := range block.Rest {
			if rest > 1 && rest <= c.bound {
				block.Hits, block.Rest[term] = append(block.Hits, sieve.Hit{P: uint32(rest), Term: uint16(term), E: 1}), 1
			}
		}
	}
	c.takeHits(block)
	if seq.S(block.First) == 0 { // every other s stands for −s too
		c.further.add(0, halfEntry, 1)
	}
	c.shedAll(block.Smooth)
	before := len(p.gaps)
	gaps, level := extend(&p.gaps, n)[:n], seq.N
	for i, value := range block.Values {
		gaps[i] = value * level
	}
	main := extend(&p.main, n)
	for term := c.findMainEntries(main, block, 0); term < n; term = c.findMainEntries(main, block, term+1) {
		a := block.Smooth[term]
		main[term] = c.mainEntry(a, c.minus(block.Values[term], a))
	}
	for i := range batches {
		from, to := i*p.batchLen, min((i+1)*p.batchLen, n)
		batches[i] = batch{row, uint64(seq.M), span{before + from, before + to}, span{from: len(p.further)}, span{from: len(p.primes)}}
		p.further = append(p.further, c.further.list(i)...)
		p.addLarge(block.Rest[from:to], c.large.list(i))
		batches[i].further.to, batches[i].large.to = len(p.further), len(p.primes)
	}
}

// An array is a list of a block at its full capacity. A masked index into it needs no bounds check.
type array = [sieve.BlockLen]uint64

func (c *compiler) takeHits(block *sieve.Block) {
	smooth, rest := (*array)(block.Smooth[:sieve.BlockLen]), (*array)(block.Rest[:sieve.BlockLen])
	for hits := block.Hits; len(hits) > 0; {
		hit := hits[0]
		switch {
		case hit.E > 1:
			c.further.add(uint32(hit.Term), c.powerOf(uint64(hit.P), int(hit.E)), 1)
			hits = hits[1:]
		case uint64(hit.P) > c.bound:
			hits = hits[c.takeLarge(hits, rest):]
		default:
			c.plainEntry(hit.P)
			hits = hits[c.takeSmall(hits, smooth):]
		}
	}
}

// takeSmall multiplies each prime into its term's Smooth if that stays within the bound, and
// otherwise lists its entry. It returns the number of hits that it has taken.
func (c *compiler) takeSmall(hits []sieve.Hit, smooth *array) int {
	plain, bound := c.plain, c.bound
	for i := range hits {
		p, term := uint64(hits[i].P), uint32(hits[i].Term%sieve.BlockLen)
		if p >= uint64(len(plain)) || plain[p] == 0 || hits[i].E > 1 {
			return i
		}
		old := smooth[term]
		over := uint64(int64(bound-old*p) >> 63)
		smooth[term] = old * (p&^over | 1)
		c.further.add(term, plain[p], uint32(-over))
	}
	return len(hits)
}

// takeLarge makes each prime its term's Rest if that was 1, and otherwise lists it. It returns the
// number of hits that it has taken.
func (c *compiler) takeLarge(hits []sieve.Hit, rest *array) int {
	bound := c.bound
	for i := range hits {
		p, term := uint64(hits[i].P), uint32(hits[i].Term%sieve.BlockLen)
		if p <= bound || hits[i].E > 1 {
			return i
		}
		free := uint64(int64(rest[term]-2) >> 63)
		rest[term] |= p & free
		c.large.add(term, uint32(p), uint32(free+1))
	}
	return len(hits)
}

// powerOf is the entry of p^e, found without a hash where it can be.
func (c *compiler) powerOf(p uint64, e int) uint32 {
	if e == 2 && p*p <= c.bound {
		return c.plainEntry(uint32(p * p))
	}
	return c.powerEntry(primePower{p: p, e: e})
}

// minus is 1 if χ4(n′) = −1 and the function depends on that, for n = 2^v·n′ and an a with the same v.
func (d *dictionary) minus(n, a uint64) uint64 {
	if d.function != SigmaPair && d.function != Rho {
		return 0
	}
	return -(n & (a & -a << 1)) >> 63
}

// findMainEntries sets the main entries from a term on, and returns the first term that has none yet.
func (c *compiler) findMainEntries(main []uint32, block *sieve.Block, term int) int {
	values, smooth, known := block.Values[:len(main)], block.Smooth[:len(main)], c.main
	for ; uint(term) < uint(len(main)); term++ {
		key := 2*smooth[term] + c.minus(values[term], smooth[term])
		if key >= uint64(len(known)) || known[key] == 0 {
			break
		}
		main[term] = known[key]
	}
	return term
}

// addLarge lists the large primes of a batch, those of its rests first.
func (p *program) addLarge(rests []uint64, others []residue.Pair) {
	from, count := len(p.primes), 0
	primes, places := extend(&p.primes, len(rests)+len(others)), extend(&p.places, len(rests)+len(others))
	if p.onePrimeEach {
		count = len(rests)
		for place, rest := range rests {
			primes[place] = rest & uint64(int64(1-rest)>>63)
		}
	} else {
		for place, rest := range rests {
			primes[count], places[count] = rest, uint32(place)
			count += int((1 - rest) >> 63)
		}
	}
	primes, places = primes[count:][:len(others)], places[count:][:len(others)]
	for i, pair := range others {
		primes[i], places[i] = uint64(pair.Src), pair.Dst
	}
	p.primes, p.places = p.primes[:from+count+len(others)], p.places[:from+count+len(others)]
}
