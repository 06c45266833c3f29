package residue

import (
	"math"
	"slices"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
)

// Uniform is a ring with the same modulus in every lane, so that a Vec holds eight different numbers.
type Uniform struct{ *Ring }

// NewUniform takes an odd modulus above 1.
func NewUniform(kernel job.Kernel, p uint64) Uniform {
	return Uniform{NewRing(kernel, slices.Repeat([]uint64{p}, Lanes))}
}

func lanesOf(v []Vec) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(first(v))), Lanes*len(v))
}

// SetAll is Set for each Vec of dst, from consecutive words.
func (r Uniform) SetAll(dst []Vec, words []uint64) {
	lanes, p := lanesOf(dst), r.moduli[0]
	copy(lanes, words[:len(lanes)])
	for i := range dst {
		if v := &dst[i]; v[0]|v[1]|v[2]|v[3]|v[4]|v[5]|v[6]|v[7] >= p {
			for lane := range v {
				v[lane] %= p
			}
		}
	}
	if !r.kernel.Doubles() {
		r.Scale(dst, dst, r.lowScale)
		return
	}
	for i, word := range lanes {
		lanes[i] = math.Float64bits(float64(int64(word)))
	}
}

// GetAll is Get for each Vec of v. It returns consecutive words, in the memory of v.
func (r Uniform) GetAll(v []Vec) []uint64 {
	lanes, p := lanesOf(v), r.moduli[0]
	if !r.kernel.Doubles() {
		r.Scale(v, v, Vec{1, 1, 1, 1, 1, 1, 1, 1})
		return lanes
	}
	r.Scale(v, v, r.one) // now below p in size
	for i, lane := range lanes {
		signed := int64(math.Float64frombits(lane))
		lanes[i] = uint64(signed) + p&uint64(signed>>63)
	}
	return lanes
}
