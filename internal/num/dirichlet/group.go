package dirichlet

import (
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// The map from a Conrey index n to the character q.n is an isomorphism from the units modulo q to
// the characters. So a group of characters is a group of residues, and the Galois conjugates of q.n
// are the q.n^j with j prime to its order.

// MaxListed is the most characters that Indices lists, or that a caller should have Generate list.
// So no order in a list passes MaxOrder.
const MaxListed = MaxOrder

// cycle is the powers generator^i, 0 ≤ i < length.
type cycle struct{ generator, length uint64 }

// unitCycles are cyclic groups whose direct product is the units modulo q. If q > 2, the first
// holds a unit that is −1 modulo one prime power of q and 1 modulo the others.
func unitCycles(q uint64) (cycles []cycle) {
	for _, f := range arith.Factor(q) {
		switch local := f.Value(); {
		case f.P != 2:
			cycles = append(cycles, cycle{lift(arith.PrimitiveRoot(f.P), local, q), local - local/f.P})
		case f.E >= 2:
			cycles = append(cycles, cycle{lift(local-1, local, q), 2}, cycle{lift(5, local, q), local / 4})
		}
	}
	return cycles
}

// lift is the unit modulo q that is x modulo the prime power local, and 1 modulo q/local.
func lift(x, local, q uint64) uint64 {
	rest := q / local
	inverse, _ := arith.InvMod(rest, local)
	return 1 + rest*arith.MulMod(x-1, inverse, local)
}

// Generators are Conrey indices that generate all the characters modulo q.
func Generators(q uint64) (indices []uint64) {
	for _, c := range unitCycles(q) {
		indices = append(indices, c.generator)
	}
	return indices
}

// Generate lists the Conrey indices of the group that the given ones generate modulo q, rising. It
// reports false if there are more than limit.
func Generate(q uint64, generators []uint64, limit int) (group []uint64, ok bool) {
	group = []uint64{1}
	for _, g := range generators {
		subgroup := group
		for x := g % q; q > 1; x = arith.MulMod(x, g, q) { // adds the coset of each power of g
			if _, found := slices.BinarySearch(subgroup, x); found {
				break
			}
			if len(group)+len(subgroup) > limit {
				return nil, false
			}
			for _, y := range subgroup {
				group = append(group, arith.MulMod(x, y, q))
			}
		}
		slices.Sort(group)
	}
	return group, true
}

// Indices lists the Conrey indices modulo q, rising.
func Indices(q uint64) ([]uint64, error) {
	if err := validateModulus(q); err != nil {
		return nil, err
	}
	count := arith.Totient(q)
	if count > MaxListed {
		return nil, fault.Input("there are %d characters modulo %d, and the limit for a list is 10^6: name one character or one orbit", count, q)
	}
	indices := make([]uint64, 0, count)
	for n := uint64(1); uint64(len(indices)) < count; n++ {
		if arith.GCD(n, q) == 1 {
			indices = append(indices, n)
		}
	}
	return indices, nil
}

func validateModulus(q uint64) error {
	if q == 0 || q > MaxModulus {
		return fault.Input("the modulus of a character must be from 1 to 10^18, not %d", q)
	}
	return nil
}

// Index is the n of the label.
func (chi *Character) Index() uint64 { return chi.index }

// IndexModulo is the Conrey index of the character that χ induces modulo q, a multiple of the conductor.
func (chi *Character) IndexModulo(q uint64) uint64 {
	index := uint64(1)
	for _, local := range chi.parts {
		modulus := local.conductor
		for q/modulus%local.prime == 0 {
			modulus *= local.prime
		}
		// The logarithm of the index grows as the group does; for p = 2 the sign is apart from it.
		n, negative := local.index, local.prime == 2 && local.odd
		if negative {
			n = local.conductor - n
		}
		n = arith.PowMod(n, modulus/local.conductor, modulus)
		if negative {
			n = modulus - n
		}
		index = arith.MulMod(index, lift(n, modulus, q), q)
	}
	return index
}

// Conjugates calls visit with each exponent j prime to the order u, 1 ≤ j ≤ u, and the index of χ^j.
func (chi *Character) Conjugates(visit func(j int, index uint64)) {
	for j, index := 1, chi.index; j <= chi.order; j, index = j+1, arith.MulMod(index, chi.index, chi.modulus) {
		if arith.GCD(uint64(j), uint64(chi.order)) == 1 {
			visit(j, index)
		}
	}
}

// IsOdd reports whether the character q.n has χ(−1) = −1, whatever its order.
func IsOdd(q, n uint64) bool {
	// At an odd prime p the factor is the Legendre symbol (n/p), and at 2 it is n modulo 4.
	odd := q%4 == 0 && n%4 == 3
	for _, f := range arith.Factor(q) {
		odd = odd != (f.P != 2 && arith.Kronecker(int64(n%f.P), f.P) < 0)
	}
	return odd
}
