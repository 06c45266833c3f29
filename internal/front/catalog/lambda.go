package catalog

import (
	"bufio"
	"cmp"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/result"
)

// Lambda is the λ-invariant.
var Lambda = &Function{
	Name: "lambda", Title: "λ",
	Usage: "the Iwasawa λ-invariant of a quadratic field, or of any branch L_p(s, χ_D·ω^i)",
	Help: `For D < 0 it is λ_p(Q(√D)), the branch i = 1, and p may be 2. For D > 0, name a branch by
an even --twist. Either argument may be a range A..B; over a range of D the work is shared.

Examples:
  query lambda -239 3                  6
  query lambda 1 37 --twist 32         1, as 37 divides the Bernoulli number B_32
  query lambda -3 3..1000              D, p and λ for each prime
  query lambda -10^6..-3 3             the same for each fundamental D
  query lambda -10^6..-3 3 --summary   how often each λ occurs, beside the prediction`,
	Parameters: []Parameter{discriminant, prime, lambdaTwist},
	Options:    fromLValues(field),
	Returns:    result.Count(0),
	Value: func(c Call, a Arguments) (result.Result, error) {
		lambda, err := c.Evaluator.Lambda(c.Ctx, a[0].N, a[1].N, a[2].N, c.Options)
		return result.Count(lambda), err
	},
	HasRow: func(s Settings, a Arguments) bool {
		d, p, twist := a[0], a[1], a[2]
		return hasBranch(s, d, p, twist) && (p.N != 2 || d.N < 0 || !p.FromRange && !d.FromRange)
	},
	Rows:  branchRows,
	Table: lambdaTable,
}

var lambdaSummary = &Function{
	Name: "lambda_summary", Title: "λ", VariantOf: Lambda, Switches: []string{"summary"},
	Usage:      "print the distribution of λ over a range of D, beside that of Ellenberg, Jain and Venkatesh",
	Parameters: []Parameter{whole(discriminant), prime, lambdaTwist},
	Options:    fromLValues(),
	Returns:    result.LambdaSummary{},
	Value: func(c Call, a Arguments) (result.Result, error) {
		d, p, twist := a[0], a[1].N, a[2].N
		c.beforeTable()
		noteOtherSign(c, a)
		counts, err := c.Evaluator.LambdaSummary(c.Ctx, d.N, d.Last, p, twist, c.Options)
		return result.LambdaSummary{Counts: counts, Predicted: p != 2}, err
	},
}

var lambdaTwist = Parameter{
	Name: "twist", Type: integer, Shown: Never, Flag: "the branch `I` of χ_D·ω^I: odd for D < 0 (default: 1), even for D > 0",
	Default: defaultLambdaTwist,
}

// defaultLambdaTwist is the twist of an imaginary field, or of a range that starts with some.
func defaultLambdaTwist(a Arguments) (int64, error) {
	if a[0].N > 0 {
		return 0, fault.Input("λ for D > 0 needs an even Options.Twist: 0 gives L_p(s, χ_D). For an imaginary field, give D < 0")
	}
	return 1, nil
}

// Beyond so many p, the rows themselves keep the threads busier than a table for each p does.
const mostTabledPrimes = 2000

// lambdaTable writes the table of a range of D, for each prime in turn.
func lambdaTable(c Call, a Arguments) (bool, error) {
	if !a[0].IsRange {
		return false, nil
	}
	if !a[2].Given {
		twist, err := defaultLambdaTwist(a)
		if err != nil {
			return true, err
		}
		a = append(a[:2:2], notation.IntegerArgument(twist))
	}
	if c.Field || a[1].IsRange && length(a[1]) > mostTabledPrimes {
		return false, nil
	}
	c.beforeTable()
	if !a[1].IsRange {
		noteOtherSign(c, a)
		return true, writeLambdas(c, a)
	}
	primes := grid{request: a, axes: []int{1}, hasRow: func(a Arguments) bool { return isPrime(a[1]) && (a[1].N > 2 || a[2].N&1 == 1) }}
	if err := primes.admit(&c, writeLambdas); err != nil {
		return true, err
	}
	noteOtherSign(c, a)
	for _, row := range primes.rows() {
		if err := writeLambdas(c, row); err != nil {
			return true, err
		}
	}
	return true, nil
}

// writeLambdas writes the rows of a range of D at one prime.
func writeLambdas(c Call, a Arguments) error {
	d, p, twist := a[0], a[1].N, a[2].N
	out, value := bufio.NewWriterSize(c.Out, 1<<16), new(big.Rat)
	const longestRow = 100
	for row, err := range c.Evaluator.Lambdas(c.Ctx, d.N, d.Last, p, twist, c.Options) {
		if err == nil && out.Available() < longestRow { // a write must hold whole rows
			err = out.Flush()
		}
		if err != nil {
			return cmp.Or(err, out.Flush()) // the rows before it are right
		}
		value.Num().SetInt64(int64(row.Lambda))
		_, _ = out.Write(c.Encoder.Append(out.AvailableBuffer(), row.D, p, value)) // it fits, and so cannot fail
	}
	return out.Flush()
}

// noteOtherSign says so if the twist passes over one side of a range of D.
func noteOtherSign(c Call, a Arguments) {
	d, twist := a[0], a[2].N
	if twist&1 == 1 && d.Last >= 5 || twist&1 == 0 && d.N <= -3 {
		c.Note(fmt.Sprintf("the twist %d fits D of one sign only: an odd twist takes negative D, and an even one positive D", twist))
	}
}
