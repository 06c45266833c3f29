package abelian

import (
	"context"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Orbits is one primitive character from each Galois orbit of the field's group, and a modulus of them all.
func (f Field) Orbits(ctx context.Context) (orbits []*dirichlet.Character, modulus uint64, err error) {
	orbits, err = f.orbits(ctx, false)
	return orbits, f.modulus, err
}

// EachConjugate gives visit each character of the list in turn, as χ^exponent. The characters of one Galois
// orbit come with the same χ.
func (list List) EachConjugate(j job.Job, visit func(chi *dirichlet.Character, exponent int)) error {
	_, members, err := list.sort(j)
	for _, m := range members {
		visit(m.chi, m.exponent)
	}
	return err
}
