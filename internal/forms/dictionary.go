package forms

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// The divisor function f_r is multiplicative, and most terms of a sum have small factors in common. So
// f_r is computed once at each small factor, and a term only multiplies a few of those values together.
//
// A dictionary numbers these shared values, which are called entries. It holds no residues. For each
// entry it holds one step, a·b + c, in which a, b and c are earlier entries. Running the steps in a ring
// gives the residues (entries.go), so one dictionary serves every r and every ring. An entry gets its
// number and its step when a term first needs it.
//
// Below, χ is χ4 for odd k and 1 for even k, but χ(2) = 1 always. For a prime p, x stands for χ(p)·p^r, so
// that the divisor sum at p^e is 1 + x + … + x^e. There are three kinds of entry:
//
//	plain    the divisor sum Σ_{d|a} χ(d)·d^r at a small number a
//	power    1 + x + … + x^e, or x^e alone, at a prime power of any size
//	main     the one factor of a term that also holds what is special: the power of 2, and any weight
type dictionary struct {
	function Function
	weighted bool              // the sum is Σ c_j·S_j, and each main entry is multiplied by the weight c_j
	bound    uint64            // the greatest a in plain and main
	plain    []uint32          // at a, the number of its plain entry, or 0 if that is not defined yet
	main     []uint32          // likewise for main entries, at 2a + minus; see mainEntry
	powers   map[uint64]uint32 // by primePower.word

	steps        []residue.Step // steps[i] computes the entry numbered constantEntries + i
	primes       []uint64       // the primes whose x must be supplied before the steps run
	primeEntries []uint32       // where each x is put; the step of that entry then adds 1 to it
}

// A primePower is the key of the entry 1 + x + … + x^e, or of x^e alone.
type primePower struct {
	p     uint64
	e     int
	alone bool
}

// word packs the key, as a map finds a word several times as fast as a struct.
func (key primePower) word() uint64 {
	if key.alone {
		return key.p<<8 | uint64(key.e) | 1<<7
	}
	return key.p<<8 | uint64(key.e)
}

// The first entries are constants, which have no steps.
const (
	zeroEntry = iota
	oneEntry
	minusOneEntry
	halfEntry
	weightEntry       // the weight of the column of S_j, or of S_j[σ¹]
	secondWeightEntry // that of S_j[σ²]
	constantEntries
)

func (d *dictionary) reset(function Function, weighted bool, bound int) {
	d.function, d.weighted, d.bound = function, weighted, uint64(bound)
	d.plain, d.main = slices.Grow(d.plain[:0], bound+1)[:bound+1], slices.Grow(d.main[:0], 2*bound+2)[:2*bound+2]
	clear(d.plain)
	clear(d.main)
	d.plain[1] = oneEntry
	if d.powers == nil {
		d.powers = map[uint64]uint32{}
	}
	clear(d.powers)
	d.steps, d.primes, d.primeEntries = d.steps[:0], d.primes[:0], d.primeEntries[:0]
}

func (d *dictionary) len() int { return constantEntries + len(d.steps) }

// define adds the entry a·b + c, and returns its number.
func (d *dictionary) define(a, b, c uint32) uint32 {
	entry := uint32(d.len())
	d.steps = append(d.steps, residue.Step{Dst: entry, A: a, B: b, C: c})
	return entry
}

// times is the entry of a product. A factor 1 needs no step.
func (d *dictionary) times(a, b uint32) uint32 {
	switch {
	case a == oneEntry:
		return b
	case b == oneEntry:
		return a
	}
	return d.define(a, b, zeroEntry)
}

// plainEntry is the entry of Σ_{d|a} χ(d)·d^r, for a ≤ bound.
func (d *dictionary) plainEntry(a uint32) uint32 {
	if entry := d.plain[a]; entry != 0 {
		return entry
	}
	return d.definePlain(a)
}

