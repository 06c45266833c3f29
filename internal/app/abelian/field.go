package abelian

import (
	"cmp"
	"context"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Field is an abelian field, given by its group of characters.
type Field struct {
	modulus    uint64
	generators []uint64 // Conrey indices
	realPart   bool     // the group is the even characters among those generated
}

// Cyclotomic is Q(ζ_n), or its largest real subfield.
func Cyclotomic(n uint64, realPart bool) (Field, error) {
	if n == 0 || n > dirichlet.MaxModulus {
		return Field{}, fault.Input("the n of Q(ζ_n) must be from 1 to 10^18, not %d", n)
	}
	return Field{n, dirichlet.Generators(n), realPart}, nil
}

// Generated is the field of the group that the characters generate.
func Generated(characters []*dirichlet.Character) (Field, error) {
	f := Field{modulus: 1}
	for _, chi := range characters {
		factor := chi.Conductor() / arith.GCD(f.modulus, chi.Conductor())
		if factor > dirichlet.MaxModulus/f.modulus {
			return Field{}, fault.Input("the conductor of this field, the least common multiple of those of its characters, is beyond the limit 10^18")
		}
		f.modulus *= factor
	}
	for _, chi := range characters {
		f.generators = append(f.generators, chi.IndexModulo(f.modulus))
	}
	return f, nil
}

// isReal reports whether every character is even.
func (f Field) isReal() bool {
	return f.realPart || !slices.ContainsFunc(f.generators, func(n uint64) bool { return dirichlet.IsOdd(f.modulus, n) })
}

// hasDegreeAtMost takes a time that depends on the degree asked about, and not on the field's.
func (f Field) hasDegreeAtMost(degree int) bool {
	if f.realPart && !(Field{f.modulus, f.generators, false}).isReal() {
		degree *= 2
	}
	_, ok := dirichlet.Generate(f.modulus, f.generators, degree)
	return ok
}

// orbits is one primitive character from each Galois orbit of the group, or from each odd one.
func (f Field) orbits(ctx context.Context, onlyOdd bool) (orbits []*dirichlet.Character, err error) {
	group, ok := dirichlet.Generate(f.modulus, f.generators, dirichlet.MaxListed)
	if !ok {
		return nil, fault.Input("this needs a group of over 10^6 characters modulo %d, which is the limit: take a smaller field", f.modulus)
	}
	seen := make([]bool, len(group))
	for i, index := range group {
		if seen[i] {
			continue
		}
		chi, err := dirichlet.Conrey(f.modulus, index)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		chi.Conjugates(func(_ int, conjugate uint64) {
			at, _ := slices.BinarySearch(group, conjugate)
			seen[at] = true
		})
		if chi.Odd() && !f.realPart || !chi.Odd() && !onlyOdd {
			orbits = append(orbits, chi.Primitive())
		}
	}
	return orbits, nil
}
