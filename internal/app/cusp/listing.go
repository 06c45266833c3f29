package cusp

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/table/sums"
)

const (
	singly route.Name = "a value at a time"

	sampledPieces = 16        // an estimate looks at about so many
	taskBytes     = 256 << 10 // about the most text of one task
	leastBudget   = 4e6       // to which a table shrinks if other jobs hold the memory
)

// A listing is one table being made. It goes in pieces whose sums share their terms, or a value at a time.
type listing struct {
	job.Job
	*space
	doubleCheck bool
	rows        selection
	classes     sums.Classes
	span        route.Span // of n; it falls if its K is odd, for negative D
	only        route.Name
	view        viewCost
	newSink     func() sink

	schedule
	arena  route.Arena
	ledger *ledger   // made with the first piece
	primes []mixture // as many as any piece has needed
	sinks  [][]sink  // for each worker
}

// A schedule is how a table goes within one budget.
type schedule struct {
	budget   float64
	separate *sums.Separate // nil for a value at a time
	cost     job.Cost       // of the residues or the values, without making rows of them
}

// density is the share of the integers that have a row which is not 0.
func (l *listing) density() float64 {
	if l.rows == every {
		return 0.5
	}
	return float64(bits.OnesCount16(uint16(l.classes))) / 16 * 8 / (math.Pi * math.Pi)
}

// rowsSeconds is for the rows of a span, if each e(n) takes so many seconds.
func (l *listing) rowsSeconds(s route.Span, each float64) float64 {
	return float64(s.Width()) * (perRow + l.density()*(each+l.view.rowSeconds))
}

// grain is the integers of one task, if each e(n) takes so many seconds.
func (l *listing) grain(each float64) uint64 {
	one := route.Span{Low: 1, High: 1}
	return uint64(min(taskSeconds/l.rowsSeconds(one, each), taskBytes/(l.density()*l.view.rowBytes+1))) + 1
}

// next plans the head of a span, by the route that takes the least time for an integer.
func (l *listing) next(separate *sums.Separate, rest route.Span) (sums.SeparatePlan, bool) {
	narrow, narrowOK := separate.ByAdditions(rest)
	wide, wideOK := separate.ByTransforms(rest)
	if !wideOK || narrowOK && l.only == sums.Additions {
		return narrow, narrowOK
	}
	// Additions grow dearer with n, so they are judged in the middle of what the transforms would take.
	typical, ok := separate.ByAdditions(wide.After((wide.Width() - min(narrow.Width(), wide.Width())) / 2))
	if narrowOK && ok && l.only != sums.Transforms && typical.Seconds/float64(typical.Width()) < wide.Seconds/float64(wide.Width()) {
		return narrow, true
	}
	return wide, true
}

// pieceSeconds is all the time of a piece but that of the view.
func (l *listing) pieceSeconds(plan sums.SeparatePlan) float64 {
	seconds := plan.Seconds + float64(plan.Width())*l.density()*l.readSeconds(plan.Primes)
	if plan.Low > 1 {
		seconds += spots * l.singleCost(l.Job, plan.High/9, false).Seconds
	}
	return seconds
}

// within chooses between pieces and single values. Only pieces are checked by the Hecke relations, so
// they are taken wherever the range holds such a relation.
func (l *listing) within(budget float64) schedule {
	middle := l.span.Low + l.span.Width()/2
	single := schedule{budget: budget, cost: l.singleCost(l.Job, middle, l.doubleCheck)}
	if single.cost.Seconds <= heavySeconds {
		single.cost.Bytes *= float64(l.Threads)
	}
	single.cost.Seconds *= l.density() * float64(l.span.Width())
	if l.doubleCheck || l.only == singly || l.span.Empty() {
		return single
	}
	shared := schedule{budget: budget, separate: sums.NewSeparate(l.Kernel, l.k, l.classes, l.span.High, sums.Within(budget), l.primesFor)}
	for rest := l.span; !rest.Empty(); {
		plan, ok := l.next(shared.separate, rest)
		if !ok {
			return single
		}
		width := rest.Head(max(plan.Width(), l.span.Width()/sampledPieces)).Width()
		if middle, ok := l.next(shared.separate, rest.After((width-plan.Width())/2)); ok && width > plan.Width() {
			plan = middle
		}
		shared.cost = shared.cost.Then(job.Cost{Seconds: l.pieceSeconds(plan) * float64(width) / float64(plan.Width()), Bytes: plan.Bytes})
		rest = rest.After(width)
	}
	related := l.span.High/4 >= l.span.Low && shared.cost.Seconds < 2*single.cost.Seconds+heavySeconds
	if l.only != "" || related || shared.cost.Seconds < single.cost.Seconds {
		return shared
	}
	return single
}

// admit judges the table by its cost within the full budget, and shrinks it if other jobs hold the memory.
func (l *listing) admit(budget float64) (job.Cost, error) {
	output := l.view.once.Plus(job.Cost{
		Seconds: l.rowsSeconds(l.span, 0),
		Bytes:   float64(l.Threads*workerSinks) * 2 * (taskBytes + l.view.rowBytes),
	})
	l.schedule = l.within(budget)
	wanted, least := l.cost.Plus(output), min(budget, leastBudget)
	granted, err := l.AdmitShrinking(wanted, func() float64 { return least + output.Bytes })
	if errors.Is(err, fault.ErrTooLong) && l.view.once.Seconds < wanted.Seconds/2 {
		return wanted, fmt.Errorf("%w, or split it with Range.Shards", err)
	} else if err != nil {
		return wanted, err
	}
	if granted < wanted.Bytes {
		l.schedule = l.within(max(granted-output.Bytes, least))
	}
	l.describe(l.Job)
	l.Explain("%s; working arrays within %s", l.Means(), job.Size(l.budget))
	l.arena.Expected = int(min(l.cost.Bytes, l.budget) / 8)
	return l.cost.Plus(output), nil
}

// opening is a head of the table's first piece whose rows come soon, if that adds little time.
func (l *listing) opening(plan sums.SeparatePlan) sums.SeparatePlan {
	for plan.Seconds > openingSeconds {
		short, ok := l.next(l.separate, plan.Head(plan.Width()/16+1))
		if !ok || short.Seconds > plan.Seconds/12 {
			break
		}
		plan = short
	}
	return plan
}

func (l *listing) run(j job.Job) error {
	rest, total := l.span, l.cost.Seconds+l.rowsSeconds(l.span, 0)
	for l.separate != nil && !rest.Empty() {
		plan, ok := l.next(l.separate, rest)
		if !ok {
			break
		}
		if rest == l.span && l.rows != squarefree { // a summary shows no row
			plan = l.opening(plan)
		}
		seconds := l.pieceSeconds(plan) + l.rowsSeconds(plan.Span, 0)
		if err := l.piece(j.Part(seconds/total), plan, plan.Seconds/seconds); err != nil {
			return err
		}
		rest = rest.After(plan.Width())
	}
	if !rest.Empty() {
		if err := l.singly(j.Part(float64(rest.Width())/float64(l.span.Width())), rest); err != nil {
			return err
		}
	}
	l.Reach(1)
	return j.Err()
}
