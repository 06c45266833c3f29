// Package padic computes the p-adic L-function of Kubota and Leopoldt for the characters χ_D·ω^i,
// where ω is the Teichmüller character. For every weight k ≥ 1 with k ≡ i mod p−1 (mod 2 for p = 2),
//
//	L_p(1−k, χ_D ω^i) = v_k = (1 − χ_D(p)·p^(k−1)) · L(χ_D, 1−k).
//
// Such k are dense in Z_p. So the one task here is v_k modulo p^n for a k of any size: it gives L_p
// at every s, and L(χ_D, 1−k) modulo p^n. There are three routes:
//
//	interpolation.go   from n exact values of weight below n·p    about √|D| steps for each
//	sum.go             from the sum that defines L_p              about (|D| + p)·n steps
//	series.go          from n Bernoulli numbers                   about |D|·p·n short steps
//
// All find ρ(k)·v_k, where the regularizer ρ(k) cancels the pole, if there is one. The paper names
// the λ-invariants of these functions as its first application; docs/internals/padic.md has the proofs of the
// precisions used here.
package padic

import (
	"math/big"

	"github.com/quadl/quadl/internal/num/arith"
)

// MaxDigits is the most p-adic digits that are computed.
const MaxDigits = 10_000

// A Function is k ↦ v_k for one D and p. It keeps the exact values that it has used, and is not
// safe for concurrent use.
type Function struct {
	D arith.Discriminant
	P uint64

	tame, wild arith.Discriminant // D = tame·wild, of conductors prime to p and a power of p
	generator  uint64             // c, which with −1 generates the units of Z_p
	prime      *big.Int
	exact      map[arith.Weight]*big.Rat
}

// New returns the function of a fundamental D and a prime p.
func New(d arith.Discriminant, p uint64) *Function {
	f := &Function{D: d, P: p, wild: d.PrimePart(p), generator: 5, prime: word(p), exact: map[arith.Weight]*big.Rat{}}
	f.tame = d / f.wild
	if p != 2 {
		f.generator = arith.PrimitiveRoot(p)
	}
	return f
}

// Period is the order of ω. The weights of one branch differ by its multiples.
func Period(p uint64) uint64 { return max(p-1, 2) }

// Radius is the modulus q at which a^Period(p) ≡ 1 for every unit a, and the power of p in it.
func Radius(p uint64) (q uint64, digits int) {
	if p == 2 {
		return 8, 3
	}
	return p, 1
}

// terms is the length of a series in powers of the Radius that gives so many digits.
func (f *Function) terms(digits int) int {
	_, each := Radius(f.P)
	return (digits + each - 1) / each
}

// regularized reports whether the conductor is a power of p. Only then can v_k have p in its
// denominator, and only then is the regularizer not 1.
func (f *Function) regularized() bool { return f.tame == 1 }

// regularizer is ρ(k) = 1 − χ_D(c)·c^k, or 1, modulo m.
func (f *Function) regularizer(k, m *big.Int) *big.Int {
	if !f.regularized() {
		return word(1)
	}
	rho := f.twistedPower(k, m)
	return rho.Mod(rho.Sub(word(1), rho), m)
}

// regularizerAt is ρ(κ) up to a multiple of p^digits. For a short κ it is far faster than regularizer.
func (f *Function) regularizerAt(w weight, digits int) *big.Int {
	if !f.regularized() {
		return word(1)
	}
	power := f.raise(f.generator, w, digits)
	return power.Sub(word(1), power.Mul(power, big.NewInt(int64(f.wild.Chi(f.generator)))))
}

// twistedPower is χ_wild(c)·c^k modulo m, between −m and m; k may be negative.
func (f *Function) twistedPower(k, m *big.Int) *big.Int {
	power := powMod(word(f.generator), k, m)
	return power.Mul(power, big.NewInt(int64(f.wild.Chi(f.generator))))
}

// HasPole reports whether χ_D·ω^k is the trivial character, whose function has a pole at s = 1.
func (f *Function) HasPole(k *big.Int) bool {
	conductor := f.P // of ω
	if f.P == 2 {
		conductor = 4
	}
	return f.regularized() && f.regularizer(k, word(conductor)).Sign() == 0
}

// Loss is the power of p in ρ(k), for k ≠ 0. It bounds the power of p in the denominator of v_k.
func (f *Function) Loss(k *big.Int) int {
	loss := 0
	if f.P == 2 && f.regularized() {
		loss++
	}
	if f.HasPole(k) {
		loss += 1 + Valuation(k, f.P)
	}
	return loss
}

// eulerFactor is 1 − χ_D(p)·p^(k−1), up to a multiple of p^digits.
func (f *Function) eulerFactor(k arith.Weight, digits int) *big.Int {
	factor := f.power(min(int(k)-1, digits))
	return factor.Sub(word(1), factor.Mul(factor, big.NewInt(int64(f.D.Chi(f.P)))))
}

// power is p^n.
func (f *Function) power(n int) *big.Int { return new(big.Int).Exp(f.prime, big.NewInt(int64(n)), nil) }

// Valuation is the power of p in x ≠ 0.
func Valuation(x *big.Int, p uint64) int { return valuation(x, word(p)) }

// valuation takes out the powers of base² first, so that a high power costs few divisions.
func valuation(x, base *big.Int) int {
	if new(big.Int).Rem(x, base).Sign() != 0 {
		return 0
	}
	n := 2 * valuation(x, new(big.Int).Mul(base, base))
	if new(big.Int).Rem(x, new(big.Int).Exp(base, big.NewInt(int64(n+1)), nil)).Sign() == 0 {
		n++
	}
	return n
}

// FactorialValuation is the power of p in n!.
func FactorialValuation(n int, p uint64) (v int) {
	for rest := uint64(n) / p; rest > 0; rest /= p {
		v += int(rest)
	}
	return v
}

// powMod is a^e modulo m, in words if all three fit.
func powMod(a, e, m *big.Int) *big.Int {
	if a.IsUint64() && e.IsUint64() && m.IsUint64() {
		return word(arith.PowMod(a.Uint64(), e.Uint64(), m.Uint64()))
	}
	return new(big.Int).Exp(a, e, m)
}

func addUp(parts []big.Int) *big.Int {
	total := new(big.Int)
	for i := range parts {
		total.Add(total, &parts[i])
	}
	return total
}

func word(n uint64) *big.Int { return new(big.Int).SetUint64(n) }