// definePlain splits a into the power p^e of its least prime, and the rest.
func (d *dictionary) definePlain(a uint32) uint32 {
	p, e, rest := splitLeast(a)
	switch {
	case rest > 1:
		d.plain[a] = d.times(d.plainEntry(a/rest), d.plainEntry(rest))
	case e > 1:
		d.plain[a] = d.powerEntry(primePower{p: uint64(p), e: e})
	default:
		d.plain[a] = d.definePrime(uint64(p))
	}
	return d.plain[a]
}

// definePrime adds the entry 1 + x. Its step reads the entry itself, where x has been put.
func (d *dictionary) definePrime(p uint64) uint32 {
	entry := d.define(uint32(d.len()), oneEntry, oneEntry)
	d.primes, d.primeEntries = append(d.primes, p), append(d.primeEntries, entry)
	return entry
}

// powerEntry is the entry of a prime power of any size. It is built from the next lower power.
func (d *dictionary) powerEntry(key primePower) uint32 {
	if key.e == 0 {
		return oneEntry
	}
	entry, ok := d.powers[key.word()]
	if ok {
		return entry
	}
	lower, x := primePower{key.p, key.e - 1, key.alone}, primePower{key.p, 1, true}
	switch {
	case key == x: // (1 + x) − 1
		entry = d.define(d.powerEntry(primePower{key.p, 1, false}), oneEntry, minusOneEntry)
	case key.alone:
		entry = d.times(d.powerEntry(lower), d.powerEntry(x))
	case key.e > 1: // Horner's rule
		entry = d.define(d.powerEntry(lower), d.powerEntry(x), oneEntry)
	case key.p <= d.bound:
		entry = d.plainEntry(uint32(key.p))
	default:
		entry = d.definePrime(key.p)
	}
	d.powers[key.word()] = entry
	return entry
}

// mainEntry is the entry of the factor of f_r(n) that comes from a. Here n = 2^v·n′ with n′ odd, and a is
// a divisor of n that is a multiple of 2^v and is prime to n/a. Either a ≤ bound or a = 2^v.
//
// The functions σ² and ρ also depend on χ4(n′), which a does not tell. For them, minus is 1 if χ4(n′) = −1.
// In every other case minus is 0.
//
// With SigmaPair and no weights, a term has two factors. The result is the entry for σ¹, and the entry
// after it is for σ².
func (d *dictionary) mainEntry(a, minus uint64) uint32 {
	if a > d.bound {
		return d.defineMain(a, minus)
	}
	known := &d.main[2*a+minus]
	if *known == 0 {
		*known = d.defineMain(a, minus)
	}
	return *known
}

// defineMain relies on the order of the constants: oneEntry + minus is the entry of χ4(n′).
func (d *dictionary) defineMain(a, minus uint64) uint32 {
	v, weight := bits.TrailingZeros64(a), uint32(oneEntry)
	if d.weighted {
		weight = weightEntry
	}
	odd := uint32(a >> v)
	if d.function == SigmaPair && !d.weighted {
		first, second := d.plainEntry(odd), d.times(d.powerEntry(primePower{2, v, true}), oneEntry+uint32(minus))
		d.define(first, oneEntry, zeroEntry) // a copy, so that the two entries are neighbours
		return d.define(first, second, zeroEntry) - 1
	}
	switch {
	case odd > 1:
		return d.times(d.plainEntry(odd), d.mainEntry(1<<v, minus))
	case d.function == Sigma:
		return d.times(weight, d.powerEntry(primePower{2, v, false}))
	case d.function == SigmaPair: // σ² = σ¹·χ4(n′)·2^(v·r)
		return d.define(d.powerEntry(primePower{2, v, true}), d.times(secondWeightEntry, oneEntry+uint32(minus)), weight)
	case d.function == Rho && v > 0: // ρ = σ¹·(1 − χ4(n′)·2^(v·r))
		return d.define(d.powerEntry(primePower{2, v, true}), d.times(weight, minusOneEntry-uint32(minus)), weight)
	}
	return weight
}
