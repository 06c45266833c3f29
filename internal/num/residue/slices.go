package residue

import (
	"math/bits"
	"unsafe"
)

// maxDot is the most products that the IFMA accumulators hold.
const maxDot = 2048

// Pair names an element to change and an entry to change it by.
type Pair struct{ Dst, Src uint32 }

// Step is the assignment slots[Dst] = slots[A]·slots[B] + slots[C].
type Step struct{ Dst, A, B, C uint32 }

func first[T Vec | Pair | Step | uint32 | uint64](s []T) *T { return unsafe.SliceData(s) }

// Add sets dst[i] = a[i] + b[i] for each i in dst.
func (r *Ring) Add(dst, a, b []Vec) {
	a, b = a[:len(dst)], b[:len(dst)]
	if r.vector {
		addVector(&r.constants, first(dst), first(a), first(b), len(dst))
	} else {
		r.addPortable(dst, a, b)
	}
}

// Sub sets dst[i] = a[i] − b[i] for each i in dst.
func (r *Ring) Sub(dst, a, b []Vec) {
	a, b = a[:len(dst)], b[:len(dst)]
	if r.vector {
		subVector(&r.constants, first(dst), first(a), first(b), len(dst))
	} else {
		r.subPortable(dst, a, b)
	}
}

// Mul sets dst[i] = a[i]·b[i] for each i in dst.
func (r *Ring) Mul(dst, a, b []Vec) {
	a, b = a[:len(dst)], b[:len(dst)]
	if r.vector {
		mulVector(&r.constants, first(dst), first(a), first(b), len(dst))
	} else {
		r.mulPortable(dst, a, b)
	}
}

// Scale sets dst[i] = a[i]·factor for each i in dst.
func (r *Ring) Scale(dst, a []Vec, factor Vec) {
	a = a[:len(dst)]
	if r.vector {
		scaleVector(&r.constants, first(dst), first(a), &factor, len(dst))
	} else {
		r.scalePortable(dst, a, &factor)
	}
}

// AddScaled sets dst[i] += a[i]·factor for each i in dst.
func (r *Ring) AddScaled(dst, a []Vec, factor Vec) {
	a = a[:len(dst)]
	if r.vector {
		addScaledVector(&r.constants, first(dst), first(a), &factor, len(dst))
	} else {
		r.addScaledPortable(dst, a, &factor)
	}
}

// Load sets dst[i] to the residue of words[i] for each i in dst.
func (r *Ring) Load(dst []Vec, words []uint64) {
	words = words[:len(dst)]
	if r.vector {
		loadVector(&r.constants, first(dst), first(words), len(dst))
	} else {
		r.loadPortable(dst, words)
	}
}

// LoadUpTo is Load for words that are at most greatest. It is faster if that is below 2^52.
func (r *Ring) LoadUpTo(dst []Vec, words []uint64, greatest uint64) {
	if r.vector && greatest>>52 == 0 {
		loadShortVector(&r.constants, first(dst), first(words[:len(dst)]), len(dst))
	} else {
		r.Load(dst, words)
	}
}

// Fill sets each element of dst to v.
func Fill(dst []Vec, v Vec) {
	if len(dst) > 0 {
		dst[0] = v
	}
	for done := 1; done < len(dst); done *= 2 {
		copy(dst[done:], dst[:done])
	}
}

// Pow sets dst[i] = a[i]^e for each i in dst. Here dst may not be a.
func (r *Ring) Pow(dst, a []Vec, e uint64) {
	if e == 0 {
		Fill(dst, r.one)
		return
	}
	if e == 1 {
		copy(dst, a[:len(dst)])
	}
	for bit, from := bits.Len64(e)-2, a; bit >= 0; bit, from = bit-1, dst {
		r.Mul(dst, from, from)
		if e>>bit&1 == 1 {
			r.Mul(dst, dst, a)
		}
	}
}

// Powers sets dst[i] = start·ratio^i.
func (r *Ring) Powers(dst []Vec, start, ratio Vec) {
	if len(dst) > 0 {
		dst[0] = start
	}
	for done := 1; done < len(dst); done *= 2 {
		r.Scale(dst[done:min(2*done, len(dst))], dst, ratio)
		ratio = r.Times(ratio, ratio)
	}
}

