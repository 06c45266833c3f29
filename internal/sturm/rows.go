// Package sturm finds the coefficients c_j of a family (Section 6 of the paper) from the linear system
//
//	Σ_j c_j · (column j at D) = Factor(D) · L(χ_D, 1−k).
//
// It has a row for each fundamental |D| > 4 that the family applies to, by rising |D|: all rows within
// the Sturm bound, and on until the rank is full and there are 8 more rows than unknowns.
//
// Solver.Solve finds and proves the rational solution, in about k^4 word operations. System.SolveMod
// finds it modulo a query's primes, and Solver.Check tests the rank modulo one prime, each in about
// k³. Verify tests a stored solution. docs/internals/solver.md describes them.
package sturm

import (
	"errors"
	"fmt"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/linalg"
	"github.com/quadl/quadl/internal/num/arith"
)

// spareRows is how many more rows than unknowns a system has at least.
const spareRows = 8

// ErrUnlucky means that a ring's prime divides a pivot or a denominator: other primes will do.
var ErrUnlucky = linalg.ErrUnlucky

// A problem is one family at one weight.
type problem struct {
	k      arith.Weight
	family forms.Family
}

func (p problem) String() string { return fmt.Sprintf("k = %d, %v", p.k, p.family) }

func (p problem) unknowns() int { return p.family.Unknowns(p.k) }

func (p problem) validate() error {
	if !p.family.Exists(p.k) {
		return fault.Input("there is no family %v at k = %d", p.family, p.k)
	}
	return nil
}

// validateStored also refuses a k beyond those of the database. Only SolveMod goes further.
func (p problem) validateStored() error {
	if p.k > forms.MaxSolvedWeight && p.family.Exists(p.k) {
		return fault.Input("systems are solved for k up to %d, not for k = %d", forms.MaxSolvedWeight, p.k)
	}
	return p.validate()
}

// sturmBound is (k + 1/2)·[SL2(Z) : Γ0(M)]/12, with M = N for even k and 4N for odd k.
func (p problem) sturmBound() uint64 {
	level := p.family.Shape(p.k).N
	if p.k.Odd() {
		level *= 4
	}
	index := level
	for _, q := range [...]uint64{2, 3, 5, 7} {
		if level%q == 0 {
			index += index / q
		}
	}
	return (2*uint64(p.k) + 1) * index / 24
}

// discriminants lists the rows within the Sturm bound, and further ones up to the count.
func (p problem) discriminants(count int) []arith.Discriminant {
	sign := arith.Discriminant(1)
	if p.k.Odd() {
		sign = -1
	}
	bound := p.sturmBound()
	if p.family.HasE() && p.family.E == 0 {
		bound *= 4 // the index is |D|/4
	}
	list := make([]arith.Discriminant, 0, count)
	for d := 5 * sign; len(list) < count || d.Abs() <= bound; d += sign {
		if d.FundamentalAtTwo() && p.family.Factor(d) != 0 && d.IsFundamental() {
			list = append(list, d)
		}
	}
	return list
}

// firstRows lists the rows that are tried first, which nearly always have full rank.
func (p problem) firstRows() []arith.Discriminant { return p.discriminants(p.unknowns() + spareRows) }

// rowLimit is the number of rows at which a system still short of rank is called singular.
func (p problem) rowLimit() int { return 2*p.unknowns() + 8*spareRows }

// untilFullRank calls solve with more and more rows, for as long as it finds them singular.
func (p problem) untilFullRank(solve func(rows []arith.Discriminant) error) error {
	rows := p.firstRows()
	for more := spareRows; ; more *= 2 {
		err := solve(rows)
		if !errors.Is(err, linalg.ErrSingular) || len(rows) >= p.rowLimit() {
			return p.explain(err, len(rows))
		}
		rows = p.discriminants(min(len(rows)+more, p.rowLimit()))
	}
}

// explain turns linalg's verdict on the system into a failed check that names it.
func (p problem) explain(err error, rows int) error {
	switch {
	case errors.Is(err, linalg.ErrSingular):
		return fault.Check("the system for %v is singular with %d rows: %w", p, rows, err)
	case errors.Is(err, linalg.ErrInconsistent):
		return fault.Check("the system for %v is inconsistent: %w", p, err)
	case errors.Is(err, linalg.ErrNoConvergence):
		return fault.Check("the system for %v was not solved: %w", p, err)
	}
	return err
}
