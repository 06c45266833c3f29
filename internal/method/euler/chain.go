package euler

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/bigmath"
)

// A chain finds p^−k in fixed point without a long division: it starts from 1/p^e for a p^e that
// fits one limb, and each step takes p^−e to p^−2e by a short square or on to p^−(2e−1) by a
// product with p. Numbers are limbs after the point, most significant first, with the leading
// zero limbs left out. Every step rounds down, and the result is short by under 2^−W.
//
// One chain serves all primes from low up to a bit length, so the 8 primes of a vector can share it.
type chain struct {
	limbFormat
	k, scale int // scale is W

	low, stale uint64 // for primes beyond stale, the chain keeps more limbs than they need
	primeBits  int    // the bit length of the largest prime served
	exponent   int    // the e of the seed 1/p^e
	seedLimbs  int
	steps      []chainStep
	zeros      int // limbs left out of the result
}

// A limbFormat describes the arithmetic that runs a chain.
type limbFormat struct {
	limbBits int
	block    int // squares have a multiple of this many limbs
	slack    int // a short square of n limbs loses 2n+2 ≤ 2^slack in its last limb
}

type chainStep struct {
	limbs  int  // of the square
	timesP bool // the exponent reached is odd
	skip   int  // leading zeros among the overflow limb and the square: 0, 1 or 2
}

// cover makes the chain fit the primes from low to high.
func (c *chain) cover(low, high uint32) {
	if c.low <= uint64(low) && uint64(low) <= c.stale && bits.Len32(high) <= c.primeBits {
		return
	}
	c.low, c.stale = uint64(low), uint64(low)+8*uint64(low)/uint64(c.k)
	c.primeBits = bits.Len32(high)
	logLow := math.Log2(float64(low)) * (1 - 1e-12) // strictly below, so p^−e < 2^−leading(e)
	leading := func(e int) int { return int(float64(e) * logLow) }
	perLimb := 1 / float64(c.limbBits)
	limbsIn := func(n int) int { return int((float64(n) + 0.5) * perLimb) }

	// From the end backwards: an error of 2^−need at this stage is 2^−(W+5) in the result, and
	// there are under 32 stages.
	e, need := c.k, c.scale+5
	c.zeros = limbsIn(leading(e))
	c.steps = c.steps[:0]
	for zeros := c.zeros; e*c.primeBits > c.limbBits; {
		half, odd := (e+1)/2, e&1
		halfZeros := limbsIn(leading(half))
		limbs := max(limbsIn(need+c.slack+odd*c.primeBits-1)+1-2*halfZeros, 1)
		limbs = (limbs + c.block - 1) &^ (c.block - 1)
		c.steps = append(c.steps, chainStep{limbs, odd == 1, 1 + zeros - 2*halfZeros})
		e, zeros, need = half, halfZeros, need+1-leading(half-odd)
	}
	slices.Reverse(c.steps)
	c.exponent, c.seedLimbs = e, max(limbsIn(need-1)+1, 1)
}

// sumLimbs is the number of limbs after the point that a sum keeps.
func (c *chain) sumLimbs() int { return (c.scale + c.limbBits - 1) / c.limbBits }

// setScaled sets z to ⌊2^W·x⌋, where x has every stride-th word of limbs after the given zeros.
func (c *chain) setScaled(z *big.Int, limbs []uint64, stride, zeros int) *big.Int {
	count := (len(limbs) + stride - 1) / stride
	words := make([]big.Word, count*c.limbBits/64+2)
	for i := range count {
		limb, place := limbs[(count-1-i)*stride], uint(i*c.limbBits)
		words[place/64] |= big.Word(limb << (place % 64))
		words[place/64+1] |= big.Word(limb >> (64 - place%64))
	}
	return bigmath.Shift(z, z.SetBits(words), c.scale-(zeros+count)*c.limbBits)
}
