package classno

import (
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
)

// checkedForms is the number of prime forms that each method raises to the power h.
const checkedForms = 4

// Check tests a claimed class number by Lagrange's theorem: the forms of the first count primes
// that split, raised to the power h, must be the identity.
func Check(d arith.Discriminant, h uint64, count int) error {
	return groupOf(d).check(h, 0, count)
}

// check is Check, but it leaves out the first skip prime forms, such as those that a search has used.
func (g group) check(h uint64, skip, count int) error {
	for f := range g.primeForms {
		skip--
		if skip >= 0 {
			continue
		}
		count--
		if count < 0 {
			break
		}
		if h == 0 || g.power(f, h).a != 1 {
			return fault.Check("%d is not the class number of discriminant %s: the order of a form does not divide it", h, g)
		}
	}
	return nil
}

func (g group) String() string { return "-" + g.size.Big().String() }
