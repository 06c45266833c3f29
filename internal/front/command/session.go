package command

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/front/progress"
	"github.com/quadl/quadl/internal/num/bigmath"
)

// A session is one run of the command: a function, and what the common flags ask for.
type session struct {
	flags     *cli.Context
	function  *catalog.Function
	evaluator *quadl.Evaluator
	settings  catalog.Settings
	format    notation.Format
}

// withSession reads the common flags, opens the database and calls run.
func withSession(c *cli.Context, f *catalog.Function, run func(*session) error) (err error) {
	s := &session{flags: c, function: f}
	if s.settings, err = readSettings(c, f); err != nil {
		return err
	}
	if s.format, err = readFormat(c, s.settings); err != nil {
		return err
	}
	j := catalog.Call{Settings: s.settings}.Job()
	bigmath.Limit(j.Kernel, j.Threads)
	if s.evaluator, err = openEvaluator(c); err != nil {
		return err
	}
	defer s.evaluator.Close()
	return adviseOnDatabase(c, adviseOnCause(run(s)))
}

// answer prints the result of the arguments, or a row for each if they are several.
func (s *session) answer(a catalog.Arguments) error {
	f, several := s.function, a.IsSeveral()
	label := f.Title
	if !several {
		label += " for " + f.Describe(a)
	}
	return s.print(label, newPrinter(f, s.format, a, several), "row", func(c catalog.Call, _ *progress.Meter) error {
		c.Alone = !several
		if remark := s.remark(a); remark != "" {
			c.Note(remark)
		}
		return f.Answer(c, a)
	})
}

func (s *session) remark(a catalog.Arguments) string {
	if s.function.Remark == nil {
		return ""
	}
	return s.function.Remark(s.settings, a)
}

// A short query ends before it is worth a thread to watch its pipe.
const pipeWatchDelay = 100 * time.Millisecond

// print gives run a call that writes to standard output, under a meter with the given label, until the
// reader of the output goes away. Each refused row is reported, and counted in the error as a noun.
func (s *session) print(label string, p *printer, noun string, run func(catalog.Call, *progress.Meter) error) error {
	meter := progress.New(os.Stderr, label, false)
	defer meter.Close()
	ctx, cancel := context.WithCancelCause(s.flags.Context)
	defer cancel(nil)
	watch := time.AfterFunc(pipeWatchDelay, func() { // the next write may be minutes away
		watchPipe(os.Stdout, func() { cancel(syscall.EPIPE) })
	})
	defer watch.Stop()
	if threads := s.settings.Threads; p.several && threads > 0 && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads) // a row that takes all threads may overlap others
	}

	out := &headed{Writer: cmdline.Output{Writer: meter.Share(os.Stdout)}}
	if s.settings.Shard == 0 {
		out.header = p.header()
	}
	c := s.newCall(ctx, meter)
	c.Out, c.Encoder = out, p
	refused := 0
	c.Refuse = func(t catalog.Task, cause error) error {
		refused++
		c.Note(t.Name() + ": " + adviseOnCause(cause).Error())
		return nil
	}
	err := run(c, meter)
	switch {
	case errors.Is(err, context.Canceled) && ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil:
		return err
	case refused == 1:
		return fault.Input("1 %s was not answered", noun)
	case refused > 1:
		return fault.Input("%d %ss were not answered", refused, noun)
	}
	_, err = out.Write(nil)
	return err
}

// newCall is a call whose notes, explanations and progress go to standard error.
func (s *session) newCall(ctx context.Context, meter *progress.Meter) catalog.Call {
	c := catalog.Call{
		Ctx: ctx, Evaluator: s.evaluator, Settings: s.settings,
		Note:        func(line string) { meter.Println("query: " + cmdline.Flags(line)) },
		BeforeTable: func() { heaptune.Floor(heapFloor, tableGCPercent) },
	}
	if !meter.Silent() {
		c.Progress = meter.Set
	}
	if s.flags.Bool("explain") {
		c.Explain = func(line string) { meter.Println(cmdline.Flags(line)) }
	}
	return c
}

// headed holds a header back until the first write, so that a refused request prints nothing.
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
	if len(rows) == 0 {
		return 0, nil
	}
	return h.Writer.Write(rows)
}

func writeOutput(text []byte) error {
	_, err := cmdline.Output{Writer: os.Stdout}.Write(text)
	return err
}
