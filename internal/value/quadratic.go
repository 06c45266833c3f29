package value

import (
	"math"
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
	d, err := r.FieldDiscriminant(n)
	if err != nil {
		return nil, err
	}
	return r.induced(d, k, nil)
}

// Imprimitive is the value of the Kronecker symbol (n/·).
func (r Request) Imprimitive(n int64, k arith.Weight) (*big.Rat, error) {
	d, extraPrimes, err := r.Symbol(n)
	if err != nil {
		return nil, err
	}
	return r.induced(d, k, extraPrimes)
}

// Symbol describes the Kronecker symbol (n/·): it is χ_D, but for being 0 at the extra primes.
func (r Request) Symbol(n int64) (d arith.Discriminant, extraPrimes []uint64, err error) {
	if d, err = r.FieldDiscriminant(n); err != nil {
		return 0, nil, err
	}
	if n&3 == 3 {
		return 0, nil, fault.Input("(%d/·) is not periodic, so it has no Dirichlet L-function, as %d ≡ 3 mod 4: "+
			"give 4·D for the symbol that is 0 at even numbers, or use Options.Field", n, n)
	}
	for _, f := range arith.Factor(arith.Discriminant(n).Abs()) {
		if d.Chi(f.P) != 0 {
			extraPrimes = append(extraPrimes, f.P)
		}
	}
	return d, extraPrimes, nil
}

// FieldDiscriminant is the discriminant of Q(√n), or 1 for a square, within the limits.
func (r Request) FieldDiscriminant(n int64) (arith.Discriminant, error) {
	switch {
	case n == 0:
		return 0, fault.Input("D = 0 names no field and no character")
	case arith.Discriminant(n).Abs() > arith.MaxDiscriminant.Abs():
		return 0, fault.Input("%d is too large: the limit is |D| ≤ 10^18", n)
	}
	d := arith.FieldDiscriminant(n)
	if int64(d) == n {
		return d, nil
	}
	if err := r.nameField(big.NewInt(n), big.NewInt(int64(d)), maxDigits); err != nil {
		return 0, err
	}
	return d, nil
}

// nameField explains that Q(√n) has the discriminant d ≠ n, or refuses a d beyond 10^digits.
func (r Request) nameField(n, d *big.Int, digits int64) error {
	if beyond(d, digits) {
		return fault.Input("Q(√%v) has the discriminant %v, which is too large: the limit is |D| ≤ 10^%d", n, d, digits)
	}
	r.Explain("field: Q(√%v) has the discriminant %v", n, d)
	return nil
}

// beyond reports whether |d| > 10^digits.
func beyond(d *big.Int, digits int64) bool {
	return d.BitLen() > 3*int(digits) && d.CmpAbs(new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil)) > 0
}

// induced is the value of χ_D with the Euler factors at the extra primes removed:
//
//	L(χ, 1−k) = L(χ_D, 1−k) · Π (1 − χ_D(p) p^(k−1)).
func (r Request) induced(d arith.Discriminant, k arith.Weight, extraPrimes []uint64) (*big.Rat, error) {
	if err := r.validate(d, k); err != nil {
		return nil, err
	}
	switch {
	case k == 0:
		return r.mean(d == 1, extraPrimes)
	case len(extraPrimes) > 0:
		r.Explain("imprimitive: the value for D = %d times 1 − χ(p)·p^(k−1) for p in %v", d, extraPrimes)
	case d == 1 && k == 1:
		r.Bernoulli = false // B_1 = ζ(0) = −1/2 is the one exception to B_{k,χ} = −k·L(χ, 1−k)
	}
	factors, long := make([]factor, len(extraPrimes)), bigmath.For(r.Job)
	for i, p := range extraPrimes {
		factors[i] = factor{float64(k) * math.Log2(float64(p)), 2, func(modulus *big.Int) *big.Int {
			term := twistedPower(long, d, p, k, modulus)
			return term.Sub(big.NewInt(1), term)
		}}
	}
	return r.scaled(d, k, factors)
}

// mean is B_{0,χ}, the mean of χ: Π (1 − 1/p) over the primes of the modulus if χ is principal, else 0.
func (r Request) mean(principal bool, primes []uint64) (*big.Rat, error) {
	r.Explain("B_{0,χ} is the mean of χ over its modulus")
	value := new(big.Rat)
	if principal {
		value.SetInt64(1)
		for _, p := range primes {
			value.Mul(value, big.NewRat(int64(p-1), int64(p)))
		}
	}
	return reduce(value, r.Modulus)
}

// power is p^n, reduced if the modulus is not nil.
func power(long bigmath.Engine, p uint64, n arith.Weight, modulus *big.Int) *big.Int {
	base := new(big.Int).SetUint64(p)
	if modulus == nil {
		return long.Pow(base, uint64(n))
	}
	return base.Exp(base, big.NewInt(int64(n)), modulus)
}

// twistedPower is χ_D(p)·p^(k−1).
func twistedPower(long bigmath.Engine, d arith.Discriminant, p uint64, k arith.Weight, modulus *big.Int) *big.Int {
	term := power(long, p, k-1, modulus)
	return term.Mul(term, big.NewInt(int64(d.Chi(p))))
}
