package cusp

import (
	"cmp"
	"math/big"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/decimal"
	"github.com/quadl/quadl/internal/value"
)

// A View is a kind of result that is made from e(n).
type View[T any] struct {
	rows selection
	// plan refuses what the view cannot give. The integers of e(n) have at most so many bits.
	plan func(r value.Request, s *space, bits float64) (viewPlan[T], error)
}

// A viewPlan is a view made ready for one request.
type viewPlan[T any] struct {
	viewCost
	// open does the work that all rows share. Each call of newConverter serves one goroutine.
	open func(j job.Job) (newConverter func() converter[T], err error)
}

// A converter makes the result at n. That is valid until its next call.
type converter[T any] func(n uint64, e row) (T, error)

// validate refuses the options that no result of this package takes.
func validate(r value.Request) error {
	switch {
	case r.Level != nil:
		return fault.Input("Options.Level does not apply to cusp forms")
	case r.Method != eval.Auto && r.Method != eval.Brackets:
		return fault.Input("cusp forms come only from the method brackets: drop Options.Method %s", r.Method)
	}
	return nil
}

func refuseDigits(r value.Request, result string) error {
	if r.Digits != 0 {
		return fault.Input("Options.Digits does not apply to %s", result)
	}
	return nil
}

func refuseModulus(r value.Request, result string) error {
	if r.Modulus != nil {
		return fault.Input("Options.Mod does not apply to %s", result)
	}
	return nil
}

// Basis is the integers e_1(n), …, e_d(n), or their residues.
func Basis() View[[]*big.Int] {
	return View[row]{every, func(r value.Request, s *space, bits float64) (viewPlan[row], error) {
		newConverter := func() converter[row] {
			result, finisher := newRow(s.dim), r.NewFinisher(s.k)
			return func(_ uint64, e row) (row, error) {
				for i, x := range e {
					finisher.Apply(result[i].Set(x))
				}
				return result, nil
			}
		}
		open := func(job.Job) (func() converter[row], error) { return newConverter, nil }
		return viewPlan[row]{s.basisCost(r, bits), open}, refuseDigits(r, "the integer basis")
	}}
}

// Exact is c(n) as a polynomial in a: its d coefficients by rising degree, or their residues.
func Exact() View[[]*big.Rat] {
	return View[[]*big.Rat]{every, func(r value.Request, s *space, bits float64) (viewPlan[[]*big.Rat], error) {
		open := func(j job.Job) (func() converter[[]*big.Rat], error) {
			f, err := s.form(j)
			if err == nil && r.Modulus != nil {
				f, err = f.modulo(r.Modulus)
			}
			return func() converter[[]*big.Rat] { return f.converter(r.NewFinisher(s.k)) }, err
		}
		return viewPlan[[]*big.Rat]{s.exactCost(r, bits), open}, refuseDigits(r, "the exact coefficient, which is a polynomial in a")
	}}
}

// modulo is the eigenform with integers in the place of its fractions, which have the same residues.
func (f *eigenform) modulo(modulus *big.Int) (*eigenform, error) {
	inverse := new(big.Int).ModInverse(f.denominator, modulus)
	if inverse == nil {
		return nil, fault.Input("the eigenform has denominators that are not prime to Options.Mod: take another modulus, or ask for the integer basis")
	}
	reduced := &eigenform{denominator: big.NewInt(1)}
	for _, numerators := range f.numerators {
		residues := newRow(len(numerators))
		for i, x := range residues {
			x.Mod(x.Mul(numerators[i], inverse), modulus)
		}
		reduced.numerators = append(reduced.numerators, residues)
	}
	return reduced, nil
}

func (f *eigenform) converter(finisher *value.Finisher) converter[[]*big.Rat] {
	result, numerators, scratch := make([]*big.Rat, len(f.numerators)), make(row, len(f.numerators)), new(big.Int)
	for i := range result {
		result[i] = new(big.Rat).SetInt64(1) // so that Denom, like Num, is a reference into the Rat
		numerators[i] = result[i].Num()
	}
	integral := f.denominator.BitLen() == 1
	return func(_ uint64, e row) ([]*big.Rat, error) {
		setTimes(numerators, e, f.numerators, scratch)
		for i, x := range numerators {
			if integral {
				finisher.Apply(x)
				continue
			}
			common := scratch.GCD(nil, nil, x, f.denominator)
			x.Quo(x, common)
			result[i].Denom().Quo(f.denominator, common)
		}
		return result, nil
	}
}

// Real is c(n) in an embedding, correctly rounded. The embeddings count from 1, by rising a.
func Real(embedding int) View[decimal.Decimal] { return rounded(every, embeddingKey{index: embedding}) }

// Central is L(f × χ_D, k) in an embedding, correctly rounded. Its argument is D, not n.
func Central(embedding int) View[decimal.Decimal] {
	return rounded(fundamental, embeddingKey{index: embedding, central: true})
}

func rounded(rows selection, key embeddingKey) View[decimal.Decimal] {
	return View[decimal.Decimal]{rows, func(r value.Request, s *space, bits float64) (plan viewPlan[decimal.Decimal], err error) {
		key := key
		key.digits, key.guard, key.doubleCheck = cmp.Or(r.Digits, decimal.DefaultDigits), firstGuard, key.central && r.DoubleCheck
		if key.digits > decimal.MaxDigits {
			return plan, fault.Input("Options.Digits is beyond the limit of %d", decimal.MaxDigits)
		}
		if err := cmp.Or(refuseModulus(r, "a real number"), s.validateEmbedding(key.index)); err != nil {
			return plan, err
		}
		plan.viewCost = s.roundedCost(r.Job, key, bits)
		plan.open = func(j job.Job) (func() converter[decimal.Decimal], error) {
			m, err := s.embed(j, key)
			convert := func(n uint64, e row) (decimal.Decimal, error) { return s.round(j, m, n, e) }
			return func() converter[decimal.Decimal] { return convert }, err
		}
		return plan, nil
	}}
}

// round is c(n) or the central value. A rational c(n) may be 0 or a tie, which no disc could decide.
func (s *space) round(j job.Job, m *embedding, n uint64, e row) (result decimal.Decimal, err error) {
	if rational(e) && (!m.central || e[0].Sign() == 0) {
		return decimal.FromFraction(e[0], big.NewInt(1), m.digits), nil
	}
	err = s.refining(j, m, func(m *embedding) (decided bool) {
		if m.central {
			result, decided = m.rounder.Round(j, s.centralValue(m, n, e))
		} else {
			result, decided = m.rounder.Round(j, m.coefficient(e))
		}
		return decided
	})
	return result, err
}