// Dot is Σ a[i]·b[i] over each i in a.
func (r *Ring) Dot(a, b []Vec) (total Vec) {
	r.AddDot(&total, a, b)
	return total
}

// AddDot adds Dot(a, b) to total.
func (r *Ring) AddDot(total *Vec, a, b []Vec) {
	b = b[:len(a)]
	if !r.vector {
		r.dotPortable(total, a, b)
		return
	}
	for i := 0; i < len(a); i += maxDot {
		dotVector(&r.constants, total, &a[i], &b[i], min(maxDot, len(a)-i))
	}
}

// DotIndexed adds Σ a[i]·entries[index[i]], over each i in index, to total.
func (r *Ring) DotIndexed(total *Vec, a, entries []Vec, index []uint32) {
	a = a[:len(index)]
	if !r.vector {
		r.dotIndexedPortable(total, a, entries, index)
		return
	}
	for i := 0; i < len(a); i += maxDot {
		dotIndexedVector(&r.constants, total, &a[i], first(entries), &index[i], min(maxDot, len(a)-i))
	}
}

// MulIndexed sets dst[Dst] *= entries[Src] for each pair in turn.
func (r *Ring) MulIndexed(dst, entries []Vec, pairs []Pair) {
	if r.vector {
		mulIndexedVector(&r.constants, first(dst), first(entries), len(entries), first(pairs), len(pairs))
	} else {
		r.mulIndexedPortable(dst, entries, pairs)
	}
}

// MulPowers sets dst[index[i]] *= 1 + power[i], then power[i] *= ratio[i], for each i in index.
func (r *Ring) MulPowers(dst, power, ratio []Vec, index []uint32) {
	power, ratio = power[:len(index)], ratio[:len(index)]
	if r.vector {
		mulPowersVector(&r.constants, first(dst), first(power), first(ratio), first(index), len(index))
	} else {
		r.mulPowersPortable(dst, power, ratio, index)
	}
}

// Run carries out the steps in turn.
func (r *Ring) Run(slots []Vec, steps []Step) {
	if r.vector {
		runVector(&r.constants, first(slots), first(steps), len(steps))
	} else {
		r.runPortable(slots, steps)
	}
}

// Recur sets dst[i] = (slope·t[i] + intercept)·h1[i] + square[i]·h2[i] for each i in dst.
// As a function of i, t[i] must be a polynomial of degree at most 2, so that differences give the line.
func (r *Ring) Recur(dst, h1, h2, t, square []Vec, slope, intercept *Vec) {
	n := len(dst)
	h1, h2, t, square = h1[:n], h2[:n], t[:n], square[:n]
	if r.vector && n > 0 {
		recurVector(&r.constants, first(dst), first(h1), first(h2), first(t), first(square), slope, intercept, n)
	} else {
		r.recurPortable(dst, h1, h2, t, square, slope, intercept)
	}
}

// LoadLanes replaces the integer in each lane of each element by its residue.
func (r *Ring) LoadLanes(dst []Vec) {
	if r.vector {
		loadLanesVector(&r.constants, first(dst), len(dst))
	} else {
		r.scalePortable(dst, dst, &r.lowScale)
	}
}

// Twist multiplies dst[i] by 0, 1, 1 or −1 as words[i] is 0, 1, 2 or 3 modulo 4, for each i in dst.
// For an odd word that is the Kronecker symbol (−4/·).
func (r *Ring) Twist(dst []Vec, words []uint64) {
	words = words[:len(dst)]
	if r.vector {
		twistVector(&r.constants, first(dst), first(words), len(dst))
	} else {
		r.twistPortable(dst, words)
	}
}

// Transpose sets dst[8i+a][b] = src[i + b·stride][a], for a length of dst that is a multiple of 8.
// That makes sense in a ring whose eight moduli are equal. The slices may not overlap.
func (r *Ring) Transpose(dst, src []Vec, stride int) {
	if n := len(dst) / Lanes; n > 0 && r.vector {
		transposeVector(first(dst), first(src[:n+(Lanes-1)*stride]), stride, n)
	} else {
		transposePortable(dst, src, stride)
	}
}
