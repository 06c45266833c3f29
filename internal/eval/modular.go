package eval

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// ValueMod is L(χ_D, 1−k) modulo m ≥ 1, in [0, m). For a prime m between 2k and 2^64 it sums
// modulo m alone, where that is much faster than the full value.
func (e *Evaluator) ValueMod(ctx context.Context, d arith.Discriminant, k arith.Weight, m *big.Int, o Options) (*big.Int, error) {
	if m.Sign() < 1 {
		return nil, fault.Input("the modulus is %v: it must be at least 1", m)
	}
	q, err := e.newQuery(d, k, o)
	if err != nil {
		return nil, err
	}
	if p := SumModulus(k, m); p != 0 && !q.vanishes() && !q.DoubleCheck {
		if value, ok, err := q.valueModPrime(ctx, p); err != nil {
			return nil, err
		} else if ok {
			return new(big.Int).SetUint64(value), nil
		}
	}
	value, err := q.value(ctx)
	if err != nil {
		return nil, err
	}
	return Reduce(value, m)
}

// SumModulus is m if bracket sums of weight k can be taken modulo m alone, and otherwise 0.
func SumModulus(k arith.Weight, m *big.Int) uint64 {
	if m != nil && k > 1 && m.IsUint64() && m.Uint64() > 2*uint64(k) && arith.IsPrime(m.Uint64()) {
		return m.Uint64()
	}
	return 0
}

// Reduce is a rational number modulo m ≥ 1, in [0, m).
func Reduce(value *big.Rat, m *big.Int) (*big.Int, error) {
	if value.IsInt() || m.BitLen() == 1 {
		return new(big.Int).Mod(value.Num(), m), nil
	}
	inverse := new(big.Int).ModInverse(value.Denom(), m)
	if inverse == nil {
		return nil, fault.Input("the value has no residue modulo %v: its denominator shares the factor %v with the modulus; choose a modulus prime to that",
			m, new(big.Int).GCD(nil, nil, value.Denom(), m))
	}
	return inverse.Mul(inverse, value.Num()).Mod(inverse, m), nil
}

// valueModPrime tries the formulas, cheapest first, until p divides none of one's denominators.
// It gives up where the full value, which is better checked, takes at most half as long again.
func (q *query) valueModPrime(ctx context.Context, p uint64) (value uint64, ok bool, err error) {
	formulas, err := q.allFormulas()
	if err != nil || len(formulas) == 0 {
		return 0, false, err
	}
	kernel, sharers := residue.NewRing(q.Kernel, []uint64{p}).Kernel(), q.cache.sharers(q.k)
	type candidate struct {
		formula formula
		witness *query
		seconds float64
	}
	candidates := make([]candidate, len(formulas))
	for i, f := range formulas {
		cost, witness := q.cost(f, sharers), q.witness(f)
		candidates[i] = candidate{f, witness, cost.fixed + cost.perRing*kernelCost(kernel, 1) + euler.ValueSeconds(witness.eulerJob(nil))}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.seconds, b.seconds) })
	quiet := q.Options
	quiet.Explain = nil
	full := q.Seconds(q.d, q.k, quiet)
	for _, c := range candidates {
		f := c.formula
		if 1.5*c.seconds > full {
			break
		}
		if err := Refuse(c.seconds, q.Options); err != nil {
			return 0, false, err
		}
		if ok, err := c.witness.holdsModulo(ctx, f, p); err != nil {
			return 0, false, err
		} else if !ok {
			q.explain("not possible: %d divides a denominator of %v", p, f)
			continue
		}
		q.explain("method: sums modulo %d alone; %s", p, describeKernel(kernel, q.Threads))
		q.describeFormula(f)
		q.explain("check: the same sums give the right residue at D = %d; --double-check computes the full value", c.witness.d)
		values, err := q.sumModulo(ctx, f, []uint64{p}, stage(q.Progress, 0, 1))
		if err != nil {
			return 0, false, err
		}
		q.cache.count(q.k)
		return values[0].value, true, nil
	}
	return 0, false, nil
}

// allFormulas lists the formulas that apply and that the options allow.
func (q *query) allFormulas() (formulas []formula, err error) {
	for _, source := range []struct {
		method Method
		list   func() ([]formula, error)
	}{{Brackets, q.familyFormulas}, {Closed, q.closedFormulas}} {
		if q.Method != Auto && q.Method != source.method {
			continue
		}
		if more, err := source.list(); err == nil {
			formulas = append(formulas, more...)
		} else if !errors.Is(err, fault.ErrInput) {
			return nil, err
		}
	}
	return formulas, nil
}

// witness is the query at the least |D| that the formula applies to and whose value is an integer.
func (q *query) witness(f formula) *query {
	w, step := *q, arith.Discriminant(1)
	if q.k.Odd() {
		step = -1
	}
	for w.d = 5 * step; !w.d.IsFundamental() || f.family.Factor(w.d) == 0 || arith.Denominator(w.d, w.k).BitLen() > 1; {
		w.d += step
	}
	return &w
}

// holdsModulo checks the formula modulo p against the Euler product. It reports false if p is unlucky.
func (q *query) holdsModulo(ctx context.Context, f formula, p uint64) (bool, error) {
	got, err := q.sumModulo(ctx, f, []uint64{p}, nil)
	if err != nil || len(got) == 0 {
		return false, err
	}
	want, err := euler.Value(ctx, q.eulerJob(nil))
	if err != nil {
		return false, err
	}
	if new(big.Int).Mod(want.Num(), new(big.Int).SetUint64(p)).Uint64() != got[0].value {
		return false, fault.Check("%v is wrong modulo %d at D = %d, k = %d; please report this", f, p, q.d, q.k)
	}
	return true, nil
}
