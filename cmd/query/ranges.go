package main

import (
	"context"
	"io"
	"iter"
	"math"

	"github.com/quadl/quadl/internal/cli/batch"
	"github.com/quadl/quadl/internal/cli/progress"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/notation"
)

// printRange prints, for each weight in turn, a row for each subject.
func (s *session) printRange(f *function, r request) error {
	if f.shared != nil {
		if print := f.shared(r); print != nil {
			return s.stream(f.title, f.layout, print)
		}
	}
	return s.metered(f.title, func(c call, meter *progress.Meter) error {
		j := c.job()
		if err := j.Admit(f.estimate(c, r)); err != nil {
			return err
		}
		c.opts.Force = true // the whole has been accepted
		return f.answerAll(c, meter, r.tasks(f), "row", true)
	})
}

func (f *function) hasRow(a batch.Arguments, ofSubjects bool) bool {
	return f.inRange == nil || f.inRange(a, ofSubjects)
}

func length(s notation.Span) float64 { return float64(s.Last-s.First) + 1 }

func (r request) tasks(f *function) iter.Seq[task] {
	return func(yield func(task) bool) {
		step, done := 1/(length(r.subjects)*length(r.weights)), 0.0
		a := r.Arguments
		for a.K = int(r.weights.First); a.K <= int(r.weights.Last); a.K++ {
			for a.D = r.subjects.First; a.D <= r.subjects.Last; a.D++ {
				done++
				if f.hasRow(a, r.subjects.IsRange) && !yield(task{Entry: batch.Entry{Arguments: a}, from: (done - 1) * step, to: done * step}) {
					return
				}
			}
		}
	}
}

const (
	samples     = 32
	skipSeconds = 2e-6 // to find out whether a range has a row
	rowSeconds  = 5e-6 // to hand one to a worker and print it in its place
)

// estimate is the cost of a range by the estimates of a sample of its rows: of all, if they are few.
func (f *function) estimate(c call, r request) (total job.Cost) {
	subjects, weights := length(r.subjects), length(r.weights)
	count := min(subjects*weights, samples)
	c.opts.Progress, c.opts.Explain, c.note, c.Writer = nil, nil, func(string) {}, io.Discard
	for i := range int(count) {
		// The weights are spread evenly. Steps of the golden ratio spread the subjects, in step with no congruence.
		subject, weight := math.Mod(0.5+float64(i)*math.Phi, 1)*subjects, (float64(i)+0.5)/count*weights
		if count == subjects*weights {
			subject = math.Mod(float64(i), subjects)
		} else {
			weight += float64(i%2 - int(weight)%2) // both parities alike
		}
		a := r.Arguments
		a.D, a.K = min(a.D+int64(subject), r.subjects.Last), min(a.K+int(weight), int(r.weights.Last))
		if total.Seconds += skipSeconds; f.hasRow(a, r.subjects.IsRange) {
			total = total.Then(job.Estimate(c.ctx, func(ctx context.Context) error {
				sample := c
				sample.ctx = ctx
				return f.answer(question{sample, a, f})
			}))
			total.Seconds += rowSeconds
		}
	}
	total.Seconds *= subjects * weights / count
	total.Bytes *= min(float64(job.Threads(c.opts.Threads)), count)
	return total
}
