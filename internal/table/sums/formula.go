package sums

import (
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// A Formula is the family that serves every D at one weight. It makes the plans of that weight.
type Formula struct {
	request value.Request
	limits  Limits
	k       arith.Weight
	family  forms.Family
	shape   forms.Shape
	alone   uint64 // the request's modulus, if the sums need no other; or 0

	coefficients *forms.Coefficients // nil until a plan is prepared
	numerators   *residue.Integers
}

// New returns the formula of weight k, whose plans keep within the limits.
func New(request value.Request, k arith.Weight, limits Limits) *Formula {
	f := &Formula{request: request, limits: limits, k: k, family: forms.BaseFamily(k)}
	if f.exists() {
		f.shape, f.alone = f.family.Shape(k), brackets.SumModulus(k, request.Modulus)
	}
	return f
}

func (f *Formula) exists() bool { return 2 <= f.k && f.k <= forms.MaxSolvedWeight }

// load reads or solves the coefficients.
func (f *Formula) load(j job.Job) (err error) {
	if f.coefficients, err = f.request.Request.With(j).Coefficients(f.k, f.family); err != nil {
		return err
	}
	f.numerators = residue.NewIntegers(f.coefficients.Numerators)
	if f.alone != 0 && f.denominator(f.alone) == 0 {
		j.Explain("k = %d: %d divides the denominator of the coefficients, so the values are found in full", f.k, f.alone)
		f.alone = 0
	}
	return nil
}

// denominator is that of the c_j modulo p, with the family's factor, which is the same for every D.
func (f *Formula) denominator(p uint64) uint64 {
	x := big.NewInt(int64(f.family.Factor(route.Span{K: f.k}.Discriminant(8))))
	return x.Mod(x.Mul(x, f.coefficients.Denominator), new(big.Int).SetUint64(p)).Uint64()
}

// twisted reports whether the divisor function is ρ, which depends on χ4, and not σ.
func (f *Formula) twisted() bool { return f.shape.Function == forms.Rho }

// primeCount is the number of moduli for |D| ≤ high: enough to hold a signed value, and a spare one.
func (f *Formula) primeCount(high uint64) int {
	if f.alone != 0 {
		return 1
	}
	return residue.PrimesFor(int(max(lvalue.Log2Bound(arith.Discriminant(high), f.k), 0))+2) + 1
}

// moduli picks so many primes of a sequence that do not divide the denominator.
func (f *Formula) moduli(count int, sequence func(i int) uint64) (primes []uint64) {
	if f.alone != 0 {
		return []uint64{f.alone}
	}
	for i := 0; len(primes) < count; i++ {
		if p := sequence(i); f.denominator(p) != 0 {
			primes = append(primes, p)
		}
	}
	return primes
}

// multipliers lists, for each j, scale·R^(a+1)·c_j·q_{j,j−a} for 0 ≤ a ≤ j. The power of Montgomery's
// radix R is what Horner's rule in m will take out again. With K = k − 1,
//
//	q_{j,b} = (−N)^b·C(K−j, j−b)·C(K−j+b−1/2, b).
func (f *Formula) multipliers(ring residue.Uniform, m arith.Modulus, scale uint64) [][]residue.Vec {
	columns, k1 := f.shape.Columns, uint64(f.k-1)
	inverses := make([]uint64, k1+3) // R/i, from p = (p div i)·i + p mod i
	inverses[1] = m.One
	for i := uint64(2); i < uint64(len(inverses)); i++ {
		inverses[i] = m.Mul(inverses[m.P%i], m.Enter(m.P-m.P/i))
	}
	c := residue.MakeVecs(columns)
	ring.Reduce(c, f.numerators)
	first := m.Mul(m.Enter(scale), m.Invert(m.Enter(f.denominator(m.P)))) // scale·R^(j+1)·C(K−j, j)/denominator
	minusHalfLevel := m.Mul(m.Sub(0, m.Enter(f.shape.N)), inverses[2])

	store, words := residue.MakeVecs(columns*(columns+1)/2), make([]uint64, columns)
	multipliers := make([][]residue.Vec, columns)
	for j := range uint64(columns) {
		if j > 0 {
			first = m.Mul(m.Mul(m.Enter(first), m.Enter((k1-2*j+1)*(k1-2*j+2))), m.Mul(inverses[j], inverses[k1-j+1]))
		}
		words[j] = first
		for b := range j { // top/bottom is the ratio of the binomials at b + 1 and at b, doubled
			top, overBottom := (j-b)*(2*(k1-j+b)+1), m.Mul(inverses[k1-2*j+b+1], inverses[b+1])
			words[j-b-1] = m.Mul(m.Mul(words[j-b], top), m.Mul(overBottom, minusHalfLevel))
		}
		multipliers[j], store = store[:j+1], store[j+1:]
		ring.Load(multipliers[j], words)
		ring.Scale(multipliers[j], multipliers[j], c[j])
	}
	return multipliers
}
