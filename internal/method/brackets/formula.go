package brackets

import (
	"cmp"
	"context"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
)

// A source says where a formula's coefficients come from.
type source int

const (
	stored     source = iota
	solvedNow         // modulo each prime
	closedForm        // likewise; the family is N = 4 or T, with more columns
)

// A formula is factor·L = Σ c_j·S_j at one weight.
type formula struct {
	k      arith.Weight
	family forms.Family
	source source
	bytes  int64 // of a stored row
}

func (f formula) shape() forms.Shape {
	if f.source == closedForm {
		return forms.ClosedShape(f.k)
	}
	return f.family.Shape(f.k)
}

func (f formula) factor(d arith.Discriminant) int {
	if f.source == closedForm {
		return 1
	}
	return f.family.Factor(d)
}

func (f formula) String() string {
	return [...]string{
		stored:     "family " + f.family.String() + ", stored coefficients",
		solvedNow:  "family " + f.family.String() + ", coefficients solved on the spot",
		closedForm: "the closed form",
	}[f.source]
}

// A reduction is a formula in one ring.
type reduction struct {
	brackets     *forms.Brackets
	coefficients []residue.Vec
}

// A reducer gives a formula's coefficients in a ring, or sturm.ErrUnlucky.
type reducer func(ctx context.Context, ring *residue.Ring) ([]residue.Vec, error)

// A ringKey names a ring of consecutive primes of residue.Primes, or of one given modulus.
type ringKey struct {
	kernel job.Kernel
	first  uint64
	lanes  int
}

// reduce returns the formula modulo the given primes, or sturm.ErrUnlucky.
func (e *Engine) reduce(ctx context.Context, f formula, kernel job.Kernel, primes []uint64) (*reduction, error) {
	key := reductionKey{f, ringKey{kernel, primes[0], len(primes)}}
	if r := e.cache.reduction(key); r != nil {
		return r, nil
	}
	coefficientsIn, err := e.reducer(f, kernel)
	if err != nil {
		return nil, err
	}
	ring := residue.NewRing(kernel, primes)
	coefficients, err := coefficientsIn(ctx, ring)
	if err != nil {
		return nil, err
	}
	brackets, ok := forms.NewBrackets(ring, f.shape())
	if !ok {
		return nil, sturm.ErrUnlucky
	}
	r := &reduction{brackets, coefficients}
	e.cache.keep(key, r)
	return r, nil
}

func (e *Engine) reducer(f formula, kernel job.Kernel) (reducer, error) {
	return e.cache.reducer(f, func() (reducer, error) { return e.newReducer(f, kernel) })
}

func (e *Engine) newReducer(f formula, kernel job.Kernel) (reducer, error) {
	switch f.source {
	case solvedNow:
		return sturm.NewSystem(f.k, f.family).SolveMod, nil
	case closedForm:
		return func(ctx context.Context, ring *residue.Ring) ([]residue.Vec, error) {
			if weights, ok := forms.ClosedWeights(ctx, ring, f.k); ok {
				return weights, nil
			}
			return nil, cmp.Or(ctx.Err(), sturm.ErrUnlucky)
		}, nil
	}
	// The row is shared among callers, so it is read to the end whichever of them gives up.
	c, err := e.read(job.New(context.Background()).WithKernel(kernel), f.k, f.family)
	if err != nil {
		return nil, err
	}
	integers := residue.NewIntegers(append([]*big.Int{c.Denominator}, c.Numerators...))
	return func(_ context.Context, ring *residue.Ring) ([]residue.Vec, error) {
		values := residue.MakeVecs(integers.Len())
		ring.Reduce(values, integers)
		inverse, ok := ring.Invert(values[0])
		if !ok {
			return nil, sturm.ErrUnlucky
		}
		ring.Scale(values, values, inverse)
		return values[1:], nil
	}, nil
}
