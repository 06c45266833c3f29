package dirichlet

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// Orbit lists the Conrey indices, rising, of the Galois orbit with the LMFDB's label q.letters. The
// orbits are sorted by order, then by the traces of χ(1), χ(2), …, and named a, b, …, z, ba, bb, ….
func Orbit(ctx context.Context, q uint64, letters string) ([]uint64, error) {
	if err := validateModulus(q); err != nil {
		return nil, err
	}
	rank, ok := parseLetters(letters)
	if !ok {
		return nil, fault.Input("%q names no orbit: the names are a, b, …, z, ba, bb, …", letters)
	}
	cycles, before := unitCycles(q), uint64(0)
	for _, c := range orbitCounts(cycles) {
		if rank-before >= c.orbits {
			before += c.orbits
			continue
		}
		if c.order > MaxOrder {
			return nil, fault.Input("the characters of %d.%s have order %d; the limit is %d", q, letters, c.order, MaxOrder)
		}
		group, err := newTorsion(q, c.order, cycles)
		if err != nil {
			return nil, err
		}
		chi, err := group.ranked(ctx, int(rank-before))
		if err != nil {
			return nil, err
		}
		var indices []uint64
		chi.Conjugates(func(_ int, index uint64) { indices = append(indices, index) })
		slices.Sort(indices)
		return indices, nil
	}
	return nil, fault.Input("there is no orbit %d.%s: the last one modulo %d is %d.%s", q, letters, q, q, formatLetters(before-1))
}

// parseLetters reads a number in base 26, with a for 0. One that is too large is read as 2^63.
func parseLetters(letters string) (rank uint64, ok bool) {
	if letters == "" || len(letters) > 1 && letters[0] == 'a' || strings.Trim(letters, "abcdefghijklmnopqrstuvwxyz") != "" {
		return 0, false
	}
	if len(letters) > 13 {
		return 1 << 63, true
	}
	for _, letter := range letters {
		rank = 26*rank + uint64(letter-'a')
	}
	return rank, true
}

func formatLetters(rank uint64) string {
	last := string(rune('a' + rank%26))
	if rank < 26 {
		return last
	}
	return formatLetters(rank/26) + last
}

type orbitCount struct{ order, orbits uint64 }

// orbitCounts is the number of orbits of each order, by rising order. It is multiplicative.
func orbitCounts(cycles []cycle) []orbitCount {
	exponent := uint64(1)
	for _, c := range cycles {
		exponent = arith.LCM(exponent, c.length)
	}
	counts := []orbitCount{{1, 1}}
	for _, f := range arith.Factor(exponent) {
		coprime := counts
		for e, lower := 0, uint64(1); e < f.E; e, lower = e+1, lower*f.P {
			order := lower * f.P
			orbits := (torsionSize(cycles, order) - torsionSize(cycles, lower)) / (order - lower)
			for _, c := range coprime {
				counts = append(counts, orbitCount{c.order * order, c.orbits * orbits})
			}
		}
	}
	slices.SortFunc(counts, func(a, b orbitCount) int { return cmp.Compare(a.order, b.order) })
	return counts
}

// torsionSize is the number of characters whose order divides u.
func torsionSize(cycles []cycle, u uint64) uint64 {
	size := uint64(1)
	for _, c := range cycles {
		size *= arith.GCD(c.length, u)
	}
	return size
}

// maxSorted is the largest torsion that is searched for an orbit.
const maxSorted = 10_000_000

// torsion is the group of the characters modulo q whose order divides u. Its members are numbered:
// the digits of a number, in the mixed radix of the basis's orders, are the exponents of the basis.
type torsion struct {
	q, u, size uint64
	basis      []*Character
}

func newTorsion(q, u uint64, cycles []cycle) (*torsion, error) {
	t := &torsion{q: q, u: u, size: torsionSize(cycles, u)}
	if t.size > maxSorted {
		return nil, fault.Input("finding that orbit means sorting %d characters modulo %d, and the limit is 10^7: give a Conrey label", t.size, q)
	}
	for _, c := range cycles {
		if order := arith.GCD(c.length, u); order > 1 {
			chi, err := Conrey(q, arith.PowMod(c.generator, c.length/order, q))
			if err != nil {
				return nil, err
			}
			t.basis = append(t.basis, chi)
		}
	}
	return t, nil
}

// power is the number of the j-th power of a member.
func (t *torsion) power(member, j uint64) (result uint64) {
	place := uint64(1)
	for _, chi := range t.basis {
		order := uint64(chi.order)
		result += member % order * j % order * place
		member, place = member/order, place*order
	}
	return result
}

// representatives is one member of each orbit of order u.
func (t *torsion) representatives(ctx context.Context) (members []uint64, err error) {
	seen, factors := make([]bool, t.size), arith.Factor(t.u)
	for member := range t.size {
		if seen[member] || slices.ContainsFunc(factors, func(f arith.PrimePower) bool { return t.power(member, t.u/f.P) == 0 }) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		members = append(members, member)
		for j := range t.u { // the other powers have a lower order
			seen[t.power(member, j)] = true
		}
	}
	return members, nil
}

// ranked is a character of the orbit that has so many orbits of order u before it. For n = 2, 3, …
// it keeps only the orbits that have the same trace at n as the one sought.
func (t *torsion) ranked(ctx context.Context, rank int) (*Character, error) {
	members, err := t.representatives(ctx)
	trace, classes := rootTraces(t.u), make([]uint64, len(t.basis))
	for n := uint64(2); len(members) > 1 && err == nil; n, err = n+1, ctx.Err() {
		if arith.GCD(n, t.q) != 1 {
			continue
		}
		t.basisClasses(classes, n)
		byTrace := map[int][]uint64{}
		for _, member := range members {
			value := trace(t.class(member, classes))
			byTrace[value] = append(byTrace[value], member)
		}
		for _, value := range slices.Sorted(maps.Keys(byTrace)) {
			members = byTrace[value]
			if rank < len(members) {
				break
			}
			rank -= len(members)
		}
	}
	if err != nil {
		return nil, err
	}
	index, rest := uint64(1), members[0]
	for _, chi := range t.basis {
		index = arith.MulMod(index, arith.PowMod(chi.index, rest%uint64(chi.order), t.q), t.q)
		rest /= uint64(chi.order)
	}
	return Conrey(t.q, index)
}

// rootTraces gives the trace from Q(z) of z^class, which is Ramanujan's sum: multiplicative in u.
func rootTraces(u uint64) func(class uint64) int {
	factors := arith.Factor(u)
	return func(class uint64) int {
		trace := 1
		for _, f := range factors {
			switch lower := f.Value() / f.P; {
			case class%lower != 0:
				return 0
			case class/lower%f.P != 0:
				trace *= -int(lower)
			default:
				trace *= int(lower * (f.P - 1))
			}
		}
		return trace
	}
}
