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

// divide takes Σ c_j·S_j to L modulo p, by dividing by the formula's factor, which is 1 or 2.
func (f formula) divide(total uint64, d arith.Discriminant, p uint64) uint64 {
	if f.source != closedForm && f.family.Factor(d) == 2 {
		return arith.MulMod(total, p/2+1, p)
	}
	return total
}

func (f formula) String() string {
	return [...]string{
		stored:     "family " + f.family.String() + ", stored coefficients",
		solvedNow:  "family " + f.family.String() + ", coefficients solved on the spot",
		closedForm: "the closed form",
	}[f.source]
}

func (q query) describeFormula(f formula) {
	if f.source == stored {
		q.Explain("formula: %v from %s", f, q.db.Path())
	} else {
		q.Explain("formula: %v", f)
	}
	shape := f.shape()
	q.Explain("values of s: %d; columns: %d", shape.Terms(f.family.Index(q.d)), shape.Columns)
	if f.source == closedForm || q.k == 1 {
		q.Explain("status: proved; the proof is not refereed (docs/status.md)")
	} else {
		q.Explain("status: proved at each k where the rows have full rank, as every solve tests; the proof is not refereed (docs/status.md)")
	}
}

// A reduction is a formula in one ring.
type reduction struct {
	brackets     *forms.Brackets
	coefficients []residue.Vec
	weighted     *forms.Brackets // the brackets, weighted by the coefficients
	relations    [][]residue.Vec // only from reduceWithRelations
}

// A reducer gives a formula's coefficients in a ring, or sturm.ErrUnlucky.
type reducer func(j job.Job, ring *residue.Ring) ([]residue.Vec, error)

// reduce returns the formula modulo the given primes, or sturm.ErrUnlucky.
func (e *Engine) reduce(j job.Job, f formula, primes []uint64) (*reduction, error) {
	key := reductionKey{f, j.Kernel, primes[0], len(primes), false}
	if r := e.cache.reduction(key); r != nil {
		return r, nil
	}
	coefficientsIn, err := e.reducer(f, j.Kernel)
	if err != nil {
		return nil, err
	}
	ring := residue.NewRing(j.Kernel, primes)
	coefficients, err := coefficientsIn(j, ring)
	if err != nil {
		return nil, err
	}
	brackets, ok := forms.NewBrackets(ring, f.shape())
	if !ok {
		return nil, sturm.ErrUnlucky
	}
	r := &reduction{brackets: brackets, coefficients: coefficients, weighted: brackets.Weighted(coefficients)}
	e.cache.keep(key, r)
	return r, nil
}

// reduceWithRelations is reduce for one prime, with the formula's relations.
func (e *Engine) reduceWithRelations(j job.Job, f formula, p uint64) (*reduction, error) {
	key := reductionKey{f, j.Kernel, p, 1, true}
	if r := e.cache.reduction(key); r != nil {
		return r, nil
	}
	r, err := e.reduce(j, f, []uint64{p})
	if err != nil {
		return nil, err
	}
	relations, err := f.relations(j, r.brackets.Ring())
	if err = cmp.Or(j.Err(), err); err != nil {
		return nil, err
	}
	r = &reduction{r.brackets, r.coefficients, r.weighted, relations}
	e.cache.keep(key, r)
	return r, nil
}

func (e *Engine) reducer(f formula, kernel job.Kernel) (reducer, error) {
	return e.cache.reducer(f, func() (reducer, error) { return e.newReducer(f, kernel) })
}

func (e *Engine) newReducer(f formula, kernel job.Kernel) (reducer, error) {
	switch f.source {
	case solvedNow:
		system := sturm.NewSystem(f.k, f.family)
		return func(j job.Job, ring *residue.Ring) ([]residue.Vec, error) { return system.SolveMod(j.Context, ring) }, nil
	case closedForm:
		return func(j job.Job, ring *residue.Ring) ([]residue.Vec, error) {
			if weights, ok := forms.ClosedWeights(j, ring, f.k); ok {
				return weights, nil
			}
			return nil, cmp.Or(j.Err(), sturm.ErrUnlucky)
		}, nil
	}
	// The row is shared among callers, so it is read to the end whichever of them gives up.
	c, err := e.read(job.New(context.Background()).WithKernel(kernel), f.k, f.family)
	if err != nil {
		return nil, err
	}
	integers := residue.NewIntegers(append([]*big.Int{c.Denominator}, c.Numerators...))
	return func(_ job.Job, ring *residue.Ring) ([]residue.Vec, error) {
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
