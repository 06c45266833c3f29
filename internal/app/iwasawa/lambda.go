// Package iwasawa computes the λ-invariant of L_p(s, χ_D ω^i), the paper's first application. For
// D < 0 and i = 1 it is Iwasawa's λ_p of the field Q(√D).
//
// L_p is a power series f over Z_p in (1+p)^(1−s) − 1, and λ is the index of its first coefficient
// that is a unit. With v_j the value of package padic at the j-th weight of the branch, γ = 1+p and
// E the shift v_j ↦ v_{j+1}, the n-th divided difference of f is, up to a unit,
//
//	(E − 1)(E − γ)…(E − γ^(n−1)) v_0 / (p^n·n!),
//
// and λ is the first n at which that is a unit. So λ takes λ+1 values, of weight up to about λ·p,
// and each further one is needed for only about one D in p. docs/internals/padic.md has the argument.
package iwasawa

import (
	"math/big"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

// Lambda is λ for one D. It is 0 where the function has a pole.
//
// How many values it takes is not known before. So the steps that are likely are admitted together,
// and each further one in its turn.
func Lambda(r eval.Request, d arith.Discriminant, b padic.Branch) (int, error) {
	if err := b.Validate(d); err != nil {
		return 0, err
	}
	if b.P == 2 {
		return lambda2(r, d)
	}
	return fromValues(r, padic.New(d, b.P), b)
}

// fromValues takes the divided differences in turn, until one is a unit.
func fromValues(r eval.Request, f *padic.Function, b padic.Branch) (int, error) {
	if f.HasPole(weight(b, 0)) {
		r.Explain("λ = 0: χ_D·ω^i is the trivial character, whose function has a pole and no zero")
		return 0, r.Err()
	}
	n, rest := 0, 1.0 // the share of the progress that is left
	if hasTrivialZero(f.D, b) && b.P != 2 {
		r.Explain("λ ≥ 1: L_p has its trivial zero at s = 0")
		n++
	}
	admitted, likely, err := admitLikely(r, f, b, n)
	if err != nil {
		return 0, err
	}
	for ; ; n++ {
		share := rest * (1 - 1/float64(b.P))
		rest -= share
		step, err := newStep(r, f, b, n)
		if err != nil {
			return 0, err
		}
		j := r.Job
		if n < likely {
			j = admitted
		}
		unit, err := step.run(j.Part(share))
		if err != nil {
			return 0, err
		}
		if unit {
			r.Explain("λ = %d: that divided difference is a unit", n)
			r.Reach(1)
			return n, nil
		}
		r.Reach(1 - rest)
	}
}

// admitLikely admits together the steps from first up to end, each of which is needed with a chance
// above 1%, so that the job can show one estimate for them. It admits nothing, and end is 0, if the job
// does not explain itself, or if the steps together would be refused: the first alone may settle λ.
func admitLikely(r eval.Request, f *padic.Function, b padic.Branch, first int) (j job.Job, end int, err error) {
	if !r.Explains() {
		return r.Job, 0, nil
	}
	var cost job.Cost
	end = first
	for odds := uint64(1); odds < 100; odds, end = odds*b.P, end+1 {
		step, err := newStep(r.With(r.Quiet()), f, b, end)
		if err != nil {
			break
		}
		if end > first { // the function will have kept the values before the last
			step.Cost = step.plans[end].Cost
		}
		cost = cost.Then(step.Cost)
	}
	if end > first+1 && r.Refusal(cost) == nil {
		r.Explain("the estimate holds if λ ≤ %d", end-1)
		err = r.Admit(cost)
		return r.Job, end, err
	}
	return r.Job, 0, nil
}

// hasTrivialZero reports whether the Euler factor makes L_p(0) vanish, that is, whether the primitive
// character of χ_D·ω^(i−1) is 1 at p. For i = 1 that says that p splits in Q(√D).
func hasTrivialZero(d arith.Discriminant, b padic.Branch) bool {
	if d.Abs()%b.P != 0 || b.P == 2 {
		return b.Twist == 1 && d.Chi(b.P) == 1
	}
	tame := d / d.PrimePart(b.P) // χ_D = χ_tame·ω^((p−1)/2)
	return b.Twist == (b.P+1)/2 && tame.Chi(b.P) == 1
}

// weight is the j-th weight of the branch.
func weight(b padic.Branch, j int) *big.Int {
	k := new(big.Int).SetUint64(padic.Period(b.P))
	return k.Add(k.Mul(k, big.NewInt(int64(j))), new(big.Int).SetUint64(b.Twist))
}
