package dirichlet

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// Units lists the r with 0 < r < F/2 and χ(r) ≠ 0, for a primitive χ of conductor F > 1, in no
// useful order. It walks the unit group by its generators: one multiplication an r, and no table.
type Units struct {
	chi    *Character
	cycles []cycle // their product holds one of each pair ±r; the longest comes first
}

// Unit is a residue with its class.
type Unit struct {
	R     uint64
	Class int
}

// cycle is the powers generator^i, 0 ≤ i < length.
type cycle struct {
	generator, length uint64
	class             int
}

// Units lists half of the units modulo the conductor, which must exceed 1.
func (chi *Character) Units() *Units {
	chi = chi.Primitive()
	units := &Units{chi: chi}
	add := func(local *part, generator, length uint64) {
		generator = chi.lift(local, generator)
		units.cycles = append(units.cycles, cycle{generator, length, chi.Class(generator)})
	}
	for _, local := range chi.parts {
		if local.prime == 2 {
			add(local, local.conductor-1, 2)
			add(local, local.base, local.size)
		} else {
			add(local, conreyGenerator(local.prime), local.totient())
		}
	}
	units.cycles[0].length /= 2 // −1 is half way round the first cycle
	slices.SortFunc(units.cycles, func(a, b cycle) int { return cmp.Compare(b.length, a.length) })
	return units
}

// Count is φ(F)/2.
func (units *Units) Count() uint64 {
	count := uint64(1)
	for _, c := range units.cycles {
		count *= c.length
	}
	return count
}

// Fill sets dst to the units numbered first, first+1, ….
func (units *Units) Fill(dst []Unit, first uint64) {
	modulus, order, inner := units.chi.conductor, units.chi.order, units.cycles[0]
	ratio, _ := bits.Div64(inner.generator, 0, modulus) // Shoup's quotient for the fixed factor
	reflection := 0
	if units.chi.odd {
		reflection = order / 2
	}
	for len(dst) > 0 {
		r, class := units.at(first)
		run := dst[:min(uint64(len(dst)), inner.length-first%inner.length)]
		for i := range run {
			folded, shift := r, 0
			if 2*r > modulus {
				folded, shift = modulus-r, reflection
			}
			run[i] = Unit{folded, addClasses(class, shift, order)}
			quotient, _ := bits.Mul64(r, ratio)
			r = r*inner.generator - quotient*modulus
			r = min(r, r-modulus)
			class = addClasses(class, inner.class, order)
		}
		dst, first = dst[len(run):], first+uint64(len(run))
	}
}

func (units *Units) at(position uint64) (r uint64, class int) {
	r = 1
	modulus, order := units.chi.conductor, uint64(units.chi.order)
	for _, c := range units.cycles {
		digit := position % c.length
		position /= c.length
		r = arith.MulMod(r, arith.PowMod(c.generator, digit, modulus), modulus)
		class = (class + int(digit%order)*c.class) % int(order)
	}
	return r, class
}

func addClasses(a, b, order int) int {
	sum := a + b - order
	return sum + order&(sum>>63)
}
