package general

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/num/cyclo"
	"github.com/quadl/quadl/internal/num/dirichlet"
)

// direct is B_k(χ) = F^(k−1) Σ_{0≤r<F} χ(r) B_k(r/F), of Section 2.1. The terms r and F − r are equal,
// and about 1/2 the Bernoulli polynomial has only every other power: with t = F − 2r,
//
//	(−2F)^k B_k(r/F) = Σ_{j even} C(k,j) (2 − 2^j) B_j F^j t^(k−j).
type direct struct{ problem }

// bits is the length of a sum, which carries 2^k and the denominators of the B_j.
func (d direct) bits() float64 { return valueBits(d.problem) + 2.5*float64(d.K) }

func (d direct) unitSeconds() float64 {
	return directUnitSeconds + float64(d.K/2+1)*2*addSeconds(d.bits()/2)
}

func (d direct) cost(j job.Job) job.Cost {
	k, order, bits := float64(d.K), d.Chi.Order(), d.bits()
	polynomial := job.Cost{Seconds: k * (directCoefficientSeconds + mulSeconds(bits/2, bits/4)), Bytes: k / 2 * cyclo.IntBytes(bits)}
	sums := job.Cost{Seconds: unitCount(d.problem) * d.unitSeconds(), Bytes: classSumsBytes(j, order, unitCount(d.problem), bits)}
	merging := job.Cost{Seconds: float64(min(j.Threads, 2)*order) * (allocationSeconds + 2*addSeconds(bits))}
	division := job.Cost{Seconds: float64(cyclo.Degree(order)) * (allocationSeconds + 3*mulSeconds(bits, 2.5*k+64))}
	before, after := bernoulliNumbersCost(k).Plus(polynomial), merging.Plus(cyclo.ReduceCost(order, bits)).Plus(division)
	return j.Serial(before).Plus(sums.Then(j.Serial(after)))
}

func (d direct) numerators(w *work) ([]*big.Int, error) {
	k, conductor := int(d.K), d.Chi.Conductor()
	w.Explain("bernoulli: the Bernoulli polynomial of degree %d, summed over %.0f residues", k, unitCount(d.problem))
	numbers, common, err := bernoulliNumbers(w, k/2)
	if err != nil {
		return nil, err
	}
	if conductor == 1 {
		return fromBernoulli(w, numbers[k/2:], common)
	}
	factor, step := big.NewInt(1), wordPower(conductor, 2) // factor = C(k,j)·F^j
	for i, c := range numbers {
		if err := w.Err(); err != nil {
			return nil, err
		}
		j := 2 * i
		c.Sub(new(big.Int).Lsh(c, 1), new(big.Int).Lsh(c, uint(j)))
		bigmath.Mul(c, c, factor)
		nextBinomial(factor.Mul(factor, step), k, j)
	}
	sums := newClassSums(w)
	err = eachUnit(w, d.unitSeconds(), func(worker int, batch []dirichlet.Unit) {
		var t, square, value, product big.Int
		byClass := sums.of(worker)
		for _, unit := range batch {
			t.SetUint64(conductor - 2*unit.R)
			square.Mul(&t, &t)
			value.Set(numbers[0])
			for i, c := range numbers[1:] { // Horner's rule in t²
				if i%64 == 63 && w.Err() != nil {
					return
				}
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
	total, err := cyclo.Reduce(w, d.Chi.Order(), sums.total())
	if err != nil {
		return nil, err
	}
	return fromBernoulli(w, total, multiple)
}

// nextBinomial turns a multiple of C(n,j) into the same multiple of C(n,j+2).
func nextBinomial(x *big.Int, n, j int) {
	x.Quo(x.Mul(x, big.NewInt(int64((n-j)*(n-j-1)))), big.NewInt(int64((j+1)*(j+2))))
}
