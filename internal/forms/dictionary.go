package forms

import (
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// A dictionary names the values f_r(a) that many terms share, which are its entries. It holds no
// residues, only the steps that compute each entry from earlier ones; so it serves every r and every
// ring. Entries are defined on first use. Below, x is χ(p)·p^r, where χ is χ4 or 1, and χ(2) = 1.
type dictionary struct {
	function Function
	weighted bool     // a term's main entry takes in the weights of the columns
	bound    uint64   // the greatest a in plain and main
	plain    []uint32 // the entry of Σ_{d|a} χ(d)·d^r, or 0 if it has none yet
	main     []uint32 // likewise for mainEntry, at 2a, and at 2a + 1 if χ4(n′) = −1
	powers   map[primePower]uint32

	steps        []residue.Step // the i-th computes the entry constantEntries + i
	primes       []uint64       // those whose x is needed,
	primeEntries []uint32       // and their entries, which start as x and become 1 + x
}

// A primePower is the key of the entry 1 + x + … + x^e, or of x^e alone.
type primePower struct {
	p     uint64
	e     int
	alone bool
}

// The first entries are not computed by steps.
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
		d.powers = map[primePower]uint32{}
	}
	clear(d.powers)
	d.steps, d.primes, d.primeEntries = d.steps[:0], d.primes[:0], d.primeEntries[:0]
}

func (d *dictionary) len() int { return constantEntries + len(d.steps) }

// define adds the entry a·b + c.
func (d *dictionary) define(a, b, c uint32) uint32 {
	entry := uint32(d.len())
	d.steps = append(d.steps, residue.Step{Dst: entry, A: a, B: b, C: c})
	return entry
}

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

func (d *dictionary) definePlain(a uint32) uint32 {
	p := uint32(2)
	for a%p != 0 {
		p += 1 + p&1
		if p*p > a {
			p = a
		}
	}
	rest, e := a/p, 1
	for ; rest%p == 0; e++ {
		rest /= p
	}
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

func (d *dictionary) definePrime(p uint64) uint32 {
	entry := d.define(uint32(d.len()), oneEntry, oneEntry)
	d.primes, d.primeEntries = append(d.primes, p), append(d.primeEntries, entry)
	return entry
}

// powerEntry serves prime powers of any size.
func (d *dictionary) powerEntry(key primePower) uint32 {
	if key.e == 0 {
		return oneEntry
	}
	entry, ok := d.powers[key]
	if ok {
		return entry
	}
	lower, x := primePower{key.p, key.e - 1, key.alone}, primePower{key.p, 1, true}
	switch {
	case key == x:
		entry = d.define(d.powerEntry(primePower{key.p, 1, false}), oneEntry, minusOneEntry)
	case key.alone:
		entry = d.times(d.powerEntry(lower), d.powerEntry(x))
	case key.e > 1:
		entry = d.define(d.powerEntry(lower), d.powerEntry(x), oneEntry)
	case key.p <= d.bound:
		entry = d.plainEntry(uint32(key.p))
	default:
		entry = d.definePrime(key.p)
	}
	d.powers[key] = entry
	return entry
}

// mainEntry is the factor of f_r(n) that comes from a, a divisor of n = 2^v·n′ that takes in 2^v and
// is prime to n/a. Either a ≤ bound or a = 2^v; minus is 1 if χ4(n′) = −1 and that matters.
// With SigmaPair and no weights, it is the factor of σ¹, and the next entry is that of σ².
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

func (d *dictionary) defineMain(a, minus uint64) uint32 {
	v, weight := bits.TrailingZeros64(a), uint32(oneEntry)
	if d.weighted {
		weight = weightEntry
	}
	odd := uint32(a >> v)
	if d.function == SigmaPair && !d.weighted {
		first, second := d.plainEntry(odd), d.times(d.powerEntry(primePower{2, v, true}), oneEntry+uint32(minus))
		d.define(first, oneEntry, zeroEntry)
		return d.define(first, second, zeroEntry) - 1
	}
	switch {
	case odd > 1:
		return d.times(d.plainEntry(odd), d.mainEntry(1<<v, minus))
	case d.function == Sigma:
		return d.times(weight, d.powerEntry(primePower{2, v, false}))
	case d.function == SigmaPair: // σ² = σ¹·χ4(n′)·2^(v·r)
		return d.define(d.powerEntry(primePower{2, v, true}), d.times(secondWeightEntry, oneEntry+uint32(minus)), weight)
	case d.function == Rho && v > 0:
		return d.define(d.powerEntry(primePower{2, v, true}), d.times(weight, minusOneEntry-uint32(minus)), weight)
	}
	return weight
}
