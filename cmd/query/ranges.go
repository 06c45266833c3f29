package main

import (
	"context"
	"errors"
	"io"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/progress"
	"github.com/quadl/quadl/internal/job"
)

// printRange prints, for each weight in turn, a row for each subject.
func (s *session) printRange(f *function, r request) error {
	if f.shared != nil {
		if print := f.shared(r); print != nil {
			return s.stream(f.title, f.layout, print)
		}
	}
	return s.metered(f.title, func(c call, meter *progress.Meter) error {
		cost, err := f.estimate(c, r)
		if j := c.job(); err == nil {
			err = j.Admit(cost)
		}
		if err != nil {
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
	probes      = 1024 // pairs of arguments that are asked whether they have a row
	samples     = 32   // rows that are estimated
	skipSeconds = 2e-6 // to find out whether there is a row
	rowSeconds  = 5e-6 // to hand one to a worker and print it in its place

	hopelessSeconds = 1e6 // an estimate beyond this need not be refined
)

// probe gives rows from all over a range, by rising weight, and about how many rows it has in all.
func (r request) probe(f *function) (rows []batch.Arguments, count float64) {
	subjects, weights := length(r.subjects), length(r.weights)
	n := min(subjects*weights, probes)
	random := rand.New(rand.NewPCG(1, 1)) // even steps could fall in step with a congruence
	for i := range int(n) {
		subject, weight := math.Mod(float64(i), subjects), float64(i)/subjects
		if n < subjects*weights {
			subject, weight = random.Float64()*subjects, (float64(i)+random.Float64())/n*weights
		}
		a := r.Arguments
		a.D, a.K = min(a.D+int64(subject), r.subjects.Last), min(a.K+int(weight), int(r.weights.Last))
		if f.hasRow(a, r.subjects.IsRange) {
			rows = append(rows, a)
		}
	}
	return rows, float64(len(rows)) / n * subjects * weights
}

// estimate is the cost of a range, from that of a sample of its rows. If these are all refused in the
// same words, the cause is not in any one row, and it is returned.
func (f *function) estimate(c call, r request) (total job.Cost, err error) {
	rows, count := r.probe(f)
	c.opts.Progress, c.opts.Explain, c.note, c.Writer = nil, nil, func(string) {}, io.Discard
	sample := rows
	if len(rows) > samples {
		sample = make([]batch.Arguments, samples)
		for i := range sample { // in steps of 13/32, so that the first few are spread too
			sample[i] = rows[(13*i%samples*2+1)*len(rows)/(2*samples)]
		}
	}
	var refusal error
	n, alike := 0, 0
	for ; n < len(sample) && (n < 3 || total.Seconds/float64(n)*count < hopelessSeconds); n++ {
		total = total.Then(job.Estimate(c.ctx, func(ctx context.Context) error {
			q := question{c, sample[n], f}
			q.ctx = ctx
			err := f.answer(q)
			if errors.Is(err, quadl.ErrInput) && (refusal == nil || err.Error() == refusal.Error()) {
				refusal, alike = err, alike+1
			}
			return err
		}))
	}
	if n > 1 && alike == n {
		return total, refusal
	}
	total.Seconds = count*(rowSeconds+total.Seconds/float64(max(n, 1))) + skipSeconds*length(r.subjects)*length(r.weights)
	total.Bytes *= float64(min(job.Threads(c.opts.Threads), n))
	return total, nil
}
