package serve

import (
	"strconv"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
)

const defaultPrecision = 10

// lambdaTwist is 1 by default if every D up to the given one is negative.
func (a *arguments) lambdaTwist(largest int64) int64 {
	if largest > 0 && !given(a.raw("twist")) {
		a.fail(fault.Input("a positive D needs a twist, which is even: the i of L_p(s, χ_D ω^i)"))
	}
	return a.integerOr("twist", 1)
}

func lambda(a *arguments) (value, error) {
	d, p := a.discriminant("D"), a.integer("p")
	twist := a.lambdaTwist(d)
	if a.err != nil {
		return nil, a.err
	}
	n, err := a.evaluator.Lambda(a.ctx, d, p, twist, a.opts)
	return small(n), err
}

func lambdas(a *arguments) (value, error) {
	from, to, p := a.discriminant("from"), a.discriminant("to"), a.integer("p")
	twist := a.lambdaTwist(to)
	if a.err != nil {
		return nil, a.err
	}
	return stream(a.call, a.evaluator.Lambdas(a.ctx, from, to, p, twist, a.opts), func(row quadl.LambdaRow) value {
		return list(large(row.D), small(row.Lambda))
	})
}

func lambdaSummary(a *arguments) (value, error) {
	from, to, p := a.discriminant("from"), a.discriminant("to"), a.integer("p")
	twist := a.lambdaTwist(to)
	if a.err != nil {
		return nil, a.err
	}
	counts, err := a.evaluator.LambdaSummary(a.ctx, from, to, p, twist, a.opts)
	return listOf(len(counts), func(i int) value {
		c, first := counts[i], null
		if c.Count > 0 {
			first = large(c.First)
		}
		return object(member{"lambda", small(c.Lambda)}, member{"count", small(c.Count)}, member{"split", small(c.Split)},
			member{"predicted", strconv.AppendFloat(nil, c.Predicted, 'g', -1, 64)}, member{"first", first})
	}), err
}

func padic(a *arguments) (value, error) {
	d, p, s := a.discriminant("D"), a.integer("p"), a.rational("s")
	var even int64 // the least twist that makes the character even
	if d < 0 {
		even = 1
	}
	twist, precision := a.integerOr("twist", even), a.integerOr("prec", defaultPrecision)
	if a.err != nil {
		return nil, a.err
	}
	x, err := a.evaluator.Padic(a.ctx, d, p, twist, s, int(precision), a.opts)
	if err != nil {
		return nil, err
	}
	return object(member{"value", rational(x.Value)}, member{"p", large(x.P)}, member{"prec", small(x.Precision)}), nil
}
