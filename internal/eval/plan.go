package eval

import (
	"errors"
	"fmt"
	"math"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
)

// A planner chooses among the methods for one value.
type planner[V method.Value] struct {
	Request
	output    job.Cost                             // of printing the value
	automatic func(*entry) bool                    // what Auto considers
	plan      func(*entry) (method.Plan[V], error) // a fault.ErrInput says why a method does not apply
	equal     func(a, b V) bool
}

// A candidate is a method with its plan. The zero value stands for none.
type candidate[V method.Value] struct {
	*entry
	method.Plan[V]
	secondBest bool // a faster plan did not fit in memory
}

func (c candidate[V]) way() job.Way[V] {
	return job.Way[V]{Name: "the method " + string(c.name), Seconds: c.Seconds, Run: c.Run}
}

const (
	// Once a plan is this quick, weighing the others would cost more than it could save.
	quickSeconds = 100e-6
	// Advice promises no shorter time than this, which the program takes to start.
	leastAdvisedSeconds = 0.01
)

// cheapest is the fastest of the allowed methods, or the reason why the last does not apply. A
// plan that fits in memory is preferred to any that does not.
func (p planner[V]) cheapest(allowed func(*entry) bool) (best candidate[V], err error) {
	fastest := math.Inf(1)
	for _, m := range methods {
		if !allowed(m) || best.Run != nil && best.Seconds < quickSeconds {
			continue
		}
		var plan method.Plan[V]
		plan, err = p.plan(m)
		switch {
		case errors.Is(err, fault.ErrInput):
			p.Explain("not possible: %v", err)
		case err != nil:
			return best, err
		default:
			if best.Run == nil || job.Better(plan.Cost, best.Cost) {
				best = candidate[V]{entry: m, Plan: plan}
			}
			fastest = min(fastest, plan.Seconds)
			if p.Explains() {
				p.Explain("estimate for %s: %s", m.name, job.Duration(p.Elapsed(plan.Seconds)))
			}
		}
	}
	if best.Run != nil {
		best.secondBest = best.Seconds > fastest
		return best, nil
	}
	return best, err
}

// choose returns the plan to run and, for DoubleCheck, a second one.
func (p planner[V]) choose() (first, second candidate[V], err error) {
	if p.Method == Auto {
		first, err = p.cheapest(p.automatic)
	} else {
		first, err = p.cheapest(func(m *entry) bool { return m.name == p.Method })
		if errors.Is(err, fault.ErrInput) {
			err = fmt.Errorf("%w%s", err, p.advice())
		}
	}
	if err != nil || !p.DoubleCheck {
		return first, second, err
	}
	planFor := p.plan
	p.plan = func(m *entry) (method.Plan[V], error) {
		other, err := planFor(m)
		if err == nil && other.Siegel && first.Siegel {
			err = fault.Input("the method %s would repeat the same sum", m.name)
		}
		return other, err
	}
	second, err = p.cheapest(func(m *entry) bool { return m.basis != first.basis })
	if errors.Is(err, fault.ErrInput) {
		err = fault.Input("no method independent of %s can reach this value: drop Options.DoubleCheck", first.name)
	}
	return first, second, err
}

func (p planner[V]) cost() job.Cost {
	first, second, err := p.choose()
	if err != nil {
		return job.Cost{}
	}
	return first.Then(second.Cost)
}

// advice names a method that serves where a forced one does not.
func (p planner[V]) advice() string {
	p.Job = p.Quiet()
	p.Force = false
	best, err := p.cheapest(p.automatic)
	if err != nil || p.Refusal(best.Cost) != nil {
		return ""
	}
	return fmt.Sprintf("; Options.Method %s serves, in about %s", best.name, job.Duration(max(p.Elapsed(best.Seconds), leastAdvisedSeconds)))
}

func (p planner[V]) run() (V, error) {
	var none V
	first, second, err := p.choose()
	if err != nil {
		return none, err
	}
	if err := p.Admit(first.Then(second.Cost).Plus(p.output)); err != nil {
		if errors.Is(err, fault.ErrTooLong) && (first.secondBest || second.secondBest) {
			err = job.ForMemory(err)
		}
		switch {
		case p.Err() != nil: // cancelled while it waited for memory
		case p.DoubleCheck && p.Refusal(first.Plus(p.output)) == nil:
			err = fmt.Errorf("with Options.DoubleCheck by the method %s, %w", second.name, err)
		case p.Method != Auto:
			err = fmt.Errorf("with the method %s, %w%s", p.Method, err, p.advice())
		}
		return none, err
	}
	if p.Method == Auto {
		p.Explain("method: %s, the cheapest by estimate", first.name)
	} else {
		p.Explain("method: %s, as asked", first.name)
	}
	if second.Run == nil {
		return first.Run(p.Job)
	}
	return job.DoubleCheck(p.Job, first.way(), second.way(), p.equal)
}
