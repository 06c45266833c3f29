package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/ordered"
	"github.com/quadl/quadl/internal/front/result"
	"github.com/quadl/quadl/internal/job"
)

// A Call is what a front end gives a function: how to compute, and where the answers go.
type Call struct {
	Ctx       context.Context
	Evaluator *quadl.Evaluator
	Settings

	Out     io.Writer
	Encoder Encoder
	Note    func(line string) // tells the user something that is no result
	// Refuse is told of each row of a range or list that is refused, in order. An error ends the rest.
	Refuse func(t Task, cause error) error

	// Follow, if not nil, makes Progress that of one row and not of the whole. It is given the name of
	// the row whose progress follows, and "" when that row is done.
	Follow func(name string)
	// BeforeTable, if not nil, is called when a table is about to take much memory.
	BeforeTable func()

	Alone        bool // the request is for one result
	ListsLeftOut bool // a table gives each row that it leaves out to Refuse, and not a count of them as its error
	Zeros        bool // a range of characters keeps the rows of the wrong parity
}

// An Encoder writes the rows of one function in one format. It is safe for concurrent use.
type Encoder interface {
	Write(j job.Job, w io.Writer, a Arguments, r result.Result) error
	// Append is Write for the rows of a table, which have two integer keys. It should not allocate.
	Append(dst []byte, first, second int64, value *big.Rat) []byte
	// Frame serves likewise for the rows whose first key is the weight k, and whose value is a result.Item.
	Frame(k int64) *Frame
}

// Job is the call as a job of the front end's own: printing, or adding up estimates. Its progress
// starts from 0.
func (c Call) Job() job.Job {
	kernel, _ := job.ParseKernel(cmp.Or(c.Kernel, "auto")) // the options have been validated
	j := job.Job{Context: c.Ctx, Force: c.Force, Digits: c.Digits}
	return j.WithThreads(c.Threads).WithKernel(kernel).WithExplain(c.Explain).WithProgress(c.Progress)
}

// Compute gives the one result of arguments that are not several, or a summary.
func (f *Function) Compute(c Call, a Arguments) (result.Result, error) {
	if err := c.refuseTableOptions(f); err != nil {
		return nil, err
	}
	for i, p := range f.Parameters {
		if a[i].IsRange != p.Whole && f.Kind().Summary {
			return nil, fault.Input("a summary needs a range of %s, and one value for each other argument", f.Parameters[f.Whole()].Name)
		}
	}
	a, err := f.withDefaults(a)
	if err != nil {
		return nil, err
	}
	if f.Kind().Summary {
		f.adviseOnGRH(c, a, func(c Call) error {
			_, err := f.Value(c, a)
			return err
		})
	}
	if c.mayRound {
		return f.byCheaperRoute(c, a)
	}
	return f.Value(c, a)
}

// Answer writes the result of the arguments, or a row for each if they are several.
func (f *Function) Answer(c Call, a Arguments) error {
	if a.IsSeveral() && !f.Kind().Summary {
		return f.answerSeveral(c, a)
	}
	r, err := f.Compute(c, a)
	if err != nil {
		return err
	}
	a, _ = f.withDefaults(a) // Compute would have given the error
	return c.Encoder.Write(c.Job(), c.Out, a, r)
}

func (c Call) refuseTableOptions(f *Function) error {
	if (c.Shards > 0 || c.Memory > 0) && !f.Kind().Summary {
		return fault.Input("Range.Shards and Range.Memory apply to a range whose rows share their work, which this request is not: drop them")
	}
	return nil
}

// Describe is "D = 5, k = 2".
func (f *Function) Describe(a Arguments) string {
	var parts []string
	for _, i := range f.Shown(true) {
		if a[i].Given {
			parts = append(parts, f.Parameters[i].Name+" = "+a[i].String())
		}
	}
	return strings.Join(parts, ", ")
}

// A Task is one row of a range or a list.
type Task struct {
	Name      func() string // says in a message which row is meant
	Arguments Arguments     // nil if the row is not one of a range
	Answer    func(Call) error
	From, To  float64 // the part of the whole that is done before it and after it
	End       error   // if not nil, this is no row, but the reason why the rows end here

	note string // about the whole request, and told before this row
}

// Each answers the tasks on all threads, and writes the answers in order.
func (c Call) Each(tasks iter.Seq[Task]) error {
	if _, err := c.Out.Write(nil); err != nil { // a header need not wait for the first row
		return err
	}
	c.Threads = job.Threads(c.Threads)
	return ordered.Run(c.Ctx, c.Threads, c.advised(tasks), c.Out, c.answerTask)
}

func (c Call) answerTask(ctx context.Context, t Task, place *ordered.Place) {
	if t.End != nil {
		place.InTurn(func() error { return t.End })
		return
	}
	if t.note != "" {
		place.InTurn(func() error {
			c.Note(t.note)
			return nil
		})
	}
	row := c
	row.Ctx, row.Out = ctx, place
	row.Threads = max(1, c.Threads/(place.Queued+1)) // whole rows divide best among threads, while enough are waiting
	row.Note = inTurn(place, t, c.Note)
	row.Refuse = refuseWhole // a line of a list may stand for an orbit, which has rows of its own
	if c.Explain != nil {
		row.Explain = inTurn(place, t, c.Explain)
	}
	if c.Progress != nil {
		row.Progress = follow(place, t, c.Progress, c.Follow)
	}
	err := t.Answer(row)
	if errors.Is(err, quadl.ErrTooLong) && row.Threads < c.Threads { // a refusal must not depend on the queue
		row.Threads = c.Threads
		err = t.Answer(row)
	}
	if refuse := c.Refuse; fault.ExitStatus(err) == 2 {
		place.InTurn(func() error { return refuse(t, err) })
	} else if err != nil {
		place.InTurn(func() error { return fmt.Errorf("%s: %w", t.Name(), err) })
	}
}

// refuseWhole is the Refuse that makes one refused row the error of all.
func refuseWhole(t Task, cause error) error { return fmt.Errorf("%s: %w", t.Name(), cause) }

// inTurn is tell for the lines of one task: each has the task's name, and waits for the earlier tasks.
func inTurn(place *ordered.Place, t Task, tell func(line string)) func(line string) {
	return func(line string) {
		place.InTurn(func() error {
			tell(t.Name() + ": " + line)
			return nil
		})
	}
}

// follow gives the function that reports a task's progress, while the output is waiting for that task.
// See Call.Follow for restart.
func follow(place *ordered.Place, t Task, report func(float64), restart func(name string)) func(float64) {
	if restart == nil {
		place.Written = func() { report(t.To) }
		return func(fraction float64) {
			place.IfNext(func() { report(t.From + fraction*(t.To-t.From)) })
		}
	}
	return func(fraction float64) {
		place.IfNext(func() {
			if place.Written == nil {
				place.Written = func() { restart("") }
				restart(t.Name())
			}
			report(fraction)
		})
	}
}
