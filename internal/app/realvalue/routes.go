package realvalue

import (
	"cmp"
	"math"
	"slices"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/general"
	"github.com/quadl/quadl/internal/method/maclaurin"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/ball"
)

// A discRoute is a way to the discs of an orbit at one k. No two share their main sum.
type discRoute int

const (
	noRoute discRoute = iota
	byExact           // gives L(χ, 1−k); the others give L(χ, k)
	byEuler
	byMaclaurin
	byApprox
	bySplitApprox // only as a double check of byApprox
)

// A want is the discs of an orbit at one k.
type want struct {
	k     arith.Weight
	bits  int
	route discRoute
	avoid discRoute   // for a double check, the route of the first computation
	discs []ball.Ball // by exponent; first what the route gives, and at last what the query asks
}

// A task is what a batch wants of one orbit, by rising k.
type task struct {
	*orbit
	wants []*want
}

// A choice is a step that fills some wants by one route.
type choice struct {
	step
	route discRoute
	wants []*want
}

var unreachable = step{Cost: job.Cost{Seconds: math.Inf(1)}}

// allows reports whether the request's method lets a route serve a want.
func (q query) allows(o *orbit, w *want, route discRoute) bool {
	switch {
	case o.hasPole(w.k): // ζ(0) is known, and has no other route
		return route == byExact
	case route == w.avoid, route == bySplitApprox && w.avoid != byApprox, route == byExact && (!o.fits(w.k) || w.k > arith.MaxWeight):
		return false
	case q.Method == eval.Auto || w.avoid != noRoute:
		return true
	}
	return route == methodRoute(q.Method)
}

// methodRoute is the route that a method names. The corrections of Euler–Maclaurin are Bernoulli numbers.
func methodRoute(m eval.Method) discRoute {
	switch m {
	case eval.Euler:
		return byEuler
	case eval.Approx:
		return byApprox
	case eval.Bernoulli:
		return byMaclaurin
	}
	return byExact
}

// chooseRoutes finds the cheapest way to all the wants of a task. Each is served alone, or else by a pass.
// In a double check the wants that had a pass, and so must avoid it, are planned apart from the others.
func (q query) chooseRoutes(t *task, negative bool) (choices []choice, err error) {
	var byAvoided [bySplitApprox][]choice
	for _, w := range t.wants {
		byAvoided[w.avoid] = append(byAvoided[w.avoid], q.chooseAlone(t.orbit, w, negative))
	}
	for _, alone := range byAvoided {
		choices = append(choices, q.choosePass(t.orbit, alone)...)
	}
	for _, c := range choices {
		if !isFinite(c.Cost) {
			return nil, q.noRoute(t.orbit, c.wants[0], negative)
		}
	}
	return choices, nil
}

// choosePass puts one pass in place of the costliest choices, if that is cheaper.
func (q query) choosePass(o *orbit, alone []choice) []choice {
	if pole := slices.IndexFunc(alone, func(c choice) bool { return o.hasPole(c.wants[0].k) }); pole >= 0 {
		return append(q.choosePass(o, slices.Concat(alone[:pole], alone[pole+1:])), alone[pole])
	}
	slices.SortStableFunc(alone, func(a, b choice) int { return cmp.Compare(b.Seconds, a.Seconds) })
	best := alone
	least := 1 // the pass takes at least those that have no other route
	for least < len(alone) && !isFinite(alone[least].Cost) {
		least++
	}
	for _, route := range []discRoute{byMaclaurin, byApprox, bySplitApprox} {
		for count := least; costOf(best).Seconds > quickSeconds && q.allows(o, alone[0].wants[0], route); count = min(2*count, len(alone)) {
			pass := q.pass(o, route, alone[:count])
			if all := append([]choice{pass}, alone[count:]...); isFinite(pass.Cost) && (!isFinite(costOf(best)) || job.Better(costOf(all), costOf(best))) {
				best = all
			}
			// A further want costs the pass at least a tenth of what each costs it so far.
			if count == len(alone) || alone[count].Seconds < pass.Seconds/float64(10*count) || pass.Seconds > costOf(best).Seconds {
				break
			}
		}
	}
	return best
}

