package realvalue

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/maclaurin"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// A finisher turns the discs that a route gave into those that the query asks for. It checks them, passes
// to the other side of the functional equation if need be, and drops the Euler factors at the extra primes.
type finisher struct {
	*task
	negative, derivative, norm bool
	restored                   []uint64 // the primes whose Euler factors the route left out
	bits                       int      // the most of any want
	rootBits                   int      // of the root numbers, or 0 if they are all taken for 1

	roots    ball.Roots
	epsilons []ball.Ball
}

func (q query) rootNumbersCost(o *orbit, bits int) job.Cost {
	if q.norm {
		return job.Cost{}
	}
	return o.RootNumbersCost(q.Job, bits)
}

func (f *finisher) reflects(w *want) bool { return (w.route == byExact) != f.negative }

// checksReflected reports whether an exact value, which has had its own check, is checked again at s = k.
// At k = 1 that would take far longer than a class number does.
func (f *finisher) checksReflected(w *want) bool {
	return w.route == byExact && !f.negative && w.k > 1 && (!f.norm || f.Chi.Order() <= 2)
}

func (f *finisher) prec(w *want) ball.Prec { return f.Prec(w.bits + bits.Len(uint(w.k))) }

func (q query) finishStep(t *task, negative, transformed bool) step {
	f := &finisher{task: t, negative: negative, derivative: q.derivative, norm: q.norm}
	if transformed {
		for _, factor := range arith.Factor(q.modulus) {
			if t.Chi.Conductor()%factor.P != 0 {
				f.restored = append(f.restored, factor.P)
			}
		}
	}
	var cost job.Cost
	for _, w := range t.wants {
		f.bits = max(f.bits, w.bits)
		products := float64(len(t.Exponents) * 12 * (len(f.restored) + len(t.extraPrimes)))
		if f.reflects(w) {
			products += float64(8*len(t.Exponents)+2*bits.Len(uint(w.k))) + 30
			cost = cost.Then(maclaurin.FactorialCost(uint64(w.k-1), f.prec(w)))
		}
		if f.reflects(w) && !q.norm && t.Chi.Order() > 2 {
			f.rootBits = max(f.rootBits, w.bits)
		}
		if w.route != byExact || f.checksReflected(w) {
			cost = cost.Plus(t.CheckCost(w.k))
		}
		cost.Seconds += products * ballSeconds(w.bits)
	}
	if f.rootBits > 0 {
		cost = cost.Plus(t.RootNumbersCost(q.Job, f.rootBits))
	}
	return step{cost, f.run}
}

func (f *finisher) run(j job.Job) (err error) {
	defer f.Release()
	if len(f.wants) > 0 && len(f.restored)+len(f.extraPrimes) > 0 {
		f.roots = f.Roots(j, f.Prec(f.bits+32))
	}
	if f.rootBits > 0 {
		f.epsilons, err = f.RootNumbers(j, f.rootBits)
	}
	for i := 0; i < len(f.wants) && err == nil; i++ {
		err = f.finish(j, f.wants[i])
	}
	f.roots, f.epsilons = ball.Roots{}, nil
	return cmp.Or(j.Err(), err)
}

func (f *finisher) finish(j job.Job, w *want) (err error) {
	prec, s := f.prec(w), int(w.k)
	if err := f.eulerFactors(j, w, f.restored, s, prec.Quo); err != nil {
		return err
	}
	if w.route != byExact {
		err = f.Check(j, w.k, w.discs)
	}
	if err == nil && f.reflects(w) {
		err = f.reflect(j, w)
	}
	if err == nil && f.checksReflected(w) {
		err = f.Check(j, w.k, w.discs)
	}
	if err != nil {
		return err
	}
	if f.norm && f.Chi.Order() > 2 {
		return ball.Each(j, len(w.discs), func(i int) { w.discs[i] = prec.Mul(w.discs[i], w.discs[i].Conj()) })
	}
	if f.negative {
		s = 1 - s
	}
	return f.eulerFactors(j, w, f.extraPrimes, s, prec.Mul)
}

// eulerFactors multiplies or divides each disc by 1 − χ(p)/p^s, for each of the primes.
func (f *finisher) eulerFactors(j job.Job, w *want, primes []uint64, s int, apply func(x, factor ball.Ball) ball.Ball) error {
	prec := f.prec(w)
	for _, p := range primes {
		power, class := prec.Pow(j, ball.Int(int64(p)), uint64(max(s, -s))), f.Chi.Class(p)
		if s > 0 {
			power = prec.Inv(power)
		}
		err := ball.Each(j, len(w.discs), func(i int) {
			w.discs[i] = apply(w.discs[i], prec.Sub(ball.Int(1), prec.Mul(power, f.roots.At(class*f.Exponents[i]))))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// reflect applies the functional equation. With G = 2·(k−1)!·F^(k−1/2)/(2π)^k,
//
//	L(χ, 1−k) = (−1)^⌊k/2⌋·G·ε·L(χ̄, k),   L(χ, k) = (−1)^⌊k/2⌋·ε·L(χ̄, 1−k)/G    if χ(−1) = (−1)^k,
//	L′(χ, 1−k) = (−1)^⌊(k−1)/2⌋·(π/2)·G·ε·L(χ̄, k)                                otherwise.
func (f *finisher) reflect(j job.Job, w *want) error {
	prec := f.prec(w)
	factor, err := scaleFactor(j, f.Chi, w.k, prec)
	if err != nil {
		return err
	}
	flips := w.k / 2
	switch {
	case f.derivative:
		factor, flips = prec.Mul(factor, prec.Pi(j).Shift(-1)), (w.k-1)/2
	case !f.negative:
		factor = prec.Inv(factor)
	}
	if flips.Odd() {
		factor = factor.Neg()
	}
	return ball.Each(j, len(w.discs), func(i int) {
		w.discs[i] = prec.Mul(factor, w.discs[i].Conj())
		if f.epsilons != nil {
			w.discs[i] = prec.Mul(w.discs[i], f.epsilons[i])
		}
	})
}

// scaleFactor is G.
func scaleFactor(j job.Job, chi *dirichlet.Character, k arith.Weight, prec ball.Prec) (ball.Ball, error) {
	factorial, err := maclaurin.Factorial(j, uint64(k-1), prec)
	if err != nil {
		return ball.Ball{}, err
	}
	power := prec.Pow(j, prec.Quo(ball.Int(int64(chi.Conductor())), prec.Pi(j).Shift(1)), uint64(k))
	factor := prec.Quo(prec.Mul(power, factorial).Shift(1), prec.Sqrt(chi.Conductor()))
	return factor, cmp.Or(j.Err(), checkScale(factor, chi.Conductor(), k))
}

// checkScale compares G with its logarithm in float64.
func checkScale(factor ball.Ball, conductor uint64, k arith.Weight) error {
	want := lvalue.Log2Scale(conductor, k)
	if math.Abs(factor.Log2()-want) <= 1e-5+1e-12*math.Abs(want) {
		return nil
	}
	return fault.Check("the factor of the functional equation at k = %d is 2^%.6f, not 2^%.6f; please report this", k, factor.Log2(), want)
}
