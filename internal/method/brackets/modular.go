package brackets

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/euler"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// SumModulus is m if bracket sums of weight k can be taken modulo m alone, and otherwise 0.
func SumModulus(k arith.Weight, m *big.Int) uint64 {
	if m != nil && k > 1 && m.IsUint64() && m.Uint64() > 2*uint64(k) && arith.IsPrime(m.Uint64()) {
		return m.Uint64()
	}
	return 0
}

// Residue is L(χ_D, 1−k) modulo a SumModulus p, from sums modulo p alone. It tries the formulas,
// cheapest first, until p divides none of one's denominators. It reports false if there is none, or
// if the full value, which is better checked and takes fullSeconds, is at most half as slow again.
func (e *Engine) Residue(j job.Job, d arith.Discriminant, k arith.Weight, choice Choice, p uint64, fullSeconds float64) (value uint64, ok bool, err error) {
	q := query{e, j, choice, d, k}
	formulas, err := q.allFormulas()
	if err != nil || len(formulas) == 0 {
		return 0, false, err
	}
	kernel, sharers := residue.NewRing(q.Kernel, []uint64{p}).Kernel(), q.cache.sharers(q.k)
	type candidate struct {
		formula formula
		witness query
		seconds float64
	}
	candidates := make([]candidate, len(formulas))
	for i, f := range formulas {
		cost, witness := q.cost(f, sharers), q.witness(f)
		exact, err := euler.Plan(j, witness.d, k)
		if err != nil {
			return 0, false, err
		}
		candidates[i] = candidate{f, witness, cost.fixed + cost.perRing*kernel.Cost(1) + exact.Seconds}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.seconds, b.seconds) })
	for _, c := range candidates {
		f := c.formula
		if 1.5*c.seconds > fullSeconds {
			break
		}
		if err := q.Admit(job.Cost{Seconds: c.seconds}); err != nil {
			return 0, false, err
		}
		if ok, err := c.witness.holdsModulo(f, p); err != nil {
			return 0, false, err
		} else if !ok {
			q.Explain("not possible: %d divides a denominator of %v", p, f)
			continue
		}
		q.Explain("method: sums modulo %d alone; %s", p, j.WithKernel(kernel).Means())
		q.describeFormula(f)
		q.Explain("check: the same sums give the right residue at D = %d; Options.DoubleCheck computes the full value", c.witness.d)
		values, err := q.sumModulo(j, f, []uint64{p})
		if err != nil {
			return 0, false, err
		}
		return values[0].value, true, nil
	}
	return 0, false, nil
}

// allFormulas lists the formulas that apply and that the options allow.
func (q query) allFormulas() (formulas []formula, err error) {
	for _, source := range []struct {
		allowed bool
		list    func() ([]formula, error)
	}{{q.Families, q.familyFormulas}, {q.Closed, q.closedFormulas}} {
		if !source.allowed {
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
func (q query) witness(f formula) query {
	w, step := q, arith.Discriminant(1)
	if q.k.Odd() {
		step = -1
	}
	for w.d = 5 * step; !w.d.IsFundamental() || f.family.Factor(w.d) == 0 || lvalue.Denominator(w.d, w.k).BitLen() > 1; {
		w.d += step
	}
	return w
}

// holdsModulo checks the formula modulo p against the Euler product. It reports false if p is unlucky.
func (q query) holdsModulo(f formula, p uint64) (bool, error) {
	got, err := q.sumModulo(q.Quiet(), f, []uint64{p})
	if err != nil || len(got) == 0 {
		return false, err
	}
	exact, err := euler.Plan(q.Job, q.d, q.k)
	if err != nil {
		return false, err
	}
	want, err := exact.Run(q.Quiet())
	if err != nil {
		return false, err
	}
	if new(big.Int).Mod(want.Num(), new(big.Int).SetUint64(p)).Uint64() != got[0].value {
		return false, fault.Check("%v is wrong modulo %d at D = %d, k = %d; please report this", f, p, q.d, q.k)
	}
	return true, nil
}
