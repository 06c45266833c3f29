package iwasawa

import (
	"fmt"
	"math"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
)

// A Range is the fundamental D from From to To whose sign fits the branch.
type Range struct {
	From, To arith.Discriminant
	padic.Branch
}

const (

	// A block is the part of a range that is held at once. Tables gain from being wide.
	maxBlockWidth   = 1 << 25
	bytesPerInteger = 16
)

// Run delivers λ for each D of a range, rising, on the caller's goroutine.
func Run(r eval.Request, span Range, deliver func(d arith.Discriminant, lambda int) error) error {
	switch {
	case max(span.From.Abs(), span.To.Abs()) > arith.MaxDiscriminant.Abs():
		return fault.Input("the range from %d to %d is beyond the limit |D| ≤ 10^18", span.From, span.To)
	case span.From > span.To:
		return fault.Input("a range rises, and %d is above %d: give it from %d to %d", span.From, span.To, span.To, span.From)
	case span.P == 2 && !span.Fits(-1):
		return errRealAtTwo()
	case span.Fits(-1):
		span.To = min(span.To, -1)
	default:
		span.From = max(span.From, 1)
	}
	if span.From > span.To {
		return nil
	}
	width, cost := span.cut(r)
	r.Explain("λ: the D are taken in blocks of %d integers; each further weight is computed only for those that need it", width)
	if span.Twist == 1 && span.P != 2 && span.From < -classno.SearchFrom && !r.DoubleCheck && r.Method != eval.Count && r.Method != eval.Certified {
		r.Explain("status: the class numbers beyond |D| = 2·10^13 assume the generalized Riemann hypothesis; Options.Method certified proves them (docs/status.md)")
	}
	if err := r.Admit(cost); err != nil {
		return fmt.Errorf("%w, or give a shorter range", err)
	}
	for part := span; part.From <= span.To; part.From = part.To + 1 {
		part.To = min(part.From+arith.Discriminant(width-1), span.To)
		j := r.Part(part.work() / span.work())
		if part.From > span.From {
			j = j.WithExplain(nil)
		}
		b := newBlock(r.With(j), part)
		if err := b.solve(); err != nil {
			return err
		}
		if err := b.deliver(deliver); err != nil {
			return err
		}
		j.Reach(1)
	}
	return r.Err()
}

func (s Range) width() uint64 { return uint64(s.To-s.From) + 1 }

// work is ∫ √|D| over the range, to which its time is roughly proportional.
func (s Range) work() float64 {
	low, high := math.Sqrt(float64(s.From.Abs())), math.Sqrt(float64(s.To.Abs()))
	return float64(s.width()) * (low*low + low*high + high*high) / (low + high)
}

// cut chooses the width of the blocks, and estimates the whole range from a few of them.
func (s Range) cut(r eval.Request) (width uint64, cost job.Cost) {
	blocks := (s.width() + maxBlockWidth - 1) / maxBlockWidth
	for width = (s.width() + blocks - 1) / blocks; ; width = (width + 1) / 2 {
		samples, shared := min((s.width()+width-1)/width, 6), false
		cost = job.Cost{}
		for i := range samples {
			part := s
			part.From += arith.Discriminant((s.width() - width) / (2 * samples) * (2*i + 1))
			part.To = part.From + arith.Discriminant(width-1)
			each, tables := part.estimate(r)
			each.Seconds *= float64(s.width()) / float64(width*samples)
			cost, shared = cost.Then(each), shared || tables
		}
		if !shared {
			width = min(width, uint64(float64(s.width())*singlyBlockSeconds/r.Elapsed(cost.Seconds))+uint64(16*r.Threads))
		}
		holding := job.Cost{Bytes: float64(width * bytesPerInteger)}
		cost = cost.Plus(holding)
		if cost.Fits() || width < 1<<16 {
			return width, cost
		}
	}
}
