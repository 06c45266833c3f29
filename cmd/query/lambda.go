package main

import (
	"bufio"
	"context"
	"fmt"
	"math/big"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func lambdaCommand() *cli.Command {
	return &cli.Command{
		Name:      "lambda",
		Usage:     "the Iwasawa λ-invariant of a quadratic field, or of any branch L_p(s, χ_D·ω^i)",
		ArgsUsage: "D p",
		Description: `For D < 0 it is λ_p(Q(√D)), the branch i = 1, and p may be 2. For D > 0, name a branch by
an even --twist. Either argument may be a range A..B; over a range of D the work is shared.

Examples:
  query lambda -239 3                  6
  query lambda 1 37 --twist 32         1, as 37 divides the Bernoulli number B_32
  query lambda -3 3..1000              D, p and λ for each prime
  query lambda -10^6..-3 3             the same for each fundamental D
  query lambda -10^6..-3 3 --summary   how often each λ occurs, beside the prediction`,
		Flags: branchFlags(
			textFlag("twist", "the branch `I` of χ_D·ω^I: odd for D < 0 (default: 1), even for D > 0"),
			switchFlag("summary", "print the distribution of λ over a range of D, beside that of Ellenberg, Jain and Venkatesh"),
		),
		Action: func(c *cli.Context) error {
			if c.Bool("summary") {
				return withSession(c, printSummary)
			}
			return valueAction(lambdaFunction)(c)
		},
	}
}

// lambdaTwist is the twist that was given, or 1 for an imaginary field.
func lambdaTwist(given *int64, d int64) (int64, error) {
	switch {
	case given != nil:
		return *given, nil
	case d > 0:
		return 0, fault.Input("λ for D > 0 needs an even --twist: 0 gives L_p(s, χ_D). For an imaginary field, give D < 0")
	}
	return 1, nil
}

func lambdaFunction(s *session) (*function, error) {
	given, err := s.readTwist()
	twistOf := func(a batch.Arguments) (int64, error) {
		if a.Twist != nil {
			return lambdaTwist(a.Twist, a.D)
		}
		return lambdaTwist(given, a.D)
	}
	f := &function{
		title:   "λ",
		columns: batch.Columns{Subject: batch.Discriminant(), Weight: batch.Prime(), Extra: batch.Twist()},
		layout:  s.format.Layout(notation.Key{Name: "D", Quoted: true}, notation.Key{Name: "p"}),
		inRange: func(a batch.Arguments, ofSubjects bool) bool {
			twist, err := twistOf(a)
			return (a.K != 2 || a.D < 0) && (err == nil || !ofSubjects) && s.hasBranch(a.D, int64(a.K), twist, ofSubjects)
		},
		answer: func(q question) error {
			twist, err := twistOf(q.Arguments)
			if err != nil {
				return err
			}
			lambda, err := s.evaluator.Lambda(q.ctx, q.D, int64(q.K), twist, q.opts)
			return q.print(big.NewRat(int64(lambda), 1), err)
		},
	}
	f.shared = func(r request) func(call) error {
		twist, err := lambdaTwist(given, r.subjects.First)
		switch {
		case err != nil:
			return func(call) error { return err }
		case !r.subjects.IsRange || s.options.Field || length(r.weights) > mostSharedPrimes:
			return s.refuseOnce(r, twist)
		}
		return func(c call) error { return s.printLambdas(c, r, twist, f.layout) }
	}
	return f, err
}

// A longer range of p is taken a row at a time, as it would take too long to estimate each prime.
const mostSharedPrimes = 2000

// printLambdas prints the rows of a range of D, for each prime in turn.
func (s *session) printLambdas(c call, r request, twist int64, layout *notation.Layout) error {
	heaptune.Floor(heapFloor, tableGCPercent)
	out, value := bufio.NewWriterSize(c, 1<<16), new(big.Rat)
	printPrime := func(ctx context.Context, p int64, opts quadl.Options) error {
		for row, err := range s.evaluator.Lambdas(ctx, r.subjects.First, r.subjects.Last, p, twist, opts) {
			if err == nil {
				value.Num().SetInt64(int64(row.Lambda))
				_, err = out.Write(layout.AppendRecord(out.AvailableBuffer(), value, row.D, p))
			}
			if err != nil {
				_ = out.Flush() // the rows before it are right
				return err
			}
		}
		return out.Flush()
	}
	primes := []int64{r.weights.First}
	if r.weights.IsRange {
		primes = nil
		var total job.Cost
		for p := max(r.weights.First, 3-twist&1); p <= r.weights.Last; p++ {
			if arith.IsPrime(uint64(p)) {
				primes = append(primes, p)
				total = total.Then(job.Estimate(c.ctx, func(ctx context.Context) error { return printPrime(ctx, p, s.options) }))
			}
		}
		j := c.job()
		if err := j.Admit(total); err != nil {
			return err
		}
	}
	noteOtherSign(c, r.subjects, twist)
	for _, p := range primes {
		if err := printPrime(c.ctx, p, c.opts); err != nil {
			return err
		}
	}
	return nil
}

// noteOtherSign says so if a twist passes over one side of a range.
func noteOtherSign(c call, span notation.Span, twist int64) {
	if twist&1 == 1 && span.Last >= 5 || twist&1 == 0 && span.First <= -3 {
		c.note(fmt.Sprintf("query: the twist %d fits D of one sign only: an odd --twist takes negative D, and an even one positive D", twist))
	}
}
