package padic

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
)

// Along a branch, g(x) = ρ(k)·v_k at k = first + Period·x is its own Newton series,
//
//	g(x) = Σ_j Δ^j g(0) · C(x, j),    with Δ^j g(0) ≡ 0 mod q^j  (Kummer's congruences),
//
// where q is the Radius. So n values give g(x) modulo q^n at every x, and no digit is lost.
type interpolation struct {
	*Function
	request eval.Request
	first   arith.Weight
	digits  int
	modulus *big.Int  // p^digits
	seconds []float64 // of the value at each node
	job.Cost
	together bool // each thread takes whole values

	jointNodes []arith.Weight // those whose values come from joint, if any
	joint      brackets.Joint
}

// interpolationRoute is the cheaper of the series and the value at k itself, or none if both need
// a weight beyond the limit.
func (f *Function) interpolationRoute(r eval.Request, k *big.Int, digits int) valueRoute {
	x, least := new(big.Int).DivMod(new(big.Int).Sub(k, word(1)), word(Period(f.P)), new(big.Int))
	least.Add(least, word(1))
	var best *interpolation
	if !x.IsInt64() || x.Int64() >= int64(f.terms(digits)) {
		best = f.newInterpolation(r, least, f.terms(digits), digits)
	}
	if alone := f.newInterpolation(r, k, 1, digits); best == nil || alone != nil && job.Better(alone.Cost, best.Cost) {
		best, x = alone, word(0)
	}
	if best == nil {
		return valueRoute{}
	}
	name := fmt.Sprintf("interpolation from the value at k = %d", best.first)
	if count := len(best.seconds); count > 1 {
		name = fmt.Sprintf("interpolation from %d values, at k = %d to %d", count, best.first, best.node(count-1))
	}
	return valueRoute{name, best.Cost, func(j job.Job) (*big.Int, error) { return best.at(j, x) }}
}

// newInterpolation estimates the values at count nodes, or is nil if the last is beyond the limit.
func (f *Function) newInterpolation(r eval.Request, first *big.Int, count, digits int) *interpolation {
	last := word(Period(f.P))
	last.Add(last.Mul(last, big.NewInt(int64(count-1))), first)
	if last.Cmp(big.NewInt(int64(arith.MaxWeight))) > 0 {
		return nil
	}
	in := &interpolation{Function: f, request: r, first: arith.Weight(first.Int64()), digits: digits,
		modulus: f.power(digits), seconds: make([]float64, count), together: count >= 4*r.Threads}
	stride := count/12 + 1 // neighbouring nodes share an estimate
	for from := 0; from < count; from += stride {
		to := min(from+stride, count)
		cost := in.valueCost(in.node((from + to) / 2))
		for i := from; i < to; i++ {
			in.seconds[i] = cost.Seconds
			in.Cost = in.Then(cost)
		}
	}
	if in.together {
		in.Bytes *= float64(r.Threads)
	}
	in.tryJointSums()
	in.Cost = in.Plus(newPrices(f.P, digits).series(count))
	return in
}

func (in *interpolation) node(i int) arith.Weight {
	return in.first + arith.Weight(uint64(i)*Period(in.P))
}

// byResidue reports whether the value at k can be summed modulo p alone.
func (in *interpolation) byResidue(k arith.Weight) bool {
	return in.digits == 1 && brackets.SumModulus(k, in.modulus) != 0 && !in.HasPole(big.NewInt(int64(k)))
}

// needs reports whether L(χ_D, 1−k) is yet to be computed. At the trivial zero it is not needed.
func (in *interpolation) needs(k arith.Weight) bool {
	return in.exact[k] == nil && (k > 1 || in.D.Chi(in.P) != 1)
}

// value is ρ(k)·v_k. If the interpolation has only this node, the Function keeps the exact value, since
// package iwasawa asks for it again with more digits.
func (in *interpolation) value(j job.Job, k arith.Weight) (*big.Int, error) {
	r, exact := in.request.With(j), new(big.Rat)
	var err error
	switch {
	case in.exact[k] != nil:
		exact = in.exact[k]
	case !in.needs(k):
	case in.byResidue(k):
		residue, err := r.ValueMod(in.D, k, in.modulus)
		if err != nil {
			return nil, err
		}
		exact.SetInt(residue)
	default:
		if exact, err = r.Value(in.D, k); err != nil {
			return nil, err
		}
		if len(in.seconds) == 1 {
			in.exact[k] = exact
		}
	}
	wide := new(big.Int).Mul(in.modulus, exact.Denom())
	product := in.regularizer(big.NewInt(int64(k)), wide)
	product.Mul(product, in.eulerFactor(k, in.digits+exact.Denom().BitLen()))
	product.Mul(product, new(big.Int).Mod(exact.Num(), wide))
	residue, err := lvalue.Reduce(new(big.Rat).SetFrac(product, exact.Denom()), in.modulus)
	if err != nil {
		return nil, fault.Check("L(χ_%d, 1−%d) has too high a power of %d in its denominator; please report this", in.D, k, in.P)
	}
	return residue, nil
}

// values is g at the nodes.
func (in *interpolation) values(j job.Job) ([]*big.Int, error) {
	if err := in.runJointSums(j); err != nil {
		return nil, err
	}
	g := make([]*big.Int, len(in.seconds))
	outer, inner := j.WithThreads(1), j
	if in.together {
		outer, inner = j, j.WithThreads(1)
	}
	err := outer.For(len(g), func(_, i int) (err error) {
		part := inner.Part(in.seconds[i] / in.Seconds)
		if len(g) > 1 && in.node(i) > 1 { // a class number says whether it assumes the GRH
			part = part.WithExplain(nil)
		}
		g[i], err = in.value(part, in.node(i))
		part.Reach(1)
		return err
	})
	return g, err
}

// at is g(x).
func (in *interpolation) at(j job.Job, x *big.Int) (*big.Int, error) {
	g, err := in.values(j)
	if err != nil {
		return nil, err
	}
	radius, _ := Radius(in.P)
	sum, divisor := new(big.Int), word(1)
	for n, binomial := range in.binomials(new(big.Rat).SetInt(x), len(g), in.digits) {
		if err := j.Err(); err != nil {
			return nil, err
		}
		// g[i] is now Δ^n g(i), and divisor is q^n.
		if new(big.Int).Rem(g[0], divisor).Sign() != 0 {
			return nil, fault.Check("the values at D = %d and k = %d to %d break Kummer's congruence modulo %d^%d; please report this",
				in.D, in.first, in.node(n), radius, n)
		}
		sum.Add(sum, binomial.Mul(binomial, g[0]))
		divisor.Mul(divisor, word(radius))
		for i := range len(g) - 1 - n {
			g[i].Sub(g[i+1], g[i])
		}
	}
	if len(g) > 1 {
		j.Explain("check: the %d values obey Kummer's congruences", len(g))
	}
	j.Reach(1)
	return sum.Mod(sum, in.modulus), nil
}
