package main

import (
	"fmt"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// twists times the method hecke beside approx, for a character ψ·χ_D with a small ψ that is not real.
func (b *bench) twists() {
	header("ψ", "D", "k", "approx", "hecke", "ratio")
	for _, c := range []struct {
		f, n uint64
		k    arith.Weight
	}{{5, 2, 3}, {7, 2, 2}} {
		psi, err := dirichlet.Conrey(c.f, c.n)
		check(err)
		d := fundamentalFrom(1e12, 2, func(d arith.Discriminant) bool { return d.Abs()%c.f != 0 }) // positive, as it fits k = 2
		q := c.f * d.Abs()
		line := fmt.Sprintf("char %d.%d %d --no-db", q, arith.MulMod(psi.IndexModulo(q), dirichlet.Kronecker(d).IndexModulo(q), q), c.k)
		approx, hecke := b.query("%s --method approx", line), b.query("%s --method hecke", line)
		agree(line, approx, hecke)
		row(psi.Label(), short(int64(d)), fmt.Sprint(c.k), approx.time(), hecke.time(), approx.over(hecke))
	}
}
