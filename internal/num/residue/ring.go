package residue

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

const (
	// Lanes is the number of residues in a Vec.
	Lanes = 8
	// PrimeBits bounds the moduli of the vector kernels.
	PrimeBits = 50
)

// Vec holds one residue for each modulus of a Ring.
type Vec [Lanes]uint64

// MakeVecs returns n zero Vecs, each in one cache line.
func MakeVecs(n int) []Vec {
	const size = unsafe.Sizeof(Vec{})
	words := make([]uint64, (n+1)*Lanes)
	skip := -uintptr(unsafe.Pointer(&words[0])) % size / 8
	return unsafe.Slice((*Vec)(unsafe.Pointer(&words[skip])), n)
}

// The assembly's arithmetics.
const (
	_ = iota // IFMA's own
	doubles
	fullWords // the portable kernel's, in AVX-512
)

// constants is read by the assembly, which knows its layout.
type constants struct {
	modulus    Vec
	inverse    Vec // 1/p modulo the radix R, or as a double
	one        Vec
	lowScale   Vec    // the residue R
	highScale  Vec    // the residue R²; for job.AVX2, 2^32
	arithmetic uint64 // which of the assembly's three
	used       uint64 // the number of moduli; with doubles, most loops skip the last four lanes if those have none
}

// Ring is the product of Z/p over up to eight odd moduli. It is safe for concurrent use.
type Ring struct {
	constants
	kernel job.Kernel
	moduli []uint64
	vector bool
}

// KernelFor is the kernel that serves a modulus: the one wanted, or the portable one from 2^50 on.
func KernelFor(wanted job.Kernel, modulus uint64) job.Kernel {
	if modulus>>PrimeBits != 0 {
		return job.Portable
	}
	return wanted.Resolve()
}

// LanesTogether is how many lanes a kernel takes at once. More moduli cost nothing up to a multiple of that.
func LanesTogether(kernel job.Kernel) int {
	switch {
	case kernel == job.Portable:
		return 1
	case kernel.Doubles():
		return Lanes / 2
	}
	return Lanes
}

// NewRing returns the ring of 1 to 8 odd moduli above 1, in the form of the KernelFor the greatest.
// If that is the portable form, AVX-512 still runs its loops where there are enough lanes to gain.
func NewRing(kernel job.Kernel, moduli []uint64) *Ring {
	r := &Ring{kernel: KernelFor(kernel, slices.Max(moduli)), moduli: slices.Clone(moduli)}
	if r.kernel == job.Portable && kernel.Resolve() == job.IFMA && len(moduli) > 2 {
		r.arithmetic = fullWords
	}
	r.used = uint64(len(moduli))
	r.vector = r.kernel != job.Portable || r.arithmetic == fullWords
	for lane := range Lanes {
		p := moduli[lane%len(moduli)]
		if r.kernel.Doubles() {
			r.arithmetic = doubles
			r.modulus[lane], r.inverse[lane] = math.Float64bits(float64(p)), math.Float64bits(1/float64(p))
			r.one[lane], r.lowScale[lane] = math.Float64bits(1), math.Float64bits(1)
			r.highScale[lane] = math.Float64bits(float64(1 << 32 % p))
			continue
		}
		radix := bits.Rem64(1, 0, p)
		if r.kernel == job.IFMA {
			radix = 1 << 52 % p
		}
		r.modulus[lane], r.inverse[lane], r.one[lane] = p, arith.InvWord(p), radix
		r.lowScale[lane] = arith.MulMod(radix, radix, p)
		r.highScale[lane] = arith.MulMod(r.lowScale[lane], radix, p)
	}
	return r
}

// Kernel is the kernel in use.
func (r *Ring) Kernel() job.Kernel { return r.kernel }

// Moduli lists the lanes' moduli. The caller must not change it.
func (r *Ring) Moduli() []uint64 { return r.moduli }

// One is the residue 1.
func (r *Ring) One() Vec { return r.one }

