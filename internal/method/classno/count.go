package classno

import (
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/sieve"
)

// products is the values ac = (b² − D)/4, for each b ≥ 0 with 3b² ≤ |D|.
func products(d arith.Discriminant) sieve.Sequence {
	seq := sieve.Sequence{M: int64(d), N: 4, Start: int64(d & 1), Step: 2}
	seq.Len = int((int64(arith.Isqrt(d.Abs()/3))-seq.Start)/2) + 1
	return seq
}

// Count is h(D) for a fundamental D < 0, checked: the number of reduced forms (a, b, c). Those have
// b² − 4ac = D and |b| ≤ a ≤ c, with b ≥ 0 if either is an equality. So for each b with 3b² ≤ |D| they
// are the divisors a of n = (b² − D)/4 with b ≤ a ≤ √n, and one sieve factors every n.
func Count(j job.Job, d arith.Discriminant) (uint64, error) {
	if d >= 0 || d < -arith.MaxDiscriminant || !d.IsFundamental() {
		return 0, fault.Input("class numbers need a fundamental discriminant from -10^18 to -3, not %d", d)
	}
	return countOver(j, d, products(d))
}

// countOver counts the reduced forms whose ac is in the sequence, and checks that their number is h(D).
func countOver(j job.Job, d arith.Discriminant, seq sieve.Sequence) (uint64, error) {
	counters := make([]counter, j.Threads)
	err := seq.Factor(j, func(worker int, block *sieve.Block) error {
		counters[worker].addBlock(seq, block)
		j.Advance(1 / float64(seq.Blocks()))
		return nil
	})
	if err != nil {
		return 0, err
	}
	var pairs, ambiguous uint64
	for i := range counters {
		pairs, ambiguous = pairs+counters[i].pairs, ambiguous+counters[i].ambiguous
	}
	// Genus theory: the classes of order 1 or 2 number 2^(t−1), for the t primes of D.
	h, genera := 2*pairs+ambiguous, uint64(1)<<(len(arith.Factor(d.Abs()))-1)
	if ambiguous != genera || h%genera != 0 {
		return 0, fault.Check("the count of reduced forms of discriminant %d contradicts genus theory", d)
	}
	if err := Check(d, h, checkedForms); err != nil {
		return 0, err
	}
	return h, nil
}

// A counter is one worker's tally.
type counter struct {
	pairs     uint64  // of forms (a, ±b, c)
	ambiguous uint64  // forms that are their own inverse
	last      []int32 // for each term, one more than the index of its last hit
	previous  []int32 // for each hit, the same for the hit before it
	divisors  []uint64
	_         [64]byte // keeps the workers' tallies in different cache lines
}

func (c *counter) addBlock(seq sieve.Sequence, block *sieve.Block) {
	c.last = append(c.last[:0], make([]int32, len(block.Values))...)
	c.previous = append(c.previous[:0], make([]int32, len(block.Hits))...)
	for i, hit := range block.Hits {
		c.previous[i], c.last[hit.Term] = c.last[hit.Term], int32(i+1)
	}
	for term, n := range block.Values {
		b, rest := uint64(seq.S(block.First+term)), block.Rest[term]
		if high, low := bits.Mul64(b, rest); high != 0 || low > n {
			continue // the prime rest divides a or c, and leaves the other below b
		}
		root := arith.Isqrt(n)
		c.divisors = append(c.divisors[:0], 1)
		c.extend(rest, min(rest-1, 1), root)
		for i := c.last[term]; i != 0; i = c.previous[i-1] {
			c.extend(uint64(block.Hits[i-1].P), uint64(block.Hits[i-1].E), root)
		}
		c.extend(2, uint64(bits.TrailingZeros64(n)), root)
		for _, a := range c.divisors {
			if a == b || a > b && (b == 0 || a*a == n) {
				c.ambiguous++
			} else {
				c.pairs += (b - a) >> 63 // 1 if a > b
			}
		}
	}
}

// extend multiplies the divisors so far by p, …, p^e, and keeps the products up to limit.
func (c *counter) extend(p, e, limit uint64) {
	list := c.divisors
	for from := 0; e > 0; e-- {
		end := len(list)
		for _, a := range list[from:end] {
			if a*p <= limit {
				list = append(list, a*p)
			}
		}
		from = end
	}
	c.divisors = list
}
