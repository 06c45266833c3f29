package quadl

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/value"
)

// variants is a set of the options that change which number is meant.
type variants int

const (
	field variants = 1 << iota
	imprimitive
	primitive
	bernoulli
)

// request refuses a variant that the call would otherwise ignore.
func (e *Evaluator) request(ctx context.Context, o Options, name string, allowed variants) (value.Request, error) {
	names := [...]string{"Field", "Imprimitive", "Primitive", "Bernoulli"}
	for i, set := range [...]bool{o.Field, o.Imprimitive, o.Primitive, o.Bernoulli} {
		if set && allowed&(1<<i) == 0 {
			return value.Request{}, fault.Input("the option %s does not apply to %s", names[i], name)
		}
	}
	r, err := o.resolve(ctx)
	r.Evaluator = e.eval
	return r, cmp.Or(err, ctx.Err())
}

// run is the one way from a method of the Evaluator to the engine. It checks the options, and runs the
// request within the memory that all calls share. See job.Share: the request may be made again.
func (e *Evaluator) run(ctx context.Context, o Options, name string, allowed variants, do func(value.Request) error) error {
	r, err := e.request(ctx, o, name, allowed)
	if err != nil {
		return err
	}
	if o.Kernel != "" {
		defer bigmath.Hold(r.Kernel)()
	}
	if o.GRH {
		r.Explain("status: with Options.GRH, any class number behind this result may assume the generalized Riemann hypothesis")
	}
	return r.Share(func(j job.Job) error {
		r.Job = j
		return do(r)
	})
}

// compute is run for a call with one result.
func compute[T any](ctx context.Context, e *Evaluator, o Options, name string, allowed variants, do func(value.Request) (T, error)) (result T, err error) {
	err = e.run(ctx, o, name, allowed, func(r value.Request) (err error) {
		result, err = do(r)
		return err
	})
	return result, err
}

var errLoopEnded = errors.New("the loop has ended")

// iterate is run for a call that yields rows, and then its error if it has one. The request hands each
// row to give, which fails once the caller's loop has ended.
func iterate[T any](ctx context.Context, e *Evaluator, o Options, name string, allowed variants, do func(r value.Request, give func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		err := e.run(ctx, o, name, allowed, func(r value.Request) error {
			return do(r, func(row T) error {
				return r.Deliver(func() error {
					if !yield(row, nil) {
						return errLoopEnded
					}
					return nil
				})
			})
		})
		if err != nil && !errors.Is(err, errLoopEnded) {
			var none T
			yield(none, err)
		}
	}
}