// Int is the residue of n.
func (r *Ring) Int(n int64) Vec {
	if n < 0 {
		return r.Minus(Vec{}, r.Uint(-uint64(n)))
	}
	return r.Uint(uint64(n))
}

// Uint is the residue of n.
func (r *Ring) Uint(n uint64) Vec {
	var v [1]Vec
	r.Load(v[:], []uint64{n})
	return v[0]
}

// Set is the Vec whose lanes are congruent to the given integers.
func (r *Ring) Set(values [Lanes]uint64) Vec {
	var v Vec
	for lane, p := range r.moduli {
		v[lane] = values[lane]
		if v[lane] >= p {
			v[lane] %= p
		}
		if r.kernel.Doubles() {
			v[lane] = math.Float64bits(float64(v[lane]))
		}
	}
	return r.Times(v, r.lowScale)
}

// Get is the lanes' values in [0, p), and 0 for lanes without a modulus.
func (r *Ring) Get(v Vec) (values [Lanes]uint64) {
	if !r.kernel.Doubles() {
		v = r.Times(v, Vec{1, 1, 1, 1, 1, 1, 1, 1})
		copy(values[:len(r.moduli)], v[:])
		return values
	}
	v = r.Plus(v, Vec{}) // now below p in size
	for lane, p := range r.moduli {
		signed := int64(math.Float64frombits(v[lane]))
		values[lane] = uint64(signed) + p&uint64(signed>>63)
	}
	return values
}

// IsZero reports whether every lane is 0.
func (r *Ring) IsZero(v Vec) bool { return r.Get(v) == [Lanes]uint64{} }

// Plus is a + b.
func (r *Ring) Plus(a, b Vec) Vec {
	r.Add(unsafe.Slice(&a, 1), unsafe.Slice(&a, 1), unsafe.Slice(&b, 1))
	return a
}

// Minus is a − b.
func (r *Ring) Minus(a, b Vec) Vec {
	r.Sub(unsafe.Slice(&a, 1), unsafe.Slice(&a, 1), unsafe.Slice(&b, 1))
	return a
}

// Times is a·b.
func (r *Ring) Times(a, b Vec) Vec {
	r.Mul(unsafe.Slice(&a, 1), unsafe.Slice(&a, 1), unsafe.Slice(&b, 1))
	return a
}

// Invert is 1/v; ok is false if some lane has no inverse.
func (r *Ring) Invert(v Vec) (inverse Vec, ok bool) {
	values := r.Get(v)
	for lane, p := range r.moduli {
		if values[lane], ok = arith.InvMod(values[lane], p); !ok {
			return Vec{}, false
		}
	}
	return r.Set(values), true
}

// InvertAll inverts each element in place with one inversion, or reports false and changes nothing.
func (r *Ring) InvertAll(a []Vec) bool {
	return len(a) == 0 || r.invertAll(a, MakeVecs(len(a)+bits.Len(uint(len(a)))))
}

// invertAll inverts the products x·y of pairs; then 1/x = y/(x·y).
func (r *Ring) invertAll(a, scratch []Vec) bool {
	if len(a) == 1 {
		inverse, ok := r.Invert(a[0])
		if ok {
			a[0] = inverse
		}
		return ok
	}
	half := len(a) / 2
	x, y, odd, products := a[:half], a[half:2*half], a[2*half:], scratch[:len(a)-half]
	r.Mul(products[:half], x, y)
	copy(products[half:], odd)
	if !r.invertAll(products, scratch[len(products):]) {
		return false
	}
	r.Mul(x, x, products)
	r.Mul(products[:half], products, y)
	copy(y, x)
	copy(x, products)
	copy(odd, products[half:])
	return true
}

// RunningProducts sets a[i] *= a[i−stride] for each i in turn.
func (r *Ring) RunningProducts(a []Vec, stride int) {
	for i := stride; i < len(a); i += stride {
		part := a[i:min(i+stride, len(a))]
		r.Mul(part, part, a[i-stride:])
	}
}
