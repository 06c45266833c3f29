package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A Finisher puts values of one weight in the form that was asked for. It is the one place where
// B_{k,χ} = −k·L(χ, 1−k) is applied. It serves one goroutine.
type Finisher struct {
	minusK, modulus  *big.Int // each nil if it is not asked for
	spare, remainder big.Int
	long             bigmath.Engine
}

// NewFinisher serves every character but the one modulo 1 at k = 1.
func (r Request) NewFinisher(k arith.Weight) *Finisher {
	f := &Finisher{modulus: r.Modulus, long: bigmath.Engine{Kernel: r.Kernel}}
	if r.Bernoulli {
		f.minusK = big.NewInt(-int64(k))
	}
	return f
}

// Apply finishes an integer value, or its residue, in place and without allocating.
func (f *Finisher) Apply(value *big.Int) {
	f.scale(value)
	if f.modulus != nil {
		f.spare.DivMod(value, f.modulus, &f.remainder)
		value.Set(&f.remainder)
	}
}

func (f *Finisher) scale(value *big.Int) {
	if f.minusK != nil {
		value.Set(f.spare.Mul(value, f.minusK))
	}
}

// Rational finishes any value, and takes over its memory. One that has no residue is a fault.ErrInput.
func (f *Finisher) Rational(value *big.Rat) (*big.Rat, error) {
	return f.fraction(value.Num(), value.Denom())
}

// Product is Rational for x·y. It changes neither.
func (f *Finisher) Product(x, y *big.Rat) (*big.Rat, error) {
	return f.fraction(f.long.Mul(new(big.Int), x.Num(), y.Num()), new(big.Int).Mul(x.Denom(), y.Denom()))
}

// fraction is Rational for a fraction with a short denominator, in any terms.
func (f *Finisher) fraction(numerator, denominator *big.Int) (*big.Rat, error) {
	f.scale(numerator)
	if denominator.BitLen() > 1 {
		common := gcd(f.remainder.Rem(numerator, denominator), denominator)
		numerator.Quo(numerator, common)
		denominator = common.Quo(denominator, common)
	}
	return reduce(coprimeFraction(numerator, denominator), f.modulus)
}

// coprimeFraction is a fraction that is in lowest terms already. It takes no gcd, and takes over the
// numerator's memory.
func coprimeFraction(numerator, denominator *big.Int) *big.Rat {
	value, negative := new(big.Rat), numerator.Sign() < 0
	if denominator.BitLen() > 1 {
		value.SetInt64(1).Denom().Set(denominator) // Denom and Num are references into the Rat
	}
	value.Num().SetBits(numerator.Bits())
	if negative {
		value.Num().Neg(value.Num())
	}
	return value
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
