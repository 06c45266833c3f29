package eval

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/method/hecke"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// Character is L(χ, 1−k) for any Dirichlet character, with its modulus taken as given.
func (r Request) Character(chi *dirichlet.Character, k arith.Weight) (cyclo.Element, error) {
	if err := lvalue.ValidateWeight(k); err != nil {
		return cyclo.Element{}, err
	}
	value, err := r.primitiveValue(chi, k, general.ImprimitiveCost(chi, k).Plus(general.OutputCost(r.Job, chi, k)))
	if err != nil {
		return cyclo.Element{}, err
	}
	return general.Imprimitive(r.Job, value, chi, k)
}

// primitiveValue is that of the character which induces χ. The rest of the request has the given cost.
func (r Request) primitiveValue(chi *dirichlet.Character, k arith.Weight, rest job.Cost) (cyclo.Element, error) {
	d, isReal := chi.Discriminant()
	if !isReal && chi.Odd() == k.Odd() {
		p := r.characterPlanner(chi.Primitive(), k)
		p.output = rest
		return p.run()
	}
	if err := r.Admit(r.CharacterCost(chi, k).Plus(rest)); err != nil {
		return cyclo.Element{}, err
	}
	if !isReal {
		r.Explain("the value is 0, because χ(−1) ≠ (−1)^k")
		return cyclo.Rational(chi.Order(), new(big.Rat)), nil
	}
	r.Explain("the character is real, induced by χ_D for D = %d", d)
	value, err := r.Value(d, k)
	if err != nil {
		return cyclo.Element{}, err
	}
	return cyclo.Rational(chi.Order(), value), nil
}

// CharacterCost estimates Character for a primitive χ, without printing. It is 0 where the value
// is 0 by parity or has no method.
func (r Request) CharacterCost(chi *dirichlet.Character, k arith.Weight) job.Cost {
	if d, isReal := chi.Discriminant(); isReal {
		return r.Cost(d, k)
	}
	if lvalue.ValidateWeight(k) != nil || chi.Odd() != k.Odd() {
		return job.Cost{}
	}
	return r.With(r.Quiet()).characterPlanner(chi, k).cost()
}

// Below this conductor Bernoulli sums take less time than hecke needs to find its relation.
const leastHeckeConductor = 1000

// weighsHecke reports whether Auto considers hecke. That method serves few characters, so its refusal must not
// stand in for that of the general methods.
func (r Request) weighsHecke(chi *dirichlet.Character, k arith.Weight) bool {
	if chi.Conductor() < leastHeckeConductor {
		return false
	}
	_, err := hecke.CharacterPlan(r.Job, chi, k)
	return err == nil
}

// characterPlanner serves a primitive character that is not real.
func (r Request) characterPlanner(chi *dirichlet.Character, k arith.Weight) planner[cyclo.Element] {
	return planner[cyclo.Element]{
		Request:   r,
		automatic: func(m *entry) bool { return m.character != nil && (m.name != Hecke || r.weighsHecke(chi, k)) },
		equal:     cyclo.Element.Equal,
		plan: func(m *entry) (plan method.Plan[cyclo.Element], err error) {
			if m.character == nil {
				return plan, fault.Input("the method %s needs a real character, and this one has order %d", m.name, chi.Order())
			}
			plan, err = m.character(r.Job, chi, k)
			if err == nil && math.IsInf(plan.Seconds, 1) {
				err = fault.Input("the method %s cannot reach conductor %d at k = %d", m.name, chi.Conductor(), k)
			}
			return plan, err
		},
	}
}
