// Package derived computes what people build from L(χ, 1−k): values with Euler factors removed,
// generalized Bernoulli numbers, Dedekind zeta values and Cohen's H(k, n), each exactly or modulo
// an integer. All are an elementary factor times a value from package eval.
package derived

import (
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A Request says how to compute, and in which form a value is wanted.
type Request struct {
	eval.Request
	Modulus   *big.Int // if not nil, results are integers from 0 to Modulus − 1
	Bernoulli bool     // B_{k,χ} in place of L(χ, 1−k)
}

// A multiplier gives an integer, or any integer congruent to it if the modulus is not nil.
type multiplier func(modulus *big.Int) *big.Int

// scaled is factor · L(χ_D, 1−k); a nil factor stands for 1.
func (r Request) scaled(d arith.Discriminant, k arith.Weight, factor multiplier) (*big.Rat, error) {
	if err := lvalue.Validate(d, k); err != nil {
		return nil, err
	}
	if r.reducible(d, k) {
		residue, err := r.ValueMod(d, k, r.Modulus)
		if err != nil {
			return nil, err
		}
		if factor != nil {
			residue = new(big.Int).Mul(residue, factor(r.Modulus))
			residue.Mod(residue, r.Modulus)
		}
		return new(big.Rat).SetInt(residue), nil
	}
	value, err := r.Value(d, k)
	if err != nil {
		return nil, err
	}
	if factor != nil && value.Sign() != 0 {
		value = times(value, new(big.Rat).SetInt(factor(nil)))
	}
	return reduce(value, r.Modulus)
}

// reducible reports whether L(χ_D, 1−k) itself is sure to have a residue. If not, a factor may
// still cancel its denominator, so the product is taken exactly.
func (r Request) reducible(d arith.Discriminant, k arith.Weight) bool {
	if r.Modulus == nil || d == 1 && k == 1 {
		return false
	}
	return !d.Fits(k) || gcd(lvalue.Denominator(d, k), r.Modulus).BitLen() == 1
}

// reduce is the residue of a value from 0 to modulus − 1, or the value if modulus is nil.
func reduce(value *big.Rat, modulus *big.Int) (*big.Rat, error) {
	if modulus == nil {
		return value, nil
	}
	residue, err := lvalue.Reduce(value, modulus)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetInt(residue), nil
}

func gcd(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }

// times is x·y for huge numerators over small denominators.
func times(x, y *big.Rat) *big.Rat {
	num := bigmath.Mul(new(big.Int), x.Num(), y.Num())
	return new(big.Rat).SetFrac(num, new(big.Int).Mul(x.Denom(), y.Denom()))
}

// power is p^n, reduced if the modulus is not nil.
func power(p uint64, n arith.Weight, modulus *big.Int) *big.Int {
	base := new(big.Int).SetUint64(p)
	if modulus == nil {
		return bigmath.Pow(base, uint64(n))
	}
	return base.Exp(base, big.NewInt(int64(n)), modulus)
}

// twistedPower is χ_D(p)·p^(k−1).
func twistedPower(d arith.Discriminant, p uint64, k arith.Weight, modulus *big.Int) *big.Int {
	term := power(p, k-1, modulus)
	return term.Mul(term, big.NewInt(int64(d.Chi(p))))
}
