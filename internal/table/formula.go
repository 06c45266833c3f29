package table

import (
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
)

// A formula is the family that serves every D at one weight.
type formula struct {
	k            arith.Weight
	family       forms.Family
	shape        forms.Shape
	alone        uint64              // the only modulus of the sums, or 0 for exact values
	coefficients *forms.Coefficients // nil until they are needed
	numerators   *residue.Integers
}

func (r *run) newFormula(k arith.Weight) *formula {
	family := forms.BaseFamily(k)
	return &formula{k: k, family: family, shape: family.Shape(k), alone: brackets.SumModulus(k, r.Modulus)}
}

// load reads or solves the coefficients.
func (r *run) load(ctx context.Context, w *formula) (err error) {
	if w.coefficients, err = r.With(r.WithContext(ctx).WithExplain(func(line string) { r.say("%s", line) })).Coefficients(w.k, w.family); err != nil {
		return err
	}
	w.numerators = residue.NewIntegers(w.coefficients.Numerators)
	if w.alone != 0 && w.denominator(w.alone) == 0 {
		r.say("k = %d: %d divides the denominator of the coefficients, so the values are found in full", w.k, w.alone)
		w.alone = 0
	}
	return nil
}

// denominator is that of the c_j modulo p, with the family's factor, which is the same for every D.
func (w *formula) denominator(p uint64) uint64 {
	x := big.NewInt(int64(w.family.Factor(span{k: w.k}.discriminant(8))))
	return x.Mod(x.Mul(x, w.coefficients.Denominator), new(big.Int).SetUint64(p)).Uint64()
}

func (w *formula) twisted() bool { return w.shape.Function == forms.Rho }

// wide reports whether residues are too long to add up in a word. Their halves are then added apart.
func (w *formula) wide() bool { return w.alone>>residue.PrimeBits != 0 }

// planes is the number of functions that are tabled and summed: the V_a, or their halves.
func (w *formula) planes() int {
	if w.wide() {
		return 2 * w.shape.Columns
	}
	return w.shape.Columns
}

// exactPrimes is the number of primes that hold a signed value with |D| ≤ high, and a spare one.
func exactPrimes(k arith.Weight, high uint64) int {
	return residue.PrimesFor(int(max(lvalue.Log2Bound(arith.Discriminant(high), k), 0))+2) + 1
}

func (w *formula) primeCount(high uint64) int {
	if w.alone != 0 {
		return 1
	}
	return exactPrimes(w.k, high)
}

// primes lists the moduli for |D| ≤ high.
func (w *formula) primes(high uint64) []uint64 {
	if w.alone != 0 {
		return []uint64{w.alone}
	}
	var primes []uint64
	for i := 0; len(primes) < w.primeCount(high); i++ {
		if p := residue.Primes(i, 1)[0]; w.denominator(p) != 0 {
			primes = append(primes, p)
		}
	}
	return primes
}

// weights lists, for each j, scale·R^(a+1)·c_j·q_{j,j−a} for 0 ≤ a ≤ j. The power of the radix R is
// what Horner's rule in m will take out again. With K = k − 1,
//
//	Q_j(s, m) = Σ_b q_{j,b}·m^(j−b)·n^b,    q_{j,b} = (−N)^b·C(K−j, j−b)·C(K−j+b−1/2, b).
func (w *formula) weights(ring *residue.Ring, m modulus, scale uint64) [][]residue.Vec {
	columns, k1 := w.shape.Columns, uint64(w.k-1)
	inverses := make([]uint64, k1+3) // R/i, from p = (p div i)·i + p mod i
	inverses[1] = m.one
	for i := uint64(2); i < uint64(len(inverses)); i++ {
		inverses[i] = m.Mul(inverses[m.P%i], m.enter(m.P-m.P/i))
	}
	c := residue.MakeVecs(columns)
	ring.Reduce(c, w.numerators)
	overDenominator, _ := arith.InvMod(w.denominator(m.P), m.P)
	first := m.Mul(m.enter(scale), m.enter(overDenominator)) // scale·R^(j+1)·C(K−j, j)/denominator
	minusHalfLevel := m.Mul(m.Sub(0, m.enter(w.shape.N)), inverses[2])

	store, words := residue.MakeVecs(columns*(columns+1)/2), make([]uint64, columns)
	weights := make([][]residue.Vec, columns)
	for j := range uint64(columns) {
		if j > 0 {
			first = m.Mul(m.Mul(m.enter(first), m.enter((k1-2*j+1)*(k1-2*j+2))), m.Mul(inverses[j], inverses[k1-j+1]))
		}
		words[j] = first
		for b := range j {
			top, bottom := (j-b)*(2*(k1-j+b)+1), m.Mul(inverses[k1-2*j+b+1], inverses[b+1])
			words[j-b-1] = m.Mul(m.Mul(words[j-b], top), m.Mul(bottom, minusHalfLevel))
		}
		weights[j], store = store[:j+1], store[j+1:]
		ring.Load(weights[j], words)
		ring.Scale(weights[j], weights[j], c[j])
	}
	return weights
}
