package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/progress"
)

// A task is a row of a list or a range. Its Line is 0 in a range.
type task struct {
	batch.Entry
	from, to float64 // the part of the whole that is done before it and after it
	fatal    error   // why the input ends here
	index    int     // its place in the output
}

// workers answer tasks on all threads, and print the answers in order.
type workers struct {
	*function
	call    call
	threads int
	tasks   chan task
	output  *orderedOutput
}

// answerAll answers each task. One that is refused is reported, and counted in the error as a noun.
// The meter follows the whole if the tasks are measured, and else the task whose answer is next.
func (f *function) answerAll(c call, meter *progress.Meter, tasks iter.Seq[task], noun string, measured bool) error {
	w := &workers{function: f, call: c, threads: runtime.GOMAXPROCS(0), tasks: make(chan task, maxAhead)}
	if c.opts.Threads > 0 && c.opts.Threads < w.threads {
		w.threads = c.opts.Threads
		runtime.GOMAXPROCS(w.threads) // a task that takes all threads may overlap others
	}
	ctx, cancel := context.WithCancel(c.ctx)
	defer cancel()
	w.call.ctx = ctx
	w.output = newOrderedOutput(c, f.layout.AppendHeader(nil), meter, measured)
	go w.feed(tasks)
	for range w.threads {
		go w.work()
	}
	switch refused, err := w.output.wait(ctx); {
	case err != nil || refused == 0:
		return err
	case refused == 1:
		return fault.Input("1 %s was not answered", noun)
	default:
		return fault.Input("%d %ss were not answered", refused, noun)
	}
}

func (w *workers) feed(tasks iter.Seq[task]) {
	defer close(w.tasks)
	for t := range tasks {
		if w.call.ctx.Err() != nil {
			return
		}
		t.index = w.output.reserve()
		w.tasks <- t
	}
	w.output.endInput()
}

func (w *workers) work() {
	for t := range w.tasks {
		if w.call.ctx.Err() != nil {
			return
		}
		p := &place{output: w.output, index: t.index, answer: answer{done: t.to, fatal: t.fatal}}
		switch {
		case t.fatal != nil:
		case t.Note != "":
			p.note(fmt.Sprintf("query: %s: %s", w.name(t), t.Note))
		default:
			w.evaluate(t, p)
		}
		p.close()
	}
}

// name says in a message which task is meant.
func (w *workers) name(t task) string {
	if t.Line > 0 {
		return fmt.Sprintf("line %d", t.Line)
	}
	return w.describe(t.Arguments)
}

func (w *workers) evaluate(t task, p *place) {
	err := adviseOnField(t.Err)
	if err == nil {
		q := question{w.call, t.Arguments, w.function}
		q.Writer = p
		q.note = p.note
		// Whole tasks divide best among threads, as long as enough of them are waiting.
		q.opts.Threads = max(1, w.threads/(len(w.tasks)+1))
		if q.opts.Progress != nil {
			q.opts.Progress = w.output.follower(t, w.name(t))
		}
		if q.opts.Explain != nil {
			name := w.name(t)
			q.opts.Explain = func(line string) { p.note(name + ": " + cmdline.Flags(line)) }
		}
		if err = w.answer(q); errors.Is(err, quadl.ErrTooLong) && q.opts.Threads < w.threads { // a refusal must not depend on the queue
			q.opts.Threads = w.threads
			err = w.answer(q)
		}
	}
	if p.refused = fault.ExitStatus(err) == 2; p.refused {
		p.note(fmt.Sprintf("query: %s: %s", w.name(t), cmdline.Flags(err.Error())))
	} else if err != nil {
		p.fatal = fmt.Errorf("%s: %w", w.name(t), err)
	}
}
