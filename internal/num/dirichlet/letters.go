package dirichlet

import (
	"context"
	"slices"

	"github.com/quadl/quadl/internal/num/arith"
)

// OrbitLetters is the inverse of Orbit: the letters of the Galois orbit of the character q.n.
func OrbitLetters(ctx context.Context, q, n uint64) (string, error) {
	chi, err := Conrey(q, n)
	if err != nil {
		return "", err
	}
	cycles, order := unitCycles(q), uint64(chi.order)
	group, err := newTorsion(q, order, cycles)
	if err != nil {
		return "", err
	}
	rank, err := group.rankOf(ctx, chi)
	for _, c := range orbitCounts(cycles) {
		if c.order < order {
			rank += c.orbits
		}
	}
	return formatLetters(rank), err
}

// rankOf counts the orbits of order u before that of χ: those with a smaller trace at the first n
// where the traces differ.
func (t *torsion) rankOf(ctx context.Context, chi *Character) (rank uint64, err error) {
	tied, err := t.representatives(ctx)
	trace, classes := rootTraces(t.u), make([]uint64, len(t.basis))
	for n := uint64(2); len(tied) > 1 && err == nil; n, err = n+1, ctx.Err() {
		if arith.GCD(n, t.q) != 1 {
			continue
		}
		t.basisClasses(classes, n)
		own := trace(uint64(chi.Class(n)))
		tied = slices.DeleteFunc(tied, func(member uint64) bool {
			other := trace(t.class(member, classes))
			if other < own {
				rank++
			}
			return other != own
		})
	}
	return rank, err
}

// basisClasses sets classes[i] to the c for which the i-th character of the basis is exp(2πi·c/u) at n.
func (t *torsion) basisClasses(classes []uint64, n uint64) {
	for i, chi := range t.basis {
		classes[i] = uint64(chi.Class(n)) * (t.u / uint64(chi.order))
	}
}

// class is that c for a member of the group, up to a multiple of u.
func (t *torsion) class(member uint64, basisClasses []uint64) (c uint64) {
	for i, chi := range t.basis {
		c, member = c+member%uint64(chi.order)*basisClasses[i], member/uint64(chi.order)
	}
	return c
}
