package abelian

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// maxExplained is the most orbits that explain themselves one by one.
const maxExplained = 16

// A product is the plan for Π L(χ, 1−k) over whole Galois orbits of primitive characters.
type product struct {
	job.Cost
	k       arith.Weight
	factors []factor // the longest to compute first
	bits    float64  // about the length of the result
}

// A factor is the norm of one character's value.
type factor struct {
	chi   *dirichlet.Character
	share float64 // of the work of all the factors
	*factorPlan
}

// A factorPlan serves all the characters of one shape.
type factorPlan struct {
	job.Cost
	threads      int
	value, check job.Cost
	norm         normPlan
}

func planFactor(r eval.Request, chi *dirichlet.Character, k arith.Weight) (*factorPlan, error) {
	value, err := valueCost(r, chi, k)
	f := &factorPlan{threads: r.Threads, value: value, norm: planNorm(r.Job, chi, k)}
	if r.DoubleCheck {
		f.check = resultantCost(r.Job, chi.Order(), f.norm.coefficientBits)
	}
	f.Cost = f.value.Plus(f.norm.Then(f.check))
	return f, err
}

// A shape is all that the cost of a character's value depends on.
type shape struct {
	conductor uint64
	order     int
	odd       bool
}

func shapeOf(chi *dirichlet.Character) shape { return shape{chi.Conductor(), chi.Order(), chi.Odd()} }

// degreeOf is the number of characters in the orbits.
func degreeOf(orbits []*dirichlet.Character) (degree int) {
	for _, chi := range orbits {
		degree += cyclo.Degree(chi.Order())
	}
	return degree
}

// forCharacter lets the trivial character go by the cheapest method, since few apply to it.
func forCharacter(r eval.Request, chi *dirichlet.Character) eval.Request {
	if chi.Conductor() == 1 {
		r.Method, r.Level = eval.Auto, nil
	}
	return r
}

// valueCost estimates the value of a primitive character, or says why no method can give it.
func valueCost(r eval.Request, chi *dirichlet.Character, k arith.Weight) (job.Cost, error) {
	r = forCharacter(r.With(r.Quiet()), chi)
	cost := r.CharacterCost(chi, k)
	if cost.Seconds == 0 && chi.Odd() == k.Odd() { // there is no plan, so asking for the value fails at once
		if _, err := r.Character(chi, k); errors.Is(err, fault.ErrInput) {
			return cost, fmt.Errorf("for the character %s: %w", chi.Label(), err)
		}
	}
	return cost.Plus(r.Serial(job.Cost{Seconds: planningSeconds})), r.Err()
}

// planProduct runs as many orbits at once as there are threads. A small orbit gets one thread. A large
// one gets them all, since it may be the last to end.
func planProduct(r eval.Request, orbits []*dirichlet.Character, k arith.Weight) (_ *product, err error) {
	if len(orbits) > 1 {
		r.Explain("product: over %d characters, as one value and its norm for each of %d Galois orbits", degreeOf(orbits), len(orbits))
	}
	p, plans, work := &product{k: k}, map[shape]*factorPlan{}, 0.0
	for _, chi := range orbits {
		plan := plans[shapeOf(chi)]
		if plan == nil {
			if plan, err = planFactor(r.With(r.WithThreads(1)), chi, k); err != nil {
				return nil, err
			}
			plans[shapeOf(chi)] = plan
		}
		p.factors = append(p.factors, factor{chi: chi, factorPlan: plan})
		work, p.bits, p.Bytes = work+plan.Seconds, p.bits+plan.norm.bits, p.Bytes+characterBytes(chi)
	}
	slices.SortStableFunc(p.factors, func(a, b factor) int { return cmp.Compare(b.Seconds, a.Seconds) })
	sizes := make([]float64, len(p.factors))
	for i := range p.factors {
		f := &p.factors[i]
		f.share = f.Seconds / work
		if r.Threads > 1 && f.share*float64(4*r.Threads) > 1 {
			if f.factorPlan, err = planFactor(r, f.chi, k); err != nil {
				return nil, err
			}
		}
		p.Seconds, sizes[i] = max(p.Seconds, work, f.Seconds), f.Bytes
	}
	slices.Sort(sizes)
	for _, bytes := range sizes[max(0, len(sizes)-r.Threads):] {
		p.Bytes += bytes
	}
	p.Cost = p.Plus(job.Cost{Seconds: math.Log2(float64(len(orbits)+1)) * bigmath.For(r.Job).MulSeconds(p.bits/2), Bytes: 2 * p.bits})
	return p, nil
}

// run needs a request that has been admitted.
func (p *product) run(r eval.Request) (*big.Rat, error) {
	numerators, denominators := make([]*big.Int, len(p.factors)), make([]*big.Int, len(p.factors))
	var lines sync.Mutex
	err := r.For(len(p.factors), func(_, i int) (err error) {
		f := p.factors[i]
		j := r.Part(f.share).WithThreads(f.threads).WithExplain(nil)
		if r.Explains() && i < maxExplained {
			j = j.WithExplain(func(line string) {
				lines.Lock()
				defer lines.Unlock()
				r.Explain("%s: %s", f.chi.Label(), line)
			})
		}
		denominators[i] = lvalue.CharacterDenominator(f.chi, p.k)
		numerators[i], err = f.numerator(forCharacter(r.With(j), f.chi), p.k, denominators[i])
		j.Reach(1)
		return err
	})
	if err != nil {
		return nil, err
	}
	numerator, denominator := productOf(r.Job, numerators), productOf(r.Job, denominators)
	if err := r.Err(); err != nil {
		return nil, err
	}
	r.Reach(1)
	return new(big.Rat).SetFrac(numerator, denominator), nil
}

// numerator is d·N, for the norm N of the value and the denominator d of that value. It is an integer,
// although N has φ(u) factors, because few of them fail to be integral at any one prime ideal.
// docs/internals/characters.md has the argument.
func (f factor) numerator(r eval.Request, k arith.Weight, d *big.Int) (*big.Int, error) {
	value, err := r.With(r.Part(f.value.Seconds/f.Seconds)).Character(f.chi, k)
	if err != nil {
		return nil, err
	}
	norm, err := f.norm.run(r.Part(f.norm.Seconds/f.Seconds), value, d)
	if err == nil && r.DoubleCheck {
		err = checkByResultant(r.Part(f.check.Seconds/f.Seconds), value, d, norm)
	}
	if err != nil {
		return nil, err
	}
	return norm, nil
}
