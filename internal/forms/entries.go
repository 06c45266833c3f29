package forms

import (
	"math"

	"github.com/quadl/quadl/internal/num/residue"
)

// entries holds the residues of a dictionary's entries in one ring: a row for each pass of the sums.
type entries struct {
	store  []residue.Vec
	stride int
	known  int // so many entries of each row are up to date; set it to 0 for a new dictionary or ring
}

func (e *entries) row(pass int) []residue.Vec { return e.store[pass*e.stride:][:e.stride] }

// update computes the entries that the dictionary has gained.
func (e *entries) update(b *Brackets, d *dictionary, w *workspace) {
	if e.known == d.len() {
		return
	}
	if e.known == 0 {
		e.stride = d.len() | 1 // odd, so that the rows do not compete for the same places in the cache
	} else if e.stride < d.len() {
		e.stride, e.known = d.len()*3/2|1, 0
	}
	sized(&e.store, b.passes*e.stride)
	from := len(d.primes)
	for from > 0 && int(d.primeEntries[from-1]) >= e.known {
		from--
	}
	power, ratio := b.startPowers(w, d.primes[from:], math.MaxUint64)
	ring, steps := b.ring, d.steps[max(e.known-constantEntries, 0):]
	for pass := b.passes - 1; pass >= 0; pass-- {
		row := e.row(pass)
		copy(row, b.constants[:])
		if d.weighted {
			perPass := b.shape.columnsPerBracket()
			copy(row[weightEntry:][:perPass], b.weights[pass*perPass:])
		}
		for i, entry := range d.primeEntries[from:] {
			row[entry] = power[i]
		}
		ring.Run(row, steps)
		ring.Mul(power, power, ratio)
	}
	e.known = d.len()
}

// startPowers returns χ(p)·p^r for the least r, which belongs to the last pass, and the ratio that
// takes it from one pass to the one before. No prime exceeds greatest, and 0 gives the power 0.
func (b *Brackets) startPowers(w *workspace, primes []uint64, greatest uint64) (power, ratio []residue.Vec) {
	n := len(primes)
	if b.across {
		return b.startPowersAcross(w, primes)
	}
	power, ratio = sized(&w.power, n), sized(&w.ratio, n)
	b.ring.LoadUpTo(power, primes, greatest)
	b.raise(w, power, ratio)
	if b.shape.Function != Sigma {
		b.ring.Twist(power, primes)
	}
	return power, ratio
}

// raise takes each x to the power K − 2j for the last j, and sets square to x² if a later step will use that.
func (b *Brackets) raise(w *workspace, x, square []residue.Vec) {
	ring, r := b.ring, uint64(b.shape.leastExponent())
	if r > 1 || b.passes > 1 || b.across {
		ring.Mul(square, x, x)
	}
	switch {
	case r%2 == 0:
		ring.Pow(x, square, r/2)
	case r == 3:
		ring.Mul(x, x, square)
	case r > 3:
		even := sized(&w.scratch, len(x))
		ring.Pow(even, square, r/2)
		ring.Mul(x, x, even)
	}
}
