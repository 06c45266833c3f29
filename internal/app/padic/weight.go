package padic

import (
	"math"
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// A weight is κ = 1−s on one branch. The integer k lies on that branch, and is κ itself or so near κ
// in Z_p that the digits wanted are the same. A short κ spares the long products that k would take.
type weight struct {
	k     *big.Int
	kappa *big.Rat
}

func integerWeight(k *big.Int) weight { return weight{k, new(big.Rat).SetInt(k)} }

func (w weight) isInteger() bool { return w.kappa.IsInt() && w.kappa.Num().Cmp(w.k) == 0 }

// fractionBits is the length of κ.
func (w weight) fractionBits() int { return w.kappa.Num().BitLen() + w.kappa.Denom().BitLen() }

func (w weight) minus(n int) weight {
	kappa, step := new(big.Rat).Set(w.kappa), big.NewInt(int64(n))
	k := new(big.Int).Sub(w.k, step)
	kappa.Num().Sub(kappa.Num(), step.Mul(step, kappa.Denom())) // still in lowest terms
	return weight{k, kappa}
}

// raise is a^w = ω(a)^k·(a/ω(a))^κ modulo p^digits, for a unit a. With κ = u/v, that is the root of
// x^(v·(p−1)) = a^(u·(p−1)) that is a^k modulo p, and each step of Newton's method doubles its digits.
func (f *Function) raise(a uint64, w weight, digits int) *big.Int {
	if w.isInteger() {
		return powMod(word(a), w.k, f.power(digits))
	}
	order := word(f.P - 1)
	degree, exponent := new(big.Int).Mul(w.kappa.Denom(), order), new(big.Int).Mul(w.kappa.Num(), order)
	inverse := new(big.Int).Exp(word(a), exponent.Neg(exponent), f.power(digits))
	var root func(digits int) *big.Int
	root = func(digits int) *big.Int {
		if digits == 1 {
			return new(big.Int).Exp(word(a), new(big.Int).Mod(w.k, order), f.prime)
		}
		x, m := root((digits+1)/2), f.power(digits)
		excess := new(big.Int).Exp(x, degree, m)
		excess.Mod(excess.Mul(excess, new(big.Int).Mod(inverse, m)), m)
		excess.Mul(excess.Sub(excess, word(1)), x)
		return x.Mod(x.Sub(x, f.divide(excess, degree, m)), m)
	}
	return root(digits)
}

// logarithm is log_p a modulo p^digits, for a unit a. It is log(1+y)/e, where the exponent
// e = Period·p^t makes y = a^e − 1 a multiple of p^(t+1), and so the series of log(1+y) short.
func (f *Function) logarithm(a uint64, digits int) *big.Int {
	t := int(math.Sqrt(float64(digits) / math.Log2(float64(f.P))))
	wide := digits + t + 1 + f.indexDigits(2*digits) // for the divisions by e and by i
	m, e := f.power(wide), new(big.Int).Mul(word(Period(f.P)), f.power(t))
	minusY := new(big.Int).Exp(word(a), e, m)
	minusY.Sub(word(1), minusY)
	sum, power := new(big.Int), word(1)
	for i := 1; i*(t+1) < wide; i++ {
		power.Mod(power.Mul(power, minusY), m)
		sum.Sub(sum, f.divide(power, word(uint64(i)), m))
	}
	return f.divide(sum, e, f.power(digits))
}

// indexDigits exceeds the power of p in every index up to 2n + 64.
func (f *Function) indexDigits(n int) int {
	return int(math.Log(float64(2*n+64))/math.Log(float64(f.P))) + 2
}

// divide is x/d modulo m, a power of p, for a d > 0 that holds no higher power of p than x does.
// It adds the multiple of m that makes the division exact, so a short d takes no long product.
func (f *Function) divide(x, d, m *big.Int) *big.Int {
	z, multiple := new(big.Int), new(big.Int)
	if v := Valuation(d, f.P); v > 0 {
		power := f.power(v)
		x, d = z.Quo(x, power), new(big.Int).Quo(d, power)
	}
	z.Mod(x, m)
	if d.IsInt64() {
		small := d.Uint64()
		inverse, _ := arith.InvMod(arith.BigMod(m, small), small)
		multiple.SetUint64(arith.MulMod(small-arith.BigMod(z, small), inverse, small))
	} else {
		multiple.Mul(multiple.ModInverse(m, d), z)
		multiple.Mod(multiple.Neg(multiple), d)
	}
	return z.Quo(z.Add(z, multiple.Mul(multiple, m)), d)
}

// binomials lists C(x, j) modulo p^digits for 0 ≤ j < count, for any x in Z_p.
func (f *Function) binomials(x *big.Rat, count, digits int) []*big.Int {
	// Dividing by j loses v_p(j) digits, so v_p(count!) more are carried.
	m, wide := f.power(digits), f.power(digits+FactorialValuation(count, f.P))
	list, c, top, bottom := make([]*big.Int, count), word(1), new(big.Int).Rem(x.Num(), wide), new(big.Int)
	for j := range list {
		if j > 0 {
			c = f.divide(c.Mul(c, top), bottom.Add(bottom, x.Denom()), wide)
			top.Sub(top, x.Denom())
		}
		list[j] = new(big.Int).Mod(c, m)
	}
	return list
}
