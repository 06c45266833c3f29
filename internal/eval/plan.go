package eval

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/quadl/quadl/internal/cli/progress"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/cyclo"
)

// A result is the value of a quadratic character, or of any.
type result interface{ *big.Rat | cyclo.Element }

// A plan is one method made ready for one request.
type plan[V result] struct {
	method  Method
	seconds float64 // estimated, on one thread
	siegel  bool    // it is Σ σ_{k−1}((D−s²)/4) alone, which three methods share at k = 2 and 4
	run     func(ctx context.Context, progress func(float64)) (V, error)
}

// A planner chooses among the plans for one request.
type planner[V result] struct {
	Options
	automatic []Method                      // what Auto tries
	plan      func(Method) (plan[V], error) // a fault.ErrInput says why a method does not apply
	equal     func(a, b V) bool
}

// cheapest is the fastest plan among the methods, or the reason why the last does not apply.
func (p planner[V]) cheapest(methods []Method) (best plan[V], err error) {
	for _, method := range methods {
		var next plan[V]
		switch next, err = p.plan(method); {
		case errors.Is(err, fault.ErrInput):
			p.explain("not possible: %v", err)
		case err != nil:
			return best, err
		default:
			if next.method = method; best.run == nil || next.seconds < best.seconds {
				best = next
			}
			if p.Explain != nil {
				p.explain("estimate for %s: %s", method, p.duration(next.seconds))
			}
		}
	}
	if best.run != nil {
		return best, nil
	}
	return best, err
}

func (o Options) duration(seconds float64) string {
	if seconds = o.elapsed(seconds); seconds < 1 {
		return fmt.Sprintf("%.3g ms", 1000*seconds)
	}
	return progress.Duration(seconds)
}

// independentOf lists the methods that share no formula with the given one.
func independentOf(first Method) (methods []Method) {
	isBracketSum := func(m Method) bool { return m == Brackets || m == Closed }
	for _, m := range append(Methods()[1:], reducedForms) {
		if m != first && (!isBracketSum(m) || !isBracketSum(first)) {
			methods = append(methods, m)
		}
	}
	return methods
}

// choose returns the plan to run and, for DoubleCheck, a second one.
func (p planner[V]) choose() (first, second plan[V], err error) {
	if p.Method == Auto {
		first, err = p.cheapest(p.automatic)
	} else if first, err = p.cheapest([]Method{p.Method}); errors.Is(err, fault.ErrInput) {
		err = fmt.Errorf("%w%s", err, p.advice())
	}
	if err == nil && p.DoubleCheck {
		planFor := p.plan
		p.plan = func(method Method) (plan[V], error) {
			other, err := planFor(method)
			if err == nil && other.siegel && first.siegel {
				err = fault.Input("the method %s would repeat the same sum", method)
			}
			return other, err
		}
		if second, err = p.cheapest(independentOf(first.method)); errors.Is(err, fault.ErrInput) {
			err = fault.Input("no method independent of %s can reach this value: drop --double-check", first.method)
		}
	}
	return first, second, err
}

// advice names a method that serves where a forced one does not.
func (p planner[V]) advice() string {
	p.Explain = nil
	best, err := p.cheapest(p.automatic)
	if err != nil || Refuse(best.seconds, Options{Threads: p.Threads}) != nil {
		return ""
	}
	if best.method == reducedForms {
		best.method = Auto
	}
	return fmt.Sprintf("; --method %s serves, in about %s", best.method, progress.Duration(max(p.elapsed(best.seconds), 0.01)))
}

func (p planner[V]) run(ctx context.Context) (value V, err error) {
	var none V
	first, second, err := p.choose()
	if err != nil {
		return none, err
	}
	if err := Refuse(first.seconds, p.Options); err != nil {
		if p.Method != Auto {
			err = fmt.Errorf("with the method %s, %w%s", p.Method, err, p.advice())
		}
		return none, err
	}
	if err := Refuse(first.seconds+second.seconds, p.Options); err != nil {
		return none, fmt.Errorf("with --double-check by the method %s, %w", second.method, err)
	}
	if p.Method == Auto {
		p.explain("method: %s, the cheapest by estimate", first.method)
	} else {
		p.explain("method: %s, as asked", first.method)
	}
	share := 1.0
	if second.seconds > 0 {
		share = first.seconds / (first.seconds + second.seconds)
	}
	if value, err = first.run(ctx, stage(p.Progress, 0, share)); err != nil || second.run == nil {
		return value, err
	}
	p.explain("double check: by the method %s", second.method)
	again, err := second.run(ctx, stage(p.Progress, share, 1))
	if err != nil {
		return none, err
	}
	if !p.equal(value, again) {
		return none, fault.Check("the methods %s and %s give different values; please report this", first.method, second.method)
	}
	p.explain("double check: the two values are equal")
	return value, nil
}
