package hecke

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/num/sieve"
)

// maxLevel bounds the conductor of ψ. Up to it, products of Eisenstein series are checked to span the space.
const maxLevel = 64

// A twist is a primitive character χ that is not real, written as ψ·χ_D with a fundamental D > 1.
// The space has the primitive ψ, and a weight k with χ(−1) = (−1)^k.
type twist struct {
	space
	chi         *dirichlet.Character
	D           arith.Discriminant
	denominator *big.Int // its product with L(χ, 1−k) is an algebraic integer
}

var errBeyondSieve = fault.Input("the method hecke would factor numbers above 2^60 at this conductor and k, and its sieve ends there")

// sieves reports whether the terms of S(m²·D) can be factored.
func (t twist) sieves(m int) bool { return uint64(t.D) <= 4*sieve.MaxValue/uint64(m)/uint64(m) }

// cheapestTwist writes χ = ψ0·χ_D0, where ψ0 is the product of the factors of χ that are not real.
// Any small discriminant d of the sign of D0 then gives a twist: ψ = ψ0·χ_d, and D is the
// discriminant of Q(√(d·D0)).
func cheapestTwist(j job.Job, chi *dirichlet.Character, k arith.Weight) (best twist, err error) {
	psi0, err := nonrealPart(chi)
	if err != nil {
		return best, err
	}
	sign, rest := arith.Discriminant(1), chi.Conductor()/psi0.Conductor() // rest is |D0|
	if psi0.Odd() != chi.Odd() {
		sign = -1
	}
	refusal := fault.Input("the method hecke needs ψ·χ_D with D > 1 and ψ of conductor at most %d, and %s has no such form", maxLevel, chi.Label())
	least, denominator := math.Inf(1), lvalue.CharacterDenominator(chi, k)
	for d := sign; d.Abs() <= maxLevel; d += sign {
		level, common := arith.LCM(psi0.Conductor(), d.Abs()), arith.GCD(rest, d.Abs())
		if level > maxLevel || !d.IsFundamental() || d.Abs() == rest {
			continue
		}
		psi, err := dirichlet.Conrey(level, psi0.IndexModulo(level)*dirichlet.Kronecker(d).IndexModulo(level)%level)
		if err != nil {
			return best, err
		}
		product := arith.Product(rest/common, d.Abs()/common)
		if product.Low&2 != 0 { // it is 2 or 3 modulo 4, so D/4
			product = product.Times(4)
		}
		t := twist{space{psi, k}, chi, arith.Discriminant(product.Low), denominator}
		if product.High != 0 || !t.sieves(t.reach()) {
			refusal = errBeyondSieve
			continue
		}
		if seconds := t.cost(j).Seconds; seconds < least {
			best, least = t, seconds
		}
	}
	if best.chi == nil {
		return best, refusal
	}
	return best, nil
}

// nonrealPart is ψ0. Its conductor is the least F that leaves a real character modulo q/F, prime to F.
// A character is real if the square of its Conrey index is 1.
func nonrealPart(chi *dirichlet.Character) (*dirichlet.Character, error) {
	q, n := chi.Conductor(), chi.Index()
	for f := uint64(2); f <= maxLevel; f++ {
		if rest := q / f; q%f == 0 && arith.GCD(f, rest) == 1 && arith.MulMod(n%rest, n%rest, rest) == 1%rest {
			return dirichlet.Conrey(f, n%f)
		}
	}
	return nil, fault.Input("the method hecke needs a real character times one of conductor at most %d, and %s is not such a product", maxLevel, chi.Label())
}
