package residue

import (
	"math/bits"

	"github.com/quadl/quadl/internal/num/arith"
)

// word is the arithmetic of one lane. The loops below take a lane at a time, so that its constants
// stay in registers.
func (r *Ring) word(lane int) arith.Montgomery {
	return arith.Montgomery{P: r.modulus[lane], Inverse: r.inverse[lane]}
}

func (r *Ring) lanes() int { return min(len(r.moduli), Lanes) }

// A wide is an unreduced sum of products.
type wide struct{ low, middle, high uint64 }

func (s wide) addProduct(a, b uint64) wide {
	high, low := bits.Mul64(a, b)
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.middle, carry = bits.Add64(s.middle, high, carry)
	s.high, _ = bits.Add64(s.high, 0, carry)
	return s
}

// addWide adds s/2^64 to one lane of total.
func (r *Ring) addWide(total *Vec, lane int, s wide) {
	w := r.word(lane)
	sum := w.Add(w.Mul(s.low, 1), w.Add(w.Mul(s.middle, r.one[lane]), w.Mul(s.high, r.lowScale[lane])))
	total[lane] = w.Add(total[lane], sum)
}

func (r *Ring) addPortable(dst, a, b []Vec) {
	for lane := range r.lanes() {
		w := r.word(lane)
		for i := range dst {
			dst[i][lane] = w.Add(a[i][lane], b[i][lane])
		}
	}
}

func (r *Ring) subPortable(dst, a, b []Vec) {
	for lane := range r.lanes() {
		w := r.word(lane)
		for i := range dst {
			dst[i][lane] = w.Sub(a[i][lane], b[i][lane])
		}
	}
}

func (r *Ring) mulPortable(dst, a, b []Vec) {
	a, b = a[:len(dst)], b[:len(dst)]
	for lane := range r.lanes() {
		w := r.word(lane)
		for i := range dst {
			dst[i][lane] = w.Mul(a[i][lane], b[i][lane])
		}
	}
}

func (r *Ring) scalePortable(dst, a []Vec, factor *Vec) {
	for lane := range r.lanes() {
		w, c := r.word(lane), factor[lane]
		for i := range dst {
			dst[i][lane] = w.Mul(a[i][lane], c)
		}
	}
}

func (r *Ring) addScaledPortable(dst, a []Vec, factor *Vec) {
	for lane := range r.lanes() {
		w, c := r.word(lane), factor[lane]
		for i := range dst {
			dst[i][lane] = w.Add(dst[i][lane], w.Mul(a[i][lane], c))
		}
	}
}

func (r *Ring) loadPortable(dst []Vec, words []uint64) {
	for lane := range r.lanes() {
		w, scale := r.word(lane), r.lowScale[lane]
		for i := range dst {
			dst[i][lane] = w.Mul(words[i], scale)
		}
	}
}

func (r *Ring) recurPortable(dst, h1, h2, t, square []Vec, slope, intercept *Vec) {
	n := len(dst)
	h1, h2, t, square = h1[:n], h2[:n], t[:n], square[:n]
	for lane := range r.lanes() {
		w, a, minusB := r.word(lane), slope[lane], r.modulus[lane]-intercept[lane]
		for i := range dst {
			line := w.Sub(w.Mul(t[i][lane], a), minusB)
			dst[i][lane] = w.Add(w.Mul(line, h1[i][lane]), w.Mul(square[i][lane], h2[i][lane]))
		}
	}
}

func (r *Ring) dotPortable(total *Vec, a, b []Vec) {
	for lane := range r.lanes() {
		var s wide
		for i := range a {
			s = s.addProduct(a[i][lane], b[i][lane])
		}
		r.addWide(total, lane, s)
	}
}

func (r *Ring) dotLimbsPortable(total *Vec, a []Vec, limbs []uint64) {
	for lane := range r.lanes() {
		var s wide
		for i, limb := range limbs {
			s = s.addProduct(a[i][lane], limb)
		}
		r.addWide(total, lane, s)
	}
}

func (r *Ring) dotIndexedPortable(total *Vec, a, entries []Vec, index []uint32) {
	for lane := range r.lanes() {
		var s wide
		for i, entry := range index {
			s = s.addProduct(a[i][lane], entries[entry][lane])
		}
		r.addWide(total, lane, s)
	}
}

func (r *Ring) mulIndexedPortable(dst, entries []Vec, pairs []Pair) {
	for lane := range r.lanes() {
		w := r.word(lane)
		for _, pair := range pairs {
			target := &dst[pair.Dst][lane]
			*target = w.Mul(*target, entries[pair.Src][lane])
		}
	}
}

func (r *Ring) mulPowersPortable(dst, power, ratio []Vec, index []uint32) {
	power, ratio = power[:len(index)], ratio[:len(index)]
	for lane := range r.lanes() {
		w, minusOne := r.word(lane), r.modulus[lane]-r.one[lane]
		for i, term := range index {
			target, current := &dst[term][lane], power[i][lane]
			*target = w.Mul(*target, w.Sub(current, minusOne))
			power[i][lane] = w.Mul(current, ratio[i][lane])
		}
	}
}

func (r *Ring) runPortable(slots []Vec, steps []Step) {
	for lane := range r.lanes() {
		w := r.word(lane)
		for _, s := range steps {
			slots[s.Dst][lane] = w.Add(w.Mul(slots[s.A][lane], slots[s.B][lane]), slots[s.C][lane])
		}
	}
}

func (r *Ring) descendPortable(c *Clenshaw, entries []Vec, index []uint32, slope, intercept *Vec) {
	n := len(index)
	b1, b2, t, square, factor, power, ratio := c.B1[:n], c.B2[:n], c.T[:n], c.Square[:n], c.Factor[:n], c.Power[:n], c.Ratio[:n]
	if c.Known < 2 {
		clear(b2)
	}
	if c.Known > 0 {
		r.recurPortable(b2, b1, b2, t, square, slope, intercept)
	}
	for lane := range r.lanes() {
		w, minusOne := r.word(lane), r.modulus[lane]-r.one[lane]
		for i, entry := range index {
			b2[i][lane] = w.Add(b2[i][lane], w.Mul(factor[i][lane], entries[entry][lane]))
			next := w.Mul(power[i][lane], ratio[i][lane])
			power[i][lane], factor[i][lane] = next, w.Sub(next, minusOne)
		}
	}
}

func (r *Ring) twistPortable(dst []Vec, words []uint64) {
	for lane := range r.lanes() {
		w := r.word(lane)
		for i, word := range words {
			kept := dst[i][lane] & -((word | word>>1) & 1)
			minus := kept & -(word & (word >> 1) & 1)
			dst[i][lane] = w.Sub(kept-minus, minus)
		}
	}
}

func transposePortable(dst, src []Vec, stride int) {
	for i := range len(dst) / Lanes {
		square := (*[Lanes]Vec)(dst[Lanes*i:])
		for b := range Lanes {
			for a, word := range &src[i+b*stride] {
				square[a][b] = word
			}
		}
	}
}
