package quadl

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/quadl/quadl/internal/app/iwasawa"
	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/value"
)

// PadicNumber is Value + O(P^Precision). Value is the least such rational ≥ 0 whose denominator is a
// power of P.
type PadicNumber struct {
	Value     *big.Rat
	P         int64
	Precision int
}

// String writes the number as PARI/GP reads it, such as "5048 + O(3^8)".
func (x PadicNumber) String() string {
	return fmt.Sprintf("%s + O(%d^%d)", x.Value.RatString(), x.P, x.Precision)
}

// Padic returns the p-adic L-value L_p(s, χ_D ω^twist) modulo p^precision, where ω is the Teichmüller
// character. The character must be even, so the twist is even for D > 0 and odd for D < 0. The
// denominator of s must be prime to p, and the precision is at most 10^4.
//
// [Options.DoubleCheck] compares the defining sum with interpolation, or with a series in Bernoulli numbers.
func (e *Evaluator) Padic(ctx context.Context, d, p, twist int64, s *big.Rat, precision int, opts Options) (PadicNumber, error) {
	return compute(ctx, e, opts, "Padic", field, func(r value.Request) (PadicNumber, error) {
		discriminant, branch, err := branchAt(r, opts, d, p, twist)
		if err != nil {
			return PadicNumber{}, err
		}
		if s == nil {
			return PadicNumber{}, fault.Input("s must not be nil")
		}
		result, err := padic.Value(r.Request, discriminant, branch, s, precision)
		if err != nil {
			return PadicNumber{}, err
		}
		return PadicNumber{Value: result, P: p, Precision: precision}, nil
	})
}

// Lambda returns the λ-invariant of L_p(s, χ_D ω^twist), or 0 if that has a pole. For D < 0 and the
// twist 1 it is Iwasawa's λ_p of the field Q(√D), and there p may be 2.
func (e *Evaluator) Lambda(ctx context.Context, d, p, twist int64, opts Options) (int, error) {
	return compute(ctx, e, opts, "Lambda", field, func(r value.Request) (int, error) {
		discriminant, branch, err := branchAt(r, opts, d, p, twist)
		if err != nil {
			return 0, err
		}
		return iwasawa.Lambda(r.Request, discriminant, branch)
	})
}

// LambdaRow is [Evaluator.Lambda] at one D of a range.
type LambdaRow struct {
	D      int64
	Lambda int
}

// Lambdas yields λ for the fundamental discriminants in a range, rising, with both ends included:
// the negative ones for an odd twist, and the positive ones for an even twist. It shares the work as
// [Evaluator.Table] does. An error is the last thing yielded, with an empty row.
func (e *Evaluator) Lambdas(ctx context.Context, from, to, p, twist int64, opts Options) iter.Seq2[LambdaRow, error] {
	return iterate(ctx, e, opts, "Lambdas", 0, func(r value.Request, give func(LambdaRow) error) error {
		branch, err := newBranch(opts, p, twist)
		if err != nil {
			return err
		}
		return iwasawa.Run(r.Request, lambdaRange(from, to, branch), func(d arith.Discriminant, lambda int) error {
			return give(LambdaRow{int64(d), lambda})
		})
	})
}

// LambdaCount is the discriminants of a range that have one λ.
type LambdaCount struct {
	Lambda int
	// Count is how many they are, and Split how many of them have the trivial zero at s = 0. For the
	// twist 1, those are the fields in which p splits.
	Count, Split int64
	// Predicted is the Count that the heuristic of Ellenberg, Jain and Venkatesh expects, or 0 for p = 2.
	Predicted float64
	// First is the one nearest to 0, or 0 if there is none.
	First int64
}

// LambdaSummary returns the distribution of what [Evaluator.Lambdas] yields, for each λ from 0 to the
// largest. For p = 2 it lists only the λ that occur.
func (e *Evaluator) LambdaSummary(ctx context.Context, from, to, p, twist int64, opts Options) ([]LambdaCount, error) {
	return compute(ctx, e, opts, "LambdaSummary", 0, func(r value.Request) ([]LambdaCount, error) {
		branch, err := newBranch(opts, p, twist)
		if err != nil {
			return nil, err
		}
		counts, err := iwasawa.Summary(r.Request, lambdaRange(from, to, branch))
		var summary []LambdaCount
		for _, c := range counts {
			summary = append(summary, LambdaCount{Lambda: c.Lambda, Count: c.Count, Split: c.Split, Predicted: c.Predicted, First: int64(c.First)})
		}
		return summary, err
	})
}

func lambdaRange(from, to int64, branch padic.Branch) iwasawa.Range {
	return iwasawa.Range{From: arith.Discriminant(from), To: arith.Discriminant(to), Branch: branch}
}

// newBranch reads the arguments that every p-adic call has.
func newBranch(opts Options, p, twist int64) (padic.Branch, error) {
	if opts.Mod != nil || opts.Digits != 0 {
		return padic.Branch{}, fault.Input("Options.Mod and Options.Digits do not apply to a p-adic value or a λ-invariant")
	}
	return padic.NewBranch(p, twist)
}

// branchAt is newBranch for one D.
func branchAt(r value.Request, opts Options, d, p, twist int64) (arith.Discriminant, padic.Branch, error) {
	branch, err := newBranch(opts, p, twist)
	discriminant := arith.Discriminant(d)
	if err == nil && opts.Field {
		discriminant, err = r.FieldDiscriminant(d)
	}
	return discriminant, branch, err
}
