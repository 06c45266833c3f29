package realvalue

import (
	"math/big"
	"slices"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// exactRequest asks package eval for L(χ, 1−k). Unless a method is forced, a class number is counted, since
// a search for it would assume the GRH.
func (q query) exactRequest(j job.Job, chi *dirichlet.Character, k arith.Weight, forced bool) eval.Request {
	r := q.With(j)
	r.DoubleCheck, r.Digits = false, 0
	if forced && methodRoute(r.Method) == byExact && (k > 1 || chi.Conductor() > 1) {
		return r
	}
	r.Method, r.Level = eval.Auto, nil
	if d, _ := chi.Discriminant(); k == 1 && d < -classno.SearchFrom {
		r.Method = eval.Count
	}
	return r
}

// exactStep gives a want the discs of the exact L(χ, 1−k).
func (q query) exactStep(o *orbit, w *want) step {
	forced := w.avoid == noRoute
	cost := q.exactRequest(q.Job, o.Chi, w.k, forced).CharacterCost(o.Chi, w.k)
	if cost.Seconds == 0 && !o.hasPole(w.k) {
		return unreachable
	}
	return step{cost.Plus(o.TwistCost(q.Job, w.bits, 1)), func(j job.Job) error {
		j.Explain("exact: L(χ, %d) for character %s", 1-w.k, o.Chi.Label())
		value, err := q.exactRequest(j, o.Chi, w.k, forced).Character(o.Chi, w.k)
		if err != nil {
			return err
		}
		numerators, denominator := value.Fraction()
		prec, byClass := o.Prec(w.bits+16), slices.Repeat([]ball.Ball{ball.Int(0)}, o.Chi.Order())
		inverse := prec.Inv(ball.Big(denominator))
		for class, n := range numerators {
			byClass[class] = prec.Mul(ball.Big(n), inverse)
		}
		discs, err := o.Twist(j.Quiet(), w.bits+16, [][]ball.Ball{byClass})
		if err == nil {
			w.discs = discs[0]
		}
		return err
	}}
}

// exactValue is L(χ, 1−k) for the orbit's own character, without the Euler factors at the extra primes.
func (q query) exactValue(o *orbit, k arith.Weight) (cyclo.Element, error) {
	q.Explain("exact: the disc at s = %d may hold a tie or a 0, which only the exact value can tell", 1-k)
	r := q.exactRequest(q.Quiet(), o.Chi, k, true)
	if err := q.limits.Refusal(r.CharacterCost(o.Chi, k)); err != nil {
		return cyclo.Element{}, err
	}
	value, err := r.Character(o.Chi, k)
	for i := 0; i < len(o.extraPrimes) && err == nil; i++ {
		p := o.extraPrimes[i]
		value, err = value.TimesBinomial(q.Job, bigmath.Pow(new(big.Int).SetUint64(p), uint64(k-1)), o.Chi.Class(p))
	}
	return value, err
}

// rationalParts are the real and the imaginary part of x, each nil unless it is rational. The conjugate under
// z ↦ z^j has the same rational parts, but that the imaginary one changes sign for j ≡ 3 mod 4.
func rationalParts(j job.Job, x cyclo.Element) (parts [2]*big.Rat, err error) {
	order := x.Order()
	numerators, denominator := x.Fraction()
	for part := range parts {
		// 2·Re x = x + x̄ and 2·Im x = (x − x̄)/i. If i is not in the field, Im x is rational only if it is 0.
		turn, polynomial := 0, cyclo.Zeros(order)
		if part == 1 && order%4 == 0 {
			turn = 3 * order / 4
		}
		for i, n := range numerators {
			own, mirrored := polynomial[(i+turn)%order], polynomial[(order-i+turn)%order]
			own.Add(own, n)
			mirrored.Add(mirrored, new(big.Int).Mul(n, big.NewInt(int64(1-2*part))))
		}
		twice, err := cyclo.Reduce(j, order, polynomial)
		if err != nil {
			return parts, err
		}
		if !slices.ContainsFunc(twice[1:], func(c *big.Int) bool { return c.Sign() != 0 }) {
			parts[part] = new(big.Rat).SetFrac(twice[0], new(big.Int).Lsh(denominator, 1))
		}
	}
	return parts, nil
}
