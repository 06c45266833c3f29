package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/progress"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A session is what the shared flags ask for.
type session struct {
	flags     *cli.Context
	evaluator *quadl.Evaluator
	options   quadl.Options
	format    notation.Format
}

// withSession reads the shared flags, opens the database and calls run.
func withSession(c *cli.Context, run func(*session) error) (err error) {
	s := &session{flags: c}
	if s.options, err = readOptions(c); err != nil {
		return err
	}
	if s.format, err = readFormat(c, s.options); err != nil {
		return err
	}
	s.options.Digits = s.format.Digits
	j := call{opts: s.options}.job()
	bigmath.Limit(j.Kernel, j.Threads)
	if s.evaluator, err = openEvaluator(c); err != nil {
		return err
	}
	defer s.evaluator.Close()
	return adviseOnDatabase(c, adviseOnField(run(s)))
}

// A call is what is needed to ask the library and print its answer. It writes to standard output.
type call struct {
	ctx  context.Context
	opts quadl.Options // they show progress and explanations on standard error
	io.Writer
	note func(line string) // tells the user something on standard error
}

// job is the call as a job of the front end's own: printing, or adding up estimates. Its progress
// starts from 0.
func (c call) job() job.Job {
	kernel, _ := job.ParseKernel(cmp.Or(c.opts.Kernel, "auto")) // the options have been validated
	j := job.Job{Context: c.ctx, Force: c.opts.Force, Digits: c.opts.Digits}
	return j.WithThreads(c.opts.Threads).WithKernel(kernel).WithExplain(c.opts.Explain).WithProgress(c.opts.Progress)
}

// A short query ends before it is worth a thread to watch its pipe.
const pipeWatchDelay = 100 * time.Millisecond

// stream runs print under a meter with the given label. The layout's header is held back until there
// are rows, so that a refused request prints nothing.
func (s *session) stream(label string, layout *notation.Layout, print func(call) error) error {
	return s.metered(label, func(c call, _ *progress.Meter) error {
		out := &headed{c.Writer, layout.AppendHeader(nil)}
		c.Writer = out
		if err := print(c); err != nil || len(out.header) == 0 {
			return err
		}
		_, err := out.Write(nil)
		return err
	})
}

// metered runs print under a meter, until the reader of the output goes away.
func (s *session) metered(label string, print func(call, *progress.Meter) error) error {
	meter := progress.New(os.Stderr, label, false)
	defer meter.Close()
	ctx, cancel := context.WithCancelCause(s.flags.Context)
	defer cancel(nil)
	watch := time.AfterFunc(pipeWatchDelay, func() { // the next write may be minutes away
		watchPipe(os.Stdout, func() { cancel(syscall.EPIPE) })
	})
	defer watch.Stop()

	c := call{ctx: ctx, opts: s.options, Writer: cmdline.Output{Writer: meter.Share(os.Stdout)}, note: meter.Println}
	if !meter.Silent() {
		c.opts.Progress = meter.Set
	}
	if s.flags.Bool("explain") {
		c.opts.Explain = func(line string) { meter.Println(cmdline.Flags(line)) }
	}
	err := print(c, meter)
	if errors.Is(err, context.Canceled) && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// headed writes a header before the first rows.
type headed struct {
	io.Writer
	header []byte
}

func (h *headed) Write(rows []byte) (int, error) {
	if len(h.header) > 0 {
		if _, err := h.Writer.Write(h.header); err != nil {
			return 0, err
		}
		h.header = nil
	}
	return h.Writer.Write(rows)
}

func writeOutput(text []byte) error {
	_, err := cmdline.Output{Writer: os.Stdout}.Write(text)
	return err
}

// adviseOnDatabase tells a user who named no database how to do without the bad one that was found.
func adviseOnDatabase(c *cli.Context, err error) error {
	if errors.Is(err, quadl.ErrDatabase) && !c.IsSet("db") {
		return fmt.Errorf("%w; give --no-db to compute without it, or --db to name another", err)
	}
	return err
}

func adviseOnField(err error) error {
	if errors.Is(err, notation.ErrHigherDegree) {
		return fmt.Errorf("%w, as in `query zeta --characters 7.2 2`", err)
	}
	return err
}
