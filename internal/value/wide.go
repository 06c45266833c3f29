package value

import (
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// The limit on |D| is 10^maxDigits, and for a class number 10^maxWideDigits.
const maxDigits, maxWideDigits = 18, 24

// Wide is Fundamental, or Field, where the discriminant may be beyond 10^18. That is only for class numbers.
func (r Request) Wide(n *big.Int, k arith.Weight, field, imprimitive bool) (*big.Rat, error) {
	if k != 1 || n.Sign() > 0 || imprimitive || beyond(n, maxWideDigits) {
		return nil, fault.Input("D = %.60s is beyond the limit |D| ≤ 10^18, which only a class number may pass: k = 1, for a field with D from −10^24", n.String())
	}
	d, primes := arith.WideFieldDiscriminant(n)
	if d.Cmp(n) != 0 {
		if !field {
			return nil, lvalue.NotFundamental(n, d)
		}
		if err := r.nameField(n, d, maxWideDigits); err != nil {
			return nil, err
		}
	}
	if !beyond(d, maxDigits) {
		return r.Fundamental(arith.Discriminant(d.Int64()), k)
	}
	h, err := r.WideClassNumber(d, primes)
	if err != nil {
		return nil, err
	}
	r.NewFinisher(k).Apply(h.Num())
	return h, nil
}
