package forms

import (
	"slices"

	"github.com/quadl/quadl/internal/num/residue"
)

// A table is the recipe for the values f_r(a) that many terms share. It is a straight-line
// program over slots, run once for each r, rising. Entries are defined on first use.
type table struct {
	twisted bool     // the function carries χ4
	bound   uint32   // of the a in byValue
	byValue []uint32 // the entry of f_r(a), or 0 if it has none yet
	byPower map[primePower]uint32
	primes  []uint64 // slots hold x = χ(p)·p^r and p² for each
	steps   []residue.Step
	entries uint32
}

type primePower struct {
	p    uint64
	e    int
	kind powerKind
}

type powerKind uint8

const (
	divisorSum powerKind = iota // 1 + x + … + x^e
	barePower                   // x^e, and the next kinds for p = 2 only
	minusPower                  // −x^e
	onePlusPower
	oneMinusPower
)

// Entries come first among the slots, and the first three are constants. The primes' slots follow;
// until the number of entries is known they are marked by powerSlot.
const (
	zeroEntry = iota
	oneEntry
	minusOneEntry
	constantEntries

	powerSlot = 1 << 30
)

func (t *table) reset(twisted bool, bound int) {
	t.twisted, t.bound, t.entries = twisted, uint32(bound), constantEntries
	t.byValue = slices.Grow(t.byValue[:0], bound+1)[:bound+1]
	clear(t.byValue)
	t.byValue[1] = oneEntry
	if t.byPower == nil {
		t.byPower = map[primePower]uint32{}
	}
	clear(t.byPower)
	t.primes, t.steps = t.primes[:0], t.steps[:0]
}

// define adds the entry a·b + c.
func (t *table) define(a, b, c uint32) uint32 {
	t.steps = append(t.steps, residue.Step{Dst: t.entries, A: a, B: b, C: c})
	t.entries++
	return t.entries - 1
}

// value is the entry of f_r(a), for a ≤ bound.
func (t *table) value(a uint32) uint32 {
	if entry := t.byValue[a]; entry != 0 {
		return entry
	}
	return t.defineValue(a)
}

func (t *table) defineValue(a uint32) uint32 {
	p := uint32(2)
	for a%p != 0 {
		if p += 1 + p&1; p*p > a {
			p = a
		}
	}
	rest, e := a/p, 1
	for ; rest%p == 0; e++ {
		rest /= p
	}
	switch {
	case rest > 1:
		t.byValue[a] = t.define(t.value(a/rest), t.value(rest), zeroEntry)
	case e > 1:
		t.byValue[a] = t.power(uint64(p), e, divisorSum)
	default:
		t.byValue[a] = t.definePrime(uint64(p))
	}
	return t.byValue[a]
}

// definePrime adds the entry 1 + x.
func (t *table) definePrime(p uint64) uint32 {
	t.primes = append(t.primes, p)
	return t.define(powerSlot|uint32(len(t.primes)-1), oneEntry, oneEntry)
}

// power is the entry of a polynomial in x = χ(p)·p^r, where χ(2) counts as 1.
func (t *table) power(p uint64, e int, kind powerKind) uint32 {
	key := primePower{p, e, kind}
	if entry, ok := t.byPower[key]; ok {
		return entry
	}
	x := func() uint32 { return t.steps[t.power(p, 1, divisorSum)-constantEntries].A }
	var entry uint32
	switch {
	case kind == minusPower:
		entry = t.define(t.power(p, e, barePower), minusOneEntry, zeroEntry)
	case kind == onePlusPower:
		entry = t.define(t.power(p, e, barePower), oneEntry, oneEntry)
	case kind == oneMinusPower:
		entry = t.define(t.power(p, e, barePower), minusOneEntry, oneEntry)
	case e == 0:
		entry = oneEntry
	case kind == barePower:
		entry = t.define(t.power(p, e-1, kind), x(), zeroEntry)
	case e > 1:
		entry = t.define(t.power(p, e-1, kind), x(), oneEntry)
	case p <= uint64(t.bound):
		entry = t.value(uint32(p))
	default:
		entry = t.definePrime(p)
	}
	t.byPower[key] = entry
	return entry
}

// finish gives the primes their slots. No entry may be defined after it.
func (t *table) finish() {
	for i := range t.steps {
		for _, slot := range [...]*uint32{&t.steps[i].A, &t.steps[i].B} {
			if *slot&powerSlot != 0 {
				*slot += t.entries - powerSlot
			}
		}
	}
}

// build sets rows[j·entries:] to the entries at r = K − 2j, for each j of the shape.
func (t *table) build(ring *residue.Ring, shape Shape, rows, scratch []residue.Vec) {
	entries, primes := int(t.entries), len(t.primes)
	slots := scratch[:entries+2*primes]
	power, ratio := slots[entries:][:primes], slots[entries+primes:]
	slots[zeroEntry], slots[oneEntry], slots[minusOneEntry] = residue.Vec{}, ring.One(), ring.Int(-1)
	startPowers(ring, shape, power, ratio, t.primes)
	for i, p := range t.primes {
		if t.twisted && p%4 == 3 {
			ring.Sub(power[i:i+1], slots[zeroEntry:], power[i:])
		}
	}
	for j := shape.Brackets() - 1; j >= 0; j-- {
		ring.Run(slots, t.steps)
		copy(rows[j*entries:], slots[:entries])
		ring.Mul(power, power, ratio)
	}
}

// startPowers sets power[i] = p^r for the least r of the shape, and ratio[i] = p².
func startPowers(ring *residue.Ring, shape Shape, power, ratio []residue.Vec, primes []uint64) {
	ring.Load(ratio, primes)
	ring.Pow(power, ratio, uint64(int(shape.K)+1-2*shape.Brackets()))
	if shape.Brackets() > 1 {
		ring.Mul(ratio, ratio, ratio)
	}
}
