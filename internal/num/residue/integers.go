package residue

import (
	"math/big"
	"math/bits"
)

const limbBits = PrimeBits

// Integers is a list of big integers, cut into limbs once for reduction in many rings.
type Integers struct {
	limbs    [][]uint64
	negative []bool
	longest  int
}

// NewIntegers prepares the values for Reduce.
func NewIntegers(values []*big.Int) *Integers {
	list := &Integers{limbs: make([][]uint64, len(values)), negative: make([]bool, len(values))}
	count := func(x *big.Int) int { return (x.BitLen() + limbBits - 1) / limbBits }
	total := 0
	for _, x := range values {
		total += count(x)
	}
	store := make([]uint64, total)
	for i, x := range values {
		n := count(x)
		list.limbs[i], store = store[:n], store[n:]
		list.negative[i], list.longest = x.Sign() < 0, max(list.longest, n)
		cut(list.limbs[i], x.Bits())
	}
	return list
}

// Len is the number of integers.
func (list *Integers) Len() int { return len(list.limbs) }

func cut(limbs []uint64, words []big.Word) {
	for i := range limbs {
		at, shift := uint(i*limbBits)/bits.UintSize, uint(i*limbBits)%bits.UintSize
		limb := uint64(words[at]) >> shift
		// Take one more word even where it adds nothing: that branch is predictable.
		for have := bits.UintSize - shift; have <= 64 && int(at)+1 < len(words); have += bits.UintSize {
			at++
			limb |= uint64(words[at]) << have
		}
		limbs[i] = limb & (1<<limbBits - 1)
	}
}

// Reduce sets dst[i] to the residue of the i-th integer.
func (r *Ring) Reduce(dst []Vec, list *Integers) {
	// An integer is Σ limb_i·2^(50i). The powers of 2^50 are taken a window at a time, which stays in
	// the first-level cache. A Montgomery product with a plain limb divides by the radix R, so they
	// carry an extra factor R.
	const window = 512
	powers := MakeVecs(min(window, list.longest))
	base, start := r.Uint(1<<limbBits), r.lowScale
	clear(dst[:list.Len()])
	for from := 0; from < list.longest; from += window {
		r.Powers(powers, start, base)
		start = r.Times(powers[len(powers)-1], base)
		for i, limbs := range list.limbs {
			limbs = limbs[min(from, len(limbs)):min(from+window, len(limbs))]
			if r.vector {
				dotLimbsVector(&r.constants, &dst[i], first(powers), first(limbs), len(limbs))
			} else {
				r.dotLimbsPortable(&dst[i], powers, limbs)
			}
		}
	}
	for i, negative := range list.negative {
		if negative {
			dst[i] = r.Minus(Vec{}, dst[i])
		}
	}
}
