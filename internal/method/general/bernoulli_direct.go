package general

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// direct is B_k(χ) = F^(k−1) Σ_{0≤r<F} χ(r) B_k(r/F). The terms r and F − r are equal, and about
// its centre the Bernoulli polynomial has only every other power: with t = F − 2r,
//
//	(−2F)^k B_k(r/F) = Σ_{j even} C(k,j) (2 − 2^j) B_j F^j t^(k−j).
type direct struct{ Job }

func (d direct) bits() float64 { return valueBits(d.Job) + 2.5*float64(d.K) }

func (d direct) unitSeconds() float64 {
	return 15e-9 + float64(d.K/2+1)*2*addSeconds(d.bits()/2)
}

func (d direct) tangentSeconds() float64 {
	k := float64(d.K)
	return k * k / 8 * 3 * addSeconds(k*math.Log2(k+1)/2)
}

func (d direct) seconds() float64 {
	return d.tangentSeconds() + float64(d.K)*(0.3e-6+mulSeconds(d.bits()/2, d.bits()/4)) +
		unitCount(d.Job)*d.unitSeconds() + reduceSeconds(d.Chi.Order(), d.bits())
}

func (d direct) numerators(w *work) ([]*big.Int, error) {
	k, conductor := int(d.K), d.Chi.Conductor()
	numbers, common, err := bernoulliNumbers(w, k/2, d.tangentSeconds())
	if err != nil {
		return nil, err
	}
	if conductor == 1 {
		return fromBernoulli(d.Job, numbers[k/2:], common)
	}
	weight, step := big.NewInt(1), wordPower(conductor, 2) // weight = C(k,j)·F^j
	for i, c := range numbers {
		if err := w.ctx.Err(); err != nil {
			return nil, err
		}
		j := 2 * i
		c.Sub(new(big.Int).Lsh(c, 1), new(big.Int).Lsh(c, uint(j)))
		bigmath.Mul(c, c, weight)
		nextBinomial(weight.Mul(weight, step), k, j)
	}
	sums := newClassSums(w)
	err = eachUnit(w, d.unitSeconds(), func(worker int, batch []dirichlet.Unit) {
		var t, square, value, product big.Int
		byClass := sums.of(worker)
		for _, unit := range batch {
			t.SetUint64(conductor - 2*unit.R)
			square.Mul(&t, &t)
			value.Set(numbers[0])
			for _, c := range numbers[1:] {
				value.Add(product.Mul(&value, &square), c)
			}
			term := &value
			if d.K.Odd() {
				term = product.Mul(&value, &t)
			}
			byClass[unit.Class].Add(&byClass[unit.Class], term)
		}
	})
	if err != nil {
		return nil, err
	}
	multiple := new(big.Int).SetUint64(conductor) // (−2)^k·F·common/2
	multiple.Lsh(multiple.Mul(multiple, common), uint(k-1))
	if d.K.Odd() {
		multiple.Neg(multiple)
	}
	return fromBernoulli(d.Job, cyclo.Reduce(d.Chi.Order(), sums.total()), multiple)
}

// nextBinomial turns a multiple of C(n,j) into the same multiple of C(n,j+2).
func nextBinomial(x *big.Int, n, j int) {
	x.Quo(x.Mul(x, big.NewInt(int64((n-j)*(n-j-1)))), big.NewInt(int64((j+1)*(j+2))))
}

// bernoulliNumbers are common·B_0, common·B_2, …, common·B_2n, all integers, from the tangent
// numbers T_i of Brent and Harvey's triangle: B_2i = (−1)^(i−1)·2i·T_i/(4^i·(4^i − 1)).
func bernoulliNumbers(w *work, n int, seconds float64) (numbers []*big.Int, common *big.Int, err error) {
	common = big.NewInt(1)
	for _, p := range arith.AppendPrimes(nil, 2, uint64(2*n+2)) {
		common.Mul(common, big.NewInt(int64(p)))
	}
	numbers = cyclo.Zeros(n + 1)
	numbers[0].Set(common)
	// The triangle is built a column at a time, so that memory grows only as the work is done.
	column := cyclo.Zeros(n + 1)
	var left, right, factor big.Int
	for i := 1; i <= n; i++ {
		if err := w.ctx.Err(); err != nil {
			return nil, nil, err
		}
		if i == 1 {
			column[1].SetInt64(1)
		} else {
			column[1].Mul(column[1], factor.SetInt64(int64(i-1)))
		}
		for row := 2; row <= i; row++ {
			left.Mul(column[row], factor.SetInt64(int64(i-row)))
			right.Mul(column[row-1], factor.SetInt64(int64(i-row+2)))
			column[row].Add(&left, &right)
		}
		b := bigmath.Mul(numbers[i], column[i], left.Mul(common, factor.SetInt64(int64(2*i))))
		b.Quo(b.Rsh(b, uint(2*i)), powerOfTwoLessOne(2*i))
		if i%2 == 0 {
			b.Neg(b)
		}
		w.advance(seconds * 3 * float64(i) * float64(i) / math.Pow(float64(n), 3))
	}
	return numbers, common, nil
}

func powerOfTwoLessOne(exponent int) *big.Int {
	one := big.NewInt(1)
	return one.Sub(new(big.Int).Lsh(one, uint(exponent)), one)
}
