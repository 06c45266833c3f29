package forms

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/sieve"
)

// A twistedTally is the bracket sums at k = 3. For n = 2^v·n′ with n′ odd, they come from the two
// multiplicative functions τ = σ²_2(n′) and count = σ¹_0(n′), which are not negative:
//
//	σ¹_2(n) = χ4(n′)·τ,    σ²_2(n) = 4^v·τ,    Q_1·σ¹_0(n) = (m − 3N·n/2)·count.
type twistedTally struct {
	taus    [64][2][3]uint64 // Σ τ in three words, lowest first, for each v and for n′ ≡ 1 and 3 mod 4
	counts  uint64
	moments arith.Int128 // Σ n·count
}

// twistedTerms holds the factors of τ and count that are known so far, for each term of a block.
type twistedTerms struct {
	tau   [sieve.BlockLen]arith.Int128 // below 2n²
	count [sieve.BlockLen]uint32
}

var twistedBlocks = sync.Pool{New: func() any { return new(twistedTerms) }}

func (t *twistedTally) add(block *sieve.Block) {
	terms, known := twistedBlocks.Get().(*twistedTerms), smoothTwisted()
	defer twistedBlocks.Put(terms)
	for i, a := range block.Smooth {
		i, odd := i%sieve.BlockLen, oddPart(a)
		if odd < smoothLimit {
			terms.tau[i], terms.count[i] = arith.Int128{Low: known[odd/2] >> 32}, uint32(known[odd/2])
		} else {
			terms.tau[i], terms.count[i] = twistedSmooth(odd)
		}
	}
	for _, hit := range block.Hits {
		p, i := uint64(hit.P), hit.Term%sieve.BlockLen
		tau, count := arith.Int128{Low: p*p + 1 - p&2}, 2-hit.P&2
		if hit.E > 1 {
			tau, count = twistedPower(p, int(hit.E))
		}
		terms.tau[i], terms.count[i] = terms.tau[i].Mul(tau), terms.count[i]*count
	}
	t.addRests(terms, block.Values, block.Rest)
}

func (t *twistedTally) addRests(terms *twistedTerms, values, rests []uint64) {
	counts, moments := t.counts, t.moments
	for i, rest := range rests[:min(len(values), sieve.BlockLen)] {
		n, chi := values[i], (1-rest&2)&uint64(int64(1-rest)>>63) // χ4 of a prime rest, and 0 for 1
		count := uint64(terms.count[i]) * (1 + chi)
		counts, moments = counts+count, moments.Plus(arith.Product(n, count))
		tau := terms.tau[i].Mul(arith.Product(rest, rest).Plus(arith.Widen(int64(chi))))
		v := bits.TrailingZeros64(n|1<<63) & 63
		sum := &t.taus[v][n>>v>>1&1]
		low, carry := bits.Add64(sum[0], tau.Low, 0)
		middle, carry := bits.Add64(sum[1], tau.High, carry)
		high, _ := bits.Add64(sum[2], 0, carry)
		*sum = [3]uint64{low, middle, high}
	}
	t.counts, t.moments = counts, moments
}

func (t *twistedTally) doubled(shape Shape, m int64) []*big.Int {
	first, second, term := new(big.Int), new(big.Int), new(big.Int) // of σ¹_2 and σ²_2
	for v := range t.taus {
		for minus, sum := range t.taus[v] {
			if sum == [3]uint64{} {
				continue
			}
			tau := integer(big.Word(sum[0]), big.Word(sum[1]), big.Word(sum[2]))
			if v > 0 || shape.Function != Rho {
				second.Add(second, term.Lsh(tau, uint(2*v)))
			}
			if minus == 1 {
				tau.Neg(tau)
			}
			first.Add(first, tau)
		}
	}
	if shape.Function == Rho {
		first.Sub(first, second)
	}
	last := arith.Product(uint64(m), 2*t.counts).Big()
	last.Sub(last, term.Mul(t.moments.Big(), big.NewInt(3*int64(shape.N))))
	if shape.Function == SigmaPair {
		return []*big.Int{first.Lsh(first, 1), second.Lsh(second, 1), last}[:shape.Columns]
	}
	return []*big.Int{first.Lsh(first, 1), last}[:shape.Columns]
}

// twistedPower is τ and count at p^e, for an odd prime p < 2^32.
func twistedPower(p uint64, e int) (tau arith.Int128, count uint32) {
	tau, count = arith.Int128{Low: 1}, 1
	for chi := int64(1); e > 0; e-- {
		chi *= 1 - int64(p&2)
		tau, count = tau.Mul(arith.Int128{Low: p * p}).Plus(arith.Widen(chi)), count+uint32(chi)
	}
	return tau, count
}

// twistedSmooth is τ and count at an odd number whose primes are those of Block.Smooth.
func twistedSmooth(a uint64) (tau arith.Int128, count uint32) {
	tau, count = arith.Int128{Low: 1}, 1
	for _, p := range oddSmoothPrimes {
		e := 0
		for ; a%p == 0; a /= p {
			e++
		}
		ownTau, ownCount := twistedPower(p, e)
		tau, count = tau.Mul(ownTau), count*ownCount
	}
	return tau, count
}

// smoothTwisted holds τ·2^32 + count.
var smoothTwisted = sync.OnceValue(func() *[smoothLimit / 2]uint64 {
	return smoothTable(func(a uint64) uint64 {
		tau, count := twistedSmooth(a)
		return tau.Low<<32 | uint64(count)
	})
})
