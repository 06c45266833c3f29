// Package cmdline is what the commands share: the order of arguments, signals, exit statuses,
// the version and shell completion.
package cmdline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
)

// Version is set by -ldflags "-X github.com/quadl/quadl/internal/front/cmdline.Version=…".
var Version string

func version() string {
	if Version != "" {
		return Version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// For this long a signal simply kills the process: there is nothing yet to save or erase, and
// catching signals takes two more threads, which a short query should not wait for.
const unguarded = 100 * time.Millisecond

// Main runs app on the process's arguments, reports its error and exits.
//
// SIGINT, SIGTERM and SIGHUP cancel the action's context. The process then dies of that signal,
// so that a shell loop stops too, as soon as the action returns, grace has passed or a second
// signal comes. A write to a closed pipe ends it quietly.
func Main(app *cli.App, grace time.Duration) {
	ctx, cancel := context.WithCancel(context.Background())
	signal.Ignore(syscall.SIGPIPE)
	finished := make(chan struct{})
	time.AfterFunc(unguarded, func() {
		signals := make(chan os.Signal, 2)
		for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
			if !signal.Ignored(s) { // as under nohup
				signal.Notify(signals, s)
			}
		}
		first := <-signals
		cancel()
		select {
		case <-finished:
		case <-signals:
		case <-time.After(grace):
		}
		dieOf(first)
	})

	err := Run(ctx, app, os.Args[1:])
	if errors.Is(err, syscall.EPIPE) {
		err = nil
	}
	interrupted := ctx.Err() != nil
	if err != nil && (!interrupted || !errors.Is(err, context.Canceled)) {
		fmt.Fprintf(os.Stderr, "%s: %s\n", app.Name, Flags(err.Error()))
	}
	if interrupted {
		close(finished)
		select {}
	}
	os.Exit(fault.ExitStatus(err))
}

func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	number, _ := s.(syscall.Signal)
	os.Exit(128 + int(number))
}

// Run runs app on args, which lack the program's name. Flags may stand anywhere, a negative number
// is an argument, and a usage error is a fault.Input. Every flag is handed to the command that is
// named, so a command must list all the flags it takes. Run adds --version and a help command.
func Run(ctx context.Context, app *cli.App, args []string) error {
	app.Version = version()
	app.HideHelpCommand = true
	app.DisableSliceFlagSeparator = true
	app.ExitErrHandler = func(*cli.Context, error) {}
	usageError := func(_ *cli.Context, err error, _ bool) error { return fault.Input("%w", err) }
	app.OnUsageError = usageError
	for _, command := range app.Commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true
	}
	ordered, err := reorder(app, args)
	if err != nil {
		return err
	}
	if app.Writer == nil {
		app.Writer = os.Stdout
	}
	// urfave/cli drops the errors of writing the help and the version.
	out := &checked{Writer: Output{app.Writer}}
	app.Writer = out
	err = app.RunContext(ctx, append([]string{app.Name}, ordered...))
	if failure := out.err.Load(); err == nil && failure != nil {
		return *failure
	}
	return err
}

// Output is a writer whose errors say that it is the output that failed.
type Output struct{ io.Writer }

func (o Output) Write(text []byte) (int, error) {
	n, err := o.Writer.Write(text)
	if err != nil {
		err = fmt.Errorf("cannot write the output: %w", err)
	}
	return n, err
}

// checked keeps the error of a write.
type checked struct {
	io.Writer
	err atomic.Pointer[error]
}

func (c *checked) Write(text []byte) (int, error) {
	n, err := c.Writer.Write(text)
	if err != nil {
		c.err.Store(&err)
	}
	return n, err
}

// Flags puts a message of the library in the terms of the command line.
func Flags(message string) string {
	return fault.Respell(message, func(words []string) string {
		if words[0] == "shards" {
			return "--shard"
		}
		return "--" + strings.Join(words, "-")
	})
}
