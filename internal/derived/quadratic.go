package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// Fundamental is L(χ_D, 1−k) for a fundamental D.
func (r Request) Fundamental(d arith.Discriminant, k arith.Weight) (*big.Rat, error) {
	return r.induced(d, k, nil)
}

// Field is the value of the character of Q(√n), for any n ≠ 0.
func (r Request) Field(n int64, k arith.Weight) (*big.Rat, error) {
	d, err := r.fieldDiscriminant(n)
	if err != nil {
		return nil, err
	}
	return r.induced(d, k, nil)
}

// Imprimitive is the value of the Kronecker symbol (n/·), which is the character of Q(√n) but for
// being 0 at every prime that divides n.
func (r Request) Imprimitive(n int64, k arith.Weight) (*big.Rat, error) {
	d, err := r.fieldDiscriminant(n)
	if err != nil {
		return nil, err
	}
	if n&3 == 3 {
		return nil, fault.Input("(%d/·) is not periodic, so it has no Dirichlet L-function, as %d ≡ 3 mod 4: "+
			"give 4·D for the symbol that is 0 at even numbers, or use Options.Field", n, n)
	}
	var extra []uint64
	for _, f := range arith.Factor(arith.Discriminant(n).Abs()) {
		if d.Chi(f.P) != 0 {
			extra = append(extra, f.P)
		}
	}
	return r.induced(d, k, extra)
}

func (r Request) fieldDiscriminant(n int64) (arith.Discriminant, error) {
	limit := arith.MaxDiscriminant.Abs()
	switch {
	case n == 0:
		return 0, fault.Input("D = 0 names no field and no character")
	case arith.Discriminant(n).Abs() > limit:
		return 0, fault.Input("%d is too large: the limit is |D| ≤ 10^18", n)
	}
	d := arith.FieldDiscriminant(n)
	if d.Abs() > limit {
		return 0, fault.Input("Q(√%d) has the discriminant %d, which is too large: the limit is |D| ≤ 10^18", n, d)
	}
	if int64(d) != n {
		r.Explain("field: Q(√%d) has the discriminant %d", n, d)
	}
	return d, nil
}

// induced is the value of χ_D with the Euler factors at the extra primes removed:
//
//	L(χ, 1−k) = L(χ_D, 1−k) · Π (1 − χ_D(p) p^(k−1)),    B_{k,χ} = −k · L(χ, 1−k).
//
// The second fails only for k = 1 and the character modulo 1, where both are −1/2.
func (r Request) induced(d arith.Discriminant, k arith.Weight, extra []uint64) (*big.Rat, error) {
	bernoulli := r.Bernoulli && (d != 1 || k != 1 || len(extra) > 0)
	if len(extra) == 0 && !bernoulli {
		return r.scaled(d, k, nil)
	}
	if len(extra) > 0 {
		r.Explain("imprimitive: the value for D = %d times 1 − χ(p)·p^(k−1) for p in %v", d, extra)
	}
	return r.scaled(d, k, func(modulus *big.Int) *big.Int {
		product := big.NewInt(1)
		if bernoulli {
			product.SetInt64(-int64(k))
		}
		for _, p := range extra {
			term := twistedPower(d, p, k, modulus)
			bigmath.Mul(product, product, term.Sub(big.NewInt(1), term))
		}
		return product
	})
}
