package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// Wide is Fundamental, or Field, where the discriminant may be beyond 10^18. That is only for class numbers.
func (r Request) Wide(n *big.Int, k arith.Weight, field, imprimitive bool) (*big.Rat, error) {
	limit := new(big.Int).Mul(big.NewInt(1e12), big.NewInt(1e12))
	if k != 1 || n.Sign() > 0 || imprimitive || n.CmpAbs(limit) > 0 {
		return nil, fault.Input("D = %.60s is beyond the limit |D| ≤ 10^18, which only a class number may pass: k = 1, for a field with D from −10^24", n.String())
	}
	d, primes := arith.WideFieldDiscriminant(n)
	switch {
	case d.Cmp(n) == 0:
	case !field:
		return nil, fault.Input("D = %v is not a fundamental discriminant: did you mean %v? Give Options.Field for the character of Q(√D)", n, d)
	case d.CmpAbs(limit) > 0:
		return nil, fault.Input("Q(√%v) has the discriminant %v, which is too large: the limit is |D| ≤ 10^24", n, d)
	default:
		r.Explain("field: Q(√%v) has the discriminant %v", n, d)
	}
	if d.CmpAbs(big.NewInt(int64(arith.MaxDiscriminant))) <= 0 {
		return r.Fundamental(arith.Discriminant(d.Int64()), k)
	}
	h, err := r.WideClassNumber(d, primes)
	if err != nil {
		return nil, err
	}
	r.NewFinisher(k).Apply(h.Num())
	return h, nil
}
