package realvalue

import (
	"cmp"
	"slices"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
)

// plan makes the batch of the s from first to last, with its double check if one is asked for.
func (q query) plan(first, last int) (b batch, err error) {
	b, negative := batch{from: first, to: last}, last <= 0
	for _, o := range q.orbits {
		t := &task{orbit: o}
		for s := first; s <= last; s++ {
			if q.needs(o, s) {
				t.wants = append(t.wants, &want{k: weightOf(s), bits: q.bitsAt(o, s)})
			}
		}
		if negative {
			slices.Reverse(t.wants)
		}
		b.tasks = append(b.tasks, t)
	}
	b.step, err = q.planTasks(b.tasks, negative, q.Method == eval.Auto || q.Method == eval.Bernoulli)
	if err != nil || !q.DoubleCheck {
		return b, err
	}
	var seconds []*task
	for _, t := range b.tasks {
		second := &task{orbit: t.orbit}
		for _, w := range t.wants {
			second.wants = append(second.wants, &want{k: w.k, bits: w.bits, avoid: w.route})
		}
		seconds = append(seconds, second)
	}
	again, err := q.planTasks(seconds, negative, false)
	held, tasks := b.Bytes, b.tasks
	b.step = inTurn(b.step, again, step{run: func(j job.Job) error { return compare(j, tasks, seconds) }})
	b.Bytes += held
	return b, err
}

// planTasks sets the route of every want. Either each orbit has its own routes, or one transform serves all.
func (q query) planTasks(tasks []*task, negative, mayTransform bool) (step, error) {
	whole := unreachable
	if mayTransform {
		whole = q.groupStep(tasks)
	}
	byTask, err := q.chooseByOrbit(tasks, negative, whole.Cost)
	if err != nil {
		return step{}, err
	}
	var steps []step
	if byTask == nil {
		steps = append(steps, whole)
	}
	held := 0.0
	for i, t := range tasks {
		for _, w := range t.wants {
			w.route, held = byMaclaurin, held+discsBytes(len(t.Exponents), w.bits)
		}
		if byTask != nil {
			steps = append(steps, take(byTask[i]))
		}
		steps = append(steps, q.finishStep(t, negative, byTask == nil))
	}
	all := inTurn(steps...)
	all.Bytes += held
	return all, nil
}

// chooseByOrbit is the routes of each task, or nil if they cost more than the transform.
func (q query) chooseByOrbit(tasks []*task, negative bool, transform job.Cost) ([][]choice, error) {
	byTask, total := make([][]choice, len(tasks)), job.Cost{}
	for i, t := range tasks {
		choices, err := q.chooseRoutes(t, negative)
		total = total.Then(costOf(choices))
		if isFinite(transform) && (err != nil || job.Better(transform, total)) {
			return nil, q.Err()
		}
		if err = cmp.Or(err, q.Err()); err != nil {
			return nil, err
		}
		byTask[i] = choices
	}
	return byTask, nil
}

// take records the route of each want, and is the step that follows those routes.
func take(choices []choice) step {
	steps := make([]step, len(choices))
	for i, c := range choices {
		steps[i] = c.step
		for _, w := range c.wants {
			w.route = c.route
		}
	}
	return inTurn(steps...)
}

// compare requires the discs of two computations to meet. It widens those of the first by the radii of the
// second, so that no digit is given that the second could not confirm.
func compare(j job.Job, firsts, seconds []*task) error {
	for i, t := range firsts {
		for at, w := range t.wants {
			for e, other := range seconds[i].wants[at].discs {
				if !w.discs[e].Meets(other) {
					return cmp.Or(j.Err(), fault.Check("character %s at k = %d: two routes give different values; please report this", t.Chi.Label(), w.k))
				}
				w.discs[e] = w.discs[e].Widen(other.Log2Radius())
			}
		}
	}
	j.Explain("double check: the two routes agree")
	return nil
}
