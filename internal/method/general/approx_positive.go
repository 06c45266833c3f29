package general

import (
	"math"
	"slices"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// witnessBits is the least number of bits after the point to which the witness must be an integer.
const witnessBits = 32

// positive is the approximate functional equation at some positive k, of either parity. Its two sums may
// part at any A > 0. With y_b at the rate cA and y_a at the rate c/A,
//
//	Γ(b)·c^−b·L(χ, k) = A^b·Σ χ(n) y_b(n) + ε(χ)·A^−a·Σ χ̄(n) y_a(n)   [+ A^((k−1)/2)/(k−1) − A^(k/2)/k if F = 1].
//
// A = 1 takes one sweep for all k. A = 2 takes two, which share no term with that one, and so checks it.
type positive struct {
	*Orbit
	ks     []arith.Weight // those asked for, and then perhaps the witness
	split  uint64         // A
	bits   int
	sweeps []*sweep // their functions are y_a, y_b, y_a, … for A = 1, and else all the y_a and all the y_b
}

// Approx is the approximate functional equation for rising k, to about 2^−bits. The split A is 1, or 2 for F > 1.
func (o *Orbit) Approx(j job.Job, ks []arith.Weight, bits int, split uint64) (DiscPlan, error) {
	switch {
	case ks[len(ks)-1] > maxApproxWeight:
		return DiscPlan{}, fault.Input("the approx method stops at |s| = %d: use euler", maxApproxWeight)
	case split != 1 && o.Chi.Conductor() == 1:
		return DiscPlan{}, fault.Input("the approx method has one split for ζ")
	}
	p := positive{Orbit: o, ks: ks, split: split, bits: bits + bitLength(uint64(o.Chi.Order())) + 4}
	witnessAccuracy := 0
	if k := p.witness(); k != 0 {
		witnessAccuracy = int(lvalue.Log2Scale(o.Chi.Conductor(), k)) + lvalue.CharacterDenominator(o.Chi, k).BitLen() + witnessBits
		p.bits = max(p.bits, witnessAccuracy)
		if !slices.Contains(ks, k) {
			p.ks = append(slices.Clip(ks), k)
		}
	}
	p.planSweeps(len(ks), witnessAccuracy)
	cost := o.TwistCost(j, p.bits, 2*len(p.ks)).Plus(o.RootNumbersCost(j, p.bits))
	for _, s := range p.sweeps {
		cost = cost.Plus(s.cost(j))
	}
	cost.Seconds += classesSeconds(j, o.Chi, float64(p.sweeps[0].last))
	return DiscPlan{cost, func(j job.Job) ([][]ball.Ball, error) {
		j.Explain("approx: L(χ, k) for %d k from %d terms, at %d bits; threads: %d", len(ks), p.sweeps[0].last, p.bits, j.Threads)
		values, err := p.run(j, cost.Seconds)
		if err != nil {
			return nil, err
		}
		return values[:len(ks)], p.checkWitness(j, values)
	}}, nil
}

// witness is the least k with an exact value if χ is real, and otherwise 0. It rides along in the sweep.
// Its value at 1−k must come out as a fraction of a known denominator, which tests far more digits than
// a float64 has.
func (p positive) witness() arith.Weight {
	if p.Chi.Order() > 2 {
		return 0
	}
	return arith.Weight(2 - parity(p.Chi))
}

// planSweeps divides each pair of functions by about the error that it may have, over the least such error.
// That error is 2^−bits·Γ(b)·c^−b, with fewer bits for a witness that was not asked for.
func (p *positive) planSweeps(asked, witnessAccuracy int) {
	pairs, c, allowed := make([][]gamma, len(p.ks)), problem{Chi: p.Chi}.rate(), make([]int, len(p.ks))
	for i, k := range p.ks {
		pairs[i] = gammasOf(problem{p.Chi, k})
		allowed[i] = int(math.Floor(pairs[i][1].log2Lead(c))) - p.bits
		if i >= asked {
			allowed[i] += p.bits - witnessAccuracy
		}
	}
	least := slices.Min(allowed)
	var duals, directs []gamma
	for i, pair := range pairs {
		drop := allowed[i] - least
		pair[0].drop, pair[1].drop = drop, drop
		duals, directs = append(duals, pair[0]), append(directs, pair[1])
	}
	accuracy := max(1, 2-least)
	if p.split == 1 {
		p.sweeps = []*sweep{newSweep(p.Chi, accuracy, 1, 1, slices.Concat(pairs...))}
		return
	}
	accuracy += int(slices.Max(p.ks))/2 + 1 // for the powers of A
	p.sweeps = []*sweep{newSweep(p.Chi, accuracy, 1, p.split, duals), newSweep(p.Chi, accuracy, p.split, 1, directs)}
}

func (p positive) run(j job.Job, seconds float64) ([][]ball.Ball, error) {
	c := p.conjugates(j, seconds, p.Prec(p.bits+p.sweeps[0].powerGuard()))
	var sums [][]ball.Ball
	var gammas []gamma
	for _, s := range p.sweeps {
		byClass, err := s.run(c.work)
		if err != nil {
			return nil, err
		}
		sums, gammas = append(sums, byClass...), append(gammas, s.gammas...)
	}
	sums, err := c.twistAll(sums)
	if err != nil {
		return nil, err
	}
	epsilons, err := p.RootNumbers(j.Part(p.RootNumbersCost(j, p.bits).Seconds/seconds), p.bits)
	if err != nil {
		return nil, err
	}
	values, prec := make([][]ball.Ball, len(p.ks)), c.prec
	for i, k := range p.ks {
		dual, direct := 2*i, 2*i+1
		if p.split != 1 {
			dual, direct = i, len(p.ks)+i
		}
		factor := inverseLead(c.work, prec, gammas[direct].twiceSigma)
		poles := ball.Int(0)
		if p.Chi.Conductor() == 1 {
			poles = prec.QuoInt(factor, uint64(k*(k-1)))
		}
		factor = factor.Shift(gammas[direct].drop)
		first := prec.Mul(factor, p.splitPower(j, prec, gammas[direct].twiceSigma))
		second := prec.Mul(factor, p.splitPower(j, prec, -gammas[dual].twiceSigma))
		values[i], err = c.perConjugate(0, func(at, _ int) ball.Ball {
			reflected := prec.Mul(prec.Mul(second, epsilons[at]), sums[dual][at].Conj())
			return prec.Add(prec.Add(prec.Mul(first, sums[direct][at]), reflected), poles)
		})
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// splitPower is A^(twice/2).
func (p positive) splitPower(j job.Job, prec ball.Prec, twice int) ball.Ball {
	if p.split == 1 {
		return ball.Int(1)
	}
	power := prec.Pow(j, prec.Sqrt(p.split), uint64(max(twice, -twice)))
	if twice < 0 {
		return prec.Inv(power)
	}
	return power
}

// inverseLead is c^b/Γ(b). With m = ⌊b⌋, that is c^m/(m−1)! for a whole b, and otherwise (4c)^m·m!/((2m)!·√F).
func inverseLead(w *work, prec ball.Prec, twiceB int) ball.Ball {
	m, conductor := uint64(twiceB/2), w.Chi.Conductor()
	power := prec.Pow(w, prec.QuoInt(prec.Pi(w), conductor), m)
	if twiceB%2 == 0 {
		return prec.Quo(power, ball.Big(bigmath.Factorial(m-1)))
	}
	power = prec.Mul(power.Shift(2*int(m)), ball.Big(bigmath.Factorial(m)))
	return prec.Quo(power, prec.Mul(ball.Big(bigmath.Factorial(2*m)), prec.Sqrt(conductor)))
}

// checkWitness uses |L(χ, 1−k)| = 2·(F/2π)^k·L(χ, k)/√F, for k = 1 or 2.
func (p positive) checkWitness(j job.Job, values [][]ball.Ball) error {
	k, prec, conductor := p.witness(), p.Prec(p.bits), p.Chi.Conductor()
	if k == 0 {
		return nil
	}
	factor := prec.Pow(j, prec.Quo(ball.Int(int64(conductor)), prec.Pi(j).Shift(1)), uint64(k))
	factor = prec.Mul(prec.Quo(factor.Shift(1), prec.Sqrt(conductor)), ball.Big(lvalue.CharacterDenominator(p.Chi, k)))
	integer := prec.Mul(factor, values[slices.Index(p.ks, k)][0])
	if err := j.Err(); err != nil {
		return err
	}
	if _, inside := integer.Nearest(); !inside {
		return fault.Check("character %s: the sums that gave L(χ, k) do not give a fraction at s = %d; please report this", p.Chi.Label(), 1-k)
	}
	j.Explain("check: the same sums give a fraction at s = %d, to %.0f bits after the point", 1-k, -integer.Log2Radius())
	return nil
}