func (q query) noRoute(o *orbit, w *want, negative bool) error {
	s := int(w.k)
	if negative {
		s = 1 - s
	}
	switch {
	case w.avoid != noRoute:
		return fault.Input("no second route reaches character %s at s = %d: drop Options.DoubleCheck", o.Chi.Label(), s)
	case q.Method == eval.Auto:
		return fault.Input("no route reaches character %s at s = %d to so many digits: lower Options.Digits", o.Chi.Label(), s)
	case methodRoute(q.Method) == byExact:
		return fault.Input("the method %s gives exact values, and none for character %s at s = %d: drop Options.Method", q.Method, o.Chi.Label(), s)
	}
	return fault.Input("the method %s cannot reach character %s at s = %d to so many digits: drop Options.Method", q.Method, o.Chi.Label(), s)
}

func costOf(choices []choice) (total job.Cost) {
	for _, c := range choices {
		total = total.Then(c.Cost)
	}
	return total
}

// chooseAlone is the cheaper of the Euler product and the exact value. The cost of the functional equation
// counts against the route that would need it.
func (q query) chooseAlone(o *orbit, w *want, negative bool) choice {
	best := choice{unreachable, noRoute, []*want{w}}
	if q.allows(o, w, byEuler) {
		if plan, err := o.Euler(q.Job, w.k, w.bits); err == nil {
			best.step, best.route = fill(plan, best.wants), byEuler
		}
	}
	if !q.allows(o, w, byExact) || best.Seconds < quickSeconds {
		return best
	}
	exact, toBeat := q.exactStep(o, w), best.Cost
	if reflection := q.rootNumbersCost(o, w.bits).Seconds; negative {
		toBeat.Seconds += reflection
	} else {
		toBeat.Seconds -= reflection
	}
	if isFinite(exact.Cost) && (best.route == noRoute || job.Better(exact.Cost, toBeat)) {
		best.step, best.route = exact, byExact
	}
	return best
}

// pass serves the wants of several choices at once.
func (q query) pass(o *orbit, route discRoute, choices []choice) choice {
	c := choice{step: unreachable, route: route}
	for _, other := range choices {
		c.wants = append(c.wants, other.wants...)
	}
	slices.SortFunc(c.wants, func(a, b *want) int { return cmp.Compare(a.k, b.k) })
	ks, bits := weightsOf(c.wants)
	if route == byMaclaurin {
		c.step = fill(q.maclaurinPlan(o, ks, bits), c.wants)
	} else if plan, err := o.Approx(q.Job, ks, bits, uint64(1+route-byApprox)); err == nil {
		c.step = fill(plan, c.wants)
	}
	return c
}

// weightsOf are the distinct k of some wants, rising, and the most bits of any.
func weightsOf(wants []*want) (ks []arith.Weight, bits int) {
	for _, w := range wants {
		ks, bits = append(ks, w.k), max(bits, w.bits)
	}
	slices.Sort(ks)
	return slices.Compact(ks), bits
}

func (q query) maclaurinPlan(o *orbit, ks []arith.Weight, bits int) general.DiscPlan {
	plan := maclaurin.New(o.Chi.Conductor(), o.Chi.Totient(), ks, bits+int(math.Log2(float64(o.Chi.Order())))+1)
	cost := plan.Plus(o.TwistCost(q.Job, bits, len(ks)))
	return general.DiscPlan{Cost: cost, Run: func(j job.Job) ([][]ball.Ball, error) {
		sums, err := plan.Sums(j.Part(plan.Seconds/cost.Seconds), o.Chi.Order(), o.Chi.Class)
		if err != nil {
			return nil, err
		}
		return o.Twist(j.Part(1-plan.Seconds/cost.Seconds), bits, sums)
	}}
}

// fill is the step that runs a plan, and gives each want its discs.
func fill(plan general.DiscPlan, wants []*want) step {
	return step{plan.Cost, func(j job.Job) error {
		discs, err := plan.Run(j)
		for i := 0; i < len(wants) && err == nil; i++ {
			wants[i].discs = discs[i]
		}
		return err
	}}
}
