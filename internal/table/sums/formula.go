package sums

import (
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/method/brackets"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/sturm"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
)

// A Formula is the family that serves every D at one weight. It makes the plans of that weight.
type Formula struct {
	summation
	request value.Request
	family  forms.Family

	coefficients *forms.Coefficients // nil until a plan is prepared
	numerators   *residue.Integers
}

// New returns the formula of weight k, whose plans keep within the limits.
func New(request value.Request, k arith.Weight, limits Limits) *Formula {
	f := &Formula{request: request, family: forms.BaseFamily(k)}
	f.summation = summation{kernel: request.Kernel, limits: limits, k: k, folds: fundamentalFolds[k&1], primeCount: f.primesFor}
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

// scaled lists scale·c_j modulo the ring's prime.
func (f *Formula) scaled(ring residue.Uniform, scale uint64) []residue.Vec {
	c, p := residue.MakeVecs(f.shape.Columns), ring.Moduli()[0]
	ring.Reduce(c, f.numerators)
	inverse, _ := arith.InvMod(f.denominator(p), p)
	ring.Scale(c, c, ring.Uint(arith.MulMod(scale, inverse, p)))
	return c
}

// primesFor is the number of moduli for |D| ≤ high: enough to hold a signed value, and a spare one.
func (f *Formula) primesFor(high uint64) int {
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

// ByAdditions plans the head of a span.
func (f *Formula) ByAdditions(rest route.Span) route.Plan { return f.plan(f.byAdditions, rest) }

// ByTransforms plans the head of a span.
func (f *Formula) ByTransforms(rest route.Span) route.Plan { return f.plan(f.byTransforms, rest) }

func (f *Formula) plan(layOut func(route.Span) (layout, bool), rest route.Span) route.Plan {
	if !f.exists() {
		return route.Plan{}
	}
	l, ok := layOut(rest)
	if !ok {
		return route.Plan{}
	}
	plan := route.Plan{
		Span: l.Span, Name: l.name(),
		Details: func() string { return f.details(l) },
		Run:     func(j job.Job, arena *route.Arena) (route.Values, error) { return f.run(j, l, arena) },
		Cost:    job.Cost{Seconds: l.seconds() + l.rowSeconds(), Bytes: l.bytes()},
		Grain:   min(uint64(3*taskWords/l.primes), l.Width()/uint64(4*f.request.Threads)+1),
	}
	plan.RowShare = l.rowSeconds() / plan.Seconds
	if l.alone != 0 {
		if _, sample := l.Census(); sample != 0 {
			spots, _ := l.spots()
			each := f.request.Cost(sample, l.k)
			plan.Cost = plan.Plus(job.Cost{Seconds: float64(spots) * each.Seconds, Bytes: each.Bytes})
		}
	}
	if f.coefficients == nil {
		plan.Prepare, plan.Cost = f.load, plan.Plus(sturm.Estimate(l.k, f.family).On(f.request.Kernel))
	}
	return plan
}

func (f *Formula) details(l layout) string {
	if l.alone != 0 {
		spots, _ := l.spots()
		return fmt.Sprintf("the family %v, modulo %d alone; %d values are checked in full", f.family, l.alone, spots)
	}
	return fmt.Sprintf("the family %v, modulo %d primes; each value is checked by a spare prime and an Euler product", f.family, l.primes)
}
