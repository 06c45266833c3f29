package padic

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// A Branch names the functions L_p(s, χ_D ω^Twist), for all D of one sign.
type Branch struct {
	P     uint64
	Twist uint64 // from 1 to Period(P), which makes it the least weight of the branch
}

// NewBranch takes the twist modulo the order of ω, and refuses a p that is not a prime.
func NewBranch(p, twist int64) (Branch, error) {
	if p < 2 || !arith.IsPrime(uint64(p)) {
		return Branch{}, fault.Input("p = %d is not a prime", p)
	}
	period := int64(Period(uint64(p)))
	twist %= period
	if twist <= 0 {
		twist += period
	}
	return Branch{uint64(p), uint64(twist)}, nil
}

// DefaultTwist is the least twist i ≥ 0 for which χ_D·ω^i is even: 1 for D < 0, and 0 otherwise.
func DefaultTwist(d arith.Discriminant) int64 {
	if d < 0 {
		return 1
	}
	return 0
}

// Fits reports whether χ_D·ω^Twist is even. Otherwise its L-function is 0.
func (b Branch) Fits(d arith.Discriminant) bool { return d.Fits(arith.Weight(b.Twist)) }

// Validate refuses a D that is not fundamental or does not fit.
func (b Branch) Validate(d arith.Discriminant) error {
	switch err := lvalue.Validate(d, 1); {
	case err != nil || b.Fits(d):
		return err
	case d < 0:
		return fault.Input("χ_D·ω^i is odd for D = %d and an even twist i, so its p-adic L-function is 0: give an odd twist, such as 1", d)
	}
	return fault.Input("χ_D·ω^i is odd for D = %d and an odd twist i, so its p-adic L-function is 0: give an even twist, such as 0", d)
}

// ValidateArgument refuses an s that is not in Z_p.
func ValidateArgument(s *big.Rat, p uint64) error {
	if new(big.Int).Rem(s.Denom(), word(p)).Sign() == 0 {
		return fault.Input("s = %.60s is not a %d-adic integer: its denominator must be prime to p", s.RatString(), p)
	}
	return nil
}

// Value is L_p(s, χ_D ω^Twist) modulo p^digits, as the least such rational ≥ 0 with a power of p as
// its denominator.
func Value(r eval.Request, d arith.Discriminant, b Branch, s *big.Rat, digits int) (*big.Rat, error) {
	if err := b.Validate(d); err != nil {
		return nil, err
	}
	if digits < 1 || digits > MaxDigits {
		return nil, fault.Input("the precision must be from 1 to %d digits, not %d", MaxDigits, digits)
	}
	if err := ValidateArgument(s, b.P); err != nil {
		return nil, err
	}
	kappa := new(big.Rat).Sub(big.NewRat(1, 1), s)
	if b.P == 2 && uint64(kappa.Num().Bit(0)) != b.Twist%2 {
		// The weights of a branch fill only half of Z_2. The rest belong to χ_{−D}, as ω is χ_{−4}.
		d, b.Twist = arith.FieldDiscriminant(-int64(d)), 3-b.Twist
		if d.Abs() > arith.MaxDiscriminant.Abs() {
			return nil, fault.Input("at p = 2 this s needs the values of D = %d, which is beyond the limit |D| ≤ 10^18", d)
		}
	}
	f := New(d, b.P)
	w, err := f.weight(kappa, b, digits)
	if err != nil {
		return nil, err
	}
	plan, err := f.plan(r, w, digits)
	if err != nil {
		return nil, err
	}
	if err := r.Admit(plan.Plus(r.Printing(1, float64(digits)*math.Log2(float64(b.P))))); err != nil {
		return nil, err
	}
	return plan.Run(r.Job)
}

// weight finds a k ≥ 1 of the branch that is so near κ = 1−s in Z_p that v_k is L_p(s) to these digits.
// It is κ itself if that can be, and takes the place of a κ that is not much shorter.
func (f *Function) weight(kappa *big.Rat, b Branch, digits int) (weight, error) {
	twist, period := word(b.Twist), word(Period(b.P))
	loss := 2
	if f.HasPole(twist) {
		if kappa.Sign() == 0 {
			return weight{}, fault.Input("χ_D·ω^i is the trivial character, and its %d-adic L-function has a pole at s = 1", b.P)
		}
		loss += Valuation(kappa.Num(), b.P)
	}
	k := new(big.Int).Sub(kappa.Num(), twist)
	if kappa.IsInt() && kappa.Sign() > 0 && k.Mod(k, period).Sign() == 0 && kappa.Num().IsInt64() {
		return integerWeight(kappa.Num()), nil
	}
	m := f.power(digits + 2*loss)
	k, err := lvalue.Reduce(kappa, m)
	if err != nil {
		return weight{}, err
	}
	// Adding m changes nothing in Z_p, and moves k to the next branch if p is odd.
	steps := new(big.Int).Sub(twist, k)
	steps.Add(steps.Mod(steps, period), period)
	w := weight{k.Add(k, steps.Mul(steps, m)), kappa}
	if k.BitLen() < 64+3*w.fractionBits() {
		return integerWeight(k), nil
	}
	return w, nil
}
