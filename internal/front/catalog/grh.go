package catalog

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
)

// This file tells the user, once for a request, what the option grh would save.

const (
	// The note is for a job that spends longer than this on proving its class numbers.
	advisedSeconds = 2
	// Of a list or a grid, one row in so many is estimated. A prime does not fall in step with a range.
	advisedStride = 251
)

// provingTime is the seconds of some work on one thread, without the GRH and with it.
type provingTime struct{ proved, assumed float64 }

// weighGRH estimates an answer both ways. It gives 0 if the answer takes at most least seconds, or if the GRH
// does not help.
func (c Call) weighGRH(answer func(Call) error, least float64) provingTime {
	c.Progress, c.Explain, c.BeforeTable, c.Note, c.Out = nil, nil, nil, func(string) {}, io.Discard
	c.Refuse = func(Task, error) error { return nil }
	seconds := func(grh bool) float64 {
		return job.Estimate(c.Ctx, func(ctx context.Context) error {
			trial := c
			trial.Ctx, trial.GRH = ctx, grh
			return answer(trial)
		}).Seconds
	}
	if proved := seconds(false); proved > least {
		if assumed := seconds(true); assumed < proved {
			return provingTime{proved, assumed}
		}
	}
	return provingTime{}
}

// advice is the note for work of this time, or "" if none is due.
func (t provingTime) advice(j job.Job) string {
	saved := j.Elapsed(t.proved - t.assumed)
	if saved <= advisedSeconds {
		return ""
	}
	return fmt.Sprintf("proving the class numbers takes about %s, which Options.GRH would save by assuming the generalized Riemann hypothesis", job.Duration(saved))
}

// adviseOnGRH gives the note for a table or a summary. Only a long job is estimated twice, and none if
// its range lies where the option changes nothing. A job that is refused even with the option gets no note.
func (f *Function) adviseOnGRH(c Call, a Arguments, answer func(Call) error) {
	subject := a[f.Subject()]
	from, to := subject.Ends()
	if c.GRH || c.DoubleCheck || !slices.Contains(f.Options, grh) || !subject.IsRange || max(-from, to) < classno.SearchPays {
		return
	}
	t, j := c.weighGRH(answer, advisedSeconds), c.Job()
	if note := t.advice(j); note != "" && j.Refusal(job.Cost{Seconds: t.assumed}) == nil {
		c.Note(note)
	}
}

// advised gives the note to one of the tasks, as soon as a sample of those so far shows that it is due.
// If the tasks say what part of the whole they are, the rest is taken to be like them.
func (c Call) advised(tasks iter.Seq[Task]) iter.Seq[Task] {
	return func(yield func(Task) bool) {
		var sum provingTime
		count, open := 0, !c.GRH && !c.DoubleCheck
		for t := range tasks {
			count++
			if open && count%advisedStride == 0 && t.End == nil {
				each, scale := c.weighGRH(t.Answer, 0), float64(advisedStride)
				sum = provingTime{sum.proved + each.proved, sum.assumed + each.assumed}
				if 0 < t.To && t.To < 1 && count >= 4*advisedStride {
					scale /= t.To
				}
				t.note = provingTime{scale * sum.proved, scale * sum.assumed}.advice(c.Job())
				open = t.note == ""
			}
			if !yield(t) {
				return
			}
		}
	}
}
