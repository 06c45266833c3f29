package main

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/num/arith"
)

const defaultPrecision = 10

func padicCommand() *cli.Command {
	return &cli.Command{
		Name:      "padic",
		Usage:     "the p-adic L-value L_p(s, χ_D·ω^i), for any integer or p-integral s",
		ArgsUsage: "D p s",
		Description: `Prints a + O(p^n), which GP reads; every digit is right. ω is the Teichmüller character, and
χ_D·ω^i must be even. D, and one of p and s, may be ranges A..B.

Examples:
  query padic 8 3 1 --prec 8          5048 + O(3^8), which is 8/3·log_3(1+√2)/√8
  query padic 1 5 2 --prec 8          126104/5 + O(5^8), the 5-adic ζ(2)
  query padic -4 5 1/2 --twist 3      s may be a fraction
  query padic 1 7 -20..20             D, p, s and the value for each s but the pole
  query padic 5..1000 3 1 --prec 2    the same for each fundamental D`,
		Flags: branchFlags(
			textFlag("twist", "the branch `I` of χ_D·ω^I: even for D > 0 (default: 0), odd for D < 0 (default: 1)"),
			textFlag("prec", "print the value modulo p^`N` (default: 10)"),
		),
		Action: func(c *cli.Context) error {
			if err := needArguments(c, "D", "p", "s"); err != nil {
				return err
			}
			return withSession(c, printPadic)
		},
	}
}

// branchFlags are the flags of padic and lambda, whose results are neither rounded nor reduced.
func branchFlags(own ...cli.Flag) []cli.Flag {
	return append(own, slices.DeleteFunc(append(readingFlags(), valueFlags()...), func(flag cli.Flag) bool {
		return slices.Contains([]string{"imprimitive", "digits", "mod"}, flag.Names()[0])
	})...)
}

// readTwist is --twist, or nil.
func (s *session) readTwist() (*int64, error) {
	if !s.flags.IsSet("twist") {
		return nil, nil
	}
	twist, err := notation.ParseInteger("--twist", s.flags.String("twist"))
	return &twist, err
}

// hasBranch reports whether a range has a row for D and p: p is a prime and, if D ranges, χ_D·ω^twist
// is even.
func (s *session) hasBranch(d, p, twist int64, ofSubjects bool) bool {
	return p > 1 && arith.IsPrime(uint64(p)) && (!ofSubjects || s.hasPair(batch.Arguments{D: d, K: int(twist & 1)}, true))
}

// refuseOnce refuses a named D that no row of a range could serve, or is nil.
func (s *session) refuseOnce(r request, twist int64) func(call) error {
	d := arith.Discriminant(r.D)
	if s.options.Field && d != 0 {
		d = arith.FieldDiscriminant(r.D)
	}
	branch, _ := padic.NewBranch(3, twist) // the parity is the same for every p
	if err := branch.Validate(d); err != nil && !r.subjects.IsRange {
		return func(call) error { return err }
	}
	return nil
}

// A point is the arguments of one p-adic value.
type point struct {
	d, p, twist int64
	s           *big.Rat
}

func (x point) isPole() bool {
	return x.s.Cmp(big.NewRat(1, 1)) == 0 && padic.New(arith.FieldDiscriminant(x.d), uint64(x.p)).HasPole(big.NewInt(x.twist))
}

func printPadic(s *session) error {
	precision, err := cmdline.Int(s.flags, "prec", defaultPrecision, 1, padic.MaxDigits)
	if err != nil {
		return err
	}
	column, text, pointOf, err := s.readPoints()
	if err != nil {
		return err
	}
	return s.printValues(&function{
		title:   "L_p",
		columns: batch.Columns{Subject: batch.Discriminant(), Weight: column},
		layout:  s.format.Layout(notation.Key{Name: "D", Quoted: true}, notation.Key{Name: "p"}, notation.Key{Name: "s", Quoted: true}),
		inRange: func(a batch.Arguments, ofSubjects bool) bool {
			x := pointOf(a)
			return s.hasBranch(x.d, x.p, x.twist, ofSubjects) && !x.isPole() && padic.ValidateArgument(x.s, uint64(x.p)) == nil
		},
		shared: func(r request) func(call) error { return s.refuseOnce(r, pointOf(r.Arguments).twist) },
		answer: func(q question) error {
			x := pointOf(q.Arguments)
			value, err := s.evaluator.Padic(q.ctx, x.d, x.p, x.twist, x.s, int(precision), q.opts)
			if err == nil {
				_, err = q.Write(q.layout.AppendText(nil, value.String(), q.Subject(), strconv.FormatInt(x.p, 10), x.s.RatString()))
			}
			return err
		},
	}, s.flags.Args().Get(0), text)
}

// readPoints reads p, s and the twist. Whichever of p and s may be a range takes the place of the
// weight, and is returned with its column to be read later.
func (s *session) readPoints() (column batch.Column, text string, pointOf func(batch.Arguments) point, err error) {
	pText, sText := s.flags.Args().Get(1), s.flags.Args().Get(2)
	primes, err := readWeights(batch.Prime(), pText)
	if err != nil {
		return column, "", nil, err
	}
	fixed, sRanges := point{p: primes.First}, strings.Contains(sText, "..")
	switch column, text = batch.Prime(), pText; {
	case sRanges && primes.IsRange:
		err = fault.Input("only one of p and s may be a range")
	case sRanges:
		column, text = batch.Column{Name: "s", Parse: func(end string, into *batch.Arguments) error {
			n, err := notation.ParseInteger("s", end)
			into.K = int(n)
			return err
		}}, sText
	default:
		fixed.s, err = parseRational(sText)
	}
	if err == nil && !primes.IsRange { // a range of D or s would pass over a p that does not serve
		_, err = padic.NewBranch(fixed.p, 0)
		if err == nil && !sRanges {
			err = padic.ValidateArgument(fixed.s, uint64(fixed.p))
		}
	}
	given, twistErr := s.readTwist()
	return column, text, func(a batch.Arguments) point {
		x := fixed
		if x.d = a.D; sRanges {
			x.s = big.NewRat(int64(a.K), 1)
		} else {
			x.p = int64(a.K)
		}
		if given != nil {
			x.twist = *given
		} else if a.D < 0 {
			x.twist = 1
		}
		return x
	}, cmp.Or(err, twistErr)
}

// oneFactor matches what may stand beside a fraction bar: 1+3/2 must not be read as (1+3)/2.
const oneFactor = `\s*[+-]?(\d+|\([^()]*\))(\^\d+)?\s*`

// parseRational reads s: an integer, or a quotient of two.
func parseRational(text string) (*big.Rat, error) {
	top, bottom, isQuotient := strings.Cut(text, "/")
	if !isQuotient {
		bottom = "1"
	}
	numerator, err := notation.ParseInt(top)
	denominator, bottomErr := notation.ParseInt(bottom)
	switch err = cmp.Or(err, bottomErr); {
	case err != nil:
		return nil, fmt.Errorf("s must be an integer or a fraction such as -1/2: %w", err)
	case isQuotient && !regexp.MustCompile(`^`+oneFactor+`/`+oneFactor+`$`).MatchString(notation.FoldSymbols(text)):
		return nil, fault.Input("s: %s is not one fraction: write it as one, such as -1/2 or (3^5+1)/2", notation.Quote(text))
	case denominator.Sign() == 0:
		return nil, fault.Input("s: %s divides by 0", notation.Quote(text))
	}
	return new(big.Rat).SetFrac(numerator, denominator), nil
}
