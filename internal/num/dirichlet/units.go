package dirichlet

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// Units lists the r with 0 < r < F/2 and χ(r) ≠ 0, for a primitive χ of conductor F > 1, in no
// useful order. It walks the unit group by its generators: one multiplication for each r.
type Units struct {
	chi    *Character
	cycles []classedCycle // their product holds one of each pair ±r; the longest comes first
}

// Unit is a residue with its class.
type Unit struct {
	R     uint64
	Class int
}

// classedCycle is a cycle with the class of its generator.
type classedCycle struct {
	cycle
	class int
}

// Units lists half of the units modulo the conductor, which must exceed 1.
func (chi *Character) Units() *Units {
	chi = chi.Primitive()
	units := &Units{chi: chi}
	for _, c := range unitCycles(chi.conductor) {
		units.cycles = append(units.cycles, classedCycle{c, chi.Class(c.generator)})
	}
	units.cycles[0].length /= 2 // multiplying by −1 goes half way round the first cycle
	slices.SortFunc(units.cycles, func(a, b classedCycle) int { return cmp.Compare(b.length, a.length) })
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
	ratio, _ := bits.Div64(inner.generator, 0, modulus) // generator/F in fixed point, for Shoup's modular product
	reflection := 0
	if units.chi.odd {
		reflection = order / 2
	}
	r, class := units.at(first)
	for len(dst) > 0 {
		run := dst[:min(uint64(len(dst)), inner.length-first%inner.length)]
		start, startClass, whole := r, class, uint64(len(run)) == inner.length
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
		if len(dst) == 0 {
			break
		}
		if next := units.cycles[1]; whole && first/inner.length%next.length != 0 { // one step along the second cycle
			r, class = arith.MulMod(start, next.generator, modulus), addClasses(startClass, next.class, order)
		} else {
			r, class = units.at(first)
		}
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
