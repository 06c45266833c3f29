//go:build !purego

package bigmath

import (
	"math/big"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/quadl/quadl/internal/num/residue"
)

//go:generate go run -C ../../../asmgen ./bigmath -out ../internal/num/bigmath/kernels_amd64.s -stubs ../internal/num/bigmath/kernels_amd64.go -pkg bigmath

const (
	lanes        = residue.Lanes
	cachedWords  = 2048    // a block this long stays in the first-level cache
	longestWords = 1 << 21 // a sum of this many products of words is below 2^149
)

var scratchPool = sync.Pool{New: func() any { return new([]residue.Vec) }}

// transformMul sets z to x·y if it can. Words are the coefficients of polynomials, which are
// multiplied modulo three primes. The transform stops at blocks of 8 coefficients, one vector,
// and leaves out the blocks that a product shorter than a power of two does not need.
func transformMul(z, x, y *big.Int) (ok bool) {
	a, b := x.Bits(), y.Bits()
	if max(len(a), len(b)) > longestWords {
		return false
	}
	length := len(a) + len(b)
	size := max(1<<bits.Len(uint(length-1)), 8*lanes)
	grain := max(size/16, 8*lanes)
	needed := (length + grain - 1) / grain * grain

	scratch := scratchPool.Get().(*[]residue.Vec)
	defer scratchPool.Put(scratch)
	if len(*scratch) < 4*size/lanes {
		*scratch = residue.MakeVecs(4 * size / lanes)
	}
	words := unsafe.Slice(&(*scratch)[0][0], 4*size)

	fields := fieldsFor(size / lanes)
	var residues [3][]uint64
	for i := range fields {
		f, product := &fields[i], words[i*size:][:size]
		f.transform(product, a, needed)
		other := product
		if x != y {
			other = words[(i+1)*size:][:size]
			f.transform(other, b, needed)
		}
		multiplyLeaves(&product[0], &other[0], needed/(2*lanes), &f.roots[0], f.p, f.inverse)
		clear(product[needed:])
		f.inverseTruncated(product, 0, needed)
		residues[i] = product[:needed]
	}
	toMixedRadix(fields, residues, size/lanes)

	negative := x.Sign() != y.Sign()
	reserve(z, 64*length)
	z.SetBits(carryMixedRadix(z.Bits()[:length], residues))
	if negative {
		z.Neg(z)
	}
	return true
}

// transform sets the first needed words of dst to the transform of x.
func (f *field) transform(dst []uint64, x []big.Word, needed int) {
	// While x fits the lower half of a block, both halves of the next level are x itself.
	span, whole := max(1<<bits.Len(uint(len(x)-1)), 2*lanes), len(x)/lanes*lanes
	src := unsafe.Slice((*uint64)(unsafe.Pointer(&x[0])), len(x))
	var last [lanes]uint64
	copy(last[:], src[whole:])
	for start := 0; start < needed; start += span {
		block := dst[start : start+span]
		if whole > 0 {
			reduceWords(&block[0], &src[0], whole/lanes, f.p, f.inverse)
		}
		if whole < span {
			reduceWords(&block[whole], &last[0], 1, f.p, f.inverse)
			clear(block[whole+lanes:])
		}
		f.forward(block, start/span, needed-start)
	}
}

func (f *field) forward(block []uint64, index, needed int) {
	half := len(block) / 2
	if len(block) <= min(needed, cachedWords) {
		for count := 1; half >= lanes; count, half = 2*count, half/2 {
			forwardLevel(&block[0], count, half/lanes, &f.roots[index*count], f.p, f.inverse)
		}
		return
	}
	forwardLevel(&block[0], 1, half/lanes, &f.roots[index], f.p, f.inverse)
	f.forward(block[:half], 2*index, needed)
	if needed > half {
		f.forward(block[half:], 2*index+1, needed-half)
	}
}

// inverseTruncated is van der Hoeven's truncated inverse. The block comes with its first known
// words transformed and the rest as coefficients, and ends as coefficients. Those are kept times
// the number of vectors in the block.
func (f *field) inverseTruncated(block []uint64, index, known int) {
	half, one := len(block)/2, f.roots[0]
	low, high := block[:half], block[half:]
	switch w := f.roots[index]; {
	case known == 0:
	case known == len(block) && known <= cachedWords:
		for count, half := half/lanes, 1; count > 0; count, half = count/2, 2*half {
			inverseLevel(&block[0], count, half, &f.inverseRoots[index*count], f.p, f.inverse)
		}
	case known >= half: // a − wb = (a + wb) − 2wb
		f.inverseTruncated(low, 2*index, half)
		if known -= half; known < half {
			f.combine(high[known:], one, low[known:], f.p-w, high[known:])
		}
		f.inverseTruncated(high, 2*index+1, known)
		inverseLevel(&block[0], 1, half/lanes, &f.inverseRoots[index], f.p, f.inverse)
	default: // b is known, so a + wb is enough
		f.combine(low[known:], f.halve(one), low[known:], f.halve(w), high[known:])
		f.inverseTruncated(low, 2*index, known)
		f.combine(low, 2*one%f.p, low, f.p-w, high)
	}
}

// combine sets dst to (s·a + t·b)/R, fully reduced.
func (f *field) combine(dst []uint64, s uint64, a []uint64, t uint64, b []uint64) {
	combineVectors(&dst[0], &a[0], &b[0], len(dst)/lanes, s, t, f.p, f.inverse)
}

// toMixedRadix replaces the residues of c·vectors/R by the digits of c = d0 + p0·d1 + p0·p1·d2.
func toMixedRadix(fields *[3]field, d [3][]uint64, vectors int) {
	for i := range fields {
		f := &fields[i]
		scale, earlier := f.mul(f.mul(f.garner, radix), f.p-(f.p-1)/uint64(vectors)), f.p-f.garner
		if i == 0 {
			earlier = 0
		}
		f.combine(d[i], scale, d[i], earlier, d[0])
	}
	f := &fields[2]
	f.combine(d[2], f.roots[0], d[2], f.mul(f.p-f.garner, prime0), d[1])
}

// carryMixedRadix sets z to Σ 2^(64i)·(d0 + p0·d1 + p0·p1·d2)[i].
func carryMixedRadix(z []big.Word, d [3][]uint64) []big.Word {
	const bothHigh, bothLow = prime0 * prime1 >> 64, prime0 * prime1 & (1<<64 - 1)
	d0, d1, d2 := d[0][:len(z)], d[1][:len(z)], d[2][:len(z)]
	var carryLow, carryHigh, c uint64
	for i := range z {
		high, low := bits.Mul64(d1[i], prime0)
		h, l := bits.Mul64(d2[i], bothLow)
		low, c = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, c)
		low, c = bits.Add64(low, d0[i], 0)
		high, _ = bits.Add64(high, carryHigh, c)
		low, c = bits.Add64(low, carryLow, 0)
		h, l = bits.Mul64(d2[i], bothHigh)
		carryLow, c = bits.Add64(high, l, c)
		carryHigh, _ = bits.Add64(h, 0, c)
		z[i] = big.Word(low)
	}
	return z
}
