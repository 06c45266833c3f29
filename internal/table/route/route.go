// Package route says what a route offers to package table, which chooses among them. A route is a
// way to find the values of many D at one weight together; a piece is the span that it takes at once.
package route

import (
	"math/big"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
)

// A Name is what Explain calls a route.
type Name string

// A Plan is a route made ready for one piece. The zero value says that the route does not apply.
// Making a plan does no long work.
type Plan struct {
	Span
	job.Cost // of the values, without printing them
	Name     Name
	Details  func() string // how the values are found and checked, for Explain

	// Prepare, if not nil, fetches what the plan depends on. The caller then asks for a new plan.
	Prepare func(j job.Job) error
	// Run does the work that the values share, in the arena.
	Run func(j job.Job, arena *Arena) (Values, error)

	Grain    uint64  // the integers that one call of Values should take
	RowShare float64 // the part of the time that goes to Values and its readers
}

// Values opens a part of a piece. Several goroutines call it at once.
type Values func(j job.Job, part Span) (Reader, error)

// A Reader sets value to L(χ_D, 1−k), checked, or to a number congruent to it modulo the request's
// modulus. D is fundamental and not Exceptional.
type Reader func(d arith.Discriminant, value *big.Int) error

// Exceptional reports whether the value is beyond the routes: at D = 1, or where it is no integer.
func Exceptional(d arith.Discriminant, k arith.Weight) bool {
	return d.Abs() <= max(2*uint64(k)+1, 4) && (d == 1 || lvalue.Denominator(d, k).BitLen() > 1)
}

// CeilDiv is ⌈a/b⌉.
func CeilDiv[T int | uint64](a, b T) T { return (a + b - 1) / b }

// InBlocks calls do for consecutive ranges of at most size indices below n, on the job's threads.
func InBlocks(j job.Job, n, size int, do func(from, to int)) error {
	return j.For(CeilDiv(n, size), func(_, block int) error {
		do(block*size, min((block+1)*size, n))
		return nil
	})
}
